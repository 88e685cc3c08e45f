// Walls as mirrors (Libersky et al. 1993). A wall that slips is a plane of symmetry of the flow. So each
// neighbour of a particle at a wall has an *image* behind it, with the same pressure and the mirrored
// velocity, and so has the particle itself. With the unit normal n, and z_j for the height over the wall:
//
//     x_j' = x_j - 2 z_j n                    v_j' = v_j - 2 ((v_j - v_wall) . n) n
//
// The sums of the density and of the pressure force run over the images too. Any image within a particle's
// reach is that of one of its own neighbours, so no image is stored. A particle only keeps its mirrors, in
// its neighbour list. It has up to three, at right angles, and so each neighbour has 0, 1, 3 or 7 images.
//
// `find_mirrors.wesl` chooses them. What they miss of a curved wall or a slanted corner is made up for by
// `remainder.wesl`.

import package::common::kernel::{kernel_weight, kernel_gradient};
import package::common::neighbors::{preface_length, preface_word};
import package::common::octahedron::{square_from_sphere, sphere_from_square};

// Each vector has one component per mirror, and is zero beyond `count`.
struct Mirrors {
    // The columns are the normals, which point into the liquid.
    normals: mat3x3f,
    // The particle's heights over the mirrors, in support radii.
    heights: vec3f,
    // How far each mirror counts, from zero to one. It fades where the wall is not flat.
    weights: vec3f,
    // The walls' speeds along their normals, in m/s.
    speeds: vec3f,
    count: u32,
}

// One mirror, in the same units.
struct Mirror {
    normal: vec3f,
    height: f32,
    weight: f32,
    speed: f32,
}

// The words that a mirror takes in the neighbour list. The third is its speed.
@if(!moving) const MIRROR_WORDS = 2u;
@if(moving) const MIRROR_WORDS = 3u;

fn packed_mirror(mirror: Mirror) -> vec3u {
    return vec3u(
        pack2x16snorm(square_from_sphere(mirror.normal)),
        pack2x16unorm(vec2f(mirror.height, mirror.weight)),
        bitcast<u32>(mirror.speed),
    );
}

fn with_mirror(before: Mirrors, mirror: Mirror) -> Mirrors {
    let slot = vec3f(vec3u(before.count) == vec3u(0u, 1u, 2u));
    return Mirrors(
        before.normals + mat3x3f(slot.x * mirror.normal, slot.y * mirror.normal, slot.z * mirror.normal),
        before.heights + slot * mirror.height,
        before.weights + slot * mirror.weight,
        before.speeds + slot * mirror.speed,
        before.count + 1u,
    );
}

fn mirrors_of(i: u32) -> Mirrors {
    var mirrors = Mirrors();
    let words = preface_length(i);
    for (var word = 0u; word < words; word += MIRROR_WORDS) {
        let normal = sphere_from_square(unpack2x16snorm(preface_word(i, word)));
        let height_and_weight = unpack2x16unorm(preface_word(i, word + 1u));
        @if(!moving) let speed = 0.0;
        @if(moving) let speed = bitcast<f32>(preface_word(i, word + 2u));
        mirrors = with_mirror(mirrors, Mirror(normal, height_and_weight.x, height_and_weight.y, speed));
    }
    return mirrors;
}

// A neighbour's images are numbered from one up to this. The bits of the number choose the mirrors.
fn last_image(mirrors: Mirrors) -> u32 {
    return (1u << mirrors.count) - 1u;
}

struct Image {
    // From the image to the particle, in support radii.
    offset: vec3f,
    weight: f32,
    // Two for each mirror that the image is seen in, and else zero.
    flips: vec3f,
}

// Beyond the edge of a wall, a neighbour can lie behind the mirror. Its image fades out over this height, in
// support radii, which is less than contact leaves to a particle in front of the wall.
const LEAST_HEIGHT = 0.08;

// An image of the neighbour at `offset`. The particle's own images are those of the offset zero.
fn image_of(mirrors: Mirrors, number: u32, offset: vec3f) -> Image {
    let is_flipped = (vec3u(number) & vec3u(1u, 2u, 4u)) != vec3u();
    let flips = select(vec3f(), vec3f(2.0), is_flipped);
    let heights = mirrors.heights - offset * mirrors.normals;
    let weights = select(vec3f(1.0), mirrors.weights * saturate(heights / LEAST_HEIGHT), is_flipped);
    return Image(offset + mirrors.normals * (flips * heights), weights.x * weights.y * weights.z, flips);
}

// V W and V grad W of an image.
fn image_weight(image: Image) -> f32 {
    return image.weight * kernel_weight(image.offset);
}

fn image_gradient(image: Image) -> vec3f {
    return image.weight * kernel_gradient(image.offset);
}

fn reflected(mirrors: Mirrors, image: Image, vector: vec3f) -> vec3f {
    return vector - mirrors.normals * (image.flips * (vector * mirrors.normals));
}

// The sum of V grad W over the images of the neighbour at `offset`. Here and in the other sums that every
// step takes, the images in a face and in an edge are outside the loop, so that the compiler knows their
// mirrors.
fn gradient_of_images(mirrors: Mirrors, offset: vec3f) -> vec3f {
    var sum = image_gradient(image_of(mirrors, 1u, offset));
    if mirrors.count > 1u {
        sum += image_gradient(image_of(mirrors, 2u, offset));
        sum += image_gradient(image_of(mirrors, 3u, offset));
        for (var number = 4u; number <= last_image(mirrors); number++) {
            sum += image_gradient(image_of(mirrors, number, offset));
        }
    }
    return sum;
}

// Two velocities times `scale`, so they may also be displacements.
struct PairMotion {
    own: vec3f,
    other: vec3f,
    scale: f32,
}

fn compression_by_image(mirrors: Mirrors, image: Image, motion: PairMotion) -> f32 {
    var mirrored = reflected(mirrors, image, motion.other);
    @if(moving) { mirrored += mirrors.normals * (image.flips * motion.scale * mirrors.speeds); }
    return dot(motion.own - mirrored, image_gradient(image));
}

// The continuity equation's sum of V (v_i - v_j') . grad W over those images.
fn compression_by_images(mirrors: Mirrors, offset: vec3f, own: vec3f, other: vec3f, scale: f32) -> f32 {
    let motion = PairMotion(own, other, scale);
    var sum = compression_by_image(mirrors, image_of(mirrors, 1u, offset), motion);
    if mirrors.count > 1u {
        sum += compression_by_image(mirrors, image_of(mirrors, 2u, offset), motion);
        sum += compression_by_image(mirrors, image_of(mirrors, 3u, offset), motion);
        for (var number = 4u; number <= last_image(mirrors); number++) {
            sum += compression_by_image(mirrors, image_of(mirrors, number, offset), motion);
        }
    }
    return sum;
}
