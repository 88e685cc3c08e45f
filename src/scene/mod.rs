//! Scenes: what is to be simulated. Nothing here needs a GPU.
//!
//! Each part uses only those above it in this table. This file gives [`Scene`] its public methods, which call the
//! parts.
//!
//! | Part | Job |
//! |---|---|
//! | `problem` | What is wrong, and at which key. |
//! | `declare` | The macros and traits by which a key is declared once. |
//! | `data` | The types, their keys and defaults, and what follows directly from them. |
//! | `calibration` | The physical scales of a scene, and the masses of its solids. |
//! | `poses`, `paths`, `triangles` | Where its solids are and have been, and their meshes. |
//! | `sampling` | The particles that it starts with, their number, and the spacing for a wanted number. |
//! | `read` | From TOML to a scene and back: checks, messages, edits and the JSON Schema. |
//! | `import`, `build`, `builtin` | Scenes from SPlisHSPlasH's files, from a program's values, and by name. |

pub mod build;
mod builtin;
pub(crate) mod calibration;
mod data;
mod declare;
mod import;
mod paths;
mod poses;
mod problem;
pub(crate) mod read;
pub(crate) mod sampling;
#[cfg(test)]
mod tests;
mod triangles;

use std::io::ErrorKind;
use std::path::Path;

pub(crate) use builtin::{BUILT_IN, BuiltIn};
pub(crate) use calibration::{Abyss, Capillarity, Freedoms, Mass, Speeds};
pub(crate) use data::{
    Color, Curvature, Emitter, Fill, Force, Form, Gradient, Integration, Kernel, Keyed, MAX_EMITTERS,
    MAX_PROBES, MAX_SOLIDS, MAX_SPEED, Method, Model, Motion, Normals, Offset, Opening, Placed, Probe,
    Quantity, Sampling, Shape, Sink, Solid, Solver, Sort, Spray, Tension, TensionKernel, Track, UNPAINTED,
    Up, Waves, Wetting,
};
pub use data::{Scene, SurfaceMethod};
pub(crate) use paths::Paths;
pub use poses::Body;
pub(crate) use poses::Poses;
pub(crate) use problem::{number, rounded};
use read::{Source, Syntax};
pub(crate) use sampling::InitialParticles;
pub(crate) use triangles::triangles_of;

use crate::io::text;
use crate::{Error, Result};

const MAX_FILE_MEGABYTES: u64 = 8;

impl Scene {
    /// Loads a built-in scene by its name, a TOML scene, or a SPlisHSPlasH JSON scene.
    ///
    /// ```
    /// let mut scene = meniscus::Scene::load("dam-break")?;
    /// scene.set("liquid.viscosity", "0.001")?;
    /// scene.set_particle_count(20_000)?;
    /// # Ok::<(), meniscus::Error>(())
    /// ```
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        let path = name_or_path.as_ref();
        if let Some(built_in) = BuiltIn::find(path) {
            return read_toml(built_in.name, built_in.text, Path::new(""));
        }
        let text = text::read(path, MAX_FILE_MEGABYTES).map_err(|error| unreadable(path, &error))?;
        let name = path.display().to_string();
        let named_json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        if named_json || text.trim_start().starts_with('{') {
            let source = Source { name: &name, text: &text, syntax: Syntax::Json };
            let folder = &read::folder_of(path);
            import::splishsplash(&source.parse()?, folder).map_err(|problems| source.report_all(&problems))
        } else {
            read_toml(&name, &text, path)
        }
    }

    /// Reads a scene from the text of a TOML file. Paths in it start from the current folder.
    pub fn from_toml(text: &str) -> Result<Self> {
        read_toml("scene", &text::decode(text.as_bytes()), Path::new(""))
    }

    /// The names of the built-in scenes.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|scene| scene.name)
    }

    /// The commented TOML file of a built-in scene, to start one's own from.
    pub fn built_in_text(name: &str) -> Result<&'static str> {
        BuiltIn::find(name.as_ref()).map(|scene| scene.text).ok_or_else(|| {
            let help = BuiltIn::suggest(name);
            Error::input(format!("there is no built-in scene named `{name}`\n  help: {help}"))
        })
    }

    /// Begins a scene that is [built from values](build), with `spacing` between its particles, in m.
    pub fn builder(spacing: f64) -> build::SceneBuilder {
        build::SceneBuilder::new(spacing)
    }

    /// Sets one key to a value written as in TOML. On an error the scene stays as it was.
    ///
    /// The key is dotted, with list items counted from 0: `fill.0.velocity`. The index after a list's
    /// last item adds one. A word needs no quotes, and `none` removes an item or restores a default.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        self.edited(&[(key, value)], None).map(|edited| *self = edited)
    }

    /// Chooses the spacing that gives about `count` particles. On an error the scene stays as it was.
    ///
    /// It prefers a spacing that divides the edges of box fills, so that liquid which is flush with a wall stays so,
    /// and one that keeps the liquid's volume within 3 %. The count may differ from `count` by a fifth for that.
    pub fn set_particle_count(&mut self, count: usize) -> Result<()> {
        self.edited(&[], Some(count)).map(|edited| *self = edited)
    }

    /// The scene after all `settings` and then a new particle count. Only the result has to be valid.
    pub(crate) fn edited(&self, settings: &[(&str, &str)], particle_count: Option<usize>) -> Result<Self> {
        read::edited(self, settings, particle_count)
    }

    /// The scene as a TOML file with every default filled in. Reading it gives exactly this scene again.
    pub fn to_toml(&self) -> String {
        read::to_toml(self)
    }

    /// How long the scene lasts, in simulated seconds.
    pub fn duration(&self) -> f64 {
        self.duration
    }

    /// The distance between particles at rest, in m.
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// The number of particles at the start. Emitters add more later.
    pub fn particle_count(&self) -> usize {
        sampling::particle_count(self)
    }

    /// The lowest and the highest corner of a box around the fills, the emitters and the solids, in m.
    ///
    /// It covers the way that a moving solid takes, approximately. Planes have no end, and do not count.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        let (min, max) = self.bounding_box();
        [min.into(), max.into()]
    }

    /// What is allowed in the scene but probably not meant, and what an import approximated.
    ///
    /// Each is a message for a person. The wording may change between releases.
    pub fn warnings(&self) -> Vec<String> {
        read::warnings(self)
    }
}

/// The scene's paths start from the folder of `path`.
fn read_toml(name: &str, text: &str, path: &Path) -> Result<Scene> {
    let source = Source { name, text, syntax: Syntax::Toml };
    let in_folder = |scene| Scene { folder: data::Aside(read::folder_of(path)), ..scene };
    let scene = read::read_tree(&source.parse()?).map(in_folder);
    scene.and_then(read::checked).map_err(|problem| source.report(&problem))
}

fn unreadable(path: &Path, error: &std::io::Error) -> Error {
    let name = path.display();
    let stored = path.join("scene.toml");
    if stored.is_file() {
        Error::input(format!("`{name}` is a folder; did you mean `{}`?", stored.display()))
    } else if error.kind() == ErrorKind::NotFound {
        let with_extension = ["toml", "json"].map(|extension| path.with_extension(extension));
        let help = match with_extension.iter().find(|path| path.is_file()) {
            Some(path) => format!("did you mean `{}`?", path.display()),
            None => BuiltIn::suggest(&path.to_string_lossy()),
        };
        Error::input(format!("there is no file or built-in scene named `{name}`\n  help: {help}"))
    } else {
        Error::input(format!("cannot read the scene `{name}`: {error}"))
    }
}
