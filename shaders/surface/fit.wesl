// Anisotropy, stage 3: fits an ellipsoid to the neighbourhood of each particle near the surface (Yu 2011,
// eqs. 4.3 to 4.14). Lengths are in spacings. `surface::anisotropy` explains where this departs from the thesis.

import package::common::work::{GROUP_SIZE, Thread, thread_index};
import package::neighbors::grid::wrapped;
import super::eigen::eigen;
import super::kernels::{Ellipsoid, RADIUS};
import super::neighborhoods::{SortedParticle, LINK};
import super::search::{search_around, has_row, next_row, run_in, in_spacings, particle_spacing};

// 1 / k_s: the variance of a full ball under the weights of eq. 4.8, (1/5 - 1/8) / (1/3 - 1/6) / 3 radii squared.
const BULK_VARIANCE = 0.15 * RADIUS * RADIUS;
// The sum of those weights.
const BULK_WEIGHT = 2.0 / 3.0 * 3.14159265 * RADIUS * RADIUS * RADIUS;
// k_r and k_n.
const LARGEST_RATIO = 4.0;
const DROPLET_SIZE = 0.5;
// Variance up to this is disorder within one layer of particles, not thickness.
const LAYER_VARIANCE = 0.08;
// Under a flat surface, the top layer lies 1.017 from its mean, and the variance across the layers is 0.913.
const TOP_LAYER_DEVIATIONS = 1.017 / sqrt(0.913 - LAYER_VARIANCE);
// Particles are never out of place by more than this; beyond it lie true edges and corners.
const LARGEST_SHIFT = 0.4;

var<storage> surface_count: u32;
var<storage> surface_list: array<u32>;
var<storage> sorted_particles: array<SortedParticle>;
var<storage, read_write> kernels: array<Ellipsoid>;

struct Neighborhood {
    // From the particle to the weighted mean (eq. 4.6).
    mean: vec3f,
    // The covariance (eq. 4.7), as `eigen` takes it.
    diagonal: vec3f,
    off_diagonal: vec3f,
    weight: f32,
    // The distance to the nearest other particle.
    nearest: f32,
}

fn neighborhood_of(i: u32) -> Neighborhood {
    let own = sorted_particles[i];
    var sum = Neighborhood(vec3f(), vec3f(), vec3f(), 0.0, RADIUS);
    let search = search_around(own.position, RADIUS);
    for (var row = search.first; has_row(search, row); row = next_row(search, row)) {
        let run = run_in(search, row);
        for (var place = run.first; place < run.end; place++) {
            let j = wrapped(place);
            let other = sorted_particles[j];
            let offset = in_spacings(other.position - own.position);
            let apart = select(RADIUS, min(length(offset), RADIUS), other.component == own.component);
            let weight = 1.0 - apart * apart * apart * (1.0 / (RADIUS * RADIUS * RADIUS));
            let weighted = weight * offset;
            sum.mean += weighted;
            sum.diagonal += weighted * offset;
            sum.off_diagonal += weighted.yzx * offset.zxy;
            sum.weight += weight;
            sum.nearest = min(sum.nearest, select(apart, RADIUS, j == i));
        }
    }
    // The particle itself weighs one.
    let weight = max(sum.weight, 1.0);
    let mean = sum.mean / weight;
    let diagonal = sum.diagonal / weight - mean * mean;
    return Neighborhood(mean, diagonal, sum.off_diagonal / weight - mean.yzx * mean.zxy, weight, sum.nearest);
}

// The smoothing of eq. 4.3 along each principal axis, less the pull that a particle in the top layer feels.
// What sticks out is drawn in, what has sunk a little is lifted, and the second layer and below stay.
fn smoothing_shift(pull: vec3f, variances: vec3f) -> vec3f {
    let excess = abs(pull) - TOP_LAYER_DEVIATIONS * sqrt(max(variances - LAYER_VARIANCE, vec3f()));
    let in_top_layer = smoothstep(vec3f(-0.75), vec3f(-0.3), excess);
    return sign(pull) * clamp(excess * in_top_layer, -abs(pull), vec3f(LARGEST_SHIFT));
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    if thread_index(thread) >= surface_count {
        return;
    }
    let i = surface_list[thread_index(thread)];
    let around = neighborhood_of(i);
    let principal = eigen(around.diagonal, around.off_diagonal);

    // Eq. 4.12. A small clump has little variance, but is no smaller than a droplet.
    let largest = max(principal.values.x / BULK_VARIANCE, DROPLET_SIZE);
    let spread = max(principal.values, vec3f(LAYER_VARIANCE));
    let ratios = spread / spread.x;
    let fitted = largest * max(ratios, vec3f(1.0 / LARGEST_RATIO));

    // A particle with little company, or none close by, is a droplet. A thread in single file weighs 5.9.
    let touches = 1.0 - smoothstep(1.3, LINK, around.nearest);
    let attached = touches * smoothstep(3.0, 5.5, around.weight);
    let lengths = mix(vec3f(DROPLET_SIZE), fitted, attached);
    let shift = principal.vectors * smoothing_shift(around.mean * principal.vectors, principal.values);

    kernels[i].center += attached * shift * particle_spacing();
    kernels[i].major_axis = lengths.x * principal.vectors[0];
    kernels[i].middle_axis = lengths.y * principal.vectors[1];
    kernels[i].minor_length = lengths.z;
    kernels[i].exposure = max(1.0 - touches * around.weight / BULK_WEIGHT, 0.01);
}
