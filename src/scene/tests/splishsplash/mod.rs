mod liquid;
mod physics;

use std::fs;

use glam::{DVec3, Vec3};
use serde_json::{Value, json};
use toml::Value as Toml;

use crate::io::samples::{as_saved, damaged, shared};
use crate::scene::{Scene, read, sampling};
use crate::{ErrorKind, Result};

/// A box from (0, 0, 0) to (1, 2, 1), in quads.
const BOX: &str = "v 0 0 0\nv 0 0 1\nv 0 2 0\nv 0 2 1\nv 1 0 0\nv 1 0 1\nv 1 2 0\nv 1 2 1
f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 1 3 7 5\nf 2 6 8 4\nf 3 4 8 7\n";

fn tank() -> Value {
    json!({
        "Configuration": {
            "particleRadius": 0.025, "simulationMethod": 4, "cflFactor": 1, "stopAt": 2, "cameraLookat": [0, 0, 0],
            "DFSPH": { "maxError": 0.05, "maxErrorV": 0.2, "maxIterations": 80.7 }
        },
        "Materials": [{ "id": "Fluid", "density0": 800, "Standard viscosity": { "viscosity": 0.002 } }],
        "RigidBodies": [{
            "geometryFile": "models\\teapot.OBJ", "scale": [4, 1, 4], "translation": [-2, 0, -2], "mapInvert": 1
        }],
        "FluidBlocks": [{ "start": [0, 0, 0], "end": [0.8, 0.5, 0.3], "initialVelocity": [0, 0, 1], "id": null }]
    })
}

/// A small scene with every section.
fn everything() -> Value {
    let mut scene = tank();
    scene["FluidBlocks"] = json!([{ "start": [0, 0, 0], "end": [0.3, 0.2, 0.3], "denseMode": 1, "initialAngularVelocity": [0, 1, 0] }]);
    scene["FluidModels"] = json!([
        { "particleFile": "models/drop.csv", "scale": 0.5, "translation": [1, 1, 1], "rotationAngle": 1 },
        { "particleFile": "models/teapot.OBJ", "scale": [0.1, 0.1, 0.1], "translation": [-1, 1, 1], "resolutionSDF": [1, 1, 1] }
    ]);
    scene["Emitters"] = json!([{ "type": 1, "width": 3, "velocity": 2, "translation": [1, 1, 0], "emitStartTime": 1, "emitEndTime": 2 }]);
    let paddle = json!({ "geometryFile": "models/teapot.OBJ", "translation": [-2, 0, -2], "isDynamic": true, "mapThickness": 0.01 });
    scene["RigidBodies"].as_array_mut().unwrap().push(paddle);
    scene["TargetVelocityMotorHingeJoints"] = json!([
        { "bodyID1": 1, "bodyID2": 0, "position": [0, 0, 0], "axis": [0, 1, 0], "targetSequence": [0, 1, 30, 2], "repeatSequence": 1 }
    ]);
    for (name, value) in
        [("surfaceTensionMethod", 1), ("surfaceTension", 1), ("maxEmitterParticles", 50), ("xsph", 1)]
    {
        scene["Materials"][0][name] = json!(value);
    }
    scene
}

fn import_text(text: &(impl AsRef<[u8]> + ?Sized), mesh: &str) -> Result<Scene> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("models")).unwrap();
    fs::write(folder.path().join("models/teapot.OBJ"), mesh).unwrap();
    fs::write(folder.path().join("models/drop.csv"), "x,y,z,vx,vy,vz\n0,0,0,9,9,9\n0.1,0,0,9,9,9\n").unwrap();
    fs::write(folder.path().join("tank.json"), text).unwrap();
    Scene::load(folder.path().join("tank.json"))
}

/// Imports the tank, with each value put at its JSON pointer.
fn import(changes: &[(&str, Value)]) -> Result<Scene> {
    let mut scene = tank();
    for (pointer, value) in changes {
        let (parent, name) = pointer.rsplit_once('/').unwrap();
        scene.pointer_mut(parent).unwrap()[name] = value.clone();
    }
    import_text(&format!("{scene:#}"), BOX)
}

