//! Saving a simulation between two steps, and carrying on from there with the same bits.
//!
//! Only what outlives a step is saved. Densities, neighbour lists and the poses of scripted solids follow from it: the
//! particles are saved in the grid's order, which sorting them again keeps.

use glam::{Vec3, Vec4};
use serde::{Deserialize, Serialize};

use super::{Simulation, Start, Stop, extent_of, features};
use crate::bodies::SavedBodies;
use crate::control::{Phase, Progress};
use crate::flow::FlowState;
use crate::io::checkpoint::{Sections, damaged};
use crate::particles::StoredParticles;
use crate::scene::{Scene, sampling};
use crate::solver::Parameters;
use crate::watch::Health;
use crate::{Gpu, Result};

/// The section `simulation`.
#[derive(Serialize, Deserialize)]
struct Header {
    /// In s.
    time: f64,
    step_seconds: f64,
    capacity: u32,
    seconds_per_tick: f32,
    /// In m/s.
    speed_limit: f32,
    /// In m^2/s^2.
    crushing_pressure: Option<f32>,
    /// In m.
    extent: Option<Vec3>,
    progress: Progress,
    flow: Option<FlowState>,
    #[serde(default)]
    health: Health,
    /// In m^2/s^2.
    #[serde(default)]
    energy_bound: f32,
}

impl Simulation {
    /// Completes the step that is under way, if any.
    pub(crate) fn finish_step(&mut self) -> Result<()> {
        // With the same time as before, a step that arrives there reads the clock as it would have.
        self.advance(Stop { step: Some(self.progress.steps), ..self.stop })
    }

    /// Adds all that is needed to carry on from the end of the current step.
    pub(crate) fn store(&mut self, sections: &mut Sections) -> Result<()> {
        self.finish_step()?;
        let Self { gpu, state, .. } = &*self;
        let header = Header {
            time: self.time,
            step_seconds: self.step_seconds,
            capacity: state.positions.len(),
            seconds_per_tick: self.parameters.seconds_per_tick,
            speed_limit: self.parameters.speed_limit,
            crushing_pressure: Some(self.parameters.crushing_pressure),
            extent: Some(self.extent),
            progress: self.progress,
            energy_bound: self.features.watch.energy_bound(),
            health: self.features.watch.health,
            flow: self.features.flow.as_ref().map(|flow| flow.state(gpu)).transpose()?,
        };
        let count = self.progress.particle_count;
        sections.put_table("simulation", &header);
        sections.put_array("positions", &state.positions.read_first(gpu, count)?);
        sections.put_array("velocities", &state.velocities.read_first(gpu, count)?);
        sections.put_array("ids", &state.ids.read_first(gpu, count)?);
        for buffers in &state.attributes {
            sections.put_array(buffers.attribute.name, &buffers.values.read_first(gpu, count)?);
        }
        self.features.each().try_for_each(|feature| feature.save(&self.gpu, sections))
    }

    /// Carries on from `sections`, which were saved from `scene`. If they hold no simulation, it starts afresh.
    pub(crate) fn restore(gpu: &Gpu, scene: &Scene, sections: &Sections) -> Result<Self> {
        if !sections.has("simulation") {
            return Self::new(gpu, scene);
        }
        let header: Header = sections.table("simulation")?;
        let ids = sections.array("ids")?;
        // An attribute that is newer than the checkpoint has not changed yet.
        let attributes = features::attributes(scene).into_iter().map(|attribute| {
            let values = match sections.has(attribute.name) {
                true => sections.array(attribute.name)?,
                false => attribute.first_values(&ids, &sampling::fill_counts(scene)),
            };
            Ok((attribute, values))
        });
        let mut particles = StoredParticles {
            attributes: attributes.collect::<Result<_>>()?,
            positions: sections.array("positions")?,
            velocities: sections.array("velocities")?,
            ids,
        };
        header.check(scene, &particles)?;
        // The first release kept no running mean of the pressure, so it starts from the last one.
        if particles.positions.iter().all(|position| position.w == 0.0) {
            for (position, velocity) in particles.positions.iter_mut().zip(&particles.velocities) {
                position.w = velocity.w;
            }
        }
        Self::fit_capacity(gpu, scene, header.capacity.into(), header.capacity.into())?;

        let mut parameters = Parameters::new(scene, 0.0).0;
        (parameters.seconds_per_tick, parameters.speed_limit) = (header.seconds_per_tick, header.speed_limit);
        parameters.crushing_pressure = header.crushing_pressure.unwrap_or(parameters.crushing_pressure);
        let start = Start {
            particles,
            capacity: header.capacity,
            parameters,
            progress: header.progress.entering(Phase::Sort),
            health: header.health,
            bodies: SavedBodies::read(scene, sections)?,
            extent: header.extent.unwrap_or_else(|| extent_of(scene)),
            time: header.time,
        };
        let mut simulation = Self::starting(gpu, scene, start)?;
        simulation.step_seconds = header.step_seconds;
        simulation.features.watch.raise_energy_bound(gpu, header.energy_bound);
        if let (Some(flow), Some(state)) = (&mut simulation.features.flow, &header.flow) {
            flow.restore(gpu, state);
        }
        simulation.start_tracking(Some(sections))?;
        if sections.has("spray") {
            simulation.start_spray()?;
            if let Some(spray) = &mut simulation.features.spray {
                spray.restore(gpu, sections)?;
            }
        }
        Ok(simulation)
    }
}

