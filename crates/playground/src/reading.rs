//! What the editor shows of a text without running it.

use plkit::{ChoiceError, ErrorKind, Registry, Span};
use serde::Serialize;

use crate::languages::Offer;
use crate::program::{Problem, Program, Range};

#[derive(Serialize)]
pub(crate) struct Reading {
    tokens: Vec<Token>,
    problems: Vec<Problem>,
    /// The text after the edits that its errors are sure of, if there are any.
    fixed: Option<String>,
    offer: Offer,
}

#[derive(Serialize)]
struct Token {
    #[serde(flatten)]
    range: Range,
    class: Class,
}

/// Names and symbols have no colour.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Class {
    Keyword,
    Number,
    Comment,
}

impl Reading {
    pub(crate) fn of(program: &Program, registry: &Registry) -> Result<Self, ChoiceError> {
        let error = program.variant.occurrences(program.text(), &program.limits).err();
        // Resolving the names may meet a limit that a run would not.
        let error = error.filter(|error| error.kind() == ErrorKind::Syntax);
        let problems = error.as_ref().map(|error| program.problems(error)).unwrap_or_default();
        let is_fixable = error.is_some_and(|error| !error.edits().is_empty());
        let fixed = is_fixable.then(|| program.variant.fix(program.text(), &program.limits).text);
        let offer = Offer::new(&program.variant, registry)?;
        Ok(Self { tokens: tokens(program), problems, fixed, offer })
    }
}

fn tokens(program: &Program) -> Vec<Token> {
    let lexicon = program.variant.lexicon();
    let text = program.text();
    let Ok(scanned) = lexicon.scan(text, &program.limits) else { return Vec::new() };
    // What the lexer passes over is blanks and comments.
    let comment = |start: usize, end: usize| {
        let first = text[start..end].find('/')?;
        Some((Span::new(start + first, end), Class::Comment))
    };
    let keywords = lexicon.keywords();
    let mut found = Vec::new();
    let mut end = 0;
    for token in scanned.as_slice() {
        found.extend(comment(end, token.span().start));
        if keywords.contains(&token.text()) {
            found.push((token.span(), Class::Keyword));
        } else if token.text().trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit()) {
            found.push((token.span(), Class::Number));
        }
        end = token.span().end;
    }
    found.extend(comment(end, text.len()));
    found.into_iter().map(|(span, class)| Token { range: program.range(span), class }).collect()
}
