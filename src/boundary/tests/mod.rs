mod meshes;
mod motion;

use std::f64::consts::{PI, TAU};

use glam::{DVec3, Vec3, Vec4};

use super::Boundary;
use crate::gpu::{Buffer, Recorder, ShaderName};
use crate::scene::InitialParticles;
use crate::{Gpu, Scene, Simulation};

/// The cubic spline with a support of two, for particles of unit volume.
fn spline(distance: f64) -> f64 {
    ((2.0 - distance).max(0.0).powi(3) - 4.0 * (1.0 - distance).max(0.0).powi(3)) / (4.0 * PI)
}

fn scene(solids: &str) -> Scene {
    let fill = "fill = [{ box = { min = [0, 0, 0], max = [12, 12, 12] } }]";
    Scene::from_toml(&format!("spacing = 1\nliquid.density = 1\n{fill}\nsolid = [{solids}]")).unwrap()
}

const TANK: &str = "{ box = { min = [0, 0, 0], max = [12, 12, 12] }, container = true }";

#[test]
fn flush_liquid_has_its_rest_density_at_faces_edges_and_corners() {
    let planes: Vec<String> =
        ["[1, 0, 0]", "[0, 1, 0]", "[0, 0, 1]", "[-1, 0, 0]", "[0, -1, 0]", "[0, 0, -1]"]
            .iter()
            .zip([0, 0, 0, 12, 12, 12])
            .map(|(normal, at)| format!("{{ plane = {{ point = [{at}, {at}, {at}], normal = {normal} }} }}"))
            .collect();
    let with_box = |min: &str, max: &str| format!("{TANK}, {{ box = {{ min = {min}, max = {max} }} }}");
    let cases = [
        ("a tank", TANK.to_owned()),
        ("six planes", planes.join(", ")),
        ("planes on the tank's faces", format!("{TANK}, {}", planes[1])),
        ("a floating box", with_box("[4, 4, 4]", "[8, 8, 8]")),
        ("a box standing on the floor", with_box("[4, 0, 4]", "[8, 5, 8]")),
        ("a box through the floor", with_box("[4, -5, 4]", "[8, 5, 8]")),
        (
            "a turned box",
            format!("{TANK}, {{ box = {{ min = [3, 4, 5], max = [9, 8, 7] }}, rotate = [0, 90, 0] }}"),
        ),
    ];
    for (name, solids) in cases {
        let particles = Simulation::new(&Gpu::for_tests(), &scene(&solids)).unwrap().particles().unwrap();
        for (position, density) in particles.positions.iter().zip(particles.densities) {
            assert!((0.997..1.003).contains(&density), "{name}: {density} at {position:?}");
        }
    }
}

/// The boundary volume fraction at a point.
fn share_at(solid: &str, position: Vec3) -> f64 {
    let gpu = Gpu::for_tests();
    let boundary = Boundary::new(&gpu, &scene(solid), 1.0, spline).unwrap();
    let samples = Buffer::from_slice(&gpu, "samples", &[position.extend(0.0)]).unwrap();
    let bindings = boundary.bindings.with("samples", &samples);
    let mut recorder = Recorder::new(&gpu);
    recorder.run(&gpu.pass(ShaderName::for_tests("tests/fraction"), &bindings, 1).unwrap());
    recorder.submit();
    bindings.read::<Vec4>(&gpu, "samples")[0].w.into()
}

/// The densities of particles at `positions`.
fn densities(solids: &str, positions: &[Vec3]) -> Vec<f32> {
    let start =
        InitialParticles { positions: positions.to_vec(), velocities: vec![Vec3::ZERO; positions.len()] };
    Simulation::with_particles(&Gpu::for_tests(), &scene(solids), &start)
        .unwrap()
        .particles()
        .unwrap()
        .densities
}

/// Particles that lie unevenly, 0.3 to 3.9 spacings from the three planes through the origin.
fn jumble() -> Vec<Vec3> {
    let site = |index: u32| glam::uvec3(index % 4, index / 4 % 4, index / 16).as_vec3();
    let jitter = |index: u32| (index as f32 * Vec3::new(0.819, 0.671, 0.550)).fract();
    (0..64).map(|index| site(index) + 0.3 + 0.6 * jitter(index)).collect()
}

