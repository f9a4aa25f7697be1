//! Why a language cannot read a text that another can.

use std::collections::HashSet;

use plkit_semantics::ParseCache;
use plkit_syntax::{Lexicon, Token, Tokens};

use crate::{Diagnostic, Limits, Variant, all_variants};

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

/// The construct nearest before a syntax error that `variant` lacks, given the lexicon and the tokens
/// of a language that can read the program.
pub(crate) fn lacking(
    variant: &Variant,
    error: &Diagnostic,
    (reader, tokens): &(Lexicon, Tokens),
) -> Option<&'static str> {
    let lacked = |token: &str| {
        let own = Vec::from_iter(variant.lexicon().constructs(token));
        // A language need not say what its keywords are for.
        let is_unexplained = own.is_empty() && variant.lexicon().keywords().contains(&token);
        reader.constructs(token).find(|construct| !is_unexplained && !own.contains(construct))
    };
    let read = tokens.as_slice().iter().filter(|token| token.span().start <= error.span().start);
    let backwards = read.rev().map(Token::text);
    // A foreign keyword passes for a name, so the error shows only some way after it.
    let keywords = reader.keywords();
    let keywords = backwards.clone().filter(|word| keywords.contains(word));
    keywords.chain(backwards).chain([""]).find_map(lacked)
}
