// Coverage, stage 4: the force of tension on each patch. This pass also unites neighbouring patches into
// pieces, for `balance.wesl`. Lengths are in spacings, and forces in sigma times a spacing.
//
// Zorilla et al. 2020 have f = -sigma kappa n (section 3), which is a pressure. We let the Laplace pressure
// act on the area that the patch stands for, so that sigma is in N/m. In D dimensions:
//
//     F_i = -(ambient + (D - 1) (kappa_i + FLATTENING protrusion_i)) A_i
//     A_i = 4 pi (r / dilation_i)^2 lambda_i d_i              dilation_i = 1 + (r - SKIN) kappa_i
//
// Here r is the radius of the sampled sphere, lambda its uncovered fraction, d the mean of the uncovered
// samples, and kappa and the protrusion are those of `curvature.wesl`. The ambient pressure presses on all of
// the surface alike, and keeps the liquid's pressure positive under a concave part. Three more terms are
// ours: the repulsion of `tension/core.wesl`, damping of features that are too small to resolve, and the pull
// of the contact line by Young's law.

import package::boundary::near_solids::{solids_near, next_solid};
import package::boundary::solids::{solids, walls, clearance};
import package::common::forest::{parents, unite};
import package::common::kernel::DIMENSIONS;
import package::common::neighbors::{neighbors_of, has_neighbor, next_neighbor, neighbor};
import package::common::work::{GROUP_SIZE, Thread};
import package::tension::core::core_push;
import package::tension::wetting::wettings;
import super::curvature::{SKIN, Curvature, curvature_terms, fitted_curvature};
import super::pieces::{FORCE_UNIT, NO_FACE, PatchForce, face_of};
import super::settings::{coverage, PI, Patch, candidates, first_slot, has_candidate, next_slot, direction_of};

var<storage> positions: array<vec4f>;
var<storage> velocities: array<vec4f>;
var<storage> patches: array<Patch>;
// The smoothed normals. With `zorilla`, the curvature is in w.
var<storage> normals: array<vec4f>;
var<storage, read_write> forces: array<PatchForce>;

// The weight of a particle's protrusion in its curvature. Normals alone would leave the surface rough.
const FLATTENING = 0.3;
// Curvatures, per spacing, from which a feature is too small for its particles. Sampling errors would spin it
// up and shake it, so its inner motion is damped, at this rate per capillary time.
const UNRESOLVED = vec2f(0.3, 0.6);
const DAMPING = 1.5;
// The contact line is spread over the patches within this distance of a solid.
const CONTACT_BAND = 1.5;
// A patch's weight in the line falls from this at the solid to zero at the band's edge. Small patches would
// add up to one line with 2 / CONTACT_BAND. But the patch at the rim is as high as the band, and is weighed
// at its middle, which gives it two thirds of its due.
const LINE_WEIGHT = 3.0 / CONTACT_BAND;

// The areas of a sphere and of its cross-section. In 2D they are lengths.
fn sphere_area(radius: f32) -> f32 {
    return select(4.0 * PI * radius * radius, 2.0 * PI * radius, DIMENSIONS == 2.0);
}

fn disc_area(radius: f32) -> f32 {
    return select(PI * radius * radius, 2.0 * radius, DIMENSIONS == 2.0);
}

// A particle's velocity relative to the mean of the surface particles around it.
fn relative_velocity(i: u32) -> vec3f {
    var flow = vec4f(velocities[i].xyz, 1.0);
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
        let j = neighbor(entry);
        flow += f32(patches[j].fraction > 0.0) * vec4f(velocities[j].xyz, 1.0);
    }
    return velocities[i].xyz - flow.xyz / flow.w;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(thread: Thread) {
    for (var slot = first_slot(thread); has_candidate(slot); slot = next_slot(slot)) {
        if patches[candidates[slot]].fraction > 0.0 {
            find_force(candidates[slot]);
        }
    }
}

