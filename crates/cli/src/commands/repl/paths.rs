//! Paths as people type them, with no shell to read them first.

use std::path::{MAIN_SEPARATOR, PathBuf, is_separator};

use crate::document::Format;

/// A file to write a derivation or a trace to.
pub(super) struct Redirection {
    pub(super) path: PathBuf,
    pub(super) format: Format,
}

impl Redirection {
    /// Takes `> FILE` off the end of `text`, if the file's extension chooses a format. No expression
    /// ends like that.
    pub(super) fn split(text: &str) -> (&str, Option<Self>) {
        let split = || {
            let (expression, path) = text.rsplit_once('>')?;
            let is_arrow = expression.ends_with(['=', '-']);
            let is_in_comment = expression.lines().last().is_some_and(|line| line.contains("//"));
            if is_arrow || is_in_comment {
                return None;
            }
            let path = as_typed(path.trim());
            let format = Format::of_extension(path.extension()?.to_str()?)?;
            Some((expression.trim_end(), Some(Self { path, format })))
        };
        split().unwrap_or((text, None))
    }
}

/// The path that `text` means: it may be quoted, have backslashes before its blanks and signs, or start
/// with `~`. A file of exactly that name comes first.
pub(super) fn as_typed(text: &str) -> PathBuf {
    if PathBuf::from(text).exists() {
        return text.into();
    }
    let unquoted = text.trim_matches('\'').replace('"', "");
    let mut plain = String::new();
    let mut characters = unquoted.chars().peekable();
    while let Some(character) = characters.next() {
        // Where a backslash is the separator, it can only escape a blank.
        let is_escaped = |next: &char| {
            character == '\\' && unquoted == text && (MAIN_SEPARATOR != '\\' || *next == ' ')
        };
        plain.push(characters.next_if(is_escaped).unwrap_or(character));
    }
    let at_home =
        plain.strip_prefix('~').filter(|rest| rest.chars().next().is_none_or(is_separator));
    match at_home.zip(etcetera::home_dir().ok()) {
        Some((rest, home)) => home.join(rest.trim_start_matches(is_separator)),
        None => plain.into(),
    }
}
