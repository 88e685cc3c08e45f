//! The pressure solver, viscosity and the time step, all decided on the GPU.

mod control;
mod dfsph;
mod gravity;
mod hand;
mod kernel;
mod parameters;
mod state;

pub(crate) use control::{Control, Phase, Progress, Target};
pub(crate) use dfsph::{Dfsph, Iterations};
pub(crate) use gravity::gravity_pass;
pub(crate) use hand::{Hand, HandForce};
pub(crate) use kernel::SmoothingKernel;
pub(crate) use parameters::{Parameters, capillary_step};
pub(crate) use state::{State, StoredParticles};