fn find_force(i: u32) {
    let position = positions[i].xyz;
    let own = patches[i];
    let normal = direction_of(normals[i].xyz);
    var force = vec3f();
    var sum = vec3f();
    var fractions = own.fraction;
    var root = i;
    for (var entry = neighbors_of(i); has_neighbor(entry); entry = next_neighbor(entry)) {
        let j = neighbor(entry);
        let fraction = patches[j].fraction;
        if fraction > 0.0 {
            let offset = (positions[j].xyz - position) * coverage.per_meter;
            force += core_push(offset);
            @if(zorilla) { fractions += fraction * max(1.0 - length(offset) / coverage.support_radius, 0.0); }
            @if(!zorilla) { sum += curvature_terms(normal, direction_of(normals[j].xyz), offset, fraction); }
            if j < i && atomicLoad(&parents[j]) != root {
                root = unite(root, j);
            }
        }
    }

    @if(zorilla) let curvature = Curvature(normals[i].w / coverage.per_meter, 0.0);
    @if(!zorilla) let curvature = fitted_curvature(sum, own);
    // Our patches tile a surface that lies outside the liquid's, and so is larger where it is convex.
    @if(zorilla) let dilation = 1.0;
    @if(!zorilla) let dilation = 1.0 + (coverage.sample_radius - SKIN) * max(curvature.mean, -0.4);
    // With the paper's radii the patches overlap, so each stands for a part of a disc, in proportion to its
    // fraction.
    @if(zorilla) let area =
        disc_area(coverage.support_radius) / DIMENSIONS * own.fraction / fractions * normal;
    @if(!zorilla) let area = sphere_area(coverage.sample_radius / dilation) * own.fraction * own.direction;
    let laplace_pressure = (DIMENSIONS - 1.0) * (curvature.mean + FLATTENING * curvature.protrusion);
    force -= (coverage.ambient + laplace_pressure) * area;
    let unresolved = smoothstep(UNRESOLVED.x, UNRESOLVED.y, curvature.mean);
    if unresolved > 0.0 {
        force -= DAMPING * unresolved * relative_velocity(i) * sqrt(coverage.per_meter / coverage.strength);
    }

    // Young's law: each length of contact line is pulled along the solid by cos(contact angle) - cos(actual
    // angle).
    var face = NO_FACE;
    for (var near = solids_near(position); near.index < walls.solid_count; near = next_solid(near)) {
        let index = near.index;
        let gap =
            clearance(solids[index], position + own.direction * coverage.sample_radius / coverage.per_meter);
        let height = gap.value * coverage.per_meter;
        if height < CONTACT_BAND {
            // The length of contact line that the patch stands for, times its outward direction along the
            // solid.
            let along_solid = area - dot(area, gap.gradient) * gap.gradient;
            let line = select(dilation, 1.0, DIMENSIONS == 2.0) * along_solid * LINE_WEIGHT
                * saturate(1.0 - height / CONTACT_BAND);
            let actual = clamp(dot(normal, gap.gradient) - curvature.mean * height, -1.0, 1.0);
            // The ambient pressure on the patches supplies a part of the tension, and of its pull on the
            // line.
            let remaining = 1.0 - coverage.ambient * (coverage.sample_radius - SKIN);
            force += (wettings[index].cosine - actual * remaining) * line;
            face = face_of(index, gap.gradient);
        }
        // A thread or a speck has no contact angle. It clings by the samples that the solid covers, and a
        // solid that repels the liquid gives those back.
        if unresolved * wettings[index].cosine < 0.0 {
            let own_gap = clearance(solids[index], position);
            let distance = max(own_gap.value * coverage.per_meter, 0.0);
            let squared_radius = coverage.sample_radius * coverage.sample_radius - distance * distance;
            let covered = disc_area(sqrt(max(squared_radius, 0.0)) / dilation);
            force -= unresolved * wettings[index].cosine * (DIMENSIONS - 1.0) * curvature.mean * covered
                * own_gap.gradient;
        }
    }
    forces[i] = PatchForce(vec3i(round(force / FORCE_UNIT)), face);
}
