//! The solids as shaders know them, at their places for a moment in time.

use glam::{Mat4, Quat, Vec3, vec3};

use super::Stage;
use super::triangles::Forest;
use crate::Result;
use crate::gpu::{Bindings, Buffer, Gpu, Switch, uniform_struct};
use crate::scene::{Form, Placed, Solid};

/// WGSL twin: `render/stage/shapes.wesl`.
#[derive(Clone, Copy)]
enum Role {
    Obstacle,
    Glass,
    Floor,
}

uniform_struct! {
    /// A solid in stage space. WGSL twin: `render/stage/shapes.wesl`.
    struct Prop {
        local_from_stage: Mat4,
        half_size: Vec3,
        form: u32,
        role: u32,
        root: u32,
    }
}

pub(super) struct Props {
    props: Buffer<Prop>,
    /// For each solid that is a mesh, its first branch.
    roots: Vec<Option<u32>>,
    pub(super) bindings: Bindings,
}

impl Props {
    pub(super) fn new(gpu: &Gpu, stage: &Stage) -> Result<Self> {
        let mut forest = Forest::default();
        let plant = |solid: &Solid| solid.shape.surface().map(|surface| forest.plant(surface, stage.spacing));
        let roots = stage.solids.iter().map(plant).collect();
        let count = stage.solids.len() + usize::from(stage.floor.is_some());
        let props = Buffer::zeroed(gpu, "the solids to draw", count as u32)?;
        let bindings = Bindings::new()
            .with("props", &props)
            .with("branches", &Buffer::from_slice(gpu, "the boxes of mesh solids", &forest.branches)?)
            .with("facets", &Buffer::from_slice(gpu, "the triangles of mesh solids", &forest.facets)?);
        Ok(Self { props, roots, bindings })
    }

    pub(super) fn len(&self) -> u32 {
        self.props.len()
    }

    /// What every shader that meets the solids is compiled with.
    pub(super) fn switches(&self) -> &'static [Switch] {
        if self.roots.iter().any(Option::is_some) { &[Switch::MESHES] } else { &[] }
    }

    /// Moves the solids to where they are at `time` in s, ahead of the next submission.
    pub(super) fn place(&self, gpu: &Gpu, stage: &Stage, time: f64) {
        let poses = stage.poses.at(&stage.solids, time, stage.paths.at(time));
        let solids = stage.solids.iter().zip(poses).zip(&self.roots).map(|((solid, placed), root)| {
            let role = if solid.container || solid.glass { Role::Glass } else { Role::Obstacle };
            Prop::new(stage, placed, role, root.unwrap_or(0))
        });
        let floor = stage.floor.map(|floor| Prop::new(stage, floor, Role::Floor, 0));
        self.props.write(gpu, &solids.chain(floor).collect::<Vec<_>>());
    }
}

impl Prop {
    fn new(stage: &Stage, shape: Placed, role: Role, root: u32) -> Self {
        let (form, half_size) = match shape.form {
            Form::Box { half_size } => (0, half_size.as_vec3()),
            Form::Sphere { radius } => (1, Vec3::splat(radius as f32)),
            Form::Cylinder { radius, half_length } => (2, vec3(radius as f32, half_length as f32, 0.0)),
            Form::Plane => (3, Vec3::ZERO),
            Form::Mesh { half_size } => (4, half_size.as_vec3()),
        };
        let center = stage.locate(shape.center.as_vec3());
        let rotation = Quat::from_mat3(&stage.up.upright_from_world()) * shape.rotation.as_quat();
        Self {
            local_from_stage: Mat4::from_rotation_translation(rotation, center).inverse(),
            half_size: half_size / stage.spacing,
            form,
            role: role as u32,
            root,
        }
    }
}
