//! A liquid simulator that lives on the GPU.
//!
//! Load a [`Scene`], open a [`Gpu`], and step a [`Simulation`]. [`mesh_particles`] makes a surface of any particles,
//! [`picture`] draws, [`run`] writes a whole run to a folder, and [`tools`] has the program's other commands.
//!
//! ```no_run
//! # fn main() -> meniscus::Result<()> {
//! let scene = meniscus::Scene::load("dam-break")?;
//! let mut simulation = meniscus::Simulation::new(&meniscus::Gpu::new()?, &scene)?;
//! simulation.advance_to(0.5)?;
//! println!("{:?}", simulation.particles()?.positions[0]);
//! # Ok(())
//! # }
//! ```
//!
//! Some types implement traits of `clap` and `serde` for the program's own use. Those implementations are not part of
//! the API, and neither is anything that is hidden from this reference.

#![warn(missing_docs)]
#![cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "live changes serve only the window"))]

// So that `cli` can name the library as any other program does. See `main.rs`.
extern crate self as meniscus;

mod bodies;
mod boundary;
#[doc(hidden)]
pub mod cli;
mod control;
mod dye;
mod error;
mod feature;
mod figures;
mod flow;
mod geometry;
mod gpu;
mod io;
mod keyframes;
#[cfg(test)]
mod layers;
mod neighbors;
mod particles;
pub mod picture;
mod probe;
mod render;
pub mod run;
mod scene;
mod selftest;
mod simulation;
mod solver;
mod sort;
mod spray;
mod surface;
mod tension;
pub mod tools;
mod tracking;
#[cfg(feature = "viewer")]
pub mod viewer;
mod viscosity;
mod watch;

pub use error::{Error, ErrorKind, Result};
pub use gpu::Gpu;
pub use probe::Reading;
pub use scene::{Body, Scene, SurfaceMethod, build};
pub use simulation::{GpuParticles, Particles, Simulation, Stats};
pub use spray::Droplets;
pub use surface::{Mesh, MeshOptions, mesh_particles};
#[doc(hidden)]
pub use tension::Label;
/// The version of wgpu whose devices [`Gpu::from_device`] takes.
pub use wgpu;
