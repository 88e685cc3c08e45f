// Begins a step and sets up its solves, unless one is under way, the host's target has been reached, or the
// buffers lack room for what it may emit.

import package::common::parameters::{parameters, DFSPH, IISPH};
import package::common::wide::wide_less;
import package::control::gates::{progress, stop, enter};
import package::control::progress::{BETWEEN_STEPS, RETAKE, DIVERGENCE_SOLVE, PREDICT};
import package::solver::convergence::{Tally, new_tally};
import package::solver::correction::most_mean_to_undo;
import package::solver::time_step::{choose_time_step, is_fast, safe_step};

var<storage, read_write> tally: Tally;
var<storage, read_write> next_iteration: u32;

@compute @workgroup_size(1)
fn main() {
    var phase = progress.phase;
    let is_wanted = wide_less(progress.clock, stop.clock) && wide_less(progress.steps, stop.steps);
    let has_capacity = progress.particle_count <= stop.most_particles;
    if phase == RETAKE || (phase == BETWEEN_STEPS && is_wanted && has_capacity) {
        choose_time_step();
        choose_undone_fraction();
        choose_extra_warm_start();
        choose_least_iterations();
        tally = new_tally(progress);
        next_iteration = 1u;
        progress.density_iteration = 0u;
        progress.viscosity_iteration = 0u;
        progress.viscosity_failed = 0u;
        // The density pass has done the divergence solve's first iteration.
        progress.divergence_iteration = u32(parameters.method == DFSPH);
        let done = progress.divergence_error <= parameters.divergence_tolerance
            || parameters.max_iterations == 1u;
        phase = select(DIVERGENCE_SOLVE, PREDICT, done || parameters.method != DFSPH);
    }
    // The host may have set the phase, so the gates are set in any case.
    enter(phase);
}

// The ratio s / (1 - w) of `solver::pressure` in deep liquid. Sound is damped while that is below one.
const DEEP_STIFFNESS = 0.75;
// The most by which s is raised to make up for a rounded number of iterations. It keeps that ratio below one.
const MOST_SHORTFALL = 1.25;
const LEAST_UNDONE_FRACTION = 0.01;
// By how much 1 / (1 - w), the number of steps for which a pressure is remembered, may grow in one step.
const MEMORY_GROWTH = 0.05;
// After so many iterations, one more changes a smooth error only a little.
const EARLY_ITERATIONS = 12u;

// By how much fast flow may change the warm start from one step to the next.
const WARM_START_CHANGE = 0.05;
// The liquid flows if the square of its RMS speed is above this fraction of its mean pressure over the
// density. In a pool that is a speed of about a fifth of sqrt(g H), and ten times what ringing would add.
const FLOWING = 0.1;

// Whether pressure has shortened the step of a solver that carries its pressure over. See `solver::pressure`.
fn is_deep() -> bool {
    return progress.step_fraction < 1.0 && (parameters.method == DFSPH || parameters.method == IISPH);
}

// Chooses the e of `solver/warm_start.wesl`. Deep liquid has its own way of carrying its weight over.
fn choose_extra_warm_start() {
    let is_flowing = progress.rms_speed * progress.rms_speed > FLOWING * progress.mean_pressure;
    let change = select(-WARM_START_CHANGE, WARM_START_CHANGE, is_fast() && is_flowing);
    let changed = progress.extra_warm_start + change;
    progress.extra_warm_start = select(clamp(changed, 0.0, parameters.extra_warm_start), 0.0, is_deep());
}

// Chooses s, the fraction of the compression that the step undoes, and w, the fraction of the pressure that
// it carries over.
fn choose_undone_fraction() {
    // The pressure of an impact must be gone before much is carried over, or it would throw the liquid back.
    // So the number of steps for which a pressure is remembered grows slowly. The first step goes by the
    // depth of the fills.
    let memory = 1.0 / (1.0 - progress.warm_start) + MEMORY_GROWTH;
    let most_carried = select(1.0 - 1.0 / memory, 1.0, all(progress.steps == vec2u()));
    progress.undone_fraction = parameters.undone_fraction;
    progress.warm_start = parameters.warm_start;
    if is_deep() {
        // If the scene has the step shorter still, that counts too. Otherwise sound would not be damped.
        let f = progress.step_fraction * min(parameters.max_time_step / safe_step(), 1.0);
        progress.undone_fraction = clamp(f * f, LEAST_UNDONE_FRACTION, parameters.undone_fraction);
        progress.warm_start =
            max(min(1.0 - progress.undone_fraction / DEEP_STIFFNESS, most_carried), parameters.warm_start);
    }
}

// Chooses the fewest iterations of the density solve. Left to the tolerance alone, their number jumps about
// from step to step, and the pressure of resting liquid with it. So in calm liquid the number falls only as
// far as the error allows, which goes with its inverse square.
fn choose_least_iterations() {
    let error_ratio = min(progress.density_error / (0.8 * parameters.density_tolerance), 1.0);
    var least = ceil(f32(progress.density_iteration) * sqrt(error_ratio));
    if progress.mean_compression > most_mean_to_undo() {
        // In a small body, an early iterate can overshoot and so show no error, while the update that follows
        // it falls short again. A solve that stopped there in every step would let the body shrink.
        least = max(least, f32(min(progress.density_iteration + 1u, EARLY_ITERATIONS)));
    }
    if is_fast() || progress.phase == RETAKE {
        least = 0.0;
    }
    if is_deep() {
        // A step undoes so little that its error no longer tells the compression. These iterations make the
        // liquid stiff enough to bear its mean pressure within the tolerance.
        let stiffness = parameters.iteration_stiffness
            * max(progress.undone_fraction / (1.0 - progress.warm_start), DEEP_STIFFNESS);
        let squared = progress.mean_pressure * progress.time_step * progress.time_step
            / (stiffness * parameters.density_tolerance);
        least = max(least, floor(sqrt(squared)));
        // One iteration more makes the liquid a tenth stiffer, and a deep column would ring at each such
        // change. So the undone fraction makes up for the part of an iteration that was rounded off.
        let shortfall = clamp(squared / max(least * least, 1.0), 1.0, MOST_SHORTFALL);
        progress.undone_fraction = min(progress.undone_fraction * shortfall, parameters.undone_fraction);
    }
    progress.least_iterations =
        max(u32(min(least, f32(parameters.max_iterations))), parameters.min_iterations);
}
