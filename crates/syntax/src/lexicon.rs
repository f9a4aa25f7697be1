use std::iter::successors;
use std::sync::{Mutex, PoisonError};

use crate::token::Class;
use crate::{ErrorContext, Spelling, Token};

type Words = &'static [&'static str];
type Pairs = &'static [(&'static str, &'static str)];

/// What sets one language's tokens apart. All languages have names, digits, `//` comments, brackets,
/// and the symbols `+ - * / % < > ! = ; , . => -> == != <= >= && || ::`.
///
/// ```
/// use plkit_diagnostics::Limits;
/// use plkit_syntax::Lexicon;
///
/// const BASE: Lexicon = Lexicon::new(&["val"]);
/// const MINE: Lexicon = BASE.extended().with_keywords(&["var"]).with_symbols(&[":="]);
///
/// assert_eq!(MINE.keywords(), ["val", "var"]);
/// assert_eq!(MINE.scan("x := 1", &Limits::default())?.as_slice()[1].text(), ":=");
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    base: Option<&'static Self>,
    keywords: Words,
    dropped: Words,
    constants: Words,
    symbols: Words,
    pub(crate) signed_numbers: bool,
    pub(crate) arrow: &'static str,
    hint: fn(&ErrorContext<'_>) -> Option<&'static str>,
    inherits_hints: bool,
    spellings: &'static [Spelling],
    /// What the superseded `with_constructs` has set.
    pub(crate) construct_names: &'static [Pairs],
    open_forms: Pairs,
}

impl Lexicon {
    /// A lexicon in which `keywords` cannot be names.
    pub const fn new(keywords: &'static [&'static str]) -> Self {
        Self {
            base: None,
            keywords,
            dropped: &[],
            constants: &[],
            symbols: &[],
            signed_numbers: false,
            arrow: "=>",
            hint: |_| None,
            inherits_hints: true,
            spellings: &[],
            construct_names: &[],
            open_forms: &[],
        }
    }

    /// A lexicon that inherits all of this one. What is then set on it comes in addition, and its own
    /// hints are tried first.
    pub const fn extended(&'static self) -> Self {
        Self {
            base: Some(self),
            signed_numbers: self.signed_numbers,
            arrow: self.arrow,
            ..Self::new(&[])
        }
    }

    /// Sets its own keywords.
    pub const fn with_keywords(self, keywords: &'static [&'static str]) -> Self {
        Self { keywords, ..self }
    }

    /// Makes inherited `keywords` plain names again.
    pub const fn without_keywords(self, dropped: &'static [&'static str]) -> Self {
        Self { dropped, ..self }
    }

    /// Says which of its keywords are whole operands, as `true` is.
    pub const fn with_constants(self, constants: &'static [&'static str]) -> Self {
        Self { constants, ..self }
    }

    /// Sets its own symbols, such as `:=`. The longest symbol that fits is read. If `-` is among
    /// them, it is no sign after a name, a number, a constant or a closing bracket.
    pub const fn with_symbols(self, symbols: &'static [&'static str]) -> Self {
        Self { symbols, ..self }
    }

    /// Makes a `-` that touches digits part of the number.
    pub const fn with_signed_numbers(self) -> Self {
        Self { signed_numbers: true, ..self }
    }

    /// Sets the arrow to suggest when a program has `→` or `λ`. It is `=>` otherwise.
    pub const fn with_arrow(self, arrow: &'static str) -> Self {
        Self { arrow, ..self }
    }

    /// Sets the function that gives advice on a syntax error.
    pub const fn with_hints(self, hint: fn(&ErrorContext<'_>) -> Option<&'static str>) -> Self {
        Self { hint, ..self }
    }

    /// Gives none of the hints that it inherits, for a language in which they would mislead.
    pub const fn without_inherited_hints(self) -> Self {
        Self { inherits_hints: false, ..self }
    }

    /// Says which constructs the language has, and how it writes them. A comparison tells from these
    /// what another language lacks, or writes differently.
    pub const fn with_spellings(self, spellings: &'static [Spelling]) -> Self {
        Self { spellings, ..self }
    }

    /// Names the forms whose last part reaches as far right as it can. Each is its first keyword or
    /// symbol, and the one before that part: `("if", "else")`, or `("=>", "=>")`. A chain of them that
    /// is over the nesting limit is then refused before it is parsed.
    pub const fn with_open_forms(
        self,
        open_forms: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { open_forms, ..self }
    }

    /// The words that cannot be names.
    pub fn keywords(&self) -> &'static [&'static str] {
        // An extension's are in several lists. They are joined once for the whole process.
        static JOINED: Mutex<Vec<Words>> = Mutex::new(Vec::new());
        let Some(base) = self.base else { return self.keywords };
        let mut words = [base.keywords(), self.keywords].concat();
        words.retain(|word| !self.dropped.contains(word));
        let mut joined = JOINED.lock().unwrap_or_else(PoisonError::into_inner);
        joined.iter().copied().find(|known| **known == words).unwrap_or_else(|| {
            let words = &*words.leak();
            joined.push(words);
            words
        })
    }

    /// How this language writes each of its constructs, the inherited ones too.
    pub fn spellings(&self) -> Vec<Spelling> {
        let mut spellings = self.spellings.to_vec();
        spellings.extend(self.spellings_from_names());
        let inherited = self.base.into_iter().flat_map(Self::spellings);
        spellings.extend(inherited.filter(|spelling| !self.dropped.contains(&spelling.token)));
        spellings
    }

    pub(crate) fn is_keyword(&self, word: &str) -> bool {
        self.layers_with(word).any(|layer| layer.keywords.contains(&word))
    }

    pub(crate) fn ends_operand(&self, token: &Token) -> bool {
        let is_constant = || self.layers().any(|layer| layer.constants.contains(&token.text()));
        matches!(token.class, Class::Name | Class::Number) || token.closes() || is_constant()
    }

    /// The symbols that this language and its bases declare.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = &'static str> {
        self.layers().flat_map(|layer| layer.symbols).copied()
    }

    pub(crate) fn hint(&self, context: &ErrorContext<'_>) -> Option<&'static str> {
        let mut layers =
            successors(Some(self), |layer| layer.base.filter(|_| layer.inherits_hints));
        layers.find_map(|layer| (layer.hint)(context))
    }

    /// The token before the last part of the open form that `token` starts.
    pub(crate) fn opens(&self, token: &str) -> Option<&'static str> {
        let mut forms = self.layers_with(token).flat_map(|layer| layer.open_forms);
        forms.find(|(first, _)| *first == token).map(|(_, last)| *last)
    }

    fn layers(&self) -> impl Iterator<Item = &Self> {
        successors(Some(self), |layer| layer.base)
    }

    /// This lexicon and its bases, as far as what they say of `token` is inherited.
    fn layers_with<'a>(&'a self, token: &'a str) -> impl Iterator<Item = &'a Self> {
        successors(Some(self), move |layer| layer.base.filter(|_| !layer.dropped.contains(&token)))
    }
}
