// What the passes of free bodies share. Every array has an element for each solid, free or not.
//
// Masses are in units of a particle's, so an impulse has the unit of a velocity. A body turns about its
// *origin*: its centre of mass, or the point of its hinge.

import package::boundary::solids::rotated;

// What never changes of a body. Rust twin, with units and meanings: `bodies::Constants`.
struct Constants {
    gyration: mat3x3f,
    turns: mat3x3f,
    shifts: vec3f,
    inverse_mass: f32,
    to_center: vec3f,
    radius: f32,
    to_center_of_mass: vec3f,
}

// Rust twin, with units and meanings: `bodies::State`.
struct State {
    rotation: vec4f,
    origin: vec3f,
    kept_contacts: u32,
    velocity: vec3f,
    angular_velocity: vec3f,
}

// The velocity of a body's origin, and its angular velocity.
struct Twist {
    linear: vec3f,
    angular: vec3f,
}

// The inverse of a body's mass matrix, in the scene's frame. It is zero along whatever is locked.
struct Mobility {
    // Along each axis.
    linear: vec3f,
    angular: mat3x3f,
}

// A body within a step. It stays zero for a solid that is not free.
struct Response {
    mobility: Mobility,
    // Under the present pressures.
    twist: Twist,
    // What the factors of the particles that touch it allow for: the mu of `weigh.wesl`.
    eigenvalue: f32,
    contact_count: u32,
}

fn twist_of(state: State) -> Twist {
    return Twist(state.velocity, state.angular_velocity);
}

fn twist_sum(a: Twist, b: Twist) -> Twist {
    return Twist(a.linear + b.linear, a.angular + b.angular);
}

fn twist_times(factor: f32, twist: Twist) -> Twist {
    return Twist(factor * twist.linear, factor * twist.angular);
}

fn velocity_at(twist: Twist, arm: vec3f) -> vec3f {
    return twist.linear + cross(twist.angular, arm);
}

// What an impulse at the end of `arm` changes.
fn kick(mobility: Mobility, arm: vec3f, impulse: vec3f) -> Twist {
    return Twist(mobility.linear * impulse, mobility.angular * cross(arm, impulse));
}

// The inverse of the mass that the end of `arm` seems to have along a unit vector.
fn inverse_mass_along(mobility: Mobility, arm: vec3f, direction: vec3f) -> f32 {
    return dot(direction, velocity_at(kick(mobility, arm, direction), arm));
}

fn diagonal_matrix(diagonal: vec3f) -> mat3x3f {
    return mat3x3f(diagonal.x, 0.0, 0.0, 0.0, diagonal.y, 0.0, 0.0, 0.0, diagonal.z);
}

// The inertia over mass times radius^2, in the scene's frame.
fn gyration_at(body: Constants, rotation: vec4f) -> mat3x3f {
    let axes = mat3x3f(
        rotated(rotation, vec3f(1.0, 0.0, 0.0)),
        rotated(rotation, vec3f(0.0, 1.0, 0.0)),
        rotated(rotation, vec3f(0.0, 0.0, 1.0)),
    );
    return axes * body.gyration * transpose(axes);
}

// Its inverse among the axes that the body may turn about.
fn inverse_gyration_at(body: Constants, rotation: vec4f) -> mat3x3f {
    let locked = diagonal_matrix(vec3f(1.0)) - body.turns;
    let m = body.turns * gyration_at(body, rotation) * body.turns + locked;
    let adjugate = mat3x3f(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    return body.turns * adjugate * body.turns * (1.0 / determinant(m));
}

fn mobility_at(body: Constants, rotation: vec4f) -> Mobility {
    return Mobility(
        body.inverse_mass * body.shifts,
        inverse_gyration_at(body, rotation) * (body.inverse_mass / (body.radius * body.radius)),
    );
}
