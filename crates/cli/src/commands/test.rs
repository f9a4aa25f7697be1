mod candidate;

use std::path::{Path, PathBuf};

use plkit::check::Case;
use plkit::diagnostics::{is_invisible, is_line_break, printable, shorten};
use plkit::{ChoiceError, Engine, Limits, Registry, StoreKind, Variant};
use serde_json::{Value, json};

use self::candidate::Candidate;
use crate::input;
use crate::interpreter::Interpreter;
use crate::job::Settings;
use crate::output::{Failure, Result, Status, say};

/// The characters of a line, and the lines of a program, that a failure shows.
const WIDTH: usize = 300;
const LINES: usize = 20;
const INDENT: &str = "\n            ";

/// Run the cases in case files, and report those that fail
#[derive(clap::Args)]
#[command(after_help = r#"A case file has one JSON object on each line:
  {"name": "sum", "lang": "fvae", "source": "1 + 2", "value": "3"}
  {"name": "zero", "lang": "fiber", "source": "1 / 0", "error": "division by zero"}

With a command after --, that interpreter is tested in the place of plkit's own. It
answers as for `check`, and --timeout gives each answer 10 seconds by default.

Examples:
  plkit test --timeout 5 cases.jsonl
  plkit test cases.jsonl -- ./my-interpreter"#)]
pub(crate) struct Args {
    /// Case files, or - for standard input
    #[arg(required_unless_present = "command", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Run only the cases of this variant, such as fvae:dynamic
    #[arg(long, value_name = "VARIANT")]
    only: Option<String>,
    /// vm or rules, for the cases that have both
    #[arg(long)]
    engine: Option<Engine>,
    /// persistent or in-place, for the cases that have a store
    #[arg(long)]
    store: Option<StoreKind>,
    #[command(flatten)]
    interpreter: Interpreter,
    #[command(flatten)]
    settings: Settings,
}

/// What a case that fails gave.
struct Got {
    text: String,
    json: Value,
}

impl Args {
    pub(crate) fn execute(mut self, registry: &Registry) -> Result {
        // `--` may also just end the flags.
        let is_case_file =
            |word| Path::new(word).extension().is_some_and(|extension| extension == "jsonl");
        if self.files.is_empty() || self.interpreter.command.iter().all(is_case_file) {
            self.files.extend(self.interpreter.command.drain(..).map(PathBuf::from));
        }
        let limits = self.settings.limits();
        let files = self.files.iter().map(|path| self.read(path, registry, &limits));
        let files = files.collect::<Result<Vec<_>>>()?;
        if let Some(only) =
            self.only.as_ref().filter(|_| files.iter().all(|(_, cases)| cases.is_empty()))
        {
            return Err(Failure::usage(format!("no case is of the variant {only}")));
        }
        let is_outside = !self.interpreter.command.is_empty();
        let mut candidate =
            is_outside.then(|| Candidate::new(&self.interpreter, registry, limits.timeout));

        let mut passed = 0;
        let mut failures = Vec::new();
        for (file, cases) in files {
            for (case, variant) in cases {
                let got = match &mut candidate {
                    Some(candidate) => candidate.fails(&case)?,
                    None => fails(&case, &variant, &limits),
                };
                let Some(got) = got else {
                    passed += 1;
                    continue;
                };
                if !self.settings.is_json() {
                    if let Some(failure) =
                        candidate.as_ref().and_then(Candidate::connection_failure)
                    {
                        return Err(failure.clone());
                    }
                    say(describe(&file, &case, &got.text))?;
                }
                let line = case.line;
                let name = case.name;
                let expected = case.expected.to_string();
                failures.push(json!({"file": file, "line": line, "name": name, "expected": expected, "got": got.json}));
            }
        }
        let failed = failures.len();
        if self.settings.is_json() {
            let mut report = json!({"passed": passed, "failed": failed, "failures": failures});
            if let Some(failure) = candidate.as_ref().and_then(Candidate::connection_failure) {
                report["connection_failure"] = failure.message.as_str().into();
                say(report)?;
                return Err(failure.clone());
            }
            say(report)?;
        } else {
            say(format!("{passed} passed, {failed} failed"))?;
        }
        Ok(if failed == 0 { Status::Success } else { Status::Failed })
    }

