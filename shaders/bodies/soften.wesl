// Lowers the factors of the wetted particles, so that the eigenvalues of the pressure matrix stay below the
// lambda of `solver/chebyshev.wesl` when bodies add the mu of `weigh.wesl` to them:
//
//     alpha_i <- alpha_i lambda / (lambda + mu)
//
// This changes how fast the iterations converge, and not what they converge to.

import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::particles::types::Constraint;
import super::types::Response;
import super::wetted::{wetted, wetted_work, body_count, body_in};

var<storage> body_responses: array<Response>;
var<storage, read_write> constraints: array<Constraint>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    if thread_index(thread) >= min(work.count, wetted_work.count) {
        return;
    }
    let own = wetted[thread_index(thread)];
    var eigenvalue = parameters.largest_eigenvalue;
    for (var slot = 0u; slot < body_count(own); slot++) {
        eigenvalue += body_responses[body_in(own, slot)].eigenvalue;
    }
    constraints[own.particle].factor *= parameters.largest_eigenvalue / eigenvalue;
}
