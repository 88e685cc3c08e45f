// A particle's class, normal and curvature in one word, which is precise enough for a colour.
// Rust twin: `surface::particles::packed_shape`.

import super::octahedron::{square_from_sphere, sphere_from_square};

// The normal is one of 31 by 31 points on the unfolded octahedron, counted from one. Zero is none.
fn packed_shape(surface_class: u32, normal: vec3f, curvature: f32) -> u32 {
    let point = vec2u(round(15.0 * square_from_sphere(normal)) + 15.0);
    let index = select(0u, 1u + point.x + 31u * point.y, any(normal != vec3f()));
    return (bitcast<u32>(curvature) & 0xfffff000u) | (index << 2u) | surface_class;
}

fn class_in(shape: u32) -> u32 {
    return shape & 3u;
}

fn normal_index_in(shape: u32) -> u32 {
    return (shape >> 2u) & 1023u;
}

fn normal_from_index(index: u32) -> vec3f {
    let point = vec2f(vec2u((index - 1u) % 31u, (index - 1u) / 31u)) / 15.0 - 1.0;
    return select(vec3f(), sphere_from_square(point), index != 0u);
}

fn curvature_in(shape: u32) -> f32 {
    return bitcast<f32>(shape & 0xfffff000u);
}
