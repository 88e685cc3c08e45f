use glam::{Vec3, Vec4};

use super::{Case, Finding, Health};
use crate::io::checkpoint::Sections;
use crate::scene::InitialParticles;
use crate::{ErrorKind, Gpu, Scene, Simulation};

fn start(scene: &str) -> Simulation {
    Simulation::new(&Gpu::for_tests(), &Scene::from_toml(&format!("spacing = 0.02\n{scene}")).unwrap())
        .unwrap()
}

const COLUMN: &str = "fill = [{ box = { min = [0, 0, 0], max = [0.1, 1.2, 0.1] } }]
    solid = [{ box = { min = [0, 0, 0], max = [0.1, 1.7, 0.1] }, container = true }]";

#[test]
fn a_column_that_collapses_without_the_pressure_limit_is_reported_with_its_cause() {
    for (depth, kind) in [("1.4", "compression"), ("1.6", "lost_volume")] {
        let mut simulation = start(&COLUMN.replace("1.2", depth).replace("1.7", "3"));
        simulation.switch_off_safeguards();
        let ending = simulation.advance_to(1.0);
        let warnings = simulation.detailed_warnings();
        let found = warnings
            .iter()
            .find(|warning| warning.kind == kind)
            .unwrap_or_else(|| panic!("no {kind}: {warnings:?}"));
        assert!(found.position.y < 0.4 && found.time < simulation.time(), "{found:?}");
        assert!(found.cause.contains("too long for a pressure"), "{found:?}");
        if let Err(error) = ending {
            assert!(error.to_string().contains("too long for a pressure"), "{error}");
        }
    }
}

#[test]
fn energy_from_nowhere_is_reported_where_it_appears_and_survives_a_checkpoint() {
    let gpu = Gpu::for_tests();
    let scene = Scene::from_toml(
        "spacing = 0.02\ngravity = [0, 0, 0]
        fill = [{ box = { min = [0, 0, 0], max = [0.02, 0.02, 0.02] }, velocity = [0.1, 0, 0] }]",
    )
    .unwrap();
    let mut simulation = Simulation::new(&gpu, &scene).unwrap();
    simulation.advance_to(1.0).unwrap();
    assert!(simulation.warnings().is_empty());

    simulation.buffers().velocities.write(&gpu, &[Vec4::X * 0.2]);
    simulation.advance_to(1.01).unwrap();
    let warnings = simulation.detailed_warnings();
    assert_eq!(warnings.iter().map(|warning| warning.kind).collect::<Vec<_>>(), ["gained_energy"]);
    assert!((warnings[0].value - 0.015).abs() < 1e-6 && (warnings[0].time - 1.01).abs() < 1e-6);
    assert!(warnings[0].position.abs_diff_eq(Vec3::new(0.112, 0.01, 0.01), 1e-5), "{warnings:?}");

    let mut sections = Sections::default();
    simulation.store(&mut sections).unwrap();
    assert_eq!(Simulation::restore(&gpu, &scene, &sections).unwrap().detailed_warnings(), warnings);
}

#[test]
fn a_particle_that_stays_in_a_wall_is_reported() {
    // The two blocks overlap, and each pushes the particle into the other.
    let scene = Scene::from_toml("spacing = 0.02\nfill = [{ box = { min = [0, 2, 0], max = [0.02, 2.02, 0.02] } }]
        solid = [{ box = { min = [-1, -1, -1], max = [0.01, 1, 1] } }, { box = { min = [-0.01, -1, -1], max = [1, 1, 1] } }]").unwrap();
    let buried = InitialParticles { positions: vec![Vec3::ZERO], velocities: vec![Vec3::ZERO] };
    let mut simulation = Simulation::with_particles(&Gpu::for_tests(), &scene, &buried).unwrap();
    simulation.advance_steps(20).unwrap();
    let warnings = simulation.warnings();
    assert!(
        warnings.len() == 1 && warnings[0].contains("in or beyond a wall") && warnings[0].contains("wedged"),
        "{warnings:?}"
    );
}

#[test]
fn an_emitter_that_overfills_a_closed_space_is_named_as_the_cause() {
    let mut simulation = start(
        "dimensions = 2\nemitter = [{ position = [0.1, 0], direction = [0, 1], radius = 0.03, speed = 1 }]
         solid = [{ box = { min = [0, 0], max = [0.2, 1] }, container = true }, { box = { min = [-1, 0.16], max = [1, 0.3] } }]",
    );
    let error = simulation.advance_to(2.0).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Unstable && error.to_string().contains("an emitter pushes"),
        "{error}"
    );
}

#[test]
fn the_viscosity_solve_has_a_key_of_its_own() {
    let scene =
        Scene::from_toml(&format!("spacing = 0.02\nsolver.max_viscosity_iterations = 7\n{COLUMN}")).unwrap();
    let lost_volume = Finding { steps: 12, worst: 0.02, viscosity_iterations: 7, ..Finding::default() };
    let (health, progress) = (Health { lost_volume, ..Health::default() }, Default::default());
    let case =
        Case { scene: &scene, seconds_per_tick: 1.0, progress: &progress, health: &health, ledger: None };
    assert!(case.warnings()[0].cause.ends_with("raise solver.max_viscosity_iterations from 7"));
}

#[test]
fn too_few_iterations_are_named_as_the_cause() {
    let mut simulation = start(&format!("solver.max_iterations = 2\ndimensions = 2\n{COLUMN}"));
    simulation.switch_off_safeguards();
    let _ending = simulation.advance_to(0.3);
    let cause = &simulation.detailed_warnings()[0].cause;
    assert!(cause.contains("solver.max_iterations from 2"), "{cause}");
}
