//! Relieving the compression that liquid starts with along curved walls.
//!
//! A fill keeps its volume there by crowding particles against the wall, beside the gaps that the lattice leaves. The
//! first step would undo that with a kick. So they are pushed out of each other, and the solver undoes the
//! compression that remains beforehand, in steps without forces or inertia.

use glam::{Vec3, Vec4};

use super::Simulation;
use crate::scene::InitialParticles;
use crate::solver::Phase;
use crate::{Gpu, Result, Scene};

/// The compression that any particle may keep: that of flush liquid in the corner of a box.
const TOLERANCE: f32 = 0.003;
/// A step undoes up to 5 %. Only a sealed container that is full takes them all.
const MOST_STEPS: u32 = 20;

/// The particles of `scene`, moved apart where they are compressed.
pub(super) fn relieved_particles(gpu: &Gpu, scene: &Scene) -> Result<InitialParticles> {
    let InitialParticles { mut positions, velocities } = scene.particles()?;
    if !scene.is_crowded() || positions.is_empty() {
        return Ok(InitialParticles { positions, velocities });
    }
    scene.spread(&mut positions);
    let (count, still) = (positions.len(), scene.standstill());
    let at_rest = InitialParticles { positions, velocities: vec![Vec3::ZERO; count] };
    let mut simulation = Simulation::with_particles(gpu, &still, &at_rest)?;
    // Its solves are cut short on purpose.
    simulation.parameters.most_retakes = 0;
    simulation.write_parameters();
    let limit = (1.0 + TOLERANCE) * still.liquid.density as f32;
    for _ in 0..MOST_STEPS {
        if simulation.state.densities.read_first(gpu, count as u32)?.iter().all(|&density| density <= limit) {
            break;
        }
        simulation.state.velocities.write(gpu, &vec![Vec4::ZERO; count]);
        // The last survey has begun to stop the velocities that are gone now.
        simulation.control.progress.write(gpu, &[simulation.progress.entering(Phase::Survey)]);
        simulation.advance_steps(1)?;
    }
    Ok(InitialParticles {
        positions: simulation.particles()?.positions.into_iter().map(Vec3::from).collect(),
        velocities,
    })
}
