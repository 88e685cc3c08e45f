// The density and the DFSPH factor (Bender and Koschier 2017), in one walk over the neighbours. Wang et al.
// 2018 restate the factor as rho_i / xi_i in their eq. 25.
//
// V is the volume of a particle. The sums run over the neighbours and over the images in walls
// (`boundary/mirrors.wesl`). r_i is what remains of the boundary volume fraction (`boundary/remainder.wesl`).
//
//     rho_i / rho_0 = V W(0) + sum_j V W_ij + r_i
//     D_i = |sum_j V grad W_ij + grad r_i|^2 + sum_j |V grad W_ij|^2
//     alpha_i = clamp(N_i / N_min + 3 s_i, 0.4, 1) / (D_i max(rho_i / rho_0, 1))
//
// D_i is the diagonal of the pressure matrix. So 1 / D_i is the pressure over the rest density that would
// undo a unit of compression in a unit of time, if no other pressure changed. It is the paper's factor, rho_i
// / (|sum_j m grad W_ij|^2 + sum_j |m grad W_ij|^2), times rho_0 and with rho_i = rho_0. We depart from the
// paper as follows:
//
// - Solids enter through images and r_i, not as particles of their own.
// - The factor is damped where a full update would overshoot: by the density where liquid is compressed, and
//   by the number of neighbours N_i where that is below N_min, which is 0.6 of the number in the bulk. s_i is
//   the solids' whole part of the density.
// - The factor is zero for a particle that touches nothing.
//
// The same walk adds up the stresses of `consistency.wesl`, and what `control/enclosure.wesl` needs.

import package::boundary::mirrors::{Mirrors, mirrors_of, last_image, image_of, image_weight};
import package::common::kernel::{in_support_radii, kernel_weight, kernel_gradient};
import package::common::neighbors::{neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::neighbors::{listed_particle, neighbor_count};
import package::common::parameters::parameters;
import package::common::reduce::{PartialSum, store_partial_sum};
import package::common::work::{work, GROUP_SIZE, Group, group_index};
import package::control::progress::Progress;
import package::particles::types::Constraint;
import package::viscosity::pair::viscous_acceleration;
import super::consistency::spurious_stress;
import super::exposure::{centroid_term, exposure};
import super::symmetric::{Symmetric, outer_product, packed_deviator, scaled, symmetric_sum};

var<uniform> progress: Progress;
var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
// These two hold the remainder and its gradient so far.
var<storage, read_write> densities: array<f32>;
var<storage, read_write> constraints: array<Constraint>;
var<storage, read_write> spurious_stresses: array<vec2u>;

@compute @workgroup_size(GROUP_SIZE)
fn main(group: Group, @builtin(local_invocation_index) lane: u32) {
    let first = listed_particle(group_index(group) * GROUP_SIZE);
    if first < work.count {
        var partial = PartialSum();
        if first + lane < work.count {
            partial = density_pass(first + lane);
        }
        store_partial_sum(first, lane, partial);
    }
}

// alpha_i. Compression raises the matrix's largest eigenvalue in proportion. So does a density that comes
// from a few close neighbours, as in a thread that is pushed together.
fn damped_factor(diagonal: f32, relative_density: f32, neighbors: u32, boundary: f32) -> f32 {
    let support = f32(neighbors) / f32(parameters.divergence_neighbors) + 3.0 * boundary;
    return clamp(support, 0.4, 1.0) / (diagonal * max(relative_density, 1.0));
}

// Sums over neighbours and images.
struct Sums {
    weight: f32,
    // The images' part of the weight.
    image_weight: f32,
    gradient: vec3f,
    squared_gradient: f32,
    centroid: vec4f,
    // In support radii per m.
    moments: Symmetric,
}

var<private> sums: Sums;

// `presence` is one for a neighbour, and its weight for an image.
fn add(offset: vec3f, presence: f32) {
    let weight = presence * kernel_weight(offset);
    let gradient = presence * kernel_gradient(offset);
    sums.centroid += presence * centroid_term(offset);
    sums.weight += weight;
    sums.gradient += gradient;
    sums.squared_gradient += dot(gradient, gradient);
    @if(consistent) { sums.moments = symmetric_sum(sums.moments, outer_product(-gradient, offset)); }
}

fn add_images(mirrors: Mirrors, offset: vec3f) {
    for (var number = 1u; number <= last_image(mirrors); number++) {
        let image = image_of(mirrors, number, offset);
        add(image.offset, image.weight);
        sums.image_weight += image_weight(image);
    }
}

// Returns the particle's compression, and its exposure.
fn density_pass(i: u32) -> PartialSum {
    let position = positions[i].xyz;
    let mirrors = mirrors_of(i);
    @if(consistent) let velocity = velocities[i];
    @if(consistent) var viscous = Symmetric();
    add_images(mirrors, vec3f());
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
        let j = neighbor(entry);
        let offset = in_support_radii(position - positions[j].xyz);
        @if(consistent) {
            let acceleration = viscous_acceleration(offset, velocity.xyz - velocities[j].xyz);
            viscous = symmetric_sum(viscous, outer_product(acceleration, offset));
        }
        add(offset, 1.0);
        add_images(mirrors, offset);
    }

    let support_radius = 1.0 / parameters.inverse_support_radius;
    let remainder = densities[i] / parameters.rest_density;
    let wall_gradient = constraints[i].wall_gradient;
    let density = kernel_weight(vec3f()) + sums.weight + remainder;
    let own_gradient = sums.gradient + wall_gradient;
    let diagonal = dot(own_gradient, own_gradient) + sums.squared_gradient;
    let factor = damped_factor(diagonal, density, neighbor_count(i), remainder + sums.image_weight);
    densities[i] = parameters.rest_density * density;
    constraints[i].factor = select(0.0, factor, diagonal * support_radius * support_radius > 1e-6);
    @if(consistent) {
        // The remainder pushes along the mirrors' normals, from where the mirrors are.
        let pushes = -(wall_gradient * mirrors.normals) * mirrors.heights;
        for (var slot = 0u; slot < mirrors.count; slot++) {
            let normal = mirrors.normals[slot];
            sums.moments = symmetric_sum(sums.moments, outer_product(pushes[slot] * normal, normal));
        }
        // A spike of the last step's pressure is over by now. At most twice what has lasted counts.
        let pressure = clamp(velocity.w, 0.0, 2.0 * progress.top_pressure);
        spurious_stresses[i] = packed_deviator(spurious_stress(
            scaled(support_radius, sums.moments), pressure, scaled(0.5 * support_radius, viscous),
            length(wall_gradient) * support_radius,
        ));
    }
    let exposed = exposure(sums.centroid, wall_gradient);
    @if(wcsph) return PartialSum(max(density - 1.0, 0.0), exposed);
    @if(!wcsph) return PartialSum(density - 1.0, exposed);
}
