//! How much work to record before the host next waits. This affects speed only, never results.

use crate::control::{Phase, Progress};
use crate::solver::Iterations;

/// How long a batch should take, in s: long enough to hide the wait, short enough for a progress bar.
const BATCH_SECONDS: f64 = 0.1;
/// A round is one submission, which a driver may abort if it runs for seconds.
const MOST_ITERATIONS: u32 = 32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Batch {
    pub(crate) rounds: u32,
    pub(crate) budget: Iterations,
}

impl Batch {
    /// Small, because nothing has been measured yet.
    pub(super) const FIRST: Self =
        Self { rounds: 1, budget: Iterations { divergence: 1, viscosity: 4, density: 4 } };

    /// A budget can only be corrected between batches, and the profiler's room is limited too.
    pub(super) const MOST_ROUNDS: u32 = 64;

    /// Adapts to `rounds` having taken `seconds`.
    pub(super) fn fit_rounds(&mut self, rounds: u32, seconds: f64) {
        let fitting = (BATCH_SECONDS * f64::from(rounds) / seconds) as u32;
        self.rounds = fitting.min(2 * self.rounds).clamp(1, Self::MOST_ROUNDS);
    }

    /// Adapts to the iterations of the last steps. A spare one costs two or three idle dispatches and a missing
    /// one a whole idle round, so budgets rise at once and fall slowly.
    pub(super) fn fit_budget(&mut self, progress: &Progress) {
        let follow = |budget: &mut u32, used: u32, spare: u32, solve: Phase| {
            let used = used.min(MOST_ITERATIONS);
            let wanted = if progress.is_in(solve) { 2 * used + 1 } else { used + used / 4 + spare };
            *budget = wanted.max(*budget * 3 / 4).clamp(1, MOST_ITERATIONS);
        };
        let Iterations { divergence, viscosity, density } = &mut self.budget;
        // The density pass does the first iteration of the divergence solve.
        follow(divergence, progress.divergence_iteration.saturating_sub(1), 0, Phase::DivergenceSolve);
        follow(viscosity, progress.viscosity_iteration, 1, Phase::ViscositySolve);
        let peak = progress.density_iteration.max(progress.peak_iterations.ceil() as u32);
        follow(density, peak, 0, Phase::DensitySolve);
    }
}
