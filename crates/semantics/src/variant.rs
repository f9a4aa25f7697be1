use std::{fmt, rc::Rc};

use plkit_diagnostics::{Diagnostic, ErrorKind, Limits, Result};
use plkit_syntax::Lexicon;

use crate::{Language, Observer, Run, Semantics, Setup, View};

/// How a run ends: with a printed value, or with an error.
pub type Outcome = Result<String>;

/// Any [`Language`] with its strategies chosen, from text to text. The tools work on this.
#[derive(Clone)]
pub struct Variant {
    name: String,
    lexicon: Lexicon,
    semantics: Semantics,
    setup: Option<Setup>,
    show: fn(&str, bool, View, &mut Run<'_>) -> Result<String>,
    rules: Runner,
    engine: Runner,
    advise: Rc<Advise>,
}

type Runner = Rc<dyn Fn(&str, &mut Run<'_>) -> Outcome>;
type Advise = dyn Fn(Diagnostic, &str, &Limits) -> Diagnostic;

impl Variant {
    /// Wraps `language`.
    pub fn new<L: Language>(language: L) -> Self {
        let (name, setup) = (language.name(), language.setup());
        let rules: Runner = Rc::new(move |source, run| {
            let program = L::parse(source, run.limits())?;
            let value = language.eval(&program, run)?;
            run.print(&value, program.span())
        });
        let show = |source: &str, core, view: View, run: &mut Run<'_>| {
            let program = L::parse(source, run.limits())?;
            if core { L::print_core(&program, view, run) } else { view.print(&program, run) }
        };
        let (lexicon, semantics, advise) = (L::LEXICON, L::SEMANTICS, Rc::new(no_advice));
        Self { name, lexicon, semantics, setup, show, engine: rules.clone(), rules, advise }
    }

    /// Lets `engine`, a faster implementation of the same language, do the runs nobody observes.
    /// The rules keep them if `engine` tells of a [setup](Language::setup) that is not theirs.
    pub fn with_engine(self, engine: impl Language) -> Self {
        match Self::new(engine) {
            Self { setup: Some(setup), .. } if self.setup.as_ref() != Some(&setup) => self,
            Self { engine, .. } => Self { engine, ..self },
        }
    }

    /// Lets `advise` add to each syntax error, given the text and the limits.
    pub fn with_advice(
        self,
        advise: impl Fn(Diagnostic, &str, &Limits) -> Diagnostic + 'static,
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
    pub fn run(&self, source: &str, limits: &Limits) -> Outcome {
        self.advised((self.engine)(source, &mut Run::new(limits)), source, limits)
    }

    /// Does the same by the language's rules, while `observer` watches.
    pub fn observe(&self, source: &str, limits: &Limits, observer: &mut dyn Observer) -> Outcome {
        let outcome = (self.rules)(source, &mut Run::new(limits).observed_by(observer));
        self.advised(outcome, source, limits)
    }

    /// Parses `source` and shows its tree.
    pub fn show(&self, source: &str, view: View, limits: &Limits) -> Result<String> {
        self.shown(source, false, view, limits)
    }

    /// Parses and desugars `source`, and shows its core tree.
    pub fn show_core(&self, source: &str, view: View, limits: &Limits) -> Result<String> {
        self.shown(source, true, view, limits)
    }

    fn shown(&self, source: &str, core: bool, view: View, limits: &Limits) -> Outcome {
        // Nothing is evaluated, so the limit on steps has no say.
        let mut run = Run::new(&limits.clone().with_steps(u64::MAX));
        self.advised((self.show)(source, core, view, &mut run), source, limits)
    }

    fn advised(&self, outcome: Outcome, source: &str, limits: &Limits) -> Outcome {
        outcome.map_err(|error| match error.kind() {
            ErrorKind::Syntax => (self.advise)(error, source, limits),
            _ => error,
        })
    }
}

fn no_advice(error: Diagnostic, _: &str, _: &Limits) -> Diagnostic {
    error
}

impl fmt::Debug for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Variant").field(&self.name).finish()
    }
}
