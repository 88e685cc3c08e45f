// Finds the contacts of each free body, in a workgroup of its own.
//
// The surface of a solid is sampled with points, in 24 *patches*. Each patch offers the point that is deepest
// in the other solid's distance field. So a face that lies on another rests on its four corners, and a wall
// has a contact even where another is nearer. A solid that is not free offers its own patches too, or its
// edges could pass between the body's points.
//
// Contacts are *speculative*: they are found before the gap closes, and allow just the speed that closes it.
// As a body moves by less than half a spacing in a step, it passes through no wall.

import package::boundary::solids::{SPHERE, CYLINDER, MESH, Sample, Solid, solids, walls};
import package::boundary::solids::{clearance, in_frame_of, is_endless, rotated, wall_velocity};
import package::common::parameters::parameters;
import package::common::work::{Group, group_index};
import package::control::progress::{Progress, PREDICT};
import super::contacts::{MOST_CONTACTS, Contact, contacts, kept_contacts};
import super::types::{Response, State};

// Rust twins, with meanings: `scene::sampling::patches` and `bodies::constants`.
const PATCHES = 24u;

struct Patch {
    center: vec3f,
    radius: f32,
    first: u32,
    end: u32,
}

struct SurfacePoint {
    position: vec3f,
    normal: vec3f,
}

var<uniform> progress: Progress;
var<storage> surface_patches: array<Patch>;
var<storage> surface_points: array<SurfacePoint>;
var<storage> body_states: array<State>;
var<storage, read_write> body_responses: array<Response>;

// Rust twin: `bodies::CONTACT_THREADS`.
const THREADS = 2u * PATCHES;

var<workgroup> has_found: array<u32, THREADS>;

// The widest gap that counts, in the distances that a solid may move in a step.
const MARGIN = 2.5;
// The cosine by which a point has to face the other solid. Where the edges of two boxes are flush, the
// distance field would otherwise push them sideways.
const FACING = 0.1;
// Of points that are about as deep, the outermost gives the widest support. This is the slope of that bias.
const OUTWARD = 0.01;
// The gap that is kept to a mesh, which may have no inside, in spacings.
const MESH_SKIN = 0.05;
// An overlap is undone beyond the first of these, in spacings. A step undoes the fraction in the second, and
// at most the third, in spacings.
const SLOP = 0.01;
const UNDONE = 0.2;
const MOST_UNDONE = 0.02;
// Nothing bounces that is slower than the fall of so many steps.
const RESTING_STEPS = 4.0;

// A point of one solid, with its distance from the other and the direction away from that.
struct Touch {
    point: vec3f,
    gap: Sample,
    is_found: bool,
}

fn margin() -> f32 {
    return MARGIN * min(parameters.max_displacement, walls.spacing) + MESH_SKIN * walls.spacing;
}

fn may_touch(body: Solid, other: Solid) -> bool {
    let beyond = max(abs(in_frame_of(other, body.center)) - other.half_size, vec3f());
    return is_endless(other) || (length(beyond) - length(body.half_size)) * walls.spacing < margin();
}

// A ball or a cylinder would bump along on its points. This gives the true one, from the `normal` of one
// nearby in the solid's frame.
fn rounded(own: Solid, other: Solid, touch: Touch, normal: vec3f) -> Touch {
    let axes = select(vec3f(1.0, 0.0, 1.0), vec3f(1.0), own.form == SPHERE);
    let towards = axes * rotated(own.world_from_solid * vec4f(-1.0, -1.0, -1.0, 1.0), -touch.gap.gradient);
    let is_round = own.form == SPHERE || (own.form == CYLINDER && abs(normal.y) < 0.5);
    if !is_round || dot(towards, towards) < FACING * FACING {
        return touch;
    }
    let local = (1.0 - axes) * in_frame_of(own, touch.point) + own.half_size.x * normalize(towards);
    let point = own.center + walls.spacing * rotated(own.world_from_solid, local);
    let gap = clearance(other, point);
    if gap.value < touch.gap.value {
        return Touch(point, gap, true);
    }
    return touch;
}

