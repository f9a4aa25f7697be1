//! What `check` and `test` share: starting somebody's interpreter, and showing its answers.

use std::{ffi::OsString, time::Duration};

use plkit::check::{Answer, ConnectionFailure, External};
use plkit::diagnostics::printable;
use plkit::{Cancel, Variant};
use serde_json::{Map, Value};

use crate::output::{Failure, Result, Status};
use crate::signals::cancel_on_ending_signals;

#[derive(clap::Args)]
pub(crate) struct Interpreter {
    /// Take only the lines that start with this for answers
    #[arg(long, value_name = "TEXT", requires = "command", allow_hyphen_values = true)]
    prefix: Option<String>,
    /// The interpreter and its arguments
    #[arg(last = true)]
    pub(crate) command: Vec<OsString>,
}

impl Interpreter {
    pub(crate) fn name(&self) -> String {
        self.command
            .first()
            .map(|program| program.to_string_lossy().into_owned())
            .unwrap_or_default()
    }

    /// Starts it, for programs of `reference` in files with `extension`. The handle tells of a signal to stop.
    pub(crate) fn start(
        &self,
        extension: &str,
        reference: &Variant,
        timeout: Option<Duration>,
    ) -> Result<(External, Cancel)> {
        // The command has a process group of its own, so it is for us to end it on a signal.
        let cancel = cancel_on_ending_signals()?;
        let prefix = self.prefix.as_deref().unwrap_or_default();
        let mut words = self.command.iter().cloned();
        let external =
            External::start_with_prefix(words.next().unwrap_or_default(), words, extension, prefix)
                .map_err(|error| {
                    Failure::usage(format!("cannot start {}: {error}", self.name()))
                })?;
        let external = timeout.into_iter().fold(external, External::with_timeout);
        let external = external.with_error_kinds(reference.error_kinds());
        Ok((external.with_cancel(cancel.clone()), cancel))
    }

    /// The message and the exit status for a command that has not answered any program.
    pub(crate) fn no_connection(&self, failure: &ConnectionFailure) -> Failure {
        let mut message = format!("no connection to {}: {failure}", printable(&self.name()));
        if !failure.is_timeout() {
            message += "\nNo program was tested.";
            return Failure { status: Status::Usage, message };
        }
        message += "\nNo program was tested. Is the output flushed after each answer?";
        if self.prefix.is_some() {
            message += " Does each answer start with the prefix?";
        }
        message += "\nIf the command is slow to start, give a longer --timeout.";
        // The interpreter itself may be what hangs.
        Failure { status: Status::Failed, message }
    }
}

/// `answer` for a report, with the flag that helps against a flood.
pub(crate) fn in_words(answer: &Answer) -> String {
    match answer {
        Answer::Flood(_) => format!("{answer} Then give that prefix with `--prefix`."),
        _ => answer.to_string(),
    }
}

/// The fields of `answer`, which is `text` in words.
pub(crate) fn answer_json(answer: &Answer, text: &str) -> Map<String, Value> {
    let fault = |fault| vec![("fault", fault), ("message", text)];
    let fields = match answer {
        Answer::Value(value) => vec![("value", value.as_str())],
        _ if answer.is_error() => vec![("error", answer.kind_name().unwrap_or("runtime"))],
        Answer::Failure(how) => vec![("error", "runtime"), ("message", how)],
        Answer::Crash(_) => fault("crash"),
        Answer::Hang => fault("hang"),
        Answer::Flood(_) => fault("flood"),
        _ => fault("inconclusive"),
    };
    fields.into_iter().map(|(name, text)| (name.into(), text.into())).collect()
}
