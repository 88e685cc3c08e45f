//! `[[solid]]`: a wall or an obstacle, and where its motion takes it. `[[sink]]` is a region with the same shapes.

use std::f64::consts::TAU;

use glam::{DQuat, DVec3, DVec4, Vec4Swizzles};

use super::dynamics::Dynamics;
use super::motion::{Motion, Offset, Oscillation, Spin};
use super::placed::Placed;
use super::shape::{Rotation, Shape};
use super::tension::Wetting;
use crate::geometry::Closure;
use crate::scene::declare::{Rule, table, within};

/// How many poses of each kind of motion are looked at to find the space that a solid sweeps.
const SWEEP_SAMPLES: usize = 16;

table! {
    pub(crate) struct Solid: Default {
        #[serde(flatten)]
        shape: Shape, Rule::Except("particles");
        /// Whether the liquid is inside the shape. A plane cannot be a container.
        container: bool = false;
        /// Whether pictures see through it, as they do through every container.
        glass: bool = false;
        /// The skin-friction coefficient: the stress on the wall is friction * density * speed^2.
        friction: f64 = 0.0, within(0.0..=1e6, "0 lets the liquid slip freely");
        /// Whether viscosity holds the liquid at rest on it.
        no_slip: bool = false;
        #[serde(flatten)]
        wetting: Wetting;
        #[serde(flatten)]
        motion: Motion;
        #[serde(flatten)]
        dynamics: Dynamics;
    }
}

impl Solid {
    /// Whether it is a container that no liquid can leave.
    pub(crate) fn is_sealed(&self) -> bool {
        self.container && self.shape.surface().is_none_or(|surface| surface.closure() == Closure::Closed)
    }

    /// Whether forces move it.
    pub(crate) fn is_free(&self) -> bool {
        self.dynamics.density.is_some() || self.dynamics.mass.is_some()
    }

    /// Whether it moves as it is told. The `spin` of a free solid is only what it starts with.
    pub(crate) fn is_scripted(&self) -> bool {
        self.motion.is_some() && !self.is_free()
    }

    pub(crate) fn moves(&self) -> bool {
        self.is_free() || self.is_scripted()
    }

    /// Where it is at `time`, in s. Of a free solid only the start is known: see [`Poses`](crate::scene::Poses).
    pub(crate) fn placed_at(&self, time: f64) -> Placed {
        let (rest, motion) = (self.shape.placed(), &self.motion);
        if !self.is_scripted() {
            return rest;
        }
        let (mut turn, mut shift) = (DQuat::IDENTITY, DVec3::ZERO);
        if let Some(Spin { axis, speed }) = motion.spin {
            turn = DQuat::from_axis_angle(axis.normalize(), (speed * time).to_radians());
        }
        if let Some(Oscillation { amplitude, period, phase }) = &motion.oscillate {
            let swing = (TAU * time / period + phase.to_radians()).sin();
            turn = turned(swing * amplitude.angles(), amplitude.axis()) * turn;
            shift += swing * amplitude.translate;
        }
        if let Some(keyframes) = &motion.keyframes {
            turn = turned(keyframes.track(Offset::angles).at(time), motion.keyframe_axis()) * turn;
            shift += keyframes.track(|offset| offset.translate).at(time);
        }
        let center = self.pivot() + shift + turn * (rest.center - self.pivot());
        Placed { form: rest.form, center, rotation: turn * rest.rotation }
    }

    /// A box around the places that it passes, as far as samples of its motion find them. A plane has none.
    pub(crate) fn swept_bounds(&self) -> Option<(DVec3, DVec3)> {
        let Motion { spin, oscillate, keyframes, .. } = &self.motion;
        let revolution = spin.as_ref().map(|spin| 360.0 / spin.speed.abs()).filter(|period| *period < 1e9);
        let periods = revolution.into_iter().chain(oscillate.as_ref().map(|oscillation| oscillation.period));
        let phases = periods.flat_map(|period| {
            (1..SWEEP_SAMPLES).map(move |part| period * part as f64 / SWEEP_SAMPLES as f64)
        });
        let frames =
            keyframes.iter().flat_map(|all| all.0.iter().rev().step_by(all.0.len().div_ceil(SWEEP_SAMPLES)));
        let times = phases.chain(frames.map(|keyframe| keyframe.time)).chain([0.0]);
        times
            .filter_map(|time| self.placed_at(time).bounds())
            .reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)))
    }

    /// The point that it turns about, in m, before any motion.
    pub(crate) fn pivot(&self) -> DVec3 {
        self.motion.pivot.unwrap_or_else(|| self.shape.origin())
    }
}

/// The rotation by the `angles` and the `axis` of an [`Offset`].
fn turned(angles: DVec4, axis: Option<DVec3>) -> DQuat {
    let about_axis = axis.map_or(DQuat::IDENTITY, |axis| DQuat::from_axis_angle(axis, angles.w));
    about_axis * Rotation::Angles(angles.xyz().map(f64::to_degrees)).quaternion()
}

table! {
    pub(crate) struct Sink: Default {
        #[serde(flatten)]
        shape: Shape, Rule::Except("particles");
        /// Whether it removes the liquid outside the shape instead.
        outside: bool = false;
    }
}

impl Sink {
    /// The solid that fills the same region.
    pub(crate) fn as_solid(&self) -> Solid {
        Solid { shape: self.shape.clone(), container: self.outside, ..Solid::default() }
    }
}
