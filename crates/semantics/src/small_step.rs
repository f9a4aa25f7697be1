//! Machines with a stack of tasks and a stack of values, `k || s`.

mod continuation;
mod stacks;

use plkit_diagnostics::{Result, Span};
use plkit_syntax::{Node, Tree};
use plkit_values::Env;

pub use self::continuation::Continuation;
pub use self::stacks::Stacks;
use crate::run::{track_call_site, with_errors_in};
use crate::{Formula, Notation, Observer, Run, RuntimeValue};

/// An evaluator that is written as a machine, `k || s → k′ || s′`.
///
/// `k` is a stack of [`Task`]s, and `s` a stack of values. Implement [`step`](Self::step) with one arm
/// for each step. [`eval`](Self::eval) takes the steps, and adds the limits, traces,
/// the detection of cycles, and what a REPL needs. Set the language's
/// [`SEMANTICS`](crate::Language::SEMANTICS) to `SmallStep`.
///
/// This machine evaluates only the numbers and the sums of FVAE:
///
/// ```
/// use plkit_diagnostics::Result;
/// use plkit_fvae::{Env, Expr, Form, Int, parse};
/// use plkit_semantics::{Formula, Notation, Run, SmallStep, Stacks, Task, errors};
///
/// #[derive(Clone)]
/// enum Work {
///     /// `(σ ⊢ e)`
///     Eval(Env<Int>),
///     /// `(+)`
///     Add,
/// }
///
/// impl Task for Work {
///     type Form = Form;
///     type Value = Int;
///
///     fn environment(&self) -> Option<&Env<Int>> {
///         if let Work::Eval(env) = self { Some(env) } else { None }
///     }
///
///     fn depict(&self, expr: &Expr, notation: &mut Notation) -> Formula {
///         match self {
///             Work::Eval(_) => notation.term(expr),
///             Work::Add => "(+)".into(),
///         }
///     }
/// }
///
/// struct Sums;
///
/// impl SmallStep for Sums {
///     type Task = Work;
///
///     fn step(&mut self, task: Work, expr: &Expr, stacks: &mut Stacks<Work>, _: &mut Run) -> Result<&'static str> {
///         match (&task, expr.form()) {
///             (Work::Eval(_), Form::Num(number)) => {
///                 stacks.push_value(number.clone());
///                 Ok("Num")
///             }
///             (Work::Eval(_), Form::Add(left, right)) => {
///                 stacks.push_task(Work::Add, expr);
///                 stacks.push_task(task.clone(), right);
///                 stacks.push_task(task, left);
///                 Ok("Add1")
///             }
///             (Work::Add, _) => {
///                 let right = stacks.pop_value()?;
///                 let left = stacks.pop_value()?;
///                 stacks.push_value(left + right);
///                 Ok("Add2")
///             }
///             _ => Err(errors::no_rule(expr)),
///         }
///     }
/// }
///
/// let sum = Sums.eval(Work::Eval(Env::new()), &parse("1 + 2")?, &mut Run::default())?;
/// assert_eq!(sum, Int::from(3));
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
pub trait SmallStep: Sized {
    /// The items of `k`.
    type Task: Task;

    /// Whether the rest of a run depends on nothing but the two stacks and the store. A run that comes
    /// back to an earlier state is then known never to end. By default that is taken to hold only for a
    /// machine that has no fields.
    const HAS_NO_OTHER_STATE: bool = size_of::<Self>() == 0;

    /// Does `task`, which has just been taken off `k`, and gives the name of that step. `expr` is the
    /// expression that the task is for.
    ///
    /// # Errors
    ///
    /// Fails if no step applies, as when a number is called.
    fn step(
        &mut self,
        task: Self::Task,
        expr: &Expr<Self>,
        stacks: &mut Stacks<Self::Task>,
        run: &mut Run<'_>,
    ) -> Result<&'static str>;

    /// The store, if the states are `k || s, M`. By default there is none.
    fn depict_store(&self, _notation: &mut Notation) -> Option<Formula> {
        None
    }

