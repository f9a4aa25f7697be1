//! The error for a limit that a run has exceeded.

use std::time::Duration;

use super::{Limits, MIB};
use crate::{Diagnostic, ErrorKind, Limit, Span};

const KIB: usize = 1 << 10;

impl Limits {
    /// The error for passing `limit` at `span`, which names the limit and how to raise it.
    #[cold]
    pub fn exceeded(&self, limit: Limit, span: Span) -> Diagnostic {
        let error = |detail: String| {
            let mut error = Diagnostic::new(ErrorKind::LimitExceeded, detail, span);
            error.0.limit = Some(limit);
            error.with_label("stopped here")
        };
        let (field, detail) = match limit {
            Limit::Source => ("source", format!("the source is over {}", size(self.source))),
            Limit::Nesting => ("nesting", format!("nesting deeper than {} levels", self.nesting)),
            Limit::Depth => ("depth", format!("call depth over {}", self.depth)),
            Limit::IntegerBits => {
                ("integer_bits", format!("an integer of more than {} bits", self.integer_bits))
            }
            Limit::Memory => ("memory", format!("more than {} of memory", size(self.memory))),
            Limit::Stack => {
                let stack = size(self.stack);
                ("stack", format!("nesting or recursion that needs over {stack} of stack"))
            }
            Limit::Output => ("output", format!("the printed value is over {}", size(self.output))),
            Limit::Steps => {
                ("steps", format!("more than {} steps", self.steps.unwrap_or(u64::MAX)))
            }
            Limit::Timeout => {
                let seconds = self.timeout.unwrap_or(Duration::MAX).as_secs_f64();
                ("timeout", format!("the time of {seconds} s is up"))
            }
            Limit::Cancel => return error("the run was cancelled".into()),
            Limit::Endless => return Diagnostic::endless("", span),
        };
        if let Some(advice) = self.advice {
            return error(detail).with_hint(advice);
        }

        let mut hint = format!("in the library, this limit is `Limits::{field}`");
        if self.is_lowered_to_fit(limit) {
            let available = size(self.available_memory / MIB * MIB);
            hint = format!(
                "the process may have only {available} in all, so give it more first; {hint}"
            );
        }
        match (self.setting_name)(limit) {
            Some(setting) => error(format!("{detail} (raise it with {setting})")).with_hint(hint),
            None => error(detail).with_hint(hint),
        }
    }

    /// Whether `limit` is as high as the available memory allows, and that is below its default.
    fn is_lowered_to_fit(&self, limit: Limit) -> bool {
        let default = Self::default();
        let highest = Self::default().fit_to(self.available_memory);
        match limit {
            Limit::Memory => self.memory >= highest.memory && highest.memory < default.memory,
            Limit::Stack => self.stack >= highest.stack && highest.stack < default.stack,
            _ => false,
        }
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
