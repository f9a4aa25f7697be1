//! Splitting text into tokens.

use std::borrow::Cow;

use foldhash::HashMap;
use plkit_diagnostics::{Limit, Limits, Result, Span, is_invisible, is_line_break};
use plkit_values::Name;

use crate::nesting::Nesting;
use crate::token::Class;
use crate::{Lexicon, LimitChecker, Token, Tokens};

const PAIRS: [&str; 9] = ["=>", "->", "==", "!=", "<=", ">=", "&&", "||", "::"];
const SINGLES: &str = "+-*/%<>!=;,.(){}[]";

impl Lexicon {
    /// Splits `source` into tokens.
    ///
    /// # Errors
    ///
    /// Only `limit exceeded`. A character that belongs to no token is reported by the parser.
    pub fn scan(&self, source: &str, limits: &Limits) -> Result<Tokens> {
        if source.len() > limits.source {
            return Err(limits.exceeded(Limit::Source, Span::default()));
        }
        let checker = LimitChecker::new(limits);
        let visible = Visible::new(source);
        let mut list = Vec::<Token>::new();
        let mut texts = Texts::default();
        let mut nesting = Nesting::default();
        let mut rest = &visible.text[..];
        loop {
            let (blanks, ahead) = split_blanks(rest);
            let Some((class, text)) = first_token(self, ahead, list.last()) else { break };
            let start = visible.text.len() - ahead.len();
            let span = Span::new(visible.origin(start), visible.origin(start + text.len() - 1) + 1);
            rest = &ahead[text.len()..];

            let text = texts.share(class, text);
            let starts_line = list.is_empty() || blanks.contains(is_line_break);
            let token = Token { class, text, span, starts_line };

            // What is too large shows in the tokens alone, before any time goes into parsing it.
            if nesting.after(&token, self) > limits.nesting {
                return Err(limits.exceeded(Limit::Nesting, span));
            } else if class == Class::Number && least_bits(token.text()) > limits.integer_bits {
                return Err(limits.exceeded(Limit::IntegerBits, span));
            } else if size_of_val(&list[..]) > limits.memory {
                return Err(limits.exceeded(Limit::Memory, span));
            } else if !checker.allows(span) {
                break;
            }
            list.push(token);
        }
        checker.verdict()?;
        list.shrink_to_fit();
        Ok(Tokens { list, lexicon: *self, limits: checker.limits, started: checker.started })
    }
}

/// The blanks and comments at the start of `text`, and what follows them.
fn split_blanks(text: &str) -> (&str, &str) {
    let mut rest = text.trim_ascii_start().trim_start();
    while rest.starts_with("//") {
        rest = rest.trim_start_matches(|c| !is_line_break(c)).trim_start();
    }
    text.split_at(text.len() - rest.len())
}

/// Whether `text` can be a token.
pub(crate) fn can_produce(lexicon: &Lexicon, text: &str) -> bool {
    let token = first_token(lexicon, split_blanks(text).1, None);
    token.is_some_and(|(class, token)| class != Class::Stray && token == text)
}

/// The longest token that `text` starts with. Any character is a token of some class.
fn first_token<'s>(
    lexicon: &Lexicon,
    text: &'s str,
    previous: Option<&Token>,
) -> Option<(Class, &'s str)> {
    let is_operator = || {
        previous.is_some_and(|token| lexicon.ends_operand(token))
            && lexicon.symbols().any(|symbol| symbol == "-")
    };
    let run = |from: usize, fits: fn(&u8) -> bool| {
        &text[..from + text.bytes().skip(from).take_while(fits).count()]
    };
    let first = text.chars().next()?;
    Some(match text.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let word = run(0, |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
            (if lexicon.is_keyword(word) { Class::Keyword } else { Class::Name }, word)
        }
        [b'0'..=b'9', ..] => (Class::Number, run(0, u8::is_ascii_digit)),
        [b'-', b'0'..=b'9', ..] if lexicon.signed_numbers && !is_operator() => {
            (Class::Number, run(1, u8::is_ascii_digit))
        }
        // None of the pairs starts with one of these.
        [b'(' | b')' | b';' | b',' | b'+' | b'*', ..] if lexicon.symbols().next().is_none() => {
            (Class::Symbol, &text[..1])
        }
        bytes => {
            let symbols = PAIRS.into_iter().chain(lexicon.symbols());
            let fits = |symbol: &&str| {
                symbol.as_bytes().first() == bytes.first() && text.starts_with(symbol)
            };
            match symbols.filter(fits).map(str::len).max() {
                Some(length @ 1..) => (Class::Symbol, &text[..length]),
                _ if SINGLES.contains(first) => (Class::Symbol, &text[..1]),
                _ => (Class::Stray, &text[..first.len_utf8()]),
            }
        }
    })
}

fn least_bits(number: &str) -> u64 {
    let digits = number.trim_start_matches(['-', '0']).len();
    (digits.saturating_sub(1) as f64 * std::f64::consts::LOG2_10) as u64
}

/// The texts of the tokens so far, so that equal ones share their memory.
struct Texts<'s> {
    /// Most have one byte, by which these are found.
    short: [Option<Name>; 128],
    long: HashMap<&'s str, Name>,
}

impl Default for Texts<'_> {
    fn default() -> Self {
        Self { short: [const { None }; 128], long: HashMap::default() }
    }
}

impl<'s> Texts<'s> {
    fn share(&mut self, class: Class, text: &'s str) -> Name {
        match text.as_bytes() {
            [byte] => self.short[usize::from(*byte)].get_or_insert_with(|| text.into()).clone(),
            // A longer number seldom comes twice.
            [_, _, _, ..] if class == Class::Number => text.into(),
            _ => self.long.entry(text).or_insert_with(|| text.into()).clone(),
        }
    }
}

/// A text without its zero-width characters, so that a program means what it looks like even
/// when one stands inside a name or a number.
struct Visible<'s> {
    text: Cow<'s, str>,
    /// From each offset in `text` onwards, the bytes that have been taken out before it.
    gaps: Vec<(usize, usize)>,
}

impl<'s> Visible<'s> {
    fn new(source: &'s str) -> Self {
        if source.is_ascii() {
            return Self { text: source.into(), gaps: Vec::new() };
        }
        let mut text = String::with_capacity(source.len());
        let mut gaps = Vec::new();
        for (offset, character) in source.char_indices() {
            if is_invisible(character) {
                gaps.push((text.len(), offset + character.len_utf8() - text.len()));
            } else {
                text.push(character);
            }
        }
        Self { text: text.into(), gaps }
    }

    fn origin(&self, offset: usize) -> usize {
        let passed = self.gaps.partition_point(|(start, _)| *start <= offset);
        offset + self.gaps[..passed].last().map_or(0, |(_, removed)| *removed)
    }
}
