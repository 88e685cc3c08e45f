// Begins a step and chooses its length, unless one is under way, the host's target has been reached, or the
// buffers lack room for what it may emit.

import package::boundary::solids::walls;
import package::common::parameters::{parameters, DFSPH};
import package::common::wide::{wide_difference, wide_less, wide_to_float};
import super::control::{progress, stop, enter};
import super::progress::{BETWEEN_STEPS, DIVERGENCE_SOLVE, PREDICT};

const MOST_TICKS = 2147483648.0;

@compute @workgroup_size(1)
fn main() {
    var phase = progress.phase;
    let is_wanted = wide_less(progress.clock, stop.clock) && wide_less(progress.steps, stop.steps);
    if phase == BETWEEN_STEPS && is_wanted && progress.particle_count <= stop.most_particles {
        choose_time_step();
        choose_least_iterations();
        progress.density_iteration = 0u;
        progress.viscosity_iteration = 0u;
        // The survey has done the divergence solve's first iteration.
        progress.divergence_iteration = u32(parameters.method == DFSPH);
        let done = progress.divergence_error <= parameters.divergence_tolerance || parameters.max_iterations == 1u;
        phase = select(DIVERGENCE_SOLVE, PREDICT, done || parameters.method != DFSPH);
    }
    // The host may have set the phase, so the gates are set in any case.
    enter(phase);
}

fn top_speed() -> f32 {
    @if(moving) let speed = max(progress.top_speed, walls.top_speed);
    @if(!moving) let speed = progress.top_speed;
    return speed;
}

// Whether it is the flow that limits the step.
fn is_fast() -> bool {
    return top_speed() * parameters.max_time_step > parameters.max_travel;
}

fn choose_time_step() {
    var stable = parameters.max_time_step;
    if is_fast() {
        stable = parameters.max_travel / top_speed();
    }
    let ticks = clamp(stable / parameters.seconds_per_tick, 1.0, MOST_TICKS);

    // The time to the target is split evenly, so that no sliver is left. The slack keeps rounding from adding a step.
    let remaining = wide_difference(stop.clock, progress.clock);
    let steps = max(ceil(wide_to_float(remaining) / ticks - 1e-3), 1.0);
    progress.step_ticks = select(max(u32(wide_to_float(remaining) / steps), 1u), remaining.x, steps == 1.0);
    progress.last_time_step = progress.time_step;
    progress.time_step = f32(progress.step_ticks) * parameters.seconds_per_tick;

    // A target can still be very near. Undoing all compression within so short a step would be a kick.
    progress.correction = min(4.0 * f32(progress.step_ticks) / ticks, 1.0);
}

// Left to the tolerance alone, the count jumps about from step to step, and the pressure of resting liquid with
// it. So in calm liquid it falls only as far as the error, which goes with its inverse square, leaves room for.
fn choose_least_iterations() {
    let room = min(progress.density_error / (0.8 * parameters.density_tolerance), 1.0);
    let steady = u32(ceil(f32(progress.density_iteration) * sqrt(room)));
    progress.least_iterations = max(select(steady, 0u, is_fast()), parameters.min_iterations);
}
