//! What never changes of the free bodies, as shaders read it.

use glam::{DMat3, DVec3, Vec3, Vec4};

use crate::geometry::bounds_of;
use crate::gpu::{Bindings, Buffer, Gpu, shader_struct};
use crate::scene::{Freedoms, Mass, Solid, sampling};
use crate::{Result, Scene};

shader_struct! {
    /// Arms are in m and in the solid's own frame. WGSL twin: `bodies/types.wesl`.
    pub(super) struct Constants {
        /// The inertia about its origin over mass times radius^2, in its own frame.
        gyration: [Vec4; 3],
        /// The projection onto the scene's axes that it can turn about.
        turns: [Vec4; 3],
        /// One along each axis that it can move along, and else zero.
        shifts: Vec3,
        /// The mass of a particle over its own.
        inverse_mass: f32,
        /// From its origin to the centre of its shape.
        pub(super) to_center: Vec3,
        /// The furthest that any of its points is from its origin, in m.
        radius: f32,
        pub(super) to_center_of_mass: Vec3,
        _padding: u32,
    }
}

shader_struct! {
    /// WGSL twin: `bodies/find_contacts.wesl`.
    struct Patch {
        /// Of a ball around its points, like the next.
        center: Vec3,
        radius: f32,
        /// The range of its points.
        first: u32,
        end: u32,
        _padding: [u32; 2],
    }
}

shader_struct! {
    /// WGSL twin: `bodies/find_contacts.wesl`.
    struct SurfacePoint {
        position: Vec3,
        _padding: u32,
        normal: Vec3,
        _end_padding: u32,
    }
}

impl Constants {
    fn new(scene: &Scene, solid: &Solid, points: &[SurfacePoint]) -> Self {
        let (placed, mass, freedoms) =
            (solid.shape.placed(), Mass::of(scene, solid), Freedoms::of(scene, solid));
        let origin = solid.dynamics.hinge.as_ref().map_or(mass.center, |hinge| {
            // The point of the axis that is nearest to the centre of mass keeps the arms short.
            let (point, axis) = (placed.local(hinge.point), placed.rotation.inverse() * hinge.axis);
            point + (mass.center - point).project_onto(axis)
        });
        let distances = points.iter().map(|point| point.position.as_dvec3().distance(origin));
        let radius = distances.fold(0.1 * scene.spacing, f64::max);
        let columns = |matrix: DMat3| [0, 1, 2].map(|column| matrix.col(column).as_vec3().extend(0.0));
        Self {
            gyration: columns(mass.gyration_about(origin) / (radius * radius)),
            turns: columns(freedoms.turns),
            shifts: freedoms.shifts.as_vec3(),
            inverse_mass: (scene.particle_mass() / mass.mass) as f32,
            to_center: -origin.as_vec3(),
            radius: radius as f32,
            to_center_of_mass: (mass.center - origin).as_vec3(),
            _padding: 0,
        }
    }
}

/// The constants of each solid, and the bindings of those and of the solids' patches.
pub(super) fn upload(gpu: &Gpu, scene: &Scene) -> Result<(Vec<Constants>, Bindings)> {
    let (mut constants, mut patches, mut points) = (Vec::new(), Vec::new(), Vec::new());
    for solid in &scene.solids {
        let first_point = points.len();
        for patch in sampling::patches(scene, solid) {
            let (min, max) = match patch.is_empty() {
                true => (DVec3::ZERO, DVec3::ZERO),
                false => bounds_of(patch.iter().map(|point| point.position)),
            };
            patches.push(Patch {
                center: min.midpoint(max).as_vec3(),
                radius: 0.5 * min.distance(max) as f32,
                first: points.len() as u32,
                end: (points.len() + patch.len()) as u32,
                ..Default::default()
            });
            points.extend(patch.iter().map(|point| SurfacePoint {
                position: point.position.as_vec3(),
                normal: point.normal.as_vec3(),
                ..Default::default()
            }));
        }
        constants.push(match solid.is_free() {
            true => Constants::new(scene, solid, &points[first_point..]),
            false => Constants::default(),
        });
    }
    let bindings = Bindings::new()
        .with("body_constants", &Buffer::from_slice(gpu, "the bodies' constants", &constants)?)
        .with("surface_patches", &Buffer::from_slice(gpu, "the solids' patches", &patches)?)
        .with("surface_points", &Buffer::from_slice(gpu, "the solids' points", &points)?);
    Ok((constants, bindings))
}
