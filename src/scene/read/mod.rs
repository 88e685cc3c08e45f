//! Between text and a valid scene, in both directions.
//!
//! `source` parses a file into a tree of values, `tree` makes a scene of the tree, and `check` decides whether it can
//! run. Each stage names what is wrong by its key, and only then does `source` look up where that key is written. So
//! files, imports, built scenes and edits share one set of rules and messages.

mod check;
mod compare;
mod edit;
mod files;
mod flat;
mod free;
mod hints;
mod schema;
mod source;
mod spacing;
mod tree;
mod units;
mod values;
mod warnings;
mod write;

pub(crate) use check::{check_values, checked};
pub(crate) use compare::{difference_from, files_checksum, has_files_of, keep_y_up};
#[cfg(feature = "viewer")]
pub(crate) use edit::choices;
pub(crate) use edit::edited;
pub(crate) use files::{folder_of, open_files};
#[cfg(test)]
pub(crate) use schema::json_schema;
pub(crate) use source::{Source, Syntax};
pub(crate) use tree::read_tree;
pub(crate) use warnings::warnings;
pub(crate) use write::to_toml;
#[cfg(test)]
pub(crate) use write::to_tree;
