//! "What is the result, under each scoping?"

use std::slice;

use plkit::diagnostics::Limit;
use plkit::semantics::Semantics;
use plkit::{ErrorKind, Outcome, Variant};

use crate::keyboard::typed;
use crate::reader::is_same_term;
use crate::subject::Alternative;
use crate::{Field, NoQuestion, Question, Subject};

const VALUE_HELP: &str = "Type a value as it prints, such as 7, <function> or <expr>.";
const TERM_HELP: &str = "Type the term that the program reduces to.";
const ERROR_HELP: &str =
    "For an error, type its kind, such as “free identifier”. Or type “never ends”.";
const LONGEST_RESULT: usize = 200;

const NEVER_ENDS: &str = "never ends";
/// Other ways to say that.
const ENDLESS: [&str; 8] = [
    NEVER_ENDS,
    "no result",
    "infinite",
    "endless",
    "diverges",
    "does not terminate",
    "does not end",
    "limit exceeded",
];
/// Other ways to say `free identifier`.
const FREE_IDENTIFIER: [&str; 3] = ["free variable", "unbound", "undefined"];
/// Words for values, each with how that prints.
const VALUES: [(&str, &str); 5] = [
    ("function", "<function>"),
    ("closure", "<function>"),
    ("box", "<box>"),
    ("address", "<box>"),
    ("continuation", "<continuation>"),
];

/// What an answer says about a run.
enum Claim {
    /// It gives the value that is written so.
    Value(String),
    /// It fails, with the kind of error that has this name if the answer tells that.
    Error(Option<&'static str>),
    NeverEnds,
}

pub(crate) fn question(subject: &Subject) -> Result<Question, NoQuestion> {
    let own = Alternative { description: String::new(), variant: subject.variant.clone() };
    let alternatives =
        if subject.alternatives.is_empty() { vec![own] } else { subject.alternatives.clone() };
    let mut runs = Vec::new();
    for alternative in alternatives {
        let outcome = outcome(&alternative.variant, subject)?;
        runs.push((alternative, outcome));
    }

    let field = |(alternative, outcome): &(Alternative, Outcome)| {
        let label = match runs.len() {
            1 => "The result".to_owned(),
            _ => format!("Under {}", alternative.description),
        };
        let (expected, runs, variant) = (outcome.clone(), runs.clone(), subject.variant.clone());
        let check = move |answer: &str| check(answer, &expected, &runs, &variant);
        Field::typed(label, words_for(outcome), Box::new(check))
    };
    let is_reduction =
        !matches!(subject.variant.semantics(), Semantics::BigStep | Semantics::SmallStep);
    let value_help = if is_reduction { TERM_HELP } else { VALUE_HELP };
    Ok(Question {
        prompt: "What is the result of this program?".into(),
        context: String::new(),
        help: format!("{value_help} {ERROR_HELP}"),
        span: None,
        fields: runs.iter().map(field).collect(),
        part_count: 1,
    })
}

fn outcome(variant: &Variant, subject: &Subject) -> Result<Outcome, NoQuestion> {
    // A comparison also finds out whether a run never ends.
    let comparison = plkit::compare(slice::from_ref(variant), &subject.source, &subject.limits);
    match comparison.rows.into_iter().next().map(|row| row.outcome) {
        Some(Ok(value)) if value.len() > LONGEST_RESULT => {
            Err(NoQuestion::Unsuitable("The result of this program is too long to type."))
        }
        Some(outcome) if !is_stopped(&outcome) => Ok(outcome),
        _ => Err(NoQuestion::Unsuitable("This program runs for too long to tell its result.")),
    }
}

fn is_stopped(outcome: &Outcome) -> bool {
    outcome.as_ref().is_err_and(|error| {
        error.kind() == ErrorKind::LimitExceeded && error.limit() != Some(Limit::Endless)
    })
}

fn words_for(outcome: &Outcome) -> String {
    match outcome {
        Ok(value) => value.clone(),
        Err(error) if error.limit() == Some(Limit::Endless) => NEVER_ENDS.into(),
        Err(error) => error.kind_name().into(),
    }
}

fn check(
    answer: &str,
    expected: &Outcome,
    runs: &[(Alternative, Outcome)],
    variant: &Variant,
) -> Result<(), String> {
    // A LazyRec term may have a name such as `error` in it.
    let is_value = Claim::Value(typed(answer)).holds_of(expected, variant);
    let claim = Claim::of(answer, variant);
    if is_value || claim.holds_of(expected, variant) {
        return Ok(());
    }
    if let Some((other, _)) = runs.iter().find(|(_, outcome)| claim.holds_of(outcome, variant)) {
        return Err(other.misconception());
    }
    let feedback = match (expected, claim) {
        // A closure or a delayed expression that is written out cannot be told from another here.
        (Ok(value), Claim::Value(text))
            if value.starts_with('<') && text.contains([',', '=', '\\']) =>
        {
            "Type only its sort, as plkit prints that: <function>, for example."
        }
        (Ok(_), Claim::Value(_)) => "The program gives another value.",
        (Ok(_), _) => "The program does give a value.",
        (Err(error), _) if error.limit().is_some() => {
            "The program gives no value, and meets no error."
        }
        (Err(_), Claim::Error(Some(_))) => "It is an error, but of another kind.",
        (Err(_), Claim::Error(None)) => {
            let kinds = Vec::from_iter(error_kinds(variant)).join(", ");
            return Err(format!("It is an error indeed. Say which kind: {kinds}."));
        }
        (Err(_), Claim::NeverEnds) => "The program does end.",
        (Err(_), Claim::Value(_)) => "The program gives no value.",
    };
    Err(feedback.into())
}

/// The names of the errors that a program can have.
fn error_kinds(variant: &Variant) -> impl Iterator<Item = &'static str> {
    let usual = ErrorKind::ALL.iter().filter(|kind| kind.is_runtime() && **kind != ErrorKind::Own);
    usual.map(|kind| kind.name()).chain(variant.error_kinds().iter().copied())
}

