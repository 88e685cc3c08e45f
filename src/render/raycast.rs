//! The ray-cast style: rays meet the implicit surface itself, as in Onderik et al. 2011, section 4.
//!
//! The work is a row of [`Phase`]s, each of them [`Tiles`]. A submission holds one batch of tiles, sized by the time
//! that the last one took, so no driver's watchdog fires and a window goes on answering. No pixel depends on the
//! batches.

use std::collections::VecDeque;

use super::brick_map::BrickMap;
use super::caustics::Caustics;
use super::targets::{FOUR_HALVES, NEARNESS, Targets};
use super::tiles::{TILE_SIDE, Tiles};
use super::{Particles, Stage};
use crate::Result;
use crate::gpu::{Bindings, Depth, Gpu, Recorder, Switch, shaders};
use crate::scene::SurfaceMethod;
use crate::surface::{ParticleBuffers, SurfaceField};

/// How long a batch is meant to take, in s. A software adapter spends nearly as much on showing a window.
const BATCH_TIME: f64 = 0.025;
const BATCH_TIME_WITHOUT_A_GPU: f64 = 0.1;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Samples the field near the surface.
    BrickMap,
    /// Finds the nearness and the normal of the first face in each pixel.
    Faces,
    /// Follows rays from the sun.
    Caustics,
    /// Follows the eye's rays on from the first face, and finds the radiance.
    Light,
}

/// How the work is divided. Unless the brick map runs out of slots it changes no picture, as tests show.
#[derive(Clone, Copy)]
pub(super) struct Division {
    /// In pixels.
    pub(super) tile_side: u32,
    pub(super) brick_slots: u32,
}

impl Division {
    pub(super) fn for_capacity(capacity: u32) -> Self {
        Self { tile_side: TILE_SIDE, brick_slots: BrickMap::slots_for(capacity) }
    }
}

pub(super) struct Raycaster {
    gpu: Gpu,
    pub(super) method: SurfaceMethod,
    field: SurfaceField,
    pub(super) brick_map: BrickMap,
    bricks_are_current: bool,
    /// Of the field and the solids.
    pub(super) switches: Vec<Switch>,
    tile_side: u32,
    /// These two are made when a picture of the present size first needs them.
    faces: Option<Tiles>,
    light: Option<(Caustics, Tiles)>,
    /// What is left of the picture, and how many phases it had.
    phases: VecDeque<Phase>,
    phase_count: usize,
    /// The phase whose batch was the whole of the last submission.
    timed: Option<Phase>,
}

impl Raycaster {
    /// `common` holds the renderer's resources that do not depend on the size, and `switches` is for its solids.
    pub(super) fn new(
        gpu: &Gpu,
        particles: &ParticleBuffers,
        stage: &Stage,
        method: SurfaceMethod,
        (common, switches): (&Bindings, &[Switch]),
        division: Division,
    ) -> Result<Self> {
        let field = SurfaceField::new(gpu, particles, stage.spacing, stage.focus.size(), method)?;
        Ok(Self {
            gpu: gpu.clone(),
            method,
            brick_map: BrickMap::new(gpu, &field, common, particles.capacity, division.brick_slots)?,
            bricks_are_current: false,
            switches: [field.switches(), switches].concat(),
            field,
            tile_side: division.tile_side,
            faces: None,
            light: None,
            phases: VecDeque::new(),
            phase_count: 0,
            timed: None,
        })
    }

    /// Gives up the picture under way, if there is one.
    pub(super) fn interrupt(&mut self, particles: Particles) {
        self.bricks_are_current &= particles == Particles::Unchanged;
        (self.phases, self.timed) = (VecDeque::new(), None);
    }

    /// To be called when the renderer has new targets.
    pub(super) fn forget_targets(&mut self) {
        self.interrupt(Particles::Unchanged);
        (self.faces, self.light) = (None, None);
    }

