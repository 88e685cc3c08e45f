// The physical and numerical settings of a simulation.

// Rust twin, with units and meanings: `solver::Parameters`.
struct Parameters {
    gravity: vec3f,
    rest_density: f32,
    inverse_support_radius: f32,
    kernel_scale: f32,
    viscosity: f32,
    density_tolerance: f32,
    divergence_tolerance: f32,
    min_iterations: u32,
    max_iterations: u32,
    max_travel: f32,
    max_time_step: f32,
    seconds_per_tick: f32,
    speed_limit: f32,
    largest_eigenvalue: f32,
    warm_start: f32,
    ambient_pressure: f32,
}

var<uniform> parameters: Parameters;
