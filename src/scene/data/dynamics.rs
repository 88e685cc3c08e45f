//! The keys of a solid that make it free, and that say how it meets other solids.

use glam::DVec3;
use serde::Serialize;

use super::limits::{MAX_SPEED, POINT};
use crate::scene::declare::{Rule, table, within, words};

/// Where neither of two solids has a `contact_friction`: about that of dry wood on wood.
const CONTACT_FRICTION: f64 = 0.5;

table! {
    pub(crate) struct Dynamics: Default {
        /// The density of the solid, in kg/m^3. This or `mass` makes it free.
        density: Option<f64> = None, within(1e-3..=1e6, "it is in kg/m^3: water has 1000");
        /// The mass of the solid, in kg. In 2D it is per metre along z.
        mass: Option<f64> = None, within(1e-18..=1e15, "it is in kg");
        /// Where its centre of mass starts, in m. By default that is the centre of its volume.
        center_of_mass: Option<DVec3> = None, POINT;
        /// Its moments of inertia about the centre of mass, in kg m^2. Their axes are x, y and z before `rotate`.
        inertia: Option<DVec3> = None, within(1e-30..=1e30, "it is in kg m^2, about x, y and z");
        /// The velocity that its centre of mass starts with, in m/s.
        velocity: Option<DVec3> = None, within(-MAX_SPEED..=MAX_SPEED, "it is in m/s");
        /// The axes of the scene that it cannot move along, or turn about.
        lock: Option<Locks> = None;
        /// A fixed axis that it can only turn about.
        hinge: Option<Hinge> = None;
        /// Coulomb's coefficient against other solids. Two solids take the geometric mean. By default it is 0.5.
        contact_friction: Option<f64> = None, within(0.0..=10.0, "0 lets solids slide freely");
        /// The fraction of their speed with which two solids part. They take the higher. By default it is 0.
        restitution: Option<f64> = None, within(0.0..=1.0, "0 does not bounce, and 1 loses no speed");
    }
}

impl Dynamics {
    pub(crate) fn contact_friction(&self) -> f64 {
        self.contact_friction.unwrap_or(CONTACT_FRICTION)
    }

    pub(crate) fn locks(&self, freedom: Freedom) -> bool {
        self.lock.as_ref().is_some_and(|locks| locks.0.contains(&freedom))
    }
}

table! {
    pub(crate) struct Hinge {
        /// Any point on the axis, in m.
        point: DVec3, POINT;
        /// The axis, of any length.
        axis: DVec3, Rule::Direction;
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Locks(pub(crate) Vec<Freedom>);

words! {
    /// Moving along an axis, or turning about one.
    pub(crate) enum Freedom {
        X = "x",
        Y = "y",
        Z = "z",
        AboutX = "rx",
        AboutY = "ry",
        AboutZ = "rz",
    }
}
