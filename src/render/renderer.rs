//! The order of one picture's passes.

use std::time::Instant;

use wgpu::TextureView;

use super::dye::DyeSums;
use super::frame::Frame;
use super::mesh::MeshLayer;
use super::passes::{Draws, Painters};
use super::props::Props;
use super::quads::Quads;
use super::raycast::{Division, Raycaster};
use super::spray::SprayLayer;
use super::targets::{FOUR_HALVES, Sizes, Targets};
use super::view::color_table;
use super::{Field, Resolution, Stage, Style, View};
use crate::geometry::TriangleMesh;
use crate::gpu::{Bindings, Buffer, Depth, Draw, Gpu, Load, Recorder, Switch, shaders};
use crate::scene::{Body, Paths};
use crate::spray::{Droplets, SprayBuffers};
use crate::surface::{Anisotropy, ParticleBuffers};
use crate::{Result, Scene};

/// What has become of the particles since the last picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Particles {
    Moved,
    /// Their kernels, field and mesh are used again.
    Unchanged,
}

/// Draws one set of particle buffers on one stage. What only the ray-cast and mesh styles need is made when they
/// are first drawn. Apart from that and from meshing, a picture creates no buffer, texture or bind group.
pub(crate) struct Renderer {
    gpu: Gpu,
    stage: Stage,
    particles: ParticleBuffers,
    /// The moment that pictures show, in s. It places the solids that move.
    pub(crate) time: f64,
    /// What the mesh style draws in place of a mesh of its own. It has normals, and changes only with the particles.
    pub(crate) tracked: Option<TriangleMesh>,
    props: Props,
    /// What the shaders that light the liquid are compiled with.
    switches: Vec<Switch>,
    pub(super) anisotropy: Anisotropy,
    neighborhoods_are_current: bool,
    kernels_are_current: bool,
    pub(super) quads: Quads,
    frame: Buffer<Frame>,
    /// The resources that do not depend on the size.
    pub(super) bindings: Bindings,
    painters: Painters,
    pub(super) targets: Targets,
    draws: Draws,
    dye: DyeSums,
    /// Whether the thickness and the dye of the picture under way have been recorded.
    has_thickness: bool,
    pub(super) spray: Option<SprayLayer>,
    /// What [`upload_spray`](Self::upload_spray) fills.
    uploaded_spray: Option<SprayBuffers>,
    pub(super) raycaster: Option<Raycaster>,
    pub(super) division: Division,
    /// A ray-cast picture that is under way, and the share of it that has been recorded.
    unfinished: Option<(View, f32)>,
    mesh: Option<MeshLayer>,
    /// Lights a mesh, or a ray-cast surface that shows a field.
    shade_surface: Option<Draw>,
}

impl Renderer {
    /// A renderer for targets of this `format`, which may be sRGB or not.
    pub(crate) fn new(
        gpu: &Gpu,
        particles: &ParticleBuffers,
        stage: &Stage,
        resolution: Resolution,
        format: wgpu::TextureFormat,
    ) -> Result<Self> {
        resolution.check(gpu)?;
        gpu.check_room("pictures", Self::estimate_bytes(particles.capacity, stage, resolution))?;
        let targets = Targets::new(gpu, stage, resolution)?;
        let anisotropy = Anisotropy::new(gpu, particles, stage.spacing, stage.focus.size())?;
        let frame = Buffer::zeroed(gpu, "the picture's settings", 1)?;
        let props = Props::new(gpu, stage)?;
        let bilinear = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            label: Some("bilinear"),
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        let bindings = Bindings::new()
            .with("work", &particles.work)
            .with("positions", &particles.positions)
            .with("velocities", &particles.velocities)
            .with("densities", &particles.densities)
            .with("packed_shapes", &particles.packed_shapes)
            .with("pressures", &particles.pressures)
            .with("ids", &particles.ids)
            .and(&anisotropy.kernels())
            .with("frame", &frame)
            .and(&props.bindings)
            .with("color_map", &Buffer::from_slice(gpu, "the colour map", &color_table())?)
            .with("bilinear", &bilinear);
        let (mut bindings, mut switches) = (bindings, props.switches().to_vec());
        if stage.has_dye {
            let dyes = particles
                .dyes
                .clone()
                .map_or_else(|| Buffer::zeroed(gpu, "no dye", particles.capacity), Ok)?;
            bindings = bindings.with("dyes", &dyes);
            switches.push(Switch::DYE);
        }
        let quads = Quads::new(gpu, particles, &bindings.and(&anisotropy.bindings), stage.has_dye)?;
        let painters = Painters::new(gpu, format, &switches)?;
        Ok(Self {
            gpu: gpu.clone(),
            stage: stage.clone(),
            particles: particles.clone(),
            time: 0.0,
            tracked: None,
            props,
            switches,
            dye: DyeSums::new(gpu, &bindings.and(&targets.bindings()), &targets, &quads)?,
            has_thickness: false,
            anisotropy,
            neighborhoods_are_current: false,
            kernels_are_current: false,
            frame,
            draws: painters.bind(gpu, &bindings, &targets, &quads, particles.capacity)?,
            quads,
            bindings,
            painters,
            targets,
            spray: None,
            uploaded_spray: None,
            raycaster: None,
            division: Division::for_capacity(particles.capacity),
            unfinished: None,
            mesh: None,
            shade_surface: None,
        })
    }

