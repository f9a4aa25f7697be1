//! Reading the REPL's inputs: from a line editor on a terminal, and otherwise line by line.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use etcetera::BaseStrategy;
use plkit::syntax::Lexicon;
use plkit::{Limits, Session, Source};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{
    Behavior, ColorMode, Config, Context, Editor, Helper, hint::Hinter, validate::Validator,
};

use super::{COMMANDS, split};
use crate::lines::Lines;
use crate::output::{self, Result};

pub(super) enum Reader {
    Terminal(Box<Editor<Assistant, FileHistory>>),
    Piped(Lines),
}

/// Highlights a line, and completes commands.
pub(super) struct Assistant(Lexicon);

enum Line {
    Text(String),
    Interrupted,
    End,
}

impl Reader {
    pub(super) fn new(limits: &Limits) -> Result<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Piped(Lines::new(limits)));
        }
        let colour = if output::wants_colour() { ColorMode::Enabled } else { ColorMode::Disabled };
        let config = Config::builder().color_mode(colour).behavior(Behavior::PreferTerm);
        let mut editor = Editor::with_config(config.max_history_size(1_000)?.build())?;
        // There is no history yet the first time, and the REPL works without one.
        let _ = history_file().map(|path| editor.load_history(&path));
        output::note("plkit: type :help for help, and :quit or Ctrl-D to leave\n");
        Ok(Self::Terminal(Box::new(editor)))
    }

    /// The next whole input, which may take several lines.
    pub(super) fn read(&mut self, session: &Session) -> Result<Option<String>> {
        let mut input = String::new();
        loop {
            let line = match self.line(session, input.is_empty())? {
                Line::Text(line) => line,
                Line::Interrupted => {
                    input.clear();
                    continue;
                }
                Line::End => return Ok(Some(input).filter(|input| !input.is_empty())),
            };
            input += Source::new("", &line).text().trim_end_matches('\n');
            let (command, rest) = split(&input);
            let is_program = matches!(command, "" | ":derive" | ":trace" | ":compare");
            if line.trim().is_empty() || !is_program || !session.is_unfinished(rest) {
                self.remember(input.trim_end());
                return Ok(Some(input));
            }
            input.push('\n');
        }
    }

    fn line(&mut self, session: &Session, is_first: bool) -> Result<Line> {
        let editor = match self {
            Self::Piped(lines) => {
                return Ok(lines.next().transpose()?.map_or(Line::End, Line::Text));
            }
            Self::Terminal(editor) => editor,
        };
        editor.set_helper(Some(Assistant(*session.choice().variant()?.lexicon())));
        let name = session.choice().to_string();
        let prompt =
            if is_first { format!("{name}> ") } else { format!("{}| ", " ".repeat(name.len())) };
        match editor.readline(&prompt) {
            Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
            Err(ReadlineError::Eof) => Ok(Line::End),
            other => Ok(Line::Text(other?)),
        }
    }

    fn remember(&mut self, input: &str) {
        if let Self::Terminal(editor) = self {
            // Losing the history is no reason to lose the session.
            let _ = editor.add_history_entry(input);
            let _ = history_file().map(|path| editor.append_history(&path));
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let home = etcetera::choose_base_strategy().ok()?;
    let folder = home.state_dir().unwrap_or_else(|| home.cache_dir()).join("plkit");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let Ok(tokens) = self.0.scan(line, &Limits::default()) else { return line.into() };
        let (mut painted, mut done) = (String::new(), 0);
        for token in tokens.as_slice() {
            let (text, span) = (token.text(), token.span());
            let colour = match text {
                _ if self.0.keywords().contains(&text)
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
    type Candidate = &'static str;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<&'static str>)> {
        Ok((0, COMMANDS.into_iter().filter(|it| end > 0 && it.starts_with(&line[..end])).collect()))
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {}

impl Helper for Assistant {}
