// The count of the particles that have come and gone.

// Rust twin, with meanings: `flow::Ledger`. A `vec2u` is a 64-bit count, low word first.
struct Ledger {
    particle_steps: vec2u,
    withheld: vec2u,
    emitted: u32,
    drained: u32,
    fallen: u32,
    next_id: u32,
}

// Indices into `losses`, the counts of the step under way.
const FALLEN = 0u;
const WITHHELD = 1u;
