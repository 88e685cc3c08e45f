// Moves the particles by the semi-implicit Euler step x_i += dt v_i, with contact and friction at solids. The
// result goes to the `moved_*` buffers, from which `reorder` brings it back.

import package::boundary::contact::{Motion, moved, with_friction};
import package::common::parameters::parameters;
import package::common::rounding::rounding_of_step;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::control::progress::Progress;
import package::particles::types::checked_length;

var<uniform> progress: Progress;
// The running mean of the pressure is in w. See `gauge.wesl`.
var<storage> positions: array<vec4f>;
// This pass stores the settled velocities here, so that probes can tell what the solids have changed.
var<storage, read_write> velocities: array<vec4f>;
var<storage> ids: array<u32>;
var<storage, read_write> moved_positions: array<vec4f>;
// This pass takes the buffer over from the `settled_velocities`, which it still holds. See `control::loans`.
var<storage, read_write> moved_velocities: array<vec4f>;
var<storage, read_write> moved_ids: array<u32>;

// The mean forgets in the time that the fastest particle takes to cross the kernel's radius. In calm liquid
// it does in this many of the steps that gravity and tension allow, and never in more than MOST_STEPS.
const CALM_STEPS = 5.0;
const MOST_STEPS = 50.0;

// The weight of this step's pressure in the running mean. The first steps have nothing to remember.
fn weight_in_mean() -> f32 {
    let by_flow = progress.time_step * progress.top_speed * parameters.inverse_support_radius;
    let by_forces = progress.time_step / parameters.forced_step / CALM_STEPS;
    let remembered = select(MOST_STEPS, min(f32(progress.steps.x) + 1.0, MOST_STEPS), progress.steps.y == 0u);
    return min(max(max(by_flow, by_forces), 1.0 / remembered), 1.0);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    let settled = moved_velocities[i];
    velocities[i] = settled;
    var motion = Motion(positions[i].xyz, settled.xyz);
    // Positions stay finite in a blow-up, or the neighbour search would find every particle in one cell and
    // hang the GPU before the end of the step notices.
    if checked_length(motion.velocity) < 1e18 {
        motion = moved(motion, progress.time_step, rounding_of_step(progress.steps.x));
        motion = with_friction(motion, progress.time_step);
    }
    moved_positions[i] = vec4f(motion.position, mix(positions[i].w, settled.w, weight_in_mean()));
    moved_velocities[i] = vec4f(motion.velocity, settled.w);
    moved_ids[i] = ids[i];
}
