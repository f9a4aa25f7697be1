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

/// What `variant` lacks, given its syntax error, and the lexicon and the tokens of a language that can
/// read the program. It is the nearest token before the error that means something only to the other.
pub(crate) fn lacking(
    variant: &Variant,
    error: &Diagnostic,
    (other_lexicon, tokens): &(Lexicon, Tokens),
) -> Option<Lack> {
    let read = tokens.as_slice().iter().filter(|token| token.span().start <= error.span().start);
    let backwards = read.rev().map(Token::text);
    // A foreign keyword passes for a name, so the error shows only some way after it.
    let other_keywords = other_lexicon.keywords();
    let keywords_backwards = backwards.clone().filter(|word| other_keywords.contains(word));
    // The last suspect is a construct with no token of its own, such as LazyRec's `f x`.
    let mut suspects = keywords_backwards.chain(backwards).chain([""]);

    let theirs = other_lexicon.spellings();
    let ours = variant.lexicon().spellings();
    let own_keywords = variant.lexicon().keywords();
    suspects.find_map(|token| {
        // A language need not say what its keywords are for.
        let is_unexplained =
            own_keywords.contains(&token) && ours.iter().all(|own| own.token != token);
        if is_unexplained { None } else { lack_at(token, &ours, &theirs) }
    })
}

/// The first of `theirs` that has this `token`, and that `ours` do not write in the same way.
fn lack_at(token: &str, ours: &[Spelling], theirs: &[Spelling]) -> Option<Lack> {
    let is_ours = |written: &Spelling| {
        ours.iter().any(|own| own.token == token && own.construct == written.construct)
    };
    let written = *theirs.iter().find(|written| written.token == token && !is_ours(written))?;
    let own_spelling = ours.iter().find(|own| own.construct == written.construct).copied();
    Some(Lack { written, own_spelling })
}
