//! Tests of what scenes mean. How their files are read is tested in `tests/scenes.rs`.

mod files;
mod fills;
mod flat;
mod json_schema;
mod lattice;
mod motion;
mod splishsplash;
