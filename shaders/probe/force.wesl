// The force on a solid, as the reaction to what the solids have just done to the particles: the push of the
// density solve, and what advection changed of the velocities by friction and contact. So it balances the
// liquid's momentum. A solid without slip also gets its viscous drag.
//
//     force = sum_i m (the push of `wall_push.wesl` - (v_i after advection - v_i before) / dt)

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{solids, walls, clearance};
import package::boundary::volume_fraction::fraction_of;
import package::common::kernel::DIMENSIONS;
import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Group, group_index};
import package::control::progress::{Progress, ADVECT};
import package::viscosity::drag::drag_of;
import super::probes::{FORCE, PARTICLE_STRIDE, parts, probe_of, first_particle, group_sum};

var<uniform> progress: Progress;
var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
var<storage> moved_velocities: array<vec4f>;
var<storage> wall_pushes: array<vec4f>;
// The reaction to the viscous drag. It is due to walls without slip if w is above zero.
var<storage> wall_reactions: array<vec4f>;

@compute @workgroup_size(GROUP_SIZE)
fn main(group: Group, @builtin(local_invocation_index) lane: u32) {
    let part = group_index(group);
    let probe = probe_of(part);
    if probe.kind != FORCE || progress.phase != ADVECT {
        return;
    }
    var own = 0.0;
    for (var i = first_particle(part, lane); i < work.count; i += PARTICLE_STRIDE) {
        let pressure = wall_pushes[i].w;
        let stopping = (velocities[i].xyz - moved_velocities[i].xyz) / progress.time_step;
        let reaction = wall_pushes[i].xyz + stopping;
        if any(reaction != vec3f()) {
            own += dot(probe.vector, portion(probe.solid, positions[i].xyz, pressure, reaction));
        }
        @if(wall_reactions) if wall_reactions[i].w > 0.0 {
            let rate = drag_of(solids[probe.solid], positions[i].xyz, vec3f()).rate;
            own += dot(probe.vector, wall_reactions[i].xyz) * rate / all_rates(positions[i].xyz);
        }
    }
    let sum = group_sum(lane, own);
    if lane == 0u {
        parts[part] = vec3f(sum * parameters.rest_density * pow(walls.spacing, DIMENSIONS), 0.0, 0.0);
    }
}

// The part of a particle's `reaction` that falls to one solid. Each solid takes the push that it would get if
// it were alone. The rest is divided axis by axis among those that face along that axis, so that the parts
// add up, and the floor's part stays out of the force on a block that stands on it.
fn portion(solid: u32, position: vec3f, pressure: f32, reaction: vec3f) -> vec3f {
    var rest = reaction;
    var all_claims = vec3f();
    var own_push = vec3f();
    var own_claim = vec3f();
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        let gradient = fraction_of(solids[index], position).gradient;
        // Images reach further than the volume fraction does.
        let gap = clearance(solids[index], position);
        let reach = max(1.0 - gap.value * parameters.inverse_support_radius, 0.0);
        let facing = abs(gradient) + 0.01 * reach * abs(gap.gradient) / walls.spacing;
        // The second term is for friction, which acts along axes that no solid faces.
        let claim = facing + 0.01 * length(facing);
        rest -= pressure * gradient;
        all_claims += claim;
        if index == solid {
            own_push = pressure * gradient;
            own_claim = claim;
        }
    }
    return select(vec3f(), own_push + rest * own_claim / all_claims, own_claim > vec3f());
}

fn all_rates(position: vec3f) -> f32 {
    var sum = 1e-20;
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        sum += drag_of(solids[index], position, vec3f()).rate;
    }
    return sum;
}
