//! Tests of what scenes mean. How their files are read is tested in `tests/scenes.rs`.

mod bodies;
mod files;
mod fills;
mod flat;
mod json_schema;
mod lattice;
mod messages;
mod motion;
mod parts;
mod splishsplash;
mod up;
