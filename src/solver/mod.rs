//! The pressure solvers and the time step, all decided on the GPU.

#[cfg(test)]
mod depth_tests;
mod gravity;
mod kernel;
mod limits;
mod parameters;
mod pointer;
mod pressure;

pub(crate) use gravity::gravity_pass;
pub(crate) use kernel::SmoothingKernel;
pub(crate) use limits::{Limits, SOUND_OVER_FLOW, capillary_step};
pub(crate) use parameters::{BLOW_UP_SPEEDS, Parameters};
pub(crate) use pointer::{PointerForce, PointerRay};
pub(crate) use pressure::{Iterations, Pressure, aeration, consistency_switch, method_switch};
