// Sums and peaks over all particles. As in `common/reduce`, their order is fixed.

import package::common::work::GROUP_SIZE;

// Each thread measures this many particles, which spares most of the barriers. Rust twin: `watch::PER_THREAD`.
const PER_THREAD = 8u;

// Rust twin: `watch::Signs`.
struct Signs {
    // Of the share of its volume that a particle has lost, its energy and the power of gravity on it, both per mass, and
    // whether it is in a wall.
    sums: vec4f,
    // Of compression, speed, depth in a wall, and pressure over rest density. None is negative.
    peaks: vec4f,
    // The particles that have those peaks.
    holders: vec4u,
}

var<storage, read_write> signs: array<Signs>;
var<workgroup> lane_signs: array<Signs, GROUP_SIZE>;

const SIGN_LANES = 8u;

fn merged(a: Signs, b: Signs) -> Signs {
    return Signs(a.sums + b.sums, max(a.peaks, b.peaks), select(a.holders, b.holders, b.peaks > a.peaks));
}

// The workgroup's signs, in lane 0. Every lane must call this.
fn signs_of_group(lane: u32, own: Signs) -> Signs {
    lane_signs[lane] = own;
    workgroupBarrier();
    var all = own;
    if lane < SIGN_LANES {
        for (var other = lane + SIGN_LANES; other < GROUP_SIZE; other += SIGN_LANES) {
            all = merged(all, lane_signs[other]);
        }
        lane_signs[lane] = all;
    }
    workgroupBarrier();
    if lane == 0u {
        for (var other = 1u; other < SIGN_LANES; other++) {
            all = merged(all, lane_signs[other]);
        }
    }
    return all;
}
