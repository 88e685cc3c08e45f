//! Emitters that are very wide, thin or slow, and what their liquid has to reach.

use std::f32::consts::PI;

use super::*;

#[test]
fn an_emitter_as_wide_as_its_pipe_delivers_all_its_flow() {
    for radius in [0.02, 0.031, 0.047, 0.08, 0.113] {
        let mut simulation = start(&format!(
            "emitter = [{{ position = [0, 0, 0], direction = [0, 1, 0], radius = {radius}, speed = 0.4 }}]
             solid = [{{ cylinder = {{ start = [0, 0, 0], end = [0, 0.6, 0], radius = {radius} }}, container = true }}]"
        ));
        simulation.advance_to(0.4).unwrap();
        let layers = volume(simulation.particle_count()) / (PI * radius * radius * SPACING);
        let withheld = simulation.ledger().unwrap().withheld;
        assert!(
            (layers - 8.0).abs() < 0.7 && withheld == 0,
            "{radius}: {layers} layers, {withheld} withheld"
        );
        assert!(simulation.warnings().is_empty(), "{radius}: {:?}", simulation.warnings());
    }
}

#[test]
fn a_jet_thinner_than_a_particle_makes_a_puddle() {
    for (radius, speed, keys) in [
        (0.008, 1.4, ""),
        (0.011, 0.3, ""),
        (0.008, 1.0, "solver.method = 'wcsph'"),
        (0.005, 1.0, "dimensions = 2"),
    ] {
        let mut simulation = start(&format!(
            "{keys}\nemitter = [{{ position = [0.2, 0.16, 0.1], direction = [0, -1, 0], radius = {radius}, speed = {speed}, stop = 0.7 }}]
             solid = [{{ box = {{ min = [0, 0, 0], max = [0.4, 0.2, 0.2] }}, container = true }}]"
        ));
        simulation.advance_to(1.5).unwrap();
        let positions = simulation.particles().unwrap().positions;
        let top = positions.iter().map(|position| position[1]).fold(0.0, f32::max);
        assert!(positions.len() >= 10 && top < 2.0 * SPACING, "{radius} {keys}: {top} m high");
        assert!(simulation.warnings().is_empty(), "{radius} {keys}: {:?}", simulation.warnings());
    }
}

#[test]
fn falling_liquid_is_kept_until_it_has_passed_every_sink_slope_and_probe() {
    let after_a_fall = |rest: &str| {
        let mut simulation = start(&format!(
            "fill = [{{ box = {{ min = [0, 0, 0], max = [0.04, 0.04, 0.04] }} }}]\n{rest}
             [[solid]]\nsphere = {{ center = [0.1, 0, 0], radius = 0.02 }}"
        ));
        simulation.advance_to(0.7).unwrap();
        let ledger = simulation.ledger().unwrap();
        (ledger.drained, ledger.fallen)
    };
    assert_eq!(after_a_fall(""), (0, 8));
    assert_eq!(after_a_fall("sink = [{ box = { min = [-1, -2.1, -1], max = [1, -2, 1] } }]"), (8, 0));
    assert_eq!(after_a_fall("sink = [{ plane = { point = [0.2, 0, 0], normal = [-10, 1, 0] } }]"), (8, 0));
    assert_eq!(after_a_fall("probe = [{ name = 'far', pressure = [0, -2, 0] }]"), (0, 0));
}

#[test]
fn a_slow_tap_grows_one_hanging_drop_and_spits_nothing() {
    let tap = "spacing = 0.0005\nliquid.surface_tension = 0.072
        emitter = [{ position = [0, 0, 0], direction = [0, -1, 0], radius = 0.0015, speed = 0.02 }]
        solid = [{ cylinder = { start = [0, 0, 0], end = [0, 0.004, 0], radius = 0.0017 }, contact_angle = 40 }]";
    let mut simulation = Simulation::new(&Gpu::for_tests(), &Scene::from_toml(tap).unwrap()).unwrap();
    simulation.advance_to(0.2).unwrap();
    let (positions, ledger) = (simulation.particles().unwrap().positions, simulation.ledger().unwrap());
    let farthest = positions.iter().map(|&position| Vec3::from(position).length()).fold(0.0, f32::max);
    assert!(positions.len() > 200 && ledger.fallen == 0 && farthest < 0.006, "{ledger:?}, {farthest} m");
}
