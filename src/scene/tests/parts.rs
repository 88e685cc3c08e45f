//! The parts of `scene` lie in layers, and no files use each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the bottom up. `mod` is the top file.
const PARTS: [&str; 13] = [
    "problem",
    "declare",
    "data",
    "calibration",
    "poses",
    "paths",
    "triangles",
    "sampling",
    "read",
    "import",
    "build",
    "builtin",
    "mod",
];

/// The code of each file without its comments and tests, by names such as `build` and `data/solver`.
fn files() -> BTreeMap<String, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/scene");
    let stem = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let entries = |folder: &Path| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let code = |path: &Path| {
        let text = std::fs::read_to_string(path).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        lines.map(|line| line.split("//").next().unwrap().to_owned() + "\n").collect()
    };
    let mut files = BTreeMap::new();
    for part in entries(&root).filter(|part| stem(part) != "tests") {
        if part.is_dir() {
            files
                .extend(entries(&part).map(|file| (format!("{}/{}", stem(&part), stem(&file)), code(&file))));
        } else {
            files.insert(stem(&part), code(&part));
        }
    }
    files
}

/// The word that follows each `prefix` in `code`. It is empty before a list in braces.
fn words_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(prefix)
        .skip(1)
        .map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap())
}

/// The files that `file` names. A name that is no file comes from the `mod.rs` of its folder.
fn uses(file: &str, files: &BTreeMap<String, String>) -> BTreeSet<String> {
    let (code, folder) = (&files[file], &file[..file.find('/').map_or(0, |slash| slash + 1)]);
    let is_mod = file.ends_with("mod");
    let in_folder = |folder: &str, name: &str| {
        let candidates = [format!("{folder}{name}"), format!("{name}/mod"), format!("{folder}mod")];
        candidates.into_iter().find(|candidate| files.contains_key(candidate)).unwrap()
    };
    let children = words_after(code, "mod ").filter(|_| is_mod).map(|name| in_folder(folder, name));
    let siblings = words_after(code, "super::").map(|name| in_folder(if is_mod { "" } else { folder }, name));
    // A macro's `$crate` paths are used by the file that calls it.
    let code = code.replace("$crate", "");
    let others = words_after(&code, "crate::scene::").map(|name| in_folder("", name));
    let top = code.contains("crate::Scene").then(|| "mod".to_owned());
    children.chain(siblings).chain(others).chain(top).filter(|other| other != file).collect()
}

#[test]
fn parts_lie_in_layers_and_no_files_are_in_a_circle() {
    let files = files();
    let mut left: BTreeMap<_, _> = files.keys().map(|file| (file.clone(), uses(file, &files))).collect();
    assert!(left["read/edit"].contains("read/tree") && left["read/edit"].contains("sampling/mod"));

    let layer = |file: &str| PARTS.iter().position(|part| file.split('/').next() == Some(part)).expect(file);
    for (file, others) in &left {
        assert!(others.iter().all(|other| layer(other) <= layer(file)), "`{file}` uses {others:?}");
    }
    // What uses nothing that is left cannot be in a circle.
    while let Some(free) = left.keys().find(|file| left[*file].iter().all(|other| !left.contains_key(other)))
    {
        left.remove(&free.clone());
    }
    assert!(left.is_empty(), "there is a circle among {:?}", left.keys());
}

/// A call of a method needs no import, so it could hide a circle from the test above.
#[test]
fn methods_are_in_the_file_of_their_type_and_no_part_calls_those_of_the_top_file() {
    let files = files();
    let public_methods = Vec::from_iter(words_after(&files["mod"], "fn "));
    assert!(public_methods.contains(&"particle_count"));
    for (file, code) in files.iter().filter(|(file, _)| *file != "mod") {
        for line in code.lines().filter(|line| line.starts_with("impl") && !line.contains(" for ")) {
            let name = line.trim_end_matches(" {").rsplit(' ').next().unwrap().split('<').next().unwrap();
            let is_own =
                ["struct ", "enum "].iter().any(|kind| words_after(code, kind).any(|own| own == name));
            assert!(is_own, "`{file}` adds methods to `{name}`");
        }
        for method in &public_methods {
            assert!(!code.contains(&format!("scene.{method}(")), "`{file}` calls `Scene::{method}`");
        }
    }
}
