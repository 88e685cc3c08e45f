// What the density solve aims at, shared with the emitters, which add to it.

import package::common::parameters::parameters;

// The most compression that one step undoes. Undoing a deep overlap at once would take a speed that shortens
// the next step, which would then take a higher speed still.
const MOST_CORRECTION = 0.05;

// By how much the relative density has to fall in a step that undoes this `share` of the `compression`. It is
// negative where there is room.
fn compression_to_undo(compression: f32, share: f32) -> f32 {
    return min(compression, share * parameters.undone_share * min(compression, MOST_CORRECTION));
}

// The nearest velocity whose part along the unit vector `limit.xyz` is at least `limit.w`. Zero is no limit.
fn limited(velocity: vec3f, limit: vec4f) -> vec3f {
    return velocity + limit.xyz * max(limit.w - dot(velocity, limit.xyz), 0.0);
}
