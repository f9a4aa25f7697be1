//! Putting lines and pastes together into inputs.

use std::collections::VecDeque;

use plkit::{Limits, Session, Source};

use super::command::Command;
use super::editor::{Line, Reader};
use crate::output::Result;

pub(super) struct Inputs {
    reader: Reader,
    /// The lines of a paste that are still to be taken, as if they were typed.
    pasted: VecDeque<String>,
}

impl Inputs {
    pub(super) fn new(limits: &Limits) -> Result<Self> {
        Ok(Self { reader: Reader::new(limits)?, pasted: VecDeque::new() })
    }

    /// The next whole input, which may take several lines.
    pub(super) fn next(&mut self, session: &Session) -> Result<Option<String>> {
        let mut input = String::new();
        loop {
            let text = match self.pasted.pop_front() {
                Some(line) => line,
                None => match self.reader.line(session, input.is_empty())? {
                    Line::Text(text) => Source::new("", &text).text().into(),
                    Line::Interrupted => {
                        input.clear();
                        continue;
                    }
                    Line::End => return Ok(Some(input).filter(|input| !input.is_empty())),
                },
            };
            let is_whole = || {
                expression(&(input.clone() + &text))
                    .is_some_and(|joined| session.is_one_input(joined))
            };
            if text.trim_end().contains('\n') && !is_whole() {
                self.pasted = text.lines().map(String::from).collect();
                continue;
            }
            match Command::split(&text) {
                _ if input.is_empty() => input = text.trim_end().into(),
                Ok((Some(Command::Quit), _)) => return Ok(Some(text)),
                // Any other command ends the unfinished input, and comes after it.
                Ok((Some(_), _)) => {
                    self.pasted.push_front(text);
                    break;
                }
                _ => input += text.trim_end(),
            }
            if text.trim().is_empty()
                || !expression(&input).is_some_and(|code| session.is_unfinished(code))
            {
                break;
            }
            input.push('\n');
        }
        self.reader.remember(input.trim_end());
        Ok(Some(input))
    }

    pub(super) fn drop_paste(&mut self) {
        self.pasted.clear();
    }
}

/// The part of `input` that is in the language, if it has one.
fn expression(input: &str) -> Option<&str> {
    let (command, rest) = Command::split(input).ok()?;
    command.map_or(Some(input), |command| command.takes_expression().then_some(rest))
}
