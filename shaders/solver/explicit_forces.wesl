// The forces between neighbours that need no solve, in one walk: explicit viscosity (`viscosity/pair.wesl`),
// XSPH, and the consistent gradient (`consistency.wesl`).
//
// The same walk sums the rate of compression by the continuity equation, and with it does the first
// iteration of the divergence solve, which starts from zero. For the next time step it finds the top speed
// that the forces other than pressure would lead to.

import package::boundary::mirrors::{mirrors_of, compression_by_images};
import package::boundary::solids::in_plane;
import package::common::kernel::{in_support_radii, kernel_weight, kernel_gradient};
import package::common::neighbors::{neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::neighbors::{listed_particle, neighbor_count};
import package::common::parameters::{parameters, DFSPH};
import package::common::random::{FOR_BUCKLING, random};
import package::common::reduce::{PartialSum, store_partial_sum};
import package::common::work::{work, GROUP_SIZE, Group, group_index};
import package::control::progress::Progress;
import package::particles::types::{Point, Constraint, checked_length};
import package::viscosity::pair::viscous_acceleration;
import super::chebyshev::chebyshev_update;
import super::consistency::{correction_by, correction_by_images};
import super::crowding::{crowding_stretch, crowding_term, packed_crowding};
import super::symmetric::unpacked_deviator;

var<uniform> progress: Progress;
var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
var<storage> constraints: array<Constraint>;
var<storage> spurious_stresses: array<vec2u>;
// So far, `change` is the rate at which moving solids raise the remainder of the boundary volume fraction.
var<storage, read_write> points: array<Point>;
// This pass has no binding to spare for the `crowdings`, and writes them through w. See `control::loans`.
var<storage, read_write> accelerations: array<vec4f>;

@compute @workgroup_size(GROUP_SIZE)
fn main(group: Group, @builtin(local_invocation_index) lane: u32) {
    let first = listed_particle(group_index(group) * GROUP_SIZE);
    if first < work.count {
        var partial = PartialSum();
        if first + lane < work.count {
            partial = explicit_forces(first + lane);
        }
        store_partial_sum(first, lane, partial);
    }
}

// XSPH (Monaghan 1989) acts once in a step. A step that a target has cut very short counts as a longer one,
// since the next will be longer.
fn xsph_rate() -> f32 {
    return parameters.xsph * select(1.0, progress.short_step_weight, progress.short_step_weight > 0.0)
        / progress.time_step;
}

// A row or a sheet of particles that is pressed along itself buckles. One that lies exactly along the axes
// would not, as no gradient points out of it, and would stand as a pillar. So its pressure pushes as if it
// were crooked by this much, in support radii.
const CROOKEDNESS = 0.02;

fn buckling(i: u32) -> vec3f {
    let direction = in_plane(2.0 * random(vec4u(i, progress.particle_count, 0u, FOR_BUCKLING)).xyz - 1.0);
    return max(velocities[i].w, 0.0) * CROOKEDNESS * parameters.inverse_support_radius * direction;
}

fn explicit_forces(i: u32) -> PartialSum {
    let position = positions[i].xyz;
    let velocity = velocities[i].xyz;
    let constraint = constraints[i];
    let mirrors = mirrors_of(i);
    let point = points[i];

    var density_rate = point.change + dot(velocity, constraint.wall_gradient)
        + compression_by_images(mirrors, vec3f(), velocity, velocity, 1.0);
    var squared_gradients = constraint.wall_gradient * constraint.wall_gradient;
    var acceleration = vec3f();
    @if(consistent) let stress = unpacked_deviator(spurious_stresses[i]);
    @if(consistent) { acceleration += correction_by_images(mirrors, vec3f(), stress, stress); }
    @if(coverage) let stretch = crowding_stretch();
    @if(coverage) var crowding = crowding_term(vec3f(), stretch);
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
        let j = neighbor(entry);
        let offset = in_support_radii(position - positions[j].xyz);
        let other = velocities[j].xyz;
        let relative_velocity = velocity - other;
        let gradient = kernel_gradient(offset);
        density_rate += dot(relative_velocity, gradient);
        squared_gradients += gradient * gradient;
        @if(consistent) let other_stress = unpacked_deviator(spurious_stresses[j]);
        @if(consistent) { acceleration += correction_by(gradient, stress, other_stress); }
        if mirrors.count > 0u {
            density_rate += compression_by_images(mirrors, offset, velocity, other, 1.0);
            @if(consistent) { acceleration += correction_by_images(mirrors, offset, stress, other_stress); }
        }
        @if(!implicit) { acceleration += viscous_acceleration(offset, relative_velocity); }
        @if(xsph) { acceleration -= xsph_rate() * kernel_weight(offset) * relative_velocity; }
        @if(coverage) { crowding += crowding_term(offset, stretch); }
    }

    let negligible = 1e-6 * parameters.inverse_support_radius * parameters.inverse_support_radius;
    let is_unsupported = squared_gradients < vec3f(negligible);
    if any(is_unsupported) && neighbor_count(i) > 0u {
        acceleration += select(vec3f(), buckling(i), is_unsupported);
    }
    @if(coverage) { accelerations[i] = vec4f(acceleration, packed_crowding(crowding)); }
    @if(!coverage) { accelerations[i] = vec4f(acceleration, 0.0); }

    let compression_rate =
        select(0.0, max(density_rate, 0.0), neighbor_count(i) >= parameters.divergence_neighbors);
    @if(wcsph) { points[i] = Point(point.packed, 0.0, density_rate); }
    @if(!wcsph) {
        let correction =
            select(0.0, constraint.factor * compression_rate / progress.time_step, parameters.method == DFSPH);
        points[i] = chebyshev_update(Point(point.packed, 0.0, 0.0), correction, 0.0, 1.0);
    }
    let speed = checked_length(velocity + progress.time_step * (acceleration + parameters.gravity));
    return PartialSum(compression_rate, speed);
}
