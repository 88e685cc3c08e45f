//! From a scene back to TOML.

use toml::{Table, Value};

use super::Scene;

impl Scene {
    /// The scene as a TOML file with every default filled in. Reading it gives exactly this scene again.
    pub fn to_toml(&self) -> String {
        // The toml crate would make a section of every shape, which is hard to read and to copy from.
        let (mut top, mut sections) = (String::new(), String::new());
        for (name, value) in self.to_tree() {
            match &value {
                Value::Table(table) => sections += &section(&format!("[{name}]"), table),
                Value::Array(items) if items.iter().all(Value::is_table) => {
                    let tables = items.iter().filter_map(Value::as_table);
                    sections.extend(tables.map(|table| section(&format!("[[{name}]]"), table)));
                }
                _ => top += &format!("{name} = {value}\n"),
            }
        }
        top + &sections
    }

    pub(super) fn to_tree(&self) -> Table {
        let plain = "a scene holds only numbers, words, lists and tables";
        let mut tree = Table::try_from(self).expect(plain);
        tree.insert("gravity".into(), Value::try_from(self.keyed_gravity()).expect(plain));
        tree
    }
}

fn section(header: &str, table: &Table) -> String {
    let entries: String = table.iter().map(|(name, value)| format!("{name} = {value}\n")).collect();
    format!("\n{header}\n{entries}")
}
