// Ends a step: advances the clock and the totals, or halts for the host if something is wrong.

import package::common::parameters::{parameters, WCSPH};
import package::common::reduce::{sum_all, sum_all_second};
import package::common::wide::{wide_sum, wide_to_float};
import package::common::work::GROUP_SIZE;
import package::control::gates::{progress, count_in, enter};
import package::control::progress::{ADVECT, DENSITIES, BETWEEN_STEPS, RETAKE, LISTS_FULL, BLOWN_UP};
import super::enclosure::allow_for_enclosure;

var<storage> overflow: u32;

// What a step keeps of the peak of the density solve's iterations.
const PEAK_KEPT = 0.98;

// Errors are summed as integers, which lose nothing over a long run. Rust twin: `control::ERROR_UNIT`.
fn in_error_units(error: f32) -> u32 {
    return u32(clamp(error, 0.0, 1.0) * 1073741824.0);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(local_invocation_index) lane: u32) {
    let count = count_in(DENSITIES);
    let of_densities = sum_all_second(lane, count);
    workgroupBarrier();
    let partial = sum_all(lane, count);
    if lane != 0u || progress.phase < ADVECT || progress.phase > DENSITIES {
        return;
    }
    let mean = partial.sum / f32(max(count, 1u));
    // The first density pass follows no motion, nor does one that is repeated with longer lists or for a
    // second attempt.
    if progress.phase == ADVECT {
        allow_for_enclosure(of_densities, count);
        progress.clock = wide_sum(progress.clock, progress.step_ticks);
        progress.steps = wide_sum(progress.steps, 1u);
        progress.density_iterations = wide_sum(progress.density_iterations, progress.density_iteration);
        progress.peak_iterations = max(f32(progress.density_iteration), PEAK_KEPT * progress.peak_iterations);
        progress.divergence_iterations =
            wide_sum(progress.divergence_iterations, progress.divergence_iteration);
        progress.viscosity_iterations = wide_sum(progress.viscosity_iterations, progress.viscosity_iteration);
        // The compression at which the solve's error would level off, with the fraction that this step has
        // undone.
        let error = progress.density_error * parameters.undone_fraction / progress.undone_fraction;
        progress.density_errors = wide_sum(progress.density_errors, in_error_units(error));
        progress.divergence_errors =
            wide_sum(progress.divergence_errors, in_error_units(progress.divergence_error));
        let is_spent = progress.density_iteration >= parameters.max_iterations && parameters.method != WCSPH;
        progress.unconverged_steps += u32(is_spent && error > parameters.density_tolerance);
        progress.unconverged_viscosity_steps += progress.viscosity_failed;
    }
    progress.divergence_error = select(mean * progress.time_step, 0.0, parameters.method == WCSPH);
    progress.top_speed = partial.maximum;
    progress.longest_list = overflow;

    let free_fall = length(parameters.gravity) * wide_to_float(progress.clock) * parameters.seconds_per_tick;
    if progress.retakes > 0u {
        enter(RETAKE);
    } else if partial.maximum > parameters.speed_limit + free_fall {
        enter(BLOWN_UP);
    } else {
        enter(select(BETWEEN_STEPS, LISTS_FULL, overflow > 0u));
    }
}
