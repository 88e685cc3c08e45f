// A copy of the positions in the grid's order. The particles themselves stay as they are.

import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import super::neighborhoods::SortedParticle;

var<storage> order: array<u32>;
var<storage> positions: array<vec4f>;
var<storage, read_write> sorted_particles: array<SortedParticle>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i < work.count {
        sorted_particles[i] = SortedParticle(positions[order[i]].xyz, 0u);
    }
}
