//! Free rigid bodies, coupled strongly to the liquid (after Gissler et al. 2019).
//!
//! A free solid is a wall like any other, but without mirrors: all of it is in the boundary volume fraction r, which
//! pushes a particle by `-p grad r`. The body takes the opposite. So momentum is kept, and since the force is the
//! gradient of the very constraint that keeps the liquid's volume, the lift is Archimedes's.
//!
//! Were the body to move only after the pressure solve, it would be unstable whenever it is lighter than the liquid
//! that it has to move. So each iteration of both solves has three more passes:
//!
//! 1. `push` sums the force and torque of the present pressures.
//! 2. `respond` finds the velocities that those, gravity and the contacts would give.
//! 3. `rates` tells the density update how fast the bodies then compress the liquid.
//!
//! Gissler et al. sample bodies with particles, and resolve their contacts by a pressure too. Ours meet by their
//! distance fields, with impulses: see `bodies/find_contacts.wesl` and `bodies/solve_contacts.wesl`.

mod constants;
mod state;

use constants::Constants;
use glam::Vec4;
pub(crate) use state::SavedBodies;
use state::{KeptContact, State};

use crate::control::{Phase, Progress};
use crate::feature::{Feature, Liquid, Schedule, Shared, Stage};
use crate::gpu::{Bindings, Buffer, Download, Gpu, Recorder, Switch, Work, shaders};
use crate::io::checkpoint::Sections;
use crate::scene::sampling::PATCHES;
use crate::scene::{Abyss, Body};
use crate::{Result, Scene};

/// For each body. WGSL twin: `bodies/contacts.wesl`.
const MOST_CONTACTS: u32 = 96;
/// For each body. WGSL twin: `bodies/find_contacts.wesl`.
const CONTACT_THREADS: u32 = 2 * PATCHES as u32;

// Only shaders look into these. Their twins are in `bodies/`.
type Wetted = [u32; 12];
type Contact = [u32; 20];
type Response = [u32; 28];
type Sums = [u32; 24];

pub(crate) struct Bodies {
    constants: Vec<Constants>,
    /// As of the last batch.
    states: Vec<State>,
    state_buffer: Buffer<State>,
    kept_contacts: Buffer<KeptContact>,
    download: Download<State>,
    /// The density pass fills this for the next step, so it is replaced only when the particles' buffers are.
    wetted: Buffer<Wetted>,
    bindings: Bindings,
}

impl Bodies {
    /// There are none if `scene` has no free solid.
    pub(crate) fn new(gpu: &Gpu, scene: &Scene, saved: Option<SavedBodies>) -> Result<Option<Self>> {
        if !scene.has_free_solids() {
            return Ok(None);
        }
        let ((constants, bindings), count) = (constants::upload(gpu, scene)?, scene.solids.len() as u32);
        let SavedBodies { states, contacts } = saved.unwrap_or_else(|| {
            let solids = scene.solids.iter().zip(&constants);
            SavedBodies {
                states: solids
                    .map(|(solid, constants)| State::at_the_start(scene, solid, constants))
                    .collect(),
                contacts: vec![KeptContact::default(); (count * MOST_CONTACTS) as usize],
            }
        });
        let state_buffer = Buffer::from_slice(gpu, "the bodies", &states)?;
        let kept_contacts = Buffer::from_slice(gpu, "the bodies' last contacts", &contacts)?;
        let bindings = (bindings.with("body_states", &state_buffer).with("kept_contacts", &kept_contacts))
            .with("contacts", &Buffer::<Contact>::zeroed(gpu, "the bodies' contacts", count * MOST_CONTACTS)?)
            .with("body_responses", &Buffer::<Response>::zeroed(gpu, "the bodies' responses", count)?)
            .with("body_sums", &Buffer::<Sums>::zeroed(gpu, "the bodies' sums", count)?)
            .with("wetted_so_far", &Buffer::<u32>::zeroed(gpu, "the wetted particles so far", 1)?)
            .with("wetted_work", &Buffer::<Work>::zeroed(gpu, "the number of wetted particles", 1)?);
        let (download, wetted) =
            (Download::new(gpu, "the bodies", count)?, Buffer::zeroed(gpu, "nothing", 0)?);
        Ok(Some(Self { constants, states, state_buffer, kept_contacts, download, wetted, bindings }))
    }

