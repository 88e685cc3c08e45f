//! Bodies float, hover and sink by their density alone.

use std::f64::consts::PI;

use super::*;

/// A body is this many spacings across, and its tank this many.
const ACROSS: f64 = 10.0;
const TANK: f64 = 20.0;

#[derive(Clone, Copy, Debug)]
struct Case {
    is_ball: bool,
    is_mesh: bool,
    is_flat: bool,
    /// In m.
    spacing: f64,
    /// Over the liquid's.
    density: f64,
}

impl Case {
    const BOX: Self = Self { is_ball: false, is_mesh: false, is_flat: false, spacing: 0.02, density: 0.5 };

    /// The time of a fall through the body's size, about. In s.
    fn time_scale(self) -> f64 {
        (ACROSS * self.spacing / GRAVITY).sqrt()
    }

    fn mask(self) -> DVec3 {
        DVec3::ONE.with_z(f64::from(!self.is_flat))
    }

    /// The body has its centre at `height`, and the liquid is `depth` deep. Both are in spacings.
    fn start(self, depth: f64, height: f64, settings: &str) -> Simulation {
        let (spacing, folder) = (self.spacing, tempfile::tempdir().unwrap());
        let (center, half) = (spacing * dvec3(0.5 * TANK, height, 0.5 * TANK), 0.5 * ACROSS * spacing);
        let mesh = |sides, profile: &[[f64; 2]]| {
            let file = lathed(&folder, sides, profile);
            format!("mesh = {{ file = {file}, scale = {half} }}, translate = {:?}", center.to_array())
        };
        let meridian = (0..=32).map(|ring| (PI * f64::from(ring) / 32.0).sin_cos().into());
        let shape = match (self.is_ball, self.is_mesh) {
            (false, false) => cuboid(center, DVec3::splat(2.0 * half)),
            (true, false) => format!("sphere = {{ center = {:?}, radius = {half} }}", center.to_array()),
            (false, true) => mesh(4, &[[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [0.0, 1.0]]),
            (true, true) => mesh(64, &meridian.collect::<Vec<_>>()),
        };
        simulate(&format!(
            "spacing = {spacing}\ndimensions = {}\n{settings}
             fill = [{{ box = {{ min = [0, 0, 0], max = {:?} }} }}]
             solid = [{}, {{ {shape}, density = {} }}]",
            if self.is_flat { 2 } else { 3 },
            (spacing * dvec3(TANK, depth, TANK)).to_array(),
            tank(spacing * dvec3(TANK, 40.0, TANK)),
            1000.0 * self.density,
        ))
    }

    /// The height of the waterline over the body's centre by Archimedes, in spacings.
    fn waterline(self, rotation: DQuat) -> f64 {
        // Multiples of these fill a cube evenly.
        let step = DVec3::from([1, 2, 3].map(|power| 1.220_744_084_605_76_f64.powi(-power)));
        let points = (0..100_000).map(|index| ((f64::from(index) * step).fract() - 0.5) * self.mask());
        let inside = points.filter(|point| !self.is_ball || point.length() < 0.5);
        let mut heights: Vec<_> = inside.map(|point| ACROSS * (rotation * point).y).collect();
        let index = (self.density * heights.len() as f64) as usize;
        *heights.select_nth_unstable_by(index, f64::total_cmp).1
    }

    /// In particles.
    fn volume(self) -> f64 {
        match (self.is_flat, self.is_ball) {
            (true, is_ball) => ACROSS.powi(2) * if is_ball { PI / 4.0 } else { 1.0 },
            (false, is_ball) => ACROSS.powi(3) * if is_ball { PI / 6.0 } else { 1.0 },
        }
    }

    /// It is let go a spacing above where it would float upright.
    fn floats(self, settings: &str) {
        let depth = 6.0 + (ACROSS * self.density).round();
        let mut simulation = self.start(depth, depth + 1.0 - self.waterline(DQuat::IDENTITY), settings);
        let floor = if self.is_flat { TANK } else { TANK * TANK };
        let level = (f64::from(simulation.particle_count()) + self.density * self.volume()) / floor;
        let path = follow(&mut simulation, 28.0 * self.time_scale(), 35.0 * self.time_scale(), 20);
        let error = |body: &Body| position(body).y / self.spacing + self.waterline(rotation(body)) - level;
        let speed = |body: &Body| velocity(body).length() * self.time_scale() / (ACROSS * self.spacing);
        let [error, speed] =
            [mean(path.iter().map(|at| error(&at.1))), mean(path.iter().map(|at| speed(&at.1)))];
        expect_below(&format!("{self:?} {settings}: height over Archimedes's, in spacings"), error, 0.25);
        expect_below("  its speed over sqrt(g × size)", speed, 0.03);
        assert_eq!(simulation.warnings(), [""; 0]);
    }

    fn hovers(self) {
        let mut simulation = Self { density: 1.0, ..self }.start(20.0, 10.0, "");
        let path = follow(&mut simulation, 0.0, 21.0 * self.time_scale(), 10);
        let drifts = path.iter().map(|at| position(&at.1).distance(position(&path[0].1)) / self.spacing);
        expect_below(
            &format!("{self:?} at a density of 1: drift in spacings"),
            drifts.fold(0.0, f64::max),
            1.0,
        );
    }

    fn sinks(self) {
        let mut simulation = self.start(16.0, 9.0, "");
        let (_, body) = follow(&mut simulation, 0.0, 35.0 * self.time_scale(), 1)[1];
        let gap = position(&body).y / self.spacing - 0.5 * ACROSS;
        // A body that is barely heavier than the liquid does not squeeze out the last layer of particles.
        let layers = f64::from(self.density < 2.0);
        expect_below(&format!("{self:?}: gap to the floor, in spacings"), gap, layers + 0.25);
        let speed = velocity(&body).length() * self.time_scale() / (ACROSS * self.spacing);
        expect_below("  its speed over sqrt(g × size)", speed, 0.03);
        assert_eq!(simulation.warnings(), [""; 0]);
    }

    fn obeys_archimedes(self) {
        for is_ball in [false, true] {
            let case = Self { is_ball, ..self };
            [0.05, 0.3, 0.5, 0.9].into_iter().for_each(|density| Self { density, ..case }.floats(""));
            case.hovers();
            [1.1, 8.0].into_iter().for_each(|density| Self { density, ..case }.sinks());
        }
    }
}

#[test]
fn in_2d_a_disc_floats_hovers_and_sinks() {
    let disc = Case { is_flat: true, is_ball: true, ..Case::BOX };
    Case { density: 0.3, ..disc }.floats("");
    disc.hovers();
    Case { density: 8.0, ..disc }.sinks();
}

#[test]
#[ignore = "long; run by `make validate`"]
fn in_2d_a_light_box_floats_under_every_solver() {
    for solver in SOLVERS {
        Case { is_flat: true, density: 0.05, ..Case::BOX }.floats(&format!("solver.method = '{solver}'"));
    }
}

#[test]
#[ignore = "long; run by `make validate`"]
fn boxes_and_balls_obey_archimedes() {
    Case::BOX.obeys_archimedes();
}

#[test]
#[ignore = "long; run by `make validate`"]
fn meshes_obey_archimedes() {
    Case { is_mesh: true, ..Case::BOX }.obeys_archimedes();
}

#[test]
#[ignore = "long; run by `make validate`"]
fn bodies_a_hundredth_the_size_obey_archimedes() {
    Case { spacing: 0.0002, ..Case::BOX }.obeys_archimedes();
}

#[test]
fn a_square_bar_of_half_the_density_floats_on_its_corner_and_a_light_one_flat() {
    for (density, start, expected) in [(0.5, 10.0, 45.0), (0.1, 20.0, 0.0)] {
        let mut simulation = simulate(&format!(
            "spacing = 0.02\ndimensions = 2\nfill = [{{ box = {{ min = [0, 0], max = [0.6, 0.24] }} }}]
             solid = [{}, {{ {}, rotate = [0, 0, {start}], density = {} }}]",
            tank(DVec3::splat(0.6)),
            cuboid(dvec3(0.3, 0.34 - 0.2 * density, 0.0), DVec3::splat(0.2)),
            1000.0 * density
        ));
        let path = follow(&mut simulation, 5.0, 7.0, 40);
        let angle = mean(path.iter().map(|at| rotation(&at.1).to_scaled_axis().z.to_degrees()));
        expect_below(&format!("a bar of density {density}: degrees from {expected}"), angle - expected, 5.0);
    }
}

#[test]
#[ignore = "long; run by `make validate`"]
fn an_open_boat_carries_a_load_and_sinks_when_filled() {
    let folder = tempfile::tempdir().unwrap();
    // It displaces 9.2 litres up to its rim. Its hull has 3.6, and weighs 4.3 kg.
    let hull =
        lathed(&folder, 4, &[[0.0, 0.0], [0.12, 0.0], [0.12, 0.16], [0.1, 0.16], [0.1, 0.02], [0.0, 0.02]]);
    let keel_of = |liquid: &str, load: &str| {
        let mut simulation = simulate(&format!(
            "spacing = 0.02
             fill = [{{ box = {{ min = [0, 0, 0], max = [0.4, 0.14, 0.4] }} }}, {liquid}]
             solid = [{}, {{ mesh = {{ file = {hull} }}, translate = [0.2, 0.14, 0.2], density = 1200 }}, {load}]",
            tank(dvec3(0.4, 0.6, 0.4)),
        ));
        let above_keel = simulation.bodies()[0].position[1] - 0.14;
        mean(follow(&mut simulation, 3.0, 4.0, 20).iter().map(|at| position(&at.1).y - above_keel))
    };
    let load = format!("{{ {}, mass = 2 }}", cuboid(dvec3(0.2, 0.18, 0.2), dvec3(0.12, 0.04, 0.12)));
    let displaced = (1200.0 * (0.24 * 0.24 * 0.16 - 0.2 * 0.2 * 0.14) + 2.0) / 1000.0;
    let expected = 0.14 + displaced / 0.16 - displaced / 0.0576;
    expect_below(
        "a loaded boat: height over Archimedes's, in spacings",
        (keel_of("", &load) - expected) / 0.02,
        0.25,
    );
    // It is then barely heavier than the liquid, and may rest on a layer of particles.
    let water = "{ box = { min = [0.1, 0.16, 0.1], max = [0.3, 0.3, 0.3] } }";
    expect_below("a filled boat: gap to the floor, in spacings", keel_of(water, "") / 0.02, 1.25);
}
