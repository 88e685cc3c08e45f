// Coverage, stage 4: makes each candidate a piece of its own.

import package::common::forest::parents;
import package::common::work::{work, GROUP_SIZE, Thread};
import super::settings::candidate;

// `pieces`, seen without its atomics.
var<storage, read_write> plain_pieces: array<array<u32, 6>>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = candidate(thread);
    if i < work.count {
        atomicStore(&parents[i], i);
        plain_pieces[i] = array<u32, 6>();
    }
}
