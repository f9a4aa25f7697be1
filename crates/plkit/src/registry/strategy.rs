//! The ways in which the variants of a language differ, and the choices among them.

/// One way in which the variants of a language differ, with a word for each choice.
///
/// ```
/// use plkit::{Limits, Registration, Registry, Strategy, fvae::Fvae};
///
/// const START: Strategy = Strategy::new("start", &["from"]).optional().with_number();
/// let counting = Registration::new("counting", |chosen| {
///     Fvae::new().with_binding("first", chosen.number("from").unwrap_or(1) as i64)
/// });
/// let registry = Registry::default().with(counting.with_strategy(START));
/// assert_eq!(registry.variant("counting:from=7")?.run("first", &Limits::default())?, "7");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    pub(super) what: &'static str,
    pub(super) words: &'static [&'static str],
    has_default: bool,
    pub(super) is_compared: bool,
    takes_number: bool,
}

/// The choice that has been made for each [`Strategy`] of a language.
#[derive(Clone, Debug)]
pub struct Chosen(Vec<(Strategy, Option<Selection>)>);

/// The choice for one strategy.
#[derive(Clone, Copy, Debug)]
pub(super) struct Selection {
    word: &'static str,
    number: Option<usize>,
    /// Whether it was written, and is not just the default.
    is_written: bool,
}

impl Strategy {
    /// A choice of `what`, such as `scoping`, between `words`. The first is the default.
    pub const fn new(what: &'static str, words: &'static [&'static str]) -> Self {
        Self { what, words, has_default: true, is_compared: true, takes_number: false }
    }

    /// Chooses none of the words by default.
    pub const fn optional(self) -> Self {
        Self { has_default: false, ..self }
    }

    /// Lets a comparison of all variants try only the default.
    pub const fn not_compared(self) -> Self {
        Self { is_compared: false, ..self }
    }

    /// Lets a word be followed by a number, as in `force=10`.
    pub const fn with_number(self) -> Self {
        Self { takes_number: true, ..self }
    }

    /// The words that are not the default.
    pub(super) fn other_words(&self) -> impl Iterator<Item = &&'static str> {
        self.words.iter().skip(usize::from(self.has_default))
    }

    /// The choice that `text` makes, if it is one of this strategy's words.
    pub(super) fn parse(&self, text: &str) -> Option<Selection> {
        let (text, number) = match text.split_once('=') {
            Some((text, number)) if self.takes_number => (text, Some(number.parse().ok()?)),
            _ => (text, None),
        };
        let word = self.words.iter().find(|word| word.eq_ignore_ascii_case(text))?;
        Some(Selection { word, number, is_written: true })
    }

    fn default_word(&self) -> Option<&'static str> {
        if self.has_default { self.words.first().copied() } else { None }
    }
}

impl Chosen {
    /// Whether `word` is the choice for its strategy.
    pub fn has(&self, word: &str) -> bool {
        self.selection(word).is_some()
    }

    /// The number that was given with `word`, as in `force=10`.
    pub fn number(&self, word: &str) -> Option<usize> {
        self.selection(word)?.number
    }

    /// Whether `word` is the choice because the variant's name has it, and not only by default.
    pub fn is_written(&self, word: &str) -> bool {
        self.selection(word).is_some_and(|selection| selection.is_written)
    }

    pub(super) fn defaults(strategies: &[Strategy]) -> Self {
        let default = |strategy: &Strategy| {
            let word = strategy.default_word()?;
            Some(Selection { word, number: None, is_written: false })
        };
        Self(strategies.iter().map(|strategy| (*strategy, default(strategy))).collect())
    }

    /// Makes `text` the choice for its strategy. It is false if no strategy has such a word.
    pub(super) fn choose(&mut self, text: &str) -> bool {
        for (strategy, selection) in &mut self.0 {
            if let Some(parsed) = strategy.parse(text) {
                *selection = Some(parsed);
                return true;
            }
        }
        false
    }

    /// `language`, and after a colon each choice that is not a default or has a number.
    pub(super) fn variant_name(&self, language: &str) -> String {
        let mut name = language.to_owned();
        for (strategy, selection) in &self.0 {
            let Some(Selection { word, number, .. }) = *selection else { continue };
            if Some(word) == strategy.default_word() && number.is_none() {
                continue;
            }
            name += &format!(":{word}");
            if let Some(number) = number {
                name += &format!("={number}");
            }
        }
        name
    }

    fn selection(&self, word: &str) -> Option<Selection> {
        let mut selections = self.0.iter().filter_map(|(_, selection)| *selection);
        selections.find(|selection| selection.word == word)
    }
}
