use std::{fmt, rc::Rc};

use plkit_check::Generator;

#[cfg(feature = "proptest")]
use plkit_diagnose::KnownMistakes;

use crate::session::{Eager, ReplBackend};
use crate::{ChoiceError, Course, Interactive, Variant};

type Build = dyn Fn(&Chosen) -> Result<Variant, String>;
type BuildBackend = dyn Fn(&Chosen) -> Rc<dyn ReplBackend>;

/// A language as a [`Registry`](crate::Registry) knows it: its names, its strategies, and how to
/// make its variants.
#[derive(Clone)]
pub struct Registration {
    name: &'static str,
    title: &'static str,
    aliases: Vec<&'static str>,
    pub(super) strategies: Vec<Strategy>,
    generator: Option<Generator>,
    pub(crate) course: Option<Course>,
    #[cfg(feature = "proptest")]
    pub(super) known_mistakes: Option<fn(&Chosen) -> KnownMistakes>,
    build: Rc<Build>,
    pub(super) backend: Option<Rc<BuildBackend>>,
}

/// One way in which the variants of a language differ, with a word for each choice.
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
pub struct Chosen(Vec<(Strategy, Option<Pick>)>);

#[derive(Clone, Copy, Debug)]
struct Pick {
    word: &'static str,
    number: Option<usize>,
    /// Whether it was written, and is not just the default.
    is_asked: bool,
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
    pub fn interactive<L: Interactive>(
        name: &'static str,
        build: impl Fn(&Chosen) -> L + Clone + 'static,
    ) -> Self {
        Self::new(name, build.clone()).with_repl_backend(move |chosen| Eager::new(build(chosen)))
    }

    /// The language `name`, some of whose strategies do not go together. `build` says why not.
    pub(crate) fn try_new(
        name: &'static str,
        build: impl Fn(&Chosen) -> Result<Variant, String> + 'static,
    ) -> Self {
        Self {
            name,
            title: name,
            aliases: Vec::new(),
            strategies: Vec::new(),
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

    /// Gives it random programs, which `gen`, `distinguish` and `check` need.
    pub fn with_generator(self, generator: Generator) -> Self {
        Self { generator: Some(generator), ..self }
    }

    /// Lets `check` name the usual mistakes of students. `choose` tells which apply to a variant.
    #[cfg(feature = "proptest")]
    pub fn with_known_mistakes(self, choose: fn(&Chosen) -> KnownMistakes) -> Self {
        Self { known_mistakes: Some(choose), ..self }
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

    pub(crate) fn with_repl_backend<D: ReplBackend + 'static>(
        self,
        build: impl Fn(&Chosen) -> D + 'static,
    ) -> Self {
        Self { backend: Some(Rc::new(move |chosen| Rc::new(build(chosen)))), ..self }
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        self.aliases.iter().chain([&self.name]).any(|own| own.eq_ignore_ascii_case(name))
    }

    pub(super) fn strategy_of(&self, word: &str) -> Option<&Strategy> {
        self.strategies.iter().find(|strategy| strategy.read(word).is_some())
    }

    pub(super) fn defaults(&self) -> Chosen {
        let default = |strategy: &Strategy| {
            strategy.default().map(|word| Pick { word, number: None, is_asked: false })
        };
        Chosen(self.strategies.iter().map(|strategy| (*strategy, default(strategy))).collect())
    }

    pub(super) fn build(&self, chosen: &Chosen) -> Result<Variant, ChoiceError> {
        let picks = chosen.0.iter().filter_map(|(strategy, pick)| {
            pick.filter(|pick| Some(pick.word) != strategy.default())
        });
        let name = picks.fold(self.name.to_owned(), |name, pick| match pick.number {
            Some(number) => format!("{name}:{}={number}", pick.word),
            None => format!("{name}:{}", pick.word),
        });
        match (self.build)(chosen) {
            Ok(variant) => Ok(variant.with_name(name)),
            Err(reason) => Err(ChoiceError(format!("there is no {name}: {reason}"))),
        }
    }

    /// The name for each combination of the strategies that `vary`.
    pub(super) fn names(&self, vary: fn(&Strategy) -> bool) -> Vec<String> {
        self.strategies.iter().filter(|strategy| vary(strategy)).fold(
            vec![self.name.into()],
            |names, strategy| {
                let others = strategy.words.iter().skip(strategy.has_default.into());
                let choices = |name: String| {
                    [
                        vec![name.clone()],
                        others.clone().map(|word| format!("{name}:{word}")).collect(),
                    ]
                    .concat()
                };
                names.into_iter().flat_map(choices).collect()
            },
        )
    }
}

impl Strategy {
    /// A choice of `what`, such as `scoping`, between `words`. The first is the default.
    pub const fn new(what: &'static str, words: &'static [&'static str]) -> Self {
        Self { what, words, has_default: true, is_compared: true, takes_number: false }
    }

    /// Chooses none of the words by default.
    pub(crate) const fn optional(self) -> Self {
        Self { has_default: false, ..self }
    }

    /// Lets a comparison of all variants try only the default.
    pub(crate) const fn not_compared(self) -> Self {
        Self { is_compared: false, ..self }
    }

    /// Lets a word be followed by a number, as in `force=10`.
    pub(crate) const fn with_number(self) -> Self {
        Self { takes_number: true, ..self }
    }

    fn default(&self) -> Option<&'static str> {
        self.words.first().copied().filter(|_| self.has_default)
    }

    fn read(&self, text: &str) -> Option<Pick> {
        let (text, number) = match text.split_once('=') {
            Some((text, number)) if self.takes_number => (text, Some(number.parse().ok()?)),
            _ => (text, None),
        };
        self.words.iter().find(|word| word.eq_ignore_ascii_case(text)).map(|word| Pick {
            word,
            number,
            is_asked: true,
        })
    }
}

impl Chosen {
    /// Whether `word` is the choice for its strategy.
    pub fn has(&self, word: &str) -> bool {
        self.pick(word).is_some()
    }

    /// The number that was given with `word`.
    pub(crate) fn number(&self, word: &str) -> Option<usize> {
        self.pick(word)?.number
    }

    /// Whether `word` has been asked for, even if it is the default.
    pub(crate) fn asks_for(&self, word: &str) -> bool {
        self.pick(word).is_some_and(|pick| pick.is_asked)
    }

    /// Makes `text` the choice for its strategy. It is false if no strategy has such a word.
    pub(super) fn choose(&mut self, text: &str) -> bool {
        let found =
            self.0.iter_mut().find_map(|(strategy, pick)| Some((strategy.read(text)?, pick)));
        found.map(|(new, pick)| *pick = Some(new)).is_some()
    }

    fn pick(&self, word: &str) -> Option<Pick> {
        self.0.iter().filter_map(|(_, pick)| *pick).find(|pick| pick.word == word)
    }
}

impl fmt::Debug for Registration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Registration").field(&self.name).finish()
    }
}
