//! The liquid's shadow and its caustics, from rays that start at the sun.
//!
//! A grid of rays is bent and dimmed by the liquid just as the eye's are. Where each lands on a solid, its light is
//! added to a map of the view from the sun, which `render/rays/caustics.wesl` reads.

use wgpu::{TextureFormat, TextureView};

use super::targets::{FOUR_HALVES, Sizes};
use super::tiles::Tiles;
use crate::Result;
use crate::gpu::{Bindings, Buffer, Depth, Draw, Gpu, Load, Pass, Recorder, Switch, shaders};

/// Along each side of a texel. WGSL twin: `render/rays/caustics.wesl`.
const RAYS_PER_TEXEL: u32 = 2;
/// The map's side over the picture's, at which a texel on the floor is about three drawn pixels wide.
const MAP_SHARE: f32 = 0.33;

pub(super) struct Caustics {
    pub(super) rays: Tiles,
    pub(super) map: TextureView,
    sums: Buffer<u32>,
    gather: Pass,
    blur: Draw,
}

impl Caustics {
    /// `switches` and `bindings` are those of the field, the brick map and the solids.
    pub(super) fn new(
        gpu: &Gpu,
        switches: &[Switch],
        bindings: &Bindings,
        sizes: &Sizes,
        tile_side: u32,
    ) -> Result<Self> {
        let mean_side = (sizes.drawn[0] as f32 * sizes.drawn[1] as f32).sqrt();
        let side = ((MAP_SHARE * mean_side) as u32).clamp(64, 1024);
        let (rays, format) = (RAYS_PER_TEXEL * side, TextureFormat::Rgba32Uint);
        let landings = gpu.texture("where the sun's rays land", [rays; 2], format)?;
        let trace =
            gpu.painter(shaders::render::rays::SUN_RAYS, switches, &[format.into()], Depth::Unused)?;
        let blur = gpu.painter(shaders::render::rays::SUN_BLUR, &[], &[FOUR_HALVES.into()], Depth::Unused)?;
        let sums = Buffer::zeroed(gpu, "the sums of the sun's rays", 3 * side * side)?;
        let landed = Bindings::new().with("landings", &landings).with("sums", &sums).with("new_sums", &sums);
        Ok(Self {
            rays: Tiles::new(gpu, &trace, bindings, &[&landings], tile_side)?,
            map: gpu.texture("the caustics", [side; 2], FOUR_HALVES)?,
            gather: gpu.pass(shaders::render::rays::SUN_GATHER, &landed, rays * rays)?,
            blur: blur.draw(gpu, &landed, 3)?,
            sums,
        })
    }

    /// Follows the last of the `rays`.
    pub(super) fn record_map(&self, recorder: &mut Recorder) {
        recorder.encoder().clear_buffer(self.sums.raw(), 0, None);
        recorder.run(&self.gather);
        recorder.draw(&self.blur, Load::Zero, &[&self.map], None);
    }
}
