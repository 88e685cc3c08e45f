// Drawing a quad or a triangle for each item of a list that the GPU has made. See `render::quads`.

import package::common::work::Work;

// Rust twin: `render::quads::PER_INSTANCE`.
const QUADS_PER_INSTANCE = 512u;

var<uniform> quad_count: Work;
var<storage> quad_items: array<u32>;

// The item that a vertex belongs to. The spare quads of the last instance get an index past any count.
fn item_of(vertex: u32, instance: u32) -> u32 {
    let quad = instance * QUADS_PER_INSTANCE + vertex / 4u;
    if quad >= quad_count.count {
        return 0xffffffffu;
    }
    return quad_items[quad];
}

// Its corner, from (-1, -1) to (1, 1).
fn side_of(vertex: u32) -> vec2f {
    return 2.0 * vec2f(vec2u(vertex, vertex >> 1u) & vec2u(1u)) - 1.0;
}

// The same in a list that is drawn as triangles: a corner of the one that just holds the unit circle.
fn triangle_corner(vertex: u32) -> vec2f {
    return select(side_of(vertex) * vec2f(sqrt(3.0), 1.0), vec2f(0.0, 2.0), (vertex & 2u) != 0u);
}
