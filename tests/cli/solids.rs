use std::fs;

use super::desk::{Desk, TANK};

const PADDLE: &str = r"mesh = { file = 'parts\blade.OBJ', scale = 0.001 }, translate = [0.5, 0, 0],
    keyframes = [{ time = 0 }, { time = 1, translate = [-1, 0, 0] }]";

fn desk() -> Desk {
    let desk = Desk::new();
    fs::create_dir_all(desk.path("project/parts")).unwrap();
    fs::write(
        desk.path("project/parts/blade.OBJ"),
        "v 0 0 0\nv 0 400 0\nv 0 400 200\nv 0 0 200\nf 1 2 3 4\n",
    )
    .unwrap();
    let scene = TANK
        .replace("container = true }", &format!("container = true }}, {{ {} }}", PADDLE.replace('\n', "")));
    fs::write(desk.path("project/paddle.toml"), scene).unwrap();
    desk
}

/// The x of the first vertex in a PLY file.
fn first_x(bytes: &[u8]) -> f32 {
    let body = bytes.windows(11).position(|window| window == b"end_header\n").unwrap() + 11;
    f32::from_le_bytes(bytes[body..body + 4].try_into().unwrap())
}

#[test]
fn solids_are_exported_and_a_stored_scene_finds_its_mesh() {
    let desk = desk();
    assert!(desk.run("check project/paddle.toml", 0).out.contains("open mesh of 2 triangles"));
    desk.run("run project/paddle.toml --fps 20 --write solids,particles --out run", 0);
    let meshes =
        || desk.files("run").into_iter().filter(|name| name.starts_with("solid")).collect::<Vec<_>>();
    assert_eq!(meshes(), ["solid0.ply", "solid1_0000.ply", "solid1_0001.ply", "solid1_0002.ply"]);
    assert!((first_x(&desk.bytes("run/solid1_0002.ply")) - 0.4).abs() < 1e-6);

    let last = desk.bytes("run/particles_0002.vtk");
    desk.run("run run/scene.toml --fps 20 --out run --force", 0);
    assert!(desk.bytes("run/particles_0002.vtk") == last && meshes().is_empty());

    // A frame starts another run, but not one that would remove it.
    let carry_on =
        "run tank.toml --steps 1 --force --set fill.0={particles={file='run/particles_0002.vtk'}} --out";
    assert!(desk.run(&format!("{carry_on} run"), 2).err.contains("which its scene reads"));
    assert!(desk.run(&format!("{carry_on} next"), 0).err.contains("144 particles"));
}

#[test]
fn a_free_solid_is_in_the_table_the_meshes_and_the_pictures_also_after_a_resume() {
    let desk = Desk::new();
    let block = "box = { min = [0.5, 0.3, 0], max = [0.7, 0.5, 0.2] }, density = 500, velocity = [-1, 0, 0]";
    fs::write(desk.path("toy.toml"), TANK.replace("true }", &format!("true }}, {{ {block} }}"))).unwrap();
    assert!(desk.run("check toy.toml", 0).out.contains("free, 4 kg"));
    let run = "run toy.toml --fps 20 --write solids,particles,image --size 96x64 --out";
    desk.run(&format!("{run} whole"), 0);
    let table = String::from_utf8(desk.bytes("whole/bodies.csv")).unwrap();
    let rows: Vec<_> = table.lines().collect();
    assert_eq!(
        rows[..2],
        [
            "time,solid,x,y,z,qx,qy,qz,qw,vx,vy,vz,wx,wy,wz",
            "0.0,1,0.6,0.4,0.1,0.0,0.0,0.0,1.0,-1.0,0.0,0.0,0.0,0.0,0.0"
        ]
    );
    let last: Vec<f64> = rows[3].split(',').map(|cell| cell.parse().unwrap()).collect();
    assert!((last[2] - 0.5).abs() < 1e-4 && (last[10] + 0.981).abs() < 1e-3, "{last:?}");
    assert!((first_x(&desk.bytes("whole/solid1_0002.ply")) - 0.4).abs() < 1e-4);

    desk.run(&format!("{run} parts --duration 0.05"), 0);
    fs::write(desk.path("parts/bodies.csv"), [desk.bytes("parts/bodies.csv"), b"0.1,1,0.".to_vec()].concat())
        .unwrap();
    desk.run(&format!("{run} parts --resume"), 0);
    assert!(
        ["bodies.csv", "image_0002.png"]
            .iter()
            .all(|name| { desk.bytes(&format!("whole/{name}")) == desk.bytes(&format!("parts/{name}")) })
    );

    // Played back, the block is where the table has it.
    let played = |table: &str| {
        fs::write(desk.path("whole/bodies.csv"), table).unwrap();
        desk.run("render whole --size 96x64 --out again --force", 0);
        [0, 2].map(|frame| desk.bytes(&format!("again/image_000{frame}.png")))
    };
    let (moving, held) = (played(&table), played(&(rows[..2].join("\n") + "\n")));
    assert!(moving[0] == held[0] && moving[1] != held[1]);
    fs::remove_file(desk.path("whole/bodies.csv")).unwrap();
    assert!(desk.run("render whole --out again --force", 2).err.contains("bodies.csv"));
}
