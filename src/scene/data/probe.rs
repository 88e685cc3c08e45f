//! `[[probe]]`: something to measure in every step.

use glam::{DVec2, DVec3};

use super::limits::POINT;
use crate::scene::declare::{Rule, one_of, table};

table! {
    pub(crate) struct Probe {
        /// The heading of its column.
        name: String;
        #[serde(flatten)]
        quantity: Quantity;
        /// The index of a solid that it moves and turns with, from where it is given at the start.
        on: Option<u32> = None;
    }
}

one_of! {
    #[derive(Copy)]
    pub(crate) enum Quantity {
        /// Measures the pressure at this point, in m.
        Pressure(DVec3) = "pressure", POINT;
        /// Measures the height of the liquid on the vertical line at this x and z, or with z up at this x and y.
        Height(DVec2) = "height", POINT;
        /// Measures the force of the liquid on a solid.
        Force(Force) = "force";
    }
}

table! {
    #[derive(Copy)]
    pub(crate) struct Force {
        /// The index of the solid, from 0.
        solid: u32;
        /// The direction that the force is measured along, of any length.
        direction: DVec3, Rule::Direction;
    }
}