impl Header {
    /// The checksums have been right, so this finds only what another program has written.
    fn check(&self, scene: &Scene, particles: &StoredParticles) -> Result<()> {
        let StoredParticles { positions, velocities, ids, attributes } = particles;
        let vectors =
            || [positions, velocities].into_iter().chain(attributes.iter().map(|(_, values)| values));
        let count = self.progress.particle_count as usize;
        let nozzles = self.flow.as_ref().map_or(&[][..], |flow| &flow.nozzles);
        let is_positive = |number: f32| number.is_normal() && number > 0.0;
        let rules = [
            (
                ids.len() == count && vectors().all(|values| values.len() == count),
                "its arrays differ in length",
            ),
            (
                self.extent.is_none_or(|extent| extent.is_finite() && extent.min_element() >= 0.0),
                "its grid has no size",
            ),
            (count <= self.capacity as usize, "it has more particles than room"),
            (vectors().flatten().copied().all(Vec4::is_finite), "a particle is not finite"),
            (
                [self.seconds_per_tick, self.progress.time_step].into_iter().all(is_positive)
                    && self.time.is_finite(),
                "its clock makes no sense",
            ),
            (
                nozzles.len() == scene.emitters.len() && nozzles.iter().all(|nozzle| nozzle.is_valid()),
                "its emitters are not those of the scene",
            ),
        ];
        rules.iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, complaint)| Err(damaged(complaint)))
    }
}

#[cfg(test)]
mod tests {
    use super::super::Batch;
    use super::*;
    use crate::solver::Iterations;
    use crate::spray::Droplets;
    use crate::{ErrorKind, Particles};

    /// It outgrows its first buffers, and loses liquid to a sink and over an edge.
    const FOUNTAIN: &str = "spacing = 0.02
        spray = { amount = 2, capacity = 2000 }
        gravity = [{ time = 0, value = [0, -9, 0] }, { time = 0.02, value = [1, -10, 0] }]
        fill = [{ box = { min = [0, 0, 0], max = [0.1, 0.06, 0.1] }, velocity = [0, -1, 0] },
                { sphere = { center = [0.4, 0, 0], radius = 0.02 }, velocity = [0, -6, 0] }]
        solid = [{ box = { min = [-0.1, -0.1, -0.1], max = [0.2, 0, 0.2] } }]
        sink = [{ sphere = { center = [0, 0, 0], radius = 0.05 } }]
        emitter = [{ position = [0, 0.1, 0], direction = [0, 1, 0], width = 0.4, height = 0.4, speed = 4, start = 0.01 }]";

    /// `meddle` is called before every batch.
    fn outcome(gpu: &Gpu, mut meddle: impl FnMut(&mut Simulation)) -> (Particles, Droplets, String) {
        let mut simulation = Simulation::new(gpu, &Scene::from_toml(FOUNTAIN).unwrap()).unwrap();
        simulation.start_spray().unwrap();
        let first_capacity = simulation.buffers().capacity;
        for time in [0.03, 0.065] {
            meddle(&mut simulation);
            while !simulation.advance_batch(Stop { time: Some(time), step: None }).unwrap() {
                meddle(&mut simulation);
            }
        }
        assert!(simulation.particle_count() > first_capacity && simulation.ledger().unwrap().drained > 0);
        simulation.step_seconds = 0.0;
        let counts = format!("{:?}", (simulation.stats(), simulation.ledger(), simulation.spray_counts()));
        (simulation.particles().unwrap(), simulation.droplets().unwrap(), counts)
    }

    #[test]
    fn a_changing_count_gives_the_same_bits_however_it_is_batched_or_restored() {
        let gpu = Gpu::for_tests();
        let expected = outcome(&gpu, |_| ());
        assert!(!expected.1.ids.is_empty() && expected.0.ids.is_sorted_by(|a, b| a < b));
        let long = Batch { rounds: 17, budget: Iterations { divergence: 3, viscosity: 9, density: 9 } };
        assert!(
            outcome(&gpu.with_limits(200_000, 15), |simulation| simulation.batch = long) == expected,
            "long batches"
        );

        let restored = outcome(&gpu, |simulation| {
            let mut sections = Sections::default();
            simulation.store(&mut sections).unwrap();
            *simulation = Simulation::restore(&gpu, &simulation.scene, &sections).unwrap();
            // Every step is left half done, for `save` to finish.
            simulation.batch =
                Batch { rounds: 1, budget: Iterations { divergence: 1, viscosity: 1, density: 1 } };
        });
        assert!(restored == expected, "restored in every step");
    }

