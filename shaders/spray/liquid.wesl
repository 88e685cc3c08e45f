// The liquid as a droplet finds it, interpolated from the particles in the neighbour grid.

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{solids, walls};
import package::boundary::volume_fraction::fraction_of;
import package::common::kernel::{in_support_radii, kernel_weight, kernel_gradient};
import package::neighbors::grid::{ROWS, run_near, wrapped};

var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;

struct Liquid {
    // The liquid's fraction of the space that solids leave: one in the bulk, a half on the surface, zero in
    // the air.
    fraction: f32,
    // The gradient of that fraction, per spacing. It points into the liquid.
    gradient: vec3f,
    velocity: vec3f,
}

fn liquid_at(position: vec3f) -> Liquid {
    var sum = Liquid();
    for (var row = 0u; row < ROWS; row++) {
        let run = run_near(position, row);
        for (var index = run.first; index < run.end; index++) {
            let j = wrapped(index);
            let offset = in_support_radii(position - positions[j].xyz);
            let weight = kernel_weight(offset);
            sum.fraction += weight;
            sum.gradient += kernel_gradient(offset);
            sum.velocity += weight * velocities[j].xyz;
        }
    }
    if sum.fraction < 1e-6 {
        return Liquid();
    }
    // Without this a wall would pass for a surface, and gather foam under water.
    var liquid = Liquid(sum.fraction, sum.gradient, sum.velocity / sum.fraction);
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        let solid = fraction_of(solids[index], position);
        let open_fraction = max(1.0 - solid.value, 0.1);
        liquid.fraction /= open_fraction;
        liquid.gradient = (liquid.gradient + liquid.fraction * solid.gradient) / open_fraction;
    }
    liquid.gradient *= walls.spacing;
    return liquid;
}
