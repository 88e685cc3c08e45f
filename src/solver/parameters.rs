//! A scene's settings as the shaders want them, and the limits that follow from them.

use glam::Vec3;

use super::SmoothingKernel;
use crate::gpu::shader_struct;
use crate::scene::{Emitter, Scene};

/// The longest step in units of `sqrt(spacing / g)`. Resting liquid then falls a hundredth of a spacing per
/// step before the solver catches it.
const GRAVITY_STEP: f64 = 0.1;
/// The longest step in units of `sqrt(density * spacing^3 / surface tension)`.
const CAPILLARY_STEP: f64 = 0.25;
/// The share of the pull of surface tension that jostles particles as gravity does. It acts on the surface alone.
const CAPILLARY_JOSTLE: f64 = 1.0 / 16.0;
/// The longest step in units of `spacing^2 / viscosity`. The explicit term diverges near 0.13.
const VISCOUS_STEP: f64 = 0.08;
/// The clock counts whole ticks, so that adding steps loses nothing. The first step has at least this many.
const TICKS_PER_STEP: f64 = (1 << 20) as f64;
/// Splashes throw drops at several times the speed of the flow. This many times is a blow-up.
const BLOW_UP_SPEEDS: f64 = 30.0;
/// The pressure matrix's largest eigenvalue grows with the number of neighbours, which thin out its diagonal.
/// A lattice and a dam break have 0.086 to 0.091 per neighbour; this leaves a tenth to spare.
const EIGENVALUE_PER_NEIGHBOR: f64 = 0.1;
/// A few iterations hardly correct a smooth error, so the pressure that is carried over acts with a delay. At one
/// half the delay cancels the damping of the implicit step, and a resting tank rings for ever; at a third the
/// ringing dies. Steps far shorter than gravity needs have little damping to begin with, and carry over less.
const WARM_START: f64 = 1.0 / 3.0;

shader_struct! {
    /// WGSL twin: `common/parameters.wesl`.
    pub(crate) struct Parameters {
        /// In m/s^2.
        gravity: Vec3,
        /// In kg/m^3.
        rest_density: f32,
        /// In 1/m.
        inverse_support_radius: f32,
        /// A particle's volume times the kernel at distance zero.
        kernel_scale: f32,
        /// Kinematic, in m^2/s.
        viscosity: f32,
        /// The mean compression that the density solve may leave, as a fraction.
        density_tolerance: f32,
        /// The mean compression per step that the divergence solve may leave, as a fraction.
        divergence_tolerance: f32,
        min_iterations: u32,
        max_iterations: u32,
        /// How far the fastest particle may move in a step, in m.
        max_travel: f32,
        /// The least of the limits that do not depend on the flow, in s.
        max_time_step: f32,
        /// A power of two.
        pub seconds_per_tick: f32,
        /// A particle that is faster than this plus the speed of free fall has blown up. In m/s.
        pub speed_limit: f32,
        /// A bound on the eigenvalues of the pressure matrix over its diagonal. Above it the solves diverge.
        largest_eigenvalue: f32,
        /// The share of the last step's pressure that the density solve starts from.
        warm_start: f32,
        /// What surface tension adds to every pressure, over the rest density. Gauges take it off. In m^2/s^2.
        ambient_pressure: f32,
        _padding: [u32; 2],
    }
}

/// The longest step that follows the shortest capillary waves, in s. Infinite if tension is off.
pub(crate) fn capillary_step(scene: &Scene) -> f64 {
    let pull = scene.capillarity().map_or(0.0, |capillarity| capillarity.acceleration);
    CAPILLARY_STEP * (scene.spacing / pull).sqrt()
}

impl Parameters {
    /// The parameters, and an estimate of the first time step in s.
    pub(crate) fn new(scene: &Scene, top_initial_speed: f64) -> (Self, f64) {
        let top_initial_speed =
            scene.emitters.iter().map(Emitter::top_speed).fold(top_initial_speed, f64::max);
        let (solver, kernel, gravity) = (&scene.solver, SmoothingKernel::of(scene), scene.gravity.length());
        // Jostling on the scale of the particles stands for eddies that they are too coarse to carry. Real
        // water would damp those; its molecular viscosity alone leaves the particles simmering.
        let pull = scene.capillarity().map_or(0.0, |capillarity| capillarity.acceleration);
        let unresolved = solver.artificial_viscosity
            * scene.spacing
            * (gravity.max(CAPILLARY_JOSTLE * pull) * scene.spacing).sqrt();
        let viscosity = scene.liquid.viscosity.max(unresolved);
        let top_initial_speed = top_initial_speed.max(scene.top_wall_speed());
        let max_travel = solver.cfl * scene.spacing;
        let forced_step = (GRAVITY_STEP * (scene.spacing / gravity).sqrt()).min(capillary_step(scene));
        let max_time_step = forced_step
            .min(VISCOUS_STEP * kernel.rest_spacing.powi(2) / viscosity)
            .min(solver.max_time_step.unwrap_or(f32::MAX.into()));
        let shortening = if forced_step.is_finite() { max_time_step / forced_step } else { 1.0 };
        // A weightless liquid at rest has no time scale of its own, and is given that of a frame.
        let first_step = max_time_step.min(max_travel / top_initial_speed).min(0.1);

        let (low, high) = scene.bounds();
        let fall_speed = (2.0 * (gravity * low.distance(high) + pull * scene.spacing)).sqrt();
        let flow_speed = (top_initial_speed + fall_speed).max(scene.spacing / 0.1);

        let parameters = Self {
            gravity: scene.gravity.as_vec3(),
            rest_density: scene.liquid.density as f32,
            inverse_support_radius: kernel.support_radius.recip() as f32,
            kernel_scale: kernel.weight(0.0) as f32,
            viscosity: viscosity as f32,
            density_tolerance: solver.density_error as f32,
            divergence_tolerance: solver.divergence_error as f32,
            min_iterations: solver.min_iterations,
            max_iterations: solver.max_iterations,
            max_travel: max_travel as f32,
            max_time_step: max_time_step as f32,
            seconds_per_tick: (first_step / TICKS_PER_STEP).log2().floor().exp2() as f32,
            // The GPU allows for free fall under the gravity of the moment, which may have been stronger.
            speed_limit: (BLOW_UP_SPEEDS * flow_speed + gravity * scene.gravity_track().end()) as f32,
            largest_eigenvalue: (EIGENVALUE_PER_NEIGHBOR * kernel.typical_neighbors()) as f32,
            warm_start: (WARM_START * (2.0 * shortening).min(1.0).powi(2)) as f32,
            ambient_pressure: scene
                .capillarity()
                .map_or(0.0, |capillarity| capillarity.ambient_pressure / scene.liquid.density)
                as f32,
            _padding: [0; 2],
        };
        (parameters, first_step)
    }

    /// Allows from now on for liquid that something drives at `speed`, in m/s. Returns the parameters to use for
    /// as long as it does, because the time step is chosen before that force is known.
    pub(crate) fn driven_at(&mut self, speed: f32) -> Self {
        self.speed_limit = self.speed_limit.max(BLOW_UP_SPEEDS as f32 * speed);
        Self { max_time_step: self.max_time_step.min(self.max_travel / speed), ..*self }
    }

    /// These, for a run that began under `earlier` ones: it keeps its clock, and any speed that it has gained.
    pub(crate) fn following(self, earlier: &Self) -> Self {
        Self {
            seconds_per_tick: earlier.seconds_per_tick,
            speed_limit: self.speed_limit.max(earlier.speed_limit),
            ..self
        }
    }
}
