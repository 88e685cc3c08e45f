// How far a particle is on a free surface, told by how far the centroid of its neighbours and images lies to
// one side. The weight 1 - q^2 is flatter than the kernel, under which one close neighbour would pass for a
// surface.

import package::common::parameters::parameters;

// The centroid's distance on a flat surface, in support radii.
const ON_FLAT_SURFACE = 0.2;
// The slope of a flat wall's boundary volume fraction, per support radius.
const WALL_SLOPE = 1.6;

// One neighbour's or image's weighted offset, and its weight in w.
fn centroid_term(offset: vec3f) -> vec4f {
    return max(1.0 - dot(offset, offset), 0.0) * vec4f(offset, 1.0);
}

// Zero inside the liquid, and about one on its surface. `terms` is the sum of the terms, and `wall_gradient`
// that of the remainder of the boundary volume fraction, which hides a particle as neighbours do.
fn exposure(terms: vec4f, wall_gradient: vec3f) -> f32 {
    let away = terms.xyz / (1.0 + terms.w) / ON_FLAT_SURFACE;
    return length(away - wall_gradient / (parameters.inverse_support_radius * WALL_SLOPE));
}
