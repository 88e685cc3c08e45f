//! A simulation that is stepped one batch a frame.

use std::time::Instant;

use super::picture::Picture;
use crate::render::Stage;
use crate::simulation::Stop;
use crate::solver::Hand;
use crate::{Error, Gpu, Result, Scene, Simulation};

/// In s. A weightless liquid at rest would take steps of minutes, and never feel the hand.
const LONGEST_STEP: f64 = 0.1;

pub(super) struct Live {
    pub(super) simulation: Simulation,
    /// The scene that the simulation was last able to follow, without any tilt.
    pub(super) scene: Scene,
    /// Why it cannot go on.
    pub(super) failure: Option<String>,
    /// The kinds of the simulation's warnings that have been passed on.
    pub(super) warned: Vec<&'static str>,
    /// What the mouse does to the next batch.
    pub(super) hand: Option<Hand>,
    /// The capacity of the buffers that the last picture was made for.
    pictured_capacity: u32,
    /// The step to reach while paused.
    wanted_step: u64,
    /// When the batch in flight was begun, and its rounds.
    in_flight: Option<(Instant, u32)>,
    /// Of the last batch.
    rounds: u32,
    seconds_per_round: f64,
}

impl Live {
    pub(super) fn new(gpu: &Gpu, scene: &Scene) -> Result<Self> {
        let mut simulation = Simulation::new(gpu, scene)?;
        simulation.set_hand(None)?;
        Ok(Self {
            simulation,
            scene: scene.clone(),
            failure: None,
            warned: Vec::new(),
            hand: None,
            pictured_capacity: 0,
            wanted_step: 0,
            in_flight: None,
            rounds: 1,
            seconds_per_round: f64::INFINITY,
        })
    }

    /// A picture of the simulation's present buffers, with its spray.
    pub(super) fn picture(&mut self, gpu: &Gpu, stage: &Stage) -> Result<Picture> {
        let buffers = self.simulation.buffers();
        self.pictured_capacity = buffers.capacity;
        let mut picture = Picture::new(gpu, &buffers, stage)?;
        picture.renderer.show_spray(self.simulation.start_spray()?)?;
        Ok(picture)
    }

    pub(super) fn has_outgrown_its_picture(&self) -> bool {
        self.simulation.buffers().capacity != self.pictured_capacity
    }

    /// The length of a step, in s.
    pub(super) fn step(&self) -> f64 {
        self.simulation.stats().time_step.min(LONGEST_STEP)
    }

    pub(super) fn ask_for_a_step(&mut self) {
        self.wanted_step = self.wanted_step.max(self.simulation.stats().steps) + 1;
    }

    /// Where to stop for the single steps that have been asked for, unless they are done.
    pub(super) fn single_steps(&self) -> Option<Stop> {
        let time = Some(self.simulation.time() + LONGEST_STEP);
        (self.failure.is_none() && self.wanted_step > self.simulation.stats().steps)
            .then_some(Stop { time, step: Some(self.wanted_step) })
    }

    pub(super) fn fail(&mut self, error: &Error, tell: fn(&str)) {
        tell(&format!("error: {error}"));
        self.failure = Some(error.to_string());
    }

    /// Submits about `allowance` seconds of work towards `stop`.
    pub(super) fn start_batch(&mut self, stop: Stop, allowance: f64) -> Result<()> {
        let start = Instant::now();
        let fitting = ((allowance / self.seconds_per_round).round() as u32).clamp(1, 2 * self.rounds + 1);
        self.simulation.set_hand(self.hand)?;
        let rounds = self.simulation.submit_batch(stop, fitting)?;
        self.in_flight = (rounds > 0).then_some((start, rounds));
        Ok(())
    }

    /// Once the GPU is idle. Returns how long the batch took in s, if there was one.
    pub(super) fn finish_batch(&mut self) -> Result<Option<f64>> {
        let Some((start, rounds)) = self.in_flight.take() else { return Ok(None) };
        let seconds = start.elapsed().as_secs_f64();
        (self.rounds, self.seconds_per_round) = (rounds, seconds / f64::from(rounds));
        self.simulation.finish_batch()?;
        Ok(Some(seconds))
    }
}
