//! Stepping through a run, and sending its frames and checkpoints to the writer.

use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use super::probes::ProbeFile;
use super::surface::Surfaces;
use super::writer::{Frame, Job};
use super::{Output, Run};
use crate::cli::Outcome;
use crate::cli::pictures::Pictures;
use crate::cli::stepping::{self, Stepper};
use crate::io::checkpoint::Sections;
use crate::render::Stage;
use crate::simulation::Stop;
use crate::{ErrorKind, Gpu, Result, Scene, Simulation};

pub(super) struct FrameMaker<'a> {
    run: &'a Run,
    gpu: &'a Gpu,
    pub(super) simulation: Simulation,
    /// Frames per simulated second.
    fps: f64,
    /// The stage is kept to make the pictures anew when the particles move to larger buffers.
    pictures: Option<(Stage, Pictures)>,
    surfaces: Option<Surfaces>,
    pub(super) probes: Option<ProbeFile>,
}

impl<'a> FrameMaker<'a> {
    /// Sets up all that the run needs on the GPU, and touches no file.
    pub(super) fn new(run: &'a Run, gpu: &'a Gpu, scene: &Scene, mut simulation: Simulation) -> Result<Self> {
        if run.output.wants(Output::Spray) {
            simulation.start_spray()?;
        }
        simulation.start_probes()?;
        let mut pictures = None;
        if run.output.wants_pictures() {
            let stage = Stage::of_scene(scene);
            let drawn = Pictures::of(gpu, &stage, &mut simulation, &run.pictures)?;
            pictures = Some((stage, drawn));
        }
        let surfaces = run.output.wants(Output::Mesh).then(|| Surfaces::new(gpu, scene));
        Ok(Self { run, gpu, simulation, fps: run.output.fps(scene), pictures, surfaces, probes: None })
    }

    /// Steps to the `end`. It sends a frame at every multiple of 1 / fps from `first` on, and a checkpoint at
    /// intervals and when it stops. If the writer fails this returns early, and the writer says why.
    pub(super) fn make_all(&mut self, first: u64, end: Stop, jobs: SyncSender<Job>) -> Result<Outcome> {
        let ending = self.make_frames(first, end, &jobs);
        // Liquid that has blown up must not replace the last sound checkpoint.
        if self.run.output.no_checkpoint
            || ending.as_ref().is_err_and(|error| error.kind() == ErrorKind::Unstable)
        {
            return ending;
        }
        let saved = self.checkpoint(true).map(|job| drop(jobs.send(job)));
        ending.and_then(|outcome| saved.map(|()| outcome))
    }

    fn make_frames(&mut self, first: u64, end: Stop, jobs: &SyncSender<Job>) -> Result<Outcome> {
        let output = &self.run.output;
        let interval = Duration::try_from_secs_f64(output.checkpoint_every).unwrap_or(Duration::MAX);
        let (mut stepper, mut index, mut last_checkpoint) = (Stepper::new(end), first, Instant::now());
        while !stepping::is_interrupted() {
            let time = frame_time(index, self.fps, end);
            let reached = stepper.advance_batch(&mut self.simulation, time);
            self.write_readings()?;
            if reached? {
                if self.simulation.time() < time || jobs.send(self.frame(index, time)?).is_err() {
                    return Ok(Outcome::Finished);
                }
                index += 1;
            }
            if !output.no_checkpoint && last_checkpoint.elapsed() >= interval {
                if jobs.send(self.checkpoint(false)?).is_err() {
                    return Ok(Outcome::Finished);
                }
                last_checkpoint = Instant::now();
            }
        }
        Ok(Outcome::Interrupted)
    }

    fn frame(&mut self, index: u64, time: f64) -> Result<Job> {
        let Self { run, gpu, simulation, pictures, surfaces, .. } = self;
        // Pictures of the surface's shape need it found, which the snapshot does.
        let with_shapes = !run.output.fields.is_empty() || (pictures.is_some() && run.pictures.show_shapes());
        let (stats, snapshot) = (simulation.stats(), simulation.detailed_snapshot(with_shapes)?);
        let mut picture = None;
        if let Some((stage, pictures)) = pictures {
            if !pictures.can_show(simulation) {
                *pictures = Pictures::of(gpu, stage, simulation, &run.pictures)?;
            }
            pictures.show_mesh_of(simulation)?;
            picture = Some(pictures.draw(time)?);
        }
        let spray = run.output.wants(Output::Spray).then(|| simulation.droplets()).transpose()?;
        let mesh = surfaces.as_mut().map(|surfaces| surfaces.mesh(simulation)).transpose()?;
        Ok(Job::Frame(Box::new(Frame { index, time, stats, snapshot, picture, spray, mesh })))
    }

    fn checkpoint(&mut self, is_last: bool) -> Result<Job> {
        let mut sections = Sections::default();
        self.simulation.save(&mut sections)?;
        // Saving completes a step, whose row must be there before the checkpoint is.
        self.write_readings()?;
        Ok(Job::Checkpoint { sections, time: self.simulation.time(), is_last })
    }

    fn write_readings(&mut self) -> Result<()> {
        self.probes.iter_mut().try_for_each(|file| file.append(&self.simulation.take_readings()))
    }
}

/// In s. A frame that only rounding sets apart from the end is at the end, so it is neither lost nor
/// followed by a sliver of a step.
pub(super) fn frame_time(index: u64, fps: f64, end: Stop) -> f64 {
    let time = index as f64 / fps;
    end.time.filter(|end| (time - end).abs() <= 1e-12 * end).unwrap_or(time)
}