#[test]
fn uneven_liquid_in_a_corner_is_as_dense_as_with_all_its_mirror_images() {
    let positions = jumble();
    let signs = (0..8)
        .map(|image| DVec3::select([1, 2, 4].map(|bit| image & bit > 0).into(), -DVec3::ONE, DVec3::ONE));
    let all: Vec<_> =
        signs.flat_map(|signs| positions.iter().map(move |position| signs * position.as_dvec3())).collect();
    for (position, density) in positions.iter().zip(densities(TANK, &positions)) {
        let expected: f64 = all.iter().map(|other| spline(other.distance(position.as_dvec3()))).sum();
        assert!((f64::from(density) - expected).abs() < 1e-3, "{density} for {expected} at {position}");
    }
}

#[test]
fn liquid_feels_a_thin_wall_as_a_thick_one_and_nothing_behind_it() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = folder.path().join("sheet.obj");
    std::fs::write(&sheet, "v -9 0 -9\nv 15 0 -9\nv 15 0 15\nv -9 0 15\nf 1 2 3 4\n").unwrap();
    let above: Vec<_> = jumble().iter().map(|position| *position + Vec3::Y * 0.2).collect();
    let both_sides: Vec<_> =
        above.iter().copied().chain(above.iter().map(|position| position.with_y(-position.y))).collect();
    let expected = densities("{ plane = { point = [0, 0, 0], normal = [0, 1, 0] } }", &above);
    for wall in [
        "{ box = { min = [-9, -0.05, -9], max = [15, 0, 15] } }".to_owned(),
        format!("{{ mesh = {{ file = {sheet:?} }} }}"),
    ] {
        for (found, expected) in densities(&wall, &both_sides).iter().zip(&expected) {
            assert!((found - expected).abs() < 2e-3, "{wall}: {found} for {expected}");
        }
    }
}

#[test]
fn a_curved_wall_weighs_as_much_as_the_layer_of_liquid_it_replaces() {
    const RADIUS: f64 = 4.0;
    let grid = || {
        (0..400)
            .flat_map(|u| (0..400).map(move |v| ((f64::from(u) + 0.5) / 400.0, (f64::from(v) + 0.5) / 400.0)))
    };
    for (container, side) in [(false, 1.0), (true, -1.0)] {
        let (particle, layer) = (DVec3::X * (RADIUS + 0.5 * side), RADIUS - 0.5 * side);
        let ring =
            |u: f64, radius: f64, y: f64| DVec3::new(radius * (TAU * u).cos(), y, radius * (TAU * u).sin());
        let on_sphere = |(u, v): (f64, f64)| layer * ring(u, 2.0 * (v * (1.0 - v)).sqrt(), 2.0 * v - 1.0);
        let on_cylinder = |(u, v): (f64, f64)| ring(u, layer, layer * (2.0 * v - 1.0));
        let cases: [(_, &dyn Fn(_) -> DVec3); 2] = [
            (format!("sphere = {{ center = [0, 0, 0], radius = {RADIUS} }}"), &on_sphere),
            (
                format!("cylinder = {{ start = [0, -9, 0], end = [0, 9, 0], radius = {RADIUS} }}"),
                &on_cylinder,
            ),
        ];
        for (shape, surface) in cases {
            // Both layers have the area of the sphere.
            let mean_weight =
                grid().map(|uv| spline(surface(uv).distance(particle))).sum::<f64>() / 160_000.0;
            let expected = mean_weight * 4.0 * PI * layer * layer;
            let share = share_at(&format!("{{ {shape}, container = {container} }}"), particle.as_vec3());
            assert!((share - expected).abs() < 0.003, "{shape}, {container}: {share} for {expected}");
        }
    }
}

#[test]
fn a_wall_fades_out_within_a_spacing() {
    let floor = "{ plane = { point = [0, 0, 0], normal = [0, 1, 0] } }";
    let shares = [0.25, 0.4, 0.5, 0.6, 0.8, 1.0].map(|height| share_at(floor, Vec3::Y * height));
    assert!(shares.is_sorted_by(|near, far| near > far) && shares[5].abs() < 1e-6, "{shares:?}");
}