    #[test]
    fn free_bodies_give_the_same_bits_however_they_are_batched_or_restored() {
        let gpu = Gpu::for_tests();
        let scene = Scene::from_toml(
            "spacing = 0.02
             fill = [{ box = { min = [0, 0, 0], max = [0.12, 0.16, 0.12] }, velocity = [2, 0, 0] }]
             solid = [{ box = { min = [0, 0, 0], max = [0.3, 0.3, 0.12] }, container = true },
                      { box = { min = [0.14, 0, 0.02], max = [0.22, 0.08, 0.1] }, density = 300 },
                      { sphere = { center = [0.17, 0.12, 0.06], radius = 0.04 }, density = 100 }]",
        );
        let outcome = |meddle: &dyn Fn(&mut Simulation)| {
            let mut simulation = Simulation::new(&gpu, scene.as_ref().unwrap()).unwrap();
            while !simulation.advance_batch(Stop { time: Some(0.05), step: None }).unwrap() {
                meddle(&mut simulation);
            }
            (simulation.particles().unwrap(), simulation.bodies())
        };
        let long = Batch { rounds: 5, budget: Iterations { divergence: 3, viscosity: 1, density: 9 } };
        let expected = outcome(&|simulation| simulation.batch = long);
        assert!(expected.1.iter().all(|body| body.velocity[0] > 0.3), "{:?}", expected.1);
        let restored = outcome(&|simulation| {
            let mut sections = Sections::default();
            simulation.store(&mut sections).unwrap();
            *simulation = Simulation::restore(&gpu, &simulation.scene, &sections).unwrap();
            simulation.batch =
                Batch { rounds: 1, budget: Iterations { divergence: 1, viscosity: 1, density: 1 } };
            sections.put_text("body contacts", &"more".repeat(4000));
            assert!(Simulation::restore(&gpu, &simulation.scene, &sections).is_err());
        });
        assert!(restored == expected);
    }

    #[test]
    fn a_run_that_outgrows_the_adapter_says_so_and_can_be_saved() {
        let (gpu, scene) = (Gpu::for_tests(), Scene::from_toml(FOUNTAIN).unwrap());
        let mut simulation = Simulation::new(&gpu.with_limits(16 * 2500, 65_535), &scene).unwrap();
        let error = simulation.advance_to(1.0).unwrap_err().to_string();
        assert!(error.contains("emitters cannot go on") && error.contains("at most 2500"), "{error}");
        let mut sections = Sections::default();
        simulation.store(&mut sections).unwrap();
        let mut restored = Simulation::restore(&gpu, &scene, &sections).unwrap();
        restored.advance_steps(5).unwrap();
        assert!(restored.particle_count() > 2500);
    }

    #[test]
    fn a_lost_device_ends_a_run_with_a_message_and_leaves_its_checkpoint_usable() {
        let (gpu, scene, mut sections) =
            (Gpu::new().unwrap(), Scene::from_toml(FOUNTAIN).unwrap(), Sections::default());
        let mut simulation = Simulation::new(&gpu, &scene).unwrap();
        simulation.advance_steps(3).unwrap();
        simulation.store(&mut sections).unwrap();
        gpu.device.destroy();
        assert_eq!(simulation.advance_steps(3).unwrap_err().kind(), ErrorKind::Gpu);
        assert!(simulation.store(&mut Sections::default()).is_err() && simulation.particles().is_err());
        let mut restored = Simulation::restore(&Gpu::for_tests(), &scene, &sections).unwrap();
        restored.advance_steps(3).unwrap();
        assert_eq!(restored.stats().steps, 6);
    }

    #[test]
    fn sections_that_contradict_each_other_are_refused() {
        let (gpu, scene) = (Gpu::for_tests(), Scene::from_toml(FOUNTAIN).unwrap());
        let mut saved = Sections::default();
        Simulation::new(&gpu, &scene).unwrap().store(&mut saved).unwrap();
        let header = saved.text("simulation").unwrap();
        for (name, content) in [
            ("ids", "four".to_owned()),
            ("positions", "odd".to_owned()),
            ("simulation", "time = ".to_owned()),
            ("simulation", header.replace("capacity = 4096", "capacity = 4000000000")),
            ("simulation", header.replace("capacity = 4096", "capacity = 4")),
            ("simulation", header.replace("seconds_per_tick = ", "seconds_per_tick = -")),
            ("simulation", header.replace("due = 0.5", "due = nan")),
        ] {
            let mut sections = saved.clone();
            sections.put_text(name, &content);
            assert_eq!(
                Simulation::restore(&gpu, &scene, &sections).unwrap_err().kind(),
                ErrorKind::Input,
                "{content}"
            );
        }
    }
}
