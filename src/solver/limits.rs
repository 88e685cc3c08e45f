//! What bounds the time step apart from the speed of the flow, and the choices that follow from it.
//!
//! One limit is in none of the solvers' papers. A solve finds the pressures implicitly, but for the kernel
//! gradients at the start of the step. That these change as particles move is a stiffness, which is in
//! proportion to the pressure and is integrated explicitly. Past `dt = 2 / frequency`, the bottom of a deep
//! tank shakes itself apart. The GPU therefore keeps `dt sqrt(pressure / density)` below a length, whatever
//! the pressure comes from.

use super::{SmoothingKernel, consistency_switch};
use crate::scene::{Integration, Method, Scene, Solver, calibration};

/// The longest step in units of `sqrt(spacing / g)`. Resting liquid then falls a hundredth of a spacing per
/// step before the solver catches it.
const GRAVITY_STEP: f64 = 0.1;
/// The longest step in units of `sqrt(density * spacing^3 / surface tension)`.
const CAPILLARY_STEP: f64 = 0.25;
/// The fraction of the pull of surface tension that jostles particles as gravity does. It acts on the surface
/// alone.
const CAPILLARY_JOSTLE: f64 = 1.0 / 16.0;
/// With the consistent gradient, artificial viscosity is a hyperviscosity, of which a flow that the particles
/// resolve feels this fraction. See `solver/consistency.wesl`.
const RESOLVED_FRACTION: f64 = 0.15;
/// Particles under weight then yield more easily too, and need this many times the viscosity to come to rest.
const UNDER_WEIGHT: f64 = 2.5;
/// The longest step in units of `spacing^2 / viscosity`. The explicit term diverges near 0.13.
const VISCOUS_STEP: f64 = 0.08;
/// The longest step in units of `spacing^2 / diffusivity`. A particle then gives away less than half of its
/// dye in a step.
const DIFFUSIVE_STEP: f64 = 0.08;
/// The fraction of the stable step under pressure that is taken. Jumbled particles are stiffer than a
/// lattice.
const PRESSURE_STEP: f64 = 0.7;
/// What a wall adds to the stiffness of a particle that is pressed against it, over the pressure, per
/// spacing^2. It is the curvature of the core in `boundary/volume_fraction.wesl`.
const WALL_STIFFNESS: f64 = 6.0;
/// The spacings that sound may travel in a step of WCSPH.
const ACOUSTIC_STEP: f64 = 0.5;
/// The speed of sound over that of the flow. The liquid is then compressed by about a hundredth (Monaghan
/// 1994).
pub(crate) const SOUND_OVER_FLOW: f64 = 10.0;
/// PCISPH builds its pressure anew in every step, so its iterations grow with the square of the step. A step
/// is so short that this many carry the liquid's weight: more steps would cost more than they save.
const PCISPH_ITERATIONS: f64 = 8.0;
/// Those iterations would carry the weight this many times over, were the matrix that of a lattice. With less
/// to spare, the tolerance would end some solves later than others, and that sets resting liquid ringing. A
/// column that is let go briefly weighs twice as much.
const PCISPH_RESERVE: f64 = 2.5;
/// Under a pressure that the scene does not foretell, PCISPH's steps shorten once it needs this many
/// iterations.
const PCISPH_MOST_ITERATIONS: f64 = 50.0;
/// The fewest iterations of PCISPH, as in its paper.
const PCISPH_MIN_ITERATIONS: u32 = 3;
/// The step in s of a weightless liquid at rest. That has no time scale of its own, and is given that of a
/// frame.
pub(super) const IDLE_STEP: f64 = 0.1;

/// The default of `solver.max_cfl`. A drop at the edge of the kernel's reach then stays over a spacing from
/// resting liquid.
const MAX_CFL: f64 = 0.8;

/// How many spacings the fastest particle may move in a step while the bulk is slower.
///
/// Only DFSPH makes sure that neighbours do not approach each other, and emitters clear their gaps for particles
/// that keep to `solver.cfl`. Whoever lowers that key wants short steps.
pub(crate) fn max_cfl(scene: &Scene) -> f64 {
    let solver = &scene.solver;
    let default = if solver.cfl < Solver::default().cfl { 0.0 } else { MAX_CFL };
    let can_stretch = solver.method == Method::Dfsph && scene.emitters.is_empty();
    if can_stretch { solver.max_cfl.unwrap_or(default).max(solver.cfl) } else { solver.cfl }
}

/// The longest step that follows the shortest capillary waves, in s. Infinite if tension is off.
pub(crate) fn capillary_step(scene: &Scene) -> f64 {
    CAPILLARY_STEP * (scene.spacing / calibration::capillary_pull(scene)).sqrt()
}

