//! How a solid moves: by keyframes, a steady spin and an oscillation, in any combination.
//!
//! A solid starts from where its shape says. It spins about its pivot, swings by the oscillation, is turned by the
//! keyframes, and is then shifted by both. Every turn is about one fixed axis by an angle that is a plain function of
//! time, so an angle may count several revolutions. WGSL twin: `boundary/drive.wesl`.

use glam::{DVec3, DVec4};

use super::keyframes::Keyframes;
use super::limits::POINT;
use super::shape::{AxisAngle, Rotation};
use crate::scene::declare::{Rule, table, within};

table! {
    pub(crate) struct Motion: Default {
        /// The point that the solid turns about, in m. By default it is the one that `rotate` turns it about.
        pivot: Option<DVec3> = None, POINT;
        /// A steady rotation. A free solid only starts with it.
        spin: Option<Spin> = None;
        /// A motion to and fro: `translate` and `rotate`, times sin(360° time / period + phase).
        oscillate: Option<Oscillation> = None;
        /// Poses at given times. What a keyframe leaves out is as in the one before.
        keyframes: Option<Keyframes<Offset>> = None;
    }
}

impl Motion {
    pub(crate) fn is_some(&self) -> bool {
        self.spin.is_some() || self.oscillate.is_some() || self.keyframes.is_some()
    }

    /// The axis of those keyframes that turn about one of their own.
    pub(crate) fn keyframe_axis(&self) -> Option<DVec3> {
        self.keyframes.as_ref()?.0.iter().find_map(|keyframe| keyframe.content.axis())
    }
}

table! {
    pub(crate) struct Spin {
        /// The axis, of any length.
        axis: DVec3, Rule::Direction;
        /// The right-handed speed, in degrees per second.
        speed: f64, within(-1e7..=1e7, "it is in degrees per second: one revolution per minute is 6");
    }
}

impl Spin {
    /// In radians per second.
    pub(crate) fn angular_velocity(&self) -> DVec3 {
        self.axis.normalize() * self.speed.to_radians()
    }
}

table! {
    pub(crate) struct Oscillation {
        #[serde(flatten)]
        amplitude: Offset;
        /// The period, in s.
        period: f64, within(1e-6..=1e9, "it is in seconds");
        /// The phase at time zero, in degrees.
        phase: f64 = 0.0, within(-1e6..=1e6, "it is in degrees");
    }
}

table! {
    /// A pose, relative to where a solid's shape is.
    #[derive(Copy)]
    pub(crate) struct Offset: Default {
        /// Moves the solid from where its shape is, in m.
        translate: DVec3 = DVec3::ZERO, POINT;
        /// Turns the solid about its pivot: degrees about x, y and z, or about one axis.
        rotate: Rotation = Rotation::NONE;
    }
}

impl Offset {
    pub(crate) const NONE: Self = Self { translate: DVec3::ZERO, rotate: Rotation::NONE };

    /// The angles about x, y and z, and then about [`Self::axis`], in radians.
    pub(crate) fn angles(&self) -> DVec4 {
        match self.rotate {
            Rotation::Angles(degrees) => degrees.extend(0.0).map(f64::to_radians),
            Rotation::AboutAxis(AxisAngle { angle, .. }) => DVec4::W * angle.to_radians(),
        }
    }

    pub(crate) fn axis(&self) -> Option<DVec3> {
        if let Rotation::AboutAxis(AxisAngle { axis, .. }) = self.rotate {
            Some(axis.normalize())
        } else {
            None
        }
    }
}
