// How the density solve tells that it has ended, without a pass of its own for that in each iteration.
//
// `update_pressure.wesl` adds its errors to a *tally*. It does so with atomics, and in integers, whose sum
// does not depend on their order. Each pass that follows reads the verdict off that tally. Only the next
// update cannot, as it is writing to it. So the prediction before it leaves the verdict in `next_iteration`.

import package::common::parameters::{parameters, WCSPH};
import package::common::wide::{wide_less, wide_to_float};
import package::control::progress::Progress;

// Rust twin: `control::Tally`.
struct Tally {
    // Two 64-bit sums in units of 2^-32, of which iterations of even number use xy, and the others zw. Each
    // iteration clears the sum of the next.
    errors: vec4u,
    // The sum that the tolerance allows.
    allowed: vec2u,
    // How many iterations have been done.
    iterations: u32,
}

// The same, while it is being added to.
struct OpenTally {
    @align(16) errors: array<atomic<u32>, 4>,
    allowed: vec2u,
    iterations: u32,
}

const UNITS = 4294967296.0;
// No workgroup adds more. The sum then fits for 500 million particles.
const MOST_ERROR = 1024.0;

var<storage, read_write> open_tally: OpenTally;

fn in_units(errors: f32) -> vec2u {
    return vec2u(u32(fract(errors) * UNITS), u32(errors));
}

// What turns a sum of errors into the compression at which their mean would level off. A step undoes only a
// fraction of the compression, so its error builds up to the error over that fraction. Deep liquid undoes
// less still, but `least_iterations` sees to that: holding a single step to so small an error takes a kick.
fn divisor(step: Progress) -> f32 {
    return f32(max(step.particle_count, 1u)) * parameters.undone_fraction;
}

fn new_tally(step: Progress) -> Tally {
    return Tally(vec4u(), in_units(parameters.density_tolerance * divisor(step)), 0u);
}

// One thread calls this in each iteration. They are counted from one.
fn count_iteration(iteration: u32) {
    let next = 2u * ((iteration + 1u) % 2u);
    atomicStore(&open_tally.errors[next], 0u);
    atomicStore(&open_tally.errors[next + 1u], 0u);
    open_tally.iterations = iteration;
}

fn add_to_tally(iteration: u32, errors: f32) {
    let at = 2u * (iteration % 2u);
    let units = in_units(clamp(errors, 0.0, MOST_ERROR));
    let has_carry = atomicAdd(&open_tally.errors[at], units.x) + units.x < units.x;
    let high = units.y + u32(has_carry);
    if high > 0u {
        atomicAdd(&open_tally.errors[at + 1u], high);
    }
}

fn last_sum(tally: Tally) -> vec2u {
    return select(tally.errors.xy, tally.errors.zw, tally.iterations % 2u == 1u);
}

fn density_error(tally: Tally, step: Progress) -> f32 {
    return wide_to_float(last_sum(tally)) / UNITS / divisor(step);
}

// Three shaders ask this, and have to agree. So it compares only integers, which no compiler rounds its own
// way.
fn is_solved(tally: Tally, step: Progress) -> bool {
    let has_converged =
        !wide_less(tally.allowed, last_sum(tally)) && tally.iterations >= max(step.least_iterations, 1u);
    let has_nothing_to_solve = parameters.method == WCSPH || step.particle_count == 0u;
    return has_converged || tally.iterations >= parameters.max_iterations || has_nothing_to_solve;
}
