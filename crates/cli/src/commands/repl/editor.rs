//! Reading the REPL's lines: from a line editor on a terminal, and otherwise as they come.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use etcetera::BaseStrategy;
use plkit::{Limits, Session};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, Config, Editor};

use super::assistant::Assistant;
use crate::lines::Lines;
use crate::output::{self, Result};

pub(super) enum Reader {
    Terminal(Box<Editor<Assistant, FileHistory>>),
    Piped(Lines),
}

pub(super) enum Line {
    /// One line, or all the lines of a bracketed paste.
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

    pub(super) fn line(&mut self, session: &Session, is_first: bool) -> Result<Line> {
        let editor = match self {
            Self::Piped(lines) => {
                return Ok(lines.next().transpose()?.map_or(Line::End, Line::Text));
            }
            Self::Terminal(editor) => editor,
        };
        editor.set_helper(Some(Assistant::new(session)));
        let name = session.variant().name();
        let prompt =
            if is_first { format!("{name}> ") } else { format!("{}| ", " ".repeat(name.len())) };
        loop {
            return match editor.readline(&prompt) {
                Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
                Err(ReadlineError::Eof) => Ok(Line::End),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    discard_typed_ahead();
                    output::warn("a byte is not UTF-8: enter this line again, or this whole paste");
                    continue;
                }
                other => Ok(Line::Text(other?)),
            };
        }
    }

    pub(super) fn remember(&mut self, input: &str) {
        if let Self::Terminal(editor) = self {
            // Losing the history is no reason to lose the session.
            let _ = editor.add_history_entry(input);
            let _ = history_file().map(|path| editor.append_history(&path));
        }
    }
}

/// The editor drops what it has read of a paste when that has an error. The rest must not run alone.
fn discard_typed_ahead() {
    #[cfg(unix)]
    {
        use nix::poll::{PollFd, PollFlags, poll};
        use nix::sys::termios::{FlushArg, tcflush};
        use std::os::fd::AsFd;

        const PAUSE_IN_MILLISECONDS: u8 = 100;
        let input = io::stdin();
        let mut watched = [PollFd::new(input.as_fd(), PollFlags::POLLIN)];
        loop {
            let has_more = poll(&mut watched, PAUSE_IN_MILLISECONDS).is_ok()
                && watched[0].revents() == Some(PollFlags::POLLIN);
            if tcflush(&input, FlushArg::TCIFLUSH).is_err() || !has_more {
                break;
            }
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let home = etcetera::choose_base_strategy().ok()?;
    let folder = home.state_dir().unwrap_or_else(|| home.cache_dir()).join("plkit");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}
