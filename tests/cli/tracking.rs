//! Tracked meshes in files and pictures.

use std::fs;

use super::desk::Desk;

/// A cube whose lower corners are red and whose upper ones are blue.
fn colored_cube() -> String {
    let corners = (0..8)
        .map(|k| format!("v {} {} {} {} 0 {}\n", k & 1, k >> 1 & 1, k >> 2, 1 - (k >> 1 & 1), k >> 1 & 1));
    corners.collect::<String>() + "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n"
}

fn header(desk: &Desk, name: &str) -> String {
    String::from_utf8_lossy(&desk.bytes(name)).split("end_header").next().unwrap().to_owned()
}

#[test]
fn a_mesh_fill_gives_its_colours_to_files_and_pictures_during_a_run_and_after_it() {
    let desk = Desk::new();
    fs::write(desk.path("cube.obj"), colored_cube()).unwrap();
    let scene = "spacing = 0.05\nduration = 0.1\ngravity = [0, 0, 0]\nsurface.track = true
        fill = [{ mesh = { file = 'cube.obj', scale = 0.3 }, velocity = [1, 0, 0] }]";
    fs::write(desk.path("cube.toml"), scene).unwrap();
    let printed =
        desk.run("run cube.toml --out run --write particles,mesh,image --style mesh --size 64x48", 0);
    assert!(
        printed.out.contains("tracked mesh")
            && desk.json("run/summary.json")["tracking"]["reextractions"] == 0
    );
    let properties = ["uint id", "float s", "float t", "uchar red", "float velocity_x"];
    assert!(properties.iter().all(|property| header(&desk, "run/surface_0003.ply").contains(property)));
    desk.run("render run --style mesh --size 64x48 --out beside", 0);
    desk.run("render run --style mesh --method anisotropic --size 64x48 --out fresh", 0);
    desk.run("render run --style mesh --color texture --size 64x48 --out checkered", 0);
    let reddish = |folder: &str| {
        let file = std::io::Cursor::new(desk.bytes(&format!("{folder}/image_0003.png")));
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let channels = reader.next_frame(&mut pixels).unwrap().color_type.samples();
        pixels.chunks(channels).filter(|pixel| pixel[0] / 2 > pixel[1]).count()
    };
    assert!(reddish("run") > 20 && reddish("run").abs_diff(reddish("beside")) < 3 && reddish("fresh") == 0);
    assert!(desk.bytes("checkered/image_0003.png") != desk.bytes("beside/image_0003.png"));

    desk.run("mesh run --waves --out waves", 0);
    assert!(header(&desk, "waves/surface_0003.ply").contains("float wave"));
    desk.run("mesh run --track --format obj --out later", 0);
    let text = String::from_utf8(desk.bytes("later/surface_0003.obj")).unwrap();
    for vertex in text.lines().filter_map(|line| line.strip_prefix("v ")) {
        let numbers: Vec<f32> = vertex.split(' ').map(|number| number.parse().unwrap()).collect();
        assert!(
            (numbers[5] - numbers[1] / 0.3).abs() < 0.1 && (0.08..0.42).contains(&numbers[0]),
            "{vertex}"
        );
    }
    assert!(text.contains("\nv ") && text.contains("\nvt "));
}

#[test]
fn another_programs_frames_need_velocities_and_a_frame_rate() {
    let desk = Desk::new();
    for frame in 0..3 {
        let row = |k: u32| {
            format!(
                "{},{},{},2,0,0\n",
                f64::from(k % 4 + 2 * frame) / 10.0,
                f64::from(k / 4 % 4) / 10.0,
                f64::from(k / 16) / 10.0
            )
        };
        let rows: String = (0..64).map(row).collect();
        fs::write(desk.path(&format!("fluid_{frame}.csv")), format!("x,y,z,vx,vy,vz\n{rows}")).unwrap();
        fs::write(desk.path(&format!("bare_{frame}.csv")), format!("x,y,z,a,b,c\n{rows}")).unwrap();
    }
    assert!(desk.run("mesh fluid_{}.csv --track", 2).err.contains("--fps"));
    assert!(desk.run("mesh bare_{}.csv --track --fps 10", 2).err.contains("velocity"));
    assert!(desk.run("mesh fluid_{}.csv --track --fps 10", 0).out.contains("; 0 repairs"));
    for (key, complaint) in [
        ("fill.0.color=[2,0,0]", "no colour"),
        ("fill.0.color=red", "no colour"),
        ("surface.waves=true", "waves = {}"),
    ] {
        assert!(desk.run(&format!("check tank.toml --set {key}"), 2).err.contains(complaint), "{key}");
    }
}
