//! Points in a hash grid, to tell whether any is near.

use std::collections::HashMap;

use glam::{DVec3, I64Vec3};

pub(crate) struct Cloud {
    /// The edge of a cell, and the farthest that a search looks.
    reach: f64,
    /// The index of the last point in each cell.
    cells: HashMap<I64Vec3, usize>,
    /// Each with the index of the one before it in its cell.
    points: Vec<(DVec3, Option<usize>)>,
}

impl Cloud {
    pub(crate) fn new(reach: f64) -> Self {
        Self { reach, cells: HashMap::new(), points: Vec::new() }
    }

    pub(crate) fn insert(&mut self, point: DVec3) {
        let before = self.cells.insert(self.cell(point), self.points.len());
        self.points.push((point, before));
    }

    /// From the nearest point, or the cloud's reach if that is less.
    pub(crate) fn distance(&self, point: DVec3) -> f64 {
        let (cell, mut least) = (self.cell(point), self.reach);
        for index in 0..27 {
            let mut next =
                self.cells.get(&(cell + I64Vec3::new(index % 3, index / 3 % 3, index / 9) - 1)).copied();
            while let Some((other, before)) = next.map(|index| self.points[index]) {
                (least, next) = (least.min(other.distance(point)), before);
            }
        }
        least
    }

    fn cell(&self, point: DVec3) -> I64Vec3 {
        (point / self.reach).floor().clamp(DVec3::splat(-1e15), DVec3::splat(1e15)).as_i64vec3()
    }
}