#[test]
fn settings_keep_their_meaning() {
    let scene = import(&[]).unwrap();
    let Scene { solver, liquid, .. } = &scene;
    assert_eq!((scene.spacing, scene.duration, scene.particle_volume), (0.05, 2.0, 1.0));
    assert_eq!((liquid.density, liquid.viscosity), (800.0, 0.002));
    assert_eq!((solver.density_error, solver.divergence_error, solver.max_iterations), (0.0005, 0.002, 80));
    assert_eq!((solver.cfl, solver.max_time_step, solver.artificial_viscosity), (0.4, Some(0.005), 0.0));
    assert_eq!(solver.max_cfl, Some(0.0));
    assert!(scene.solids[0].container);
    assert_eq!(scene.bounding_box(), (DVec3::new(-2.0, 0.0, -2.0), DVec3::splat(2.0)));
    assert_eq!(scene.warnings(), [""; 0]);
    assert_eq!(Scene::from_toml(&scene.to_toml()).unwrap(), scene);
}

#[test]
fn older_dialects_and_defaults_are_understood() {
    let flat = [
        ("/Configuration/DFSPH", Value::Null),
        ("/Configuration/maxError", json!(0.2)),
        ("/Materials", Value::Null),
        ("/Fluid", json!({ "viscosity": 0.03, "surfaceTension": 0.2, "surfaceTensionMethod": 0 })),
    ];
    let scene = import(&flat).unwrap();
    assert_eq!((scene.solver.density_error, scene.liquid.viscosity), (0.002, 0.03));
    assert_eq!(import(&[("/Materials", json!([]))]).unwrap().liquid.viscosity, 0.01);
    let sampled =
        [("/Configuration/boundaryHandlingMethod", json!(0)), ("/RigidBodies/0/mapInvert", json!(false))];
    assert!(import(&sampled).unwrap().solids[0].container);
}

#[test]
fn a_block_starts_a_whole_spacing_from_its_corner() {
    let particles = sampling::initial_particles(&import(&[]).unwrap()).unwrap();
    let sites = (1..16).flat_map(|x| (1..10).flat_map(move |y| (1..6).map(move |z| [x, y, z])));
    let expected: Vec<_> = sites.map(|site| 0.05 * Vec3::from(site.map(|index| index as f32))).collect();
    assert_eq!(particles.velocities, vec![Vec3::Z; expected.len()]);
    assert!(particles.positions.iter().zip(expected).all(|(ours, theirs)| ours.distance(theirs) < 1e-6));
}

#[test]
fn counts_round_as_32_bit_floats_do() {
    // 1.9 / 0.04 is 47.5 in 32 bits, and just under in 64.
    let changes = [
        ("/Configuration/particleRadius", json!(0.02)),
        ("/FluidBlocks", json!([{ "start": [-0.95, 0, 0], "end": [0.95, 0.2, 0.2] }])),
    ];
    assert_eq!(import(&changes).unwrap().particle_count(), 47 * 4 * 4);
}

#[test]
fn a_body_turns_about_its_origin() {
    let turned = [
        ("/RigidBodies/0/translation", json!([-2, 0, 2])),
        ("/RigidBodies/0/scale", json!([3, 1, 4])),
        ("/RigidBodies/0/rotationAxis", json!([0, 3, 0])),
        ("/RigidBodies/0/rotationAngle", json!(std::f64::consts::FRAC_PI_2)),
    ];
    let (min, max) = import(&turned).unwrap().bounding_box();
    assert!(
        min.distance(DVec3::new(-2.0, 0.0, -1.0)) + max.distance(DVec3::splat(2.0)) < 1e-9,
        "{min} {max}"
    );
}

