mod assistant;
mod command;
mod editor;
mod inputs;
mod paths;

use plkit::diagnostics::{brief, is_line_break, printable};
use plkit::explain::{DeriveError, Latex, Options, Scopes};
use plkit::{Diagnostic, ErrorKind, Limits, Registration, Registry, ScopingKind, Session, Source};

use self::command::{Command, HELP};
use self::inputs::Inputs;
use self::paths::Redirection;
use crate::document::Document;
use crate::input::{VariantFlags, with_words_that_fit};
use crate::limits::LimitFlags;
use crate::output::{self, Failure, Result, Status, say};
use crate::signals::cancel_on;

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

struct Repl<'r> {
    registry: &'r Registry,
    session: Session,
    limits: Limits,
    /// The name of the current variant, with all its strategies.
    name: String,
    /// The last one that the user has asked for. A file of another language gets its strategies.
    chosen: String,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let registry = &registry.clone().with_setting_name(":lang");
        let default = registry.language("fiber").ok().or(registry.languages().first());
        let name = self.variant.name_or(default.map_or("fiber", Registration::name));
        let cancel = cancel_on(&[signal_hook::consts::SIGINT])?;
        let limits = self.limits.limits().with_cancel(cancel.clone());
        let session = Session::of(registry, &name)?;
        let mut inputs = Inputs::new(&limits)?;
        let mut repl = Repl { registry, session, limits, chosen: name.clone(), name };
        while let Some(input) = inputs.next(&repl.session)? {
            cancel.reset();
            let lines = match Command::split(&input) {
                Ok((Some(Command::Quit), _)) => break,
                Ok((command, rest)) => repl.answer(command, rest),
                Err(failure) => Err(failure),
            };
            match lines {
                Ok(lines) if lines.is_empty() => {}
                Ok(lines) if !say(lines.join("\n"))? => break,
                Ok(_) => {}
                Err(failure) => output::warn(&failure.message),
            }
            if cancel.is_cancelled() {
                inputs.drop_paste();
            }
        }
        Ok(Status::Success)
    }
}

impl Repl<'_> {
    fn answer(&mut self, command: Option<Command>, rest: &str) -> Result<Vec<String>> {
        let Some(command) = command else {
            let result = self.session.enter(rest, &self.limits);
            return Ok(self.report(result.map_err(|error| point_to_command(error, rest))));
        };
        let options = Options::default().with_limits(self.limits.clone());
        match command {
            Command::Help => Ok(vec![HELP.into()]),
            Command::Quit => Ok(Vec::new()),
            Command::Env => {
                let lines = self.session.describe();
                Ok(if lines.is_empty() { vec!["nothing is defined".into()] } else { lines })
            }
            Command::Reset => {
                self.session.reset();
                Ok(vec!["nothing is defined".into()])
            }
            Command::Lang | Command::Scoping if rest.is_empty() => self.switch(self.name.clone()),
            Command::Lang => self.choose(rest.into()),
            Command::Scoping => {
                self.choose(format!("{}:{}", self.name, rest.parse::<ScopingKind>()?))
            }
            _ if rest.is_empty() => {
                Err(Failure::usage(format!("{} needs something after it", command.name())))
            }
            Command::Load => self.load(rest),
            Command::Derive | Command::Types => {
                let (expression, redirection) = Redirection::split(rest);
                let derive =
                    if command == Command::Types { Session::derive_types } else { Session::derive };
                match derive(&mut self.session, expression, &options) {
                    Err(DeriveError::Unread(error)) => Ok(self.report(Err(error))),
                    other => show(&other?, redirection),
                }
            }
            Command::Trace => {
                let (expression, redirection) = Redirection::split(rest);
                match self.session.trace(expression, &options) {
                    Ok(trace) => show(&trace, redirection),
                    Err(error) => Ok(self.report(Err(error))),
                }
            }
            Command::Compare => {
                let (comparison, listing) = self.session.compare(rest, &self.limits);
                let lines = listing.text().split(is_line_break).zip(1..);
                let lines = lines.map(|(line, at)| format!("{at:>2} │ {}", printable(line)));
                Ok(lines.chain([format!("\n{comparison}")]).collect())
            }
            Command::Scope => {
                // A syntax error is to be shown in the expression, and not among the definitions.
                let variant = self.session.variant();
                let read =
                    variant.occurrences(rest, &self.limits).map(|_| self.session.program(rest));
                let source = Source::new("<repl>", read.as_deref().unwrap_or(rest));
                let scopes = Scopes::new(variant, &source, &self.limits);
                let scopes =
                    scopes.inspect_err(|error| output::report(error, source.name(), source.text()));
                Ok(Vec::from_iter(scopes.map(|scopes| scopes.to_string())))
            }
        }
    }

    fn load(&mut self, path: &str) -> Result<Vec<String>> {
        let path = paths::as_typed(path);
        let source = Source::open(&path, &self.limits)?;
        let current = self.registry.language(&self.name)?.name();
        if let Some(language) =
            self.registry.language_of_path(&path).filter(|language| language.name() != current)
        {
            let words = self.chosen.split(':').skip(1);
            let name = with_words_that_fit(self.registry, language.name(), words);
            say(self.switch(name)?.join("\n"))?;
        }
        let result = self.session.load_source(&source, &self.limits);
        Ok(self.report(result))
    }

    fn choose(&mut self, name: String) -> Result<Vec<String>> {
        self.switch(name.clone()).inspect(|_| self.chosen = name)
    }

    fn switch(&mut self, name: String) -> Result<Vec<String>> {
        const MOST_NAMES: usize = 20;
        let behind = self.session.switch_to(&name, &self.limits)?;
        self.name = name;
        let variant = self.session.variant().name();
        let scoping = if variant.contains(":dynamic") { "dynamic" } else { "static" };
        let mut line = format!("{} with {scoping} scoping", variant.replace(":dynamic", ""));
        if !behind.is_empty() {
            let names = behind.iter().take(MOST_NAMES).map(|name| format!("`{}`", brief(name)));
            let more = (behind.len() > MOST_NAMES)
                .then(|| format!("and {} more", behind.len() - MOST_NAMES));
            let names = Vec::from_iter(names.chain(more)).join(", ");
            line += &format!("; these do not work in it, and stayed behind: {names}");
        }
        Ok(vec![line])
    }

    fn report(&self, result: std::result::Result<Vec<String>, Diagnostic>) -> Vec<String> {
        result.unwrap_or_else(|error| {
            let (error, source) = self.session.locate(&error);
            output::report(&error, source.name(), source.text());
            Vec::new()
        })
    }
}

/// Gives `document` as text, or writes it to the file of `redirection`.
fn show(document: &impl Document, redirection: Option<Redirection>) -> Result<Vec<String>> {
    let Some(Redirection { path, format }) = redirection else {
        return Ok(vec![document.to_string()]);
    };
    let text = document.render(format, Latex::default());
    std::fs::write(&path, text + "\n")
        .map_err(|error| Failure::usage(format!("cannot write {}: {error}", path.display())))?;
    Ok(vec![printable(&format!("written to {}", path.display()))])
}

/// Adds advice if `input` failed because it was meant as a command.
fn point_to_command(error: Diagnostic, input: &str) -> Diagnostic {
    match input.trim_end_matches(['(', ')', ';']) {
        _ if !matches!(error.kind(), ErrorKind::FreeIdentifier | ErrorKind::Syntax) => error,
        "exit" | "quit" => error.with_hint("to leave, type `:quit` or press Ctrl-D"),
        "help" => error.with_hint("for help, type `:help`"),
        _ => error,
    }
}
