//! Solids, as the liquid feels them.
//!
//! A solid adds a *share* to the density of a particle near it, and pushes along the share's gradient with the
//! particle's own pressure. That push is the derivative of the density constraint, so walls do no work.
//!
//! The usual share is the kernel's integral over the solid (Koschier and Bender 2017). For liquid that rests
//! half a spacing from a wall that is 4 % too dense, and its gradient is half of what balances the neighbours
//! behind. Our share is fitted to the particle lattice instead. At half a spacing it equals the layers that
//! the wall replaces, and its slope is that of the particle's mirror image, which approaches twice as fast.
//!
//! A box is the product of three slabs and a cylinder of two, which makes edges and corners right to 0.3 %
//! of the density, from inside and from outside.

#[cfg(test)]
mod tests;

use glam::{DVec3, Vec3, Vec4};

use crate::Result;
use crate::gpu::{Bindings, Buffer, Gpu, shader_struct};
use crate::scene::{Form, MAX_SOLIDS, Solid};

shader_struct! {
    /// WGSL twin: `boundary/solids.wesl`.
    struct GpuSolid {
        world_from_solid: Vec4,
        center: Vec3,
        form: u32,
        half_size: Vec3,
        container: u32,
        friction: f32,
        /// The radius at which a flat wall would have the share of this curved one.
        apparent_radius: f32,
        _padding: [u32; 2],
    }
}

shader_struct! {
    /// WGSL twin: `boundary/solids.wesl`.
    struct Walls {
        solid_count: u32,
        /// Between particles at rest density, in m.
        spacing: f32,
        /// A flat wall's share in the density at half a spacing.
        share: f32,
        /// How fast the share falls there, per spacing.
        slope: f32,
        /// What the neighbours that a wall replaces would add to the virial pressure, per share.
        virial: f32,
        /// How far the share of an edge falls short of the product of its faces' shares, over their skews.
        corner: f32,
    }
}

pub(crate) struct Boundary {
    /// `walls` and `solids`, for the shaders in `boundary/`.
    pub(crate) bindings: Bindings,
    walls: Walls,
    solids: Buffer<GpuSolid>,
}

impl Boundary {
    /// `spacing` is that of particles at rest density, and `kernel` gives a particle's volume times the kernel at a
    /// distance in m.
    pub(crate) fn new(
        gpu: &Gpu,
        solids: &[Solid],
        spacing: f64,
        kernel: impl Fn(f64) -> f64,
    ) -> Result<Self> {
        // The weight of a square lattice's layer, seen from `depth` spacings above one of its particles, with all
        // distances multiplied by `scale`.
        let layer = |depth: f64, scale: f64| -> f64 {
            let sites = (-3..=3).flat_map(|x| (-3..=3).map(move |z| DVec3::new(x.into(), depth, z.into())));
            sites.map(|site| kernel(scale * spacing * site.length())).sum()
        };
        let mirrored =
            |distance: f64, scale| layer(2.0 * distance, scale) + layer(2.0 * distance + 1.0, scale);
        let derivative =
            |function: &dyn Fn(f64) -> f64, at: f64| (function(at + 1e-4) - function(at - 1e-4)) / 2e-4;
        let share = mirrored(0.5, 1.0);
        let edge: f64 = (-3..=3).map(|z| kernel(spacing * DVec3::new(1.0, 1.0, z.into()).length())).sum();
        let walls = Walls {
            corner: ((share * share - edge) / (share * (1.0 - share) * (1.0 - 2.0 * share)).powi(2)) as f32,
            solid_count: solids.len() as u32,
            spacing: spacing as f32,
            share: share as f32,
            slope: -derivative(&|distance| mirrored(distance, 1.0), 0.5) as f32,
            virial: (-derivative(&|scale| mirrored(0.5, scale), 1.0) / (3.0 * share)) as f32,
        };

        let buffer = Buffer::zeroed(gpu, "solids", MAX_SOLIDS as u32)?;
        let bindings =
            Bindings::new().with("walls", &Buffer::from_value(gpu, "walls", walls)?).with("solids", &buffer);
        let boundary = Self { bindings, walls, solids: buffer };
        boundary.write(gpu, solids);
        Ok(boundary)
    }

    /// Replaces the solids by as many others.
    pub(crate) fn write(&self, gpu: &Gpu, solids: &[Solid]) {
        self.solids
            .write(gpu, &solids.iter().map(|solid| GpuSolid::new(solid, self.walls)).collect::<Vec<_>>());
    }
}

impl GpuSolid {
    fn new(solid: &Solid, walls: Walls) -> Self {
        let spacing = f64::from(walls.spacing);
        let placed = solid.shape.placed();
        let (form, half_size) = match placed.form {
            Form::Box { half_size } | Form::Mesh { half_size } => (0, half_size),
            Form::Sphere { radius } => (1, DVec3::splat(radius)),
            Form::Cylinder { radius, half_length } => (2, DVec3::new(radius, half_length, radius)),
            Form::Plane => (3, DVec3::ZERO),
        };
        // Seen from half a spacing away, a spherical layer weighs the ratio of the two radii times a flat one,
        // and a cylindrical layer the root of that.
        let radius = half_size.x / spacing;
        let (inner, outer) = ((radius - 0.5).max(0.5), radius + 0.5);
        let ratio = if solid.container { outer / inner } else { inner / outer };
        let curved = if matches!(placed.form, Form::Sphere { .. }) { ratio } else { ratio.sqrt() };
        Self {
            world_from_solid: placed.rotation.as_quat().into(),
            center: placed.center.as_vec3(),
            form,
            half_size: (half_size / spacing).as_vec3(),
            container: solid.container.into(),
            friction: solid.friction as f32,
            apparent_radius: (radius - f64::from(walls.share / walls.slope) * (curved - 1.0).abs())
                .max(0.5 * radius) as f32,
            _padding: [0; 2],
        }
    }
}
