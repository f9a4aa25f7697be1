use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::{Diagnostic, ErrorKind, Span, available_memory};

const KIB: usize = 1 << 10;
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
    room: usize,
    advice: Option<&'static str>,
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::source`]
    Source,
    /// [`Limits::nesting`]
    Nesting,
    /// [`Limits::depth`]
    Depth,
    /// [`Limits::integer_bits`]
    IntegerBits,
    /// [`Limits::memory`]
    Memory,
    /// [`Limits::stack`]
    Stack,
    /// [`Limits::output`]
    Output,
    /// [`Limits::steps`]
    Steps,
    /// [`Limits::timeout`]
    Timeout,
    /// [`Limits::cancel`]
    Cancel,
    /// Any limit at all: the run is known never to end.
    Endless,
}

/// Stops a run from another thread or from a signal handler. Clones share one flag.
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
            room: usize::MAX,
            advice: None,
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

    /// Makes `advice` the hint of each error, which then names no flag and no field. It is for users
    /// who cannot raise the limits.
    pub fn with_advice(self, advice: &'static str) -> Self {
        Self { advice: Some(advice), ..self }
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
            room: self.room.min(bytes),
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

    /// The error for passing `limit` at `span`, which names the limit and how to raise it.
    #[cold]
    pub fn exceeded(&self, limit: Limit, span: Span) -> Diagnostic {
        let error = |detail: String| {
            let mut error = Diagnostic::new(ErrorKind::LimitExceeded, detail, span);
            error.0.limit = Some(limit);
            error.with_label("stopped here")
        };
        let (detail, flag, field) = match limit {
            Limit::Source => {
                (format!("the source is over {}", size(self.source)), "max-source", "source")
            }
            Limit::Nesting => {
                (format!("nesting deeper than {} levels", self.nesting), "max-nesting", "nesting")
            }
            Limit::Depth => (format!("call depth over {}", self.depth), "max-depth", "depth"),
            Limit::IntegerBits => {
                let detail = format!("an integer of more than {} bits", self.integer_bits);
                (detail, "max-integer-bits", "integer_bits")
            }
            Limit::Memory => {
                (format!("more than {} of memory", size(self.memory)), "max-memory", "memory")
            }
            Limit::Stack => (
                format!("nesting or recursion that needs over {} of stack", size(self.stack)),
                "max-stack",
                "stack",
            ),
            Limit::Output => {
                (format!("the printed value is over {}", size(self.output)), "max-output", "output")
            }
            Limit::Steps => (
                format!("more than {} steps", self.steps.unwrap_or(u64::MAX)),
                "max-steps",
                "steps",
            ),
            Limit::Timeout => {
                let seconds = self.timeout.unwrap_or(Duration::MAX).as_secs_f64();
                (format!("the time of {seconds} s is up"), "timeout", "timeout")
            }
            Limit::Cancel => return error("the run was cancelled".into()),
            Limit::Endless => return Diagnostic::endless("", span),
        };
        if let Some(advice) = self.advice {
            return error(detail).with_hint(advice);
        }
        let mut hint = format!("in the library, this limit is `Limits::{field}`");
        let (usual, most) = (Self::default(), Self::default().fit_to(self.room));
        if limit == Limit::Memory && self.memory >= most.memory && most.memory < usual.memory
            || limit == Limit::Stack && self.stack >= most.stack && most.stack < usual.stack
        {
            let room = size(self.room / MIB * MIB);
            hint =
                format!("the process may have only {room} in all, so give it more first; {hint}");
        }
        error(format!("{detail} (raise it with --{flag})")).with_hint(hint)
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

fn size(bytes: usize) -> String {
    if bytes.is_multiple_of(MIB) {
        format!("{} MiB", bytes / MIB)
    } else if bytes.is_multiple_of(KIB) {
        format!("{} KiB", bytes / KIB)
    } else {
        format!("{bytes} bytes")
    }
}
