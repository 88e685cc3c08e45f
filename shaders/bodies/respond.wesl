// The second part of the bodies' iteration: the velocities that they would have under the present pressures.
// In the `density` solve, gravity and contacts act too. The `last` time, the bodies move by those velocities.

import package::boundary::solids::{MAX_SOLIDS, solids, walls, composed, rotated};
import package::common::parameters::parameters;
import super::impulses::take_impulses;
import super::iteration::{is_due, solved_step};
import super::solve_contacts::{body_constants, body_responses, keep_contacts, with_contacts};
import super::types::{Constants, State, Twist, gyration_at, inverse_gyration_at, twist_of, twist_sum};

var<storage, read_write> body_states: array<State>;
// The direction and the depth of `scene::Abyss`, or zero.
var<uniform> abyss: vec4f;

// The contacts' impulses carry over from each iteration to the next, so only the last has to converge.
@if(!last) const SWEEPS = 8u;
@if(last) const SWEEPS = 48u;

fn without_contacts(solid: u32) -> Twist {
    let body = body_constants[solid];
    let mobility = body_responses[solid].mobility;
    let by_pressure = take_impulses(solid, body.radius, mobility, walls.spacing / solved_step());
    var twist = twist_sum(twist_of(body_states[solid]), by_pressure);
    @if(density) {
        let fall = solved_step() * parameters.gravity;
        let arm = rotated(body_states[solid].rotation, body.to_center_of_mass);
        twist.linear += body.shifts * fall;
        twist.angular += mobility.angular * cross(arm, fall / body.inverse_mass);
    }
    return twist;
}

// `angles` is an axis times a small angle. The series stands for the tangent of half of that.
fn turned(rotation: vec4f, angles: vec3f) -> vec4f {
    return normalize(composed(vec4f(0.5 * angles * (1.0 + dot(angles, angles) / 12.0), 1.0), rotation));
}

// The semi-implicit Euler step. As the body turns it keeps its angular momentum, and not its angular
// velocity, which is taken at the middle of the step.
fn moved(body: Constants, before: State, twist: Twist) -> State {
    let momentum = gyration_at(body, before.rotation) * twist.angular;
    let halfway = turned(before.rotation, 0.5 * solved_step() * twist.angular);
    var state = before;
    state.rotation = turned(before.rotation, solved_step() * (inverse_gyration_at(body, halfway) * momentum));
    state.angular_velocity = inverse_gyration_at(body, state.rotation) * momentum;
    // A body that fell for ever would shorten the step for ever.
    let is_lost = dot(before.origin, abyss.xyz) > abyss.w && dot(twist.linear, abyss.xyz) > 0.0;
    state.velocity = select(twist.linear, vec3f(), is_lost);
    state.origin += solved_step() * state.velocity;
    return state;
}

@compute @workgroup_size(MAX_SOLIDS)
fn main(@builtin(local_invocation_index) solid: u32) {
    if !is_due() {
        return;
    }
    let is_free = solid < walls.solid_count && solids[solid].is_free == 1u;
    var twist = Twist();
    if is_free {
        twist = without_contacts(solid);
    }
    @if(density) { twist = with_contacts(solid, twist, SWEEPS, solved_step()); }
    if is_free {
        body_responses[solid].twist = twist;
        @if(last) {
            body_states[solid] = moved(body_constants[solid], body_states[solid], twist);
            body_states[solid].kept_contacts = keep_contacts(solid, solved_step());
        }
    }
}
