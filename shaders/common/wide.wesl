// 64-bit counts, as a `vec2u` with the low word first.

fn wide_sum(wide: vec2u, addend: u32) -> vec2u {
    let low = wide.x + addend;
    return vec2u(low, wide.y + u32(low < addend));
}

fn wide_difference(a: vec2u, b: vec2u) -> vec2u {
    return vec2u(a.x - b.x, a.y - b.y - u32(a.x < b.x));
}

fn wide_less(a: vec2u, b: vec2u) -> bool {
    return a.y < b.y || (a.y == b.y && a.x < b.x);
}

fn wide_to_float(wide: vec2u) -> f32 {
    return f32(wide.y) * 4294967296.0 + f32(wide.x);
}
