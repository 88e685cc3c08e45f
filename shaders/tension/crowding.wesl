// How many neighbours a particle has and how far to one side, for `classify`. In a step the survey finds both on its way.
//
// Neighbours count by 1 - q^2. The kernel would not do: the pressure solve evens out its sums right up to the surface.

import package::boundary::solids::{PLANE, Solid, solids, walls, clearance};
import package::common::parameters::parameters;

// What a solid counts for, beside the liquid that it replaces. Samples slip through between a wall and the particles
// on it, so it covers less.
const SOLID_COVER = 0.85;

// One neighbour's term, at `offset` support radii. The particle itself counts at zero.
fn crowding_term(offset: vec3f) -> vec4f {
    return max(1.0 - dot(offset, offset), 0.0) * vec4f(offset, 1.0);
}

// Whether all is solid beyond a face. A thin plate or an edge counts for nothing, as there may be liquid behind it.
fn is_massive(solid: Solid, face: vec3f, normal: vec3f) -> bool {
    if solid.container == 1u || solid.form == PLANE {
        return true;
    }
    var aside = 0.6 * normalize(cross(normal, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(normal.x) > 0.7)));
    var inside = true;
    for (var turn = 0; turn < 4; turn++) {
        inside &= clearance(solid, face + (aside - 0.8 * normal) / parameters.inverse_support_radius).value < 0.0;
        aside = cross(normal, aside);
    }
    return inside;
}

// The terms' integral over the solids, in units of that over the whole support. Each face counts as a half-space.
fn crowding_by_solids(position: vec3f) -> vec4f {
    var sum = vec4f();
    var near_solids = 0.0;
    for (var index = 0u; index < walls.solid_count; index++) {
        // From out of reach of one face of a corner, the next is the nearest.
        var probe = position;
        for (var face = 0; face < 3; face++) {
            let gap = clearance(solids[index], probe);
            if gap.value * parameters.inverse_support_radius > 0.95 || !is_massive(solids[index], probe - gap.value * gap.gradient, gap.gradient) {
                break;
            }
            near_solids += f32(face == 0);
            let q = saturate((gap.value - dot(probe - position, gap.gradient)) * parameters.inverse_support_radius);
            let fade = 1.0 - q * q;
            let count = 0.5 - q * (15.0 - q * q * (10.0 - 3.0 * q * q)) / 16.0;
            let term = vec4f(5.0 / 32.0 * fade * fade * fade * gap.gradient, count);
            sum = vec4f(sum.xyz * (1.0 - term.w), sum.w) + term * (1.0 - sum.w);
            probe += (1.0 / parameters.inverse_support_radius - gap.value) * gap.gradient;
        }
    }
    // Two solids may overlap, or leave a crack. Counting too little only costs a few samples.
    return sum / max(near_solids, 1.0);
}

// From the sum of the terms, one word: the size of the offset, and a count that is one in the bulk.
fn packed_crowding(terms: vec4f, position: vec3f) -> f32 {
    let sums = 15.0 / 64.0 * parameters.kernel_scale * terms + SOLID_COVER * crowding_by_solids(position);
    // Whole numbers below 2^24 survive in a float.
    let steps = round(2048.0 * min(vec2f(length(sums.xyz), sums.w), vec2f(1.99)));
    return steps.x + 4096.0 * steps.y;
}

// Rust twin: `tension::Label::new`.
fn unpacked_crowding(word: f32) -> vec2f {
    return vec2f(vec2u(u32(word) & 4095u, u32(word) >> 12u)) / 2048.0;
}
