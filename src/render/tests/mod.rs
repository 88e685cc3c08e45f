mod dye;
mod geometry;
mod limits;
mod pictures;
mod raycast;
mod solids;
mod spray;
mod up;

use glam::{Vec3, Vec4, vec3};

use super::frame::NEAR;
use super::offscreen::Picture;
use super::*;
use crate::gpu::{Depth, Gpu, Load, Recorder, ShaderName, TextureDownload};
use crate::scene::{Up, sampling};
use crate::surface::{ParticleBuffers, ParticleSlices};

fn upload(positions: &[Vec3]) -> ParticleBuffers {
    ParticleBuffers::upload(&Gpu::for_tests(), ParticleSlices { positions, ..Default::default() }).unwrap()
}

fn read_texture(texture: &wgpu::TextureView) -> Vec<u8> {
    let gpu = Gpu::for_tests();
    let download = TextureDownload::new(&gpu, texture).unwrap();
    let mut recorder = Recorder::new(&gpu);
    download.request(&mut recorder, texture);
    recorder.submit();
    gpu.wait().unwrap();
    download.take().unwrap()
}

/// Reads 16-bit floats. Those too small to be normal come out as almost zero.
fn read_halves(texture: &wgpu::TextureView) -> Vec<f32> {
    let widen = |half: u16| {
        let half = u32::from(half);
        f32::from_bits((half & 0x8000) << 16 | (((half & 0x7fff) << 13) + ((127 - 15) << 23)))
    };
    bytemuck::pod_collect_to_vec::<u8, u16>(&read_texture(texture)).into_iter().map(widen).collect()
}

/// A renderer, and ways to look into its last picture.
struct Studio {
    offscreen: Offscreen,
    spacing: f32,
    size: [u32; 2],
}

impl Studio {
    fn new(particles: &ParticleBuffers, stage: &Stage, size: [u32; 2]) -> Self {
        let resolution = Resolution { size, render_scale: 1.0 };
        let offscreen = Offscreen::new(&Gpu::for_tests(), particles, stage, resolution).unwrap();
        Self { offscreen, spacing: stage.spacing, size }
    }

    fn of(positions: &[Vec3], spacing: f32, size: [u32; 2]) -> Self {
        Self::new(&upload(positions), &Stage::around(positions, spacing, Up::Y), size)
    }

    fn render(&mut self, view: View) -> Picture {
        self.offscreen.render(&view, Particles::Unchanged).unwrap()
    }

    /// For each pixel, the way from the eye to the point that it shows at a depth of one.
    fn rays(&self, camera: Camera) -> Vec<Vec3> {
        let [width, height] = self.size.map(|side| side as f32);
        let half_view = camera.half_view(width / height);
        let ray = |index: u32| {
            let (x, y) = ((index % self.size[0]) as f32 + 0.5, (index / self.size[0]) as f32 + 0.5);
            let seen =
                vec3((2.0 * x / width - 1.0) * half_view.x, (1.0 - 2.0 * y / height) * half_view.y, 1.0);
            camera.view_from_world().transpose() * seen
        };
        (0..self.size[0] * self.size[1]).map(ray).collect()
    }

    /// Of the liquid style's surface, in m, and infinite where there is none.
    fn depths(&self) -> Vec<f32> {
        self.depths_in(&self.offscreen.renderer.targets.smooth_nearness)
    }

    fn depths_in(&self, nearness: &wgpu::TextureView) -> Vec<f32> {
        let bytes = read_texture(nearness);
        let nearness = bytemuck::pod_collect_to_vec::<u8, f32>(&bytes);
        nearness.iter().map(|nearness| NEAR * self.spacing / nearness.abs()).collect()
    }

    /// The normals that the liquid style shades with.
    fn liquid_normals(&self) -> Vec<Vec3> {
        let (gpu, renderer) = (Gpu::for_tests(), &self.offscreen.renderer);
        let format = wgpu::TextureFormat::Rgba32Float;
        let target = gpu.texture("normals", self.size, format).unwrap();
        let painter = gpu
            .painter(ShaderName::for_tests("tests/normals"), &[], &[format.into()], Depth::Unused)
            .unwrap();
        let draw = painter.draw(&gpu, &renderer.bindings.and(&renderer.targets.bindings()), 3).unwrap();
        let mut recorder = Recorder::new(&gpu);
        recorder.draw(&draw, Load::Zero, &[&target], None);
        recorder.submit();
        bytemuck::pod_collect_to_vec::<u8, Vec4>(&read_texture(&target))
            .iter()
            .map(|n| n.truncate())
            .collect()
    }
}

fn studio_for(scene: &crate::Scene, size: [u32; 2]) -> Studio {
    Studio::new(
        &upload(&sampling::initial_particles(scene).unwrap().positions),
        &Stage::of_scene(scene),
        size,
    )
}

fn pixel(image: &Picture, x: u32, y: u32) -> [u8; 3] {
    std::array::from_fn(|channel| image.rgba[4 * (y * image.width + x) as usize + channel])
}

/// Obstacles are orange, and nothing else is.
fn is_orange([red, _, blue]: [u8; 3]) -> bool {
    red.saturating_sub(40) > blue
}

fn mean_difference(a: &[u8], b: &[u8]) -> f32 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| f32::from(a.abs_diff(*b))).sum::<f32>() / a.len() as f32
}

fn camera(target: Vec3, distance: f32, yaw: f32, pitch: f32) -> Camera {
    Camera { target, distance, up: Up::Y, yaw, pitch, field_of_view: 40.0 }
}

fn through(camera: Camera) -> View {
    View { camera: Some(camera), ..View::default() }
}
