//! Whether a scene is the one that a run was started with.

use std::path::Path;
use std::sync::Arc;

use glam::DVec3;
use toml::Value;

use super::edit::edited;
use super::write::to_tree;
use crate::io;
use crate::scene::data::{Geometry, Gradient, Points, Scene, Shape, Up};
use crate::scene::problem::Key;

/// Says how this scene differs from the `stored` form of an earlier one, if it does. The duration and the sort,
/// which changes no result, do not count. Nor does where its files lie; [`files_checksum`] covers what is in them.
pub(crate) fn difference_from(scene: &Scene, stored: &toml::Table) -> Option<String> {
    let (stored, own) = (Value::Table(stored.clone()), Value::Table(to_tree(scene)));
    difference_at(scene, &Key::default(), Some(&stored), Some(&own))
}

/// A scene that the first release `stored` has no key `up`, and y is up in it whatever its gravity. This gives both
/// scenes y up, so that the run goes on with the same probes, emitters and camera.
pub(crate) fn keep_y_up(scene: &mut Scene, stored: &mut toml::Table) {
    stored.insert("up".into(), Up::Y.name().into());
    if scene.up_by_gravity() == Some(Up::Z) {
        let before = std::mem::replace(&mut scene.up, Up::Y);
        let written = stored.get("emitter").and_then(Value::as_array).into_iter().flatten();
        for (emitter, written) in scene.emitters.iter_mut().zip(written) {
            emitter.scene_up = Up::Y;
            if Value::try_from(&*emitter).ok().as_ref() != Some(written) {
                emitter.follow_up(before);
            }
        }
    }
}

fn difference_at(scene: &Scene, key: &Key, stored: Option<&Value>, own: Option<&Value>) -> Option<String> {
    if key.0 == ["duration"] || key.0 == ["solver", "sort"] || key.0.last().is_some_and(|name| name == "file")
    {
        return None;
    }
    match (stored, own) {
        (Some(Value::Table(stored)), Some(Value::Table(own))) => (stored.keys().chain(own.keys()))
            .find_map(|name| difference_at(scene, &key.join(name), stored.get(name), own.get(name))),
        (Some(Value::Array(stored)), Some(Value::Array(own)))
            if stored.iter().chain(own).all(Value::is_table) =>
        {
            (0..stored.len().max(own.len()))
                .find_map(|index| difference_at(scene, &key.join(index), stored.get(index), own.get(index)))
        }
        _ if stored == own => None,
        (Some(stored), Some(own)) => Some(format!("`{key}` was {stored} and is now {own}")),
        (Some(_), None) => Some(format!("`{key}` is gone")),
        // The first release had no choice of gradient, and imported scenes now differ from the default.
        (None, _) if key.0 == ["solver", "gradient"] => None,
        // So they do in this key. As its default is never stored, only what an import sets is let pass.
        (None, _) if key.0 == ["solver", "max_cfl"] && has_imported_solver(scene) => None,
        // An older release did not write the keys that have been added since.
        (None, _)
            if edited(scene, &[(&key.to_string(), "none")], None).is_ok_and(|default| default == *scene) =>
        {
            None
        }
        (None, _) => Some(format!("`{key}` is new")),
    }
}

fn has_imported_solver(Scene { solver, .. }: &Scene) -> bool {
    (solver.max_cfl, solver.gradient, solver.artificial_viscosity) == (Some(0.0), Gradient::Plain, 0.0)
}

/// A checksum of what the scene has read from its files, which its text does not show.
pub(crate) fn files_checksum(scene: &Scene) -> u32 {
    checksum(scene.shapes())
}

/// Whether its files are those of a checkpoint with this checksum, from this release or an earlier one.
pub(crate) fn has_files_of(scene: &Scene, stored: u32) -> bool {
    files_checksum(scene) == stored
        || checksum(scene.shapes().filter_map(as_first_read).collect::<Vec<_>>().iter()) == stored
}

/// The shape as the first release read its file, with coordinates rounded to 32 bits.
fn as_first_read(shape: &Shape) -> Option<Shape> {
    let rounded =
        |positions: &[DVec3]| Vec::from_iter(positions.iter().map(|position| position.as_vec3().as_dvec3()));
    let mut shape = shape.clone();
    match &mut shape.geometry {
        Geometry::Mesh(mesh) => {
            let contents = io::mesh::read_contents(Path::new(&mesh.file)).ok()?;
            mesh.loaded.0 = mesh.surface(&contents.mesh, &rounded(&contents.exact)).map(Arc::new);
        }
        Geometry::Particles(particles) => {
            let points = particles.loaded.0.as_deref()?;
            particles.velocities &= !points.has_renamed_velocity;
            particles.loaded.0 =
                Some(Arc::new(Points { positions: rounded(&points.positions), ..points.clone() }));
        }
        _ => {}
    }
    Some(shape)
}

fn checksum<'a>(shapes: impl Iterator<Item = &'a Shape>) -> u32 {
    let mut checksum = crc32fast::Hasher::new();
    for shape in shapes {
        if let Some(surface) = shape.surface() {
            checksum.update(bytemuck::cast_slice(&[surface.center]));
            checksum.update(bytemuck::cast_slice(&surface.mesh.positions));
            checksum.update(bytemuck::cast_slice(&surface.mesh.triangles));
        }
        for (position, velocity) in shape.points().into_iter().flatten() {
            checksum.update(bytemuck::cast_slice(&[position, velocity]));
        }
    }
    checksum.finalize()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_is_named_but_the_duration_and_new_defaults_are_none() {
        let scene = Scene::from_toml(
            "spacing = 0.1\nfill = [{ box = { min = [0, 0, 0], max = [1, 1, 1] } }]
            solid = [{ plane = { point = [0, 0, 0], normal = [0, 1, 0] } }]",
        )
        .unwrap();
        let mut stored = to_tree(&scene);
        stored.remove("solver");
        for (key, value, expected) in [
            ("duration", "77", None),
            ("liquid.density", "900", Some("`liquid.density` was 1000.0 and is now 900.0")),
            ("solver.cfl", "0.123", Some("`solver` is new")),
            ("solid.0", "none", Some("`solid.0` is gone")),
            ("solid.1.sphere", "{ center = [9, 9, 9], radius = 1 }", Some("`solid.1` is new")),
        ] {
            let changed = scene.edited(&[(key, value)], None).unwrap();
            assert_eq!(difference_from(&changed, &stored).as_deref(), expected);
        }
    }

    #[test]
    fn an_imported_scene_may_have_gained_max_cfl_but_no_other() {
        let scene = Scene::load("dam-break").unwrap();
        let as_imported = [("solver.gradient", "plain"), ("solver.artificial_viscosity", "0")];
        let imported = scene.edited(&as_imported, None).unwrap();
        for (before, expected) in [(scene, Some("`solver.max_cfl` is new")), (imported, None)] {
            let after = before.edited(&[("solver.max_cfl", "0")], None).unwrap();
            assert_eq!(difference_from(&after, &to_tree(&before)).as_deref(), expected);
        }
    }
}