    pub(crate) fn bytes_per_particle(scene: &Scene) -> u64 {
        u64::from(scene.has_free_solids()) * size_of::<Wetted>() as u64
    }

    /// The index of a solid whose motion is no longer finite.
    pub(crate) fn blown_up(&self) -> Option<usize> {
        self.states.iter().position(|state| !state.is_finite())
    }

    /// As of the last batch.
    pub(crate) fn each(&self, scene: &Scene) -> Vec<Body> {
        let free = scene.solids.iter().enumerate().filter(|(_, solid)| solid.is_free());
        free.map(|(index, solid)| self.states[index].body(index, solid, &self.constants[index])).collect()
    }
}

impl Feature for Bodies {
    fn name(&self) -> &'static str {
        "free bodies"
    }

    fn allocate(&mut self, gpu: &Gpu, _: &Scene, capacity: u32, _: &mut Shared) -> Result<()> {
        if self.wetted.len() != capacity {
            self.wetted = Buffer::zeroed(gpu, "the wetted particles", capacity)?;
        }
        Ok(())
    }

    fn schedule(&self, liquid: &Liquid, schedule: &mut Schedule) -> Result<()> {
        use shaders::bodies::*;
        let abyss =
            Abyss::of(liquid.scene).map_or(Vec4::ZERO, |abyss| abyss.down.extend(abyss.depth).as_vec4());
        let own = (self.bindings.with("wetted", &self.wetted))
            .with("abyss", &Buffer::from_value(liquid.gpu, "the abyss", abyss)?);
        let during = |phase| liquid.during(phase).and(&own);
        let mut add = |stage, bindings: Bindings, passes: &[_]| -> Result<()> {
            for &(shader, threads) in passes {
                schedule.add(stage, self.name(), [liquid.gpu.pass(shader, &bindings, threads)?]);
            }
            Ok(())
        };
        // One workgroup has a thread for every solid.
        let (particles, solids) = (liquid.capacity(), 1);
        let (push, respond, rates) = ((PUSH, particles), (RESPOND, solids), (RATES, particles));
        let in_density_solve = |phase| during(phase).with_switch(Switch::DENSITY);

        let wetting = [(FIND_WETTED, particles), (WEIGH, solids), (SOFTEN, particles)];
        add(Stage::Factors, during(Phase::Densities), &wetting)?;
        add(Stage::Start, during(Phase::DivergenceSolve).with_switch(Switch::START), &[rates])?;
        add(Stage::DivergenceIteration, during(Phase::DivergenceSolve), &[push, respond, rates])?;
        let contact_threads = CONTACT_THREADS * self.states.len() as u32;
        add(Stage::Forces, during(Phase::Predict), &[(FIND_CONTACTS, contact_threads)])?;
        add(Stage::DensityIteration, in_density_solve(Phase::DensitySolve), &[push, respond, rates])?;
        let last = in_density_solve(Phase::Advect).with_switch(Switch::LAST);
        add(Stage::BeforeAdvection, last, &[push, respond, (PLACE, solids)])?;
        add(Stage::AfterAdvection, during(Phase::Advect), &[(REACT, particles), (PLACE, solids)])
    }

    fn request(&self, recorder: &mut Recorder) {
        self.download.request(recorder, &self.state_buffer);
    }

    fn receive(&mut self, _: &Progress, _: &dyn Fn(u64) -> f64) -> Result<()> {
        self.states = self.download.take()?;
        Ok(())
    }

    fn save(&self, gpu: &Gpu, sections: &mut Sections) -> Result<()> {
        let contacts = self.kept_contacts.read_first(gpu, self.kept_contacts.len())?;
        SavedBodies { states: self.states.clone(), contacts }.put(sections);
        Ok(())
    }
}
