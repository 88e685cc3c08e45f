// Ends the divergence solve if its mean error is small enough, or it has used up its iterations. The density
// solve has no such pass: see `solver/convergence.wesl`.

import package::common::parameters::parameters;
import package::common::reduce::sum_all;
import package::common::work::GROUP_SIZE;
import package::control::gates::{progress, count_in, enter};
import package::control::progress::{DIVERGENCE_SOLVE, PREDICT};

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(local_invocation_index) lane: u32) {
    let count = count_in(DIVERGENCE_SOLVE);
    let partial = sum_all(lane, count);
    if lane != 0u || progress.phase != DIVERGENCE_SOLVE {
        return;
    }
    progress.divergence_error = partial.sum / f32(max(count, 1u));
    progress.divergence_iteration++;
    if progress.divergence_error <= parameters.divergence_tolerance
        || progress.divergence_iteration >= parameters.max_iterations {
        enter(PREDICT);
    }
}
