// Solves for the impulses at the contacts, with a thread for each solid and all in one workgroup.
//
// A thread sweeps over its body's contacts by projected Gauss-Seidel: each impulse in turn is set to what
// gives its contact the least speed, and no slip, within Coulomb's cone. The threads work at the same time,
// by *mass splitting* (Tonge et al. 2012). A body that n threads work on is 1 / n as heavy to each of them,
// and its parts are joined after every sweep.

import package::boundary::solids::{MAX_SOLIDS, walls};
import super::contacts::{MOST_CONTACTS, Contact, KeptContact, contacts, kept_contacts};
import super::types::{Constants, Mobility, Response, Twist};
import super::types::{inverse_mass_along, kick, twist_sum, twist_times, velocity_at};

var<storage> body_constants: array<Constants>;
var<storage, read_write> body_responses: array<Response>;

// As of the last sweep.
var<workgroup> twists: array<Twist, MAX_SOLIDS>;
// What other threads have changed of them since, in integers, whose sums do not depend on their order.
var<workgroup> changes: array<array<atomic<i32>, 6>, MAX_SOLIDS>;
// The n of each body.
var<workgroup> parts: array<atomic<u32>, MAX_SOLIDS>;

// The integers in a spacing per step. They hold 500 times as much as a body may move.
const CHANGE_UNITS = 4194304.0;
// A contact that a lock or a hinge leaves less than this of the body's mobility cannot be helped.
const LEAST_MOBILITY = 1e-3;

// In m/s.
var<private> unit: f32;

fn add_change(solid: u32, change: Twist) {
    let linear = vec3i(round(change.linear / unit));
    let angular = vec3i(round(change.angular * body_constants[solid].radius / unit));
    if any(linear != vec3i()) || any(angular != vec3i()) {
        for (var axis = 0u; axis < 3u; axis++) {
            atomicAdd(&changes[solid][axis], linear[axis]);
            atomicAdd(&changes[solid][3u + axis], angular[axis]);
        }
    }
}

fn take_vector(solid: u32, first: u32) -> vec3f {
    let x = atomicExchange(&changes[solid][first], 0);
    let y = atomicExchange(&changes[solid][first + 1u], 0);
    let z = atomicExchange(&changes[solid][first + 2u], 0);
    return unit * vec3f(vec3i(x, y, z));
}

fn take_change(solid: u32) -> Twist {
    return Twist(take_vector(solid, 0u), take_vector(solid, 3u) / body_constants[solid].radius);
}

// One of the n parts of a body.
struct Part {
    twist: Twist,
    // That of the whole body.
    mobility: Mobility,
    n: f32,
}

fn part_of(solid: u32) -> Part {
    return Part(twists[solid], body_responses[solid].mobility, f32(atomicLoad(&parts[solid])));
}

// The velocity of the contact, were its impulse changed by `change`.
fn slip_after(contact: Contact, own: Part, other: Part, change: vec3f) -> vec3f {
    let own_twist = twist_sum(own.twist, kick(own.mobility, contact.arm, own.n * change));
    let other_twist = twist_sum(other.twist, kick(other.mobility, contact.other_arm, -other.n * change));
    return velocity_at(own_twist, contact.arm) - velocity_at(other_twist, contact.other_arm) - contact.wall;
}

// The impulse that changes the contact's speed along `direction` by one, or zero if none can.
fn mass_along(contact: Contact, own: Part, other: Part, direction: vec3f, least: f32) -> f32 {
    let inverse = own.n * inverse_mass_along(own.mobility, contact.arm, direction)
        + other.n * inverse_mass_along(other.mobility, contact.other_arm, direction);
    return select(0.0, 1.0 / inverse, inverse > least);
}

fn better_impulse(contact: Contact, own: Part, other: Part, least_mobility: f32) -> vec3f {
    let normal = contact.normal;
    let before = dot(contact.impulse, normal);
    let shortfall = contact.least_speed - dot(slip_after(contact, own, other, vec3f()), normal);
    let push = max(before + shortfall * mass_along(contact, own, other, normal, least_mobility), 0.0);

    let velocity = slip_after(contact, own, other, (push - before) * normal);
    let slip = velocity - dot(velocity, normal) * normal;
    var rub = contact.impulse - before * normal;
    if length(slip) > unit {
        rub -= slip * mass_along(contact, own, other, normalize(slip), least_mobility);
    }
    let most = contact.friction * push;
    return push * normal + select(rub, rub * (most / length(rub)), length(rub) > most);
}

// Returns what the sweep has changed of this body. The first only applies the impulses that it starts from.
fn sweep(solid: u32, count: u32, is_first: bool) -> Twist {
    var own = part_of(solid);
    var own_change = Twist();
    var other = own;
    var other_index = solid;
    let least_mobility = LEAST_MOBILITY * body_constants[solid].inverse_mass;
    for (var slot = 0u; slot < count; slot++) {
        let contact = contacts[solid * MOST_CONTACTS + slot];
        if contact.other != other_index {
            other_index = contact.other;
            other = part_of(other_index);
        }
        var change = contact.impulse;
        if !is_first {
            let impulse = better_impulse(contact, own, other, least_mobility);
            contacts[solid * MOST_CONTACTS + slot].impulse = impulse;
            change = impulse - contact.impulse;
        }
        let own_kick = kick(own.mobility, contact.arm, change);
        let other_kick = kick(other.mobility, contact.other_arm, -change);
        own.twist = twist_sum(own.twist, twist_times(own.n, own_kick));
        other.twist = twist_sum(other.twist, twist_times(other.n, other_kick));
        own_change = twist_sum(own_change, own_kick);
        add_change(other_index, other_kick);
    }
    return own_change;
}

// The velocities that the contacts leave of `twist`. All threads of the workgroup have to call this.
fn with_contacts(solid: u32, twist: Twist, sweeps: u32, time_step: f32) -> Twist {
    unit = walls.spacing / time_step / CHANGE_UNITS;
    var count = 0u;
    if solid < walls.solid_count {
        count = body_responses[solid].contact_count;
    }
    twists[solid] = twist;
    atomicStore(&parts[solid], u32(count > 0u));
    for (var word = 0u; word < 6u; word++) {
        atomicStore(&changes[solid][word], 0);
    }
    workgroupBarrier();
    var last_other = solid;
    for (var slot = 0u; slot < count; slot++) {
        let other = contacts[solid * MOST_CONTACTS + slot].other;
        atomicAdd(&parts[other], u32(other != last_other));
        last_other = other;
    }
    workgroupBarrier();
    let is_pushed = atomicLoad(&parts[solid]) > 0u && body_constants[solid].inverse_mass > 0.0;
    for (var number = 0u; number <= sweeps; number++) {
        var own_change = Twist();
        if count > 0u {
            own_change = sweep(solid, count, number == 0u);
        }
        workgroupBarrier();
        if is_pushed {
            twists[solid] = twist_sum(twists[solid], twist_sum(own_change, take_change(solid)));
        }
        workgroupBarrier();
    }
    return twists[solid];
}

// Keeps the forces of a body's contacts for the next step, and returns their number.
fn keep_contacts(solid: u32, time_step: f32) -> u32 {
    let count = body_responses[solid].contact_count;
    for (var slot = 0u; slot < count; slot++) {
        let contact = contacts[solid * MOST_CONTACTS + slot];
        kept_contacts[solid * MOST_CONTACTS + slot] = KeptContact(contact.impulse / time_step, contact.key);
    }
    return count;
}
