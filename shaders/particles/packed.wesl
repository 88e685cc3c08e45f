// What an iteration loads of each neighbour, in as few words as possible: loading is nearly all that it does.
//
// It needs only differences between neighbours, which are short. So lengths are stored as fractions of a
// period of a few support radii, and integer subtraction wraps a difference back. A position has 14 bits per
// axis, which is a 3000th of a spacing and only steers the kernel's gradient; densities and motion use the
// true positions. Both particles of a pair see the same rounded values, so momentum is kept.

import package::common::parameters::parameters;

// The period in support radii. Differences of up to half of it survive.
const PERIOD = 2.5;
const POSITION_MASK = 0xfffc0000u;

// A vector in m as 32-bit fractions of the period, rounded to their top `bits`.
fn fixed_point(meters: vec3f, bits: u32) -> vec3u {
    let fixed = fract(meters * (parameters.inverse_support_radius / PERIOD));
    return vec3u(round(fixed * f32(1u << bits))) << vec3u(32u - bits);
}

// a - b, in support radii.
fn difference_of(a: vec3u, b: vec3u) -> vec3f {
    return vec3f(bitcast<vec3i>(a - b)) * (PERIOD / 4294967296.0);
}

// What `predict_displacement` loads: a position, and a pressure in the 22 bits that the position leaves free.
// The pressure is an f32 without its last ten bits.
alias Packed = vec2u;

fn packed_at(position: vec3f) -> Packed {
    let fixed = fixed_point(position, 14u);
    return vec2u(fixed.x | (fixed.y >> 14u), fixed.z);
}

fn with_pressure(packed: Packed, pressure: f32) -> Packed {
    let bits = bitcast<u32>(pressure) >> 10u;
    return (packed & vec2u(~0xfu, POSITION_MASK)) | vec2u(bits >> 18u, bits & ~POSITION_MASK);
}

fn packed_position(packed: Packed) -> vec3u {
    return vec3u(packed.x, packed.x << 14u, packed.y) & vec3u(POSITION_MASK);
}

fn packed_pressure(packed: Packed) -> f32 {
    return bitcast<f32>(((packed.x & 0xfu) << 28u) | ((packed.y & ~POSITION_MASK) << 10u));
}

// What `update_pressure` loads: for each axis a position, and the predicted displacement in the 18 bits that
// the position leaves free.
alias Prediction = vec3u;

fn prediction_of(packed: Packed, displacement: vec3f) -> Prediction {
    return packed_position(packed) | (fixed_point(displacement, 18u) >> vec3u(14u));
}

fn predicted_from(prediction: Prediction) -> vec3u {
    return prediction & vec3u(POSITION_MASK);
}

fn predicted_displacement(prediction: Prediction) -> vec3u {
    return prediction << vec3u(14u);
}
