use std::f32::consts::{PI, TAU};

use glam::{Quat, Vec3};

use super::*;
use crate::ErrorKind;
use crate::control::Phase;
use crate::scene::sampling;
use crate::solver::{Iterations, PointerRay};

fn splash() -> Scene {
    Scene::from_toml(
        "spacing = 0.02
         fill = [{ box = { min = [0, 0, 0], max = [0.16, 0.24, 0.16] }, velocity = [1.5, -1, 0] }]
         solid = [{ box = { min = [0, 0, 0], max = [0.4, 0.4, 0.16] }, container = true, friction = 0.01 },
                  { sphere = { center = [0.26, 0, 0.08], radius = 0.05 } }]",
    )
    .unwrap()
}

fn changed(mut scene: Scene, settings: &[(&str, &str)]) -> Scene {
    settings.iter().for_each(|(key, value)| scene.set(key, value).unwrap());
    scene
}

/// Everything that a run puts out after two frames, as bits. `meddle` is called before every batch.
fn outcome(gpu: &Gpu, scene: &Scene, mut meddle: impl FnMut(&mut Simulation)) -> (Vec<u32>, String) {
    let mut simulation = Simulation::new(gpu, scene).unwrap();
    for time in [0.05, 0.1] {
        meddle(&mut simulation);
        while !simulation.advance_batch(Stop { time: Some(time), step: None }).unwrap() {
            meddle(&mut simulation);
        }
    }
    let Particles { positions, velocities, densities, pressures, .. } = simulation.particles().unwrap();
    let values = [positions.concat(), velocities.concat(), densities, pressures].concat();
    let stats = Stats { step_seconds: 0.0, ..simulation.stats() };
    (values.into_iter().map(f32::to_bits).collect(), format!("{stats:?}"))
}

#[test]
fn bits_do_not_depend_on_batches_budgets_sorts_or_buffers() {
    // The tight tolerance makes the divergence solve iterate too.
    let (gpu, scene) = (Gpu::for_tests(), changed(splash(), &[("solver.divergence_error", "1e-4")]));
    let expected = outcome(&gpu, &scene, |_| ());
    assert!(outcome(&gpu, &scene, |_| ()) == expected, "a second run");
    for (rounds, divergence, density) in [(1, 1, 1), (3, 2, 5), (17, 12, 20)] {
        let batch = Batch { rounds, budget: Iterations { divergence, viscosity: density, density } };
        assert!(outcome(&gpu, &scene, |simulation| simulation.batch = batch) == expected, "{batch:?}");
    }
    assert!(outcome(&gpu, &changed(scene.clone(), &[("solver.sort", "radix")]), |_| ()) == expected, "radix");
    assert!(outcome(&gpu.with_limits(60_000, 6), &scene, |_| ()) == expected, "pages and folded dispatches");

    let mut shrunk = false;
    let with_short_lists = outcome(&gpu, &scene, |simulation| {
        if !std::mem::replace(&mut shrunk, true) {
            simulation.step = None;
            simulation.lists.grow(&gpu, 4).unwrap();
            simulation.control.progress.write(&gpu, &[simulation.progress.entering(Phase::Densities)]);
        }
    });
    assert!(with_short_lists == expected, "lists that have to grow");
}

#[test]
fn moving_solids_do_not_depend_on_batches_budgets_or_live_edits() {
    let motion = [
        ("solid.1.oscillate", "{ translate = [-0.05, 0, 0], period = 0.2 }"),
        (
            "solid.1.keyframes",
            "[{ time = 0.013 }, { time = 0.071, rotate = [0, 0, 90], translate = [0, 0.04, 0] }]",
        ),
        ("solver.divergence_error", "1e-4"),
    ];
    let (gpu, scene) = (Gpu::for_tests(), changed(splash(), &motion));
    let expected = outcome(&gpu, &scene, |_| ());
    let meddle = |simulation: &mut Simulation| {
        simulation.batch =
            Batch { rounds: 2, budget: Iterations { divergence: 1, viscosity: 1, density: 1 } };
        assert!(simulation.update(&scene));
    };
    assert!(outcome(&gpu, &scene, meddle) == expected);
}

