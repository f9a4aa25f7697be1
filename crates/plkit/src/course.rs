//! The Scala templates of the courses.

use plkit_check::Answer;

use crate::Variant;
use crate::diagnostics::printable;

const ADAPTER: &str = include_str!("course/adapter.scala");
const SPEC: &str = include_str!("course/spec.scala");
/// The methods that answer the line protocol and start a child process. Both files above have them.
const PROTOCOL: &str = include_str!("course/protocol.scala");

/// A course whose students fill in a Scala template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Course {
    /// Korea University's COSE212. An error's message starts with its kind, except in a typed language.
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
    /// Whether the course wants the message of an error to start with its kind.
    has_error_kinds: bool,
}

impl Template {
    /// A file that lets a student's interpreter answer the line protocol. `command` is what its
    /// header calls plkit.
    pub fn adapter(&self, command: &str) -> String {
        self.fill_in(ADAPTER).replace("$COMMAND", command)
    }

    /// A line for the template's `Spec.scala`: the test `name`, in which `source` gives `expected`.
    ///
    /// The templates name a test by the start of its code, and ScalaTest refuses a class in which
    /// two tests have one name. So the program has a tag in front, which `substring` takes off.
    ///
    /// ```
    /// use plkit::{Registry, check::Answer};
    ///
    /// let template = Registry::builtin().template("fvae")?.unwrap();
    /// let line = template.test("a sum", "1 + 2", &Answer::Value("3".into()));
    /// assert_eq!(line, r##"test(eval("#14cd18 1 + 2".substring(8)), "3") // a sum"##);
    /// # Ok::<(), plkit::ChoiceError>(())
    /// ```
    pub fn test(&self, name: &str, source: &str, expected: &Answer) -> String {
        let tag = format!("#{:06x} ", short_hash(&format!("{name}\n{source}")));
        let tagged_source = quoted(&format!("{tag}{source}"));
        let call = format!("{}({tagged_source}.substring({}))", self.entry, tag.len());
        let assertion = match expected {
            Answer::Value(value) => format!("test({call}, {})", quoted(value)),
            error => format!("testExc({call}, {})", quoted(self.start_of_message(error))),
        };
        format!("{assertion} // {}", printable(name))
    }

    /// The file `PlkitSpec.scala`, with a ScalaTest class of that name. Each of `tests` is a name, a
    /// program on one line, and the answer that it must get. Scala can compile up to 4,000 tests.
    ///
    /// ```
    /// use plkit::{Registry, check::Answer};
    ///
    /// let template = Registry::builtin().template("fiber")?.unwrap();
    /// let file = template.scalatest([("a sum", "1 + 2", Answer::Value("3".into()))]);
    /// assert!(file.contains(r#"givesValue("1. a sum", "1 + 2", "3")"#));
    /// assert_eq!(template.test_folder(), "core/src/test/scala/cs320");
    /// # Ok::<(), plkit::ChoiceError>(())
    /// ```
    pub fn scalatest<'t>(
        &self,
        tests: impl IntoIterator<Item = (&'t str, &'t str, Answer)>,
    ) -> String {
        let mut lines = String::new();
        for (number, (name, source, expected)) in (1..).zip(tests) {
            let (method, result) = match &expected {
                Answer::Value(value) => ("givesValue", value.as_str()),
                error => ("givesError", self.start_of_message(error)),
            };
            // The number keeps two tests of one name apart.
            let name = format!("{number}. {}", printable(name));
            let arguments = [name.as_str(), source, result].map(quoted).join(", ");
            lines += &format!("  {method}({arguments})\n");
        }
        self.fill_in(SPEC).replace("$TESTS", &lines)
    }

    /// The folder of the template's tests, where the adapter and `PlkitSpec.scala` belong.
    pub fn test_folder(&self) -> &'static str {
        match self.course {
            Course::Cose212 => "src/test/scala/kuplrg",
            Course::Cs320 => "core/src/test/scala/cs320",
        }
    }

    pub(crate) fn new(course: Course, variant: &Variant, is_dynamic: bool) -> Self {
        let entry = match course {
            Course::Cose212 if is_dynamic => "evalDS",
            Course::Cose212 => "eval",
            Course::Cs320 => "run",
        };
        let has_error_kinds = course == Course::Cose212 && variant.typing().is_none();
        Self { course, variant: variant.name().into(), entry, has_error_kinds }
    }

    /// What the course wants the message of `error` to start with.
    fn start_of_message(&self, error: &Answer) -> &'static str {
        error.kind_name().filter(|_| self.has_error_kinds).unwrap_or_default()
    }

    /// The Scala expression for the line that reports an error with some `message`.
    fn error_line(&self) -> &'static str {
        if self.has_error_kinds {
            r#""error: " + message"#
        } else {
            // Any message will do, so it must not be read as a kind of error.
            r#""error: Runtime error: " + message"#
        }
    }

    /// `file`, with this template's text in the place of each placeholder such as `$PACKAGE`.
    fn fill_in(&self, file: &str) -> String {
        let mut file = file
            .replace("$PROTOCOL", PROTOCOL.trim_end())
            .replace("$FOLDER", self.test_folder())
            .replace("$ERROR", self.error_line())
            .replace("$ENTRY", self.entry)
            .replace("$VARIANT", &self.variant);
        for (placeholder, text) in self.course.placeholders() {
            file = file.replace(placeholder, text);
        }
        file
    }
}

impl Course {
    /// The parts of the Scala files that differ between the courses.
    fn placeholders(self) -> [(&'static str, &'static str); 5] {
        match self {
            Self::Cose212 => [
                ("$PACKAGE", "kuplrg"),
                ("$RUN_MAIN", "Test/runMain"),
                ("$TEST_ONLY", "testOnly"),
                // The linter does not read the folder of the tests.
                ("$LINTER_EXEMPTION\n", ""),
                // The template sends ScalaTest's report to a file, where a student would not look.
                ("$PRINT_FAILURE", "        println(s\"\\n[plkit] FAILED $name$report\")\n"),
            ],
            Self::Cs320 => [
                ("$PACKAGE", "cs320"),
                ("$RUN_MAIN", "core/Test/runMain"),
                ("$TEST_ONLY", "core/testOnly"),
                // The linter bans arrays, iterators and `java.util`, in the tests too.
                (
                    "$LINTER_EXEMPTION\n",
                    "@SuppressWarnings(Array(\"cs320warts.MutableDataStructures\"))\n",
                ),
                ("$PRINT_FAILURE", ""),
            ],
        }
    }
}

/// 24 bits of the FNV-1a hash of `text`. Unlike the standard library's hash, it never changes.
fn short_hash(text: &str) -> u32 {
    let mut hash: u32 = 0x811c_9dc5;
    for byte in text.bytes() {
        hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    }
    hash >> 8
}

/// `text` as a Scala string literal.
fn quoted(text: &str) -> String {
    let escaped =
        text.replace('\\', r"\\").replace('"', r#"\""#).replace('\n', r"\n").replace('\r', r"\r");
    format!("\"{escaped}\"")
}
