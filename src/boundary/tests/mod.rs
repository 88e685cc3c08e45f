mod meshes;
mod motion;

use std::f64::consts::{PI, TAU};

use glam::{DVec3, Vec3};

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

/// The solids' share in the density of a lone particle.
fn share_at(solid: &str, position: Vec3) -> f64 {
    let lone = InitialParticles { positions: vec![position], velocities: vec![Vec3::ZERO] };
    let simulation = Simulation::with_particles(&Gpu::for_tests(), &scene(solid), &lone).unwrap();
    f64::from(simulation.particles().unwrap().densities[0]) - spline(0.0)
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
