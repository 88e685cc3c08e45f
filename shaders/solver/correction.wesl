// What the density solve aims at, shared with the emitters, which add to it.

import package::common::parameters::parameters;
import super::progress::Progress;

// The most compression that one step undoes. Undoing a deep overlap at once would take a speed that shortens
// the next step, which would then take a higher speed still.
const MOST_CORRECTION = 0.05;
// In tolerances. The weight of the liquid compresses no particle by more. What is beyond is local, and is undone at once
// however deep the liquid is.
const BULK_COMPRESSION = 4.0;

// By how much the relative density has to fall in this step, to undo its share of the `compression`. It is
// negative where there is room.
fn compression_to_undo(compression: f32, step: Progress) -> f32 {
    // A step that was shortened for safety undoes an overlap at the speed of a full one. At a higher speed it would raise
    // the very pressure that has shortened it.
    let counted = min(compression, MOST_CORRECTION);
    let local = max(counted - BULK_COMPRESSION * parameters.density_tolerance, 0.0);
    let undone = max(step.undone_share * counted, parameters.undone_share * min(local, MOST_CORRECTION * step.shortening));
    return min(compression, step.correction * undone);
}

// The nearest velocity whose part along the unit vector `limit.xyz` is at least `limit.w`. Zero is no limit.
fn limited(velocity: vec3f, limit: vec4f) -> vec3f {
    return velocity + limit.xyz * max(limit.w - dot(velocity, limit.xyz), 0.0);
}
