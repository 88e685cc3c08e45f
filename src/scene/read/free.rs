//! The rules for free solids.

use glam::DVec3;

use crate::geometry::Closure;
use crate::scene::calibration::Mass;
use crate::scene::data::{Form, Scene, Solid};
use crate::scene::problem::{Checked, Key, number, rounded};
use crate::scene::sampling::{clearance, patches};

/// How far two solids may overlap at the start, in spacings. Their contacts undo that gently.
const MOST_OVERLAP: f64 = 0.25;
/// A mesh has no volume if that is below this fraction of the cube on its diagonal.
const LEAST_VOLUME: f64 = 1e-6;
/// An inertia may differ from mass times radius^2 by this factor. Beyond it, 32-bit floats could not invert it.
const INERTIA_RANGE: f64 = 1e6;
/// The particles that a solid has to displace to be carried by them, along each axis.
const LEAST_SPACINGS: f64 = 3.0;
/// The lightest solid that is validated, over the liquid's density.
const LEAST_DENSITY: f64 = 0.05;

/// The rules that need no file.
pub(super) fn check_dynamics(key: &Key, solid: &Solid) -> Checked {
    let (keys, motion) = (&solid.dynamics, &solid.motion);
    let refuse = |names: &[(&str, bool)], complaint: &str, help: &str| {
        let given = names.iter().find(|(_, is_given)| *is_given);
        given.map_or(Ok(()), |(name, _)| Err(key.join(name).problem(complaint).help(help).blame_name()))
    };
    let (velocity, lock) = (("velocity", keys.velocity.is_some()), ("lock", keys.lock.is_some()));
    if !solid.is_free() {
        let names = [
            ("center_of_mass", keys.center_of_mass.is_some()),
            ("inertia", keys.inertia.is_some()),
            ("hinge", keys.hinge.is_some()),
            velocity,
            lock,
        ];
        let help = "give it a `density` or a `mass`, or move it with `keyframes`";
        return refuse(&names, "is only for a free solid", help);
    }
    let both = [("mass", keys.density.is_some() && keys.mass.is_some())];
    refuse(&both, "cannot go with `density`", "give one of the two")?;
    let script = [
        ("keyframes", motion.keyframes.is_some()),
        ("oscillate", motion.oscillate.is_some()),
        ("pivot", motion.pivot.is_some()),
    ];
    let help = "it starts with its `velocity` and `spin`, and may have a `hinge`";
    refuse(&script, "is not for a free solid, which forces move", help)?;
    if keys.hinge.is_some() {
        refuse(&[velocity, lock], "cannot go with `hinge`", "a solid on a hinge can only turn about that")?;
    }
    let endless = [("container", solid.container), ("plane", solid.shape.placed().form == Form::Plane)];
    let help = "a free solid needs an outside all round; for a boat or a cup, use a mesh whose walls have a thickness";
    refuse(&endless, "cannot be free", help)?;
    refuse(&[("no_slip", solid.no_slip)], "is not for a free solid", "give it a `friction` instead")
}

/// The rules that need the meshes.
pub(super) fn check_free_solids(scene: &Scene) -> Checked {
    for (index, solid) in free_solids(scene) {
        let key = Key::from_dotted("solid").join(index);
        if let Some(inertia) = solid.dynamics.inertia {
            let usual = Mass::of(scene, solid).mass / scene.reported_depth() * radius_of(solid).powi(2);
            if inertia.min_element() * INERTIA_RANGE < usual || inertia.max_element() > INERTIA_RANGE * usual
            {
                let help =
                    format!("it is in kg m^2, and mass times radius^2 is {}", number(rounded(usual, 2)));
                return Err(key.join("inertia").problem("is out of all proportion to the solid").help(help));
            }
        }
        if let Some(surface) = solid.shape.surface() {
            let help = "a free solid has to enclose a volume; give the walls of a boat or a cup a thickness";
            if surface.closure() == Closure::Open {
                return Err(key.problem("is free, but its mesh is open").help(help));
            }
            if Mass::of(scene, solid).volume
                < LEAST_VOLUME * (2.0 * surface.half_size.length()).powi(2) * depth_of(scene, solid)
            {
                return Err(key.problem("is free, but has no volume").help(help));
            }
        }
    }
    for (index, solid) in scene.solids.iter().enumerate() {
        if let Some((other, depth)) = overlap(scene, index, solid) {
            let (free, other) = if solid.is_free() { (index, other) } else { (other, index) };
            let place = if scene.solids[other].container { "outside the container" } else { "inside" };
            let complaint = format!("starts {} m {place} `solid.{other}`", number(rounded(depth, 2)));
            let help = "move them apart; a free solid may touch another, but not overlap it";
            return Err(Key::from_dotted("solid").join(free).problem(complaint).help(help));
        }
    }
    Ok(())
}

/// The length of a mesh's diagonal, or in 2D the thickness that counts.
fn depth_of(scene: &Scene, solid: &Solid) -> f64 {
    if scene.is_flat() { scene.rest_spacing() } else { 2.0 * radius_of(solid) }
}

fn free_solids(scene: &Scene) -> impl Iterator<Item = (usize, &Solid)> {
    scene.solids.iter().enumerate().filter(|(_, solid)| solid.is_free())
}

/// That of a ball around it.
fn radius_of(solid: &Solid) -> f64 {
    match solid.shape.placed().form {
        Form::Sphere { radius } => radius,
        form => form.half_size().length(),
    }
}

/// A solid that the surface of this one lies too deep in, if either is free, and that depth in m.
fn overlap(scene: &Scene, index: usize, solid: &Solid) -> Option<(usize, f64)> {
    let (placed, mut points) = (solid.placed_at(0.0), None);
    let others = scene.solids.iter().enumerate().filter(|&(other_index, other)| {
        other_index != index
            && (solid.is_free() || other.is_free())
            && clearance(other, placed.center) < radius_of(solid) - MOST_OVERLAP * scene.spacing
    });
    let mut depths = others.map(|(other_index, other)| {
        let points: &Vec<DVec3> = points.get_or_insert_with(|| {
            let all = patches(scene, solid).into_iter().flatten();
            // Two solids in the very same place would otherwise only touch.
            let is_massive = solid.shape.surface().is_none_or(|surface| surface.encloses(DVec3::ZERO));
            let middle = (solid.is_free() && is_massive).then_some(placed.center);
            all.map(|point| placed.center + placed.rotation * point.position).chain(middle).collect()
        });
        (other_index, points.iter().map(|&point| -clearance(other, point)).fold(0.0, f64::max))
    });
    depths.find(|&(_, depth)| depth > MOST_OVERLAP * scene.spacing)
}

pub(super) fn free_solid_warnings(scene: &Scene) -> Vec<String> {
    let mut warnings = Vec::new();
    for (index, solid) in free_solids(scene) {
        let Mass { volume, mass, .. } = Mass::of(scene, solid);
        let particles = volume / scene.volume_per_particle();
        if particles < LEAST_SPACINGS.powi(scene.dimensions as i32) {
            warnings.push(format!(
                "`solid.{index}` has the volume of {} particles, too few to carry it; use a smaller spacing",
                number(rounded(particles, 2))
            ));
        }
        if mass < 0.999 * LEAST_DENSITY * scene.liquid.density * volume {
            warnings.push(format!(
                "`solid.{index}` has under {LEAST_DENSITY} of the liquid's density, which slows the pressure solve down"
            ));
        }
    }
    if scene.has_free_solids() && scene.liquid.surface_tension > 0.0 {
        warnings
            .push("the contact line does not pull on free solids, so surface tension carries none".into());
    }
    warnings
}
