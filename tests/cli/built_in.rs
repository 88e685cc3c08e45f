use std::fs;

use super::desk::Desk;

#[test]
fn scenes_with_emitters_paddles_and_probes_run_as_printed() {
    let desk = Desk::new();
    for name in [
        "kleefsman",
        "pour-into-glass",
        "pour-on-object",
        "paddle",
        "toys",
        "fountain",
        "chocolate",
        "dam-break-2d",
    ] {
        fs::write(desk.path("mine.toml"), desk.run(&format!("scenes {name}"), 0).out).unwrap();
        desk.run(
            &format!("run mine.toml --particles 1500 --duration 0.1 --fps 10 --write none --out {name}"),
            0,
        );
        assert!(desk.metric(name, "particles")[1] > 0.0 && desk.metric(name, "max_speed")[1] > 0.3, "{name}");
    }
}
