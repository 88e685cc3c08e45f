// The boundary volume fraction s: the part of a particle's kernel that solids fill, as in the density maps of
// Koschier and Bender 2017. The solver takes from it what mirrors leave over: see `remainder.wesl`.
//
//     s = the union of the solids' fractions + sum over solids of CORE max(1/2 - distance in spacings, 0)^2
//
// We depart from the paper as follows:
//
// - Its s is the kernel's integral over the solid, which makes resting liquid too dense at a wall. Ours is
//   fitted so that at half a spacing it equals the layers of the lattice that the wall replaces.
//   `profile.wesl` has that curve.
// - There is no map. A box is the product of three slabs, a cylinder of two, and a mesh is made of planes.
// - The second term, the *core*, is ours. It makes the push grow all the way to the face.

@if(meshes) import super::mesh_fraction::mesh_fraction;
import super::near_solids::{solids_near, next_solid};
import super::profile::{half_space, crossing, union_weights};
import super::solids::{BOX, SPHERE, CYLINDER, MESH, Sample, Solid, solids, walls};
import super::solids::{clearance, extent_along, in_frame_of, in_plane, rotated, wall_velocity};

// The volume fraction of the region within `half_width` of the origin, measured along `axes`.
fn slab(point: vec3f, axes: vec3f, half_width: f32) -> Sample {
    let extent = extent_along(point, axes);
    let fraction = half_space(extent.value - half_width) - half_space(extent.value + half_width);
    return Sample(fraction.y * extent.gradient, fraction.x);
}

// The same between two flat faces. To a particle in front of one, a thin plate is as good as a half-space, as
// it hides the liquid behind it: see `thin_walls.wesl`. That holds from a quarter of a spacing on, which is
// as near as contact lets a particle come.
fn plate(point: vec3f, axis: vec3f, half_width: f32) -> Sample {
    let extent = extent_along(point, axis);
    let height = saturate(4.0 * (extent.value - half_width));
    let seen = vec2f(1.0 - height * height * (3.0 - 2.0 * height), -24.0 * height * (1.0 - height));
    let beyond = half_space(extent.value + half_width);
    let fraction = half_space(extent.value - half_width) - seen.x * beyond - vec2f(0.0, seen.y * beyond.x);
    return Sample(fraction.y * extent.gradient, fraction.x);
}

fn product(a: Sample, b: Sample) -> Sample {
    let both = crossing(a.value, b.value, walls.corner);
    return Sample(both.x * a.gradient + both.y * b.gradient, both.z);
}

fn fraction_of(solid: Solid, position: vec3f) -> Sample {
    let point = in_frame_of(solid, position);
    @if(meshes) if solid.form == MESH {
        let fraction = mesh_fraction(solid, point);
        return Sample(
            in_plane(rotated(solid.world_from_solid, fraction.gradient)) / walls.spacing, fraction.value,
        );
    }
    let size = solid.half_size;
    var inside: Sample;
    if solid.form == BOX {
        inside =
            product(plate(point, vec3f(1.0, 0.0, 0.0), size.x), plate(point, vec3f(0.0, 0.0, 1.0), size.z));
        inside = product(inside, plate(point, vec3f(0.0, 1.0, 0.0), size.y));
    } else if solid.form == SPHERE {
        inside = slab(point, vec3f(1.0), solid.apparent_radius);
    } else if solid.form == CYLINDER {
        inside = slab(point, vec3f(1.0, 0.0, 1.0), solid.apparent_radius);
        inside = product(inside, plate(point, vec3f(0.0, 1.0, 0.0), size.y));
    } else {
        let below = half_space(point.y);
        inside = Sample(vec3f(0.0, below.y, 0.0), below.x);
    }
    let gradient = rotated(solid.world_from_solid, inside.gradient) / walls.spacing;
    if solid.container == 1u {
        return Sample(-gradient, 1.0 - inside.value);
    }
    return Sample(gradient, inside.value);
}

// `half_space` flattens towards the face, where a particle would then get less push the further it is
// squeezed. A core that starts at half a spacing, with this coefficient, keeps the slope rising.
const CORE = 3.0;

