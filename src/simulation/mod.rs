//! A running simulation. `step.rs` has the order of the passes, and `batches.rs` submits them.

mod batches;
mod capacity;
mod features;
mod files;
mod health;
mod live;
mod pacing;
mod particles;
mod probes;
mod relaxation;
mod saved;
mod spray;
mod steering;
mod step;
mod tension;
#[cfg(test)]
mod tests;
mod totals;
mod tracking;

use features::Features;
use glam::Vec3;
use pacing::Batch;
pub(crate) use particles::Snapshot;
pub use particles::{GpuParticles, Particles};
use step::Step;
pub(crate) use totals::Totals;

use crate::bodies::{Bodies, SavedBodies};
use crate::boundary::Boundary;
use crate::control::{Control, Progress};
use crate::flow::{Flow, Ledger};
use crate::gpu::{Buffer, Gpu, Profile, Profiler};
use crate::neighbors::{Grid, NeighborLists};
use crate::particles::{State, StoredParticles};
use crate::scene::{Body, InitialParticles, Scene, calibration, sampling};
use crate::solver::{Parameters, SmoothingKernel};
use crate::surface::ParticleBuffers;
use crate::watch::{Health, Watch};
use crate::{Error, Result};

/// Where to stop: at whichever is reached first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stop {
    /// In s.
    pub(crate) time: Option<f64>,
    pub(crate) step: Option<u64>,
}

/// What a simulation has done so far. Sums are over all steps, so the difference of two gives a mean for a period.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Stats {
    /// The number of steps.
    pub steps: u64,
    /// The length of the last step, in s.
    pub time_step: f64,
    /// The sum of the density solve's iterations.
    pub density_iterations: u64,
    /// The sum of the divergence solve's iterations.
    pub divergence_iterations: u64,
    /// The sum of the implicit viscosity solve's iterations.
    pub viscosity_iterations: u64,
    /// The sum of the mean errors that the density solve has left, as fractions of the rest density.
    pub density_error: f64,
    /// The sum of the mean errors that the divergence solve has left, in the same unit.
    pub divergence_error: f64,
    /// The steps whose density solve ran out of iterations.
    pub unconverged_steps: u64,
    /// The steps whose viscosity solve ran out of iterations.
    pub unconverged_viscosity_steps: u64,
    /// The attempts that went bad, and were repeated with a shorter step.
    pub retaken_steps: u64,
    /// The wall time spent stepping, in s.
    pub step_seconds: f64,
}

/// What a simulation begins with: the state at time zero, or a saved one.
struct Start {
    particles: StoredParticles,
    capacity: u32,
    parameters: Parameters,
    /// About to sort.
    progress: Progress,
    health: Health,
    bodies: Option<SavedBodies>,
    extent: Vec3,
    /// In s.
    time: f64,
}

/// A scene in motion on a GPU.
///
/// The same calls on the same scene and adapter give the same bits.
pub struct Simulation {
    gpu: Gpu,
    scene: Scene,
    parameters: Parameters,
    parameter_buffer: Buffer<Parameters>,
    features: Features,
    state: State,
    control: Control,
    grid: Grid,
    /// The size of the scene that the grid is laid out for, in m. The order of all sums follows it, so it never changes.
    extent: Vec3,
    lists: NeighborLists,
    /// Made on demand, and dropped when any buffer that it binds is replaced.
    step: Option<Step>,
    /// The GPU's progress as of the last batch.
    progress: Progress,
    /// Where the last batch was to stop.
    stop: Stop,
    time: f64,
    batch: Batch,
    step_seconds: f64,
    /// The part of that which went into recording and submitting, since the start or the last resume.
    pub(crate) host_seconds: f64,
    profiler: Option<Profiler>,
}

impl Simulation {
    /// Fills the scene with particles and compiles the shaders that it needs.
    pub fn new(gpu: &Gpu, scene: &Scene) -> Result<Self> {
        Self::capacity_for(gpu, scene, scene.particle_count())?;
        let mut simulation = Self::with_particles(gpu, scene, &relaxation::relaxed_particles(gpu, scene)?)?;
        simulation.start_tracking(None)?;
        Ok(simulation)
    }

    /// A simulation of `initial` in place of the scene's fills.
    pub(crate) fn with_particles(gpu: &Gpu, scene: &Scene, initial: &InitialParticles) -> Result<Self> {
        let count = initial.positions.len();
        let top_speed =
            initial.velocities.iter().map(|velocity| velocity.as_dvec3().length()).fold(0.0, f64::max);
        let (parameters, first_step) = Parameters::new(scene, top_speed);
        let [positions, velocities] = [&initial.positions, &initial.velocities]
            .map(|vectors| vectors.iter().map(|vector| vector.extend(0.0)).collect());
        let ids: Vec<_> = (0..count as u32).collect();
        let attributes = features::attributes(scene).into_iter().map(|attribute| {
            let values = attribute.first_values(&ids, &sampling::fill_counts(scene));
            (attribute, values)
        });
        let start = Start {
            particles: StoredParticles { attributes: attributes.collect(), positions, velocities, ids },
            capacity: Self::capacity_for(gpu, scene, count)?,
            parameters,
            progress: Progress::new(
                count as u32,
                first_step as f32,
                calibration::starting_pressure(scene, &initial.positions) as f32,
            ),
            health: Health::default(),
            bodies: None,
            extent: extent_of(scene),
            time: 0.0,
        };
        Self::starting(gpu, scene, start)
    }

