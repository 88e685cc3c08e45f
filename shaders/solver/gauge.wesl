// The pressure that a gauge would show. Steps do not need it, but files, pictures and probes do.
//
// The solver's unknown p is the multiplier of the density constraint, and differs from that in two ways.
//
// It jumps from step to step, as particles strike each other within their kernels. So `advect.wesl` keeps its
// running mean, over the time that the flow takes to cross a kernel. Nothing shorter is resolved.
//
// And it equals the mechanical pressure only where the kernel sums are exact. That is the virial of the
// forces from neighbours and images (Irving and Kirkwood 1950). In D dimensions:
//
//     pressure_i = -(rest density / 2 D) sum_j V (p_i + p_j) x_ij . grad W_ij + the remainder's part

import package::boundary::mirrors::{Mirrors, mirrors_of, last_image, image_of, image_gradient};
import package::boundary::solids::walls;
import package::common::kernel::{DIMENSIONS, in_support_radii};
import package::common::neighbors::{neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::parameters::parameters;
import package::particles::types::Constraint;

// The running mean of p is in w.
var<storage> positions: array<vec4f>;
var<storage> constraints: array<Constraint>;

struct Gauge {
    // In Pa.
    pressure: f32,
    // What the pressure does to the particle, in m/s^2.
    acceleration: vec3f,
}

// The acceleration by one neighbour and its images in xyz, and its virial in w, for a unit of p_i + p_j.
fn pair_terms(mirrors: Mirrors, offset: vec3f) -> vec4f {
    var sum = vec4f();
    for (var number = 0u; number <= last_image(mirrors); number++) {
        let image = image_of(mirrors, number, offset);
        let gradient = image_gradient(image);
        sum -= vec4f(gradient, dot(image.offset, gradient) / (2.0 * parameters.inverse_support_radius));
    }
    return sum;
}

fn gauge_at(i: u32) -> Gauge {
    let mirrors = mirrors_of(i);
    let own = positions[i].w - parameters.ambient_pressure;
    // The remainder pushes from half a spacing away. It is negative where it pulls towards a mirror.
    let wall_gradient = constraints[i].wall_gradient;
    let arm = select(0.5, -0.5, dot(wall_gradient, mirrors.normals * vec3f(1.0)) > 0.0) * walls.spacing;
    var sum = own * (vec4f(-wall_gradient, arm * length(wall_gradient)) + 2.0 * pair_terms(mirrors, vec3f()));
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
        let other = positions[neighbor(entry)];
        let offset = in_support_radii(positions[i].xyz - other.xyz);
        sum += (own + other.w - parameters.ambient_pressure) * pair_terms(mirrors, offset);
    }
    return Gauge(parameters.rest_density * sum.w / DIMENSIONS, sum.xyz);
}
