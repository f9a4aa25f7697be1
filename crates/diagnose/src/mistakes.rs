//! The mistakes that students make, and the metamutants that make them on request.
//!
//! Wherever a mistake is possible, a metamutant asks [`MutantRun::makes`] whether to make it. So a run
//! can also list the mistakes that could have changed it. These are the suspects when a student's
//! answer to that program is wrong.

mod arithmetic;
mod details;
pub(crate) mod eager;
pub(crate) mod lazy;
mod mutations;
mod place;
mod sentences;
mod wording;

use std::{collections::BTreeSet, mem::discriminant, rc::Rc};

use plkit_diagnostics::ErrorKind;

use self::details::{Check, Instead, Names, Offender, ValueKind};
use self::mutations::Mutation;
pub(crate) use self::place::Form;
use self::place::{Place, Site};
pub(crate) use self::sentences::sentence;

/// An interpreter in which each known mistake can be switched on. Calling it parses a program.
pub(crate) type Metamutant = Rc<dyn Fn(&str) -> Option<ParsedProgram>>;
/// A program that a metamutant has parsed. Calling it runs the program.
pub(crate) type ParsedProgram = Box<dyn Fn(&mut MutantRun<'_>) -> Prediction>;

/// What goes wrong, and where. Of two that explain the same, the lesser is the likelier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mistake {
    mutation: Mutation,
    place: Place,
}

/// The answer that a mutant gives for a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Prediction {
    Value(String),
    /// Some value. Which one depends on more than the mistake.
    AnyValue,
    /// A value that does not print like this.
    OtherValue(String),
    /// Whatever comes of a floating-point number in the place of an integer.
    Float,
    Error(ErrorKind),
    /// An error of another kind than this.
    OtherError(ErrorKind),
    /// A syntax error, or whatever a parser fails with.
    Unreadable,
    /// An error or a crash.
    Failure,
    /// An error or a crash, because the interpreter has no case for this form.
    NoCase(Form),
    /// A crash at once.
    Crash,
    /// A crash that comes from a full stack.
    Overflow,
    /// Many more steps than the right run takes.
    Endless,
    /// The metamutant cannot tell.
    Unknown,
}

/// One run of a metamutant, with some of its mistakes switched on.
pub(crate) struct MutantRun<'m> {
    mistakes: &'m [Mistake],
    pub(crate) fuel: usize,
    pub(crate) has_made_mistake: bool,
    /// The rule in which the run last made one of its mistakes.
    pub(crate) rule: Option<&'static str>,
    /// Each mutation that the run was asked about and did not make, if those are being collected.
    chances: Option<BTreeSet<(Mutation, Site)>>,
}

impl<'m> MutantRun<'m> {
    pub(crate) fn new(mistakes: &'m [Mistake], fuel: usize) -> Self {
        Self { mistakes, fuel, has_made_mistake: false, rule: None, chances: None }
    }

    /// Each further mistake that the run of `parsed` has a chance to make.
    pub(crate) fn suspects(mut self, parsed: &ParsedProgram) -> BTreeSet<Mistake> {
        self.chances = Some(BTreeSet::new());
        parsed(&mut self);
        let each = |(mutation, site): (Mutation, Site)| {
            site.places().map(move |place| Mistake { mutation, place })
        };
        self.chances.into_iter().flatten().flat_map(each).collect()
    }

    /// Whether to make `mutation` at `site`, which the run has now reached.
    fn makes(&mut self, mutation: Mutation, site: impl Into<Site>) -> bool {
        let site = site.into();
        if self
            .mistakes
            .iter()
            .any(|mistake| mistake.mutation == mutation && mistake.place.covers(site))
        {
            self.has_made_mistake = true;
            self.rule = site.form.rule().or(self.rule);
            return true;
        }
        if let Some(chances) = &mut self.chances {
            chances.insert((mutation, site));
        }
        false
    }

