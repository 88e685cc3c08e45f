//! Fits the line that picks the particles which may be on the surface, and prints its two constants for
//! `src/tension/coverage.rs`.
//!
//! Frames of built-in scenes are labelled by exhaustive sampling. For each slope the line is moved until it misses
//! no surface particle, and the slope that then flags the fewest covered particles wins. `make validate` tries the
//! result on other scenes.

use meniscus::{Gpu, Label, Result, Scene, Simulation};

/// Each with a particle count, and the times of its frames in s.
const SCENES: [(&str, usize, [f64; 4]); 6] = [
    ("double-dam-break", 10_000, [0.2, 0.4, 0.6, 0.8]),
    ("kleefsman", 10_000, [0.45, 0.6, 0.75, 0.9]),
    ("paddle", 8_000, [0.2, 0.4, 0.6, 0.8]),
    ("crown-splash", 10_000, [0.004, 0.01, 0.02, 0.03]),
    ("merging-cubes", 3_000, [0.02, 0.05, 0.08, 0.12]),
    ("drop-on-board", 6_000, [0.003, 0.006, 0.009, 0.012]),
];
/// The line must catch every particle with this much of its sphere uncovered.
const LEAST_UNCOVERED: f32 = 0.01;
/// For frames that the fit has not seen, the line is raised by about one neighbour's part in the count.
const MARGIN: f32 = 0.03;

fn main() -> Result<()> {
    let gpu = Gpu::new()?;
    let mut labels = Vec::new();
    for (name, particles, times) in SCENES {
        let mut scene = Scene::load(name)?;
        scene.set_particle_count(particles)?;
        let mut simulation = Simulation::new(&gpu, &scene)?;
        for time in times {
            simulation.advance_to(time)?;
            labels.extend(simulation.label_surface()?);
        }
    }
    let fits = (0..=40).map(|step| fit(&labels, 0.125 * step as f32));
    if let Some(Fit { slope, intercept, wrong }) = fits.min_by_key(|fit| fit.wrong) {
        println!("slope: {slope}, intercept: {intercept:.3}");
        println!(
            "{:.2} % of {} particles are flagged wrongly",
            100.0 * wrong as f64 / labels.len() as f64,
            labels.len()
        );
    }
    Ok(())
}

struct Fit {
    slope: f32,
    intercept: f32,
    /// The candidates that are covered completely.
    wrong: usize,
}

fn fit(labels: &[Label], slope: f32) -> Fit {
    let score = |label: &Label| label.count - slope * label.offset;
    let on_surface = labels.iter().filter(|label| label.uncovered >= LEAST_UNCOVERED);
    let intercept = on_surface.map(score).fold(0.0, f32::max) + MARGIN;
    let wrong = labels.iter().filter(|label| label.uncovered == 0.0 && score(label) <= intercept).count();
    Fit { slope, intercept, wrong }
}
