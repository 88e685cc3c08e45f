//! The front of a collapsing column against the experiment of Martin and Moyce 1952.

use super::*;

/// The column's base, in m. It is twice as high.
const BASE: f64 = 0.05715;
/// The experiment's gate took time to open, and ours takes none. Lethe's comparison adds the same to T.
const GATE_DELAY: f64 = 0.175;
/// T = t sqrt(2 g / base), and the front's distance from the back wall in bases: Martin and Moyce's
/// measurements for n^2 = 2, as the Ocellaris project quotes them.
#[rustfmt::skip]
const MEASURED: [(f64, f64); 15] = [
    (0.41, 1.11), (0.84, 1.22), (1.19, 1.44), (1.43, 1.67), (1.63, 1.89), (1.83, 2.11), (1.98, 2.33), (2.20, 2.56),
    (2.32, 2.78), (2.51, 3.00), (2.65, 3.22), (2.83, 3.44), (2.98, 3.67), (3.11, 3.89), (3.33, 4.11),
];

/// The experiment's walls rub. This is the mean stress of a laminar boundary layer, 0.664 / sqrt(Re) times density and
/// speed squared (Blasius 1908), for 1.5 m/s over 0.15 m.
const FRICTION: f64 = 0.0014;

/// The front at the measured times, with this many particles across the base.
fn front(resolution: u32, keys: &str) -> Vec<(f64, f64)> {
    let spacing = BASE / f64::from(resolution);
    let (height, length, width) = (2.0 * BASE, 6.0 * BASE, 6.0 * spacing);
    let mut simulation = simulate(&format!(
        "spacing = {spacing}\n{keys}
         fill = [{{ box = {{ min = [0, 0, 0], max = [{BASE}, {height}, {width}] }} }}]
         solid = [{{ box = {{ min = [0, 0, 0], max = [{length}, {length}, {width}] }}, container = true, friction = {FRICTION} }}]"
    ));
    let mut at = |time: f64| {
        simulation.advance_to((time - GATE_DELAY) / (2.0 * GRAVITY / BASE).sqrt()).unwrap();
        let foremost =
            simulation.particles().unwrap().positions.iter().map(|position| position[0]).fold(0.0, f32::max);
        (f64::from(foremost) + 0.5 * spacing) / BASE
    };
    let front: Vec<_> = MEASURED.iter().map(|&(time, _)| (time, at(time))).collect();
    let error = mean(front.iter().zip(MEASURED).map(|(ours, theirs)| (ours.1 / theirs.1 - 1.0).abs()));
    expect_below(
        &format!("dam-break front, {resolution} particles across {keys:?}, mean error"),
        error,
        0.05,
    );
    front
}

#[test]
fn the_front_follows_martin_and_moyce() {
    front(20, "");
    front(20, "dimensions = 2");
}

#[test]
#[ignore = "long; run by `make validate`"]
fn the_front_follows_them_under_every_solver() {
    for method in &SOLVERS[1..] {
        front(20, &format!("solver.method = '{method}'"));
    }
}

#[test]
#[ignore = "draws the manual's plot; run by `make validate`"]
fn the_front_follows_them_at_twice_the_resolution() {
    let curves = [20, 40]
        .map(|resolution| (format!("Meniscus, {resolution} particles across"), front(resolution, "")));
    plot::draw(
        "dam-break-front",
        ["T = t √(2g / a)", "front / a"],
        ("Martin and Moyce 1952", &MEASURED),
        &curves,
    );
}
