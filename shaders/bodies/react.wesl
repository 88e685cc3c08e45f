// After advection: gives a body the opposite of what its contact and friction have done to the particles.
// Those are drops and films that build no pressure, and the wall's stress. See `boundary/contact.wesl`.
//
// The particles have met the body as if it could not yield. So this pass also sums their mass over the
// body's, for `place.wesl`.

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{solids, walls, clearance, wall_velocity};
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::control::progress::Progress;
import super::impulses::add_impulse;
import super::sums::add_to_sum;
import super::types::{Constants, Response, State, inverse_mass_along};

var<uniform> progress: Progress;
// Before contact and friction, and after.
var<storage> velocities: array<vec4f>;
var<storage> moved_velocities: array<vec4f>;
var<storage> moved_positions: array<vec4f>;
var<storage> body_constants: array<Constants>;
var<storage> body_states: array<State>;
var<storage> body_responses: array<Response>;

// `walls.solid_count` if none is near.
fn nearest_solid(position: vec3f) -> u32 {
    var nearest = walls.solid_count;
    var least = 3e38;
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let gap = clearance(solids[near.index], position).value;
        nearest = select(nearest, near.index, gap < least);
        least = min(gap, least);
    }
    return nearest;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    let impulse = velocities[i].xyz - moved_velocities[i].xyz;
    if dot(impulse, impulse) == 0.0 {
        return;
    }
    let position = moved_positions[i].xyz;
    let solid = nearest_solid(position);
    if solid == walls.solid_count || solids[solid].is_free == 0u {
        return;
    }
    let arm = position - body_states[solid].origin;
    add_impulse(solid, body_constants[solid].radius, arm, impulse, walls.spacing / progress.time_step);

    // Friction takes only a part of a particle's speed, and only that part of its mass counts.
    let direction = normalize(impulse);
    let speed = dot(velocities[i].xyz - wall_velocity(solids[solid], position), direction);
    let stopped = length(impulse) / max(speed, length(impulse));
    let mass_ratio = stopped * inverse_mass_along(body_responses[solid].mobility, arm, direction);
    add_to_sum(solid, 2u, vec3f(mass_ratio, 0.0, 0.0));
}