    /// The GPU memory of a renderer for so many particles. The ray-cast and mesh styles add to it when they are first drawn.
    pub(crate) fn estimate_bytes(capacity: u32, stage: &Stage, resolution: Resolution) -> u64 {
        Anisotropy::bytes(capacity)
            + Quads::BYTES_PER_PARTICLE * u64::from(capacity)
            + Sizes::new(stage, resolution, u32::MAX).bytes()
    }

    /// Takes the motions of the solids from `scene`, which has the stage's solids.
    pub(crate) fn follow_solids(&mut self, scene: &Scene) {
        for (own, solid) in self.stage.solids.iter_mut().zip(&scene.solids) {
            own.motion.clone_from(&solid.motion);
        }
    }

    /// Shows the free solids as these `bodies` from now on.
    pub(crate) fn follow_bodies(&mut self, bodies: Vec<Body>) {
        self.stage.paths = Paths(vec![(self.time, bodies)]).into();
    }

    /// Draws this spray from now on, in the views that [show it](View::shows_spray).
    pub(crate) fn show_spray(&mut self, spray: Option<SprayBuffers>) -> Result<()> {
        let layer = |spray| {
            SprayLayer::new(
                &self.gpu,
                &spray,
                &self.stage,
                &self.bindings,
                self.props.switches(),
                &self.targets,
            )
        };
        (self.spray, self.uploaded_spray) = (spray.map(layer).transpose()?, None);
        Ok(())
    }

    pub(crate) fn has_spray(&self) -> bool {
        self.spray.is_some()
    }

    /// Draws these droplets from now on. The room for them is kept, and grows when it must.
    pub(crate) fn upload_spray(&mut self, droplets: &Droplets) -> Result<()> {
        let count = u32::try_from(droplets.ids.len()).unwrap_or(u32::MAX);
        if self.uploaded_spray.as_ref().is_none_or(|spray| spray.capacity() < count) {
            let room =
                (count > 0).then(|| SprayBuffers::new(&self.gpu, count.saturating_mul(2), 0)).transpose()?;
            self.show_spray(room.clone())?;
            self.uploaded_spray = room;
        }
        self.uploaded_spray.as_ref().map_or(Ok(()), |spray| spray.write(&self.gpu, droplets))
    }

    /// After a failure the renderer keeps its old size, and still works.
    pub(crate) fn resize(&mut self, resolution: Resolution) -> Result<()> {
        let targets = Targets::new(&self.gpu, &self.stage, resolution)?;
        let spray = self.spray.as_ref().map(|spray| spray.resized(&self.gpu, &targets)).transpose()?;
        let dye = DyeSums::new(&self.gpu, &self.bindings.and(&targets.bindings()), &targets, &self.quads)?;
        self.draws =
            self.painters.bind(&self.gpu, &self.bindings, &targets, &self.quads, self.particles.capacity)?;
        self.dye = dye;
        (self.targets, self.spray, self.shade_surface, self.unfinished) = (targets, spray, None, None);
        if let Some(raycaster) = &mut self.raycaster {
            raycaster.forget_targets();
        }
        Ok(())
    }

