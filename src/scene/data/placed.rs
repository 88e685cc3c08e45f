//! A shape as the simulation sees it: a form about the origin, which is then turned and moved.

use glam::{DMat3, DQuat, DVec2, DVec3, Vec3Swizzles};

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

impl Form {
    /// Of the box around it. A plane has none.
    pub(crate) fn half_size(self) -> DVec3 {
        match self {
            Self::Box { half_size } | Self::Mesh { half_size } => half_size,
            Self::Sphere { radius } => DVec3::splat(radius),
            Self::Cylinder { radius, half_length } => DVec3::new(radius, half_length, radius),
            Self::Plane => DVec3::ZERO,
        }
    }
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
    pub(crate) fn farthest_coordinate(&self) -> f64 {
        let (min, max) = self.bounds().unwrap_or((self.center, self.center));
        min.abs().max(max.abs()).max_element()
    }

    /// The prism of its cut. A mesh stays whole, with its middle on the plane.
    pub(crate) fn as_prism(self, half_depth: f64) -> Self {
        let axes = DVec3::AXES.map(|axis| self.rotation * axis);
        let disc = |radius| {
            (Form::Cylinder { radius, half_length: half_depth }, DQuat::from_rotation_arc(DVec3::Y, DVec3::Z))
        };
        let (form, rotation) = match self.form {
            Form::Box { half_size } => {
                let is_across = axes.map(|axis| axis.z.abs() > 0.9);
                (
                    Form::Box {
                        half_size: DVec3::select(is_across.into(), DVec3::splat(half_depth), half_size),
                    },
                    self.rotation,
                )
            }
            Form::Sphere { radius } => disc(radius),
            Form::Cylinder { radius, .. } if axes[1].z.abs() > 0.9 => disc(radius),
            Form::Cylinder { radius, half_length } => (
                Form::Box { half_size: DVec3::new(radius, half_length, half_depth) },
                DQuat::from_rotation_z((-axes[1].x).atan2(axes[1].y)),
            ),
            Form::Plane | Form::Mesh { .. } => (self.form, self.rotation),
        };
        Self { form, center: self.center.with_z(0.0), rotation }
    }
}

/// The lowest and highest corner of a box around boxes.
pub(crate) fn around(boxes: impl Iterator<Item = (DVec3, DVec3)>) -> (DVec3, DVec3) {
    boxes.fold((DVec3::INFINITY, DVec3::NEG_INFINITY), |all, one| (all.0.min(one.0), all.1.max(one.1)))
}
