// Tells the density solve how the emitters' gaps act on each particle: by a limit on its velocity, and by
// what the ghost layers add to its density. See `flow`.

import package::common::kernel::{in_support_radii, kernel_weight, kernel_gradient};
import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::control::progress::Progress;
import package::particles::types::Constraint;
import package::solver::correction::{compression_to_undo, limited};
import super::state::{Emitter, Nozzle, flow, emitters, axes_of};
import super::state::{has_site, site_coordinates, site_index, site_offset};

var<uniform> progress: Progress;
var<uniform> nozzles: array<Nozzle, 64>;
var<storage> open_sites: array<u32>;
var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
var<storage> densities: array<f32>;
var<storage, read_write> constraints: array<Constraint>;
var<storage, read_write> velocity_limits: array<vec4f>;
// What the density solve has to undo: the compression, and what the ghosts add to the density within the
// step.
var<storage, read_write> source_terms: array<f32>;

// Liquid that is in the gap already is moved out at up to this fraction of the jet's speed.
const CLEARING_SPEED = 0.25;
// How far liquid beside the gap stays from its sites, in rest spacings.
const RIM = 0.8;

fn is_open(emitter: Emitter, site: vec2i) -> bool {
    return has_site(emitter, site) && open_sites[site_index(emitter, site)] == 1u;
}

// The gradient, and in w the value, of what a layer adds to the relative density at `local`. The layer is
// given by its depth and its weight.
fn density_of_layer(emitter: Emitter, layer: vec2f, local: vec3f) -> vec4f {
    let first = vec2i(floor(site_coordinates(emitter, local.xy))) - 1;
    var sum = vec4f();
    for (var near = 0; near < 16 && layer.y > 0.0; near++) {
        let site = first + vec2i(near % 4, near / 4);
        if is_open(emitter, site) {
            let offset = in_support_radii(local - vec3f(site_offset(emitter, site), layer.x));
            sum += vec4f(kernel_gradient(offset), kernel_weight(offset));
        }
    }
    return layer.y * sum;
}

// Keeps a particle that is `depth` ahead of an open site out of the gap at the end of the step.
fn limit_at(emitter: Emitter, nozzle: Nozzle, depth: f32) -> vec4f {
    let side = select(-1.0, 1.0, depth > 0.0);
    let face = (0.5 + select(0.0, nozzle.gap + nozzle.layer.y, depth > 0.0)) * emitter.thickness;
    let fastest = (CLEARING_SPEED + max(side, 0.0)) * nozzle.speed;
    let direction = side * emitter.forward;
    return vec4f(
        direction, dot(direction, nozzle.velocity) + min((face - abs(depth)) / progress.time_step, fastest),
    );
}

// The vector from the nearest open site to `offset`, in the opening's plane. It is very long if no site is
// around.
fn from_nearest_site(emitter: Emitter, offset: vec2f) -> vec2f {
    let first = vec2i(floor(site_coordinates(emitter, offset)));
    var nearest = vec2f(1e12);
    for (var corner = 0; corner < 4; corner++) {
        let site = first + vec2i(corner % 2, corner / 2);
        if is_open(emitter, site) {
            let away = offset - site_offset(emitter, site);
            nearest = select(nearest, away, length(away) < length(nearest));
        }
    }
    return nearest;
}

// Keeps a particle that is beside the gap, and so far `away` from the nearest open site, from coming closer.
fn limit_beside(emitter: Emitter, nozzle: Nozzle, away: vec2f) -> vec4f {
    let direction = axes_of(emitter) * vec3f(normalize(away), 0.0);
    let speed =
        min((RIM * flow.rest_spacing - length(away)) / progress.time_step, CLEARING_SPEED * nozzle.speed);
    return vec4f(direction, dot(direction, nozzle.velocity) + speed);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    var limit = vec4f();
    var ghost_density = 0.0;
    var density_change = 0.0;
    for (var index = 0u; index < flow.emitter_count; index++) {
        let emitter = emitters[index];
        let nozzle = nozzles[index];
        let local = (positions[i].xyz - nozzle.origin + progress.time_step * nozzle.velocity)
            * axes_of(emitter);
        let reach = vec3f(0.5 * vec2f(emitter.sites) * emitter.cell, emitter.thickness)
            + 1.0 / parameters.inverse_support_radius;
        if nozzle.is_running == 0u || any(abs(local) > reach) {
            continue;
        }
        let away = from_nearest_site(emitter, local.xy);
        let is_in_line = is_open(emitter, vec2i(round(site_coordinates(emitter, local.xy))))
            || length(away) < 0.4 * flow.rest_spacing;
        if is_in_line && abs(local.z) < 2.0 * emitter.thickness {
            limit = limit_at(emitter, nozzle, local.z);
        } else if abs(local.z - 0.5 * emitter.thickness) < RIM * flow.rest_spacing
            && length(away) < flow.rest_spacing + parameters.max_displacement {
            limit = limit_beside(emitter, nozzle, away);
        }
        let displacement = progress.time_step * limited(velocities[i].xyz, limit);
        let later = local + (displacement - progress.time_step * nozzle.velocity) * axes_of(emitter);
        let before = density_of_layer(emitter, nozzle.ghost_before, local);
        let after = density_of_layer(emitter, nozzle.ghost_after, later)
            + density_of_layer(emitter, nozzle.layer, later);
        // A ghost has no pressure of its own, and pushes back with the particle's, as a wall does.
        let gradient = 2.0 * (axes_of(emitter) * before.xyz);
        // That stiffens the particle's equation, by at most this much. Updates that ignored it would
        // overshoot.
        let stiffening = 1.0 + length(gradient) * sqrt(constraints[i].factor);
        constraints[i] = Constraint(
            constraints[i].wall_gradient + gradient, constraints[i].factor / (stiffening * stiffening),
        );
        ghost_density += before.w;
        // The solve adds the displacement times the gradient, so its density change is exact if the particle
        // goes as expected.
        density_change += after.w - before.w - dot(displacement, gradient);
    }
    velocity_limits[i] = limit;
    let density = densities[i] / parameters.rest_density + ghost_density;
    @if(!wcsph) { source_terms[i] = density_change + compression_to_undo(density, progress); }
    @if(wcsph) { source_terms[i] = density - 1.0 + density_change; }
}
