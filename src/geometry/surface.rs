//! A mesh as people bring it, cleaned and made ready for questions.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::DVec3;

use super::bodies::{Bodies, Closure};
use super::tree::LinkedBox;
use super::{DistanceField, Moments, Piece, bounds_of};
use crate::geometry::TriangleMesh;

/// Vertices are merged on a grid of this fraction of the mesh's size. Exporters write about six digits.
const WELD: f64 = 1e-6;

/// The longest edge of a piece of the outside, over the diagonal. Overlapping bodies are united that finely.
const PIECE: f64 = 1.0 / 32.0;

/// A field and the spacing that it is for.
type Baked = (f64, Arc<DistanceField>);

/// Triangles about the centre of their bounding box. Lengths are in m.
pub(crate) struct Surface {
    /// Where that centre is in the file, after scaling and standing up.
    pub(crate) center: DVec3,
    pub(crate) half_size: DVec3,
    /// The triangles, wound as in the file and with its colours and texture coordinates.
    pub(crate) mesh: TriangleMesh,
    pub(super) bodies: Bodies,
    /// The field that was last baked for an obstacle and for a container, each with its spacing.
    fields: [Mutex<Option<Baked>>; 2],
    outside: OnceLock<(Vec<Piece>, Moments)>,
}

impl Surface {
    /// Merges vertices that coincide, and drops triangles that are there twice or have collapsed. There is no
    /// surface if none with an area is left. `placed` has the vertices of `mesh` in m, and may be its mirror
    /// image.
    pub(crate) fn new(mesh: &TriangleMesh, placed: &[DVec3], is_mirrored: bool) -> Option<Self> {
        let scaled = |corner: u32| placed[corner as usize];
        let (min, max) = bounds_of(mesh.triangles.as_flattened().iter().copied().map(scaled));
        let (center, weld) = (min.midpoint(max), WELD * min.distance(max));

        let (mut positions, mut sources, mut welded, mut seen) =
            (Vec::new(), Vec::new(), HashMap::new(), HashSet::new());
        let mut vertex = |corner: u32| {
            let position = scaled(corner) - center;
            *welded.entry((position / weld).round().as_ivec3()).or_insert_with(|| {
                positions.push(position);
                sources.push(corner as usize);
                positions.len() as u32 - 1
            })
        };
        let mut triangles: Vec<_> = mesh.triangles.iter().map(|corners| corners.map(&mut vertex)).collect();
        triangles.retain(|&(mut corners)| {
            corners.sort_unstable();
            corners[0] != corners[1] && corners[1] != corners[2] && seen.insert(corners)
        });
        if is_mirrored {
            for corners in &mut triangles {
                corners.reverse();
            }
        }
        if triangles.is_empty() {
            return None;
        }
        let bodies = Bodies::new(&positions, &triangles);
        let positions = positions.iter().map(|position| position.as_vec3()).collect();
        let mesh = TriangleMesh {
            attributes: mesh.attributes.looks_of(&sources),
            ..TriangleMesh::new(positions, triangles)
        };
        let (fields, outside) = Default::default();
        Some(Self { center, half_size: (max - min) / 2.0, mesh, bodies, fields, outside })
            .filter(|surface| surface.area() > 0.0)
    }

    /// Its distance field for particles `spacing` m apart. If that has to be baked, `progress` is told the
    /// parts that are done, and their total.
    pub(crate) fn field(
        &self,
        spacing: f64,
        container: bool,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Arc<DistanceField> {
        let last = || self.fields[usize::from(container)].lock().unwrap_or_else(PoisonError::into_inner);
        let kept = last().clone().filter(|(baked_for, _)| *baked_for == spacing);
        kept.map(|(_, field)| field).unwrap_or_else(|| {
            let field = Arc::new(DistanceField::bake(self, spacing, container, progress));
            *last() = Some((spacing, Arc::clone(&field)));
            field
        })
    }

    /// In m^2.
    pub(crate) fn area(&self) -> f64 {
        self.bodies.walls.triangles.iter().map(|triangle| triangle.normal().length() / 2.0).sum()
    }

    /// The pieces that part what its closed and nearly closed bodies enclose from the rest, and the moments of that.
    pub(crate) fn outside(&self) -> &(Vec<Piece>, Moments) {
        self.outside.get_or_init(|| {
            let (diagonal, mut pieces) = (2.0 * self.half_size.length(), Vec::new());
            for triangle in self.bodies.walls_and_caps() {
                Piece(triangle.corners).cut(PIECE * diagonal, &mut |piece| pieces.push(piece));
            }
            let facing_out = |piece: Piece| {
                let (step, [a, b, c]) = (WELD * diagonal * piece.normal().try_normalize()?, piece.0);
                match [-step, step].map(|step| self.encloses(piece.centroid() + step)) {
                    [true, false] => Some(piece),
                    [false, true] => Some(Piece([a, c, b])),
                    _ => None,
                }
            };
            let pieces: Vec<_> = pieces.into_iter().filter_map(facing_out).collect();
            let moments = pieces.iter().fold(Moments::ZERO, Moments::with_cone);
            (pieces, moments)
        })
    }

    /// Whether `point` is in its closed and nearly closed bodies.
    pub(crate) fn encloses(&self, point: DVec3) -> bool {
        self.bodies.enclose(point, Closure::Leaky)
    }

    /// Its tree of boxes, and the triangles in the order that those refer to.
    pub(crate) fn hierarchy(&self) -> (Vec<LinkedBox>, impl Iterator<Item = [DVec3; 3]>) {
        let tree = &self.bodies.walls;
        (tree.linked_boxes(), tree.triangles.iter().map(|triangle| triangle.corners))
    }

    /// The closure of its largest body.
    pub(crate) fn closure(&self) -> Closure {
        self.bodies.closure()
    }

    /// The distance from the nearest triangle, negative within the bodies that have at least the closure
    /// `least`.
    pub(crate) fn signed_distance(&self, point: DVec3, least: Closure) -> f64 {
        let distance = self.bodies.walls.nearest(point).point.distance(point);
        if self.bodies.enclose(point, least) { -distance } else { distance }
    }

    /// For each point, the vertices of the nearest triangle with their barycentric weights.
    pub(crate) fn blends_at(&self, points: impl Iterator<Item = DVec3>) -> Vec<[(usize, f32); 3]> {
        let key = |position: glam::Vec3| position.to_array().map(f32::to_bits);
        let indices: HashMap<_, usize> = self.mesh.positions.iter().copied().map(key).zip(0..).collect();
        let blend = |point| {
            let nearest = self.bodies.walls.nearest(point);
            let (corners, at) = (nearest.triangle.corners, nearest.point);
            let areas = [0, 1, 2].map(|k| {
                (corners[(k + 1) % 3] - at).cross(corners[(k + 2) % 3] - at).length() + f64::MIN_POSITIVE
            });
            let index = |k: usize| indices.get(&key(corners[k].as_vec3())).copied().unwrap_or(0);
            [0, 1, 2].map(|k| (index(k), (areas[k] / areas.iter().sum::<f64>()) as f32))
        };
        points.map(blend).collect()
    }

    /// Whether the [signed distance](Self::signed_distance) changes its sign abruptly, across a hole.
    pub(crate) fn jumps(&self, least: Closure) -> bool {
        self.bodies.has_caps_from(least)
    }

    /// Whether `point` is in front of an opening, as liquid above a cup is.
    pub(crate) fn faces_an_opening(&self, point: DVec3) -> bool {
        self.closure() != Closure::Closed && self.bodies.is_seen_through_a_hole(point)
    }
}
