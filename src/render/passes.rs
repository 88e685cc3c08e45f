//! The pipelines of a picture, which last, and their draws, which are bound anew for each size.

use glam::Vec2;
use wgpu::{BlendComponent, BlendFactor, BlendState, ColorTargetState, TextureFormat};

use super::quads::Quads;
use super::targets::{FOUR_HALVES, NEARNESS, PICTURE, Targets};
use crate::Result;
use crate::gpu::{Bindings, Buffer, Depth, Draw, Gpu, Painter, Switch, shaders, uniform_struct};

uniform_struct! {
    /// WGSL twin: `render/screen_space/smooth.wesl`.
    struct Sweep {
        direction: Vec2,
        radius: f32,
        rounding: f32,
        longest_stride: f32,
    }
}

/// The first of each pair of sweeps; the second runs across it. Each pair wipes out the streaks and the steps that
/// the one before leaves between its samples, and the last skips no pixel.
const SWEEPS: [Sweep; 4] = [
    Sweep { direction: Vec2::X, radius: 2.6, rounding: 1.0, longest_stride: 64.0 },
    Sweep { direction: Vec2::ONE, radius: 1.6, rounding: 0.5, longest_stride: 24.0 },
    Sweep { direction: Vec2::X, radius: 0.7, rounding: 0.0, longest_stride: 4.0 },
    Sweep { direction: Vec2::X, radius: 0.4, rounding: 0.0, longest_stride: 1.0 },
];

/// One `T` for each pass.
pub(super) struct Passes<T, Sweeps> {
    pub(super) shadow: T,
    pub(super) add_shadow_layers: T,
    pub(super) solids: T,
    pub(super) spheres: T,
    pub(super) ellipsoids: T,
    pub(super) shade_particles: T,
    pub(super) liquid_depth: T,
    pub(super) mark_droplets: T,
    pub(super) smooth: Sweeps,
    pub(super) thickness: T,
    pub(super) add_thickness_layers: T,
    pub(super) shade_liquid: T,
    pub(super) tone_map: T,
    pub(super) present: T,
}

pub(super) type Painters = Passes<Painter, Painter>;
/// Of each pair of sweeps, the first draws into the spare nearness and the second into the smooth one.
pub(super) type Draws = Passes<Draw, Vec<[Draw; 2]>>;

pub(super) fn additive() -> ColorTargetState {
    let add = BlendComponent { dst_factor: BlendFactor::One, ..BlendComponent::REPLACE };
    ColorTargetState { blend: Some(BlendState { color: add, alpha: add }), ..FOUR_HALVES.into() }
}

