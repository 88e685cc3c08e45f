//! Spray and foam: droplets that the liquid throws off, and that never act on it (Onderik, Chladek and Durikovic
//! 2011, section 2). `docs/spray.md` lists where we depart from the paper.
//!
//! The pool holds its droplets without gaps, oldest first. After each of the liquid's steps, every droplet moves
//! and asks for one slot if it lives on, and every particle asks for as many as it emits. One prefix scan over
//! all these requests gives each its place, so the order never depends on that of the threads. New droplets
//! whose place lies past the pool's end are counted and left out.

mod file;
mod pool;
mod saved;
mod settings;
#[cfg(test)]
mod tests;

pub(crate) use pool::{Droplets, SprayBuffers, SprayCounts};
pub(crate) use settings::{Settings, capacity};

use crate::Result;
use crate::gpu::{Bindings, Buffer, Download, Gpu, Pass, Recorder, Work};
use crate::scene::Scene;
use crate::sort::Scan;
use pool::{Droplet, Pool};

pub(crate) struct Spray {
    pub(crate) buffers: SprayBuffers,
    /// As of the last [`receive`](Self::receive).
    pub(crate) counts: SprayCounts,
    particles: u32,
    wanted_capacity: u32,
    settings: Buffer<Settings>,
    download: Download<Pool>,
    /// The spray's own buffers.
    bindings: Bindings,
    passes: Passes,
}

/// What is made anew when the liquid's buffers grow.
struct Passes {
    ask: [Pass; 3],
    scan: Scan,
    place: [Pass; 3],
}

impl Passes {
    /// For room for so many `droplets` and `particles`.
    fn new(gpu: &Gpu, bindings: &Bindings, droplets: u32, particles: u32) -> Result<Self> {
        let slots = Buffer::<u32>::zeroed(gpu, "the spray's slots", droplets + particles + 1)?;
        let scan_work = Buffer::<Work>::zeroed(gpu, "the number of the spray's slots", 1)?;
        let bindings = bindings.with("slots", &slots).with("scan_work", &scan_work);
        let pass = |path, threads| gpu.pass(path, &bindings, threads);
        Ok(Self {
            ask: [pass("spray/begin", 1)?, pass("spray/advance", droplets)?, pass("spray/count", particles)?],
            scan: Scan::new(gpu, &scan_work, &slots)?,
            place: [pass("spray/keep", droplets)?, pass("spray/emit", particles)?, pass("spray/finish", 1)?],
        })
    }
}

impl Spray {
    /// The spray of a scene that has any, for a liquid that has taken `steps` so far. `liquid` holds the bindings
    /// of the solver, the solids and the grid, with the number of particles as `work` and `room` for so many.
    pub(crate) fn new(
        gpu: &Gpu,
        scene: &Scene,
        liquid: &Bindings,
        room: u32,
        steps: u64,
    ) -> Result<Option<Self>> {
        let particles = scene.typical_particle_count() as u32;
        let Some(wanted_capacity) = capacity(scene, particles) else { return Ok(None) };
        // A pool too large for the adapter is as large as can be, and says so if it fills up.
        let capacity = wanted_capacity.min((gpu.max_binding_bytes() / size_of::<Droplet>() as u64) as u32);
        let buffers = SprayBuffers::new(gpu, capacity, steps)?;
        let settings = Buffer::from_value(gpu, "the spray's settings", Settings::of(scene, particles))?;
        let bindings = (buffers.bindings().with("settings", &settings))
            .with("moved_droplets", &Buffer::<Droplet>::zeroed(gpu, "moved droplets", capacity)?);
        Ok(Some(Self {
            buffers,
            counts: SprayCounts { capacity, ..SprayCounts::default() },
            particles,
            wanted_capacity,
            settings,
            download: Download::new(gpu, "the spray's counts", 1)?,
            passes: Passes::new(gpu, &liquid.and(&bindings), capacity, room)?,
            bindings,
        }))
    }

    /// Follows the liquid into buffers with `room` for more particles.
    pub(crate) fn follow(&mut self, gpu: &Gpu, liquid: &Bindings, room: u32) -> Result<()> {
        self.passes = Passes::new(gpu, &liquid.and(&self.bindings), self.buffers.capacity(), room)?;
        Ok(())
    }

    /// The GPU memory of a scene's spray, without its small parts.
    pub(crate) fn bytes(scene: &Scene) -> u64 {
        let particles = scene.typical_particle_count() as u32;
        let bytes =
            |capacity| u64::from(capacity) * (2 * size_of::<Droplet>() as u64 + 4) + 4 * u64::from(particles);
        capacity(scene, particles).map_or(0, bytes)
    }

    /// Whether the pool is as large as one made for `scene`, which has the same particles.
    pub(crate) fn has_room_for(&self, scene: &Scene) -> bool {
        capacity(scene, self.particles) <= Some(self.wanted_capacity)
    }

    /// Carries on under the settings of `scene`, in the same pool. If that has no spray, what there is dies away.
    pub(crate) fn update(&self, gpu: &Gpu, scene: &Scene) {
        self.settings.write(gpu, &[Settings::of(scene, self.particles)]);
    }

    /// Follows each round of the liquid's, and does nothing unless that completed a step.
    pub(crate) fn record(&self, recorder: &mut Recorder) {
        recorder.scope("spray");
        self.passes.ask.iter().for_each(|pass| recorder.run(pass));
        self.passes.scan.record(recorder);
        self.passes.place.iter().for_each(|pass| recorder.run(pass));
    }

    /// Records a download of the counts. Each request is followed by one [`receive`](Self::receive).
    pub(crate) fn request(&self, recorder: &mut Recorder) {
        self.download.request(recorder, &self.buffers.pool);
    }

    pub(crate) fn receive(&mut self) -> Result<()> {
        self.counts = self.download.take()?[0].counts();
        Ok(())
    }

    /// Waits for the GPU and returns the droplets.
    pub(crate) fn droplets(&self, gpu: &Gpu) -> Result<Droplets> {
        self.buffers.read(gpu, self.counts.alive)
    }
}