    /// Takes steps from `first :: □ || ■`, where `first` is for `expr`, to `□ || v :: ■`, and gives `v`.
    ///
    /// # Errors
    ///
    /// The error of the first step that fails, or `limit exceeded`.
    fn eval(
        &mut self,
        first: Self::Task,
        expr: &Expr<Self>,
        run: &mut Run<'_>,
    ) -> Result<<Self::Task as Task>::Value> {
        let mut stacks = Stacks::default();
        stacks.push_task(first, expr);
        run.notify(|observer| report(self, &mut stacks, "Start", expr.span(), observer));

        while let Some((task, expr)) = stacks.pop_task() {
            track_call_site(&expr, stacks.waiting_tasks(), run);
            run.check_depth(stacks.waiting_tasks(), expr.span())?;
            run.step(expr.span())?;
            match task.environment() {
                Some(env) => run.reach(expr.span(), env),
                None => run.notify(|observer| observer.finishing_step()),
            }
            let rule = self.step(task, &expr, &mut stacks, run)?;
            run.notify(|observer| report(self, &mut stacks, rule, expr.span(), observer));
        }
        stacks.pop_value()
    }

    /// Like [`eval`](Self::eval), for a `program` whose first environment may hold closures that were
    /// written in another text, such as a library. An error inside such a closure is moved to the
    /// call in `program` that led there, so that it can be shown in the text of `program`.
    ///
    /// # Errors
    ///
    /// The error of the first step that fails, or `limit exceeded`.
    fn eval_program(
        &mut self,
        first: Self::Task,
        program: &Expr<Self>,
        run: &mut Run<'_>,
    ) -> Result<<Self::Task as Task>::Value> {
        // The empty environment has the id 0.
        let has_bindings = first.environment().is_some_and(|env| env.id() != 0);
        let work = |run: &mut Run<'_>| self.eval(first, program, run);
        if has_bindings { with_errors_in(program, run, work) } else { work(run) }
    }
}

/// An item of a machine's stack `k`, such as `σ ⊢ e` or `(+)`. [`SmallStep`] has an example.
///
/// Beside each task, the stack keeps the expression that it is for: `e`, or the sum that `(+)` finishes.
pub trait Task: Clone + 'static {
    /// The forms of the expressions.
    type Form: Tree;
    /// The values.
    type Value: RuntimeValue;

    /// Whether a state is written `⟨k || s⟩`, and not `k || s`.
    const HAS_BRACKETED_STATES: bool = false;

    /// The `σ` of a task `σ ⊢ e`. A task that finishes the work of an earlier step gives none.
    fn environment(&self) -> Option<&Env<Self::Value>>;

    /// The task in a trace. It must show all that the task holds, or else two states that go on
    /// differently would seem to make a cycle.
    fn depict(&self, expr: &Node<Self::Form>, notation: &mut Notation) -> Formula;
}

/// An expression of the machine `M`.
type Expr<M> = Node<<<M as SmallStep>::Task as Task>::Form>;

/// Tells `observer` that `rule`, applied at `span`, has led to the present state.
fn report<M: SmallStep>(
    machine: &M,
    stacks: &mut Stacks<M::Task>,
    rule: &'static str,
    span: Span,
    observer: &mut dyn Observer,
) {
    let state = stacks.capture();
    let span = state.next_span().unwrap_or(span);
    let depict = |notation: &mut Notation| {
        let mut parts = Vec::from(state.stacks(notation));
        if let Some(store) = machine.depict_store(notation) {
            parts.extend([", ".into(), store]);
        }
        if <M::Task as Task>::HAS_BRACKETED_STATES {
            parts.insert(0, "⟨".into());
            parts.push("⟩".into());
        }
        Formula::row(parts)
    };
    observer.pending_work(state.tasks.len());
    observer.state_formula(rule, span, &depict);
    if M::HAS_NO_OTHER_STATE {
        observer.checkpoint(span, &depict);
    }
}
