//! "What is the result, under each scoping?"

use std::slice;

use plkit::diagnostics::Limit;
use plkit::{ErrorKind, Outcome, Variant};

use crate::keyboard::{squeezed, typed};
use crate::reader::is_same_term;
use crate::subject::Alternative;
use crate::{Field, NoQuestion, Question, Subject};

const HELP: &str = "Type a value as it prints, such as 7 or <function>. For an error, type its kind, \
                    such as “free identifier” or “not a function”. Or type “never ends”.";
const LONGEST_RESULT: usize = 200;

/// Other words for a result, each with the usual ones.
const SYNONYMS: [(&str, &str); 11] = [
    ("function", "<function>"),
    ("closure", "<function>"),
    ("box", "<box>"),
    ("address", "<box>"),
    ("continuation", "<continuation>"),
    ("free variable", "free identifier"),
    ("unbound variable", "free identifier"),
    ("unbound identifier", "free identifier"),
    ("no result", NEVER_ENDS),
    ("infinite loop", NEVER_ENDS),
    ("diverges", NEVER_ENDS),
];
const NEVER_ENDS: &str = "never ends";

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
    Ok(Question {
        prompt: "What is the result of this program?".into(),
        context: String::new(),
        help: HELP.into(),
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
    let answer = typed(answer);
    let words = in_usual_words(&answer);
    let means = |outcome: &Outcome| match outcome {
        Ok(value) => {
            // A typed language prints `3: Number`, and the type may be left out.
            let type_start = variant.typing().and_then(|_| value.find(": "));
            let plain = &value[..type_start.unwrap_or(value.len())];
            [value, plain]
                .iter()
                .any(|text| squeezed(text) == words || is_same_term(variant, text, &answer))
        }
        // A message may follow the kind of an error.
        Err(_) => words.split(':').next() == Some(&words_for(outcome)),
    };
    if means(expected) {
        return Ok(());
    }
    if let Some((other, _)) = runs.iter().find(|(_, outcome)| means(outcome)) {
        return Err(other.misconception());
    }
    let is_known_kind = |kind: &str| ErrorKind::ALL.iter().any(|known| known.name() == kind);
    let says_error = words.is_empty() || words.split(':').next().is_some_and(is_known_kind);
    let feedback = match expected {
        Ok(_) if says_error || words == NEVER_ENDS => "The program does give a value.",
        Ok(_) => "The program gives another value.",
        Err(error) if error.limit().is_some() => "The program gives no value, and meets no error.",
        Err(_) if words.is_empty() => "It is an error indeed. Say which kind of error.",
        Err(_) if says_error => "It is an error, but of another kind.",
        Err(_) if words == NEVER_ENDS => "The program does end.",
        Err(_) => "The program gives no value.",
    };
    Err(feedback.into())
}

/// `answer` in lower case, without a leading `error:`, and with the usual words for a synonym.
fn in_usual_words(answer: &str) -> String {
    let lower =
        Vec::from_iter(answer.to_lowercase().split_whitespace().map(String::from)).join(" ");
    let words = lower.strip_prefix("error").unwrap_or(&lower);
    let words = words.trim_start_matches([':', ' ']).trim_end_matches('.');
    let synonym = SYNONYMS.iter().find(|(synonym, _)| *synonym == words.trim_start_matches("a "));
    synonym.map_or(words, |(_, usual)| usual).into()
}
