use std::fs;

use super::desk::Desk;

#[test]
fn a_run_exports_the_shape_of_the_surface_in_slow_motion() {
    let desk = Desk::new();
    desk.run(
        "run cube-to-sphere --particles 512 --duration 0.025 --fields class,normal,curvature --out cube",
        0,
    );
    // Thirty frames to a second of playback, which is three times slower than life.
    assert_eq!(desk.frame_times("cube"), [0.0, 1.0 / 90.0, 2.0 / 90.0]);
    assert!(desk.metric("cube", "mean_tension_force").iter().all(|&force| force > 0.0));

    let name = "cube/particles_0000.vtk";
    let normals = desk.floats(name, "normal 3 512 float", 3 * 512);
    let on_surface = normals.chunks(3).filter(|normal| normal.iter().any(|&part| part != 0.0));
    assert_eq!(on_surface.count(), 8 * 8 * 8 - 6 * 6 * 6);
    assert!(normals[..3].iter().all(|&part| part < -0.4), "the first corner's is {:?}", &normals[..3]);
    assert!(desk.floats(name, "curvature 1 512 float", 512)[0] > 0.0);
}

#[test]
fn check_names_the_coefficient_that_a_model_picks() {
    let desk = Desk::new();
    let picked = desk.run("check cube-to-sphere --set tension.model=akinci", 0).out;
    assert!(picked.contains("akinci") && picked.contains("coefficient"), "{picked}");
    let idle = desk.run("check cube-to-sphere --set tension.coefficient=1", 0);
    assert!((idle.out + &idle.err).contains("has no effect"));
    assert!(desk.run("check cube-to-sphere --set tension.model=akinchi", 2).err.contains("`akinci`"));
}

#[test]
fn scenes_with_tension_run_as_printed() {
    let desk = Desk::new();
    for name in ["merging-cubes", "drop-on-board", "wetting-drops", "crown-splash", "dumbbell"] {
        fs::write(desk.path("mine.toml"), desk.run(&format!("scenes {name}"), 0).out).unwrap();
        desk.run(&format!("run mine.toml --particles 1500 --steps 5 --write none --out {name}"), 0);
        assert!(desk.metric(name, "mean_tension_force")[0] > 0.0, "{name}");
    }
}
