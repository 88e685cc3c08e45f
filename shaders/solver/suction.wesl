// Lets the pressure fall below that of the air, so that a piston draws liquid and a siphon runs.
//
// Pressures are gauge pressures, and without this pass never negative. With it, the floor of the density
// solve is lower by the atmosphere's pressure inside the liquid, where the absolute pressure is then zero. On
// a free surface it stays as it is, since particles there lack neighbours and would pull each other into
// clumps.
//
// The pressure force has a part -2 p_i sum_j V grad W_ij, which evens the particles out if p_i is positive,
// and tears holes between them if it is negative. Sun et al. 2018 leave that part out under suction. We turn
// its sign round, with the last step's pressure. Only solids can hold liquid under suction, so it does not
// matter that this force has no reaction among the particles.

import package::boundary::mirrors::{mirrors_of, gradient_of_images};
import package::common::kernel::{in_support_radii, kernel_gradient};
import package::common::neighbors::{listed_particle, neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::particles::packed::with_pressure;
import package::particles::types::{Point, Constraint};

var<storage> positions: array<vec4f>;
// The last step's pressure is in w.
var<storage> velocities: array<vec4f>;
var<storage> densities: array<f32>;
var<storage> constraints: array<Constraint>;
var<storage, read_write> points: array<Point>;
// This pass also lowers the `pressure_floors`, through w. See `control::loans`.
var<storage, read_write> accelerations: array<vec4f>;

// A particle is inside the liquid if the density's slope, per support radius, is below the first of these,
// and on the surface above the second. A flat surface has 0.8.
const ON_SURFACE = vec2f(0.25, 0.5);
const EVEN = 4.0;
// Liquid whose relative density is below the first of these cannot pull, and above the second it can.
const THIN = vec2f(0.85, 0.95);

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i >= work.count {
        return;
    }
    let position = positions[i].xyz;
    let mirrors = mirrors_of(i);
    var gradient = 0.5 * constraints[i].wall_gradient + gradient_of_images(mirrors, vec3f());
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
        let offset = in_support_radii(position - positions[neighbor(entry)].xyz);
        gradient += kernel_gradient(offset) + gradient_of_images(mirrors, offset);
    }
    let slope = length(gradient) / parameters.inverse_support_radius;
    // Spray has no slope either, and is told by its density.
    let is_inside = (1.0 - smoothstep(ON_SURFACE.x, ON_SURFACE.y, slope))
        * smoothstep(THIN.x, THIN.y, densities[i] / parameters.rest_density);
    let most_suction = is_inside * parameters.atmosphere;
    let last_suction = clamp(-velocities[i].w, 0.0, most_suction);
    let own = accelerations[i];
    accelerations[i] = vec4f(own.xyz - EVEN * last_suction * gradient, own.w - most_suction);
    let pressure = max(points[i].pressure, -most_suction);
    points[i] = Point(with_pressure(points[i].packed, pressure), pressure, 0.0);
}
