//! Writing frames. It happens on a thread of its own, so that the GPU does not wait for the disk.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::metrics::Metrics;
use super::{Output, OutputOptions};
use crate::io::fields::{Fields, Values};
use crate::io::video::{Format, Video};
use crate::io::{particles, png, run, vtk, whole};
use crate::simulation::{Snapshot, Stats};
use crate::spray::Droplets;
use crate::{Error, Particles, Result, Scene};

/// The files that list all frames are rewritten whole, which must not happen for each of many quick frames.
const LIST_INTERVAL: Duration = Duration::from_secs(1);

pub(super) struct Frame {
    pub(super) index: u64,
    /// In s.
    pub(super) time: f64,
    pub(super) stats: Stats,
    pub(super) snapshot: Snapshot,
    /// RGBA pixels, if pictures are wanted.
    pub(super) picture: Option<Vec<u8>>,
    /// If it is to be written.
    pub(super) spray: Option<Droplets>,
}

pub(super) struct Writer<'a> {
    folder: PathBuf,
    scene: &'a Scene,
    options: &'a OutputOptions,
    /// Of the pictures, in pixels.
    size: [u32; 2],
    metrics: Metrics,
    /// The particle files so far, and their times.
    series: Vec<(String, f64)>,
    spray_series: Vec<(String, f64)>,
    video: Option<Video>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        folder: &Path,
        scene: &'a Scene,
        options: &'a OutputOptions,
        size: [u32; 2],
        video: Option<Format>,
    ) -> Result<Self> {
        let create =
            |format: Format| Video::create(&folder.join(format.file_name()), format, size, options.fps);
        let video = video.map(create).transpose()?;
        Ok(Self {
            folder: folder.to_owned(),
            scene,
            options,
            size,
            metrics: Metrics::new(scene),
            series: Vec::new(),
            spray_series: Vec::new(),
            video,
        })
    }

    /// Writes frames until no more come or one fails, and then completes the files that hold them all.
    pub(super) fn write_all(mut self, frames: Receiver<Frame>) -> Result<()> {
        let mut lists_due = Instant::now();
        let written = frames.into_iter().try_for_each(|frame| {
            self.write(frame)?;
            if Instant::now() >= lists_due {
                self.write_lists()?;
                lists_due = Instant::now() + LIST_INTERVAL;
            }
            Ok(())
        });
        written.and(self.write_lists()).and(self.video.map_or(Ok(()), Video::finish))
    }

    fn write(&mut self, Frame { index, time, stats, snapshot, picture, spray }: Frame) -> Result<()> {
        let particles = snapshot.into_particles();
        let Particles { ids, positions, velocities, densities, pressures, pressure_accelerations } =
            &particles;
        let numbers = [
            positions.as_flattened(),
            velocities.as_flattened(),
            densities,
            pressures,
            pressure_accelerations,
        ];
        if !numbers.into_iter().flatten().all(|number| number.is_finite()) {
            return Err(Error::unstable(format!(
                "the simulation blew up at {time} s: values are no longer finite\n\
                 likely cause: the time step is too long; lower solver.cfl or solver.max_time_step"
            )));
        }

        if self.options.wants(Output::Particles) {
            let name = run::particles(self.options.particle_format).name(index);
            let vectors = |arrays: &[[f32; 3]]| bytemuck::cast_slice(arrays).to_vec();
            let fields = Fields::default()
                .with("id", Values::Unsigned(ids.clone()))
                .with("velocity", Values::Vectors(vectors(velocities)))
                .with("density", Values::Scalars(densities.clone()))
                .with("pressure", Values::Scalars(pressures.clone()));
            let frame = particles::Frame { positions: vectors(positions), fields };
            particles::write(&self.folder.join(&name), &format!("Meniscus particles at {time} s"), &frame)?;
            self.series.push((name, time));
        }
        if self.options.wants(Output::Solids) {
            super::solids::write(&self.folder, self.scene, index, time)?;
        }
        if let Some(droplets) = spray {
            let name = run::SPRAY.name(index);
            droplets.save(&self.folder.join(&name), time)?;
            self.spray_series.push((name, time));
        }
        if let Some(pixels) = picture {
            if self.options.wants(Output::Image) {
                let path = self.folder.join(run::IMAGES.name(index));
                whole::write(&path, |file| png::write_picture(file, self.size, &pixels))?;
            }
            self.video.iter_mut().try_for_each(|video| video.push(&pixels))?;
        }
        self.metrics.push(time, stats, &particles);
        Ok(())
    }

    fn write_lists(&self) -> Result<()> {
        let particle_series = run::series(self.options.particle_format);
        for (name, series) in
            [(particle_series.as_str(), &self.series), (run::SPRAY_SERIES, &self.spray_series)]
        {
            if !series.is_empty() {
                whole::write(&self.folder.join(name), |file| vtk::write_series(file, series))?;
            }
        }
        whole::write_text(&self.folder.join(run::METRICS), self.metrics.table.text())
    }
}
