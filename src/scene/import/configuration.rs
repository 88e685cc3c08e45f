//! The `Configuration` section: radius, gravity, time stepping and the solver.

use super::draft::{Import, REMOVE};
use super::keys;
use super::values::{flag, integer, setting};
use crate::scene::data::{Gradient, Keyed, Method};
use crate::scene::declare::Field;
use crate::scene::problem::{Checked, rounded};

/// By `simulationMethod`. Any other number means DFSPH.
const SOLVERS: [&str; 7] = ["WCSPH", "PCISPH", "PBF", "IISPH", "DFSPH", "Projective Fluids", "ICSPH"];

pub(super) fn read_configuration(import: &mut Import, table: &Field) -> Checked {
    import.expect_keys(table, &[keys::CONFIGURATION, keys::DFSPH], keys::IGNORED_CONFIGURATION)?;
    if flag(&import.origin("dimensions", table.get("sim2D")), false)? {
        import.scene.dimensions = 2;
    }
    if !table.get("scriptFile").or("")?.is_empty() {
        import.refuse(&table.get("scriptFile"), "a Python script", REMOVE);
    }
    let method = table.get("simulationMethod");
    let name = SOLVERS.get(integer(&method, 4)? as usize).copied().unwrap_or("DFSPH");
    match Method::NAMES.iter().find(|(ours, _)| ours.eq_ignore_ascii_case(name)) {
        Some(&(_, ours)) => import.scene.solver.method = ours,
        None => import.refuse(&method, &format!("the solver {name}"), "set it to 4, which is DFSPH"),
    }

    let radius = import.origin("spacing", table.get("particleRadius"));
    import.scene.spacing = 2.0 * radius.or(0.025)?;
    if import.scene.spacing <= 0.0 {
        return Err(radius.key.problem("must be above 0").help("it is half the distance between particles"));
    }
    let gravity = import.origin("gravity", table.get("gravitation")).or(import.scene.gravity)?;
    import.scene.set_gravity(Keyed::Steady(gravity));
    import.scene.up = import.scene.up_by_gravity().filter(|_| !import.scene.is_flat()).unwrap_or_default();
    let stop = import.origin("duration", table.get("stopAt")).or(-1.0)?;
    if stop > 0.0 {
        import.scene.duration = stop;
    }
    import.scene.solver.artificial_viscosity = 0.0;
    import.scene.solver.gradient = Gradient::Plain;
    import.scene.solver.max_cfl = Some(0.0);
    read_time_step(import, table)?;
    if import.scene.solver.method == Method::Wcsph { Ok(()) } else { read_solver(import, table) }
}

/// The equation of state of WCSPH. The liquid's density must be known.
pub(super) fn read_stiffness(import: &mut Import, table: &Field) -> Checked {
    if import.scene.solver.method == Method::Wcsph {
        import.expect_keys(&table.get("WCSPH"), &[&["stiffness", "exponent"]], &[])?;
        let stiffness = import.origin("solver.sound_speed", setting(table, "WCSPH", "stiffness")).or(50.0)?;
        let exponent = import.origin("solver.exponent", setting(table, "WCSPH", "exponent")).or(7.0)?;
        import.scene.solver.exponent = exponent;
        import.scene.solver.sound_speed = Some((stiffness * exponent / import.scene.liquid.density).sqrt());
    }
    Ok(())
}

fn read_time_step(import: &mut Import, table: &Field) -> Checked {
    let (method, lower_bound) = (table.get("cflMethod"), table.get("cflMinTimeStepSize"));
    let method_number = integer(&method, 1)?;
    let (bound, default) = if let 1 | 2 = method_number {
        let factor = import.origin("solver.cfl", table.get("cflFactor")).or(0.5)?;
        import.scene.solver.cfl = rounded(0.4 * factor, 12);
        ("cflMaxTimeStepSize", 0.005)
    } else {
        import.note(&method, "asks for a fixed step; it is shortened where stability needs that");
        ("timeStepSize", 0.001)
    };
    import.scene.solver.max_time_step =
        Some(import.origin("solver.max_time_step", table.get(bound)).or(default)?);
    if method_number == 2 {
        import.note(&method, "is treated as 1: the step does not depend on the number of iterations");
    }
    if lower_bound.is_present() {
        import.note(&lower_bound, "is ignored: steps get as short as stability needs");
    }
    Ok(())
}

fn read_solver(import: &mut Import, table: &Field) -> Checked {
    let (method, block) = (import.scene.solver.method, import.scene.solver.method.name().to_uppercase());
    import.expect_keys(&table.get(&block), &[keys::DFSPH], &[])?;
    let get = |name| setting(table, &block, name);
    let from_percent = |percent: f64| rounded(percent / 100.0, 12);
    let density_error = import.origin("solver.density_error", get("maxError")).or(0.01)?;
    let mut divergence_error = import.origin("solver.divergence_error", get("maxErrorV")).or(0.1)?;
    let max_iterations = integer(&import.origin("solver.max_iterations", get("maxIterations")), 100)?;
    let min_iterations = integer(&get("minIterations"), 2)?.min(max_iterations);
    if method == Method::Dfsph && integer(&get("maxIterationsV"), max_iterations)? != max_iterations {
        import.note(&get("maxIterationsV"), "is ignored: `maxIterations` limits both solvers");
    }
    if method == Method::Dfsph && !flag(&get("enableDivergenceSolver"), true)? {
        import.note(&get("enableDivergenceSolver"), "is approximated by allowing that solver any error");
        divergence_error = 100.0;
    }

    let solver = &mut import.scene.solver;
    (solver.density_error, solver.divergence_error) =
        (from_percent(density_error), from_percent(divergence_error));
    (solver.min_iterations, solver.max_iterations) =
        (min_iterations.max(0) as u32, max_iterations.max(0) as u32);
    Ok(())
}
