//! Scene files as their authors meet them: what is accepted, and what is said about the rest.

use meniscus::build::{Emitter, Fill, Liquid, Probe, SceneBuilder, Shape, Sink, Solid};
use meniscus::{ErrorKind, Scene};

const VERSION_1: &str = include_str!("scenes/version-1.toml");
const FILL: &str = "[[fill]]\nbox = { min = [0, 0, 0], max = [1, 1, 1] }\n";

fn small_scene() -> Scene {
    Scene::from_toml(&format!("spacing = 0.1\n{FILL}")).unwrap()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: meniscus::Result<T>, expected: &[&str]) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    for part in expected {
        assert!(error.to_string().contains(part), "`{part}` is missing from:\n{error}");
    }
}

/// Whether `whole` has everything that `part` has. It may have more, as keys are added to the format.
fn contains(whole: &toml::Value, part: &toml::Value) -> bool {
    use toml::Value::{Array, Float, Integer, Table};
    match (whole, part) {
        (Table(whole), Table(part)) => {
            part.iter().all(|(key, part)| whole.get(key).is_some_and(|whole| contains(whole, part)))
        }
        (Array(whole), Array(part)) => {
            whole.len() == part.len() && whole.iter().zip(part).all(|(whole, part)| contains(whole, part))
        }
        (Float(whole), Integer(part)) => *whole == *part as f64,
        _ => whole == part,
    }
}

#[test]
fn a_version_1_scene_keeps_every_value() {
    let written: toml::Value = toml::from_str(&Scene::from_toml(VERSION_1).unwrap().to_toml()).unwrap();
    let stored: toml::Value = toml::from_str(VERSION_1).unwrap();
    assert!(contains(&written, &stored), "{written}");
}

#[test]
fn a_written_scene_reads_back_exactly() {
    let mut random = fastrand::Rng::with_seed(1);
    for name in ["double-dam-break", "dam-break", "breaking-wave", "tests/scenes/version-1.toml"] {
        let mut scene = Scene::load(name).unwrap();
        for key in ["duration", "liquid.viscosity", "gravity.0", "solid.0.translate.2"] {
            scene.set(key, &format!("{:e}", random.f64() * 10f64.powi(random.i32(-30..-2)))).unwrap();
        }
        assert_eq!(Scene::from_toml(&scene.to_toml()).unwrap(), scene);
    }
}

#[test]
fn the_scenes_in_the_manual_are_valid() {
    let manual = include_str!("../docs/scenes.md").replace('\r', "");
    let examples: Vec<_> =
        manual.split("```toml\n").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(!examples.is_empty());
    for example in examples {
        Scene::from_toml(example).unwrap();
    }
}

#[test]
fn an_error_shows_file_line_cause_and_suggestion() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wavé tank.TOML");
    let text = format!("\u{feff}spacing = 0.1\n[liquid]\nviscosty = 1\n{FILL}").replace('\n', "\r\n");
    std::fs::write(&path, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).unwrap();
    let expected = ["wavé tank.TOML:3:1", "viscosty = 1", "^^^^^^^^\n", "did you mean `viscosity`?"];
    assert_refused(Scene::load(&path), &expected);
}

