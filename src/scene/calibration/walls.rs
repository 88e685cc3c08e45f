//! How fast the solids move, and the scene in which they stand still.

use std::f64::consts::TAU;

use glam::{DVec3, DVec4};

use crate::scene::data::{
    AxisAngle, Dynamics, Gradient, Keyed, Liquid, Motion, Oscillation, Rotation, Scene, Solid, Solver, Spin,
};

/// Upper bounds on how fast any point of a solid moves, in m/s.
pub(crate) struct Speeds {
    /// By its spin and its oscillation. For a free solid this is its speed at the start.
    pub(crate) periodic: f64,
    /// By its keyframes, from each to the next.
    pub(crate) keyframes: Vec<f64>,
}

impl Speeds {
    pub(crate) fn of(scene: &Scene, solid: &Solid) -> Speeds {
        // A plane has no end, and counts as far as the scene reaches.
        let (min, max) = solid.shape.placed().bounds().unwrap_or_else(|| scene.bounding_box());
        let arms: [DVec3; 8] = std::array::from_fn(|corner| {
            DVec3::select([1, 2, 4].map(|bit| corner & bit > 0).into(), max, min) - solid.pivot()
        });
        let longest = |length: &dyn Fn(DVec3) -> f64| arms.into_iter().map(length).fold(0.0, f64::max);
        let reach = longest(&DVec3::length);
        let travel = |shift: DVec3, angles: DVec4| shift.length() + reach * angles.abs().element_sum();

        let Motion { spin, oscillate, keyframes, .. } = &solid.motion;
        let spinning = spin.as_ref().map_or(0.0, |Spin { axis, speed }| {
            speed.abs().to_radians() * longest(&|arm| arm.reject_from(*axis).length())
        });
        let swinging = oscillate.as_ref().map_or(0.0, |Oscillation { amplitude, period, .. }| {
            TAU / period * travel(amplitude.translate, amplitude.angles())
        });
        let stretches = keyframes.iter().flat_map(|keyframes| keyframes.0.windows(2)).map(|pair| {
            let (from, to) = (&pair[0].content, &pair[1].content);
            let way = travel(to.translate - from.translate, to.angles() - from.angles());
            if way > 0.0 { way / (pair[1].time - pair[0].time) } else { 0.0 }
        });
        let launched = solid.dynamics.velocity.map_or(0.0, DVec3::length);
        Speeds { periodic: spinning + swinging + launched, keyframes: stretches.collect() }
    }

    pub(crate) fn top(&self) -> f64 {
        self.periodic + self.keyframes.iter().copied().fold(0.0, f64::max)
    }
}

/// A bound on the speed of any point of any solid at any time, in m/s. Free ones count as they start.
pub(crate) fn top_wall_speed(scene: &Scene) -> f64 {
    scene.solids.iter().map(|solid| Speeds::of(scene, solid).top()).fold(0.0, f64::max)
}

/// The solids where they are at the start, and the liquid under no force but its pressure.
pub(crate) fn standstill(scene: &Scene) -> Scene {
    let frozen = |solid: &Solid| {
        let (mut shape, start) = (solid.shape.clone(), solid.placed_at(0.0));
        let turn = start.rotation * shape.placed().rotation.inverse();
        let (axis, angle) = (turn * shape.rotate.quaternion()).to_axis_angle();
        shape.rotate = Rotation::AboutAxis(AxisAngle { axis, angle: angle.to_degrees() });
        shape.translate += start.center - shape.placed().center;
        Solid { shape, motion: Motion::default(), dynamics: Dynamics::default(), ..solid.clone() }
    };
    // Without forces, what a step does is the same for any length. Few particles are compressed, so that the mean
    // error says little, and the solve is given its iterations. A wide tolerance lets a step undo all that it can.
    let solver = Solver {
        density_error: 0.01,
        min_iterations: 8,
        max_iterations: 8,
        max_time_step: Some(0.1),
        sort: scene.solver.sort,
        gradient: Gradient::Plain,
        kernel: scene.solver.kernel,
        support: scene.solver.support,
        ..Solver::default()
    };
    Scene {
        gravity: DVec3::ZERO,
        keyed_gravity: Keyed::Steady(DVec3::ZERO),
        particle_volume: scene.particle_volume,
        dimensions: scene.dimensions,
        liquid: Liquid { viscosity: 0.0, ..Liquid::default() },
        solver,
        fills: scene.fills.clone(),
        solids: scene.solids.iter().map(frozen).collect(),
        ..Scene::empty(scene.spacing)
    }
}
