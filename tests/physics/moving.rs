//! Solids that move.

use super::solids::Lathe;
use super::*;

/// Liquid that travels with its tank must not notice.
#[test]
fn a_tank_in_uniform_motion_carries_its_liquid_as_if_at_rest() {
    let mut simulation = simulate(
        "spacing = 0.02
         fill = [{ box = { min = [0, 0, 0], max = [0.16, 0.12, 0.16] }, velocity = [2, 1, 0] }]
         [[solid]]
         box = { min = [0, 0, 0], max = [0.16, 0.3, 0.16] }
         container = true
         friction = 0.1
         keyframes = [{ time = 0 }, { time = 1, translate = [2, 1, 0] }]",
    );
    simulation.advance_to(0.3).unwrap();
    let particles = simulation.particles().unwrap();
    let relative = vectors(&particles.velocities)
        .into_iter()
        .map(|velocity| velocity.distance_squared(DVec3::new(2.0, 1.0, 0.0)));
    expect_below("carried tank, RMS speed over sqrt(g h)", (mean(relative) / (GRAVITY * 0.12)).sqrt(), 0.03);
    let center = vectors(&particles.positions).iter().sum::<DVec3>() / particles.positions.len() as f64;
    expect_below("carried tank, lag in spacings", center.distance(DVec3::new(0.68, 0.36, 0.08)) / 0.02, 0.05);
}

/// Seen from the piston, the slug runs into a fixed wall.
#[test]
fn a_thin_piston_that_starts_at_once_strikes_a_slug_as_the_slug_would_strike_it() {
    let lathe = Lathe::new();
    let piston = lathe.turn([[0.0, 0.0], [0.2, 0.0]], 8);
    let impact = |velocity: f64, motion: &str, end: f64| {
        let mut simulation = simulate(&format!(
            "spacing = 0.02\ngravity = [0, 0, 0]
             fill = [{{ box = {{ min = [0, 0, 0], max = [0.1, 0.1, 0.1] }}, velocity = [0, {velocity}, 0] }}]
             solid = [{{ box = {{ min = [0, -1, 0], max = [0.1, 9, 0.1] }}, container = true }}, {{ {piston}{motion} }}]"
        ));
        simulation.advance_to(end).unwrap();
        let particles = simulation.particles().unwrap();
        let lowest = vectors(&particles.positions).iter().map(|position| position.y).fold(1.0, f64::min);
        (mean(vectors(&particles.velocities).iter().map(|after| after.y - velocity)), lowest)
    };
    let (expected, _) = impact(-10.0, "", 0.02);
    let (gained, lowest) =
        impact(0.0, ", keyframes = [{ time = 0.5 }, { time = 0.6, translate = [0, 1, 0] }]", 0.52);
    assert!(lowest > 0.2, "the piston has passed a particle");
    expect_below("piston, error in the speed that the slug gains", gained / expected - 1.0, 0.1);
}

#[test]
fn a_turning_drum_drags_liquid_only_by_friction() {
    for friction in [0.0, 0.5] {
        let mut simulation = simulate(&format!(
            "spacing = 0.02\nfill = [{{ box = {{ min = [-0.1, 0, -0.1], max = [0.1, 0.04, 0.1] }} }}]
             [[solid]]\ncylinder = {{ start = [0, 0, 0], end = [0, 0.3, 0], radius = 0.08 }}
             container = true\nfriction = {friction}\nspin = {{ axis = [0, 1, 0], speed = 180 }}"
        ));
        simulation.advance_to(1.0).unwrap();
        let particles = simulation.particles().unwrap();
        let positions = vectors(&particles.positions);
        let momentum = mean(
            positions.iter().zip(vectors(&particles.velocities)).map(|(arm, velocity)| arm.cross(velocity).y),
        );
        let share =
            momentum / mean(positions.iter().map(|arm| arm.x * arm.x + arm.z * arm.z)) / std::f64::consts::PI;
        let expected = if friction > 0.0 { 0.7..1.0 } else { -0.02..0.02 };
        assert!(expected.contains(&share), "with friction {friction} it turns at {share} of the drum's rate");
    }
}
