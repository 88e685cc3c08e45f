//! Deciding when and how finely to draw, and capturing what is drawn.

use std::time::{Duration, Instant};

use super::Session;
use crate::Result;
use crate::gpu::{Profile, Profiler, Recorder};
use crate::io::video::{Format, NO_FFMPEG};
use crate::render::{Field, Resolution, Style, View};
use crate::viewer::capture::{self, Recording};
use crate::viewer::history::Passes;
use crate::viewer::picture;
use crate::viewer::show::{Content, Show};

/// A picture that has not changed for this long is drawn once more, at its best.
const STILL_AFTER: Duration = Duration::from_millis(400);

impl Session {
    pub(in crate::viewer) fn picture(&self) -> Option<&wgpu::TextureView> {
        self.show.as_ref().map(|show| &show.picture.texture)
    }

    /// Sets the room that the window has for the picture.
    pub(in crate::viewer) fn set_pixels(&mut self, pixels: [u32; 2]) {
        if std::mem::replace(&mut self.pixels, pixels) != pixels {
            self.last_change = Instant::now();
        }
    }

    /// The picture's width over its height.
    pub(in crate::viewer) fn aspect(&self) -> f32 {
        let size = self.recording.as_ref().map_or(self.pixels, |recording| recording.resolution.size);
        size[0].max(1) as f32 / size[1].max(1) as f32
    }

    /// Whether there will be something new to show even if the user does nothing.
    pub(in crate::viewer) fn is_busy(&self) -> bool {
        let is_catching_up = self.show.as_ref().is_some_and(Show::is_catching_up);
        self.is_running() || self.is_loading() || self.needs_restart || is_catching_up
    }

    /// How long until a still picture is due to be refined or carried on.
    pub(in crate::viewer) fn time_to_refine(&self) -> Option<Duration> {
        let picture = &self.show.as_ref()?.picture;
        let stands_in = picture.wanted.is_some_and(|wanted| !picture.shows(&wanted)) && !self.is_handled;
        if picture.progress().is_some() || stands_in && self.messages.error.is_none() {
            return Some(Duration::ZERO);
        }
        let is_coarse = picture.resolution() != self.best_resolution();
        (is_coarse && self.recording.is_none())
            .then(|| STILL_AFTER.saturating_sub(self.last_change.elapsed()))
    }

    fn resolution(&self, detail: f32) -> Resolution {
        picture::resolution(self.pixels, detail, self.gpu.limits.max_texture_dimension_2d)
    }

    fn best_resolution(&self) -> Resolution {
        let best = if self.gpu.is_software() { 1.0 } else { Resolution::still(self.pixels).render_scale };
        self.resolution(best.max(self.look.detail))
    }

    /// The view to draw now. Rays are too slow to follow the mouse, so the liquid style stands in for them while the
    /// view changes or the user has hold of something. It also stands in for a style that is still being compiled. There
    /// is none while a capture waits for that, or while the simulation has yet to provide what the view shows.
    fn view_to_draw(&mut self) -> Option<View> {
        let (aspect, captures) = (self.aspect(), self.wants_screenshot || self.recording.is_some());
        let Show { scene, stage, picture, content, rehearsals, .. } = self.show.as_mut()?;
        let wanted = self.look.view(stage, aspect);
        let is_changing = picture.wanted.replace(wanted) != Some(wanted) || self.is_handled;
        let is_tracked =
            matches!(content, Content::Live(_)) && scene.is_tracked() || picture.renderer.tracked.is_some();
        let is_compiled = rehearsals.is_ready(&self.gpu, stage, &wanted, is_tracked);
        if captures && !is_compiled
            || matches!(content, Content::Live(live) if live.holds_up(&wanted, captures))
        {
            return None;
        }
        let stands_in = !is_compiled
            || wanted.style == Style::Raycast && is_changing && !captures && !picture.shows(&wanted);
        Some(if stands_in { View { style: Style::Liquid, ..wanted } } else { wanted })
    }

    fn is_captured(&self) -> bool {
        let is_due = |(recording, show): (&Recording, &Show)| recording.is_due(show.time());
        self.wants_screenshot || self.recording.as_ref().zip(self.show.as_ref()).is_some_and(is_due)
    }

    /// Submits the next part of an unfinished picture, and returns whether there was one.
    pub(in crate::viewer) fn continue_picture(&mut self) -> bool {
        let captured = self.is_captured();
        let Some(show) = self.show.as_mut().filter(|show| show.picture.progress().is_some()) else {
            return false;
        };
        self.messages.check(show.picture.carry_on(&self.gpu, captured)).is_some()
    }

