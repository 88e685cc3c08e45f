//! A material's viscosity. Ours stands in for those of SPlisHSPlasH's models whose coefficient is in m^2/s.

use super::{Import, Material};
use crate::scene::Integration;
use crate::scene::problem::Checked;

#[derive(Clone, Copy, PartialEq)]
enum Model {
    Off,
    Standard,
    /// Only before version 2.12 was it one of the methods.
    Xsph,
    /// Its coefficient is a pure number, with no viscosity to match.
    Constraint(&'static str),
    Implicit(&'static str),
}

impl Model {
    fn block(self) -> &'static str {
        if let Self::Constraint(name) | Self::Implicit(name) = self { name } else { "Standard viscosity" }
    }
}

/// By `viscosityMethod`, with the names of their blocks.
const MODELS: [Model; 7] = [
    Model::Off,
    Model::Standard,
    Model::Constraint("Bender and Koschier 2017"),
    Model::Constraint("Peer et al. 2015"),
    Model::Constraint("Peer et al. 2016"),
    Model::Implicit("Takahashi et al. 2015 (improved)"),
    Model::Implicit("Weiler et al. 2018"),
];
/// From this share of the liquid's viscosity on, that at the walls leaves no slip to speak of.
const STICKING: f64 = 0.1;
/// A value from here on, in a dialect that may be from before version 2.10, is in Pa s.
const DYNAMIC: f64 = 1000.0;

impl Import {
    pub(super) fn viscosity(&mut self, material: &Material) -> Checked {
        const USE_STANDARD: &str = "set it to 1, and give `viscosity` in m^2/s";
        let (method, model) = (material.get("viscosityMethod"), self.viscosity_model(material)?);
        let field = self.origin("liquid.viscosity", material.in_block(model.block(), "viscosity"));
        let mut viscosity = 0.0;
        let mut smoothing = material.in_block("XSPH", "xsph");
        match model {
            Model::Off => {}
            Model::Standard => viscosity = field.or(0.01)?,
            Model::Xsph => smoothing = field,
            Model::Constraint(name) => {
                self.refuse(&method, &format!("the viscosity model of {name}"), USE_STANDARD)
            }
            Model::Implicit(name) => {
                viscosity = field.or(0.01)?;
                if material.is_before_2_7() || (viscosity >= DYNAMIC && !material.get(name).is_present()) {
                    self.note(&field, "is taken to be in Pa s, as it was before version 2.10");
                    viscosity /= self.scene.liquid.density;
                }
                self.scene.solver.viscosity = Integration::Implicit;
            }
        }
        self.scene.liquid.viscosity = viscosity;
        self.scene.solver.xsph =
            self.origin("solver.xsph", smoothing).or(if model == Model::Xsph { 0.01 } else { 0.0 })?;
        let at_walls = material.in_block("XSPH", "xsphBoundary");
        if at_walls.or(0.0)? != 0.0 {
            self.refuse(&at_walls, "XSPH at walls", "set it to 0 for walls that the liquid slips along");
        }
        Ok(())
    }

    /// The solids must all be there.
    pub(super) fn wall_viscosity(&mut self, material: &Material) -> Checked {
        let notes = self.scene.import_notes.len();
        let model = self.viscosity_model(material)?;
        self.scene.import_notes.truncate(notes);
        let field = material.in_block(model.block(), "viscosityBoundary");
        let at_walls = field.or(0.0)?;
        if model != Model::Off && at_walls != 0.0 {
            let no_slip = at_walls >= STICKING * material.in_block(model.block(), "viscosity").or(0.01)?;
            self.note(
                &field,
                if no_slip { "is approximated by walls without slip" } else { "is small, and is ignored" },
            );
            self.scene.solids.iter_mut().for_each(|solid| solid.no_slip = no_slip);
        }
        Ok(())
    }

    /// Version 2.12 took XSPH out of the list, where it was number 2, and a file does not say which version it is for.
    fn viscosity_model(&mut self, material: &Material) -> Checked<Model> {
        let field = material.get("viscosityMethod");
        let index = self.method(&field, 1, MODELS.len() as i32)? as usize;
        let old = if index == 2 { Model::Xsph } else { MODELS[index - usize::from(index > 2)] };
        let Some(&new) = MODELS.get(index).filter(|_| !material.is_before_2_7()) else { return Ok(old) };
        let is_new = match new {
            Model::Constraint(name) | Model::Implicit(name) => {
                material.has_key(|key| [name, "XSPH", "xsph"].contains(&key))
                    || !material.get("viscosity").is_present()
            }
            _ => true,
        };
        match (old, new) {
            (Model::Xsph, _) if !is_new => Err(field
                .key
                .problem("is ambiguous: 2 meant XSPH before version 2.12, and a viscosity model that we lack since")
                .help("for XSPH, set it to 0 and give the coefficient as `xsph`")),
            (Model::Constraint(_), Model::Implicit(_)) if !is_new => Err(field
                .key
                .problem("is ambiguous: 5 meant Peer's viscosity model before version 2.12, and Takahashi's since")
                .help("if `viscosity` is in m^2/s, set it to 6")),
            _ => Ok(new),
        }
    }
}