    fn starting(gpu: &Gpu, scene: &Scene, start: Start) -> Result<Self> {
        let Start { particles, capacity, parameters, progress, health, bodies, extent, time } = start;
        let kernel = SmoothingKernel::of(scene);
        let state = State::new(gpu, capacity, &particles)?;
        let lists = NeighborLists::new(gpu, capacity, list_capacity(scene))?;
        let boundary = Boundary::new(gpu, scene, parameters.seconds_per_tick, |r| kernel.weight(r))?;
        let parameter_buffer = Buffer::from_value(gpu, "parameters", parameters)?;
        let bindings = boundary
            .bindings
            .and(&state.bindings)
            .and(&kernel.switches())
            .with("parameters", &parameter_buffer)
            .with("overflow", &lists.overflow);
        let control = Control::new(gpu, progress, capacity, &bindings)?;
        let grid = capacity::grid(gpu, scene, extent, &control, &state)?;

        let flow = Flow::new(gpu, scene, progress.particle_count, parameters.seconds_per_tick)?;
        let watch = Watch::new(gpu, scene, parameters.seconds_per_tick, health)?;

        let mut simulation = Self {
            gpu: gpu.clone(),
            scene: scene.clone(),
            parameters,
            parameter_buffer,
            features: Features::new(boundary, Bodies::new(gpu, scene, bodies)?, watch, flow),
            state,
            control,
            grid,
            extent,
            lists,
            step: None,
            progress,
            stop: Stop::default(),
            time,
            batch: Batch::FIRST,
            step_seconds: 0.0,
            host_seconds: 0.0,
            profiler: None,
        };
        // This sorts the particles and finds their densities. Drivers compile on first use, so it is not timed.
        simulation.finish_step()?;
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
        Snapshot::read(&self.gpu, &self.state, self.progress.particle_count)
    }

    /// The free solids, in the scene's order. This does not wait for the GPU.
    pub fn bodies(&self) -> Vec<Body> {
        self.features.bodies.as_ref().map_or_else(Vec::new, |bodies| bodies.each(&self.scene))
    }

    /// The scene, with the changes that have been made while running.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    pub(crate) fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// A buffer that this simulation keeps for life, by which it can be told from others.
    pub(crate) fn identity(&self) -> wgpu::Buffer {
        self.state.work.raw().clone()
    }

    /// The number of particles. Emitters and sinks change it.
    pub fn particle_count(&self) -> u32 {
        self.progress.particle_count
    }

    /// The particles that have come and gone, if any can.
    pub(crate) fn ledger(&self) -> Option<Ledger> {
        self.features.flow.as_ref().map(|flow| flow.ledger)
    }

    /// The particles on the GPU, for surfaces and pictures. With emitters, a batch may move them to buffers of a
    /// larger `capacity`; whatever binds the old ones must then be made anew.
    pub(crate) fn buffers(&self) -> ParticleBuffers {
        let State { work, positions, velocities, densities, pressures, ids, packed_shapes, .. } = &self.state;
        ParticleBuffers {
            work: work.into(),
            capacity: positions.len(),
            positions: positions.clone(),
            velocities: velocities.clone(),
            densities: densities.clone(),
            pressures: pressures.clone(),
            ids: ids.clone(),
            packed_shapes: packed_shapes.clone(),
            dyes: self.state.attribute(crate::dye::NAME).map(|dyes| dyes.values.clone()),
        }
    }

    /// The steps, iterations and errors so far.
    pub fn stats(&self) -> Stats {
        let progress = &self.progress;
        let [density_error, divergence_error] = progress.error_sums();
        Stats {
            steps: progress.steps,
            time_step: progress.time_step.into(),
            density_iterations: progress.density_iterations,
            divergence_iterations: progress.divergence_iterations,
            viscosity_iterations: progress.viscosity_iterations,
            density_error,
            divergence_error,
            unconverged_steps: progress.unconverged_steps.into(),
            unconverged_viscosity_steps: progress.unconverged_viscosity_steps.into(),
            retaken_steps: progress.retaken_steps.into(),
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

fn extent_of(scene: &Scene) -> Vec3 {
    let (low, high) = scene.bounding_box();
    (high - low).as_vec3()
}

/// The neighbours that lists have room for at first. The most crowded particle of a splash has about this many.
fn list_capacity(scene: &Scene) -> u32 {
    (1.4 * SmoothingKernel::of(scene).typical_neighbors()).max(20.0) as u32
}

/// The neighbours that lists may grow to hold. More mean liquid at four times its density, which is a blow-up.
fn most_neighbors(scene: &Scene) -> u32 {
    (4.0 * SmoothingKernel::of(scene).typical_neighbors()) as u32
}
