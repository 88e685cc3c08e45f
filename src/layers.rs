//! A module uses only those of its own layer and below, and no modules use each other in a circle. Neither do the
//! folders of shaders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the bottom up.
const LAYERS: [&[&str]; 8] = [
    &["error", "figures", "common", "gpu"],
    &["geometry", "io", "scene"],
    &["keyframes", "sort", "neighbors", "control", "particles"],
    &["feature"],
    &[
        "boundary",
        "bodies",
        "solver",
        "viscosity",
        "tension",
        "watch",
        "flow",
        "probe",
        "spray",
        "dye",
        "surface",
        "tracking",
    ],
    &["simulation", "render"],
    &["picture", "run", "selftest"],
    &["tools", "viewer", "cli"],
];

/// What `lib.rs` passes on, and from where.
const EXPORTS: [(&str, &str); 8] = [
    ("Gpu", "gpu"),
    ("Scene", "scene"),
    ("SurfaceMethod", "scene"),
    ("Simulation", "simulation"),
    ("Particles", "simulation"),
    ("Mesh", "surface"),
    ("MeshOptions", "surface"),
    ("mesh_particles", "surface"),
];

type Uses = BTreeMap<String, BTreeSet<String>>;

/// The code in a file or folder, without comments and tests.
fn code_in(path: &Path) -> String {
    let name = path.file_name().unwrap().to_string_lossy();
    if ["tests", "tests.rs", "samples.rs"].iter().any(|end| name.ends_with(end))
        && !path.ends_with("tension/samples.rs")
    {
        return String::new();
    }
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code_in(&entry.unwrap().path())).collect();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    lines.map(|line| line.split("//").next().unwrap().to_owned() + "\n").collect()
}

/// For each module in `folder`, the others that it names after `root`.
fn uses(folder: &str, root: &str) -> Uses {
    let mut all = Uses::new();
    for path in Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(folder)
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let module = path.file_stem().unwrap().to_string_lossy().into_owned();
        if ["lib", "main", "layers", "variants"].contains(&&*module) {
            continue;
        }
        let code = code_in(&path);
        let names = code.split(root).skip(1).flat_map(|rest| {
            let is_word = |character: char| character.is_alphanumeric() || character == '_';
            let list = rest.strip_prefix('{').and_then(|list| list.split('}').next());
            list.or(rest.split(|character| !is_word(character)).next()).unwrap().split(',').map(str::trim)
        });
        let names =
            names.map(|name| EXPORTS.iter().find(|export| export.0 == name).map_or(name, |export| export.1));
        let others =
            names.filter(|name| *name != module && layer_of(name).is_some()).map(String::from).collect();
        all.insert(module, others);
    }
    all
}

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn assert_layered(mut uses: Uses) {
    for (module, others) in &uses {
        let own = layer_of(module).unwrap_or_else(|| panic!("`{module}` is in no layer"));
        let above: Vec<_> = others.iter().filter(|other| layer_of(other) > Some(own)).collect();
        assert!(above.is_empty(), "`{module}` uses {above:?}, which lie above it");
    }
    // What uses nothing that is left cannot be in a circle.
    while let Some(free) =
        uses.keys().find(|module| uses[*module].iter().all(|other| !uses.contains_key(other)))
    {
        uses.remove(&free.clone());
    }
    assert!(uses.is_empty(), "there is a circle among {:?}", uses.keys());
}

#[test]
fn modules_lie_in_layers_without_circles() {
    let uses = uses("src", "crate::");
    assert!(uses["simulation"].contains("solver") && uses["render"].contains("scene"));
    assert_layered(uses);
}

#[test]
fn shaders_lie_in_layers_without_circles() {
    let uses = uses("shaders", "package::");
    assert!(uses["solver"].contains("boundary"));
    assert_layered(uses);
}

#[test]
fn every_dependency_is_used() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manifest: toml::Table = std::fs::read_to_string(root.join("Cargo.toml")).unwrap().parse().unwrap();
    let code = code_in(&root.join("src"));
    // These are listed only to hold the parts of `wesl` at one version.
    let is_pin = |name: &str| ["wesl-macros", "wgsl-parse", "wgsl-types"].contains(&name);
    for name in manifest["dependencies"].as_table().unwrap().keys().filter(|name| !is_pin(name)) {
        assert!(code.contains(&format!("{}::", name.replace('-', "_"))), "`{name}` is not used");
    }
}
