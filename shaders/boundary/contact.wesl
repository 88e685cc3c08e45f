// What solids do to a particle besides pressure: they rub, and they stop it.

import package::common::rounding::displaced;
import super::near_solids::{solids_near, next_solid};
import super::solids::{solids, walls, clearance, in_plane, wall_velocity};
import super::volume_fraction::fraction_of;

// The least distance of a particle from a wall, in spacings. Pressure keeps liquid half a spacing away, but
// drops and films are too thin to build any, and stop here.
const CONTACT_DISTANCE = 0.25;
// The longest stride in spacings that passes through no wall, however thin. A mesh may have no thickness at
// all, and its distances are not exact.
@if(!meshes) const STRIDE = CONTACT_DISTANCE;
@if(meshes) const STRIDE = 0.6 * CONTACT_DISTANCE;

// Two walls face each other if the cosine between their normals is below minus this.
const FACING = 0.9;

struct Motion {
    position: vec3f,
    velocity: vec3f,
}

// Applies a wall stress of friction * density * speed^2. The gradient of the solid's volume fraction s is the
// wall's area per volume of liquid, so the sliding velocity v becomes v / (1 + friction |grad s| |v| dt).
// That is the exact solution over `time_step`, and is stable for any friction.
fn with_friction(motion: Motion, time_step: f32) -> Motion {
    var velocity = motion.velocity;
    for (var near = solids_near(motion.position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        if solids[index].friction > 0.0 {
            let gradient = fraction_of(solids[index], motion.position).gradient;
            let area = length(gradient);
            if area > 0.0 {
                let normal = gradient / area;
                let relative = velocity - wall_velocity(solids[index], motion.position);
                let sliding = relative - dot(relative, normal) * normal;
                let slowing = 1.0 + solids[index].friction * area * length(sliding) * time_step;
                velocity -= sliding - sliding / slowing;
            }
        }
    }
    return Motion(motion.position, in_plane(velocity));
}

struct Contact {
    motion: Motion,
    // One bit for each solid that was touched, modulo 32.
    touched: u32,
    // The deepest penetration in the last round, in m.
    depth: f32,
    // The velocity of the last wall that was touched.
    wall: vec3f,
}

// Moves a particle out of the solids, as they were `ago` seconds before their present pose, and takes away
// its speed into them. A corner takes one round per face. Between two solids that leave too little room, it
// goes to the middle.
fn contact_with_solids(before: Motion, ago: f32) -> Contact {
    var contact = Contact(before, 0u, 1.0, vec3f());
    // The sum of the normals that it has been pushed along.
    var pushed = vec3f();
    // The normal of the gap that it has been put in the middle of, if any.
    var across = vec3f();
    for (var attempt = 0u; attempt < 3u && contact.depth > 0.0; attempt++) {
        contact.depth = 0.0;
        let start = contact.motion.position;
        for (var near = solids_near(start); near.index < walls.solid_count; near = next_solid(near)) {
            let index = near.index;
            let wall = wall_velocity(solids[index], contact.motion.position);
            let gap = clearance(solids[index], contact.motion.position + ago * wall);
            var depth = CONTACT_DISTANCE * walls.spacing - gap.value;
            let bit = 1u << (index % 32u);
            if depth > 0.0 && abs(dot(gap.gradient, across)) < FACING {
                if (contact.touched & ~bit) != 0u && dot(gap.gradient, pushed) < -FACING {
                    across = gap.gradient;
                    depth *= 0.5;
                }
                pushed += gap.gradient;
                let approach = min(dot(contact.motion.velocity - wall, gap.gradient), 0.0);
                let motion = Motion(contact.motion.position + depth * gap.gradient,
                    contact.motion.velocity - approach * gap.gradient);
                contact = Contact(motion, contact.touched | bit, max(contact.depth, depth), wall);
            }
        }
    }
    contact.motion = Motion(in_plane(contact.motion.position), in_plane(contact.motion.velocity));
    return contact;
}

fn with_contact(before: Motion) -> Motion {
    return contact_with_solids(before, 0.0).motion;
}

// Moves a particle in strides so short that none can carry it through a plate, however thin. The solids are
// already where the step ends. `rounding` is the step's, as in `common/rounding`.
fn moved(before: Motion, time_step: f32, rounding: f32) -> Motion {
    let spacings = (length(before.velocity) + walls.top_speed) * time_step / walls.spacing;
    let strides = clamp(ceil(spacings / STRIDE), 1.0, 8.0);
    var motion = before;
    for (var stride = 0u; stride < u32(strides); stride++) {
        let ahead = Motion(
            displaced(motion.position, time_step / strides * motion.velocity, rounding), motion.velocity,
        );
        var contact = contact_with_solids(ahead, time_step * (1.0 - f32(stride + 1u) / strides));
        // In a sharp fold of a mesh, each face pushes the particle towards the other, and in the end through
        // it. So it goes no further in than where it stays more than a stride from both.
        @if(meshes)
        if countOneBits(contact.touched) == 1u
            && contact.depth > 0.5 * (CONTACT_DISTANCE - STRIDE) * walls.spacing {
            contact.motion = Motion(motion.position + time_step / strides * contact.wall, contact.wall);
        }
        motion = contact.motion;
    }
    return motion;
}
