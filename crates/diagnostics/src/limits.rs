mod exceeded;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::{Limit, available_memory};

const MIB: usize = 1 << 20;

/// How much a program may use before it ends in `limit exceeded`.
///
/// ```
/// let mut limits = plkit_diagnostics::Limits::default().with_steps(1_000);
/// limits.memory = 64 << 20;
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of program text. The default is 16 MiB.
    pub source: usize,
    /// Levels of the syntax tree, whether from brackets or from a chain. The default is 2²⁰.
    pub nesting: usize,
    /// Evaluations that wait for the result of another. The default is 8,000,000.
    pub depth: usize,
    /// Bits in one integer. The default is 2²³, about 2.5 million digits.
    pub integer_bits: u64,
    /// Bytes of trees, values and environments. The default is 1.25 GiB.
    pub memory: usize,
    /// Bytes of stack that deep recursion may add to the thread's own. The default is 1.5 GiB,
    /// or 2.5 GiB in a debug build, whose frames are larger.
    pub stack: usize,
    /// Bytes of a printed value. The default is 256 MiB.
    pub output: usize,
    /// Steps of evaluation and printing. By default there is no limit.
    pub steps: Option<u64>,
    /// Time from the start of the run. By default there is no limit.
    pub timeout: Option<Duration>,
    /// A handle that stops the run from outside.
    pub cancel: Option<Cancel>,
    /// The bytes that the sizes have been fitted into.
    available_memory: usize,
    advice: Option<&'static str>,
    setting_name: fn(Limit) -> Option<&'static str>,
}

/// Stops a run from another thread or from a signal handler. Clones share one flag.
///
/// ```
/// use plkit_diagnostics::{Cancel, Limits};
///
/// let cancel = Cancel::new();
/// let limits = Limits::default().with_cancel(cancel.clone());
/// std::thread::spawn(move || cancel.cancel()).join().unwrap();
/// assert!(limits.cancel.is_some_and(|cancel| cancel.is_cancelled()));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Default for Limits {
    fn default() -> Self {
        Self {
            source: 16 * MIB,
            nesting: 1 << 20,
            depth: 8_000_000,
            integer_bits: 1 << 23,
            memory: 1280 * MIB,
            stack: if cfg!(debug_assertions) { 2560 } else { 1536 } * MIB,
            output: 256 * MIB,
            steps: None,
            timeout: None,
            cancel: None,
            available_memory: usize::MAX,
            advice: None,
            setting_name: |_| None,
        }
    }
}

impl Limits {
    /// Stops the run after `steps` steps.
    pub fn with_steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Stops the run after `timeout`.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Stops the run when `cancel` is used.
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel: Some(cancel), ..self }
    }

    /// Makes `advice` the hint of each error, which then names no setting. It is for users
    /// who cannot raise the limits.
    pub fn with_advice(self, advice: &'static str) -> Self {
        Self { advice: Some(advice), ..self }
    }

    /// Lets each error name the setting by which your users can raise its limit. The hint still
    /// names the field of `Limits`.
    ///
    /// ```
    /// use plkit_diagnostics::{Limit, Limits, Span};
    ///
    /// let name = |limit| (limit == Limit::Steps).then_some("the Steps slider");
    /// let limits = Limits::default().with_steps(9).with_setting_names(name);
    /// let error = limits.exceeded(Limit::Steps, Span::default());
    /// assert_eq!(error.detail(), "more than 9 steps (raise it with the Steps slider)");
    /// ```
    pub fn with_setting_names(self, setting_name: fn(Limit) -> Option<&'static str>) -> Self {
        Self { setting_name, ..self }
    }

    /// Lowers the limits on sizes until a run fits into `bytes` of memory, all told.
    pub fn fit_to(self, bytes: usize) -> Self {
        // The shares leave room for what is not counted: vectors that double, and the allocator's
        // own waste.
        let share = |parts: usize| match bytes / parts {
            small @ ..MIB => small,
            large => large / MIB * MIB,
        };
        Self {
            source: self.source.min(share(32)),
            integer_bits: self.integer_bits.min(share(8) as u64),
            memory: self.memory.min(share(3)),
            stack: self.stack.min(share(3)),
            output: self.output.min(share(8)),
            available_memory: self.available_memory.min(bytes),
            ..self
        }
    }

    /// Fits the limits to the memory that this process may still take. On Linux that follows from
    /// its resource limits, its control groups and the machine. Elsewhere nothing changes.
    ///
    /// ```
    /// use plkit_diagnostics::Limits;
    ///
    /// assert!(Limits::default().fit_to_process().memory <= Limits::default().memory);
    /// ```
    pub fn fit_to_process(self) -> Self {
        self.fit_to(available_memory::of_process().unwrap_or(usize::MAX))
    }
}

impl Cancel {
    /// A handle that has not been used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every run that holds this handle.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Makes the handle ready for another run.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called since the last reset.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A handle that is used when `flag` is set.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}
