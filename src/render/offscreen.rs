//! Pictures without a window.

use super::{Particles, Renderer, Resolution, Stage, View};
use crate::Result;
use crate::gpu::{Gpu, Recorder, TextureDownload};
use crate::surface::ParticleBuffers;

/// Opaque sRGB pixels of four bytes, row by row from the top.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Image {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) rgba: Vec<u8>,
}

/// A renderer with a target of its own, which the host reads.
pub(crate) struct Offscreen {
    gpu: Gpu,
    pub(crate) renderer: Renderer,
    target: wgpu::TextureView,
    download: TextureDownload,
}

impl Offscreen {
    pub(crate) fn new(
        gpu: &Gpu,
        particles: &ParticleBuffers,
        stage: &Stage,
        resolution: Resolution,
    ) -> Result<Self> {
        let format = wgpu::TextureFormat::Rgba8Unorm;
        let renderer = Renderer::new(gpu, particles, stage, resolution, format)?;
        let target = gpu.texture("the picture", resolution.size, format)?;
        Ok(Self { gpu: gpu.clone(), renderer, download: TextureDownload::new(gpu, &target)?, target })
    }

    /// Draws a picture and waits for it.
    pub(crate) fn render(&mut self, view: &View, particles: Particles) -> Result<Image> {
        let mut recorder = Recorder::new(&self.gpu);
        self.renderer.record(&mut recorder, view, particles, &self.target)?;
        self.renderer.record_rest(&mut recorder, &self.target)?;
        self.download.request(&mut recorder, &self.target);
        recorder.submit();
        self.gpu.wait()?;
        let texture = self.target.texture();
        Ok(Image { width: texture.width(), height: texture.height(), rgba: self.download.take()? })
    }
}
