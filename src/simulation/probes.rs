//! A simulation's probes, which cost nothing until someone asks for their readings.

use super::{Batch, Simulation};
use crate::Result;
use crate::feature::{Feature, Stage};
use crate::gpu::Recorder;
use crate::probe::{self, Probes, Reading};

// A batch also completes the step that the batch before it left unread.
const _: () = assert!(Batch::MOST_ROUNDS < probe::ROWS);

impl Simulation {
    /// Reads the scene's probes after every step from now on. Before the first step it reads them at once, too.
    pub fn start_probes(&mut self) -> Result<()> {
        if self.features.probes.is_some() || self.scene.probes.is_empty() {
            return Ok(());
        }
        let steps = self.progress.steps;
        let probes = Probes::new(&self.gpu, &self.scene, if steps == 0 { 0 } else { steps + 1 })?;
        let name = self.features.probes.insert(probes).name();
        let (gpu, seconds) = (self.gpu.clone(), self.seconds_of_ticks());
        let mut recorder = Recorder::new(&gpu);
        self.make_step()?.schedules[name].record(Stage::AfterStep, &mut recorder);
        let Some(probes) = &mut self.features.probes else { return Ok(()) };
        probes.request(&mut recorder);
        recorder.submit();
        gpu.wait()?;
        probes.receive(&self.progress, &seconds)
    }

    /// The probes' readings since the last call, one for each step. There are none before [`Self::start_probes`].
    pub fn take_readings(&mut self) -> Vec<Reading> {
        self.features.probes.as_mut().map(|probes| std::mem::take(&mut probes.readings)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::super::Stop;
    use super::*;
    use crate::solver::Iterations;
    use crate::{Gpu, Particles, Scene};

    const SPLASH: &str = "spacing = 0.02
        fill = [{ box = { min = [0, 0, 0], max = [0.16, 0.2, 0.12] }, velocity = [1.5, -1, 0] }]
        solid = [{ box = { min = [0, 0, 0], max = [0.3, 0.4, 0.12] }, container = true },
                 { sphere = { center = [0.22, 0, 0.06], radius = 0.05 } }]
        probe = [{ name = 'f', force = { solid = 1, direction = [1, 0, 0] } },
                 { name = 'p', pressure = [0.15, 0, 0.06] }, { name = 'h', height = [0.15, 0.05] }]";

    /// `meddle` is called before every batch.
    fn outcome(gpu: &Gpu, mut meddle: impl FnMut(&mut Simulation)) -> (Particles, Vec<Reading>) {
        let mut simulation = Simulation::new(gpu, &Scene::from_toml(SPLASH).unwrap()).unwrap();
        for time in [0.03, 0.07] {
            meddle(&mut simulation);
            while !simulation.advance_batch(Stop { time: Some(time), step: None }).unwrap() {
                meddle(&mut simulation);
            }
        }
        (simulation.particles().unwrap(), simulation.take_readings())
    }

    fn start(simulation: &mut Simulation) {
        simulation.start_probes().unwrap();
    }

    #[test]
    fn readings_are_repeatable_and_leave_the_liquid_alone() {
        let gpu = Gpu::for_tests();
        let expected = outcome(&gpu, start);
        let times: Vec<_> = expected.1.iter().map(|reading| reading.time).collect();
        assert!(times.len() > 15 && times.is_sorted_by(|a, b| a < b));
        assert!([0.0, 0.03, 0.07].iter().all(|time| times.contains(time)));
        assert!((0..3).all(|probe| expected.1.iter().any(|reading| reading.values[probe] > 0.0)));
        assert!(outcome(&gpu, |_| ()) == (expected.0.clone(), Vec::new()), "without probes");

        for (rounds, divergence, density) in [(1, 1, 1), (17, 12, 20)] {
            let batch = Batch { rounds, budget: Iterations { divergence, viscosity: density, density } };
            let paced = outcome(&gpu, |simulation| {
                start(simulation);
                simulation.batch = batch;
            });
            assert!(paced == expected, "{batch:?}");
        }
        assert!(outcome(&gpu.with_limits(100_000, 15), start) == expected, "folded dispatches");

        let mut has_overflowed = false;
        let with_short_lists = outcome(&gpu, |simulation| {
            start(simulation);
            simulation.batch.rounds = 1;
            if simulation.progress.steps == 10 && !std::mem::replace(&mut has_overflowed, true) {
                simulation.lists.overflow.write(&gpu, &[60]);
            }
        });
        assert!(has_overflowed && with_short_lists == expected, "lists that have to grow");

        let late = outcome(&gpu, |simulation| {
            if simulation.time() >= 0.03 {
                start(simulation);
            }
        });
        assert!(late.1.iter().eq(expected.1.iter().filter(|reading| reading.time > 0.03)), "started late");
    }
}
