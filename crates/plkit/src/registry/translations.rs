//! Finding the translation from one language to another.

use std::rc::Rc;

use crate::{ChoiceError, Limits, Outcome, Registration, Registry, Translation};

impl Registry {
    /// Adds `translation`. It takes the place of any other of its kind between the same languages.
    pub fn with_translation(mut self, translation: Translation) -> Self {
        let key = |known: &Translation| (known.from, known.to, known.is_respelling);
        let translations = Rc::make_mut(&mut self.translations);
        translations.retain(|known| key(known) != key(&translation));
        translations.push(translation);
        self
    }

    /// Translates `source` from the language `from` to the language `to`. The outcome is the program in
    /// indented lines, or else a syntax error, which may be for a form that the target cannot express.
    ///
    /// ```
    /// use plkit::{Limits, Registry};
    ///
    /// let translated = Registry::builtin().translate("fiber", "lazyrec", "4 / 2", &Limits::default())?;
    /// assert_eq!(translated?, "div 4 2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if a language is unknown, or if there is no translation between the two. It also fails for a
    /// variant whose programs mean something else than its language's, such as `fvae:dynamic`.
    pub fn translate(
        &self,
        from: &str,
        to: &str,
        source: &str,
        limits: &Limits,
    ) -> Result<Outcome, ChoiceError> {
        let from = self.language_with_usual_meaning(from)?;
        let to = self.language_with_usual_meaning(to)?;
        let Some(translation) = self.encoding(from, to).or_else(|| self.respelling(from, to))
        else {
            let [from, to] = [from, to].map(Registration::title);
            return Err(ChoiceError(format!("there is no translation from {from} to {to}")));
        };
        Ok(translation.apply(source, limits).map(|translated| translated.text))
    }

    pub(crate) fn respelling(
        &self,
        from: &Registration,
        to: &Registration,
    ) -> Option<&Translation> {
        self.translations_between(from, to).find(|translation| translation.is_respelling)
    }

    pub(crate) fn encoding(&self, from: &Registration, to: &Registration) -> Option<&Translation> {
        self.translations_between(from, to).find(|translation| !translation.is_respelling)
    }

    fn translations_between(
        &self,
        from: &Registration,
        to: &Registration,
    ) -> impl Iterator<Item = &Translation> + use<'_> {
        let names = (from.name(), to.name());
        self.translations.iter().filter(move |known| (known.from, known.to) == names)
    }

    /// The language of `variant`, unless that has chosen a strategy which changes what programs mean.
    fn language_with_usual_meaning(&self, variant: &str) -> Result<&Registration, ChoiceError> {
        let (language, chosen) = self.choose(variant)?;
        for strategy in language.strategies.iter().filter(|strategy| strategy.is_compared) {
            if let Some(word) = strategy.other_words().find(|word| chosen.has(word)) {
                let what = strategy.what;
                return Err(ChoiceError(format!("the translations are not for {word} {what}")));
            }
        }
        Ok(language)
    }
}
