//! The four pressure solvers. They share their shaders.
//!
//! An iteration is `predict_displacement`, which finds how far the present pressures would move the
//! particles, and `update_pressure`, which predicts the densities from that and corrects the pressures.
//!
//! - DFSPH (Bender and Koschier 2017) looks twice for pressures under which no particle is compressed: the
//!   divergence solve for the current velocities, the density solve for the positions at the end of the step.
//! - IISPH (Ihmsen et al. 2014) has the same equation as that density solve, and no other.
//! - PCISPH (Solenthaler and Pajarola 2009) sums the densities of the predicted positions themselves, starts
//!   from zero, and has one stiffness for all particles.
//! - WCSPH (Becker and Teschner 2007) does not iterate. Its pressure follows from the density.
//!
//! The papers of the first two relax by Jacobi's method, whose iterations grow with the square of the
//! liquid's depth. We weight the same updates by Chebyshev polynomials of the fourth kind, which makes that
//! linear and costs no extra pass. Their density solve is warm-started. The divergence solve starts from
//! zero, because that lets the density pass do its first iteration, which is nearly always its last.
//!
//! For a smooth error, k iterations act as a spring whose stiffness goes with (k / dt)^2. In deep liquid,
//! where pressure has shortened the step by a factor f, undoing the compression in every step would feed
//! back: a shorter step builds more pressure, which shortens the step. So such a step undoes only the
//! fraction s = f^2, and carries over the fraction w of the last pressure. The spring is then s / (1 - w)
//! times as stiff at rest, and it damps sound if that ratio is below one. `solver/control/begin.wesl` chooses
//! s, w and k.

use glam::Vec4;

use super::Limits;
use crate::Result;
use crate::control::{Control, Phase};
use crate::geometry::Fields;
use crate::gpu::{Bindings, Gpu, Pass, Recorder, Switch, shaders};
use crate::neighbors::NeighborLists;
use crate::particles::Attribute;
use crate::scene::{Capillarity, Curvature, Gradient, Kernel, Method, Scene};

/// How many iterations of each solve a round records.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Iterations {
    pub(crate) divergence: u32,
    pub(crate) viscosity: u32,
    pub(crate) density: u32,
}

pub(crate) struct Pressure {
    divergence_iteration: Vec<Pass>,
    /// Sets the pressures that the density solve starts from, or those of WCSPH, and corrects the gradient.
    pub(crate) predict: Vec<Pass>,
    density_iteration: Vec<Pass>,
    /// Whether `predict` has done the first half of the first iteration.
    has_head_start: bool,
    /// Turns the final pressures into velocities.
    settle: Pass,
}

impl Pressure {
    /// `gaps` holds what emitters add to the density solve, if there are any.
    pub(crate) fn new(
        gpu: &Gpu,
        scene: &Scene,
        count: u32,
        control: &Control,
        lists: &NeighborLists,
        gaps: Option<&Bindings>,
    ) -> Result<Self> {
        let gaps = gaps.map_or_else(Bindings::new, |gaps| gaps.with_switch(Switch::EMITTERS));
        let (method, has_suction) = (scene.solver.method, scene.atmosphere > 0.0);
        let mut in_density_solve = gaps.with_switch(Switch::DENSITY).and(&method_switch(method));
        if has_suction {
            in_density_solve = in_density_solve.with_switch(Switch::SUCTION);
        }
        let iteration = |bindings: Bindings| -> Result<Vec<_>> {
            let halves = [shaders::solver::PREDICT_DISPLACEMENT, shaders::solver::UPDATE_PRESSURE];
            halves.into_iter().map(|half| lists.pass(gpu, half, &[], &bindings)).collect()
        };
        let mut divergence_iteration = Vec::new();
        if method == Method::Dfsph {
            let solving = control.during(Phase::DivergenceSolve);
            divergence_iteration = iteration(solving.clone())?;
            divergence_iteration.push(gpu.pass(shaders::solver::control::CONVERGE, &solving, 1)?);
        }
        let (is_tait, predicting) = (method == Method::Wcsph, control.during(Phase::Predict).and(&gaps));
        let first_guess = if is_tait { shaders::solver::TAIT } else { shaders::solver::WARM_START };
        let mut predict = vec![gpu.pass(first_guess, &predicting, count)?];
        if has_suction {
            predict.push(lists.pass(gpu, shaders::solver::SUCTION, &[], &predicting)?);
        }
        let is_consistent = consistency_switch(scene).is_some();
        if is_consistent {
            predict.push(lists.pass(gpu, shaders::solver::CORRECT_GRADIENT, &[], &predicting)?);
        }
        Ok(Self {
            // Implicit viscosity changes the accelerations once more.
            has_head_start: is_consistent && !Limits::of(scene).is_implicit,
            divergence_iteration,
            predict,
            density_iteration: match is_tait {
                true => Vec::new(),
                false => iteration(control.during(Phase::DensitySolve).and(&in_density_solve))?,
            },
            settle: lists.pass(
                gpu,
                shaders::solver::APPLY_PRESSURE,
                &[],
                &control.during(Phase::Settle).and(&in_density_solve),
            )?,
        })
    }

