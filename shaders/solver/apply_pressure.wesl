// Turns the final pressures into velocities, v_i + dt a_i, with the acceleration of `pressure_force.wesl`.
//
// The velocities go to a buffer of their own, so that `control/accept.wesl` can still throw the step away.
// For that decision this pass also sums the pressures, and finds the highest that a particle has sustained
// for two steps. A particle that has become too fast counts as `RUNAWAY`.

import package::common::neighbors::listed_particle;
import package::common::parameters::parameters;
import package::common::reduce::{PartialSum, store_partial_sum};
import package::common::work::{work, GROUP_SIZE, Group, group_index};
import package::particles::types::{RUNAWAY, checked_length};
import super::convergence::{Tally, is_solved};
import super::pressure_force::{progress, points, velocities, velocity_after};

var<uniform> tally: Tally;
var<storage, read_write> settled_velocities: array<vec4f>;

@compute @workgroup_size(GROUP_SIZE)
fn main(group: Group, @builtin(local_invocation_index) lane: u32) {
    let first = listed_particle(group_index(group) * GROUP_SIZE);
    if first < work.count && is_solved(tally, progress) {
        var partial = PartialSum();
        if first + lane < work.count {
            partial = apply_pressure(first + lane);
        }
        store_partial_sum(first, lane, partial);
    }
}

fn apply_pressure(i: u32) -> PartialSum {
    let velocity = velocity_after(i, points[i].packed, progress.time_step);
    // The pressure of a very short step is a brief impulse, and counts only in proportion to its length.
    let last_pressure = velocities[i].w;
    let pressure = mix(last_pressure, points[i].pressure, progress.short_step_weight);
    settled_velocities[i] = vec4f(velocity, pressure);

    let is_too_fast = checked_length(velocity) > parameters.runaway_displacement / progress.time_step;
    // A collision of a few particles is over within a step. Only pressure that lasts can set a particle
    // swinging.
    let sustained_pressure = max(min(pressure, last_pressure), 0.0);
    return PartialSum(
        select(max(pressure, 0.0), 0.0, is_too_fast), select(sustained_pressure, RUNAWAY, is_too_fast),
    );
}
