//! What every kind of question has.

use std::error::Error;
use std::fmt;

use plkit::semantics::Semantics;
use plkit::{Diagnostic, Span, Variant};
use serde::{Deserialize, Serialize};

/// The characters of an answer that are read.
const LONGEST_ANSWER: usize = 1_000;

/// What a question asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// The result of the program, under each scoping.
    Result,
    /// The binding that a name refers to.
    Binder,
    /// The next state of a machine, or the next term of a reduction.
    State,
    /// A subtree of the derivation, judgment by judgment.
    Subtree,
}

/// A question, or one part of it, with all that it takes to mark an answer.
pub struct Question {
    /// What to do.
    pub prompt: String,
    /// The state or the part of the derivation that is given, with its legend. It may be empty.
    pub context: String,
    /// How to type an answer.
    pub help: String,
    /// The part of the program that it is about.
    pub span: Option<Span>,
    /// What is to be filled in.
    pub fields: Vec<Field>,
    /// How many parts the whole question has.
    pub part_count: usize,
}

/// One thing to fill in.
pub struct Field {
    /// What it is, such as `Environment`.
    pub label: String,
    /// The answers to choose from. If there are none, the answer is typed.
    pub choices: Vec<Choice>,
    /// One right answer.
    pub solution: String,
    pub(crate) check: Check,
}

/// Says what is wrong with an answer, if anything is.
pub(crate) type Check = Box<dyn Fn(&str) -> Result<(), String>>;

/// An answer that can be chosen.
pub struct Choice {
    /// The answer.
    pub text: String,
    /// The part of the program that it stands for.
    pub span: Option<Span>,
}

/// The verdict on one field.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Mark {
    /// Whether the answer means the same as the solution.
    pub is_right: bool,
    /// What is wrong with it, without giving the solution away.
    pub feedback: String,
}

/// Why a program has no question of some kind.
#[derive(Debug)]
pub enum NoQuestion {
    /// It cannot be read.
    Unread(Diagnostic),
    /// It has nothing to ask about, for this reason.
    Unsuitable(&'static str),
}

impl Kind {
    /// The kinds that suit the language of `variant`.
    pub fn all_for(variant: &Variant) -> [Self; 3] {
        let is_big_step = variant.semantics() == Semantics::BigStep;
        [Self::Result, Self::Binder, if is_big_step { Self::Subtree } else { Self::State }]
    }
}

impl Question {
    /// The verdict on each field. A missing answer counts as an empty one.
    pub fn mark(&self, answers: &[String]) -> Vec<Mark> {
        let mark = |(index, field): (usize, &Field)| {
            let verdict = match answers.get(index).map_or("", |answer| answer.trim()) {
                "" => Err("This has no answer yet.".into()),
                answer if answer.chars().count() > LONGEST_ANSWER => {
                    Err("This is too long.".into())
                }
                answer => (field.check)(answer),
            };
            Mark {
                is_right: verdict.is_ok(),
                feedback: verdict.err().unwrap_or_else(|| "Right.".into()),
            }
        };
        self.fields.iter().enumerate().map(mark).collect()
    }
}

impl Field {
    /// A field whose answer is typed.
    pub(crate) fn typed(label: impl Into<String>, solution: String, check: Check) -> Self {
        Self { label: label.into(), choices: Vec::new(), solution, check }
    }
}

/// The one of `candidates` that `seed` chooses. The next seed chooses the next one.
pub(crate) fn choose<T>(candidates: &[T], seed: u64) -> Option<&T> {
    let index = seed.checked_rem(candidates.len() as u64)?;
    candidates.get(index as usize)
}

impl fmt::Display for NoQuestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unread(error) => error.fmt(f),
            Self::Unsuitable(reason) => f.write_str(reason),
        }
    }
}

impl Error for NoQuestion {}
