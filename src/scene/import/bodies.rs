//! The `RigidBodies` section. Each body becomes a mesh solid, or a box if that is what its mesh is.

use glam::DVec3;

use super::draft::{Import, REMOVE};
use super::keys;
use super::motors::{Motors, read_motion};
use super::values::{flag, integer, rotation, scale, tidy};
use crate::geometry::{Closure, Surface};
use crate::scene::data::{Cuboid, Dynamics, Geometry, MeshFile, Scene, Shape, Solid};
use crate::scene::declare::Field;
use crate::scene::problem::{Checked, rounded};

/// How far a box may be from perfect, as a fraction of its size. Exporters write about six digits.
const BOX_TOLERANCE: f64 = 1e-4;

/// Adds a solid for each body that it returns. They are obstacles until [`fit_bodies`] has seen their meshes.
pub(super) fn read_bodies<'a>(import: &mut Import, root: &Field<'a>) -> Checked<Vec<Field<'a>>> {
    let (mut kept, motors) = (Vec::new(), Motors::read(root)?);
    for (index, body) in root.get("RigidBodies").items()?.into_iter().enumerate() {
        import.expect_keys(&body, &[keys::BODY], keys::IGNORED_BODY)?;
        const HOLD_STILL: &str = "set it to false to hold the body still";
        if flag(&body.get("isAnimated"), false)? {
            import.refuse(&body.get("isAnimated"), "a body that a script moves", HOLD_STILL);
        }
        let (mut motion, mut dynamics) = Default::default();
        if flag(&body.get("isDynamic"), false)? {
            match motors.of(&body, index)? {
                Some(motor) => motion = read_motion(import, motor)?,
                None => dynamics = read_dynamics(import, &body)?,
            }
        }
        let file = body.get("geometryFile").or("")?;
        for (name, what) in [("particleFile", "a body made of particles"), ("mapFile", "a precomputed map")] {
            match (body.get(name).or("")?, file) {
                ("", _) => {}
                (_, "") => {
                    import.refuse(&body.get(name), what, &format!("give a `geometryFile`, or {REMOVE}"))
                }
                _ => import.note(&body.get(name), "is ignored: the body is its `geometryFile`"),
            }
        }
        if file.is_empty() {
            import.note(&body, "is skipped, as in SPlisHSPlasH: it has no `geometryFile`");
            continue;
        }

        let shape = Shape::new(
            Geometry::Mesh(MeshFile::new(file, scale(&body)?)),
            body.get("translation").or(DVec3::ZERO)?,
            rotation(&body, DVec3::X)?,
        );
        import.origin(&format!("solid.{}.mesh.file", import.scene.solids.len()), body.get("geometryFile"));
        import.add_solid(&body, Solid { shape, motion, dynamics, ..Solid::default() });
        kept.push(body);
    }
    if import.scene.has_free_solids() {
        let solids = &mut import.scene.solids;
        let roughest = solids.iter().filter_map(|solid| solid.dynamics.contact_friction).fold(0.0, f64::max);
        solids.iter_mut().for_each(|solid| _ = solid.dynamics.contact_friction.get_or_insert(roughest));
        refuse_joints(import, root, &motors)?;
    }
    Ok(kept)
}

/// The defaults are SPlisHSPlasH's. It multiplies the restitutions of two bodies, which are mostly the same.
fn read_dynamics(import: &mut Import, body: &Field) -> Checked<Dynamics> {
    import.note(&body.get("isDynamic"), "has its contacts approximated: it meets others with its mesh");
    let restitution: f64 = body.get("restitution").or(0.6)?;
    Ok(Dynamics {
        density: Some(body.get("density").or(1.0)?),
        velocity: body.get("velocity").optional()?,
        contact_friction: Some(body.get("friction").or(0.2)?),
        restitution: Some(rounded(restitution * restitution, 12)),
        ..Dynamics::default()
    })
}

/// Any joint may hold a free body, but for a motor on a fixed one.
fn refuse_joints(import: &mut Import, root: &Field, motors: &Motors) -> Checked {
    for name in root.names()?.into_iter().filter(|name| name.ends_with("Joints")) {
        for joint in root.get(name).items()?.iter().filter(|joint| !motors.has(joint)) {
            import.refuse(joint, "a joint", REMOVE);
        }
    }
    Ok(())
}

