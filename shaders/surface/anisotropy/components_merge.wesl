// Connected components: unites the trees of linked particles that have different labels. See
// `surface::components`.

import package::common::forest::unite;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::neighbors::grid::{cell_at, wrapped};
import package::surface::neighborhoods::{SortedParticle, LINK};
import package::surface::search::{search_around, has_row, next_row, run_in, in_spacings};

var<storage> sorted_particles: array<SortedParticle>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    let own = sorted_particles[i];
    var united = own.component;

    // A link has two ends, so the rows up to the particle's own are enough.
    let search = search_around(own.position, LINK);
    let own_row = cell_at(search.low).yz;
    let end = next_row(search, own_row);
    for (var row = search.first; has_row(search, row) && any(row != end); row = next_row(search, row)) {
        let run = run_in(search, row);
        for (var place = run.first; place < run.end; place++) {
            let j = wrapped(place);
            let component = sorted_particles[j].component;
            if component != own.component && component != united {
                let offset = in_spacings(sorted_particles[j].position - own.position);
                if dot(offset, offset) < LINK * LINK {
                    _ = unite(own.component, component);
                    united = component;
                }
            }
        }
    }
}
