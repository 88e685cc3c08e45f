//! Random scenes, with what is known of them without running them. Sizes are drawn in spacings.

use std::f64::consts::{PI, TAU};
use std::fmt::Write;
use std::path::Path;

use fastrand::Rng;
use glam::DVec3;

/// In particles, so that a scene takes seconds on a software driver.
const BUDGET: f64 = 600.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tank {
    Box,
    Tube,
    /// A box, as a file of triangles.
    Mesh,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Story {
    Rest,
    DamBreak,
    Drop,
    Tilt,
    Shake,
    /// A solid comes down to the floor, or nearly.
    SetDown,
    /// Two solids meet under water.
    Clap,
    /// A wall as wide as the tank pushes the liquid into half of it.
    Piston,
    Pour,
    Spring,
}

/// An obstacle that moves in a straight line until the time `arrival`, in s.
struct Obstacle {
    center: DVec3,
    half_size: DVec3,
    is_ball: bool,
    travel: DVec3,
    arrival: f64,
}

pub struct Trial {
    pub toml: String,
    /// In a few words.
    pub outline: String,
    /// In kg/m^3.
    pub density: f64,
    /// At the start, in m/s^2.
    pub gravity: DVec3,
    /// A fraction.
    pub most_lost_volume: f64,
    /// In J/kg.
    pub most_gain: f64,
    spacing: f64,
    is_flat: bool,
    tank: Tank,
    /// Its floor has its middle at the origin.
    size: DVec3,
    /// The amplitude along x, and the period in s.
    shake: (f64, f64),
    obstacles: Vec<Obstacle>,
    /// The particles in a layer, and the layers in a second.
    emission: (f64, f64),
}

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// Evenly on a logarithmic scale.
fn around(rng: &mut Rng, low: f64, high: f64) -> f64 {
    between(rng, low.ln(), high.ln()).exp()
}

fn one_of<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

impl Trial {
    /// A mesh that the scene needs is written to `folder`.
    pub fn random(seed: u64, folder: &Path) -> Self {
        use Story::*;
        let rng = &mut Rng::with_seed(seed);
        let story = one_of(rng, &[Rest, DamBreak, Drop, Tilt, Shake, SetDown, Clap, Piston, Pour, Spring]);
        let method = one_of(rng, &["dfsph", "dfsph", "dfsph", "iisph", "pcisph", "wcsph"]);
        let is_flat = rng.f64() < 0.4;
        let tank = match one_of(rng, &[Tank::Box, Tank::Box, Tank::Tube, Tank::Mesh]) {
            Tank::Tube if is_flat || matches!(story, Clap | Piston) => Tank::Box,
            tank => tank,
        };
        // The other two take ten times as many steps.
        let is_implicit = matches!(method, "dfsph" | "iisph");
        let budget = if is_implicit { BUDGET } else { 0.5 * BUDGET };
        let narrowest = if matches!(story, SetDown | Clap | Piston | DamBreak) { 10.0 } else { 4.0 };
        let width = around(rng, narrowest, if is_flat { 30.0 } else { 12.0 }).round();
        let breadth = match tank {
            Tank::Tube => width,
            _ if is_flat => 1.0,
            _ => between(rng, 4.0, 6.0).round(),
        };
        let deepest = (budget / (width * breadth)).clamp(5.0, if is_implicit { 150.0 } else { 40.0 });
        let depth = between(rng, 0.4 * deepest, deepest).round().max(4.0);
        // Most tanks are not a whole number of spacings wide.
        let slack = one_of(rng, &[0.0, 0.2, 0.45]);

        let (spacing, g) = (around(rng, 1e-4, 1.0), one_of(rng, &[9.81, 9.81, 1.62, 50.0]));
        let mut trial = Self {
            toml: String::new(),
            outline: format!("{story:?} in a {tank:?} of {width} x {depth} x {breadth}, {method}"),
            density: around(rng, 500.0, 14_000.0),
            gravity: DVec3::NEG_Y * g,
            most_lost_volume: if method == "wcsph" { 0.04 } else { 0.01 },
            most_gain: 0.0,
            spacing,
            is_flat,
            tank,
            size: DVec3::new(width + slack, 2.5 * depth + 6.0, breadth + slack),
            shake: (0.0, 1.0),
            obstacles: Vec::new(),
            emission: (0.0, 0.0),
        };
        let unit = (depth * spacing / g).sqrt();
        let duration = unit * if is_implicit { (100.0 / depth).clamp(1.2, 5.0) } else { 2.0 };
        let dimensions = if is_flat { 2 } else { 3 };
        trial.toml = format!("spacing = {spacing:e}\nduration = {duration:e}\ndimensions = {dimensions}\n");
        let (keys, tables) = trial.tell(story, rng, depth, duration);
        trial.toml += &keys;
        trial.choose_liquid(rng, method);
        trial.build_tank(rng, folder);
        trial.toml += &tables;
        trial
    }

    /// The scene's top-level keys and its tables for `story`, for liquid `depth` deep.
    fn tell(&mut self, story: Story, rng: &mut Rng, depth: f64, duration: f64) -> (String, String) {
        let (g, size, spacing) = (self.gravity.length(), self.size, self.spacing);
        let wave_speed = (g * depth * spacing).sqrt();
        let (mut low, mut high) = (size * DVec3::new(-0.5, 0.0, -0.5), (0.5 * size).with_y(depth));
        let (mut gravity, mut velocity, mut tables) = (self.vector(self.gravity), DVec3::ZERO, String::new());
        // The speed at which the liquid is driven.
        let mut driven = 0.0;
        let arrival = duration * between(rng, 0.3, 0.9);
        match story {
            Story::Rest => {}
            Story::DamBreak => high.x = low.x + (size.x * between(rng, 0.3, 0.6)).round(),
            Story::Drop => {
                let lift = DVec3::Y * between(rng, 1.0, 0.5 * depth).round();
                (low, high) = (low + lift, high + lift);
                velocity = wave_speed * DVec3::new(between(rng, -0.5, 0.5), between(rng, -1.5, 0.0), 0.0);
            }
            Story::Tilt => {
                let angle = between(rng, 0.2, PI);
                let turned = self.vector(g * DVec3::new(angle.sin(), -angle.cos(), 0.0));
                gravity = format!(
                    "[{{ time = 0, value = {gravity} }}, {{ time = {arrival:e}, value = {turned} }}]"
                );
                driven = (g * size.length() * spacing).sqrt();
            }
            Story::Shake => {
                let period = TAU * (size.x * spacing / (PI * g)).sqrt() * around(rng, 0.3, 2.0);
                self.shake = (size.x * between(rng, 0.02, 0.15), period);
                driven = TAU * self.shake.0 * spacing / period + wave_speed;
            }
            Story::SetDown => {
                let (is_ball, reach) = (rng.bool(), between(rng, 0.15, 0.28));
                let half_size =
                    if is_ball { DVec3::splat(reach * size.x) } else { reach * size.with_y(depth) };
                let center = DVec3::new(between(rng, -0.4, 0.4), depth + half_size.y + 0.5, 0.0);
                let travel = DVec3::NEG_Y * (depth + 0.5 - one_of(rng, &[0.0, 0.0, 0.5, -1.0]));
                self.obstacles.push(Obstacle { center, half_size, is_ball, travel, arrival });
            }
            Story::Clap => {
                let half_size = DVec3::new(1.0, 0.3 * depth.min(12.0), 0.3 * size.z);
                for side in [-1.0, 1.0] {
                    let center = DVec3::new(side * 0.3 * size.x, 0.5 * depth, 0.0);
                    let travel = DVec3::X * (side * half_size.x - center.x);
                    self.obstacles.push(Obstacle { center, half_size, is_ball: false, travel, arrival });
                }
            }
            Story::Piston => {
                let (center, half_size) =
                    (DVec3::X * (-0.5 * size.x - 0.5 * size.x), size * DVec3::new(0.5, 1.5, 1.0));
                let travel = DVec3::X * size.x * between(rng, 0.2, 0.5);
                self.obstacles.push(Obstacle { center, half_size, is_ball: false, travel, arrival });
                driven = wave_speed;
            }
            Story::Pour | Story::Spring => {
                let room = if self.is_flat { size.x } else { size.x.min(size.z) };
                let radius = one_of(rng, &[0.3, 0.8, 0.3 * room, 0.5 * room]);
                let (area, floor) = if self.is_flat {
                    (2.0 * radius, size.x)
                } else {
                    (PI * radius * radius, size.x * size.z)
                };
                // It adds no more than the depth.
                let speed = (wave_speed * around(rng, 0.05, 1.5))
                    .min(0.7 * depth * floor / area * spacing / duration);
                let (height, way) = if story == Story::Pour { (2.2 * depth, -1) } else { (0.0, 1) };
                tables = format!(
                    "[[emitter]]\nposition = {}\ndirection = [0, {way}, 0]\nradius = {:e}\nspeed = {speed:e}\n",
                    self.point(DVec3::Y * height),
                    radius * spacing
                );
                self.emission = (area, speed / spacing);
                driven = speed + wave_speed;
            }
        }
        for obstacle in &self.obstacles {
            // What it displaces has to get past it, through as little as 0.4 of the tank's width.
            let squeeze =
                if story == Story::SetDown { 1.0 - 2.0 * obstacle.half_size.x / size.x } else { 1.0 };
            driven += obstacle.travel.length() * spacing / obstacle.arrival / squeeze + 0.5 * wave_speed;
            let Obstacle { center, half_size, travel, .. } = *obstacle;
            let shape = if obstacle.is_ball {
                format!(
                    "sphere = {{ center = {}, radius = {:e} }}",
                    self.point(center),
                    half_size.x * spacing
                )
            } else {
                self.cuboid(center - half_size, center + half_size)
            };
            let keyframes =
                format!("[{{ time = 0 }}, {{ time = {arrival:e}, translate = {} }}]", self.point(travel));
            writeln!(tables, "[[solid]]\n{shape}\nkeyframes = {keyframes}").unwrap();
        }
        write!(tables, "[[fill]]\n{}\nvelocity = {}\n", self.cuboid(low, high), self.vector(velocity))
            .unwrap();
        // Liquid that is left alone may gain a hundredth of its depth, and a tenth of a spacing.
        self.most_gain = g * spacing * (0.01 * depth + 0.1) + 2.0 * driven * driven;
        (format!("gravity = {gravity}\n"), tables)
    }

    fn choose_liquid(&mut self, rng: &mut Rng, method: &str) {
        let (g, spacing) = (self.gravity.length(), self.spacing);
        let viscosity = one_of(rng, &[1e-3, 1e-3, 1e-3, 0.3, 5.0]) * spacing * (g * spacing).sqrt();
        // The capillary length is up to two spacings.
        let tension = one_of(rng, &[0.0, 0.0, 0.0, 0.5, 4.0]) * g * spacing * spacing;
        self.most_gain += tension / spacing;
        let kernel = one_of(rng, &["cubic", "cubic", "cubic", "wendland", "mueller"]);
        let support = if kernel == "mueller" { 2.0 } else { one_of(rng, &[2.0, 2.0, 2.0, 2.4]) };
        write!(
            self.toml,
            "[liquid]\ndensity = {:e}\nviscosity = {viscosity:e}\nsurface_tension = {:e}\n\
             [solver]\nmethod = '{method}'\nkernel = '{kernel}'\nsupport = {support}\n",
            self.density,
            tension * self.density
        )
        .unwrap();
        write!(self.outline, ", {kernel} {support}{}", if tension > 0.0 { ", tension" } else { "" }).unwrap();
    }

    fn build_tank(&mut self, rng: &mut Rng, folder: &Path) {
        let (low, high) = (self.size * DVec3::new(-0.5, 0.0, -0.5), self.size * DVec3::new(0.5, 1.0, 0.5));
        let shape = match self.tank {
            Tank::Box => self.cuboid(low, high),
            Tank::Tube => {
                let (end, radius) = (self.point(DVec3::Y * high.y), high.x * self.spacing);
                format!("cylinder = {{ start = [0, 0, 0], end = {end}, radius = {radius:e} }}")
            }
            Tank::Mesh => {
                // In 2D a mesh is cut through its middle, and has to reach well past that.
                let thick = if self.is_flat { DVec3::Z * 4.0 } else { DVec3::ZERO };
                let corner = |bits: u32| {
                    let is_high = glam::BVec3::new(bits & 1 > 0, bits & 2 > 0, bits & 4 > 0);
                    let DVec3 { x, y, z } = DVec3::select(is_high, high + thick, low - thick) * self.spacing;
                    format!("v {x} {y} {z}\n")
                };
                let faces = "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n";
                let path = folder.join(format!("tank-{}.obj", rng.u32(..)));
                std::fs::write(&path, (0..8).map(corner).collect::<String>() + faces).unwrap();
                format!("mesh = {{ file = '{}' }}", path.display())
            }
        };
        let grip = one_of(rng, &["", "", "", "friction = 0.02\n", "no_slip = true\n"]);
        write!(self.toml, "[[solid]]\n{shape}\ncontainer = true\n{grip}").unwrap();
        if let (amplitude @ 1e-9.., period) = self.shake {
            let swing = self.point(DVec3::X * amplitude);
            writeln!(self.toml, "oscillate = {{ translate = {swing}, period = {period:e} }}").unwrap();
        }
    }

    fn vector(&self, DVec3 { x, y, z }: DVec3) -> String {
        format!("[{x:e}, {y:e}, {z:e}]")
    }

    fn point(&self, in_spacings: DVec3) -> String {
        self.vector(in_spacings * self.spacing)
    }

    fn cuboid(&self, low: DVec3, high: DVec3) -> String {
        format!("box = {{ min = {}, max = {} }}", self.point(low), self.point(high))
    }

    /// The particles that must have been emitted by `time`. A start under water costs a layer, and one is under way.
    pub fn least_emitted(&self, time: f64) -> f64 {
        let (layer, rate) = self.emission;
        (0.95 * layer * rate * time - 2.0 * layer.max(1.0)).max(0.0)
    }

    /// Whether `position`, in m, is in the tank and outside the obstacles.
    pub fn has_room_at(&self, time: f64, position: DVec3) -> bool {
        let point = position / self.spacing;
        let in_tank =
            point - DVec3::new(self.shake.0 * (TAU * time / self.shake.1).sin(), 0.5 * self.size.y, 0.0);
        let is_round_enough = self.tank != Tank::Tube || in_tank.with_y(0.0).length() < 0.5 * self.size.x;
        let covers = |obstacle: &Obstacle| {
            let offset = point - obstacle.center - obstacle.travel * (time / obstacle.arrival).min(1.0);
            if obstacle.is_ball {
                offset.length() < obstacle.half_size.x
            } else {
                offset.abs().cmplt(obstacle.half_size).all()
            }
        };
        in_tank.abs().cmplt(0.5 * self.size).all() && is_round_enough && !self.obstacles.iter().any(covers)
    }
}
