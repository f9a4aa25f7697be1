use std::any::{Any, TypeId};
use std::{fmt, rc::Rc};

use plkit_diagnostics::{Diagnostic, ErrorKind, Limits, Result};
use plkit_syntax::{Lexicon, Node, Occurrence};

use crate::parse_cache::Parser;
use crate::type_checker::with_type;
use crate::{Language, Observer, ParseCache, Run, Semantics, Setup, View};

/// How a run ends: with a printed value, or with an error.
pub type Outcome = Result<String>;

/// Any [`Language`] with its strategies chosen, from text to text. The tools work on this.
///
/// ```
/// use plkit_diagnostics::Limits;
/// use plkit_fvae::{Dynamic, Fvae};
/// use plkit_semantics::Variant;
///
/// let variant = Variant::new(Fvae::new().with_scoping(Dynamic));
/// assert_eq!(variant.name(), "fvae:dynamic");
/// assert_eq!(variant.run("val f = x => n; val n = 7; f(0)", &Limits::default())?, "7");
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Variant {
    name: String,
    lexicon: Lexicon,
    semantics: Semantics,
    setup: Option<Setup>,
    parser: Parser,
    show: fn(&str, bool, View, &mut Run<'_>) -> Result<String>,
    occurrences: fn(&str, &Limits) -> Result<Vec<Occurrence>>,
    error_kinds: &'static [&'static str],
    /// It gives the printed type of a program.
    type_checker: Option<Runner>,
    prints_types: bool,
    rules: Runner,
    engine: Runner,
    advise: Rc<Advise>,
}

