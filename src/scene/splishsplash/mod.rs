//! Imports the JSON scenes of SPlisHSPlasH (Bender et al.), version 2.19 and the dialects before it.
//!
//! The result is an ordinary scene with that program's particles: its lattices, and the particle volume of its
//! version 2.19, which is spacing^3. What would change the physics and cannot be honoured is refused by name, all of
//! it at once. What is only approximated gives the scene a note, which is shown as a warning.

mod bodies;
mod configuration;
mod emitters;
mod fills;
mod keys;
mod material;
mod motors;
mod tension;
mod viscosity;

use std::path::Path;

use glam::DVec3;
use toml::Value;

use super::Scene;
use super::check::{MAX_FILLS, check_direction};
use super::field::Field;
use super::files::Aside;
use super::problem::{Checked, Key, Problem, closest};
use super::shape::Rotation;
use material::Material;

/// Nobody reads more, and looking for slips among a million unknown keys would take seconds.
const MAX_NOTES: usize = 100;

/// There is at least one problem if there is no scene.
pub(super) fn import(tree: &Value, folder: &Path) -> Result<Scene, Vec<Problem>> {
    let scene = Scene { folder: Aside(folder.to_owned()), ..Scene::empty(0.0) };
    let mut import = Import { scene, origins: Vec::new(), refusals: Vec::new() };
    let outcome = import.read(&Field::root(tree));
    let Import { scene, refusals, .. } = import;
    let problems: Vec<_> = refusals.into_iter().map(|(_, problem)| problem).chain(outcome.err()).collect();
    if problems.is_empty() { Ok(scene) } else { Err(problems) }
}

/// A scene under construction.
struct Import {
    scene: Scene,
    /// Our keys, and the keys of the file that they came from.
    origins: Vec<(Key, Key)>,
    /// Each thing that cannot be honoured, and the first place that asks for it.
    refusals: Vec<(String, Problem)>,
}

impl Import {
    fn read(&mut self, root: &Field) -> Checked {
        for section in keys::SECTIONS.iter().map(|name| root.get(name)) {
            if section.value.and_then(Value::as_array).is_some_and(|items| items.len() > MAX_FILLS) {
                return Err(section
                    .key
                    .problem(format!("has more than {MAX_FILLS} entries, which is the limit")));
            }
        }
        let phases = self.phases(root)?;
        self.expect_keys(root, &[keys::SECTIONS, &phases], keys::IGNORED_SECTIONS)?;
        let configuration = root.get("Configuration");
        self.configuration(&configuration)?;
        let material = self.material(root, &phases)?;
        self.stiffness(&configuration)?;
        let block_particles = self.blocks(&root.get("FluidBlocks"))?;
        let blocks = self.scene.fills.len();
        self.models(&root.get("FluidModels"))?;
        let bodies = self.bodies(root)?;
        self.emitters(&root.get("Emitters"), &material)?;
        self.tension(&material)?;
        self.wall_viscosity(&material)?;
        for field in root.get("AnimationFields").items()? {
            if !field.get("particleField").or("")?.is_empty() {
                self.refuse(&field.get("particleField"), "an animation field", REMOVE);
            }
        }
        if !self.refusals.is_empty() {
            return Ok(());
        }
        if self.scene.fills.is_empty() && self.scene.emitters.is_empty() {
            let help = "it needs an emitter, a fluid model, or a block whose `end` is above its `start` by five radii or more";
            return Err(Problem::at(&root.get("FluidBlocks").key, "the scene has no liquid").help(help));
        }

        let opened = self.scene.check_values().and_then(|()| self.scene.open_files(None));
        opened.map_err(|problem| self.in_json_terms(problem))?;
        self.fit_bodies(&bodies, &configuration)?;
        self.scene = self.scene.clone().checked().map_err(|problem| self.in_json_terms(problem))?;
        self.note_left_out(blocks, block_particles);
        Ok(())
    }

