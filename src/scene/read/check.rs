//! The rules that make a scene valid, beyond the rule that each key is declared with.

use super::files::open_files;
use super::flat::check_flatness;
use super::free::{check_dynamics, check_free_solids};
use super::spacing::check_resolution;
use crate::scene::calibration::Speeds;
use crate::scene::data::{
    Cuboid, Cylinder, Emitter, Fill, Force, Geometry, Integration, Keyframe, Keyframes, MAX_EMITTERS,
    MAX_FILLS, MAX_PROBES, MAX_SINKS, MAX_SOLIDS, MAX_SPEED, MIN_LENGTH, Model, Offset, Opening, Probe,
    Quantity, Sampler, Scene, Shape, Solid, are_parallel,
};
use crate::scene::declare::{Table, within};
use crate::scene::problem::{Checked, Key, Problem, number};

pub(crate) fn checked(mut scene: Scene) -> Checked<Scene> {
    check_values(&mut scene)?;
    open_files(&mut scene, None)?;
    check_wall_speeds(&scene)?;
    check_free_solids(&scene)?;
    check_resolution(&scene)?;
    Ok(scene)
}

/// The rules that need neither the scene's files nor its particles.
pub(crate) fn check_values(scene: &mut Scene) -> Checked {
    let key = Key::from_dotted;
    scene.flatten();
    scene.check_keys(&Key::default())?;
    if !(2..=3).contains(&scene.dimensions) {
        return Err(key("dimensions").problem("must be 2 or 3").help("leave it out for a scene in 3D"));
    }
    check_solver(scene)?;
    if scene.tension.model == Model::Mesh && scene.is_flat() {
        let problem = Problem::at(&key("tension.model"), "the model `mesh` needs three dimensions");
        return Err(problem.help("use `coverage`"));
    }
    check_counts(scene)?;
    for (index, emitter) in scene.emitters.iter().enumerate() {
        check_emitter(&key("emitter").join(index), emitter)?;
    }
    for (index, sink) in scene.sinks.iter().enumerate() {
        check_shape(&key("sink").join(index), &sink.shape)?;
    }
    for (index, fill) in scene.fills.iter().enumerate() {
        check_fill(&key("fill").join(index), fill)?;
    }
    for (index, solid) in scene.solids.iter().enumerate() {
        check_solid(&key("solid").join(index), solid)?;
    }
    check_flatness(scene)?;
    for (index, probe) in scene.probes.iter().enumerate() {
        let key = key("probe").join(index);
        check_name(&key.join("name"), &probe.name, &scene.probes[..index])?;
        if let Some(solid) = probe.on {
            check_solid_index(&key.join("on"), solid, scene.solids.len())?;
        }
        if let Quantity::Force(Force { solid, .. }) = probe.quantity {
            check_solid_index(&key.join("force").join("solid"), solid, scene.solids.len())?;
        }
    }
    Ok(())
}

fn check_solver(scene: &Scene) -> Checked {
    let (solver, key) = (&scene.solver, Key::from_dotted);
    within(0.0..=solver.max_iterations.into(), "it cannot be above `max_iterations`")
        .check_number(&key("solver.min_iterations"), solver.min_iterations.into())?;
    if solver.viscosity == Integration::Explicit && scene.has_no_slip() {
        let problem =
            Problem::at(&key("solver.viscosity"), "a solid with `no_slip` needs the implicit viscosity");
        return Err(problem.help("leave `solver.viscosity` out, or give the solid a `friction` instead"));
    }
    Ok(())
}

fn check_counts(scene: &Scene) -> Checked {
    let key = Key::from_dotted;
    if scene.fills.is_empty() && scene.emitters.is_empty() {
        let help = "add `[[fill]]` and below it, say, `box = { min = [0, 0, 0], max = [0.4, 0.8, 0.4] }`";
        return Err(Problem::at(&key("fill"), "the scene has no liquid").help(help));
    }
    for (name, count, max) in [
        ("emitter", scene.emitters.len(), MAX_EMITTERS),
        ("sink", scene.sinks.len(), MAX_SINKS),
        ("fill", scene.fills.len(), MAX_FILLS),
        ("solid", scene.solids.len(), MAX_SOLIDS),
        ("probe", scene.probes.len(), MAX_PROBES),
    ] {
        if count > max {
            let message = format!("the scene has {count} {name}s, but the limit is {max}");
            let help = if name == "probe" { "remove some" } else { "join or remove some" };
            return Err(Problem::at(&key(name).join(max), message).help(help));
        }
    }
    Ok(())
}

fn check_shape(owner: &Key, shape: &Shape) -> Checked {
    let key = owner.join(shape.name());
    let axes = if shape.half_depth.is_some() { 2 } else { 3 };
    match shape.geometry {
        Geometry::Box(Cuboid { min, max }) => {
            let Some(axis) = (0..axes).find(|&axis| max[axis] - min[axis] < MIN_LENGTH) else {
                return Ok(());
            };
            let (name, min, max) = (["x", "y", "z"][axis], number(min[axis]), number(max[axis]));
            let message = format!("`{key}` is empty: along {name} it goes from {min} to {max}");
            Err(Problem::at(&key.join("max").join(axis), message)
                .help("`max` must be above `min` on every axis"))
        }
        Geometry::Cylinder(Cylinder { start, end, .. }) if start.distance(end) < MIN_LENGTH => {
            let problem = Problem::at(&key.join("end"), format!("`{key}` has no length"));
            Err(problem.help("`start` and `end` are the centres of its two ends"))
        }
        _ => Ok(()),
    }
}

