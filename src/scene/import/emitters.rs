//! The `Emitters` section, and the keys of a material that limit it.
//!
//! SPlisHSPlasH emits a layer of particles inside a solid cup, and carries it a spacing past the cup's mouth before
//! the forces take over. Here the cup is a closed solid of the same outer size, and the opening lies where the jet is
//! let go. Its area is that of the layer's particles, so that as many of them flow per second.

use std::f64::consts::PI;

use glam::DVec3;

use super::draft::Import;
use super::keys;
use super::material::Material;
use super::values::{flag, integer, rotation, tidy};
use crate::scene::data::{
    AxisAngle, Cuboid, Cylinder, Emitter, Geometry, Keyed, MAX_EMITTERS, Opening, Rotation, Shape, Sink,
    Solid,
};
use crate::scene::declare::Field;
use crate::scene::problem::{Checked, number, rounded};

/// In particles. A wider layer has more than a scene may.
const WIDEST: i32 = 12_000;
/// An end from this time on, in s, stands for none.
const NEVER: f64 = 1e9;

pub(super) fn read_emitters(import: &mut Import, emitters: &Field, material: &Material) -> Checked {
    for emitter in emitters.items()?.iter().take(MAX_EMITTERS + 1) {
        import.expect_keys(emitter, &[keys::EMITTER], &[])?;
        read_emitter(import, emitter)?;
    }
    if import.scene.emitters.is_empty() {
        return Ok(());
    }
    import.note(emitters, "get closed solids in place of their cups, and emit from a spacing ahead of those");
    let reuse = material.emitter_setting("emitterReuseParticles");
    if flag(&reuse, false)? {
        import.note(&reuse, "makes a sink of all outside the emitter box, and then emission has no limit");
        let min = import.origin("sink", material.emitter_setting("emitterBoxMin")).or(DVec3::NEG_ONE)?;
        let geometry =
            Geometry::Box(Cuboid { min, max: material.emitter_setting("emitterBoxMax").or(DVec3::ONE)? });
        let shape = Shape::new(geometry, DVec3::ZERO, Rotation::NONE);
        import.scene.sinks.push(Sink { shape, outside: true });
        return Ok(());
    }
    let limit = material.emitter_setting("maxEmitterParticles");
    let particles = integer(&limit, 10_000)?.max(0);
    if let Some(end) = time_to_emit(import, particles.into()) {
        import
            .note(&limit, &format!("is {particles}, so all emitters stop at {} s", number(rounded(end, 3))));
        for emitter in &mut import.scene.emitters {
            emitter.stop = Some(emitter.stop.unwrap_or(end).min(end).max(emitter.start));
        }
    }
    Ok(())
}

fn read_emitter(import: &mut Import, source: &Field) -> Checked {
    let spacing = import.scene.spacing;
    let particles = |name| match integer(&source.get(name), 5)? {
        count @ 1..=WIDEST => Ok(f64::from(count)),
        _ => Err(source.get(name).key.problem(format!("must be from 1 to {WIDEST} particles"))),
    };
    let (center, rotate) = (source.get("translation").or(DVec3::ZERO)?, rotation(source, DVec3::Z)?);
    let rotate = match rotate {
        Rotation::AboutAxis(AxisAngle { angle, .. }) if import.scene.is_flat() => {
            Rotation::AboutAxis(AxisAngle { axis: DVec3::Z, angle })
        }
        other => other,
    };
    let [forward, up] = [DVec3::X, DVec3::Y].map(|axis| tidy(rotate.quaternion() * axis));
    let ahead = |spacings: f64| center + spacings * spacing * forward;
    let width = particles("width")?;

    // The cups' sizes are in spacings: those of the cavity, and factors for the walls.
    let (opening, mouth, cup, rotate) = match integer(&source.get("type"), 0)? {
        0 => {
            let height = particles("height")?;
            let half_size = DVec3::new(4.0 * 1.0577, (height + 2.5) * 1.1154, (width + 2.5) * 1.1154) / 2.0;
            let middle = ahead(2.0 - half_size.x);
            let [min, max] = [-spacing, spacing].map(|side| tidy(middle + side * half_size));
            let [width, height] = [width, height].map(|count| rounded(count * spacing, 12));
            (Opening::Rectangular { width, height, up }, 2.0, Geometry::Box(Cuboid { min, max }), rotate)
        }
        1 => {
            let radius = rounded(1.2 * 1.125 * (width + 2.0) / 2.0 * spacing, 12);
            let cup =
                Geometry::Cylinder(Cylinder { start: tidy(ahead(-2.7)), end: tidy(ahead(2.25)), radius });
            let spacings =
                if import.scene.is_flat() { width / 2.0 } else { (disc_particles(width) / PI).sqrt() };
            let radius = rounded(spacings * spacing, 12);
            (Opening::Round { radius }, 2.25, cup, Rotation::NONE)
        }
        _ => return Err(source.get("type").key.problem("must be 0 for a rectangle or 1 for a circle")),
    };
    import.add_solid(source, Solid { shape: Shape::new(cup, DVec3::ZERO, rotate), ..Solid::default() });

    let key = format!("emitter.{}", import.scene.emitters.len());
    let speed = import.origin(&format!("{key}.speed"), source.get("velocity")).or(1.0)?;
    let start = source.get("emitStartTime").or(0.0)?.max(0.0);
    let stop = Some(source.get("emitEndTime").or(NEVER)?.max(start)).filter(|&stop| stop < NEVER);
    let position = Keyed::Steady(tidy(ahead(mouth + 1.0)));
    import.scene.emitters.push(Emitter {
        position,
        direction: forward,
        opening,
        speed: Keyed::Steady(speed),
        start,
        stop,
        scene_up: import.scene.up,
        depth: import.scene.is_flat().then_some(spacing),
        ..Emitter::default()
    });
    import.origin(&key, source.clone());
    Ok(())
}

/// When the emitters together have brought so many particles, in s, if they ever bring more.
fn time_to_emit(import: &Import, particles: f64) -> Option<f64> {
    let brought = |time: f64| {
        let volume = |emitter: &Emitter| emitter.mouth().area() * emitter.speed_track().integral(time);
        import.scene.emitters.iter().map(volume).sum::<f64>() / import.scene.volume_per_particle()
    };
    let (mut early, mut late) = (0.0, NEVER);
    for _ in 0..100 {
        let middle = f64::midpoint(early, late);
        *if brought(middle) > particles { &mut late } else { &mut early } = middle;
    }
    (late < NEVER).then(|| rounded(early, 9))
}

/// How many points of a square grid, `width` points across, lie in the circle that touches its cells' outline.
fn disc_particles(width: f64) -> f64 {
    let middle = (width - 1.0) / 2.0;
    let in_row = |row: u32| {
        let reach = (width * width / 4.0 - (f64::from(row) - middle).powi(2)).sqrt();
        (middle + reach).floor() - (middle - reach).ceil() + 1.0
    };
    (0..width as u32).map(in_row).sum()
}
