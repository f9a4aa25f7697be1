use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use plkit::check::{Answer, External, Implementation};
use plkit::diagnostics::aligned;
use plkit::semantics::Semantics;
use plkit::{ErrorKind, Fault, Findings, Registry, Variant};
use serde_json::{Value, json};

use crate::commands::generate::SizeFlag;
use crate::input::VariantFlags;
use crate::interpreter::{Interpreter, in_words};
use crate::limits::seconds;
use crate::output::{Failure, Result, Status, say};
use crate::search::{SearchFlags, side};

/// Test another interpreter, and say what its mistakes are
#[derive(clap::Args)]
#[command(mut_arg("command", |argument| argument.required(true)))]
#[command(after_help = "\
The command reads one program on each line. It answers each with one line: the
printed value, `error`, `error: KIND` or `crash: TEXT`. If {} is among its words,
it instead runs once for each program, with the path of a file in that place.
`plkit adapter` writes such a command for an interpreter in Scala or Python.

Examples:
  plkit check --lang xfiber -- ./my-interpreter
  plkit check --lang fvae --count 500 -- python3 fvae.py \"{}\"")]
pub(crate) struct Args {
    #[command(flatten)]
    variant: VariantFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    size: SizeFlag,
    /// Hold the interpreter also to plkit's rulings on what the specification leaves open
    #[arg(long)]
    strict: bool,
    /// The most faults to report
    #[arg(long, value_name = "N", default_value_t = 5)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    max_faults: u16,
    /// How long one answer may take; starting up may take six times as long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    #[command(flatten)]
    interpreter: Interpreter,
}

/// An interpreter whose answers move a progress bar.
struct WithProgressBar(External, ProgressBar);

/// A finished run, to be printed.
struct Verdict<'a> {
    args: &'a Args,
    /// What this command is called.
    command: &'a str,
    reference: Variant,
    /// Why the interpreter has not answered any program, if so.
    connection_failure: Option<Failure>,
    findings: Findings,
}

impl Args {
    pub(crate) fn execute(self, command: &str, registry: &Registry) -> Result {
        let (language, reference) = self.variant.required(registry)?;
        self.size.generator(language)?;
        let (external, cancel) =
            self.interpreter.start(language.name(), &reference, Some(self.timeout))?;
        let examination = registry.examination(&self.variant.name_or(language.name()))?;
        let examination = examination.with_count(self.search.count).with_seed(self.search.seed);
        let examination = examination.with_size(self.size.nodes()).with_strictness(self.strict);

        let style = ProgressStyle::with_template("{spinner} {bar:40} {pos}/{len} programs{msg}")?;
        let mut watched =
            WithProgressBar(external, ProgressBar::new(self.search.count as u64).with_style(style));
        watched.1.enable_steady_tick(Duration::from_millis(200));
        let findings = examination.with_cancel(cancel.clone()).run(&mut watched);
        watched.1.finish_and_clear();

        let Findings { programs, inconclusive, .. } = findings;
        let limit = |message| Err(Failure { status: Status::Limit, message });
        if cancel.is_cancelled() && findings.faults.is_empty() {
            return limit(format!("cancelled at program {programs}"));
        }
        let connection_failure =
            watched.0.connection_failure().map(|failure| self.interpreter.no_connection(failure));
        let verdict = Verdict { args: &self, command, reference, connection_failure, findings };
        if self.search.is_json() {
            say(verdict.json())?;
        } else if verdict.connection_failure.is_none() {
            say(verdict.text())?;
        }
        if let Some(failure) = verdict.connection_failure {
            return Err(failure);
        }
        match verdict.findings {
            findings if findings.is_pass() => Ok(Status::Success),
            findings if !findings.faults.is_empty() => Ok(Status::Failed),
            _ => {
                limit(format!("this is no pass: {inconclusive} of {programs} programs hit a limit"))
            }
        }
    }
}

