// Summing the impulses that particles give a body. To be of the order of one, each is summed in a `unit` of a
// spacing per step, and its arm in the body's radii.

import super::sums::{add_to_sum, take_sum};
import super::types::{Mobility, Twist};

fn add_impulse(solid: u32, radius: f32, arm: vec3f, impulse: vec3f, unit: f32) {
    add_to_sum(solid, 0u, impulse / unit);
    add_to_sum(solid, 1u, cross(arm / radius, impulse / unit));
}

// What they change of the body's velocities.
fn take_impulses(solid: u32, radius: f32, mobility: Mobility, unit: f32) -> Twist {
    return Twist(
        mobility.linear * (unit * take_sum(solid, 0u)),
        mobility.angular * (unit * radius * take_sum(solid, 1u)),
    );
}
