// The third part of the bodies' iteration: tells `solver/update_pressure.wesl` how fast they would now raise
// the densities. With u for a body's velocity at the particle, and u^0 for that at the start of the step:
//
//     dr_i / dt = (dr_i / dt)^0 - g_i . (u - u^0)
//
// This is the transpose of `push.wesl`, so the pressure matrix stays symmetric. At the `start` of a round, it
// takes the first term over from `boundary/wall_rates.wesl`.

import package::common::work::{GROUP_SIZE, Thread, thread_index};
import package::control::progress::ADVECT;
import super::iteration::{progress, is_due};
import super::types::{Response, State, twist_of, velocity_at};
import super::wetted::{wetted, wetted_work, body_count, body_in, gradient_in};

var<storage> positions: array<vec4f>;
var<storage> body_states: array<State>;
var<storage> body_responses: array<Response>;
var<storage, read_write> wall_rates: array<f32>;

@if(start) @compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let index = thread_index(thread);
    if progress.phase < ADVECT && index < wetted_work.count {
        wetted[index].steady_rate = wall_rates[wetted[index].particle];
    }
}

@if(!start) @compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    if !is_due() || thread_index(thread) >= wetted_work.count {
        return;
    }
    let own = wetted[thread_index(thread)];
    var rate = own.steady_rate;
    for (var slot = 0u; slot < body_count(own); slot++) {
        let solid = body_in(own, slot);
        let arm = positions[own.particle].xyz - body_states[solid].origin;
        let change =
            velocity_at(body_responses[solid].twist, arm) - velocity_at(twist_of(body_states[solid]), arm);
        rate -= dot(gradient_in(own, slot), change);
    }
    wall_rates[own.particle] = rate;
}
