//! `docs/scene.schema.json` against the reader.

use serde_json::Value;

use crate::Scene;
use crate::scene::{BUILT_IN, emitter, probe, solver, surface, tension};

fn schema() -> Value {
    serde_json::from_str(include_str!("../../../docs/scene.schema.json")).unwrap()
}

/// Whether every key and every word of `value` is one that `node` lists.
fn knows(root: &Value, node: &Value, value: &toml::Value) -> bool {
    if let Some(name) = node["$ref"].as_str() {
        return knows(root, root.pointer(&name[1..]).unwrap(), value);
    }
    if let Some(choices) = node["anyOf"].as_array().or(node["allOf"].as_array()) {
        return choices.iter().any(|choice| knows(root, choice, value));
    }
    match value {
        toml::Value::Table(table) => {
            table.iter().all(|(key, value)| knows(root, &node["properties"][key], value))
        }
        toml::Value::Array(items) => items.iter().all(|item| knows(root, &node["items"], item)),
        toml::Value::String(word) => {
            node["type"] == "string"
                || node["enum"].as_array().is_some_and(|words| words.contains(&word.as_str().into()))
        }
        _ => node["type"].is_string(),
    }
}

#[test]
fn the_schema_knows_every_built_in_scene_as_written_and_with_its_defaults() {
    let schema = schema();
    for built_in in BUILT_IN {
        for text in [built_in.text.to_owned(), Scene::load(built_in.name).unwrap().to_toml()] {
            assert!(knows(&schema, &schema, &toml::Value::Table(text.parse().unwrap())), "{text}");
        }
    }
    assert!(!knows(&schema, &schema, &toml::Value::Table("solver.methd = 'dfsph'".parse().unwrap())));
}

#[test]
fn the_schema_has_the_keys_of_the_reader() {
    let tables = [
        ("solver", solver::KEYS),
        ("tension", tension::KEYS),
        ("surface", surface::KEYS),
        ("emitter/items", emitter::KEYS),
        ("probe/items", probe::PROBE_KEYS),
    ];
    for (table, keys) in tables {
        let listed = schema()
            .pointer(&format!("/properties/{table}/properties"))
            .unwrap()
            .as_object()
            .unwrap()
            .clone();
        assert!(listed.len() == keys.len() && keys.iter().all(|key| listed.contains_key(*key)), "{table}");
    }
}
