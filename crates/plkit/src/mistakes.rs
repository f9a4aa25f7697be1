//! The mistakes that students make, and model interpreters that make them on request.
//!
//! A model asks at each turn whether to slip. So a run also lists the mistakes that could have
//! changed it, and these are the suspects when a student's answer is wrong.

mod arithmetic;
pub(crate) mod eager;
pub(crate) mod lazy;
mod place;
mod words;

use std::{collections::BTreeSet, rc::Rc};

use self::place::{Form, Place, Site};
pub(crate) use self::words::sentence;
use crate::ErrorKind;

/// Reads a program for an interpreter that makes mistakes.
pub(crate) type Model = Rc<dyn Fn(&str) -> Option<Script>>;
/// Runs that program.
pub(crate) type Script = Box<dyn Fn(&mut Trial<'_>) -> Prediction>;

/// What goes wrong, and where. Of two that explain the same, the lesser is the likelier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mistake {
    slip: Slip,
    place: Place,
}

/// What goes wrong. `words` has the meaning of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Slip {
    Missing,
    /// The same, once the operands have run.
    Unfinished,
    Unreadable,
    Misprints(Sort),

    ChecksEarly,
    ChecksLate,
    CountsEarly(Sort),
    Accepts(Check, Offender),
    Crashes(Check, Offender),
    PrintsCycle,
    Mislabels(Check),
    Rejects(Sort),
    CatchesErrors,

    Backwards,
    ArgumentsBackwards,
    CalleeLast,
    Swaps,
    RunsAll,
    SkipsAfterZero,
    Twice {
        keeps_writes: bool,
    },
    Delays,
    Hurries,
    Forgets,

    Floors,
    Euclidean,
    Wraps(u8),
    WrapsOperands(u8),
    Floats,
    ActsAs(Form),
    Misjudges(Sort, Sort),
    Misreads(Sort),
    CountsFromZero,
    MissesLast,
    NeedsExactLength,
    NeedsBoolean,

    WrongScoping,
    SeesCaller,
    PrefersCaller,
    SwitchesScoping,
    KeepsOuter,
    Overwrites,
    SeesCallee,
    SeesParameters,
    SeesItself,
    SeesUser,
    Hides(Names),
    SeesLater,
    HidesParameter,
    LosesNames,
    FirstFieldWins,
    ReachesOne,
    ReachesPastBrackets,
    OpensOnlyFields,
    OpensItsScope,

    LosesHandler,
    KeepsHandler,
    KeepsBirthHandler,
    KeepsOuterHandler,
    HandlerStays,
    JumpKeepsHandler,
    JumpLosesHandler,
    HandlerFirst,
    SeesThrower,
    Resumes,
    DropsContinuation,
    RunsApart,
    OnlyEscapes,
    JumpsOnce,
    JumpReturns,
    DoesNotJump,

    LosesWrites,
    DoesNotWrite,
    WritesToCopy,
    ReadsOld,
    GivesOld,
    GivesFirst,
    AddressEarly,
    ReusesAddress,
}

/// What a value is, as finely as mistakes tell values apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sort {
    Integer,
    Negative,
    Boolean,
    Tuple,
    Nil,
    List,
    Function,
    Continuation,
    Box,
    EmptyRecord,
    Record,
}

/// A premise or a side condition that can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Check {
    IsBound,
    IsInteger,
    IsNotZero,
    IsFunction,
    IsBox,
    IsBoolean,
    IsTuple,
    IsList,
    Arity,
    Index,
    IsNotEmpty,
    HasHandler,
}

/// Which of the ways to fail a check a mistake is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Offender {
    Any,
    AnyPair,
    Pair(Sort),
    One(Sort),
    /// Arguments, for any callee or for one of this sort.
    TooMany(Option<Sort>),
    TooFew(Option<Sort>),
}

/// The names that a member of a group or of a record should see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Names {
    Later,
    Own,
    Earlier,
    Others,
    Group,
    Outer,
}

/// What a model makes of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Prediction {
    Value(String),
    /// Some value. Which one depends on more than the mistake.
    AnyValue,
    /// A value that does not print like this.
    OtherValue(String),
    Error(ErrorKind),
    OtherError(ErrorKind),
    /// A syntax error, or whatever a parser fails with.
    Unreadable,
    /// An error or a crash.
    Failure,
    /// A crash at once, and one that comes from a full stack.
    Crash,
    Overflow,
    /// Many more steps than the right run takes.
    Endless,
    Unknown,
}

