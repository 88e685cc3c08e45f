// Unit vectors as points of the square from -1 to 1, by unfolding an octahedron (Cigolle et al. 2014).

fn folded_over(point: vec2f) -> vec2f {
    return (1.0 - abs(point.yx)) * select(vec2f(-1.0), vec2f(1.0), point >= vec2f());
}

fn square_from_sphere(direction: vec3f) -> vec2f {
    let upper = direction.xy / max(abs(direction.x) + abs(direction.y) + abs(direction.z), 0.5);
    return select(upper, folded_over(upper), direction.z < 0.0);
}

fn sphere_from_square(point: vec2f) -> vec3f {
    let z = 1.0 - abs(point.x) - abs(point.y);
    return normalize(vec3f(select(point, folded_over(point), z < 0.0), z));
}
