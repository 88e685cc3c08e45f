// Keeps liquid with surface tension hanging from an emitter. In a real tap it is joined to the liquid in the pipe. Here
// the gap lies between them, and each layer of a slow emitter would fall off as a drop of its own. So the layer in front
// of the gap is held back to the jet's speed, against all forces but pressure.

import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::solver::progress::Progress;
import super::emitters::{Nozzle, flow, emitters, axes_of, has_site, site_coordinates, site_index};

var<uniform> progress: Progress;
var<uniform> nozzles: array<Nozzle, 64>;
var<storage> open_sites: array<u32>;
var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
var<storage, read_write> accelerations: array<vec4f>;

// In layers, from the gap's front face.
const REACH = 0.6;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    for (var index = 0u; index < flow.emitter_count; index++) {
        let emitter = emitters[index];
        let nozzle = nozzles[index];
        let local = (positions[i].xyz - nozzle.origin + progress.time_step * nozzle.velocity) * axes_of(emitter);
        let site = vec2i(round(clamp(site_coordinates(emitter, local.xy), vec2f(-1.0), vec2f(emitter.sites))));
        let ahead = local.z / emitter.thickness - (0.5 + nozzle.at_start.y);
        let is_held = local.z > 0.0 && ahead < REACH && has_site(emitter, site);
        if nozzle.is_running == 1u && is_held && open_sites[site_index(emitter, site)] == 1u {
            let coming = velocities[i].xyz + progress.time_step * (accelerations[i].xyz + parameters.gravity);
            let excess = max(dot(coming - nozzle.velocity, emitter.forward) - nozzle.speed, 0.0);
            accelerations[i] -= vec4f(excess / progress.time_step * emitter.forward, 0.0);
        }
    }
}