    /// Starts a picture. Unless it is to be `lit`, it ends with the faces.
    pub(super) fn begin(&mut self, recorder: &mut Recorder, targets: &Targets, lit: bool) -> Result<()> {
        self.bind(targets, lit)?;
        if !self.bricks_are_current {
            self.field.record(recorder);
            self.brick_map.record_bricks(recorder);
            self.bricks_are_current = true;
        }
        // A brick map that was interrupted goes on from where it was.
        self.phases.extend((!self.brick_map.sampling.is_done()).then_some(Phase::BrickMap));
        for &phase in if lit { &[Phase::Faces, Phase::Caustics, Phase::Light][..] } else { &[Phase::Faces] } {
            if let Some(tiles) = self.tiles(phase) {
                tiles.restart();
            }
            self.phases.push_back(phase);
        }
        self.phase_count = self.phases.len();
        Ok(())
    }

    fn bind(&mut self, targets: &Targets, lit: bool) -> Result<()> {
        let (gpu, switches, side) = (&self.gpu, &self.switches, self.tile_side);
        let bindings = || self.brick_map.bindings.and(&targets.bindings());
        if self.faces.is_none() {
            let formats = [NEARNESS.into(), FOUR_HALVES.into()];
            let painter = gpu.painter(
                shaders::render::rays::FIRST_FACES,
                self.field.switches(),
                &formats,
                Depth::Unused,
            )?;
            let surface = [&targets.liquid_nearness, &targets.liquid_attributes];
            self.faces = Some(Tiles::new(gpu, &painter, &bindings(), &surface, side)?);
        }
        if self.light.is_none() && lit {
            let caustics = Caustics::new(gpu, switches, &bindings(), &targets.sizes, side)?;
            let switches = [switches, &[Switch::CAUSTICS][..]].concat();
            let painter =
                gpu.painter(shaders::render::rays::SHADE, &switches, &[FOUR_HALVES.into()], Depth::Unused)?;
            let bindings = bindings().with("caustic_map", &caustics.map);
            self.light = Some((caustics, Tiles::new(gpu, &painter, &bindings, &[&targets.radiance], side)?));
        }
        Ok(())
    }

    fn tiles(&mut self, phase: Phase) -> Option<&mut Tiles> {
        match phase {
            Phase::BrickMap => Some(&mut self.brick_map.sampling),
            Phase::Faces => self.faces.as_mut(),
            Phase::Caustics => self.light.as_mut().map(|(caustics, _)| &mut caustics.rays),
            Phase::Light => self.light.as_mut().map(|(_, light)| light),
        }
    }

    /// Whether the first face of each pixel has been recorded.
    pub(super) fn has_faces(&self) -> bool {
        !self.phases.contains(&Phase::Faces)
    }

    /// Records the next batch, and returns the share of the picture that is then done. There is none once all has
    /// been recorded. The last submission took `seconds`.
    pub(super) fn record_batch(&mut self, recorder: &mut Recorder, seconds: f64) -> Option<f32> {
        let meant = if self.gpu.is_software() { BATCH_TIME_WITHOUT_A_GPU } else { BATCH_TIME };
        if let Some(tiles) = self.timed.take().and_then(|phase| self.tiles(phase)) {
            tiles.adapt(seconds / meant);
        }
        let (&phase, later) = (self.phases.front()?, self.phases.len() - 1);
        recorder.scope(match phase {
            Phase::BrickMap => "guide",
            Phase::Faces => "first faces",
            Phase::Caustics => "caustics",
            Phase::Light => "light paths",
        });
        let tiles = self.tiles(phase)?;
        let progress = if tiles.is_done() {
            if let (Phase::Caustics, Some((caustics, _))) = (phase, &self.light) {
                caustics.record_map(recorder);
            }
            self.phases.pop_front();
            1.0
        } else {
            tiles.record_batch(recorder);
            let progress = tiles.progress();
            self.timed = Some(phase);
            progress
        };
        Some(1.0 - (later as f32 + 1.0 - progress) / self.phase_count as f32)
    }
}
