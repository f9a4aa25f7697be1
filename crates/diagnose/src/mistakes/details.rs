//! What a mutation can be about: a kind of value, a check, or some names.

use plkit_diagnostics::ErrorKind;

/// What a value is, as finely as mistakes tell values apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ValueKind {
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
pub(super) enum Check {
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

/// The operands with which a check fails, as far as a mistake depends on them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Offender {
    /// Whatever fails the check.
    Any,
    /// Two operands of one kind.
    AnyPair,
    /// Two operands of this kind.
    Pair(ValueKind),
    /// An operand of this kind.
    One(ValueKind),
    /// Arguments, for any callee or for one of this kind.
    TooMany(Option<ValueKind>),
    TooFew(Option<ValueKind>),
}

/// The names that a member of a group or of a record should see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Names {
    Later,
    Own,
    Earlier,
    Others,
    Group,
    Outer,
}

/// What a `try` does in place of calling a handler that is a continuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Instead {
    GivesException,
    GivesHandler,
    ThrowsAgain,
}

impl Check {
    pub(super) fn kind(self) -> ErrorKind {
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
    pub(super) const ALL: [Self; 6] =
        [Self::Later, Self::Own, Self::Earlier, Self::Others, Self::Group, Self::Outer];

    /// Whether, for the member at `own`, these include the one at `other`.
    pub(super) fn include(self, own: usize, other: usize) -> bool {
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
