// Adds up how much liquid lies along each ray, in spacings: every particle, or clump of them, spreads its
// volume over a soft disc.
//
// Red is the thickness. For the eye, green over blue is the field just under the surface. Liquid behind
// solids counts too: a refracted ray may pass them, and leaving it out would print their outlines where they
// are not seen. With `from_sun` this is the shadow map, and green is thickness times height towards the sun.
// With `tint` all four channels are the dye, weighted as red is, or with `shallow` as blue is.
//
// Only 16-bit targets can be blended everywhere, and Direct3D may round each blend towards zero. A sum of a
// thousand small terms would come out a quarter short. So the particles are dealt out to layers, which lie
// side by side in the target, and `add_layers.wesl` adds those up in 32 bits.

import package::common::work::work;
import package::render::field::{PLAIN, field_of};
import package::render::frame::{frame, NEAR, NOWHERE, PI, beyond_cut, stage_from_world};
import super::clump::{Clump, COUNT_BITS, MOST_MEMBERS};
import super::quads::{item_of, triangle_corner};

var<storage> clumps: array<Clump>;
var<storage> dyes: array<vec4f>;
@if(!from_sun) var liquid_nearness: texture_2d<f32>;

// Discs overlap enough to hide the particles' pattern, and are never so small that they fall between texels.
const DISC_RADIUS = 1.8;
const LEAST_TEXELS = 1.5;
// The radius goes with this power of the volume. At a third, clumps would overlap as much as particles do,
// but blur the outlines more than the pattern that they hide is worth.
const GROWTH = 0.25;

struct Disc {
    @builtin(position) position: vec4f,
    @location(0) offset: vec2f,
    @location(1) screen: vec2f,
    // The thickness in the middle, the field or height, and the nearness.
    @location(2) @interpolate(flat) values: vec3f,
    @if(tint) @location(3) @interpolate(flat) dye: vec4f,
}

@vertex
fn place_disc(@builtin(vertex_index) vertex: u32, @builtin(instance_index) instance: u32) -> Disc {
    let item = item_of(vertex, instance);
    var disc = Disc();
    disc.position = NOWHERE;
    if item >= work.count {
        return disc;
    }
    let i = clumps[item].members >> COUNT_BITS;
    let volume = f32(clumps[item].members & MOST_MEMBERS);
    let disc_radius = DISC_RADIUS * pow(volume, GROWTH);
    let position = stage_from_world(clumps[item].center);
    @if(from_sun) let center = (frame.sun_from_stage * vec4f(position, 1.0)).xyz;
    @if(!from_sun) let center = (frame.view_from_stage * vec4f(position, 1.0)).xyz;
    if beyond_cut(position) > 0.0 {
        return disc;
    }
    // The disc's middle on the screen, and in zw its radii.
    var outline: vec4f;
    @if(from_sun) {
        let radius = max(disc_radius, LEAST_TEXELS * frame.shadow_texel);
        outline = vec4f(center.xy, vec2f(radius * length(transpose(frame.sun_from_stage)[0].xyz)));
        disc.values = vec3f(3.0 * volume / (PI * radius * radius), center.z, 0.0);
    }
    @if(!from_sun) {
        if center.z < NEAR {
            return disc;
        }
        let radius = max(disc_radius, LEAST_TEXELS * frame.thickness_texel * center.z);
        outline = vec4f(center.xy, radius, radius) / (center.z * frame.half_view.xyxy);
        // A ray at an angle to the axis meets the discs aslant.
        let slant = length(center) / center.z;
        disc.values = vec3f(3.0 * volume / (PI * radius * radius) * slant, field_of(i), NEAR / center.z);
    }
    @if(tint) { disc.dye = dyes[i]; }
    if any(abs(outline.xy) - outline.zw > vec2f(1.0)) {
        return disc;
    }
    // Most discs cover a few texels, so one triangle costs less than the two of a quad. That of a disc which
    // is larger than the screen only has to hold the screen.
    let held = select(outline, vec4f(0.0, 0.0, vec2f(sqrt(2.0))), outline.z * outline.w > 2.0);
    disc.screen = held.xy + triangle_corner(vertex) * held.zw;
    disc.offset = (disc.screen - outline.xy) / outline.zw;
    disc.position =
        vec4f((disc.screen + 2.0 * layer_of(i) + 1.0) / f32(frame.layers_per_side) - 1.0, 0.5, 1.0);
    return disc;
}

// The column and the row of a particle's layer. The index is hashed, or all of a lattice's row could fall
// into one layer.
fn layer_of(i: u32) -> vec2f {
    let layer = (i * 0x9e3779b9u) >> 16u;
    return vec2f(vec2u(layer, layer / frame.layers_per_side) % frame.layers_per_side);
}

// How much the disc counts in a mean just under the surface.
@if(!from_sun)
fn shallowness(disc: Disc) -> f32 {
    let size = textureDimensions(liquid_nearness);
    let texel = min(vec2u((0.5 + vec2f(0.5, -0.5) * disc.screen) * vec2f(size)), size - 1u);
    let surface = NEAR / max(textureLoad(liquid_nearness, texel, 0).r, 1e-12);
    let under = max(NEAR / disc.values.z - surface, 0.0);
    return max(exp(-0.25 * under * under), 1e-3);
}

@fragment
fn spread(disc: Disc) -> @location(0) vec4f {
    let inside = max(1.0 - dot(disc.offset, disc.offset), 0.0);
    // The disc ends at the edge of its layer.
    let thickness = select(0.0, disc.values.x * inside * inside, all(abs(disc.screen) < vec2f(1.0)));
    @if(from_sun) return thickness * vec4f(1.0, disc.values.y, 0.0, 0.0);
    @if(!from_sun && tint && shallow) return thickness * shallowness(disc) * disc.dye;
    @if(!from_sun && tint && !shallow) return thickness * disc.dye;
    @if(!from_sun && !tint) {
        @if(!dye) if frame.field == PLAIN {
            return vec4f(thickness, 0.0, 0.0, 0.0);
        }
        let weight = shallowness(disc);
        return thickness * vec4f(1.0, weight * disc.values.y, weight, 0.0);
    }
}
