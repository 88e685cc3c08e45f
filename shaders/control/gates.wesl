// Changing phase, for the passes of one workgroup that decide what comes next. See `control`.

import super::progress::{Progress, PREDICT, DENSITY_SOLVE, SETTLE, ADVECT, BETWEEN_STEPS};

// Rust twin: `control::Target`.
struct Target {
    clock: vec2u,
    steps: vec2u,
    most_particles: u32,
}

var<uniform> stop: Target;
var<storage, read_write> progress: Progress;
// One `Work` per phase, GATE_STRIDE words apart, which is the alignment that a uniform binding needs.
var<storage, read_write> gates: array<u32>;

const GATE_STRIDE = 64u;

// Gives the passes of `phase` the particle count to work on, and all others zero. Phases with no control pass
// between them open together: PREDICT with DENSITY_SOLVE, both with SETTLE, and all from ADVECT on.
fn enter(phase: u32) {
    progress.phase = phase;
    let is_solving = phase == PREDICT || phase == DENSITY_SOLVE;
    for (var gate = 0u; gate < BETWEEN_STEPS; gate++) {
        let open = gate == phase || (is_solving && (gate == DENSITY_SOLVE || gate == SETTLE))
            || (gate > phase && phase >= ADVECT);
        gates[gate * GATE_STRIDE] = select(0u, progress.particle_count, open);
    }
}

// The number of particles to sum over if `phase` is under way, and else zero. There may also be none to sum
// over.
fn count_in(phase: u32) -> u32 {
    return gates[phase * GATE_STRIDE];
}
