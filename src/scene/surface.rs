//! The `[surface]` table: how the liquid's surface is found, for meshes and ray-cast pictures.

use serde::Serialize;

use super::Scene;
use super::field::Field;
use super::problem::Checked;
use super::read::expect_keys;

pub(super) const KEYS: &[&str] = &["method", "track"];

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Surface {
    pub(crate) method: SurfaceMethod,
}

/// A way of finding the surface of particles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SurfaceMethod {
    /// Ellipsoids fitted to each neighbourhood (Yu 2011): flat pools, thin sheets and sharp edges
    #[default]
    Anisotropic,
    /// A distance from the density-normalised mean (Onderik et al. 2011): smooth, and free of ghosts
    Normalized,
    /// A sum of round kernels (Mueller et al. 2003): the fastest, and bumpy
    Isotropic,
    /// A distance from the particles' mean (Zhu and Bridson 2005): smooth, with ghosts in gaps
    ZhuBridson,
    /// Zhu and Bridson's, thinned where the mean moves fast (Solenthaler et al. 2007)
    Solenthaler,
    /// Zhu and Bridson's, with each particle's own distance to the surface (Adams et al. 2007)
    Adams,
}

impl SurfaceMethod {
    pub(crate) const NAMED: [(&str, Self); 6] = [
        ("anisotropic", Self::Anisotropic),
        ("normalized", Self::Normalized),
        ("isotropic", Self::Isotropic),
        ("zhu-bridson", Self::ZhuBridson),
        ("solenthaler", Self::Solenthaler),
        ("adams", Self::Adams),
    ];
}

impl Scene {
    /// The cube root of a particle's volume, in m. Surfaces measure all lengths by it.
    pub(crate) fn volume_spacing(&self) -> f32 {
        self.rest_spacing() as f32
    }
}

pub(super) fn read(table: &Field) -> Checked<Surface> {
    expect_keys(table, KEYS, &[])?;
    let track = table.get("track");
    if track.or(false)? {
        return Err(track.key.problem("is not supported yet").help("set it to false, or leave it out"));
    }
    Ok(Surface { method: table.get("method").choice(&SurfaceMethod::NAMED, SurfaceMethod::default())? })
}
