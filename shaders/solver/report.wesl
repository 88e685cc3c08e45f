// The pressure that a gauge would show, and the acceleration that it causes. Steps need neither.
//
// The solver's unknown p is the multiplier of the density constraint. It equals the mechanical pressure only
// where the kernel sums are exact. It is some 4 % higher in settled liquid. The mechanical pressure is the
// virial of the forces from neighbours and images (Irving and Kirkwood 1950):
//
//     pressure_i = -(rest density / 2 D) sum_j V (p_i + p_j) x_ij . grad W_ij + the remainder's part
//
// Here D is the number of dimensions.

import package::boundary::mirrors::{Mirrors, mirrors_of, last_image, image_of, image_gradient};
import package::boundary::solids::walls;
import package::common::kernel::{DIMENSIONS, in_support_radii};
import package::common::neighbors::{listed_particle, neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::particles::types::Constraint;

var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
var<storage> constraints: array<Constraint>;
var<storage, read_write> pressures: array<f32>;
var<storage, read_write> pressure_accelerations: array<f32>;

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

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i >= work.count {
        return;
    }
    let position = positions[i].xyz;
    let mirrors = mirrors_of(i);
    let own = velocities[i].w - parameters.ambient_pressure;
    // The remainder pushes from half a spacing away. It is negative where it pulls towards a mirror.
    let wall_gradient = constraints[i].wall_gradient;
    let arm = select(0.5, -0.5, dot(wall_gradient, mirrors.normals * vec3f(1.0)) > 0.0) * walls.spacing;
    var sum = own * (vec4f(-wall_gradient, arm * length(wall_gradient)) + 2.0 * pair_terms(mirrors, vec3f()));
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
        let j = neighbor(entry);
        let offset = in_support_radii(position - positions[j].xyz);
        sum += (own + velocities[j].w - parameters.ambient_pressure) * pair_terms(mirrors, offset);
    }
    pressures[i] = parameters.rest_density * sum.w / DIMENSIONS;
    pressure_accelerations[i] = length(sum.xyz);
}
