//! Shapes as a scene describes them, and as a form about the origin that is then turned and moved.

use glam::{DMat3, DQuat, DVec2, DVec3, EulerRot, Vec3Swizzles};
use serde::Serialize;

use super::files::{MeshFile, ParticleFile};

/// A shape as it is written in a scene. Lengths are in m.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Shape {
    #[serde(flatten)]
    pub(super) geometry: Geometry,
    pub(super) translate: DVec3,
    /// About [`Self::origin`].
    pub(super) rotate: Rotation,
    /// In 2D, half the thickness of the prism that stands for it.
    #[serde(skip)]
    pub(super) half_depth: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Geometry {
    Box {
        min: DVec3,
        max: DVec3,
    },
    Sphere {
        center: DVec3,
        radius: f64,
    },
    Cylinder {
        start: DVec3,
        end: DVec3,
        radius: f64,
    },
    Plane {
        point: DVec3,
        normal: DVec3,
    },
    Mesh(MeshFile),
    /// Only of a fill.
    Particles(ParticleFile),
}

impl Geometry {
    /// Its key in a scene.
    pub(super) fn key(&self) -> &'static str {
        match self {
            Self::Box { .. } => "box",
            Self::Sphere { .. } => "sphere",
            Self::Cylinder { .. } => "cylinder",
            Self::Plane { .. } => "plane",
            Self::Mesh(_) => "mesh",
            Self::Particles(_) => "particles",
        }
    }
}

/// Right-handed, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(super) enum Rotation {
    /// About the scene's x axis, then its y axis, then its z axis.
    Angles(DVec3),
    AboutAxis {
        axis: DVec3,
        angle: f64,
    },
}

impl Rotation {
    pub(super) const NONE: Self = Self::Angles(DVec3::ZERO);

    pub(super) fn quaternion(self) -> DQuat {
        match self {
            Self::Angles(degrees) => {
                let [x, y, z] = degrees.to_array().map(f64::to_radians);
                DQuat::from_euler(EulerRot::ZYX, z, y, x)
            }
            Self::AboutAxis { axis, angle } => DQuat::from_axis_angle(axis.normalize(), angle.to_radians()),
        }
    }
}

impl Shape {
    pub(super) fn new(geometry: Geometry, translate: DVec3, rotate: Rotation) -> Self {
        Self { geometry, translate, rotate, half_depth: None }
    }

    /// `box`, `sphere`, `cylinder`, `plane`, `mesh` or `particles`.
    pub(crate) fn name(&self) -> &'static str {
        self.geometry.key()
    }

    /// What `rotate` turns it about: its centre, a plane's point, or the origin of its file.
    pub(super) fn origin(&self) -> DVec3 {
        if self.file().is_some() { self.translate } else { self.placed().center }
    }

    /// Where it is before any motion. A file that has not been opened yet counts as a point.
    pub(crate) fn placed(&self) -> Placed {
        let placed = self.placed_in_space();
        self.half_depth.map_or(placed, |half_depth| placed.as_prism(half_depth))
    }

    /// The same as it is written, also in 2D.
    pub(super) fn placed_in_space(&self) -> Placed {
        let in_file =
            |(center, half_size)| (Form::Mesh { half_size }, self.rotate.quaternion() * center, DVec3::Y);
        let (form, center, up) = match self.geometry {
            Geometry::Box { min, max } => {
                (Form::Box { half_size: (max - min) / 2.0 }, min.midpoint(max), DVec3::Y)
            }
            Geometry::Sphere { center, radius } => (Form::Sphere { radius }, center, DVec3::Y),
            Geometry::Cylinder { start, end, radius } => {
                let form = Form::Cylinder { radius, half_length: start.distance(end) / 2.0 };
                (form, start.midpoint(end), end - start)
            }
            Geometry::Plane { point, normal } => (Form::Plane, point, normal),
            Geometry::Mesh(ref file) => in_file(file.extent().unwrap_or_default()),
            Geometry::Particles(ref file) => in_file(file.extent().unwrap_or_default()),
        };
        let rotation = self.rotate.quaternion() * DQuat::from_rotation_arc(DVec3::Y, up.normalize());
        Placed { form, center: center + self.translate, rotation }
    }
}

/// A shape in its own frame, centred on the origin. Lengths are in m.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Box {
        half_size: DVec3,
    },
    Sphere {
        radius: f64,
    },
    /// Its axis is y.
    Cylinder {
        radius: f64,
        half_length: f64,
    },
    /// Everything below y = 0.
    Plane,
    /// The bounding box of what a file holds. [`Shape::surface`] has the triangles of a mesh.
    Mesh {
        half_size: DVec3,
    },
}

/// A form, turned and then moved to its place in the scene.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placed {
    pub(crate) form: Form,
    pub(crate) center: DVec3,
    /// From the form's frame to the scene's.
    pub(crate) rotation: DQuat,
}

impl Placed {
    /// From the scene's frame to the form's.
    pub(crate) fn local(&self, point: DVec3) -> DVec3 {
        self.rotation.inverse() * (point - self.center)
    }

    /// The exact distance of `point` from the form, negative inside.
    pub(crate) fn signed_distance(&self, point: DVec3) -> f64 {
        let local = self.local(point);
        match self.form {
            Form::Box { half_size } | Form::Mesh { half_size } => {
                let beyond = local.abs() - half_size;
                beyond.max(DVec3::ZERO).length() + beyond.max_element().min(0.0)
            }
            Form::Sphere { radius } => local.length() - radius,
            Form::Cylinder { radius, half_length } => {
                let beyond = DVec2::new(local.xz().length() - radius, local.y.abs() - half_length);
                beyond.max(DVec2::ZERO).length() + beyond.max_element().min(0.0)
            }
            Form::Plane => local.y,
        }
    }

    /// The lowest and highest corner of the tightest axis-aligned box around it. A plane has none.
    pub(crate) fn bounds(&self) -> Option<(DVec3, DVec3)> {
        let reach = match self.form {
            Form::Box { half_size } | Form::Mesh { half_size } => {
                DMat3::from_quat(self.rotation).abs() * half_size
            }
            Form::Sphere { radius } => DVec3::splat(radius),
            Form::Cylinder { radius, half_length } => {
                let axis = self.rotation * DVec3::Y;
                half_length * axis.abs() + radius * axis.map(|cosine| (1.0 - cosine * cosine).max(0.0).sqrt())
            }
            Form::Plane => return None,
        };
        Some((self.center - reach, self.center + reach))
    }

    /// The largest size of any of its coordinates, which decides how coarse 32-bit positions are there.
    pub(super) fn farthest_coordinate(&self) -> f64 {
        let (min, max) = self.bounds().unwrap_or((self.center, self.center));
        min.abs().max(max.abs()).max_element()
    }
}
