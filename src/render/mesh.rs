//! The mesh style: the triangles that `meniscus mesh` would write, with its default options.

use super::targets::{FOUR_HALVES, NEARNESS, Targets};
use super::{Particles, Stage};
use crate::Result;
use crate::gpu::{Bindings, Buffer, Draw, Gpu, Load, Recorder};
use crate::scene::SurfaceMethod;
use crate::surface::{MeshOptions, Mesher, ParticleBuffers};

pub(super) struct MeshLayer {
    gpu: Gpu,
    pub(super) method: SurfaceMethod,
    mesher: Mesher,
    /// Unless the particles have moved since they were meshed.
    triangles: Option<Draw>,
}

impl MeshLayer {
    pub(super) fn new(gpu: &Gpu, stage: &Stage, method: SurfaceMethod) -> Self {
        let mesher = Mesher::new(gpu, stage.spacing, &MeshOptions { method, ..MeshOptions::default() });
        Self { gpu: gpu.clone(), method, mesher, triangles: None }
    }

    pub(super) fn note(&mut self, particles: Particles) {
        self.triangles.take_if(|_| particles == Particles::Moved);
    }

    /// Meshes the particles if they have moved, and waits for that. `lasting` holds the renderer's resources that
    /// do not depend on the size.
    pub(super) fn update(
        &mut self,
        particles: &ParticleBuffers,
        stage: &Stage,
        lasting: &Bindings,
    ) -> Result<()> {
        if self.triangles.is_none() {
            let (gpu, mesh) = (&self.gpu, self.mesher.mesh(particles, stage.focus.size(), &[])?);
            let positions = bytemuck::cast_slice::<_, f32>(&mesh.positions);
            let indices = Buffer::from_slice(gpu, "the mesh's triangles", mesh.triangles.as_flattened())?;
            let bindings = lasting
                .with("mesh_positions", &Buffer::from_slice(gpu, "the mesh's vertices", positions)?)
                .with("mesh_indices", &indices);
            let painter = gpu.painter("render/mesh", &[], &[NEARNESS.into(), FOUR_HALVES.into()], true)?;
            self.triangles = Some(painter.draw(gpu, &bindings, indices.len())?);
        }
        Ok(())
    }

    pub(super) fn record(&self, recorder: &mut Recorder, targets: &Targets) {
        recorder.scope("triangles");
        if let Some(triangles) = &self.triangles {
            let surface = [&targets.liquid_nearness, &targets.liquid_attributes];
            recorder.draw(triangles, Load::Zero, &surface, Some(&targets.depth_buffer));
        }
    }
}
