//! A simulation that is stepped one batch a frame.
//!
//! What is slow on the host happens between batches: compiling after an edit, growing, and updating a tracked mesh. For
//! that the simulation is lent to a worker. The window goes on drawing its buffers, and edits wait for its return.

use std::time::Instant;

use super::picture::Picture;
use super::task::Task;
use crate::geometry::TriangleMesh;
use crate::gpu::Recorder;
use crate::render::{Particles, Stage, Style, View};
use crate::simulation::{Stats, Stop};
use crate::solver::PointerRay;
use crate::{Body, Error, Gpu, Result, Scene, Simulation};

/// In s. A weightless liquid at rest would take steps of minutes, and never feel the pointer.
const LONGEST_STEP: f64 = 0.1;

/// The simulation, and its tracked mesh if that was asked for.
type Returned = (Simulation, Result<Option<TriangleMesh>>);

pub(super) struct Live {
    /// Unless it is lent.
    pub(super) simulation: Option<Simulation>,
    lent: Option<Task<Returned>>,
    /// Whether it has come back, and has not been stepped since.
    pub(super) owes_a_batch: bool,
    /// As of the last batch, like the next three. In s.
    pub(super) time: f64,
    pub(super) stats: Stats,
    pub(super) particle_count: u32,
    pub(super) bodies: Vec<Body>,
    /// The scene that the simulation was last able to follow, without any tilt.
    pub(super) scene: Scene,
    /// Why it cannot go on.
    pub(super) failure: Option<String>,
    /// The kinds of the simulation's warnings that have been passed on.
    warned: Vec<&'static str>,
    /// What the mouse does to the next batch.
    pub(super) pointer_ray: Option<PointerRay>,
    /// The capacity of the buffers that the last picture was made for.
    pictured_capacity: u32,
    /// The step whose tracked mesh that picture has.
    pictured_mesh: Option<u64>,
    /// The step to reach while paused.
    wanted_step: u64,
    /// When the batch in flight was begun, and its rounds.
    in_flight: Option<(Instant, u32)>,
    /// Of the last batch.
    rounds: u32,
    seconds_per_round: f64,
}

impl Live {
    /// Also returns its picture.
    pub(super) fn new(gpu: &Gpu, scene: &Scene, stage: &Stage) -> Result<(Self, Picture)> {
        let mut simulation = Simulation::new(gpu, scene)?;
        simulation.set_pointer(None)?;
        let picture = picture_of(gpu, &mut simulation, stage)?;
        let live = Self {
            time: simulation.time(),
            stats: simulation.stats(),
            particle_count: simulation.particle_count(),
            bodies: simulation.bodies(),
            pictured_capacity: simulation.buffers().capacity,
            simulation: Some(simulation),
            lent: None,
            owes_a_batch: false,
            scene: scene.clone(),
            failure: None,
            warned: Vec::new(),
            pointer_ray: None,
            pictured_mesh: None,
            wanted_step: 0,
            in_flight: None,
            rounds: 1,
            seconds_per_round: f64::INFINITY,
        };
        Ok((live, picture))
    }

    /// A new picture, if the simulation has moved to larger buffers.
    pub(super) fn grown_picture(&mut self, gpu: &Gpu, stage: &Stage) -> Result<Option<Picture>> {
        let has_grown =
            |simulation: &&mut Simulation| simulation.buffers().capacity != self.pictured_capacity;
        let Some(simulation) = self.simulation.as_mut().filter(has_grown) else { return Ok(None) };
        (self.pictured_capacity, self.pictured_mesh) = (simulation.buffers().capacity, None);
        picture_of(gpu, simulation, stage).map(Some)
    }

    /// The length of a step, in s.
    pub(super) fn step(&self) -> f64 {
        self.stats.time_step.min(LONGEST_STEP)
    }

    pub(super) fn ask_for_a_step(&mut self) {
        self.wanted_step = self.wanted_step.max(self.stats.steps) + 1;
    }

    /// Where to stop for the single steps that have been asked for, unless they are done.
    pub(super) fn single_steps(&self) -> Option<Stop> {
        let time = Some(self.time + LONGEST_STEP);
        (self.failure.is_none() && self.wanted_step > self.stats.steps)
            .then_some(Stop { time, step: Some(self.wanted_step) })
    }

    pub(super) fn fail(&mut self, error: &Error, observer: &dyn crate::run::Observer) {
        observer.note(&format!("error: {error}"));
        self.failure = Some(error.to_string());
    }

    fn lacks_mesh(&self, view: &View) -> bool {
        view.style == Style::Mesh && self.scene.is_tracked() && self.pictured_mesh != Some(self.stats.steps)
    }

