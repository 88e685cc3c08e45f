//! How fast the liquid is likely to flow, and how hard it will press. WCSPH and PCISPH set their stiffness by these.

use std::collections::HashSet;

use glam::{DVec3, Vec3};

use super::{Form, Scene, flow};

impl Scene {
    /// What surface tension does to a particle on the surface, in m/s^2.
    pub(crate) fn capillary_pull(&self) -> f64 {
        self.capillarity().map_or(0.0, |capillarity| capillarity.acceleration)
    }

    /// The most pressure in liquid at rest, over its density. In m^2/s^2.
    pub(crate) fn expected_pressure(&self) -> f64 {
        self.gravity.length() * self.head() + 0.5 * self.capillary_pull() * self.spacing
    }

    /// The pressure over the density that liquid at `positions` builds if it stands on something, in m^2/s^2.
    pub(crate) fn starting_pressure(&self, positions: &[Vec3]) -> f64 {
        let gravity = self.gravity_track().at(0.0);
        // Liquid in the air weighs on nothing. So count the layers across gravity that hold any, and not the span.
        let layer = |position: &Vec3| {
            (position.as_dvec3().dot(gravity.normalize_or_zero()) / self.spacing + 0.25).floor() as i64
        };
        let layers: HashSet<_> = positions.iter().map(layer).collect();
        gravity.length() * self.spacing * layers.len() as f64
    }

    /// In m/s, and never zero.
    pub(crate) fn expected_speed(&self) -> f64 {
        let driven = self.launch_speed().max(self.top_wall_speed());
        // Thick liquid that is driven presses with its viscous stress, which acts over a few spacings.
        let viscous = self.liquid.viscosity * driven / (4.0 * self.spacing);
        (driven * driven + 2.0 * (self.expected_pressure() + viscous)).sqrt().max(self.spacing)
    }

    /// How far liquid can fall, in m.
    fn head(&self) -> f64 {
        let planes =
            self.solids.iter().map(|solid| solid.shape.placed()).filter(|shape| shape.form == Form::Plane);
        let (low, high) =
            flow::around(planes.map(|plane| (plane.center, plane.center)).chain([self.bounds()]));
        if self.gravity_keyframes.is_some() {
            return low.distance(high);
        }
        let down = self.gravity.normalize_or_zero();
        let deepest = |(min, max): (DVec3, DVec3)| (down * min).max(down * max).element_sum();
        let highest = |(min, max): (DVec3, DVec3)| (down * min).min(down * max).element_sum();
        // Emitters can fill a vessel to its top.
        let start = if self.emitters.is_empty() { flow::around(self.source_bounds()) } else { (low, high) };
        deepest((low, high)) - highest(start)
    }
}
