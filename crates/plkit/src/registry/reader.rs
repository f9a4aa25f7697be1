//! Finding the language that a text was meant for.

use plkit_semantics::Reading;
use plkit_syntax::{Occurrence, Role};

use crate::{Diagnostic, Limits, Registry, Span, Variant};

/// A longer text is not parsed again only for the sake of a hint.
const LONGEST: usize = 1 << 16;

impl Registry {
    /// Adds to a syntax error the first language that can read the text.
    pub(super) fn point_to_reader(
        &self,
        error: Diagnostic,
        text: &Reading<'_>,
        limits: &Limits,
    ) -> Diagnostic {
        // An error with no place is about the grammar, and not about the text.
        if text.source().len() > LONGEST || error.span() == Span::default() {
            return error;
        }
        let plain =
            Vec::from_iter(self.0.iter().filter_map(|language| {
                Some((language, language.build(&language.defaults()).ok()?))
            }));
        // A language does not count if it only takes another's keyword for an unknown name.
        let is_misread = |occurrence: &Occurrence| {
            let is_keyword =
                |(_, other): &(_, Variant)| other.lexicon().keywords().contains(&&*occurrence.name);
            occurrence.role == Role::Free
                && !occurrence.is_undecided()
                && plain.iter().any(is_keyword)
        };
        let reads = |variant: &Variant| {
            variant.can_read(text, limits)
                && variant
                    .occurrences(text.source(), limits)
                    .is_ok_and(|names| !names.iter().any(is_misread))
        };
        let Some((reader, _)) = plain.iter().find(|(_, variant)| reads(variant)) else {
            return error;
        };
        let advice =
            format!("{} can read this program: use `--lang {}`", reader.title(), reader.name());
        let hint = match error.hint() {
            Some(own) if own.contains(reader.title()) => return error,
            Some(own) => format!("{own}; {advice}"),
            None => advice,
        };
        error.with_hint(hint)
    }
}
