//! The scenes that are embedded in the program.

use std::path::Path;

use super::problem::suggest;

/// A commented scene file from `scenes/`.
pub(crate) struct BuiltIn {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

/// The first is the one that runs when none is named.
pub(crate) const BUILT_IN: &[BuiltIn] = &[
    BuiltIn { name: "double-dam-break", text: include_str!("../../scenes/double-dam-break.toml") },
    BuiltIn { name: "dam-break", text: include_str!("../../scenes/dam-break.toml") },
    BuiltIn { name: "breaking-wave", text: include_str!("../../scenes/breaking-wave.toml") },
    BuiltIn { name: "kleefsman", text: include_str!("../../scenes/kleefsman.toml") },
    BuiltIn { name: "pour-into-glass", text: include_str!("../../scenes/pour-into-glass.toml") },
    BuiltIn { name: "pour-on-object", text: include_str!("../../scenes/pour-on-object.toml") },
    BuiltIn { name: "paddle", text: include_str!("../../scenes/paddle.toml") },
    BuiltIn { name: "toys", text: include_str!("../../scenes/toys.toml") },
    BuiltIn { name: "ice-cubes", text: include_str!("../../scenes/ice-cubes.toml") },
    BuiltIn { name: "fountain", text: include_str!("../../scenes/fountain.toml") },
    BuiltIn { name: "cube-to-sphere", text: include_str!("../../scenes/cube-to-sphere.toml") },
    BuiltIn { name: "merging-cubes", text: include_str!("../../scenes/merging-cubes.toml") },
    BuiltIn { name: "drop-on-board", text: include_str!("../../scenes/drop-on-board.toml") },
    BuiltIn { name: "wetting-drops", text: include_str!("../../scenes/wetting-drops.toml") },
    BuiltIn { name: "crown-splash", text: include_str!("../../scenes/crown-splash.toml") },
    BuiltIn { name: "dumbbell", text: include_str!("../../scenes/dumbbell.toml") },
    BuiltIn { name: "merging-spheres", text: include_str!("../../scenes/merging-spheres.toml") },
    BuiltIn { name: "tracked-cube", text: include_str!("../../scenes/tracked-cube.toml") },
    BuiltIn { name: "tracked-dumbbell", text: include_str!("../../scenes/tracked-dumbbell.toml") },
    BuiltIn { name: "rippled-crown", text: include_str!("../../scenes/rippled-crown.toml") },
    BuiltIn { name: "viscous-figures", text: include_str!("../../scenes/viscous-figures.toml") },
    BuiltIn { name: "honey-coil", text: include_str!("../../scenes/honey-coil.toml") },
    BuiltIn { name: "chocolate", text: include_str!("../../scenes/chocolate.toml") },
    BuiltIn { name: "dam-break-2d", text: include_str!("../../scenes/dam-break-2d.toml") },
];

impl BuiltIn {
    pub(crate) fn find(name: &Path) -> Option<&'static Self> {
        BUILT_IN.iter().find(|scene| name.as_os_str() == scene.name)
    }

    /// Advice for someone who asked for a scene that does not exist.
    pub(crate) fn suggest(name: &str) -> String {
        let names: Vec<_> = BUILT_IN.iter().map(|scene| scene.name).collect();
        suggest(name, &names, "the built-in scenes are")
    }

    /// The comment on the file's first line.
    pub(crate) fn description(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }
}
