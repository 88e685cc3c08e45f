//! `meniscus check`

use glam::DVec3;

use crate::figures::{self, count, figure};
use crate::geometry::Closure;
use crate::picture::DEFAULT_SIZE;
use crate::render::{Renderer, Resolution, Stage};
use crate::scene::{
    Abyss, Capillarity, Force, Mass, Method, Model, Probe, Quantity, Shape, Solid, Speeds, Track, Up,
    sampling,
};
use crate::solver::Limits;
use crate::spray::{self, Spray};
use crate::tension::Adhesion;
use crate::{Gpu, Scene, Simulation};

/// A table for people of what `scene` means: its particles, limits on the step, memory, and each of its parts.
pub fn describe(scene: &Scene, gpu: Option<&Gpu>) -> String {
    let mut rows = rows(scene);
    rows.extend(gpu.map(|gpu| ["adapter".to_owned(), gpu.info().name]));
    figures::table(&rows)
}

fn rows(scene: &Scene) -> Vec<[String; 2]> {
    let Scene { liquid, solver, .. } = scene;
    let fill_counts = sampling::fill_counts(scene);
    let particles: usize = fill_counts.iter().sum();
    let mass = particles as f64 * scene.particle_mass() / scene.reported_depth();
    let limits = Limits::of(scene);
    let accuracy = match solver.method {
        Method::Wcsph => format!("speed of sound {} m/s", figure(limits.sound_speed)),
        _ => format!("density error {} %", figure(100.0 * solver.density_error)),
    };
    let (step, cause) = limits.longest_step;
    let longest_step =
        step.is_finite().then(|| format!(", steps of at most {} s because of {cause}", figure(step)));
    let capacity = u32::try_from(sampling::expected_particle_count(scene)).unwrap_or(u32::MAX);
    let picture_bytes =
        Renderer::estimate_bytes(capacity, &Stage::of_scene(scene), Resolution::still(DEFAULT_SIZE));
    let general = [
        ("particles", particle_counts(scene)),
        ("spacing", format!("{} m", figure(scene.spacing))),
        ("duration", format!("{} s", figure(scene.duration))),
        ("up", scene.up.name().to_owned()),
        ("gravity", course(&scene.gravity_track(), vector) + " m/s^2"),
        (
            "liquid",
            format!(
                "{} m^{}, {} {}, viscosity {} m^2/s{}",
                figure(mass / liquid.density),
                scene.dimensions,
                figure(mass),
                if scene.is_flat() { "kg/m" } else { "kg" },
                figure(liquid.viscosity),
                if limits.is_implicit { " (implicit)" } else { "" }
            ),
        ),
        (
            "solver",
            format!(
                "{}, {accuracy}, CFL {}{}",
                solver.method.name().to_uppercase(),
                figure(solver.cfl),
                longest_step.unwrap_or_default()
            ),
        ),
        (
            "GPU memory",
            format!(
                "about {}, and {} more with pictures",
                figures::bytes(Simulation::estimate_bytes(scene)),
                figures::bytes(picture_bytes)
            ),
        ),
    ];
    let fills = scene.fills.iter().zip(fill_counts).enumerate().map(|(index, (fill, particles))| {
        let moving = (fill.velocity != DVec3::ZERO).then(|| format!(" at {} m/s", vector(fill.velocity)));
        let fields = fill.shape.file_fields().map(|fields| format!("; the file has {fields}"));
        let content = format!(
            "{} particles{}{}",
            count(particles),
            moving.unwrap_or_default(),
            fields.unwrap_or_default()
        );
        [format!("fill.{index}"), format!("{}: {content}", place(&fill.shape))]
    });
    let solids = scene.solids.iter().enumerate().map(|(index, solid)| {
        let role = if solid.container { "container" } else { "obstacle" };
        let moving = if solid.is_free() {
            let Mass { mass, volume, .. } = Mass::of(scene, solid);
            let (mass, density) = (figure(mass / scene.reported_depth()), figure(mass / volume));
            Some(format!(", free, {mass} kg{} at {density} kg/m³", if scene.is_flat() { "/m" } else { "" }))
        } else {
            let speed = figure(Speeds::of(scene, solid).top());
            solid.is_scripted().then(|| format!(", moving at up to {speed} m/s"))
        };
        let friction = (solid.friction > 0.0).then(|| format!(", friction {}", figure(solid.friction)));
        [
            format!("solid.{index}"),
            format!(
                "{}: {role}{}{}{}{}",
                place(&solid.shape),
                if solid.no_slip { ", no slip" } else { "" },
                friction.unwrap_or_default(),
                wetting(scene, solid),
                moving.unwrap_or_default()
            ),
        ]
    });
    let probes = scene.probes.iter().enumerate().map(|(index, own)| probe(index, own, scene.up));
    let general = general.into_iter().map(|(name, value)| [name.to_owned(), value]);
    general
        .chain(tension(scene))
        .chain(spray(scene, sampling::typical_particle_count(scene) as u32))
        .chain(fills)
        .chain(solids)
        .chain(flow(scene))
        .chain(probes)
        .collect()
}

