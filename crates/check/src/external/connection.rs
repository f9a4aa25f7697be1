//! What to tell the user about a command that has not answered any program.

use std::collections::VecDeque;
use std::error::Error;
use std::fmt;
use std::process::ExitStatus;

use plkit_diagnostics::shorten;

const LAST_LINES: usize = 25;
/// How many lines to keep from the first mention of an error on.
const FIRST_ERROR_LINES: usize = 6;
/// How many frames of a Java stack trace to keep. A whole trace would push out the message.
const STACK_FRAMES: usize = 2;
const WIDTH: usize = 200;

/// Why an [`External`](super::External) command has not answered any program. The interpreter's
/// rules are not to blame: it may not compile, or the command may be wrong.
///
/// It displays as a sentence, followed by the last lines that the command printed.
#[derive(Clone, Debug)]
pub struct ConnectionFailure {
    pub(super) cause: Cause,
    pub(super) printed: PrintedLines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Ended(ExitStatus),
    /// A terminal stops a background process that reads from it or changes its settings.
    Stopped,
    TimedOut,
}

/// The end of what a process printed, on standard output and standard error together.
#[derive(Clone, Debug, Default)]
pub(super) struct PrintedLines {
    last: VecDeque<String>,
    /// The first error among the earlier lines. A compiler's later errors often follow from it.
    first_error: Vec<String>,
    /// Whether lines were dropped between `first_error` and `last`.
    has_gap: bool,
    /// How many lines in a row, up to the latest, were frames of a stack trace.
    stack_frames: usize,
}

impl ConnectionFailure {
    /// Whether the command ended with status 0, and so probably does not know the line protocol.
    fn has_ended_normally(&self) -> bool {
        matches!(self.cause, Cause::Ended(status) if status.success())
    }

    /// Whether the command was still running when its time was up.
    pub fn is_timeout(&self) -> bool {
        self.cause == Cause::TimedOut
    }
}

impl fmt::Display for ConnectionFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Cause::Ended(status) => {
                write!(f, "the command ended before its first answer ({status}).")?
            }
            Cause::Stopped => f.write_str(
                "the command was stopped before its first answer, as happens when it tries to use \
                 the terminal. It must read only its standard input.",
            )?,
            Cause::TimedOut => f.write_str("the command gave no first answer in time.")?,
        }
        if self.has_ended_normally() {
            f.write_str("\nIt must follow the line protocol, which an adapter does for it.")?;
        }
        write!(f, "\n{}", self.printed)
    }
}

impl Error for ConnectionFailure {}

impl PrintedLines {
    pub(super) fn push(&mut self, line: &str) {
        let without_colour = anstream::adapter::strip_str(line).to_string();
        let is_stack_frame = without_colour.contains("\tat ");
        self.stack_frames = if is_stack_frame { self.stack_frames + 1 } else { 0 };
        let line = without_colour.trim_end().replace('\t', "    ");
        if line.is_empty() || self.stack_frames > STACK_FRAMES {
            return;
        }
        self.last.push_back(shorten(&line, WIDTH));
        if self.last.len() > LAST_LINES
            && let Some(oldest) = self.last.pop_front()
        {
            self.keep_if_first_error(oldest);
        }
    }

    fn keep_if_first_error(&mut self, line: String) {
        if self.first_error.is_empty() {
            if line.to_lowercase().contains("error") {
                self.first_error.push(line);
            }
        } else if self.first_error.len() < FIRST_ERROR_LINES {
            self.first_error.push(line);
        } else {
            self.has_gap = true;
        }
    }
}

impl fmt::Display for PrintedLines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.last.is_empty() {
            return f.write_str("It printed nothing.");
        }
        f.write_str("The last lines that it printed:")?;
        for line in &self.first_error {
            write!(f, "\n  {line}")?;
        }
        if self.has_gap {
            f.write_str("\n  …")?;
        }
        for line in &self.last {
            write!(f, "\n  {line}")?;
        }
        Ok(())
    }
}