#[test]
fn wrong_scenes_are_explained() {
    // Each goes on line 2, between the spacing and a fill.
    let cases: &[(&str, &[&str])] = &[
        ("duration = ", &[":2:", "not valid TOML"]),
        ("duration = nan", &[":2:12", "finite"]),
        ("duration = -1", &[":2:12", "0 or more"]),
        ("duration = \"3\"", &[":2:12", "must be a number"]),
        ("version = 2\nnew_key = 1", &[":2:11", "version 2", "update"]),
        ("dimensions = 4", &[":2:", "2 or 3"]),
        ("dimensions = 2\ngravity = [0, -9, 1]", &[":3:", "leaves the plane"]),
        ("particle_volume = 0.4", &[":2:", "between 0.5 and 1"]),
        ("gravity = [0, -9.81]", &[":2:11", "three numbers", "list of 2"]),
        ("gravity = [0, inf, 0]", &[":2:15", "finite"]),
        ("viscosity = 1", &[":2:1", "belongs under `[liquid]`"]),
        ("[liquid]\nduration = 1", &[":3:1", "belongs at the top"]),
        ("[liquid]\nsurface_tension = -0.07", &[":3:", "must be 0 or more"]),
        ("[[emitter]]\nspeed = 1", &[":2:", "`emitter.0.position` is missing"]),
        ("[[emiter]]", &[":2:", "did you mean `emitter`?"]),
        ("[solver]\nmethod = \"iispg\"", &[":3:", "did you mean `iisph`?"]),
        ("[solver]\nviscosity = 1", &[":3:", "belongs under `[liquid]`"]),
        ("[solver]\nsupport = 9", &[":3:", "between 2 and 3"]),
        ("[solver]\nsort = \"radx\"", &[":3:", "did you mean `radix`?"]),
        ("[solver]\nmax_iterations = 2.5", &[":3:", "whole number"]),
        ("[solver]\nmin_iterations = 200", &[":3:", "`max_iterations`"]),
        ("spray = true", &[":2:", "`[spray]` alone turns spray on"]),
        ("[spray]\namount = -1", &[":3:", "0 or more"]),
        ("[spray]\nlifetime = 0", &[":3:", "above 0"]),
        ("[spray]\ncapacity = 0", &[":3:", "above 0"]),
        ("foam_lifetime = 1", &[":2:1", "belongs under `[spray]`"]),
        ("[solid]\ncontainer = true", &[":2:", "`[[solid]]`"]),
        ("[[solid]]\ncontainer = true", &[":2:", "has no shape"]),
        ("[[solid]]\nmesh = { file = \"cup.obj\" }", &[":3:17", "there is no file", "cup.obj"]),
        ("[[solid]]\nsphere = { centre = [0, 0, 0], radius = 1 }", &[":3:12", "did you mean `center`?"]),
        ("[[solid]]\nsphere = { center = [0, 0, 0] }", &[":3:", "`solid.0.sphere.radius` is missing"]),
        ("[[solid]]\nsphere = { center = [0, 0, 0], radius = 0 }", &[":3:41", "above 0"]),
        ("[[solid]]\nbox = { min = [0, 2, 0], max = [1, 1, 1] }", &[":3:36", "along y"]),
        ("[[solid]]\nplane = { point = [0, 0, 0], normal = [0, 0, 0] }", &[":3:", "no direction"]),
        ("[[solid]]\nplane = { point = [0, 0, 0], normal = [0, -1, 0] }", &[":5:", "behind the plane"]),
        ("[[solid]]\nbox = { min = [0, 0, 0], max = [2, 2, 2] }", &[":5:", "`container = true`"]),
        (
            "[[solid]]\nbox = { min = [2, 0, 0], max = [3, 1, 1] }\ncontainer = true",
            &["outside the container"],
        ),
        ("[[fill]]\nplane = { point = [0, 0, 0], normal = [0, 1, 0] }", &[":3:1", "cannot be filled"]),
        ("[[fill]]\nsphere = { center = [1e8, 0, 0], radius = 1 }", &[":2:", "closer to the origin"]),
        ("[[fill]]\nsphere = { center = [0, 0, 0], radius = 1000 }", &[":1:11", "limit is 100 million"]),
        (
            "[[fill]]\nsphere = { center = [0, 0, 0], radius = 1 }\nvelocity = [1e30, 0, 0]",
            &[":4:13", "1e30"],
        ),
    ];
    for (lines, expected) in cases {
        assert_refused(Scene::from_toml(&format!("spacing = 0.1\n{lines}\n{FILL}")), expected);
    }
    assert_refused(Scene::from_toml(FILL), &["`spacing` is missing"]);
    assert_refused(Scene::from_toml("spacing = 1"), &["no liquid", "[[fill]]"]);
    assert_refused(Scene::from_toml(&format!("spacing = 1e-30\n{FILL}")), &[":1:11", "between 1e-6"]);
    assert_refused(Scene::from_toml(&format!("spacing = 20\n{FILL}")), &[":3:", "too small for a spacing"]);
    assert_refused(Scene::from_toml(&format!("spacing = {}", "[".repeat(100_000))), &["not valid TOML"]);
    let solids = "[[solid]]\nsphere = { center = [5, 0, 0], radius = 1 }\n".repeat(257);
    assert_refused(Scene::from_toml(&format!("spacing = 0.1\n{FILL}{solids}")), &[":516:", "limit is 256"]);
    assert_refused(Scene::load("dambreak"), &["did you mean `dam-break`?"]);
    assert_refused(Scene::load("tests/scenes/version-1"), &["version-1.toml`?"]);
}

