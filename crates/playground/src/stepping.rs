//! The stepper of the Trace view. Each request gets one state.

use std::cell::RefCell;

use plkit::Span;
use plkit::diagnostics::is_line_break;
use plkit::explain::{Options, Stepper};
use serde::{Deserialize, Serialize};

use crate::program::{Program, Range};
use crate::views::Shown;

thread_local! {
    /// The stepper of the last request, with its variant and its program. It saves running that again.
    static LAST: RefCell<Option<(String, String, Stepper)>> = const { RefCell::new(None) };
}

/// Where to go from a state.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Move {
    Stay,
    Over,
    Out,
    /// To the next expression in this line, which counts from 1.
    Line(usize),
}

#[derive(Serialize)]
pub(crate) struct Stepped {
    /// There is none if the program has not got as far as running.
    state: Option<State>,
    /// The error of the run, if it has one.
    #[serde(flatten)]
    shown: Shown,
}

#[derive(Serialize)]
struct State {
    /// These count from 1.
    number: usize,
    count: usize,
    rule: &'static str,
    range: Range,
    html: String,
    /// Why the move was not made.
    remark: Option<String>,
}

/// The state that is reached `by` a move `from` the state with that number.
pub(crate) fn step(program: &Program, from: usize, by: Move, is_unfolded: bool) -> Stepped {
    let Program { variant, source, limits, .. } = program;
    let is_same = |(name, text, _): &(String, String, Stepper)| {
        name == variant.name() && text == source.text()
    };
    let started = match LAST.take().filter(is_same) {
        Some((.., stepper)) => Ok(Some(stepper)),
        None => Stepper::new(variant, source, &Options::default().with_limits(limits.clone())),
    };
    let mut stepper = match started {
        Ok(Some(stepper)) => stepper,
        Ok(None) => {
            return Stepped { state: None, shown: Shown::text("This run has no steps to show.") };
        }
        Err(error) => return Stepped { state: None, shown: Shown::failure(&error, program) },
    };

    let from = from.saturating_sub(1).min(stepper.last());
    let reached = match by {
        Move::Stay => Some(from),
        Move::Over => Some(stepper.step_over(from)),
        Move::Out => Some(stepper.step_out(from)),
        Move::Line(number) => {
            line(number, source.text()).and_then(|line| stepper.run_to(from, line))
        }
    };
    let index = reached.unwrap_or(from);
    let state = State {
        number: index + 1,
        count: stepper.last() + 1,
        rule: stepper.rule(index),
        range: program.range(stepper.span(index)),
        html: stepper.to_html(index, is_unfolded),
        remark: reached
            .is_none()
            .then(|| "The run evaluates nothing that starts in that line.".into()),
    };
    let shown = stepper.outcome().as_ref().err().map(|error| Shown::failure(error, program));
    LAST.set(Some((variant.name().into(), source.text().into(), stepper)));
    Stepped { state: Some(state), shown: shown.unwrap_or_default() }
}

/// The line of `text` with this `number`.
fn line(number: usize, text: &str) -> Option<Span> {
    let mut lines = text.split_inclusive(is_line_break).map(str::len);
    let start = lines.by_ref().take(number.checked_sub(1)?).sum();
    Some(Span::new(start, start + lines.next()?))
}
