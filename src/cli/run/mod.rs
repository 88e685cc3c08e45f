//! `meniscus run`, and `meniscus` without a command.

mod film;
mod folder;
mod frames;
mod metrics;
mod probes;
mod resume;
mod solids;
mod surface;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;

use clap::{Args, ValueEnum};

use super::Outcome;
use super::console::{self, count, figure};
use super::options::{LengthOptions, SceneOptions, parse_duration};
use super::pictures::{PictureOptions, video_format};
use super::stepping;
use super::summary::{self, Summary};
use crate::io::video::Format;
use crate::io::{particles, run, whole};
use crate::scene::{BUILT_IN, BuiltIn};
use crate::simulation::Stop;
use crate::{Error, Result, Scene};
use frames::{FrameMaker, frame_time};
use probes::ProbeFile;
use resume::{Earlier, Record};
use writer::Writer;

const MAX_FRAMES: f64 = 1e6;
/// How many frames may wait for a slow disk before the simulation does.
const QUEUED_FRAMES: usize = 3;

#[derive(Args)]
pub(super) struct Run {
    /// The name of a built-in scene, a TOML scene or a SPlisHSPlasH JSON scene
    scene: PathBuf,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    length: LengthOptions,
    #[command(flatten)]
    pictures: PictureOptions,
    #[command(flatten)]
    options: SceneOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
struct OutputOptions {
    /// The folder to write to [default: out/ and the scene's name]
    #[arg(short, long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// What to write of each frame, separated by commas
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "particles")]
    write: Vec<Output>,
    /// The format of the particle files
    #[arg(long, value_name = "FORMAT", default_value = "vtk", ignore_case = true)]
    particle_format: particles::Format,
    /// More to put into the particle files, separated by commas
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    fields: Vec<ExtraField>,
    /// Frames per simulated second [default: 30, times the scene's `slow_motion`]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = parse_fps, allow_negative_numbers = true)]
    fps: Option<f64>,
    /// Replace the files of an earlier run in the folder
    #[arg(long)]
    force: bool,
    /// Carry on from the folder's checkpoint; a later --duration extends a finished run
    #[arg(long)]
    resume: bool,
    /// Wall-clock seconds between checkpoints
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0)]
    #[arg(value_parser = parse_duration, allow_negative_numbers = true)]
    checkpoint_every: f64,
    /// Write no checkpoint
    #[arg(long, conflicts_with_all = ["checkpoint_every", "resume"])]
    no_checkpoint: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Output {
    /// A particle file per frame
    Particles,
    /// A PLY mesh of the surface per frame
    Mesh,
    /// A PNG picture per frame
    Image,
    /// One MP4 if ffmpeg is on the path, and else one animated PNG
    Video,
    /// A VTK file of spray and foam per frame
    Spray,
    /// A PLY mesh of each solid, per frame if it moves
    Solids,
    /// Only the metrics, the summary, the scene and the checkpoint
    None,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ExtraField {
    /// 0 inside, 1 where the classifier wrongly expects the surface, and 2 on it
    Class,
    /// Of the surface, pointing out of the liquid
    Normal,
    /// The surface's mean curvature, in 1/m
    Curvature,
}

impl OutputOptions {
    /// Frames per simulated second.
    fn fps(&self, scene: &Scene) -> f64 {
        self.fps.unwrap_or(run::DEFAULT_FPS * scene.slow_motion)
    }

    fn wants(&self, output: Output) -> bool {
        self.write.contains(&output)
    }

    fn wants_pictures(&self) -> bool {
        self.wants(Output::Image) || self.wants(Output::Video)
    }
}

/// As it is typed.
fn name_of(choice: &impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

fn parse_fps(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse().ok().filter(|fps| (1e-9..=1e9).contains(fps)).ok_or("give a number above 0, such as 30")
}

/// Writes the first built-in scene as an animation, and prints only its path, for a script to open.
pub(super) fn showcase() -> Result<Outcome> {
    let scene = PathBuf::from(BUILT_IN[0].name);
    let folder = folder::fresh(&folder::default_for(&scene));
    let output = OutputOptions {
        out: None,
        write: vec![Output::Video],
        particle_format: particles::Format::Vtk,
        fields: Vec::new(),
        fps: None,
        force: false,
        resume: false,
        checkpoint_every: f64::INFINITY,
        no_checkpoint: true,
    };
    let (length, options) = Default::default();
    let run = Run { scene, output, length, pictures: PictureOptions::for_a_browser(), options };
    let (outcome, _) = run.simulate(&folder, || Format::AnimatedPng)?;
    let animation = folder.join(run::ANIMATION);
    if animation.exists() {
        console::tell("Open this in a browser. `meniscus --help` shows what else there is to do.");
        console::print(&std::path::absolute(&animation).unwrap_or(animation).display().to_string())?;
    }
    Ok(outcome)
}

impl Run {
    pub(super) fn execute(self) -> Result<Outcome> {
        let folder = self.output.out.clone().unwrap_or_else(|| folder::default_for(&self.scene));
        let (outcome, summary) = self.simulate(&folder, video_format)?;
        if let Some(summary) = summary {
            console::print(&format!("{}\n\nThe files are in {}", summary.table(), folder.display()))?;
        }
        Ok(outcome)
    }

    /// There is no summary if Ctrl-C came before anything was written.
    fn simulate(&self, folder: &Path, format: fn() -> Format) -> Result<(Outcome, Option<Summary>)> {
        let mut lock = folder::lock(folder)?;
        let earlier = if self.output.resume { Earlier::load(folder, self.output.force)? } else { None };
        let options = self.scene_options(earlier.as_ref())?;
        let mut scene = options.load(&self.scene, self.length.duration)?;
        if scene.has_mesh_tension()
            && self.pictures.method.is_some_and(|method| method != scene.surface.method)
        {
            return Err(Error::input(
                "--method would change the surface that pulls on this liquid\n  help: if that is meant, use --set surface.method",
            ));
        }
        scene.surface.method = self.pictures.method.unwrap_or(scene.surface.method);
        let end = self.length.stop(&scene, &self.options, scene.duration);
        folder::check_inputs(folder, &scene)?;
        folder::check(folder, &self.scene, self.output.force || self.output.resume)?;
        self.check_output(&scene, end)?;
        if self.output.wants(Output::Spray) {
            scene.spray.get_or_insert_default();
        }
        let record = self.record(&scene);
        earlier.iter().try_for_each(|earlier| earlier.check(folder, &record, &scene, end))?;

        let saved = earlier.as_ref().map(|earlier| &earlier.sections);
        let (gpu, simulation) = stepping::start(&self.scene, &mut scene, &options, end, saved)?;
        let mut maker = FrameMaker::new(self, &gpu, &scene, simulation)?;
        if stepping::is_interrupted() {
            return Ok((Outcome::Interrupted, None));
        }

        let writer = if let Some(earlier) = earlier {
            earlier.announce(&gpu);
            Writer::resuming(folder, &scene, &self.output, self.pictures.size(), earlier)?
        } else {
            // Only now that nothing stands in the way of this run is the earlier one given up.
            folder::clear(folder)?;
            if lock.is_none() {
                lock = folder::lock(folder)?;
            }
            let video = self.output.wants(Output::Video).then(|| format().extension().to_owned());
            let record = Record { adapter: gpu.info().name, video, ..record };
            Writer::starting(folder, &scene, &self.output, self.pictures.size(), record)?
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

        let summary = Summary::new(&gpu, &maker.simulation, &ending);
        let saved = whole::write_text(&folder.join(run::SUMMARY), &(summary::to_json(&summary) + "\n"));
        drop(lock);
        if ending.is_err() {
            console::tell(&format!("The frames so far are in {}", folder.display()));
        }
        let outcome = ending?;
        summary.warn(outcome);
        if outcome == Outcome::Interrupted && !self.output.no_checkpoint {
            console::tell("To carry on, run the same command with --resume.");
        }
        saved.map(|()| (outcome, Some(summary)))
    }

    /// A spacing that was chosen for the adapter or the duration must not be chosen again.
    fn scene_options(&self, earlier: Option<&Earlier>) -> Result<SceneOptions> {
        let mut options = self.options.clone();
        let is_chosen = options.particles.is_some() || BuiltIn::find(&self.scene).is_some();
        if let Some(earlier) = earlier.filter(|_| is_chosen && !options.sets("spacing")) {
            options.particles = None;
            options.settings.push(("spacing".into(), format!("{:?}", earlier.spacing()?)));
        }
        Ok(options)
    }

    /// What a resumed run has to agree with.
    fn record(&self, scene: &Scene) -> Record {
        let (OutputOptions { particle_format, fields, .. }, fps) = (&self.output, self.output.fps(scene));
        let written = Output::value_variants().iter().filter(|&&output| self.output.wants(output));
        let mut names: Vec<_> = written.map(name_of).collect();
        names.sort();
        let mut output = format!("--write {} --fps {fps}", names.join(","));
        if self.output.wants(Output::Particles) {
            output += &format!(" --particle-format {}", name_of(particle_format));
            output.extend(fields.iter().map(|field| format!(" --fields {}", name_of(field))));
        }
        if self.output.wants_pictures() {
            let [width, height] = self.pictures.size();
            output += &format!(" --size {width}x{height}{}", self.pictures.look());
        }
        Record {
            meniscus_version: env!("CARGO_PKG_VERSION").into(),
            output,
            particles: self.options.particles,
            files_checksum: scene.files_checksum(),
            ..Record::default()
        }
    }

    fn check_output(&self, scene: &Scene, end: Stop) -> Result<()> {
        let (write, fps) = (&self.output.write, self.output.fps(scene));
        if self.output.wants(Output::None) && write.iter().any(|&output| output != Output::None) {
            return Err(Error::input("`none` cannot go with anything else in --write"));
        }
        if !self.output.wants_pictures() && self.pictures.are_given() {
            console::warn("no pictures are made without `--write image` or `--write video`");
        }
        if !self.output.wants(Output::Particles) && !self.output.fields.is_empty() {
            console::warn("--fields has no effect without `--write particles`");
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
        if duration > 0.0 && frame_time(1, fps, end) > duration && !self.output.wants(Output::None) {
            console::warn("the run ends before its second frame; raise --fps to see it move");
        }
        Ok(())
    }
}
