//! Paths as people type them, with no shell to read them first.

use std::path::{MAIN_SEPARATOR, PathBuf, is_separator};

/// A file to write a derivation or a trace to.
pub(super) struct Document {
    pub(super) path: PathBuf,
    pub(super) is_latex: bool,
}

impl Document {
    /// Takes `> FILE.tex` or `> FILE.html` off the end of `text`. No expression ends like that.
    pub(super) fn split(text: &str) -> (&str, Option<Self>) {
        let split = || {
            let (expression, path) =
                text.rsplit_once('>').filter(|(before, _)| !before.ends_with(['=', '-']))?;
            let path = as_typed(path.trim());
            let is_latex = match path.extension()?.to_ascii_lowercase().to_str()? {
                "tex" => true,
                "html" | "htm" => false,
                _ => return None,
            };
            let in_comment = expression.lines().last().is_some_and(|line| line.contains("//"));
            (!in_comment).then(|| (expression.trim_end(), Some(Self { path, is_latex })))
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
