//! Free drops under surface tension.

use std::f64::consts::{PI, TAU};

use glam::DVec3;
use meniscus::Simulation;

use crate::{SOLVERS, expect_below, mean, plot, simulate, vectors};

pub const MODELS: [&str; 6] = ["coverage", "becker", "becker-cutoff", "akinci", "he", "wang"];

/// In SI units.
#[derive(Clone, Copy)]
pub struct Liquid {
    pub spacing: f64,
    pub density: f64,
    pub tension: f64,
}

/// A drop of eight spacings has a radius of 2 mm.
pub const WATER: Liquid = Liquid { spacing: 0.00025, density: 1000.0, tension: 0.072 };
const MERCURY: Liquid = Liquid { spacing: 0.005, density: 13_530.0, tension: 0.485 };

impl Liquid {
    /// A weightless scene, up to its fills.
    pub fn head(self, model: &str) -> String {
        let Self { spacing, density, tension } = self;
        format!(
            "spacing = {spacing}\ngravity = [0, 0, 0]\nliquid = {{ density = {density}, surface_tension = {tension} }}\n\
             tension.model = '{model}'\n"
        )
    }

    /// From corners in spacings.
    pub fn block(self, min: [i32; 3], max: [i32; 3]) -> String {
        let [min, max] = [min, max].map(|corner| corner.map(|value| f64::from(value) * self.spacing));
        format!("[[fill]]\nbox = {{ min = {min:?}, max = {max:?} }}\n")
    }

    /// Of a sphere of so many particles.
    pub fn radius(self, count: usize) -> f64 {
        self.spacing * (0.75 * count as f64 / PI).cbrt()
    }

    /// Of that sphere's second mode (Rayleigh 1879).
    pub fn period(self, count: usize) -> f64 {
        TAU * (self.density * self.radius(count).powi(3) / (8.0 * self.tension)).sqrt()
    }
}

pub fn positions(simulation: &Simulation) -> Vec<DVec3> {
    vectors(&simulation.particles().unwrap().positions)
}

pub fn center(points: &[DVec3]) -> DVec3 {
    points.iter().sum::<DVec3>() / points.len() as f64
}

/// Positive for a drop that is long in x. For a small second mode it is that mode's amplitude over the radius.
fn elongation(points: &[DVec3]) -> f64 {
    let center = center(points);
    let squares: DVec3 = points.iter().map(|point| (*point - center).powf(2.0)).sum();
    1.5 * squares.x / squares.element_sum() - 0.5
}

/// The RMS deviation from their mean of the farthest particles' distances in 54 bundles of directions, as a fraction.
fn unroundness(points: &[DVec3]) -> f64 {
    let (center, mut radii) = (center(points), [0.0_f64; 54]);
    for offset in points.iter().map(|point| *point - center) {
        let axis = offset.abs().max_position();
        let third = |turn: usize| (1.5 * (offset[(axis + turn) % 3] / offset[axis] + 1.0)).min(2.0) as usize;
        let bundle = 18 * axis + 9 * usize::from(offset[axis] < 0.0) + 3 * third(1) + third(2);
        radii[bundle] = radii[bundle].max(offset.length());
    }
    mean(radii.map(|radius| (radius / mean(radii) - 1.0).powi(2))).sqrt()
}

/// The times at which a curve changes its sign.
fn crossings(curve: &[(f64, f64)]) -> Vec<f64> {
    let changes = curve.windows(2).filter(|pair| pair[0].1 * pair[1].1 < 0.0);
    changes.map(|pair| pair[0].0 + (pair[1].0 - pair[0].0) * pair[0].1 / (pair[0].1 - pair[1].1)).collect()
}

/// A drop of about `radius` spacings that is a little long.
fn long_drop(liquid: Liquid, model: &str, radius: f64) -> Simulation {
    drop_of_two_spheres(liquid, model, radius / 8.0, radius - radius / 14.0)
}

/// Lengths are in spacings.
fn drop_of_two_spheres(liquid: Liquid, model: &str, offset: f64, radius: f64) -> Simulation {
    let (offset, radius) = (offset * liquid.spacing, radius * liquid.spacing);
    let sphere = |x: f64| format!("[[fill]]\nsphere = {{ center = [{x}, 0, 0], radius = {radius} }}\n");
    simulate(&(liquid.head(model) + &sphere(-offset) + &sphere(offset)))
}

