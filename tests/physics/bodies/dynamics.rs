//! Momentum, added mass, and the motion of a rigid body itself.

use std::f64::consts::TAU;

use super::*;

#[test]
fn a_body_that_hits_a_blob_keeps_the_momentum_and_gains_no_energy() {
    for density in [50.0, 3000.0] {
        let mut simulation = simulate(&format!(
            "spacing = 0.02\ngravity = [0, 0, 0]\nfill = [{{ sphere = {{ center = [0, 0, 0], radius = 0.12 }} }}]
             solid = [{{ {}, rotate = [10, 20, 30], density = {density}, velocity = [2, 0, 0] }}]",
            cuboid(dvec3(-0.26, 0.04, 0.0), DVec3::splat(0.14))
        ));
        let (mass, mut drift, mut most_energy) = (density * 0.14f64.powi(3), 0.0f64, 0.0f64);
        for frame in 1..=15 {
            simulation.advance_to(0.02 * f64::from(frame)).unwrap();
            let (body, liquid) =
                (simulation.bodies()[0], vectors(&simulation.particles().unwrap().velocities));
            let momentum = mass * velocity(&body) + 0.008 * liquid.iter().sum::<DVec3>();
            let twice_energy = mass
                * (velocity(&body).length_squared() + spin(&body).length_squared() * 0.14 * 0.14 / 6.0)
                + 0.008 * liquid.iter().map(|velocity| velocity.length_squared()).sum::<f64>();
            drift = drift.max((momentum / (2.0 * mass)).distance(DVec3::X));
            most_energy = most_energy.max(twice_energy / (4.0 * mass));
        }
        assert!(velocity(&simulation.bodies()[0]).x < 1.8);
        expect_below(&format!("a body of {density} kg/m^3 hits a blob: drift of momentum"), drift, 1e-3);
        expect_below("  its highest energy over that at the start", most_energy, 1.0 + 1e-5);
    }
}

#[test]
#[ignore = "long; run by `make validate`"]
fn a_light_ball_starts_with_the_acceleration_that_its_added_mass_gives() {
    let mut simulation = simulate(&format!(
        "spacing = 0.02\nfill = [{{ box = {{ min = [0, 0, 0], max = [0.64, 0.7, 0.64] }} }}]
         solid = [{}, {{ sphere = {{ center = [0.32, 0.3, 0.32], radius = 0.1 }}, density = 50 }}]",
        tank(dvec3(0.64, 1.6, 0.64))
    ));
    // By then it has risen by a quarter of a spacing. From there on particles have to change places, which is a drag.
    let (time, body) = follow(&mut simulation, 0.0, 0.025, 1)[1];
    let expected = GRAVITY * 0.95 / (0.05 + 0.5);
    expect_below(
        "a light ball: error of its first acceleration",
        velocity(&body).y / time / expected - 1.0,
        0.2,
    );
    simulation.advance_to(0.8).unwrap();
    assert!(position(&simulation.bodies()[0]).y > 0.6);
    assert_eq!(simulation.warnings(), [""; 0]);
}

#[test]
fn a_tumbling_body_keeps_its_angular_momentum_and_its_energy() {
    let mut simulation = simulate(&format!(
        "gravity = [0, 0, 0]\n{A_DROP}
         solid = [{{ {}, mass = 12, spin = {{ axis = [0.1, 1, 0], speed = 600 }} }}]",
        cuboid(DVec3::ONE, dvec3(0.1, 0.2, 0.3))
    ));
    let path = follow(&mut simulation, 0.0, 3.0, 30);
    let momentum =
        |body: &Body| rotation(body) * (dvec3(0.13, 0.1, 0.05) * (rotation(body).inverse() * spin(body)));
    let (first, last) = (&path[0].1, &path[30].1);
    // It spins about its middle axis, which is unstable.
    assert!(path.iter().any(|at| (rotation(&at.1) * DVec3::Y).y < -0.9));
    expect_below(
        "tumbling: drift of angular momentum",
        momentum(last).distance(momentum(first)) / momentum(first).length(),
        1e-3,
    );
    expect_below(
        "  of energy",
        momentum(last).dot(spin(last)) / momentum(first).dot(spin(first)) - 1.0,
        1e-3,
    );
}

#[test]
fn a_hinged_body_swings_with_the_period_of_a_pendulum_of_its_given_inertia() {
    let mut simulation = simulate(&format!(
        "{A_DROP}
         solid = [{}, {{ {}, mass = 2, center_of_mass = [1, 0.7, 1], inertia = [0.07, 0.01, 0.2], rotate = [0, 90, 0], \
                         hinge = {{ point = [1, 1, 0], axis = [0, 0, 1] }}, spin = {{ axis = [0, 1, 1], speed = 20 }} }}]",
        tank(DVec3::splat(2.0)),
        cuboid(dvec3(1.0, 0.8, 1.0), dvec3(0.1, 0.4, 0.1))
    ));
    let period = TAU * ((0.07 + 2.0 * 0.09) / (2.0 * GRAVITY * 0.3)).sqrt();
    let path = follow(&mut simulation, 0.0, 2.0 * period, 8);
    let swing = |index: usize| position(&path[index].1) - dvec3(1.0, 1.0, 1.0);
    expect_below("a pendulum: error of its period", swing(8).x / swing(1).x / (2.0 * TAU), 0.002);
    expect_below("  of its length, m", swing(7).length() - 0.3, 1e-5);
}
