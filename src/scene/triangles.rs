//! Solids as triangle meshes, for export.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3};

use super::data::{Form, Placed, Scene, Solid};
use crate::geometry::TriangleMesh;

/// Around a sphere or a cylinder. The facets then lie within 0.05 % of the radius.
const SEGMENTS: u32 = 96;

/// The surface of one of its solids where it is `placed`. A primitive is closed and wound outwards, and a plane is a
/// square as wide as the scene.
pub(crate) fn triangles_of(scene: &Scene, solid: &Solid, placed: Placed) -> TriangleMesh {
    let (points, triangles) = match placed.form {
        Form::Box { half_size } => cuboid(half_size),
        Form::Sphere { radius } => {
            let on_meridian = |ring: u32| {
                radius * DVec2::from_angle(TAU * f64::from(ring) / f64::from(SEGMENTS) - PI / 2.0)
            };
            revolved(&(0..=SEGMENTS / 2).map(on_meridian).collect::<Vec<_>>())
        }
        Form::Cylinder { radius, half_length } => revolved(
            &[[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [0.0, 1.0]]
                .map(|corner| DVec2::from(corner) * DVec2::new(radius, half_length)),
        ),
        Form::Plane => {
            let (min, max) = scene.bounding_box();
            let middle = solid.shape.placed().local(min.midpoint(max)).with_y(0.0);
            let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
            (
                corners.map(|[x, z]| middle + min.distance(max) * DVec3::new(x, 0.0, z)).into(),
                vec![[0, 1, 2], [0, 2, 3]],
            )
        }
        Form::Mesh { .. } => solid.shape.surface().map_or_else(Default::default, |surface| {
            (
                surface.mesh.positions.iter().map(|position| position.as_dvec3()).collect(),
                surface.mesh.triangles.clone(),
            )
        }),
    };
    TriangleMesh::new(
        points.into_iter().map(|point| (placed.center + placed.rotation * point).as_vec3()).collect(),
        triangles,
    )
}

fn cuboid(half_size: DVec3) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    let corner =
        |index: u32| DVec3::select([1, 2, 4].map(|bit| index & bit > 0).into(), half_size, -half_size);
    let faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    (
        (0..8).map(corner).collect(),
        faces.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect(),
    )
}

/// Turns a `profile` of radii and heights about y. It begins and ends on the axis, and rises.
fn revolved(profile: &[DVec2]) -> (Vec<DVec3>, Vec<[u32; 3]>) {
    let last = profile.len() as u32 - 1;
    let mut points = vec![DVec3::Y * profile[0].y, DVec3::Y * profile[last as usize].y];
    for point in &profile[1..last as usize] {
        let around = (0..SEGMENTS)
            .map(|segment| point.x * DVec2::from_angle(TAU * f64::from(segment) / f64::from(SEGMENTS)));
        points.extend(around.map(|offset| DVec3::new(offset.x, point.y, -offset.y)));
    }
    let index = |ring: u32, segment: u32| match ring {
        0 => 0,
        _ if ring == last => 1,
        _ => 2 + (ring - 1) * SEGMENTS + segment % SEGMENTS,
    };
    let quads = (0..last).flat_map(|ring| {
        (0..SEGMENTS).map(move |segment| {
            [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(up, on)| index(ring + up, segment + on))
        })
    });
    let triangles =
        quads.flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).filter(|[a, b, c]| a != b && b != c);
    (points, triangles.collect())
}
