//! Gravity, which may be keyframed.

use glam::DVec3;

use super::Scene;
use super::check::each_within;
use super::field::Field;
use super::keyframes::{Keyed, Track};
use super::problem::{Checked, Key};

/// In m/s^2: that of the Earth.
pub(super) const DEFAULT: DVec3 = DVec3::new(0.0, -9.81, 0.0);

impl Scene {
    pub(super) fn with_gravity_of(mut self, field: &Field) -> Checked<Self> {
        if field.is_present() {
            self.set_gravity(Keyed::read(field)?);
        }
        Ok(self)
    }

    fn set_gravity(&mut self, gravity: Keyed<DVec3>) {
        let stronger = |a: DVec3, b: DVec3| if b.length() > a.length() { b } else { a };
        self.gravity = gravity.track().values().reduce(stronger).unwrap_or(DEFAULT);
        self.gravity_keyframes = match gravity {
            Keyed::Steady(_) => None,
            Keyed::Changing(keyframes) => Some(keyframes),
        };
    }

    /// As it is written in a scene.
    pub(super) fn keyed_gravity(&self) -> Keyed<DVec3> {
        self.gravity_keyframes.clone().map_or(Keyed::Steady(self.gravity), Keyed::Changing)
    }

    pub(super) fn check_gravity(&self) -> Checked {
        let rule =
            |key: &Key, value| each_within(key, value, -1e6..=1e6, "it is in m/s^2: [0, -9.81, 0] on Earth");
        self.keyed_gravity().check(&Key::from_dotted("gravity"), rule)
    }

    /// In m/s^2.
    pub(crate) fn gravity_track(&self) -> Track<DVec3> {
        self.keyed_gravity().track()
    }

    /// Turns gravity, at all times.
    pub(crate) fn turn_gravity(&mut self, turn: impl Fn(DVec3) -> DVec3) {
        self.gravity = turn(self.gravity);
        for keyframe in self.gravity_keyframes.iter_mut().flat_map(|keyframes| &mut keyframes.0) {
            keyframe.content.value = turn(keyframe.content.value);
        }
    }
}
