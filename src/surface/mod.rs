//! From particles to the liquid's surface: sorted neighbourhoods, then kernels, then a field, then a mesh.

mod anisotropy;
mod attribute;
mod components;
mod cubes;
mod field;
mod finish;
mod library;
mod mesher;
mod neighborhoods;
mod particles;
mod spacing;
#[cfg(test)]
pub(crate) mod tests;

#[cfg(test)]
pub(crate) use anisotropy::Ellipsoid;
pub(crate) use anisotropy::{Anisotropy, VOLUME_TRUE_RADIUS};
pub(crate) use attribute::Attribute;
pub(crate) use field::SurfaceField;
pub(crate) use finish::{enclosed_volume, finish, restore_volumes};
pub use library::{Mesh, mesh_particles};
pub use mesher::MeshOptions;
pub(crate) use mesher::Mesher;
pub(crate) use particles::{ParticleBuffers, ParticleSlices, UploadedParticles};
pub(crate) use spacing::{check_spacing, estimate_spacing, typical_extent};
