//! Points on the surface of a solid, by which it touches others. See `bodies/find_contacts.wesl`.

use std::collections::BTreeMap;

use glam::{DQuat, DVec3, Vec3Swizzles};

use crate::geometry::{Closure, Piece, bounds_of};
use crate::scene::data::{Form, Placed, Scene, Solid};
use crate::scene::triangles::triangles_of;

/// The points that face along each of six directions, in four quarters.
pub(crate) const PATCHES: usize = 24;
/// Points are at most this far apart, in diagonals of the solid.
const GAP: f64 = 1.0 / 16.0;
/// A slender solid has them closer, so that another cannot cross it between two. But its box has no more than these.
const MOST_POINTS: f64 = 4000.0;

/// In the solid's own frame, and in m.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SurfacePoint {
    pub(crate) position: DVec3,
    /// Of unit length. A corner is there once for each of its faces.
    pub(crate) normal: DVec3,
}

/// A plane and a sealed container have no points.
pub(crate) fn patches(scene: &Scene, solid: &Solid) -> [Vec<SurfacePoint>; PATCHES] {
    let placed = solid.shape.placed();
    let Some((min, max)) = placed.bounds().filter(|_| !solid.is_sealed()) else { return Default::default() };
    let in_plane = |vector: DVec3| if scene.is_flat() { vector.with_z(0.0) } else { vector };
    let size = 2.0 * placed.form.half_size();
    let area = 2.0 * size.dot(size.yzx());
    let slender = (0.5 * size.min_element()).max((area / MOST_POINTS).sqrt());
    let gap = (GAP * in_plane(max - min).length()).min(slender).max(0.25 * scene.spacing);

    // Of the corners in each cube, the outermost stands for all. So the solid's own corners are kept.
    let mut faces: [BTreeMap<_, SurfacePoint>; 6] = Default::default();
    let mut add = |piece: Piece| {
        let turned = placed.rotation * piece.normal().normalize_or_zero();
        if in_plane(turned).length() < 0.1 {
            return;
        }
        let normal = placed.rotation.inverse() * in_plane(turned).normalize();
        let axis = normal.abs().max_position();
        let face = &mut faces[2 * axis + usize::from(normal[axis] > 0.0)];
        for corner in piece.0.map(|corner| placed.rotation * corner) {
            if corner.distance(in_plane(corner)) <= 0.5 * gap {
                let own = SurfacePoint { position: placed.rotation.inverse() * in_plane(corner), normal };
                let kept = face.entry((own.position / gap).floor().as_ivec3().to_array()).or_insert(own);
                if own.position.length_squared() > kept.position.length_squared() {
                    *kept = own;
                }
            }
        }
    };
    pieces_of(scene, solid, placed.form).into_iter().for_each(|piece| piece.cut(gap, &mut add));

    let mut patches: [Vec<_>; PATCHES] = Default::default();
    for (index, face) in faces.iter().enumerate() {
        let (low, high) = bounds_of(face.values().map(|point| point.position));
        for &point in face.values() {
            let is_above = |turn: usize| {
                usize::from((point.position - low.midpoint(high))[(index / 2 + turn) % 3] > 0.0)
            };
            patches[4 * index + 2 * is_above(1) + is_above(2)].push(point);
        }
    }
    patches
}

/// An open mesh has two outsides.
fn pieces_of(scene: &Scene, solid: &Solid, form: Form) -> Vec<Piece> {
    let surface = solid.shape.surface();
    if let Some(surface) = surface.filter(|surface| surface.closure() != Closure::Open) {
        return surface.outside().0.clone();
    }
    let mesh = triangles_of(scene, solid, Placed { form, center: DVec3::ZERO, rotation: DQuat::IDENTITY });
    let backs = mesh.triangles.iter().filter(|_| surface.is_some()).map(|&[a, b, c]| [a, c, b]);
    let piece = |corners: [u32; 3]| Piece(corners.map(|corner| mesh.positions[corner as usize].as_dvec3()));
    mesh.triangles.iter().copied().chain(backs).map(piece).collect()
}
