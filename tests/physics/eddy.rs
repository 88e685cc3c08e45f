//! One cell of the vortex of Taylor and Green 1937, in a full box whose walls slip.

use std::f64::consts::PI;

use super::*;

/// The box is 1 m wide and the top speed 1 m/s, so this makes a Reynolds number of 1000. In m^2/s.
const VISCOSITY: f64 = 0.001;

/// The kinetic energy over that at the start, against time.
fn decay(seconds: u32) -> Vec<(f64, f64)> {
    let scene = format!(
        "spacing = 0.02\ndimensions = 2\ngravity = [0, 0]\nliquid.viscosity = {VISCOSITY}
         solid = [{{ box = {{ min = [0, 0], max = [1, 1] }}, container = true }}]"
    );
    let particles = lattice([50, 50, 0]).map(|site| {
        let DVec3 { x, y, .. } = PI * 0.02 * site;
        [0.02 * site, DVec3::new(x.sin() * y.cos(), -x.cos() * y.sin(), 0.0)]
    });
    let mut simulation = simulate_particles(&scene, particles);
    let curve: Vec<_> = (0..=10 * seconds)
        .map(|tenths| {
            simulation.advance_to(0.1 * f64::from(tenths)).unwrap();
            (simulation.time(), 2.0 * rms_speed(&simulation.particles().unwrap().velocities).powi(2))
        })
        .collect();
    assert!(simulation.warnings().is_empty(), "{:?}", simulation.warnings());
    let (time, energy) = curve[curve.len() - 1];
    expect_below(
        &format!("eddy after {seconds} s: energy over the theory's, less 1"),
        energy / theory(time) - 1.0,
        0.2,
    );
    curve
}

fn theory(time: f64) -> f64 {
    (-4.0 * PI * PI * VISCOSITY * time).exp()
}

#[test]
fn an_eddy_in_a_full_box_keeps_turning() {
    decay(1);
}

#[test]
#[ignore = "draws the manual's plot; run by `make validate`"]
fn an_eddy_decays_as_taylor_and_green_say() {
    let expected: Vec<_> =
        (0..=8).map(|half| 0.5 * f64::from(half)).map(|time| (time, theory(time))).collect();
    let curves = [("Meniscus".to_owned(), decay(4))];
    plot::draw("eddy", ["time (s)", "kinetic energy"], ("Taylor and Green 1937", &expected), &curves);
}
