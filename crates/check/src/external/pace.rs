//! How long to wait for an answer.

use std::time::Duration;

/// A build tool may compile before the first answer. That gets so many timeouts, or the least.
const TIMEOUTS_TO_START: u32 = 6;
const LEAST_TO_START: Duration = Duration::from_secs(10);
const LEAST_AFTER_A_HANG: Duration = Duration::from_millis(500);
/// A command that takes longer than this to start is worth keeping after a hang.
const SLOW_START: Duration = Duration::from_secs(2);

pub(super) struct Pace {
    timeout: Duration,
    /// The longest that a process has taken to give its first answer.
    start_up: Option<Duration>,
    slowest: Duration,
    has_hung: bool,
}

impl Pace {
    pub(super) fn new(timeout: Duration) -> Self {
        Self { timeout, start_up: None, slowest: Duration::ZERO, has_hung: false }
    }

    pub(super) fn has_answered(&self) -> bool {
        self.start_up.is_some()
    }

    pub(super) fn is_slow_to_start(&self) -> bool {
        self.start_up.is_some_and(|start_up| start_up > SLOW_START)
    }

    pub(super) fn to_start(&self) -> Duration {
        self.timeout.saturating_mul(TIMEOUTS_TO_START).max(LEAST_TO_START)
    }

    /// The time for the next answer, which may be the first of its process.
    pub(super) fn allowance(&self, is_first: bool) -> Duration {
        // One hang is followed by many more. By then we know how long an answer takes.
        // A new process may still be loading its code, which takes longer where starting does.
        let warm_up = self.start_up.unwrap_or_default() / 10;
        let shorter = (self.slowest * 5).max(warm_up).max(LEAST_AFTER_A_HANG).min(self.timeout);
        let timeout = if self.has_hung { shorter } else { self.timeout };
        match self.start_up {
            None => self.to_start(),
            Some(start_up) if is_first => timeout.saturating_add(start_up * 2),
            Some(_) => timeout,
        }
    }

    pub(super) fn answered(&mut self, is_first: bool, took: Duration) {
        if is_first {
            self.start_up = self.start_up.max(Some(took));
        } else {
            self.slowest = self.slowest.max(took);
        }
    }

    pub(super) fn set_hung(&mut self, has_hung: bool) {
        self.has_hung = has_hung;
    }
}
