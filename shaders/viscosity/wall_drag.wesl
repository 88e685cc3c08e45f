// Implicit viscosity, stage 1: the drag of walls without slip, whose rate `drag.wesl` gives. The residual
// starts as the acceleration by that drag at the present velocity, rate (v_wall - v_i).

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{solids, walls, wall_velocity};
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import super::drag::{Drag, drag_of, dragged};

var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
var<storage, read_write> drags: array<Drag>;
var<storage, read_write> residuals: array<vec4f>;
// The reaction to the drag, for probes of the force on a wall. The walls' summed rate is in w.
var<storage, read_write> wall_reactions: array<vec4f>;

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    let position = positions[i].xyz;
    // Among several walls, only the way to the nearest is free.
    var total = Drag();
    var strongest = 0.0;
    var pull = vec3f();
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        let wall = wall_velocity(solids[index], position);
        let drag = drag_of(solids[index], position, velocities[i].xyz - wall);
        total = Drag(select(total.free, drag.free, drag.rate > strongest), total.rate + drag.rate);
        strongest = max(strongest, drag.rate);
        pull += drag.rate * wall;
    }
    drags[i] = total;
    residuals[i] = vec4f(dragged(total, pull / max(total.rate, 1e-20) - velocities[i].xyz), 0.0);
    @if(wall_reactions) { wall_reactions[i] = vec4f(-residuals[i].xyz, total.rate); }
}
