//! Writing frames and checkpoints. It happens on a thread of its own, so that the GPU does not wait for the disk.

use std::path::Path;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant, SystemTime};

use clap::ValueEnum;

use super::film::Film;
use super::growing::GrowingTable;
use super::metrics::Metrics;
use super::resume::{Earlier, Record};
use super::{ExtraField, Observer, Options, Output, Run, folder, surface};
use crate::geometry::TriangleMesh;
use crate::geometry::{Fields, Values};
use crate::io::checkpoint::Sections;
use crate::io::csv::Table;
use crate::io::video::Format;
use crate::io::{particles, run, vtk, whole};
use crate::picture::Picture;
use crate::scene::{Body, Paths, Poses};
use crate::simulation::{Snapshot, Stats, Totals};
use crate::spray::Droplets;
use crate::{Result, Scene};

/// The files that list all frames are rewritten whole, which must not happen for each of many quick frames.
const LIST_INTERVAL: Duration = Duration::from_secs(1);

pub(super) enum Job {
    Frame(Box<Frame>),
    /// The simulation as it was saved at `time`, in s. No frame follows one that `is_last`.
    Checkpoint {
        sections: Sections,
        time: f64,
        is_last: bool,
    },
}

pub(super) struct Frame {
    pub(super) index: u64,
    /// In s.
    pub(super) time: f64,
    pub(super) stats: Stats,
    pub(super) totals: Totals,
    pub(super) bodies: Vec<Body>,
    pub(super) snapshot: Option<Snapshot>,
    pub(super) picture: Option<Picture>,
    pub(super) spray: Option<Droplets>,
    pub(super) mesh: Option<TriangleMesh>,
}

pub(super) struct Writer<'a> {
    folder: &'a Path,
    scene: &'a Scene,
    options: &'a Options,
    metrics: Metrics,
    poses: Poses,
    bodies: Option<GrowingTable>,
    /// Of the frames so far, in s.
    times: Vec<f64>,
    video: Option<Film>,
    /// As of the last checkpoint.
    record: Record,
    /// When the files were last flushed to the disk.
    flushed: SystemTime,
}

impl<'a> Writer<'a> {
    fn new(run: &'a Run, scene: &'a Scene, record: Record) -> Self {
        Self {
            folder: run.folder,
            scene,
            options: &run.options,
            metrics: Metrics::new(scene),
            poses: Poses::of(scene),
            bodies: None,
            times: Vec::new(),
            video: None,
            record,
            flushed: SystemTime::UNIX_EPOCH,
        }
    }

    /// For a new run. Its first file is a checkpoint without particles, so it can be resumed whenever it is killed.
    pub(super) fn starting(run: &'a Run, scene: &'a Scene, record: Record) -> Result<Self> {
        let mut writer = Self::new(run, scene, record);
        if !run.options.no_checkpoint {
            writer.write_checkpoint(Sections::default(), 0.0, false)?;
        }
        writer.with_bodies()?.with_video(run.observer)
    }

    pub(super) fn resuming(run: &'a Run, scene: &'a Scene, earlier: Earlier) -> Result<Self> {
        let mut writer = Self::new(run, scene, earlier.record);
        writer.times = earlier.sections.array("frame times")?;
        writer.metrics.previous = writer.record.stats;
        writer.metrics.table = Table::continuing(earlier.sections.text("metrics")?);
        writer.with_bodies()?.with_video(run.observer)
    }

    fn with_bodies(mut self) -> Result<Self> {
        let count = self.scene.solids.iter().filter(|solid| solid.is_free()).count() as u64;
        let open = || GrowingTable::open(self.folder.join(run::BODIES), Paths::HEADER, count * self.frames());
        self.bodies = (count > 0).then(open).transpose()?;
        Ok(self)
    }

    fn with_video(mut self, observer: &dyn Observer) -> Result<Self> {
        let is_joined = std::mem::take(&mut self.record.is_last);
        if let Some(extension) = &self.record.video {
            let format = if extension == Format::Mp4.extension() { Format::Mp4 } else { Format::AnimatedPng };
            let (size, fps) =
                (self.options.pictures.size(), self.options.fps(self.scene) / self.scene.slow_motion);
            self.video =
                Some(Film::open(self.folder, format, size, fps, self.frames(), is_joined, observer)?);
        }
        Ok(self)
    }

    /// How many have been written.
    pub(super) fn frames(&self) -> u64 {
        self.times.len() as u64
    }

