//! The state machine by which the GPU runs its own steps.
//!
//! The host cannot know how many iterations a step will need, and must not wait to find out. So it records
//! *rounds*: every pass of a step, with a budget of iterations. Each pass belongs to a [`Phase`] and reads
//! its particle count from that phase's *gate*, which holds zero unless the phase is under way. Small control
//! passes between them read the partial sums, and open and close the gates. Only the density solve, whose
//! iterations are many, does without those: see `solver/convergence.wesl`.
//!
//! Spare iterations and spare rounds do nothing. A solve that outlasts its budget keeps its gate open, the
//! rest of the round does nothing, and the next round takes it up. Results never depend on budgets or
//! batches.
//!
//! Up to [`Phase::Settle`] a step changes nothing that outlives it. If it has gone bad by then, the rest of
//! the round only repeats the density pass, and the next round takes the step again at half its length.
//! Scratch buffers are lent by phase too: see [`loans`].

mod loans;

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::gpu::{Bindings, Buffer, Download, Gpu, Resource, Work, shader_struct};
use crate::neighbors::GROUP_SIZE;

/// The number of words from one gate to the next. WGSL twin: `control/gates.wesl`.
const GATE_STRIDE: u32 = 64;
/// Errors are summed as whole multiples of this. WGSL twin: `solver/control/finish.wesl`.
const ERROR_UNIT: f64 = 1.0 / (1 << 30) as f64;

/// The phases of a step in their order, and then the ways in which it can fail.
/// WGSL twin: `control/progress.wesl`.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Phase {
    DivergenceSolve,
    /// Forces other than pressure are added up, and the pressure gets its first guess.
    Predict,
    ViscositySolve,
    DensitySolve,
    /// The final pressures are turned into velocities, which are then accepted or thrown away. This is only a
    /// gate, which opens with that of the density solve. Its pass waits until that solve has ended.
    Settle,
    Advect,
    Sort,
    /// The neighbour lists, the densities and the factors of DFSPH are found at the new positions.
    Densities,
    BetweenSteps,
    /// An attempt at a step has been thrown away, and the next is due.
    #[expect(dead_code, reason = "only the GPU enters it")]
    Retake,
    /// The GPU has halted until the host has made the neighbour lists longer.
    ListsFull,
    /// The GPU has halted for good.
    BlownUp,
}

shader_struct! {
    /// Where the simulation stands. A field without a stated scope belongs to the step under way, or between
    /// steps to the last one. Checkpoints hold the fields by name. WGSL twin: `control/progress.wesl`.
    #[derive(Serialize, Deserialize)]
    #[serde(default)]
    pub(crate) struct Progress {
        /// Simulated time, in ticks.
        pub clock: u64,
        pub steps: u64,
        /// The iterations of the three solves, each summed over all steps.
        pub density_iterations: u64,
        pub divergence_iterations: u64,
        pub viscosity_iterations: u64,
        /// The final errors of the two pressure solves in [`ERROR_UNIT`]s, each summed over all steps.
        density_errors: u64,
        divergence_errors: u64,
        /// How many steps so far have ended their density solve above its tolerance.
        pub unconverged_steps: u32,
        pub particle_count: u32,
        phase: u32,
        /// The length of the step, in s.
        pub time_step: f32,
        pub step_ticks: u32,
        pub density_iteration: u32,
        pub divergence_iteration: u32,
        /// The mean compression that the density solve has left, as a fraction.
        pub density_error: f32,
        divergence_error: f32,
        /// The neighbour lists' `overflow`.
        pub longest_list: u32,
        /// The iterations that the density solve takes even if it is within its tolerance sooner.
        least_iterations: u32,
        /// The length of the step before, in s. The density pass and the divergence solve work with this one.
        last_time_step: f32,
        /// This is one, but less for a step that a target has cut very short. Such a step undoes that much
        /// less compression, and its pressure counts for that much less.
        #[serde(rename = "correction")]
        short_step_weight: f32,
        /// The highest speed of any particle after the forces other than pressure, in m/s.
        top_speed: f32,
        pub viscosity_iteration: u32,
        /// How many steps so far have ended their viscosity solve above its tolerance.
        pub unconverged_viscosity_steps: u32,
        /// The highest pressure over the rest density, filtered over the last few steps. In m^2/s^2.
        pub top_pressure: f32,
        /// The mean pressure over the rest density, filtered likewise. In m^2/s^2.
        mean_pressure: f32,
        /// The step that the pressure and failed attempts allow, over the one that speed, gravity and tension
        /// allow. It is at most one, and is the f of `solver::pressure`.
        #[serde(rename = "shortening")]
        step_fraction: f32,
        /// The fraction of the compression that this step undoes: the s of `solver::pressure`.
        #[serde(rename = "undone_share")]
        undone_fraction: f32,
        /// The fraction of the last step's pressure that this step starts from: the w of `solver::pressure`.
        warm_start: f32,
        last_step_ticks: u32,
        /// How many attempts at the step under way have been thrown away.
        retakes: u32,
        /// How many attempts have been thrown away in all steps so far.
        pub retaken_steps: u32,
        /// A limit on the steps that follow a failed attempt, in s. It is zero if there is none.
        cautious_step: f32,
        /// This is one if the step's viscosity solve has ended above its tolerance.
        viscosity_failed: u32,
        /// The mean compression that the last step has really left, as `watch` measures it.
        mean_compression: f32,
        /// The mean compression that is left to liquid in a closed vessel. See `solver/control/enclosure.wesl`.
        enclosed_excess: f32,
        /// The root of twice the mean energy per mass, as `watch` measures it. In m/s, and zero if unknown.
        pub rms_speed: f32,
        /// The mean rate at which neighbours compress each other, filtered over the last few steps. In 1/s.
        compression_rate: f32,
        /// What fast flow adds to the warm start: the e of `solver/warm_start.wesl`.
        extra_warm_start: f32,
        /// The most iterations that the density solve has taken of late. The host sizes its rounds by this.
        pub peak_iterations: f32,
    }
}