/// Runs a text, given the tree that the rules' language has made of it.
type Runner = Rc<dyn Fn(&str, &dyn Any, &mut Run<'_>) -> Outcome>;
type Advise = dyn Fn(Diagnostic, &ParseCache<'_>, &Limits) -> Diagnostic;

impl Variant {
    /// Wraps `language`.
    pub fn new<L: Language>(language: L) -> Self {
        let name = language.name();
        let setup = language.setup();
        let checker = language.type_checker();
        let prints_types = checker.as_ref().is_some_and(|checker| checker.prints_types);
        let type_checker =
            checker.map(|checker| runner::<L>(move |program, run| checker.check(program, run)));
        let rules = runner::<L>(move |program, run| {
            let value = language.eval(program, run)?;
            run.print(&value, program.span())
        });
        Self {
            name,
            lexicon: L::LEXICON,
            semantics: L::SEMANTICS,
            setup,
            parser: Parser {
                language: TypeId::of::<L>(),
                parse: |source, limits| Ok(Rc::new(L::parse(source, limits)?)),
            },
            show: |source, core, view, run| {
                let program = L::parse(source, run.limits())?;
                if core { L::print_core(&program, view, run) } else { view.print(&program, run) }
            },
            occurrences: |source, limits| {
                L::LEXICON
                    .scan(source, limits)?
                    .occurrences(|tokens| tokens.parse_program(L::grammar))
            },
            error_kinds: L::ERROR_KINDS,
            type_checker,
            prints_types,
            engine: rules.clone(),
            rules,
            advise: Rc::new(|error, _, _| error),
        }
    }

    /// Lets `engine`, a faster implementation of the same language, do the runs nobody observes.
    /// If `engine` has another [setup](Language::setup) than the rules, it is not used.
    pub fn with_engine(self, engine: impl Language) -> Self {
        match Self::new(engine) {
            Self { setup: Some(setup), .. } if self.setup.as_ref() != Some(&setup) => self,
            Self { engine, .. } => Self { engine, ..self },
        }
    }

    /// Lets `advise` add to each syntax error.
    pub fn with_advice(
        self,
        advise: impl Fn(Diagnostic, &ParseCache<'_>, &Limits) -> Diagnostic + 'static,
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

    /// The [kinds of error](Language::ERROR_KINDS) that only this language has.
    pub fn error_kinds(&self) -> &'static [&'static str] {
        self.error_kinds
    }

    /// A variant that only checks types, if the language has any. The outcome of a program is its type,
    /// and its derivation is the typing derivation.
    pub fn typing(&self) -> Option<Self> {
        let type_checker = self.type_checker.clone()?;
        Some(Self {
            semantics: Semantics::BigStep,
            setup: None,
            type_checker: None,
            engine: type_checker.clone(),
            rules: type_checker,
            ..self.clone()
        })
    }

    /// Lets results print without their types: `3`, and not `3: Number`. Types are still checked.
    pub fn with_plain_results(self) -> Self {
        Self { prints_types: false, ..self }
    }

    /// Parses and evaluates `source`, and prints its value.
    ///
    /// # Errors
    ///
    /// A syntax error, a type error, the first run-time error of the program, or `limit exceeded`.
    pub fn run(&self, source: &str, limits: &Limits) -> Outcome {
        self.run_cached(&ParseCache::new(source), limits, None)
    }

    /// Runs `source` by the language's rules, while `observer` watches.
    ///
    /// # Errors
    ///
    /// A syntax error, a type error, the first run-time error of the program, or `limit exceeded`.
    pub fn observe(&self, source: &str, limits: &Limits, observer: &mut dyn Observer) -> Outcome {
        self.run_cached(&ParseCache::new(source), limits, Some(observer))
    }

    /// Runs a text that other variants may have parsed already. With an `observer` it uses the rules.
    ///
    /// # Errors
    ///
    /// A syntax error, a type error, the first run-time error of the program, or `limit exceeded`.
    pub fn run_cached(
        &self,
        text: &ParseCache<'_>,
        limits: &Limits,
        observer: Option<&mut dyn Observer>,
    ) -> Outcome {
        let (runner, mut run) = match observer {
            Some(observer) => (&self.rules, Run::new(limits).observed_by(observer)),
            None => (&self.engine, Run::new(limits)),
        };
        let tree = self.advised(text.tree(self.parser, limits), text, limits)?;
        let Some(type_checker) = &self.type_checker else {
            return runner(text.source(), &*tree, &mut run);
        };
        let printed_type = run.unobserved(|run| type_checker(text.source(), &*tree, run))?;
        let value = runner(text.source(), &*tree, &mut run)?;
        Ok(if self.prints_types { with_type(&value, &printed_type) } else { value })
    }

    /// Whether `text` is a program of the language.
    pub fn can_read(&self, text: &ParseCache<'_>, limits: &Limits) -> bool {
        text.is_accepted_by(self.parser, limits)
    }

    /// Parses `source` and shows its tree.
    ///
    /// # Errors
    ///
    /// A syntax error, or `limit exceeded`.
    pub fn show(&self, source: &str, view: View, limits: &Limits) -> Result<String> {
        self.shown(source, false, view, limits)
    }

    /// Parses and desugars `source`, and shows its core tree.
    ///
    /// # Errors
    ///
    /// A syntax error, or `limit exceeded`.
    pub fn show_core(&self, source: &str, view: View, limits: &Limits) -> Result<String> {
        self.shown(source, true, view, limits)
    }

    /// Each name in `source` with its role under static scoping, in the order of the text.
    ///
    /// # Errors
    ///
    /// A syntax error, or `limit exceeded`.
    pub fn occurrences(&self, source: &str, limits: &Limits) -> Result<Vec<Occurrence>> {
        self.advised((self.occurrences)(source, limits), &ParseCache::new(source), limits)
    }

    /// Why `text` is no program of the language.
    pub(crate) fn syntax_error(
        &self,
        text: &ParseCache<'_>,
        limits: &Limits,
    ) -> Option<Diagnostic> {
        text.tree(self.parser, limits).err()
    }

    fn shown(&self, source: &str, core: bool, view: View, limits: &Limits) -> Outcome {
        // Nothing is evaluated, so the limit on steps has no say.
        let mut run = Run::new(&limits.clone().with_steps(u64::MAX));
        self.advised((self.show)(source, core, view, &mut run), &ParseCache::new(source), limits)
    }

    fn advised<T>(&self, result: Result<T>, text: &ParseCache<'_>, limits: &Limits) -> Result<T> {
        result.map_err(|error| match error.kind() {
            ErrorKind::Syntax => (self.advise)(error, text, limits),
            _ => error,
        })
    }
}

/// The runner that does `work` on a tree of `L`.
fn runner<L: Language>(work: impl Fn(&Node<L::Form>, &mut Run<'_>) -> Outcome + 'static) -> Runner {
    Rc::new(move |source, tree, run| {
        // An engine may have trees of its own.
        let known = tree.downcast_ref::<Node<L::Form>>().cloned();
        let program = known.map_or_else(|| L::parse(source, run.limits()), Ok)?;
        work(&program, run)
    })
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
