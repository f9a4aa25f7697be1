//! Edits that turn a program from an exam or a textbook into one that the grammar reads.

use plkit_diagnostics::{Edit, Span};

use super::{Advice, Foreign, NEARBY, is_lambda, upright};
use crate::Token;
use crate::token::Class;

/// How judgments write the types that a grammar may have, and the grammar's tokens for those.
const TYPES: [(&str, &str); 2] = [("num", "Number"), ("bool", "Boolean")];

impl Foreign<'_> {
    /// The edits that are sure, in the order of the text. After them there may be more to make: `𝜆𝑥.` has
    /// to become `𝜆x.` before it is known for the head of a function.
    pub(crate) fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut open_definitions = 0_usize;
        let mut at = 0;
        while let Some(token) = self.tokens.get(at) {
            if self.is_start_of_block_comment(at) {
                // Without its end, it is not known what is a comment and what is not.
                let Some(length) = self.block_comment(at) else { break };
                edits.extend(self.line_comments(at, length));
                at += length;
                continue;
            }
            if self.lexicon.opens(token.text()) == Some(";") {
                open_definitions += 1;
            } else if token.is(";") {
                open_definitions = open_definitions.saturating_sub(1);
            }
            let found = if open_definitions > 0 && self.is_in_of_definition(at) {
                open_definitions -= 1;
                Some((1, self.semicolon_for_in(at)))
            } else {
                self.function_head(at).or_else(|| self.characters(at))
            };
            at += found.as_ref().map_or(1, |(length, _)| *length);
            edits.extend(found.map(|(_, edit)| edit));
        }
        edits
    }

    fn is_start_of_block_comment(&self, at: usize) -> bool {
        matches!(&self.tokens[at..], [slash, star, ..] if super::is_pair(slash, star, ["/", "*"]))
    }

    /// Turns the comment `/* … */` of so many tokens into `//` comments, so that its words stay.
    fn line_comments(&self, at: usize, length: usize) -> Vec<Edit> {
        let [slash, star, inside @ .., last_star, last_slash] = &self.tokens[at..at + length]
        else {
            return Vec::new();
        };
        let mut edits = vec![Edit::new(slash.span.to(star.span), "//")];
        let line_starts = inside.iter().filter(|token| token.starts_line);
        edits.extend(line_starts.map(|token| Edit::new(start_of(token), "// ")));

        let text_end = inside.last().unwrap_or(star).span.end;
        let start = if last_star.starts_line { last_star.span.start } else { text_end };
        edits.push(match self.tokens.get(at + length).filter(|next| !next.starts_line) {
            Some(next) => Edit::new(Span::new(start, next.span.start), "\n"),
            None => Edit::new(Span::new(start, last_slash.span.end), ""),
        });
        edits
    }

    /// Whether this is the `in` of `val x = e in e`. Straight after an operand it cannot be a name.
    fn is_in_of_definition(&self, at: usize) -> bool {
        let follows_operand = at > 0 && self.lexicon.ends_operand(&self.tokens[at - 1]);
        self.tokens[at].is("in") && !self.has("in") && self.has(";") && follows_operand
    }

    fn semicolon_for_in(&self, at: usize) -> Edit {
        let word = &self.tokens[at];
        // At the start of a line, there may be a comment between it and the token before.
        let start = if word.starts_line { word.span.start } else { self.tokens[at - 1].span.end };
        Edit::new(Span::new(start, word.span.end), ";")
    }

    /// The edit for a `λx.` that starts `at` this token, and the number of tokens in that.
    fn function_head(&self, at: usize) -> Option<(usize, Edit)> {
        let (lambda, rest) = self.tokens[at..].split_first()?;
        let arrow = self.lexicon.arrow;
        if !lambda.text.chars().all(is_lambda) || !self.has(arrow) {
            return None;
        }
        let dot = rest.iter().take(NEARBY).position(|token| token.is("."))?;
        let parameters = if self.vocabulary.left_out.contains(&arrow) {
            self.typed_parameter(&rest[..dot])?
        } else {
            self.parameters(&rest[..dot])?
        };
        let touches_body = rest.get(dot + 1).is_some_and(|body| rest[dot].touches(body));
        let blank = if touches_body { " " } else { "" };
        let edit =
            Edit::new(lambda.span.to(rest[dot].span), format!("{parameters} {arrow}{blank}"));
        Some((dot + 2, edit))
    }

    /// The parameters `x`, `x y` or `(x, y)`, as this language writes them before its arrow.
    fn parameters(&self, tokens: &[Token]) -> Option<String> {
        let is_punctuation = |token: &&Token| matches!(token.text(), "(" | "," | ")");
        let names = Vec::from_iter(tokens.iter().filter(|token| !is_punctuation(token)));
        // An italic letter is a name only after another round of edits.
        if names.iter().any(|token| token.class != Class::Name) {
            return None;
        }
        let names = Vec::from_iter(names.into_iter().map(Token::text));
        // A grammar with both of these has lists of parameters, as FIBER does. Its judgments write a
        // function of two parameters as `λx y.e`. LazyRec has commas only in records.
        let takes_several = self.has(",") && self.has(";");
        match names[..] {
            [name] => Some(name.into()),
            _ if takes_several => Some(format!("({})", names.join(", "))),
            [] => None,
            // Elsewhere `λx y.e` is short for `λx.λy.e`.
            _ if names.len() == tokens.len() => {
                Some(names.join(&format!(" {} ", self.lexicon.arrow)))
            }
            _ => None,
        }
    }

    /// `(x: Number)` for `x:num`.
    fn typed_parameter(&self, tokens: &[Token]) -> Option<String> {
        let [name, colon, ty @ ..] = tokens else { return None };
        if name.class != Class::Name || !colon.is(":") || !self.has(":") {
            return None;
        }
        let mut text = format!("({}: ", name.text);
        for token in ty {
            let spelling = TYPES.iter().find(|(word, own)| token.is(word) && self.has(own));
            match token.text() {
                "→" | "->" | "=>" => text += &format!(" {} ", self.lexicon.arrow),
                _ if token.class == Class::Stray => return None,
                word => text += spelling.map_or(word, |(_, own)| own),
            }
        }
        Some(text + ")")
    }

    /// The edit for the stray characters that start `at` this token, and their number. The italic letters
    /// of one word make one edit.
    fn characters(&self, at: usize) -> Option<(usize, Edit)> {
        let first = self.tokens.get(at).filter(|token| token.class == Class::Stray)?;
        let (_, Some(Advice::Type(mut text))) = self.identify(at) else { return None };
        let letter = |token: &Token| token.text.chars().next().and_then(upright);
        let mut last = first;
        let mut length = 1;
        while letter(last).is_some()
            && let Some(next) = self.tokens.get(at + length).filter(|next| last.touches(next))
            && let Some(ascii) = letter(next)
        {
            text.push(ascii);
            last = next;
            length += 1;
        }
        Some((length, Edit::new(first.span.to(last.span), text)))
    }
}

fn start_of(token: &Token) -> Span {
    Span::new(token.span.start, token.span.start)
}
