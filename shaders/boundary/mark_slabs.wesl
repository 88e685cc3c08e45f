// Finds the solids that reach into each slab of `near_solids.wesl`. A thread fills one vector.

import package::common::parameters::parameters;
import package::common::work::{GROUP_SIZE, Thread, thread_index};
import super::near_solids::{SLABS, PER_SLAB, slabs_at};
import super::solids::{Solid, solids, walls, is_endless, rotated};

var<storage, read_write> marked_slabs: array<vec4u>;

// How far beyond the kernel's radius a solid counts as near, in spacings. Tension looks that far.
const MARGIN = 2.0;

fn reaches_into(solid: Solid, axis: u32, slab: u32) -> bool {
    let size = solid.half_size;
    let extent = abs(rotated(solid.world_from_solid, vec3f(size.x, 0.0, 0.0)))
        + abs(rotated(solid.world_from_solid, vec3f(0.0, size.y, 0.0)))
        + abs(rotated(solid.world_from_solid, vec3f(0.0, 0.0, size.z)));
    let reach = (min(extent, vec3f(length(size))) + MARGIN) * walls.spacing
        + 1.0 / parameters.inverse_support_radius;
    let first = bitcast<u32>(slabs_at(solid.center - reach)[axis]);
    let last = bitcast<u32>(slabs_at(solid.center + reach)[axis]);
    return is_endless(solid) || (slab - first) % SLABS <= last - first;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let vector = thread_index(thread);
    if vector >= 3u * SLABS * PER_SLAB {
        return;
    }
    let slab = vector / PER_SLAB;
    let first = 128u * (vector % PER_SLAB);
    let end = min(first + 128u, walls.solid_count);
    var bits = vec4u();
    for (var index = first; index < end; index++) {
        let bit = u32(reaches_into(solids[index], slab / SLABS, slab % SLABS)) << (index % 32u);
        bits |= select(vec4u(), vec4u(bit), vec4u((index - first) / 32u) == vec4u(0u, 1u, 2u, 3u));
    }
    marked_slabs[vector] = bits;
}