#[test]
fn wrong_emitters_sinks_and_keyframes_are_explained() {
    let jet = Scene::from_toml(
        "spacing = 0.02\nsolid = [{ plane = { point = [0, 0, 0], normal = [0, 1, 0] } }]
         [[emitter]]\nposition = [0, 1, 0]\ndirection = [1, 0, 0]\nradius = 0.1\nspeed = 2\nstart = 1
         [[emitter]]\nposition = [{ time = 0, value = [0, 2, 0] }]\ndirection = [0, -1, 0]\nwidth = 0.1\nheight = 0.2\nspeed = 1",
    )
    .unwrap();
    for (key, value, expected) in [
        ("emitter.0.radius", "0", "above 0"),
        ("emitter.0.radius", "nan", "finite"),
        ("emitter.0.radius", "none", "has no size"),
        ("emitter.0.width", "1", "cannot go with `radius`"),
        ("emitter.1.height", "-1", "above 0"),
        ("emitter.1.up", "[0, 2, 0]", "lies along `direction`"),
        ("emitter.0.direction", "[0, 0, 0]", "no direction"),
        ("emitter.0.speed", "-1", "0 or more"),
        ("emitter.0.stop", "0.5", "before it starts"),
        ("emitter.0.position", "[1e8, 0, 0]", "closer to the origin"),
        ("emitter.0.radius", "1000", "limit is 100 million"),
        ("duration", "1e6", "limit is 100 million"),
        ("spacing", "1e-5", "limit is 100 million"),
        (
            "emitter.0.speed",
            "[{ time = 1, value = 1 }, { time = 0, value = 1 }]",
            "goes back from 1 s to 0 s",
        ),
        ("emitter.0.speed", "[{ time = nan, value = 1 }]", "finite"),
        ("emitter.0.speed", "[{ time = 0, value = inf }]", "`emitter.0.speed.0.value` must be a finite"),
        ("gravity", "[{ time = 0, vaule = [0, 0, 0] }]", "did you mean `value`?"),
        ("gravity", "[{ value = [0, 0, 0] }]", "`gravity.0.time` is missing"),
        ("sink.0.sphere", "{ center = [0, 0, 0], radius = -1 }", "above 0"),
    ] {
        assert_refused(jet.clone().set(key, value), &[expected]);
    }

    let mut scene = jet;
    scene.set("gravity", "[{ time = 0, value = [0, -1, 0] }, { time = 1, value = [2, -9, 0] }]").unwrap();
    scene.set("sink.0", "{ box = { min = [-2, 0, -2], max = [2, 3, 2] }, outside = true }").unwrap();
    scene.set_particle_count(5000).unwrap();
    assert_eq!(Scene::from_toml(&scene.to_toml()).unwrap(), scene);
}

#[test]
fn set_changes_adds_and_removes() {
    let mut scene = small_scene();
    for (key, value) in [
        ("solver.sort", "radix"),
        ("solver.max_time_step", ".01"),
        ("solver.max_time_step", "none"),
        ("fill.0.velocity", "[1, 2, 3]"),
        ("fill[0].velocity.1", "-5"),
        ("solid.0", "{ sphere = { center = [9, 9, 9], radius = 1 } }"),
        ("solid.1.plane", "{ point = [0, 0, 0], normal = [0, 1, 0] }"),
        ("solid.0", "none"),
    ] {
        scene.set(key, value).unwrap();
    }
    let expected = format!(
        "spacing = 0.1\nsolver.sort = \"radix\"\n{FILL}velocity = [1, -5, 3]
        [[solid]]\nplane = {{ point = [0, 0, 0], normal = [0, 1, 0] }}"
    );
    assert_eq!(scene, Scene::from_toml(&expected).unwrap());
}

