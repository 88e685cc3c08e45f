//! The classifier of surface particles, on scenes that `examples/fit_classifier.rs` does not use.

use crate::{built_in, expect_below, mean};

fn check(name: &str, spacing: &str, times: &[f64]) {
    let mut simulation = built_in(name, &[("spacing", spacing)]);
    let (mut missed, mut wrong_shares) = (0, Vec::new());
    for &time in times {
        simulation.advance_to(time).unwrap();
        let labels = simulation.label_surface().unwrap();
        assert!(labels.iter().any(|label| label.uncovered > 0.01));
        missed += labels.iter().filter(|label| label.uncovered > 0.01 && !label.flagged).count();
        let wrong = labels.iter().filter(|label| label.uncovered == 0.0 && label.flagged).count();
        wrong_shares.push(wrong as f64 / labels.len() as f64);
    }
    expect_below(&format!("{name}: surface particles missed"), missed as f64, 1.0);
    expect_below(
        &format!("{name}: share flagged wrongly, over frames with {wrong_shares:.3?}"),
        mean(wrong_shares.iter().copied()),
        0.06,
    );
}

#[test]
fn the_classifier_misses_nothing_in_a_small_dam_break() {
    check("dam-break", "0.05", &[0.0, 0.3, 0.6]);
}

#[test]
#[ignore = "long; run by `make validate`"]
fn the_classifier_misses_nothing_in_scenes_that_it_has_not_seen() {
    check("dam-break", "0.032", &[0.2, 0.5, 0.8, 1.2]);
    check("cube-to-sphere", "0.001", &[0.03, 0.1, 0.2]);
    check("wetting-drops", "0.00015", &[0.002, 0.005, 0.01]);
    check("dumbbell", "0.001", &[0.03, 0.08, 0.13]);
}
