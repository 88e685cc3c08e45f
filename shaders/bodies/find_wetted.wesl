// Lists the particles that free bodies touch, once the density pass has run. For `weigh.wesl` it also sums,
// with alpha_i for a particle's factor and x_i for its arm in the body's radii:
//
//     K_linear = sum_i alpha_i g_i g_i^T           K_angular = sum_i alpha_i (x_i x g_i) (x_i x g_i)^T

import package::boundary::find_mirrors::find_mirrors;
import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::remainder::remainder_with_share;
import package::boundary::solids::{solids, walls};
import package::boundary::volume_fraction::fraction_of;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::particles::types::Constraint;
import super::sums::add_to_sum;
import super::types::{Constants, State};
import super::wetted::{MOST_BODIES, Wetted, wetted, body_count, with_body};

var<storage> positions: array<vec4f>;
var<storage> constraints: array<Constraint>;
var<storage> body_constants: array<Constants>;
var<storage> body_states: array<State>;
var<storage, read_write> wetted_so_far: atomic<u32>;

// A symmetric matrix takes two sums: its diagonal, and the entries xy, yz and zx.
fn add_square(solid: u32, first_sum: u32, factor: f32, vector: vec3f) {
    add_to_sum(solid, first_sum, factor * vector * vector);
    add_to_sum(solid, first_sum + 1u, factor * vector * vector.yzx);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count || all(constraints[i].wall_gradient == vec3f()) {
        return;
    }
    let position = positions[i].xyz;
    var own = Wetted();
    own.particle = i;
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let solid = near.index;
        if solids[solid].is_free == 1u && body_count(own) < MOST_BODIES
            && fraction_of(solids[solid], position).value > 0.0 {
            let gradient = remainder_with_share(position, find_mirrors(position), solid).share;
            own = with_body(own, solid, gradient);
            let arm = (position - body_states[solid].origin) / body_constants[solid].radius;
            add_square(solid, 0u, constraints[i].factor, gradient);
            add_square(solid, 2u, constraints[i].factor, cross(arm, gradient));
        }
    }
    if body_count(own) > 0u {
        wetted[atomicAdd(&wetted_so_far, 1u)] = own;
    }
}
