//! The first point at which two runs differ.
//!
//! Languages have different rules, but they look up the same variables of the same text. So the
//! lookups are what is compared, and after them how the runs end.

use std::cell::LazyCell;
use std::fmt::{self, Display};

use plkit_diagnostics::{Position, aligned, brief};
use plkit_semantics::{Depict, Observer};

use super::ComparedProgram;
use crate::{Limits, Outcome, Span, Variant};

/// The lookups that are compared. Runs that part only later get no [`Divergence`].
const MOST_LOOKUPS: usize = 200_000;

/// The first thing that two runs do differently.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Divergence {
    /// The names of the two variants.
    pub variants: [String; 2],
    /// What each of them does.
    pub moments: [Moment; 2],
    /// The number of the judgment or state in which each does that, unless it is the end of the run.
    pub(super) steps: [Option<u64>; 2],
}

/// Something that a run does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Moment {
    /// It looks up the name at this position, and finds what is described, or nothing.
    Lookup(String, Position, Option<String>),
    /// It ends with this value.
    Value(String),
    /// It ends at this position with this message.
    Error(Position, String),
    /// It evaluates the argument at this position, as an eager language does.
    EvaluatedArgument(String, Position),
    /// It puts off the argument at this position, and never needs it.
    UnneededArgument(String, Position),
    /// It puts off the argument at this position several times, and needs it in only some of those.
    SometimesNeededArgument(String, Position),
}

/// A lookup. Positions are worked out only for the one that is reported.
#[derive(PartialEq)]
struct Lookup {
    span: Span,
    value: Option<String>,
    origin: Option<Span>,
}

#[derive(Default)]
struct Lookups<'s> {
    source: &'s str,
    seen: Vec<Lookup>,
    /// The number of the judgment or state of each, and of the present one.
    steps: Vec<u64>,
    step: u64,
    /// Whether the run would have gone on after those.
    is_cut_short: bool,
}

impl Divergence {
    /// Where the first of `runs` parts from each of the others.
    pub(super) fn find_all(
        runs: &[(&Variant, Outcome)],
        program: &ComparedProgram<'_>,
        limits: &Limits,
    ) -> Vec<Self> {
        let [first, others @ ..] = runs else { return Vec::new() };
        let lookups_of = |variant: &Variant| {
            let mut lookups = Lookups { source: program.whole, ..Lookups::default() };
            // The outcome is known already, and may come from another engine with more room.
            let outcome = variant.run_cached(program.text, limits, Some(&mut lookups));
            lookups.is_cut_short |= outcome.is_err_and(|error| error.limit().is_some());
            lookups
        };
        let lookups = LazyCell::new(|| lookups_of(first.0));
        let find = |other| Self::find([first, other], [&lookups, &lookups_of(other.0)], program);
        others.iter().filter_map(find).collect()
    }

    fn find(
        runs: [&(&Variant, Outcome); 2],
        lookups: [&Lookups<'_>; 2],
        &ComparedProgram { whole, position, .. }: &ComparedProgram<'_>,
    ) -> Option<Self> {
        let [one, other] = lookups.map(|side| &side.seen);
        let common = one.iter().zip(other).take_while(|(one, other)| one == other).count();
        // What a run would have done past a limit is not known.
        if lookups.iter().any(|side| side.is_cut_short && side.seen.len() == common) {
            return None;
        }
        let moment = |side: usize| {
            let Some(Lookup { span, value, origin }) = lookups[side].seen.get(common) else {
                return match &runs[side].1 {
                    Ok(value) => Moment::Value(brief(value)),
                    Err(error) => Moment::Error(position(error.span()), error.to_string()),
                };
            };
            let found = match origin {
                Some(body) => Some(format!("the function whose body is at {}", position(*body))),
                None => value.clone(),
            };
            Moment::Lookup(brief(&whole[span.within(whole)]), position(*span), found)
        };
        let variants = runs.map(|(variant, _)| variant.name().into());
        let steps = lookups.map(|side| side.steps.get(common).copied());
        Some(Self { variants, moments: [0, 1].map(moment), steps })
    }
}

impl Observer for Lookups<'_> {
    fn enter_formula(&mut self, _: &'static str, _: Span, _: Depict<'_>) {
        self.step += 1;
    }

    fn state_formula(&mut self, _: &'static str, _: Span, _: Depict<'_>) {
        self.step += 1;
    }

    fn lookup(
        &mut self,
        name: &str,
        span: Span,
        value: Option<&dyn Display>,
        origin: Option<Span>,
    ) {
        self.is_cut_short |= self.seen.len() == MOST_LOOKUPS;
        // A name that a desugaring made up is not what is written at its place.
        if !self.is_cut_short && self.source[span.within(self.source)] == *name {
            self.seen.push(Lookup { span, value: value.map(brief), origin });
            self.steps.push(self.step);
        }
    }
}

impl Display for Divergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { variants: [first, second], moments, .. } = self;
        let rows = [(format!("  {first}"), &moments[0]), (format!("  {second}"), &moments[1])];
        write!(f, "{first} and {second} part here:\n{}", aligned(&rows))
    }
}

impl Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lookup(name, at, found) => {
                write!(
                    f,
                    "looks up `{name}` at {at} and finds {}",
                    found.as_deref().unwrap_or("nothing")
                )
            }
            Self::Value(value) => write!(f, "ends with {value}"),
            Self::Error(at, message) => write!(f, "stops at {at} with {message}"),
            Self::EvaluatedArgument(code, at) => {
                write!(f, "evaluates the argument `{code}` at {at}")
            }
            Self::SometimesNeededArgument(code, at) => {
                write!(f, "puts off the argument `{code}` at {at}, and does not always need it")
            }
            Self::UnneededArgument(code, at) => {
                write!(f, "never needs the argument `{code}` at {at}")
            }
        }
    }
}
