//! Text that came along from somewhere else: from slides, from Scala, or from another keyboard.
//!
//! Advice here names only tokens that the grammar has.

mod edits;

use plkit_diagnostics::{Diagnostic, ErrorKind, brief};

use crate::grammar::Vocabulary;
use crate::parse_error::COMMENTS;
use crate::token::Class;
use crate::{Construct, Lexicon, Token};

/// How many tokens away a clue to a character's meaning may be.
const NEARBY: usize = 64;
const LIGATURES: [&str; 7] = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];

/// The tokens of a text that has errors, and what its language can read.
pub(crate) struct Foreign<'a> {
    pub(crate) tokens: &'a [Token],
    pub(crate) lexicon: &'a Lexicon,
    pub(crate) vocabulary: &'a Vocabulary,
}

/// What to do about a character that belongs to no token.
enum Advice {
    /// To type this instead.
    Type(String),
    Other(String),
}

impl Foreign<'_> {
    /// Adds the first `most` pieces of foreign text to the parser's `errors`, in the place of those
    /// that lie inside them.
    pub(crate) fn explain(&self, errors: &mut Vec<Diagnostic>, most: usize) {
        let mut found = Vec::<Diagnostic>::new();
        let mut at = 0;
        while at < self.tokens.len() && found.len() < most {
            let Some((length, error)) = self.piece(at, errors) else {
                at += 1;
                continue;
            };
            let extent = self.tokens[at].span.start..self.tokens[at + length - 1].span.end;
            errors.retain(|inner| !extent.contains(&inner.span().start));
            if found.last().is_none_or(|last| last.to_string() != error.to_string()) {
                found.push(error);
            }
            at += length;
        }
        errors.extend(found);
    }

    /// The number of tokens in the piece that starts `at` this one, and its error.
    fn piece(&self, at: usize, errors: &[Diagnostic]) -> Option<(usize, Diagnostic)> {
        let rest = &self.tokens[at..];
        let (token, error) = (&rest[0], |detail: &str, span| {
            Diagnostic::new(ErrorKind::Syntax, detail, span).with_label("not part of the language")
        });
        if let [slash, star, ..] = rest
            && is_pair(slash, star, ["/", "*"])
            // A grammar might have a use for these two, so the parser has the first word.
            && errors.iter().any(|error| [slash.span, star.span].contains(&error.span()))
        {
            let length = self.block_comment(at).unwrap_or(rest.len());
            let detail = format!("unexpected `/*`: {COMMENTS}");
            return Some((length, error(&detail, slash.span.to(star.span))));
        }
        if token.class != Class::Stray {
            return None;
        }
        let next = rest.get(1).filter(|next| token.touches(next));
        let glued = at > 0 && self.tokens[at - 1].touches(token) && next.is_some();
        Some(match token.text() {
            "#" if !glued => {
                let length = 1 + rest[1..].iter().take_while(|next| !next.starts_line).count();
                (length, error(&format!("unexpected `#`: {COMMENTS}"), token.span))
            }
            "|" if token.starts_line => {
                let detail =
                    "unexpected `|`, the margin of a Scala string: remove it from each line";
                (1, error(detail, token.span))
            }
            "\\" if next.is_some_and(|next| matches!(next.text(), "n" | "t" | "r"))
                && !matches!(rest.get(2).map(Token::text), Some("." | "->" | "=>")) =>
            {
                let detail = "unexpected `\\`, an escape from a string: type a blank instead";
                (2, error(detail, token.span.to(rest[1].span)))
            }
            ":" if let Some(length) = self.annotation(at) => {
                let detail = "unexpected `:`, a type annotation: remove it and its type";
                (length, error(detail, token.span).with_hint("this language has no static types"))
            }
            _ => {
                let strays =
                    |pair: &&[Token]| pair[1].class == Class::Stray && pair[0].touches(&pair[1]);
                (1 + rest.windows(2).take_while(strays).count(), error(&self.stray(at), token.span))
            }
        })
    }

    /// The number of tokens of the comment `/* … */` that starts `at` this one, if one does and it is closed.
    fn block_comment(&self, at: usize) -> Option<usize> {
        let [slash, star, inside @ ..] = &self.tokens[at..] else { return None };
        let mut pairs = is_pair(slash, star, ["/", "*"]).then(|| inside.windows(2))?;
        pairs.position(|pair| is_pair(&pair[0], &pair[1], ["*", "/"])).map(|count| count + 4)
    }

    /// What to say of a character that belongs to no token.
    fn stray(&self, at: usize) -> String {
        let character = self.tokens[at].text.chars().next().unwrap_or_default();
        let (name, advice) = self.identify(at);
        let detail =
            format!("unexpected `{}`, {name} (U+{:04X})", brief(&character), character as u32);
        match advice {
            Some(Advice::Type(text)) => format!("{detail}: type `{text}` instead"),
            Some(Advice::Other(words)) => format!("{detail}: {words}"),
            None => detail,
        }
    }

    /// What a character that belongs to no token is called, and what to do about it.
    fn identify(&self, at: usize) -> (&'static str, Option<Advice>) {
        let character = self.tokens[at].text.chars().next().unwrap_or_default();
        let instead = |ascii: &str| Advice::Type(ascii.into());
        let other = |words: &str| Some(Advice::Other(words.into()));
        let symbol = |ascii: &str| self.has(ascii).then(|| instead(ascii));
        let minus = || (self.has("-") || self.is_sign(at)).then(|| instead("-"));
        let arrow = self.lexicon.arrow;
        match character {
            '⇒' | '⟹' => ("a double arrow", symbol(arrow)),
            '→' | '⟶' | '↦' => ("an arrow", symbol(arrow)),
            _ if is_lambda(character) => {
                ("a lambda", self.how_to_write_a_function().map(Advice::Other))
            }
            _ if let Some(ascii) = upright(character) => {
                ("a letter from a formula", Some(instead(&ascii.to_string())))
            }
            '×' | '∗' | '⋅' | '·' => ("a multiplication sign", symbol("*")),
            '÷' => ("a division sign", symbol("/")),
            '−' | '－' => ("a minus sign", minus()),
            '–' | '—' | '‐' | '‑' => ("a dash", minus()),
            '≤' => ("a less-or-equal sign", symbol("<=")),
            '≥' => ("a greater-or-equal sign", symbol(">=")),
            '≠' => ("a not-equal sign", symbol("!=")),
            '∷' => ("a double colon", symbol("::")),
            '‘' | '’' | '“' | '”' => {
                ("a curly quote", other("there are no strings: remove it"))
            }
            '"' | '\'' | '`' => ("a quote", other("there are no strings: remove it")),
            ':' if !self.could_be_cons(at) => ("a character", None),
            '&' | '|' | ':' if self.is_between_operands(at) => {
                let whole = symbol(&self.tokens[at].text.repeat(2));
                (if whole.is_some() { "half an operator" } else { "a character" }, whole)
            }
            'ﬀ'..='ﬆ' => {
                ("a ligature", Some(instead(LIGATURES[character as usize - 'ﬀ' as usize])))
            }
            '！'..='～' => {
                let ascii = char::from((character as u32 - '！' as u32) as u8 + b'!');
                let is_used = ascii.is_ascii_alphanumeric()
                    || ascii == '_'
                    || self.has(&ascii.to_string())
                    || self.touches_symbol(at)
                        && self.vocabulary.tokens.iter().any(|token| token.contains(ascii));
                ("a full-width character", is_used.then(|| instead(&ascii.to_string())))
            }
            _ if character.is_control() => ("a control character", other("remove it")),
            _ if character.is_alphabetic() => ("a letter", other("names are ASCII")),
            _ => ("a character", None),
        }
    }

    fn how_to_write_a_function(&self) -> Option<String> {
        let arrow = self.lexicon.arrow;
        if !self.has(arrow) {
            return None;
        }
        if !self.vocabulary.left_out.contains(&arrow) {
            return Some(format!("write a function as `x {arrow} body`"));
        }
        // The language has replaced the functions that it inherits, and may say by what.
        let mut functions = self.lexicon.spellings();
        functions.retain(|spelling| spelling.construct == Construct::Functions);
        let [own, _inherited, ..] = &functions[..] else { return None };
        Some(format!("write a function as `{}`", own.example))
    }

    fn has(&self, token: &str) -> bool {
        self.vocabulary.tokens.contains(&token)
    }

    /// Whether the character could be one half of a longer symbol.
    fn touches_symbol(&self, at: usize) -> bool {
        let is_sign = |token: &Token| matches!(token.class, Class::Symbol | Class::Stray);
        let mut pairs = self.tokens[at.saturating_sub(1)..].windows(2).take(at.min(1) + 1);
        pairs.any(|pair| pair.iter().all(is_sign) && pair[0].touches(&pair[1]))
    }

    fn follows_operand(&self, at: usize) -> bool {
        self.tokens[..at].last().is_some_and(|token| token.class != Class::Symbol || token.closes())
    }

    fn is_between_operands(&self, at: usize) -> bool {
        let starts_operand = |token: &Token| {
            token.class != Class::Symbol
                || token.closer().is_some()
                || matches!(token.text(), "-" | "!")
        };
        self.follows_operand(at) && self.tokens.get(at + 1).is_some_and(starts_operand)
    }

    /// Whether a `-` here would be the sign of a number. Where there are infix operators, none can
    /// come straight after an operand.
    fn is_sign(&self, at: usize) -> bool {
        let is_number = |next: &Token| next.class == Class::Number && self.tokens[at].touches(next);
        self.lexicon.signed_numbers
            && self.tokens.get(at + 1).is_some_and(is_number)
            && !(self.has("+") && self.follows_operand(at))
    }

    /// The number of tokens from this `:` to a body, if something like a type stands between. A
    /// well-known type needs no body.
    fn annotation(&self, at: usize) -> Option<usize> {
        let ahead = &self.tokens[at + 1..];
        let first =
            ahead.first().filter(|token| token.class == Class::Name || token.text() == "(")?;
        let is_known = matches!(first.text(), "Int" | "BigInt" | "Boolean" | "List" | "Any");
        let in_type = |token: &Token| token.class == Class::Name || "()[],:".contains(token.text());
        let end = ahead.iter().take(NEARBY).position(|token| !in_type(token));
        let end = end.filter(|end| matches!(ahead[*end].text(), "=" | "=>" | "->"));
        end.map(|end| end + 2).or(is_known.then_some(1))
    }

    /// Whether `::` here would have a list after it, and is no part of `a ? b : c`.
    fn could_be_cons(&self, at: usize) -> bool {
        let mut behind = self.tokens[..at].iter().rev().take(NEARBY);
        let text = |offset| self.tokens.get(at + offset).map(Token::text);
        let is_number = self.tokens.get(at + 1).is_some_and(|token| token.class == Class::Number);
        !behind.any(|token| token.text() == "?")
            && (!is_number || matches!(text(2), Some(":" | "::")))
    }
}

/// Whether `character` is λ in one of its fonts, or the backslash that stands for it.
fn is_lambda(character: char) -> bool {
    matches!(character, '\\' | 'λ' | '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴')
}

/// The ASCII letter or digit of which `character` is a mathematical form, as `𝑥` is of `x`.
fn upright(character: char) -> Option<char> {
    const LETTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    const DIGITS: &[u8] = b"0123456789";
    // Unicode has a whole alphabet for each font, one after the other.
    let (alphabet, first) = match character {
        '𝐀'..='𝚣' => (LETTERS, '𝐀'),
        '𝟎'..='𝟿' => (DIGITS, '𝟎'),
        // The italic h was in Unicode before the others.
        'ℎ' => return Some('h'),
        _ => return None,
    };
    Some(alphabet[(character as usize - first as usize) % alphabet.len()].into())
}

fn is_pair(first: &Token, second: &Token, texts: [&str; 2]) -> bool {
    [first.text(), second.text()] == texts && first.touches(second)
}
