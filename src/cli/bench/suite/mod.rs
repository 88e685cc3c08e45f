//! `meniscus bench --suite tension`: the benchmark of Huber, Reinhardt, Weiskopf and Eberhardt 2015.
//!
//! `cases` has its scenes, `measure` runs one, `results` holds and sums up what they gave, and `report` shows that.

mod cases;
mod measure;
mod plot;
mod report;
mod results;

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::cli::options::{SceneOptions, open_gpu};
use crate::cli::pictures::PictureOptions;
use crate::cli::shard::ShardOption;
use crate::cli::{Outcome, adapters, console, stepping, summary};
use crate::io::whole;
use crate::scene::{Method, Model};
use crate::{Error, Result, Scene};
use cases::{Case, Test};
use results::{Measured, Results};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Suite {
    /// Sort, neighbours, step, tension, anisotropy, frame and mesh
    Standard,
    /// A tracked mesh beside fresh ones, at three sizes
    Tracking,
    /// The three tests of surface tension by Huber et al. 2015
    Tension,
}

#[derive(Args)]
#[command(next_help_heading = "Suite")]
pub(super) struct SuiteOptions {
    /// Run a suite in place of a scene. --particles scales it, and --duration and --set apply to every case of `tension`
    #[arg(long, conflicts_with_all = ["scene", "render", "steps", "no_passes"])]
    suite: Option<Suite>,
    /// The tests to run [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', requires = "suite")]
    tests: Vec<Test>,
    /// Of dfsph, iisph, pcisph and wcsph [default: those that the paper has in each test]
    #[arg(long, value_name = "LIST", value_delimiter = ',', requires = "suite", value_parser = |name: &str| named(&Method::NAMES, name))]
    solvers: Vec<Method>,
    /// Of coverage, becker, becker-cutoff, akinci, he, wang and mesh [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', requires = "suite", value_parser = |name: &str| named(&Model::NAMES, name))]
    models: Vec<Model>,
    /// Which of each model's five coefficients, from 1 to 5 [default: those that the paper has in each test]
    #[arg(long, value_name = "LIST", value_delimiter = ',', requires = "suite", value_parser = clap::value_parser!(u8).range(1..=5))]
    levels: Vec<u8>,
    /// Coefficients of your own in their place; for coverage, wang and mesh they are in N/m
    #[arg(long, value_name = "LIST", value_delimiter = ',', requires = "suite", conflicts_with = "levels", value_parser = parse_coefficient)]
    coefficients: Vec<f64>,
    /// The folder for the results. Cases that it has already are not run again, and the report shows those asked for [default: out/tension-suite]
    #[arg(long, short, value_name = "DIR", requires = "suite")]
    out: Option<PathBuf>,
    /// Run the cases again that the folder has already
    #[arg(long, requires = "suite")]
    force: bool,
    #[command(flatten)]
    shard: ShardOption,
}

impl SuiteOptions {
    pub(super) fn chosen(&self) -> Result<Option<Suite>> {
        let lists = self.tests.len()
            + self.solvers.len()
            + self.models.len()
            + self.levels.len()
            + self.coefficients.len();
        if self.suite != Some(Suite::Tension)
            && (lists > 0 || self.out.is_some() || self.force || self.shard.is_given())
        {
            return Err(Error::input(
                "cases, their folder and their shards can be chosen only with `--suite tension`",
            ));
        }
        Ok(self.suite)
    }

