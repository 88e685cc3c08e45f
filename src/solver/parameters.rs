//! A scene's settings as the shaders want them.

use glam::Vec3;

use super::SmoothingKernel;
use super::limits::{IDLE_STEP, Limits, capillary_step, jostle, max_cfl};
use crate::gpu::uniform_struct;
use crate::scene::{Capillarity, Emitter, Method, Scene, Solver, calibration};

/// The clock counts whole ticks, so that adding steps loses nothing. The first step has at least this many.
const TICKS_PER_STEP: f64 = (1 << 20) as f64;
/// Splashes throw drops at several times the speed of the flow. This many times is a blow-up.
pub(crate) const BLOW_UP_SPEEDS: f64 = 30.0;
/// The root of the pressure over the density that crushes liquid, in speeds of the flow. It would drive a jet
/// at seven times that speed.
const CRUSHING_SPEEDS: f64 = 5.0;
/// A step has gone bad if it moves a particle this many times as far as `solver.cfl` allows, and further than
/// a spacing.
const RUNAWAY: f64 = 2.5;
/// How often one step may be taken again. Each attempt is at most half as long as the one before.
const MOST_RETAKES: u32 = 5;
/// The pressure matrix's largest eigenvalue is up to a twentieth higher in a dam break than in a lattice.
/// This leaves a tenth to spare. In 2D a particle has fewer neighbours to even it out.
const EIGENVALUE_MARGINS: [f64; 2] = [1.3, 1.16];
/// With less than this fraction of its neighbours a particle is in spray or a thin sheet, where closing in
/// compresses nothing.
const DIVERGENCE_NEIGHBORS: f64 = 0.6;
/// The weight of a particle's own velocity in its viscous term, in units of viscosity / support radius^2.
const VISCOUS_DIAGONAL: f64 = 28.0;
/// The factor on the drag of a wall without slip, in the same unit.
const WALL_DRAG: f64 = 2.93;
/// The fraction of the last step's pressure that the density solve starts from. A few iterations hardly
/// correct a smooth error, so the pressure that is carried over acts with a delay. At one half the delay
/// cancels the damping of the implicit step, and a resting tank rings for ever; at a third the ringing dies.
/// Steps far shorter than gravity needs have little damping to begin with, and carry over less.
const WARM_START: f64 = 1.0 / 3.0;
/// The warm start of fast flow. With more, deep liquid rings even while it flows.
const FAST_WARM_START: f64 = 0.7;

/// The warm start of the thickest liquids. Implicit viscosity counts on the last step's pressure, and cancels
/// more of it the thicker the liquid is. So the density solve has to start from more.
const THICK_WARM_START: f64 = 0.85;
/// The warm start is half way to that when the diagonal of the viscous term times the step has this value.
const HALF_THICK: f64 = 20.0;

