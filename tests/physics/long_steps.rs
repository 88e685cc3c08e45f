//! Flying drops do not set the step for all, and the flow is the same for it.

use super::*;

/// The spacings that a drop at 8 m/s moves in a step, above a pool that has `velocity`.
fn spacings_per_step(velocity: f64, settings: &str) -> f64 {
    let mut simulation = simulate(&format!(
        "spacing = 0.02\ngravity = [0, 0, 0]\n{settings}
         fill = [{{ box = {{ min = [0, 0, 0], max = [0.1, 0.1, 0.1] }}, velocity = [{velocity}, 0, 0] }},
                 {{ box = {{ min = [0, 1, 0], max = [0.02, 1.02, 0.02] }}, velocity = [8, 0, 0] }}]"
    ));
    simulation.advance_steps(3).unwrap();
    8.0 * simulation.stats().time_step / 0.02
}

#[test]
fn only_a_few_fast_drops_move_further_than_the_cfl_condition_allows() {
    let paddle = "solid = [{ sphere = { center = [0, 5, 0], radius = 0.1 }, \
                  keyframes = [{ time = 0 }, { time = 1, translate = [8, 0, 0] }] }]";
    for (velocity, settings, expected) in [
        (0.0, "", 0.8),
        (0.0, "solver.max_cfl = 0.6", 0.6),
        (0.0, "solver.max_cfl = 0", 0.4),
        (0.0, "solver.cfl = 0.2", 0.2),
        (0.0, "solver.cfl = 0.2\nsolver.max_cfl = 0.3", 0.3),
        (0.0, "solver.cfl = 0.9", 0.9),
        (0.0, "solver.method = 'iisph'", 0.4),
        (0.0, paddle, 0.4),
        (8.0, "", 0.4),
    ] {
        let found = spacings_per_step(velocity, settings);
        assert!((found - expected).abs() < 1e-3, "{found} at {velocity} m/s with {settings:?}");
    }
}

#[test]
#[ignore = "two runs of 16,000 particles; run by `make validate`"]
fn long_steps_keep_the_energies_of_the_double_dam_break() {
    let coarse = ("spacing", "0.04");
    let mut runs =
        [&[coarse][..], &[coarse, ("solver.max_cfl", "0")]].map(|keys| built_in("double-dam-break", keys));
    let energies = |simulation: &mut Simulation, time| {
        simulation.advance_to(time).unwrap();
        let particles = simulation.particles().unwrap();
        let height = mean(vectors(&particles.positions).iter().map(|position| position.y));
        glam::dvec2(0.5 * rms_speed(&particles.velocities).powi(2), GRAVITY * height)
    };
    let (at_start, mut worst) = (energies(&mut runs[0], 0.0).y, 0.0f64);
    for frame in 1..=20 {
        let [long, short] = runs.each_mut().map(|run| energies(run, 0.1 * f64::from(frame)));
        worst = worst.max((long - short).abs().max_element());
    }
    expect_below("long steps, largest change of an energy over that at the start", worst / at_start, 0.02);
    let [long, short] = runs.map(|run| run.stats().steps as f64);
    expect_below("long steps, their number over that under the CFL condition alone", long / short, 0.85);
}

#[test]
fn a_fast_drop_does_not_set_a_resting_pool_ringing() {
    let mut simulation = simulate(
        "spacing = 0.02
         fill = [{ box = { min = [0, 0, 0], max = [0.08, 0.8, 0.08] } },
                 { box = { min = [1, 0, 0], max = [1.02, 0.02, 0.02] }, velocity = [8, 0, 0] }]
         solid = [{ plane = { point = [0, 0, 0], normal = [0, 1, 0] } },
                  { plane = { point = [0, 0, 0], normal = [1, 0, 0] } },
                  { plane = { point = [0, 0, 0], normal = [0, 0, 1] } },
                  { plane = { point = [0, 0, 0.08], normal = [0, 0, -1] } },
                  { box = { min = [0.08, -1, -1], max = [0.5, 2, 1] } }]",
    );
    let speeds = (15..20).map(|frame| {
        simulation.advance_to(0.1 * f64::from(frame)).unwrap();
        rms_speed(&simulation.particles().unwrap().velocities[..640])
    });
    expect_below(
        "a pool beside a drop, RMS speed over sqrt(g H)",
        mean(speeds) / (GRAVITY * 0.8).sqrt(),
        0.005,
    );
}
