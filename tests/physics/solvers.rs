//! What holds for all pressure solvers, and what WCSPH has of its own.

use std::f64::consts::PI;

use super::*;
use crate::tension::positions;

#[test]
#[ignore = "long; run by `make validate`"]
fn every_built_in_scene_runs_under_every_solver() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenes")).unwrap();
    for name in folder.map(|entry| entry.unwrap().path().file_stem().unwrap().to_owned()) {
        let mut scene = Scene::load(&name).unwrap();
        scene.set_particle_count(1000).unwrap();
        let heights = SOLVERS.map(|method| {
            scene.set("solver.method", method).unwrap();
            let mut simulation = Simulation::new(gpu(), &scene).unwrap();
            let end = if scene.duration() > 1.0 { 0.7 } else { scene.duration() / 4.0 };
            let end = if name == "cube-to-sphere" || name == "merging-cubes" { 0.1 } else { end };
            simulation.advance_to(end).unwrap();
            assert!(simulation.warnings().is_empty(), "{name:?}, {method}: {:?}", simulation.warnings());
            mean(positions(&simulation).iter().map(|point| point.y))
        });
        let spacing: f64 = scene.to_toml().parse::<toml::Table>().unwrap()["spacing"].as_float().unwrap();
        let spread = heights.iter().map(|height| (height - heights[0]).abs()).fold(0.0, f64::max);
        expect_below(
            &format!("{}: the solvers' mean heights differ, in spacings, by", name.display()),
            spread / spacing,
            1.0,
        );
    }
}

#[test]
fn an_emitter_delivers_its_flow_in_2d_under_every_solver() {
    for method in SOLVERS {
        let mut simulation = simulate(&format!(
            "spacing = 0.02\ndimensions = 2\nsolver.method = '{method}'
             fill = [{{ box = {{ min = [0, 0], max = [0.4, 0.1] }} }}]
             emitter = [{{ position = [0.2, 0.04], direction = [0.3, 1], radius = 0.04, speed = 0.5 }}]
             solid = [{{ box = {{ min = [0, 0], max = [0.4, 0.5] }}, container = true }}]"
        ));
        simulation.advance_to(0.6).unwrap();
        let emitted = positions(&simulation).len() as f64 - 100.0;
        // It finds no room for its first layer.
        expect_below(
            &format!("{method}: particles emitted less those due"),
            emitted - 0.08 * 0.5 * 0.6 / 0.02_f64.powi(2),
            8.5,
        );
        expect_below(
            &format!("{method}: RMS speed over the jet's"),
            rms_speed(&simulation.particles().unwrap().velocities) / 0.5,
            1.0,
        );
    }
}

#[test]
fn a_soft_liquid_is_compressed_as_its_speed_of_sound_says() {
    let mut simulation = simulate(
        "spacing = 0.05\ndimensions = 2
         solver = { method = 'wcsph', sound_speed = 12, exponent = 1, artificial_viscosity = 0.5 }
         fill = [{ box = { min = [0, 0], max = [0.6, 1] } }]
         solid = [{ box = { min = [0, 0], max = [0.6, 2] }, container = true }]",
    );
    // It rings about that, with a period of 1.6 s.
    let compression = mean((0..16).map(|frame| {
        simulation.advance_to(1.6 + 0.1 * f64::from(frame)).unwrap();
        mean(
            simulation
                .particles()
                .unwrap()
                .densities
                .into_iter()
                .map(|density| (f64::from(density) / 1000.0 - 1.0).max(0.0)),
        )
    }));
    expect_below(
        "mean compression over g h / 2 c^2, less 1",
        compression / (GRAVITY / (2.0 * 144.0)) - 1.0,
        0.1,
    );
}

#[test]
fn negative_pressure_draws_two_particles_together_by_its_share_of_taits() {
    let speed = |factor: f64| {
        let mut simulation = simulate(&format!(
            "spacing = 1\ngravity = [0, 0, 0]\nsolver = {{ method = 'wcsph', sound_speed = 5, negative_pressure = {factor} }}
             fill = [{{ box = {{ min = [0, 0, 0], max = [1, 1, 1] }} }}, {{ box = {{ min = [1.2, 0, 0], max = [2.2, 1, 1] }} }}]"
        ));
        simulation.advance_to(0.05).unwrap();
        f64::from(simulation.particles().unwrap().velocities[0][0])
    };
    // The cubic spline at 0 and at 1.2 spacings, and its slope there.
    let (density, slope) = ((4.0 + 0.512) / (4.0 * PI), 3.0 * 0.64 / (4.0 * PI));
    let expected = 0.05 * 2.0 * 0.1 * 25.0 / 7.0 * (1.0 - density.powi(7)) * slope;
    expect_below("speed after a step over the exact one, less 1", speed(0.1) / expected - 1.0, 0.01);
    assert_eq!(speed(0.0), 0.0);
}

/// Particles in single file have a stiffer matrix than the bulk.
#[test]
fn a_jet_one_particle_wide_falls_back_on_itself_calmly() {
    let mut simulation = simulate(
        "spacing = 0.04
         emitter = [{ position = [0, 0.02, 0], direction = [0, 1, 0], radius = 0.022, speed = 2.6 }]
         solid = [{ plane = { point = [0, 0, 0], normal = [0, 1, 0] } }]",
    );
    for frame in 1..=8 {
        simulation.advance_to(0.1 * f64::from(frame)).unwrap();
        expect_below(
            "RMS speed over the jet's",
            rms_speed(&simulation.particles().unwrap().velocities) / 2.6,
            1.5,
        );
    }
}

#[test]
#[ignore = "long; run by `make validate`"]
fn no_built_in_scene_draws_a_warning_in_its_whole_duration() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenes")).unwrap();
    let mut warnings = Vec::new();
    for name in folder.map(|entry| entry.unwrap().path().file_stem().unwrap().to_owned()) {
        let mut scene = Scene::load(&name).unwrap();
        scene.set_particle_count(2000).unwrap();
        let mut simulation = Simulation::new(gpu(), &scene).unwrap();
        simulation.advance_to(scene.duration()).unwrap();
        warnings.extend(simulation.warnings().iter().map(|warning| format!("{}: {warning}", name.display())));
    }
    assert!(warnings.is_empty(), "{warnings:#?}");
}
