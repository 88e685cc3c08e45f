// Before advection: gets liquid out from between two solids that close in on it.
//
// Pressure squeezes out all but the last layer. The particles of that layer drift apart until they no longer
// feel each other, and would then stay where they are. So each looks along the gap for the nearest way out,
// and takes it at about the speed of a squeezed film. A particle that is still far in when the gap has closed
// is removed. So is one against which a solid presses while the liquid is sealed in.

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{Sample, solids, walls, clearance, wall_velocity};
import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
import package::control::progress::Progress;
import package::watch::health::Health;
import super::emitters::state::flow;
import super::ledger::{GIVEN_UP, LEFT_IN_PLACE, PUT_OUTSIDE};

var<uniform> progress: Progress;
var<uniform> health: Health;
var<storage, read_write> positions: array<vec4f>;
var<storage> densities: array<f32>;
var<storage, read_write> settled_velocities: array<vec4f>;
// What has been done with each particle.
var<storage, read_write> slots: array<u32>;

// Widths of a gap, in spacings: with room for a layer, too narrow for pressure to clear, and too narrow for a
// particle.
const OPEN = 1.0;
const NARROW = 0.8;
const CLOSED = 0.2;
// A particle that is this near to the way out when the gap closes is put there. In spacings.
const LAST_LEAP = 2.1;
// The search goes in so many directions, and each stride is longer than the last. They reach 185 spacings.
@if(!flat) const DIRECTIONS = 8u;
@if(flat) const DIRECTIONS = 2u;
const STRIDES = 18u;
const STRIDE_GROWTH = 1.3;
// Liquid that has yielded for this many steps is sealed in. An impact is over in fewer.
const YIELDING_STEPS = 20u;
// The density of a sealed pocket, over the rest density. No open liquid has as much.
const POCKET_DENSITY = 1.1;
// The pressure of sealed liquid, over the crushing pressure. It is twelve times the stagnation pressure of
// the scene's fastest flow.
const SEALED_PRESSURE = 0.25;

// The two solids that are nearest to a point. Lengths are in spacings.
struct Gap {
    near: Sample,
    far: Sample,
    near_velocity: vec3f,
    far_velocity: vec3f,
}

// The gap at `position`, as it was `ago` seconds before the solids' present pose.
fn gap_at(position: vec3f, ago: f32) -> Gap {
    var gap = Gap(Sample(vec3f(), 1e9), Sample(vec3f(), 1e9), vec3f(), vec3f());
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        let velocity = wall_velocity(solids[index], position);
        var wall = clearance(solids[index], position + ago * velocity);
        wall.value /= walls.spacing;
        if wall.value < gap.near.value {
            gap = Gap(wall, gap.near, velocity, gap.near_velocity);
        } else if wall.value < gap.far.value {
            gap = Gap(gap.near, wall, gap.near_velocity, velocity);
        }
    }
    return gap;
}

fn width_of(gap: Gap) -> f32 {
    return gap.near.value + gap.far.value;
}

fn has_facing_walls(gap: Gap) -> bool {
    return dot(gap.near.gradient, gap.far.gradient) < -0.5;
}

// How far it is along the middle of the gap to where that opens, in spacings. It is `beyond` if it is no
// nearer.
fn way_out(start: vec3f, direction: vec3f, beyond: f32) -> f32 {
    var position = start;
    var way = 0.0;
    var stride = 0.5;
    for (var count = 0u; count < STRIDES && way + stride < beyond; count++) {
        position += stride * walls.spacing * direction;
        way += stride;
        stride *= STRIDE_GROWTH;
        let gap = gap_at(position, progress.time_step);
        if width_of(gap) < CLOSED || (gap.near.value < 0.0 && !has_facing_walls(gap)) {
            break;
        }
        if width_of(gap) >= OPEN {
            return way;
        }
        if has_facing_walls(gap) {
            position += 0.5 * (gap.far.value - gap.near.value) * walls.spacing * gap.near.gradient;
        }
    }
    return beyond;
}

const NO_WAY = 1e9;

// The direction of the shortest way out, and in w its length.
fn nearest_way_out(position: vec3f, gap: Gap) -> vec4f {
    let normal = normalize(gap.near.gradient - gap.far.gradient);
    let first =
        normalize(cross(normal, select(vec3f(0.0, 0.0, 1.0), vec3f(1.0, 0.0, 0.0), abs(normal.z) > 0.7)));
    @if(flat) let second = vec3f();
    @if(!flat) let second = cross(normal, first);
    var nearest = vec4f(0.0, 0.0, 0.0, NO_WAY);
    for (var count = 0u; count < DIRECTIONS; count++) {
        let angle = 6.2831853 * (f32(count) / f32(DIRECTIONS) - 0.5);
        let direction = cos(angle) * first + sin(angle) * second;
        let way = way_out(position, direction, nearest.w);
        if way < nearest.w {
            nearest = vec4f(direction, way);
        }
    }
    return nearest;
}

// Whether the particle is in liquid that has no way out. Such liquid keeps yielding, as a whole or in a
// pocket, under more pressure than any flow in the scene could build. Liquid that is merely soft yields under
// less.
fn is_sealed_in(i: u32, pressure: f32) -> bool {
    let in_whole = health.lost_volume.streak >= YIELDING_STEPS && pressure > 0.5 * progress.mean_pressure;
    let in_pocket = health.compression.streak >= YIELDING_STEPS
        && densities[i] > POCKET_DENSITY * parameters.rest_density;
    return (in_whole || in_pocket) && progress.top_pressure > SEALED_PRESSURE * parameters.crushing_pressure;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = thread_index(thread);
    if i >= work.count {
        return;
    }
    let position = positions[i].xyz;
    let settled = settled_velocities[i];
    let gap = gap_at(position, progress.time_step);
    let near_approach = dot(gap.near_velocity, gap.near.gradient);
    let closing = near_approach + dot(gap.far_velocity, gap.far.gradient);
    let next_width = width_of(gap) - closing * progress.time_step / walls.spacing;

    let is_pinched = has_facing_walls(gap) && next_width < NARROW;
    let approach = select(near_approach, closing, has_facing_walls(gap) && next_width < 2.0 * OPEN);
    let is_pressed = approach > 0.0 && gap.near.value < NARROW && is_sealed_in(i, settled.w);
    var way = vec4f(0.0, 0.0, 0.0, NO_WAY);
    if is_pinched && closing > 0.0 {
        way = nearest_way_out(position, gap);
    }
    let is_caught = is_pinched && next_width < CLOSED;

    slots[i] = LEFT_IN_PLACE;
    if is_pressed || (is_caught && way.w > LAST_LEAP) {
        slots[i] = GIVEN_UP;
    } else if is_caught {
        slots[i] = PUT_OUTSIDE;
        positions[i] += vec4f(way.w * walls.spacing * way.xyz, 0.0);
    } else if way.w < NO_WAY {
        // A little more than the speed that would just get it there in time, against the mean of the two
        // walls.
        let speed =
            min(1.2 * closing * way.w / max(next_width - CLOSED, 0.01), flow.escape_speed + 4.0 * closing);
        let wanted = speed + 0.5 * dot(gap.near_velocity + gap.far_velocity, way.xyz);
        let most = parameters.runaway_displacement / progress.time_step;
        let more = max(min(wanted, most) - dot(settled.xyz, way.xyz), 0.0);
        settled_velocities[i] = vec4f(settled.xyz + more * way.xyz, settled.w);
    }
}
