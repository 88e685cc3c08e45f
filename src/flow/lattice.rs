//! The sites in an emitter's opening. A layer has a particle at each, and layers follow each other at the pitch
//! that makes the flow exactly area times speed.

use std::f64::consts::PI;

use glam::{DVec2, UVec2};

use crate::scene::Opening;

/// In rest spacings. A lattice may be stretched, but squeezed by no more than this, or it would start compressed.
const NARROWEST_CELL: f64 = 0.96;
const SHORTEST_PITCH: f64 = 0.92;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lattice {
    /// Columns and rows, about the opening's centre.
    pub(super) size: UVec2,
    /// Between them, in m.
    pub(super) cell: DVec2,
    /// How many of the sites are used: those nearest to the centre.
    pub(super) used: u32,
    /// Between layers, in m.
    pub(super) pitch: f64,
}

impl Lattice {
    /// `spacing` is that of particles at rest density, in m.
    pub(super) fn new(opening: Opening, spacing: f64) -> Self {
        let area = opening.area() / spacing.powi(2);
        let (size, cell, used) = match opening {
            Opening::Round { .. } => {
                let used = (0.99 * area).ceil() as u32;
                // An odd number of sites is symmetric about a site, and an even number about a corner.
                let side = (2.0 * (f64::from(used) / PI).sqrt() + 1.5) as u32;
                (UVec2::splat(side + (side + used) % 2), DVec2::ONE, used)
            }
            Opening::Rectangular { width, height, .. } => {
                let edges = DVec2::new(width, height) / spacing;
                let mut size = edges.round().max(DVec2::ONE);
                while size.element_product() < SHORTEST_PITCH * area {
                    size += if edges.y / size.y > edges.x / size.x { DVec2::Y } else { DVec2::X };
                }
                let cell = (edges / size).max(DVec2::splat(NARROWEST_CELL));
                (size.as_uvec2(), cell, size.element_product() as u32)
            }
        };
        Self { size, cell: cell * spacing, used, pitch: spacing * f64::from(used) / area }
    }

    pub(super) fn site_count(&self) -> u32 {
        self.size.x.saturating_mul(self.size.y)
    }

    /// Row by row, whether each site is used.
    pub(super) fn mask(&self) -> Vec<bool> {
        let (count, columns) = (self.site_count(), self.size.x);
        let rank = |&index: &u32| {
            let doubled =
                2 * UVec2::new(index % columns, index / columns).as_i64vec2() + 1 - self.size.as_i64vec2();
            // Opposite sites rank next to each other, which keeps the jet centred.
            (doubled.length_squared(), index.min(count - 1 - index))
        };
        let mut indices: Vec<u32> = (0..count).collect();
        indices.sort_by_key(rank);
        let mut mask = vec![false; indices.len()];
        indices[..self.used as usize].iter().for_each(|&index| mask[index as usize] = true);
        mask
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;

    #[test]
    fn any_opening_has_its_exact_flow_from_a_centred_lattice_that_is_not_compressed() {
        let mut random = fastrand::Rng::with_seed(5);
        for case in 0..400 {
            let [a, b] = [(); 2].map(|()| 0.02 * 10f64.powf(2.0 * random.f64() - 0.7));
            let round = Opening::Round { radius: a };
            let opening = if case % 2 == 0 {
                round
            } else {
                Opening::Rectangular { width: a, height: b, up: DVec3::Y }
            };
            let lattice = Lattice::new(opening, 0.02);
            let mask = lattice.mask();
            let particles_per_metre = mask.iter().filter(|&&used| used).count() as f64 / lattice.pitch;
            assert!(
                (particles_per_metre * 0.02f64.powi(3) / opening.area() - 1.0).abs() < 1e-9,
                "{opening:?}"
            );
            assert!(mask.iter().eq(mask.iter().rev()), "{opening:?}");
            assert!(lattice.cell.element_product() * lattice.pitch > 0.989 * 0.02f64.powi(3), "{opening:?}");
            assert!(lattice.cell.min_element().min(lattice.pitch) > 0.9 * 0.02, "{opening:?}");
        }
    }
}
