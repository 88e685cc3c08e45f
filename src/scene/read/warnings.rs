//! What is allowed in a scene, but probably not what its author wants.

use super::free::free_solid_warnings;
use super::spacing::why_empty;
use super::units::{file_warnings, unit_warnings};
use crate::scene::data::{
    Form, Integration, Kernel, MAX_DISTANCE, Method, Model, Quantity, Scene, Solver, Tension, Wetting,
};
use crate::scene::problem::{number, rounded};
use crate::scene::sampling::{clearance, count_warning, fill_counts, room_of_fill};

/// In spacings from the origin. Here rounding a position changes densities by about the solver's tolerance.
const NOISY_DISTANCE: f64 = 2e4;
/// A run with more steps than this is unlikely to be meant.
const MANY_STEPS: f64 = 1e7;
/// How far a height probe may lie within a wall, in spacings. WGSL twin: `probe/height.wesl`.
const WALL_SLACK: f64 = 0.05;

pub(crate) fn warnings(scene: &Scene) -> Vec<String> {
    let count_warning = count_warning(scene);
    let mut warnings = [
        scene.import_notes.clone(),
        solver_warnings(scene),
        tension_warnings(scene),
        file_warnings(scene),
        unit_warnings(scene),
        Vec::from_iter(count_warning.clone()),
    ]
    .concat();
    let mut warn_if = |condition: bool, warning: String| warnings.extend(condition.then_some(warning));
    let Scene { spacing, duration, solver, liquid, .. } = scene;

    warn_if(
        solver.cfl > 0.5,
        format!("`solver.cfl` is {}; above 0.5 the run may become unstable", number(solver.cfl)),
    );
    warn_if(
        solver.max_cfl.is_some_and(|most| most > solver.cfl)
            && (solver.method != Method::Dfsph || !scene.emitters.is_empty()),
        "`solver.max_cfl` has no effect: it counts only under DFSPH, and without emitters".to_owned(),
    );
    warn_if(
        scene.up_by_gravity().is_some_and(|up| up != scene.up),
        format!(
            "`up` is {}, but gravity pulls along another axis; pictures and height probes follow `up`",
            scene.up.name()
        ),
    );
    let percent = number(rounded(100.0 * solver.density_error, 3));
    warn_if(
        solver.density_error > 0.01,
        format!("`solver.density_error` is a fraction, so this lets the liquid shrink by {percent} %"),
    );
    warn_if(
        solver.max_time_step.is_some_and(|step| duration / step > MANY_STEPS),
        "`solver.max_time_step` is so short that the run needs more than ten million steps".to_owned(),
    );
    // Momentum must not diffuse further than a spacing in one step.
    warn_if(
        solver.viscosity == Integration::Explicit
            && duration * liquid.viscosity / spacing.powi(2) > 0.1 * MANY_STEPS,
        "`liquid.viscosity` is so high that the run needs millions of steps; leave `solver.viscosity` out"
            .to_owned(),
    );
    warn_if(
        scene.has_no_slip() && liquid.viscosity == 0.0,
        "`no_slip` acts through `liquid.viscosity`, which is 0".to_owned(),
    );
    warn_if(
        liquid.diffusivity > 0.0 && !scene.has_color_keys(),
        "`liquid.diffusivity` spreads dye, and no fill or emitter has a `color`".to_owned(),
    );
    warn_if(
        scene.solids.is_empty() && scene.sinks.is_empty() && scene.gravity.length() > 0.0,
        "the scene has gravity but no solid, so the liquid will fall for ever".to_owned(),
    );

    for (index, (fill, count)) in scene.fills.iter().zip(fill_counts(scene)).enumerate() {
        let placed = fill.shape.placed();
        if count == 0 {
            let (cause, help) = why_empty(scene, index);
            warn_if(true, format!("`fill.{index}` has no particles: it {cause}; {help}"));
        } else if let Form::Box { half_size } = placed.form
                // A box that has all its sites needs no measuring.
                && (count as f64 * spacing.powi(3) / (8.0 * half_size.element_product()) - 1.0).abs() > 1e-6
                // An import says itself what it has left out.
                && scene.import_notes.is_empty()
 && count_warning.is_none()
                && let Some(room) = room_of_fill(scene, index).filter(|&room| room > 0.0)
        {
            let share = 100.0 * count as f64 * spacing.powi(3) / room;
            warn_if(
                (share - 100.0).abs() > 5.0,
                format!(
                    "`fill.{index}` gets {share:.0} % of its volume, as its edges, or the walls round it, are not whole spacings apart"
                ),
            );
        }
        warn_if(
            placed.farthest_coordinate() > NOISY_DISTANCE * spacing,
            format!(
                "`fill.{index}` is so far from the origin that 32-bit positions add noise; move it closer"
            ),
        );
    }
    for (index, solid) in scene.solids.iter().enumerate() {
        warn_if(
            solid.shape.placed().farthest_coordinate() > MAX_DISTANCE * spacing,
            format!("`solid.{index}` reaches so far from the origin that 32-bit positions blur its surface"),
        );
    }
    warnings.extend(free_solid_warnings(scene));
    warnings.extend(probe_warnings(scene));
    warnings.extend(flow_warnings(scene));
    warnings
}

