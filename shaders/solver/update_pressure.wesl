// The density update: the second half of an iteration of either pressure solve. It predicts the density and
// corrects the pressure, after Bender and Koschier 2017. Wang et al. 2018 restate the paper's updates as
// their eqs. 25, 28 and 29. The last multiplies by their xi, where it should divide.
//
// V is a particle's volume, r the remainder of the boundary volume fraction, p the pressure over the rest
// density, and alpha the DFSPH factor of `density_and_factor`. The first half, `predict_displacement`, has
// found the displacement u_i by which each particle would move in this step under the present pressures. By
// the continuity equation, the density over the rest density would then change by
//
//     d_i = sum_j V (u_i - u_j) . grad W_ij + u_i . grad r_i + dt (dr_i / dt of moving solids)
//
// The sum runs over the images in walls too. Jacobi's update of the pressure is
//
//     J_i = alpha_i d_i / dt^2                in the divergence solve, which drives d_i to zero
//     J_i = alpha_i (d_i + c_i) / dt^2        in the `density` solve, which also undoes the compression c_i
//
// and iteration k applies it as
//
//     p_i = max(p_i + (2k - 3) / (2k + 1) (its last change) + (8k - 4) / (2k + 1) J_i / lambda, floor_i)
//
// The solve ends when the mean of max(d_i + c_i, 0) is within its tolerance. This departs from the paper as
// follows:
//
// - The paper adds J_i as it is. Our weights are Chebyshev's, for a matrix whose eigenvalues are below
//   lambda. Iterations then grow with the liquid's depth, not with its square.
// - The paper has c_i = rho_i / rho_0 - 1. So do we, but for three things that `compression_to_undo` adds.
//   A step undoes at most 5 %. In deep liquid, whose steps are shorter by a factor f, it undoes only f^2 of
//   a compression, so that the liquid does not ring. Thick liquid undoes less too.
// - The paper changes the velocities in every iteration. We sum up the pressure, and apply it once at the
//   end. The floor is zero in the divergence solve, and that solve's result in the density solve, where
//   `suction.wesl` may lower it.
// - Particles with few neighbours take no part in the divergence solve, whose dt is that of the step before.
//
// IISPH (Ihmsen et al. 2014) is the density solve alone. `pcisph` (Solenthaler and Pajarola 2009) sums the
// change of the kernel itself, W(x_ij + u_ij) - W(x_ij), in place of its linear part, and adds J_i with one
// factor for all particles.

import package::boundary::mirrors::{Mirrors, mirrors_of, compression_by_images, leaving, without_edge};
import package::common::kernel::{kernel_weight, kernel_gradient};
import package::common::neighbors::{listed_particle, neighbor_count, neighbors_of};
import package::common::neighbors::{has_neighbor, next_two, two_neighbors, second_weight};
import package::common::parameters::parameters;
import package::common::reduce::{PartialSum, store_partial_sum, sum_group};
import package::common::work::{work, GROUP_SIZE, Group, group_index};
import package::control::progress::Progress;
import package::particles::packed::{Prediction, predicted_from, predicted_displacement};
import package::particles::packed::{difference_of, with_pressure};
import package::particles::types::{Point, Constraint};
import super::chebyshev::chebyshev_update;
import super::convergence::{add_to_tally, count_iteration};
import super::correction::compression_to_undo;

var<uniform> progress: Progress;
// The number of this iteration of the density solve, or zero if that has ended. See `convergence.wesl`.
var<uniform> next_iteration: u32;
var<storage, read_write> points: array<Point>;
var<storage> predictions: array<Prediction>;
var<storage> constraints: array<Constraint>;
var<storage> densities: array<f32>;
// With emitters this is c_i, together with what their gaps add to d_i. See `flow/emitters/make_room.wesl`.
var<storage> source_terms: array<f32>;
// The floor is in w.
var<storage> pressure_floors: array<vec4f>;
// dr_i / dt: how fast moving solids raise the remainder, in 1/s.
var<storage> wall_rates: array<f32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(group: Group, @builtin(local_invocation_index) lane: u32) {
    let first = listed_particle(group_index(group) * GROUP_SIZE);
    @if(density) let is_due = next_iteration > 0u;
    @if(!density) let is_due = true;
    if first < work.count && is_due {
        @if(density) if first + lane == 0u {
            count_iteration(next_iteration);
        }
        var errors = PartialSum();
        if first + lane < work.count {
            errors.sum = update_pressure(first + lane);
        }
        @if(!density) { store_partial_sum(first, lane, errors); }
        @if(density) {
            errors = sum_group(lane, errors);
            if lane == 0u {
                add_to_tally(next_iteration, errors.sum);
            }
        }
    }
}

