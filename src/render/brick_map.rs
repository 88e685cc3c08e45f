//! What lets rays pass over most of space without asking the surface's field, which sums a hundred particles.
//!
//! The field is sampled every half spacing, in bricks near the surface. A ray leaps from brick to brick, strides
//! through the samples, and asks the field itself only where they come close to zero. So the samples decide where
//! to look, and never where the surface is.
//!
//! Bricks live in a hash table of a fixed size, so the host need not know how many there are. Where one finds no
//! room, rays ask the field all the way through the band: that is slower, and may pass a speck
//! that the samples would have shown. Which brick goes without depends on the order of the threads.

use glam::UVec4;
use wgpu::TextureFormat;

use super::tiles::{TILE_SIDE, Tiles};
use crate::Result;
use crate::gpu::{Bindings, Buffer, Depth, Gpu, Pass, Recorder, shader_struct, shaders};
use crate::surface::SurfaceField;

/// In texels. WGSL twin: `render/rays/bricks.wesl`.
const SLOT_SIZE: [u32; 2] = [64, 8];
/// The most fill the largest texture that every adapter has.
const MOST_SLOTS: u32 = 1 << 17;

shader_struct! {
    /// WGSL twin: `render/rays/bricks.wesl`.
    struct BrickBounds {
        below: UVec4,
        above: UVec4,
    }
}

pub(super) struct BrickMap {
    keys: Buffer<u32>,
    bounds: Buffer<BrickBounds>,
    claim: Pass,
    /// Fills the atlas, after [`record_bricks`](Self::record_bricks).
    pub(super) sampling: Tiles,
    /// All that `render/rays/march.wesl` needs.
    pub(super) bindings: Bindings,
}

impl BrickMap {
    /// A power of two. The area of a splash grows as the 2/3 power of its particles, and takes a third of these.
    pub(super) fn slots_for(capacity: u32) -> u32 {
        ((12.0 * f64::from(capacity).powf(2.0 / 3.0)) as u32).clamp(512, MOST_SLOTS).next_power_of_two()
    }

    /// `common` holds the renderer's resources that do not depend on the size.
    pub(super) fn new(
        gpu: &Gpu,
        field: &SurfaceField,
        common: &Bindings,
        capacity: u32,
        slots: u32,
    ) -> Result<Self> {
        let keys = Buffer::zeroed(gpu, "the keys of the brick_map's bricks", slots)?;
        let bounds = Buffer::zeroed(gpu, "the bounds of the brick_map's bricks", 1)?;
        let columns = 1 << (slots.ilog2().saturating_sub(3) / 2);
        let (size, format) =
            ([columns * SLOT_SIZE[0], slots / columns * SLOT_SIZE[1]], TextureFormat::R16Float);
        let atlas = gpu.texture("the brick_map's samples", size, format)?;
        let bindings = common.and(field.bindings()).with("brick_keys", &keys).with("brick_bounds", &bounds);
        let sample = gpu.painter(
            shaders::render::rays::SAMPLE_BRICKS,
            field.switches(),
            &[format.into()],
            Depth::Unused,
        )?;
        let filled = bindings.with("new_keys", &keys).with("new_bounds", &bounds);
        Ok(Self {
            claim: gpu.pass(shaders::render::rays::CLAIM_BRICKS, &filled, capacity)?,
            sampling: Tiles::new(gpu, &sample, &bindings, &[&atlas], 2 * TILE_SIDE)?,
            bindings: bindings.with("brick_atlas", &atlas),
            keys,
            bounds,
        })
    }

    /// Follows the field's own passes.
    pub(super) fn record_bricks(&mut self, recorder: &mut Recorder) {
        recorder.scope("guide");
        recorder.encoder().clear_buffer(self.keys.raw(), 0, None);
        recorder.encoder().clear_buffer(self.bounds.raw(), 0, None);
        recorder.run(&self.claim);
        self.sampling.restart();
    }
}