#[test]
fn only_a_closed_box_is_a_box() {
    let (open, dented) = (BOX.replace("f 3 4 8 7\n", ""), BOX.replace("v 1 2 1", "v 0.9 1.9 0.9"));
    for (mesh, shape) in [(BOX, "box"), (&open, "mesh"), (&dented, "mesh")] {
        let solid = &import_text(&tank().to_string(), mesh).unwrap().solids[0];
        assert_eq!((solid.shape.name(), solid.container), (shape, true));
    }
    for face in ["f 1 2 99", "f 0 1 2", "f -9 1 2", "f 1 2 x", "v nan 0 0"] {
        let error = import_text(&tank().to_string(), &format!("{BOX}{face}")).unwrap_err().to_string();
        assert!(error.contains("cannot read the mesh"), "{error}");
    }
}

#[test]
fn what_cannot_be_honoured_is_refused_at_its_line() {
    for (pointer, value, expected) in [
        ("/Configuration/simulationMethod", json!(2), "PBF"),
        ("/Configuration/scriptFile", json!("move.py"), "script"),
        ("/Configuration/particleRadius", json!(-1), "above 0"),
        ("/Configuration/particleRadius", json!(1e-5), "limit is 100 million"),
        ("/Configuration/particleRadus", json!(0.1), "did you mean `particleRadius`?"),
        ("/Configuration/cflFactor", json!("1"), "must be a number"),
        ("/Materials/0/density0", json!(0), "above 0"),
        ("/Materials/0/surfaceTensionMethod", json!(4), "Jeske"),
        ("/Materials/0/viscosityMethod", json!(3), "viscosity model of Peer"),
        ("/Materials/0/vorticityMethod", json!(1), "vorticity"),
        ("/Materials/0/elasticityMethod", json!(4), "elastic solid"),
        ("/Materials/0/xsphBoundary", json!(0.1), "walls"),
        ("/FluidBlocks/0/denseMode", json!(3), "0, 1 or 2"),
        ("/FluidBlocks/0/initialAngularVelocity", json!([0, 1e9, 0]), "degrees per second"),
        ("/RigidBodies/0/geometryFile", json!("absent.obj"), "there is no file"),
        ("/FluidBlocks", json!(vec![json!({}); 5000]), "more than 4096 entries"),
        ("/RigidBodies/0/isAnimated", json!(true), "a script moves"),
    ] {
        let error = import(&[(pointer, value)]).unwrap_err();
        let (text, name) = (error.to_string(), pointer.rsplit('/').next().unwrap());
        assert_eq!(error.kind(), ErrorKind::Input);
        assert!(
            [expected, "tank.json:", &format!("\"{name}\": ")].iter().all(|part| text.contains(part)),
            "{text}"
        );
    }
    let error = import_text("{\n  \"FluidBlocks\": [],\n}", BOX).unwrap_err().to_string();
    assert!(error.contains("trailing comma") && error.contains("tank.json:3:1"), "{error}");
    assert!(import_text(&"[".repeat(100_000), BOX).unwrap_err().to_string().contains("not valid JSON"));
}

#[test]
fn a_dynamic_body_is_a_free_solid() {
    let free = json!({
        "geometryFile": "models/teapot.OBJ", "scale": 0.3, "translation": [1, 1, 1], "isDynamic": true, "density": 200,
        "velocity": [1, 0, 0], "friction": 0.3, "restitution": 0.5
    });
    let scene = import(&[("/RigidBodies", json!([tank()["RigidBodies"][0], free]))]).unwrap();
    let [tank, body] = [0, 1].map(|index| &scene.solids[index].dynamics);
    assert_eq!((body.density, body.velocity, body.restitution), (Some(200.0), Some(DVec3::X), Some(0.25)));
    assert_eq!((tank.density, tank.contact_friction, body.contact_friction), (None, Some(0.3), Some(0.3)));
    let error = import(&[("/RigidBodies/0/isDynamic", json!(1))]).unwrap_err().to_string();
    assert!(error.contains("cannot be free") && error.contains("tank.json:"), "{error}");
}

