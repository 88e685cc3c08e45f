//! The built-in scene `kleefsman` against the experiment of Kleefsman et al. 2005. The measurements are read from
//! the SPHERIC test case 2, as the AQUAgpusph project quotes it.

use std::process::Command;

use super::*;

/// 31 particles across the tank, which also makes the water's other edges nearly whole. In m.
const SPACING: &str = "0.032258";

/// Between two of the heights below, in s.
const HEIGHT_INTERVAL: f64 = 0.08;
/// In front of the block, in mm.
const H2: [u16; 26] = [
    1, 1, 0, 1, 1, 46, 87, 118, 124, 135, 147, 163, 176, 185, 189, 195, 202, 195, 216, 232, 256, 290, 329,
    313, 295, 287,
];
/// In the reservoir, in mm.
const H4: [u16; 26] = [
    547, 540, 522, 503, 479, 460, 434, 407, 382, 356, 332, 308, 287, 268, 249, 232, 218, 203, 191, 180, 170,
    161, 152, 144, 136, 130,
];
/// Low on the block's face: s and kPa.
#[rustfmt::skip]
const P1: [(f64, f64); 15] = [
    (0.38, 0.0), (0.40, 5.6), (0.415, 11.2), (0.44, 8.6), (0.46, 7.8), (0.48, 7.0), (0.52, 6.5), (0.56, 5.6),
    (0.60, 4.8), (0.64, 4.1), (0.70, 4.0), (0.76, 3.7), (0.84, 3.4), (0.92, 3.7), (1.00, 3.0),
];
/// The impact is when P1 first reaches half of its measured peak.
const IMPACT: (f64, f64) = P1[1];

/// A probe's readings, with their times.
struct Record(Vec<(f64, f64)>);

impl Record {
    fn of(csv: &str, name: &str) -> Self {
        let mut rows = csv.lines().map(|row| row.split(',').collect::<Vec<_>>());
        let column = rows.next().unwrap().iter().position(|&heading| heading == name).unwrap();
        Self(rows.map(|row| (row[0].parse().unwrap(), row[column].parse().unwrap())).collect())
    }

    /// The reading of the step that `time` falls in.
    fn at(&self, time: f64) -> f64 {
        self.0[self.0.partition_point(|reading| reading.0 < time)].1
    }
}

#[test]
#[ignore = "20,000 particles for 2 s; run by `make validate`"]
fn heights_and_impact_follow_kleefsman() {
    let folder = tempfile::tempdir().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_meniscus"))
        .args(["run", "kleefsman", "--set", &format!("spacing={SPACING}"), "--write", "none", "--out"])
        .arg(folder.path())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let csv = std::fs::read_to_string(folder.path().join("probes.csv")).unwrap();
    let source = "Kleefsman et al. 2005";

    for (name, millimeters) in [("H2", H2), ("H4", H4)] {
        let ours = Record::of(&csv, name);
        let measured: Vec<_> = (0..)
            .zip(millimeters)
            .map(|(index, height)| (HEIGHT_INTERVAL * f64::from(index), 1e-3 * f64::from(height)))
            .collect();
        let curve = (0..=100).map(|index| f64::from(index) / 50.0).map(|time| (time, ours.at(time)));
        plot::draw(
            &format!("kleefsman-{}", name.to_lowercase()),
            ["time (s)", &format!("height {name} (m)")],
            (source, &measured),
            &[("Meniscus".to_owned(), curve.collect())],
        );
        let error = mean(measured.iter().map(|&(time, height)| (ours.at(time) - height).powi(2))).sqrt();
        expect_below(&format!("Kleefsman {name}, RMS error in m"), error, 0.04);
    }

    let ours = Record::of(&csv, "P1");
    let curve =
        ours.0.iter().filter(|reading| reading.0 <= 1.0).map(|&(time, pressure)| (time, 1e-3 * pressure));
    let curves = [("Meniscus".to_owned(), curve.collect())];
    plot::draw("kleefsman-p1", ["time (s)", "pressure P1 (kPa)"], (source, &P1), &curves);
    let impact = ours.0.iter().find(|reading| 1e-3 * reading.1 >= IMPACT.1).expect("an impact").0;
    expect_below("Kleefsman P1, delay of the impact in s", impact - IMPACT.0, 0.05);
    let peak = ours.0.iter().map(|reading| 1e-3 * reading.1).fold(0.0, f64::max);
    expect_below("Kleefsman P1, highest reading over the measured peak, less 1", peak / P1[2].1 - 1.0, 0.25);
}
