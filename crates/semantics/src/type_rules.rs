//! Typing rules, `Γ ⊢ e : τ`.

use std::cell::RefCell;
use std::collections::HashMap;

use plkit_diagnostics::{Result, Span};
use plkit_syntax::{Node, Print, Tree};
use plkit_values::{Env, Name};

use crate::judgment::as_premise;
use crate::{Formula, Goal, Notation, Run, errors};

/// A type checker that is written as rules, `Γ ⊢ e : τ`.
///
/// Implement [`rule`](Self::rule) with one arm for each rule, and call [`type_of`](Self::type_of) for
/// the premises. `type_of` adds the limits, derivations and a stack that grows. A premise of another
/// shape, such as `τ <: τ′`, is a [`Goal`]. A [`TypeChecker`](crate::TypeChecker) makes the rules a
/// part of a language.
///
/// These rules are for the numbers, the names and the `val` of FVAE:
///
/// ```
/// use plkit_diagnostics::Result;
/// use plkit_fvae::{Env, Expr, Form, parse};
/// use plkit_semantics::{Run, TypeRules, errors};
/// use plkit_syntax::{Node, Print};
///
/// #[derive(Print)]
/// enum Type {
///     #[print("Number", judgment = "num")]
///     Num,
/// }
///
/// struct Typing;
///
/// impl TypeRules for Typing {
///     type Form = Form;
///     type Type = Type;
///     type Context = Env<Node<Type>>;
///
///     fn rule(&mut self, expr: &Expr, types: &Self::Context, run: &mut Run) -> Result<Node<Type>> {
///         match expr.form() {
///             Form::Num(_) => Ok(Type::Num.into()),
///             Form::Id(name) => run.lookup_type(name, types, expr.span()),
///             Form::Val(name, init, body) => {
///                 let bound = self.type_of(init, types, run)?;
///                 self.type_of(body, &types.bind(name, bound), run)
///             }
///             _ => Err(errors::no_rule(expr)),
///         }
///     }
/// }
///
/// let found = Typing.type_of(&parse("val x = 1; x")?, &Env::new(), &mut Run::default())?;
/// assert_eq!(found.to_string(), "Number");
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
pub trait TypeRules: Sized {
    /// The forms of the expressions.
    type Form: Tree;
    /// The forms of the types, which are a tree of their own.
    type Type: Print;
    /// `Γ`. Most often that is an `Env<Node<Self::Type>>`.
    type Context: TypeContext;

    /// What the name of a rule starts with. The rest is the label of its form, as in `τ-Add`.
    const RULE_PREFIX: &str = "τ-";

    /// Applies the one rule that fits `expr`.
    ///
    /// # Errors
    ///
    /// Fails if a premise or a side condition of the rule fails.
    fn rule(
        &mut self,
        expr: &Node<Self::Form>,
        context: &Self::Context,
        run: &mut Run<'_>,
    ) -> Result<Node<Self::Type>>;

    /// What the rules pass from one premise to the next, if the judgments are `Γ, ψ ⊢ e : τ, ψ′`. In
    /// type inference that is the solution so far. By default there is nothing.
    fn depict_state(&self, _notation: &mut Notation) -> Option<Formula> {
        None
    }

    /// The type of `expr` in `context`.
    ///
    /// # Errors
    ///
    /// The error of the first rule that fails, or `limit exceeded`.
    fn type_of(
        &mut self,
        expr: &Node<Self::Form>,
        context: &Self::Context,
        run: &mut Run<'_>,
    ) -> Result<Node<Self::Type>> {
        if run.is_followed() {
            start(self, expr, context, run);
        }
        let found = as_premise(expr.span(), run, |run| self.rule(expr, context, run))?;
        run.notify(|observer| {
            observer.leave_formula(&found, &|notation| {
                let term = notation.term(&found);
                Formula::row(with_state(term, self, notation))
            });
        });
        Ok(found)
    }
}

/// What a type checker knows at some place of a program, `Γ`. Its `Default` is what it knows at the start.
///
/// Implement it for a struct of your own if `Γ` has more than the types of variables. This one has
/// declared types too, and its judgments are `Δ; Γ ⊢ e : τ`:
///
/// ```
/// use plkit_semantics::{Formula, Notation, TypeContext};
/// use plkit_syntax::Node;
/// use plkit_values::Env;
/// # type Type = plkit_fvae::Form;
///
/// #[derive(Clone, Default)]
/// struct Context {
///     declared: Env<Node<Type>>,
///     variables: Env<Node<Type>>,
/// }
///
/// impl TypeContext for Context {
///     fn depict(&self, notation: &mut Notation) -> Formula {
///         let declared = notation.term_environment("Δ", " = ", &self.declared);
///         Formula::row([declared, "; ".into(), notation.type_environment(&self.variables)])
///     }
/// }
/// ```
pub trait TypeContext: Clone + Default + 'static {
    /// The context in a judgment. [`Notation::type_environment`] writes the types of variables.
    fn depict(&self, notation: &mut Notation) -> Formula;
}

impl<T: Print> TypeContext for Env<Node<T>> {
    fn depict(&self, notation: &mut Notation) -> Formula {
        notation.type_environment(self)
    }
}

impl Run<'_> {
    /// The type of the variable `name` at `span`. It adds the side condition `x ∈ Domain(Γ)`.
    ///
    /// # Errors
    ///
    /// `type error`, if `types` does not bind `name`.
    pub fn lookup_type<T: Print>(
        &mut self,
        name: &Name,
        types: &Env<Node<T>>,
        span: Span,
    ) -> Result<Node<T>> {
        let Some(found) = types.get(name) else {
            return Err(errors::untyped_name(name, span, &types.names()));
        };
        self.condition(&|notation| Formula::in_domain(name, notation.type_environment(types)));
        Ok(found)
    }
}

fn start<R: TypeRules>(rules: &R, expr: &Node<R::Form>, context: &R::Context, run: &mut Run<'_>) {
    let formula = |notation: &mut Notation| {
        let context = context.depict(notation);
        let mut parts = with_state(context, rules, notation);
        parts.extend([" ⊢ ".into(), notation.term(expr)]);
        Formula::row(parts)
    };
    let rule = rule_name(R::RULE_PREFIX, expr.label());
    Goal::new(rule, expr.span(), &formula).start(" : ", run);
    run.reach_with(expr.span(), context);
}

/// `first`, followed by the state if the judgments have one.
fn with_state<R: TypeRules>(first: Formula, rules: &R, notation: &mut Notation) -> Vec<Formula> {
    match rules.depict_state(notation) {
        Some(state) => vec![first, ", ".into(), state],
        None => vec![first],
    }
}

/// `prefix` and `label` as one name. An observer may keep it for ever, so it is made only once.
fn rule_name(prefix: &'static str, label: &'static str) -> &'static str {
    thread_local! {
        static NAMES: RefCell<HashMap<[&'static str; 2], &'static str>> = RefCell::default();
    }
    let join = || &*format!("{prefix}{label}").leak();
    NAMES.with_borrow_mut(|names| *names.entry([prefix, label]).or_insert_with(join))
}
