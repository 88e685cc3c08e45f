//! A seeded search through random valid scenes. Each has to keep its volume, stay within its walls and gain no energy,
//! by this file's own reckoning and by the simulation's. `make search` runs hundreds.

mod scenes;

use std::ops::Range;

use glam::{DVec3, Vec3};
use meniscus::{Gpu, Particles, Scene, Simulation};

use scenes::Trial;

const FRAMES: u32 = 8;

/// The first thing that is wrong with the run of `trial`.
fn run(gpu: &Gpu, trial: &Trial) -> Result<(), String> {
    let scene = Scene::from_toml(&trial.toml).map_err(|error| error.to_string())?;
    let mut simulation = Simulation::new(gpu, &scene).map_err(|error| error.to_string())?;
    let start = simulation.particles().map_err(|error| error.to_string())?;
    let mut is_compressed = false;
    for frame in 1..=FRAMES {
        let time = scene.duration() * f64::from(frame) / f64::from(FRAMES);
        let particles = simulation.advance_to(time).and_then(|()| simulation.particles());
        let particles = particles.map_err(|error| error.to_string())?;
        simulation.warnings().into_iter().next().map_or(Ok(()), Err)?;
        check(trial, time, &start, &particles, &mut is_compressed)
            .map_err(|fault| format!("at {time:.4} s {fault}"))?;
    }
    Ok(())
}

fn vectors(arrays: &[[f32; 3]]) -> impl Iterator<Item = DVec3> {
    arrays.iter().map(|&array| Vec3::from(array).as_dvec3())
}

fn check(
    trial: &Trial,
    time: f64,
    start: &Particles,
    now: &Particles,
    is_compressed: &mut bool,
) -> Result<(), String> {
    let count = now.ids.len() as f64;
    let least = 0.99 * start.ids.len() as f64 + trial.least_emitted(time);
    if count < least {
        return Err(format!("there are {count} particles, and should be {least:.0}"));
    }
    let lost = now.densities.iter().map(|&density| (1.0 - trial.density / f64::from(density)).max(0.0));
    let lost = lost.sum::<f64>() / count;
    // An impact compresses liquid for a moment, so only the same in the next frame counts.
    let was_compressed = std::mem::replace(is_compressed, lost > trial.most_lost_volume);
    if was_compressed && *is_compressed {
        return Err(format!("{:.1} % of the volume is lost", 100.0 * lost));
    }
    if let Some(stray) = vectors(&now.positions).find(|&position| !trial.has_room_at(time, position)) {
        return Err(format!("a particle is in a wall, at {stray}"));
    }
    // Per mass, and from the tank's floor.
    let energy = |particles: &Particles| {
        let kinetic: f64 =
            vectors(&particles.velocities).map(|velocity| 0.5 * velocity.length_squared()).sum();
        let potential: f64 = vectors(&particles.positions).map(|position| -trial.gravity.dot(position)).sum();
        (kinetic + potential) / particles.ids.len() as f64
    };
    let gain = energy(now) - energy(start);
    if gain > trial.most_gain {
        return Err(format!("{gain:.2e} J/kg have appeared, and at most {:.2e} may", trial.most_gain));
    }
    Ok(())
}

fn search(seeds: Range<u64>) {
    let (gpu, folder) = (Gpu::new().unwrap(), tempfile::tempdir().unwrap());
    let fails = |&seed: &u64| {
        let (trial, start) = (Trial::random(seed, folder.path()), std::time::Instant::now());
        let outcome = run(&gpu, &trial);
        println!("seed {seed}, {:.1} s: {}", start.elapsed().as_secs_f64(), trial.outline);
        match &outcome {
            Err(fault) => println!("FAILED: {fault}\n{}", trial.toml),
            Ok(()) if seeds.end == seeds.start + 1 => println!("{}", trial.toml),
            Ok(()) => {}
        }
        outcome.is_err()
    };
    let failed: Vec<_> = seeds.clone().filter(fails).collect();
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}

#[test]
fn a_few_random_scenes_keep_their_volume_walls_and_energy() {
    search(0..5);
}

#[test]
#[ignore = "long; run by `make search`"]
fn many_random_scenes_keep_their_volume_walls_and_energy() {
    let seeds = std::env::var("SEEDS").unwrap_or_else(|_| "0..300".into());
    let (first, end) = seeds.split_once("..").expect("SEEDS is a range, such as 0..300");
    search(first.parse().unwrap()..end.parse().unwrap());
}