    /// Records a picture that fills `target`. A submission can hold only one, because `view` is written ahead of it.
    ///
    /// A ray-cast picture is only begun, and leaves `target` as it is until it has no more
    /// [`progress`](Self::progress) to make. The particles must stay as they are for that long.
    pub(crate) fn record(
        &mut self,
        recorder: &mut Recorder,
        view: &View,
        particles: Particles,
        target: &TextureView,
    ) -> Result<()> {
        self.frame.write(&self.gpu, &[Frame::new(&self.stage, self.props.len(), &self.targets.sizes, view)]);
        self.props.place(&self.gpu, &self.stage, self.time);
        self.neighborhoods_are_current &= particles == Particles::Unchanged;
        self.kernels_are_current &= particles == Particles::Unchanged;
        if let Some(raycaster) = &mut self.raycaster {
            raycaster.interrupt(particles);
        }
        if let Some(mesh) = &mut self.mesh {
            mesh.note(particles);
        }
        (self.unfinished, self.has_thickness) = (None, false);
        if view.style.follows_method() && !view.shows_material() && self.shade_surface.is_none() {
            let switches = [&self.switches[..], &[Switch::SURFACE]].concat();
            let painter = self.gpu.painter(
                shaders::render::screen_space::SHADE_PARTICLES,
                &switches,
                &[FOUR_HALVES.into()],
                Depth::Unused,
            )?;
            self.shade_surface =
                Some(painter.draw(&self.gpu, &self.bindings.and(&self.targets.bindings()), 3)?);
        }

        if !std::mem::replace(&mut self.neighborhoods_are_current, true) {
            self.anisotropy.record_neighborhoods(recorder);
        }
        self.quads.clumps.record(recorder);
        recorder.scope("shadow");
        recorder.draw(&self.draws.shadow, Load::Zero, &[&self.targets.shadow_layers], None);
        recorder.draw(&self.draws.add_shadow_layers, Load::Zero, &[&self.targets.shadow_map], None);
        recorder.scope("solids");
        let backdrop = [&self.targets.radiance, &self.targets.solid_nearness];
        recorder.draw(&self.draws.solids, Load::Zero, &backdrop, None);
        match view.style {
            Style::Raycast => return self.begin_rays(recorder, view),
            Style::Mesh => self.record_mesh(recorder, view)?,
            _ => self.record_particles(recorder, view.style),
        }
        self.record_finish(recorder, view, target);
        Ok(())
    }

    /// The share of an unfinished picture that has been recorded.
    pub(crate) fn progress(&self) -> Option<f32> {
        self.unfinished.map(|(_, progress)| progress)
    }

    /// Records the next part of an unfinished picture, once the last has been submitted and has taken `seconds`.
    pub(crate) fn record_more(&mut self, recorder: &mut Recorder, seconds: f64, target: &TextureView) {
        if self.stage.has_dye
            && self.unfinished.is_some()
            && self.raycaster.as_ref().is_some_and(Raycaster::has_faces)
        {
            self.record_thickness(recorder);
        }
        let (Some((view, _)), Some(raycaster)) = (self.unfinished, &mut self.raycaster) else { return };
        self.unfinished = raycaster.record_batch(recorder, seconds).map(|progress| (view, progress));
        if self.unfinished.is_none() {
            self.record_finish(recorder, &view, target);
        }
    }

    /// Submits the parts of an unfinished picture and waits for them, until the last has been recorded.
    pub(crate) fn record_rest(&mut self, recorder: &mut Recorder, target: &TextureView) -> Result<()> {
        while self.unfinished.is_some() {
            let start = Instant::now();
            recorder.submit();
            self.gpu.wait()?;
            self.record_more(recorder, start.elapsed().as_secs_f64(), target);
        }
        Ok(())
    }

    fn begin_rays(&mut self, recorder: &mut Recorder, view: &View) -> Result<()> {
        let Self { gpu, particles, stage, .. } = &*self;
        let (method, solids) = (view.method.unwrap_or(stage.method), (&self.bindings, &self.switches[..]));
        if self.raycaster.as_ref().is_none_or(|raycaster| raycaster.method != method) {
            self.raycaster = Some(Raycaster::new(gpu, particles, stage, method, solids, self.division)?);
        }
        if let Some(raycaster) = &mut self.raycaster {
            raycaster.begin(recorder, &self.targets, view.shows_material())?;
        }
        self.unfinished = Some((*view, 0.0));
        Ok(())
    }