impl Progress {
    /// The state before the first sort. The liquid has no pressure yet, so the first steps go by the
    /// `top_pressure` that it is expected to build.
    pub(crate) fn new(particle_count: u32, time_step: f32, top_pressure: f32) -> Self {
        Self { particle_count, time_step, top_pressure, mean_pressure: 0.5 * top_pressure, ..Self::default() }
            .entering(Phase::Sort)
    }

    pub(crate) fn entering(self, phase: Phase) -> Self {
        Self { phase: phase as u32, ..self }
    }

    pub(crate) fn is_in(&self, phase: Phase) -> bool {
        self.phase == phase as u32
    }

    /// The density and the divergence errors, each summed over all steps.
    pub(crate) fn error_sums(&self) -> [f64; 2] {
        [self.density_errors, self.divergence_errors].map(|units| units as f64 * ERROR_UNIT)
    }
}

shader_struct! {
    /// No step begins once the clock or the number of steps has reached this, or with more than
    /// `most_particles`. WGSL twin: `control/gates.wesl`.
    pub(crate) struct Target {
        /// In ticks.
        pub clock: u64,
        pub steps: u64,
        pub most_particles: u32,
        pub _padding: u32,
    }
}

shader_struct! {
    /// The errors of the density solve. Only shaders use it. WGSL twin, with meanings: `solver/convergence.wesl`.
    struct Tally {
        errors: [u32; 4],
        allowed: u64,
        iterations: u32,
        _padding: u32,
    }
}

pub(crate) struct Control {
    pub(crate) progress: Buffer<Progress>,
    pub(crate) target: Buffer<Target>,
    pub(crate) download: Download<Progress>,
    gates: Buffer<u32>,
    /// The bindings that `new` was given, and the state machine's own.
    bindings: Bindings,
}

impl Control {
    /// `bindings` must hold `parameters`, and the neighbour lists' `overflow`.
    pub(crate) fn new(gpu: &Gpu, start: Progress, capacity: u32, bindings: &Bindings) -> Result<Self> {
        let progress = Buffer::from_value(gpu, "progress", start)?;
        let target = Buffer::zeroed(gpu, "target", 1)?;
        let gates = Buffer::zeroed(gpu, "gates", Phase::BetweenSteps as u32 * GATE_STRIDE)?;
        let tally = Buffer::<Tally>::zeroed(gpu, "tally", 1)?;
        let bindings = (bindings.with("tally", &tally).with("open_tally", &tally))
            .with("next_iteration", &Buffer::<u32>::zeroed(gpu, "next iteration", 1)?);
        Self::over(gpu, (progress, target, gates), capacity, &bindings)
    }

    /// The same state machine, over the larger particle buffers in `bindings`. Passes that bind no particles
    /// stay valid.
    pub(crate) fn for_capacity(&self, gpu: &Gpu, capacity: u32, bindings: &Bindings) -> Result<Self> {
        let own = (self.progress.clone(), self.target.clone(), self.gates.clone());
        Self::over(gpu, own, capacity, &self.bindings.and(bindings))
    }

    fn over(
        gpu: &Gpu,
        (progress, target, gates): (Buffer<Progress>, Buffer<Target>, Buffer<u32>),
        capacity: u32,
        bindings: &Bindings,
    ) -> Result<Self> {
        // Two sums and two maxima for each workgroup. See `common/reduce.wesl`.
        let partial_sums = Buffer::<glam::Vec4>::zeroed(gpu, "partial_sums", capacity.div_ceil(GROUP_SIZE))?;
        let bindings = bindings
            .with("progress", &progress)
            .with("stop", &target)
            .with("gates", &gates)
            .with("partial_sums", &partial_sums);
        Ok(Self { download: Download::new(gpu, "progress", 1)?, progress, target, gates, bindings })
    }

    /// The `Work` of the passes of `phase`.
    pub(crate) fn gate(&self, phase: Phase) -> Resource {
        Resource::within::<Work>(&self.gates, u64::from(phase as u32 * GATE_STRIDE * 4))
    }

    /// The bindings for a pass of `phase`: its gate as `work`, and the scratch buffers that are on loan then.
    pub(crate) fn during(&self, phase: Phase) -> Bindings {
        loans::lend(&self.bindings, phase).with("work", self.gate(phase))
    }

    /// The bindings for a pass between two steps. That has no gate, so the caller supplies `work`.
    pub(crate) fn between_steps(&self) -> Bindings {
        loans::lend(&self.bindings, Phase::BetweenSteps)
    }
}
