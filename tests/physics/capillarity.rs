//! Flows that surface tension drives: the rise between plates, and the break-up of a thread.

use std::f64::consts::PI;

use super::*;
use crate::tension::{WATER, positions};

/// How far water stands higher between two plates ten spacings apart than outside them, over the height of Jurin's
/// law, against time. The scene is the half to one side of the middle.
fn rise(angle: f64) -> Vec<(f64, f64)> {
    let spacing = 0.0003;
    let [half_gap, plate, outside, length, depth] = [5.0, 8.0, 11.0, 35.0, 16.0].map(|count| count * spacing);
    // The plate is wetted on its inner side only, so that the level outside is flat.
    let mut simulation = simulate(&format!(
        "spacing = {spacing}\ndimensions = 2\nliquid.surface_tension = {}
         fill = [{{ box = {{ min = [0, 0], max = [{length}, {depth}] }} }}]
         solid = [{{ box = {{ min = [0, 0], max = [{length}, 0.04] }}, container = true }},
                  {{ box = {{ min = [{half_gap}, {half_gap}], max = [{plate}, 1] }}, contact_angle = {angle} }},
                  {{ box = {{ min = [{plate}, {half_gap}], max = [{outside}, 1] }} }}]",
        WATER.tension
    ));
    let jurin = WATER.tension * angle.to_radians().cos() / (WATER.density * GRAVITY * half_gap);
    let curve = (0..=100).map(|frame| {
        simulation.advance_to(0.01 * f64::from(frame)).unwrap();
        let points = positions(&simulation);
        let level = |from: f64, to: f64| {
            points.iter().filter(|point| (from..to).contains(&point.x)).count() as f64 * spacing * spacing
                / (to - from)
        };
        (simulation.time(), (level(0.0, half_gap) - level(outside, length)) / jurin)
    });
    let curve: Vec<_> = curve.collect();
    // What is left of the swinging averages out.
    let height = mean(curve[50..].iter().map(|point| point.1));
    expect_below(&format!("capillary rise at {angle} degrees over Jurin's, less 1"), height - 1.0, 0.15);
    curve
}

#[test]
#[ignore = "long; run by `make validate`"]
fn water_rises_between_plates_as_jurin_says() {
    let curves = [30.0, 60.0].map(|angle| (format!("Meniscus, {angle} degrees"), rise(angle)));
    let law = [0.5, 0.6, 0.7, 0.8, 0.9, 1.0].map(|time| (time, 1.0));
    plot::draw("capillary-rise", ["time (s)", "rise"], ("Jurin's law", &law), &curves);
}

/// The modified Bessel function of the first kind, by its series.
fn bessel(order: i32, x: f64) -> f64 {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    (0..10).map(|k| (0.5 * x).powi(2 * k + order) / (factorial(k) * factorial(k + order))).sum()
}

#[test]
#[ignore = "long; run by `make validate`"]
fn a_thread_breaks_up_at_rayleighs_rate() {
    // Half of the fastest wave lies between two walls. Lengths are in spacings.
    let (length, push) = (32, 0.1);
    let sites = lattice([length, 14, 14]).map(|site| site - DVec3::new(0.0, 7.0, 7.0));
    let sites: Vec<_> = sites.filter(|site| site.y.hypot(site.z) < 7.0).collect();
    let (radius, number) = ((sites.len() as f64 / f64::from(length) / PI).sqrt(), PI / f64::from(length));
    let x = number * radius;
    let scale = WATER.tension / (WATER.density * (radius * WATER.spacing).powi(3));
    let rate = (scale * x * (1.0 - x * x) * bessel(1, x) / bessel(0, x)).sqrt();
    // It starts as a cylinder with the wave's velocities, so the amplitude over the radius is push sinh(rate t).
    let speed = push * radius * WATER.spacing * rate / bessel(1, x);
    let particles = sites.iter().map(|site| {
        let (across, phase) = (site.with_x(0.0), number * site.x);
        let outwards = across.normalize() * bessel(1, number * across.length()) * phase.cos();
        [*site * WATER.spacing, speed * outwards.with_x(-bessel(0, number * across.length()) * phase.sin())]
    });
    let end = f64::from(length) * WATER.spacing;
    let walls = format!(
        "solid = [{{ box = {{ min = [0, -0.02, -0.02], max = [{end}, 0.02, 0.02] }}, container = true }}]"
    );
    let mut simulation = simulate_particles(&(WATER.head("coverage") + &walls), particles);
    let times = (0..=10).map(|frame| 0.2 * f64::from(frame));
    let curve = times.clone().map(|time| {
        simulation.advance_to(time / rate).unwrap();
        (time, mean(positions(&simulation).iter().map(|point| (PI * point.x / end).cos())))
    });
    let curves = [("Meniscus".to_owned(), curve.collect::<Vec<_>>())];
    let theory: Vec<_> = times.map(|time| (time, push * time.sinh())).collect();
    plot::draw(
        "thread",
        ["time × Rayleigh's rate", "amplitude over radius"],
        ("Rayleigh 1879", &theory),
        &curves,
    );
    let (time, amplitude) = curves[0].1[10];
    expect_below(
        "thread: rate of growth over Rayleigh's, less 1",
        (amplitude / push).asinh() / time - 1.0,
        0.15,
    );

    simulation.advance_to(5.5 / rate).unwrap();
    let mut places: Vec<_> = positions(&simulation).iter().map(|point| point.x).chain([end]).collect();
    places.sort_by(f64::total_cmp);
    assert!(places.windows(2).any(|pair| pair[1] - pair[0] > 2.0 * WATER.spacing), "it has not broken");
}
