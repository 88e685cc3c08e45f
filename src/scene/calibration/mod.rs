//! The physical scales that follow from a scene, which the solvers and the pictures set themselves by.

mod abyss;
mod capillarity;
mod mass;
mod scales;
mod walls;

pub(crate) use abyss::{Abyss, has_way_out};
pub(crate) use capillarity::{Capillarity, capillary_pull, has_the_tension, wave_speed};
pub(crate) use mass::{Freedoms, Mass};
pub(crate) use scales::{expected_pressure, expected_speed, launch_speed, starting_pressure};
pub(crate) use walls::{Speeds, standstill, top_wall_speed};
