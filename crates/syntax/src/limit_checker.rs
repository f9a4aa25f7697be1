use std::cell::{Cell, OnceCell};

use plkit_diagnostics::{Cancel, Diagnostic, Limit, Limits, Result, Span};
use plkit_values::{live_bytes, stack_bytes};
use web_time::Instant;

/// The pieces of work between two looks at the limits.
const INTERVAL: u8 = u8::MAX;

/// Checks the limits on time, memory and stack, and the cancel handle, during any phase such as
/// parsing or desugaring.
#[derive(Debug)]
pub struct LimitChecker {
    pub(crate) limits: Limits,
    pub(crate) started: Instant,
    memory_at_start: usize,
    countdown: Cell<u8>,
    stopped: OnceCell<Diagnostic>,
}

impl LimitChecker {
    /// A checker whose clock starts now.
    pub fn new(limits: &Limits) -> Self {
        Self {
            limits: limits.clone(),
            started: Instant::now(),
            memory_at_start: live_bytes(),
            countdown: Cell::new(INTERVAL),
            stopped: OnceCell::new(),
        }
    }

    /// The limits that it checks.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Looks at the limits now. The error points at `span`.
    ///
    /// # Errors
    ///
    /// `limit exceeded`.
    pub fn check(&self, span: Span) -> Result<()> {
        self.exceeded_limit().map_or(Ok(()), |limit| Err(self.limits.exceeded(limit, span)))
    }

    /// Whether to go on with a small piece of work at `span`. It is cheap enough to ask for each
    /// node of a tree. If it is false, drop the work and ask for the [`verdict`](Self::verdict).
    #[inline]
    pub fn allows(&self, span: Span) -> bool {
        if self.countdown.replace(self.countdown.get().wrapping_sub(1)) == 0
            && let Err(error) = self.check(span)
        {
            self.stop(error);
        }
        self.stopped.get().is_none()
    }

    /// The error for the limit that made [`allows`](Self::allows) false, if one did.
    ///
    /// # Errors
    ///
    /// `limit exceeded`.
    pub fn verdict(&self) -> Result<()> {
        self.stopped.get().cloned().map_or(Ok(()), Err)
    }

    pub(crate) fn stop(&self, error: Diagnostic) {
        self.stopped.get_or_init(|| error);
    }

    fn exceeded_limit(&self) -> Option<Limit> {
        let limits = &self.limits;
        if limits.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Some(Limit::Cancel)
        } else if limits.timeout.is_some_and(|timeout| self.started.elapsed() > timeout) {
            Some(Limit::Timeout)
        } else if live_bytes().saturating_sub(self.memory_at_start) > limits.memory {
            Some(Limit::Memory)
        } else {
            (stack_bytes() > limits.stack).then_some(Limit::Stack)
        }
    }

    /// A checker whose clock has run since `started`.
    pub(crate) fn since(started: Instant, limits: &Limits) -> Self {
        Self { started, ..Self::new(limits) }
    }
}
