//! `meniscus scenes`

use clap::Args;

use super::console;
use crate::scene::{BUILT_IN, BuiltIn};
use crate::{Error, Result};

#[derive(Args)]
pub(super) struct Scenes {
    /// Print this scene's file
    name: Option<String>,
    /// Print the JSON Schema of scenes, with which editors complete and check them
    #[arg(long, conflicts_with = "name")]
    schema: bool,
}

impl Scenes {
    pub(super) fn execute(self) -> Result<()> {
        if self.schema {
            return console::print(include_str!("../../docs/scene.schema.json").trim_end());
        }
        let Some(name) = self.name else {
            let rows: Vec<_> =
                BUILT_IN.iter().map(|scene| [scene.name, scene.description()].map(String::from)).collect();
            return console::print(&console::table(&rows));
        };
        let scene = BuiltIn::find(name.as_ref()).ok_or_else(|| {
            Error::input(format!(
                "there is no built-in scene named `{name}`\n  help: {}",
                BuiltIn::suggest(&name)
            ))
        })?;
        console::print(scene.text.trim_end())
    }
}
