// Implicit viscosity (Weiler et al. 2018), stage 2: the first guess and its residual. With L for the pair
// term and the drag, and f for the other forces, conjugate gradients solve for the viscous acceleration a:
//
//     (1 - dt L) a = L (v + dt f)             first guess: a = -f             its residual: r = L v + f
//
// Unlike the paper, f includes the last step's pressure. `viscosity` says why.

import package::boundary::mirrors::{mirrors_of, gradient_of_images};
import package::common::kernel::{in_support_radii, kernel_gradient};
import package::common::neighbors::{listed_particle, neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::parameters::parameters;
import package::common::reduce::{PartialSum, store_partial_sum};
import package::common::work::{work, GROUP_SIZE, Group, group_index};
import package::control::progress::Progress;
import package::particles::types::Constraint;
import super::pair::viscous_response;

var<uniform> progress: Progress;
var<storage> positions: array<vec4f>;
// The last step's pressure is in w.
var<storage> velocities: array<vec4f>;
var<storage> constraints: array<Constraint>;
var<storage, read_write> accelerations: array<vec4f>;
var<storage, read_write> residuals: array<vec4f>;

@compute @workgroup_size(GROUP_SIZE)
fn main(group: Group, @builtin(local_invocation_index) lane: u32) {
    let first = listed_particle(group_index(group) * GROUP_SIZE);
    if first < work.count {
        var residual = vec3f();
        if first + lane < work.count {
            residual = begin(first + lane);
        }
        store_partial_sum(first, lane, PartialSum(dot(residual, residual), 0.0));
    }
}

fn begin(i: u32) -> vec3f {
    let position = positions[i].xyz;
    let own = velocities[i];
    var viscous = residuals[i].xyz;
    let mirrors = mirrors_of(i);
    var by_pressure = -own.w * (constraints[i].wall_gradient + 2.0 * gradient_of_images(mirrors, vec3f()));
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
        let j = neighbor(entry);
        let offset = in_support_radii(position - positions[j].xyz);
        let other = velocities[j];
        // Particles move in straight lines, so a pair that turns also parts. Without this a spinning body
        // would swell.
        let relative = own.xyz - other.xyz;
        viscous += viscous_response(
            offset, dot(relative, offset + in_support_radii(0.5 * progress.time_step * relative)),
        );
        by_pressure -= (own.w + other.w) * (kernel_gradient(offset) + gradient_of_images(mirrors, offset));
    }
    let other_forces = parameters.gravity + by_pressure;
    let residual = viscous + accelerations[i].xyz + other_forces;
    accelerations[i] = vec4f(-other_forces, accelerations[i].w);
    residuals[i] = vec4f(residual, 0.0);
    return residual;
}
