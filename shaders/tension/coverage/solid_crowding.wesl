// What the solids add to a particle's crowding: the integral of its terms over them.

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{PLANE, Solid, solids, walls, clearance};
import package::solver::crowding::CROWDING_RADIUS;

// The weight of a solid, relative to the liquid that it replaces. Samples slip through between a wall and the
// particles on it, so a solid covers less.
const SOLID_COVER = 0.85;

// Whether all is solid beyond a face. A thin plate or an edge counts for nothing, as there may be liquid
// behind it.
fn is_massive(solid: Solid, face: vec3f, normal: vec3f) -> bool {
    var aside = 0.6 * normalize(
        cross(normal, select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), abs(normal.x) > 0.7)),
    );
    var inside = true;
    for (var turn = 0; turn < 4; turn++) {
        let probe = face + (aside - 0.8 * normal) * CROWDING_RADIUS * walls.spacing;
        inside &= clearance(solid, probe).value < 0.0;
        aside = cross(normal, aside);
    }
    return inside;
}

// Each face counts as a half-space.
fn crowding_by_solids(position: vec3f) -> vec4f {
    let radius = CROWDING_RADIUS * walls.spacing;
    var sum = vec4f();
    var near_solids = 0.0;
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        let solid = solids[index];
        // The probe moves out of reach of each face in turn, which makes the next face of a corner the
        // nearest.
        var probe = position;
        for (var face = 0; face < 3; face++) {
            let gap = clearance(solid, probe);
            if gap.value > 0.95 * radius {
                break;
            }
            if solid.container == 0u && solid.form != PLANE
                && !is_massive(solid, probe - gap.value * gap.gradient, gap.gradient) {
                break;
            }
            near_solids += f32(face == 0);
            let q = saturate((gap.value - dot(probe - position, gap.gradient)) / radius);
            let fade = 1.0 - q * q;
            let count = 0.5 - q * (15.0 - q * q * (10.0 - 3.0 * q * q)) / 16.0;
            let term = vec4f(5.0 / 32.0 * fade * fade * fade * gap.gradient, count);
            sum = vec4f(sum.xyz * (1.0 - term.w), sum.w) + term * (1.0 - sum.w);
            probe += (radius - gap.value) * gap.gradient;
        }
    }
    // Two solids may overlap, or leave a crack. Counting too little only costs a few samples.
    return SOLID_COVER * sum / max(near_solids, 1.0);
}