fn tension(scene: &Scene) -> Option<[String; 2]> {
    let Capillarity { tension, coefficient, area_coefficient, ambient_pressure, .. } =
        Capillarity::of(scene)?;
    let model = scene.tension.model;
    let (tension, coefficient) = (figure(tension), figure(coefficient));
    let strength = match model {
        Model::Coverage if ambient_pressure > 0.0 => {
            format!("{tension} N/m under an ambient {} Pa", figure(ambient_pressure))
        }
        Model::Coverage | Model::Mesh => format!("{tension} N/m"),
        Model::Wang => {
            format!("coefficients {coefficient} and {}, about {tension} N/m", figure(area_coefficient))
        }
        _ => format!("coefficient {coefficient}, about {tension} N/m"),
    };
    Some(["tension".to_owned(), format!("{}, {strength}", model.name())])
}

fn wetting(scene: &Scene, solid: &Solid) -> String {
    Capillarity::of(scene).map_or_else(String::new, |capillarity| match scene.tension.model {
        Model::Coverage | Model::Mesh => format!(", contact angle {}", figure(solid.wetting.contact_angle)),
        _ => format!(", adhesion {}", figure(Adhesion::of(scene).coefficient(&solid.wetting, capillarity))),
    })
}

fn particle_counts(scene: &Scene) -> String {
    let later = (!scene.emitters.is_empty())
        .then(|| format!(" at first and about {} later", count(sampling::expected_particle_count(scene))));
    count(scene.particle_count()) + &later.unwrap_or_default()
}

/// A value, or the ends of its keyframes.
fn course<V: Copy>(track: &Track<V>, text: fn(V) -> String) -> String {
    match track.0[..] {
        [(_, first), .., (_, last)] => {
            format!("{} keyframes from {} to {}", track.0.len(), text(first), text(last))
        }
        _ => text(track.0[0].1),
    }
}

fn flow(scene: &Scene) -> Vec<[String; 2]> {
    let emitters = scene.emitters.iter().enumerate().map(|(index, emitter)| {
        let (area, power) = (emitter.mouth().area() / scene.reported_depth(), scene.dimensions);
        let volume = area * emitter.speed_track().integral(scene.duration);
        let what = format!(
            "{} {} at {}, towards {} at {} m/s: {} m^{power} in all",
            figure(area),
            if scene.is_flat() { "m" } else { "m^2" },
            course(&emitter.path(), vector),
            vector(emitter.direction),
            course(&emitter.speed.track(), figure),
            figure(volume)
        );
        [format!("emitter.{index}"), what]
    });
    let sinks = scene.sinks.iter().enumerate().map(|(index, sink)| {
        let side = if sink.outside { "outside" } else { "inside" };
        [format!("sink.{index}"), format!("{}: removes what is {side}", place(&sink.shape))]
    });
    let open = Abyss::of(scene).map(|abyss| {
        let level = format!("{} m from the origin towards {}", figure(abyss.depth), vector(abyss.down));
        ["open".to_owned(), format!("liquid is removed once it has fallen past {level}")]
    });
    emitters.chain(sinks).chain(open).collect()
}

fn probe(index: usize, Probe { name, quantity, on }: &Probe, up: Up) -> [String; 2] {
    let what = match *quantity {
        Quantity::Pressure(point) => format!("pressure at {}", vector(point)),
        Quantity::Height(place) => {
            let [first, second] = up.level_names();
            format!("height at {first} = {}, {second} = {}", figure(place.x), figure(place.y))
        }
        Quantity::Force(Force { solid, direction }) => {
            format!("force on solid.{solid} along {}", vector(direction))
        }
    };
    let riding = on.map_or_else(String::new, |solid| format!(", riding on solid.{solid}"));
    [format!("probe.{index}"), format!("{name}: {what}{riding}")]
}

fn spray(scene: &Scene, particles: u32) -> Option<[String; 2]> {
    let (capacity, settings) = (spray::capacity(scene, particles)?, spray::Settings::of(scene, particles));
    let [speed, in_air, as_foam] =
        [settings.min_speed, settings.lifetime, settings.foam_lifetime].map(|value| figure(value.into()));
    let pool = format!("{} droplets in {}", count(u64::from(capacity)), figures::bytes(Spray::bytes(scene)));
    Some([
        "spray".to_owned(),
        format!("above {speed} m/s, for {in_air} s or as foam {as_foam} s; up to {pool}"),
    ])
}

/// Where a shape ends up, after it has been turned and moved.
fn place(shape: &Shape) -> String {
    let placed = shape.placed();
    let name = shape.surface().map_or(shape.name().to_owned(), |surface| {
        let closure = match surface.closure() {
            Closure::Closed => "closed",
            Closure::Leaky => "nearly closed",
            Closure::Open => "open",
        };
        format!("{closure} mesh of {} triangles", count(surface.mesh.triangles.len()))
    });
    let name = if shape.is_stood_up() { name + ", stood up," } else { name };
    match placed.bounds() {
        Some((min, max)) => format!("{name} within {} to {}", vector(min), vector(max)),
        None => {
            format!("plane through {} facing {}", vector(placed.center), vector(placed.rotation * DVec3::Y))
        }
    }
}

fn vector(vector: DVec3) -> String {
    // A rotation leaves rounding noise where there should be a zero.
    let noise = 1e-12 * vector.length();
    format!(
        "[{}]",
        vector.to_array().map(|value| figure(if value.abs() < noise { 0.0 } else { value })).join(", ")
    )
}