    pub(super) fn execute(
        &self,
        options: &SceneOptions,
        duration: Option<f64>,
        pictures: &PictureOptions,
        json: bool,
    ) -> Result<Outcome> {
        let folder = self.out.as_deref().unwrap_or(Path::new("out/tension-suite"));
        let store = folder.join("cases");
        fs::create_dir_all(&store).map_err(|error| {
            Error::input(format!("cannot use `{}` as a folder: {error}", store.display()))
        })?;
        // All that can be refused is, before the first case takes its time.
        let (shard, lock, mut planned) =
            (self.shard.resolve(self.cases().len(), None)?, take_turn(&store), Vec::new());
        for (index, case) in self.cases().into_iter().enumerate() {
            let scene = case.scene(options, duration, &store)?;
            let kept =
                if self.force || !shard.has(index) { None } else { Measured::kept(&store, &case, &scene)? };
            planned.push((case, scene, kept));
        }

        drop(lock);
        stepping::catch_ctrl_c();
        let gpu = open_gpu(options.adapter.as_deref())?;
        let mut results = Results::new(format!("{}, {}", gpu.info().name, adapters::driver(&gpu.info())));
        let total = planned.len();
        let run = |index: usize, case: &Case, scene: &Scene| -> Result<Option<Measured>> {
            console::tell(&format!(
                "{} of {total}: {}, {} particles",
                index + 1,
                case.name(),
                console::count(scene.particle_count())
            ));
            let measured = measure::run(&gpu, case, scene, &results.adapter, pictures, &store)?;
            if let Some(measured) = &measured {
                measured.error.iter().for_each(|error| console::warn(error));
                measured.keep(&store)?;
            }
            Ok(measured)
        };
        for (index, (case, scene, kept)) in planned.iter_mut().enumerate() {
            if shard.has(index) && kept.is_none() && !stepping::is_interrupted() {
                *kept = run(index, case, scene)?;
            }
        }
        let outcome = if stepping::is_interrupted() { Outcome::Interrupted } else { Outcome::Finished };
        if outcome == Outcome::Interrupted {
            console::tell("To carry on, run the same command again.");
        }

        // Each shard sums up all that is there, so the last one leaves the whole.
        let (_lock, mut finished) = (take_turn(&store), Vec::new());
        for (index, (case, scene, own)) in planned.into_iter().enumerate() {
            finished.extend(if shard.has(index) {
                own
            } else {
                Measured::kept(&store, &case, &scene).ok().flatten()
            });
        }
        results.take(finished);
        for (name, text) in results.tables() {
            whole::write_text(&folder.join(name), &text)?;
        }
        whole::write_text(&folder.join("results.json"), &summary::to_json(&results))?;
        whole::write_text(&folder.join("report.html"), &report::page(&results, &store))?;
        console::tell(&format!("The report is {}", folder.join("report.html").display()));
        console::print(&if json { summary::to_json(&results) } else { results.overview() })?;
        Ok(outcome)
    }

    fn cases(&self) -> Vec<Case> {
        fn or<T: Copy>(chosen: &[T], otherwise: &[T]) -> Vec<T> {
            if chosen.is_empty() { otherwise } else { chosen }.to_vec()
        }
        let mut cases = Vec::new();
        for test in or(&self.tests, Test::value_variants()) {
            for solver in or(&self.solvers, test.solvers()) {
                for model in or(&self.models, &Model::NAMES.map(|(_, model)| model)) {
                    let levels = or(&self.levels, test.levels()).into_iter();
                    let papers: Vec<_> =
                        levels.map(|level| cases::coefficients(model)[usize::from(level) - 1]).collect();
                    for case in or(&self.coefficients, &papers).into_iter().map(|coefficient| Case {
                        test,
                        solver,
                        model,
                        coefficient,
                    }) {
                        if !cases.contains(&case) {
                            cases.push(case);
                        }
                    }
                }
            }
        }
        cases
    }
}

/// Keeps other shards from writing the files that all share, where the file system has locks.
fn take_turn(store: &Path) -> Option<fs::File> {
    fs::File::create(store.join(".lock")).ok().filter(|file| file.lock().is_ok())
}

fn named<T: Copy>(choices: &[(&str, T)], name: &str) -> std::result::Result<T, String> {
    let found = choices.iter().find(|(own, _)| own.eq_ignore_ascii_case(name.trim()));
    let names: Vec<_> = choices.iter().map(|&(own, _)| own).collect();
    found.map(|&(_, choice)| choice).ok_or_else(|| format!("choose from {}", names.join(", ")))
}

fn parse_coefficient(text: &str) -> std::result::Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|value| (1e-9..=1e9).contains(value))
        .ok_or("give a number from 1e-9 to 1e9")
}
