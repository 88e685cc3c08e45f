//! A material's viscosity. Ours stands in for those of SPlisHSPlasH's models whose coefficient is in m^2/s.

use super::draft::Import;
use super::material::{Material, read_method};
use crate::scene::data::Integration;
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

pub(super) fn read_viscosity(import: &mut Import, material: &Material) -> Checked {
    const USE_STANDARD: &str = "set it to 1, and give `viscosity` in m^2/s";
    let (method, model) = (material.get("viscosityMethod"), read_viscosity_model(import, material)?);
    let field = import.origin("liquid.viscosity", material.in_block(model.block(), "viscosity"));
    let mut viscosity = 0.0;
    let mut smoothing = material.in_block("XSPH", "xsph");
    match model {
        Model::Off => {}
        Model::Standard => viscosity = field.or(0.01)?,
        Model::Xsph => smoothing = field,
        Model::Constraint(name) => {
            import.refuse(&method, &format!("the viscosity model of {name}"), USE_STANDARD)
        }
        Model::Implicit(name) => {
            viscosity = field.or(0.01)?;
            if material.is_before_2_7() || (viscosity >= DYNAMIC && !material.get(name).is_present()) {
                import.note(&field, "is taken to be in Pa s, as it was before version 2.10");
                viscosity /= import.scene.liquid.density;
            }
            import.scene.solver.viscosity = Integration::Implicit;
        }
    }
    import.scene.liquid.viscosity = viscosity;
    import.scene.solver.xsph =
        import.origin("solver.xsph", smoothing).or(if model == Model::Xsph { 0.01 } else { 0.0 })?;
    let at_walls = material.in_block("XSPH", "xsphBoundary");
    if at_walls.or(0.0)? != 0.0 {
        import.refuse(&at_walls, "XSPH at walls", "set it to 0 for walls that the liquid slips along");
    }
    Ok(())
}

/// Call this after all solids have been added.
pub(super) fn read_wall_viscosity(import: &mut Import, material: &Material) -> Checked {
    let notes = import.scene.import_notes.len();
    let model = read_viscosity_model(import, material)?;
    import.scene.import_notes.truncate(notes);
    let field = material.in_block(model.block(), "viscosityBoundary");
    let at_walls = field.or(0.0)?;
    if model != Model::Off && at_walls != 0.0 {
        let no_slip = at_walls >= STICKING * material.in_block(model.block(), "viscosity").or(0.01)?;
        import.note(
            &field,
            if no_slip { "is approximated by walls without slip" } else { "is small, and is ignored" },
        );
        import.scene.solids.iter_mut().for_each(|solid| solid.no_slip = no_slip && !solid.is_free());
    }
    Ok(())
}

/// Version 2.12 took XSPH out of the list, where it was number 2, and a file does not say which version it is for.
fn read_viscosity_model(import: &mut Import, material: &Material) -> Checked<Model> {
    let field = material.get("viscosityMethod");
    let index = read_method(import, &field, 1, MODELS.len() as i32)? as usize;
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
            .problem(
                "is ambiguous: 2 meant XSPH before version 2.12, and a viscosity model that we lack since",
            )
            .help("for XSPH, set it to 0 and give the coefficient as `xsph`")),
        (Model::Constraint(_), Model::Implicit(_)) if !is_new => Err(field
            .key
            .problem(
                "is ambiguous: 5 meant Peer's viscosity model before version 2.12, and Takahashi's since",
            )
            .help("if `viscosity` is in m^2/s, set it to 6")),
        _ => Ok(new),
    }
}
