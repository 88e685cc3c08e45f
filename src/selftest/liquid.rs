//! The solver against hydrostatics, and surface tension against Laplace's law.

use std::f64::consts::PI;

use glam::Vec3;

use super::{Verdict, differing};
use crate::{Gpu, Result, Scene, Simulation};

/// Water 0.4 m deep.
pub(super) const TANK: &str = "spacing = 0.02
    fill = [{ box = { min = [0, 0, 0], max = [0.16, 0.4, 0.16] } }]
    solid = [{ box = { min = [0, 0, 0], max = [0.16, 0.6, 0.16] }, container = true }]";

pub(super) const DROP: &str = "spacing = 0.00025
    gravity = [0, 0, 0]
    liquid.surface_tension = 0.072
    fill = [{ sphere = { center = [0, 0, 0], radius = 0.002 } }]";

fn mean(values: impl Iterator<Item = f32>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + f64::from(value), count + 1.0));
    sum / count
}

pub(super) fn tank(gpu: &Gpu) -> Result<Verdict> {
    let (depth, gravity) = (0.4, 9.81);
    let mut simulation = Simulation::new(gpu, &Scene::from_toml(TANK)?)?;
    simulation.advance_to(1.2)?;
    let particles = simulation.particles()?;
    let level = 2.0 * mean(particles.positions.iter().map(|position| position[1]));
    let pressure = mean(particles.pressures.into_iter());
    let speed =
        mean(particles.velocities.iter().map(|&velocity| Vec3::from(velocity).length_squared())).sqrt();
    Ok(Verdict::within("level", level / depth - 1.0, 0.015)
        .and(Verdict::within("pressure", pressure / (500.0 * gravity * depth) - 1.0, 0.05))
        .and(Verdict::within("speed", speed / f64::sqrt(gravity * depth), 0.02))
        .and(Verdict::none_wrong(simulation.warnings().len(), "warnings")))
}

pub(super) fn drop(gpu: &Gpu) -> Result<Verdict> {
    let scene = Scene::from_toml(DROP)?;
    let mut simulation = Simulation::new(gpu, &scene)?;
    let radius = scene.spacing * (0.75 / PI * f64::from(simulation.particle_count())).cbrt();
    let mut pressures = Vec::new();
    // The second half of the time is one period of Rayleigh's.
    for look in 8..16 {
        simulation.advance_to(0.003 * f64::from(look))?;
        let particles = simulation.particles()?;
        let all = particles.positions.into_iter().zip(particles.pressures);
        pressures.extend(
            all.filter(|&(position, _)| Vec3::from(position).length() < 0.6 * radius as f32)
                .map(|inner| inner.1),
        );
    }
    Ok(Verdict::within("pressure", mean(pressures.into_iter()) * radius / (2.0 * 0.072) - 1.0, 0.15))
}

/// Results do not depend on how work is divided, to the bit.
pub(super) fn same_when_split(gpu: &Gpu, scene: &str, binding_bytes: u64) -> Result<Verdict> {
    let velocities = |gpu: &Gpu| {
        let mut simulation = Simulation::new(gpu, &Scene::from_toml(scene)?)?;
        simulation.advance_steps(10)?;
        simulation.particles().map(|particles| particles.velocities)
    };
    let (whole, split) = (velocities(gpu)?, velocities(&gpu.with_limits(binding_bytes, 6))?);
    Ok(Verdict::none_wrong(differing(&split, &whole), "particles differ"))
}