    /// `respond` records what comes between the two halves of an iteration.
    pub(crate) fn divergence_solve(
        &self,
        recorder: &mut Recorder,
        iterations: u32,
        respond: impl Fn(&mut Recorder),
    ) {
        iterate(recorder, "divergence solve", &self.divergence_iteration, iterations, false, respond);
    }

    pub(crate) fn density_solve(
        &self,
        recorder: &mut Recorder,
        iterations: u32,
        respond: impl Fn(&mut Recorder),
    ) {
        // A round that takes up a solve has no head start, and has to hold a whole iteration.
        let iterations = iterations.max(1 + u32::from(self.has_head_start));
        iterate(recorder, "density solve", &self.density_iteration, iterations, self.has_head_start, respond);
        recorder.run_all("density solve", [&self.settle]);
    }
}

fn iterate(
    recorder: &mut Recorder,
    name: &'static str,
    passes: &[Pass],
    iterations: u32,
    has_head_start: bool,
    respond: impl Fn(&mut Recorder),
) {
    let Some((prediction, update)) = passes.split_first() else { return };
    for iteration in 0..iterations {
        recorder.run_all(name, (iteration > 0 || !has_head_start).then_some(prediction));
        respond(recorder);
        recorder.run_all(name, update);
    }
}

/// The switches that make the shared shaders those of `method`.
pub(crate) fn method_switch(method: Method) -> Bindings {
    match method {
        Method::Dfsph | Method::Iisph => Bindings::new(),
        Method::Pcisph => Bindings::new().with_switch(Switch::PCISPH),
        Method::Wcsph => Bindings::new().with_switch(Switch::WCSPH),
    }
}

/// The switch for the consistent gradient, if the scene has it. Mueller's gradient is not that of his weight, and
/// under the correction his liquid would never rest. The pairwise models of tension are calibrated without it,
/// and under Zorilla's curvature it would leave the surface rough.
pub(crate) fn consistency_switch(scene: &Scene) -> Option<Switch> {
    let is_as_published = scene.tension.model.is_pairwise() || scene.tension.curvature == Curvature::Zorilla;
    let is_ruled_out =
        scene.solver.kernel == Kernel::Mueller || (is_as_published && Capillarity::of(scene).is_some());
    (scene.solver.gradient == Gradient::Consistent && !is_ruled_out).then_some(Switch::CONSISTENT)
}

/// Whether the air touches a particle, which only suction needs to know. See `solver/suction.wesl`.
pub(crate) fn aeration(scene: &Scene) -> Option<Attribute> {
    let aerated = Vec4::new(1.0, 1.0, 0.0, 0.0);
    (scene.atmosphere > 0.0).then(|| Attribute {
        name: "aeration",
        of_fills: vec![aerated; scene.fills.len()],
        of_emitters: vec![aerated; scene.emitters.len()],
        fields: |_| Fields::default(),
    })
}
