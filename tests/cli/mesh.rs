//! `meniscus mesh`, and `run --write mesh`.

use std::fs;

use crate::desk::{Desk, expect};

/// A cube of 6 x 6 x 6 particles, 0.1 m apart.
fn write_cube(desk: &Desk, name: &str) {
    let row = |i: u32| format!("0.{},0.{},0.{},1,2,3,{i}\n", i % 6, i / 6 % 6, i / 36);
    fs::write(desk.path(name), "x,y,z,vx,vy,vz,heat\n".to_owned() + &(0..216).map(row).collect::<String>())
        .unwrap();
}

fn header(desk: &Desk, name: &str) -> String {
    String::from_utf8_lossy(&desk.bytes(name)).split("end_header").next().unwrap().to_owned()
}

#[test]
fn a_run_writes_the_meshes_that_its_particles_give() {
    let desk = Desk::new();
    desk.run("run tank.toml -o run --fps 20 --write particles,mesh --set surface.method=isotropic", 0);
    assert!(desk.run("mesh run", 2).err.contains("--force"));
    assert!(desk.run("mesh run -o again", 0).out.contains("3 of 3 frames"));
    assert_eq!(desk.files("again"), ["surface_0000.ply", "surface_0001.ply", "surface_0002.ply"]);
    for name in desk.files("again") {
        let written = header(&desk, &format!("run/{name}"));
        assert!(written.contains("float nx") && written.contains("velocity_x"), "{written}");
        assert_eq!(written, header(&desk, &format!("again/{name}")));
    }
    desk.run("run tank.toml -o run --steps 0 --force", 0);
    assert!(!desk.files("run").iter().any(|name| name.starts_with("surface")));
    assert!(desk.run("check tank.toml --set surface.edge=9", 2).err.contains("in spacings"));
    assert!(desk.run("check tank.toml --set surface.method=zhu", 2).err.contains("zhu-bridson"));
}

#[test]
fn a_file_from_elsewhere_is_measured_and_written_as_its_extension_says() {
    let desk = Desk::new();
    write_cube(&desk, "cube.csv");
    let printed = desk.run("mesh cube.csv --attributes heat", 0);
    assert!(printed.err.contains("radius seems to be 0.05"), "{}", printed.err);
    let volume: f64 =
        printed.out.split("around ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    assert!((volume / 0.216 - 1.0).abs() < 0.05, "{}", printed.out);
    let written = header(&desk, "cube_surface.ply");
    assert!(written.contains("heat") && !written.contains("velocity"), "{written}");
    desk.run("mesh cube.csv -o new/cube.vtk --smooth 2 --min-island 1", 0);
    assert!(desk.bytes("new/cube.vtk").starts_with(b"# vtk"));
}

#[test]
fn a_sequence_goes_in_natural_order_up_to_a_damaged_file() {
    let desk = Desk::new();
    ["f_2.csv", "f_10.csv", "f_x.csv"].iter().for_each(|name| write_cube(&desk, name));
    fs::write(desk.path("f_1.csv"), "x,y,z\n").unwrap();
    fs::write(desk.path("f_9.csv"), "x,y,z\n1,2,oops\n").unwrap();
    let printed = desk.run("mesh f_{}.csv -o out/skin{}.obj", 2);
    assert!(printed.err.contains("f_9.csv") && printed.err.contains("2 of 4 frames"), "{}", printed.err);
    assert_eq!(desk.files("out"), ["skin1.obj", "skin2.obj"]);
}

#[test]
fn bad_requests_are_refused_before_the_gpu_is_opened() {
    let desk = Desk::new();
    ["a.csv", "a.tsv", "b.csv"].iter().for_each(|name| write_cube(&desk, name));
    fs::write(desk.path("one.csv"), "x,y,z\n1,2,3\n").unwrap();
    fs::write(desk.path("own.ply"), "").unwrap();
    for (arguments, complaint) in [
        ("nothing.vtk", "there is no file"),
        ("c{}.csv", "no file has a number"),
        (".", "fluid_{}.vtk"),
        ("one.csv", "--radius"),
        ("a.csv --radius -1", "radius"),
        ("a.csv --cell 9", "from 0.1 to 4"),
        ("a.csv --min-island nan", "island"),
        ("a.csv -o a.fbx", ".ply, .obj, .vtk or .stl"),
        ("a.csv -o a.obj --format stl", "another extension"),
        ("a.csv b.csv -o both.ply", "several frames"),
        ("a.csv a.tsv", "would both"),
        ("own.ply -o own.ply --force", "would replace the particles"),
    ] {
        let printed = expect(desk.without_adapter(&format!("mesh {arguments}")), 2);
        assert!(printed.err.contains(complaint), "{arguments}: {}", printed.err);
    }
    assert!(desk.run("mesh a.csv --attributes cold", 2).err.contains("`heat`"));
}
