//! Saying why a run blew up.

use crate::Error;
use crate::scene::{Method, Scene};
use crate::solver::{Limits, Progress};

/// The error for a simulation that halted at `time`, in s.
pub(super) fn explain(scene: &Scene, progress: &Progress, time: f64) -> Error {
    let solver = &scene.solver;
    let symptom = match crate::neighbors::NeighborLists::neighbors_in(progress.longest_list) {
        crowd if crowd > super::most_neighbors(scene) => format!("{crowd} particles piled up around one"),
        _ => "particles became far faster than anything in the scene could make them".into(),
    };
    let cause = if solver.cfl > 0.5 {
        format!("solver.cfl = {} lets particles pass through each other; try 0.4", solver.cfl)
    } else if solver.method == Method::Wcsph {
        let speed = Limits::of(scene).sound_speed;
        format!(
            "the liquid is too soft for this flow; raise solver.sound_speed from {speed:.2e} m/s, or check that it has room"
        )
    } else if !scene.emitters.is_empty() && solver.density_error <= 0.01 {
        "an emitter pushes into a space that is closed or nearly so; give the liquid a way out or a sink, or the \
         emitter a `stop`. If it has room, lower solver.cfl".into()
    } else if f64::from(progress.density_error) > solver.density_error {
        format!(
            "the pressure solve left {:.2} % compression after {} iterations; raise solver.max_iterations, \
             lower solver.max_time_step, or check that the liquid has room",
            100.0 * progress.density_error,
            progress.density_iteration
        )
    } else if solver.density_error > 0.01 {
        format!("solver.density_error = {} lets the liquid collapse; try 0.0005", solver.density_error)
    } else {
        "the time step is too long for this flow; lower solver.cfl or solver.max_time_step".into()
    };
    Error::unstable(format!(
        "the simulation blew up at {time:.4} s, in step {}: {symptom}\nlikely cause: {cause}",
        progress.steps
    ))
}
