//! `bodies.csv`: where the free solids of a run have been.

use std::path::Path;

use super::data::Scene;
use super::poses::Body;
use crate::io::{run, text};
use crate::{Error, Result};

const MAX_MEGABYTES: u64 = 4096;

/// The bodies of a run at each of its frames, with their times in s. They are in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Paths(pub(crate) Vec<(f64, Vec<Body>)>);

impl Paths {
    pub(crate) const HEADER: &str = "time,solid,x,y,z,qx,qy,qz,qw,vx,vy,vz,wx,wy,wz\n";

    /// The rows of one frame. Numbers have the shortest digits that read back as the GPU's 32-bit floats.
    pub(crate) fn rows(time: f64, bodies: &[Body]) -> String {
        let row = |body: &Body| {
            let numbers =
                [&body.position[..], &body.rotation, &body.velocity, &body.angular_velocity].concat();
            let cells: Vec<_> =
                numbers.into_iter().map(|number| format!("{:?}", number as f32 + 0.0)).collect();
            format!("{time:?},{},{}\n", body.solid, cells.join(","))
        };
        bodies.iter().map(row).collect()
    }

    /// Those of the run of `scene` that `file` belongs to.
    pub(crate) fn beside(file: &Path, scene: &Scene) -> Result<Self> {
        if !scene.has_free_solids() {
            return Ok(Self::default());
        }
        let path = file.with_file_name(run::BODIES);
        let read = text::read(&path, MAX_MEGABYTES).map_err(|error| error.to_string());
        read.and_then(|text| Self::parse(&text)).map_err(|cause| {
            Error::input(format!(
                "cannot read where the free solids are from `{}`: {cause}\n  help: keep that file beside the run's frames",
                path.display()
            ))
        })
    }

    fn parse(text: &str) -> std::result::Result<Self, String> {
        // A run that is killed, or still going, may have written half a row.
        let mut lines = text[..text.rfind('\n').unwrap_or(0)].lines();
        if lines.next().map(str::trim_end) != Some(Self::HEADER.trim_end()) {
            return Err(format!("its first line is not `{}`", Self::HEADER.trim_end()));
        }
        let mut frames: Vec<(f64, Vec<Body>)> = Vec::new();
        for (number, line) in (2..).zip(lines).filter(|(_, line)| !line.trim().is_empty()) {
            let (time, body) = parse_row(line).ok_or_else(|| format!("line {number} is not a body's row"))?;
            match frames.last_mut() {
                Some(frame) if frame.0 == time => frame.1.push(body),
                Some(frame) if frame.0 > time => return Err(format!("the time goes back in line {number}")),
                _ => frames.push((time, vec![body])),
            }
        }
        Ok(Self(frames))
    }

    /// Those of the frame that is nearest to `time`.
    pub(crate) fn at(&self, time: f64) -> &[Body] {
        let later = self.0.partition_point(|frame| frame.0 < time);
        let around = &self.0[later.saturating_sub(1)..self.0.len().min(later + 1)];
        let nearest = around.iter().min_by(|a, b| (a.0 - time).abs().total_cmp(&(b.0 - time).abs()));
        nearest.map_or(&[], |frame| &frame.1)
    }
}

fn parse_row(line: &str) -> Option<(f64, Body)> {
    let number = |cell: &str| cell.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let numbers: Vec<_> = line.split(',').map(number).collect::<Option<_>>()?;
    let [time, solid, x, y, z, qx, qy, qz, qw, vx, vy, vz, wx, wy, wz] = numbers[..] else { return None };
    let body = Body {
        solid: solid as usize,
        position: [x, y, z],
        rotation: [qx, qy, qz, qw],
        velocity: [vx, vy, vz],
        angular_velocity: [wx, wy, wz],
    };
    let is_sound =
        body.solid as f64 == solid && (glam::DQuat::from_array(body.rotation).length() - 1.0).abs() < 0.1;
    is_sound.then_some((time, body))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_read_back_and_damage_is_named() {
        let body = |x| Body {
            solid: 2,
            position: [x, 0.5, -1.0],
            rotation: [0.0, 0.0, 0.0, 1.0],
            ..Body::default()
        };
        let text =
            Paths::HEADER.to_owned() + &Paths::rows(0.0, &[body(1.0)]) + &Paths::rows(0.1, &[body(2.0)]);
        let paths = Paths::parse(&format!("{text}0.2,2,3")).unwrap();
        assert_eq!([-1.0, 0.04, 0.06, 9.0].map(|time| paths.at(time)[0]), [1.0, 1.0, 2.0, 2.0].map(body));
        assert_eq!(Paths::default().at(1.0), []);
        for (damaged, complaint) in [
            (String::new(), "first line"),
            (text.replace("0.5", "nan"), "line 2"),
            (text.replace(",2,", ",-2,"), "line 2"),
            (text.replace("0.0,1.0,0.0", "0.0,0.0,0.0"), "line 2"),
            (text.replace("0.1,", "-0.1,"), "goes back"),
        ] {
            assert!(Paths::parse(&damaged).unwrap_err().contains(complaint), "{damaged}");
        }
    }
}