    fn record_mesh(&mut self, recorder: &mut Recorder, view: &View) -> Result<()> {
        let method = view.method.unwrap_or(self.stage.method);
        let is_checkered = view.field == Some(Field::Texture);
        self.mesh.take_if(|mesh| (mesh.method, mesh.is_checkered) != (method, is_checkered));
        let mesh =
            self.mesh.get_or_insert_with(|| MeshLayer::new(&self.gpu, &self.stage, method, is_checkered));
        mesh.update(self.tracked.as_ref(), &self.particles, &self.stage, &self.bindings)?;
        mesh.record(recorder, &self.targets);
        Ok(())
    }

    /// What follows the liquid's own passes.
    fn record_finish(&mut self, recorder: &mut Recorder, view: &View, target: &TextureView) {
        let shows_spray = self.spray.is_some() && view.shows_spray();
        if view.style.follows_method() {
            if shows_spray || self.stage.has_dye || view.shown_field() != Field::Plain {
                self.record_thickness(recorder);
            }
            if let Some(shade) = self.shade_surface.as_ref().filter(|_| !view.shows_material()) {
                recorder.scope("shading");
                recorder.draw(shade, Load::Keep, &[&self.targets.radiance], None);
            }
        }
        if let Some(spray) = self.spray.as_ref().filter(|_| shows_spray) {
            spray.record(recorder, &self.targets);
        }
        recorder.scope("tone mapping");
        recorder.draw(&self.draws.tone_map, Load::Zero, &[&self.targets.picture], None);
        recorder.scope("anti-aliasing");
        recorder.draw(&self.draws.present, Load::Zero, &[target], None);
    }

    /// With the dye, and once in a picture.
    fn record_thickness(&mut self, recorder: &mut Recorder) {
        if std::mem::replace(&mut self.has_thickness, true) {
            return;
        }
        recorder.scope("thickness");
        recorder.draw(&self.draws.thickness, Load::Zero, &[&self.targets.thickness_layers], None);
        recorder.draw(&self.draws.add_thickness_layers, Load::Zero, &[&self.targets.liquid_thickness], None);
        self.dye.record(recorder, &self.targets);
    }

    /// The styles that draw a shape for each particle.
    fn record_particles(&mut self, recorder: &mut Recorder, style: Style) {
        if style != Style::Particles && !self.kernels_are_current {
            self.anisotropy.record_kernels(recorder);
            self.kernels_are_current = true;
        }
        if style == Style::Liquid {
            self.quads.visible.record(recorder);
        }
        let (draws, targets) = (&self.draws, &self.targets);
        recorder.scope("ellipsoids");
        let shapes = match style {
            Style::Liquid => &draws.liquid_depth,
            Style::Ellipsoids => &draws.ellipsoids,
            _ => &draws.spheres,
        };
        // The picture holds each particle's dye until it is tone-mapped.
        let surface = [&targets.liquid_nearness, &targets.liquid_attributes, &targets.picture];
        let surface = &surface[..2 + usize::from(self.stage.has_dye && style != Style::Liquid)];
        recorder.draw(shapes, Load::Zero, surface, Some(&targets.depth_buffer));
        if style == Style::Liquid {
            recorder.scope("smoothing");
            recorder.draw(
                &draws.mark_droplets,
                Load::Zero,
                &[&targets.smooth_nearness],
                Some(&targets.depth_buffer),
            );
            for [there, back] in &draws.smooth {
                recorder.draw(there, Load::Zero, &[&targets.spare_nearness], Some(&targets.depth_buffer));
                recorder.draw(back, Load::Zero, &[&targets.smooth_nearness], Some(&targets.depth_buffer));
            }
            self.record_thickness(recorder);
        }
        let shade =
            if style == Style::Liquid { &self.draws.shade_liquid } else { &self.draws.shade_particles };
        recorder.scope("shading");
        recorder.draw(shade, Load::Keep, &[&self.targets.radiance], Some(&self.targets.depth_buffer));
    }
}
