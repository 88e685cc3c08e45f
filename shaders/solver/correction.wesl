// The source term of the density solve: the c_i of `update_pressure.wesl`. The emitters use it too.
//
// DFSPH (Bender and Koschier 2017) undoes the whole compression e_i = rho_i / rho_0 - 1 in one step. We undo
// c_i = undone_fraction e_i, within the limits below. Where e_i is negative, c_i = e_i.

import package::common::parameters::parameters;
import package::control::progress::Progress;

// The most compression that one step undoes. Undoing a deep overlap at once would take a speed that shortens
// the next step, which would then take a higher speed still.
const MOST_CORRECTION = 0.05;
// Neither weight nor an impact compresses the bulk by more. Anything beyond this is an overlap of a few
// particles, and is undone in full however deep the liquid is.
const BULK_COMPRESSION = 0.01;
// The most of the liquid's mean compression that a step undoes, unless the tolerance allows as much. A
// compressed body that expands at once moves its far end by its whole length times that, and would leap.
const MOST_MEAN_COMPRESSION = 0.003;
const MOST_MEAN_TOLERANCES = 6.0;

fn most_mean_to_undo() -> f32 {
    return max(MOST_MEAN_COMPRESSION, MOST_MEAN_TOLERANCES * parameters.density_tolerance);
}

// By how much the relative density has to fall in this step. It is negative where the liquid is less dense
// than at rest.
fn compression_to_undo(relative_density: f32, step: Progress) -> f32 {
    let compression = relative_density - 1.0 - step.enclosed_excess;
    // A step that was shortened for safety undoes an overlap at the speed of a full one. At a higher speed it
    // would raise the very pressure that has shortened it.
    let most = parameters.undone_fraction * MOST_CORRECTION * step.step_fraction;
    let most_mean = most_mean_to_undo();
    let eased = compression * (most_mean / max(step.mean_compression, most_mean));
    let of_bulk = min(step.undone_fraction * compression, parameters.undone_fraction * eased);
    let undone = max(of_bulk, parameters.undone_fraction * (eased - BULK_COMPRESSION));
    return min(compression, step.short_step_weight * min(undone, most));
}

// The nearest velocity whose part along the unit vector `limit.xyz` is at least `limit.w`. Zero is no limit.
fn limited(velocity: vec3f, limit: vec4f) -> vec3f {
    return velocity + limit.xyz * max(limit.w - dot(velocity, limit.xyz), 0.0);
}
