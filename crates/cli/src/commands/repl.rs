mod editor;

use plkit::diagnostics::{brief, is_line_break, printable};
use plkit::explain::{Derivation, DeriveError, Options, Trace};
use plkit::{Cancel, Choice, Diagnostic, Lang, Limits, Registry, Session, Source};

use self::editor::Reader;
use crate::input::VariantFlags;
use crate::limits::{LimitFlags, cancel_on};
use crate::output::{self, Failure, Result, Status, say};

const HELP: &str = "\
Enter an expression, or definitions to keep: `val x = 1`, `def f(n) = n + 1`, or in LazyRec `x = 1`.
An unfinished input goes on in the next line; an empty line ends it.

  :lang [NAME]        show or change the language; the definitions that it can read come along
  :scoping [KIND]     show or change the scoping: static or dynamic
  :derive EXPRESSION  show its derivation
  :trace EXPRESSION   show its steps
  :compare EXPRESSION run it, after the definitions, under every variant
  :load FILE          run a program, and keep its outermost definitions
  :help               show this
  :quit               leave, as Ctrl-D does; Ctrl-C stops a running program";

const COMMANDS: [&str; 8] =
    [":lang", ":scoping", ":derive", ":trace", ":compare", ":load", ":help", ":quit"];

/// Enter programs one at a time, with the definitions kept
#[derive(clap::Args)]
#[command(after_help = "\
The language is fiber unless --lang gives another. Type :help for the commands.

Example:
  plkit repl --lang bfae")]
pub(crate) struct Args {
    #[command(flatten)]
    variant: VariantFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

struct Repl {
    session: Session,
    limits: Limits,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let choice = self.variant.choice(Lang::Fiber.name(), registry)?;
        let cancel: Cancel = cancel_on(&[signal_hook::consts::SIGINT])?;
        let limits = self.limits.limits().with_cancel(cancel.clone());
        let mut repl = Repl { session: Session::new(choice)?, limits };
        let mut reader = Reader::new(&repl.limits)?;
        while let Some(input) = reader.read(&repl.session)? {
            cancel.reset();
            let lines = match split(&input) {
                (":quit" | ":q", _) => break,
                (command, rest) => repl.answer(command, rest),
            };
            match lines {
                Ok(lines) if lines.is_empty() => {}
                Ok(lines) if !say(lines.join("\n"))? => break,
                Ok(_) => {}
                Err(failure) => output::warn(&failure.message),
            }
        }
        Ok(Status::Success)
    }
}

impl Repl {
    fn answer(&mut self, command: &str, rest: &str) -> Result<Vec<String>> {
        let options = Options::default().with_limits(self.limits.clone());
        let result = match command {
            "" => self.session.enter(rest, &self.limits),
            ":help" => Ok(vec![HELP.into()]),
            ":lang" | ":scoping" if rest.is_empty() => return self.switch(self.session.choice()),
            ":lang" => return self.switch(rest.parse()?),
            ":scoping" => {
                let mut choice = self.session.choice();
                choice.scoping = rest.parse()?;
                return self.switch(choice);
            }
            _ if !COMMANDS.contains(&command) => {
                return Err(Failure::usage(format!(
                    "unknown command `{}`; :help lists them",
                    brief(command)
                )));
            }
            _ if rest.is_empty() => {
                return Err(Failure::usage(format!("{command} needs something after it")));
            }
            ":derive" => {
                let (variant, source) = self.session.prepare(rest);
                match Derivation::new(&variant, &source, &options) {
                    Err(DeriveError::Unread(error)) => Err(error),
                    other => Ok(vec![other?.to_string()]),
                }
            }
            ":trace" => {
                let (variant, source) = self.session.prepare(rest);
                Trace::new(&variant, &source, &options).map(|trace| vec![trace.to_string()])
            }
            ":compare" => {
                let program = self.session.program(rest);
                let comparison = plkit::compare(&plkit::all_variants(), &program, &self.limits);
                // The table's positions are in this text.
                let listing = program
                    .split(is_line_break)
                    .zip(1..)
                    .map(|(line, at)| format!("{at:>2} │ {}", printable(line)));
                Ok(listing.chain([format!("\n{comparison}")]).collect())
            }
            _ => return self.load(rest.trim_matches(['"', '\''])),
        };
        Ok(self.report(result))
    }

    fn load(&mut self, path: &str) -> Result<Vec<String>> {
        let source = Source::open(path, &self.limits)?;
        let other = Lang::of_path(path).filter(|lang| *lang != self.session.choice().lang);
        let switched = other.map_or(Ok(Vec::new()), |lang| self.switch(lang.into()))?;
        let result = self.session.load(source.text(), &self.limits);
        Ok([switched, self.report(result)].concat())
    }

    fn switch(&mut self, choice: Choice) -> Result<Vec<String>> {
        let left_behind = self.session.switch(choice, &self.limits)?;
        let mut line = format!("{} with {} scoping", choice.lang, choice.scoping);
        if left_behind > 0 {
            line += &format!("; earlier inputs that do not work in it: {left_behind}");
        }
        Ok(vec![line])
    }

    fn report(&self, result: std::result::Result<Vec<String>, Diagnostic>) -> Vec<String> {
        result
            .inspect_err(|error| output::report(error, "<repl>", self.session.transcript()))
            .unwrap_or_default()
    }
}

/// The command, which is empty if there is none, and the rest of the input.
fn split(input: &str) -> (&str, &str) {
    let input = input.trim();
    if !input.starts_with(':') {
        return ("", input);
    }
    input
        .split_once(char::is_whitespace)
        .map_or((input, ""), |(command, rest)| (command, rest.trim()))
}
