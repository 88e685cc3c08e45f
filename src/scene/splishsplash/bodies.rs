//! The `RigidBodies` section, as far as its meshes are boxes.

use std::path::Path;

use glam::DVec3;

use super::{Import, flag, integer, keys, unsupported};
use crate::io::text;
use crate::scene::check::check_direction;
use crate::scene::field::Field;
use crate::scene::problem::{Checked, Problem, rounded};
use crate::scene::shape::{Geometry, Rotation};
use crate::scene::{MAX_SOLIDS, Shape, Solid};

const MAX_MESH_MEGABYTES: u64 = 256;
/// How far a box may be from perfect, as a fraction of its size. Exporters write about six digits.
const BOX_TOLERANCE: f64 = 1e-4;

impl Import {
    pub(super) fn bodies(&mut self, bodies: &Field, configuration: &Field, folder: &Path) -> Checked {
        // Boundary particles repel on both sides and know nothing of the keys that begin with `map`.
        let uses_maps = integer(&configuration.get("boundaryHandlingMethod"), 2)? != 0;
        for body in bodies.items()? {
            self.expect_keys(&body, &[keys::BODY], keys::IGNORED_BODY)?;
            for (name, what) in [("isDynamic", "a free body"), ("isAnimated", "a moving body")] {
                if flag(&body.get(name), false)? {
                    return Err(
                        unsupported(&body.get(name), what).help("set it to false to hold the body still")
                    );
                }
            }
            for (name, what) in
                [("particleFile", "a body made of particles"), ("mapFile", "a precomputed map")]
            {
                if !body.get(name).or("")?.is_empty() {
                    return Err(unsupported(&body.get(name), what));
                }
            }
            if !body.get("geometryFile").is_present() {
                self.note(&body, "is skipped, as in SPlisHSPlasH: it has no `geometryFile`");
                continue;
            }

            let thickness = if uses_maps { body.get("mapThickness").or(0.0)? } else { 0.0 };
            if thickness > 0.0 {
                self.note(&body.get("mapThickness"), "enlarges the box, but does not round its edges");
            }
            let shape = box_shape(&body, thickness, folder)?;
            let container = if uses_maps {
                flag(&body.get("mapInvert"), false)?
            } else {
                let holds = |fill: &Shape| {
                    fill.placed().bounds().is_some_and(|(min, max)| {
                        [min, max]
                            .iter()
                            .all(|&corner| shape.placed().signed_distance(corner) < self.scene.spacing)
                    })
                };
                self.scene.fills.iter().any(|fill| holds(&fill.shape))
            };
            self.origin(&format!("solid.{}", self.scene.solids.len()), body);
            self.scene.solids.push(Solid {
                shape,
                container,
                glass: false,
                friction: 0.0,
                wetting: Default::default(),
                motion: Default::default(),
            });
            if self.scene.solids.len() > MAX_SOLIDS {
                // The scene will be refused, so there is no point in reading more meshes.
                break;
            }
        }
        Ok(())
    }
}

/// The body's mesh, scaled, turned about its origin and moved, and grown by `thickness` on every side.
fn box_shape(body: &Field, thickness: f64, folder: &Path) -> Checked<Shape> {
    let file = body.get("geometryFile");
    let path = folder.join(file.required::<&str>()?.replace('\\', "/"));
    let not_a_box = || {
        unsupported(&file, "a mesh as a solid")
            .help("only a closed box along the axes of an OBJ file is imported; TOML scenes have more shapes")
    };
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("obj")) {
        return Err(not_a_box());
    }
    let triangles = read_triangles(&path).map_err(|cause| {
        Problem::at(&file.key, format!("cannot read the mesh `{}`: {cause}", path.display()))
            .help("paths are relative to the scene file")
    })?;
    let (min, max) = as_box(&triangles).ok_or_else(not_a_box)?;

    let (axis, angle) = (body.get("rotationAxis").or(DVec3::X)?, body.get("rotationAngle").or(0.0)?);
    let rotate = if angle == 0.0 {
        Rotation::NONE
    } else {
        check_direction(&body.get("rotationAxis").key, axis)?;
        Rotation::AboutAxis { axis, angle: angle.to_degrees() }
    };
    let (scale, translation) = (body.get("scale").or(DVec3::ONE)?, body.get("translation").or(DVec3::ZERO)?);
    let center = rotate.quaternion() * (scale * min.midpoint(max)) + translation;
    let half_size = scale.abs() * (max - min) / 2.0 + thickness;
    let [min, max] =
        [center - half_size, center + half_size].map(|corner| corner.map(|value| rounded(value, 12)));
    Ok(Shape { geometry: Geometry::Box { min, max }, translate: DVec3::ZERO, rotate })
}

fn read_triangles(path: &Path) -> Result<Vec<[DVec3; 3]>, Box<dyn std::error::Error>> {
    let text = text::read(path, MAX_MESH_MEGABYTES)?;
    let options =
        tobj::LoadOptions { triangulate: true, ignore_points: true, ignore_lines: true, single_index: false };
    let (models, _) = tobj::load_obj_buf(&mut text.as_bytes(), &options, |_| Ok(Default::default()))?;
    let mut triangles = Vec::new();
    for tobj::Model { mesh, .. } in models {
        let (vertices, _) = mesh.positions.as_chunks::<3>();
        // The digits in the file are meant, and not their nearest 32-bit float.
        let vertex = |index: u32| DVec3::from(vertices[index as usize].map(|value| rounded(value.into(), 7)));
        triangles.extend(mesh.indices.as_chunks::<3>().0.iter().map(|corners| corners.map(vertex)));
    }
    Ok(triangles)
}

/// The corners of the triangles' bounding box, if they cover its six faces and nothing else.
fn as_box(triangles: &[[DVec3; 3]]) -> Option<(DVec3, DVec3)> {
    let vertices = triangles.as_flattened().iter().copied();
    let (min, max) = (vertices.clone().reduce(DVec3::min)?, vertices.reduce(DVec3::max)?);
    let mut covered = [[0.0; 2]; 3];
    for triangle in triangles {
        let [a, b, c] = triangle.map(|vertex| (vertex - min) / (max - min));
        let lies_on = |&(axis, side): &(usize, usize)| {
            [a, b, c].iter().all(|vertex| (vertex[axis] - side as f64).abs() < BOX_TOLERANCE)
        };
        let (axis, side) = (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]).find(lies_on)?;
        covered[axis][side] += (b - a).cross(c - a).length() / 2.0;
    }
    covered.as_flattened().iter().all(|area| (area - 1.0).abs() < 4.0 * BOX_TOLERANCE).then_some((min, max))
}
