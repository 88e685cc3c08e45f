// Types of the solver's buffers. See `particles::state`.

import super::packed::Packed;

// A particle's pressure in the solve under way.
struct Point {
    // The position and the pressure, as neighbours load them.
    packed: Packed,
    // The unknown of the solve under way: pressure over rest density, in m^2/s^2.
    pressure: f32,
    // What the last iteration added to the pressure.
    change: f32,
}

// What stays fixed in a particle's equation during a step's solves.
struct Constraint {
    // The gradient of the boundary volume fraction, in 1/m.
    wall_gradient: vec3f,
    // The DFSPH factor alpha of `solver/density_and_factor.wesl`, in m^2.
    factor: f32,
}

// How a particle's neighbourhood is being deformed. The density pass finds it.
struct Deformation {
    // The stress that `solver/consistency.wesl` cancels, as a packed deviator.
    stress: vec2u,
    // The rate of the relative density, in 1/s.
    density_rate: f32,
}

// The length, or nearly the largest f32 if it is not finite. This tests bits because fast math assumes NaN
// away.
fn checked_length(vector: vec3f) -> f32 {
    let huge = (bitcast<vec3u>(vector) & vec3u(0x7fffffffu)) > vec3u(bitcast<u32>(1e18f));
    return select(length(vector), 3.4e38, any(huge));
}

// This stands in for the pressure of a particle that a step has made too fast.
const RUNAWAY = 1e38;
