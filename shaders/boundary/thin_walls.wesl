// Takes out of each neighbour list the particles on the far side of a thin wall.
//
// Two particles are parted if each is behind a face that the other is in front of, and those faces look in
// opposite directions. Both come to the same answer, so the forces of a pair stay equal and opposite. Around
// an edge of a thick solid the faces are not opposite, and the particles remain neighbours.

import package::common::neighbors::{listed_particle, neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::neighbors::without_neighbor;
import package::common::parameters::parameters;
import package::common::work::{work, GROUP_SIZE, Thread, thread_index};
@if(meshes) import super::field::{NO_PLANE, field_cell, nearest_node};
import super::near_solids::{solids_near, next_solid};
import super::solids::{MESH, Sample, Solid, solids, walls, clearance, in_frame_of, rotated};

var<storage> positions: array<vec4f>;

// Two faces look in opposite directions if the cosine between their normals is below minus this.
const OPPOSITE = 0.5;

@if(meshes)
fn face_of(solid: Solid, plane: Sample) -> vec4f {
    let face = vec4f(rotated(solid.world_from_solid, plane.gradient), plane.value * walls.spacing);
    return select(vec4f(), face, plane.value < NO_PLANE);
}

// Up to four faces of a solid near a point. Each column holds a normal, and in w the point's distance in m.
// A face that is missing has a normal of zero.
fn faces_near(solid: Solid, position: vec3f) -> mat4x4f {
    @if(meshes) if solid.form == MESH {
        let cell = field_cell(solid, in_frame_of(solid, position));
        if cell.block == 0u {
            return mat4x4f();
        }
        let node = nearest_node(solid, cell);
        return mat4x4f(
            face_of(solid, node.first), face_of(solid, node.second), face_of(solid, node.third),
            face_of(solid, node.fourth),
        );
    }
    let gap = clearance(solid, position);
    return mat4x4f(vec4f(gap.gradient, gap.value), vec4f(), vec4f(), vec4f());
}

// The normal of the face that a point at `offset` is furthest behind, or zero if it is behind none.
fn face_crossed(faces: mat4x4f, offset: vec3f) -> vec3f {
    let heights = vec4f(offset, 1.0) * faces;
    let lowest = min(min(heights.x, heights.y), min(heights.z, heights.w));
    return (faces * vec4f((heights == vec4f(lowest)) & (heights < vec4f()))).xyz;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    let i = listed_particle(thread_index(thread));
    if i >= work.count {
        return;
    }
    let position = positions[i].xyz;
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        let faces = faces_near(solids[index], position);
        if all(faces[0] == vec4f()) || faces[0].w * parameters.inverse_support_radius > 1.0 {
            continue;
        }
        var entry = neighbors_of(i);
        // Each turn either removes an entry or passes one.
        for (var turns = entry.count; turns > 0u; turns--) {
            let other = positions[neighbor(entry)].xyz;
            let crossed = face_crossed(faces, other - position);
            var crossed_back = vec3f();
            if any(crossed != vec3f()) {
                crossed_back = face_crossed(faces_near(solids[index], other), position - other);
            }
            if dot(crossed, crossed_back) < -OPPOSITE {
                entry = without_neighbor(i, entry);
            } else {
                entry = next_neighbor(entry);
            }
        }
    }
}