fn check_fill(key: &Key, fill: &Fill) -> Checked {
    let geometry = &fill.shape.geometry;
    if let Geometry::Plane(_) = geometry {
        let problem = key.join("plane").problem("cannot be filled, because it has no end");
        return Err(problem.help("use a box; what lies outside the containers is left out").blame_name());
    }
    check_shape(key, &fill.shape)?;
    let Some(Sampler { dense_mode, invert, cells }) = fill.splishsplash else { return Ok(()) };
    let complaint = match geometry {
        _ if dense_mode > 2 => "needs a `dense_mode` of 0, 1 or 2",
        _ if cells.is_some_and(|cells| cells.min_element() == 0) => {
            "needs one or more `cells` along each axis"
        }
        Geometry::Mesh(_) => return Ok(()),
        _ if invert || cells.is_some() => "has `invert` and `cells` only for a mesh",
        Geometry::Box(_) => return Ok(()),
        _ => "goes only with a box or a mesh",
    };
    Err(key.join("splishsplash").problem(complaint))
}

fn check_solid(key: &Key, solid: &Solid) -> Checked {
    if solid.container && matches!(solid.shape.geometry, Geometry::Plane(_)) {
        let problem = Problem::at(&key.join("container"), "a plane cannot be a container");
        return Err(problem.help("remove `container`; the liquid is on the side that `normal` points to"));
    }
    check_shape(key, &solid.shape)?;
    check_dynamics(key, solid)?;
    let Some(Keyframes(keyframes)) = &solid.motion.keyframes else { return Ok(()) };
    let (key, axis) = (key.join("keyframes"), solid.motion.keyframe_axis());
    let has_another_axis = |keyframe: &Keyframe<Offset>| {
        keyframe.content.axis().zip(axis).is_some_and(|(own, first)| own.distance(first) > 1e-6)
    };
    if let Some(index) = keyframes.iter().position(has_another_axis) {
        let problem =
            key.join(index).join("rotate").join("axis").problem("differs from that of the earlier keyframes");
        return Err(
            problem.help("to turn about several axes, give degrees about each as `rotate = [0, 30, 90]`")
        );
    }
    let jumps =
        |pair: &[Keyframe<Offset>]| pair[0].time == pair[1].time && pair[0].content != pair[1].content;
    if let Some(index) = keyframes.windows(2).position(jumps) {
        let problem = Problem::at(&key.join(index + 1).join("time"), "a solid cannot jump");
        return Err(problem.help("give it time to move, so that the liquid can make way"));
    }
    Ok(())
}

fn check_emitter(key: &Key, emitter: &Emitter) -> Checked {
    if matches!(emitter.opening, Opening::Rectangular { up, .. } if are_parallel(up, emitter.direction)) {
        let help = "it says which way the opening's height lies, so it must point across the jet";
        return Err(key.join("up").problem("lies along `direction`").help(help));
    }
    if emitter.position.track().rates().any(|velocity| velocity.length() > MAX_SPEED) {
        let help = "give the move more time; two keyframes at the same time make a jump";
        return Err(key.join("position").problem("changes by more than 1e5 m/s").help(help));
    }
    if let Some(stop) = emitter.stop.filter(|&stop| stop < emitter.start) {
        let message =
            format!("`{key}` stops at {} s, before it starts at {} s", number(stop), number(emitter.start));
        return Err(Problem::at(&key.join("stop"), message).help("both count from the start of the run"));
    }
    Ok(())
}

fn check_name(key: &Key, name: &str, earlier: &[Probe]) -> Checked {
    let complaint = if name.trim().is_empty() {
        "is empty".to_owned()
    } else if name.contains(char::is_control) {
        "has a line break, a tab or another control character".to_owned()
    } else if name.contains(char::REPLACEMENT_CHARACTER) {
        "has letters in an unknown encoding; save the scene as UTF-8".to_owned()
    } else if name == "time" {
        "cannot be `time`, which is the first column".to_owned()
    } else if let Some(twin) = earlier.iter().position(|probe| probe.name == name) {
        format!("is also the name of `probe.{twin}`")
    } else {
        return Ok(());
    };
    Err(key.problem(complaint).help("a probe's name heads its column in probes.csv"))
}

fn check_solid_index(key: &Key, index: u32, solids: usize) -> Checked {
    let help = match solids {
        _ if (index as usize) < solids => return Ok(()),
        0 => "the scene has no `[[solid]]`".to_owned(),
        _ => format!("solids count from 0, so the last one is {}", solids - 1),
    };
    Err(key.problem(format!("cannot be {index}")).help(help))
}

fn check_wall_speeds(scene: &Scene) -> Checked {
    for (index, solid) in scene.solids.iter().enumerate() {
        let speed = Speeds::of(scene, solid).top();
        if speed > MAX_SPEED {
            let complaint = format!("moves at up to {speed:.1e} m/s, but the limit is {}", number(MAX_SPEED));
            let problem = Key::from_dotted("solid").join(index).problem(complaint);
            return Err(problem.help("lengths are in metres, and times in seconds"));
        }
    }
    Ok(())
}