    /// The name of a case file, and its cases.
    fn read(
        &self,
        path: &Path,
        registry: &Registry,
        limits: &Limits,
    ) -> Result<(String, Vec<(Case, Variant)>)> {
        // The limit on the source is for each program, not for a file of many.
        let mut whole_file = limits.clone();
        whole_file.source = limits.source.max(limits.memory / 4);
        let file = input::read(path, &whole_file)?;
        let name = file.name();
        let variants =
            registry.languages().iter().flat_map(|language| registry.variant(language.name()));
        let own_kinds = Vec::from_iter(variants.flat_map(|variant| variant.error_kinds()).copied());
        let cases = Case::read_all_with(file.text(), &own_kinds)
            .map_err(|error| Failure::usage(format!("{name}: {error}")))?;
        if cases.is_empty() {
            return Err(Failure::usage(format!("{name} is empty: it has no cases")));
        }
        let with_variant = |case: Case| match self.variant(&case.variant, registry) {
            Ok(variant) => Ok((case, variant)),
            Err(error) => Err(Failure::usage(format!("{name}: line {}: {error}", case.line))),
        };
        let mut cases = cases.into_iter().map(with_variant).collect::<Result<Vec<_>>>()?;
        if let Some(only) = &self.only {
            let only = self.variant(only, registry)?;
            cases.retain(|(_, variant)| variant.name() == only.name());
        }
        Ok((name.into(), cases))
    }

    /// The case's own variant, with those of our flags that apply to it.
    fn variant(&self, own: &str, registry: &Registry) -> std::result::Result<Variant, ChoiceError> {
        let words = [
            self.store.map(|store| store.to_string()),
            self.engine.map(|engine| engine.to_string()),
        ];
        registry.variant(&input::with_words_that_fit(registry, own, words.into_iter().flatten()))
    }
}

fn fails(case: &Case, variant: &Variant, limits: &Limits) -> Option<Got> {
    let outcome = Some(variant.run(&case.source, limits))
        .filter(|outcome| !case.expected.matches(outcome))?;
    let text =
        outcome.as_ref().map_or_else(|error| format!("error: {error}"), |value| visible(value));
    Some(Got { text, json: plkit::explain::outcome_json(&outcome, &case.source).into() })
}

fn describe(file: &str, case: &Case, got: &str) -> String {
    let got = got.replace('\n', INDENT);
    let title = printable(&format!("{file}:{}: {} ({})", case.line, case.name, case.variant));
    let source = listing(&case.source);
    let expected = visible(&case.expected.to_string());
    format!("FAILED {title}\n  program:  {source}\n  expected: {expected}\n  got:      {got}")
}

/// A value, in quotes if it has blanks that could not be seen otherwise.
fn visible(value: &str) -> String {
    let is_plain = !value.is_empty()
        && value.trim() == value
        && !value.contains(|c: char| (c.is_whitespace() && c != ' ') || is_invisible(c));
    if is_plain { shorten(value, WIDTH) } else { shorten(&format!("{value:?}"), WIDTH) }
}

/// A program with its lines kept apart, since a comment ends with its line.
fn listing(source: &str) -> String {
    let source = source.trim().replace("\r\n", "\n").replace('\t', "    ");
    let mut lines = source.split(is_line_break).map(|line| shorten(line.trim_end(), WIDTH));
    let mut shown = Vec::from_iter(lines.by_ref().take(LINES));
    shown.extend(lines.next().map(|_| "…".into()));
    shown.join(INDENT)
}
