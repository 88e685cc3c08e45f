//! The rules for scenes in 2D.

use glam::DVec3;

use super::files::shapes_by_key;
use crate::scene::data::{Form, Placed, Scene, Solid, Up};
use crate::scene::problem::{Checked, Key};

const IN_THE_PLANE: &str =
    "with `dimensions = 2` everything stays in the plane of x and y, and turns about z";

/// Refuses what would leave the plane.
pub(super) fn check_flatness(scene: &Scene) -> Checked {
    if !scene.is_flat() {
        return Ok(());
    }
    let require = |key: Key, holds: bool| match holds {
        true => Ok(()),
        false => Err(key.problem("leaves the plane").help(IN_THE_PLANE)),
    };
    let key = |list: &str, index: usize| Key::from_dotted(list).join(index);
    require(Key::from_dotted("gravity"), scene.gravity_track().values().all(lies_in_plane))?;
    require(Key::from_dotted("up"), scene.up == Up::Y)?;
    for (key, shape) in shapes_by_key(scene) {
        let Placed { form, rotation, .. } = shape.placed_in_space();
        let axes = DVec3::AXES.map(|axis| rotation * axis);
        let holds = match form {
            Form::Box { .. } => axes.into_iter().any(stands_on_plane),
            Form::Cylinder { .. } => stands_on_plane(axes[1]) || lies_in_plane(axes[1]),
            Form::Plane => lies_in_plane(axes[1]),
            Form::Sphere { .. } | Form::Mesh { .. } => true,
        };
        require(key, holds)?;
    }
    for (index, fill) in scene.fills.iter().enumerate() {
        require(key("fill", index).join("velocity"), lies_in_plane(fill.velocity))?;
        require(
            key("fill", index).join("spin"),
            fill.spin.as_ref().is_none_or(|spin| stands_on_plane(spin.axis)),
        )?;
        require(key("fill", index).join("splishsplash"), fill.splishsplash.is_none())?;
    }
    for (index, solid) in scene.solids.iter().enumerate() {
        let (motion, dynamics) = (&solid.motion, &solid.dynamics);
        require(key("solid", index).join("velocity"), dynamics.velocity.is_none_or(lies_in_plane))?;
        let hinge = dynamics.hinge.as_ref();
        require(key("solid", index).join("hinge"), hinge.is_none_or(|hinge| stands_on_plane(hinge.axis)))?;
        let keyframes =
            motion.keyframes.iter().flat_map(|keyframes| &keyframes.0).map(|keyframe| &keyframe.content);
        let mut offsets = motion.oscillate.iter().map(|swing| &swing.amplitude).chain(keyframes);
        let holds = offsets.all(|offset| {
            let angles = offset.angles();
            lies_in_plane(offset.translate)
                && (angles.x, angles.y) == (0.0, 0.0)
                && offset.axis().is_none_or(stands_on_plane)
        });
        require(
            key("solid", index),
            holds && motion.spin.as_ref().is_none_or(|spin| stands_on_plane(spin.axis)),
        )?;
    }
    let mut emitters = scene.emitters.iter().enumerate();
    emitters.try_for_each(|(index, emitter)| {
        require(key("emitter", index).join("direction"), lies_in_plane(emitter.direction))
    })
}

/// A mesh stays whole, so its faces along z must be out of the particles' reach.
pub(super) fn check_mesh_depths(scene: &Scene) -> Checked {
    let is_thin = |solid: &Solid| {
        let bounds = solid.shape.surface().and(solid.shape.placed().bounds());
        bounds.is_some_and(|(min, max)| max.z - min.z < 0.999 * scene.solver.support * scene.spacing)
    };
    match scene.solids.iter().position(is_thin).filter(|_| scene.is_flat()) {
        Some(index) => {
            let problem =
                Key::from_dotted("solid").join(index).problem("is too thin along z for a scene in 2D");
            Err(problem.help("a mesh must be a few spacings thick; stretch it with `scale = [1, 1, 10]`"))
        }
        None => Ok(()),
    }
}

fn lies_in_plane(vector: DVec3) -> bool {
    vector.z.abs() <= 1e-6 * vector.length()
}

fn stands_on_plane(vector: DVec3) -> bool {
    vector.truncate().length() <= 1e-6 * vector.length()
}
