//! Scripted solids. The GPU finds their poses from its own clock, so they do not depend on batches, and a resumed run
//! needs nothing saved.
//!
//! The pressure solves feel a wall's velocity as the rate at which its share raises a particle's density. Contact and
//! friction act on the velocity relative to the wall.

use std::f64::consts::TAU;

use glam::{DVec3, DVec4, Vec3, Vec4};

use crate::Result;
use crate::gpu::{Bindings, Buffer, Gpu, Pass, shader_struct, shaders};
use crate::keyframes::{GpuTrack, Tracks};
use crate::scene::{Motion, Offset, Scene, Solid, Speeds, Track};

shader_struct! {
    /// One solid's motion. Lengths are in m, and angles in radians. WGSL twin: `boundary/drive.wesl`.
    struct Drive {
        rest_rotation: Vec4,
        /// The oscillation's amplitudes about x, y, z and `swing_axis`.
        swing_angles: Vec4,
        pivot: Vec3,
        /// Its index.
        solid: u32,
        /// From the pivot to the solid's centre, at rest.
        arm: Vec3,
        /// A bound on the speed that spin and oscillation give any point, in m/s.
        periodic_speed: f32,
        spin_axis: Vec3,
        /// Per second, like the next rate.
        spin_rate: f32,
        swing_axis: Vec3,
        swing_rate: f32,
        swing_shift: Vec3,
        swing_phase: f32,
        keyframe_axis: Vec3,
        _padding: u32,
        /// In 2^-64ths of a revolution, like the next.
        spin_per_tick: u64,
        swing_per_tick: u64,
        shifts: GpuTrack,
        /// About x, y, z and `keyframe_axis`.
        angles: GpuTrack,
        /// A bound on the speed that the keyframes give any point, in m/s. It is constant between them.
        speeds: GpuTrack,
        _end_padding: u64,
    }
}

impl Drive {
    fn new(scene: &Scene, index: usize, solid: &Solid, seconds_per_tick: f32, tracks: &mut Tracks) -> Self {
        let (Motion { spin, oscillate, keyframes, .. }, rest) = (&solid.motion, solid.shape.placed());
        let per_tick = |revolutions_per_second: f64| {
            (revolutions_per_second * f64::from(seconds_per_tick) * 2f64.powi(64)).round() as i128 as u64
        };
        let spin_frequency = spin.as_ref().map_or(0.0, |spin| spin.speed / 360.0);
        let swing_frequency = oscillate.as_ref().map_or(0.0, |swing| swing.period.recip());
        let amplitude = oscillate.as_ref().map_or(Offset::NONE, |swing| swing.amplitude);
        let offsets = keyframes
            .as_ref()
            .map_or(Track(vec![(0.0, Offset::NONE)]), |keyframes| keyframes.track(|&offset| offset));

        let speeds = Speeds::of(scene, solid);
        let mut steps = Vec::new();
        for (index, &(time, _)) in offsets.0.iter().enumerate() {
            let speed = |stretch: usize| speeds.keyframes.get(stretch).copied().unwrap_or(0.0);
            steps.extend([(time, speed(index.wrapping_sub(1))), (time, speed(index))]);
        }
        let axis = |axis: Option<DVec3>| axis.map_or(Vec3::X, |axis| axis.normalize().as_vec3());
        Self {
            rest_rotation: rest.rotation.as_quat().into(),
            swing_angles: amplitude.angles().as_vec4(),
            pivot: solid.pivot().as_vec3(),
            solid: index as u32,
            arm: (rest.center - solid.pivot()).as_vec3(),
            periodic_speed: speeds.periodic as f32,
            spin_axis: axis(spin.as_ref().map(|spin| spin.axis)),
            spin_rate: (TAU * spin_frequency) as f32,
            swing_axis: axis(amplitude.axis()),
            swing_rate: (TAU * swing_frequency) as f32,
            swing_shift: amplitude.translate.as_vec3(),
            swing_phase: oscillate.as_ref().map_or(0.0, |swing| (swing.phase % 360.0).to_radians()) as f32,
            keyframe_axis: axis(solid.motion.keyframe_axis()),
            spin_per_tick: per_tick(spin_frequency),
            swing_per_tick: per_tick(swing_frequency),
            shifts: tracks.add(&offsets, |offset| offset.translate.extend(0.0).as_vec4()),
            angles: tracks.add(&offsets, |offset| offset.angles().as_vec4()),
            speeds: tracks.add(&Track(steps), |speed| DVec4::splat(speed).as_vec4()),
            ..Self::default()
        }
    }
}

/// The `drives` of the scene's moving solids, and their `keyframes`.
pub(super) fn drives(gpu: &Gpu, scene: &Scene, seconds_per_tick: f32) -> Result<Bindings> {
    let mut tracks = Tracks::new(seconds_per_tick);
    let moving = scene.solids.iter().enumerate().filter(|(_, solid)| solid.is_scripted());
    let drives: Vec<_> =
        moving.map(|(index, solid)| Drive::new(scene, index, solid, seconds_per_tick, &mut tracks)).collect();
    Ok(Bindings::new()
        .with("drives", &Buffer::from_slice(gpu, "drives", &drives)?)
        .with("keyframes", &tracks.upload(gpu)?))
}

/// What moving solids add to a step.
pub(crate) struct MotionPasses {
    /// Comes before the solves.
    pub(crate) wall_rates: Pass,
    /// Comes between the solves and advection.
    pub(crate) drive: Pass,
}

impl MotionPasses {
    /// `bindings` are those of the solver and the drives, and `capacity` is that of the particle buffers.
    pub(super) fn new(gpu: &Gpu, bindings: &Bindings, capacity: u32) -> Result<Self> {
        Ok(Self {
            wall_rates: gpu.pass(shaders::boundary::WALL_RATES, bindings, capacity)?,
            drive: gpu.pass(shaders::boundary::DRIVE, bindings, 1)?,
        })
    }
}
