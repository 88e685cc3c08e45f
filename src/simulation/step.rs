//! The order of one step.

use crate::Result;
use crate::gpu::{Gpu, Pass, Recorder};
use crate::neighbors::{Grid, NeighborLists};
use crate::probe::ProbePasses;
use crate::solver::{Control, Dfsph, HandForce, Iterations, Phase, State};

/// The passes that are made anew when the neighbour lists grow.
pub(super) struct Step {
    dfsph: Dfsph,
    advect: Pass,
    reorder: Pass,
    build_lists: Pass,
    probes: Option<ProbePasses>,
    /// Not part of a step: fills in what only the outside world reads. It can run between any two rounds.
    pub(super) report: Pass,
}

impl Step {
    pub(super) fn new(
        gpu: &Gpu,
        state: &State,
        control: &Control,
        grid: &Grid,
        lists: &NeighborLists,
        probes: Option<ProbePasses>,
    ) -> Result<Self> {
        let count = state.positions.len();
        let during = |phase| control.during(phase).and(grid.bindings());
        Ok(Self {
            dfsph: Dfsph::new(gpu, count, control, lists)?,
            advect: gpu.pass("solver/advect", &during(Phase::Advect), count)?,
            reorder: gpu.pass("solver/reorder", &during(Phase::Sort), count)?,
            build_lists: lists.build_pass(gpu, &during(Phase::Survey))?,
            probes,
            report: lists.pass(
                gpu,
                "solver/report",
                &[],
                &during(Phase::Survey).with("work", &state.work),
            )?,
        })
    }

    /// Records one round: a whole step, if `budget` is enough for it. A step ends with the neighbour search, so
    /// that between steps the densities belong to the positions.
    pub(super) fn record(
        &self,
        recorder: &mut Recorder,
        control: &Control,
        grid: &Grid,
        hand: Option<&HandForce>,
        budget: Iterations,
    ) {
        recorder.scope("divergence solve");
        control.begin_step(recorder);
        self.dfsph.solve_divergence(recorder, budget.divergence);

        recorder.scope("density solve");
        hand.inspect(|hand| hand.record(recorder));
        self.dfsph.solve_density(recorder, budget.density);

        recorder.scope("advection");
        recorder.run(&self.advect);
        self.probes.iter().for_each(|probes| probes.record_forces(recorder));

        grid.record(recorder);
        recorder.scope("reorder");
        recorder.run(&self.reorder);
        recorder.scope("neighbour lists");
        recorder.run(&self.build_lists);

        recorder.scope("density and viscosity");
        recorder.run(&self.dfsph.survey);
        control.finish_step(recorder);
        self.probes.iter().for_each(|probes| probes.record_readings(recorder));
    }
}