/// One run of a model.
pub(crate) struct Trial<'m> {
    mistakes: &'m [Mistake],
    pub(crate) fuel: usize,
    pub(crate) has_slipped: bool,
    /// The rule in which the run last made one of its mistakes.
    pub(crate) rule: Option<&'static str>,
    chances: Option<BTreeSet<(Slip, Site)>>,
}

impl<'m> Trial<'m> {
    pub(crate) fn new(mistakes: &'m [Mistake], fuel: usize) -> Self {
        Self { mistakes, fuel, has_slipped: false, rule: None, chances: None }
    }

    /// Each further mistake that the run of `script` has a chance to make.
    pub(crate) fn suspects(mut self, script: &Script) -> BTreeSet<Mistake> {
        self.chances = Some(BTreeSet::new());
        script(&mut self);
        let each =
            |(slip, site): (Slip, Site)| site.places().map(move |place| Mistake { slip, place });
        self.chances.into_iter().flatten().flat_map(each).collect()
    }

    fn makes(&mut self, slip: Slip, site: impl Into<Site>) -> bool {
        let site = site.into();
        if self.mistakes.iter().any(|it| it.slip == slip && it.place.covers(site)) {
            (self.has_slipped, self.rule) = (true, site.form.rule().or(self.rule));
            return true;
        }
        if let Some(chances) = &mut self.chances {
            chances.insert((slip, site));
        }
        false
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

    /// Whether one change is likely to mend both, given `all` that an interpreter makes.
    pub(crate) fn goes_with(self, other: Self, all: &[Self]) -> bool {
        let is_widespread = all.iter().filter(|it| it.slip == self.slip).count() >= 3;
        let are_near = self.place.is_near(other.place);
        match (self.slip, other.slip) {
            (Slip::PrintsCycle, Slip::PrintsCycle)
            | (Slip::Wraps(_) | Slip::WrapsOperands(_), Slip::Wraps(_) | Slip::WrapsOperands(_)) => {
                true
            }
            (Slip::ChecksEarly, Slip::CountsEarly(_))
            | (Slip::JumpKeepsHandler, Slip::JumpLosesHandler)
            | (Slip::JumpLosesHandler, Slip::JumpKeepsHandler)
            | (Slip::CountsEarly(_), Slip::ChecksEarly)
            | (Slip::Floors | Slip::Euclidean, Slip::Floors | Slip::Euclidean) => are_near,
            (Slip::Accepts(one, _), Slip::Accepts(other, _))
            | (Slip::Crashes(one, _), Slip::Crashes(other, _)) => {
                one == other && (are_near || is_widespread)
            }
            (one, other) if one == other => are_near || is_widespread,
            (Slip::CountsEarly(_), Slip::CountsEarly(_))
            | (Slip::HandlerFirst, Slip::Twice { .. })
            | (Slip::Twice { .. }, Slip::HandlerFirst)
            | (Slip::Rejects(_), Slip::Rejects(_))
            | (Slip::Twice { .. }, Slip::Twice { .. })
            | (Slip::Misjudges(..), Slip::Misjudges(..)) => are_near,
            _ => false,
        }
    }
}

impl Check {
    fn kind(self) -> ErrorKind {
        match self {
            Self::IsBound => ErrorKind::FreeIdentifier,
            Self::IsInteger => ErrorKind::InvalidOperation,
            Self::IsNotZero => ErrorKind::DivisionByZero,
            Self::IsFunction => ErrorKind::NotAFunction,
            Self::IsBox => ErrorKind::NotABox,
            Self::IsBoolean => ErrorKind::NotABoolean,
            Self::IsTuple => ErrorKind::NotATuple,
            Self::IsList => ErrorKind::NotAList,
            Self::Arity => ErrorKind::WrongNumberOfArguments,
            Self::Index => ErrorKind::IndexOutOfRange,
            Self::IsNotEmpty => ErrorKind::EmptyList,
            Self::HasHandler => ErrorKind::UncaughtException,
        }
    }
}

impl Names {
    const ALL: [Self; 6] =
        [Self::Later, Self::Own, Self::Earlier, Self::Others, Self::Group, Self::Outer];

    /// Whether, for the member at `own`, these include the one at `other`.
    fn include(self, own: usize, other: usize) -> bool {
        match self {
            Self::Later => other > own,
            Self::Own => other == own,
            Self::Earlier => other < own,
            Self::Others => other != own,
            Self::Group => true,
            Self::Outer => false,
        }
    }
}
