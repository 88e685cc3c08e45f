// Puts the scripted solids where they are at the end of the step, and finds the speed that limits the next
// one. All of it follows from the clock, so it can be repeated in any round. Host twin: `scene::motion`.

import package::common::keyframes::{Track, segment_at, seconds_between};
import package::common::parameters::parameters;
import package::common::wide::wide_less;
import package::control::clock::{step_start, step_end};
import package::control::progress::{Progress, ADVECT};
import super::solids::{Solid, Walls, composed, rotated};

// Rust twin, with units and meanings: `boundary::motion::Drive`.
struct Drive {
    rest_rotation: vec4f,
    swing_angles: vec4f,
    pivot: vec3f,
    solid: u32,
    arm: vec3f,
    periodic_speed: f32,
    spin_axis: vec3f,
    spin_rate: f32,
    swing_axis: vec3f,
    swing_rate: f32,
    swing_shift: vec3f,
    swing_phase: f32,
    keyframe_axis: vec3f,
    spin_per_tick: vec2u,
    swing_per_tick: vec2u,
    shifts: Track,
    angles: Track,
    speeds: Track,
}

var<uniform> progress: Progress;
var<storage> drives: array<Drive>;
var<storage, read_write> moved_solids: array<Solid>;
var<storage, read_write> moved_walls: Walls;

const TURN = 6.283185307;
const MOST_SEGMENTS = 64u;

// The angle of something that turns by `per_tick` 2^-64ths of a revolution, between -π and π. Whole
// revolutions overflow out of the product, so it is as exact after a night as at the start.
fn angle_at(clock: vec2u, per_tick: vec2u) -> f32 {
    let a = vec2u(clock.x & 0xffffu, clock.x >> 16u);
    let b = vec2u(per_tick.x & 0xffffu, per_tick.x >> 16u);
    let high = clock.x * per_tick.y + clock.y * per_tick.x + a.y * b.y + ((a.x * b.y) >> 16u)
        + ((a.y * b.x) >> 16u);
    return f32(bitcast<i32>(high)) * (TURN / 4294967296.0);
}

// A unit quaternion, and its angular velocity.
struct Turn {
    rotation: vec4f,
    rate: vec3f,
}

fn hinged(turn: Turn, axis: vec3f, angle: f32, rate: f32) -> Turn {
    // Sines are accurate only within half a revolution of zero, and there only to a few digits on some GPUs.
    let half = 0.5 * (angle - TURN * round(angle / TURN));
    let hinge = normalize(vec4f(axis * sin(half), cos(half)));
    return Turn(composed(hinge, turn.rotation), rate * axis + rotated(hinge, turn.rate));
}

// Turns about x, y and z, and then about `axis`.
fn turned(turn: Turn, axis: vec3f, angles: vec4f, rates: vec4f) -> Turn {
    var next = hinged(turn, vec3f(1.0, 0.0, 0.0), angles.x, rates.x);
    next = hinged(next, vec3f(0.0, 1.0, 0.0), angles.y, rates.y);
    next = hinged(next, vec3f(0.0, 0.0, 1.0), angles.z, rates.z);
    return hinged(next, axis, angles.w, rates.w);
}

// The value at `end`, and the mean rate of change since `start`. Contact retraces the step at that rate.
fn followed(track: Track, start: vec2u, end: vec2u) -> mat2x4f {
    let before = segment_at(track, start);
    let value = segment_at(track, end).value;
    if wide_less(before.end, end) {
        return mat2x4f(value, (value - before.value) / seconds_between(start, end));
    }
    return mat2x4f(value, before.rate);
}

// The speed for which the next step must allow. A fast segment that is still some way off asks only that the
// step ends before it begins.
fn speed_ahead(drive: Drive, now: vec2u) -> f32 {
    var speed = 0.0;
    var clock = now;
    var stopping = 3e38;
    for (var count = 0u; count < MOST_SEGMENTS; count++) {
        let segment = segment_at(drive.speeds, clock);
        speed = max(speed, min(drive.periodic_speed + segment.value.x, stopping));
        clock = segment.end;
        let wait = seconds_between(now, clock);
        stopping = parameters.max_displacement / wait;
        if stopping <= speed || wait >= parameters.max_time_step || all(clock == vec2u(0xffffffffu)) {
            return speed;
        }
    }
    return stopping;
}

@compute @workgroup_size(1)
fn main() {
    // A solve that is under way keeps the solids where they were when it began.
    if progress.phase < ADVECT {
        return;
    }
    let start = step_start(progress);
    let now = step_end(progress);
    var top_speed = 0.0;
    for (var index = 0u; index < moved_walls.moving_count; index++) {
        let drive = drives[index];
        let phase = angle_at(now, drive.swing_per_tick) + drive.swing_phase;
        let swing = vec2f(sin(phase), drive.swing_rate * cos(phase));
        let shifts = followed(drive.shifts, start, now);
        let angles = followed(drive.angles, start, now);

        var turn = Turn(vec4f(0.0, 0.0, 0.0, 1.0), vec3f());
        turn = hinged(turn, drive.spin_axis, angle_at(now, drive.spin_per_tick), drive.spin_rate);
        turn = turned(turn, drive.swing_axis, swing.x * drive.swing_angles, swing.y * drive.swing_angles);
        turn = turned(turn, drive.keyframe_axis, angles[0], angles[1]);
        let arm = rotated(turn.rotation, drive.arm);

        let solid = &moved_solids[drive.solid];
        (*solid).world_from_solid = composed(turn.rotation, drive.rest_rotation);
        (*solid).center = drive.pivot + arm + swing.x * drive.swing_shift + shifts[0].xyz;
        (*solid).velocity = cross(turn.rate, arm) + swing.y * drive.swing_shift + shifts[1].xyz;
        (*solid).angular_velocity = turn.rate;
        // Contact has yet to follow the solids through this step, so their speed at its start counts too.
        top_speed = max(top_speed, max(speed_ahead(drive, start), speed_ahead(drive, now)));
    }
    moved_walls.scripted_speed = top_speed;
    moved_walls.top_speed = top_speed;
}
