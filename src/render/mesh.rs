//! The mesh style: the triangles that `meniscus mesh` would write, with its default options, or a tracked mesh.

use glam::Vec4;

use super::targets::{FOUR_HALVES, NEARNESS, PICTURE, Targets};
use super::{Particles, Stage};
use crate::Result;
use crate::geometry::TriangleMesh;
use crate::gpu::{Bindings, Buffer, Depth, Draw, Gpu, Load, Recorder, Switch, shaders};
use crate::scene::SurfaceMethod;
use crate::surface::{MeshOptions, Mesher, ParticleBuffers};

pub(super) struct MeshLayer {
    gpu: Gpu,
    pub(super) method: SurfaceMethod,
    /// Whether a tracked mesh shows its texture coordinates.
    pub(super) is_checkered: bool,
    mesher: Mesher,
    /// Unless the particles have moved since they were meshed.
    triangles: Option<Draw>,
}

impl MeshLayer {
    pub(super) fn new(gpu: &Gpu, stage: &Stage, method: SurfaceMethod, is_checkered: bool) -> Self {
        let mesher = Mesher::new(gpu, stage.spacing, &MeshOptions { method, ..MeshOptions::default() });
        Self { gpu: gpu.clone(), method, is_checkered, mesher, triangles: None }
    }

    pub(super) fn note(&mut self, particles: Particles) {
        self.triangles.take_if(|_| particles == Particles::Moved);
    }

    /// Meshes the particles if they have moved, and waits for that. `common` holds the renderer's resources that
    /// do not depend on the size.
    pub(super) fn update(
        &mut self,
        tracked: Option<&TriangleMesh>,
        particles: &ParticleBuffers,
        stage: &Stage,
        common: &Bindings,
    ) -> Result<()> {
        if self.triangles.is_none() {
            let fresh;
            let (gpu, mesh) = if let Some(tracked) = tracked {
                (&self.gpu, tracked)
            } else {
                fresh = self.mesher.mesh(particles, stage.focus.size(), &[])?;
                (&self.gpu, &fresh)
            };
            let positions = bytemuck::cast_slice::<_, f32>(&mesh.positions);
            let indices = Buffer::from_slice(gpu, "the mesh's triangles", mesh.triangles.as_flattened())?;
            let uvs = mesh.attributes.texture_coordinates().unwrap_or_default();
            let bindings = common
                .with("mesh_uvs", &Buffer::from_slice(gpu, "the mesh's texture coordinates", &uvs)?)
                .with("mesh_positions", &Buffer::from_slice(gpu, "the mesh's vertices", positions)?)
                .with("mesh_looks", &Buffer::from_slice(gpu, "the mesh's looks", &looks(mesh))?)
                .with("mesh_indices", &indices);
            let switches: &[Switch] = match tracked {
                Some(_) if self.is_checkered => &[Switch::TRACKED, Switch::CHECKERED],
                Some(_) => &[Switch::TRACKED],
                None => &[],
            };
            let painter = gpu.painter(
                shaders::render::MESH,
                switches,
                &[NEARNESS.into(), FOUR_HALVES.into(), PICTURE.into()],
                Depth::Nearest,
            )?;
            self.triangles = Some(painter.draw(gpu, &bindings, indices.len())?);
        }
        Ok(())
    }

    pub(super) fn record(&self, recorder: &mut Recorder, targets: &Targets) {
        recorder.scope("triangles");
        if let Some(triangles) = &self.triangles {
            // The picture holds the colours until it is tone-mapped.
            let surface = [&targets.liquid_nearness, &targets.liquid_attributes, &targets.picture];
            recorder.draw(triangles, Load::Zero, &surface, Some(&targets.depth_buffer));
        }
    }
}

/// Each normal, with the bytes of its vertex's colour in w. The last byte says whether there is one.
fn looks(mesh: &TriangleMesh) -> Vec<[u32; 4]> {
    let colors = mesh.attributes.colors().unwrap_or_default();
    let bytes =
        |color: Vec4| u32::from_le_bytes(color.to_array().map(|channel| (255.0 * channel).round() as u8));
    let look = |(i, normal): (usize, &glam::Vec3)| {
        glam::UVec3::from(normal.to_array().map(f32::to_bits))
            .extend(colors.get(i).map_or(0, |color| bytes(color.extend(1.0))))
            .to_array()
    };
    mesh.normals.iter().flatten().enumerate().map(look).collect()
}
