//! The sections `FluidBlocks` and `FluidModels`, as fills with the same particles.

use std::path::Path;

use glam::{DVec3, UVec3};

use super::{Import, flag, integer, keys, rotation, scale, tidy};
use crate::scene::field::Field;
use crate::scene::files::{MeshFile, ParticleFile};
use crate::scene::lattice::Sampler;
use crate::scene::motion::Spin;
use crate::scene::problem::Checked;
use crate::scene::shape::{Geometry, Rotation};
use crate::scene::{Fill, Scene, Shape};

impl Import {
    /// The ids of the liquids. There is at least one, and more are refused.
    pub(super) fn phases<'a>(&mut self, root: &Field<'a>) -> Checked<Vec<&'a str>> {
        // Later ones would only repeat the causes that the first few are refused for.
        const MOST: usize = 16;
        let mut phases = Vec::new();
        for section in ["FluidBlocks", "FluidModels", "Emitters"] {
            for source in root.get(section).items()? {
                let id = source.get("id").or("Fluid")?;
                if phases.contains(&id) || phases.len() == MOST {
                    continue;
                }
                if !phases.is_empty() {
                    let help = "give all blocks, models and emitters the same `id`";
                    self.refuse(&source.get("id"), "a second liquid", help);
                }
                phases.push(id);
            }
        }
        Ok(if phases.is_empty() { vec!["Fluid"] } else { phases })
    }

    /// Adds their fills, and returns how many particles SPlisHSPlasH makes of them.
    pub(super) fn blocks(&mut self, blocks: &Field) -> Checked<f64> {
        let spacing = self.scene.spacing;
        let mut particles = 0.0;
        for block in blocks.items()? {
            self.expect_keys(&block, &[keys::FILL, keys::BLOCK], keys::IGNORED_FILL)?;
            let (start, end) = (block.get("start").or(DVec3::ZERO)?, block.get("end").or(DVec3::ZERO)?);
            let (scale, translation) = (scale(&block)?, block.get("translation").or(DVec3::ZERO)?);
            let sampler = Sampler { dense_mode: self.dense_mode(&block)?, ..Sampler::default() };

            // Edges often are a whole number of spacings and a half, so the count depends on 32-bit rounding.
            let corners = [start, end].map(|local| scale.as_vec3() * local.as_vec3() + translation.as_vec3());
            let counts = sampler.block_counts(corners[1] - corners[0], &self.scene);
            if counts.min_element() <= 1.0 {
                self.note(&block, "is skipped, as in SPlisHSPlasH: it is less than two particles thick");
                continue;
            }
            particles += counts.x * counts.y * if self.scene.is_flat() { 1.0 } else { counts.z };

            let ([min, max], sampler) = if sampler.dense_mode == 0 {
                // Our own lattice is the same, but starts half a spacing from the corner and not a whole one.
                let min = scale * start + translation + spacing / 2.0;
                ([min, min + counts * spacing].map(tidy), None)
            } else {
                let shortest = |value: f32| value.to_string().parse().unwrap_or(f64::NAN);
                (corners.map(|corner| corner.to_array().map(shortest).into()), Some(sampler))
            };
            let shape = Shape::new(Geometry::Box { min, max }, DVec3::ZERO, Rotation::NONE);
            self.add_fill(block, shape, sampler)?;
        }
        Ok(particles)
    }

    pub(super) fn models(&mut self, models: &Field) -> Checked {
        for model in models.items()? {
            self.expect_keys(&model, &[keys::FILL, keys::MODEL], keys::IGNORED_FILL)?;
            let (file, scale) = (model.get("particleFile").required::<&str>()?, scale(&model)?);
            let extension = Path::new(file).extension().unwrap_or_default().to_ascii_lowercase();
            let (geometry, sampler) = if ["obj", "ply", "stl"].iter().any(|mesh| extension == *mesh) {
                let sampler = Sampler {
                    dense_mode: self.dense_mode(&model)?,
                    invert: flag(&model.get("invert"), false)?,
                    cells: Some(
                        model.get("resolutionSDF").or(DVec3::splat(20.0))?.as_uvec3().max(UVec3::ONE),
                    ),
                };
                (Geometry::Mesh(MeshFile::new(file, scale)), Some(sampler).filter(|_| !self.scene.is_flat()))
            } else {
                (Geometry::Particles(ParticleFile::new(file, scale.x, false)), None)
            };
            let key = format!("fill.{}.{}.file", self.scene.fills.len(), geometry.key());
            self.origin(&key, model.get("particleFile"));
            let translate = model.get("translation").or(DVec3::ZERO)?;
            let shape = Shape::new(geometry, translate, rotation(&model, DVec3::X)?);
            self.add_fill(model, shape, sampler)?;
        }
        Ok(())
    }

    fn add_fill(&mut self, source: Field, shape: Shape, splishsplash: Option<Sampler>) -> Checked {
        let key = format!("fill.{}", self.scene.fills.len());
        let velocity =
            self.origin(&format!("{key}.velocity"), source.get("initialVelocity")).or(DVec3::ZERO)?;
        let axis =
            self.origin(&format!("{key}.spin"), source.get("initialAngularVelocity")).or(DVec3::ZERO)?;
        let spin = (axis != DVec3::ZERO).then(|| Spin { axis, speed: axis.length().to_degrees() });
        self.scene.fills.push(Fill { color: None, shape, velocity, spin, splishsplash });
        self.origin(&key, source);
        Ok(())
    }

    /// SPlisHSPlasH lets particles start within bodies and each other. The first fills are so many `blocks`.
    pub(super) fn note_left_out(&mut self, blocks: usize, block_particles: f64) {
        let scene = &self.scene;
        let alone = |fill: &Fill| {
            Scene { fills: vec![fill.clone()], dimensions: scene.dimensions, ..Scene::empty(scene.spacing) }
                .particle_count()
        };
        // What a particle file loses has a warning of its own.
        let lost = |(index, (fill, kept)): (usize, (&Fill, usize))| match fill.shape.surface() {
            _ if index < blocks => -(kept as f64),
            Some(_) => alone(fill) as f64 - kept as f64,
            None => 0.0,
        };
        let left_out =
            block_particles + scene.fills.iter().zip(scene.fill_counts()).enumerate().map(lost).sum::<f64>();
        if left_out > 0.0 {
            self.scene.import_notes.push(format!(
                "{left_out} particles that SPlisHSPlasH would put in a body or another block are left out"
            ));
        }
    }

    fn dense_mode(&mut self, source: &Field) -> Checked<u32> {
        let field = source.get("denseMode");
        let mode = u32::try_from(integer(&field, 0)?).ok().filter(|&mode| mode <= 2);
        let mode = mode.ok_or_else(|| field.key.problem("must be 0, 1 or 2"))?;
        if self.scene.is_flat() && mode > 0 {
            self.note(&field, "is ignored: in 2D the lattice is square");
            return Ok(0);
        }
        Ok(mode)
    }
}
