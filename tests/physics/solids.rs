//! Meshes, thin and curved walls, and fills that meet them.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;

use super::*;

const SPACING: f64 = 0.02;

/// Mesh files that last as long as this does.
pub struct Lathe(tempfile::TempDir);

impl Lathe {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// The shape of a `profile` of radii and heights, turned about y. Reversing the profile turns it inside out.
    pub fn turn(&self, profile: impl IntoIterator<Item = [f64; 2]>, segments: usize) -> String {
        let mut text = String::new();
        for (ring, [radius, y]) in profile.into_iter().enumerate() {
            for segment in 0..segments {
                let (sine, cosine) = (TAU * (segment as f64 + 0.5) / segments as f64).sin_cos();
                writeln!(text, "v {} {y} {}", radius * cosine, -radius * sine).unwrap();
            }
            for segment in (0..segments).filter(|_| ring > 0) {
                let [a, b] = [segment, (segment + 1) % segments].map(|place| ring * segments + place + 1);
                writeln!(text, "f {} {} {b} {a}", a - segments, b - segments).unwrap();
            }
        }
        let path = self.0.path().join(format!("{}.obj", self.0.path().read_dir().unwrap().count()));
        std::fs::write(&path, text).unwrap();
        format!("mesh = {{ file = '{}' }}", path.display())
    }

    fn ball(&self, radius: f64) -> String {
        self.turn(
            (0..=24)
                .map(|ring| PI * f64::from(ring) / 24.0)
                .map(|angle| [radius * angle.sin(), -radius * angle.cos()]),
            48,
        )
    }
}

fn top_speed(simulation: &Simulation) -> f64 {
    vectors(&simulation.particles().unwrap().velocities)
        .iter()
        .map(|velocity| velocity.length())
        .fold(0.0, f64::max)
}

/// Without gravity nothing should move, so any speed is a kick.
fn expect_calm_start(what: &str, fills: &str, solids: &str) -> Vec<DVec3> {
    let mut simulation = simulate(&format!(
        "spacing = {SPACING}\ngravity = [0, 0, 0]\nsolver.max_time_step = 0.005\nfill = [{fills}]\nsolid = [{solids}]"
    ));
    let start = vectors(&simulation.particles().unwrap().positions);
    let nearest = |index: usize| {
        start[..index].iter().map(|other| other.distance(start[index])).fold(SPACING, f64::min)
    };
    let overlap = 1.0 - (0..start.len()).map(nearest).fold(SPACING, f64::min) / SPACING;
    expect_below(&format!("{what}, deepest overlap in spacings"), overlap, 0.3);
    simulation.advance_steps(5).unwrap();
    expect_below(
        &format!("{what}, top speed over sqrt(g spacing)"),
        top_speed(&simulation) / (GRAVITY * SPACING).sqrt(),
        0.1,
    );
    start
}

const BLOCK: &str = "box = { min = [-0.12, -0.12, -0.12], max = [0.12, 0.12, 0.12] }";

#[test]
fn fills_that_overlap_a_sphere_or_each_other_start_calmly() {
    let lathe = Lathe::new();
    let tank = "{ box = { min = [-0.12, -0.12, -0.12], max = [0.12, 1, 0.12] }, container = true }";
    for ball in ["sphere = { center = [0, 0, 0], radius = 0.07 }".to_owned(), lathe.ball(0.07)] {
        let start = expect_calm_start(
            "sphere in a block",
            &format!("{{ {BLOCK} }}"),
            &format!("{tank}, {{ {ball} }}"),
        );
        assert!(start.iter().all(|position| position.length() > 0.07 + 0.3 * SPACING));
    }
    let bowl = "{ sphere = { center = [0, 0.06, 0], radius = 0.11 }, container = true }";
    expect_calm_start("block in a bowl", &format!("{{ {BLOCK} }}"), bowl);
    expect_calm_start("a sealed sphere, full", &format!("{{ {BLOCK} }}"), &bowl.replace("0.06", "0"));
    let twice = expect_calm_start("the same block twice", &format!("{{ {BLOCK} }}, {{ {BLOCK} }}"), tank);
    assert_eq!(twice.len(), 12 * 12 * 12);
    for offset in ["[0.01, 0.01, 0.01]", "[0.01, 0.13, 0]"] {
        expect_calm_start(
            "offset blocks",
            &format!("{{ {BLOCK} }}, {{ {BLOCK}, translate = {offset} }}"),
            tank,
        );
    }
}

