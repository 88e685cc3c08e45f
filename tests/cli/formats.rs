//! Particle formats and imported scenes, from the command line.

use std::fs;

use super::desk::Desk;

#[test]
fn a_run_in_any_format_is_drawn_alike_and_replaced_whole() {
    let desk = Desk::new();
    for format in ["vtk", "ply", "bgeo", "csv"] {
        desk.run(&format!("run tank.toml --duration 0.04 --particle-format {format} --out run --force"), 0);
        let names = [
            format!("particles.{format}.series"),
            format!("particles_0000.{format}"),
            format!("particles_0001.{format}"),
        ];
        assert!(desk.files("run").into_iter().filter(|name| name.starts_with("particles")).eq(names));
        fs::copy(
            desk.path(&format!("run/particles_0001.{format}")),
            desk.path(&format!("{format}.{format}")),
        )
        .unwrap();
    }
    let look = "--size 48x32 --style particles --color speed";
    desk.run(&format!("render run {look}"), 0);
    desk.run(&format!("render vtk.vtk ply.ply bgeo.bgeo csv.csv --scene tank.toml {look}"), 0);
    for format in ["vtk", "ply", "bgeo", "csv"] {
        assert!(desk.bytes(&format!("{format}.png")) == desk.bytes("run/image_0001.png"), "{format}");
    }
}

#[test]
fn an_imported_scene_runs_as_its_toml_does() {
    let desk = Desk::new();
    let scene = r#"{
        "Configuration": { "stopAt": 0.1, "cflMethod": 2 },
        "FluidBlocks": [{ "end": [0.3, 0.3, 0.3], "denseMode": 1, "initialAngularVelocity": [0, 3, 0] }],
        "Emitters": [{ "width": 2, "height": 2, "velocity": 2, "translation": [1, 0, 0] }]
    }"#;
    fs::write(desk.path("scene.json"), scene).unwrap();
    let printed = desk.run("check scene.json --toml", 0);
    assert!(printed.err.contains("`Configuration.cflMethod` is treated as 1"), "{}", printed.err);
    fs::write(desk.path("converted.toml"), printed.out).unwrap();
    desk.run("run scene.json --fps 10 --out json", 0);
    desk.run("run converted.toml --fps 10 --out toml", 0);
    assert!(desk.bytes("json/particles_0001.vtk") == desk.bytes("toml/particles_0001.vtk"));
    // A block of 4 x 5 x 4, and then a layer of four particles in every 0.025 s.
    assert_eq!(desk.metric("json", "particles"), [80.0, 96.0]);
}
