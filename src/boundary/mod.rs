//! Solids, as the liquid feels them.
//!
//! A flat wall is a mirror: the sums over a particle's neighbours also run over their images in it. The *volume
//! fraction* of the solids, a function of the position alone, makes up for what mirrors miss of other walls. That
//! remainder adds to the density, and pushes along its gradient with the particle's own pressure. See
//! `boundary/mirrors.wesl` and `boundary/remainder.wesl`.
//!
//! The usual volume fraction is the kernel's integral over the solid (Koschier and Bender 2017). For liquid that rests
//! half a spacing from a wall that is 4 % too dense, and its gradient is half of what balances the neighbours
//! behind. Our volume fraction is fitted to the particle lattice instead. At half a spacing it equals the layers that
//! the wall replaces, and its slope is that of the particle's mirror image, which approaches twice as fast.
//!
//! A box is the product of three slabs and a cylinder of two, which makes edges and corners right to 0.3 %
//! of the density, from inside and from outside. A mesh is made of the planes that its distance field holds near
//! the particle, each a half-space. It has its whole volume fraction however thin it is, and so has a
//! plate, as particles on their two sides are not neighbours.

mod motion;
mod near_solids;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DVec3, Vec3, Vec4};

use crate::Result;
use crate::control::Phase;
use crate::feature::{Feature, Liquid, Schedule, Stage};
use crate::geometry::{BLOCK_TEXELS, DistanceField};
use crate::gpu::{Bindings, Buffer, Gpu, Switch, Texels, shader_struct, uniform_struct};
use crate::scene::{Form, MAX_SOLIDS, Scene, Solid};
use motion::MotionPasses;
pub(crate) use near_solids::NearSolids;

/// The most relative density that two walls which may close in give a particle without neighbours. It
/// could not move to lower it, and its pressure would grow without bound.
const LONE_DENSITY: f64 = 0.95;

shader_struct! {
    /// WGSL twin: `boundary/solids.wesl`.
    struct GpuSolid {
        world_from_solid: Vec4,
        center: Vec3,
        form: u32,
        half_size: Vec3,
        container: u32,
        friction: f32,
        /// The radius at which a flat wall would have the volume fraction of this curved one.
        apparent_radius: f32,
        /// Of a mesh's field, in spacings.
        cell: f32,
        /// Where that field begins.
        first_block: u32,
        /// Of the centre, in m/s.
        velocity: Vec3,
        /// The number of levels in the index of that field.
        levels: u32,
        /// In radians per second.
        angular_velocity: Vec3,
        no_slip: u32,
        is_free: u32,
        /// Against other solids, like the next.
        contact_friction: f32,
        restitution: f32,
        _padding: u32,
    }
}

uniform_struct! {
    /// WGSL twin: `boundary/solids.wesl`.
    struct Walls {
        solid_count: u32,
        /// Between particles at rest density, in m.
        spacing: f32,
        /// A flat wall's volume fraction in the density at half a spacing.
        fraction: f32,
        /// How fast the volume fraction falls there, per spacing.
        slope: f32,
        /// How far the volume fraction of an edge falls short of the product of its faces' fractions, over their skews.
        corner: f32,
        moving_count: u32,
        /// The speed of the solids that the next step must allow for, in m/s.
        top_speed: f32,
        /// The most that solids add to the relative density of a particle between two of them.
        most_fraction: f32,
        /// The `top_speed` of the solids that are not free.
        scripted_speed: f32,
    }
}

pub(crate) struct Boundary {
    /// For the shaders in `boundary/`, with the switches `meshes`, `moving`, `many` and `flat` as the scene needs them.
    pub(crate) bindings: Bindings,
    solids: Buffer<GpuSolid>,
    /// As they are without motion.
    walls: Walls,
    wall_buffer: Buffer<Walls>,
    /// What only `boundary/drive.wesl` binds, if any solid moves.
    drives: Option<Bindings>,
    _fields: Option<Texels>,
}

