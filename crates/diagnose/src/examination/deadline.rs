//! The time limit of a part of an examination.

use std::time::Duration;

use web_time::Instant;

use plkit_diagnostics::Cancel;

/// A time by which to stop. It counts plkit's own work as well as the interpreter's. It has
/// also passed once the examination is cancelled.
#[derive(Clone)]
pub(super) struct Deadline {
    start: Instant,
    allowed: Duration,
    cancel: Cancel,
}

impl Deadline {
    pub(super) fn from_now(allowed: Duration, cancel: &Cancel) -> Self {
        Self { start: Instant::now(), allowed, cancel: cancel.clone() }
    }

    pub(super) fn postpone(&mut self, delay: Duration) {
        self.allowed = self.allowed.saturating_add(delay);
    }

    pub(super) fn has_passed(&self) -> bool {
        self.start.elapsed() >= self.allowed || self.cancel.is_cancelled()
    }
}