#[test]
fn a_refused_change_leaves_the_scene_alone() {
    let mut scene = small_scene();
    for (key, value, expected) in [
        ("spacng", "1", "did you mean `spacing`?"),
        ("spacing", "-1", "above 0"),
        ("spacing", "", "must be a number"),
        ("spacing.x", "1", "single value"),
        ("fill.2.velocity", "[0, 0, 0]", "has no item `2`"),
        ("fill.velocity", "[0, 0, 0]", "`fill.0`"),
        ("fill.0", "none", "no liquid"),
        ("liquid.densty", "none", "not in the scene"),
        ("gravity", "0,0,0", "[x, y, z]"),
        ("", "1", "not a key"),
    ] {
        assert_refused(scene.set(key, value), &[key, expected]);
    }
    for count in [0, usize::MAX] {
        assert_refused(scene.set_particle_count(count), &["between 1 and"]);
    }
    assert_eq!(scene, small_scene());
}

#[test]
fn scenes_that_are_too_deep_or_too_long_are_refused() {
    for (text, cause) in [
        (format!("a = {}", "[".repeat(100_000)), "recursion"),
        (format!("a = {}", "{ a = ".repeat(100_000)), "recursion"),
        (format!("{}a = 1", "a.".repeat(100_000)), "recursion"),
        (format!("gravity = [{}]", "1,".repeat(1_000_000)), "a million values"),
    ] {
        assert_refused(Scene::from_toml(&text), &[cause]);
    }
}

#[test]
fn damaged_scenes_are_read_or_refused_without_a_panic() {
    let splices =
        ["", "0", "-", "e9", "e-9", "nan", "[", "]", "{", "}", "\"", "\n", "=", ",", "é", "\0", "."];
    let mut random = fastrand::Rng::with_seed(2);
    let mut refused = 0;
    for _ in 0..2000 {
        let mut text = VERSION_1.to_owned();
        for _ in 0..random.usize(1..3) {
            let start = text.floor_char_boundary(random.usize(..text.len()));
            let end = text.floor_char_boundary(start + random.usize(..4));
            text.replace_range(start..end, splices[random.usize(..splices.len())]);
        }
        match Scene::from_toml(&text) {
            Ok(scene) => assert_eq!(Scene::from_toml(&scene.to_toml()).unwrap(), scene),
            Err(error) => refused += usize::from(error.kind() == ErrorKind::Input),
        }
    }
    assert!((1000..1950).contains(&refused), "{refused}");
}

#[test]
fn a_built_scene_equals_its_twin_in_toml() {
    let folder = tempfile::tempdir().unwrap();
    let wedge = folder.path().join("wedge.obj");
    std::fs::write(&wedge, "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n")
        .unwrap();
    let built = Scene::builder(0.1)
        .duration(2.0)
        .emitter(Emitter::rectangular([0.5, 1.0, 1.5], [1.0, 0.0, 0.0], [0.2, 0.3], 1.0).start(0.5).stop(1.0))
        .emitter(Emitter::round([1.0, 1.0, 1.8], [0.0, 0.0, -1.0], 0.2, 2.0).color([0.0, 0.0, 1.0]))
        .gravity([0.0, 0.0, -5.0])
        .liquid(Liquid::default().density(900.0).viscosity(1e-3).surface_tension(0.03))
        .spray(0.5)
        .fill(Fill::new(Shape::sphere([1.0; 3], 0.3)).velocity([1.0, 0.0, 0.0]).color([1.0, 0.0, 0.0]))
        .solid(Solid::container(Shape::cuboid([0.0; 3], [2.0; 3])))
        .solid(Solid::new(Shape::mesh(&wedge, 0.5).translate([0.2, 0.2, 0.0]).rotate([0.0, 0.0, 1.0], 30.0)))
        .solid(Solid::new(Shape::plane([0.0; 3], [0.0, 0.0, 1.0])))
        .sink(Sink::new(Shape::cylinder([1.5, 1.5, 0.0], [1.5, 1.5, 0.3], 0.2)))
        .sink(Sink::outside(Shape::sphere([1.0; 3], 3.0)))
        .probe(Probe::pressure("floor", [1.0, 1.0, 0.0]))
        .probe(Probe::height("level", [1.0, 0.5]))
        .probe(Probe::force("drag", 1, [1.0, 0.0, 0.0]))
        .build()
        .unwrap();
    let twin = format!(
        "spacing = 0.1\nduration = 2\ngravity = [0, 0, -5]
        liquid = {{ density = 900, viscosity = 1e-3, surface_tension = 0.03 }}
        spray.amount = 0.5
        fill = [{{ sphere = {{ center = [1, 1, 1], radius = 0.3 }}, velocity = [1, 0, 0], color = '#ff0000' }}]
        solid = [
            {{ box = {{ min = [0, 0, 0], max = [2, 2, 2] }}, container = true }},
            {{ mesh = {{ file = '{}', scale = 0.5 }}, translate = [0.2, 0.2, 0], rotate = {{ axis = [0, 0, 1], angle = 30 }} }},
            {{ plane = {{ point = [0, 0, 0], normal = [0, 0, 1] }} }},
        ]
        emitter = [
            {{ position = [0.5, 1, 1.5], direction = [1, 0, 0], width = 0.2, height = 0.3, speed = 1, start = 0.5, stop = 1 }},
            {{ position = [1, 1, 1.8], direction = [0, 0, -1], radius = 0.2, speed = 2, color = [0, 0, 1] }},
        ]
        sink = [
            {{ cylinder = {{ start = [1.5, 1.5, 0], end = [1.5, 1.5, 0.3], radius = 0.2 }} }},
            {{ sphere = {{ center = [1, 1, 1], radius = 3 }}, outside = true }},
        ]
        probe = [
            {{ name = 'floor', pressure = [1, 1, 0] }},
            {{ name = 'level', height = [1, 0.5] }},
            {{ name = 'drag', force = {{ solid = 1, direction = [1, 0, 0] }} }},
        ]",
        wedge.display()
    );
    assert_eq!(built, Scene::from_toml(&twin).unwrap());
    assert_eq!(cube(0.1).build().unwrap(), small_scene());
}

