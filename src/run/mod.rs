//! A whole run into a folder, as `meniscus run` makes it: frames, metrics, probes, checkpoints and a summary.
//!
//! ```no_run
//! use meniscus::run::{self, Output};
//! # fn main() -> meniscus::Result<()> {
//! let mut options = run::Options::default();
//! options.write = vec![Output::Particles, Output::Video];
//! let scene = meniscus::Scene::load("dam-break")?;
//! let summary = run::to_folder(&meniscus::Gpu::new()?, &scene, "out/dam-break", &options, &())?;
//! println!("{summary}");
//! # Ok(())
//! # }
//! ```

mod adapter;
mod baking;
mod film;
mod folder;
mod frames;
mod growing;
mod metrics;
mod observer;
mod options;
mod probes;
mod recorded;
mod resume;
mod solids;
mod source;
pub(crate) mod stepping;
mod summary;
mod surface;
mod writer;

use std::path::Path;
use std::sync::mpsc;
use std::thread;

pub use adapter::Adapter;
pub(crate) use film::video_format;
use frames::{FrameMaker, frame_time};
pub use observer::Observer;
pub use options::{ExtraField, Options, Output};
use probes::ProbeFile;
pub(crate) use recorded::Recorded;
use resume::{Earlier, Record};
pub use source::Source;
pub use stepping::Length;
use stepping::Outcome;
pub use summary::Summary;
use writer::Writer;

use crate::figures::{count, figure};
pub use crate::io::particles::Format as ParticleFormat;
use crate::io::video::Format;
use crate::io::{run, whole};
use crate::simulation::Stop;
use crate::{Error, Result, Scene, Simulation};

const MAX_FRAMES: f64 = 1e6;
/// How many frames may wait for a slow disk before the simulation does.
const QUEUED_FRAMES: usize = 3;

/// Simulates `scene`, and writes it to `folder`. No file of an earlier run is replaced unless the options say so.
///
/// A run that the observer cancels is no failure: its summary says so, and what it has written can be resumed
/// with the same bits.
pub fn to_folder(
    gpu: impl Into<Adapter>,
    scene: impl Into<Source>,
    folder: impl AsRef<Path>,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Summary> {
    let source = scene.into().with_number("duration", options.length.duration);
    Run { folder: folder.as_ref(), options: options.clone(), observer }.execute(&gpu.into(), &source)
}

struct Run<'a> {
    folder: &'a Path,
    options: Options,
    observer: &'a dyn Observer,
}

