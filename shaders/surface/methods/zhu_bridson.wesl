// Zhu and Bridson 2005: a fixed distance from the particles' weighted mean (Yu 2011, eq. 2.4).

import package::surface::points::SurfaceSample;
import super::centroid::{CENTROID_DEPTH, beyond_radius, centroid_at};

fn method_sample(point: vec3f) -> SurfaceSample {
    return beyond_radius(centroid_at(point), CENTROID_DEPTH, vec3f());
}

fn method_value(point: vec3f) -> f32 {
    return method_sample(point).value;
}
