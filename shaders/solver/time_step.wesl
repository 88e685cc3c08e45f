// Chooses the length of a step. With p for the highest pressure over the rest density, filtered over a few
// steps:
//
//     dt = min(cfl spacing / top speed, pressure_length / sqrt(p), max_time_step)
//
// The first limit is the CFL condition, which `stretched_step` eases for a few fast drops. The second is in
// none of the solvers' papers. `solver::limits` explains it, and has the limits that follow from the scene
// alone.

import package::boundary::solids::walls;
import package::common::parameters::{parameters, WCSPH};
import package::common::wide::{wide_difference, wide_to_float};
import package::control::gates::{progress, stop};
import package::control::progress::RETAKE;

const MOST_TICKS = 2147483648.0;
// After a step has been taken again, each may be longer than the last by this factor.
const RECOVERY = 1.1;
// A step in s that stands for no limit.
const UNLIMITED = 1e18;

// The lesser of `step` and the time that it takes to cover `distance` at `speed`, which may be zero.
fn within(step: f32, distance: f32, speed: f32) -> f32 {
    if speed * min(step, UNLIMITED) > distance {
        return distance / speed;
    }
    return step;
}

// The CFL condition, in s.
fn speed_limited_step() -> f32 {
    @if(moving) let speed = max(progress.top_speed, walls.top_speed);
    @if(!moving) let speed = progress.top_speed;
    return within(UNLIMITED, parameters.max_displacement, speed);
}

// The bulk of the liquid counts as this many times as fast as its RMS speed.
const BULK_SPEEDS = 1.5;
// A stretched step aims at this fraction of the divergence solve's tolerance.
const APPROACH = 0.9;
// The weight of one step in the filtered rate of compression, which swings with the number of iterations.
const RATE_WEIGHT = 0.25;

// The CFL condition is there to keep particles from running into each other unseen. But the fastest are
// mostly drops in flight, which have nothing to run into. So those may move further, as long as the bulk and
// the solids keep the condition, and the mean rate of compression leaves the divergence solve nothing to do.
// A mean does not notice a few drops that collide. In s.
fn stretched_step() -> f32 {
    var step = within(UNLIMITED, parameters.stretched_displacement, progress.top_speed);
    step = within(step, parameters.max_displacement, BULK_SPEEDS * progress.rms_speed);
    @if(moving) { step = within(step, parameters.max_displacement, walls.top_speed); }
    step = within(step, APPROACH * parameters.divergence_tolerance, progress.compression_rate);
    let may_stretch = progress.rms_speed > 0.0 && progress.phase != RETAKE;
    return max(select(0.0, step, may_stretch), speed_limited_step());
}

// The longest step under which particles stay in place at the filtered pressure, in s.
fn pressure_limited_step() -> f32 {
    let pressure = min(progress.top_pressure, parameters.crushing_pressure);
    var step = within(UNLIMITED, parameters.pressure_length, sqrt(pressure));
    if parameters.method == WCSPH {
        // By Tait's equation, sound is faster in compressed liquid.
        let sound_speed = sqrt(parameters.tait_exponent * (parameters.tait_stiffness + pressure));
        step = within(step, parameters.acoustic_length, sound_speed);
    }
    return step;
}

fn stable_step() -> f32 {
    return min(parameters.max_time_step, min(speed_limited_step(), pressure_limited_step()));
}

// Whether the CFL condition, without any stretch, is the shortest limit.
fn is_fast() -> bool {
    return speed_limited_step() < min(parameters.max_time_step, pressure_limited_step());
}

// The longest step that pressure and failed attempts allow, in s.
fn safe_step() -> f32 {
    let cautious = select(UNLIMITED, progress.cautious_step, progress.cautious_step > 0.0);
    return min(pressure_limited_step(), cautious);
}

fn choose_time_step() {
    if progress.phase != RETAKE {
        let rate = min(progress.divergence_error / progress.time_step, UNLIMITED);
        progress.compression_rate = mix(progress.compression_rate, rate, RATE_WEIGHT);
    }
    let longest = min(parameters.max_time_step, min(stretched_step(), pressure_limited_step()));
    if progress.phase != RETAKE {
        progress.cautious_step *= select(0.0, RECOVERY, RECOVERY * progress.cautious_step < longest);
    }
    let safe = safe_step();
    progress.step_fraction = min(safe / min(parameters.forced_step, speed_limited_step()), 1.0);
    let ticks = clamp(min(longest, safe) / parameters.seconds_per_tick, 1.0, MOST_TICKS);

    progress.last_step_ticks = progress.step_ticks;
    progress.last_time_step = progress.time_step;
    if progress.phase == RETAKE {
        // This attempt is so much shorter than the one that failed that it cannot pass the target.
        progress.step_ticks = u32(ticks);
    } else {
        // The time to the target is split evenly, so that no sliver is left. The slack keeps rounding from
        // adding a step.
        let remaining = wide_difference(stop.clock, progress.clock);
        let steps = max(ceil(wide_to_float(remaining) / ticks - 1e-3), 1.0);
        progress.step_ticks =
            select(max(u32(wide_to_float(remaining) / steps), 1u), remaining.x, steps == 1.0);
        // A target can still be very near. Undoing all compression within so short a step would be a kick.
        progress.short_step_weight = min(4.0 * f32(progress.step_ticks) / ticks, 1.0);
    }
    progress.time_step = f32(progress.step_ticks) * parameters.seconds_per_tick;
}