    fn lacks_shapes(&self, view: &View) -> bool {
        view.shown_field().is_a_shape()
            && !self.simulation.as_ref().is_some_and(Simulation::can_report_shapes)
    }

    /// Whether a picture has to wait for the worker. An older tracked mesh will do, unless it has to be `exact`.
    pub(super) fn holds_up(&self, view: &View, exact: bool) -> bool {
        self.failure.is_none()
            && (self.lacks_shapes(view) || self.lacks_mesh(view) && (exact || self.pictured_mesh.is_none()))
    }

    /// Lends the simulation to a worker, if `view` or the next batch needs one. Returns whether it is lent.
    pub(super) fn lend(&mut self, gpu: &Gpu, view: &View) -> bool {
        let (wants_mesh, wants_shapes) = (self.lacks_mesh(view), self.lacks_shapes(view));
        let is_needed = |simulation: &mut Simulation| wants_mesh || wants_shapes || !simulation.is_prepared();
        if self.failure.is_none()
            && let Some(mut simulation) = self.simulation.take_if(is_needed)
        {
            let gpu = gpu.clone();
            let work = move |simulation: &mut Simulation| {
                let mesh = if wants_mesh { simulation.tracked_triangles(false)? } else { None };
                simulation.prepare()?;
                if wants_shapes {
                    simulation.report_shapes(&mut Recorder::new(&gpu))?;
                }
                Ok(mesh)
            };
            self.lent = Some(Task::spawn(move || {
                let outcome = work(&mut simulation);
                (simulation, outcome)
            }));
        }
        self.is_lent()
    }

    pub(super) fn is_lent(&self) -> bool {
        self.lent.is_some()
    }

    /// Takes the simulation back if the worker is done, and returns whether it was.
    pub(super) fn take_back(&mut self, picture: &mut Picture) -> Result<bool> {
        let Some((simulation, outcome)) = Task::take_finished(&mut self.lent) else { return Ok(false) };
        (self.simulation, self.owes_a_batch) = (Some(simulation), true);
        if let Some(mesh) = outcome? {
            (picture.renderer.tracked, picture.particles) = (Some(mesh), Particles::Moved);
            self.pictured_mesh = Some(self.stats.steps);
        }
        Ok(true)
    }

    /// Submits about `allowance` seconds of work towards `stop`.
    pub(super) fn start_batch(&mut self, stop: Stop, allowance: f64) -> Result<()> {
        let Some(simulation) = &mut self.simulation else { return Ok(()) };
        let start = Instant::now();
        let fitting = ((allowance / self.seconds_per_round).round() as u32).clamp(1, 2 * self.rounds + 1);
        simulation.set_pointer(self.pointer_ray)?;
        let rounds = simulation.submit_batch(stop, fitting)?;
        (self.in_flight, self.owes_a_batch) = ((rounds > 0).then_some((start, rounds)), false);
        self.take_figures();
        Ok(())
    }

    /// Once the GPU is idle. Returns how long the batch took in s, if there was one.
    pub(super) fn finish_batch(&mut self) -> Result<Option<f64>> {
        let (Some((start, rounds)), Some(simulation)) = (self.in_flight.take(), &mut self.simulation) else {
            return Ok(None);
        };
        let seconds = start.elapsed().as_secs_f64();
        (self.rounds, self.seconds_per_round) = (rounds, seconds / f64::from(rounds));
        let received = simulation.receive_batch();
        self.take_figures();
        received.map(|()| Some(seconds))
    }

    /// Whether the simulation can follow `scene`. It may finish a step for that.
    pub(super) fn update(&mut self, scene: &Scene, picture: &mut Picture) -> bool {
        let steps = self.stats.steps;
        let follows = self.simulation.as_mut().is_some_and(|simulation| simulation.update(scene));
        self.take_figures();
        if self.stats.steps != steps {
            picture.particles = Particles::Moved;
        }
        follows
    }

    fn take_figures(&mut self) {
        if let Some(simulation) = &self.simulation {
            (self.time, self.stats) = (simulation.time(), simulation.stats());
            (self.particle_count, self.bodies) = (simulation.particle_count(), simulation.bodies());
        }
    }

    pub(super) fn new_warnings(&mut self) -> Vec<String> {
        self.simulation.as_ref().map_or(Vec::new(), |simulation| simulation.new_warnings(&mut self.warned))
    }
}

/// Of the simulation's present buffers, with its spray.
fn picture_of(gpu: &Gpu, simulation: &mut Simulation, stage: &Stage) -> Result<Picture> {
    let mut picture = Picture::new(gpu, &simulation.buffers(), stage)?;
    picture.renderer.show_spray(simulation.spray_buffers()?)?;
    Ok(picture)
}
