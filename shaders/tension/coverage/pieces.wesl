// Connected pieces of the surface, and the net force on each. Sums are of integers, so their order is of no
// account.

import package::common::octahedron::{square_from_sphere, sphere_from_square};
import super::settings::Patch;

// Forces are counted in this fraction of surface tension times spacing.
const FORCE_UNIT = 1.0 / 65536.0;
const NO_FACE = 0u;

// The force on a particle.
struct PatchForce {
    force: vec3i,
    // The face of a solid that its patch touches.
    face: u32,
}

// The sums over a piece, stored at the index of its root. Rust twin: `tension::coverage::Piece`.
struct Piece {
    force: array<atomic<i32>, 3>,
    weights: atomic<u32>,
    // The highest and the lowest number among the faces that the piece touches. The lowest is stored with its
    // bits inverted, so that both start from zero.
    highest_face: atomic<u32>,
    lowest_face: atomic<u32>,
}

var<storage, read_write> pieces: array<Piece>;

// The weight by which a patch takes its part of the piece's net force.
fn patch_weight(own: Patch) -> u32 {
    return u32(ceil(1024.0 * own.fraction));
}

// A number for the face with this normal on the solid with this index. A curved solid has a great many.
// The index counts modulo 64, which can only take parallel faces for one.
fn face_of(index: u32, normal: vec3f) -> u32 {
    let point = vec2u(round(square_from_sphere(normal) * 4095.0) + 4096.0);
    return (index << 26u) | (point.y << 13u) | point.x;
}

fn normal_of(face: u32) -> vec3f {
    return sphere_from_square((vec2f(vec2u(face, face >> 13u) & vec2u(0x1fffu)) - 4096.0) / 4095.0);
}
