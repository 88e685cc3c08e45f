// Too few particles to build a pressure would fall into one point under tension. So they repel each other when close.

// In spacings.
const CORE = 0.75;
const CORE_STIFFNESS = 8.0;

// From a neighbour at `offset` spacings, in units of surface tension times spacing.
fn core_push(offset: vec3f) -> vec3f {
    let apart = max(length(offset), 1e-6);
    return -CORE_STIFFNESS * max(CORE - apart, 0.0) * offset / apart;
}
