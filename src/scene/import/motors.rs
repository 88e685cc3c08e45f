//! `TargetVelocityMotorHingeJoints`. A dynamic body that such a motor joins to a fixed one is not free: it turns as
//! it is told, and so is a moving solid.

use std::collections::HashSet;

use glam::DVec3;

use super::draft::Import;
use super::keys;
use super::values::{flag, integer};
use crate::scene::data::{AxisAngle, Keyframe, Keyframes, MAX_SOLIDS, Motion, Offset, Rotation, Spin};
use crate::scene::declare::Field;
use crate::scene::problem::{Checked, number, rounded};

/// Between two targets the speed changes steadily, and between two keyframes not at all.
const KEYFRAMES_PER_TARGET: usize = 16;
const MOST_KEYFRAMES: usize = 20_000;
/// In s. A sequence that repeats is written out this far at least, so that a run can be made longer.
const LEAST_HORIZON: f64 = 20.0;

pub(super) struct Motor<'a> {
    joint: Field<'a>,
    /// Of the body that it turns.
    id: i32,
    /// The target is the speed of the joint's second body against its first, so this is -1 for the first.
    sign: f64,
}

pub(super) struct Motors<'a>(Vec<Motor<'a>>);

impl<'a> Motors<'a> {
    pub(super) fn read(root: &Field<'a>) -> Checked<Self> {
        let mut fixed = HashSet::new();
        for (index, body) in root.get("RigidBodies").items()?.iter().enumerate() {
            if !flag(&body.get("isDynamic"), false)? {
                // Nothing else reads a fixed body's id, so it may be anything.
                fixed.extend(id(body, index));
            }
        }
        let mut motors = Vec::new();
        for joint in root.get("TargetVelocityMotorHingeJoints").items()?.into_iter().take(MAX_SOLIDS) {
            let (first, second) = (integer(&joint.get("bodyID1"), -1)?, integer(&joint.get("bodyID2"), -1)?);
            for (id, other, sign) in [(first, second, -1.0), (second, first, 1.0)] {
                motors.extend(fixed.contains(&other).then(|| Motor { joint: joint.clone(), id, sign }));
            }
        }
        Ok(Self(motors))
    }

    pub(super) fn has(&self, joint: &Field) -> bool {
        self.0.iter().any(|motor| motor.joint.key == joint.key)
    }

    /// The one that turns the body with this `index`.
    pub(super) fn of(&self, body: &Field, index: usize) -> Checked<Option<&Motor<'a>>> {
        let id = id(body, index)?;
        Ok(self.0.iter().find(|motor| motor.id == id))
    }
}

fn id(body: &Field, index: usize) -> Checked<i32> {
    integer(&body.get("id"), index as i32)
}

/// The motion of the solid that is added next.
pub(super) fn read_motion(import: &mut Import, Motor { joint, sign, .. }: &Motor) -> Checked<Motion> {
    import.expect_keys(joint, &[keys::MOTOR], &[])?;
    for name in ["pivot", "spin", "keyframes"] {
        import.origin(&format!("solid.{}.{name}", import.scene.solids.len()), joint.clone());
    }
    let axis = joint.get("axis").required()?;
    let mut motion = Motion { pivot: Some(joint.get("position").required()?), ..Motion::default() };
    let mut remark = "turns its body exactly as told, whatever the liquid does".to_owned();
    let targets = targets(&joint.get("targetSequence"))?;
    if targets.is_empty() {
        motion.spin = Some(Spin { axis, speed: sign * joint.get("target").or(0.0)?.to_degrees() });
    } else {
        let horizon = import.scene.duration.max(LEAST_HORIZON);
        let angles = angles(&targets, flag(&joint.get("repeatSequence"), false)?, horizon);
        remark += &format!(", until {} s", number(angles[angles.len() - 1].0));
        let keyframe = |(time, angle): (f64, f64)| {
            let rotate =
                Rotation::AboutAxis(AxisAngle { axis, angle: rounded(sign * angle.to_degrees(), 9) });
            Keyframe { time, content: Offset { translate: DVec3::ZERO, rotate } }
        };
        motion.keyframes = Some(Keyframes(angles.into_iter().map(keyframe).collect()));
    }
    import.note(joint, &remark);
    Ok(motion)
}

/// Times in s, and speeds in radians per second. Unless there are none, the first is at time zero.
fn targets(sequence: &Field) -> Checked<Vec<(f64, f64)>> {
    let numbers = sequence.items()?.iter().map(Field::required).collect::<Checked<Vec<f64>>>()?;
    let (pairs, rest) = numbers.as_chunks();
    let start = pairs.first().map(|&[_, speed]| (0.0, speed));
    let targets: Vec<_> = start.into_iter().chain(pairs.iter().map(|&[time, speed]| (time, speed))).collect();
    if rest.is_empty() && targets.is_sorted_by_key(|&(time, _)| time) {
        return Ok(targets);
    }
    Err(sequence.key.problem("must be pairs of a time and a speed, with the times in order from 0 on"))
}

/// Times and the angles turned by then, up to `horizon` or for as many as there may be.
fn angles(targets: &[(f64, f64)], repeats: bool, horizon: f64) -> Vec<(f64, f64)> {
    let (end, last_speed) = targets[targets.len() - 1];
    let ramps = targets.windows(2).filter(|pair| pair[1].0 > pair[0].0).flat_map(|pair| {
        let [(start, from), (end, to)] = [pair[0], pair[1]];
        let parts = KEYFRAMES_PER_TARGET as f64;
        (0..KEYFRAMES_PER_TARGET)
            .map(move |part| ((end - start) / parts, from + (to - from) * (part as f64 + 0.5) / parts))
    });
    // Each stretch is a duration and the mean speed in it.
    let mut stretches: Vec<_> = ramps.take(MOST_KEYFRAMES).collect();
    if !repeats || stretches.is_empty() {
        stretches.push(((horizon - end).max(0.0), last_speed));
    }
    let (mut angles, mut time, mut angle) = (vec![(0.0, 0.0)], 0.0, 0.0);
    for (duration, speed) in stretches.into_iter().cycle().take(MOST_KEYFRAMES) {
        (time, angle) = (time + duration, angle + duration * speed);
        angles.push((rounded(time, 12), angle));
        if rounded(time, 9) >= rounded(horizon, 9) {
            break;
        }
    }
    angles
}
