use std::any::{Any, TypeId};
use std::{fmt, rc::Rc};

use plkit_diagnostics::{Diagnostic, ErrorKind, Limits, Result};
use plkit_syntax::{Lexicon, Node, Occurrence};

use crate::reading::Reader;
use crate::{Language, Observer, Reading, Run, Semantics, Setup, View};

/// How a run ends: with a printed value, or with an error.
pub type Outcome = Result<String>;

/// Any [`Language`] with its strategies chosen, from text to text. The tools work on this.
#[derive(Clone)]
pub struct Variant {
    name: String,
    lexicon: Lexicon,
    semantics: Semantics,
    setup: Option<Setup>,
    reader: Reader,
    show: fn(&str, bool, View, &mut Run<'_>) -> Result<String>,
    occurrences: fn(&str, &Limits) -> Result<Vec<Occurrence>>,
    rules: Runner,
    engine: Runner,
    advise: Rc<Advise>,
}

/// Runs a text, given the tree that the rules' language has made of it.
type Runner = Rc<dyn Fn(&str, &dyn Any, &mut Run<'_>) -> Outcome>;
type Advise = dyn Fn(Diagnostic, &Reading<'_>, &Limits) -> Diagnostic;

impl Variant {
    /// Wraps `language`.
    pub fn new<L: Language>(language: L) -> Self {
        let (name, setup) = (language.name(), language.setup());
        let rules: Runner = Rc::new(move |source, tree, run| {
            // An engine may have trees of its own.
            let known = tree.downcast_ref::<Node<L::Form>>().cloned();
            let program = known.map_or_else(|| L::parse(source, run.limits()), Ok)?;
            let value = language.eval(&program, run)?;
            run.print(&value, program.span())
        });
        Self {
            name,
            lexicon: L::LEXICON,
            semantics: L::SEMANTICS,
            setup,
            reader: Reader(TypeId::of::<L>(), |source, limits| {
                Ok(Rc::new(L::parse(source, limits)?))
            }),
            show: |source, core, view, run| {
                let program = L::parse(source, run.limits())?;
                if core { L::print_core(&program, view, run) } else { view.print(&program, run) }
            },
            occurrences: |source, limits| {
                L::LEXICON
                    .scan(source, limits)?
                    .occurrences(|tokens| tokens.parse_program(L::grammar))
            },
            engine: rules.clone(),
            rules,
            advise: Rc::new(|error, _, _| error),
        }
    }

    /// Lets `engine`, a faster implementation of the same language, do the runs nobody observes.
    /// The rules keep them if `engine` tells of a [setup](Language::setup) that is not theirs.
    pub fn with_engine(self, engine: impl Language) -> Self {
        match Self::new(engine) {
            Self { setup: Some(setup), .. } if self.setup.as_ref() != Some(&setup) => self,
            Self { engine, .. } => Self { engine, ..self },
        }
    }

    /// Lets `advise` add to each syntax error.
    pub fn with_advice(
        self,
        advise: impl Fn(Diagnostic, &Reading<'_>, &Limits) -> Diagnostic + 'static,
    ) -> Self {
        Self { advise: Rc::new(advise), ..self }
    }

    /// Gives the variant another name.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The name, such as `fvae:dynamic`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The language's lexicon.
    pub fn lexicon(&self) -> &Lexicon {
        &self.lexicon
    }

    /// The kind of rules that define the language.
    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// Parses and evaluates `source`, and prints its value.
    ///
    /// # Errors
    ///
    /// A syntax error, the first run-time error of the program, or `limit exceeded`.
    pub fn run(&self, source: &str, limits: &Limits) -> Outcome {
        self.run_reading(&Reading::new(source), limits, None)
    }

    /// Runs `source` by the language's rules, while `observer` watches.
    ///
    /// # Errors
    ///
    /// A syntax error, the first run-time error of the program, or `limit exceeded`.
    pub fn observe(&self, source: &str, limits: &Limits, observer: &mut dyn Observer) -> Outcome {
        self.run_reading(&Reading::new(source), limits, Some(observer))
    }

    /// Runs a text that other variants may have parsed already. With an `observer` it uses the rules.
    pub fn run_reading(
        &self,
        text: &Reading<'_>,
        limits: &Limits,
        observer: Option<&mut dyn Observer>,
    ) -> Outcome {
        let (runner, mut run) = match observer {
            Some(observer) => (&self.rules, Run::new(limits).observed_by(observer)),
            None => (&self.engine, Run::new(limits)),
        };
        let tree = self.advised(text.tree(self.reader, limits), text, limits)?;
        runner(text.source(), &*tree, &mut run)
    }

    /// Whether `text` is a program of the language.
    pub fn can_read(&self, text: &Reading<'_>, limits: &Limits) -> bool {
        text.is_read_by(self.reader, limits)
    }

    /// Parses `source` and shows its tree.
    pub fn show(&self, source: &str, view: View, limits: &Limits) -> Result<String> {
        self.shown(source, false, view, limits)
    }

    /// Parses and desugars `source`, and shows its core tree.
    pub fn show_core(&self, source: &str, view: View, limits: &Limits) -> Result<String> {
        self.shown(source, true, view, limits)
    }

    /// Each name in `source` with its role under static scoping, in the order of the text.
    pub fn occurrences(&self, source: &str, limits: &Limits) -> Result<Vec<Occurrence>> {
        self.advised((self.occurrences)(source, limits), &Reading::new(source), limits)
    }

    fn shown(&self, source: &str, core: bool, view: View, limits: &Limits) -> Outcome {
        // Nothing is evaluated, so the limit on steps has no say.
        let mut run = Run::new(&limits.clone().with_steps(u64::MAX));
        self.advised((self.show)(source, core, view, &mut run), &Reading::new(source), limits)
    }

    fn advised<T>(&self, result: Result<T>, text: &Reading<'_>, limits: &Limits) -> Result<T> {
        result.map_err(|error| match error.kind() {
            ErrorKind::Syntax => (self.advise)(error, text, limits),
            _ => error,
        })
    }
}

impl<L: Language> From<L> for Variant {
    fn from(language: L) -> Self {
        Self::new(language)
    }
}

impl fmt::Debug for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Variant").field(&self.name).finish()
    }
}