impl Claim {
    fn of(answer: &str, variant: &Variant) -> Self {
        let lower = answer.to_lowercase();
        let words = Vec::from_iter(lower.split_whitespace()).join(" ");
        let after_error =
            words.strip_prefix("error").unwrap_or(&words).trim_start_matches([':', ' ']);
        let starts_with = |phrase: &&str| after_error.starts_with(*phrase);

        if let Some(kind) = error_kinds(variant).find(starts_with) {
            Self::Error(Some(kind))
        } else if FREE_IDENTIFIER.iter().any(starts_with) {
            Self::Error(Some(ErrorKind::FreeIdentifier.name()))
        } else if ENDLESS.iter().any(starts_with) {
            Self::NeverEnds
        } else if words.contains("error") || words.starts_with("not a") {
            Self::Error(None)
        } else {
            let named = VALUES.iter().find(|(word, _)| *word == words.trim_start_matches("a "));
            Self::Value(named.map_or_else(|| typed(answer), |(_, printed)| (*printed).into()))
        }
    }

    fn holds_of(&self, outcome: &Outcome, variant: &Variant) -> bool {
        match (self, outcome) {
            (Self::Value(text), Ok(value)) => {
                // A typed language prints `3: Number`, and the type may be left out.
                let type_start = variant.typing().and_then(|_| value.find(": "));
                let plain = &value[..type_start.unwrap_or(value.len())];
                [value, plain].iter().any(|printed| is_same_term(variant, printed, text))
            }
            (Self::Error(kind), Err(error)) => *kind == Some(error.kind_name()),
            (Self::NeverEnds, Err(error)) => error.limit() == Some(Limit::Endless),
            _ => false,
        }
    }
}