impl Boundary {
    /// `kernel` gives a particle's volume times the kernel at a distance in m.
    pub(crate) fn new(
        gpu: &Gpu,
        scene: &Scene,
        seconds_per_tick: f32,
        kernel: impl Fn(f64) -> f64,
    ) -> Result<Self> {
        let (solids, spacing) = (&scene.solids, scene.rest_spacing());
        let across = || if scene.is_flat() { 0..=0 } else { -3..=3 };
        // The weight of a square lattice's layer, seen from `depth` spacings above one of its particles.
        let layer = |depth: f64| -> f64 {
            let sites = (-3..=3).flat_map(|x| across().map(move |z| DVec3::new(x.into(), depth, z.into())));
            sites.map(|site| kernel(spacing * site.length())).sum()
        };
        let mirrored = |distance: f64| layer(2.0 * distance) + layer(2.0 * distance + 1.0);
        let fraction = mirrored(0.5);
        let beyond_both = [(1.0, 1.0), (1.0, 2.0), (2.0, 1.0), (2.0, 2.0)].into_iter();
        let beyond_both = beyond_both.flat_map(|(x, y)| across().map(move |z| DVec3::new(x, y, z.into())));
        let edge: f64 = beyond_both.map(|site| kernel(spacing * site.length())).sum();
        let walls = Walls {
            corner: ((fraction * fraction - edge)
                / (fraction * (1.0 - fraction) * (1.0 - 2.0 * fraction)).powi(2)) as f32,
            solid_count: solids.len() as u32,
            spacing: spacing as f32,
            fraction: fraction as f32,
            slope: ((mirrored(0.5 - 1e-4) - mirrored(0.5 + 1e-4)) / 2e-4) as f32,
            moving_count: 0,
            top_speed: 0.0,
            scripted_speed: 0.0,
            most_fraction: (LONE_DENSITY - kernel(0.0)) as f32,
        };

        let mut table: Vec<_> = solids.iter().map(|solid| GpuSolid::new(solid, walls)).collect();
        let fields = upload_fields(gpu, scene, &mut table)?;
        table.resize(MAX_SOLIDS, GpuSolid::default());
        let (solids, wall_buffer) =
            (Buffer::from_slice(gpu, "solids", &table)?, Buffer::from_value(gpu, "walls", walls)?);
        let mut bindings =
            near_solids::bindings(gpu, scene)?.with("walls", &wall_buffer).with("solids", &solids);
        if let Some(fields) = &fields {
            bindings = bindings.with("mesh_fields", &fields.view).with_switch(Switch::MESHES);
        }
        if scene.is_flat() {
            bindings = bindings.with_switch(Switch::FLAT);
        }
        let mut boundary = Self { bindings, solids, walls, wall_buffer, drives: None, _fields: fields };
        boundary.set_motions(gpu, scene, seconds_per_tick)?;
        Ok(boundary)
    }

    /// Takes the motions of the solids from `scene`. Passes must be made anew if none has moved before.
    pub(crate) fn set_motions(&mut self, gpu: &Gpu, scene: &Scene, seconds_per_tick: f32) -> Result<()> {
        let moving_count = scene.solids.iter().filter(|solid| solid.is_scripted()).count() as u32;
        if scene.solids.iter().any(Solid::moves) {
            self.drives = Some(motion::drives(gpu, scene, seconds_per_tick)?);
            self.bindings = (self.bindings.with_switch(Switch::MOVING))
                .with("moved_solids", &self.solids)
                .with("moved_walls", &self.wall_buffer);
            self.wall_buffer.write(gpu, &[Walls { moving_count, ..self.walls }]);
        }
        Ok(())
    }

    /// Takes the friction and the slip of `solids`, which are otherwise those that it has.
    pub(crate) fn write(&self, gpu: &Gpu, solids: &[Solid]) {
        for (index, solid) in solids.iter().enumerate() {
            let write = |field: usize, bytes: [u8; 4]| {
                gpu.queue.write_buffer(
                    self.solids.raw(),
                    (index * size_of::<GpuSolid>() + field) as u64,
                    &bytes,
                );
            };
            write(std::mem::offset_of!(GpuSolid, friction), (solid.friction as f32).to_le_bytes());
            write(std::mem::offset_of!(GpuSolid, no_slip), u32::from(solid.no_slip).to_le_bytes());
        }
    }

    /// There are none unless a solid moves. `solver` has the solver's bindings, for `capacity` particles.
    fn motion_passes(&self, gpu: &Gpu, solver: &Bindings, capacity: u32) -> Result<Option<MotionPasses>> {
        self.drives.as_ref().map(|drives| MotionPasses::new(gpu, &solver.and(drives), capacity)).transpose()
    }

