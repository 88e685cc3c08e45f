// What the pairwise models share.

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{solids, walls, clearance};
import package::common::parameters::parameters;
import package::tension::wetting::wettings;

// Rust twin, with units and meanings: `tension::pairs::Pairs`.
struct Pairs {
    strength: f32,
    area_strength: f32,
    spacing: f32,
    reach: f32,
    poly6_scale: f32,
    repulsion: f32,
    adhesion_table: array<vec4f, 16>,
}

var<uniform> pairs: Pairs;
var<storage> positions: array<vec4f>;
var<storage, read_write> accelerations: array<vec4f>;

// The pull of the solids, in m/s^2. The host has summed the paper's pair force over a flat wall.
fn adhesion(position: vec3f) -> vec3f {
    var acceleration = vec3f();
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        if wettings[index].adhesion > 0.0 {
            let gap = clearance(solids[index], position);
            let place = saturate(gap.value * parameters.inverse_support_radius) * 15.0;
            let entry = pairs.adhesion_table[u32(place)];
            acceleration -= wettings[index].adhesion * mix(entry.x, entry.y, fract(place)) * gap.gradient;
        }
    }
    return acceleration;
}