impl Verdict<'_> {
    fn shown(&self) -> &[Fault] {
        &self.findings.faults[..self.findings.faults.len().min(self.args.max_faults.into())]
    }

    fn text(&self) -> String {
        let Findings { programs, inconclusive, faults, was_cut_short, .. } = &self.findings;
        let found = match faults.len() {
            0 if self.findings.is_pass() => "No disagreement in".into(),
            0 => "No verdict from".into(),
            1 => "A disagreement after".into(),
            count => format!("{count} distinct disagreements, the first after"),
        };
        let plural = if *programs == 1 { "" } else { "s" };
        let end = if faults.is_empty() { '.' } else { ':' };
        let seed = self.args.search.seed;
        let mut paragraphs = vec![format!(
            "{found} {programs} program{plural} ({inconclusive} inconclusive, seed {seed}){end}"
        )];
        paragraphs
            .extend((1..).zip(self.shown()).map(|(number, fault)| self.paragraph(number, fault)));
        if faults.len() > self.shown().len() {
            paragraphs.push(format!("`--max-faults {}` shows them all.", faults.len()));
        } else if *was_cut_short {
            paragraphs.push(
                "There was no time to look for all faults. Mend these, and check again.".into(),
            );
        }
        paragraphs.join("\n\n")
    }

    fn paragraph(&self, number: usize, fault: &Fault) -> String {
        let title = match (fault.rule, &fault.mistake) {
            _ if fault.needs_earlier_programs => {
                "This seems to depend on the earlier programs".into()
            }
            (Some(rule), Some(mistake)) => format!("Rule {rule}: {mistake}"),
            (None, Some(mistake)) => format!("In the result: {mistake}"),
            (Some(rule), None) => format!("Probably in the rule {rule}"),
            (None, None) => "Start with this one".into(),
        };
        let got = in_words(&fault.got).replace('\n', &format!("\n{:10}", ""));
        let rows = [
            ("program", &fault.source),
            ("expected", &fault.expected.to_string()),
            ("got", &got),
            ("see", &self.explanation(fault)),
        ];
        format!("{number}. {title}.\n   {}", aligned(&rows).replace('\n', "\n   "))
    }

    /// The command that shows the right run.
    fn explanation(&self, fault: &Fault) -> String {
        // In a typed language, nearly every error comes from the type checker.
        let is_about_types = fault.expected == Answer::Error(Some(ErrorKind::Type))
            || self.reference.typing().is_some() && fault.got.is_error();
        let view = match self.reference.semantics() {
            _ if is_about_types => "derive --types",
            Semantics::BigStep => "derive",
            _ => "trace",
        };
        // The Windows command prompt knows only double quotes.
        let quote = if cfg!(windows) || fault.source.contains('\'') { '"' } else { '\'' };
        let command = self.command;
        let variant = self.reference.name();
        format!("{command} {view} --lang {variant} -e {quote}{}{quote}", fault.source)
    }

    fn json(&self) -> Value {
        let name = self.args.interpreter.name();
        let disagreement = |fault: &Fault| {
            let side = |name, answer: &Answer| side(name, answer, &in_words(answer));
            let left = side(self.reference.name(), &fault.expected);
            let right = side(&name, &fault.got);
            let mut fields = json!({
                "source": fault.source, "left": left, "right": right,
                "needs_earlier_programs": fault.needs_earlier_programs, "explain": self.explanation(fault),
            });
            for (name, text) in [("rule", fault.rule), ("mistake", fault.mistake.as_deref())] {
                text.into_iter().for_each(|text| fields[name] = text.into());
            }
            fields
        };
        let all = Vec::from_iter(self.shown().iter().map(disagreement));
        let mut report = json!({
            "programs": self.findings.programs, "inconclusive": self.findings.inconclusive,
            "seed": self.args.search.seed, "disagreement": all.first(), "disagreements": all,
        });
        if let Some(failure) = &self.connection_failure {
            report["connection_failure"] = failure.message.as_str().into();
        }
        report
    }
}

impl Implementation for WithProgressBar {
    fn answer(&mut self, source: &str) -> Answer {
        let answer = self.0.answer(source);
        self.1.inc(1);
        answer
    }

    fn confirm(&mut self, answer: Answer) -> Answer {
        self.1.set_message(", looking into a disagreement");
        self.0.confirm(answer)
    }

    fn restart(&mut self) {
        self.0.restart();
    }
}
