//! `meniscus run`, and `meniscus` without a command.

mod folder;
mod metrics;
mod probes;
mod solids;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, SyncSender};
use std::thread;

use clap::{Args, ValueEnum};

use super::Outcome;
use super::console::{self, count, figure};
use super::options::{LengthOptions, SceneOptions};
use super::pictures::{PictureOptions, Pictures, video_format};
use super::stepping::{self, Stepper};
use super::summary::{self, Summary};
use crate::io::video::Format;
use crate::io::{particles, run, whole};
use crate::render::Stage;
use crate::scene::BUILT_IN;
use crate::simulation::Stop;
use crate::{Error, Result, Simulation};
use probes::ProbeFile;
use writer::{Frame, Writer};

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
    /// Frames per simulated second
    #[arg(long, value_name = "N", default_value_t = run::DEFAULT_FPS)]
    #[arg(value_parser = parse_fps, allow_negative_numbers = true)]
    fps: f64,
    /// Replace the files of an earlier run in the folder
    #[arg(long)]
    force: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Output {
    /// A particle file per frame
    Particles,
    /// A PNG picture per frame
    Image,
    /// One MP4 if ffmpeg is on the path, and else one animated PNG
    Video,
    /// A VTK file of spray and foam per frame
    Spray,
    /// A PLY mesh of each solid, per frame if it moves
    Solids,
    /// Only the metrics, the summary and the scene
    None,
}

impl OutputOptions {
    fn wants(&self, output: Output) -> bool {
        self.write.contains(&output)
    }

    fn wants_pictures(&self) -> bool {
        self.wants(Output::Image) || self.wants(Output::Video)
    }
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
        fps: run::DEFAULT_FPS,
        force: false,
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
        let mut scene = self.options.load(&self.scene, self.length.duration)?;
        scene.surface.method = self.pictures.method.unwrap_or(scene.surface.method);
        let end = self.length.stop(&scene, &self.options, scene.duration);
        folder::check(folder, &self.scene, self.output.force)?;
        folder::check_inputs(folder, &scene)?;
        self.check_output(end)?;
        if self.output.wants(Output::Spray) {
            scene.spray.get_or_insert_default();
        }

        let (gpu, mut simulation) = stepping::start(&self.scene, &mut scene, &self.options)?;
        Simulation::capacity_for(
            &gpu,
            &scene,
            scene.least_particle_count(end.time.filter(|_| end.step.is_none()).unwrap_or(0.0)),
        )?;
        let stage = self.output.wants_pictures().then(|| Stage::of_scene(&scene));
        let new_pictures = |simulation: &mut Simulation| {
            stage.as_ref().map(|stage| Pictures::of(&gpu, stage, simulation, &self.pictures)).transpose()
        };
        let pictures = new_pictures(&mut simulation)?;
        if self.output.wants(Output::Spray) {
            simulation.start_spray()?;
        }
        simulation.start_probes()?;
        if stepping::is_interrupted() {
            return Ok((Outcome::Interrupted, None));
        }

        // Only now that nothing stands in the way of this run is the earlier one given up.
        folder::clear(folder)?;
        whole::write_text(&folder.join(run::SCENE), &scene.to_toml())?;
        let probes = ProbeFile::open(folder, &scene.probes, simulation.stats().steps)?;
        let writer = Writer::new(
            folder,
            &scene,
            &self.output,
            self.pictures.size(),
            self.output.wants(Output::Video).then(format),
        )?;
        let ending = thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(QUEUED_FRAMES);
            let writing = scope.spawn(|| writer.write_all(receiver));
            let stepped =
                make_frames(&mut simulation, pictures, new_pictures, probes, &self.output, end, sender);
            writing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).and(stepped)
        });

        let summary = Summary::new(&gpu, &simulation, &ending);
        let saved = whole::write_text(&folder.join(run::SUMMARY), &(summary::to_json(&summary) + "\n"));
        if ending.is_err() {
            console::tell(&format!("The frames so far are in {}", folder.display()));
        }
        let outcome = ending?;
        summary.warn(outcome);
        saved.map(|()| (outcome, Some(summary)))
    }

    fn check_output(&self, end: Stop) -> Result<()> {
        let OutputOptions { write, fps, .. } = &self.output;
        if self.output.wants(Output::None) && write.iter().any(|&output| output != Output::None) {
            return Err(Error::input("`none` cannot go with anything else in --write"));
        }
        if !self.output.wants_pictures() && self.pictures.are_given() {
            console::warn("no pictures are made without `--write image` or `--write video`");
        }
        let Some(duration) = end.time.filter(|_| end.step.is_none()) else { return Ok(()) };
        if duration * fps > MAX_FRAMES {
            return Err(Error::input(format!(
                "{} s at {} frames per second are more than {} frames\n  help: lower --fps or --duration",
                figure(duration),
                figure(*fps),
                count(MAX_FRAMES as u64)
            )));
        }
        if duration > 0.0 && frame_time(1, *fps, end) > duration && !self.output.wants(Output::None) {
            console::warn("the run ends before its second frame; raise --fps to see it move");
        }
        Ok(())
    }
}

/// Steps to the `end`, and sends off a frame at every multiple of 1 / `fps`.
fn make_frames(
    simulation: &mut Simulation,
    mut pictures: Option<Pictures>,
    new_pictures: impl Fn(&mut Simulation) -> Result<Option<Pictures>>,
    mut probes: Option<ProbeFile>,
    output: &OutputOptions,
    end: Stop,
    frames: SyncSender<Frame>,
) -> Result<Outcome> {
    let mut stepper = Stepper::new(end);
    for index in 0.. {
        let time = frame_time(index, output.fps, end);
        let outcome = stepper.advance(simulation, time);
        probes.iter_mut().try_for_each(|file| file.append(&simulation.take_readings()))?;
        let outcome = outcome?;
        if outcome == Outcome::Interrupted || simulation.time() < time {
            return Ok(outcome);
        }
        if pictures.take_if(|pictures| !pictures.can_show(simulation)).is_some() {
            pictures = new_pictures(simulation)?;
        }
        let picture = pictures.as_mut().map(|pictures| pictures.draw(time)).transpose()?;
        let spray = output.wants(Output::Spray).then(|| simulation.droplets()).transpose()?;
        let frame = Frame {
            index,
            time,
            stats: simulation.stats(),
            snapshot: simulation.snapshot()?,
            picture,
            spray,
        };
        if frames.send(frame).is_err() {
            // The writer has failed, and will say why.
            break;
        }
    }
    Ok(Outcome::Finished)
}

/// In s. A frame that only rounding sets apart from the end is at the end, so it is neither lost nor
/// followed by a sliver of a step.
fn frame_time(index: u64, fps: f64, end: Stop) -> f64 {
    let time = index as f64 / fps;
    end.time.filter(|end| (time - end).abs() <= 1e-12 * end).unwrap_or(time)
}
