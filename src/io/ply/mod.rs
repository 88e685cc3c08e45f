//! The polygon file format of Turk (1994), for meshes and for particles, which are a mesh without faces.

mod read;
mod write;

pub(super) use read::parse;
pub(super) use write::write;