// The term of a neighbour and its images in d_i, per support radius.
fn change_by(mirrors: Mirrors, own_leaving: vec3f, own: Prediction, other: Prediction) -> f32 {
    let offset = difference_of(predicted_from(own), predicted_from(other));
    let displacement = difference_of(predicted_displacement(own), predicted_displacement(other));
    @if(!pcisph) var change = dot(displacement, kernel_gradient(offset));
    @if(pcisph) var change =
        (kernel_weight(offset + displacement) - kernel_weight(offset)) * parameters.inverse_support_radius;
    if mirrors.count > 0u {
        change += compression_by_images(mirrors, offset, own_leaving, displacement);
    }
    return change;
}

// `moved` is the particle's displacement in support radii.
fn change_by_all(i: u32, own: Prediction, moved: vec3f, time_step: f32, mirrors: Mirrors) -> f32 {
    let own_leaving = leaving(mirrors, moved, time_step * parameters.inverse_support_radius);
    var sum = change_by(mirrors, own_leaving, own, own);
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_two(entry)) {
        let j = two_neighbors(entry);
        let others = array(predictions[j.x], predictions[j.y]);
        sum += change_by(mirrors, own_leaving, own, others[0])
            + second_weight(entry) * change_by(mirrors, own_leaving, own, others[1]);
    }
    return sum;
}

// d_i, for a step of this length.
fn density_change(i: u32, time_step: f32) -> f32 {
    let own = predictions[i];
    let mirrors = mirrors_of(i);
    let moved = difference_of(predicted_displacement(own), vec3u());
    var change = dot(moved, constraints[i].wall_gradient);
    if mirrors.is_at_edge {
        change += change_by_all(i, own, moved, time_step, mirrors);
    } else {
        change += change_by_all(i, own, moved, time_step, without_edge(mirrors));
    }
    change /= parameters.inverse_support_radius;
    @if(moving) { change += wall_rates[i] * time_step; }
    return change;
}

// Updates one particle's pressure, and returns the error that was predicted for it.
@if(!density)
fn update_pressure(i: u32) -> f32 {
    let time_step = progress.last_time_step;
    let takes_part = neighbor_count(i) >= parameters.divergence_neighbors;
    let error = select(0.0, density_change(i, time_step), takes_part);
    let correction = constraints[i].factor * error / (time_step * time_step);
    points[i] = chebyshev_update(points[i], correction, 0.0, f32(progress.divergence_iteration + 1u));
    return max(error, 0.0);
}

// The most that suction raises the relative density in a step. A particle that lacks a neighbour may be
// unable to reach the rest density at all, and is only kept from losing more.
const MOST_DRAWN = 0.003;

@if(density)
fn update_pressure(i: u32) -> f32 {
    @if(!emitters) let source = compression_to_undo(densities[i] / parameters.rest_density, progress);
    @if(emitters) let source = source_terms[i];
    let change = density_change(i, progress.time_step);
    let point = corrected(i, change + source);
    @if(suction) if point.pressure < 0.0 {
        let error = change + max(source, -MOST_DRAWN);
        let pressure = min(corrected(i, error).pressure, 0.0);
        points[i] = Point(with_pressure(point.packed, pressure), pressure, pressure - points[i].pressure);
        return select(0.0, abs(error), pressure < 0.0 && pressure > pressure_floors[i].w);
    }
    points[i] = point;
    return max(change + source, 0.0);
}

// The point after this iteration of the density solve, if d_i + c_i is `error`.
@if(density)
fn corrected(i: u32, error: f32) -> Point {
    let per_step_squared = error / (progress.time_step * progress.time_step);
    let least = pressure_floors[i].w;
    @if(!pcisph) {
        let update = constraints[i].factor * per_step_squared;
        return chebyshev_update(points[i], update, least, f32(next_iteration));
    }
    @if(pcisph) {
        // A particle that is squeezed against a wall is stiffer than the paper's prototype, and would
        // overshoot.
        let factor = min(parameters.pcisph_factor, 0.5 * constraints[i].factor);
        let pressure = max(points[i].pressure + factor * per_step_squared, least);
        return Point(with_pressure(points[i].packed, pressure), pressure, 0.0);
    }
}
