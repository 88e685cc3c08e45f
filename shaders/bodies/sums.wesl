// Sums over the particles at each body. They are of 64-bit integers, and so do not depend on the order in
// which threads add to them. Whoever reads a sum clears it.

// Four vectors for each solid. Each component has a low word and a high one. Rust twin: `bodies::Sums`.
var<storage, read_write> body_sums: array<array<atomic<u32>, 24>>;

// A term is resolved to the inverse of the first, and cut off at the second.
const UNITS = 67108864.0;
const MOST_TERM = 31.0;

fn add_to_sum(solid: u32, sum: u32, term: vec3f) {
    let units = vec3i(round(clamp(term, vec3f(-MOST_TERM), vec3f(MOST_TERM)) * UNITS));
    for (var axis = 0u; axis < 3u; axis++) {
        let low = bitcast<u32>(units[axis]);
        let at = 6u * sum + 2u * axis;
        if low != 0u {
            let has_carry = atomicAdd(&body_sums[solid][at], low) + low < low;
            // The carry nearly always cancels the sign of a negative term.
            let high = u32(has_carry) - (low >> 31u);
            if high != 0u {
                atomicAdd(&body_sums[solid][at + 1u], high);
            }
        }
    }
}

fn take_component(solid: u32, at: u32) -> f32 {
    let low = atomicExchange(&body_sums[solid][at], 0u);
    let high = atomicExchange(&body_sums[solid][at + 1u], 0u);
    // With a low word that has a sign of its own, a small negative sum loses no digits.
    return f32(bitcast<i32>(high + (low >> 31u))) * 4294967296.0 + f32(bitcast<i32>(low));
}

fn take_sum(solid: u32, sum: u32) -> vec3f {
    let at = 6u * sum;
    return vec3f(take_component(solid, at), take_component(solid, at + 2u), take_component(solid, at + 4u))
        / UNITS;
}
