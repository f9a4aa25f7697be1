//! Marking somebody's interpreter against cases.

use std::collections::hash_map::{Entry, HashMap};
use std::time::Duration;

use plkit::check::{Answer, Case, Expected, External, Implementation};
use plkit::{Cancel, ErrorKind, Registry};

use super::Got;
use crate::interpreter::{Interpreter, answer_json};
use crate::output::{Failure, Result, Status};

/// After so many hangs, a command that has never answered is not waited for again.
const MOST_SILENCES: usize = 2;

pub(super) struct Candidate<'a> {
    interpreter: &'a Interpreter,
    registry: &'a Registry,
    timeout: Option<Duration>,
    /// For each language, since the file of a program has that extension.
    started: HashMap<&'static str, (External, Cancel)>,
    silences: usize,
}

impl<'a> Candidate<'a> {
    pub(super) fn new(
        interpreter: &'a Interpreter,
        registry: &'a Registry,
        timeout: Option<Duration>,
    ) -> Self {
        Self { interpreter, registry, timeout, started: HashMap::new(), silences: 0 }
    }

    /// What the interpreter makes of `case`, unless that is right.
    pub(super) fn fails(&mut self, case: &Case) -> Result<Option<Got>> {
        let language = self.registry.language(&case.variant)?.name();
        let (external, cancel) = match self.started.entry(language) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(self.interpreter.start(language, self.timeout)?),
        };
        let is_mute = self.silences >= MOST_SILENCES && !external.has_answered();
        let answer = if is_mute { Answer::Hang } else { external.answer(&case.source) };
        if cancel.is_cancelled() {
            return Err(Failure {
                status: Status::Limit,
                message: format!("cancelled at line {}", case.line),
            });
        } else if answer == Answer::Hang {
            // The next case gets its full time.
            external.restart();
            self.silences += 1;
        }
        let examination = self.registry.examination(&case.variant)?;
        let accepts = |expected| examination.accepts(&case.source, &expected, &answer);
        let passes = match &case.expected {
            Expected::Value(value) => accepts(Answer::Value(value.clone())),
            Expected::Error(ErrorKind::LimitExceeded) => answer == Answer::Inconclusive,
            Expected::Error(kind) => accepts(Answer::Error(Some(*kind))),
            _ => accepts(Answer::Error(None)),
        };
        Ok((!passes).then(|| {
            let answer = external.confirm(answer);
            let text = self.interpreter.describe(&answer, external);
            Got { json: answer_json(&answer, &text).into(), text }
        }))
    }
}
