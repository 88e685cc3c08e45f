//! The particles that a scene starts with, and how many it comes to.
//!
//! Each fill gets a cubic lattice in its own frame (`grid`), or the points of its file. A site becomes a particle
//! unless it is too close to a solid or to an earlier fill (`sites`). `census` counts them without making them,
//! `emitted` adds what the emitters bring, and `resolution` finds the spacing for a wanted count.

mod census;
mod coarse;
mod content;
mod emitted;
mod grid;
mod packing;
mod particles;
mod patches;
mod region;
mod resolution;
mod sites;
mod splishsplash;
mod volume;

pub(crate) use census::{fill_counts, has_particles, is_crowded, particle_count};
pub(crate) use content::{sites_in_fill, sites_in_fills};
pub(crate) use emitted::{
    expected_particle_count, kept_volume, least_particle_count, typical_particle_count,
};
pub(crate) use particles::{InitialParticles, initial_particles, spread};
pub(crate) use patches::{PATCHES, patches};
pub(crate) use region::{clearance, clearance_at};
pub(crate) use resolution::{count_warning, edge_of, spacing_for};
pub(crate) use splishsplash::block_counts;
pub(crate) use volume::{room_of_fill, sealed_volume};
