// Finds each body's mobility W for the next step, and how much it stiffens the pressure solves.
//
// A body adds G W G^T to the pressure matrix, where the rows of G are the wetted particles' (g_i, x_i x g_i).
// Over the diagonal, the eigenvalues of that are those of W K, with the K of `find_wetted.wesl`. A bound is
//
//     mu = |W_linear K_linear| + |W_angular K_angular|                 in the norm of the largest column sum
//
// It is large for a light body, on which the iterations would then diverge. `soften.wesl` prevents that.

import package::boundary::solids::{MAX_SOLIDS, solids, walls};
import package::common::work::Work;
import package::control::progress::{Progress, ADVECT, DENSITIES};
import super::sums::take_sum;
import super::types::{Constants, Response, State, diagonal_matrix, mobility_at};

var<uniform> progress: Progress;
var<storage> body_constants: array<Constants>;
var<storage> body_states: array<State>;
var<storage, read_write> body_responses: array<Response>;
var<storage, read_write> wetted_so_far: u32;
var<storage, read_write> wetted_work: Work;

fn take_matrix(solid: u32, first_sum: u32) -> mat3x3f {
    let on = take_sum(solid, first_sum);
    let off = take_sum(solid, first_sum + 1u);
    return mat3x3f(on.x, off.x, off.z, off.x, on.y, off.y, off.z, off.y, on.z);
}

fn norm(m: mat3x3f) -> f32 {
    let sums = vec3f(1.0) * mat3x3f(abs(m[0]), abs(m[1]), abs(m[2]));
    return max(max(sums.x, sums.y), sums.z);
}

@compute @workgroup_size(MAX_SOLIDS)
fn main(@builtin(local_invocation_index) solid: u32) {
    // There may be no particles, so the gate cannot tell.
    if progress.phase < ADVECT || progress.phase > DENSITIES || solid >= walls.solid_count {
        return;
    }
    if solid == 0u {
        wetted_work.count = wetted_so_far;
        wetted_so_far = 0u;
    }
    if solids[solid].is_free == 1u {
        let body = body_constants[solid];
        let mobility = mobility_at(body, body_states[solid].rotation);
        body_responses[solid].mobility = mobility;
        body_responses[solid].eigenvalue = norm(diagonal_matrix(mobility.linear) * take_matrix(solid, 0u))
            + norm(mobility.angular * take_matrix(solid, 2u)) * body.radius * body.radius;
    }
}
