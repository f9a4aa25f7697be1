//! The REPL's commands.

use plkit::diagnostics::brief;

use crate::output::{Failure, Result};

pub(super) const HELP: &str = "\
Enter an expression, or definitions to keep: `val x = 1`, `def f(n) = n + 1`, or in LazyRec `x = 1`.
An unfinished input goes on in the next line; an empty line ends it. Tab completes names.

  :env                 list the definitions and the boxes
  :reset               forget them
  :load FILE           run a program, and keep its outermost definitions
  :lang [NAME]         show or change the language; the definitions that work in it come along
  :scoping [KIND]      show or change the scoping: static or dynamic
  :derive EXPRESSION   show its derivation; add `> FILE.tex` or `> FILE.html` to write it there
  :types EXPRESSION    show its typing derivation, in a language that has types
  :trace EXPRESSION    show its steps, or write them in the same way
  :scope EXPRESSION    show what each of its names refers to
  :compare EXPRESSION  run it, after the definitions, under every variant
  :help                show this
  :quit                leave, as Ctrl-D does; Ctrl-C stops a running program";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    Env,
    Reset,
    Load,
    Lang,
    Scoping,
    Derive,
    Types,
    Trace,
    Scope,
    Compare,
    Help,
    Quit,
}

impl Command {
    pub(super) const ALL: [(&str, Self); 12] = [
        (":env", Self::Env),
        (":reset", Self::Reset),
        (":load", Self::Load),
        (":lang", Self::Lang),
        (":scoping", Self::Scoping),
        (":derive", Self::Derive),
        (":types", Self::Types),
        (":trace", Self::Trace),
        (":scope", Self::Scope),
        (":compare", Self::Compare),
        (":help", Self::Help),
        (":quit", Self::Quit),
    ];

    /// The command that `input` starts with, if any, and the rest of it.
    pub(super) fn split(input: &str) -> Result<(Option<Self>, &str)> {
        let input = input.trim();
        if !input.starts_with(':') {
            return Ok((None, input));
        }
        let (word, rest) = input.split_once(char::is_whitespace).unwrap_or((input, ""));
        match Self::ALL.into_iter().chain([(":q", Self::Quit)]).find(|(name, _)| *name == word) {
            Some((_, command)) => Ok((Some(command), rest.trim())),
            None => {
                Err(Failure::usage(format!("unknown command `{}`; :help lists them", brief(word))))
            }
        }
    }

    pub(super) fn name(self) -> &'static str {
        Self::ALL.iter().find(|(_, command)| *command == self).map_or("", |(name, _)| name)
    }

    pub(super) fn takes_expression(self) -> bool {
        matches!(self, Self::Derive | Self::Types | Self::Trace | Self::Scope | Self::Compare)
    }
}
