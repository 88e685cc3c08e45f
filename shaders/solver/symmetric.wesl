// Symmetric matrices, and their deviators in two words, which is what a neighbour loads of a stress.

import package::common::kernel::DIMENSIONS;

struct Symmetric {
    diagonal: vec3f,
    // The components xy, yz and zx.
    across: vec3f,
}

fn symmetric_sum(a: Symmetric, b: Symmetric) -> Symmetric {
    return Symmetric(a.diagonal + b.diagonal, a.across + b.across);
}

fn scaled(factor: f32, matrix: Symmetric) -> Symmetric {
    return Symmetric(factor * matrix.diagonal, factor * matrix.across);
}

// a b^T, for two vectors that are parallel.
fn outer_product(a: vec3f, b: vec3f) -> Symmetric {
    return Symmetric(a * b, a * b.yzx);
}

fn times(matrix: Symmetric, vector: vec3f) -> vec3f {
    return matrix.diagonal * vector + matrix.across * vector.yzx + (matrix.across * vector).zxy;
}

fn mean_of_diagonal(matrix: Symmetric) -> f32 {
    return dot(matrix.diagonal, vec3f(1.0)) / DIMENSIONS;
}

// Three whole numbers from -511 to 511.
fn packed_steps(steps: vec3f) -> u32 {
    let bits = vec3u(round(steps) + 511.0);
    return bits.x | (bits.y << 10u) | (bits.z << 20u);
}

fn unpacked_steps(word: u32) -> vec3f {
    return vec3f((vec3u(word) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) - 511.0;
}

// A deviator has five components. They share an exponent, which takes the place of zz.
fn packed_deviator(matrix: Symmetric) -> vec2u {
    let diagonal = matrix.diagonal.xy - mean_of_diagonal(matrix);
    let sizes = max(abs(matrix.across), vec3f(abs(diagonal), 1e-30));
    let exponent = (bitcast<u32>(max(sizes.x, max(sizes.y, sizes.z))) >> 23u) + 1u;
    let per_step = 511.0 / bitcast<f32>(exponent << 23u);
    return vec2u(
        packed_steps(vec3f(per_step * diagonal, f32(exponent) - 511.0)),
        packed_steps(per_step * matrix.across),
    );
}

fn unpacked_deviator(packed: vec2u) -> Symmetric {
    let step = bitcast<f32>((packed.x >> 20u) << 23u) * (1.0 / 511.0);
    let diagonal = step * unpacked_steps(packed.x).xy;
    return Symmetric(vec3f(diagonal, -diagonal.x - diagonal.y), step * unpacked_steps(packed.y));
}