    /// Remembers that our `key` comes from `field`, and passes that on.
    fn origin<'a>(&mut self, key: &str, field: Field<'a>) -> Field<'a> {
        self.origins.push((Key::from_dotted(key), field.key.clone()));
        field
    }

    fn note(&mut self, field: &Field, remark: &str) {
        let notes = &mut self.scene.import_notes;
        match notes.len() {
            ..MAX_NOTES => notes.push(format!("`{}` {remark}", field.key)),
            MAX_NOTES => notes.push("further remarks on the import are left out".into()),
            _ => {}
        }
    }

    /// The import goes on, to find what else stands in its way.
    fn refuse(&mut self, field: &Field, what: &str, help: &str) {
        if self.refusals.iter().all(|(known, _)| known != what) {
            let problem = field.key.problem(format!("asks for {what}, which is not supported yet"));
            self.refusals.push((what.to_owned(), problem.help(help)));
        }
    }

    /// SPlisHSPlasH skips unknown keys without a word, and published scenes have many. So only one that
    /// looks like a slip for a key that is `read` is an error. An `ignored` name may end in `*`.
    fn expect_keys(&mut self, table: &Field, read: &[&[&str]], ignored: &[&str]) -> Checked {
        let read = read.concat();
        let is_ignored = |name: &str| {
            let matches = |pattern: &&str| {
                pattern.strip_suffix('*').map_or(name == *pattern, |start| name.starts_with(start))
            };
            ignored.iter().chain(keys::IGNORED_EVERYWHERE).any(matches)
        };
        for name in table.names()?.into_iter().filter(|name| !read.contains(name) && !is_ignored(name)) {
            if self.scene.import_notes.len() > MAX_NOTES {
                break;
            }
            let field = table.get(name);
            let is_slip =
                |meant: &&str| strsim::osa_distance(&name.to_lowercase(), &meant.to_lowercase()) <= 2;
            if let Some(meant) = closest(name, &read).filter(is_slip) {
                let problem = Problem::at(&field.key, format!("unknown key `{}`", field.key));
                return Err(problem.help(format!("did you mean `{meant}`?")).blame_name());
            }
            self.note(&field, "is unknown, and is ignored");
        }
        Ok(())
    }

    /// Points a problem of the finished scene at the part of the file that caused it.
    fn in_json_terms(&self, problem: Problem) -> Problem {
        let candidates = self.origins.iter().filter(|(ours, _)| problem.key.0.starts_with(&ours.0));
        let Some((_, theirs)) = candidates.max_by_key(|(ours, _)| ours.0.len()) else { return problem };
        let message = format!("{} (imported from `{theirs}`)", problem.message);
        let help = problem.help.map(|help| help.replace("`container = true`", "`\"mapInvert\": true`"));
        Problem { key: theirs.clone(), message, help, blames_name: false, choices: Vec::new() }
    }
}

const REMOVE: &str = "remove it to run the rest of the scene";

/// A boolean, which may be written as a number.
fn flag(field: &Field, default: bool) -> Checked<bool> {
    field.or(default).or_else(|problem| field.or(0.0).map(|number| number != 0.0).map_err(|_| problem))
}

/// An integer, which may be written with a fraction that does not count.
fn integer(field: &Field, default: i32) -> Checked<i32> {
    Ok(field.or(f64::from(default))? as i32)
}

/// A setting in the block of its method, or else beside that block, where it was before version 2.16.
fn setting<'a>(parent: &Field<'a>, block: &str, name: &str) -> Field<'a> {
    Some(parent.get(block).get(name)).filter(Field::is_present).unwrap_or_else(|| parent.get(name))
}

/// The `scale` of `table`. SPlisHSPlasH's manual also shows it as one number.
fn scale(table: &Field) -> Checked<DVec3> {
    let field = table.get("scale");
    field.or(DVec3::ONE).or_else(|problem| field.or(1.0).map(DVec3::splat).map_err(|_| problem))
}

/// The `rotationAxis` and `rotationAngle` of `table`.
fn rotation(table: &Field, default_axis: DVec3) -> Checked<Rotation> {
    let (axis, angle) = (table.get("rotationAxis").or(default_axis)?, table.get("rotationAngle").or(0.0)?);
    if angle == 0.0 {
        return Ok(Rotation::NONE);
    }
    check_direction(&table.get("rotationAxis").key, axis)?;
    Ok(Rotation::AboutAxis { axis, angle: angle.to_degrees() })
}

/// Without the noise that arithmetic leaves in the last digits, for the sake of whoever reads the TOML.
fn tidy(vector: DVec3) -> DVec3 {
    let noise = 1e-12 * vector.abs().max_element();
    vector.map(|value| if value.abs() < noise { 0.0 } else { super::problem::rounded(value, 12) })
}
