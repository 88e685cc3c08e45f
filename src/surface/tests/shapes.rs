//! Particles to test with, at a spacing of one.

use glam::{Quat, UVec3, Vec3, uvec3, vec3};

use super::{block, random_vector};

/// In m. The tests scale their particles by it, so that no length is right by chance.
pub(super) const SPACING: f32 = 0.02;

pub(super) fn scaled(points: &[Vec3], factor: f32) -> Vec<Vec3> {
    points.iter().map(|&point| factor * point).collect()
}

/// Turned so that nothing lines up with the lattice of marching cubes.
pub(super) fn tilted(points: Vec<Vec3>) -> Vec<Vec3> {
    let rotation = Quat::from_scaled_axis(vec3(0.4, -1.1, 0.7));
    points.into_iter().map(|point| rotation * point).collect()
}

/// Around the origin.
pub(super) fn ball(radius: u32) -> Vec<Vec3> {
    let centered = block(UVec3::splat(2 * radius), 0.0).into_iter().map(|point| point - radius as f32);
    centered.filter(|point| point.length() < radius as f32).collect()
}

/// Anywhere within `reach` of the origin along each axis.
pub(super) fn cloud(seed: u64, count: usize, reach: f32) -> Vec<Vec3> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| reach * random_vector(&mut random)).collect()
}

/// A shallow pool, and a crown that thins out into spray.
pub(super) fn splash() -> Vec<Vec3> {
    let crown = block(uvec3(20, 8, 1), 0.3).into_iter().map(|point| {
        let (sine, cosine) = (point.x * std::f32::consts::TAU / 20.0).sin_cos();
        let radius = 2.5 + point.z + 0.05 * point.y.powi(2);
        vec3(7.0 + radius * cosine, 3.0 + point.y + 0.04 * point.y.powi(2), 7.0 + radius * sine)
    });
    let spray = cloud(5, 25, 5.0).into_iter().map(|point| point + vec3(7.0, 14.0, 7.0));
    block(uvec3(14, 3, 14), 0.2).into_iter().chain(crown).chain(spray).collect()
}
