// Reading the distance field of a mesh. `geometry::field` explains it. Lengths are in rest spacings and in
// the solid's frame, unless they are in cells.

import super::solids::{Sample, Solid};

// Blocks of 8^3 texels, one after the other. It is a texture because several passes have no storage binding
// to spare.
var mesh_fields: texture_2d<u32>;

// The cells along the edge of a block.
const BLOCK_CELLS = 7.0;
// The range of distances that blocks cover, in cells. Rust twin: `geometry::field::BAND`.
const FIELD_BAND = vec2f(-0.5, 4.0);

// Rust twin of the row's length: `gpu::Texels`.
fn field_texel(block: u32, place: vec3u) -> vec4u {
    let index = 512u * block + dot(place, vec3u(1u, 8u, 64u));
    return textureLoad(mesh_fields, vec2u(index & 4095u, index >> 12u), 0);
}

fn unpacked_normal(packed: u32) -> vec3f {
    let folded = (vec2f(vec2u(packed, packed >> 10u) & vec2u(1023u)) - 512.0) / 511.0;
    let z = 1.0 - abs(folded.x) - abs(folded.y);
    return normalize(vec3f(folded - sign(folded) * max(-z, 0.0), z));
}

// A node's distance from a packed plane, in cells.
fn unpacked_distance(packed: u32) -> f32 {
    return (f32(packed >> 20u) - 2048.0) / 256.0;
}

// Where a point is in a field.
struct FieldCell {
    // The index of the point's block. It is zero if the point is far from every wall.
    block: u32,
    // The point's place within the block, in cells.
    place: vec3f,
    // A rough clearance, for when there is no block.
    far: Sample,
}

fn field_cell(solid: Solid, point: vec3f) -> FieldCell {
    let beyond = point - clamp(point, -solid.half_size, solid.half_size);
    if dot(beyond, beyond) > 0.0 {
        // The field reaches past the band on every side.
        let side = select(1.0, -1.0, solid.container == 1u);
        return FieldCell(0u, vec3f(), Sample(side * direction_or_up(beyond),
            side * (length(beyond) + FIELD_BAND.y * solid.cell)));
    }
    var size = BLOCK_CELLS * f32(1u << (3u * solid.levels));
    var place = (point + solid.half_size) / solid.cell;
    var block = solid.first_block;
    for (var level = 0u; level < solid.levels; level++) {
        size /= 8.0;
        let index = clamp(floor(place / size), vec3f(), vec3f(7.0));
        let entry = field_texel(block, vec3u(index));
        place -= size * index;
        if entry.z == 0u {
            let normal = unpacked_normal(entry.x);
            let at_center = bitcast<f32>(entry.y);
            let cells = at_center + dot(normal, place - 0.5 * size);
            let far = select(max(cells, FIELD_BAND.y), min(cells, FIELD_BAND.x), at_center < 0.0);
            return FieldCell(0u, place, Sample(normal, solid.cell * far));
        }
        block = solid.first_block + entry.z;
    }
    return FieldCell(block, place, Sample());
}

// What one of the eight nodes around a point knows of it.
struct Node {
    // The point's distances from the node's planes. One that the node lacks is `NO_PLANE` away.
    first: Sample,
    second: Sample,
    third: Sample,
    fourth: Sample,
    // The least of those four distances. If the point is behind that plane, `is_across` is true, and this is
    // the distance from the plane's other side.
    nearest: Sample,
    is_across: bool,
    // The curvature of the first wall, per spacing.
    curvature: f32,
    // The node's weight in the blend of the planes. It is small across a wall, which the planes know only
    // from the wrong side.
    weight: f32,
    // The node's part in the plain trilinear distance and its gradient, which tell whether the point is in a
    // solid.
    trilinear: vec4f,
}

const NO_PLANE = 1e9;

fn from_plane(packed: u32, offset: vec3f, cell: f32) -> Sample {
    if packed == 0u {
        return Sample(vec3f(), NO_PLANE);
    }
    let normal = unpacked_normal(packed);
    return Sample(normal, cell * (unpacked_distance(packed) + dot(normal, offset)));
}

fn lesser(a: Sample, b: Sample) -> Sample {
    if b.value < a.value {
        return b;
    }
    return a;
}

fn field_node(solid: Solid, cell: FieldCell, corner: u32) -> Node {
    let place = vec3u(clamp(cell.place, vec3f(), vec3f(BLOCK_CELLS - 1.0)))
        + ((vec3u(corner) >> vec3u(0u, 1u, 2u)) & vec3u(1u));
    let texel = field_texel(cell.block, place);
    let offset = cell.place - vec3f(place);
    let nearness = saturate(1.0 - abs(offset));
    let weight = nearness.x * nearness.y * nearness.z;

    var node: Node;
    node.first = from_plane(texel.x, offset, solid.cell);
    node.second = from_plane(texel.y, offset, solid.cell);
    node.third = from_plane(texel.z, offset, solid.cell);
    // The last word is the curvature, unless there is a third plane.
    node.fourth = from_plane(select(texel.w, 0u, texel.z == 0u), offset, solid.cell);
    let least = lesser(lesser(node.first, node.second), lesser(node.third, node.fourth));
    node.is_across = least.value < 0.0;
    node.nearest = Sample(select(least.gradient, -least.gradient, node.is_across), abs(least.value));
    node.curvature = bitcast<f32>(select(0u, texel.w, texel.z == 0u)) / solid.cell;
    node.weight = weight * clamp(4.0 * least.value, 0.05, 1.0);
    node.trilinear = weight * vec4f(node.first.gradient, solid.cell * unpacked_distance(texel.x));
    return node;
}

// The one of the eight nodes that has the most weight.
fn nearest_node(solid: Solid, cell: FieldCell) -> Node {
    var nearest = field_node(solid, cell, 0u);
    for (var corner = 1u; corner < 8u; corner++) {
        let node = field_node(solid, cell, corner);
        if node.weight > nearest.weight {
            nearest = node;
        }
    }
    return nearest;
}

// Normalises a sum of normals, which can cancel in the middle of a slot.
fn direction_or_up(sum: vec3f) -> vec3f {
    return select(vec3f(0.0, 1.0, 0.0), normalize(sum), dot(sum, sum) > 1e-12);
}

fn mesh_clearance(solid: Solid, point: vec3f) -> Sample {
    let cell = field_cell(solid, point);
    if cell.block == 0u {
        return cell.far;
    }
    var blend = vec4f();
    var weights = 0.0;
    var trilinear = vec4f();
    for (var corner = 0u; corner < 8u; corner++) {
        let node = field_node(solid, cell, corner);
        blend += node.weight * vec4f(node.nearest.gradient, node.nearest.value);
        weights += node.weight;
        trilinear += node.trilinear;
    }
    let gap = select(blend / weights, trilinear, trilinear.w < 0.0);
    return Sample(direction_or_up(gap.xyz), gap.w);
}
