//! The mistakes that students make, and the metamutants that make them on request.
//!
//! Wherever a mistake is possible, a metamutant asks [`MutantRun::makes`] whether to make it. So a run
//! can also list the mistakes that could have changed it. These are the suspects when a student's
//! answer to that program is wrong.

mod arithmetic;
pub(crate) mod eager;
pub(crate) mod lazy;
mod place;
mod sentences;

use std::{collections::BTreeSet, mem::discriminant, rc::Rc};

pub(crate) use self::place::Form;
use self::place::{Place, Site};
pub(crate) use self::sentences::sentence;
use plkit_diagnostics::ErrorKind;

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

/// What goes wrong. `sentences.rs` has the sentence that a student reads for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Mutation {
    /// The interpreter has no case for the form.
    Missing,
    /// The case for the form evaluates its operands, and then fails.
    Unfinished,
    RefusesBlanksAroundArrow,
    RefusesLargeLiterals,
    Unreadable,
    Misprints(ValueKind),

    ChecksEarly,
    ChecksLate,
    CountsEarly(ValueKind),
    Accepts(Check, Offender),
    Crashes(Check, Offender),
    PrintsCycle,
    Mislabels(Check),
    Rejects(ValueKind),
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
    /// Evaluates an operand again if its value is of this sort.
    TwiceFor(ValueKind),
    CallsContinuationTwice,
    Delays,
    EvaluatesEagerly,
    Forgets,

    Floors,
    Euclidean,
    Wraps(u8),
    WrapsOperands(u8),
    Floats,
    GivesFloat,
    ActsAs(Form),
    Misjudges(ValueKind, ValueKind),
    Misreads(ValueKind),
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
    IgnoresContinuationAsHandler(Instead),
    DropsContinuation,
    RunsApart,
    OnlyEscapes,
    JumpsOnce,
    JumpReturns,
    DoesNotJump,

    /// With `keeps_boxes`, new boxes still have their addresses, as in a store that is an array.
    /// Without it they are gone, as in a store that is an immutable map.
    LosesWrites {
        keeps_boxes: bool,
    },
    DoesNotWrite {
        keeps_boxes: bool,
    },
    WritesToCopy,
    ReadsOld,
    GivesOld,
    GivesFirst,
    AddressEarly,
    ReusesAddress,
}

/// What a value is, as finely as mistakes tell values apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum ValueKind {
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
    Pair(ValueKind),
    One(ValueKind),
    /// Arguments, for any callee or for one of this sort.
    TooMany(Option<ValueKind>),
    TooFew(Option<ValueKind>),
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

/// What a `try` does in place of calling a handler that is a continuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Instead {
    GivesException,
    GivesHandler,
    ThrowsAgain,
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
    OtherError(ErrorKind),
    /// A syntax error, or whatever a parser fails with.
    Unreadable,
    /// An error or a crash.
    Failure,
    /// An error or a crash, because the interpreter has no case for this form.
    NoCase(Form),
    /// A crash at once, and one that comes from a full stack.
    Crash,
    Overflow,
    /// Many more steps than the right run takes.
    Endless,
    Unknown,
}

/// One run of a metamutant, with some of its mistakes switched on.
pub(crate) struct MutantRun<'m> {
    mistakes: &'m [Mistake],
    pub(crate) fuel: usize,
    pub(crate) has_made_mistake: bool,
    /// The rule in which the run last made one of its mistakes.
    pub(crate) rule: Option<&'static str>,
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
    fn watches_for(&self, is_wanted: fn(Mutation) -> bool) -> bool {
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
            (Mutation::Twice { .. }, Mutation::TwiceFor(_))
            | (Mutation::TwiceFor(_), Mutation::Twice { .. }) => true,
            (one, other) => discriminant(&one) == discriminant(&other),
        };
        let may_share_form =
            self.is_broad() || other.is_broad() || self.place.form() == other.place.form();
        is_same_kind && may_share_form
    }

    /// Whether one change is likely to mend both, given `all` that an interpreter makes.
    pub(crate) fn goes_with(self, other: Self, all: &[Self]) -> bool {
        use Mutation::{
            Accepts, CountsEarly, Crashes, Euclidean, Floors, HandlerFirst, JumpKeepsHandler,
            JumpLosesHandler, Misjudges, PrintsCycle, Rejects, Twice, TwiceFor, Wraps,
            WrapsOperands,
        };
        let is_widespread =
            all.iter().filter(|mistake| mistake.mutation == self.mutation).count() >= 3;
        let are_near = self.place.is_near(other.place);
        let has_same_role = self.place.role() == other.place.role();
        let has_same_form = self.place.form() == other.place.form();
        match (self.mutation, other.mutation) {
            (PrintsCycle, PrintsCycle)
            | (Wraps(_) | WrapsOperands(_), Wraps(_) | WrapsOperands(_)) => true,
            // One sentence must be true of both, so they must be about the same operand.
            (one, other) if one == other => has_same_role && (are_near || is_widespread),
            (Accepts(one, _), Accepts(other, _)) | (Crashes(one, _), Crashes(other, _)) => {
                one == other && has_same_form
            }
            (Twice { .. } | TwiceFor(_), Twice { .. } | TwiceFor(_)) | (Rejects(_), Rejects(_)) => {
                has_same_form && has_same_role
            }
            (Mutation::LosesWrites { .. }, Mutation::LosesWrites { .. })
            | (Mutation::DoesNotWrite { .. }, Mutation::DoesNotWrite { .. }) => {
                has_same_form && has_same_role
            }
            (Floors | Euclidean, Floors | Euclidean) => are_near,
            (JumpKeepsHandler | JumpLosesHandler, JumpKeepsHandler | JumpLosesHandler)
            | (CountsEarly(_), CountsEarly(_))
            | (HandlerFirst, Twice { .. } | TwiceFor(_))
            | (Twice { .. } | TwiceFor(_), HandlerFirst)
            | (Misjudges(..), Misjudges(..)) => has_same_form,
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
