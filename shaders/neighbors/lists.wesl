// Lists the other particles within the search radius of each.

import package::common::neighbors::{page, ENTRY_SHIFT, FAR_ENTRY, LIST_HEADER};
import package::common::neighbors::{PREFACE_SHIFT, list_head, listed_particle, preface_length, store_in_list};
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import super::grid::{grid, ROWS, run_near, wrapped};

var<storage> positions: array<vec4f>;
// This is zero while all lists fit. Otherwise the upper half is the number of neighbours in the fullest list,
// and the lower half the number of entries that it needs.
var<storage, read_write> overflow: atomic<u32>;

struct List {
    // The slot of the first entry.
    first: u32,
    count: u32,
    far_count: u32,
    bases: vec3u,
    base_count: u32,
    // The last of the bases.
    base: u32,
    // The last two entries, the later one in the upper half.
    word: u32,
}

fn with_neighbor(before: List, head: u32, j: u32) -> List {
    var list = before;
    let slot = list.first + list.count / 2u;
    let is_near = list.base_count > 0u && wrapped(j + work.count - list.base) < page.span;
    let opens = !is_near && list.base_count < FAR_ENTRY;
    list.base = select(list.base, j, opens);
    list.bases = select(list.bases, vec3u(j), vec3(opens) & (vec3u(list.base_count) == vec3u(0u, 1u, 2u)));
    list.base_count += u32(opens);
    var entry = ((list.base_count - 1u) << ENTRY_SHIFT) | wrapped(j + work.count - list.base);
    if !is_near && !opens {
        list.far_count++;
        store_in_list(head, page.slots - list.far_count, j);
        entry = (FAR_ENTRY << ENTRY_SHIFT) | (page.slots - list.far_count - slot);
    }
    list.word = (list.word >> 16u) | (entry << 16u);
    if list.count % 2u == 1u {
        store_in_list(head, slot, list.word);
    }
    list.count++;
    return list;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i >= work.count {
        return;
    }
    let position = positions[i].xyz;
    let head = list_head(i);
    let preface = preface_length(i);
    var list = List();
    list.first = LIST_HEADER + preface;

    for (var row = 0u; row < ROWS; row++) {
        let run = run_near(position, row);
        // Most candidates are too far away. Noting the hits in a mask keeps the store out of the hot loop.
        for (var first = run.first; first < run.end; first += 32u) {
            var hits = 0u;
            for (var bit = 0u; bit < min(run.end - first, 32u); bit++) {
                let j = wrapped(first + bit);
                let offset = position - positions[j].xyz;
                hits |= u32((dot(offset, offset) < grid.radius * grid.radius) & (j != i)) << bit;
            }
            for (; hits != 0u; hits &= hits - 1u) {
                list = with_neighbor(list, head, wrapped(first + firstTrailingBit(hits)));
            }
        }
    }

    if list.count % 2u == 1u {
        store_in_list(head, list.first + list.count / 2u, list.word >> 16u);
    }
    let length = list.count + 2u * (list.far_count + preface);
    let fits = length <= 2u * (page.slots - LIST_HEADER);
    store_in_list(head, 0u, select(0u, list.count | (preface << PREFACE_SHIFT), fits));
    store_in_list(head, 1u, list.bases.x);
    store_in_list(head, 2u, list.bases.y);
    store_in_list(head, 3u, list.bases.z);
    if !fits {
        atomicMax(&overflow, (min(list.count, 0xffffu) << 16u) | min(length, 0xffffu));
    }
}
