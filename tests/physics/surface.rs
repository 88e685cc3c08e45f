//! The surface of a simulated pool that has come to rest.

use glam::{DMat3, DVec3, dvec3};
use meniscus::{Mesh, MeshOptions, SurfaceMethod, mesh_particles};

use crate::{expect_below, gpu, simulate, vectors};

const POOL: &str = include_str!("../../benches/settling_pool.toml");
const SPACING: f64 = 0.02;
/// The pool's width, and how far from its walls the surface is measured, in spacings.
const WIDTH: f64 = 28.0;
const MARGIN: f64 = 5.0;

/// In spacings.
fn triangles(mesh: &Mesh) -> Vec<[DVec3; 3]> {
    let positions = vectors(&mesh.positions);
    mesh.triangles.iter().map(|corners| corners.map(|corner| positions[corner as usize] / SPACING)).collect()
}

/// The RMS distance in spacings of the pool's top from the plane that fits it best.
fn roughness(mesh: &Mesh) -> f64 {
    let on_top = |[a, b, c]: [DVec3; 3]| {
        let (center, area) = ((a + b + c) / 3.0, (b - a).cross(c - a).y);
        let is_clear = [center.x, center.z].iter().all(|place| (MARGIN..WIDTH - MARGIN).contains(place));
        (is_clear && area > 0.0).then_some((dvec3(1.0, center.x, center.z), center.y, area))
    };
    let samples: Vec<_> = triangles(mesh).into_iter().filter_map(on_top).collect();
    let square = |at: DVec3| DMat3::from_cols(at * at.x, at * at.y, at * at.z);
    let moments: DMat3 = samples.iter().map(|&(at, _, area)| square(at) * area).sum();
    let plane =
        moments.inverse() * samples.iter().map(|&(at, height, area)| at * height * area).sum::<DVec3>();
    let squares: f64 =
        samples.iter().map(|&(at, height, area)| area * (height - plane.dot(at)).powi(2)).sum();
    (squares / moments.x_axis.x).sqrt()
}

#[test]
#[ignore = "takes half a minute; `make validate` runs it"]
fn a_settled_pool_is_flat_and_keeps_its_volume() {
    let mut simulation = simulate(POOL);
    simulation.advance_to(6.0).unwrap();
    let positions = simulation.particles().unwrap().positions;
    let mut options = MeshOptions::default();
    options.radius = Some(0.5 * SPACING as f32);
    let default = mesh_particles(gpu(), &positions, &options).unwrap();
    let volume: f64 = triangles(&default).iter().map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0).sum();
    expect_below("a settled pool's mesh, error in volume", volume / positions.len() as f64 - 1.0, 0.03);
    expect_below("its roughness, in spacings", roughness(&default), 0.05);

    // This is splashsurf's field; `benches/compare-splashsurf` measures the program itself.
    options.method = SurfaceMethod::Isotropic;
    let round = mesh_particles(gpu(), &positions, &options).unwrap();
    expect_below("its roughness over that of round kernels", roughness(&default) / roughness(&round), 0.5);
}
