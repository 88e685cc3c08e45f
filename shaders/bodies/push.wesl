// The first part of the bodies' iteration: sums what the present pressures do to them. A wetted particle is
// pushed by -p_i g_i, as `solver/pressure_force.wesl` has it, and the body takes the opposite:
//
//     F = sum_i m p_i g_i                       torque = sum_i x_i x m p_i g_i

import package::boundary::solids::walls;
import package::common::parameters::parameters;
import package::common::work::{GROUP_SIZE, Thread, thread_index};
import package::particles::types::Point;
import super::impulses::add_impulse;
import super::iteration::{is_due, solved_step};
import super::types::{Constants, State};
import super::wetted::{wetted, wetted_work, body_count, body_in, gradient_in};

var<storage> positions: array<vec4f>;
var<storage> points: array<Point>;
var<storage> body_constants: array<Constants>;
var<storage> body_states: array<State>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    if !is_due() || thread_index(thread) >= wetted_work.count {
        return;
    }
    let own = wetted[thread_index(thread)];
    var pressure = points[own.particle].pressure;
    // The ambient pressure of surface tension would act on a body's dry side too.
    @if(density) { pressure -= parameters.ambient_pressure; }
    for (var slot = 0u; slot < body_count(own); slot++) {
        let solid = body_in(own, slot);
        let arm = positions[own.particle].xyz - body_states[solid].origin;
        let impulse = solved_step() * pressure * gradient_in(own, slot);
        add_impulse(solid, body_constants[solid].radius, arm, impulse, walls.spacing / solved_step());
    }
}
