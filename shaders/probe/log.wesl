// Adds up each probe's parts, and writes the readings into the row of the step that has just ended. The rows
// are a ring. A spare round writes the same row again, so nothing has to remember which steps have been
// logged.

import package::common::parameters::parameters;
import package::common::work::{GROUP_SIZE, Thread, thread_index};
import package::control::progress::{Progress, BETWEEN_STEPS};
import super::probes::{PRESSURE, PARTS, parts, probe_of};

// Rust twin: `probe::ROWS`.
const ROWS = 128u;
// A point in a tank's corner has an eighth of the kernel's weight. One with less is drying, and its pressure
// fades.
const LEAST_WEIGHT = 0.1;

var<uniform> progress: Progress;
// A row is the two words of the clock, and then the bits of each reading.
var<storage, read_write> rows: array<u32>;
// On a wall under liquid the sum of the weights is a half, and in a corner of a tank an eighth.
const SUBMERGED_WEIGHT = 0.1;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let index = thread_index(thread);
    let kind = probe_of(index * PARTS).kind;
    if kind == 0u || progress.phase != BETWEEN_STEPS {
        return;
    }
    var sums = vec2f();
    for (var part = 0u; part < PARTS; part++) {
        sums += parts[index * PARTS + part];
    }
    // Carried up through a free surface, a pressure turns negative. Only well inside the liquid is that
    // suction.
    let least = -parameters.rest_density * parameters.atmosphere * f32(sums.y > SUBMERGED_WEIGHT);
    let reading = select(sums.x, max(sums.x / max(sums.y, LEAST_WEIGHT), least), kind == PRESSURE);

    let row = progress.steps.x % ROWS * (arrayLength(&rows) / ROWS);
    rows[row + 2u + index] = bitcast<u32>(reading);
    if index == 0u {
        rows[row] = progress.clock.x;
        rows[row + 1u] = progress.clock.y;
    }
}
