// Puts the free bodies into `solids`, where all other shaders find them, and finds the speed that limits the
// next step. It can be repeated in any round.
//
// It first applies what `react.wesl` has summed, if anything. Should the particles there outweigh the body,
// that is cut down to what brings the body to their speed.

import package::boundary::solids::{MAX_SOLIDS, Solid, Walls, rotated};
import package::control::progress::{Progress, ADVECT};
import super::impulses::take_impulses;
import super::sums::take_sum;
import super::types::{Constants, State, mobility_at, twist_of, twist_sum, twist_times, velocity_at};

var<uniform> progress: Progress;
var<storage> body_constants: array<Constants>;
var<storage, read_write> body_states: array<State>;
var<storage, read_write> moved_solids: array<Solid>;
var<storage, read_write> moved_walls: Walls;

var<workgroup> speeds: array<f32, MAX_SOLIDS>;

// Returns a bound on the speed of any of its points.
fn place(solid: u32) -> f32 {
    let body = body_constants[solid];
    let state = body_states[solid];
    let mobility = mobility_at(body, state.rotation);
    let change = take_impulses(solid, body.radius, mobility, moved_walls.spacing / progress.time_step);
    let twist = twist_sum(twist_of(state), twist_times(1.0 / max(take_sum(solid, 2u).x, 1.0), change));
    body_states[solid].velocity = twist.linear;
    body_states[solid].angular_velocity = twist.angular;

    let arm = rotated(state.rotation, body.to_center);
    let placed = &moved_solids[solid];
    (*placed).world_from_solid = state.rotation;
    (*placed).center = state.origin + arm;
    (*placed).velocity = velocity_at(twist, arm);
    (*placed).angular_velocity = twist.angular;
    return length(twist.linear) + length(twist.angular) * body.radius;
}

@compute @workgroup_size(MAX_SOLIDS)
fn main(@builtin(local_invocation_index) solid: u32) {
    if progress.phase < ADVECT {
        return;
    }
    let count = moved_walls.solid_count;
    speeds[solid] = 0.0;
    if solid < count && moved_solids[solid].is_free == 1u {
        speeds[solid] = place(solid);
    }
    workgroupBarrier();
    if solid == 0u {
        var top_speed = moved_walls.scripted_speed;
        for (var index = 0u; index < count; index++) {
            top_speed = max(top_speed, speeds[index]);
        }
        moved_walls.top_speed = top_speed;
    }
}
