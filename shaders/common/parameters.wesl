// The physical and numerical settings of a simulation.

// Rust twin, with units and meanings: `solver::Parameters`.
struct Parameters {
    gravity: vec3f,
    rest_density: f32,
    inverse_support_radius: f32,
    kernel_scale: f32,
    viscous_rate: f32,
    cancelled_viscosity: f32,
    density_tolerance: f32,
    divergence_tolerance: f32,
    min_iterations: u32,
    max_iterations: u32,
    max_displacement: f32,
    stretched_displacement: f32,
    max_time_step: f32,
    seconds_per_tick: f32,
    speed_limit: f32,
    largest_eigenvalue: f32,
    warm_start: f32,
    extra_warm_start: f32,
    ambient_pressure: f32,
    method: u32,
    gradient_scale: f32,
    divergence_neighbors: u32,
    pcisph_factor: f32,
    tait_stiffness: f32,
    tait_exponent: f32,
    negative_pressure: f32,
    atmosphere: f32,
    usual_suction: f32,
    acoustic_length: f32,
    xsph: f32,
    wall_rate: f32,
    viscous_diagonal: f32,
    viscosity_tolerance: f32,
    least_force: f32,
    max_viscosity_iterations: u32,
    undone_fraction: f32,
    pressure_length: f32,
    crushing_pressure: f32,
    runaway_displacement: f32,
    failed_error: f32,
    most_retakes: u32,
    pointer_speed: f32,
    forced_step: f32,
    iteration_stiffness: f32,
}

// The values of `method` that shaders ask for. Rust twin: `scene::Method`.
const DFSPH = 0u;
const IISPH = 1u;
const WCSPH = 3u;

var<uniform> parameters: Parameters;
