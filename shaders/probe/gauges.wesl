// Finds the pressures of the particles near a pressure probe, for `pressure.wesl`. Finding them all would add
// a tenth to every step.

import package::common::kernel::in_support_radii;
import package::common::neighbors::listed_particle;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::control::progress::{Progress, BETWEEN_STEPS};
import package::solver::gauge::{positions, gauge_at};
import super::probes::{PRESSURE, MAX_PROBES, PARTS, probes, probe_of};

var<uniform> progress: Progress;
var<storage, read_write> pressures: array<f32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i >= work.count || progress.phase != BETWEEN_STEPS {
        return;
    }
    var is_near = false;
    for (var index = 0u; index < MAX_PROBES && probes[index].kind != 0u; index++) {
        let probe = probe_of(index * PARTS);
        is_near |= probe.kind == PRESSURE && length(in_support_radii(probe.vector - positions[i].xyz)) < 1.0;
    }
    if is_near {
        pressures[i] = gauge_at(i).pressure;
    }
}
