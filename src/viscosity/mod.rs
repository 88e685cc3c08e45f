//! Implicit viscosity, for liquids so thick that the explicit term would shorten the step (Weiler et al. 2018).
//!
//! With L for the pair term and the drag of walls, and f for the other forces, the viscous acceleration a is that of
//! the velocities at the end of the step:
//!
//! ```text
//! (1 - dt L) a = L (v + dt f)
//! ```
//!
//! The matrix is symmetric and positive definite, and conjugate gradients solve it without storing it.
//!
//! - The paper leaves pressure out of f. Each step's pressure would then move the liquid as if it had no viscosity, and
//!   a heap of honey would spread at g dt. We put in the last step's, and the density solve finds the whole anew.
//! - There is no preconditioner. The diagonal is nearly even, and without one every iterate keeps linear and angular
//!   momentum.
//! - The first guess is that the velocities stay as they are, which a creeping flow nearly does.

use glam::Vec4;

use crate::Result;
use crate::gpu::{Bindings, Buffer, Gpu, Pass, Recorder, shader_struct};
use crate::neighbors::NeighborLists;
use crate::scene::{Quantity, Scene};
use crate::solver::{Control, Phase};

shader_struct! {
    /// WGSL twin: `viscosity/descent.wesl`.
    struct Descent {
        /// The mean square, like the next. In m^2/s^4.
        residual: f32,
        /// At which the solve ends.
        threshold: f32,
        /// Of the move along the direction: alpha.
        length: f32,
        /// The share of a direction that goes into the next: beta.
        carry: f32,
    }
}

pub(crate) struct ImplicitViscosity {
    start: Vec<Pass>,
    iteration: [Pass; 4],
}

impl ImplicitViscosity {
    /// Drags, residuals and directions. The images borrow a buffer of the pressure solves.
    pub(crate) const BYTES_PER_PARTICLE: u64 = 3 * 16;

    /// The drag that walls have put on each particle, if a probe is to find the force on them.
    pub(crate) fn holds(gpu: &Gpu, scene: &Scene, count: u32) -> Result<Bindings> {
        let is_probed = scene.probes.iter().any(|probe| matches!(probe.quantity, Quantity::Force { .. }));
        if !is_probed || !scene.has_no_slip() {
            return Ok(Bindings::new());
        }
        Ok(Bindings::new().with("holds", &Buffer::<Vec4>::zeroed(gpu, "holds", count)?).with_feature("holds"))
    }

    /// `emitters` has their bindings, if there are any.
    pub(crate) fn new(
        gpu: &Gpu,
        count: u32,
        control: &Control,
        lists: &NeighborLists,
        holds: &Bindings,
        emitters: Option<&Bindings>,
    ) -> Result<Self> {
        let vectors = |label| Buffer::<Vec4>::zeroed(gpu, label, count);
        let own = holds
            .with("descent", &Buffer::<Descent>::zeroed(gpu, "the viscosity's scalars", 1)?)
            .with("drags", &vectors("drags")?)
            .with("residuals", &vectors("the viscosity's residuals")?)
            .with("directions", &vectors("the viscosity's directions")?);
        let [before, during] =
            [Phase::Predict, Phase::ViscositySolve].map(|phase| control.during(phase).and(&own));
        let decide =
            |features: &[&str]| gpu.kernel("viscosity/control", features)?.pass(gpu, [(during.clone(), 1)]);

        let mut start = vec![gpu.pass("viscosity/anchor", &before, count)?];
        start.extend(
            emitters.map(|emitters| gpu.pass("flow/anchor", &before.and(emitters), count)).transpose()?,
        );
        start.extend([lists.pass(gpu, "viscosity/begin", &[], &before)?, decide(&["start"])?]);
        let iteration = [
            lists.pass(gpu, "viscosity/aim", &[], &during)?,
            decide(&["aimed"])?,
            gpu.pass("viscosity/descend", &during, count)?,
            decide(&[])?,
        ];
        Ok(Self { start, iteration })
    }

    /// Belongs after all else that the phase of prediction has.
    pub(crate) fn solve(&self, recorder: &mut Recorder, iterations: u32) {
        recorder.scope("viscosity solve");
        self.start
            .iter()
            .chain((0..iterations).flat_map(|_| &self.iteration))
            .for_each(|pass| recorder.run(pass));
    }
}
