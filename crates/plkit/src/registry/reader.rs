//! Finding the language that a text was meant for.

use plkit_semantics::ParseCache;
use plkit_syntax::{Occurrence, Role};

use crate::{Diagnostic, Limits, Registration, Registry, Span, Variant};

/// A longer text is not parsed again only for the sake of a hint.
const LONGEST: usize = 1 << 16;

impl Registry {
    /// Adds to a syntax error the first language that can read the text.
    pub(super) fn point_to_reader(
        &self,
        error: Diagnostic,
        text: &ParseCache<'_>,
        limits: &Limits,
    ) -> Diagnostic {
        // An error with no place is about the grammar, and not about the text.
        if text.source().len() > LONGEST || error.span() == Span::default() {
            return error;
        }
        let Some(reader) = self.reader_of(text, limits) else { return error };
        let mut advice = format!("{} can read this program", reader.title());
        if let Some(setting) = self.setting_name {
            advice += &format!(": use `{setting} {}`", reader.name());
        }
        let hint = match error.hint() {
            Some(own) => format!("{own}; {advice}"),
            None => advice,
        };
        error.with_hint(hint)
    }

    /// The first language that can read `text`.
    pub(crate) fn reader_of(
        &self,
        text: &ParseCache<'_>,
        limits: &Limits,
    ) -> Option<&Registration> {
        let mut variants = Vec::new();
        for language in self.languages() {
            if let Ok(variant) = language.build(&language.defaults()) {
                variants.push((language, variant));
            }
        }
        let is_keyword = |name: &str| {
            variants.iter().any(|(_, variant)| variant.lexicon().keywords().contains(&name))
        };
        // A language does not count if it only takes another's keyword for an unknown name.
        let is_misread = |occurrence: &Occurrence| {
            occurrence.role == Role::Free
                && !occurrence.is_undecided()
                && is_keyword(&occurrence.name)
        };
        let can_read = |variant: &Variant| {
            variant.can_read(text, limits)
                && variant
                    .occurrences(text.source(), limits)
                    .is_ok_and(|names| !names.iter().any(is_misread))
        };
        variants.iter().find(|(_, variant)| can_read(variant)).map(|(language, _)| *language)
    }
}
