// Coverage, stage 1: flags the particles that may be on the surface (Zorilla et al. 2020, section 3.1).
//
// The features are the paper's, the number of neighbours and how far they lie to one side, but each neighbour is
// weighted by its distance. That halves the particles which are flagged wrongly.

import package::common::neighbors::listed_particle;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import super::crowding::unpacked_crowding;
import super::settings::{coverage, Patch, NO_CANDIDATE, NO_PARTICLE};

// With the crowding in w.
var<storage> surveyed: array<vec4f>;
var<storage, read_write> ranks: array<u32>;
var<storage, read_write> slots: array<u32>;
var<storage, read_write> patches: array<Patch>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i >= work.count {
        return;
    }
    let crowding = unpacked_crowding(surveyed[i].w);
    let flagged = crowding.y <= coverage.slope * crowding.x + coverage.intercept;
    ranks[i] = u32(flagged);
    slots[i] = NO_PARTICLE;
    patches[i].size = select(NO_CANDIDATE, 0.0, flagged);
}
