// Sets the pressures that the density solve starts from:
//
//     p_i = p_i^div dt_last / dt + w p_i^last + e min(p_i^last, p_i^mean)
//
// Here p^div is the result of the divergence solve, and w is the fraction of the last step's pressure that is
// carried over (`solver::pressure`). Bender and Koschier 2017 apply p^div to the velocities in a pass of its
// own. We make it a floor under the density solve's pressure, which comes to the same because accelerations
// are linear in pressure.
//
// The last term saves a fifth of the iterations, and the running mean in it keeps an impact from being
// carried on. Resting liquid would ring with it, so e is zero unless the bulk flows, and the top speed
// limits the step. Where a step is longer than the last, both e and the usual part of w shrink in proportion.

import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::control::progress::Progress;
import package::particles::packed::with_pressure;
import package::particles::types::Point;

var<uniform> progress: Progress;
var<storage, read_write> points: array<Point>;
// The running mean of the pressure is in w.
var<storage> positions: array<vec4f>;
// The last step's pressure is in w.
var<storage> velocities: array<vec4f>;
// Only w is ours. This pass takes it over from the `crowdings`, see `control::loans`.
var<storage, read_write> pressure_floors: array<vec4f>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    // A longer step gives the same impulse with less pressure.
    let step_ratio = progress.last_time_step / progress.time_step;
    let least = points[i].pressure * step_ratio;
    // What deep liquid carries over beyond the usual fraction is its weight, which no step's length changes.
    let carried = progress.warm_start - parameters.warm_start * (1.0 - min(step_ratio, 1.0));
    let last = velocities[i].w;
    let extra = progress.extra_warm_start * min(step_ratio, 1.0) * max(min(last, positions[i].w), 0.0);
    let pressure = least + max(carried * last + extra, -parameters.atmosphere);
    pressure_floors[i].w = least;
    points[i] = Point(with_pressure(points[i].packed, pressure), pressure, 0.0);
}
