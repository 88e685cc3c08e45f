// Coverage, stage 3: the surface normal, by Monte Carlo integration over a sphere (Zorilla et al. 2020,
// section 3.2).
//
// Each candidate has a sphere of radius r_1 around it, which is sampled in N directions u_k. By default these
// are the Halton sequence in the bases 2 and 3 (section 3.3, and `tension::samples`). Each neighbour has a
// sphere of radius r_2, which covers a cap of the samples. S_k is one for a sample that nothing covers, and
// else zero (eq. 2). The uncovered samples are the particle's *patch*:
//
//     fraction_i = sum_k S_k / N                      lambda, the uncovered fraction of the sphere (eq. 9)
//     direction_i = sum_k S_k u_k / sum_k S_k         normalised, this is the outward normal (eq. 3)
//
// A neighbour at the offset x covers the samples with u_k . x / |x| > (r_1^2 + |x|^2 - r_2^2) / (2 r_1 |x|).
// `smooth.wesl` then averages the normals (eqs. 4 to 6). We depart from the paper as follows:
//
// - It has r_1 = h and r_2 = 0.8 h. By default we have r_1 = r_2 = 1.2 spacings, so that the patches tile a
//   closed surface and each is the area that its particle stands for.
// - Solids cover samples too, so a wetted wall is no free surface.
// - Samples are bits of a mask. With `lookup`, a cap's mask comes from a table, and no sample is tested by
//   itself.
// - The samples are rotated at random for every particle and step, so that their errors, and the table's,
//   average out.

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{solids, walls, clearance};
import package::common::neighbors::{neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::random::{random_rotation, random_turn, FOR_COVERAGE};
import package::common::work::{GROUP_SIZE, Thread};
import package::control::progress::Progress;
import super::caps::{BLOCK, samples, first_samples, lowest_sample, mask_of, cap_from_table, cap_by_testing};
import super::settings::{coverage, Patch, candidates, first_slot, has_candidate, next_slot};

var<uniform> progress: Progress;
var<storage> positions: array<vec4f>;
var<storage, read_write> patches: array<Patch>;
// For a `force`, each candidate starts as a piece of its own. These are `parents` and `pieces` without their
// atomics.
var<storage, read_write> plain_parents: array<u32>;
var<storage, read_write> plain_pieces: array<array<u32, 6>>;

// The samples of `open` that lie outside the cap with this `axis` and this `cosine` of its half angle.
fn uncovered_by(open: vec4u, block: u32, axis: vec3f, cosine: f32) -> vec4u {
    @if(lookup) return open & ~cap_from_table(block, axis, cosine);
    @if(!lookup) return open & ~cap_by_testing(block, axis, cosine, open);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    for (var slot = first_slot(thread); has_candidate(slot); slot = next_slot(slot)) {
        cover(candidates[slot]);
    }
}

fn cover(i: u32) {
    let position = positions[i].xyz;
    let radius = coverage.sample_radius;
    @if(!flat) let sample_from_world = random_rotation(vec4u(i, progress.steps, FOR_COVERAGE));
    @if(flat) let sample_from_world = random_turn(vec4u(i, progress.steps, FOR_COVERAGE));
    // The number of samples is in proportion to the time step (section 3.4.3), with a floor.
    let wanted = min(coverage.samples_per_second * progress.time_step, f32(coverage.max_samples));
    let count = max(u32(round(wanted)), coverage.min_samples);

    var sum = vec4f();
    for (var block = 0u; block * BLOCK < count; block++) {
        var open = first_samples(count - block * BLOCK);
        for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
            let offset = (positions[neighbor(entry)].xyz - position) * coverage.per_meter;
            let squared = dot(offset, offset);
            let inverse = inverseSqrt(max(squared, 1e-12));
            let cosine = (radius * radius + squared - coverage.cover_radius * coverage.cover_radius) * inverse
                / (2.0 * radius);
            open = uncovered_by(open, block, sample_from_world * offset * inverse, cosine);
        }

        // A solid covers all that lies beyond its nearest face, so that a thin plate hides its other side.
        var within = vec2u(walls.solid_count, 0u);
        for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
            let index = near.index;
            let gap = clearance(solids[index], position);
            let distance = gap.value * coverage.per_meter;
            if distance < radius {
                within = vec2u(min(within.x, index), index + 1u);
                open = uncovered_by(open, block, sample_from_world * -gap.gradient, distance / radius);
            }
        }

        // The other faces of a corner are not covered yet, so each sample that is left is tested against the
        // solids nearby.
        for (var near = solids_near(position); near.index < within.y; near = next_solid(near)) {
            let index = near.index;
            if index < within.x {
                continue;
            }
            for (var rest = open; any(rest != vec4u()); rest ^= mask_of(lowest_sample(rest))) {
                let direction = samples[block * BLOCK + lowest_sample(rest)].xyz * sample_from_world;
                if clearance(solids[index], position + direction * radius / coverage.per_meter).value <= 0.0 {
                    open ^= mask_of(lowest_sample(rest));
                }
            }
        }
        for (; any(open != vec4u()); open ^= mask_of(lowest_sample(open))) {
            sum += vec4f(samples[block * BLOCK + lowest_sample(open)].xyz, 1.0);
        }
    }
    patches[i] = Patch(sum.xyz * sample_from_world / max(sum.w, 1.0), sum.w / f32(count));
    @if(force) {
        plain_parents[i] = i;
        plain_pieces[i] = array<u32, 6>();
    }
}