/// The elongation against time in Rayleigh's periods, and the mean inner pressure over Laplace's.
fn swing(liquid: Liquid, simulation: &mut Simulation, periods: f64) -> (Vec<(f64, f64)>, f64) {
    let count = positions(simulation).len();
    let (mut curve, mut pressures) = (Vec::new(), Vec::new());
    for time in (0..=(24.0 * periods) as u32).map(|frame| f64::from(frame) / 24.0) {
        simulation.advance_to(time * liquid.period(count)).unwrap();
        let particles = simulation.particles().unwrap();
        let points = vectors(&particles.positions);
        let center = center(&points);
        curve.push((time, elongation(&points)));
        let inner = points.iter().zip(particles.pressures);
        let inner = inner.filter(|(point, _)| point.distance(center) < 0.6 * liquid.radius(count));
        pressures.extend(inner.filter(|_| time > periods - 1.0).map(|(_, pressure)| f64::from(pressure)));
    }
    (curve, mean(pressures) * liquid.radius(count) / (2.0 * liquid.tension))
}

fn check_rayleigh_and_laplace(name: &str, liquid: Liquid, radius: f64, periods: f64) -> Vec<(f64, f64)> {
    let (curve, pressure) = swing(liquid, &mut long_drop(liquid, "coverage", radius), periods);
    let crossings = crossings(&curve);
    assert!(crossings.len() >= 3, "{name} does not swing: {curve:?}");
    expect_below(&format!("{name}: period over Rayleigh's, less 1"), crossings[2] - crossings[0] - 1.0, 0.03);
    expect_below(&format!("{name}: pressure over Laplace's, less 1"), pressure - 1.0, 0.15);
    curve
}

#[test]
fn a_water_drop_has_the_period_of_rayleigh_and_the_pressure_of_laplace() {
    check_rayleigh_and_laplace("water at 8 spacings per radius", WATER, 8.0, 1.5);
}

#[test]
#[ignore = "long; run by `make validate`"]
fn drops_obey_rayleigh_and_laplace_at_any_resolution_and_scale() {
    let fine = Liquid { spacing: WATER.spacing / 2.0, ..WATER };
    let curves = [(WATER, 8.0), (fine, 16.0)].map(|(liquid, radius)| {
        let name = format!("{radius} spacings per radius");
        let curve = check_rayleigh_and_laplace(&format!("water at {name}"), liquid, radius, 2.0);
        (name, curve.iter().map(|&(time, elongation)| (time, elongation / curve[0].1)).collect())
    });
    let theory: Vec<_> =
        (0..=16).map(|k| f64::from(k) / 8.0).map(|time| (time, (TAU * time).cos())).collect();
    plot::draw(
        "rayleigh",
        ["time / Rayleigh's period", "elongation"],
        ("Rayleigh 1879, inviscid", &theory),
        &curves,
    );
    check_rayleigh_and_laplace("mercury, 5 cm at 10 spacings per radius", MERCURY, 10.0, 1.5);
}

/// Of `edge` spacings, for so many `periods`.
fn check_cube(model: &str, solver: &str, edge: i32, periods: f64) {
    let head = WATER.head(model) + &format!("solver.method = '{solver}'\n");
    let mut simulation = simulate(&(head + &WATER.block([0; 3], [edge; 3])));
    let start = positions(&simulation);
    assert!(unroundness(&start) > 0.08);
    simulation.advance_to(periods * WATER.period(start.len())).unwrap();
    let end = positions(&simulation);
    expect_below(
        &format!("{model}, {solver}: RMS deviation of a former cube's radius"),
        unroundness(&end),
        0.03,
    );
    let gyration = mean(end.iter().map(|point| point.distance_squared(center(&end)))).sqrt();
    let solid_sphere = 0.6_f64.sqrt() * WATER.radius(end.len());
    expect_below(
        &format!("{model}, {solver}: its size over a full sphere's, less 1"),
        gyration / solid_sphere - 1.0,
        0.05,
    );
}

/// Here a solve can meet its tolerance by overshooting, in step after step.
#[test]
fn a_small_drop_under_high_pressure_keeps_its_volume_without_a_divergence_solve() {
    check_cube("he", "iisph", 8, 2.0);
}

