// The pressure of WCSPH (Becker and Teschner 2007), by Tait's equation (eq. 4 of Onderik et al. 2011):
//
//     p_i / rho_0 = c^2 / gamma ((rho_i' / rho_0)^gamma - 1)              rho_i' = rho_i + tau d rho_i / dt
//
// A negative pressure is multiplied by a factor, as in their eq. 5. The papers use the present density, and
// we the one that the particle will have after tau, the time in which sound crosses half a spacing. That is a
// bulk viscosity, which damps sound and leaves the flow alone. Without it a tank would ring for minutes.

import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::control::progress::Progress;
import package::particles::packed::with_pressure;
import package::particles::types::Point;

var<uniform> progress: Progress;
// The density pass has left the rate of compression in `change`.
var<storage, read_write> points: array<Point>;
var<storage> densities: array<f32>;
// With emitters this is rho_i / rho_0 - 1, together with what their gaps add. See
// `flow/emitters/make_room.wesl`.
var<storage> source_terms: array<f32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    @if(!emitters) let now = densities[i] / parameters.rest_density;
    @if(emitters) let now = 1.0 + source_terms[i];
    let sound_speed = sqrt(parameters.tait_exponent * (parameters.tait_stiffness + progress.top_pressure));
    let soon = max(now + parameters.acoustic_length / sound_speed * points[i].change, 1e-3);
    let tait = parameters.tait_stiffness * (pow(soon, parameters.tait_exponent) - 1.0);
    let pressure = max(tait, min(parameters.negative_pressure * min(tait, 0.0), -parameters.atmosphere));
    points[i] = Point(with_pressure(points[i].packed, pressure), pressure, 0.0);
}
