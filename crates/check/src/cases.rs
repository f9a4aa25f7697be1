//! Case files: programs with their expected results, one JSON object on each line.

use std::{error::Error, fmt};

use plkit_diagnostics::{ErrorKind, pad, printable};
use plkit_semantics::Outcome;
use serde::{Deserialize, Serialize};

/// A program and its expected result. `Display` gives its line in a case file.
///
/// ```
/// use plkit_check::{Case, Expected};
///
/// let cases = Case::read_all(r#"{"name": "sum", "lang": "fvae", "source": "1 + 2", "value": "3"}"#)?;
/// assert_eq!(cases[0].expected, Expected::Value("3".into()));
/// # Ok::<(), plkit_check::CaseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// What to call the case.
    pub name: String,
    /// The language, followed by the scoping if the case gives one: `fvae:dynamic`.
    pub variant: String,
    /// The program.
    pub source: String,
    /// How it should end.
    pub expected: Expected,
    /// The line of the file that it was read from, or 0.
    pub line: usize,
}

/// How a [`Case`] should end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expected {
    /// With a value that prints like this.
    Value(String),
    /// With an error of this kind.
    Error(ErrorKind),
    /// With any run-time error. A type error is none.
    RuntimeError,
    /// With an error of one of the language's own kinds.
    OwnError(&'static str),
}

/// A line of a case file that is no case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CaseError {
    line: usize,
    problem: String,
}

#[derive(Deserialize, Serialize)]
struct Line {
    name: String,
    lang: String,
    source: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    scoping: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

const ANY_RUNTIME_ERROR: &str = "runtime";
const LAYOUT: &str =
    "a case file needs one object on each line, with nothing around or between them";

impl Case {
    /// A case that expects `source` to end as it did in `outcome`.
    pub fn new(name: &str, variant: &str, source: &str, outcome: &Outcome) -> Self {
        let expected = match outcome {
            Ok(value) => Expected::Value(value.clone()),
            Err(error) if error.kind() == ErrorKind::Own => Expected::OwnError(error.kind_name()),
            Err(error) => Expected::Error(error.kind()),
        };
        Self {
            name: name.into(),
            variant: variant.into(),
            source: source.into(),
            expected,
            line: 0,
        }
    }

    /// The cases in the text of a case file. Blank lines and unknown fields are passed over.
    ///
    /// ```
    /// use plkit_check::{Case, Expected};
    ///
    /// let cases = Case::read_all(r#"{"name": "sum", "lang": "fvae", "source": "1 + 2", "value": "3"}"#)?;
    /// assert_eq!(cases[0].expected, Expected::Value("3".into()));
    /// # Ok::<(), plkit_check::CaseError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails at the first line that is not a case.
    pub fn read_all(text: &str) -> Result<Vec<Self>, CaseError> {
        Self::read_all_with(text, &[])
    }

    /// The cases in the text of a case file, which may also expect the
    /// [`own_kinds`](plkit_semantics::Variant::error_kinds) of error of their languages.
    ///
    /// # Errors
    ///
    /// Fails at the first line that is not a case.
    pub fn read_all_with(text: &str, own_kinds: &[&'static str]) -> Result<Vec<Self>, CaseError> {
        // Text pasted from a slide has blanks that JSON does not know.
        let text = text.replace("\r\n", "\n").replace('\u{a0}', " ");
        let text = text.replace(['\u{feff}', '\u{200b}'], "");
        let lines = (1..).zip(text.split(['\n', '\r']).map(str::trim));
        let read = |(line, text)| {
            Self::read(line, text, own_kinds).map_err(|problem| CaseError { line, problem })
        };
        lines.filter(|(_, text)| !text.is_empty()).map(read).collect()
    }

    fn read(line: usize, text: &str, own_kinds: &[&'static str]) -> Result<Self, String> {
        if !text.starts_with('{') {
            let shape = if text.starts_with('[') { "starts an array" } else { "is no JSON object" };
            return Err(format!("it {shape}; {LAYOUT}"));
        }
        let mut objects = serde_json::Deserializer::from_str(text).into_iter();
        let Line { name, lang, source, scoping, value, error } = match objects.next() {
            Some(Ok(fields)) if objects.byte_offset() == text.len() => fields,
            Some(Err(error)) => {
                let problem = error.to_string().replace(" at line 1 column ", " at column ");
                let cut_short =
                    format!("it ends at column {}, inside its object; {LAYOUT}", error.column());
                return Err(if error.is_eof() { cut_short } else { problem });
            }
            _ => return Err(format!("it goes on after its object; {LAYOUT}")),
        };
        let expected = match (value, error) {
            (Some(value), None) => Expected::Value(value),
            (None, Some(kind)) if kind == ANY_RUNTIME_ERROR => Expected::RuntimeError,
            (None, Some(kind)) => {
                match own_kinds.iter().find(|own| own.eq_ignore_ascii_case(&kind)) {
                    Some(own) => Expected::OwnError(own),
                    None => Expected::Error(kind.parse().map_err(|error| format!("{error}"))?),
                }
            }
            _ => return Err("a case has either `value` or `error`".into()),
        };
        let variant = scoping.map_or(lang.clone(), |scoping| format!("{lang}:{scoping}"));
        Ok(Self { name, variant, source, expected, line })
    }
}

impl Expected {
    /// Whether `outcome` is as expected.
    pub fn matches(&self, outcome: &Outcome) -> bool {
        match (self, outcome) {
            (Self::Value(expected), Ok(value)) => expected == value,
            (Self::Error(kind), Err(error)) => *kind == error.kind(),
            (Self::OwnError(name), Err(error)) => *name == error.kind_name(),
            (Self::RuntimeError, Err(error)) => {
                error.kind().is_runtime() && error.kind() != ErrorKind::Type
            }
            _ => false,
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (lang, scoping) = match self.variant.strip_suffix(":dynamic") {
            Some(lang) => (lang.into(), Some("dynamic".into())),
            None => (self.variant.clone(), None),
        };
        let (value, error) = match &self.expected {
            Expected::Value(value) => (Some(value.clone()), None),
            Expected::Error(kind) => (None, Some(kind.to_string())),
            Expected::OwnError(name) => (None, Some(name.to_string())),
            Expected::RuntimeError => (None, Some(ANY_RUNTIME_ERROR.into())),
        };
        let name = self.name.clone();
        let source = self.source.clone();
        let line = Line { name, lang, source, scoping, value, error };
        f.write_str(&serde_json::to_string(&line).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => pad(f, value),
            Self::Error(kind) => pad(f, format_args!("error: {kind}")),
            Self::OwnError(name) => pad(f, format_args!("error: {name}")),
            Self::RuntimeError => pad(f, "a run-time error"),
        }
    }
}

impl fmt::Display for CaseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} is no case: {}", self.line, printable(&self.problem))
    }
}

impl Error for CaseError {}
