// The solids of a scene, and their distance fields. Lengths in a solid's own frame are in rest spacings.

@if(meshes) import super::field::mesh_clearance;

// Rust twin: `scene::MAX_SOLIDS`.
const MAX_SOLIDS = 256u;

const BOX = 0u;
const SPHERE = 1u;
const CYLINDER = 2u;
const PLANE = 3u;
const MESH = 4u;

// Rust twin, with units and meanings: `boundary::GpuSolid`.
struct Solid {
    // A unit quaternion.
    world_from_solid: vec4f,
    center: vec3f,
    form: u32,
    // A sphere has its radius in x; a cylinder its radius in x and half its length in y. A mesh has the half
    // size of its field.
    half_size: vec3f,
    container: u32,
    friction: f32,
    apparent_radius: f32,
    cell: f32,
    first_block: u32,
    velocity: vec3f,
    levels: u32,
    angular_velocity: vec3f,
    no_slip: u32,
    is_free: u32,
    contact_friction: f32,
    restitution: f32,
}

// Rust twin, with units and meanings: `boundary::Walls`.
struct Walls {
    solid_count: u32,
    spacing: f32,
    fraction: f32,
    slope: f32,
    corner: f32,
    moving_count: u32,
    top_speed: f32,
    most_fraction: f32,
    scripted_speed: f32,
}

var<uniform> walls: Walls;
var<uniform> solids: array<Solid, MAX_SOLIDS>;

// A value with its gradient.
struct Sample {
    gradient: vec3f,
    value: f32,
}

fn rotated(rotation: vec4f, vector: vec3f) -> vec3f {
    return vector + 2.0 * cross(rotation.xyz, cross(rotation.xyz, vector) + rotation.w * vector);
}

fn composed(second: vec4f, first: vec4f) -> vec4f {
    let axis = second.w * first.xyz + first.w * second.xyz + cross(second.xyz, first.xyz);
    return vec4f(axis, second.w * first.w - dot(second.xyz, first.xyz));
}

// Whether it reaches beyond any box around its centre.
fn is_endless(solid: Solid) -> bool {
    return solid.container == 1u || solid.form == PLANE;
}

// The part of a vector that a `flat` scene has.
fn in_plane(vector: vec3f) -> vec3f {
    @if(flat) let part = vec3f(vector.xy, 0.0);
    @if(!flat) let part = vector;
    return part;
}

fn in_frame_of(solid: Solid, position: vec3f) -> vec3f {
    return rotated(solid.world_from_solid * vec4f(-1.0, -1.0, -1.0, 1.0), position - solid.center)
        / walls.spacing;
}

// The velocity of the solid's material at `position`, in m/s.
fn wall_velocity(solid: Solid, position: vec3f) -> vec3f {
    @if(moving) let velocity = solid.velocity + cross(solid.angular_velocity, position - solid.center);
    @if(!moving) let velocity = vec3f();
    return velocity;
}

// The length of the part of `point` along the axes where `axes` is one.
fn extent_along(point: vec3f, axes: vec3f) -> Sample {
    let part = point * axes;
    let extent = length(part);
    return Sample(select(normalize(axes), part / extent, extent > 1e-6), extent);
}

fn beyond(extent: Sample, limit: f32) -> Sample {
    return Sample(extent.gradient, extent.value - limit);
}

// The distance to the intersection of two regions whose distances have perpendicular gradients.
fn intersection(a: Sample, b: Sample) -> Sample {
    if a.value > 0.0 && b.value > 0.0 {
        let offset = a.gradient * a.value + b.gradient * b.value;
        return Sample(normalize(offset), length(offset));
    }
    if a.value > b.value {
        return a;
    }
    return b;
}

// The signed distance from a solid into the liquid's side, in m, and the direction in which it grows. For a
// mesh it is rough beyond two spacings, and a mesh that is not closed has liquid on both sides.
fn clearance(solid: Solid, position: vec3f) -> Sample {
    let point = in_frame_of(solid, position);
    @if(meshes) if solid.form == MESH {
        let gap = mesh_clearance(solid, point);
        let direction = in_plane(rotated(solid.world_from_solid, gap.gradient));
        return Sample(
            direction * inverseSqrt(max(dot(direction, direction), 1e-12)), gap.value * walls.spacing,
        );
    }
    let size = solid.half_size;
    let height = beyond(extent_along(point, vec3f(0.0, 1.0, 0.0)), size.y);
    var outside = Sample(vec3f(0.0, 1.0, 0.0), point.y);
    if solid.form == BOX {
        let width = beyond(extent_along(point, vec3f(1.0, 0.0, 0.0)), size.x);
        let depth = beyond(extent_along(point, vec3f(0.0, 0.0, 1.0)), size.z);
        outside = intersection(intersection(width, depth), height);
    } else if solid.form == SPHERE {
        outside = beyond(extent_along(point, vec3f(1.0)), size.x);
    } else if solid.form == CYLINDER {
        outside = intersection(beyond(extent_along(point, vec3f(1.0, 0.0, 1.0)), size.x), height);
    }
    let side = select(1.0, -1.0, solid.container == 1u);
    return Sample(
        side * rotated(solid.world_from_solid, outside.gradient), side * outside.value * walls.spacing,
    );
}
