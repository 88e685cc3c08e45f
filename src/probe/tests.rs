//! The probes against hydrostatics, the balance of momentum, and sums over the particles.

use std::f64::consts::PI;

use glam::{DVec3, Vec3};

use super::Reading;
use crate::solver::SmoothingKernel;
use crate::{Gpu, Scene, Simulation};

/// The weight of water, in N/m^3.
const WEIGHT: f64 = 9810.0;

fn start(toml: &str) -> (Scene, Simulation) {
    let scene = Scene::from_toml(toml).unwrap();
    let mut simulation = Simulation::new(&Gpu::for_tests(), &scene).unwrap();
    simulation.start_probes().unwrap();
    (scene, simulation)
}

/// The integral of a probe over the time from the first reading to the last.
fn integral(readings: &[Reading], probe: usize) -> f64 {
    readings.windows(2).map(|pair| (pair[1].time - pair[0].time) * f64::from(pair[1].values[probe])).sum()
}

/// The mean of each probe between two times, in s.
fn means(simulation: &mut Simulation, from: f64, to: f64) -> Vec<f64> {
    simulation.advance_to(from).unwrap();
    simulation.advance_to(to).unwrap();
    let mut readings = simulation.take_readings();
    readings.retain(|reading| reading.time >= from);
    (0..readings[0].values.len()).map(|probe| integral(&readings, probe) / (to - from)).collect()
}

#[track_caller]
fn expect_near(what: &str, measured: f64, expected: f64, tolerance: f64) {
    println!("{what}: {measured:.5}, expected {expected:.5} within {tolerance:.5}");
    assert!((measured - expected).abs() <= tolerance, "{what} is {measured}, and should be {expected}");
}

#[test]
fn a_resting_tank_reads_its_depth_pressure_and_weight() {
    let (scene, mut simulation) = start(
        "spacing = 0.02
         fill = [{ box = { min = [0, -1, 0], max = [0.2, -0.7, 0.2] } }]
         solid = [{ box = { min = [0, -1, 0], max = [0.2, 0, 0.2] }, container = true }]
         probe = [{ name = 'in the middle', height = [0.1, 0.11] }, { name = 'near a wall', height = [0.013, 0.1] },
                  { name = 'on a wall', height = [0.2, 0.1] }, { name = 'in a corner', height = [0, 0] },
                  { name = 'outside', height = [0.22, 0.1] },
                  { name = 'in the bulk', pressure = [0.1, -0.85, 0.1] }, { name = 'floor', pressure = [0.1, -1, 0.1] },
                  { name = 'wall', pressure = [0, -0.9, 0.1] }, { name = 'air', pressure = [0.1, -0.68, 0.1] },
                  { name = 'weight', force = { solid = 0, direction = [0, -5, 0] } }]",
    );
    let (heights, depths) = ([0.3, 0.3, 0.3, 0.3, 0.0], [0.15, 0.3, 0.2, 0.0]);
    let first = simulation.take_readings().remove(0);
    let means = means(&mut simulation, 0.6, 1.0);
    let name = |probe: usize| &scene.probes[probe].name;
    for (probe, height) in heights.into_iter().enumerate() {
        expect_near(name(probe), first.values[probe].into(), height, 0.03 * height);
        expect_near(name(probe), means[probe], height, 0.03 * height);
    }
    for (probe, depth) in (5..).zip(depths) {
        expect_near(name(probe), means[probe], WEIGHT * depth, 0.05 * WEIGHT * depth);
    }
    let weight = WEIGHT * 0.2 * 0.2 * 0.3;
    expect_near(name(9), means[9], weight, 0.005 * weight);
}

#[test]
fn a_submerged_sphere_feels_its_buoyancy() {
    let (_, mut simulation) = start(
        "spacing = 0.02
         fill = [{ box = { min = [0, 0, 0], max = [0.32, 0.32, 0.32] } }]
         solid = [{ box = { min = [0, 0, 0], max = [0.32, 0.6, 0.32] }, container = true },
                  { sphere = { center = [0.16, 0.15, 0.16], radius = 0.09 } }]
         probe = [{ name = 'lift', force = { solid = 1, direction = [0, 1, 0] } },
                  { name = 'drift', force = { solid = 1, direction = [1, 0, 0] } },
                  { name = 'beside', height = [0.03, 0.03] }, { name = 'through', height = [0.16, 0.16] }]",
    );
    let means = means(&mut simulation, 0.6, 1.0);
    let buoyancy = WEIGHT * 4.0 / 3.0 * PI * 0.09_f64.powi(3);
    expect_near("lift", means[0], buoyancy, 0.1 * buoyancy);
    expect_near("drift", means[1], 0.0, 0.05 * buoyancy);
    expect_near("the sphere's part of a height", means[2] - means[3], 0.18, 0.01);
}

/// Water cannot get under the block, so it presses it down.
#[test]
fn a_block_on_the_floor_carries_the_water_above_it() {
    let (_, mut simulation) = start(
        "spacing = 0.02
         fill = [{ box = { min = [0, 0, 0], max = [0.28, 0.24, 0.28] } }]
         solid = [{ box = { min = [0, 0, 0], max = [0.28, 0.6, 0.28] }, container = true },
                  { box = { min = [0.06, 0, 0.06], max = [0.22, 0.08, 0.22] } }]
         probe = [{ name = 'load', force = { solid = 1, direction = [0, -1, 0] } }]",
    );
    let load = WEIGHT * 0.16_f64.powi(3);
    expect_near("load", means(&mut simulation, 0.4, 0.7)[0], load, 0.1 * load);
}

