use std::{fmt, rc::Rc};

use plkit_diagnostics::{Limits, Result};
use plkit_syntax::Lexicon;

use crate::{Language, Observer, Run, Semantics, View};

/// How a run ends: with a printed value, or with an error.
pub type Outcome = Result<String>;

/// Any [`Language`] with its strategies chosen, from text to text. The tools work on this.
#[derive(Clone)]
pub struct Variant {
    name: String,
    lexicon: Lexicon,
    semantics: Semantics,
    show: fn(&str, bool, View, &Limits) -> Result<String>,
    rules: Runner,
    engine: Runner,
}

type Runner = Rc<dyn Fn(&str, &mut Run<'_>) -> Outcome>;

impl Variant {
    /// Wraps `language`.
    pub fn new<L: Language>(language: L) -> Self {
        let name = language.name();
        let rules: Runner = Rc::new(move |source, run| {
            let program = L::parse(source, run.limits())?;
            let value = language.eval(&program, run)?;
            run.print(&value, program.span())
        });
        let show = |source: &str, core, view: View, limits: &Limits| {
            let program = L::parse(source, limits)?;
            Ok(if core { L::show_core(&program, view) } else { view.show(&program) })
        };
        let (lexicon, semantics) = (L::LEXICON, L::SEMANTICS);
        Self { name, lexicon, semantics, show, engine: rules.clone(), rules }
    }

    /// Lets `engine`, a faster implementation of the same language, do the runs nobody observes.
    pub fn with_engine(self, engine: impl Language) -> Self {
        Self { engine: Self::new(engine).engine, ..self }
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
        (self.engine)(source, &mut Run::new(limits))
    }

    /// Does the same by the language's rules, while `observer` watches.
    pub fn observe(&self, source: &str, limits: &Limits, observer: &mut dyn Observer) -> Outcome {
        (self.rules)(source, &mut Run::new(limits).observed_by(observer))
    }

    /// Parses `source` and shows its tree.
    pub fn show(&self, source: &str, view: View, limits: &Limits) -> Result<String> {
        (self.show)(source, false, view, limits)
    }

    /// Parses and desugars `source`, and shows its core tree.
    pub fn show_core(&self, source: &str, view: View, limits: &Limits) -> Result<String> {
        (self.show)(source, true, view, limits)
    }
}

impl fmt::Debug for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Variant").field(&self.name).finish()
    }
}
