use std::path::{Path, PathBuf};

use plkit::check::Case;
use plkit::diagnostics::{is_line_break, printable, shorten};
use plkit::{ChoiceError, Engine, Limits, Outcome, Registry, StoreKind, Variant};
use serde_json::{Value, json};

use crate::input;
use crate::job::Settings;
use crate::output::{Failure, Result, Status, say};

/// The characters of a line, and the lines of a program, that a failure shows.
const WIDTH: usize = 300;
const LINES: usize = 20;

/// Run the cases in case files, and report those that fail
#[derive(clap::Args)]
#[command(after_help = r#"A case file has one JSON object on each line:
  {"name": "sum", "lang": "fvae", "source": "1 + 2", "value": "3"}
  {"name": "zero", "lang": "fiber", "source": "1 / 0", "error": "division by zero"}

Example:
  plkit test --timeout 5 cases.jsonl"#)]
pub(crate) struct Args {
    /// Case files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// vm or rules, for the cases that have both
    #[arg(long)]
    engine: Option<Engine>,
    /// persistent or in-place, for the cases that have a store
    #[arg(long)]
    store: Option<StoreKind>,
    #[command(flatten)]
    settings: Settings,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let limits = self.settings.limits();
        let files = self.files.iter().map(|path| self.read(path, registry, &limits));
        let (mut passed, mut failures) = (0, Vec::new());
        for (file, cases) in files.collect::<Result<Vec<_>>>()? {
            for (case, variant) in cases {
                let outcome = variant.run(&case.source, &limits);
                if case.expected.matches(&outcome) {
                    passed += 1;
                    continue;
                }
                if !self.settings.is_json() {
                    say(describe(&file, &case, &outcome))?;
                }
                failures.push(failure_json(&file, &case, &outcome));
            }
        }
        let failed = failures.len();
        if self.settings.is_json() {
            say(json!({"passed": passed, "failed": failed, "failures": failures}))?;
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
        let cases =
            Case::read_all(file.text()).map_err(|it| Failure::usage(format!("{name}: {it}")))?;
        if cases.is_empty() {
            return Err(Failure::usage(format!("{name} is empty: it has no cases")));
        }
        let with_variant = |case: Case| match self.variant(&case.variant, registry) {
            Ok(variant) => Ok((case, variant)),
            Err(error) => Err(Failure::usage(format!("{name}: line {}: {error}", case.line))),
        };
        Ok((name.into(), cases.into_iter().map(with_variant).collect::<Result<_>>()?))
    }

    /// The case's own variant, with those of our flags that apply to it.
    fn variant(&self, own: &str, registry: &Registry) -> std::result::Result<Variant, ChoiceError> {
        let words = [self.store.map(|it| it.to_string()), self.engine.map(|it| it.to_string())];
        let name = words.into_iter().flatten().fold(own.to_owned(), |name, word| {
            let longer = format!("{name}:{word}");
            if registry.variant(&longer).is_ok() { longer } else { name }
        });
        registry.variant(&name)
    }
}

fn describe(file: &str, case: &Case, outcome: &Outcome) -> String {
    let got = outcome.as_ref().map_or_else(|error| format!("error: {error}"), |it| visible(it));
    let title = printable(&format!("{file}:{}: {} ({})", case.line, case.name, case.variant));
    let (source, expected) = (listing(&case.source), visible(&case.expected.to_string()));
    format!("FAILED {title}\n  program:  {source}\n  expected: {expected}\n  got:      {got}")
}

/// A value, in quotes if it has blanks that could not be seen otherwise.
fn visible(value: &str) -> String {
    let is_plain = !value.is_empty()
        && value.trim() == value
        && !value.contains(|c: char| c.is_whitespace() && c != ' ');
    if is_plain { shorten(value, WIDTH) } else { shorten(&format!("{value:?}"), WIDTH) }
}

/// A program with its lines kept apart, since a comment ends with its line.
fn listing(source: &str) -> String {
    let source = source.trim().replace("\r\n", "\n").replace('\t', "    ");
    let mut lines = source.split(is_line_break).map(|line| shorten(line.trim_end(), WIDTH));
    let mut shown = Vec::from_iter(lines.by_ref().take(LINES));
    shown.extend(lines.next().map(|_| "…".into()));
    shown.join("\n            ")
}

fn failure_json(file: &str, case: &Case, outcome: &Outcome) -> Value {
    let got = plkit::explain::outcome_json(outcome, &case.source);
    let expected = case.expected.to_string();
    json!({"file": file, "line": case.line, "name": case.name, "expected": expected, "got": got})
}
