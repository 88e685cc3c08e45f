//! Which particles a picture draws a quad for.
//!
//! Most are buried, and in a large scene far smaller than a texel of its thickness or shadow. So compute passes choose
//! what is worth a quad, and the GPU sizes the draws itself. The lists keep their order, which decides how sums are
//! rounded.

use glam::Vec4;

use crate::Result;
use crate::gpu::{Bindings, Buffer, Draw, Gpu, Indices, Painter, Pass, Recorder, Switch, Work, shaders};
use crate::sort::Scan;
use crate::surface::ParticleBuffers;

/// GPUs are slow at instances of a single quad. WGSL twin: `render/screen_space/quads.wesl`.
const PER_INSTANCE: u32 = 512;

pub(super) struct QuadList {
    passes: Vec<Pass>,
    pub(super) bindings: Bindings,
    indices: Indices,
}

impl QuadList {
    pub(super) fn draw(&self, gpu: &Gpu, painter: &Painter, bindings: &Bindings) -> Result<Draw> {
        painter.draw_indexed(gpu, &bindings.and(&self.bindings), &self.indices)
    }

    pub(super) fn record(&self, recorder: &mut Recorder) {
        recorder.run_all("choosing quads", &self.passes);
    }
}

pub(super) struct Quads {
    /// For the thickness, the dye and the shadow. Each is drawn as a single triangle.
    pub(super) clumps: QuadList,
    /// For the depth of the liquid.
    pub(super) visible: QuadList,
}

impl Quads {
    /// A clump, a flag with its sum, and a place in each list.
    pub(super) const BYTES_PER_PARTICLE: u64 = 16 + 4 * 4;

    /// `bindings` has the `frame` and the particles' neighbourhoods.
    pub(super) fn new(
        gpu: &Gpu,
        particles: &ParticleBuffers,
        bindings: &Bindings,
        has_dye: bool,
    ) -> Result<Self> {
        let words = |label| Buffer::<u32>::zeroed(gpu, label, particles.capacity);
        let (flags, flagged_before) = (words("flags of quads")?, words("quads before")?);
        let clumps =
            Bindings::new().with("clumps", &Buffer::<Vec4>::zeroed(gpu, "clumps", particles.capacity)?);
        let mut shared = bindings.and(&clumps).with("flags", &flags).with("flagged_before", &flagged_before);
        if has_dye {
            shared = shared.with_switch(Switch::DYE);
        }

        let list = |flagging, corners: &[u32]| -> Result<_> {
            let corners =
                (0..PER_INSTANCE).flat_map(|quad| corners.iter().map(move |corner| 4 * quad + corner));
            let indices = Buffer::from_slice(gpu, "the corners of quads", &Vec::from_iter(corners))?;
            let (items, count) =
                (words("a list of quads")?, Buffer::<Work>::zeroed(gpu, "number of quads", 1)?);
            let arguments = Buffer::from_slice(gpu, "a draw of quads", &[indices.len(), 0, 0, 0, 0])?;
            let own =
                shared.with("items", &items).with("item_count", &count).with("draw_arguments", &arguments);
            let mut passes = vec![gpu.pass(flagging, &own, particles.capacity)?];
            passes.extend(Scan::apart(gpu, &particles.work, &flags, &flagged_before)?.passes);
            passes.push(gpu.pass(shaders::render::screen_space::LIST_QUADS, &own, particles.capacity)?);
            Ok(QuadList {
                passes,
                bindings: clumps.with("quad_items", &items).with("quad_count", &count),
                indices: Indices { indices, arguments },
            })
        };
        Ok(Self {
            clumps: list(shaders::render::screen_space::FIND_CLUMPS, &[0, 1, 2])?,
            visible: list(shaders::render::screen_space::FIND_VISIBLE, &[0, 1, 2, 2, 1, 3])?,
        })
    }
}
