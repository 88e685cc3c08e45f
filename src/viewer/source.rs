//! Where what is shown comes from, and noticing when that file is saved.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crate::io::particles;
use crate::io::run;
use crate::picture::Setting;
use crate::render::Stage;
use crate::run::Recorded;
use crate::scene::Paths;
use crate::{Error, Result, Scene};

/// A file counts as saved when it has stayed the same for this long, as editors write in several goes.
const SETTLE: Duration = Duration::from_millis(150);

/// A built-in scene, a scene file, a run's folder or particle files, with the changes that the command line asked for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Source {
    pub(crate) path: PathBuf,
    pub(crate) settings: Vec<(String, String)>,
    pub(crate) particles: Option<usize>,
    /// Particle files, of which `path` is the first.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) setting: Setting,
}

/// What is played back.
pub(crate) struct Frames {
    /// The time in s and the file of each frame.
    pub(super) frames: Vec<(f64, PathBuf)>,
    pub(crate) stage: Stage,
    /// Only its speed of playback is read.
    pub(super) scene: Scene,
}

impl Source {
    pub(crate) fn plain(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        let files = Vec::from_iter(particles::is_particle_file(&path).then(|| path.clone()));
        Self { path, settings: Vec::new(), particles: None, files, setting: Setting::default() }
    }

    /// Whether it is played back, and not simulated.
    pub(crate) fn is_recorded(&self) -> bool {
        !self.files.is_empty() || (!self.is_built_in() && self.path.is_dir())
    }

    /// `tell` gets a line for everything that had to be assumed.
    pub(crate) fn frames(&self, tell: impl FnMut(String)) -> Result<Frames> {
        if self.files.is_empty() {
            let Recorded { mut scene, frames } = Recorded::open(&self.path)?;
            if self.setting.scene.is_some() || self.setting.radius.is_some() {
                return Err(Error::input(
                    "a run has its own scene; --scene and --radius are for particle files",
                ));
            }
            scene.up = self.setting.up()?.unwrap_or(scene.up);
            let stage = Stage::of_scene(&scene).following(Paths::beside(&frames[0].1, &scene)?);
            return Ok(Frames { frames, stage, scene });
        }
        let stage = self.setting.stage(&self.files, tell)?;
        let by_name: Option<Vec<_>> = self.files.iter().map(|file| run::time_of(file)).collect();
        let in_turn = || (0..self.files.len()).map(|index| index as f64 / run::DEFAULT_FPS).collect();
        let times = by_name.filter(|times| times.is_sorted_by(|a, b| a < b)).unwrap_or_else(in_turn);
        let scene = Scene::from_toml("spacing = 1\nfill = [{ box = { min = [0, 0, 0], max = [1, 1, 1] } }]")?;
        Ok(Frames { frames: times.into_iter().zip(self.files.clone()).collect(), stage, scene })
    }

    fn is_built_in(&self) -> bool {
        self.of_scene().is_built_in()
    }

    pub(super) fn of_scene(&self) -> crate::run::Source {
        let mut source = crate::run::Source::named(&self.path);
        (source.settings, source.particles) = (self.settings.clone(), self.particles);
        source
    }

    /// For the title, and for the names of files.
    pub(super) fn name(&self) -> String {
        let path = std::fs::canonicalize(&self.path).ok().filter(|_| self.path.file_name().is_none());
        let stem = path.as_ref().unwrap_or(&self.path).file_stem();
        stem.map_or("scene".into(), |stem| stem.to_string_lossy().into_owned())
    }

    pub(super) fn scene(&self) -> Result<Scene> {
        self.of_scene().load()
    }

    /// Only a scene file is watched.
    pub(super) fn watch(&self) -> Option<Watch> {
        (!self.is_built_in() && !self.is_recorded()).then(|| Watch::new(&self.path, Instant::now()))
    }
}

/// Looks at a file by its name, which also works when an editor replaces it, and on network drives.
pub(super) struct Watch {
    path: PathBuf,
    loaded: Option<Stamp>,
    seen: Option<Stamp>,
    last_look: Instant,
}

/// A file's time of change and its length.
type Stamp = (Option<SystemTime>, u64);

impl Watch {
    fn new(path: &Path, now: Instant) -> Self {
        let stamp = stamp(path);
        Self { path: path.to_owned(), loaded: stamp, seen: stamp, last_look: now }
    }

    /// True once for each save.
    pub(super) fn was_saved(&mut self, now: Instant) -> bool {
        if now - self.last_look < SETTLE {
            return false;
        }
        let before = std::mem::replace(&mut self.seen, stamp(&self.path));
        self.last_look = now;
        self.seen.is_some()
            && self.seen == before
            && std::mem::replace(&mut self.loaded, self.seen) != self.seen
    }
}

fn stamp(path: &Path) -> Option<Stamp> {
    path.metadata().ok().map(|file| (file.modified().ok(), file.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_save_in_several_goes_is_noticed_once_when_it_is_over() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut now) = (folder.path().join("scene.toml"), Instant::now());
        std::fs::write(&path, "old").unwrap();
        let mut watch = Watch::new(&path, now);
        let mut look = || {
            now += SETTLE;
            watch.was_saved(now)
        };
        assert!(!look());
        std::fs::remove_file(&path).unwrap();
        assert!(!look() && !look());
        std::fs::write(&path, "").unwrap();
        assert!(!look());
        std::fs::write(&path, "newer").unwrap();
        assert_eq!([look(), look(), look()], [false, true, false]);
    }
}