/// The keys that are set but have no effect under the scene's method, and a kernel that is unstable.
fn solver_warnings(scene: &Scene) -> Vec<String> {
    let (solver, default) = (&scene.solver, Solver::default());
    let of_wcsph = [
        ("sound_speed", solver.sound_speed.is_some()),
        ("exponent", solver.exponent != default.exponent),
        ("negative_pressure", solver.negative_pressure != default.negative_pressure),
    ];
    let idle = of_wcsph.into_iter().filter(|&(_, is_set)| is_set && solver.method != Method::Wcsph);
    let idle =
        idle.map(|(name, _)| format!("`solver.{name}` has no effect: only the method `wcsph` takes it"));
    let simmers = solver.kernel == Kernel::Mueller && solver.support > 2.2 && scene.gravity.length() > 0.0;
    let simmering =
        "with a `solver.support` this wide, Mueller's kernels set liquid simmering under its own weight";
    idle.chain(simmers.then(|| simmering.to_owned())).collect()
}

/// The keys that are set but have no effect under the scene's model.
fn tension_warnings(scene: &Scene) -> Vec<String> {
    let Tension { model, coefficient, area_coefficient, .. } = scene.tension;
    let (is_coverage, is_physical) = (model == Model::Coverage, !model.is_pairwise());
    let is_off = scene.liquid.surface_tension == 0.0 && (is_physical || coefficient.is_none());
    let any_solid = |test: fn(&Wetting) -> bool| scene.solids.iter().any(|solid| test(&solid.wetting));
    let cases = [
        (
            is_physical && coefficient.is_some(),
            "`tension.coefficient` has no effect: the models `coverage` and `mesh` take `liquid.surface_tension`",
        ),
        (
            is_physical && any_solid(|wetting| wetting.adhesion.is_some()),
            "`adhesion` has no effect: the models `coverage` and `mesh` take a solid's `contact_angle`",
        ),
        (
            !is_physical && scene.tension.ambient_pressure.is_some(),
            "`tension.ambient_pressure` has no effect: only the models `coverage` and `mesh` take it",
        ),
        (
            model != Model::Wang && area_coefficient.is_some(),
            "`tension.area_coefficient` has no effect: only the model `wang` takes it",
        ),
        (
            is_off && any_solid(|wetting| wetting.contact_angle != Wetting::default().contact_angle),
            "`contact_angle` has no effect while `liquid.surface_tension` is 0",
        ),
        (
            is_off && !is_coverage,
            "`tension.model` has no effect without `liquid.surface_tension` or `tension.coefficient`",
        ),
    ];
    cases.into_iter().filter(|case| case.0).map(|case| case.1.to_owned()).collect()
}

/// Warnings about probes that no liquid can come near.
fn probe_warnings(scene: &Scene) -> impl Iterator<Item = String> {
    scene.probes.iter().enumerate().filter_map(|(index, probe)| {
        let solid = scene.solids.iter().position(|solid| match probe.quantity {
            Quantity::Pressure(point) => clearance(solid, point) < -0.5 * scene.spacing,
            Quantity::Height(place) => {
                let bounds = solid.shape.placed().bounds().filter(|_| solid.container);
                bounds.is_some_and(|(low, high)| {
                    let nearest = place.clamp(scene.up.level_part(low), scene.up.level_part(high));
                    place.distance(nearest) > WALL_SLACK * scene.spacing
                })
            }
            Quantity::Force(_) => false,
        })?;
        let place = if scene.solids[solid].container { "outside the container" } else { "inside" };
        Some(format!("`probe.{index}` lies {place} `solid.{solid}`, where there is no liquid to measure"))
    })
}

fn flow_warnings(scene: &Scene) -> Vec<String> {
    let mut warnings = Vec::new();
    for (index, emitter) in scene.emitters.iter().enumerate() {
        let mut warn_if = |condition: bool, warning: &str| {
            warnings.extend(condition.then(|| format!("`emitter.{index}` {warning}")))
        };
        let mouth = emitter.path().at(emitter.start) + 0.5 * scene.spacing * emitter.axes().z_axis;
        warn_if(
            scene.solids.iter().any(|solid| clearance(solid, mouth) < 0.0),
            "starts inside a solid or outside a container, and emits nothing there",
        );
        warn_if(
            emitter.mouth().area() < 0.999 * scene.rest_spacing().powi(2),
            "is narrower than a spacing, so its jet is a row of single particles",
        );
        warn_if(
            scene.duration > 0.0 && emitter.speed_track().integral(scene.duration) == 0.0,
            "emits nothing within the scene's duration",
        );
    }
    for (index, sink) in scene.sinks.iter().enumerate() {
        if sink
            .shape
            .placed()
            .bounds()
            .is_some_and(|(min, max)| (max - min).min_element() < 0.99 * scene.spacing)
        {
            warnings.push(format!("`sink.{index}` is thinner than a spacing, so particles may miss it"));
        }
    }
    warnings
}