#[test]
fn all_causes_are_named_at_once_and_each_once() {
    let free = json!({ "geometryFile": "absent.obj", "isDynamic": true });
    let error = import(&[
        ("/Configuration/scriptFile", json!("move.py")),
        ("/Configuration/simulationMethod", json!(6)),
        ("/Emitters", json!([{ "id": "Rubber" }])),
        ("/Rubber", json!({ "elasticityMethod": 1 })),
        ("/RigidBodies", json!([free, free])),
        ("/BallJoints", json!([{}, {}])),
        ("/AnimationFields", json!([{ "particleField": "velocity" }])),
    ]);
    let error = error.unwrap_err().to_string();
    for cause in
        ["Python script", "solver ICSPH", "second liquid", "elastic solid", "a joint", "animation field"]
    {
        assert_eq!(error.matches(cause).count(), 1, "{cause}: {error}");
    }
}

#[test]
fn a_scene_is_the_same_however_it_is_saved_and_damage_is_no_panic() {
    let text = format!("{:#}", tank());
    for file in as_saved(&text) {
        assert_eq!(import_text(&file, BOX), import(&[]));
    }
    for file in damaged(everything().to_string().as_bytes(), 1000) {
        assert!(import_text(&file, BOX).err().is_none_or(|error| error.to_string().contains("tank.json")));
    }
}

#[test]
fn what_is_approximated_or_skipped_is_a_warning() {
    for (pointer, value, expected) in [
        ("/Configuration/cflMethod", json!(0), "fixed step"),
        ("/Configuration/DFSPH/enableDivergenceSolver", json!(false), "any error"),
        ("/Materials/0/dragMethod", json!(9), "names no method"),
        ("/RigidBodies/0/mapFile", json!("tank.cdm"), "is its `geometryFile`"),
        ("/Configuration/wind", json!(3), "`Configuration.wind` is unknown"),
        ("/Materials/0/id", json!("Oil"), "`Materials.0` is ignored"),
        ("/FluidBlocks/0/translation", json!([0, -0.05, 0]), "75 particles"),
    ] {
        let warnings = import(&[(pointer, value)]).unwrap().warnings();
        assert!(warnings.len() == 1 && warnings[0].contains(expected), "{warnings:?}");
    }
}

#[test]
fn any_value_in_any_place_is_imported_or_refused_without_a_panic() {
    fn pointers(value: &Value, here: &str) -> Vec<String> {
        let children: Vec<_> = match value {
            Value::Object(entries) => entries.iter().map(|(name, child)| (name.clone(), child)).collect(),
            Value::Array(items) => {
                items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect()
            }
            _ => Vec::new(),
        };
        let below = children.into_iter().flat_map(|(name, child)| pointers(child, &format!("{here}/{name}")));
        below.chain([here.to_owned()]).collect()
    }
    let values = json!([null, 0, -1, 1e300, -1e300, 1e-300, 1e30, "", "é", [], [[]], {}, true]);
    for pointer in pointers(&everything(), "") {
        for value in values.as_array().unwrap() {
            let mut json = everything();
            *json.pointer_mut(&pointer).unwrap() = value.clone();
            match import_text(&format!("{json:#}"), BOX) {
                Ok(scene) => {
                    assert_eq!(
                        read::read_tree(&Toml::Table(scene.to_toml().parse().unwrap())).unwrap().to_toml(),
                        scene.to_toml()
                    )
                }
                Err(error) => assert!(error.to_string().contains("tank.json"), "{error}"),
            }
        }
    }
}

#[test]
fn the_comparison_scenes_have_their_published_counts() {
    let Some(folder) = shared("scenes") else { return };
    for (name, count) in [("double_dam_16k.json", 16_000), ("double_dam_128k.json", 128_000)] {
        let scene = Scene::load(folder.join(name)).unwrap();
        assert_eq!((scene.particle_count(), scene.warnings()), (count, Vec::new()));
    }
}
