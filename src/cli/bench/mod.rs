//! `meniscus bench`

mod frames;
mod suite;

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::options::{LengthOptions, SceneOptions};
use super::pictures::PictureOptions;
use super::stepping::{self, Stepper};
use super::summary::{self, Summary, ratio};
use super::{Outcome, console};
use crate::Result;
use crate::scene::BUILT_IN;
use frames::Frames;
use suite::SuiteOptions;

/// In s. Long enough to take in the violent part of a dam break.
const DEFAULT_DURATION: f64 = 1.0;

#[derive(Args)]
#[command(after_help = "Without --duration or --steps, it times the scene's first second.")]
pub(super) struct Bench {
    /// The name of a built-in scene, a TOML scene or a SPlisHSPlasH JSON scene
    #[arg(default_value = BUILT_IN[0].name)]
    scene: PathBuf,
    /// Print JSON in place of a table
    #[arg(long)]
    json: bool,
    /// Do not time each pass, which itself takes some time
    #[arg(long)]
    no_passes: bool,
    /// Time whole frames: a sixtieth of a second of steps, and a picture of 1920x1080 unless --size is given
    #[arg(long)]
    render: bool,
    #[command(flatten)]
    options: SceneOptions,
    #[command(flatten)]
    length: LengthOptions,
    #[command(flatten)]
    pictures: PictureOptions,
    #[command(flatten)]
    suite: SuiteOptions,
}

#[derive(Serialize)]
struct Report {
    scene: String,
    #[serde(flatten)]
    summary: Summary,
    /// `timestamps`, `wall` or `none`.
    pass_timing: &'static str,
    passes: Vec<PassTime>,
    #[serde(skip_serializing_if = "Option::is_none")]
    frames: Option<Frames>,
}

#[derive(Serialize)]
struct PassTime {
    name: &'static str,
    /// Over the whole run.
    seconds: f64,
}

impl Bench {
    pub(super) fn execute(self) -> Result<Outcome> {
        if self.suite.is_chosen() {
            return self.suite.execute(&self.options, self.length.duration, &self.pictures, self.json);
        }
        let mut scene = self.options.load(&self.scene, self.length.duration)?;
        let end = self.length.stop(&scene, &self.options, scene.duration.min(DEFAULT_DURATION));
        let (gpu, mut simulation) = stepping::start(&self.scene, &mut scene, &self.options, end, None)?;
        if !self.no_passes {
            simulation.start_profiling()?;
        }
        let (frames, outcome) = if self.render {
            let (frames, outcome) = Frames::measure(&gpu, &scene, &mut simulation, &self.pictures, end)?;
            simulation.add_step_seconds(frames.seconds);
            (Some(frames), outcome)
        } else {
            if self.pictures != PictureOptions::default() {
                console::warn("no pictures are made without --render");
            }
            (None, Stepper::new(end).advance(&mut simulation, f64::INFINITY)?)
        };

        let profile = simulation.profile();
        let drawing = frames.as_ref().and_then(|frames| frames.profile.as_ref());
        let scopes = profile.into_iter().chain(drawing).flat_map(|profile| &profile.scopes);
        let report = Report {
            scene: self.scene.display().to_string(),
            summary: Summary::new(&gpu, &simulation, &Ok(outcome)),
            pass_timing: profile
                .map_or("none", |profile| if profile.from_timestamps { "timestamps" } else { "wall" }),
            passes: scopes.map(|&(name, seconds)| PassTime { name, seconds }).collect(),
            frames,
        };
        report.summary.warn(outcome);
        if profile.is_some_and(|profile| !profile.from_timestamps) {
            console::warn(
                "this adapter has no timestamps, so each pass was waited for; --no-passes gives the true speed",
            );
        }
        console::print(&if self.json { summary::to_json(&report) } else { report.table() })?;
        Ok(outcome)
    }
}

impl Report {
    fn table(&self) -> String {
        let mut tables = vec![self.summary.table()];
        tables.extend(self.frames.as_ref().map(Frames::table));
        tables.extend((!self.passes.is_empty()).then(|| self.pass_table()));
        tables.join("\n\n")
    }

    fn pass_table(&self) -> String {
        let (unit, units) =
            self.frames.as_ref().map_or(("step", self.summary.steps), |frames| ("frame", frames.count));
        let total: f64 = self.passes.iter().map(|pass| pass.seconds).sum();
        let row = |name: &str, seconds: f64| {
            let (milliseconds, share) = (ratio(1e3 * seconds, units as f64), ratio(seconds, total));
            [name.to_owned(), format!("{milliseconds:12.3}"), format!("{:5.1} %", 100.0 * share)]
        };
        let mut rows =
            vec![["pass", &format!("{:>12}", format!("ms per {unit}")), "  share"].map(String::from)];
        rows.extend(self.passes.iter().map(|pass| row(pass.name, pass.seconds)));
        rows.push(row("all passes", total));
        console::table(&rows)
    }
}
