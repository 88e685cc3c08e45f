//! The sums of dye that tint a picture. `render/dye.wesl` says how.

use wgpu::TextureView;

use super::passes::additive;
use super::quads::Quads;
use super::targets::{FOUR_HALVES, Targets};
use crate::Result;
use crate::gpu::{Bindings, Depth, Draw, Gpu, Load, Recorder, Switch, shaders};

/// For the dye along each ray and for that at the surface: the draw that spreads it in layers, the one that adds those
/// up, and where the sum goes.
pub(super) struct DyeSums(Vec<([Draw; 2], TextureView)>);

impl DyeSums {
    /// There are none unless the `targets` have room for them. `bindings` includes the targets.
    pub(super) fn new(gpu: &Gpu, bindings: &Bindings, targets: &Targets, quads: &Quads) -> Result<Self> {
        let sum = |(switches, target): (&[Switch], &TextureView)| {
            let spread = gpu.painter(
                shaders::render::screen_space::THICKNESS,
                switches,
                &[additive()],
                Depth::Unused,
            )?;
            let add = gpu.painter(
                shaders::render::screen_space::ADD_LAYERS,
                &[],
                &[FOUR_HALVES.into()],
                Depth::Unused,
            )?;
            let layers = bindings.with("layers", &targets.thickness_layers);
            Ok(([quads.clumps.draw(gpu, &spread, bindings)?, add.draw(gpu, &layers, 3)?], target.clone()))
        };
        let kinds: [&[Switch]; 2] = [&[Switch::TINT], &[Switch::TINT, Switch::SHALLOW]];
        kinds.into_iter().zip(&targets.dye).map(sum).collect::<Result<_>>().map(Self)
    }

    /// This reuses the targets of the thickness, and comes after the liquid's depth has been drawn.
    pub(super) fn record(&self, recorder: &mut Recorder, targets: &Targets) {
        for ([spread, add], sum) in &self.0 {
            recorder.scope("dye");
            recorder.draw(spread, Load::Zero, &[&targets.thickness_layers], None);
            recorder.draw(add, Load::Zero, &[sum], None);
        }
    }
}
