//! Free solids: their masses, their poses, and what is said of them.

use std::fs;

use glam::{DQuat, DVec3, dvec3};

use crate::Result;
use crate::scene::{Body, Mass, Poses, Scene};

const CUBE: &str = "v 0 0 0\nv 0 0 1\nv 0 1 0\nv 0 1 1\nv 1 0 0\nv 1 0 1\nv 1 1 0\nv 1 1 1
f 1 2 4 3\nf 5 6 8 7\nf 1 5 6 2\nf 1 3 7 5\nf 2 4 8 6\nf 3 4 8 7\n";
const WEDGE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 1 0 1\nv 0 1 1
f 1 2 3\nf 4 5 6\nf 1 2 5 4\nf 1 3 6 4\nf 2 3 6 5\n";
const BALL: &str = "sphere = { center = [2, 2, 0], radius = 0.5 }";

/// `FILE` in the solids stands for a file of this `mesh`.
fn scene(settings: &str, solids: &str, mesh: &str) -> Result<Scene> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("body.obj");
    fs::write(&file, mesh).unwrap();
    Scene::from_toml(&format!(
        "spacing = 0.1\n{settings}\nfill = [{{ box = {{ min = [-2, 0, 0], max = [-1, 1, 1] }} }}]\nsolid = [{}]",
        solids.replace("FILE", &format!("{file:?}"))
    ))
}

fn mass_of(settings: &str, shape: &str, mesh: &str) -> Mass {
    let scene = scene(settings, &format!("{{ {shape}, density = 500 }}"), mesh).unwrap();
    Mass::of(&scene, &scene.solids[0])
}

#[test]
fn a_mesh_has_the_mass_of_its_shape_however_it_is_wound() {
    for (settings, tolerance) in [("", 1e-6), ("dimensions = 2", 1e-3)] {
        let mesh = mass_of(settings, "mesh = { file = FILE, scale = [1, 2, 3] }", CUBE);
        let cuboid = mass_of(settings, "box = { min = [0, 0, 0], max = [1, 2, 3] }", "");
        assert!((mesh.mass / cuboid.mass - 1.0).abs() < tolerance && mesh.center.length() < tolerance);
        for mass in [mesh, cuboid] {
            assert!((mass.gyration.z_axis - DVec3::Z * 5.0 / 12.0).length() < tolerance, "{mass:?}");
        }
    }
    let wedge = mass_of("", "mesh = { file = FILE }", WEDGE);
    assert!((wedge.mass - 250.0).abs() < 1e-6 && wedge.center.distance(dvec3(-1.0, -1.0, 0.0) / 6.0) < 1e-6);
    assert!(wedge.gyration.x_axis.distance(dvec3(5.0, 1.0, 0.0) / 36.0) < 1e-6, "{wedge:?}");
}

#[test]
fn a_body_places_its_solid_by_the_centre_of_mass() {
    let scene = scene("", "{ mesh = { file = FILE }, rotate = [0, 30, 0], mass = 1 }", WEDGE).unwrap();
    let rotation = DQuat::from_rotation_z(1.0);
    let body = Body { position: [5.0, 6.0, 7.0], rotation: rotation.to_array(), ..Body::default() };
    let placed = Poses::of(&scene).at(&scene.solids, 1.0, &[body, Body { solid: 9, ..body }])[0];
    assert!(placed.rotation.angle_between(rotation) < 1e-6);
    assert!(placed.local(body.position.into()).distance(dvec3(-1.0, -1.0, 0.0) / 6.0) < 1e-6);
}

#[test]
fn what_cannot_be_free_is_refused() {
    let open: String = CUBE.lines().take(12).map(|line| format!("{line}\n")).collect();
    let (mesh, free) = ("{ mesh = { file = FILE }, mass = 1 }", format!("{{ {BALL}, mass = 1 }}"));
    let with = |keys: &str| format!("{{ {BALL}, {keys} }}");
    let tank = "{ box = { min = [-2, 0, -1], max = [2.2, 3, 1] }, container = true }";
    for (solids, file, expected) in [
        (mesh.to_owned(), &*open, "its mesh is open"),
        (
            mesh.replace("FILE", "FILE, scale = [1, 1, 4e-6]").replace("1, 1,", "3, 1,"),
            CUBE,
            "`solid.0` is free, but",
        ),
        (format!("{free}, {free}"), "", "`solid.0` starts 0.5 m inside `solid.1`"),
        (format!("{tank}, {free}"), "", "outside the container `solid.0`"),
        (format!("{{ sphere = {{ center = [2, 2.3, 0], radius = 0.1 }} }}, {free}"), "", "`solid.1` starts"),
        (with("mass = 1, density = 1"), "", "cannot go with `density`"),
        (with("mass = 1, inertia = [1, 1e-20, 1]"), "", "out of all proportion"),
        (with("density = -1"), "", "above 0"),
        (with("velocity = [1, 0, 0]"), "", "only for a free solid"),
        (with("mass = 1, container = true"), "", "cannot be free"),
        (with("mass = 1, keyframes = [{ time = 0 }]"), "", "forces move"),
        (with("mass = 1, lock = ['w']"), "", "cannot be \"w\""),
        (
            with("mass = 1, lock = ['x'], hinge = { point = [0, 0, 0], axis = [1, 0, 0] }"),
            "",
            "cannot go with `hinge`",
        ),
    ] {
        let error = scene("", &solids, file).unwrap_err().to_string();
        assert!(error.contains(expected), "{solids}: {error}");
    }
    let error = scene("dimensions = 2", &with("mass = 1, velocity = [0, 0, 1]"), "").unwrap_err();
    assert!(error.to_string().contains("leaves the plane"));
}

#[test]
fn a_solid_that_is_too_small_or_too_light_draws_a_warning() {
    let warnings = |solid: &str| scene("", &format!("{{ {solid} }}"), "").unwrap().warnings().join("\n");
    assert_eq!(warnings(&format!("{BALL}, density = 50")), "");
    assert!(warnings(&format!("{BALL}, density = 5")).contains("under 0.05"));
    assert!(warnings(&format!("{}, density = 500", BALL.replace("0.5", "0.1"))).contains("4.2 particles"));
}
