//! Saying what has gone wrong, when, where and why.

use glam::{DVec3, Vec3};
use serde::Serialize;

use super::{Bounds, Finding, Health};
use crate::Error;
use crate::control::Progress;
use crate::flow::Ledger;
use crate::scene::{Method, Scene, Solid, Solver, calibration, number, rounded, sampling};
use crate::solver::Limits;

/// The fraction of the particles that closing solids may remove without a warning.
const CRUSHED: f32 = 0.01;
/// How near a place is to a solid or an emitter that is blamed for it, in spacings.
const NEAR: f64 = 3.0;

/// Something that has gone wrong in a run. The names of its fields, and its kinds, are promised to users' scripts.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Warning {
    pub(crate) kind: &'static str,
    /// When it began, in s.
    pub(crate) time: f64,
    /// Where it was worst then, in m.
    pub(crate) position: Vec3,
    /// The worst so far: a fraction, J/kg or a number of particles.
    pub(crate) value: f64,
    pub(crate) cause: String,
    /// All of the above, for a person.
    pub(crate) message: String,
}

/// All that is known of a run.
pub(crate) struct Case<'a> {
    pub(crate) scene: &'a Scene,
    pub(crate) seconds_per_tick: f32,
    pub(crate) progress: &'a Progress,
    pub(crate) health: &'a Health,
    pub(crate) ledger: Option<Ledger>,
}

