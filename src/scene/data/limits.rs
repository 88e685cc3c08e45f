//! The limits that several tables share.
//!
//! All ranges are far wider than any liquid needs. They keep every value, and the powers of it that the shaders form,
//! within what a 32-bit float can carry.

use crate::scene::declare::{Rule, within};

pub(crate) const MAX_FILLS: usize = 4096;
/// WGSL twin: `boundary/solids.wesl`.
pub(crate) const MAX_SOLIDS: usize = 256;
pub(crate) const MAX_EMITTERS: usize = 64;
pub(crate) const MAX_SINKS: usize = 64;
/// WGSL twin: `probe/probes.wesl`.
pub(crate) const MAX_PROBES: usize = 256;
/// Particles are counted before solids and overlaps take any away.
pub(crate) const MAX_PARTICLES: usize = 100_000_000;

/// In m, like the next two.
pub(crate) const MIN_SPACING: f64 = 1e-6;
pub(crate) const MIN_LENGTH: f64 = 1e-9;
pub(crate) const MAX_COORDINATE: f64 = 1e9;
/// In m/s.
pub(crate) const MAX_SPEED: f64 = 1e5;
/// In spacings from the origin. Here neighbouring 32-bit floats are up to 6 % of a spacing apart.
pub(crate) const MAX_DISTANCE: f64 = 5e5;

pub(super) const POINT: Rule = within(-MAX_COORDINATE..=MAX_COORDINATE, "lengths are in metres");
pub(super) const LENGTH: Rule = within(MIN_LENGTH..=MAX_COORDINATE, "lengths are in metres");
pub(crate) const ANGLE: Rule = within(-1e6..=1e6, "angles are in degrees");
pub(crate) const TIME: Rule = within(0.0..=1e9, "it is in seconds");