// The point that a patch of `own` offers.
fn deepest(own: Solid, other: Solid, region: Patch) -> Touch {
    var best = Touch();
    var best_normal = vec3f();
    var best_score = margin();
    // Far from a mesh, its distances are too rough for this shortcut.
    let middle = own.center + rotated(own.world_from_solid, region.center);
    if other.form != MESH && clearance(other, middle).value > region.radius + margin() {
        return best;
    }
    for (var index = region.first; index < region.end; index++) {
        let local = surface_points[index];
        let point = own.center + rotated(own.world_from_solid, local.position);
        let gap = clearance(other, point);
        let score = gap.value - OUTWARD * length(local.position);
        let is_facing = dot(rotated(own.world_from_solid, local.normal), gap.gradient) < -FACING;
        if is_facing && gap.value < margin() && score < best_score {
            best = Touch(point, gap, true);
            best_normal = local.normal;
            best_score = score;
        }
    }
    if best.is_found {
        best = rounded(own, other, best, best_normal);
    }
    return best;
}

fn kept_force(solid: u32, key: u32) -> vec3f {
    var force = vec3f();
    let count = min(body_states[solid].kept_contacts, MOST_CONTACTS);
    for (var slot = 0u; slot < count; slot++) {
        let kept = kept_contacts[solid * MOST_CONTACTS + slot];
        force = select(force, kept.force, kept.key == key);
    }
    return force;
}

// The gradient of `touch` is the direction in which `solid` is pushed.
fn contact_at(solid: u32, other: u32, touch: Touch, key: u32) -> Contact {
    let step = progress.time_step;
    let has_mesh = solids[solid].form == MESH || solids[other].form == MESH;
    let gap = touch.gap.value - select(0.0, MESH_SKIN * walls.spacing, has_mesh);
    let overlap = max(-gap - SLOP * walls.spacing, 0.0);
    let undone = progress.short_step_weight * min(UNDONE * overlap, MOST_UNDONE * walls.spacing);
    let wall = wall_velocity(solids[other], touch.point);

    var contact: Contact;
    contact.arm = touch.point - body_states[solid].origin;
    contact.other = other;
    contact.normal = touch.gap.gradient;
    contact.least_speed = (undone - max(gap, 0.0)) / step;
    contact.other_arm = touch.point - body_states[other].origin;
    contact.friction = sqrt(solids[solid].contact_friction * solids[other].contact_friction);
    contact.wall = select(wall, vec3f(), solids[other].is_free == 1u);
    contact.key = key;
    contact.impulse = step * kept_force(solid, key);

    let approach = dot(wall - wall_velocity(solids[solid], touch.point), contact.normal);
    let restitution = max(solids[solid].restitution, solids[other].restitution);
    let is_impact = approach * step > gap && approach > RESTING_STEPS * step * length(parameters.gravity);
    if is_impact && restitution > 0.0 {
        contact.least_speed = max(contact.least_speed, restitution * approach);
    }
    return contact;
}

// Adds the contacts between two solids to the `count` that the first has, and returns their new number.
fn add_contacts(solid: u32, other: u32, lane: u32, count: u32) -> u32 {
    let is_own = lane < PATCHES;
    var touch = Touch();
    if is_own || solids[other].is_free == 0u {
        let pair = select(vec2u(other, solid), vec2u(solid, other), is_own);
        touch = deepest(solids[pair.x], solids[pair.y], surface_patches[pair.x * PATCHES + lane % PATCHES]);
        touch.gap.gradient *= select(-1.0, 1.0, is_own);
    }
    has_found[lane] = u32(touch.is_found);
    workgroupBarrier();
    var slot = count;
    var total = count;
    for (var index = 0u; index < THREADS; index++) {
        slot += select(0u, has_found[index], index < lane);
        total += has_found[index];
    }
    workgroupBarrier();
    if touch.is_found && slot < MOST_CONTACTS {
        contacts[solid * MOST_CONTACTS + slot] = contact_at(solid, other, touch, other * THREADS + lane);
    }
    return min(total, MOST_CONTACTS);
}

@compute @workgroup_size(THREADS)
fn main(group: Group, @builtin(local_invocation_index) lane: u32) {
    let solid = group_index(group);
    let solid_count = walls.solid_count;
    if progress.phase != PREDICT || solid >= solid_count || solids[solid].is_free == 0u {
        return;
    }
    var count = 0u;
    // If there is no room for all, those with walls matter most.
    for (var is_free = 0u; is_free < 2u; is_free++) {
        for (var other = 0u; other < solid_count; other++) {
            if other != solid && solids[other].is_free == is_free && may_touch(solids[solid], solids[other]) {
                count = add_contacts(solid, other, lane, count);
            }
        }
    }
    if lane == 0u {
        body_responses[solid].contact_count = count;
    }
}
