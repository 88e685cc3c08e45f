//! Ordinary mistakes get messages that name their cause.

use crate::Scene;
use crate::geometry::samples::{Shelf, mesh_of};

const TANK: &str = "spacing = 0.05
fill = [{ box = { min = [0, 0, 0], max = [1.2, 0.4, 0.4] } }]
solid = [{ box = { min = [0, 0, 0], max = [1.2, 0.9, 0.4] }, container = true }]";

/// The error or the warnings.
fn told(settings: &[(&str, &str)], particles: Option<usize>) -> String {
    let edited = Scene::from_toml(TANK).unwrap().edited(settings, particles);
    edited.map_or_else(|error| error.to_string(), |scene| scene.warnings().join("\n"))
}

#[test]
fn an_unknown_key_lists_the_known_and_points_elsewhere_only_if_that_is_likely() {
    for (key, home, known) in [
        ("solid.0.box.up", None, "`min`, `max`"),
        ("solid.0.speed", None, "`keyframes`"),
        ("solid.0.viscosity", None, "`container`"),
        ("name", None, "`spacing`"),
        ("liquid.radius", None, "`density`"),
        ("fill.0.radius", None, "`sphere`"),
        ("solid.0.box.translate", Some("beside `box`"), "`min`, `max`"),
        ("fill.0.min", Some("inside `box = { ... }`"), "`velocity`"),
        ("fill.0.viscosity", Some("under `[liquid]`"), "`velocity`"),
        ("solid.0.up", Some("at the top"), "`container`"),
        ("solver.density", Some("under `[liquid]`"), "`cfl`"),
    ] {
        let message = told(&[(key, "1")], None);
        assert!(message.contains("keys here are") && message.contains(known), "{message}");
        assert!(home.map_or(!message.contains("belongs"), |home| message.contains(home)), "{message}");
    }
}

#[test]
fn slips_of_unit_are_named() {
    for (key, value, expected) in [
        ("liquid.surface_tension", "72", "mN/m, it is 0.072"),
        ("liquid.density", "1", "g/cm^3, it is 1000"),
        ("gravity.1", "-981", "cm/s^2, it is 9.81"),
        ("spacing", "5cm", "write 0.05"),
        ("duration", "'20 ms'", "write 0.02"),
        ("spacing", "0.5", "the spacing is too large"),
    ] {
        let message = told(&[(key, value)], None);
        assert!(message.contains(expected) && !message.contains("outside"), "{message}");
    }
    assert_eq!(told(&[("liquid.surface_tension", "0.48"), ("liquid.density", "13500")], None), "");
    assert!(Scene::from_toml(&TANK.replace("0.05", "5cm")).unwrap_err().to_string().contains("write 0.05"));

    let shelf = Shelf::new();
    let glass = shelf.put(&mesh_of("box = { min = [2, 0, 0], max = [12, 40, 8] }"));
    let message = told(&[("solid.1", &format!("{{ {glass} }}"))], None);
    assert!(message.contains("If its file is in centimetres, give it `scale = 0.01`"), "{message}");
}

#[test]
fn a_count_of_particles_keeps_the_volume_or_says_what_it_gets() {
    let (mut kept, tank) = (0, Scene::from_toml(TANK).unwrap());
    let counts: Vec<_> = (0..40).map(|step| (200.0 * 1.17_f64.powi(step)) as usize).collect();
    for &count in &counts {
        let scene = tank.edited(&[], Some(count)).unwrap();
        let share = 100.0 * scene.particle_count() as f64 * scene.spacing.powi(3) / 0.192;
        let warnings = scene.warnings();
        assert_eq!(warnings.is_empty(), (share - 100.0).abs() <= 3.0, "{count}: {share} {warnings:?}");
        assert!(
            warnings.iter().all(|warning| warning.contains(&format!("gets {share:.0} %"))),
            "{warnings:?}"
        );
        kept += usize::from(warnings.is_empty());
    }
    assert!(kept > counts.len() * 3 / 4, "{kept}");
}

#[test]
fn what_solids_and_earlier_fills_take_is_no_loss_of_volume() {
    let ball = "{ sphere = { center = [0.6, 0.2, 0.2], radius = 0.19 } }";
    let more = "{ box = { min = [-9, 0.2, -9], max = [9, 0.5, 9] } }";
    assert_eq!(told(&[("solid.1", ball), ("fill.1", more)], None), "");
}
