//! `meniscus bench --render`: whole frames, made as a window makes them.

use std::time::Instant;

use serde::Serialize;

use crate::figures::{self, figure, ratio};
use crate::gpu::{Counts, Profile, Profiler, Recorder};
use crate::render::{Field, Particles, Renderer, Resolution, Stage};
use crate::run::Observer;
use crate::simulation::Stop;
use crate::surface::ParticleBuffers;
use crate::{Result, Simulation, picture};

const SIZE: [u32; 2] = [1920, 1080];
/// The simulated time that a frame tries to cover, in s.
const FRAME_TIME: f64 = 1.0 / 60.0;

#[derive(Default, Serialize)]
pub(super) struct Frames {
    pub(super) count: u64,
    size: [u32; 2],
    /// Wall time for all frames.
    pub(super) seconds: f64,
    /// Over all frames.
    #[serde(flatten)]
    counts: Counts,
    #[serde(skip)]
    pub(super) profile: Option<Profile>,
}

impl Frames {
    /// Steps and draws until the `end`. The passes that draw are timed if the simulation's are.
    pub(super) fn measure(
        simulation: &mut Simulation,
        options: &picture::Options,
        end: Stop,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let gpu = &simulation.gpu().clone();
        let (stage, size) = (Stage::of_scene(simulation.scene()), options.size.unwrap_or(SIZE));
        let (view, format) = (options.view(&stage, size), wgpu::TextureFormat::Rgba8UnormSrgb);
        let resolution = Resolution { size, render_scale: 1.0 };
        let spray = if view.shows_spray() { simulation.spray_buffers()? } else { None };
        let new_renderer = |particles: ParticleBuffers| -> Result<_> {
            let mut renderer = Renderer::new(gpu, &particles, &stage, resolution, format)?;
            renderer.show_spray(spray.clone())?;
            Ok((renderer, particles.capacity))
        };
        let (mut renderer, mut capacity) = new_renderer(simulation.buffers())?;
        let target = gpu.texture("the frame", size, format)?;
        let mut profiler = simulation.profile().map(|_| Profiler::new(gpu)).transpose()?;
        let mut draw = |simulation: &Simulation, mut profiler: Option<&mut Profiler>| {
            if simulation.buffers().capacity != capacity {
                (renderer, capacity) = new_renderer(simulation.buffers())?;
            }
            let mut recorder = Recorder::profiled(gpu, profiler.as_deref_mut());
            if view.shown_field() == Field::Pressure {
                simulation.report(&mut recorder);
            }
            renderer.time = simulation.time();
            renderer.follow_bodies(simulation.bodies());
            renderer.record(&mut recorder, &view, Particles::Moved, &target)?;
            renderer.record_rest(&mut recorder, &target)?;
            recorder.submit();
            drop(recorder);
            gpu.wait()?;
            profiler.map_or(Ok(()), |profiler| profiler.collect(gpu))
        };
        // Drivers compile on first use.
        draw(simulation, None)?;

        let (start, before, mut count) = (Instant::now(), gpu.counts(), 0);
        while !observer.is_cancelled() {
            let steps = (FRAME_TIME / simulation.stats().time_step).ceil() as u32;
            if simulation.submit_batch(end, steps)? == 0 {
                break;
            }
            draw(simulation, profiler.as_mut())?;
            simulation.finish_batch()?;
            count += 1;
        }
        let (seconds, counts) = (start.elapsed().as_secs_f64(), gpu.counts().since(before));
        Ok(Self {
            count,
            size,
            seconds,
            counts,
            profile: profiler.map(|profiler| profiler.profile().clone()),
        })
    }

    pub(super) fn table(&self) -> String {
        let per_frame =
            |name: &str, total: f64| [format!("{name} per frame"), figure(ratio(total, self.count as f64))];
        let Counts { dispatches, render_passes, submissions, waits, objects_created, .. } = self.counts;
        figures::table(&[
            ["frames".to_owned(), format!("{} at {}x{}", self.count, self.size[0], self.size[1])],
            per_frame("wall ms", 1e3 * self.seconds),
            per_frame("dispatches", dispatches as f64),
            per_frame("render passes", render_passes as f64),
            per_frame("submissions", submissions as f64),
            per_frame("host waits", waits as f64),
            per_frame("objects created", objects_created as f64),
        ])
    }
}