    /// Submits a picture, or a part of one, unless the last one still holds, and returns whether it did.
    pub(in crate::viewer) fn start_picture(&mut self) -> bool {
        let followed = self.show.as_mut().map_or(Ok(()), |show| show.follow_growth(&self.gpu));
        self.messages.check(followed);
        let timing = self.time_passes();
        self.times_passes &= self.messages.check(timing).is_some();
        let (Some(view), Some(show)) = (self.view_to_draw(), &self.show) else { return false };
        let is_current = show.picture.shows(&view);
        if !is_current || self.is_busy() {
            self.last_change = Instant::now();
        }
        let resolution = match &self.recording {
            Some(recording) => recording.resolution,
            None if self.wants_screenshot || self.last_change.elapsed() >= STILL_AFTER => {
                self.best_resolution()
            }
            None => self.resolution(self.look.detail),
        };
        let (captured, is_unfinished) = (self.is_captured(), show.picture.progress().is_some());
        if is_current && is_unfinished && resolution == show.picture.resolution() {
            return self.continue_picture();
        }
        let is_sharp_enough = [resolution, self.best_resolution()].contains(&show.picture.resolution());
        if is_current && is_sharp_enough && !captured && !is_unfinished {
            return false;
        }

        let time = show.time();
        let Some(Show { picture, content, .. }) = &mut self.show else { return false };
        picture.renderer.time = time;
        if let Content::Live(live) = content {
            picture.renderer.follow_bodies(live.bodies.clone());
        }
        let mut reported = Ok(());
        let prepare = |recorder: &mut Recorder| match content.simulation() {
            Some(simulation) if view.shown_field() == Field::Pressure => simulation.report(recorder),
            Some(simulation) if view.shown_field().is_a_shape() => {
                reported = simulation.report_shapes(recorder).map(drop)
            }
            _ => {}
        };
        let started = picture.start(&self.gpu, &view, resolution, captured, prepare).and(reported);
        self.wants_screenshot &= started.is_ok();
        self.messages.check(started).is_some()
    }

    /// Once the GPU has drawn it.
    pub(in crate::viewer) fn finish_picture(&mut self) {
        let Some(show) = &mut self.show else { return };
        let finished = show.picture.finish(&self.gpu);
        self.pacer.note_picture(show.picture.seconds);
        let Some(Some(pixels)) = self.messages.check(finished) else { return };
        if std::mem::take(&mut self.wants_screenshot) {
            let (folder, size) = (self.capture_folder.clone(), show.picture.resolution().size);
            self.writers.push(capture::save_screenshot(folder, show.name.clone(), size, pixels.clone()));
        }
        if let Some(recording) = self.recording.as_mut().filter(|recording| recording.is_due(show.time())) {
            recording.push(pixels, show.time(), self.speed / show.scene.slow_motion);
        }
    }

    pub(in crate::viewer) fn take_screenshot(&mut self) {
        self.wants_screenshot = self.show.is_some();
    }

    pub(in crate::viewer) fn toggle_recording(&mut self) {
        if let Some(recording) = self.recording.take() {
            self.writers.push(recording.finish());
        } else {
            self.start_recording(Format::best());
        }
    }

    pub(super) fn start_recording(&mut self, format: Format) {
        if let Some(show) = &self.show {
            let resolution = self.resolution(self.look.detail.max(1.0));
            if format != Format::Mp4 {
                self.messages.notify(NO_FFMPEG.into());
            }
            self.recording =
                Some(Recording::start(self.capture_folder.clone(), &show.name, resolution, format));
        }
    }

    /// Says where finished files went, and returns whether there were any.
    pub(super) fn collect_files(&mut self) -> bool {
        self.writers
            .extend(self.recording.take_if(|recording| recording.has_failed()).map(Recording::finish));
        let count = self.writers.len();
        for writer in self.writers.extract_if(.., |writer| writer.is_finished()) {
            if let Some(path) = self.messages.check(writer.wait()) {
                self.messages.notify(format!("Saved {}", path.display()));
            }
        }
        self.writers.len() < count
    }

    /// Without timestamps a profiler would wait for every pass.
    pub(in crate::viewer) fn can_time_passes(&self) -> bool {
        let profiler = self.show.as_ref().and_then(|show| show.picture.profiler.as_ref());
        let stepping = self.show.as_ref().and_then(|show| show.live()?.simulation.as_ref()?.profile());
        self.gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY)
            && profiler
                .map(Profiler::profile)
                .into_iter()
                .chain(stepping)
                .all(|profile| profile.from_timestamps)
    }

    /// Timing splits the compute passes, so it is on only while someone looks.
    fn time_passes(&mut self) -> Result<()> {
        self.times_passes &= self.can_time_passes();
        let Some(Show { picture, content, history, .. }) = &mut self.show else { return Ok(()) };
        if matches!(content, Content::Live(live) if live.is_lent()) {
            return Ok(());
        }
        let mut simulation = content.simulation();
        if !self.times_passes {
            picture.profiler = None;
            if let Some(simulation) = &mut simulation {
                simulation.stop_profiling();
            }
        } else if picture.profiler.is_none() {
            picture.profiler = Some(Profiler::new(&self.gpu)?);
            if let Some(simulation) = &mut simulation {
                simulation.start_profiling()?;
            }
        }
        if !self.times_passes || picture.has_moved() {
            let stepping = simulation.as_ref().and_then(|simulation| simulation.profile());
            let profiles = [stepping, picture.profiler.as_ref().map(Profiler::profile)];
            history.note_passes(Instant::now(), totals(profiles.into_iter().flatten()));
        }
        Ok(())
    }
}

/// The seconds in each pass. Both the simulation and the picture sort, for one.
fn totals<'a>(profiles: impl Iterator<Item = &'a Profile>) -> Passes {
    let mut totals = Passes::new();
    for &(name, seconds) in profiles.flat_map(|profile| &profile.scopes) {
        match totals.iter_mut().find(|total| total.0 == name) {
            Some(total) => total.1 += seconds,
            None => totals.push((name, seconds)),
        }
    }
    totals
}
