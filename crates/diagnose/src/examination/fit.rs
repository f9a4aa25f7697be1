//! Whether an interpreter's answer is the one that a metamutant with some mistakes predicts.

use plkit_check::Answer;

use super::crash::{CrashCause, unmatched_constructor};
use super::test_run::{ProgramKind, TestResult};
use crate::mistakes::{Form, Prediction};
use plkit_diagnostics::ErrorKind;

/// How an answer stands to a prediction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Contradicts,
    /// The answer is evidence neither for nor against the prediction.
    Open,
    Confirms,
}

pub(super) fn fit(predicted: &Prediction, result: &TestResult) -> Fit {
    if is_open(predicted, result) {
        Fit::Open
    } else if is_as_predicted(predicted, result) {
        Fit::Confirms
    } else {
        Fit::Contradicts
    }
}

fn is_open(predicted: &Prediction, result: &TestResult) -> bool {
    use Answer::{Crash, Error, Failure, Value};
    let kind = result.question.kind;
    let should_fail = !matches!(result.expected, Value(_));
    match (predicted, &result.got) {
        (Prediction::Unknown, _) => true,
        (_, Error(Some(ErrorKind::Syntax))) => false,
        // If the program should fail anyway, a failure says nothing about the mistake.
        (Prediction::Failure | Prediction::NoCase(_), Error(_) | Failure(_)) => should_fail,
        (Prediction::Failure | Prediction::NoCase(_), Crash(text)) => {
            should_fail && CrashCause::of(text) != CrashCause::NotImplemented
        }
        // The interpreter may have come to the other error first.
        (Prediction::Crash, Error(_) | Failure(_)) => {
            result.has_two_errors || (kind == ProgramKind::Random && should_fail)
        }
        // Only a slow probe is sure to exceed the timeout. Another program may be slow and still end.
        (Prediction::Endless, Value(_) | Error(_) | Failure(_)) => kind != ProgramKind::SlowProbe,
        // In a random program, other mistakes could also give "some value".
        (Prediction::AnyValue | Prediction::OtherValue(_), _) => kind == ProgramKind::Random,
        // The program has two errors, and the interpreter has reported the other one.
        (Prediction::OtherError(_), Error(_)) => !result.is_wrong && result.expected != result.got,
        // The floating-point number may not reach the result, or may fail a later check.
        (Prediction::Float, Value(value)) => !has_float(value),
        (Prediction::Float, _) => true,
        _ => false,
    }
}

fn is_as_predicted(predicted: &Prediction, result: &TestResult) -> bool {
    use Answer::{Crash, Error, Failure, Hang, Value};
    let has_wrong_kind = result.is_wrong && matches!(result.expected, Error(_));
    match (predicted, &result.got) {
        (_, Error(Some(ErrorKind::Syntax))) => *predicted == Prediction::Unreadable,
        (_, Crash(text)) => is_crash_as_predicted(predicted, text),
        (Prediction::Value(value), Value(other)) => value == other,
        (Prediction::OtherValue(value), Value(other)) => value != other,
        (Prediction::Error(kind), Error(Some(other))) if has_wrong_kind => kind == other,
        (Prediction::OtherError(kind), Error(Some(other))) => kind != other,
        (Prediction::AnyValue | Prediction::Float, Value(_))
        | (Prediction::Error(_), Error(_) | Failure(_))
        | (Prediction::Unreadable, Error(None) | Failure(_))
        | (Prediction::Failure | Prediction::NoCase(_), Error(_) | Failure(_))
        | (Prediction::Endless, Hang) => true,
        _ => false,
    }
}

fn is_crash_as_predicted(predicted: &Prediction, text: &str) -> bool {
    let cause = CrashCause::of(text);
    let unmatched_form = unmatched_constructor(text).and_then(Form::of_constructor);
    match predicted {
        Prediction::Overflow => matches!(cause, CrashCause::StackOverflow | CrashCause::Killed),
        Prediction::Endless => cause.is_exhaustion() || cause == CrashCause::Killed,
        Prediction::NoCase(form) if let Some(unmatched) = unmatched_form => *form == unmatched,
        // Only a missing case explains a `MatchError` for an expression.
        _ if unmatched_form.is_some() => false,
        Prediction::NoCase(_) | Prediction::Failure | Prediction::Crash => !cause.is_exhaustion(),
        Prediction::Unreadable => cause != CrashCause::NotImplemented,
        _ => false,
    }
}

/// Whether a printed value has a number such as `1.0` or `1e+20` in it.
fn has_float(value: &str) -> bool {
    let is_float = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b'.' | b'e', b'0'..=b'9' | b'+']);
    value.as_bytes().windows(3).any(is_float)
}
