//! The mass of a free solid, how it is spread, and the ways in which it can move.

use std::f64::consts::PI;

use glam::{DMat3, DVec3, dvec3};

use crate::geometry::{Moments, Surface};
use crate::scene::data::{Form, Freedom, Placed, Scene, Solid, Spin};

/// The cut through a mesh in 2D is sampled with so many points along each axis.
const CUT_SAMPLES: u32 = 128;

/// Points and axes are in the frame of the solid's [`Placed`]. In 2D the solid is one rest spacing thick.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mass {
    /// In m^3.
    pub(crate) volume: f64,
    /// In kg.
    pub(crate) mass: f64,
    /// In m.
    pub(crate) center: DVec3,
    /// The inertia about the centre over the mass, in m^2.
    pub(crate) gyration: DMat3,
}

impl Mass {
    pub(crate) fn of(scene: &Scene, solid: &Solid) -> Self {
        let (placed, keys) = (solid.shape.placed(), &solid.dynamics);
        let thickness = solid.shape.half_depth.map(|half_depth| scene.rest_spacing() / (2.0 * half_depth));
        let primitive = |volume: f64, variances| {
            (volume * thickness.unwrap_or(1.0), DVec3::ZERO, DMat3::from_diagonal(variances))
        };
        let (volume, centroid, covariance) = match (placed.form, solid.shape.surface()) {
            (Form::Box { half_size }, _) => {
                primitive(8.0 * half_size.element_product(), half_size * half_size / 3.0)
            }
            (Form::Sphere { radius }, _) => {
                primitive(4.0 / 3.0 * PI * radius.powi(3), DVec3::splat(radius * radius / 5.0))
            }
            (Form::Cylinder { radius, half_length }, _) => primitive(
                2.0 * PI * radius * radius * half_length,
                DVec3::splat(radius * radius / 4.0).with_y(half_length * half_length / 3.0),
            ),
            (_, Some(surface)) => {
                let moments = match scene.is_flat() {
                    true => moments_of_cut(surface, placed, scene.rest_spacing()),
                    false => surface.outside().1,
                };
                (moments.volume, moments.centroid(), moments.covariance())
            }
            (_, None) => primitive(0.0, DVec3::ZERO),
        };
        let mass = match keys.mass {
            Some(mass) => mass * scene.reported_depth(),
            None => keys.density.unwrap_or_default() * volume,
        };
        let gyration = keys.inertia.map_or_else(
            || inertia_of(covariance),
            |moments| {
                let axes = DMat3::from_quat(placed.rotation.inverse() * solid.shape.rotate.quaternion());
                axes * DMat3::from_diagonal(moments * scene.reported_depth() / mass) * axes.transpose()
            },
        );
        let in_plane = |point: DVec3| if scene.is_flat() { point.with_z(0.0) } else { point };
        let center = keys.center_of_mass.map_or(centroid, |point| placed.local(in_plane(point)));
        Self { volume, mass, center, gyration }
    }

    /// The inertia about `point` over the mass, by the theorem of parallel axes.
    pub(crate) fn gyration_about(&self, point: DVec3) -> DMat3 {
        self.gyration + inertia_of(Moments::ZERO.with_point(1.0, self.center - point).second)
    }
}

fn inertia_of(covariance: DMat3) -> DMat3 {
    DMat3::IDENTITY * covariance.diagonal().element_sum() - covariance
}

/// Those of a slab of this `thickness` about the plane z = 0.
fn moments_of_cut(surface: &Surface, placed: Placed, thickness: f64) -> Moments {
    let (min, max) = placed.bounds().unwrap_or_default();
    let cell = (max - min) / f64::from(CUT_SAMPLES);
    let cells = (0..CUT_SAMPLES.pow(2))
        .map(|index| dvec3((index % CUT_SAMPLES).into(), (index / CUT_SAMPLES).into(), 0.0));
    let points = cells.map(|index| placed.local((min + cell * (index + 0.5)).with_z(0.0)));
    points
        .filter(|&point| surface.encloses(point))
        .fold(Moments::ZERO, |moments, point| moments.with_point(cell.x * cell.y * thickness, point))
}

/// What its locks, its hinge and the scene's dimensions leave to a free solid. All is in the scene's frame.
pub(crate) struct Freedoms {
    /// One along each axis that it can move along, and else zero.
    pub(crate) shifts: DVec3,
    /// The projection onto the axes that it can turn about.
    pub(crate) turns: DMat3,
}

impl Freedoms {
    pub(crate) fn of(scene: &Scene, solid: &Solid) -> Self {
        if let Some(hinge) = &solid.dynamics.hinge {
            let turns = Moments::ZERO.with_point(1.0, hinge.axis.normalize()).second;
            return Self { shifts: DVec3::ZERO, turns };
        }
        let open = |freedoms: [Freedom; 3], in_plane: DVec3| {
            DVec3::from(freedoms.map(|freedom| f64::from(!solid.dynamics.locks(freedom))))
                * if scene.is_flat() { in_plane } else { DVec3::ONE }
        };
        Self {
            shifts: open([Freedom::X, Freedom::Y, Freedom::Z], dvec3(1.0, 1.0, 0.0)),
            turns: DMat3::from_diagonal(open([Freedom::AboutX, Freedom::AboutY, Freedom::AboutZ], DVec3::Z)),
        }
    }

    /// The velocity and the angular velocity that the solid starts with.
    pub(crate) fn at_the_start(&self, solid: &Solid) -> [DVec3; 2] {
        let spin = solid.motion.spin.as_ref().map_or(DVec3::ZERO, Spin::angular_velocity);
        [self.shifts * solid.dynamics.velocity.unwrap_or_default(), self.turns * spin]
    }
}
