//! The names of the files in a run's folder, and the times of its frames.

use std::path::Path;

use super::particles::Format;
use super::text;

pub(crate) const SCENE: &str = "scene.toml";
pub(crate) const SUMMARY: &str = "summary.json";
pub(crate) const METRICS: &str = "metrics.csv";
pub(crate) const PROBES: &str = "probes.csv";
pub(crate) const BODIES: &str = "bodies.csv";
pub(crate) const CHECKPOINT: &str = "checkpoint.bin";
/// A folder, which is there only while a run with a video is unfinished.
pub(crate) const VIDEO_PIECES: &str = ".video";
pub(crate) const SPRAY_SERIES: &str = "spray.vtk.series";
pub(crate) const VIDEO: &str = "video.mp4";
pub(crate) const ANIMATION: &str = "animation.png";
pub(crate) const SPRAY: Numbered = Numbered { prefix: "spray_", suffix: ".vtk" };
pub(crate) const SURFACES: Numbered = Numbered { prefix: "surface_", suffix: ".ply" };
pub(crate) const IMAGES: Numbered = Numbered { prefix: "image_", suffix: ".png" };

/// Frames per simulated second, unless something says otherwise.
pub(crate) const DEFAULT_FPS: f64 = 30.0;

/// The names of a kind of file that there is one of per frame.
pub(crate) struct Numbered {
    prefix: &'static str,
    suffix: &'static str,
}

impl Numbered {
    pub(crate) fn name(&self, frame: u64) -> String {
        format!("{}{frame:04}{}", self.prefix, self.suffix)
    }

    /// The frame that a file of this kind belongs to.
    pub(crate) fn frame_of(&self, name: &str) -> Option<u64> {
        let digits = name.strip_prefix(self.prefix)?.strip_suffix(self.suffix)?;
        digits.parse().ok().filter(|&frame| self.name(frame) == name)
    }
}

pub(crate) fn particles(format: Format) -> Numbered {
    Numbered { prefix: "particles_", suffix: format.suffix() }
}

/// ParaView's list of the particle files and their times.
pub(crate) fn series(format: Format) -> String {
    format!("particles{}.series", format.suffix())
}

/// The frame that a run's particle file of any format belongs to.
pub(crate) fn particle_frame(name: &str) -> Option<u64> {
    Format::ALL.into_iter().find_map(|format| particles(format).frame_of(name))
}

/// The time in s of a file that is named like a run's frame. The series beside it gives the frame rate.
pub(crate) fn time_of(file: &Path) -> Option<f64> {
    let frame = particle_frame(file.file_name()?.to_str()?)?;
    Some(frame as f64 * interval_beside(file).unwrap_or(1.0 / DEFAULT_FPS))
}

/// The time in s between the frames of the run that `file` is one of, if its series says.
pub(crate) fn interval_beside(file: &Path) -> Option<f64> {
    let name = file.file_name()?.to_str()?;
    let format = Format::ALL.into_iter().find(|&format| particles(format).frame_of(name).is_some())?;
    frame_interval(&file.with_file_name(series(format)))
}

/// In s. The series of a killed run lacks the last frames, so it is asked only for this.
pub(crate) fn frame_interval(series: &Path) -> Option<f64> {
    let series: serde_json::Value = serde_json::from_str(&text::read(series, 256).ok()?).ok()?;
    series["files"][1]["time"].as_f64().filter(|&interval| interval > 0.0)
}