#[test]
fn the_other_solvers_and_implicit_viscosity_do_not_depend_on_budgets_or_being_restored() {
    let gpu = Gpu::for_tests();
    for method in ["iisph", "pcisph", "wcsph"] {
        let keys = [
            ("dimensions", "2"),
            ("solver.method", method),
            ("solver.xsph", "0.1"),
            ("solid.1.no_slip", "true"),
            ("liquid.viscosity", "0.1"),
        ];
        let scene = changed(splash(), &keys);
        let expected = outcome(&gpu, &scene, |_| ());
        let mut batches = 0;
        let meddle = |simulation: &mut Simulation| {
            batches += 1;
            if batches == 9 {
                let mut sections = Default::default();
                simulation.store(&mut sections).unwrap();
                *simulation = Simulation::restore(&gpu, &scene, &sections).unwrap();
            }
            simulation.batch =
                Batch { rounds: 5, budget: Iterations { divergence: 1, viscosity: 2, density: 3 } };
        };
        assert!(outcome(&gpu, &scene, meddle) == expected && batches > 9, "{method}");
    }
}

#[test]
fn the_solver_and_the_viscosity_can_change_in_the_middle_of_a_solve() {
    let mut scene = changed(splash(), &[("dimensions", "2")]);
    let mut simulation = Simulation::new(&Gpu::for_tests(), &scene).unwrap();
    for (key, value) in [
        ("liquid.viscosity", "1"),
        ("solver.method", "wcsph"),
        ("liquid.viscosity", "0"),
        ("solver.method", "pcisph"),
    ] {
        simulation.batch =
            Batch { rounds: 1, budget: Iterations { divergence: 1, viscosity: 1, density: 1 } };
        simulation.advance_batch(Stop::default()).unwrap();
        scene.set(key, value).unwrap();
        assert!(simulation.update(&scene));
        simulation.advance_steps(5).unwrap();
        let velocities = simulation.particles().unwrap().velocities;
        assert!(velocities.iter().all(|&velocity| Vec3::from(velocity).length() < 6.0), "{key} = {value}");
    }
}

#[test]
fn densities_equal_a_sum_over_all_pairs() {
    let mut simulation = Simulation::new(&Gpu::for_tests(), &changed(splash(), &[("solid", "[]")])).unwrap();
    simulation.advance_steps(3).unwrap();
    let particles = simulation.particles().unwrap();
    assert!(particles.ids.iter().copied().eq(0..768));
    for (&position, density) in particles.positions.iter().zip(&particles.densities) {
        let distances =
            particles.positions.iter().map(|&other| Vec3::from(other).distance(position.into()) / 0.02);
        let spline = |r: f32| ((2.0 - r).max(0.0).powi(3) - 4.0 * (1.0 - r).max(0.0).powi(3)) / (4.0 * PI);
        assert!((density - 1000.0 * distances.map(spline).sum::<f32>()).abs() < 0.01);
    }
}

