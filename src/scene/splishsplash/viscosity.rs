//! A material's viscosity. Ours is SPlisHSPlasH's standard one, and stands in for those that solve the same equation.

use super::{Import, Material};
use crate::scene::problem::{Checked, number, rounded};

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
/// XSPH replaces a share of a velocity by the kernel's mean, and so diffuses by a sixth of the kernel's mean square
/// radius in each step. This is that in spacings squared.
const XSPH_DIFFUSION: f64 = 0.15;
/// The explicit viscosity's longest step, in spacing^2 / viscosity.
const DIFFUSION_NUMBER: f64 = 0.08;
/// An implicit viscosity is refused if the explicit one would need this many times as many steps.
const MOST_SUBSTEPS: f64 = 50.0;
/// A value from here on, in a dialect that may be from before version 2.10, is in Pa s.
const DYNAMIC: f64 = 1000.0;

impl Import {
    pub(super) fn viscosity(&mut self, material: &Material) -> Checked {
        const USE_STANDARD: &str = "set it to 1, and give `viscosity` in m^2/s";
        let (method, model) = (material.get("viscosityMethod"), self.viscosity_model(material)?);
        let block = if let Model::Constraint(name) | Model::Implicit(name) = model {
            name
        } else {
            "Standard viscosity"
        };
        let field = self.origin("liquid.viscosity", material.in_block(block, "viscosity"));
        let step = self.scene.solver.max_time_step.unwrap_or_default();
        let (square, mut viscosity) = (self.scene.spacing.powi(2), 0.0);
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
                if step * viscosity > MOST_SUBSTEPS * DIFFUSION_NUMBER * square {
                    self.refuse(
                        &method,
                        "a liquid so thick that it needs an implicit viscosity",
                        USE_STANDARD,
                    );
                }
                self.note(&method, "is approximated by the explicit viscosity, with the same coefficient");
            }
        }

        let share = smoothing.or(if model == Model::Xsph { 0.01 } else { 0.0 })?;
        if share > 0.0 && step > 0.0 {
            let added = rounded(XSPH_DIFFUSION * share * square / step, 3);
            self.note(
                &smoothing,
                &format!("is XSPH smoothing, and is approximated by {} m^2/s of viscosity", number(added)),
            );
            viscosity = rounded(viscosity + added, 12);
        }
        self.scene.liquid.viscosity = viscosity;

        let at_walls = (model != Model::Off).then(|| material.in_block(block, "viscosityBoundary"));
        for field in at_walls.into_iter().chain([material.in_block("XSPH", "xsphBoundary")]) {
            if field.or(0.0)? != 0.0 {
                self.refuse(
                    &field,
                    "viscosity at walls",
                    "set it to 0 for walls that the liquid slips along",
                );
            }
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
