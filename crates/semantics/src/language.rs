use std::fmt::Display;

use plkit_diagnostics::{Limits, Result};
use plkit_syntax::grammar::Rule;
use plkit_syntax::{Lexicon, Node, Tree};

use crate::{Run, Setup, TypeChecker};

/// A language: its grammar and its evaluator. A value of the type is one choice of strategies.
///
/// ```
/// use plkit_diagnostics::{Limits, Result};
/// use plkit_semantics::Language;
///
/// /// Works for any language.
/// fn value_of(language: &impl Language, source: &str) -> Result<String> {
///     let value = language.run(source, &Limits::default().with_steps(1_000))?;
///     Ok(value.to_string())
/// }
///
/// assert_eq!(value_of(&plkit_fvae::Fvae::new(), "6 * 7")?, "42");
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
///
/// `crates/plkit/examples/new_language.rs` implements the trait for a new language.
pub trait Language: 'static {
    /// The forms of its syntax tree.
    type Form: Tree + Default;
    /// What its programs evaluate to.
    type Value: Display;

    /// Its keywords, and its advice on syntax errors.
    const LEXICON: Lexicon;
    /// The kind of rules that its evaluator follows.
    const SEMANTICS: Semantics = Semantics::BigStep;
    /// The kinds of error that it makes with [`Diagnostic::of_own_kind`](plkit_diagnostics::Diagnostic::of_own_kind).
    const ERROR_KINDS: &[&str] = &[];

    /// The name of this variant, such as `fvae` or `fvae:dynamic`.
    fn name(&self) -> String;

    /// The parser of a whole program.
    fn grammar<'t>() -> Rule<'t, Node<Self::Form>>;

    /// The phase that checks a program before it runs. By default there is none.
    fn type_checker(&self) -> Option<TypeChecker<Self::Form>> {
        None
    }

    /// Evaluates `program`, within the limits of `run` and in sight of its observer. It does not check
    /// types first, as [`run`](Self::run) does.
    ///
    /// # Errors
    ///
    /// The first run-time error of the program, or `limit exceeded`.
    fn eval(&self, program: &Node<Self::Form>, run: &mut Run<'_>) -> Result<Self::Value>;

    /// Shows `program` after desugaring. By default a language has no sugar.
    fn show_core(program: &Node<Self::Form>, view: View) -> String {
        view.show(program)
    }

    /// Shows `program` after desugaring, within the limits of `run`.
    ///
    /// # Errors
    ///
    /// `limit exceeded`.
    fn print_core(program: &Node<Self::Form>, view: View, run: &mut Run<'_>) -> Result<String> {
        run.print(&Self::show_core(program, view), program.span())
    }

    /// The strategies and the initial bindings. A faster engine needs these. If this is `None`, only
    /// [`eval`](Self::eval) runs programs.
    fn setup(&self) -> Option<Setup> {
        None
    }

    /// Reads a program.
    ///
    /// # Errors
    ///
    /// A syntax error, or `limit exceeded` if the text is too long or nests too deep.
    fn parse(source: &str, limits: &Limits) -> Result<Node<Self::Form>> {
        Self::LEXICON.scan(source, limits)?.parse_program(Self::grammar)
    }

    /// Reads a program, checks it if the language has types, and evaluates it.
    ///
    /// # Errors
    ///
    /// A syntax error, a type error, the first run-time error of the program, or `limit exceeded`.
    fn run(&self, source: &str, limits: &Limits) -> Result<Self::Value> {
        let mut run = Run::new(limits);
        let program = Self::parse(source, limits)?;
        if let Some(checker) = self.type_checker() {
            checker.check(&program, &mut run)?;
        }
        self.eval(&program, &mut run)
    }
}

/// The kind of rules that define a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// Judgments with premises, which make a derivation.
    BigStep,
    /// Steps from one state to the next, which make a trace.
    SmallStep,
}

/// A way to show a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// As one line of concrete syntax that parses back.
    Text,
    /// As an indented outline of its nodes.
    Outline,
}

impl View {
    /// Shows `tree` in this way.
    pub fn show<F: Tree>(self, tree: &Node<F>) -> String {
        match self {
            Self::Text => tree.to_string(),
            Self::Outline => tree.outline(),
        }
    }

    /// Shows `tree` in this way, within the limits of `run`.
    ///
    /// # Errors
    ///
    /// `limit exceeded`.
    pub fn print<F: Tree>(self, tree: &Node<F>, run: &mut Run<'_>) -> Result<String> {
        let printed = match self {
            Self::Text => run.print(tree, tree.span()),
            Self::Outline => run.print(&tree.outlined(), tree.span()),
        };
        printed.map_err(|error| error.with_label("stopped while printing this"))
    }
}

/// `language`, and after a colon each strategy that is not a default one.
pub fn variant_name(language: &str, strategies: &[&str]) -> String {
    let unusual = strategies.iter().filter(|name| !matches!(**name, "static" | "persistent"));
    unusual.fold(language.to_owned(), |name, strategy| format!("{name}:{strategy}"))
}
