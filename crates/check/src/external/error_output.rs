//! The few lines of a child's standard error that tell why it failed.

use std::fmt;

use plkit_diagnostics::shorten;

const LINES: usize = 3;
const WIDTH: usize = 200;
/// A line with one of these starts a report. What comes before it is debug output.
const ALARMS: [&str; 4] = ["error", "exception", "traceback", "panic"];

#[derive(Clone, Default)]
pub(super) struct ErrorOutput {
    first: Vec<String>,
    is_alarmed: bool,
    /// The last of the later lines that is no stack frame. Python has the cause there.
    last: Option<String>,
}

impl ErrorOutput {
    pub(super) fn hear(&mut self, line: &str) {
        let is_frame = line.starts_with([' ', '\t']);
        let line = shorten(line.trim(), WIDTH);
        if !self.is_alarmed && ALARMS.iter().any(|word| line.to_lowercase().contains(word)) {
            *self = Self { is_alarmed: true, ..Self::default() };
        }
        match line {
            blank if blank.is_empty() => {}
            line if self.first.len() < LINES => self.first.push(line),
            line if !is_frame => self.last = Some(line),
            _ => {}
        }
    }

    pub(super) fn first_line(&self) -> Option<&str> {
        self.first.first().map(String::as_str)
    }
}

/// Nothing, or a clause and then the lines.
impl fmt::Display for ErrorOutput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.first.is_empty() {
            write!(f, "; it said:\n{}", self.first.join("\n"))?;
        }
        self.last.iter().try_for_each(|last| write!(f, "\n… {last}"))
    }
}
