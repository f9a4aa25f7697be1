use std::{error::Error, fmt, str::FromStr};

/// What went wrong. An error's message starts with the name of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is no program.
    Syntax,
    /// A name has no binding.
    FreeIdentifier,
    /// Arithmetic or a comparison met something other than an integer.
    InvalidOperation,
    /// The divisor is zero.
    DivisionByZero,
    /// Something other than a function was called.
    NotAFunction,
    /// Something other than a box was read or written.
    NotABox,
    /// A condition is neither true nor false.
    NotABoolean,
    /// Something other than a tuple was projected.
    NotATuple,
    /// Something other than a list stands where one must.
    NotAList,
    /// A call has more or fewer arguments than the function has parameters.
    WrongNumberOfArguments,
    /// A tuple is too short for a projection.
    IndexOutOfRange,
    /// The head or the tail of the empty list was taken.
    EmptyList,
    /// A `throw` has no handler.
    UncaughtException,
    /// A lazy value is needed while it is being computed.
    CyclicDefinition,
    /// One of the [`Limits`](crate::Limits) was reached.
    LimitExceeded,
    /// The type checker has refused the program.
    Type,
    /// A kind that a language has declared itself. See [`Diagnostic::of_own_kind`](crate::Diagnostic::of_own_kind).
    Own,
}

/// The error of parsing text that names no [`ErrorKind`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownKind(String);

impl ErrorKind {
    /// Every kind that has a name of its own, which is all but [`Own`](Self::Own).
    pub const ALL: &[Self] = &[
        Self::Syntax,
        Self::FreeIdentifier,
        Self::InvalidOperation,
        Self::DivisionByZero,
        Self::NotAFunction,
        Self::NotABox,
        Self::NotABoolean,
        Self::NotATuple,
        Self::NotAList,
        Self::WrongNumberOfArguments,
        Self::IndexOutOfRange,
        Self::EmptyList,
        Self::UncaughtException,
        Self::CyclicDefinition,
        Self::LimitExceeded,
        Self::Type,
    ];

    /// The words that name this kind in messages, case files and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax error",
            Self::FreeIdentifier => "free identifier",
            Self::InvalidOperation => "invalid operation",
            Self::DivisionByZero => "division by zero",
            Self::NotAFunction => "not a function",
            Self::NotABox => "not a box",
            Self::NotABoolean => "not a boolean",
            Self::NotATuple => "not a tuple",
            Self::NotAList => "not a list",
            Self::WrongNumberOfArguments => "wrong number of arguments",
            Self::IndexOutOfRange => "index out of range",
            Self::EmptyList => "empty list",
            Self::UncaughtException => "uncaught exception",
            Self::CyclicDefinition => "cyclic definition",
            Self::LimitExceeded => "limit exceeded",
            Self::Type => "type error",
            Self::Own => "error of the language's own kind",
        }
    }

    /// Whether the program's own meaning is this error: it is neither a syntax error nor a limit.
    /// So it is true of a type error, although `runtime` in a case file does not match one.
    pub fn is_runtime(self) -> bool {
        !matches!(self, Self::Syntax | Self::LimitExceeded)
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::pad(f, self.name())
    }
}

impl FromStr for ErrorKind {
    type Err = UnknownKind;

    fn from_str(text: &str) -> Result<Self, UnknownKind> {
        let kind = Self::ALL.iter().find(|kind| kind.name().eq_ignore_ascii_case(text));
        kind.copied().ok_or_else(|| UnknownKind(crate::brief(&text)))
    }
}

impl fmt::Display for UnknownKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = ErrorKind::ALL.iter().map(|kind| kind.name()).collect();
        write!(f, "`{}` is no error kind; the kinds are {}", self.0, names.join(", "))
    }
}

impl Error for UnknownKind {}