impl Case<'_> {
    /// At most one of each kind, the earliest first.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let Health { compression, lost_volume, gained_energy, in_walls, .. } = self.health;
        type Symptom = fn(f64) -> String;
        let findings: [(_, _, Symptom); 4] = [
            ("compression", compression, |worst| {
                format!("liquid was compressed by up to {} %", percent(worst))
            }),
            ("lost_volume", lost_volume, |worst| {
                format!("the liquid lost up to {} % of its volume", percent(worst))
            }),
            ("gained_energy", gained_energy, |worst| {
                format!("the liquid gained {} J/kg of energy from nowhere", short(worst))
            }),
            ("in_walls", in_walls, |worst| format!("up to {worst} particles were in or beyond a wall")),
        ];
        let found = findings.into_iter().filter(|(_, finding, _)| finding.steps > 0);
        let mut warnings: Vec<_> = found
            .map(|(kind, finding, symptom)| {
                self.warning(
                    kind,
                    finding,
                    &symptom(finding.worst.into()),
                    self.cause(finding, matches!(kind, "compression" | "lost_volume")),
                )
            })
            .chain(self.crushing())
            .collect();
        warnings.sort_by(|a, b| a.time.total_cmp(&b.time));
        warnings
    }

    /// The error of a simulation that has halted at `time`, in s. `crowd` is the number of a particle's neighbours, if
    /// that is what halted it.
    pub(crate) fn blow_up(&self, time: f64, crowd: Option<u32>) -> Error {
        let Self { progress, health, .. } = *self;
        let fatal = Bounds::of(self.scene, self.seconds_per_tick).fatal_volume;
        let (symptom, position) = match crowd {
            Some(crowd) => (format!("{crowd} particles piled up around one"), health.densest),
            None if health.lost_volume.worst > fatal => (
                format!("the liquid lost {} % of its volume", percent(health.lost_volume.worst.into())),
                health.densest,
            ),
            None => (
                "particles became far faster than anything in the scene could make them".into(),
                health.fastest,
            ),
        };
        let now = Finding {
            position,
            clock: progress.clock,
            time_step: progress.time_step,
            pressure: progress.top_pressure,
            density_iterations: progress.density_iteration,
            viscosity_iterations: progress.viscosity_iteration,
            ..Finding::default()
        };
        // By the end everything is wrong. The cause shows in what went wrong first.
        let lasting = [health.compression, health.lost_volume]
            .into_iter()
            .filter(|it| it.streak > 0 && (it.steps == 0 || it.steps == it.streak));
        let first = lasting.min_by_key(|finding| finding.clock).unwrap_or(now);
        Error::unstable(format!(
            "the simulation blew up at {time:.4} s, in step {}, near {}: {symptom}\nlikely cause: {}",
            progress.steps,
            self.place(position),
            self.cause(&first, true)
        ))
    }

    fn warning(&self, kind: &'static str, finding: &Finding, symptom: &str, cause: String) -> Warning {
        let (time, position) = (self.seconds(finding.clock), finding.position);
        let message = format!(
            "from {time:.4} s on, first near {}, {symptom}\nlikely cause: {cause}",
            self.place(position)
        );
        Warning { kind, time, position, value: finding.worst.into(), cause, message }
    }

    fn crushing(&self) -> Option<Warning> {
        let ledger = self.ledger?;
        if ledger.most_crushed <= CRUSHED {
            return None;
        }
        let finding = Finding {
            position: ledger.first_crushed_at,
            clock: ledger.first_crushed,
            worst: ledger.crushed as f32,
            ..Finding::default()
        };
        let symptom = format!("{} of {} particles were removed", ledger.crushed, ledger.next_id);
        Some(self.warning(
            "crushed",
            &finding,
            &symptom,
            self.no_way_out(self.closing_solid(&finding).map(|(index, _)| index)),
        ))
    }

    /// `has_yielded` says that the fault is compression, which liquid that is soft or has no room would show.
    fn cause(&self, finding: &Finding, has_yielded: bool) -> String {
        (self.loose_setting(finding, has_yielded))
            .or_else(|| self.lack_of_room(finding).filter(|_| has_yielded))
            .unwrap_or_else(|| self.other_cause(finding, has_yielded))
    }

    /// A key of the solver that the scene has loosened, and that can explain `finding`.
    fn loose_setting(&self, finding: &Finding, has_yielded: bool) -> Option<String> {
        let solver = &self.scene.solver;
        if solver.cfl > 0.5 {
            Some(format!("solver.cfl = {} lets particles pass through each other; try 0.4", solver.cfl))
        } else if finding.viscosity_iterations >= solver.max_viscosity_iterations {
            let most = solver.max_viscosity_iterations;
            Some(format!(
                "the viscosity solve ran out of iterations; raise solver.max_viscosity_iterations from {most}"
            ))
        } else if solver.method == Method::Wcsph {
            (has_yielded && solver.sound_speed.is_some()).then(|| self.too_soft())
        } else if solver.max_iterations < Solver::default().max_iterations && self.is_spent(finding) {
            Some(self.out_of_iterations())
        } else {
            (solver.density_error > 0.01).then(|| {
                format!(
                    "solver.density_error = {} lets the liquid collapse; try 0.0005",
                    solver.density_error
                )
            })
        }
    }

    /// What drives the liquid, if that is under more pressure than the scene's fastest flow stagnates at.
    fn lack_of_room(&self, finding: &Finding) -> Option<String> {
        let time = self.seconds(finding.clock);
        if f64::from(finding.pressure) < 0.5 * calibration::expected_speed(self.scene).powi(2) {
            None
        } else if self.scene.emitters.iter().any(|emitter| emitter.speed_track().at(time) > 0.0) {
            let help = "give the liquid a way out or a sink, or the emitter a `stop`";
            Some(format!("an emitter pushes into a space that is closed or nearly so; {help}"))
        } else {
            self.closing_solid(finding).map(|(index, _)| self.no_way_out(Some(index)))
        }
    }

    fn other_cause(&self, finding: &Finding, has_yielded: bool) -> String {
        let (scene, pressure) = (self.scene, f64::from(finding.pressure));
        if let Some((index, _)) = self.closing_solid(finding).filter(|&(_, away)| away < NEAR * scene.spacing)
        {
            self.no_way_out(Some(index))
        } else if scene.solver.method == Method::Wcsph && has_yielded {
            self.too_soft()
        } else if self.is_spent(finding) {
            self.out_of_iterations()
        } else if f64::from(finding.time_step) * pressure.sqrt() > Limits::of(scene).pressure_length {
            format!(
                "steps of {} s are too long for a pressure of {} Pa; lower solver.max_time_step",
                short(finding.time_step.into()),
                short(pressure * scene.liquid.density)
            )
        } else if let Some(index) = self.emitter_near(finding) {
            format!(
                "`emitter.{index}` has too little room in front of it; move it away from solids, or use a smaller spacing"
            )
        } else if self.is_wedged(finding) {
            "liquid is wedged where solids leave less than two spacings; widen or close the gap, or use a smaller spacing".into()
        } else {
            "the time step is too long for this flow; lower solver.cfl or solver.max_time_step".into()
        }
    }

    fn is_spent(&self, finding: &Finding) -> bool {
        finding.density_iterations >= self.scene.solver.max_iterations
    }

    fn out_of_iterations(&self) -> String {
        let most = self.scene.solver.max_iterations;
        format!(
            "the pressure solve ran out of iterations; raise solver.max_iterations from {most}, or check that the liquid has room"
        )
    }

    fn too_soft(&self) -> String {
        let speed = short(Limits::of(self.scene).sound_speed);
        format!(
            "the liquid is too soft for this flow; raise solver.sound_speed from {speed} m/s, or check that it has room"
        )
    }

    fn no_way_out(&self, solid: Option<usize>) -> String {
        let solid = solid.map_or("a moving solid".into(), |index| format!("`solid.{index}`"));
        format!(
            "{solid} presses on liquid that has no way out; leave it a gap of two spacings, or stop the solid sooner"
        )
    }

    /// Of the solids that were moving and could close in on another, the nearest. With its distance, in m.
    fn closing_solid(&self, finding: &Finding) -> Option<(usize, f64)> {
        let (time, place) = (self.seconds(finding.clock), finding.position.as_dvec3());
        let pose = |solid: &Solid, time: f64| {
            let placed = solid.placed_at(time);
            (placed.center, placed.rotation)
        };
        let is_moving = |solid: &Solid| pose(solid, 0.999 * time) != pose(solid, 1.001 * time + 1e-9);
        let solids = self
            .scene
            .solids
            .iter()
            .enumerate()
            .filter(|(_, solid)| self.scene.can_close_gaps() && is_moving(solid));
        solids
            .map(|(index, solid)| (index, sampling::clearance_at(solid, time, place)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Whether solids leave the place no room for a particle to move aside, along some axis. Where free ones were
    /// then is not known.
    fn is_wedged(&self, finding: &Finding) -> bool {
        let (time, place) = (self.seconds(finding.clock), finding.position.as_dvec3());
        let is_blocked =
            |offset: DVec3| {
                self.scene.solids.iter().filter(|solid| !solid.is_free()).any(|solid| {
                    sampling::clearance_at(solid, time, place + self.scene.spacing * offset) < 0.0
                })
            };
        DVec3::AXES[..self.scene.dimensions as usize]
            .iter()
            .any(|&axis| is_blocked(axis) && is_blocked(-axis))
    }

    fn emitter_near(&self, finding: &Finding) -> Option<usize> {
        let (time, place) = (self.seconds(finding.clock), finding.position.as_dvec3());
        self.scene.emitters.iter().position(|emitter| {
            emitter.path().at(time).distance(place)
                < emitter.mouth().area().sqrt() + NEAR * self.scene.spacing
        })
    }

    fn seconds(&self, clock: u64) -> f64 {
        clock as f64 * f64::from(self.seconds_per_tick)
    }

    /// To a tenth of a spacing or better.
    fn place(&self, position: Vec3) -> String {
        let decimals = (1.0 - self.scene.spacing.log10().floor()).max(0.0) as usize;
        let coordinates = position.to_array().map(|coordinate| format!("{coordinate:.decimals$}"));
        format!("({}) m", coordinates[..self.scene.dimensions as usize].join(", "))
    }
}

fn short(value: f64) -> String {
    number(rounded(value, 2))
}

fn percent(fraction: f64) -> String {
    short(100.0 * fraction)
}
