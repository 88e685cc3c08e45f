//! The order of one step.

use super::Simulation;
use crate::boundary::MotionPasses;
use crate::flow::FlowPasses;
use crate::gpu::{Pass, Recorder};
use crate::neighbors::Grid;
use crate::probe::ProbePasses;
use crate::solver::{Control, HandForce, Iterations, Limits, Phase, Pressure, gravity_pass, method_feature};
use crate::tension::{self, Plan, Shapes};
use crate::tracking::Carrier;
use crate::viscosity::ImplicitViscosity;
use crate::{Result, Scene};

/// The passes that are made anew when the neighbour lists or the particle buffers grow.
pub(super) struct Step {
    gravity: Option<Pass>,
    pressure: Pressure,
    viscosity: Option<ImplicitViscosity>,
    tension: Vec<Pass>,
    pub(super) tension_plan: Option<Plan>,
    /// Made anew after each update of the tracked mesh.
    pub(super) carrier: Option<CarrierPasses>,
    flow: Option<FlowPasses>,
    motion: Option<MotionPasses>,
    advect: Pass,
    reorder: Pass,
    build_lists: Pass,
    survey: Pass,
    watch: [Pass; 2],
    probes: Option<ProbePasses>,
    /// Not part of a step: fills in what only the outside world reads. It can run between any two rounds.
    pub(super) report: Pass,
    /// Like the report, but made only when first asked for.
    pub(super) shapes: Option<(Shapes, Vec<Pass>)>,
}

/// What the tracked mesh does in a step.
pub(super) struct CarrierPasses {
    tension: Vec<Pass>,
    advect: Pass,
}

impl CarrierPasses {
    pub(super) fn new(simulation: &Simulation, carrier: &Carrier) -> Result<Self> {
        let Simulation { gpu, scene, state, control, grid, lists, .. } = simulation;
        let during = |phase| control.during(phase).and(grid.bindings());
        Ok(Self {
            tension: carrier.tension_passes(
                gpu,
                scene,
                lists,
                &during(Phase::Predict),
                state.positions.len(),
            )?,
            advect: carrier
                .advect_pass(gpu, &during(Phase::Advect).with("velocities", &state.moved_velocities))?,
        })
    }
}

impl Step {
    pub(super) fn new(simulation: &Simulation) -> Result<Self> {
        let Simulation { gpu, scene, state, control, grid, lists, .. } = simulation;
        let (method, is_implicit) = (scene.solver.method, Limits::of(scene).is_implicit);
        let count = state.positions.len();
        let holds = ImplicitViscosity::holds(gpu, scene, count)?;
        let probes =
            simulation.probes.as_ref().map(|probes| simulation.probe_passes(probes, &holds)).transpose()?;
        let flow = simulation
            .flow
            .as_ref()
            .map(|flow| {
                FlowPasses::new(
                    gpu,
                    flow,
                    state,
                    control,
                    grid,
                    &method_feature(method).and(&simulation.watch.bindings()),
                )
            })
            .transpose()?;
        let during = |phase| control.during(phase).and(grid.bindings());
        let tension_plan = tension::plan(gpu, scene, count)?;
        let in_step =
            |plan: &Plan| plan.passes(gpu, lists, &during(Phase::Predict), &control.gate(Phase::Predict));
        let gaps = flow.as_ref().and_then(|flow| flow.gaps.as_ref());
        Ok(Self {
            gravity: gravity_pass(gpu, scene, control, simulation.parameters, &simulation.parameter_buffer)?,
            pressure: Pressure::new(gpu, method, count, control, lists, gaps)?,
            viscosity: is_implicit
                .then(|| ImplicitViscosity::new(gpu, count, control, lists, &holds, gaps))
                .transpose()?,
            tension: tension_plan.as_ref().map_or(Ok(Vec::new()), in_step)?,
            tension_plan,
            carrier: None,
            shapes: None,
            flow,
            motion: simulation.boundary.motion_passes(gpu, &during(Phase::Advect), count)?,
            advect: gpu.pass("solver/advect", &during(Phase::Advect), count)?,
            reorder: gpu.pass("solver/reorder", &during(Phase::Sort), count)?,
            build_lists: lists.build_pass(gpu, &during(Phase::Survey))?,
            survey: lists.pass(
                gpu,
                "solver/survey",
                &Self::survey_features(scene),
                &during(Phase::Survey).and(&method_feature(method)),
            )?,
            watch: simulation.watch.passes(gpu, &during(Phase::Survey), count)?,
            probes,
            report: lists.pass(
                gpu,
                "solver/report",
                &[],
                &during(Phase::Survey).with("work", &state.work),
            )?,
        })
    }

    /// What the survey does besides its own work.
    pub(super) fn survey_features(scene: &Scene) -> Vec<&'static str> {
        let implicit = Limits::of(scene).is_implicit.then_some("implicit");
        let xsph = (scene.solver.xsph > 0.0).then_some("xsph");
        [tension::survey_feature(scene), implicit, xsph].into_iter().flatten().collect()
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
        self.flow.iter().for_each(|flow| flow.limit_step(recorder));
        control.begin_step(recorder);
        self.gravity.iter().for_each(|pass| recorder.run(pass));
        self.motion.iter().for_each(|motion| recorder.run(&motion.wall_rates));
        self.pressure.solve_divergence(recorder, budget.divergence);

        for pass in self.tension.iter().chain(self.carrier.iter().flat_map(|carrier| &carrier.tension)) {
            recorder.scope("surface tension");
            recorder.run(pass);
        }

        recorder.scope("density solve");
        hand.inspect(|hand| hand.record(recorder));
        self.flow.iter().for_each(|flow| flow.open_gaps(recorder));
        recorder.run(&self.pressure.predict);
        self.viscosity.iter().for_each(|viscosity| viscosity.solve(recorder, budget.viscosity));
        recorder.scope("density solve");
        self.pressure.solve_density(recorder, budget.density);
        control.accept_step(recorder);

        if let Some(carrier) = &self.carrier {
            recorder.scope("mesh advection");
            recorder.run(&carrier.advect);
        }
        recorder.scope("advection");
        self.motion.iter().for_each(|motion| recorder.run(&motion.drive));
        self.flow.iter().for_each(|flow| flow.clear_closing_gaps(recorder));
        recorder.run(&self.advect);
        self.probes.iter().for_each(|probes| probes.record_forces(recorder));
        self.flow.iter().for_each(|flow| flow.add_and_remove(recorder));

        grid.record(recorder);
        recorder.scope("reorder");
        recorder.run(&self.reorder);
        recorder.scope("neighbour lists");
        recorder.run(&self.build_lists);

        recorder.scope("density and viscosity");
        recorder.run(&self.survey);
        control.finish_step(recorder);
        recorder.scope("watch");
        self.watch.iter().for_each(|pass| recorder.run(pass));
        self.probes.iter().for_each(|probes| probes.record_readings(recorder));
    }
}
