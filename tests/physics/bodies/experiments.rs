//! Floating bodies against measurements.

use super::*;

/// Kramer et al. 2021 let a sphere go from above its rest. These are the heights in m, and its first periods in s.
const DROPS: [(f64, f64); 3] = [(0.03, 0.787), (0.09, 0.809), (0.15, 0.867)];

#[test]
#[ignore = "three runs of 150,000 particles; run by `make validate`"]
fn a_dropped_sphere_heaves_with_kramers_period() {
    for (height, period) in DROPS {
        let mut simulation = simulate(&format!(
            "spacing = 0.03\nfill = [{{ box = {{ min = [0, 0, 0], max = [2.1, 0.9, 2.1] }} }}]
             solid = [{}, {{ sphere = {{ center = [1.05, {}, 1.05], radius = 0.15 }}, mass = 7.056 }}]",
            tank(dvec3(2.1, 1.5, 2.1)),
            0.9 + height
        ));
        let path = follow(&mut simulation, 0.6, 1.0, 20);
        let turn = path.windows(2).find(|pair| pair[1].1.velocity[1] < 0.0).expect("a highest point");
        let [before, after] = [0, 1].map(|index| turn[index].1.velocity[1]);
        let time = turn[0].0 + 0.02 * before / (before - after);
        expect_below(
            &format!("Kramer's sphere from {height} m: error of its period"),
            time / period - 1.0,
            0.08,
        );
    }
}

/// The flap of Hadzic et al. 2005 in hundredths of a degree, every 0.05 s. The figures here and below are read from the copy in
/// the examples of DualSPHysics. That does not give the sense of either angle, and the curves tell that both are about z.
#[rustfmt::skip]
const FLAP: [i16; 166] = [
    2, 1, 1, 1, 1, 2, 3, 4, 7, 8, 6, 0, -6, -11, -13, -9, -1, 10, 17, 17, 10, -4, -18, -29, -28, -15, 5, 25,
    34, 32, 13, -9, -31, -46, -42, -26, 1, 35, 56, 57, 36, -4, -45, -73, -81, -60, -18, 37, 87, 107, 107, 79,
    17, -43, -103, -131, -123, -78, -1, 75, 141, 171, 166, 124, 40, -54, -150, -217, -245, -222, -144, -40,
    72, 169, 230, 244, 215, 135, 39, -72, -169, -261, -283, -276, -217, -123, 4, 135, 257, 353, 413, 427, 392,
    306, 190, 53, -88, -219, -335, -424, -465, -465, -435, -371, -285, -181, -67, 49, 155, 247, 316, 357, 370,
    360, 325, 279, 232, 166, 104, 40, -24, -89, -134, -176, -205, -219, -221, -211, -193, -171, -145, -115,
    -83, -50, -18, 14, 43, 67, 85, 96, 101, 102, 99, 93, 85, 76, 66, 56, 45, 34, 22, 10, -1, -12, -22, -30,
    -36, -39, -41, -41, -40, -37, -34, -30, -25, -21,
];
/// The box's heave in tenths of a millimetre, and its roll in tenths of a degree. Both begin at `START`.
#[rustfmt::skip]
const HEAVE: [i16; 36] = [
    6, 0, -3, -9, -9, -6, -4, -34, -70, -149, -221, -324, -348, -307, -155, -11, 158, 306, 367, 363, 287, 168,
    64, -48, -149, -206, -217, -219, -200, -173, -144, -114, -62, -32, -10, 14,
];
#[rustfmt::skip]
const ROLL: [i16; 36] = [
    -13, -12, -4, -8, -13, -18, -23, -17, -2, 23, 51, 63, 50, 8, -42, -138, -185, -223, -235, -201, -121, -32,
    80, 167, 193, 167, 89, 27, -49, -122, -169, -171, -151, -103, -34, 39,
];
const START: f64 = 6.35;

#[test]
#[ignore = "long; run by `make validate`"]
fn a_box_in_a_wave_packet_heaves_and_rolls_as_hadzics() {
    // A cubic through every four angles keeps the flap's speed from jumping.
    let keyframes = (1..).zip(FLAP.windows(4)).flat_map(|(index, angles)| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| 0.01 * f64::from(angles[index]));
        (0..5).map(|part| 0.2 * f64::from(part)).map(move |t| {
            let angle =
                b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)));
            format!("{{ time = {}, rotate = [0, 0, {}] }}", 0.05 * (f64::from(index) + t), angle)
        })
    });
    let mut simulation = simulate(&format!(
        "spacing = 0.01\ndimensions = 2\nfill = [{{ box = {{ min = [0, 0], max = [8, 0.4] }} }}]
         solid = [{{ box = {{ min = [2.06, 0.366], max = [2.16, 0.416] }}, density = 680 }},
                  {{ plane = {{ point = [0, 0], normal = [0, 1] }} }}, {{ plane = {{ point = [4, 0], normal = [-0.1, 1] }} }},
                  {{ box = {{ min = [-0.1, -0.1], max = [0, 0.7] }}, pivot = [0, 0], keyframes = [{}] }}]",
        Vec::from_iter(keyframes).join(", ")
    ));
    let rest = mean(follow(&mut simulation, 1.0, 2.0, 20).iter().map(|at| position(&at.1).y));
    let path = follow(&mut simulation, START, START + 1.75, 175);
    let heave = |body: &Body| 1e3 * (position(body).y - rest);
    let roll = |body: &Body| rotation(body).to_scaled_axis().z.to_degrees();
    let cases = [("heave", "mm", HEAVE, &heave as &dyn Fn(&Body) -> f64), ("roll", "°", ROLL, &roll)];
    let errors = cases.map(|(name, unit, measured, of)| {
        let ours: Vec<_> = path.iter().map(|(time, body)| (time - START, of(body))).collect();
        let dots: Vec<_> =
            ours.iter().step_by(5).zip(measured).map(|(at, value)| (at.0, 0.1 * f64::from(value))).collect();
        let error = mean(ours.iter().step_by(5).zip(&dots).map(|(a, b)| (a.1 - b.1).powi(2))).sqrt();
        let axes = [&format!("time after {START} s (s)"), &*format!("{name} ({unit})")];
        plot::draw(
            &format!("hadzic-{name}"),
            axes,
            ("Hadzic et al. 2005", &dots),
            &[("Meniscus".to_owned(), ours)],
        );
        (name, error / dots.iter().map(|dot| dot.1.abs()).fold(0.0, f64::max))
    });
    for (name, error) in errors {
        expect_below(&format!("Hadzic's box: RMS error of its {name}, over the measured peak"), error, 0.25);
    }
}
