//! The stage for particle files, which may or may not come with a scene.

use std::path::{Path, PathBuf};

use clap::Args;
use glam::Vec3;

use super::Axis;
use crate::io::{particles, run};
use crate::render::Stage;
use crate::scene::{Paths, Up, number, rounded};
use crate::surface::estimate_spacing;
use crate::{Error, Result, Scene};

/// What particle files do not say of themselves. Start from the default, and set what should differ.
#[derive(Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Particle files", about = None, long_about = None)]
#[non_exhaustive]
pub struct Setting {
    /// The scene whose solids and spacing the files belong to [default: a scene.toml beside them]
    #[arg(long)]
    pub scene: Option<PathBuf>,
    /// Half the distance between particles in metres, for files without a scene [default: estimated]
    #[arg(long, value_name = "R", conflicts_with = "scene", allow_negative_numbers = true)]
    pub radius: Option<f32>,
    /// The axis that is up in the picture: y or z [default: the scene's, and else y]
    #[arg(long, value_name = "AXIS", ignore_case = true, hide_possible_values = true)]
    pub up: Option<Axis>,
}

impl Setting {
    pub(crate) fn up(&self) -> Result<Option<Up>> {
        match self.up {
            Some(Axis::X) => Err(Error::input("--up must be y or z")),
            axis => Ok(axis.map(|axis| if axis == Axis::Z { Up::Z } else { Up::Y })),
        }
    }

    /// There is at least one file. `tell` gets a line for everything that had to be assumed.
    pub(crate) fn stage(&self, files: &[PathBuf], mut tell: impl FnMut(String)) -> Result<Stage> {
        if self.radius.is_some_and(|radius| !(1e-9..1e9).contains(&radius)) {
            return Err(Error::input("--radius needs metres above 0, such as 0.01"));
        }
        let first = particles::read_contents(&files[0])?;
        first.warnings(&files[0]).iter().for_each(|warning| tell(format!("warning: {warning}")));
        let has_dye = first.fields.get("dye").is_some();
        let first = particles::Frame::from(first).positions;
        let beside =
            Some(files[0].with_file_name(run::SCENE)).filter(|path| path.is_file() && self.radius.is_none());
        let mut stage = match self.scene.clone().or(beside) {
            Some(path) => {
                let mut scene = Scene::load(path)?;
                scene.up = self.up()?.unwrap_or(scene.up);
                Stage::of_scene(&scene).following(Paths::beside(&files[0], &scene)?)
            }
            None => self.stage_without_scene(files, &first, tell)?,
        };
        stage.has_dye = has_dye;
        check_spacing(&stage, &files[0], estimate_spacing(&first)).map(|()| stage)
    }

    fn stage_without_scene(
        &self,
        files: &[PathBuf],
        first: &[Vec3],
        mut tell: impl FnMut(String),
    ) -> Result<Stage> {
        // One camera serves all files, so it frames the first, the middle and the last together.
        let mut samples = vec![0, files.len() / 2, files.len() - 1];
        samples.dedup();
        let later = samples[1..].iter().map(|&index| Ok(particles::read(&files[index])?.positions));
        let clouds = [Ok(first.to_vec())].into_iter().chain(later).collect::<Result<Vec<_>>>()?;
        let spacing = match self.radius {
            Some(radius) => 2.0 * radius,
            None => {
                let spacing = clouds.iter().find_map(|cloud| estimate_spacing(cloud));
                let spacing = spacing
                    .ok_or_else(|| Error::input("too few particles to tell their size; give --radius"))?;
                tell(format!(
                    "note: the particles' radius seems to be {} m; --radius sets it",
                    radius_for(spacing)
                ));
                spacing
            }
        };
        if self.up.is_none() {
            tell("note: y is taken to be up; --up z changes that".into());
        }
        let positions: Vec<_> = clouds.concat().into_iter().step_by(clouds.len()).collect();
        Ok(Stage::around(&positions, spacing, self.up()?.unwrap_or_default()))
    }
}

fn radius_for(spacing: f32) -> String {
    number(rounded(0.5 * f64::from(spacing), 4))
}

/// Particles that are taken to be far larger than they are would all be each other's neighbours, and keep the GPU
/// busy for minutes.
fn check_spacing(stage: &Stage, file: &Path, measured: Option<f32>) -> Result<()> {
    match measured.filter(|&spacing| stage.spacing > 3.0 * spacing) {
        None => Ok(()),
        Some(spacing) => Err(Error::input(format!(
            "the particles in `{}` seem to have a radius of {} m, not {} m\n  help: give the right --radius or --scene",
            file.display(),
            radius_for(spacing),
            radius_for(stage.spacing)
        ))),
    }
}
