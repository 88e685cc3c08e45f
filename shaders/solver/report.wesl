// Stores what `gauge.wesl` finds for every particle. This is no part of a step.

import package::common::neighbors::listed_particle;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import super::gauge::gauge_at;

var<storage, read_write> pressures: array<f32>;
var<storage, read_write> pressure_accelerations: array<f32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i < work.count {
        let gauge = gauge_at(i);
        pressures[i] = gauge.pressure;
        pressure_accelerations[i] = length(gauge.acceleration);
    }
}
