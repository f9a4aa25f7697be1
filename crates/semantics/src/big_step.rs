use plkit_diagnostics::Result;
use plkit_syntax::{Node, Tree};
use plkit_values::{Env, Int, recurse};

use crate::errors::expect_integers;
use crate::run::{track_call_site, with_errors_in};
use crate::{Formula, Notation, Run, RuntimeValue};

/// An evaluator that is written as big-step rules, `σ ⊢ e ⇒ v`.
///
/// Implement [`rule`](Self::rule) with one arm for each rule, and call [`eval`](Self::eval) for
/// the premises. `eval` adds the limits, the observer, a stack that grows, and tail calls.
///
/// This evaluates only the numbers and the sums of FVAE:
///
/// ```
/// use plkit_fvae::{Env, Expr, Form, Int, parse};
/// use plkit_semantics::{BigStep, Conclusion, Run, Step, errors};
///
/// struct Sums;
///
/// impl BigStep for Sums {
///     type Form = Form;
///     type Value = Int;
///
///     fn rule(&mut self, expr: &Expr, env: &Env<Int>, run: &mut Run) -> Conclusion<Self> {
///         match expr.form() {
///             Form::Num(number) => Ok(Step::Value(number.clone())),
///             Form::Add(left, right) => {
///                 let left = self.eval(left, env, run)?;
///                 let right = self.eval(right, env, run)?;
///                 Ok(Step::Value(&left + &right))
///             }
///             _ => Err(errors::no_rule(expr)),
///         }
///     }
/// }
///
/// let sum = Sums.eval(&parse("1 + 2")?, &Env::new(), &mut Run::default())?;
/// assert_eq!(sum, Int::from(3));
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
pub trait BigStep: Sized {
    /// The forms of the expressions.
    type Form: Tree;
    /// The values.
    type Value: RuntimeValue;

    /// Applies the one rule that fits `expr`.
    ///
    /// # Errors
    ///
    /// Fails if a premise or a side condition of the rule fails.
    fn rule(
        &mut self,
        expr: &Node<Self::Form>,
        env: &Env<Self::Value>,
        run: &mut Run<'_>,
    ) -> Conclusion<Self>;

    /// Whether a judgment depends on nothing but its environment, its store and its expression. One
    /// that needs itself is then known never to end.
    const HAS_NO_OTHER_STATE: bool = false;

    /// The store, if the judgments are `σ, M ⊢ e ⇒ v, M′`. By default there is none.
    #[allow(deprecated)]
    fn depict_store(&self, notation: &mut Notation) -> Option<Formula> {
        self.describe_store(notation).map(|text| notation.read(&text))
    }

    /// The value of `expr` in `env`.
    ///
    /// # Errors
    ///
    /// The error of the first rule that fails, or `limit exceeded`.
    #[inline]
    fn eval(
        &mut self,
        expr: &Node<Self::Form>,
        env: &Env<Self::Value>,
        run: &mut Run<'_>,
    ) -> Result<Self::Value> {
        run.depth += 1;
        let value = recurse(|| derive(self, expr.clone(), env.clone(), run));
        run.depth -= 1;
        value
    }

    /// The value of a whole `program` with initial `bindings`. Unlike with [`eval`](Self::eval), an
    /// error in a closure that was bound never points at that closure's own text.
    ///
    /// # Errors
    ///
    /// The error of the first rule that fails, or `limit exceeded`.
    fn eval_program(
        &mut self,
        program: &Node<Self::Form>,
        bindings: &Env<Self::Value>,
        run: &mut Run<'_>,
    ) -> Result<Self::Value> {
        let mut work = |run: &mut Run<'_>| self.eval(program, bindings, run);
        if bindings.id() == 0 { work(run) } else { with_errors_in(program, run, work) }
    }

    #[doc(hidden)]
    #[deprecated = "use `depict_store`"]
    fn describe_store(&self, _notation: &mut Notation) -> Option<String> {
        None
    }

    #[doc(hidden)]
    #[deprecated = "use `errors::expect_integers`, or `Rules::integers` in an extension of FVAE"]
    fn eval_integers(
        &mut self,
        operator: &str,
        [left, right]: [&Node<Self::Form>; 2],
        env: &Env<Self::Value>,
        run: &mut Run<'_>,
    ) -> Result<(Int, Int)> {
        let values = [self.eval(left, env, run)?, self.eval(right, env, run)?];
        expect_integers(operator, [left, right], values)
    }
}

/// What applying one of the rules `R` gives.
pub type Conclusion<R> = Result<Step<<R as BigStep>::Form, <R as BigStep>::Value>>;

/// How a rule concludes.
pub enum Step<F: 'static, V: 'static> {
    /// With this value.
    Value(V),
    /// With the value of its last premise, which then takes no stack.
    Tail(Node<F>, Env<V>),
}

fn derive<R: BigStep>(
    rules: &mut R,
    mut expr: Node<R::Form>,
    mut env: Env<R::Value>,
    run: &mut Run<'_>,
) -> Result<R::Value> {
    // Each tail call leaves a rule that ends with the same value.
    let mut unfinished = 0;
    loop {
        unfinished += 1;
        if run.is_followed() {
            start(rules, &expr, &env, run);
        }
        run.check_depth(run.depth, expr.span())?;
        run.step(expr.span())?;
        match rules.rule(&expr, &env, run)? {
            Step::Tail(premise, scope) => (expr, env) = (premise, scope),
            Step::Value(value) => {
                if run.is_followed() {
                    finish(rules, &value, unfinished, run);
                }
                return Ok(value);
            }
        }
    }
}

// This and `finish` stay out of the frame of `derive`, of which deep recursion needs millions.
#[inline(never)]
fn start<R: BigStep>(rules: &R, expr: &Node<R::Form>, env: &Env<R::Value>, run: &mut Run<'_>) {
    run.notify(|observer| {
        let goal = |notation: &mut Notation| {
            let env = notation.environment(env);
            let mut parts = with_store(env, rules, notation);
            parts.extend([" ⊢ ".into(), notation.term(expr)]);
            Formula::row(parts)
        };
        observer.enter_formula(expr.label(), expr.span(), &goal);
        if R::HAS_NO_OTHER_STATE {
            observer.checkpoint(expr.span(), &goal);
        }
    });
    track_call_site(expr, run.depth, run);
    run.reach(expr.span(), env);
}

#[inline(never)]
fn finish<R: BigStep>(rules: &R, value: &R::Value, unfinished: u64, run: &mut Run<'_>) {
    if let Some(call_sites) = &mut run.call_sites {
        call_sites.leave(run.depth);
    }
    run.notify(|observer| {
        for _ in 0..unfinished {
            observer.leave_formula(value, &|notation| {
                Formula::row(with_store(value.depict(notation), rules, notation))
            });
        }
    });
}

/// `first`, followed by the store if the judgments have one.
fn with_store<R: BigStep>(first: Formula, rules: &R, notation: &mut Notation) -> Vec<Formula> {
    match rules.depict_store(notation) {
        Some(store) => vec![first, ", ".into(), store],
        None => vec![first],
    }
}
