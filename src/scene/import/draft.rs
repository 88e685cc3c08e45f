//! The scene under construction, with what has been noted and refused on the way.

use super::keys;
use crate::scene::data::{Scene, Solid};
use crate::scene::declare::Field;
use crate::scene::problem::{Checked, Key, Problem, closest};

/// Nobody reads more, and looking for slips among a million unknown keys would take seconds.
const MAX_NOTES: usize = 100;
pub(super) const REMOVE: &str = "remove it to run the rest of the scene";

/// A scene under construction.
pub(super) struct Import {
    pub(super) scene: Scene,
    /// Our keys, and the keys of the file that they came from.
    pub(super) origins: Vec<(Key, Key)>,
    /// Each thing that cannot be honoured, and the first place that asks for it.
    pub(super) refusals: Vec<(String, Problem)>,
}

impl Import {
    /// Remembers that our `key` comes from `field`, and passes that on.
    pub(super) fn origin<'a>(&mut self, key: &str, field: Field<'a>) -> Field<'a> {
        self.origins.push((Key::from_dotted(key), field.key.clone()));
        field
    }

    pub(super) fn note(&mut self, field: &Field, remark: &str) {
        let notes = &mut self.scene.import_notes;
        match notes.len() {
            ..MAX_NOTES => notes.push(format!("`{}` {remark}", field.key)),
            MAX_NOTES => notes.push("further remarks on the import are left out".into()),
            _ => {}
        }
    }

    /// The import goes on, to find what else stands in its way.
    pub(super) fn refuse(&mut self, field: &Field, what: &str, help: &str) {
        if self.refusals.iter().all(|(known, _)| known != what) {
            let problem = field.key.problem(format!("asks for {what}, which is not supported yet"));
            self.refusals.push((what.to_owned(), problem.help(help)));
        }
    }

    /// SPlisHSPlasH skips unknown keys without a word, and published scenes have many. So only one that
    /// looks like a slip for a key that is `read` is an error. An `ignored` name may end in `*`.
    pub(super) fn expect_keys(&mut self, table: &Field, read: &[&[&str]], ignored: &[&str]) -> Checked {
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
    pub(super) fn in_json_terms(&self, problem: Problem) -> Problem {
        let candidates = self.origins.iter().filter(|(ours, _)| problem.key.0.starts_with(&ours.0));
        let Some((_, theirs)) = candidates.max_by_key(|(ours, _)| ours.0.len()) else { return problem };
        let message = format!("{} (imported from `{theirs}`)", problem.message);
        let help = problem.help.map(|help| help.replace("`container = true`", "`\"mapInvert\": true`"));
        Problem { key: theirs.clone(), message, help, blames_name: false, choices: Vec::new() }
    }

    pub(super) fn add_solid(&mut self, source: &Field, solid: Solid) {
        self.origin(&format!("solid.{}", self.scene.solids.len()), source.clone());
        self.scene.solids.push(solid);
    }
}
