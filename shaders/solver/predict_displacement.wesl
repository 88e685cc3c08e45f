// The first half of an iteration of either pressure solve: how far each particle would move in this step
// under the present pressures.
//
//     u_i = dt (v_i + dt a_i)                 with the a_i of `pressure_force.wesl`
//
// `update_pressure.wesl` is the second half, and has the method.

import package::common::neighbors::listed_particle;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::particles::packed::{Prediction, prediction_of};
import super::convergence::{Tally, is_solved};
import super::pressure_force::{progress, points, velocity_after};

var<uniform> tally: Tally;
var<storage, read_write> predictions: array<Prediction>;
var<storage, read_write> next_iteration: u32;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i >= work.count {
        return;
    }
    @if(density) {
        let has_ended = is_solved(tally, progress);
        if i == 0u {
            next_iteration = select(tally.iterations + 1u, 0u, has_ended);
        }
        if has_ended {
            return;
        }
    }
    @if(density) let time_step = progress.time_step;
    @if(!density) let time_step = progress.last_time_step;
    let own = points[i].packed;
    predictions[i] = prediction_of(own, time_step * velocity_after(i, own, time_step));
}
