//! Drops and menisci on solids.

use std::f64::consts::PI;

use glam::DVec3;

use crate::tension::{WATER, center, positions};
use crate::{GRAVITY, built_in, expect_below, mean, plot, simulate};

/// A hemisphere of `radius` spacings on a floor with these `keys`.
fn drop_on_floor(head: &str, radius: f64, keys: &str) -> String {
    let radius = radius * WATER.spacing;
    format!(
        "{head}[[fill]]\nsphere = {{ center = [0, 0, 0], radius = {radius} }}\n\
         [[solid]]\nplane = {{ point = [0, 0, 0], normal = [0, 1, 0] }}\n{keys}\n"
    )
}

/// The contact angle, in degrees, of the spherical cap with the volume and the centre of mass of these particles.
fn contact_angle(points: &[DVec3]) -> f64 {
    let volume = points.len() as f64 * WATER.spacing.powi(3);
    let height_of_center = |degrees: f64| {
        let cosine = degrees.to_radians().cos();
        let radius = (3.0 * volume / (PI * (1.0 - cosine).powi(2) * (2.0 + cosine))).cbrt();
        radius * (1.0 - cosine) * (3.0 + cosine) / (4.0 * (2.0 + cosine))
    };
    let height = center(points).y;
    (10..1800)
        .map(|tenths| f64::from(tenths) / 10.0)
        .find(|&angle| height_of_center(angle) >= height)
        .unwrap_or(180.0)
}

/// A drop with the volume of a hemisphere of `radius` spacings starts as a cap whose angle is 15 degrees nearer to a
/// right one. From much further it would gain the speed to leave the floor, as real drops do. Returns its mean angle.
fn check_angle(angle: f64, radius: f64) -> f64 {
    let cosine = (angle + (90.0 - angle).clamp(-15.0, 15.0)).to_radians().cos();
    let radius_of_cap = radius * WATER.spacing * (2.0 / ((1.0 - cosine).powi(2) * (2.0 + cosine))).cbrt();
    let mut simulation = simulate(&format!(
        "{}fill = [{{ sphere = {{ center = [0, {}, 0], radius = {radius_of_cap} }} }}]
         solid = [{{ plane = {{ point = [0, 0, 0], normal = [0, 1, 0] }}, contact_angle = {angle} }}]",
        WATER.head("coverage"),
        -radius_of_cap * cosine
    ));
    let start = positions(&simulation);
    let period = WATER.period(2 * start.len());
    // Water swings for long, and that averages out.
    let measured = mean((0..20).map(|frame| {
        simulation.advance_to((0.6 + 0.1 * f64::from(frame)) * period).unwrap();
        contact_angle(&positions(&simulation))
    }));
    expect_below(&format!("contact angle less {angle} degrees, at {radius} spacings"), measured - angle, 8.0);
    let drift = (center(&positions(&simulation)) - center(&start)).with_y(0.0).length();
    expect_below("drift along the floor, in spacings", drift / WATER.spacing, 0.02);
    measured
}

#[test]
fn resting_drops_show_their_contact_angle() {
    for angle in [45.0, 90.0, 135.0] {
        check_angle(angle, 8.0);
    }
}

#[test]
#[ignore = "long; run by `make validate`"]
fn larger_resting_drops_show_their_contact_angle() {
    let angles = [30.0, 60.0, 90.0, 120.0, 150.0];
    let curves = [("Meniscus".to_owned(), angles.map(|angle| (angle, check_angle(angle, 12.0))).to_vec())];
    let axes = ["given angle (degrees)", "measured angle (degrees)"];
    plot::draw("contact-angles", axes, ("Young's law", &angles.map(|angle| (angle, angle))), &curves);
}