#[test]
fn a_block_starts_calmly_in_tanks_whose_length_steps_by_a_quarter_spacing() {
    let lathe = Lathe::new();
    let cube = lathe.turn([[0.0, 0.0], [0.5_f64.sqrt(), 0.0], [0.5_f64.sqrt(), 1.0], [0.0, 1.0]], 4);
    for quarters in -3..=4 {
        let length = 0.12 + 0.25 * SPACING * f64::from(quarters);
        let mesh = cube.replace(
            " }",
            &format!(", scale = [{length}, 0.3, 0.08] }}, translate = [{}, 0, 0.04]", length / 2.0),
        );
        for tank in [format!("box = {{ min = [0, 0, 0], max = [{length}, 0.3, 0.08] }}"), mesh] {
            let fill = "{ box = { min = [0, 0, 0], max = [0.12, 0.1, 0.08] } }";
            let start = expect_calm_start(
                &format!("tank of {length:.3} m"),
                fill,
                &format!("{{ {tank}, container = true }}"),
            );
            assert_eq!(start.len(), if quarters < 0 { 100 } else { 120 });
        }
    }
}

#[test]
fn a_jet_does_not_pass_a_thin_mesh_but_touches_it_and_flies_past_its_rim() {
    let lathe = Lathe::new();
    let plate = [[0.0, -0.002], [0.3, -0.002], [0.3, 0.0], [0.0, 0.0]];
    let plates = [
        lathe.turn(plate, 32),
        lathe.turn(plate.into_iter().rev(), 32),
        lathe.turn([[0.0, 0.0], [0.3, 0.0]], 32),
    ];
    for plate in plates {
        let mut simulation = simulate(&format!(
            "spacing = {SPACING}\ngravity = [0, 0, 0]\nsolid = [{{ {plate} }}]
             fill = [{{ cylinder = {{ start = [0, 0.03, 0], end = [0, 0.23, 0], radius = 0.05 }}, velocity = [0.5, -10, 0] }},
                     {{ box = {{ min = [0.31, 0.02, -0.01], max = [0.33, 0.04, 0.01] }}, velocity = [0, -10, 0] }}]"
        ));
        let mut closest = f64::INFINITY;
        for frame in 1..=8 {
            simulation.advance_to(0.002 * f64::from(frame)).unwrap();
            let positions = vectors(&simulation.particles().unwrap().positions);
            let over_the_plate = positions.iter().filter(|position| position.x.hypot(position.z) < 0.29);
            closest = over_the_plate.map(|position| position.y).fold(closest, f64::min);
        }
        assert!(closest > 0.0, "{plate} leaks");
        expect_below("jet on a plate, gap in spacings", closest / SPACING, 0.5);
        let past_the_rim = vectors(&simulation.particles().unwrap().velocities).pop().unwrap();
        expect_below(
            "drop a spacing beside a plate, change of speed",
            past_the_rim.distance(-10.0 * DVec3::Y),
            1e-3,
        );
    }
}

#[test]
fn a_thin_cup_lets_a_jet_in_and_holds_it() {
    let (lathe, radius, height) = (Lathe::new(), 0.1, 0.5);
    let skin = [[radius, height], [radius, 0.0], [0.0, 0.0]];
    let thick = [[0.0, -0.004], [radius + 0.004, -0.004], [radius + 0.004, height]].into_iter().chain(skin);
    let cups = [
        lathe.turn(thick.clone(), 32),
        lathe.turn(thick.rev(), 32),
        lathe.turn(skin, 32),
        format!("{}, container = true", lathe.turn(skin.into_iter().rev(), 32)),
    ];
    for cup in cups {
        let mut simulation = simulate(&format!(
            "spacing = {SPACING}\nsolid = [{{ {cup} }}]
             fill = [{{ cylinder = {{ start = [0, 0.52, 0], end = [0, 0.72, 0], radius = 0.06 }}, velocity = [0.3, -10, 0] }}]"
        ));
        let (mut lowest, mut widest) = (f64::INFINITY, 0.0_f64);
        // By the end the splash is on its way up, and has not reached the brim.
        for frame in 1..=7 {
            simulation.advance_to(0.01 * f64::from(frame)).unwrap();
            for position in vectors(&simulation.particles().unwrap().positions) {
                (lowest, widest) = (lowest.min(position.y), widest.max(position.x.hypot(position.z)));
            }
        }
        assert!(lowest > 0.0 && widest < radius, "{cup} leaks: {lowest}, {widest}");
        expect_below("jet into a cup, gap in spacings", lowest.max(radius - widest) / SPACING, 0.5);
    }
}

#[test]
fn drops_do_not_wedge_into_the_sharp_tip_of_an_open_mesh() {
    let lathe = Lathe::new();
    let mut simulation = simulate(&format!(
        "spacing = {SPACING}\nsolid = [{{ {} }}]
         fill = [{{ box = {{ min = [-0.009, 0.22, -0.01], max = [0.011, 0.28, 0.01] }}, velocity = [0.1, -10, 0.2] }}]",
        lathe.turn([[0.0, 0.0], [0.05, 0.3]], 3)
    ));
    simulation.advance_to(0.1).unwrap();
    let positions = vectors(&simulation.particles().unwrap().positions);
    assert_eq!(positions.len(), 3);
    for position in positions {
        let inscribed_radius = 0.025 * position.y / 0.3;
        assert!(inscribed_radius - position.x.hypot(position.z) > 0.1 * SPACING, "{position}");
    }
}

