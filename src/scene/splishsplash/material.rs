//! The `Materials` section: finding a liquid's settings in any dialect, its density, and the effects that we lack.

use super::{Import, integer, keys, setting};
use crate::scene::field::Field;
use crate::scene::problem::Checked;

/// The keys that select a model, what it is a model of, and how many there are.
const EFFECTS: [(&str, &str, i32); 3] = [
    ("vorticityMethod", "a vorticity model", 3),
    ("dragMethod", "air drag", 2),
    ("elasticityMethod", "an elastic solid", 4),
];

/// The tables that describe one liquid. Later ones override earlier ones.
pub(super) struct Material<'a> {
    /// The first is the section named after the liquid, which is there only in scenes from before version 2.7.
    tables: Vec<Field<'a>>,
    /// Those and the materials without an `id`, of which only the keys for emitters count.
    emitter_tables: Vec<Field<'a>>,
}

impl<'a> Material<'a> {
    pub(super) fn get(&self, name: &str) -> Field<'a> {
        self.in_block("", name)
    }

    pub(super) fn in_block(&self, block: &str, name: &str) -> Field<'a> {
        last(&self.tables, block, name)
    }

    pub(super) fn emitter_setting(&self, name: &str) -> Field<'a> {
        last(&self.emitter_tables, "", name)
    }

    pub(super) fn has_key(&self, test: impl Fn(&str) -> bool) -> bool {
        self.tables.iter().flat_map(Field::names).flatten().any(test)
    }

    pub(super) fn is_before_2_7(&self) -> bool {
        self.tables.len() == 1 && self.tables[0].is_present()
    }
}

/// Where no table has the key, it is missing from the last.
fn last<'a>(tables: &[Field<'a>], block: &str, name: &str) -> Field<'a> {
    let mut fields = tables.iter().rev().map(|table| setting(table, block, name));
    fields.find(Field::is_present).unwrap_or_else(|| tables[tables.len() - 1].get(name))
}

impl Import {
    /// Reads the materials of all `phases`, for what they are refused for, and returns that of the first.
    pub(super) fn material<'a>(&mut self, root: &Field<'a>, phases: &[&str]) -> Checked<Material<'a>> {
        let section =
            |phase: &&str| Material { tables: vec![root.get(phase)], emitter_tables: vec![root.get(phase)] };
        let mut materials: Vec<_> = phases.iter().map(section).collect();
        for table in root.get("Materials").items()? {
            let id = table.get("id").optional()?;
            let owner = phases.iter().position(|&phase| phase == id.unwrap_or("Fluid"));
            owner.iter().for_each(|&owner| materials[owner].emitter_tables.push(table.clone()));
            match owner.filter(|_| id.is_some()) {
                Some(owner) => materials[owner].tables.push(table),
                None => {
                    let remark =
                        format!("is ignored, as its `id` is not that of the liquid, {:?}", phases[0]);
                    self.note(&table, &remark);
                }
            }
        }
        for material in materials.iter().rev() {
            self.physics(material)?;
        }
        Ok(materials.swap_remove(0))
    }

    fn physics(&mut self, material: &Material) -> Checked {
        for table in &material.tables {
            self.expect_keys(
                table,
                &[keys::MATERIAL, keys::VISCOSITY, keys::XSPH, keys::TENSION],
                keys::IGNORED_MATERIAL,
            )?;
            self.expect_keys(&table.get("Standard viscosity"), &[keys::VISCOSITY], &[])?;
            self.expect_keys(&table.get("XSPH"), &[keys::XSPH], &[])?;
        }
        for (name, effect, models) in EFFECTS {
            if self.method(&material.get(name), 0, models)? > 0 {
                self.refuse(&material.get(name), effect, "set it to 0 to run the scene without");
            }
        }
        self.scene.liquid.density = self.origin("liquid.density", material.get("density0")).or(1000.0)?;
        self.viscosity(material)
    }

    /// The number of a method, or 0 if it is off. So is one beyond the `last`.
    pub(super) fn method(&mut self, field: &Field, default: i32, last: i32) -> Checked<i32> {
        let number = integer(field, default)?.max(0);
        if number > last {
            self.note(field, "names no method that version 2.19 has, and so is off, as it is there");
        }
        Ok(if number > last { 0 } else { number })
    }
}