    /// The most GPU memory that the meshes of `scene` take.
    pub(crate) fn bytes(scene: &Scene) -> u64 {
        let surfaces = scene.solids.iter().filter_map(|solid| solid.shape.surface());
        surfaces.map(|surface| surface.field_estimate(scene.rest_spacing()).1).sum()
    }
}

/// Solids that stand still need no pass of their own: the shaders that meet them bind them.
impl Feature for Boundary {
    fn name(&self) -> &'static str {
        "moving solids"
    }

    fn schedule(&self, liquid: &Liquid, schedule: &mut Schedule) -> Result<()> {
        // Neither pass has a gate, as each looks at the phase itself. The loan of `wall_rates` begins in this one.
        let bindings = liquid.during(Phase::DivergenceSolve);
        if let Some(passes) = self.motion_passes(liquid.gpu, &bindings, liquid.capacity())? {
            schedule.add(Stage::Start, "divergence solve", [passes.wall_rates]);
            schedule.add(Stage::BeforeAdvection, "advection", [passes.drive]);
        }
        Ok(())
    }
}

/// Whether particles on the two sides of a solid could be within each other's reach.
pub(crate) fn has_thin_walls(scene: &Scene) -> bool {
    let reach = scene.solver.support * scene.spacing;
    scene.solids.iter().any(|solid| match solid.placed_at(0.0).form {
        Form::Mesh { .. } => true,
        Form::Box { half_size } => !solid.container && 2.0 * half_size.min_element() < reach,
        Form::Cylinder { half_length, .. } => !solid.container && 2.0 * half_length < reach,
        Form::Sphere { .. } | Form::Plane => false,
    })
}

/// The distance field of a solid that is a mesh. It is baked once, and `progress` is told how much of how much is done.
pub(crate) fn field_of(
    scene: &Scene,
    solid: &Solid,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Option<Arc<DistanceField>> {
    Some(solid.shape.surface()?.field(scene.rest_spacing(), solid.container, progress))
}

/// Puts the meshes' fields into one texture, each once, and tells the solids of `table` where theirs is.
fn upload_fields(gpu: &Gpu, scene: &Scene, table: &mut [GpuSolid]) -> Result<Option<Texels>> {
    let (mut texels, mut uploaded) = (Vec::new(), Vec::new());
    for (solid, entry) in scene.solids.iter().zip(table) {
        let Some(field) = field_of(scene, solid, &|_, _| ()) else { continue };
        let earlier = uploaded.iter().find(|(other, _)| Arc::ptr_eq(other, &field)).map(|&(_, block)| block);
        entry.first_block = earlier.unwrap_or_else(|| {
            let first_block = (texels.len() / BLOCK_TEXELS) as u32;
            texels.extend(&field.texels);
            uploaded.push((Arc::clone(&field), first_block));
            first_block
        });
        entry.half_size = (field.half_size / scene.rest_spacing()).as_vec3();
        (entry.cell, entry.levels) = ((field.cell / scene.rest_spacing()) as f32, field.levels);
    }
    (!texels.is_empty()).then(|| Texels::new(gpu, "the meshes' distance fields", texels)).transpose()
}

impl GpuSolid {
    fn new(solid: &Solid, walls: Walls) -> Self {
        let spacing = f64::from(walls.spacing);
        let placed = solid.placed_at(0.0);
        let half_size = placed.form.half_size();
        let form = match placed.form {
            Form::Box { .. } => 0,
            Form::Sphere { .. } => 1,
            Form::Cylinder { .. } => 2,
            Form::Plane => 3,
            Form::Mesh { .. } => 4,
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
            container: solid.is_sealed().into(),
            friction: solid.friction as f32,
            no_slip: solid.no_slip.into(),
            is_free: solid.is_free().into(),
            contact_friction: solid.dynamics.contact_friction() as f32,
            restitution: solid.dynamics.restitution.unwrap_or(0.0) as f32,
            apparent_radius: (radius - f64::from(walls.fraction / walls.slope) * (curved - 1.0).abs())
                .max(0.5 * radius) as f32,
            ..Self::default()
        }
    }
}
