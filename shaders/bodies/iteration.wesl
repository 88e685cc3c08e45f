// When the passes run that couple the bodies to the pressure: in an iteration of the divergence solve, in one
// of the `density` solve, or for the `last` time with the pressures of a step that has been accepted.

import package::common::work::work;
import package::control::progress::{Progress, ADVECT};

var<uniform> progress: Progress;
// See `solver/convergence.wesl`.
var<uniform> next_iteration: u32;

fn is_due() -> bool {
    @if(last) return progress.phase == ADVECT;
    @if(!last && density) return work.count > 0u && next_iteration > 0u;
    @if(!last && !density) return work.count > 0u;
}

// In s.
fn solved_step() -> f32 {
    @if(density) return progress.time_step;
    @if(!density) return progress.last_time_step;
}