    /// Does jobs until no more come or one fails, and then completes the files that hold all frames.
    pub(super) fn write_all(mut self, jobs: Receiver<Job>) -> Result<()> {
        let mut lists_due = Instant::now();
        let written = jobs.into_iter().try_for_each(|job| {
            match job {
                Job::Frame(frame) => self.write(*frame)?,
                Job::Checkpoint { sections, time, is_last } => {
                    self.write_checkpoint(sections, time, is_last)?
                }
            }
            if Instant::now() >= lists_due {
                self.write_lists()?;
                lists_due = Instant::now() + LIST_INTERVAL;
            }
            Ok(())
        });
        let may_go_back = !self.options.no_checkpoint && !self.record.is_last;
        written.and(self.write_lists()).and(self.video.map_or(Ok(()), |video| video.finish(may_go_back)))
    }

    /// Adds what the writer knows to the simulation's `sections`. All earlier frames are on disk by now.
    fn write_checkpoint(&mut self, mut sections: Sections, time: f64, is_last: bool) -> Result<()> {
        if let Some(video) = &mut self.video {
            video.cut()?;
        }
        if !is_last {
            // File times are coarser than the clock.
            let now = SystemTime::now() - Duration::from_secs(2);
            folder::flush(self.folder, std::mem::replace(&mut self.flushed, now));
        }
        let record = Record { time, is_last, stats: self.metrics.previous, ..self.record.clone() };
        sections.put_table("run", &record);
        sections.put_text("scene", &self.scene.to_toml());
        sections.put_array("frame times", &self.times);
        sections.put_text("metrics", self.metrics.table.text());
        sections.save(&self.folder.join(run::CHECKPOINT))?;
        self.record = record;
        Ok(())
    }

    fn write(&mut self, frame: Frame) -> Result<()> {
        let Frame { index, time, stats, totals, bodies, snapshot, picture, spray, mesh } = frame;
        if let Some(table) = &mut self.bodies {
            table.append(&Paths::rows(time, &bodies))?;
        }
        if let Some(snapshot) = snapshot {
            let particles = snapshot.into_particles();
            let name = run::particles(self.options.particle_format()).name(index);
            let shapes = || particles.shapes.iter();
            let extras =
                ExtraField::value_variants().iter().filter(|field| self.options.fields.contains(field));
            let extras = extras.fold(Fields::default(), |fields, field| match field {
                ExtraField::Class => fields.with("class", Values::Unsigned(particles.classes.clone())),
                ExtraField::Normal => {
                    fields.with("normal", Values::Vectors(shapes().map(|shape| shape.truncate()).collect()))
                }
                ExtraField::Curvature => {
                    fields.with("curvature", Values::Scalars(shapes().map(|shape| shape.w).collect()))
                }
            });
            let frame = particles.frame(extras);
            particles::write(&self.folder.join(&name), &format!("Meniscus particles at {time} s"), &frame)?;
        }
        if self.options.wants(Output::Solids) {
            super::solids::write(
                self.folder,
                self.scene,
                index,
                &self.poses.at(&self.scene.solids, time, &bodies),
            )?;
        }
        if let Some(droplets) = spray {
            let name = run::SPRAY.name(index);
            droplets.save(&self.folder.join(&name), time)?;
        }
        if let Some(mesh) = mesh {
            surface::write(&self.folder.join(run::SURFACES.name(index)), mesh, self.scene)?;
        }
        if let Some(picture) = picture {
            if self.options.wants(Output::Image) {
                picture.save(self.folder.join(run::IMAGES.name(index)))?;
            }
            if let Some(video) = &mut self.video {
                video.push(&picture.rgba)?;
            }
        }
        self.times.push(time);
        self.metrics.push(time, stats, &totals);
        Ok(())
    }

    fn write_lists(&self) -> Result<()> {
        let format = self.options.particle_format();
        let kinds = [
            (Output::Particles, run::series(format), run::particles(format)),
            (Output::Spray, run::SPRAY_SERIES.to_owned(), run::SPRAY),
        ];
        for (output, list, files) in kinds {
            if self.options.wants(output) && !self.times.is_empty() {
                let series: Vec<_> =
                    (0..).zip(&self.times).map(|(index, &time)| (files.name(index), time)).collect();
                whole::write(&self.folder.join(list), |file| vtk::write_series(file, &series))?;
            }
        }
        whole::write_text(&self.folder.join(run::METRICS), self.metrics.table.text())
    }
}
