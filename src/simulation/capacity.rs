//! Room for particles: how much a scene needs, whether there is that much, and making more.
//!
//! The size of the grid's table follows the capacity, and the order of all sums follows the grid. So buffers grow
//! at a step that the scene alone decides, and by an amount that it alone decides.

use glam::Vec3;

use super::{Simulation, Snapshot, list_capacity};
use crate::bodies::Bodies;
use crate::control::{Control, Phase};
use crate::flow::Flow;
use crate::gpu::Gpu;
use crate::neighbors::{Grid, GridOptions, NeighborLists};
use crate::particles::State;
use crate::scene::{Scene, sampling};
use crate::solver::{Limits, SmoothingKernel};
use crate::spray::Spray;
use crate::viscosity::ImplicitViscosity;
use crate::{Error, Result};

/// The grid's table is never shorter, so less room would save little.
const LEAST_CAPACITY: u64 = 4096;

impl Simulation {
    /// The GPU memory that stepping `scene` and its spray and reading its particles take, unless its neighbour lists have to grow.
    pub(crate) fn estimate_bytes(scene: &Scene) -> u64 {
        let capacity = wanted_capacity(scene, sampling::expected_particle_count(scene) as u64);
        bytes(scene, u32::try_from(capacity).unwrap_or(u32::MAX))
    }

    /// The capacity for `count` particles of `scene`. Fails, before anything is allocated, if they do not fit.
    pub(crate) fn capacity_for(gpu: &Gpu, scene: &Scene, count: usize) -> Result<u32> {
        let needed = (count as u64).saturating_add(Flow::most_emitted(scene).into());
        Self::fit_capacity(gpu, scene, needed, wanted_capacity(scene, count as u64))
    }

    /// As much of `wanted` as the buffers hold, if that is `needed` or more.
    pub(super) fn fit_capacity(gpu: &Gpu, scene: &Scene, needed: u64, wanted: u64) -> Result<u32> {
        let widest = crate::tension::widest_element(scene).max(Bodies::bytes_per_particle(scene));
        let (most, name) = (gpu.max_binding_bytes() / widest, gpu.info().name);
        let help = if scene.emitters.is_empty() { "" } else { ", a `stop` for the emitters, or a sink" };
        let refuse = |cause: String| {
            Err(Error::input(format!(
                "the scene has {needed} particles, and {cause}; use a larger spacing{help}"
            )))
        };
        if needed > most {
            return refuse(format!("the buffers of {name} hold at most {most}"));
        }
        let capacity = wanted.min(most) as u32;
        match (bytes(scene, capacity), gpu.memory_bytes) {
            (needed, Some(there)) if needed > there => {
                let fit = (0..32).rev().fold(0, |fit, bit| {
                    if bytes(scene, fit | 1 << bit) <= there { fit | 1 << bit } else { fit }
                });
                let [needed, there] = [needed, there].map(|bytes| bytes as f64 / 1e9);
                refuse(format!(
                    "they need {needed:.1} GB of memory where {name} has {there:.1} GB, for at most {fit}"
                ))
            }
            _ => Ok(capacity),
        }
    }

    /// The most particles with which a step may begin.
    pub(super) fn most_particles(&self) -> u32 {
        self.state.positions.len().saturating_sub(Flow::most_emitted(&self.scene))
    }

    pub(super) fn needs_capacity(&self) -> bool {
        self.progress.is_in(Phase::BetweenSteps) && self.progress.particle_count > self.most_particles()
    }

    /// Makes room for the next step, if it needs any. After a failure the simulation is as it was.
    pub(super) fn make_room(&mut self) -> Result<()> {
        let (count, time) = (self.progress.particle_count, self.time);
        let stopped =
            |cause: String| Error::gpu(format!("the emitters cannot go on at {time:.4} s: {cause}"));
        let per_batch = Flow::most_emitted(&self.scene).saturating_mul(super::Batch::MOST_ROUNDS);
        if self
            .features
            .flow
            .as_ref()
            .is_some_and(|flow| flow.ledger.next_id.checked_add(per_batch).is_none())
        {
            return Err(stopped("all 4.3 billion ids have been used".into()));
        }
        if !self.needs_capacity() {
            return Ok(());
        }
        self.grow(count).map_err(|error| stopped(error.to_string()))
    }

    fn grow(&mut self, count: u32) -> Result<()> {
        let gpu = &self.gpu;
        let capacity = Self::capacity_for(gpu, &self.scene, count as usize)?;
        let state = self.state.grown(gpu, capacity, count)?;
        let lists = self.lists.for_capacity(gpu, capacity)?;
        let control = self.control.for_capacity(gpu, capacity, &state.bindings)?;
        let grid = grid(gpu, &self.scene, self.extent, &control, &state)?;
        (self.state, self.lists, self.control, self.grid) = (state, lists, control, grid);
        self.step = None;
        self.enter(Phase::Sort);
        Ok(())
    }
}

pub(super) fn grid(gpu: &Gpu, scene: &Scene, extent: Vec3, control: &Control, state: &State) -> Result<Grid> {
    let options = GridOptions {
        radius: SmoothingKernel::of(scene).support_radius as f32,
        extent,
        sort: scene.solver.sort,
    };
    Grid::new(gpu, &control.gate(Phase::Sort), &state.moved_positions, state.positions.len(), options)
}

/// With emitters, half as much again as the next step needs.
fn wanted_capacity(scene: &Scene, count: u64) -> u64 {
    match u64::from(Flow::most_emitted(scene)) {
        0 => count,
        layer => (count.saturating_add(layer).saturating_mul(3) / 2).max(LEAST_CAPACITY),
    }
}

fn bytes(scene: &Scene, capacity: u32) -> u64 {
    let attributes = super::features::attributes(scene).len();
    let viscosity = if Limits::of(scene).is_implicit { ImplicitViscosity::BYTES_PER_PARTICLE } else { 0 };
    u64::from(capacity)
        * (State::bytes_per_particle(attributes)
            + Snapshot::BYTES_PER_PARTICLE
            + viscosity
            + Bodies::bytes_per_particle(scene)
            + Flow::bytes_per_particle(scene))
        + Grid::bytes(capacity, scene.solver.sort)
        + NeighborLists::bytes(capacity, list_capacity(scene))
        + crate::boundary::Boundary::bytes(scene)
        + Spray::bytes(scene)
        + u64::from(scene.is_tracked()) * u64::from(capacity) * crate::tracking::BYTES_PER_PARTICLE
        + crate::tension::bytes(scene, capacity)
}
