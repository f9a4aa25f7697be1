//! Printing a value within the limits of a run.

use std::fmt::{self, Display, Write};

use plkit_diagnostics::{Diagnostic, Limit, Result, Span};

use super::Run;

/// The bytes of a printed value that count as one step.
const BYTES_PER_STEP: usize = 64;

impl Run<'_> {
    /// Prints the value of the program at `span`.
    ///
    /// # Errors
    ///
    /// `limit exceeded`. Sharing can make a small value print longer than any memory.
    pub fn print(&mut self, value: &dyn Display, span: Span) -> Result<String> {
        let mut writer = LimitedWriter { text: String::new(), run: self, span, error: None };
        // The writer keeps the reason for a failure.
        let _ = write!(writer, "{value}");
        match writer.error {
            Some(error) => Err(error.with_label("stopped while printing the value of this")),
            None => Ok(writer.text),
        }
    }
}

struct LimitedWriter<'r, 'o> {
    text: String,
    run: &'r mut Run<'o>,
    span: Span,
    error: Option<Diagnostic>,
}

impl LimitedWriter<'_, '_> {
    fn check_limits(&mut self, added_bytes: usize) -> Result<()> {
        let length = self.text.len() + added_bytes;
        if length > self.run.limits().output {
            return Err(self.run.limits().exceeded(Limit::Output, self.span));
        }
        for _ in self.text.len() / BYTES_PER_STEP..length / BYTES_PER_STEP {
            self.run.step(self.span)?;
        }
        Ok(())
    }
}

impl Write for LimitedWriter<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if let Err(error) = self.check_limits(text.len()) {
            self.error = Some(error);
            return Err(fmt::Error);
        }
        self.text.write_str(text)
    }
}
