//! A running simulation. `step.rs` has the order of the passes, and `batches.rs` submits them.

mod batches;
mod blow_up;
mod live;
mod pacing;
mod particles;
mod probes;
mod spray;
mod step;
#[cfg(test)]
mod tests;

use pacing::Batch;
pub use particles::Particles;
pub(crate) use particles::Snapshot;
use step::Step;

use crate::boundary::Boundary;
use crate::gpu::{Buffer, Gpu, Profile, Profiler};
use crate::neighbors::{Grid, GridOptions, NeighborLists};
use crate::probe::Probes;
use crate::scene::{InitialParticles, Scene, Sort};
use crate::solver::{Control, HandForce, Parameters, Phase, Progress, SmoothingKernel, State};
use crate::spray::Spray;
use crate::surface::ParticleBuffers;
use crate::{Error, Result};

/// Where to stop: at whichever is reached first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stop {
    /// In s.
    pub(crate) time: Option<f64>,
    pub(crate) step: Option<u64>,
}

/// What a simulation has done so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stats {
    pub(crate) steps: u64,
    /// The last one, in s.
    pub(crate) time_step: f64,
    /// Summed over all steps, like the next three.
    pub(crate) density_iterations: u64,
    pub(crate) divergence_iterations: u64,
    pub(crate) density_error: f64,
    pub(crate) divergence_error: f64,
    /// Steps whose density solve ran out of iterations.
    pub(crate) unconverged_steps: u64,
    /// Wall time spent stepping, in s.
    pub(crate) step_seconds: f64,
}

/// A scene in motion on a GPU.
///
/// The same calls on the same scene and adapter give the same bits.
pub struct Simulation {
    gpu: Gpu,
    scene: Scene,
    parameters: Parameters,
    parameter_buffer: Buffer<Parameters>,
    boundary: Boundary,
    hand: Option<HandForce>,
    spray: Option<Spray>,
    probes: Option<Probes>,
    state: State,
    control: Control,
    grid: Grid,
    lists: NeighborLists,
    /// Made on demand, and dropped when the lists grow.
    step: Option<Step>,
    /// The GPU's progress as of the last batch.
    progress: Progress,
    /// Where the last batch was to stop.
    stop: Stop,
    time: f64,
    batch: Batch,
    step_seconds: f64,
    profiler: Option<Profiler>,
}

impl Simulation {
    /// Fills the scene with particles and compiles the shaders that it needs.
    pub fn new(gpu: &Gpu, scene: &Scene) -> Result<Self> {
        let (count, most) = (scene.particle_count() as u64, gpu.max_binding_bytes() / 16);
        if count > most {
            return Err(Error::input(format!(
                "the scene has {count} particles, and the buffers of {} hold at most {most}; use a larger spacing",
                gpu.info().name
            )));
        }
        Self::with_particles(gpu, scene, &scene.particles()?)
    }

    /// A simulation of `initial` in place of the scene's fills.
    pub(crate) fn with_particles(gpu: &Gpu, scene: &Scene, initial: &InitialParticles) -> Result<Self> {
        let (count, kernel) = (initial.positions.len() as u32, SmoothingKernel::of(scene));
        let top_speed =
            initial.velocities.iter().map(|velocity| velocity.as_dvec3().length()).fold(0.0, f64::max);
        let (parameters, first_step) = Parameters::new(scene, top_speed);
        let progress = Progress::new(count, first_step as f32);

        let state = State::new(gpu, &initial.positions, &initial.velocities)?;
        let lists = NeighborLists::new(gpu, count, list_room(scene))?;
        let boundary = Boundary::new(gpu, &scene.solids, kernel.rest_spacing, |r| kernel.weight(r))?;
        let parameter_buffer = Buffer::from_value(gpu, "parameters", parameters)?;
        let bindings = boundary
            .bindings
            .and(&state.bindings)
            .with("parameters", &parameter_buffer)
            .with("overflow", &lists.overflow);
        let control = Control::new(gpu, progress, &bindings)?;
        let (low, high) = scene.bounds();
        let options = GridOptions {
            radius: kernel.support_radius as f32,
            extent: (high - low).as_vec3(),
            coherent: scene.solver.sort == Sort::Coherent,
        };
        let grid = Grid::new(gpu, &control.gate(Phase::Sort), &state.moved_positions, count, options)?;

        let mut simulation = Self {
            gpu: gpu.clone(),
            scene: scene.clone(),
            parameters,
            parameter_buffer,
            boundary,
            hand: None,
            spray: None,
            probes: None,
            state,
            control,
            grid,
            lists,
            step: None,
            progress,
            stop: Stop::default(),
            time: 0.0,
            batch: Batch::FIRST,
            step_seconds: 0.0,
            profiler: None,
        };
        // This sorts the particles and finds their densities. Drivers compile on first use, so it is not timed.
        simulation.advance_to(0.0)?;
        simulation.step_seconds = 0.0;
        Ok(simulation)
    }

