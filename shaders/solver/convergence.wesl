// How the density solve tells that it has ended, without a pass of its own for that in each iteration.
//
// `update_pressure.wesl` adds its errors to a *tally*. It does so with atomics, and in integers, whose sum
// does not depend on their order. Each pass that follows reads the verdict off that tally. Only the next
// update cannot, as it is writing to it. So the prediction before it leaves the verdict in `next_iteration`.

import package::common::parameters::{parameters, WCSPH};
import package::common::wide::wide_to_float;
import package::control::progress::Progress;

// Rust twin: `control::Tally`.
struct Tally {
    // Two 64-bit sums in units of 2^-32, of which iterations of even number use xy, and the others zw. Each
    // iteration clears the sum of the next.
    errors: vec4u,
    // How many iterations have been done.
    iterations: u32,
}

// The same, while it is being added to.
struct OpenTally {
    @align(16) errors: array<atomic<u32>, 4>,
    iterations: u32,
}

const UNITS = 4294967296.0;
// No workgroup adds more. The sum then fits for any number of particles.
const MOST_ERROR = 1024.0;

var<storage, read_write> open_tally: OpenTally;

// One thread calls this in each iteration. They are counted from one.
fn count_iteration(iteration: u32) {
    let next = 2u * ((iteration + 1u) % 2u);
    atomicStore(&open_tally.errors[next], 0u);
    atomicStore(&open_tally.errors[next + 1u], 0u);
    open_tally.iterations = iteration;
}

fn add_to_tally(iteration: u32, errors: f32) {
    let at = 2u * (iteration % 2u);
    let bounded = clamp(errors, 0.0, MOST_ERROR);
    let low = u32(fract(bounded) * UNITS);
    let has_carry = atomicAdd(&open_tally.errors[at], low) + low < low;
    let high = u32(bounded) + u32(has_carry);
    if high > 0u {
        atomicAdd(&open_tally.errors[at + 1u], high);
    }
}

// The compression at which the last iteration's mean error would level off. A step undoes only a fraction of
// the compression, so its error builds up to the error over that fraction. Deep liquid undoes less still, but
// `least_iterations` sees to that: holding a single step to so small an error would take a kick.
fn density_error(tally: Tally, step: Progress) -> f32 {
    let sum = wide_to_float(select(tally.errors.xy, tally.errors.zw, tally.iterations % 2u == 1u)) / UNITS;
    return sum / f32(max(step.particle_count, 1u)) / parameters.undone_fraction;
}

fn is_solved(tally: Tally, step: Progress) -> bool {
    let has_converged = density_error(tally, step) <= parameters.density_tolerance
        && tally.iterations >= max(step.least_iterations, 1u);
    let has_nothing_to_solve = parameters.method == WCSPH || step.particle_count == 0u;
    return has_converged || tally.iterations >= parameters.max_iterations || has_nothing_to_solve;
}
