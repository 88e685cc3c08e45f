// Measures what the solver's own error cannot see, in the state that a step has left.

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{solids, walls, clearance};
import package::common::parameters::{parameters, WCSPH};
import package::common::work::{GROUP_SIZE, Group, group_index};
import package::control::progress::Progress;
import package::particles::types::checked_length;
import super::health::{Health, is_due, looks_at_walls};
import super::measurements::{PER_THREAD, Measurements, measurements, merged, merge_group};

var<uniform> progress: Progress;
var<uniform> health: Health;
var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
var<storage> densities: array<f32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(group: Group, @builtin(local_invocation_index) lane: u32) {
    let first = group_index(group) * GROUP_SIZE * PER_THREAD;
    if first < progress.particle_count && is_due(progress, health) {
        let end = min(first + GROUP_SIZE * PER_THREAD, progress.particle_count);
        var own = Measurements();
        for (var i = first + lane; i < end; i += GROUP_SIZE) {
            own = merged(own, measure(i));
        }
        let all = merge_group(lane, own);
        if lane == 0u {
            measurements[group_index(group)] = all;
        }
    }
}

fn measure(i: u32) -> Measurements {
    let velocity = velocities[i];
    let speed = checked_length(velocity.xyz);
    let compression = max(densities[i] / parameters.rest_density - 1.0 - progress.enclosed_excess, 0.0);
    var energy = 0.5 * speed * speed;
    if parameters.method == WCSPH {
        // Under WCSPH the liquid is a spring, and gives back what it has stored.
        energy += 0.5 * max(velocity.w, 0.0) * compression;
    }
    var depth = 0.0;
    if looks_at_walls(progress) {
        let position = positions[i].xyz;
        for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
            let index = near.index;
            depth = max(depth, -clearance(solids[index], position).value);
        }
    }
    let sums = vec4f(
        compression / (1.0 + compression), energy, dot(parameters.gravity, velocity.xyz), f32(depth > 0.0),
    );
    return Measurements(sums, vec4f(compression, speed, depth, max(velocity.w, 0.0)), vec4u(i));
}