    /// The simulated time, in s.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// Steps until the simulated time is exactly `time`, in s. Does nothing if that has passed.
    pub fn advance_to(&mut self, time: f64) -> Result<()> {
        if !time.is_finite() {
            return Err(Error::input(format!("cannot advance to the time {time}")));
        }
        self.advance(Stop { time: Some(time), step: None })
    }

    /// Takes `count` steps, each as long as is stable. Many at once are faster than one at a time.
    pub fn advance_steps(&mut self, count: u64) -> Result<()> {
        self.advance(Stop { time: None, step: Some(self.progress.steps.saturating_add(count)) })
    }

    /// Reads the particles from the GPU. Fails if the simulation has blown up.
    pub fn particles(&self) -> Result<Particles> {
        self.snapshot().map(Snapshot::into_particles)
    }

    pub(crate) fn snapshot(&self) -> Result<Snapshot> {
        self.check()?;
        Snapshot::read(&self.gpu, &self.state)
    }

    /// The particles on the GPU, for surfaces and pictures. The buffers last as long as the simulation.
    pub(crate) fn buffers(&self) -> ParticleBuffers {
        let State { work, positions, velocities, densities, pressures, ids, .. } = &self.state;
        ParticleBuffers {
            work: work.into(),
            capacity: positions.len(),
            positions: positions.clone(),
            velocities: velocities.clone(),
            densities: densities.clone(),
            pressures: pressures.clone(),
            ids: ids.clone(),
        }
    }

    pub(crate) fn stats(&self) -> Stats {
        let progress = &self.progress;
        let [density_error, divergence_error] = progress.error_sums();
        Stats {
            steps: progress.steps,
            time_step: progress.time_step.into(),
            density_iterations: progress.density_iterations,
            divergence_iterations: progress.divergence_iterations,
            density_error,
            divergence_error,
            unconverged_steps: progress.unconverged_steps.into(),
            step_seconds: self.step_seconds,
        }
    }

    /// Times the passes from now on, forgetting earlier timings.
    pub(crate) fn start_profiling(&mut self) -> Result<()> {
        self.profiler = Some(Profiler::new(&self.gpu)?);
        Ok(())
    }

    pub(crate) fn profile(&self) -> Option<&Profile> {
        self.profiler.as_ref().map(Profiler::profile)
    }

    /// The GPU memory that stepping `scene` and its spray takes, unless its neighbour lists have to grow.
    pub(crate) fn estimate_bytes(scene: &Scene) -> u64 {
        let count = u32::try_from(scene.particle_count()).unwrap_or(u32::MAX);
        u64::from(count) * State::BYTES_PER_PARTICLE
            + Grid::bytes(count, scene.solver.sort == Sort::Coherent)
            + NeighborLists::bytes(count, list_room(scene))
            + Spray::bytes(scene)
    }
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Simulation");
        fields
            .field("particles", &self.progress.particle_count)
            .field("time", &self.time)
            .finish_non_exhaustive()
    }
}

/// The neighbours that lists have room for at first. The most crowded particle of a splash has about this many.
fn list_room(scene: &Scene) -> u32 {
    (1.4 * SmoothingKernel::of(scene).typical_neighbors()) as u32
}

/// The neighbours that lists may grow to hold. More mean liquid at four times its density, which is a blow-up.
fn most_neighbors(scene: &Scene) -> u32 {
    (4.0 * SmoothingKernel::of(scene).typical_neighbors()) as u32
}