uniform_struct! {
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
        /// The factor on the viscous term of a pair, in 1/s.
        viscous_rate: f32,
        /// The fraction of that term's stress which the consistent gradient cancels.
        cancelled_viscosity: f32,
        /// The mean compression that the density solve may leave, as a fraction.
        density_tolerance: f32,
        /// The mean compression per step that the divergence solve may leave, as a fraction.
        divergence_tolerance: f32,
        min_iterations: u32,
        max_iterations: u32,
        /// How far the CFL condition lets liquid and solids move in a step, in m.
        max_displacement: f32,
        /// How far the fastest particle may move while the bulk is slower. See `solver/time_step.wesl`.
        stretched_displacement: f32,
        /// The least of the limits that do not depend on the flow, in s.
        max_time_step: f32,
        /// The length of a tick of the clock. It is a power of two.
        pub seconds_per_tick: f32,
        /// A particle that is faster than this plus the speed of free fall has blown up. In m/s.
        pub speed_limit: f32,
        /// A bound on the eigenvalues of the pressure matrix over its diagonal. Above it the solves diverge.
        largest_eigenvalue: f32,
        /// The fraction of the last step's pressure that the density solve starts from.
        warm_start: f32,
        /// The most that fast flow adds to that. See `solver/warm_start.wesl`.
        extra_warm_start: f32,
        /// What surface tension adds to every pressure, over the rest density. Gauges take it off. In
        /// m^2/s^2.
        ambient_pressure: f32,
        method: u32,
        /// The factor on the derivative of the kernel's shape, in 1/m.
        gradient_scale: f32,
        /// The fewest neighbours with which a particle takes part in the divergence solve.
        divergence_neighbors: u32,
        /// PCISPH's pressure for a unit of compression, times the square of the step. In m^2.
        pcisph_factor: f32,
        /// The square of the speed of sound over the exponent, in m^2/s^2.
        tait_stiffness: f32,
        tait_exponent: f32,
        /// The factor on a pressure of WCSPH that is below zero.
        negative_pressure: f32,
        /// The most by which suction can take a pressure below zero, over the rest density. In m^2/s^2.
        atmosphere: f32,
        /// The suction that the flow is likely to need, in the same unit. See `solver/suction.wesl`.
        usual_suction: f32,
        /// How far sound may travel in a step of WCSPH, in m.
        acoustic_length: f32,
        /// The weight of the neighbours' velocities in XSPH.
        xsph: f32,
        /// The factor on the drag of a wall without slip, in 1/s.
        wall_rate: f32,
        /// The diagonal of the viscous term in the bulk, in 1/s.
        viscous_diagonal: f32,
        /// The residual that the viscosity solve may leave, as a fraction of the viscous acceleration.
        viscosity_tolerance: f32,
        /// A viscous acceleration below this counts as this for the tolerance. In m/s^2.
        least_force: f32,
        max_viscosity_iterations: u32,
        /// The fraction of the compression that a step undoes. With all of it, a high warm start would ring.
        undone_fraction: f32,
        /// The most that the step times the root of pressure over density may be, in m. See `solver::limits`.
        pub pressure_length: f32,
        /// Only liquid that has no way out keeps so high a pressure. Over the rest density, in m^2/s^2.
        pub crushing_pressure: f32,
        /// A step that would move a particle further has gone bad. In m.
        runaway_displacement: f32,
        /// A step whose density solve leaves a larger error has gone bad. This is never below the default
        /// tolerance, since a lower one may be out of any step's reach.
        failed_error: f32,
        /// How often a step that has gone bad is taken again, before its result is accepted.
        pub most_retakes: u32,
        /// The speed at which the pointer drives the liquid, in m/s. It is zero while the pointer has let go.
        pointer_speed: f32,
        /// The step that gravity and tension alone allow, in s.
        forced_step: f32,
        /// The pressure over the density that k iterations build for a unit of smooth compression, times the
        /// square of the step and over k (k + 1). In m^2.
        iteration_stiffness: f32,
    }
}

