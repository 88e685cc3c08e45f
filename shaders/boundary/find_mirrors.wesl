// Chooses the mirrors of a particle among the faces of the solids near it. See `mirrors.wesl`.
//
// Images fill the solid exactly once only behind flat faces that meet at right angles. So a mirror's weight
// falls to zero at a convex edge, on a sharply curved wall, and near a second wall that is slanted against it
// or faces it. The boundary volume fraction takes over there: see `remainder.wesl`.
//
// Lengths are in spacings.

import package::common::parameters::parameters;
@if(meshes) import super::field::{NO_PLANE, field_cell, field_node, nearest_node};
@if(meshes) import super::mesh_fraction::mesh_fraction;
import super::mirrors::Mirror;
import super::near_solids::{solids_near, next_solid};
import super::solids::{BOX, SPHERE, CYLINDER, MESH, Sample, Solid, solids, walls};
import super::solids::{extent_along, in_frame_of, in_plane, rotated, wall_velocity};

// Two faces are parallel if the cosine between their normals is above the first, and at right angles if its
// size is below the second.
const PARALLEL = 0.866;
const SQUARE = 0.2;
// A mirror fades out between these curvatures, which are sums of the two principal ones.
const CURVED = vec2f(0.2, 0.5);
// It fades in between these distances of the particle's foot from the edge of the face. Any nearer, it would
// show neighbours beyond the edge, whose images would block an opening.
const INSET = vec2f(0.5, 1.5);
// A mesh's edges are told by its volume fraction half a spacing from the face, over that of a flat wall.
// These are the ratios at about the same distances.
const ROUNDED = vec2f(0.85, 0.97);
// A slanted or facing wall fades it out between these distances of that wall from the particle.
const OBSTRUCTING = vec2f(0.75, 1.5);
// No neighbour is nearer to a wall than this, so no image is nearer than this behind it.
const LEAST_DISTANCE = 0.25;

struct FoundMirrors {
    mirrors: array<Mirror, 3>,
    count: u32,
}

var<private> found: FoundMirrors;

fn support_radii_per_spacing() -> f32 {
    return walls.spacing * parameters.inverse_support_radius;
}

// Adds a face to those that have been found. Of two that are not at right angles, the nearer one stays.
fn consider(solid: Solid, position: vec3f, face: Sample, flatness: f32) {
    let scale = support_radii_per_spacing();
    if face.value <= 0.0 || (face.value + LEAST_DISTANCE) * scale >= 1.0 || flatness <= 0.0 {
        return;
    }
    let direction = in_plane(rotated(solid.world_from_solid, face.gradient));
    if dot(direction, direction) < 0.5 {
        return;
    }
    let normal = normalize(direction);
    let own = Mirror(normal, face.value * scale, flatness, dot(wall_velocity(solid, position), normal));
    var is_new = true;
    var kept = 0u;
    var newest = own;
    for (var slot = 0u; slot < found.count; slot++) {
        var other = found.mirrors[slot];
        let cosine = dot(normal, other.normal);
        if abs(cosine) >= SQUARE {
            if own.height < other.height {
                newest.weight *= unobstructed_by(other, cosine);
                continue;
            }
            other.weight *= unobstructed_by(own, cosine);
            is_new = false;
        }
        found.mirrors[kept] = other;
        kept++;
    }
    found.count = kept;
    if is_new && kept < 3u {
        found.mirrors[kept] = newest;
        found.count++;
    }
}

// What is left of a mirror's weight because of a `further` face that is not at right angles to it.
fn unobstructed_by(further: Mirror, cosine: f32) -> f32 {
    let distance = further.height / support_radii_per_spacing();
    let nearness = 1.0 - smoothstep(OBSTRUCTING.x, OBSTRUCTING.y, distance);
    return select(1.0 - further.weight * nearness, 1.0, cosine > PARALLEL);
}

fn flatness_of(curvature: f32) -> f32 {
    return 1.0 - smoothstep(CURVED.x, CURVED.y, abs(curvature));
}

// The faces that bound a primitive along `axes`: a pair of planes, a cylinder or a sphere. `inset` is the
// distance of the particle's foot from their edge.
fn consider_faces(solid: Solid, position: vec3f, axes: vec3f, half_width: f32, inset: f32) {
    let extent = extent_along(in_frame_of(solid, position), axes);
    let bends = dot(axes, vec3f(1.0)) - 1.0;
    @if(!flat) let flatness = flatness_of(bends / half_width);
    @if(flat) let flatness = flatness_of(min(bends, 1.0) / half_width);
    if solid.container == 1u {
        consider(solid, position, Sample(-extent.gradient, half_width - extent.value), flatness);
        consider(solid, position, Sample(extent.gradient, half_width + extent.value), flatness);
    } else {
        let within = smoothstep(INSET.x, INSET.y, inset);
        consider(solid, position, Sample(extent.gradient, extent.value - half_width), flatness * within);
    }
}

// A mesh offers the planes of the nearest node of its field. They need not be exact, as the remainder makes
// up for their errors.
@if(meshes)
fn consider_mesh(solid: Solid, position: vec3f) {
    let cell = field_cell(solid, in_frame_of(solid, position));
    if cell.block == 0u {
        return;
    }
    let nearest = nearest_node(solid, cell);
    var flatness = vec2f();
    for (var corner = 0u; corner < 8u; corner++) {
        let node = field_node(solid, cell, corner);
        flatness += node.weight * vec2f(flatness_of(node.curvature), 1.0);
    }
    if !nearest.is_across {
        let face = nearest.first;
        let at_face = in_frame_of(solid, position) + (0.5 - face.value) * face.gradient;
        let within = smoothstep(ROUNDED.x, ROUNDED.y, mesh_fraction(solid, at_face).value / walls.fraction);
        consider(solid, position, face, min(flatness.x / flatness.y, within));
        if nearest.second.value < NO_PLANE {
            consider(solid, position, nearest.second, 1.0);
            consider(solid, position, nearest.third, 1.0);
            consider(solid, position, nearest.fourth, 1.0);
        }
    }
}

fn consider_solid(solid: Solid, position: vec3f) {
    @if(meshes) if solid.form == MESH {
        consider_mesh(solid, position);
        return;
    }
    let point = in_frame_of(solid, position);
    let size = solid.half_size;
    let insets = size - abs(point);
    if solid.form == BOX {
        consider_faces(solid, position, vec3f(1.0, 0.0, 0.0), size.x, min(insets.y, insets.z));
        consider_faces(solid, position, vec3f(0.0, 1.0, 0.0), size.y, min(insets.x, insets.z));
        consider_faces(solid, position, vec3f(0.0, 0.0, 1.0), size.z, min(insets.x, insets.y));
    } else if solid.form == SPHERE {
        consider_faces(solid, position, vec3f(1.0), size.x, INSET.y);
    } else if solid.form == CYLINDER {
        consider_faces(solid, position, vec3f(1.0, 0.0, 1.0), size.x, insets.y);
        consider_faces(solid, position, vec3f(0.0, 1.0, 0.0), size.y, size.x - length(point.xz));
    } else {
        let side = select(1.0, -1.0, solid.container == 1u);
        consider(solid, position, Sample(vec3f(0.0, side, 0.0), side * point.y), 1.0);
    }
}

fn find_mirrors(position: vec3f) -> FoundMirrors {
    found.count = 0u;
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        // Images would not give a free body the very opposite of what they do to the liquid.
        @if(many) if solids[index].is_free == 1u {
            continue;
        }
        consider_solid(solids[index], position);
    }
    return found;
}
