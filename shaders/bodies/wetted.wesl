// The *wetted* particles: those whose density has a part from a free body. `find_wetted.wesl` lists them in
// any order, as nothing that reads the list depends on that.

import package::common::work::Work;

// A particle feels further bodies as walls, but does not push them.
const MOST_BODIES = 3u;

// Rust twin of its size: `bodies::Wetted`.
struct Wetted {
    // For each body, its part g of the gradient of the boundary volume fraction, in 1/m.
    first: vec3f,
    particle: u32,
    second: vec3f,
    // A byte for the index of each body, and their number in the highest.
    bodies: u32,
    third: vec3f,
    // Its entry of `wall_rates` while no body changes its velocity.
    steady_rate: f32,
}

var<storage, read_write> wetted: array<Wetted>;
var<uniform> wetted_work: Work;

fn body_count(own: Wetted) -> u32 {
    return own.bodies >> 24u;
}

fn body_in(own: Wetted, slot: u32) -> u32 {
    return (own.bodies >> (8u * slot)) & 255u;
}

fn gradient_in(own: Wetted, slot: u32) -> vec3f {
    return select(select(own.third, own.second, slot == 1u), own.first, slot == 0u);
}

fn with_body(before: Wetted, solid: u32, gradient: vec3f) -> Wetted {
    let slot = body_count(before);
    var own = before;
    own.first = select(own.first, gradient, slot == 0u);
    own.second = select(own.second, gradient, slot == 1u);
    own.third = select(own.third, gradient, slot == 2u);
    own.bodies += (solid << (8u * slot)) + (1u << 24u);
    return own;
}
