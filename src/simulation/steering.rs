//! What a program may change between two steps. A checkpoint keeps all of it.

use glam::{DVec3, Vec3};

use super::Simulation;
use crate::control::Phase;
use crate::feature::Feature;
use crate::scene::calibration::expected_speed;
use crate::scene::{MAX_SPEED, Method};
use crate::solver::{Limits, SOUND_OVER_FLOW};
use crate::{Error, Result, Scene};

impl Simulation {
    /// Gives each particle a new velocity in m/s, in the order of [`Self::particles`]. In 2D, z is ignored.
    pub fn set_velocities(&mut self, velocities: &[[f32; 3]]) -> Result<()> {
        self.finish_step()?;
        let (gpu, count) = (&self.gpu, self.particle_count());
        if velocities.len() != count as usize {
            return Err(Error::input(format!(
                "there are {} velocities for {count} particles",
                velocities.len()
            )));
        }
        let mask = Vec3::ONE.with_z(if self.scene.is_flat() { 0.0 } else { 1.0 });
        let velocities: Vec<_> = velocities.iter().map(|&velocity| Vec3::from(velocity) * mask).collect();
        if let Some(index) =
            velocities.iter().position(|velocity| !(0.0..=MAX_SPEED).contains(&velocity.length().into()))
        {
            return Err(Error::input(format!(
                "the velocity at index {index} is not finite, or above {MAX_SPEED} m/s"
            )));
        }

        let mut stored = self.state.velocities.read_first(gpu, count)?;
        let mut order: Vec<_> = self.state.ids.read_first(gpu, count)?.into_iter().zip(0..).collect();
        order.sort_unstable();
        for ((_, index), velocity) in order.into_iter().zip(&velocities) {
            stored[index] = velocity.extend(stored[index].w);
        }
        self.state.velocities.write(gpu, &stored);

        let top_speed = velocities.iter().copied().map(Vec3::length).fold(0.0, f32::max);
        self.progress.rms_speed = 0.0;
        self.parameters.driven_at(top_speed);
        self.features.watch.allow_for(&self.gpu, top_speed);
        self.steer(self.scene.clone(), top_speed.into())
    }

    /// Sets gravity from now on, in m/s^2, in place of any keyframes. The axis that is up in pictures stays.
    pub fn set_gravity(&mut self, gravity: [f64; 3]) -> Result<()> {
        let scene =
            self.scene.edited(&[("gravity", &vector(gravity.into())), ("up", self.scene.up.name())], None)?;
        self.steer(scene, 0.0)
    }

    /// Sends the solid with this `index` in the scene from where it is to a new pose, at a steady speed over the next
    /// `seconds`. It pushes the liquid on its way, so it cannot jump.
    ///
    /// The pose is given as in a keyframe: in m from where the scene has its shape, and in degrees about x, y and z
    /// through its pivot. This replaces the keyframes that the solid has yet to reach. Its spin and oscillation go on.
    pub fn move_solid(
        &mut self,
        index: usize,
        translate: [f64; 3],
        rotate: [f64; 3],
        seconds: f64,
    ) -> Result<()> {
        let refuse = |cause: &str| Err(Error::input(format!("cannot move solid {index}: {cause}")));
        let Some(solid) = self.scene.solids.get(index) else {
            return refuse(&format!("the scene has {}, counted from 0", self.scene.solids.len()));
        };
        if !(seconds.is_finite() && seconds > 0.0) {
            return refuse("it needs a time above 0 s, so that the liquid can make way");
        }
        if solid.is_free() {
            return refuse("it is free, so forces move it");
        }
        if solid.motion.keyframe_axis().is_some() {
            return refuse("its keyframes turn about an axis; give them degrees about x, y and z");
        }
        let keyframes = solid.motion.keyframes.clone();
        self.finish_step()?;

        let pose_at = |time: f64| {
            keyframes.as_ref().map_or([DVec3::ZERO; 2], |keyframes| {
                let angles = keyframes.track(|offset| offset.angles().truncate()).at(time);
                [keyframes.track(|offset| offset.translate).at(time), angles.map(f64::to_degrees)]
            })
        };
        // Of the past, only the start and the last step matter: they place the fills, and give the solid's velocity.
        let past =
            [0.0, (self.time - self.stats().time_step).max(0.0), self.time].map(|time| (time, pose_at(time)));
        let tables = past.into_iter().chain([(self.time + seconds, [translate.into(), rotate.into()])]).map(
            |(time, [translate, rotate])| {
                format!(
                    "{{ time = {time:?}, translate = {}, rotate = {} }}",
                    vector(translate),
                    vector(rotate)
                )
            },
        );
        let (key, list) =
            (format!("solid.{index}.keyframes"), format!("[{}]", Vec::from_iter(tables).join(", ")));
        let scene = self.scene.edited(&[(&key, &list)], None)?;

        let (gpu, features, tick) = (&self.gpu, &mut self.features, self.parameters.seconds_per_tick);
        let is_first_to_move = !self.scene.solids.iter().any(|solid| solid.moves());
        features.boundary.set_motions(gpu, &scene, tick)?;
        if is_first_to_move {
            self.control =
                self.control.for_capacity(gpu, self.state.positions.len(), &features.boundary.bindings)?;
            self.step = None;
        } else if let Some(step) = &mut self.step {
            step.schedules.remove(features.boundary.name());
        }
        self.steer(scene, 0.0)
    }

    /// Carries on under `scene`, with liquid that has just been given up to this `speed`, in m/s.
    fn steer(&mut self, mut scene: Scene, speed: f64) -> Result<()> {
        if scene.solver.method == Method::Wcsph {
            // The liquid keeps the speed that it has, so it must not get softer.
            let [before, after] = [&self.scene, &scene].map(expected_speed);
            let needed = SOUND_OVER_FLOW * speed.max(if after > before { after } else { 0.0 });
            scene.solver.sound_speed = Some(Limits::of(&self.scene).sound_speed.max(needed));
        }
        self.finish_step()?;
        self.follow(&scene)?;
        // A round without a step finds what the next step needs to know of the velocities, gravity and the solids.
        self.enter(Phase::Densities);
        self.finish_step()
    }
}

/// As TOML, whose numbers read back exactly.
fn vector(vector: DVec3) -> String {
    format!("{:?}", vector.to_array()).to_lowercase()
}
