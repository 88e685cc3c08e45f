//! Stepping through a run, and sending its frames and checkpoints to the writer.

use std::sync::mpsc::SyncSender;
use std::time::Instant;

use super::probes::ProbeFile;
use super::stepping::{Outcome, Stepper};
use super::surface::Surfaces;
use super::writer::{Frame, Job};
use super::{Output, Run};
use crate::io::checkpoint::Sections;
use crate::picture::Renderer;
use crate::simulation::Stop;
use crate::{ErrorKind, Result, Simulation};

pub(super) struct FrameMaker<'a> {
    run: &'a Run<'a>,
    pub(super) simulation: Simulation,
    renderer: Option<Renderer>,
    surfaces: Option<Surfaces>,
    pub(super) probes: Option<ProbeFile>,
}

impl<'a> FrameMaker<'a> {
    /// Sets up all that the run needs on the GPU, and touches no file.
    pub(super) fn new(run: &'a Run, mut simulation: Simulation) -> Result<Self> {
        let options = &run.options;
        if options.wants(Output::Spray) {
            simulation.start_spray()?;
        }
        simulation.start_probes()?;
        let renderer =
            options.wants_pictures().then(|| Renderer::ready_for(&mut simulation, &options.pictures));
        let surfaces =
            options.wants(Output::Mesh).then(|| Surfaces::new(simulation.gpu(), simulation.scene()));
        Ok(Self { run, simulation, renderer: renderer.transpose()?, surfaces, probes: None })
    }

    /// Steps to the `end`. It sends a frame at every multiple of 1 / fps from `first` on, and a checkpoint at
    /// intervals and when it stops. If the writer fails this returns early, and the writer says why.
    pub(super) fn make_all(&mut self, first: u64, end: Stop, jobs: SyncSender<Job>) -> Result<Outcome> {
        let ending = self.make_frames(first, end, &jobs);
        // Liquid that has blown up must not replace the last sound checkpoint.
        if self.run.options.no_checkpoint
            || ending.as_ref().is_err_and(|error| error.kind() == ErrorKind::Unstable)
        {
            return ending;
        }
        let saved = self.checkpoint(true).map(|job| drop(jobs.send(job)));
        ending.and_then(|outcome| saved.map(|()| outcome))
    }

    fn make_frames(&mut self, first: u64, end: Stop, jobs: &SyncSender<Job>) -> Result<Outcome> {
        let Run { options, observer, .. } = self.run;
        let (fps, interval) = (options.fps(self.simulation.scene()), options.checkpoint_interval());
        let (mut stepper, mut index, mut last_checkpoint) =
            (Stepper::new(end, *observer), first, Instant::now());
        while !observer.is_cancelled() {
            let time = frame_time(index, fps, end);
            let reached = stepper.advance_batch(&mut self.simulation, time);
            self.write_readings()?;
            if reached? {
                if self.simulation.time() < time || jobs.send(self.frame(index, time)?).is_err() {
                    return Ok(Outcome::Finished);
                }
                index += 1;
            }
            if !options.no_checkpoint && last_checkpoint.elapsed() >= interval {
                if jobs.send(self.checkpoint(false)?).is_err() {
                    return Ok(Outcome::Finished);
                }
                last_checkpoint = Instant::now();
            }
        }
        Ok(Outcome::Interrupted)
    }

    fn frame(&mut self, index: u64, time: f64) -> Result<Job> {
        let Self { run, simulation, renderer, surfaces, .. } = self;
        let (stats, totals, with_shapes) =
            (simulation.stats(), simulation.totals()?, !run.options.fields.is_empty());
        let snapshot = run
            .options
            .wants(Output::Particles)
            .then(|| simulation.detailed_snapshot(with_shapes))
            .transpose()?;
        let picture = renderer.as_mut().map(|renderer| renderer.picture(simulation)).transpose()?;
        let spray = run.options.wants(Output::Spray).then(|| simulation.droplets()).transpose()?;
        let mesh = surfaces.as_mut().map(|surfaces| surfaces.mesh(simulation)).transpose()?;
        let bodies = simulation.bodies();
        Ok(Job::Frame(Box::new(Frame { index, time, stats, totals, bodies, snapshot, picture, spray, mesh })))
    }

    fn checkpoint(&mut self, is_last: bool) -> Result<Job> {
        let mut sections = Sections::default();
        self.simulation.store(&mut sections)?;
        // Saving completes a step, whose row must be there before the checkpoint is.
        self.write_readings()?;
        Ok(Job::Checkpoint { sections, time: self.simulation.time(), is_last })
    }

    fn write_readings(&mut self) -> Result<()> {
        self.probes.as_mut().map_or(Ok(()), |file| file.append(&self.simulation.take_readings()))
    }
}

/// In s. A frame that only rounding sets apart from the end is at the end, so it is neither lost nor
/// followed by a sliver of a step.
pub(super) fn frame_time(index: u64, fps: f64, end: Stop) -> f64 {
    let time = index as f64 / fps;
    end.time.filter(|end| (time - end).abs() <= 1e-12 * end).unwrap_or(time)
}
