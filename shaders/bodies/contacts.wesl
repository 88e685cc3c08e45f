// The points at which a free body touches other solids, or may within the step.

// For each body. Rust twin: `bodies::MOST_CONTACTS`.
const MOST_CONTACTS = 96u;

// Rust twin of its size: `bodies::Contact`.
struct Contact {
    // From the body's origin, and the index of the other solid.
    arm: vec3f,
    other: u32,
    // The direction in which the other pushes, and the least speed at which the two are to part along it.
    normal: vec3f,
    least_speed: f32,
    // From the other's origin, and Coulomb's coefficient.
    other_arm: vec3f,
    friction: f32,
    // The velocity of the other, if it is not free. The key is the same in every step.
    wall: vec3f,
    key: u32,
    // On the body, so far.
    impulse: vec3f,
}

// What a contact leaves to the next step as a first guess. Rust twin: `bodies::KeptContact`.
struct KeptContact {
    force: vec3f,
    key: u32,
}

// Those of a body that are with the same solid follow each other.
var<storage, read_write> contacts: array<Contact>;
var<storage, read_write> kept_contacts: array<KeptContact>;
