//! The solver against closed forms, conservation laws and experiments, through the public API.
//! `make validate` prints the measured figures and draws the manual's plots.

mod bodies;
mod capillarity;
mod classifier;
mod collision;
mod dam_break;
mod eddy;
mod kleefsman;
mod long_steps;
mod moving;
mod plot;
mod reference_flow;
mod rolling_tank;
mod solids;
mod solvers;
mod suction;
mod surface;
mod tank;
mod tension;
mod viscosity;
mod walls;
mod waves;
mod wetting;

use glam::{DVec3, Vec3};
use meniscus::{Gpu, Scene, Simulation, wgpu};

const GRAVITY: f64 = 9.81;
const SOLVERS: [&str; 4] = ["dfsph", "iisph", "pcisph", "wcsph"];

/// A device with exactly WebGPU's default limits and no feature.
fn open_gpu() -> Gpu {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).expect("a GPU adapter");
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    Gpu::from_device(&device, &queue)
}

/// One for each test, so that tests do not wait for each other's work.
fn gpu() -> &'static Gpu {
    thread_local!(static GPU: &'static Gpu = Box::leak(Box::new(open_gpu())));
    GPU.with(|gpu| *gpu)
}

fn simulate(toml: &str) -> Simulation {
    Simulation::new(gpu(), &Scene::from_toml(toml).unwrap()).unwrap()
}

/// The same with a fill of these particles, each a position and a velocity.
fn simulate_particles(toml: &str, particles: impl IntoIterator<Item = [DVec3; 2]>) -> Simulation {
    let rows =
        particles.into_iter().map(|[p, v]| format!("{},{},{},{},{},{}\n", p.x, p.y, p.z, v.x, v.y, v.z));
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("start.csv");
    std::fs::write(&file, "x,y,z,vx,vy,vz\n".to_owned() + &rows.collect::<String>()).unwrap();
    simulate(&format!("{toml}\n[[fill]]\nparticles = {{ file = {file:?} }}\n"))
}

/// The centres of a block of cells, in spacings. A block without depth lies in the plane z = 0.
fn lattice([x, y, z]: [u32; 3]) -> impl Iterator<Item = DVec3> {
    (0..x * y * z.max(1)).map(move |index| {
        let site = glam::uvec3(index % x, index / x % y, index / x / y).as_dvec3() + 0.5;
        if z == 0 { site.with_z(0.0) } else { site }
    })
}

/// The same of a built-in scene, with some keys set.
fn built_in(name: &str, settings: &[(&str, &str)]) -> Simulation {
    let mut scene = Scene::load(name).unwrap();
    settings.iter().for_each(|(key, value)| scene.set(key, value).unwrap());
    simulate(&scene.to_toml())
}

fn vectors(arrays: &[[f32; 3]]) -> Vec<DVec3> {
    arrays.iter().map(|&array| Vec3::from(array).as_dvec3()).collect()
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    assert!(count > 0, "a mean of nothing");
    sum / f64::from(count)
}

fn rms_speed(velocities: &[[f32; 3]]) -> f64 {
    mean(vectors(velocities).iter().map(|velocity| velocity.length_squared())).sqrt()
}

/// Prints a figure beside its limit, and fails if it is not below.
#[track_caller]
fn expect_below(what: &str, measured: f64, limit: f64) {
    println!("{what}: {measured:.3e} (limit {limit:.3e})");
    assert!(measured.abs() < limit, "{what} is {measured}, and should be below {limit}");
}
