use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use plkit_diagnostics::{Diagnostic, ErrorKind, Limits, pad, shorten};
use plkit_semantics::Variant;

/// The limits that generated programs run under: generous for them, and quickly reached by one
/// that does not end.
pub fn test_limits() -> Limits {
    let mut limits = Limits::default().with_steps(20_000);
    limits.integer_bits = 4_096;
    limits
}

/// What an implementation makes of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// A value, as printed.
    Value(String),
    /// An error, perhaps with its kind.
    Error(Option<ErrorKind>),
    /// A process that runs one program ended with a failure status, and said this much. That is
    /// one way to report an error, so it agrees with any.
    Failure(String),
    /// The run hit a limit, and gave up. This is neither right nor wrong.
    Inconclusive,
    /// The implementation crashed, as described.
    Crash(String),
    /// No answer came in time.
    Hang,
    /// There was more output than one answer. This is how it starts.
    Flood(String),
    /// An error of one of the language's [own kinds](plkit_semantics::Language::ERROR_KINDS).
    OwnError(&'static str),
}

/// An interpreter under test: a [`Variant`], a closure from a program's text to something that
/// converts into an [`Answer`], or another program.
///
/// Several types of error convert, so a closure that has only `?` and `Ok` must name its own, as in
/// `Ok::<_, Diagnostic>(value)`.
///
/// ```
/// use plkit_check::{Answer, Implementation};
///
/// let mut only_numbers = |source: &str| source.parse::<i64>().ok();
/// assert_eq!(only_numbers.answer("42"), Answer::Value("42".into()));
/// assert_eq!(only_numbers.answer("x"), Answer::Error(None));
/// ```
pub trait Implementation {
    /// Runs one program.
    fn answer(&mut self, source: &str) -> Answer;

    /// A second look at the last `answer`, which is about to count as wrong.
    fn confirm(&mut self, answer: Answer) -> Answer {
        answer
    }

    /// Forgets all earlier programs, if it can.
    fn restart(&mut self) {}
}

impl Answer {
    /// Reads a line of the protocol: a value, `crash: TEXT`, `error`, or `error: TEXT`. An error has
    /// the kind that its text starts with, or else no particular one.
    pub fn from_line(line: &str) -> Self {
        let line = line.trim_start_matches('\u{feff}').trim();
        let (word, text) = line.split_once(':').unwrap_or((line, ""));
        match word.trim_end() {
            "error" => Err::<&str, _>(text).into(),
            "Error" | "ERROR" if !text.is_empty() => Err::<&str, _>(text).into(),
            "crash" => Self::Crash(shorten(text.trim(), 300)),
            _ => Self::Value(line.into()),
        }
    }

    /// Reads a line as [`from_line`](Self::from_line) does, for a language that has `own_kinds` of error.
    pub fn from_line_with(line: &str, own_kinds: &[&'static str]) -> Self {
        let answer = Self::from_line(line);
        let (Self::Error(_), Some((_, message))) = (&answer, line.split_once(':')) else {
            return answer;
        };
        let message = message.trim_start().to_ascii_lowercase();
        let own_kind = own_kinds.iter().find(|kind| message.starts_with(**kind));
        own_kind.map_or(answer, |kind| Self::OwnError(kind))
    }

    /// Whether it is an error that the program itself has, of any kind or of none.
    pub fn is_error(&self) -> bool {
        matches!(self, Self::Error(_) | Self::OwnError(_))
    }

    /// The name of the kind, if it is an error that has one.
    pub fn kind_name(&self) -> Option<&'static str> {
        match self {
            Self::Error(kind) => kind.map(ErrorKind::name),
            Self::OwnError(name) => Some(name),
            _ => None,
        }
    }

    /// Whether both can be right. A kind of error is compared only when both give one.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let fails = |answer: &Self| answer.is_error() || matches!(answer, Self::Failure(_));
        match (self, other) {
            (Self::Value(one), Self::Value(other)) => one == other,
            _ if self.kind_name().is_some() && other.kind_name().is_some() => self == other,
            _ => fails(self) && fails(other),
        }
    }
}

/// A limit is inconclusive, and any other error has its kind.
impl<T: fmt::Display> From<Result<T, Diagnostic>> for Answer {
    fn from(outcome: Result<T, Diagnostic>) -> Self {
        match outcome {
            Err(error) if error.kind() == ErrorKind::Own => Self::OwnError(error.kind_name()),
            _ => outcome.map_err(|error| error.kind()).into(),
        }
    }
}

/// A value as it prints, or an error of this kind.
impl<T: fmt::Display> From<Result<T, ErrorKind>> for Answer {
    fn from(outcome: Result<T, ErrorKind>) -> Self {
        match outcome {
            Ok(value) => Self::Value(value.to_string()),
            Err(ErrorKind::LimitExceeded) => Self::Inconclusive,
            Err(kind) => Self::Error(Some(kind)),
        }
    }
}

/// A message has the kind that it starts with, or else no particular one.
impl<T: fmt::Display> From<Result<T, &str>> for Answer {
    fn from(outcome: Result<T, &str>) -> Self {
        let kind_of = |message: &str| {
            let message = message.trim_start().to_ascii_lowercase();
            ErrorKind::ALL.iter().copied().find(|kind| message.starts_with(kind.name()))
        };
        match outcome.map_err(kind_of) {
            Ok(value) => Self::Value(value.to_string()),
            Err(kind) => kind.map_or(Self::Error(None), |kind| Err::<T, _>(kind).into()),
        }
    }
}

/// A value as it prints, or an error with this message.
impl<T: fmt::Display> From<Result<T, String>> for Answer {
    fn from(outcome: Result<T, String>) -> Self {
        outcome.as_ref().map_err(String::as_str).into()
    }
}

/// `None` is an error of no particular kind.
impl<T: fmt::Display> From<Option<T>> for Answer {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Error(None), |value| Self::Value(value.to_string()))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = fmt::from_fn(|f| match self {
            Self::Value(value) if value.is_empty() => f.write_str("(an empty line)"),
            Self::Value(value) => f.write_str(&shorten(value, 500)),
            Self::Error(Some(kind)) => write!(f, "error: {kind}"),
            Self::OwnError(kind) => write!(f, "error: {kind}"),
            Self::Error(None) => f.write_str("error"),
            Self::Failure(how) => write!(f, "error or crash: {how}"),
            Self::Inconclusive => f.write_str("inconclusive: a limit was reached"),
            Self::Crash(how) => write!(f, "crash: {how}"),
            Self::Hang => f.write_str("hang: too slow, with no answer before the timeout"),
            Self::Flood(start) => write!(
                f,
                "flood: more than one line for one program, from `{start}` on\n\
                 If that is a banner or a debug print, mark each answer with a prefix."
            ),
        });
        pad(f, text)
    }
}

/// Runs under [`test_limits`].
impl Implementation for Variant {
    fn answer(&mut self, source: &str) -> Answer {
        self.run(source, &test_limits()).into()
    }
}

/// A panic is a crash.
impl<A: Into<Answer>, F: FnMut(&str) -> A> Implementation for F {
    fn answer(&mut self, source: &str) -> Answer {
        catch_unwind(AssertUnwindSafe(|| self(source).into())).unwrap_or_else(panic_answer)
    }
}

/// The crash that a caught `panic` stands for.
pub(crate) fn panic_answer(panic: Box<dyn Any + Send>) -> Answer {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    Answer::Crash(format!("panicked: {}", shorten(text, 200)))
}
