//! The flow's part in a round.

use glam::Vec4;

use super::Flow;
use crate::Result;
use crate::gpu::{Bindings, Buffer, Gpu, Pass, Recorder, Work};
use crate::neighbors::Grid;
use crate::solver::{Control, Phase, State};
use crate::sort::Scan;

/// Each pass does nothing outside its own phase.
pub(crate) struct FlowPasses {
    /// What the solves need if there are emitters: `limits`, `excesses` and the emitters themselves.
    pub(crate) gaps: Option<Bindings>,
    pace: Option<Pass>,
    open_gaps: Vec<Pass>,
    escape: Option<Pass>,
    ask: Vec<Pass>,
    scan: Scan,
    place: Vec<Pass>,
}

impl FlowPasses {
    /// `solver` has the feature of the pressure solver, and the liquid's `health`.
    pub(crate) fn new(
        gpu: &Gpu,
        flow: &Flow,
        state: &State,
        control: &Control,
        grid: &Grid,
        solver: &Bindings,
    ) -> Result<Self> {
        let (capacity, sites) = (state.positions.len(), flow.site_count);
        let slots = Buffer::<u32>::zeroed(gpu, "the flow's slots", capacity + sites + 1)?;
        let scan_work = Buffer::<Work>::zeroed(gpu, "the number of the flow's slots", 1)?;
        let moved = (control.during(Phase::Advect).and(grid.bindings()).and(&flow.bindings))
            .with("slots", &slots)
            .with("scan_work", &scan_work)
            .with("particle_work", &state.work);
        let close_up =
            |features| gpu.kernel("flow/close_up", features)?.pass(gpu, [(moved.clone(), capacity)]);
        let mut marking = moved.and(&flow.sinks.bindings);
        if flow.has_closing_gaps {
            marking = marking.with_feature("closing");
        }
        let mut passes = Self {
            gaps: None,
            pace: None,
            open_gaps: Vec::new(),
            escape: flow
                .has_closing_gaps
                .then(|| gpu.pass("flow/escape", &moved.and(solver), capacity))
                .transpose()?,
            ask: vec![gpu.pass("flow/mark", &marking, capacity)?],
            scan: Scan::new(gpu, &scan_work, &slots)?,
            place: vec![close_up(&["out"])?, close_up(&[])?],
        };
        if flow.emitter_count > 0 {
            let gaps = flow
                .bindings
                .with("limits", &Buffer::<Vec4>::zeroed(gpu, "velocity limits", capacity)?)
                .with("excesses", &Buffer::<f32>::zeroed(gpu, "excess densities", capacity)?);
            let predicting = control.during(Phase::Predict).and(solver).and(&gaps);
            passes.gaps = Some(gaps);
            passes.pace = Some(gpu.pass("flow/pace", &predicting, 1)?);
            passes.open_gaps = vec![
                gpu.pass("flow/advance", &predicting, flow.emitter_count)?,
                gpu.pass("flow/open_sites", &predicting, sites)?,
                gpu.pass("flow/make_room", &predicting, capacity)?,
            ];
            if flow.clings {
                passes.open_gaps.push(gpu.pass("flow/cling", &predicting, capacity)?);
            }
            passes.ask.push(gpu.pass("flow/claim", &moved, sites)?);
            passes.place.push(gpu.pass("flow/emit", &moved, sites)?);
        }
        passes.place.push(gpu.pass("flow/finish", &moved, 1)?);
        Ok(passes)
    }

    /// Belongs before the step begins.
    pub(crate) fn limit_step(&self, recorder: &mut Recorder) {
        self.pace.iter().for_each(|pass| recorder.run(pass));
    }

    /// Belongs after the other forces, and before the density solve.
    pub(crate) fn open_gaps(&self, recorder: &mut Recorder) {
        self.open_gaps.iter().for_each(|pass| recorder.run(pass));
    }

    /// Belongs between the solids' motion and advection.
    pub(crate) fn clear_closing_gaps(&self, recorder: &mut Recorder) {
        self.escape.iter().for_each(|pass| recorder.run(pass));
    }

    /// Belongs between advection and the sort.
    pub(crate) fn add_and_remove(&self, recorder: &mut Recorder) {
        recorder.scope("emitters and sinks");
        self.ask.iter().for_each(|pass| recorder.run(pass));
        self.scan.record(recorder);
        self.place.iter().for_each(|pass| recorder.run(pass));
    }
}
