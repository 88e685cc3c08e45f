//! How anything but pressure joins a step.
//!
//! A [`Feature`] puts its passes into a [`Schedule`], each at one of the step's [`Stage`]s, and
//! `simulation/step.rs` records the stages between its own passes. Within a stage, features take turns in the
//! order of `simulation/features.rs`. Values that a feature keeps for each particle are
//! [`Attribute`](crate::particles::Attribute)s.

use crate::control::{Control, Phase, Progress};
use crate::gpu::{Bindings, Gpu, Pass, Recorder};
use crate::io::checkpoint::Sections;
use crate::neighbors::{Grid, NeighborLists};
use crate::particles::State;
use crate::{Result, Scene};

pub(crate) trait Feature {
    fn name(&self) -> &'static str;

    /// Makes the buffers for `capacity` particles that it keeps itself, or that others bind too. All features
    /// do this before any schedules its passes.
    fn allocate(&mut self, _: &Gpu, _: &Scene, _capacity: u32, _: &mut Shared) -> Result<()> {
        Ok(())
    }

    /// This is called again whenever a buffer of the `liquid` has been replaced, or the scene has changed.
    fn schedule(&self, liquid: &Liquid, schedule: &mut Schedule) -> Result<()>;

    /// Whether its passes are to be recorded in the next batch.
    fn is_active(&self) -> bool {
        true
    }

    /// Records a download at the end of a batch. Each request is followed by one [`receive`](Self::receive).
    fn request(&self, _: &mut Recorder) {}

    /// `seconds` converts the clock's ticks.
    fn receive(&mut self, _: &Progress, _seconds: &dyn Fn(u64) -> f64) -> Result<()> {
        Ok(())
    }

    /// Adds its own sections to a checkpoint, between two steps.
    fn save(&self, _: &Gpu, _: &mut Sections) -> Result<()> {
        Ok(())
    }
}

/// The places in a step where features run, in order. A pass must do nothing outside its own [`Phase`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Before the length of the step is chosen.
    LimitStep,
    /// After that, and before the divergence solve.
    Start,
    /// Between the two halves of each iteration of that solve, for what responds to the pressure.
    DivergenceIteration,
    /// For adding to `accelerations`.
    Forces,
    /// Once the pressure has its first guess. This is for what holds liquid to a velocity in the viscosity
    /// solve.
    ViscousDrag,
    /// The viscosity solve is set up.
    ViscosityStart,
    /// Recorded once for each iteration of the round's budget.
    ViscosityIteration,
    /// Between the two halves of each iteration of the density solve.
    DensityIteration,
    /// The step has been accepted, so from here on a pass may change what outlives it. The particles are
    /// where they were, and the neighbour lists hold.
    BeforeAdvection,
    /// The particles are in the `moved_*` buffers, and not yet sorted.
    AfterAdvection,
    /// They are sorted, and have their neighbours, densities and factors. No solve has used those yet.
    Factors,
    /// The clock has moved on.
    AfterStep,
}

/// One feature's passes, each with its stage and its name for the profiler.
#[derive(Default)]
pub(crate) struct Schedule(Vec<(Stage, &'static str, Pass)>);

impl Schedule {
    pub(crate) fn add(&mut self, stage: Stage, name: &'static str, passes: impl IntoIterator<Item = Pass>) {
        self.0.extend(passes.into_iter().map(|pass| (stage, name, pass)));
    }

    pub(crate) fn record(&self, stage: Stage, recorder: &mut Recorder) {
        for (_, name, pass) in self.0.iter().filter(|entry| entry.0 == stage) {
            recorder.scope(name);
            recorder.run(pass);
        }
    }
}

/// Buffers that one feature makes and others bind.
#[derive(Default)]
pub(crate) struct Shared {
    /// What emitters add to the solves, if there are any: `velocity_limits`, `source_terms` and the emitters
    /// themselves.
    pub(crate) inflow: Option<Bindings>,
    /// The `drags` and `residuals` of the viscosity solve, if viscosity is implicit.
    pub(crate) viscosity: Option<Bindings>,
    /// The drag that walls have put on each particle, if a probe is to find the force on them.
    pub(crate) wall_drag: Bindings,
    /// What `watch` has found so far.
    pub(crate) health: Bindings,
}

/// What passes are made from.
pub(crate) struct Liquid<'a> {
    pub(crate) gpu: &'a Gpu,
    pub(crate) scene: &'a Scene,
    pub(crate) state: &'a State,
    pub(crate) control: &'a Control,
    pub(crate) grid: &'a Grid,
    pub(crate) lists: &'a NeighborLists,
    pub(crate) shared: &'a Shared,
}

impl Liquid<'_> {
    /// The most particles that there can be, and so the threads of a pass over all.
    pub(crate) fn capacity(&self) -> u32 {
        self.state.positions.len()
    }

    /// The bindings of the particles, the solids and the grid. `work` counts no particle unless `phase` is
    /// under way, and a scratch buffer can be bound only if it is on loan then.
    pub(crate) fn during(&self, phase: Phase) -> Bindings {
        self.control.during(phase).and(self.grid.bindings())
    }

    /// The bindings for passes that look at the liquid between steps, where `work` counts all particles.
    pub(crate) fn between_steps(&self) -> Bindings {
        self.control.between_steps().and(self.grid.bindings()).with("work", &self.state.work)
    }
}
