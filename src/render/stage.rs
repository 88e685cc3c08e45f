//! What stays the same in all pictures of a run: the solids, the space to frame, and the ranges of the fields.

use std::sync::Arc;

use glam::{BVec3, DQuat, DVec3, Mat3, Vec3};

use super::Field;
use crate::scene::{
    Capillarity, Form, Paths, Placed, Poses, Scene, Solid, SurfaceMethod, Up, calibration, sampling,
};

/// An axis-aligned box, in m.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub(crate) min: Vec3,
    pub(crate) max: Vec3,
}

impl Bounds {
    /// By quarter turns.
    pub(super) fn turned(self, turn: Mat3) -> Self {
        let (one, other) = (turn * self.min, turn * self.max);
        Self { min: one.min(other), max: one.max(other) }
    }

    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    fn grown(self, margin: Vec3) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    fn limited_to(self, limit: Self) -> Self {
        Self { min: self.min.clamp(limit.min, limit.max), max: self.max.clamp(limit.min, limit.max) }
    }

    pub(crate) fn size(&self) -> Vec3 {
        self.max - self.min
    }

    pub(crate) fn center(&self) -> Vec3 {
        self.min.midpoint(self.max)
    }

    pub(crate) fn corners(&self) -> [Vec3; 8] {
        std::array::from_fn(|i| Vec3::select(BVec3::new(i & 1 > 0, i & 2 > 0, i & 4 > 0), self.max, self.min))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stage {
    /// The cube root of a particle's volume, in m.
    pub(crate) spacing: f32,
    pub(crate) up: Up,
    /// Where the liquid is expected to be.
    pub(crate) focus: Bounds,
    pub(super) solids: Vec<Solid>,
    pub(super) poses: Poses,
    /// Where the free solids have been.
    pub(super) paths: Arc<Paths>,
    /// A backdrop, where the scene has no ground of its own.
    pub(super) floor: Option<Placed>,
    /// How the surface is found, unless the view says otherwise.
    pub(crate) method: SurfaceMethod,
    /// Whether the scene is in 2D, and best seen from the front.
    pub(super) is_flat: bool,
    /// Whether its particles carry dye.
    pub(crate) has_dye: bool,
    /// With emitters, a typical number.
    pub(super) particle_count: usize,
    /// The speed of a fall through the liquid's height, with what it had at the start, in m/s.
    speed: f32,
    /// In kg/m^3.
    density: f32,
}

impl Stage {
    pub(crate) fn of_scene(scene: &Scene) -> Self {
        let spacing = scene.volume_spacing();
        // All is worked out in the upright frame, and turned back at the end.
        let (up, turn) = (scene.up, scene.up.upright_from_world());
        let upright =
            |(min, max): (DVec3, DVec3)| Bounds { min: min.as_vec3(), max: max.as_vec3() }.turned(turn);
        let all = upright(scene.bounding_box());
        let tanks = scene.solids.iter().filter(|solid| solid.container);
        let tank = tanks.filter_map(Solid::swept_bounds).map(upright).reduce(Bounds::union);
        let fills = scene.source_bounds().map(upright).reduce(Bounds::union);
        // What a fill has outside its tank is left out.
        let liquid = fills.unwrap_or(all).limited_to(tank.unwrap_or(all));

        let shapes = scene.solids.iter().map(|solid| solid.shape.placed());
        let level_planes = shapes.filter(|shape| {
            shape.form == Form::Plane && (shape.rotation * DVec3::Y).dot(up.vector()) > 0.999
        });
        let ground = level_planes.map(|plane| plane.center.dot(up.vector()) as f32).reduce(f32::max);
        let all =
            Bounds { min: all.min.with_y(ground.map_or(all.min.y, |ground| ground.min(all.min.y))), ..all };
        let gravity = scene.gravity.as_vec3();
        let launch = calibration::launch_speed(scene) as f32;

        // Liquid runs a few times as far as it falls, and little of it splashes much higher than it started.
        let bottom = ground.unwrap_or(all.min.y).min(liquid.min.y);
        let fall = liquid.max.y - bottom;
        let size = liquid.size().max_element().max(fall);
        let falls = Up::against(scene.gravity) == Some(up);
        let mut focus = match tank {
            Some(tank) => tank.limited_to(liquid.grown(Vec3::splat(5.0 * size))),
            None => all
                .limited_to(liquid.grown(Vec3::splat(2.0 * size)))
                .union(liquid.grown(Vec3::splat(0.4 * size))),
        };
        if falls {
            focus.min.y = focus.min.y.max(bottom).min(liquid.min.y);
            let splash = liquid.max.y + 0.4 * fall + 0.5 * launch * launch / gravity.length();
            // A paddle is to be seen whole, and it lifts liquid higher than that could splash.
            let paddles = scene.solids.iter().filter(|solid| !solid.container && solid.moves());
            let tops = paddles.filter_map(Solid::swept_bounds).map(|bounds| upright(bounds).max.y);
            focus.max.y = focus.max.y.min(tops.fold(splash, f32::max));
        }

        let floor =
            ground.is_none().then(|| floor(focus, tank.unwrap_or(all).min.y.min(focus.min.y), spacing, up));
        let height = if falls { fall } else { size };
        // Tension counts as the speed whose dynamic pressure is twice that in a drop of the liquid's size.
        let tension = Capillarity::of(scene)
            .map_or(0.0, |capillarity| capillarity.tension / scene.liquid.density)
            as f32;
        let capillary = 16.0 * tension / liquid.size().max_element().max(spacing);
        let speed = (launch * launch + 2.0 * gravity.length() * height + capillary).sqrt();
        let (particle_count, density) =
            (sampling::typical_particle_count(scene), scene.liquid.density as f32);
        // Where nothing sets a speed, crossing the liquid in the scene's time does.
        let speed = if speed > 0.0 { speed } else { size / (scene.duration as f32).max(f32::EPSILON) };
        let (solids, method) = (scene.solids.clone(), scene.surface.method);
        Self {
            spacing,
            up,
            focus: focus.turned(turn.transpose()),
            solids,
            poses: Poses::of(scene),
            paths: Arc::default(),
            floor,
            method,
            is_flat: scene.is_flat(),
            has_dye: scene.has_color_keys(),
            particle_count,
            speed,
            density,
        }
    }

    /// The same stage, with its free solids on these `paths`.
    pub(crate) fn following(self, paths: Paths) -> Self {
        Self { paths: Arc::new(paths), ..self }
    }

    /// A stage for particles that come without a scene, taken to be water on Earth. `spacing` is the cube root
    /// of a particle's volume, in m.
    pub(crate) fn around(positions: &[Vec3], spacing: f32, up: Up) -> Self {
        // A few strays must not shrink the rest to a dot.
        let extremes = [0, 1, 2].map(|axis| {
            let mut values: Vec<_> = positions.iter().map(|position| position[axis]).collect();
            values.sort_unstable_by(f32::total_cmp);
            let Some(last) = values.len().checked_sub(1) else { return [0.0; 2] };
            let (low, high) = (values[last / 100], values[last - last / 100]);
            let margin = (0.5 * (high - low)).max(4.0 * spacing);
            [values[0].max(low - margin), values[last].min(high + margin)]
        });
        let [min, max] = [0, 1].map(|end| Vec3::from(extremes.map(|both| both[end])));
        let focus = Bounds { min, max }.grown(Vec3::splat(0.5 * spacing));
        let (upright, ahead) = (focus.turned(up.upright_from_world()), up.upright_from_world().row(2));
        Self {
            spacing,
            up,
            focus,
            solids: Vec::new(),
            poses: Poses::default(),
            paths: Arc::default(),
            floor: Some(floor(upright, upright.min.y, spacing, up)),
            method: SurfaceMethod::default(),
            is_flat: positions.len() > 1
                && positions.iter().all(|position| (*position - positions[0]).dot(ahead) == 0.0),
            has_dye: false,
            particle_count: positions.len(),
            speed: (2.0 * 9.81 * upright.size().y).sqrt(),
            density: 1000.0,
        }
    }

    /// The values at the ends of the colour map. They come from the scene, so colours mean the same in all frames.
    pub(crate) fn range(&self, field: Field) -> [f32; 2] {
        match field {
            Field::Speed => [0.0, self.speed],
            Field::Pressure => [0.0, 0.5 * self.density * self.speed * self.speed],
            Field::Density => [0.6 * self.density, 1.02 * self.density],
            Field::Id => [0.0, self.particle_count.max(1) as f32],
            Field::Plain | Field::Normal | Field::Texture => [0.0, 1.0],
            Field::Class => [0.0, 2.0],
            Field::Curvature => [-0.25 / self.spacing, 0.25 / self.spacing],
        }
    }

    /// From the world to stage space: upright, and in spacings from the middle of the focus.
    pub(super) fn locate(&self, point: Vec3) -> Vec3 {
        self.up.upright_from_world() * (point - self.focus.center()) / self.spacing
    }

    /// The radius of the focus, in spacings.
    pub(super) fn radius(&self) -> f32 {
        0.5 * self.focus.size().length() / self.spacing
    }
}

/// A floor a hair under `level`, so that it does not fight with the bottom of a tank. `focus` is in the upright frame.
fn floor(focus: Bounds, level: f32, spacing: f32, up: Up) -> Placed {
    let center = focus.center().with_y(level - 0.05 * spacing).as_dvec3();
    let turn = up.world_from_upright();
    Placed { form: Form::Plane, center: turn * center, rotation: DQuat::from_mat3(&turn) }
}