impl Parameters {
    /// The parameters, and an estimate of the first time step in s.
    pub(crate) fn new(scene: &Scene, top_initial_speed: f64) -> (Self, f64) {
        let top_initial_speed =
            scene.emitters.iter().map(Emitter::top_speed).fold(top_initial_speed, f64::max);
        let (solver, kernel, gravity) = (&scene.solver, SmoothingKernel::of(scene), scene.gravity.length());
        let (limits, pull, space) =
            (Limits::of(scene), calibration::capillary_pull(scene), scene.dimensions as usize - 2);
        let top_initial_speed = top_initial_speed.max(calibration::top_wall_speed(scene));
        let max_displacement = solver.cfl * scene.spacing;
        let max_time_step = limits.longest_step.0.min(f32::MAX.into());
        let step_fraction =
            if limits.forced_step.is_finite() { max_time_step / limits.forced_step } else { 1.0 };
        let first_step = max_time_step.min(max_displacement / top_initial_speed).min(IDLE_STEP);
        let (least_iterations, warm_start) = match solver.method {
            Method::Pcisph => (limits.pcisph_iterations.min(solver.max_iterations), 0.0),
            _ => (0, WARM_START * (2.0 * step_fraction).min(1.0).powi(2)),
        };
        let diffusion = limits.viscosity / kernel.support_radius.powi(2);
        let stiffness =
            if limits.is_implicit { limits.usual_step * VISCOUS_DIAGONAL * diffusion } else { 0.0 };
        let warm_start = warm_start + (THICK_WARM_START - warm_start) * stiffness / (stiffness + HALF_THICK);
        // Only weight lasts long enough to be worth carrying over.
        let carries_weight = matches!(solver.method, Method::Dfsph | Method::Iisph)
            && limits.forced_step < capillary_step(scene);
        let extra_warm_start = if carries_weight { (FAST_WARM_START - warm_start).max(0.0) } else { 0.0 };
        let largest_eigenvalue = EIGENVALUE_MARGINS[space] * kernel.largest_eigenvalue();
        let tait_stiffness = limits.sound_speed.powi(2) / solver.exponent;

        let (low, high) = scene.bounding_box();
        let fall_speed = (2.0 * (gravity * low.distance(high) + pull * scene.spacing)).sqrt();
        let lift = scene.gravity.abs().dot(high - low);
        let flow_speed = (top_initial_speed + fall_speed).max(scene.spacing / 0.1);

        let parameters = Self {
            gravity: scene.gravity.as_vec3(),
            rest_density: scene.liquid.density as f32,
            inverse_support_radius: kernel.support_radius.recip() as f32,
            kernel_scale: kernel.weight(0.0) as f32,
            viscous_rate: (limits.viscosity * kernel.viscous_scale()) as f32,
            cancelled_viscosity: (1.0 - limits.resolved_viscosity / limits.viscosity).max(0.0) as f32,
            density_tolerance: solver.density_error as f32,
            divergence_tolerance: solver.divergence_error as f32,
            min_iterations: solver.min_iterations.max(least_iterations),
            max_iterations: solver.max_iterations,
            max_displacement: max_displacement as f32,
            stretched_displacement: (max_cfl(scene) * scene.spacing) as f32,
            max_time_step: max_time_step as f32,
            seconds_per_tick: (first_step / TICKS_PER_STEP).log2().floor().exp2() as f32,
            // The GPU allows for free fall under the gravity of the moment, which may have been stronger.
            speed_limit: (BLOW_UP_SPEEDS * flow_speed + gravity * scene.gravity_track().end()) as f32,
            largest_eigenvalue: largest_eigenvalue as f32,
            warm_start: warm_start as f32,
            extra_warm_start: extra_warm_start as f32,
            ambient_pressure: Capillarity::of(scene)
                .map_or(0.0, |capillarity| capillarity.ambient_pressure / scene.liquid.density)
                as f32,
            method: solver.method as u32,
            gradient_scale: kernel.gradient_scale() as f32,
            divergence_neighbors: (DIVERGENCE_NEIGHBORS * kernel.typical_neighbors()) as u32,
            pcisph_factor: limits.pcisph_factor as f32,
            tait_stiffness: tait_stiffness as f32,
            tait_exponent: solver.exponent as f32,
            negative_pressure: solver.negative_pressure as f32,
            atmosphere: (scene.atmosphere / scene.liquid.density) as f32,
            usual_suction: (0.5 * calibration::expected_speed(scene).powi(2).max(lift)) as f32,
            acoustic_length: limits.acoustic_length as f32,
            xsph: solver.xsph as f32,
            wall_rate: (WALL_DRAG * diffusion) as f32,
            viscous_diagonal: (VISCOUS_DIAGONAL * diffusion) as f32,
            viscosity_tolerance: solver.viscosity_error as f32,
            least_force: jostle(scene) as f32,
            max_viscosity_iterations: solver.max_viscosity_iterations,
            undone_fraction: ((1.0 - warm_start) / (1.0 - WARM_START)).min(1.0) as f32,
            pressure_length: limits.pressure_length as f32,
            crushing_pressure: (CRUSHING_SPEEDS * flow_speed.max(calibration::expected_speed(scene))).powi(2)
                as f32,
            runaway_displacement: (RUNAWAY * max_displacement).max(scene.spacing) as f32,
            failed_error: solver.density_error.max(Solver::default().density_error) as f32,
            most_retakes: MOST_RETAKES,
            pointer_speed: 0.0,
            forced_step: limits.forced_step.min(f32::MAX.into()) as f32,
            iteration_stiffness: (2.0 / 3.0 / (largest_eigenvalue * kernel.diagonal())) as f32,
        };
        (parameters, first_step)
    }

    /// Allows from now on for liquid that something drives at `speed`, in m/s. Returns the parameters to use
    /// for as long as it does, because the time step is chosen before that force is known.
    pub(crate) fn driven_at(&mut self, speed: f32) -> Self {
        self.speed_limit = self.speed_limit.max(BLOW_UP_SPEEDS as f32 * speed);
        self.crushing_pressure = self.crushing_pressure.max((CRUSHING_SPEEDS as f32 * speed).powi(2));
        Self {
            max_time_step: self.max_time_step.min(self.max_displacement / speed),
            pointer_speed: speed,
            ..*self
        }
    }

    /// These parameters, for a run that began under `earlier` ones: it keeps its clock, and any speed that it
    /// has gained.
    pub(crate) fn following(self, earlier: &Self) -> Self {
        Self {
            seconds_per_tick: earlier.seconds_per_tick,
            speed_limit: self.speed_limit.max(earlier.speed_limit),
            crushing_pressure: self.crushing_pressure.max(earlier.crushing_pressure),
            ..self
        }
    }
}
