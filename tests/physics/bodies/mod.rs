//! Free bodies: Archimedes, contacts, conservation laws and experiments.

mod archimedes;
mod contacts;
mod dynamics;
mod experiments;

use glam::{DQuat, dvec3};
use meniscus::Body;

use super::*;

/// A box container from the origin to `size`, as a table of a list of solids.
fn tank(size: DVec3) -> String {
    format!("{{ box = {{ min = [0, 0, 0], max = {:?} }}, container = true }}", size.to_array())
}

fn cuboid(center: DVec3, size: DVec3) -> String {
    let [min, max] = [center - 0.5 * size, center + 0.5 * size].map(|corner| corner.to_array());
    format!("box = {{ min = {min:?}, max = {max:?} }}")
}

/// A scene needs some liquid. This is one particle of it, in a corner of the tank.
const A_DROP: &str = "spacing = 0.02\nfill = [{ box = { min = [0, 0, 0], max = [0.02, 0.02, 0.02] } }]";

fn position(body: &Body) -> DVec3 {
    body.position.into()
}

fn velocity(body: &Body) -> DVec3 {
    body.velocity.into()
}

fn spin(body: &Body) -> DVec3 {
    body.angular_velocity.into()
}

fn rotation(body: &Body) -> DQuat {
    DQuat::from_array(body.rotation)
}

/// The first body at so many even intervals from `start` to `end`, in s.
fn follow(simulation: &mut Simulation, start: f64, end: f64, count: u32) -> Vec<(f64, Body)> {
    let times = (0..=count).map(|index| start + (end - start) * f64::from(index) / f64::from(count));
    let at = |time| {
        simulation.advance_to(time).unwrap();
        (time, simulation.bodies()[0])
    };
    times.map(at).collect()
}

/// An OBJ file of a surface of revolution about y with so many `sides`. The profile has radii and heights, and begins and
/// ends on the axis. With four sides the radius is half the width.
fn lathed(folder: &tempfile::TempDir, sides: u32, profile: &[[f64; 2]]) -> String {
    let (mut text, stretch) = (String::new(), if sides == 4 { 2f64.sqrt() } else { 1.0 });
    for (ring, [radius, height]) in (0..).zip(profile) {
        for side in 0..sides {
            let (z, x) = (std::f64::consts::TAU * (f64::from(side) + 0.5) / f64::from(sides)).sin_cos();
            text += &format!("v {} {height} {}\n", stretch * radius * x, stretch * radius * z);
        }
        for side in (0..sides).filter(|_| ring > 0) {
            let [a, b] = [side, (side + 1) % sides].map(|side| 1 + ring * sides + side);
            text += &format!("f {a} {b} {} {}\n", b - sides, a - sides);
        }
    }
    let file = folder.path().join("body.obj");
    std::fs::write(&file, text).unwrap();
    format!("{file:?}")
}
