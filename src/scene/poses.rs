//! Where the solids are at one moment, whatever has moved them.

use glam::{DQuat, DVec3};

use super::calibration::Mass;
use super::data::{Placed, Scene, Solid};

/// A free solid at one moment. All is in the scene's frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Body {
    /// Its index among the scene's solids.
    pub solid: usize,
    /// Of its centre of mass, in m.
    pub position: [f64; 3],
    /// A unit quaternion as x, y, z and w. At the start it is that of the solid's `rotate`.
    pub rotation: [f64; 4],
    /// Of its centre of mass, in m/s.
    pub velocity: [f64; 3],
    /// In radians per second.
    pub angular_velocity: [f64; 3],
}

/// Places the solids of a scene: scripted ones by the time, and free ones by their [`Body`].
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Poses {
    /// Of each free solid, in its own frame and in m.
    centers_of_mass: Vec<Option<DVec3>>,
}

impl Poses {
    pub(crate) fn of(scene: &Scene) -> Self {
        let center = |solid: &Solid| solid.is_free().then(|| Mass::of(scene, solid).center);
        Self { centers_of_mass: scene.solids.iter().map(center).collect() }
    }

    /// `solids` are those of the scene. A free one that is not among the `bodies` is where it starts.
    pub(crate) fn at(&self, solids: &[Solid], time: f64, bodies: &[Body]) -> Vec<Placed> {
        let mut poses: Vec<_> = solids.iter().map(|solid| solid.placed_at(time)).collect();
        for body in bodies {
            if let Some(&Some(center_of_mass)) = self.centers_of_mass.get(body.solid) {
                let start = solids[body.solid].shape.rotate.quaternion();
                let pose = &mut poses[body.solid];
                pose.rotation =
                    DQuat::from_array(body.rotation).normalize() * start.inverse() * pose.rotation;
                pose.center = DVec3::from(body.position) - pose.rotation * center_of_mass;
            }
        }
        poses
    }
}
