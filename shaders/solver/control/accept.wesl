// Accepts the velocities that a step has found, or throws them away, to take the step again at half its
// length. No particle has changed yet, so a new density pass is all that it takes to go back.

import package::common::parameters::{parameters, WCSPH};
import package::common::reduce::sum_all;
import package::common::work::GROUP_SIZE;
import package::control::gates::{progress, count_in, enter};
import package::control::progress::{PREDICT, DENSITY_SOLVE, SETTLE, ADVECT, DENSITIES};
import package::particles::types::RUNAWAY;
import package::solver::convergence::{Tally, density_error, is_solved};
import package::solver::time_step::stable_step;

var<uniform> tally: Tally;
var<storage, read_write> next_iteration: u32;

// The weights of one step's pressure in the filtered pressure, when that rises and when it falls. An
// oscillation takes several steps to grow, and a time step that followed every flicker would cause more of
// them.
const RISE = 0.25;
const FALL = 0.08;
// A pressure below this fraction of the filtered one has all but gone.
const GONE = 0.125;
// A step counts as an impact if it is this many times as long as its mean pressure allows. Liquid a few
// particles thick takes no harm from being stopped in one step, and is allowed more. The iterations of a
// solve tell how thick it is.
const IMPACT = 1.5;
const THIN_IMPACT = 3.0;
const THIN_ITERATIONS = 20u;
// After a failed attempt, no further step is taken again until steps are back at this fraction of the stable
// one.
const RECOVERED = 0.125;
// A solve that may take fewer iterations was cut short on purpose, and has failed only at this many times the
// error.
const FULL_SOLVE = 32u;
const SHORT_SOLVE_SLACK = 10.0;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(local_invocation_index) lane: u32) {
    let count = count_in(SETTLE);
    let partial = sum_all(lane, count);
    if lane != 0u || (progress.phase != PREDICT && progress.phase != DENSITY_SOLVE) {
        return;
    }
    progress.density_iteration = tally.iterations;
    if !is_solved(tally, progress) {
        // The next round takes the solve up, and has to begin with a prediction.
        next_iteration = 0u;
        enter(DENSITY_SOLVE);
        return;
    }
    if parameters.method != WCSPH {
        progress.density_error = density_error(tally, progress);
    }
    let slack = select(SHORT_SOLVE_SLACK, 1.0, parameters.max_iterations >= FULL_SOLVE);
    let has_failed = parameters.method != WCSPH && progress.density_error > slack * parameters.failed_error;
    let has_runaway = partial.maximum >= RUNAWAY;
    // The liquid as a whole has struck something. Stopped within one step it would be driven into itself, and
    // rebound.
    let mean_pressure = partial.sum / f32(max(count, 1u));
    let impact = select(IMPACT, THIN_IMPACT, progress.density_iteration < THIN_ITERATIONS);
    let allowed = parameters.pressure_length * select(impact, 1.0, progress.cautious_step > 0.0);
    let is_impact = sqrt(mean_pressure) * progress.time_step > allowed;
    // Liquid that has no room is only stiffer in a shorter step. It has to yield, so that `flow/escape` can
    // tell.
    let can_expand = progress.mean_pressure < parameters.crushing_pressure;
    if (has_runaway || (can_expand && (has_failed || is_impact))) && can_retake() {
        progress.retakes++;
        progress.retaken_steps++;
        progress.cautious_step = 0.5 * progress.time_step;
        progress.time_step = progress.last_time_step;
        progress.step_ticks = progress.last_step_ticks;
        enter(DENSITIES);
    } else {
        if !has_runaway {
            progress.top_pressure = filtered(progress.top_pressure, partial.maximum);
            progress.mean_pressure = filtered(progress.mean_pressure, mean_pressure);
        }
        progress.retakes = 0u;
        enter(ADVECT);
    }
}

// Whether this step may be taken again. Steps that are still far shorter after earlier attempts are accepted
// as they are. Otherwise a fault that no step is short enough for would bring the clock to a halt.
fn can_retake() -> bool {
    let has_recovered = progress.cautious_step == 0.0 || RECOVERED * stable_step() < progress.cautious_step;
    return progress.retakes < parameters.most_retakes && (progress.retakes > 0u || has_recovered);
}

// A low-pass filter on a pressure. In deep liquid the result falls so slowly that it outlasts the ringing of
// sound, which time steps that followed it would amplify. It falls faster if the pressure has all but gone,
// as that was an impact and not the weight of the liquid.
fn filtered(before: f32, now: f32) -> f32 {
    let change = min(now, 2.0 * parameters.crushing_pressure) - before;
    let slowing =
        max(progress.step_fraction * progress.step_fraction, select(0.01, 0.5, now < GONE * before));
    return before + select(FALL * slowing, RISE, change > 0.0) * change;
}
