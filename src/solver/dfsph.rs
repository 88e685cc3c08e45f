//! Divergence-free SPH (Bender and Koschier 2017).
//!
//! Both solves look for pressures under which no particle is compressed: the divergence solve for the current
//! velocities, the density solve for the positions at the end of the step. They share their shaders. An
//! iteration is `accelerate`, which turns pressures into trial velocities, and `relax`, which measures the
//! compression of those and updates the pressures.
//!
//! The paper relaxes by Jacobi's method, whose iterations grow with the square of the liquid's depth. We weight
//! the same updates by Chebyshev polynomials of the fourth kind, which makes that linear and costs no extra
//! pass. The density solve is warm-started. The divergence solve starts from zero, because that lets the survey
//! do its first iteration, which is nearly always its last.

use super::{Control, Phase};
use crate::Result;
use crate::gpu::{Bindings, Gpu, Pass, Recorder};
use crate::neighbors::NeighborLists;

/// How many iterations of each solve a round records.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Iterations {
    pub(crate) divergence: u32,
    pub(crate) density: u32,
}

pub(crate) struct Dfsph {
    divergence_iteration: [Pass; 3],
    predict: Pass,
    density_iteration: [Pass; 3],
    /// Turns the final pressures into velocities.
    settle: Pass,
}

impl Dfsph {
    /// `gaps` holds what emitters add to the density solve, if there are any.
    pub(crate) fn new(
        gpu: &Gpu,
        count: u32,
        control: &Control,
        lists: &NeighborLists,
        gaps: Option<&Bindings>,
    ) -> Result<Self> {
        let density = [&["density"][..], gaps.map(|_| "emitters").as_slice()].concat();
        let gaps = gaps.cloned().unwrap_or_default();
        let pass = |path, features: &[&str], phase| {
            lists.pass(gpu, path, features, &control.during(phase).and(&gaps))
        };
        let iteration = |features: &[&str], phase| -> Result<_> {
            Ok([
                pass("solver/accelerate", features, phase)?,
                pass("solver/relax", features, phase)?,
                gpu.kernel("solver/control_converge", features)?.pass(gpu, [(control.during(phase), 1)])?,
            ])
        };
        Ok(Self {
            divergence_iteration: iteration(&[], Phase::DivergenceSolve)?,
            predict: gpu.pass("solver/predict", &control.during(Phase::Predict), count)?,
            density_iteration: iteration(&density, Phase::DensitySolve)?,
            settle: pass("solver/accelerate", &[&density[..], &["settled"]].concat(), Phase::Advect)?,
        })
    }

    pub(crate) fn solve_divergence(&self, recorder: &mut Recorder, iterations: u32) {
        (0..iterations).flat_map(|_| &self.divergence_iteration).for_each(|pass| recorder.run(pass));
    }

    pub(crate) fn solve_density(&self, recorder: &mut Recorder, iterations: u32) {
        recorder.run(&self.predict);
        (0..iterations).flat_map(|_| &self.density_iteration).for_each(|pass| recorder.run(pass));
        recorder.run(&self.settle);
    }
}
