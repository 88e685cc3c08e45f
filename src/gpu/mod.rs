//! The device, and all the boilerplate of using it: typed buffers, shaders bound by name, recording,
//! read-back and timing.
//!
//! A pass is declared once and then recorded any number of times:
//!
//! ```text
//! let bindings = Bindings::new().with("work", &work).with("values", &values);
//! let pass = gpu.pass(shaders::sort::scan::TILES, &bindings, thread_count)?;
//! let mut recorder = Recorder::new(&gpu);
//! recorder.run(&pass);
//! recorder.submit();
//! ```

mod adapter;
mod bindings;
mod buffer;
mod cluster;
mod counts;
mod device;
mod draw;
mod kernel;
mod layout;
mod memory;
mod names;
#[cfg(test)]
mod portability_tests;
mod portions;
mod profiler;
mod recorder;
mod shader;
#[cfg(test)]
mod tests;
mod texels;
mod variants;

#[cfg(feature = "viewer")]
pub(crate) use adapter::{choose_for as choose_adapter, instance};
pub(crate) use bindings::{Bindings, Resource};
pub(crate) use buffer::{Buffer, Download};
pub(crate) use counts::Counts;
pub use device::Gpu;
pub(crate) use draw::{DEPTH_FORMAT, Depth, Draw, Indices, Load, Painter, TextureDownload};
pub(crate) use kernel::{Kernel, Pass, Work};
pub(crate) use layout::{Element, Plain, shader_struct, uniform_struct};
pub(crate) use memory::Reservation;
#[cfg(feature = "viewer")]
pub(crate) use memory::is_lack_of_memory;
pub(crate) use names::{ShaderName, Switch, shaders};
pub(crate) use portions::Portions;
pub(crate) use profiler::{Profile, Profiler};
pub(crate) use recorder::Recorder;
pub(crate) use shader::{BindGroup, Shader};
pub(crate) use texels::Texels;
pub(crate) use variants::Variant;
