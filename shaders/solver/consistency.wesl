// The consistent gradient. It cancels two shear stresses that real water does not have.
//
// The first is that of the pressure force. The moment matrix of a particle's neighbours and images is
//
//     M_i = -sum_j V grad W_ij x_ij^T                     m_i = trace(M_i) / dimensions
//
// It is the identity only if they lie evenly, and the plain force has the stress p_i M_i. So the liquid
// resists a shear as a soft solid does. That makes waves too fast, and their energy is lost whenever
// particles yield and change places. Bonet and Lok 1999 multiply each particle's kernel gradient by the
// inverse of M_i, which leaves a pure pressure. We take the inverse to first order in the deviator of M_i,
// which is bounded however the neighbours lie.
//
// The second is that of artificial viscosity, which is meant for the particles' noise alone. Noise has no
// mean stress, and a flow that the particles resolve has the virial T_i = 1/2 sum_j a_ij x_ij^T of the
// viscous accelerations a_ij. Cancelling most of that leaves a hyperviscosity.
//
//     S_i = (f_i / m_i) deviator(STRENGTH |p_i| M_i + cancelled_viscosity T_i)
//     a_i += sum_j V (S_i + S_j) grad W_ij
//
// The forces of a pair are equal and opposite, so momentum is kept. The factor f_i fades out in sheets and
// spray. p_i is the last step's pressure, so the solves stay as they are, and the correction is made once
// per step and not in every iteration.

import package::boundary::mirrors::{Mirrors, last_image, image_of, image_gradient, reflected};
import package::common::parameters::parameters;
import super::symmetric::{Symmetric, mean_of_diagonal, scaled, symmetric_sum, times};

// At one, nothing would hold resting particles in their places, and they would simmer.
const STRENGTH = 0.8;
// f rises between these values of m. A sheet that is one particle thick has 0.5, and a flat surface 0.75.
const FADE = vec2f(0.3, 0.6);
// M knows nothing of the remainder of the boundary volume fraction. So f falls between these slopes of the
// remainder, per support radius. That of a whole flat wall is 1.6.
const UNMIRRORED = vec2f(0.4, 1.0);

// S_i, but for its trace.
fn spurious_stress(moments: Symmetric, pressure: f32, viscous: Symmetric, wall_slope: f32) -> Symmetric {
    let mean = mean_of_diagonal(moments);
    let fade = saturate((mean - FADE.x) / (FADE.y - FADE.x))
        * (1.0 - smoothstep(UNMIRRORED.x, UNMIRRORED.y, wall_slope));
    let stress =
        symmetric_sum(scaled(STRENGTH * pressure, moments), scaled(parameters.cancelled_viscosity, viscous));
    return scaled(fade / max(mean, FADE.x), stress);
}

// One neighbour's term of the acceleration.
fn correction_by(gradient: vec3f, own: Symmetric, other: Symmetric) -> vec3f {
    return times(symmetric_sum(own, other), gradient);
}

// The terms of the images of the neighbour at `offset`, whose stress is mirrored too.
fn correction_by_images(mirrors: Mirrors, offset: vec3f, own: Symmetric, other: Symmetric) -> vec3f {
    var sum = vec3f();
    for (var number = 1u; number <= last_image(mirrors); number++) {
        let image = image_of(mirrors, number, offset);
        let gradient = image_gradient(image);
        sum += times(own, gradient)
            + reflected(mirrors, image, times(other, reflected(mirrors, image, gradient)));
    }
    return sum;
}
