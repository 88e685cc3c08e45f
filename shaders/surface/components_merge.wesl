// Connected components: unites the trees of linked particles that have different labels. See `surface::components`.

import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::neighbors::grid::{cell_at, wrapped};
import super::neighborhoods::{SortedParticle, LINK};
import super::search::{search_around, has_row, next_row, run_in, in_spacings};

var<storage> sorted_particles: array<SortedParticle>;
// No parent is above its child, so every loop here ends.
var<storage, read_write> parents: array<atomic<u32>>;

fn root_of(particle: u32) -> u32 {
    var root = particle;
    for (var above = atomicLoad(&parents[root]); above < root; above = atomicLoad(&parents[root])) {
        root = above;
    }
    atomicMin(&parents[particle], root);
    return root;
}

// Hangs the higher root under the lower. If another thread has hung it elsewhere meanwhile, that place is
// united with the lower root in turn.
fn unite(first: u32, second: u32) {
    var roots = vec2u(root_of(first), root_of(second));
    while roots.x != roots.y {
        let low = min(roots.x, roots.y);
        let high = max(roots.x, roots.y);
        let earlier = atomicMin(&parents[high], low);
        roots = vec2u(low, select(earlier, low, earlier == high));
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    let own = sorted_particles[i];
    var united = own.component;

    // A link has two ends, so the rows up to the particle's own are enough.
    var search = search_around(own.position, LINK);
    search.last.x = min(search.last.x, cell_at(search.low).y);
    for (var row = search.first; has_row(search, row); row = next_row(search, row)) {
        let run = run_in(search, row);
        for (var place = run.first; place < run.end; place++) {
            let j = wrapped(place);
            let component = sorted_particles[j].component;
            if component != own.component && component != united {
                let offset = in_spacings(sorted_particles[j].position - own.position);
                if dot(offset, offset) < LINK * LINK {
                    unite(own.component, component);
                    united = component;
                }
            }
        }
    }
}
