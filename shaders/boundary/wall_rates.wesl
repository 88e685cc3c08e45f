// How fast the solids' own motion raises the remainder of each particle's boundary volume fraction, for
// `solver/update_pressure`. Unlike in `near_walls.wesl`, the length of the step is known here.

import package::common::work::{GROUP_SIZE, Thread, thread_index};
import package::control::progress::{Progress, ADVECT};
import super::find_mirrors::find_mirrors;
import super::remainder::remainder_at;
import super::solids::walls;

var<uniform> progress: Progress;
var<storage> positions: array<vec4f>;
// Per second.
var<storage, read_write> wall_rates: array<f32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i < progress.particle_count && progress.phase < ADVECT {
        let fraction = remainder_at(positions[i].xyz, find_mirrors(positions[i].xyz));
        // Between two walls the volume fraction stops rising at its limit.
        let unfelt = max(
            fraction.closing_rate - max(walls.most_fraction - fraction.value, 0.0) / progress.time_step, 0.0,
        );
        wall_rates[i] = fraction.rate - unfelt;
    }
}
