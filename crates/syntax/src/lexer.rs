//! Splitting text into tokens.

use std::collections::HashSet;

use chumsky::prelude::*;
use plkit_diagnostics::{Limit, Limits, Result, Span};
use plkit_values::Name;

use crate::token::Class;
use crate::{Lexicon, Token, Tokens};

pub(crate) fn scan(lexicon: &Lexicon, source: &str, limits: &Limits) -> Result<Tokens> {
    if source.len() > limits.source {
        return Err(limits.exceeded(Limit::Source, Span::default()));
    }
    let visible = Visible::new(source);
    // Any character is a token of some class, so the lexer always has an output.
    let pieces = lexer(lexicon.signed_numbers).parse(&visible.text).into_output();
    let mut texts = HashSet::<Name>::new();
    let mut list = Vec::new();
    for (mut class, range) in pieces.unwrap_or_default() {
        let text = &visible.text[range.into_range()];
        if class == Class::Name && lexicon.keywords.contains(&text) {
            class = Class::Keyword;
        }
        let text = texts.get(text).cloned().unwrap_or_else(|| {
            let text = Name::from(text);
            texts.insert(text.clone());
            text
        });
        let span = Span::new(visible.origin(range.start), visible.origin(range.end - 1) + 1);
        list.push(Token { class, text, span });
    }
    check_sizes(&list, limits)?;
    Ok(Tokens { list, lexicon: *lexicon, limits: limits.clone() })
}

fn lexer<'s>(signed_numbers: bool) -> impl Parser<'s, &'s str, Vec<(Class, SimpleSpan)>> {
    let comment = just("//").then(none_of("\n\r").repeated()).ignored();
    let blanks = any().filter(|c: &char| c.is_whitespace()).ignored().or(comment).repeated();
    let sign = just('-').filter(move |_| signed_numbers).or_not();
    let pair = choice(["=>", "->", "==", "!=", "<=", ">=", "&&", "||", "::"].map(just));
    let token = choice((
        text::ascii::ident().to(Class::Name),
        sign.then(text::digits(10)).to(Class::Number),
        pair.to(Class::Symbol),
        one_of("+-*/%<>!=;,.(){}[]").to(Class::Symbol),
        any().to(Class::Stray),
    ));
    let placed = token.map_with(|class, extra| (class, extra.span()));
    blanks.ignore_then(placed.then_ignore(blanks).repeated().collect())
}

/// Finds what is too large from the tokens alone, before any time goes into parsing it.
fn check_sizes(tokens: &[Token], limits: &Limits) -> Result<()> {
    let mut depth = 0_usize;
    for token in tokens {
        match token.class {
            Class::Symbol if token.closes() => depth = depth.saturating_sub(1),
            Class::Symbol if token.closer().is_some() => depth += 1,
            Class::Number if least_bits(token.text()) > limits.integer_bits => {
                return Err(limits.exceeded(Limit::IntegerBits, token.span));
            }
            _ => {}
        }
        if depth > limits.nesting {
            return Err(limits.exceeded(Limit::Nesting, token.span));
        }
    }
    Ok(())
}

fn least_bits(number: &str) -> u64 {
    let digits = number.trim_start_matches(['-', '0']).len();
    (digits.saturating_sub(1) as f64 * std::f64::consts::LOG2_10) as u64
}

/// A text without its zero-width characters, so that a program means what it looks like even
/// when one stands inside a name or a number.
struct Visible {
    text: String,
    /// From each offset in `text` onwards, the bytes that have been taken out before it.
    gaps: Vec<(usize, usize)>,
}

impl Visible {
    fn new(source: &str) -> Self {
        let (mut text, mut gaps) = (String::with_capacity(source.len()), Vec::new());
        for (offset, character) in source.char_indices() {
            match character {
                '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
                    gaps.push((text.len(), offset + character.len_utf8() - text.len()));
                }
                _ => text.push(character),
            }
        }
        Self { text, gaps }
    }

    fn origin(&self, offset: usize) -> usize {
        let passed = self.gaps.partition_point(|(start, _)| *start <= offset);
        offset + self.gaps[..passed].last().map_or(0, |(_, removed)| *removed)
    }
}