/// The limits on the step. They depend on the scene alone, so that a resumed run has the same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// The shortest of the limits on the step, in s, and what sets it. It may be infinite.
    pub(crate) longest_step: (f64, &'static str),
    /// The step that gravity and tension alone allow, in s.
    pub(super) forced_step: f64,
    /// A guess at the steps that would be taken without viscosity, in s.
    pub(super) usual_step: f64,
    /// The liquid's viscosity, or the artificial one if that is higher. In m^2/s.
    pub(crate) viscosity: f64,
    /// What a resolved flow feels of that. In m^2/s.
    pub(super) resolved_viscosity: f64,
    pub(crate) is_implicit: bool,
    /// The speed of sound under WCSPH, in m/s.
    pub(crate) sound_speed: f64,
    /// How far sound may travel in a step of WCSPH, in m.
    pub(super) acoustic_length: f64,
    /// The most that the step times the root of pressure over density may be, in m.
    pub(crate) pressure_length: f64,
    /// PCISPH's pressure for a unit of compression, times the square of the step. In m^2.
    pub(super) pcisph_factor: f64,
    /// The iterations that PCISPH needs at rest.
    pub(super) pcisph_iterations: u32,
}

impl Limits {
    pub(crate) fn of(scene: &Scene) -> Self {
        let (solver, kernel, spacing) = (&scene.solver, SmoothingKernel::of(scene), scene.spacing);
        let sound_speed = solver.sound_speed.unwrap_or(SOUND_OVER_FLOW * calibration::expected_speed(scene));
        let acoustic_length = ACOUSTIC_STEP * kernel.rest_spacing;
        // The paper's factor is one half, which diverges with a wide support.
        let pcisph_factor = (1.6 / kernel.largest_eigenvalue()).min(0.5) / kernel.diagonal();
        let pcisph_length = |iterations: f64| {
            (2.0 * iterations * pcisph_factor * solver.density_error / PCISPH_RESERVE).sqrt()
        };
        // A particle at a wall has half of its neighbours.
        let in_bulk = kernel.pressure_stiffness();
        let stiffness = in_bulk.max(0.5 * in_bulk + WALL_STIFFNESS / kernel.rest_spacing.powi(2));
        let mut pressure_length = PRESSURE_STEP * 2.0 / stiffness.sqrt();
        if solver.method == Method::Pcisph {
            pressure_length = pressure_length.min(pcisph_length(PCISPH_MOST_ITERATIONS));
        }
        let own_step = match solver.method {
            Method::Dfsph | Method::Iisph => (f64::INFINITY, "nothing"),
            Method::Pcisph => (
                pcisph_length(PCISPH_ITERATIONS) / calibration::expected_pressure(scene).sqrt(),
                "the iterations of PCISPH",
            ),
            Method::Wcsph => (acoustic_length / sound_speed, "the speed of sound"),
        };
        let forced = [
            (GRAVITY_STEP * (spacing / scene.gravity.length()).sqrt(), "gravity"),
            (capillary_step(scene), "surface tension"),
        ];
        let given = (solver.max_time_step.unwrap_or(f64::INFINITY), "solver.max_time_step");
        let diffusivity = if scene.has_color_keys() { scene.liquid.diffusivity } else { 0.0 };
        let least = |a: (f64, &'static str), b: (f64, &'static str)| if b.0 < a.0 { b } else { a };
        let inviscid = forced
            .into_iter()
            .chain([
                given,
                (DIFFUSIVE_STEP * kernel.rest_spacing.powi(2) / diffusivity, "the diffusion of dye"),
            ])
            .fold(own_step, least);

        // Jostling on the scale of the particles stands for eddies that they are too coarse to carry. Real
        // water would damp those; its molecular viscosity alone leaves the particles simmering.
        let artificial = |jostle: f64| solver.artificial_viscosity * spacing * (jostle * spacing).sqrt();
        let (mut on_noise, mut on_flow) = (artificial(jostle(scene)), artificial(jostle(scene)));
        if consistency_switch(scene).is_some() {
            on_noise = on_noise.max(UNDER_WEIGHT * artificial(scene.gravity.length()));
            on_flow = RESOLVED_FRACTION * on_noise;
        }
        let [viscosity, resolved_viscosity] =
            [on_noise, on_flow].map(|least| scene.liquid.viscosity.max(least));
        let viscous_step = |viscosity: f64| VISCOUS_STEP * kernel.rest_spacing.powi(2) / viscosity;
        let usual_step =
            inviscid.0.min(solver.cfl * spacing / calibration::launch_speed(scene)).min(IDLE_STEP);
        let is_implicit = match solver.viscosity {
            Integration::Auto => viscous_step(scene.liquid.viscosity) < usual_step || scene.has_no_slip(),
            given => given == Integration::Implicit,
        };
        Self {
            longest_step: if is_implicit {
                inviscid
            } else {
                least(inviscid, (viscous_step(viscosity), "viscosity"))
            },
            forced_step: forced[0].0.min(forced[1].0),
            usual_step,
            viscosity,
            resolved_viscosity,
            is_implicit,
            sound_speed,
            acoustic_length,
            pressure_length,
            pcisph_factor,
            pcisph_iterations: ((PCISPH_ITERATIONS * (inviscid.0 / own_step.0).powi(2)).ceil() as u32)
                .max(PCISPH_MIN_ITERATIONS),
        }
    }
}

/// The acceleration that keeps particles astir, in m/s^2.
pub(crate) fn jostle(scene: &Scene) -> f64 {
    scene.gravity.length().max(CAPILLARY_JOSTLE * calibration::capillary_pull(scene))
}
