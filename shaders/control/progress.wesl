// Where the simulation stands. Only shaders of a single workgroup change it. See `control`.

// The phases of a step, in order. Rust twin: `control::Phase`.
const DIVERGENCE_SOLVE = 0u;
const PREDICT = 1u;
const VISCOSITY_SOLVE = 2u;
const DENSITY_SOLVE = 3u;
const SETTLE = 4u;
const ADVECT = 5u;
const SORT = 6u;
const DENSITIES = 7u;
const BETWEEN_STEPS = 8u;
const RETAKE = 9u;
const LISTS_FULL = 10u;
const BLOWN_UP = 11u;

// Rust twin, with units and meanings: `control::Progress`. A `vec2u` is a 64-bit count, low word first.
struct Progress {
    clock: vec2u,
    steps: vec2u,
    density_iterations: vec2u,
    divergence_iterations: vec2u,
    viscosity_iterations: vec2u,
    density_errors: vec2u,
    divergence_errors: vec2u,
    unconverged_steps: u32,
    particle_count: u32,
    phase: u32,
    time_step: f32,
    step_ticks: u32,
    density_iteration: u32,
    divergence_iteration: u32,
    density_error: f32,
    divergence_error: f32,
    longest_list: u32,
    least_iterations: u32,
    last_time_step: f32,
    short_step_weight: f32,
    top_speed: f32,
    viscosity_iteration: u32,
    unconverged_viscosity_steps: u32,
    top_pressure: f32,
    mean_pressure: f32,
    step_fraction: f32,
    undone_fraction: f32,
    warm_start: f32,
    last_step_ticks: u32,
    retakes: u32,
    retaken_steps: u32,
    cautious_step: f32,
    viscosity_failed: u32,
    mean_compression: f32,
    enclosed_excess: f32,
    rms_speed: f32,
    compression_rate: f32,
    extra_warm_start: f32,
    peak_iterations: f32,
}