#[test]
fn liquid_flows_down_a_slot_one_particle_wide() {
    let lathe = Lathe::new();
    let cheek = lathe
        .turn([[0.0, 0.0], [0.5_f64.sqrt(), 0.0], [0.5_f64.sqrt(), 1.0], [0.0, 1.0]], 4)
        .replace(" }", ", scale = [0.1, 0.1, 0.2] }");
    for cheek in ["box = { min = [-0.05, 0, -0.1], max = [0.05, 0.1, 0.1] }", &cheek] {
        let mut simulation = simulate(&format!(
            "spacing = {SPACING}\nfill = [{{ box = {{ min = [-0.05, 0, 0], max = [0.05, 0.24, 0.08] }} }}]
             solid = [{{ box = {{ min = [-0.05, -0.3, 0], max = [0.05, 0.4, 0.08] }}, container = true }},
                      {{ {cheek}, translate = [-0.06, 0, 0] }}, {{ {cheek}, translate = [0.06, 0, 0] }}]"
        ));
        // The lattice arches over the slot at first, and gives way after about 0.3 s.
        simulation.advance_to(0.5).unwrap();
        let positions = vectors(&simulation.particles().unwrap().positions);
        assert!(
            positions.iter().all(|position| !(0.0..0.1).contains(&position.y) || position.x.abs() < 0.01)
        );
        let through = positions.iter().filter(|position| position.y < 0.0).count();
        assert!(through > 30, "{cheek}: only {through} came through, and the slot starts with 20");
        expect_below("slot, top speed over that of free fall", top_speed(&simulation) / (GRAVITY * 0.5), 1.0);
    }
}

/// The numbers of a CSV file, row by row.
fn rows(path: std::path::PathBuf) -> Vec<Vec<f64>> {
    let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    std::fs::read_to_string(path).unwrap().lines().skip(1).map(row).collect()
}

#[test]
#[ignore = "three tanks for two seconds each; run by `make validate`"]
fn a_submerged_sphere_raises_the_level_by_its_volume_and_feels_its_buoyancy() {
    let (lathe, radius, area) = (Lathe::new(), 0.1_f64, 0.32 * 0.32);
    // The volume under the level, the number of particles, and the mean lift on the last solid in the second second.
    let settle = |ball: &str| {
        let scene = format!(
            "spacing = {SPACING}\nduration = 2\nfill = [{{ box = {{ min = [-0.16, -0.16, -0.16], max = [0.16, 0.24, 0.16] }} }}]
             solid = [{{ box = {{ min = [-0.16, -0.16, -0.16], max = [0.16, 1, 0.16] }}, container = true }}, {{ {ball} }}]
             probe = [{{ name = 'lift', force = {{ solid = 1, direction = [0, 1, 0] }} }}]"
        );
        let folder = lathe.0.path();
        std::fs::write(folder.join("tank.toml"), scene).unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_meniscus"));
        command.args("run tank.toml --out run --force --fps 1 --particle-format csv".split(' '));
        assert!(command.current_dir(folder).output().unwrap().status.success());
        // A slab of thickness d has the moment area * d^2 / 2 about its bottom, which lies above the sphere.
        let particles = rows(folder.join("run/particles_0002.csv"));
        let moment: f64 = particles.iter().map(|row| (row[1] - 0.14).max(0.0) * SPACING.powi(3)).sum();
        let lift =
            mean(rows(folder.join("run/probes.csv")).iter().filter(|row| row[0] > 1.0).map(|row| row[1]));
        (area * (0.3 + (2.0 * moment / area).sqrt()), particles.len() as f64, lift)
    };
    let (plain_volume, plain_count, _) = settle("sphere = { center = [0, 0.8, 0], radius = 0.1 }");
    let volume = 4.0 / 3.0 * PI * radius.powi(3);
    for (name, ball) in [
        ("primitive", format!("sphere = {{ center = [0, 0, 0], radius = {radius} }}")),
        ("mesh", lathe.ball(radius)),
    ] {
        let (under_level, count, lift) = settle(&ball);
        let displaced = under_level - plain_volume * count / plain_count;
        expect_below(
            &format!("submerged {name} sphere, error in the level's rise"),
            displaced / volume - 1.0,
            0.05,
        );
        expect_below(
            &format!("submerged {name} sphere, error in buoyancy"),
            lift / (1000.0 * GRAVITY * volume) - 1.0,
            0.1,
        );
    }
}
