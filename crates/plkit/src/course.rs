//! The Scala templates of the courses.

use plkit_check::Answer;

use crate::{ChoiceError, Registry};

const ADAPTER: &str = include_str!("course/adapter.scala");

/// A course whose students fill in a Scala template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Course {
    /// Korea University's COSE212. An error's message starts with its kind.
    Cose212,
    /// KAIST's CS320. An error has any message.
    Cs320,
}

/// A course's template for one variant, and the Scala code that goes into it.
#[derive(Clone, Debug)]
pub struct Template {
    course: Course,
    variant: String,
    /// The method of `Implementation` that runs a program.
    entry: &'static str,
}

impl Registry {
    /// The template of the variant with this name, if its language has a [`Course`].
    pub fn template(&self, variant: &str) -> Result<Option<Template>, ChoiceError> {
        let ((language, chosen), variant) = (self.choose(variant)?, self.variant(variant)?);
        let entry = |course| match course {
            Course::Cose212 if chosen.has("dynamic") => "evalDS",
            Course::Cose212 => "eval",
            Course::Cs320 => "run",
        };
        let template =
            |course| Template { course, variant: variant.name().into(), entry: entry(course) };
        Ok(language.course.map(template))
    }
}

impl Template {
    /// A file that lets a student's interpreter answer the line protocol. `command` is what its
    /// header calls plkit.
    pub fn adapter(&self, command: &str) -> String {
        // COSE212's linter bans the array that `main` takes, but not in the folder of the tests.
        let (package, folder, task, error) = match self.course {
            Course::Cose212 => ("kuplrg", "src/test", "Test", r#""error: " + message"#),
            Course::Cs320 => {
                ("cs320", "core/src/main", "core", r#""error: Runtime error: " + message"#)
            }
        };
        let blanks = [
            ("$PACKAGE", package),
            ("$FOLDER", folder),
            ("$TASK", task),
            ("$ERROR", error),
            ("$ENTRY", self.entry),
            ("$VARIANT", &self.variant),
            ("$COMMAND", command),
        ];
        blanks
            .into_iter()
            .fold(ADAPTER.into(), |file: String, (blank, text)| file.replace(blank, text))
    }

    /// A line for the template's `Spec.scala`: the test `name`, in which `source` gives `expected`.
    pub fn test(&self, name: &str, source: &str, expected: &Answer) -> String {
        let (assertion, result) = match (expected, self.course) {
            (Answer::Value(value), _) => ("test", value.as_str()),
            (Answer::Error(Some(kind)), Course::Cose212) => ("testExc", kind.name()),
            _ => ("testExc", ""),
        };
        let name = crate::diagnostics::printable(name);
        format!("{assertion}({}({}), {}) // {name}", self.entry, quoted(source), quoted(result))
    }
}

fn quoted(text: &str) -> String {
    let escape = |text: String, (from, to)| text.replace(from, to);
    let escapes = [('\\', r"\\"), ('"', r#"\""#), ('\n', r"\n"), ('\r', r"\r")];
    format!("\"{}\"", escapes.into_iter().fold(text.into(), escape))
}
