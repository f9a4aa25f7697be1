//! Laziness by hand: each argument is wrapped in a function, a *thunk*, that is called when it is needed.

use plkit_diagnostics::{Limits, Result};
use plkit_fiber::Fiber;
use plkit_lazyrec::{Expr, Form, LazyRec};
use plkit_semantics::{Language, Run};
use plkit_values::{Name, recurse};

use crate::lazyrec_to_fiber;
use crate::support::lazyrec_trees::{call, number};
use crate::support::names::NewNames;
use crate::support::operations::{Bound, Operation};
use crate::support::untranslatable;

/// The limits of each trial run of [`needs_laziness`]. With small numbers, every step is quick.
const TRIAL_STEPS: u64 = 1_000_000;
const TRIAL_INTEGER_BITS: u64 = 8_192;
const TRIAL_BYTES: usize = 64 << 20;

/// Rewrites a LazyRec program so that it no longer matters when arguments are evaluated.
///
/// **Guarantee:** the result gives an integer exactly if the program does, and the same one. That stays
/// true when it is respelled in an eager language. An argument is now computed each time that it is
/// needed, which is call by name and may take far longer.
///
/// ```
/// use plkit_translate::{delay_arguments, lazyrec_to_fiber};
///
/// let program = plkit_lazyrec::parse("(x -> y -> x) 7 (div 1 0)")?;
/// let translated = lazyrec_to_fiber(&delay_arguments(&program)?)?;
/// assert_eq!(translated.to_string(), "(x => y => x(0))(_ => 7)(_ => 1 / 0)");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
///
/// # Errors
///
/// A syntax error at the first record.
pub fn delay_arguments(program: &Expr) -> Result<Expr> {
    let unused = NewNames::beside(program).prefer("_");
    Thunks { unused }.translate(program, &Bound::new())
}

/// Whether respelling `program` in an eager language may lose its value, so that it needs
/// [`delay_arguments`] first. No analysis can decide that, so this runs the program for a while in both
/// ways. If neither run comes to an end, the answer is yes.
pub fn needs_laziness(program: &Expr) -> bool {
    let mut limits = Limits::default().with_steps(TRIAL_STEPS);
    limits.integer_bits = TRIAL_INTEGER_BITS;
    limits.memory = TRIAL_BYTES;
    limits.stack = TRIAL_BYTES;
    let Ok(respelled) = lazyrec_to_fiber(program) else { return false };
    if Fiber::new().eval(&respelled, &mut Run::new(&limits)).is_ok() {
        return false;
    }
    let lazy_result = LazyRec::new().eval(program, &mut Run::new(&limits));
    let fails_anyway = lazy_result.is_err_and(|error| error.kind().is_runtime());
    !fails_anyway
}

struct Thunks {
    /// The parameter of each thunk.
    unused: Name,
}

impl Thunks {
    fn translate(&self, expr: &Expr, bound: &Bound) -> Result<Expr> {
        let form = match expr.form() {
            // ⟦x⟧ = x 0, where 0 is there only because a call needs an argument
            Form::Id(name) if bound.get(name).is_some() => call(name, [number(0)]),

            // ⟦plus⟧ = ⟦a -> b -> plus a b⟧, where it does not have all its arguments
            Form::Id(_) if let Some(operation) = Operation::of(expr, bound) => {
                return self.translate(&as_function(expr, operation), bound);
            }

            Form::Int(_) | Form::Id(_) => expr.form().clone(),

            // ⟦x -> e⟧ = x -> ⟦e⟧
            Form::Fun(param, body) => {
                let inside = bound.bind(param, ());
                Form::Fun(param.clone(), recurse(|| self.translate(body, &inside))?)
            }

            Form::App(head, arguments) => recurse(|| self.application(head, arguments, bound))?,
            Form::Record(_) => return Err(untranslatable("records", expr.span())),
        };
        Ok(Expr::new(form, expr.span()))
    }

    /// ⟦e₀ e₁⟧ = ⟦e₀⟧ (_ -> ⟦e₁⟧), but an operation needs no thunks: ⟦plus a b⟧ = plus ⟦a⟧ ⟦b⟧
    fn application(&self, head: &Expr, arguments: &[Expr], bound: &Bound) -> Result<Form> {
        let arity = Operation::of(head, bound).map(Operation::arity);
        let (head, operands) = match arity {
            Some(arity) if arity <= arguments.len() => (head.clone(), arity),
            _ => (self.translate(head, bound)?, 0),
        };
        let mut translated = Vec::new();
        for operand in &arguments[..operands] {
            translated.push(self.translate(operand, bound)?);
        }
        for argument in &arguments[operands..] {
            translated.push(self.thunk(argument, bound)?);
        }
        Ok(Form::App(head, translated.into()))
    }

    fn thunk(&self, argument: &Expr, bound: &Bound) -> Result<Expr> {
        match argument.form() {
            // A parameter stands for a thunk already.
            Form::Id(name) if bound.get(name).is_some() => Ok(argument.clone()),
            _ => Ok(Form::Fun(self.unused.clone(), self.translate(argument, bound)?).into()),
        }
    }
}

/// `a -> b -> plus a b`, for the `name` of an `operation`.
fn as_function(name: &Expr, operation: Operation) -> Expr {
    let params = &["a", "b", "c"][..operation.arity()];
    let arguments = params.iter().map(|param| Form::Id((*param).into()).into());
    let mut function = Expr::from(Form::App(name.clone(), arguments.collect()));
    for param in params.iter().rev() {
        function = Form::Fun((*param).into(), function).into();
    }
    function
}
