// Compares a step's measurements with their limits, and notes when and where one is first passed.

import package::boundary::solids::walls;
import package::common::parameters::parameters;
import package::common::wide::{wide_less, wide_to_float};
import package::common::work::GROUP_SIZE;
import package::control::clock::step_start;
import package::control::progress::{Progress, BLOWN_UP};
import super::health::{Finding, Health, is_due, looks_at_walls};
import super::measurements::{PER_THREAD, Measurements, measurements, merged, merge_group};

// Rust twin, with units and meanings: `watch::Bounds`.
struct Bounds {
    emitting_from: vec2u,
    emitting_until: vec2u,
    compression: f32,
    lost_volume: f32,
    fatal_volume: f32,
    gained_energy: f32,
    jitter: f32,
    driven_fraction: f32,
    is_open: u32,
    sustained_steps: u32,
}

var<uniform> bounds: Bounds;
var<storage, read_write> progress: Progress;
var<storage, read_write> health: Health;
var<storage> positions: array<vec4f>;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(local_invocation_index) lane: u32) {
    let count = select(0u, progress.particle_count, is_due(progress, health));
    var own = Measurements();
    for (var group = lane; group * GROUP_SIZE * PER_THREAD < count; group += GROUP_SIZE) {
        own = merged(own, measurements[group]);
    }
    let all = merge_group(lane, own);
    if lane == 0u && is_due(progress, health) {
        judge(all, f32(max(count, 1u)));
    }
}

fn judge(all: Measurements, count: f32) {
    health.densest = positions[all.peak_particles.x].xyz;
    health.fastest = positions[all.peak_particles.y].xyz;
    let pressure = all.peaks.w;

    // A step that has been shortened undoes that much less of an overlap.
    let patience = u32(f32(bounds.sustained_steps) / clamp(progress.step_fraction, 0.25, 1.0));
    let compression = Observation(all.peaks.x, health.densest, pressure);
    health.compression = updated(health.compression, compression, bounds.compression, patience);

    let lost_volume = Observation(all.sums.x / count, health.densest, pressure);
    progress.mean_compression = lost_volume.value;
    progress.rms_speed = sqrt(min(2.0 * all.sums.y / count, 1e36));
    health.lost_volume = updated(health.lost_volume, lost_volume, bounds.lost_volume, patience);
    if lost_volume.value > bounds.fatal_volume && health.lost_volume.streak >= patience {
        progress.phase = BLOWN_UP;
    }

    // Undoing the rounding of positions within a short step takes some speed.
    let jitter = bounds.jitter / progress.time_step;
    let gain = Observation(gained_energy(all, count), health.fastest, pressure);
    health.gained_energy = updated(health.gained_energy, gain, bounds.gained_energy + jitter * jitter, 1u);

    if looks_at_walls(progress) {
        let in_walls = Observation(all.sums.w, positions[all.peak_particles.z].xyz, pressure);
        health.in_walls = updated(health.in_walls, in_walls, 0.0, 2u);
    }
    health.step = progress.steps.x;
    health.is_started = 1u;
}

// By how much the energy per mass has risen above its lowest so far, beyond the work of gravity. In m^2/s^2.
fn gained_energy(all: Measurements, count: f32) -> f32 {
    let rise = (all.sums.y - health.energy) / count - all.sums.z / count * progress.time_step;
    health.energy = all.sums.y;
    let is_driven = walls.top_speed > 0.0 || parameters.pointer_speed > 0.0 || was_emitting();
    // A force may have been let go of in the middle of this step.
    let is_unknown = is_driven || health.was_driven == 1u || health.is_started == 0u;
    health.was_driven = u32(is_driven);
    if is_unknown {
        // The work of solids, emitters and the pointer is not known, only the speed that they could give all
        // of the liquid.
        let free_fall = length(parameters.gravity) * wide_to_float(progress.clock)
            * parameters.seconds_per_tick;
        let speed = bounds.driven_fraction * parameters.speed_limit + f32(bounds.is_open) * free_fall;
        health.gain = 0.0;
        return max(all.sums.y / count - 0.5 * speed * speed, 0.0);
    }
    health.gain = max(health.gain + rise, 0.0);
    return health.gain;
}

fn was_emitting() -> bool {
    return wide_less(bounds.emitting_from, progress.clock)
        && wide_less(step_start(progress), bounds.emitting_until);
}

struct Observation {
    value: f32,
    position: vec3f,
    // The highest pressure in the liquid, over the rest density.
    pressure: f32,
}

// A value counts once it has been above `bound` for `patience` steps in a row. The finding records the first
// of those steps.
fn updated(before: Finding, now: Observation, bound: f32, patience: u32) -> Finding {
    var finding = before;
    finding.streak = select(0u, before.streak + 1u, now.value > bound);
    if finding.streak == 1u && finding.steps == 0u {
        finding.position = now.position;
        finding.clock = progress.clock;
        finding.time_step = progress.time_step;
        finding.pressure = now.pressure;
        finding.density_iterations = progress.density_iteration;
        finding.viscosity_iterations = progress.viscosity_iteration;
    }
    if finding.streak >= patience {
        finding.steps = max(finding.steps + 1u, finding.streak);
        finding.worst = max(finding.worst, min(now.value, 3e38));
    }
    return finding;
}
