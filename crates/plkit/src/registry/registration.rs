use std::{fmt, rc::Rc};

use plkit_check::Generator;
#[cfg(feature = "proptest")]
use plkit_diagnose::KnownMistakes;

use super::strategy::{Chosen, Strategy};
use crate::{ChoiceError, Course, Interactive, ReplBackend, Variant};

type Build = dyn Fn(&Chosen) -> Result<Variant, String>;
type BuildBackend = dyn Fn(&Chosen) -> ReplBackend;

/// A language as a [`Registry`](crate::Registry) knows it: its names, its strategies, and how to
/// make its variants. The page of `Registry` has an example.
#[derive(Clone)]
pub struct Registration {
    name: &'static str,
    title: &'static str,
    aliases: Vec<&'static str>,
    pub(super) strategies: Vec<Strategy>,
    pub(super) is_compared: bool,
    generator: Option<Generator>,
    pub(super) course: Option<Course>,
    #[cfg(feature = "proptest")]
    pub(super) known_mistakes: Option<fn(&Chosen) -> KnownMistakes>,
    build: Rc<Build>,
    pub(super) backend: Option<Rc<BuildBackend>>,
}

impl Registration {
    /// The language `name`, which is also the extension of its files. `build` makes a
    /// [`Language`](crate::Language) or a [`Variant`] with the chosen strategies.
    pub fn new<V: Into<Variant>>(
        name: &'static str,
        build: impl Fn(&Chosen) -> V + 'static,
    ) -> Self {
        Self::try_new(name, move |chosen| Ok(build(chosen).into()))
    }

    /// The language `name`, which keeps definitions in a [`Session`](crate::Session). For a language
    /// that is made with [`Registration::new`], each input of a session is a whole program.
    /// [`Interactive`] says what the language's forms and its parser must do.
    pub fn interactive<L: Interactive>(
        name: &'static str,
        build: impl Fn(&Chosen) -> L + Clone + 'static,
    ) -> Self {
        Self::new(name, build.clone())
            .with_repl_backend(move |chosen| ReplBackend::new(build(chosen)))
    }

    /// The language `name`, some of whose strategies do not go together. For those, `build` gives the
    /// reason, which becomes part of the [`ChoiceError`].
    pub fn try_new(
        name: &'static str,
        build: impl Fn(&Chosen) -> Result<Variant, String> + 'static,
    ) -> Self {
        Self {
            name,
            title: name,
            aliases: Vec::new(),
            strategies: Vec::new(),
            is_compared: true,
            generator: None,
            course: None,
            #[cfg(feature = "proptest")]
            known_mistakes: None,
            build: Rc::new(build),
            backend: None,
        }
    }

    /// Sets what messages call the language, such as `X-FIBER`.
    pub fn with_title(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    /// Adds another name, and so another extension.
    pub fn with_alias(mut self, alias: &'static str) -> Self {
        self.aliases.push(alias);
        self
    }

    /// Adds a strategy. In the name of a variant, the words stand in this order.
    pub fn with_strategy(mut self, strategy: Strategy) -> Self {
        self.strategies.push(strategy);
        self
    }

    /// The strategies that a comparison varies: what each decides, and its words, the default first.
    #[doc(hidden)]
    pub fn compared_strategies(&self) -> Vec<(&'static str, &'static [&'static str])> {
        let compared = self.strategies.iter().filter(|strategy| strategy.is_compared);
        compared.map(|strategy| (strategy.what, strategy.words)).collect()
    }

    /// Leaves it out of a comparison of all variants, unless the program is in this language.
    pub fn not_compared(self) -> Self {
        Self { is_compared: false, ..self }
    }

    /// Gives it random programs, which `gen`, `distinguish` and `check` need.
    pub fn with_generator(self, generator: Generator) -> Self {
        Self { generator: Some(generator), ..self }
    }

    /// Lets `check` name the usual mistakes of students. `choose` tells which apply to a variant.
    #[cfg(feature = "proptest")]
    pub fn with_known_mistakes(self, choose: fn(&Chosen) -> KnownMistakes) -> Self {
        Self { known_mistakes: Some(choose), ..self }
    }

    /// Lets a [`Session`](crate::Session) keep definitions, with the backend that `build` makes. Use
    /// this if a REPL needs other strategies than a whole program, and otherwise
    /// [`Registration::interactive`].
    ///
    /// ```
    /// use plkit::{Limits, Registration, Registry, ReplBackend, Session, fvae::Fvae};
    ///
    /// let mine = Registration::new("mine", |_| Fvae::new())
    ///     .with_repl_backend(|_| ReplBackend::new(Fvae::new().with_binding("answer", 42)));
    /// let mut session = Session::of(&Registry::default().with(mine), "mine")?;
    /// assert_eq!(session.enter("val x = answer", &Limits::default())?, ["x = 42"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_repl_backend(self, build: impl Fn(&Chosen) -> ReplBackend + 'static) -> Self {
        Self { backend: Some(Rc::new(build)), ..self }
    }

    /// Tells which course's Scala template its students fill in.
    pub fn with_course(self, course: Course) -> Self {
        Self { course: Some(course), ..self }
    }

    /// The name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What messages call the language.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// The maker of its random programs, if it has one.
    pub fn generator(&self) -> Option<Generator> {
        self.generator
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        self.aliases.iter().chain([&self.name]).any(|own| own.eq_ignore_ascii_case(name))
    }

    pub(super) fn strategy_of(&self, word: &str) -> Option<&Strategy> {
        self.strategies.iter().find(|strategy| strategy.parse(word).is_some())
    }

    pub(super) fn defaults(&self) -> Chosen {
        Chosen::defaults(&self.strategies)
    }

    pub(super) fn build(&self, chosen: &Chosen) -> Result<Variant, ChoiceError> {
        let name = chosen.variant_name(self.name);
        match (self.build)(chosen) {
            Ok(variant) => Ok(variant.with_name(name)),
            Err(reason) => Err(ChoiceError(format!("there is no {name}: {reason}"))),
        }
    }

    /// The name for each combination of the strategies that `vary`.
    pub(super) fn variant_names(&self, vary: fn(&Strategy) -> bool) -> Vec<String> {
        let mut names = vec![self.name.to_owned()];
        for strategy in self.strategies.iter().filter(|strategy| vary(strategy)) {
            let mut combined = Vec::new();
            for name in names {
                combined.push(name.clone());
                combined.extend(strategy.other_words().map(|word| format!("{name}:{word}")));
            }
            names = combined;
        }
        names
    }
}

impl fmt::Debug for Registration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Registration").field(&self.name).finish()
    }
}
