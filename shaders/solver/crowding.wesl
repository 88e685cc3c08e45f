// How many neighbours a particle has and how far to one side, for `tension/classify`. The survey finds both on its way.
//
// Neighbours count by 1 - q^2. The kernel would not do: the pressure solve evens out its sums right up to the surface.

import package::common::parameters::parameters;

// One neighbour's term, at `offset` support radii. The particle itself counts at zero.
fn crowding_term(offset: vec3f) -> vec4f {
    return (1.0 - dot(offset, offset)) * vec4f(offset, 1.0);
}

// The sum of the terms and the solids' share, as one word: the size of the offset, and a count that is one in the bulk.
fn packed_crowding(terms: vec4f, share: f32, share_gradient: vec3f) -> f32 {
    // These fit what a flat wall would add to the sums of our wider weight, up to a spacing from it.
    let solid_count = sqrt(max(0.5 * share, 0.0));
    let solid_offset = -min(0.5 * solid_count, 0.16) * share_gradient / max(length(share_gradient), 1e-20);
    let sums = 15.0 / 64.0 * parameters.kernel_scale * terms + vec4f(solid_offset, solid_count);
    // Whole numbers below 2^24 survive in a float.
    let steps = round(2048.0 * min(vec2f(length(sums.xyz), sums.w), vec2f(1.99)));
    return steps.x + 4096.0 * steps.y;
}

// Rust twin: `tension::Label::new`.
fn unpacked_crowding(word: f32) -> vec2f {
    return vec2f(vec2u(u32(word) & 4095u, u32(word) >> 12u)) / 2048.0;
}
