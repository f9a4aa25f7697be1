//! The languages that the tools know by name.

#[cfg(feature = "proptest")]
mod examination;
mod reader;
mod registration;
mod strategy;
mod template;
mod translations;

use std::{path::Path, rc::Rc};

use plkit_semantics::ParseCache;

pub use self::registration::Registration;
pub use self::strategy::{Chosen, Strategy};
use crate::{ChoiceError, Limits, ReplBackend, Translation, Variant};

/// Any language accepts these words. One that has no choice of scoping, say, is statically scoped.
const UNIVERSAL: [&str; 3] = ["static", "persistent", "rules"];

/// Languages by name. Whatever is in it can be run, compared, generated and checked, also from the
/// command line.
///
/// ```
/// use plkit::{Limits, Registration, Registry, Strategy, fvae::Fvae};
///
/// let counting = Registration::new("counting", |chosen| {
///     Fvae::new().with_binding("first", if chosen.has("from-zero") { 0 } else { 1 })
/// });
/// let start = Strategy::new("start", &["from-one", "from-zero"]);
/// let registry = Registry::builtin().with(counting.with_strategy(start));
///
/// assert_eq!(registry.variant("counting:from-zero")?.run("first", &Limits::default())?, "0");
/// assert_eq!(registry.all_variants().len(), plkit::all_variants().len() + 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Registry {
    languages: Rc<Vec<Registration>>,
    translations: Rc<Vec<Translation>>,
    setting_name: Option<&'static str>,
}

impl Registry {
    /// Adds `language`. It takes the place of any other of its name.
    pub fn with(mut self, language: Registration) -> Self {
        let languages = Rc::make_mut(&mut self.languages);
        languages.retain(|known| !known.is_called(language.name()));
        languages.push(language);
        self
    }

    /// Names the setting by which your users choose a language, such as `--lang`. A syntax error in a
    /// program of another language then ends in "use `--lang fiber`": the setting, a blank, and the name
    /// of the language that can read the program.
    pub fn with_setting_name(self, setting_name: &'static str) -> Self {
        Self { setting_name: Some(setting_name), ..self }
    }

    /// The languages, in the order that they were added.
    pub fn languages(&self) -> &[Registration] {
        &self.languages
    }

    /// The language of the variant with this name.
    ///
    /// # Errors
    ///
    /// Fails if the registry has no such language.
    pub fn language(&self, variant: &str) -> Result<&Registration, ChoiceError> {
        let name = variant.split(':').next().unwrap_or_default().trim();
        self.languages.iter().find(|language| language.is_called(name)).ok_or_else(|| {
            ChoiceError::unknown(
                "language",
                name,
                &Vec::from_iter(self.languages.iter().map(Registration::name)),
            )
        })
    }

    /// The language that the extension of `path` names.
    pub fn language_of_path(&self, path: impl AsRef<Path>) -> Option<&Registration> {
        let extension = path.as_ref().extension()?.to_str()?;
        self.languages.iter().find(|language| language.is_called(extension))
    }

    /// The variant with a name such as `fiber` or `bfae:dynamic:in-place`, in any letter case. Of two
    /// words for one strategy, the later counts.
    ///
    /// # Errors
    ///
    /// Fails if the language or a strategy is unknown, or if two strategies do not go together.
    pub fn variant(&self, name: &str) -> Result<Variant, ChoiceError> {
        let (language, chosen) = self.choose(name)?;
        let registry = self.clone();
        let variant = language.build(&chosen)?;
        Ok(variant
            .with_advice(move |error, text, limits| registry.point_to_reader(error, text, limits)))
    }

    /// Every language that is compared, under each choice of the strategies that are compared.
    pub fn all_variants(&self) -> Vec<Variant> {
        self.compared_variants(None)
    }

    /// The variants under which to compare `source`: [all](Self::all_variants), and those of the language
    /// that the program is in. That is `language` if it is known, and else the first that can read it.
    pub fn variants_for(
        &self,
        source: &str,
        language: Option<&Registration>,
        limits: &Limits,
    ) -> Vec<Variant> {
        let has_others = self.languages.iter().any(|language| !language.is_compared);
        let reader = || has_others.then(|| self.reader_of(&ParseCache::new(source), limits))?;
        self.compared_variants(language.or_else(reader))
    }

    /// The name of every variant.
    pub fn variant_names(&self) -> Vec<String> {
        let names = self.languages.iter().flat_map(|language| language.variant_names(|_| true));
        names.filter(|name| self.variant(name).is_ok()).collect()
    }

    /// What keeps the definitions of the variant with this name, if anything does.
    pub(crate) fn backend(&self, name: &str) -> Option<ReplBackend> {
        let (language, chosen) = self.choose(name).ok()?;
        Some(language.backend.as_ref()?(&chosen))
    }

    fn compared_variants(&self, also: Option<&Registration>) -> Vec<Variant> {
        let is_wanted = |language: &&Registration| {
            language.is_compared || also.is_some_and(|also| also.name() == language.name())
        };
        let languages = self.languages.iter().filter(is_wanted);
        let names =
            languages.flat_map(|language| language.variant_names(|strategy| strategy.is_compared));
        names.flat_map(|name| self.variant(&name)).collect()
    }

    fn choose(&self, name: &str) -> Result<(&Registration, Chosen), ChoiceError> {
        let language = self.language(name)?;
        let mut chosen = language.defaults();
        for word in name.split(':').skip(1).map(str::trim) {
            if !chosen.choose(word)
                && !UNIVERSAL.iter().any(|universal| universal.eq_ignore_ascii_case(word))
            {
                return Err(self.unfit_word_error(language, word));
            }
        }
        Ok((language, chosen))
    }

    /// Why `word` does not go with `language`.
    fn unfit_word_error(&self, language: &Registration, word: &str) -> ChoiceError {
        let others = Vec::from_iter(
            self.languages
                .iter()
                .filter_map(|other| Some((other.name(), other.strategy_of(word)?))),
        );
        let Some((_, strategy)) = others.first() else {
            let words = language.strategies.iter().flat_map(|strategy| strategy.words);
            return ChoiceError::unknown("strategy", word, &Vec::from_iter(words));
        };
        let others = Vec::from_iter(others.iter().map(|(name, _)| *name)).join(", ");
        ChoiceError(format!(
            "{} has no {} to choose: `{word}` is for {others}",
            language.name(),
            strategy.what
        ))
    }
}
