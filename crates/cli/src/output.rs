//! Standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, Write};

use clap::ValueEnum;
use plkit::diagnostics::printable;
use plkit::explain::outcome_json;
use plkit::{Diagnostic, ErrorKind, Outcome, Source};
use serde_json::Value;

use crate::destination::Destination;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Success = 0,
    /// A run-time error, a failed case or a disagreement.
    Failed = 1,
    /// Wrong usage or an unreadable file.
    Usage = 2,
    Syntax = 3,
    Limit = 4,
}

/// Why a command could not do its work.
#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) status: Status,
    pub(crate) message: String,
}

pub(crate) type Result<T = Status> = std::result::Result<T, Failure>;

/// The choice between text and JSON.
#[derive(clap::Args)]
pub(crate) struct Format {
    /// Print JSON; the same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// What to print
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    Text,
    Json,
}

impl Format {
    pub(crate) fn is_json(&self) -> bool {
        self.json || self.format == Some(FormatName::Json)
    }
}

impl Status {
    pub(crate) fn of(outcome: &Outcome) -> Self {
        match outcome.as_ref().map_err(Diagnostic::kind) {
            Ok(_) => Self::Success,
            Err(ErrorKind::Syntax) => Self::Syntax,
            Err(ErrorKind::LimitExceeded) => Self::Limit,
            Err(_) => Self::Failed,
        }
    }
}

impl Failure {
    pub(crate) fn usage(message: impl Display) -> Self {
        Self { status: Status::Usage, message: printable(&message.to_string()) }
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::usage(error)
    }
}

/// Prints a line of results. It is false if nobody reads them any more, which is no error.
pub(crate) fn say(line: impl Display) -> Result<bool> {
    match writeln!(io::stdout(), "{line}") {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::usage(format!("cannot write the result: {error}"))),
        Ok(()) => Ok(true),
    }
}

/// Prints to standard error. If even that fails, there is nowhere left to say so.
pub(crate) fn note(text: impl Display) {
    let _ = write!(io::stderr(), "{text}");
}

pub(crate) fn warn(message: &str) {
    note(format_args!("error: {message}\n"));
}

/// Whether standard error is a terminal that shows colour, and the user has not turned that off.
pub(crate) fn wants_colour() -> bool {
    anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never
}

pub(crate) fn report(error: &Diagnostic, name: &str, source: &str) {
    // The stream enables colour codes on Windows, or translates them for an old console.
    let report = if wants_colour() { Diagnostic::render_in_colour } else { Diagnostic::render };
    let _ = write!(anstream::stderr(), "{}", report(error, name, source));
}

/// Prints a value or reports an error, and gives the status that goes with it.
pub(crate) fn conclude(
    outcome: &Outcome,
    source: &Source,
    json: bool,
    destination: &Destination,
) -> Result {
    match outcome {
        _ if json => destination.write(Value::Object(outcome_json(outcome, source.text())))?,
        Ok(value) => destination.write(value)?,
        Err(error) => {
            report(error, source.name(), source.text());
            if !error.edits().is_empty() {
                note("Help: with --fix, plkit makes the edits that it is sure of, and goes on.\n");
            }
        }
    }
    Ok(Status::of(outcome))
}