impl Run<'_> {
    fn execute(mut self, adapter: &Adapter, source: &Source) -> Result<Summary> {
        let Self { folder, observer, .. } = self;
        self.options.check()?;
        let mut lock = folder::lock(folder)?;
        let mut earlier = match self.options.resume {
            true => Earlier::load(folder, self.options.force, observer)?,
            false => None,
        };
        let sized = Self::sized(source, earlier.as_ref())?;
        let mut scene = self.scene(&sized, earlier.as_mut())?;
        let end = self.options.length.stop(&scene, source, scene.duration);
        folder::check_inputs(folder, &scene)?;
        folder::check(folder, source.file(), self.options.force || self.options.resume)?;
        check_frames(&self.options, &scene, end, observer)?;
        let record = Record::new(&self.options, source, &scene);
        if let Some(earlier) = &earlier {
            earlier.check(folder, &record, &scene, end)?;
        }

        let gpu = &adapter.open(observer)?;
        sized.fit(&mut scene, gpu, observer);
        let saved = earlier.as_ref().map(|earlier| &earlier.sections);
        let simulation = stepping::start(gpu, source, &scene, end, saved, observer)?;
        let mut maker = FrameMaker::new(&self, simulation)?;
        if observer.is_cancelled() {
            return Ok(Summary::new(&maker.simulation, &Ok(Outcome::Interrupted)));
        }

        let writer = if let Some(earlier) = earlier {
            earlier.announce(gpu, observer);
            Writer::resuming(&self, &scene, earlier)?
        } else {
            // Only now that nothing stands in the way of this run is the earlier one given up.
            folder::clear(folder)?;
            if lock.is_none() {
                lock = folder::lock(folder)?;
            }
            let format =
                || if self.options.animated_png { Format::AnimatedPng } else { video_format(observer) };
            let video = self.options.wants(Output::Video).then(|| format().extension().to_owned());
            Writer::starting(&self, &scene, Record { adapter: gpu.info().name, video, ..record })?
        };
        maker.probes = ProbeFile::open(folder, &scene.probes, maker.simulation.stats().steps)?;
        whole::write_text(&folder.join(run::SCENE), &scene.to_toml())?;
        let first_frame = writer.frames();
        let ending = thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(QUEUED_FRAMES);
            let writing = scope.spawn(|| writer.write_all(receiver));
            let stepped = maker.make_all(first_frame, end, sender);
            writing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(stepped)
        });

        let ending = ending.and_then(|outcome| check_for_liquid(&maker.simulation, &scene, end, outcome));
        let summary = Summary::new(&maker.simulation, &ending);
        let saved = whole::write_text(&folder.join(run::SUMMARY), &(summary.to_json() + "\n"));
        drop(lock);
        observer.run_ended(&summary);
        ending?;
        summary.warn(observer);
        saved.map(|()| summary)
    }

    /// A spacing that an `earlier` run has chosen for the adapter or the duration must not be chosen again.
    fn sized(source: &Source, earlier: Option<&Earlier>) -> Result<Source> {
        let is_chosen = (source.particles.is_some() || source.is_built_in()) && !source.sets("spacing");
        let Some(earlier) = earlier.filter(|_| is_chosen) else { return Ok(source.clone()) };
        let mut source = source.clone().with_number("spacing", Some(earlier.spacing()?));
        source.particles = None;
        Ok(source)
    }

    /// The scene as it is to run. The options that are not given are taken from an `earlier` run.
    fn scene(&mut self, source: &Source, earlier: Option<&mut Earlier>) -> Result<Scene> {
        let (options, mut scene) = (&mut self.options, source.load()?);
        if let Some(earlier) = earlier {
            earlier.migrate(&mut scene);
            earlier.record.complete(options);
        }
        let method = options.pictures.method.unwrap_or(scene.surface.method);
        if scene.has_mesh_tension() && method != scene.surface.method {
            return Err(Error::input(
                "--method would change the surface that pulls on this liquid\n  help: if that is meant, use --set surface.method",
            ));
        }
        scene.surface.method = method;
        if options.wants(Output::Spray) {
            scene.spray.get_or_insert_default();
        }
        Ok(scene)
    }
}

/// Fails if there would be too many, and warns of options that will have no effect.
fn check_frames(options: &Options, scene: &Scene, end: Stop, observer: &dyn Observer) -> Result<()> {
    let fps = options.fps(scene);
    if !options.wants_pictures() && options.pictures.are_given() {
        observer.warning("no pictures are made without `--write image` or `--write video`");
    }
    if !options.wants(Output::Particles) && !options.fields.is_empty() {
        observer.warning("--fields has no effect without `--write particles`");
    }
    let Some(duration) = end.time.filter(|_| end.step.is_none()) else { return Ok(()) };
    if duration * fps > MAX_FRAMES {
        return Err(Error::input(format!(
            "{} s at {} frames per second are more than {} frames\n  help: lower --fps or --duration",
            figure(duration),
            figure(fps),
            count(MAX_FRAMES as u64)
        )));
    }
    if duration > 0.0 && frame_time(1, fps, end) > duration && !options.wants(Output::None) {
        observer.warning("the run ends before its second frame; raise --fps to see it move");
    }
    Ok(())
}

/// A run whose emitters brought nothing has only empty frames to show. One that was stopped after so many steps, or was
/// given no time, is no failure.
fn check_for_liquid(simulation: &Simulation, scene: &Scene, end: Stop, outcome: Outcome) -> Result<Outcome> {
    let has_liquid =
        scene.particle_count() > 0 || simulation.ledger().is_some_and(|ledger| ledger.emitted > 0);
    let steps = simulation.stats().steps;
    if has_liquid || outcome == Outcome::Interrupted || steps == 0 || end.step.is_some_and(|end| steps >= end)
    {
        return Ok(outcome);
    }
    let time = simulation.time();
    let help = match scene.emitters.iter().any(|emitter| emitter.speed_track().integral(time) > 0.0) {
        true => {
            "an emitter must be outside the solids and inside the containers, and bring at least a particle's volume"
        }
        false => "no emitter runs in that time; check its `start`, `stop` and `speed`, and the duration",
    };
    Err(Error::input(format!("the run had no particle in all its {} s\n  help: {help}", figure(time))))
}