/// Settles what depends on the meshes: which are boxes, how they are thickened, and which side the liquid is on.
pub(super) fn fit_bodies(import: &mut Import, bodies: &[Field], configuration: &Field) -> Checked {
    // Boundary particles repel on both sides and know nothing of the keys that begin with `map`.
    let uses_maps = integer(&configuration.get("boundaryHandlingMethod"), 2)? != 0;
    for (index, body) in bodies.iter().enumerate() {
        let thickness = if uses_maps { body.get("mapThickness").or(0.0)? } else { 0.0 };
        let shape = fitted(&import.scene.solids[index].shape, thickness);
        match shape.geometry {
            Geometry::Box(_) if thickness > 0.0 => {
                import.note(&body.get("mapThickness"), "enlarges the box, but does not round its edges");
            }
            Geometry::Mesh(_) if thickness != 0.0 => {
                import.note(
                    &body.get("mapThickness"),
                    "is approximated by stretching the mesh that far on each side",
                );
            }
            _ => {}
        }
        import.scene.solids[index].shape = shape;
        import.scene.solids[index].container = match uses_maps {
            true => flag(&body.get("mapInvert"), false)?,
            false if import.scene.solids[index].is_free() => false,
            false => starts_with_liquid(&import.scene, &import.scene.solids[index].shape),
        };
    }
    Ok(())
}

/// The opened mesh `shape`, as a box if it is one, and grown by `thickness` on every side.
fn fitted(shape: &Shape, thickness: f64) -> Shape {
    let (Geometry::Mesh(mesh), Some(surface)) = (&shape.geometry, shape.surface()) else {
        return shape.clone();
    };
    let (turn, rotate) = (shape.rotate.quaternion(), shape.rotate);
    if is_box(surface) {
        // The digits in the file are meant, and not their nearest 32-bit float.
        let corner = |side: f64| {
            ((surface.center + side * surface.half_size) / mesh.scale.0).map(|value| rounded(value, 7))
                * mesh.scale.0
        };
        let (min, max) = (corner(-1.0), corner(1.0));
        let (center, half_size) = (turn * min.midpoint(max) + shape.translate, (max - min) / 2.0 + thickness);
        let geometry = Geometry::Box(Cuboid { min: tidy(center - half_size), max: tidy(center + half_size) });
        Shape::new(geometry, DVec3::ZERO, rotate)
    } else if thickness == 0.0 {
        shape.clone()
    } else {
        let stretch =
            surface.half_size.map(|half| if half > 0.0 { (1.0 + thickness / half).max(0.0) } else { 1.0 });
        let translate = tidy(shape.translate + turn * (surface.center * (1.0 - stretch)));
        Shape::new(Geometry::Mesh(MeshFile::new(&mesh.file, tidy(mesh.scale.0 * stretch))), translate, rotate)
    }
}

/// Whether the triangles cover the six faces of their bounding box and nothing else.
fn is_box(surface: &Surface) -> bool {
    let in_unit_cube =
        |corner: u32| 0.5 + 0.5 * surface.mesh.positions[corner as usize].as_dvec3() / surface.half_size;
    let mut covered = [[0.0; 2]; 3];
    for [a, b, c] in surface.mesh.triangles.iter().map(|corners| corners.map(in_unit_cube)) {
        let lies_on = |&(axis, side): &(usize, usize)| {
            [a, b, c].iter().all(|vertex| (vertex[axis] - side as f64).abs() < BOX_TOLERANCE)
        };
        let Some((axis, side)) = (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]).find(lies_on) else {
            return false;
        };
        covered[axis][side] += (b - a).cross(c - a).length() / 2.0;
    }
    covered.as_flattened().iter().all(|area| (area - 1.0).abs() < 4.0 * BOX_TOLERANCE)
}

/// Whether a fill or an emitter lies within `shape`.
fn starts_with_liquid(scene: &Scene, shape: &Shape) -> bool {
    let placed = shape.placed();
    scene.source_bounds().any(|(min, max)| {
        let middle = placed.local(min.midpoint(max));
        [min, max].iter().all(|&corner| placed.signed_distance(corner) < 2.0 * scene.spacing)
            && placed.signed_distance(min.midpoint(max)) < 0.0
            && shape.surface().is_none_or(|surface| surface.signed_distance(middle, Closure::Leaky) < 0.0)
    })
}