    /// Whether `makes` could matter for a mutation that `is_wanted`. If not, a metamutant can save the work of
    /// asking.
    fn cares_about(&self, is_wanted: fn(Mutation) -> bool) -> bool {
        self.chances.is_some() || self.mistakes.iter().any(|mistake| is_wanted(mistake.mutation))
    }

    fn step(&mut self) -> Result<(), Prediction> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Prediction::Endless)?;
        Ok(())
    }
}

impl Mistake {
    /// Whether it is about more than one form.
    pub(crate) fn is_broad(self) -> bool {
        self.place.form().is_none()
    }

    /// Whether the two differ only in detail, so that the name of one would lead to the other.
    pub(crate) fn resembles(self, other: Self) -> bool {
        let is_same_kind = match (self.mutation, other.mutation) {
            (Mutation::EvaluatesTwice { .. }, Mutation::EvaluatesTwiceFor(_))
            | (Mutation::EvaluatesTwiceFor(_), Mutation::EvaluatesTwice { .. }) => true,
            (one, other) => discriminant(&one) == discriminant(&other),
        };
        let may_share_form =
            self.is_broad() || other.is_broad() || self.place.form() == other.place.form();
        is_same_kind && may_share_form
    }

    /// Whether one change is likely to mend both, given `all` that an interpreter makes.
    pub(crate) fn goes_with(self, other: Self, all: &[Self]) -> bool {
        use Mutation::{
            ChecksArityEarly, CrashesInCheck, DividesEuclidean, EvaluatesHandlerFirst,
            EvaluatesTwice, EvaluatesTwiceFor, JumpKeepsHandler, JumpLosesHandler, LacksCheck,
            MisjudgesType, PrintsCyclicClosure, RefusesValue, RoundsDown, WrapsOperands,
            WrapsResult,
        };
        let is_widespread =
            all.iter().filter(|mistake| mistake.mutation == self.mutation).count() >= 3;
        let are_near = self.place.is_near(other.place);
        let has_same_role = self.place.role() == other.place.role();
        let has_same_form = self.place.form() == other.place.form();
        match (self.mutation, other.mutation) {
            (PrintsCyclicClosure, PrintsCyclicClosure)
            | (WrapsResult(_) | WrapsOperands(_), WrapsResult(_) | WrapsOperands(_)) => true,
            // One sentence must be true of both, so they must be about the same operand.
            (one, other) if one == other => has_same_role && (are_near || is_widespread),
            (LacksCheck(one, _), LacksCheck(other, _))
            | (CrashesInCheck(one, _), CrashesInCheck(other, _)) => one == other && has_same_form,
            (
                EvaluatesTwice { .. } | EvaluatesTwiceFor(_),
                EvaluatesTwice { .. } | EvaluatesTwiceFor(_),
            )
            | (RefusesValue(_), RefusesValue(_)) => has_same_form && has_same_role,
            (Mutation::LosesWrites { .. }, Mutation::LosesWrites { .. })
            | (Mutation::DoesNotWrite { .. }, Mutation::DoesNotWrite { .. }) => {
                has_same_form && has_same_role
            }
            (RoundsDown | DividesEuclidean, RoundsDown | DividesEuclidean) => are_near,
            (JumpKeepsHandler | JumpLosesHandler, JumpKeepsHandler | JumpLosesHandler)
            | (ChecksArityEarly(_), ChecksArityEarly(_))
            | (EvaluatesHandlerFirst, EvaluatesTwice { .. } | EvaluatesTwiceFor(_))
            | (EvaluatesTwice { .. } | EvaluatesTwiceFor(_), EvaluatesHandlerFirst)
            | (MisjudgesType(..), MisjudgesType(..)) => has_same_form,
            _ => false,
        }
    }
}

impl Prediction {
    /// Whether it is a crash or a hang, which can take the interpreter seconds.
    pub(crate) fn is_costly(&self) -> bool {
        matches!(self, Self::Crash | Self::Overflow | Self::Endless)
    }
}
