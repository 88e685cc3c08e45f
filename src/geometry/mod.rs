//! Questions about triangle meshes and clouds of points: how far, and on which side. Nothing here needs a
//! GPU.

mod bodies;
mod cloud;
mod field;
mod fields;
mod looks;
mod mesh;
mod nodes;
mod pieces;
#[cfg(test)]
pub(crate) mod samples;
mod surface;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use bodies::Closure;
pub(crate) use cloud::Cloud;
pub(crate) use field::{BLOCK_TEXELS, DistanceField};
pub(crate) use fields::{Fields, Values};
pub(crate) use mesh::TriangleMesh;
pub(crate) use pieces::{Moments, Piece};
pub(crate) use surface::Surface;

use glam::DVec3;

/// The lowest and highest corner of the box around `points`.
pub(crate) fn bounds_of(points: impl IntoIterator<Item = DVec3>) -> (DVec3, DVec3) {
    let grow = |(min, max): (DVec3, DVec3), point| (min.min(point), max.max(point));
    points.into_iter().fold((DVec3::INFINITY, DVec3::NEG_INFINITY), grow)
}
