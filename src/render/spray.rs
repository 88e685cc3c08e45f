//! Spray and foam over the picture of the liquid. Sprites are added up in a texture of their own, so their order
//! does not matter, and the sum is then laid over the picture's light.

use std::sync::Arc;

use wgpu::{BlendComponent, BlendFactor, BlendState, ColorTargetState, TextureView};

use super::targets::{FOUR_HALVES, Targets};
use super::{Field, Stage};
use crate::Result;
use crate::gpu::{Bindings, Buffer, Depth, Draw, Gpu, Load, Painter, Recorder, Switch, shaders};
use crate::spray::SprayBuffers;

/// How far a droplet at the top of the stage's range of speeds moves while the shutter is open, in spacings.
const STREAK: f32 = 1.0;

/// What lasts when the picture's size changes.
struct SprayPainters {
    sprites: Painter,
    shade: Painter,
    bindings: Bindings,
    capacity: u32,
}

pub(super) struct SprayLayer {
    painters: Arc<SprayPainters>,
    /// The sprites' light, and in alpha their optical depth.
    pub(super) sum: TextureView,
    sprites: Draw,
    shade: Draw,
}

impl SprayLayer {
    /// `common` holds the renderer's resources that do not depend on the size, and `solids` is the switches
    /// of the shaders that meet solids.
    pub(super) fn new(
        gpu: &Gpu,
        spray: &SprayBuffers,
        stage: &Stage,
        common: &Bindings,
        solids: &[Switch],
        targets: &Targets,
    ) -> Result<Self> {
        let painter = |path, switches, dst_factor| {
            let blend = BlendComponent { dst_factor, ..BlendComponent::REPLACE };
            let blend = Some(BlendState { color: blend, alpha: blend });
            gpu.painter(path, switches, &[ColorTargetState { blend, ..FOUR_HALVES.into() }], Depth::Unused)
        };
        let exposure = STREAK * stage.spacing / stage.range(Field::Speed)[1].max(f32::MIN_POSITIVE);
        let exposure = Buffer::from_value(gpu, "the exposure time", exposure)?;
        let painters = SprayPainters {
            sprites: painter(shaders::render::SPRAY, solids, BlendFactor::One)?,
            shade: painter(shaders::render::SHADE_SPRAY, &[], BlendFactor::OneMinusSrcAlpha)?,
            bindings: common.and(&spray.bindings()).with("exposure", &exposure),
            capacity: spray.capacity(),
        };
        Self::bind(gpu, Arc::new(painters), targets)
    }

    /// The same spray over other targets.
    pub(super) fn resized(&self, gpu: &Gpu, targets: &Targets) -> Result<Self> {
        Self::bind(gpu, Arc::clone(&self.painters), targets)
    }

    fn bind(gpu: &Gpu, painters: Arc<SprayPainters>, targets: &Targets) -> Result<Self> {
        let sum = gpu.texture("the spray's light", targets.sizes.drawn, FOUR_HALVES)?;
        let bindings = painters.bindings.and(&targets.bindings()).with("spray_sum", &sum);
        Ok(Self {
            sprites: painters.sprites.draw(gpu, &bindings, 6 * painters.capacity)?,
            shade: painters.shade.draw(gpu, &bindings, 3)?,
            painters,
            sum,
        })
    }

    /// Follows the shading of the liquid, whose nearness and thickness it reads.
    pub(super) fn record(&self, recorder: &mut Recorder, targets: &Targets) {
        recorder.scope("spray sprites");
        recorder.draw(&self.sprites, Load::Zero, &[&self.sum], None);
        recorder.draw(&self.shade, Load::Keep, &[&targets.radiance], None);
    }
}