/// The drop builds no pressure, and the floor's friction takes a good part of the block's speed.
#[test]
fn the_forces_on_all_solids_balance_the_momentum_of_a_splash() {
    let probes = (0..6).map(|index| {
        let (solid, direction) = (index / 3, DVec3::AXES[index % 3]);
        format!("[[probe]]\nname = '{index}'\nforce = {{ solid = {solid}, direction = {direction} }}\n")
    });
    let (scene, mut simulation) = start(&format!(
        "spacing = 0.02
         fill = [{{ box = {{ min = [0, 0, 0], max = [0.16, 0.12, 0.12] }}, velocity = [2, -1, 0.5] }},
                 {{ box = {{ min = [0.3, 0.3, 0], max = [0.32, 0.32, 0.02] }}, velocity = [5, 0, 0] }}]
         solid = [{{ box = {{ min = [0, 0, 0], max = [0.4, 0.4, 0.12] }}, container = true, friction = 0.05 }},
                  {{ box = {{ min = [0.2, 0, 0.02], max = [0.26, 0.1, 0.08] }}, rotate = [0, 20, 0] }}]\n{}",
        probes.collect::<String>()
    ));
    let momentum = |simulation: &Simulation| {
        let velocities = simulation.particles().unwrap().velocities.into_iter();
        scene.particle_mass() * velocities.map(|velocity| Vec3::from(velocity).as_dvec3()).sum::<DVec3>()
    };
    let (before, mass) = (momentum(&simulation), scene.particle_mass() * scene.particle_count() as f64);
    simulation.advance_to(0.15).unwrap();
    let lost = before + 0.15 * mass * scene.gravity - momentum(&simulation);
    let readings = simulation.take_readings();
    assert!(integral(&readings, 3) > 0.2 * lost.x, "the block takes its part");
    for axis in 0..3 {
        let impulse = integral(&readings, axis) + integral(&readings, 3 + axis);
        expect_near("impulse", impulse, lost[axis], 2e-4 * lost.length());
    }
}

/// There are more particles than threads per probe, so that each thread takes several.
#[test]
fn heights_leave_out_air_and_pressures_are_means_over_the_particles() {
    let (scene, mut simulation) = start(
        "spacing = 0.02
         fill = [{ box = { min = [0, 0, 0], max = [0.6, 0.2, 0.6] }, velocity = [0.3, -1, 0] },
                 { box = { min = [0.4, 3, 0.4], max = [0.52, 3.06, 0.52] } }]
         solid = [{ plane = { point = [0, 0, 0], normal = [0, 1, 0] } }]
         probe = [{ name = 'p', pressure = [0.3, 0, 0.31] }, { name = 'h', height = [0.46, 0.453] }]",
    );
    let height = simulation.take_readings()[0].values[1];
    expect_near("two layers with air between them", height.into(), 0.26, 0.003);
    simulation.advance_steps(1).unwrap();
    let (particles, reading) = (simulation.particles().unwrap(), simulation.take_readings().remove(0));
    let positions = particles.positions.iter().map(|&position| Vec3::from(position).as_dvec3());
    let kernel = SmoothingKernel::of(&scene);

    let (mut sum, mut weights) = (0.0, 0.0);
    for (position, &pressure) in positions.zip(&particles.pressures) {
        let weight = kernel.weight(position.distance(DVec3::new(0.3, 0.0, 0.31)));
        sum += weight * (f64::from(pressure) + WEIGHT * position.y);
        weights += weight;
    }
    assert!(sum / weights > 1000.0);
    expect_near("pressure", reading.values[0].into(), sum / weights, 1e-4 * sum / weights);
}

/// The sink takes the jet once the floor has turned it, so the floor gets all of its momentum.
#[test]
fn a_jet_is_felt_from_its_arrival_until_it_has_drained() {
    let (_, mut simulation) = start(
        "spacing = 0.02\ngravity = [0, 0, 0]
         emitter = [{ position = [0, 0.2, 0], direction = [0, -1, 0], width = 0.1, height = 0.1, speed = 2, stop = 0.4 }]
         solid = [{ plane = { point = [0, 0, 0], normal = [0, 1, 0] } }]
         sink = [{ cylinder = { start = [0, -1, 0], end = [0, 0.3, 0], radius = 0.2 }, outside = true }]
         probe = [{ name = 'f', force = { solid = 0, direction = [0, -1, 0] } },
                  { name = 'p', pressure = [0, 0, 0] }, { name = 'h', height = [0, 0] }]",
    );
    assert_eq!(means(&mut simulation, 0.0, 0.05)[..2], [0.0; 2]);
    let steady = means(&mut simulation, 0.2, 0.4);
    expect_near("the jet's thrust", steady[0], 40.0, 4.0);
    // The gauge is nearly as wide as the jet, and only its middle has the stagnation pressure of 2000 Pa.
    expect_near("the pressure under the jet", steady[1], 1600.0, 400.0);
    expect_near("the jet's length", steady[2], 0.2, 0.02);
}

#[test]
fn a_tank_without_slip_carries_the_weight_of_very_thick_liquid() {
    for viscosity in [0.1, 100.0] {
        let (_, mut simulation) = start(&format!(
            "spacing = 0.01\ndimensions = 2\nliquid.viscosity = {viscosity}
             fill = [{{ box = {{ min = [0, 0], max = [0.2, 0.1] }} }}]
             solid = [{{ box = {{ min = [0, 0], max = [0.2, 0.2] }}, container = true, no_slip = true }}]
             probe = [{{ name = 'weight', force = {{ solid = 0, direction = [0, -1] }} }}]"
        ));
        expect_near(
            "the weight of a metre",
            means(&mut simulation, 0.1, 0.2)[0],
            0.02 * WEIGHT,
            0.0004 * WEIGHT,
        );
    }
}
