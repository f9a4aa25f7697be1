//! Why a language cannot read a text that another can.

use std::collections::HashSet;

use plkit_semantics::ParseCache;
use plkit_syntax::{Lexicon, Spelling, Token, Tokens};

use crate::{Diagnostic, Limits, Variant, all_variants};

/// A way of writing that a language does not have.
#[derive(Clone, Copy)]
pub(crate) struct Lack {
    written: Spelling,
    /// How the language writes that construct, if it has it at all.
    pub(crate) own_spelling: Option<Spelling>,
}

impl Lack {
    /// The name of the construct, or of the notation if the language lacks only that.
    pub(crate) fn name(self) -> &'static str {
        match self.own_spelling {
            Some(_) => self.written.notation,
            None => self.written.construct.name(),
        }
    }
}

/// The lexicon of a language that can read `text`, and its tokens.
pub(crate) fn reader(
    variants: &[Variant],
    text: &ParseCache<'_>,
    limits: &Limits,
) -> Option<(Lexicon, Tokens)> {
    // A language that only takes another's keyword for a name comes after that one.
    let words = HashSet::<_>::from_iter(text.source().split(|c: char| !c.is_alphanumeric()));
    let mut known = [variants, &all_variants()].concat();
    known.sort_by_key(|variant| {
        !variant.lexicon().keywords().iter().any(|word| words.contains(word))
    });
    let lexicon = *known.iter().find(|other| other.can_read(text, limits))?.lexicon();
    Some((lexicon, lexicon.scan(text.source(), limits).ok()?))
}

/// The spelling nearest before a syntax error that `variant` lacks, given the lexicon and the tokens
/// of a language that can read the program.
pub(crate) fn lacking(
    variant: &Variant,
    error: &Diagnostic,
    (reader, tokens): &(Lexicon, Tokens),
) -> Option<Lack> {
    let theirs = reader.spellings();
    let ours = variant.lexicon().spellings();
    let lacked = |token: &str| {
        let mut own = ours.iter().filter(|own| own.token == token).peekable();
        // A language need not say what its keywords are for.
        if own.peek().is_none() && variant.lexicon().keywords().contains(&token) {
            return None;
        }
        let shared = Vec::from_iter(own.map(|own| own.construct));
        let mut candidates = theirs.iter().filter(|written| written.token == token);
        let written = *candidates.find(|written| !shared.contains(&written.construct))?;
        let own_spelling = ours.iter().find(|own| own.construct == written.construct).copied();
        Some(Lack { written, own_spelling })
    };
    let read = tokens.as_slice().iter().filter(|token| token.span().start <= error.span().start);
    let backwards = read.rev().map(Token::text);
    // A foreign keyword passes for a name, so the error shows only some way after it.
    let keywords = reader.keywords();
    let keywords = backwards.clone().filter(|word| keywords.contains(word));
    keywords.chain(backwards).chain([""]).find_map(lacked)
}
