//! The order of one step.

use std::collections::HashMap;

use super::Simulation;
use crate::boundary::has_thin_walls;
use crate::control::Phase;
use crate::feature::{Liquid, Schedule, Shared, Stage};
use crate::gpu::{Bindings, Pass, Recorder, Switch, shaders};
use crate::neighbors::Grid;
use crate::solver::{Iterations, Limits, Pressure, consistency_switch, gravity_pass, method_switch};
use crate::tension::{self, Shapes};
use crate::{Result, Scene};

/// The passes that are made anew when the neighbour lists or the particle buffers grow.
pub(super) struct Step {
    choose_time_step: Vec<Pass>,
    pressure: Pressure,
    accept: Pass,
    advect: Vec<Pass>,
    reorder: Vec<Pass>,
    near_walls: Pass,
    build_lists: Vec<Pass>,
    densities: Pass,
    finish: [Pass; 2],
    /// Those of the features, by their names.
    pub(super) schedules: HashMap<&'static str, Schedule>,
    pub(super) shared: Shared,
    /// Not part of a step: fills in what only the outside world reads. It can run between any two rounds.
    pub(super) report: Pass,
    /// Like the report, but made only when first asked for.
    pub(super) shapes: Option<(Shapes, Vec<Pass>)>,
}

impl Step {
    /// Records one round: a whole step, if `budget` is enough for it. A step ends with the neighbour search, so
    /// that between steps the densities belong to the positions.
    pub(super) fn record(
        &self,
        recorder: &mut Recorder,
        grid: &Grid,
        features: &[&Schedule],
        budget: Iterations,
    ) {
        let stage = |recorder: &mut Recorder, stage| {
            features.iter().for_each(|passes| passes.record(stage, recorder))
        };

        stage(recorder, Stage::LimitStep);
        recorder.run_all("divergence solve", &self.choose_time_step);
        stage(recorder, Stage::Start);
        self.pressure.divergence_solve(recorder, budget.divergence, |recorder| {
            stage(recorder, Stage::DivergenceIteration)
        });

        stage(recorder, Stage::Forces);
        recorder.run_all("density solve", &self.pressure.predict);
        stage(recorder, Stage::ViscousDrag);
        stage(recorder, Stage::ViscosityStart);
        for _ in 0..budget.viscosity {
            stage(recorder, Stage::ViscosityIteration);
        }
        self.pressure
            .density_solve(recorder, budget.density, |recorder| stage(recorder, Stage::DensityIteration));
        recorder.run(&self.accept);

        stage(recorder, Stage::BeforeAdvection);
        recorder.run_all("advection", &self.advect);
        stage(recorder, Stage::AfterAdvection);

        grid.record(recorder);
        recorder.run_all("reorder", &self.reorder);
        recorder.run_all("walls", [&self.near_walls]);
        recorder.run_all("neighbour lists", &self.build_lists);
        recorder.run_all("density and viscosity", [&self.densities]);
        stage(recorder, Stage::Factors);
        recorder.run_all("density and viscosity", &self.finish);
        stage(recorder, Stage::AfterStep);
    }

    fn new(simulation: &Simulation, shared: Shared) -> Result<Self> {
        let liquid = simulation.liquid(&shared);
        let Liquid { gpu, scene, state, control, lists, .. } = liquid;
        let (method, count) = (scene.solver.method, liquid.capacity());
        let decide = |path| gpu.pass(path, &control.during(Phase::Densities), 1);

        let mut choose_time_step = vec![decide(shaders::solver::control::BEGIN)?];
        choose_time_step.extend(gravity_pass(
            gpu,
            scene,
            control,
            simulation.parameters,
            &simulation.parameter_buffer,
        )?);
        let (advecting, sorting) = (liquid.during(Phase::Advect), liquid.during(Phase::Sort));
        let mut advect = vec![gpu.pass(shaders::solver::ADVECT, &advecting, count)?];
        let mut reorder = vec![gpu.pass(shaders::particles::REORDER, &sorting, count)?];
        for attribute in &state.attributes {
            let copy = |phase: &Bindings| {
                gpu.pass(shaders::particles::COPY_ATTRIBUTE, &phase.and(&attribute.bindings()), count)
            };
            advect.push(copy(&advecting)?);
            reorder.push(copy(&sorting.with_switch(Switch::SORTED))?);
        }
        let summing = liquid.during(Phase::Densities);
        let mut build_lists = vec![lists.build_pass(gpu, &summing)?];
        if has_thin_walls(scene) {
            build_lists.push(lists.pass(
                gpu,
                shaders::boundary::THIN_WALLS,
                &[Switch::EDITS_LISTS],
                &summing,
            )?);
        }
        let (switches, with_method) =
            (Self::density_pass_switches(scene), summing.and(&method_switch(method)));
        Ok(Self {
            choose_time_step,
            pressure: Pressure::new(gpu, scene, count, control, lists, shared.inflow.as_ref())?,
            accept: decide(shaders::solver::control::ACCEPT)?,
            advect,
            reorder,
            near_walls: lists.pass(gpu, shaders::boundary::NEAR_WALLS, &[Switch::EDITS_LISTS], &summing)?,
            build_lists,
            densities: lists.pass(gpu, shaders::solver::DENSITY_AND_FACTOR, &switches, &with_method)?,
            finish: [
                lists.pass(gpu, shaders::solver::BEGIN_FORCES, &[], &with_method)?,
                decide(shaders::solver::control::FINISH)?,
            ],
            schedules: HashMap::new(),
            report: lists.pass(gpu, shaders::solver::REPORT, &[], &liquid.between_steps())?,
            shapes: None,
            shared,
        })
    }

    /// What the density pass does in this scene.
    pub(super) fn density_pass_switches(scene: &Scene) -> Vec<Switch> {
        let implicit = Limits::of(scene).is_implicit.then_some(Switch::IMPLICIT);
        let xsph = (scene.solver.xsph > 0.0).then_some(Switch::XSPH);
        [tension::density_pass_switch(scene), implicit, xsph, consistency_switch(scene)]
            .into_iter()
            .flatten()
            .collect()
    }
}

impl Simulation {
    /// Makes the passes that are missing, which may compile shaders.
    pub(super) fn make_step(&mut self) -> Result<&mut Step> {
        let step = match self.step.take() {
            Some(step) => step,
            None => {
                let mut shared = Shared::default();
                for feature in self.features.each() {
                    feature.allocate(&self.gpu, &self.scene, self.state.positions.len(), &mut shared)?;
                }
                Step::new(self, shared)?
            }
        };
        let Self { gpu, scene, state, control, grid, lists, features, .. } = self;
        let step = self.step.insert(step);
        let liquid = Liquid { gpu, scene, state, control, grid, lists, shared: &step.shared };
        for feature in features.each() {
            if !step.schedules.contains_key(feature.name()) {
                let mut schedule = Schedule::default();
                feature.schedule(&liquid, &mut schedule)?;
                step.schedules.insert(feature.name(), schedule);
            }
        }
        Ok(step)
    }

    pub(super) fn liquid<'a>(&'a self, shared: &'a Shared) -> Liquid<'a> {
        let Self { gpu, scene, state, control, grid, lists, .. } = self;
        Liquid { gpu, scene, state, control, grid, lists, shared }
    }
}
