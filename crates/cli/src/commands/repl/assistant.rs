//! Highlighting and completion in the line editor.

use std::borrow::Cow;

use plkit::syntax::Lexicon;
use plkit::{Limits, Name, Session};
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::{Context, Helper, hint::Hinter, validate::Validator};

use super::command::Command;

pub(super) struct Assistant {
    lexicon: Lexicon,
    names: Vec<Name>,
}

impl Assistant {
    pub(super) fn new(session: &Session) -> Self {
        Self { lexicon: *session.variant().lexicon(), names: session.names() }
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let Ok(tokens) = self.lexicon.scan(line, &Limits::default()) else { return line.into() };
        let mut painted = String::new();
        let mut done = 0;
        for token in tokens.as_slice() {
            let text = token.text();
            let span = token.span();
            let colour = match text {
                _ if self.lexicon.keywords().contains(&text)
                    || line[..span.start].trim_start() == ":" =>
                {
                    "1;35"
                }
                _ if text.parse::<plkit::Int>().is_ok() => "36",
                "=>" | "->" => "33",
                _ => continue,
            };
            painted += &format!(
                "{}\x1b[{colour}m{}\x1b[0m",
                &line[done..span.start],
                &line[span.start..span.end]
            );
            done = span.end;
        }
        (painted + &line[done..]).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[..end];
        if typed.starts_with(":load ") {
            let (start, paths) = FilenameCompleter::new().complete_path(line, end)?;
            return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
        }
        let start = typed.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_').len();
        let (start, mut words) = if &typed[..start] == ":" {
            (0, Command::ALL.map(|(name, _)| name).to_vec())
        } else {
            let names = self.names.iter().map(|name| &**name);
            (start, names.chain(self.lexicon.keywords().iter().copied()).collect())
        };
        words.retain(|word| start < end && word.starts_with(&typed[start..]));
        words.sort_unstable();
        Ok((start, words.into_iter().map(String::from).collect()))
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {}

impl Helper for Assistant {}
