//! Counting what the host asks of the GPU.

use std::sync::PoisonError;

use super::Gpu;

/// Totals since the device was opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Counts {
    pub(crate) dispatches: u64,
    pub(crate) render_passes: u64,
    pub(crate) submissions: u64,
    pub(crate) waits: u64,
    /// Buffers, textures, bind groups and pipelines.
    pub(crate) objects_created: u64,
    /// In the queue, which may wait there for earlier work.
    #[serde(skip)]
    pub(crate) submitting: std::time::Duration,
}

impl Counts {
    pub(crate) fn since(self, earlier: Self) -> Self {
        Self {
            dispatches: self.dispatches - earlier.dispatches,
            render_passes: self.render_passes - earlier.render_passes,
            submissions: self.submissions - earlier.submissions,
            waits: self.waits - earlier.waits,
            objects_created: self.objects_created - earlier.objects_created,
            submitting: self.submitting - earlier.submitting,
        }
    }
}

impl Gpu {
    pub(crate) fn counts(&self) -> Counts {
        *self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn count(&self, add: impl FnOnce(&mut Counts)) {
        add(&mut self.counts.lock().unwrap_or_else(PoisonError::into_inner));
    }
}