#[test]
fn steps_are_even_up_to_a_target_and_keep_the_speed_limit() {
    let scene =
        changed(splash(), &[("solid", "[]"), ("gravity", "[0, 0, 0]"), ("fill.0.velocity", "[2, 0, 0]")]);
    let mut simulation = Simulation::new(&Gpu::for_tests(), &scene).unwrap();
    // 0.4 spacings at 2 m/s take 4 ms, so this is three steps and a sliver.
    for step in 1..=4 {
        while !simulation.advance_batch(Stop { time: Some(0.0121), step: Some(step) }).unwrap() {}
        assert!((simulation.stats().time_step / 0.003025 - 1.0).abs() < 1e-4);
    }
    assert_eq!((simulation.time(), simulation.stats().steps), (0.0121, 4));
    simulation.advance_to(0.01).unwrap();
    assert_eq!(simulation.time(), 0.0121);
    simulation.advance_steps(2).unwrap();
    assert!((simulation.time() - 0.0201).abs() < 1e-6);
    assert_eq!(simulation.advance_to(f64::NAN).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn a_shear_wave_decays_at_the_rate_that_the_viscosity_gives() {
    const VISCOSITY: f32 = 0.01;
    const WAVE_NUMBER: f32 = TAU / 0.4;
    let ball = "spacing = 0.02\ngravity = [0, 0, 0]\nliquid.viscosity = 0.01\nsolver.max_time_step = 0.0005
                fill = [{ sphere = { center = [0, 0, 0], radius = 0.16 } }]";
    let scene = Scene::from_toml(ball).unwrap();
    let mut rng = fastrand::Rng::with_seed(1);
    // A cubic lattice is not isotropic, so the rate is averaged over directions.
    let rates = (0..24).map(|_| {
        let normal = |_| (-2.0 * (1.0 - rng.f32()).ln()).sqrt() * (TAU * rng.f32()).cos();
        let turn = Quat::from_array([0; 4].map(normal)).normalize();
        let wave =
            |position: Vec3| turn * Vec3::X * 1e-3 * (WAVE_NUMBER * position.dot(turn * Vec3::Y)).cos();
        let mut initial = sampling::initial_particles(&scene).unwrap();
        initial.velocities = initial.positions.iter().map(|&position| wave(position)).collect();
        let mut simulation = Simulation::with_particles(&Gpu::for_tests(), &scene, &initial).unwrap();
        simulation.advance_to(0.001).unwrap();

        let after = simulation.particles().unwrap().velocities;
        let inner = || (0..after.len()).filter(|&i| initial.positions[i].length() < 0.06);
        let amplitude = inner().map(|i| initial.velocities[i].dot(after[i].into())).sum::<f32>()
            / inner().map(|i| initial.velocities[i].length_squared()).sum::<f32>();
        -amplitude.ln() / 0.001
    });
    let ratio = rates.sum::<f32>() / 24.0 / (VISCOSITY * WAVE_NUMBER * WAVE_NUMBER);
    assert!((ratio - 1.0).abs() < 0.1, "{ratio}");
}

#[test]
fn a_blow_up_gives_its_time_and_cause_and_no_particles() {
    let settings = [("solver.cfl", "50"), ("fill.0.velocity", "[40, -40, 0]")];
    let mut simulation = Simulation::new(&Gpu::for_tests(), &changed(splash(), &settings)).unwrap();
    simulation.switch_off_safeguards();
    let error = simulation.advance_to(2.0).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unstable);
    let message = error.to_string();
    assert!(
        message.contains(&format!("at {:.4} s", simulation.time())) && message.contains("solver.cfl"),
        "{message}"
    );
    assert_eq!(simulation.particles().unwrap_err(), error);
    assert_eq!(simulation.advance_steps(1).unwrap_err(), error);
}

#[test]
fn a_nan_stops_the_run_within_a_step() {
    let gpu = Gpu::for_tests();
    let mut simulation = Simulation::new(&gpu, &splash()).unwrap();
    simulation.state.velocities.write(&gpu, &[glam::Vec4::NAN]);
    assert_eq!(simulation.advance_steps(5).unwrap_err().kind(), ErrorKind::Unstable);
    assert_eq!(simulation.stats().steps, 1);
}

#[test]
fn memory_is_as_estimated_and_too_much_is_refused() {
    let (gpu, scene) = (Gpu::for_tests(), changed(splash(), &[("spacing", "0.008")]));
    Simulation::new(&gpu, &scene).unwrap().particles().unwrap();
    let ratio = gpu.peak_bytes() as f64 / Simulation::estimate_bytes(&scene) as f64;
    assert!((ratio - 1.0).abs() < 0.02, "{ratio}");
    let error = Simulation::new(&gpu.with_limits(16_000, 65_535), &scene).unwrap_err();
    assert!(error.to_string().contains("at most 1000"), "{error}");

    let mut small = Gpu::for_tests();
    small.memory_bytes = Some(Simulation::estimate_bytes(&scene) - 1);
    let error = Simulation::new(&small, &scene).unwrap_err();
    assert!(error.to_string().contains("GB of memory") && small.peak_bytes() == 0, "{error}");
}

fn mean_velocity(simulation: &Simulation) -> Vec3 {
    let velocities = simulation.particles().unwrap().velocities;
    velocities.iter().map(|&velocity| Vec3::from(velocity)).sum::<Vec3>() / velocities.len() as f32
}

#[test]
fn settings_change_live_unless_the_particles_depend_on_them() {
    let scene = changed(splash(), &[("solid", "[]"), ("fill.0.velocity", "[0, 0, 0]")]);
    let mut simulation = Simulation::new(&Gpu::for_tests(), &scene).unwrap();
    simulation.advance_to(0.1).unwrap();
    assert!(!simulation.update(&changed(scene.clone(), &[("spacing", "0.04"), ("gravity", "[0, 0, 9]")])));
    assert!(
        simulation.update(&changed(scene, &[("gravity", "[5, 0, 0]"), ("solver.max_time_step", "1e-3")]))
    );
    simulation.advance_to(0.2).unwrap();
    assert!(mean_velocity(&simulation).abs_diff_eq(Vec3::new(0.5, -0.981, 0.0), 1e-4));
    assert!(simulation.stats().time_step < 1.001e-3);
}

#[test]
fn a_pointer_drags_what_is_near_its_ray_until_it_lets_go() {
    let scene =
        changed(splash(), &[("solid", "[]"), ("gravity", "[0, 0, 0]"), ("fill.0.velocity", "[0, 0, 0]")]);
    let mut simulation = Simulation::new(&Gpu::for_tests(), &scene).unwrap();
    let near = PointerRay {
        origin: Vec3::new(-5.0, 0.1, 0.1),
        direction: Vec3::X,
        radius: 0.5,
        velocity: Vec3::X,
        pull: 0.0,
    };
    let mut time = 0.0;
    let mut after = |pointer| {
        simulation.set_pointer(pointer).unwrap();
        for _ in 0..50 {
            time += 0.01;
            simulation.advance_to(time).unwrap();
        }
        mean_velocity(&simulation)
    };
    for idle in [
        PointerRay { origin: Vec3::Y, ..near },
        PointerRay { direction: Vec3::ZERO, ..near },
        PointerRay { radius: 0.0, ..near },
    ] {
        assert!(after(Some(idle)).length() < 1e-5);
    }
    assert!(after(Some(near)).abs_diff_eq(Vec3::X, 0.01));
    assert!(after(None).abs_diff_eq(Vec3::X, 0.01));
}

#[test]
fn a_steady_batch_waits_once_and_creates_nothing() {
    let gpu = Gpu::for_tests();
    let mut simulation = Simulation::new(&gpu, &splash()).unwrap();
    simulation.batch.rounds = 5;
    let before = gpu.counts();
    simulation.advance_batch(Stop::default()).unwrap();
    let counts = gpu.counts().since(before);
    assert_eq!((counts.waits, counts.objects_created), (1, 0));
    assert!(simulation.stats().steps > 0);
}

#[test]
fn a_sliver_of_a_step_does_not_kick() {
    let top_speed = |times: &[f64]| {
        let mut simulation = Simulation::new(&Gpu::for_tests(), &splash()).unwrap();
        times.iter().for_each(|&time| simulation.advance_to(time).unwrap());
        simulation.particles().unwrap().velocities.iter().map(|&v| Vec3::from(v).length()).fold(0.0, f32::max)
    };
    let ratio = top_speed(&[0.05, 0.050_000_1, 0.050_001, 0.050_01, 0.06]) / top_speed(&[0.05, 0.06]);
    assert!((ratio - 1.0).abs() < 0.1, "{ratio}");
}

#[test]
fn a_pointer_on_a_small_weightless_drop_shortens_the_step_and_is_no_blow_up() {
    let drop =
        "spacing = 1e-4\ngravity = [0, 0, 0]\nfill = [{ sphere = { center = [0, 0, 0], radius = 5e-4 } }]";
    let mut simulation = Simulation::new(&Gpu::for_tests(), &Scene::from_toml(drop).unwrap()).unwrap();
    let pointer =
        PointerRay { origin: -Vec3::X, direction: Vec3::X, radius: 0.01, velocity: Vec3::X, pull: 0.0 };
    simulation.set_pointer(Some(pointer)).unwrap();
    for _ in 0..30 {
        simulation.advance_steps(1).unwrap();
        assert!(f64::from(mean_velocity(&simulation).x) * simulation.stats().time_step < 0.41e-4);
    }
    assert!(mean_velocity(&simulation).x > 0.05);
}

/// Gravity sets in on a deep column, and the first solves that have to carry it run out of iterations.
#[test]
fn a_step_that_goes_bad_is_taken_again_with_the_same_bits_however_it_is_batched_or_restored() {
    let scene = Scene::from_toml(
        "spacing = 0.02\ndimensions = 2\ngravity = [{ time = 0.02, value = [0, 0, 0] }, { time = 0.02, value = [0, -10, 0] }]
         solver.max_iterations = 32\nfill = [{ box = { min = [0, 0], max = [0.1, 4] } }]
         emitter = [{ position = [0.05, 4.2], direction = [0, -1], radius = 0.02, speed = 0.7 }]
         solid = [{ box = { min = [0, 0], max = [0.1, 5] }, container = true }]",
    )
    .unwrap();
    let gpu = Gpu::for_tests();
    let mut stats = Stats::default();
    let expected = outcome(&gpu, &scene, |simulation| stats = simulation.stats());
    assert!(stats.retaken_steps > 0 && stats.unconverged_steps == 0, "{stats:?}");

    let long = Batch { rounds: 13, budget: Iterations { divergence: 3, viscosity: 1, density: 32 } };
    assert!(outcome(&gpu, &scene, |simulation| simulation.batch = long) == expected, "long batches");
    let mut retaken = 0;
    let restored = outcome(&gpu, &scene, |simulation| {
        if simulation.stats().retaken_steps
            > std::mem::replace(&mut retaken, simulation.stats().retaken_steps)
        {
            let mut sections = Default::default();
            simulation.store(&mut sections).unwrap();
            *simulation = Simulation::restore(&gpu, &scene, &sections).unwrap();
        }
        simulation.batch =
            Batch { rounds: 1, budget: Iterations { divergence: 1, viscosity: 1, density: 9 } };
    });
    assert!(restored == expected, "saved between two attempts");
}

#[test]
fn a_round_of_five_iterations_has_at_most_32_dispatches() {
    let gpu = Gpu::new().unwrap();
    let mut simulation = Simulation::new(&gpu, &splash()).unwrap();
    simulation.batch = Batch { rounds: 1, budget: Iterations { divergence: 1, viscosity: 1, density: 5 } };
    let before = gpu.counts();
    simulation.submit_batch(Stop { time: Some(1.0), step: None }, 1).unwrap();
    let dispatches = gpu.counts().since(before).dispatches;
    assert!((20..=32).contains(&dispatches), "{dispatches}");
}

#[test]
fn a_kick_that_the_step_did_not_foresee_moves_no_particle_by_over_a_spacing() {
    let gpu = Gpu::for_tests();
    let drop = "spacing = 0.02\nfill = [{ box = { min = [0, 0, 0], max = [0.02, 0.02, 0.02] }, velocity = [1, 0, 0] }]";
    let mut simulation = Simulation::new(&gpu, &Scene::from_toml(drop).unwrap()).unwrap();
    simulation.state.velocities.write(&gpu, &[glam::Vec4::X * 20.0]);
    simulation.advance_steps(1).unwrap();
    // The first attempt would move it by 4.5 spacings, and the second knows its speed.
    assert_eq!(simulation.stats().retaken_steps, 1);
    assert!((0.007..0.009).contains(&(simulation.particles().unwrap().positions[0][0] - 0.01)));
}

#[test]
fn slow_motion_far_from_the_origin_is_kept() {
    let drift = "spacing = 0.02\ngravity = [0, 0, 0]\nsolver.max_time_step = 0.001
        fill = [{ box = { min = [200, 0, -100], max = [200.06, 0.06, -99.94] }, velocity = [0.005, 0.005, -0.001] }]";
    let mut simulation = Simulation::new(&Gpu::for_tests(), &Scene::from_toml(drift).unwrap()).unwrap();
    let center = |simulation: &Simulation| {
        simulation
            .particles()
            .unwrap()
            .positions
            .into_iter()
            .map(|at| Vec3::from(at).as_dvec3())
            .sum::<glam::DVec3>()
            / 27.0
    };
    let start = center(&simulation);
    simulation.advance_to(0.4).unwrap();
    let moved = center(&simulation) - start;
    assert!(moved.abs_diff_eq(glam::dvec3(0.002, 0.002, -0.0004), 4e-5), "{moved}");
}

#[test]
fn a_row_or_a_sheet_along_the_axes_does_not_stand() {
    for breadth in [0.02, 0.2] {
        let pillar = format!(
            "spacing = 0.02\nfill = [{{ box = {{ min = [0, 0, 0], max = [0.02, 0.4, {breadth}] }} }}]
             solid = [{{ box = {{ min = [-0.2, 0, -0.1], max = [0.2, 1, 0.3] }}, container = true }}]"
        );
        let mut simulation = Simulation::new(&Gpu::for_tests(), &Scene::from_toml(&pillar).unwrap()).unwrap();
        simulation.advance_to(1.2).unwrap();
        let top =
            simulation.particles().unwrap().positions.iter().map(|position| position[1]).fold(0.0, f32::max);
        assert!(top < 0.04 && simulation.warnings().is_empty(), "{top} m high, {:?}", simulation.warnings());
    }
}