#[test]
fn a_small_cube_becomes_a_sphere_under_every_model() {
    MODELS.iter().for_each(|model| check_cube(model, "dfsph", 7, 2.0));
}

#[test]
#[ignore = "long; run by `make validate`"]
fn a_cube_becomes_a_sphere_under_every_model_and_solver() {
    MODELS.iter().for_each(|model| check_cube(model, "dfsph", 12, 2.0));
    for solver in &SOLVERS[1..] {
        MODELS.iter().for_each(|model| check_cube(model, solver, 8, 2.0));
    }
}

/// The particles of the pairwise models jam before a drop is round. So their tension is told by how soon a long drop
/// loses half of its elongation. This one has a radius of 7.4 spacings.
fn check_pairwise_tension(name: &str, liquid: Liquid, models: &[&str]) {
    let until_half = |model: &str| {
        let curve = swing(liquid, &mut drop_of_two_spheres(liquid, model, 3.0, 6.5), 0.34).0;
        let above_half: Vec<_> = curve.iter().map(|&(time, long)| (time, long - 0.5 * curve[0].1)).collect();
        *crossings(&above_half).first().unwrap_or_else(|| panic!("{name} jams under {model}: {curve:?}"))
    };
    let by_coverage = until_half("coverage");
    for &model in models {
        let tension = (by_coverage / until_half(model)).powi(2);
        expect_below(&format!("{name}, {model}: tension over the given one, less 1"), tension - 1.0, 0.25);
    }
}

/// The models were fitted on water, at a spacing of 0.25 mm and a radius of 10 spacings. These drops differ in both.
#[test]
#[ignore = "long; run by `make validate`"]
fn the_pairwise_models_yield_about_the_tension_that_they_are_given() {
    check_pairwise_tension("water", Liquid { spacing: 0.001, ..WATER }, &MODELS[1..]);
    // Akinci's cohesion grows with the square of the density, and jams mercury at once. The manual says so.
    check_pairwise_tension("mercury", MERCURY, &["becker", "becker-cutoff", "he", "wang"]);
}

#[test]
fn two_cubes_wobble_and_each_stays_put() {
    let mut simulation = simulate(
        &(WATER.head("coverage") + &WATER.block([0; 3], [9; 3]) + &WATER.block([20, 0, 0], [28, 7, 6])),
    );
    let start = positions(&simulation);
    let (first, second) = (..729, 729..);
    // The corners lie along the diagonals, and overshoot towards an octahedron.
    let mut cubicness = Vec::new();
    for time in (0..=100).map(|frame| f64::from(frame) * 0.05 * WATER.period(729)) {
        simulation.advance_to(time).unwrap();
        let points = &positions(&simulation)[first];
        let offsets = points.iter().map(|point| *point - center(&start[first]));
        cubicness.push((
            time,
            mean(offsets.map(|offset| 0.6 * offset.length().powi(4) - offset.powf(4.0).element_sum())),
        ));
    }
    assert!(crossings(&cubicness[..20]).len() >= 3, "the cube does not wobble: {cubicness:?}");
    let end = positions(&simulation);
    let drifts =
        [center(&end[first]) - center(&start[first]), center(&end[second.clone()]) - center(&start[second])];
    for drift in drifts {
        expect_below("drift of a drop in five periods, in spacings", drift.length() / WATER.spacing, 0.02);
    }
}

