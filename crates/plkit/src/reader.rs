//! Finding the language that a text was meant for.

use plkit_syntax::Role;

use crate::{Diagnostic, Language, Limits, bfae, fiber, fvae, lazyrec, xfiber};

/// A longer text is not parsed again only for the sake of a hint.
const LONGEST: usize = 1 << 16;

/// Adds to a syntax error the first language that can read the text.
pub(crate) fn point_to_reader(error: Diagnostic, source: &str, limits: &Limits) -> Diagnostic {
    type Reads = fn(&str, &Limits) -> bool;
    let readers: [(&str, &str, Reads); 5] = [
        ("FVAE", "fvae", reads::<fvae::Fvae>),
        ("BFAE", "bfae", reads::<bfae::Bfae>),
        ("FIBER", "fiber", reads::<fiber::Fiber>),
        ("X-FIBER", "xfiber", reads::<xfiber::XFiber>),
        ("LazyRec", "lazyrec", reads::<lazyrec::LazyRec>),
    ];
    let reader =
        readers.iter().find(|(.., reads)| source.len() <= LONGEST && reads(source, limits));
    let Some((title, name, _)) = reader else { return error };
    let advice = format!("{title} can read this program: use `--lang {name}`");
    let hint = match error.hint() {
        Some(own) if own.contains(title) => return error,
        Some(own) => format!("{own}; {advice}"),
        None => advice,
    };
    error.with_hint(hint)
}

/// A language does not count if it only takes another's keyword for an unknown name.
fn reads<L: Language>(source: &str, limits: &Limits) -> bool {
    let Ok(tree) = L::parse(source, limits) else { return false };
    let free =
        tree.occurrences().into_iter().filter(|it| it.role == Role::Free && !it.is_undecided());
    let keywords = [<bfae::Bfae>::LEXICON.keywords(), <xfiber::XFiber>::LEXICON.keywords()];
    !free.into_iter().any(|it| keywords.concat().contains(&&*it.name))
}
