// Adams et al. 2007: the distance from the particles' weighted mean is the mean of their own distances to the
// surface (Yu 2011, eq. 2.7). A point's w is that distance, which `adams_distances.wesl` finds.

import package::surface::points::SurfaceSample;
import super::centroid::{beyond_radius, centroid_at};

fn method_sample(point: vec3f) -> SurfaceSample {
    let centroid = centroid_at(point);
    return beyond_radius(centroid, centroid.carried, centroid.carried_gradient);
}

fn method_value(point: vec3f) -> f32 {
    return method_sample(point).value;
}
