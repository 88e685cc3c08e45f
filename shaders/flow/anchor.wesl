// Holds thick liquid to the jet's velocity where it leaves an emitter, as a nozzle does. Else a thread would hang from
// nothing. This adds to `viscosity/anchor`.

import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::solver::progress::Progress;
import package::viscosity::drag::{Drag, drag_rate};
import super::emitters::{Nozzle, flow, emitters, axes_of, has_site, site_coordinates, site_index};

var<uniform> progress: Progress;
var<uniform> nozzles: array<Nozzle, 64>;
var<storage> open_sites: array<u32>;
var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
var<storage, read_write> drags: array<Drag>;
var<storage, read_write> residuals: array<vec4f>;

// In layers. There is always one within this distance of the opening.
const NOZZLE_LENGTH = 2.0;
// Over the drag of a wall on the liquid that touches it.
const GRIP = 4.0;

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
        let is_inside = local.z > 0.0 && local.z < NOZZLE_LENGTH * emitter.pitch && has_site(emitter, site);
        if nozzle.is_running == 1u && is_inside && open_sites[site_index(emitter, site)] == 1u {
            let rate = GRIP * drag_rate(0.5 * flow.rest_spacing);
            drags[i].rate += rate;
            residuals[i] += vec4f(rate * (nozzle.velocity + nozzle.speed * emitter.forward - velocities[i].xyz), 0.0);
        }
    }
}
