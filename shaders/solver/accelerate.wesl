// The velocity that each particle would have under the current pressures. With p = pressure / rest density,
//
//     a_i = -sum_j V (p_i + p_j) grad W_ij - p_i grad s_i            s: the solids' share
//
// The `density` solve adds all other forces too. An iteration leaves a trial for `relax`; once the pressures are
// `settled`, the velocity is kept.

import package::common::kernel::kernel_gradient;
import package::common::neighbors::{listed_particle, neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import super::correction::limited;
import super::packed::{Trial, source_position, source_pressure, trial_of, turns_between};
import super::particles::{Point, Constraint};
import super::progress::Progress;

var<uniform> progress: Progress;
var<storage> points: array<Point>;
var<storage> constraints: array<Constraint>;
var<storage> accelerations: array<vec4f>;
var<storage> limits: array<vec4f>;
var<storage, read_write> velocities: array<vec4f>;
var<storage, read_write> trials: array<Trial>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i >= work.count {
        return;
    }
    let own = points[i].source;
    // A source has no sign, so `wcsph` adds a bias to each pressure. This takes off that of both in a pair.
    @if(wcsph) let pressure = source_pressure(own) - 2.0 * parameters.pressure_bias;
    @if(wcsph) var acceleration = -(pressure + parameters.pressure_bias) * constraints[i].wall_gradient;
    @if(!wcsph) let pressure = source_pressure(own);
    @if(!wcsph) var acceleration = -pressure * constraints[i].wall_gradient;
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
        let other = points[neighbor(entry)].source;
        let offset = turns_between(source_position(own), source_position(other));
        acceleration -= (pressure + source_pressure(other)) * kernel_gradient(offset);
    }

    @if(density) { acceleration += accelerations[i].xyz + parameters.gravity; }
    @if(density) let time_step = progress.time_step;
    @if(!density) let time_step = progress.last_time_step;
    var velocity = velocities[i].xyz + time_step * acceleration;
    @if(emitters) { velocity = limited(velocity, limits[i]); }
    // The pressure of a very short step is a brief impulse, and counts only for its share of the time.
    @if(settled) { velocities[i] = vec4f(velocity, mix(velocities[i].w, points[i].pressure, progress.correction)); }
    @if(!settled) { trials[i] = trial_of(own, time_step * velocity); }
}
