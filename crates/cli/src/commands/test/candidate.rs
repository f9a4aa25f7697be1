//! Marking somebody's interpreter against cases.

use std::collections::hash_map::{Entry, HashMap};
use std::time::Duration;

use plkit::check::{Answer, Case, Expected, External, Implementation};
use plkit::{Cancel, ErrorKind, Examination, Registry};

use super::Got;
use crate::interpreter::{Interpreter, answer_json, in_words};
use crate::output::{Failure, Result, Status};

/// Any interpreter that is connected has some answer to this program.
const SIMPLEST_PROGRAM: &str = "0";

pub(super) struct Candidate<'a> {
    interpreter: &'a Interpreter,
    registry: &'a Registry,
    timeout: Option<Duration>,
    /// For each language, since the file of a program has that extension.
    started: HashMap<&'static str, (External, Cancel)>,
    /// Why the command does not answer, and what each case therefore gets.
    connection_failure: Option<(Failure, Answer)>,
}

impl<'a> Candidate<'a> {
    pub(super) fn new(
        interpreter: &'a Interpreter,
        registry: &'a Registry,
        timeout: Option<Duration>,
    ) -> Self {
        Self { interpreter, registry, timeout, started: HashMap::new(), connection_failure: None }
    }

    /// The message for a command that has turned out not to answer any program.
    pub(super) fn connection_failure(&self) -> Option<&Failure> {
        self.connection_failure.as_ref().map(|(failure, _)| failure)
    }

    /// What the interpreter makes of `case`, unless that is right.
    pub(super) fn fails(&mut self, case: &Case) -> Result<Option<Got>> {
        if let Some((_, answer)) = &self.connection_failure {
            return Ok(Some(got(answer)));
        }
        let language = self.registry.language(&case.variant)?.name();
        let (external, cancel) = match self.started.entry(language) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let reference = self.registry.variant(&case.variant)?;
                entry.insert(self.interpreter.start(language, &reference, self.timeout)?)
            }
        };
        let mut answer = external.answer(&case.source);
        if answer == Answer::Hang {
            // The next case gets its full time.
            external.restart();
        }
        let passes = passes(&self.registry.examination(&case.variant)?, case, &answer);
        if !passes {
            answer = external.confirm(answer);
        }
        if external.connection_failure().is_some() {
            // Either this one case broke the interpreter, or the command answers nothing at all.
            external.answer(SIMPLEST_PROGRAM);
        }
        if cancel.is_cancelled() {
            let message = format!("cancelled at line {}", case.line);
            return Err(Failure { status: Status::Limit, message });
        }
        if let Some(failure) = external.connection_failure() {
            let failure = self.interpreter.no_connection(failure);
            self.connection_failure = Some((failure, answer.clone()));
            return Ok(Some(got(&answer)));
        }
        Ok(if passes { None } else { Some(got(&answer)) })
    }
}

fn passes(examination: &Examination, case: &Case, answer: &Answer) -> bool {
    let accepts = |expected| examination.accepts(&case.source, &expected, answer);
    match &case.expected {
        Expected::Value(value) => accepts(Answer::Value(value.clone())),
        Expected::Error(ErrorKind::LimitExceeded) => *answer == Answer::Inconclusive,
        Expected::Error(kind) => accepts(Answer::Error(Some(*kind))),
        Expected::OwnError(kind) => accepts(Answer::OwnError(kind)),
        _ => accepts(Answer::Error(None)),
    }
}

fn got(answer: &Answer) -> Got {
    let text = in_words(answer);
    Got { json: answer_json(answer, &text).into(), text }
}