#[test]
fn a_drop_hangs_from_a_ceiling_that_it_clings_to() {
    // Gravity points away from the floor, which makes it a ceiling.
    let gap = |model: &str, keys: &str| {
        let head = WATER.head(model).replace("gravity = [0, 0, 0]", &format!("gravity = [0, {GRAVITY}, 0]"));
        let mut simulation = simulate(&drop_on_floor(&head, 5.0, keys));
        simulation.advance_to(0.03).unwrap();
        positions(&simulation).iter().map(|point| point.y).fold(f64::INFINITY, f64::min) / WATER.spacing
    };
    for model in ["coverage", "akinci", "wang"] {
        expect_below(
            &format!("{model}: gap under a ceiling, in spacings"),
            gap(model, "contact_angle = 60"),
            1.0,
        );
    }
    assert!(gap("akinci", "adhesion = 0") > 10.0);
    assert!(gap("coverage", "contact_angle = 180") > 10.0);
}

#[test]
fn water_climbs_a_wall_that_it_wets_and_gauges_read_no_ambient_pressure() {
    // The capillary length is 5.4 spacings.
    let spacing = 0.0005;
    let mut simulation = simulate(&format!(
        "spacing = {spacing}\nliquid = {{ surface_tension = 0.072, viscosity = 2e-5 }}\n\
         [[fill]]\nbox = {{ min = [0, 0, 0], max = [0.013, 0.004, 0.002] }}\n\
         [[solid]]\nbox = {{ min = [0, 0, 0], max = [0.013, 0.02, 0.002] }}\ncontainer = true\n\
         [[solid]]\nplane = {{ point = [0, 0, 0], normal = [1, 0, 0] }}\ncontact_angle = 30\n"
    ));
    simulation.advance_to(0.25).unwrap();
    let (points, pressures) = (positions(&simulation), simulation.particles().unwrap().pressures);
    let top = |from: f64, to: f64| {
        points.iter().filter(|point| (from..to).contains(&point.x)).map(|point| point.y).fold(0.0, f64::max)
    };
    // The height of a meniscus (Landau and Lifshitz 1987, section 61), less what it falls in the first half spacing.
    let rise = (2.0 * 0.072 / (1000.0 * GRAVITY) * (1.0 - 30_f64.to_radians().sin())).sqrt()
        - 0.5 * spacing * 3_f64.sqrt();
    let level = top(0.011, 0.013);
    expect_below(
        "rise at the wall over the theory's, less 1",
        (top(0.0, spacing) - level) / rise - 1.0,
        0.25,
    );
    let on_floor = points.iter().zip(pressures).filter(|(point, _)| point.y < spacing && point.x > 0.008);
    let ratio = mean(on_floor.map(|(_, pressure)| f64::from(pressure))) / (1000.0 * GRAVITY * level);
    expect_below("pressure on the floor over the hydrostatic one, less 1", ratio - 1.0, 0.3);
}

/// The share of the particles that hang together with the first, by links of up to two spacings.
fn connected_share(points: &[DVec3], spacing: f64) -> f64 {
    let (mut reached, mut rest) = (vec![points[0]], points[1..].to_vec());
    while let Some(point) = reached.pop() {
        reached.extend(rest.extract_if(.., |other| other.distance(point) < 2.0 * spacing));
    }
    1.0 - rest.len() as f64 / points.len() as f64
}

#[test]
#[ignore = "long; run by `make validate`"]
fn the_drop_on_a_board_stays_whole() {
    for model in ["coverage", "wang"] {
        let mut simulation = built_in("drop-on-board", &[("tension.model", model)]);
        let least = (1..=8).map(|frame| {
            simulation.advance_to(0.005 * f64::from(frame)).unwrap();
            connected_share(&positions(&simulation), 0.00026)
        });
        expect_below(
            &format!("{model}: share of the drop that ever comes loose"),
            1.0 - least.fold(1.0, f64::min),
            1e-3,
        );
    }
}

#[test]
#[ignore = "long; run by `make validate`"]
fn the_dumbbell_pinches_off() {
    let mut simulation = built_in("dumbbell", &[]);
    assert_eq!(connected_share(&positions(&simulation), 0.001), 1.0);
    simulation.advance_to(0.2).unwrap();
    expect_below(
        "share of the dumbbell that still hangs together",
        connected_share(&positions(&simulation), 0.001),
        0.6,
    );
}
