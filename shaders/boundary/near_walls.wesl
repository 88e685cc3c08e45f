// Finds what the solids are to each particle in this step: its mirrors, and the remainder of the boundary
// volume fraction. The passes over the neighbours then need no geometry.

import package::common::neighbors::{listed_particle, store_preface_length, store_preface_word};
import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::particles::types::{Constraint, Deformation};
import super::find_mirrors::find_mirrors;
import super::mirrors::{MIRROR_WORDS, packed_mirror};
import super::remainder::remainder_at;

var<storage> positions: array<vec4f>;
// This pass starts the sums of the density, of its gradient, and of its rate.
var<storage, read_write> densities: array<f32>;
var<storage, read_write> constraints: array<Constraint>;
var<storage, read_write> deformations: array<Deformation>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i >= work.count {
        return;
    }
    let position = positions[i].xyz;
    var found = find_mirrors(position);
    store_preface_length(i, MIRROR_WORDS * found.count);
    for (var slot = 0u; slot < found.count; slot++) {
        let words = packed_mirror(found.mirrors[slot]);
        store_preface_word(i, MIRROR_WORDS * slot, words.x);
        store_preface_word(i, MIRROR_WORDS * slot + 1u, words.y);
        @if(moving) { store_preface_word(i, MIRROR_WORDS * slot + 2u, words.z); }
    }
    let remainder = remainder_at(position, found);
    densities[i] = parameters.rest_density * remainder.value;
    constraints[i] = Constraint(remainder.gradient, 0.0);
    deformations[i].density_rate = remainder.rate;
}
