// The solids that may be near a point, in the scene's order:
//
//     for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near))
//
// In a scene with `many` solids, each axis is cut into slabs, and each slab has a bit for every solid that
// reaches into it. The solids near a point are those that all three of its slabs have. The slabs wrap round,
// so a far solid is sometimes among them, but a near one never missing. Other scenes go through all solids.

import super::solids::{MAX_SOLIDS, walls};

// Rust twin: `boundary::near_solids::SLABS`.
const SLABS = 128u;
// In spacings.
const SLAB_WIDTH = 2.0;
// The vectors that hold the bits of one slab.
const PER_SLAB = MAX_SOLIDS / 128u;

// Those along x, then y and then z. `mark_slabs.wesl` fills them.
var<uniform> slabs: array<vec4u, 3u * SLABS * PER_SLAB>;

struct NearSolid {
    // It is `walls.solid_count` when there are no more.
    index: u32,
    // Where the point's three slabs begin.
    starts: vec3u,
}

// The numbers of a point's slabs, before they wrap round.
fn slabs_at(position: vec3f) -> vec3i {
    return vec3i(floor(position / (SLAB_WIDTH * walls.spacing)));
}

fn solids_near(position: vec3f) -> NearSolid {
    let wrapped = bitcast<vec3u>(slabs_at(position)) % SLABS;
    return first_near_from(0u, PER_SLAB * (wrapped + SLABS * vec3u(0u, 1u, 2u)));
}

fn next_solid(near: NearSolid) -> NearSolid {
    return first_near_from(near.index + 1u, near.starts);
}

@if(!many)
fn first_near_from(index: u32, starts: vec3u) -> NearSolid {
    return NearSolid(index, starts);
}

@if(many)
fn first_near_from(index: u32, starts: vec3u) -> NearSolid {
    let count = walls.solid_count;
    var found = count;
    var unseen = 0xffffffffu << (index % 32u);
    for (var word = index / 32u; 32u * word < count && found == count; word++) {
        let at = starts + word / 4u;
        let bits = unseen & slabs[at.x][word % 4u] & slabs[at.y][word % 4u] & slabs[at.z][word % 4u];
        found = select(count, 32u * word + firstTrailingBit(bits), bits != 0u);
        unseen = 0xffffffffu;
    }
    return NearSolid(found, starts);
}