fn cube(spacing: f64) -> SceneBuilder {
    Scene::builder(spacing).fill(Fill::new(Shape::cuboid([0.0; 3], [1.0; 3])))
}

#[test]
fn wrong_built_scenes_are_explained_like_files() {
    let ball = |radius| Shape::sphere([3.0; 3], radius);
    let jet = |direction| Emitter::rectangular([0.0; 3], direction, [0.2; 2], 1.0);
    for (builder, expected) in [
        (Scene::builder(0.1), "no liquid"),
        (cube(f64::NAN), "`spacing` must be a finite number"),
        (cube(1e-5), "limit is 100 million"),
        (cube(0.1).gravity([f64::NAN; 3]), "`gravity.0` must be a finite number"),
        (cube(0.1).liquid(Liquid::default().density(0.0)), "help: it is in kg/m^3"),
        (cube(0.1).spray(-1.0), "`spray.amount` must be 0 or more"),
        (cube(0.1).fill(Fill::new(ball(-1.0))), "`fill.1.sphere.radius` must be above 0"),
        (cube(0.1).fill(Fill::new(ball(1.0)).color([255.0; 3])), "`fill.1.color` is no colour"),
        (cube(0.1).fill(Fill::new(Shape::plane([0.0; 3], [1.0; 3]))), "cannot be filled"),
        (cube(0.1).solid(Solid::container(ball(1.0))), "outside the container"),
        (cube(0.1).solid(Solid::new(Shape::mesh("cup.obj", 1.0))), "there is no file"),
        (cube(0.1).sink(Sink::new(ball(1.0).rotate([0.0; 3], 5.0))), "`sink.0.rotate.axis` has no direction"),
        (cube(0.1).emitter(jet([0.0; 3])), "`emitter.0.direction` has no direction"),
        (cube(0.1).emitter(jet([1.0; 3]).start(2.0).stop(1.0)), "before it starts"),
        (cube(0.1).probe(Probe::force("drag", usize::MAX, [1.0; 3])), "no `[[solid]]`"),
    ] {
        assert_refused(builder.build(), &[expected]);
    }
}

#[test]
fn a_scene_tells_its_size_and_its_warnings() {
    let scene = small_scene();
    assert_eq!((scene.spacing(), scene.particle_count(), scene.bounds()), (0.1, 1000, [[0.0; 3], [1.0; 3]]));
    assert!(matches!(&scene.warnings()[..], [only] if only.contains("fall for ever")));
    assert_eq!(Scene::built_in_names().count(), std::fs::read_dir("scenes").unwrap().count());
    assert!(Scene::built_in_names().any(|name| name == "dam-break"));
}