impl Painters {
    /// `solids` are the switches of the shaders that meet solids, with `dye` if there is any.
    pub(super) fn new(gpu: &Gpu, format: TextureFormat, solids: &[Switch]) -> Result<Self> {
        let screen =
            |shader, format: TextureFormat| gpu.painter(shader, &[], &[format.into()], Depth::Unused);
        let over_liquid = |shader, switches, format: TextureFormat| {
            gpu.painter(shader, switches, &[format.into()], Depth::Mask)
        };
        let dye: &[_] = if solids.contains(&Switch::DYE) { &[Switch::DYE] } else { &[] };
        let surface = [NEARNESS.into(), FOUR_HALVES.into()];
        let ray_cast = |switches: &[Switch]| {
            gpu.painter(shaders::render::screen_space::ELLIPSOIDS, switches, &surface, Depth::Nearest)
        };
        let with_dye = |switches: &[Switch]| match solids.contains(&Switch::DYE) {
            true => gpu.painter(
                shaders::render::screen_space::ELLIPSOIDS,
                &[switches, &[Switch::TINT]].concat(),
                &[&surface[..], &[PICTURE.into()]].concat(),
                Depth::Nearest,
            ),
            false => ray_cast(switches),
        };
        let splat = |switches| {
            gpu.painter(shaders::render::screen_space::THICKNESS, switches, &[additive()], Depth::Unused)
        };
        // Windows read floating-point targets as linear.
        let takes_linear = format.is_srgb() || format == TextureFormat::Rgba16Float;
        let encoding: &[_] = if takes_linear { &[] } else { &[Switch::ENCODE_SRGB] };
        Ok(Self {
            shadow: splat(&[Switch::FROM_SUN])?,
            add_shadow_layers: screen(shaders::render::screen_space::ADD_LAYERS, FOUR_HALVES)?,
            solids: gpu.painter(
                shaders::render::stage::SOLIDS,
                solids,
                &[FOUR_HALVES.into(), NEARNESS.into()],
                Depth::Unused,
            )?,
            spheres: with_dye(&[Switch::SPHERES])?,
            ellipsoids: with_dye(&[])?,
            shade_particles: over_liquid(
                shaders::render::screen_space::SHADE_PARTICLES,
                solids,
                FOUR_HALVES,
            )?,
            liquid_depth: ray_cast(&[Switch::FOR_LIQUID])?,
            mark_droplets: over_liquid(shaders::render::screen_space::MARK_DROPLETS, &[], NEARNESS)?,
            smooth: over_liquid(shaders::render::screen_space::SMOOTH, &[], NEARNESS)?,
            thickness: splat(dye)?,
            add_thickness_layers: screen(shaders::render::screen_space::ADD_LAYERS, FOUR_HALVES)?,
            shade_liquid: over_liquid(shaders::render::screen_space::SHADE_LIQUID, solids, FOUR_HALVES)?,
            tone_map: screen(shaders::render::TONE_MAP, PICTURE)?,
            present: gpu.painter(shaders::render::PRESENT, encoding, &[format.into()], Depth::Unused)?,
        })
    }

    pub(super) fn bind(
        &self,
        gpu: &Gpu,
        common: &Bindings,
        targets: &Targets,
        lists: &Quads,
        capacity: u32,
    ) -> Result<Draws> {
        let bindings = common.and(&targets.bindings());
        let screen = |painter: &Painter| painter.draw(gpu, &bindings, 3);
        let quads = |painter: &Painter| painter.draw(gpu, &bindings, 6 * capacity);
        let add = |painter: &Painter, layers| painter.draw(gpu, &bindings.with("layers", layers), 3);
        let sweep = |sweep: Sweep, source: &wgpu::TextureView| {
            let sweep = Buffer::from_value(gpu, "a sweep of the filter", sweep)?;
            self.smooth.draw(gpu, &bindings.with("sweep", &sweep).with("rough_nearness", source), 3)
        };
        let there_and_back = |first: Sweep| {
            let second = Sweep { direction: first.direction.perp(), ..first };
            Ok([sweep(first, &targets.smooth_nearness)?, sweep(second, &targets.spare_nearness)?])
        };
        Ok(Draws {
            shadow: lists.clumps.draw(gpu, &self.shadow, &bindings)?,
            add_shadow_layers: add(&self.add_shadow_layers, &targets.shadow_layers)?,
            solids: screen(&self.solids)?,
            spheres: quads(&self.spheres)?,
            ellipsoids: quads(&self.ellipsoids)?,
            shade_particles: screen(&self.shade_particles)?,
            liquid_depth: lists.visible.draw(gpu, &self.liquid_depth, &bindings)?,
            mark_droplets: screen(&self.mark_droplets)?,
            smooth: SWEEPS.into_iter().map(there_and_back).collect::<Result<_>>()?,
            thickness: lists.clumps.draw(gpu, &self.thickness, &bindings)?,
            add_thickness_layers: add(&self.add_thickness_layers, &targets.thickness_layers)?,
            shade_liquid: screen(&self.shade_liquid)?,
            tone_map: screen(&self.tone_map)?,
            present: screen(&self.present)?,
        })
    }
}