// A solid's core, with its gradient per spacing. `gap` is the particle's clearance.
//
// In the corner of a tank, the push of the nearest face alone would flip from one face to the other, and
// under deep liquid hammer the particle in. So there it is a smooth maximum of the faces' cores: the root of
// the sum of their squares.
fn core_of(solid: Solid, position: vec3f, gap: Sample) -> Sample {
    if solid.container == 0u || (solid.form != BOX && solid.form != CYLINDER) {
        let depth = clamp(0.5 - gap.value / walls.spacing, 0.0, 0.5);
        return Sample(-2.0 * CORE * depth * gap.gradient, CORE * depth * depth);
    }
    let point = in_frame_of(solid, position);
    // Along the axes, or for a cylinder along its radius and its axis.
    var extents = abs(point);
    var outward = mat3x3f(sign(point.x), 0.0, 0.0, 0.0, sign(point.y), 0.0, 0.0, 0.0, sign(point.z));
    if solid.form == CYLINDER {
        let radius = extent_along(point, vec3f(1.0, 0.0, 1.0));
        extents = vec3f(radius.value, extents.y, -1.0);
        outward = mat3x3f(radius.gradient, outward[1], outward[2]);
    }
    let depths = clamp(extents - solid.half_size + 0.5, vec3f(), vec3f(0.5));
    let greatest = length(depths * depths);
    let slopes = 2.0 * CORE * depths * depths * depths / max(greatest, 1e-12);
    return Sample(in_plane(rotated(solid.world_from_solid, outward * slopes)), CORE * greatest);
}

// The boundary volume fraction at a point, and how it changes.
struct ChangingFraction {
    gradient: vec3f,
    value: f32,
    // How fast the solids' motion raises the value, per second.
    rate: f32,
    // The part of that rate which is due to two walls closing in. The particle cannot escape it by moving
    // along with them.
    closing_rate: f32,
    // The cores' part of the value, and their parts of the gradient (xyz) and of the rate (w).
    core: f32,
    core_change: vec4f,
    // The part of the gradient that is due to one chosen solid, and the part of that which is its core's.
    share: vec3f,
    core_share: vec3f,
}

// The solid that is nearest so far, with its clearance in spacings.
struct Nearest {
    gap: Sample,
    velocity: vec3f,
}

// The gap between two solids that face each other across a particle.
struct WallGap {
    // How deep a particle in its middle is in both cores, in spacings. It is zero in a gap of over a spacing.
    depth: f32,
    // The speed of the two walls towards each other, in m/s.
    closing: f32,
    // The mean of their velocities.
    velocity: vec3f,
    is_found: bool,
}

// The gap between `a` and `b` if they face each other, and else `otherwise`.
fn gap_between(a: Nearest, b: Nearest, otherwise: WallGap) -> WallGap {
    if dot(a.gap.gradient, b.gap.gradient) > -0.5 {
        return otherwise;
    }
    let closing = dot(a.velocity, a.gap.gradient) + dot(b.velocity, b.gap.gradient);
    let depth = clamp(0.5 - 0.5 * (a.gap.value + b.gap.value), 0.0, 0.5);
    return WallGap(depth, closing, 0.5 * (a.velocity + b.velocity), true);
}

fn changing_fraction(position: vec3f, chosen: u32) -> ChangingFraction {
    var total = Sample();
    var core = Sample();
    var total_rate = 0.0;
    var core_rate = 0.0;
    var share = vec3f();
    var core_share = vec3f();
    var nearest = Nearest();
    var between = WallGap();
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        let fraction = fraction_of(solids[index], position);
        if fraction.value > 0.0 {
            let is_first = total.value == 0.0;
            let both = union_weights(total, fraction);
            total = Sample(both.x * total.gradient + both.y * fraction.gradient, both.z);
            let gap = clearance(solids[index], position);
            let own_core = core_of(solids[index], position, gap);
            let core_gradient = own_core.gradient / walls.spacing;
            core = Sample(core.gradient + core_gradient, core.value + own_core.value);
            share = both.x * share + select(vec3f(), both.y * fraction.gradient, index == chosen);
            core_share = select(core_share, core_gradient, index == chosen);
            @if(moving) {
                let velocity = wall_velocity(solids[index], position);
                total_rate = both.x * total_rate - both.y * dot(velocity, fraction.gradient);
                core_rate -= dot(velocity, core_gradient);
                let own = Nearest(Sample(gap.gradient, gap.value / walls.spacing), velocity);
                between = gap_between(nearest, own, between);
                if is_first || own.gap.value < nearest.gap.value {
                    nearest = own;
                }
            }
        }
    }
    // The last layer between two walls thins as the gap does. The cores would squeeze it out three times as
    // fast, so only the part of them counts that keeps it in the middle.
    core.value = max(core.value - 2.0 * CORE * between.depth * between.depth, 0.0);
    core_rate -= 2.0 * CORE * between.depth * between.closing / walls.spacing;

    let gradient = total.gradient + core.gradient;
    let rate = total_rate + core_rate;
    let closing_rate = select(0.0, rate + dot(between.velocity, gradient), between.is_found);
    // Two such walls alone never compress a particle. They still push one that its neighbours compress.
    let value = total.value + core.value;
    let capped = select(value, min(value, walls.most_fraction), between.is_found);
    return ChangingFraction(
        gradient, capped, rate, closing_rate, core.value, vec4f(core.gradient, core_rate),
        share + core_share, core_share,
    );
}
