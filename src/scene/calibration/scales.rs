//! How fast the liquid is likely to flow, and how hard it will press. WCSPH and PCISPH set their stiffness by these.

use std::collections::HashSet;

use glam::{DVec3, Vec3};

use super::capillarity::capillary_pull;
use super::walls::top_wall_speed;
use crate::scene::data::{Emitter, Fill, Form, Keyed, Scene, around};

/// The most pressure in liquid at rest, over its density. In m^2/s^2.
pub(crate) fn expected_pressure(scene: &Scene) -> f64 {
    scene.gravity.length() * fall_height(scene) + 0.5 * capillary_pull(scene) * scene.spacing
}

/// The pressure over the density that liquid at `positions` builds if it stands on something, in m^2/s^2.
pub(crate) fn starting_pressure(scene: &Scene, positions: &[Vec3]) -> f64 {
    let gravity = scene.gravity_track().at(0.0);
    // Liquid in the air weighs on nothing. So count the layers across gravity that hold any, and not the span.
    let layer = |position: &Vec3| {
        (position.as_dvec3().dot(gravity.normalize_or_zero()) / scene.spacing + 0.25).floor() as i64
    };
    let layers: HashSet<_> = positions.iter().map(layer).collect();
    gravity.length() * scene.spacing * layers.len() as f64
}

/// The highest speed that liquid starts with, in m/s.
pub(crate) fn launch_speed(scene: &Scene) -> f64 {
    let fills = scene.fills.iter().map(Fill::top_speed);
    fills.chain(scene.emitters.iter().map(Emitter::top_speed)).fold(0.0, f64::max)
}

/// The speed that the liquid is likely to reach, in m/s. It is never zero.
pub(crate) fn expected_speed(scene: &Scene) -> f64 {
    let driven = launch_speed(scene).max(top_wall_speed(scene));
    // Thick liquid that is driven presses with its viscous stress, which acts over a few spacings.
    let viscous = scene.liquid.viscosity * driven / (4.0 * scene.spacing);
    (driven * driven + 2.0 * (expected_pressure(scene) + viscous)).sqrt().max(scene.spacing)
}

/// How far liquid or a free solid can fall, in m.
fn fall_height(scene: &Scene) -> f64 {
    let planes =
        scene.solids.iter().map(|solid| solid.shape.placed()).filter(|shape| shape.form == Form::Plane);
    let (low, high) = around(planes.map(|plane| (plane.center, plane.center)).chain([scene.bounding_box()]));
    if matches!(scene.keyed_gravity, Keyed::Changing(_)) {
        return low.distance(high);
    }
    let down = scene.gravity.normalize_or_zero();
    let deepest = |(min, max): (DVec3, DVec3)| (down * min).max(down * max).element_sum();
    let highest = |(min, max): (DVec3, DVec3)| (down * min).min(down * max).element_sum();
    // Emitters can fill a vessel to its top.
    let free = scene.solids.iter().filter(|solid| solid.is_free());
    let falling = scene.source_bounds().chain(free.filter_map(|solid| solid.shape.placed().bounds()));
    let start = if scene.emitters.is_empty() { around(falling) } else { (low, high) };
    deepest((low, high)) - highest(start)
}