#[test]
fn sheets_threads_and_tiny_drops_gather_and_stay_calm() {
    let sizes = [[16, 16, 1], [20, 1, 1], [1, 1, 1], [2, 1, 1], [3, 1, 1], [2, 2, 1], [2, 2, 2]];
    let block = |(index, size): (i32, &[i32; 3])| {
        WATER.block([0, 0, 30 * index], [size[0], size[1], 30 * index + size[2]])
    };
    let mut simulation =
        simulate(&(WATER.head("coverage") + &(0..).zip(&sizes).map(block).collect::<String>()));
    let start = positions(&simulation);
    let capillary_speed = (WATER.tension / (WATER.density * WATER.spacing)).sqrt();
    simulation.advance_to(80.0 * WATER.spacing / capillary_speed).unwrap();
    let (end, mut first) = (positions(&simulation), 0);
    for size in sizes {
        let range = first..first + size.iter().product::<i32>() as usize;
        let (home, points) = (center(&start[range.clone()]), &end[range.clone()]);
        let farthest = points.iter().map(|point| point.distance(home)).fold(0.0, f64::max);
        expect_below(
            &format!("{size:?}: farthest particle over the drop's radius"),
            farthest / WATER.radius(points.len()),
            1.3,
        );
        let gaps = points.iter().enumerate().flat_map(|(i, a)| points[..i].iter().map(|b| a.distance(*b)));
        assert!(gaps.fold(f64::INFINITY, f64::min) > 0.2 * WATER.spacing, "{size:?} has collapsed");
        first = range.end;
    }
    let speeds = vectors(&simulation.particles().unwrap().velocities);
    expect_below(
        "top speed over the capillary speed",
        speeds.iter().map(|speed| speed.length()).fold(0.0, f64::max) / capillary_speed,
        1.0,
    );
}

#[test]
fn the_options_of_coverage_all_make_a_sphere() {
    for option in ["sampling = 'blue-noise'", "normals = 'mixed'", "lookup = false", "curvature = 'zorilla'"]
    {
        let mut simulation =
            simulate(&format!("{}tension.{option}\n{}", WATER.head("coverage"), WATER.block([0; 3], [8; 3])));
        simulation.advance_to(2.0 * WATER.period(512)).unwrap();
        expect_below(
            &format!("{option}: RMS deviation of the radius"),
            unroundness(&positions(&simulation)),
            0.05,
        );
    }
}

#[test]
fn a_drop_in_2d_has_its_period_and_its_pressure() {
    let disc = |x: f64| format!("[[fill]]\nsphere = {{ center = [{x}, 0], radius = 0.00279 }}\n");
    let mut simulation =
        simulate(&format!("dimensions = 2\n{}{}{}", WATER.head("coverage"), disc(-0.000375), disc(0.000375)));
    let radius = WATER.spacing * (positions(&simulation).len() as f64 / PI).sqrt();
    let period = TAU * (WATER.density * radius.powi(3) / (6.0 * WATER.tension)).sqrt();
    let (mut curve, mut pressures) = (Vec::new(), Vec::new());
    for time in (0..=36).map(|frame| f64::from(frame) / 24.0) {
        simulation.advance_to(time * period).unwrap();
        let particles = simulation.particles().unwrap();
        let points = vectors(&particles.positions);
        assert!(points.iter().all(|point| point.z == 0.0));
        curve.push((time, mean(points.iter().map(|point| point.x * point.x - point.y * point.y))));
        let inner = points
            .iter()
            .zip(particles.pressures)
            .filter(|(point, _)| time > 0.5 && point.length() < 0.6 * radius);
        pressures.extend(inner.map(|(_, pressure)| f64::from(pressure)));
    }
    let crossings = crossings(&curve);
    expect_below("2D drop: period over the theory's, less 1", crossings[2] - crossings[0] - 1.0, 0.1);
    expect_below(
        "2D drop: pressure over Laplace's, less 1",
        mean(pressures) * radius / WATER.tension - 1.0,
        0.15,
    );
}

/// Akinci's model is left out: in 2D its particles freeze into a crystal.
#[test]
fn a_square_becomes_a_disc_in_2d() {
    let zorilla = WATER.head("coverage") + "tension.curvature = 'zorilla'\n";
    for head in
        ["becker", "becker-cutoff", "he", "wang"].map(|model| WATER.head(model)).into_iter().chain([zorilla])
    {
        let mut simulation =
            simulate(&format!("dimensions = 2\n{head}{}", WATER.block([-6, -6, 0], [6, 6, 1])));
        // Under `wang`, a corner's particle can stand out for half of this time.
        simulation.advance_to(0.05).unwrap();
        let points = positions(&simulation);
        let farthest = points.iter().map(|point| point.distance(center(&points))).fold(0.0, f64::max);
        // A corner starts at 1.15.
        expect_below(
            &format!("{head:?}: farthest particle over the disc's radius"),
            farthest / (WATER.spacing * (144.0 / PI).sqrt()),
            1.05,
        );
    }
}
