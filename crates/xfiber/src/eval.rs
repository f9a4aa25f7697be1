//! The machine of X-FIBER, `k || s → k′ || s′`. Read it beside `specs/xfiber.md`.
//!
//! `k` is a stack of tasks, and `s` a stack of values. Each step takes the top task. The task
//! `σ, H ⊢ e` evaluates the expression `e` in the environment `σ`, under the exception handler `H`. Its
//! steps are in `start`. Every other task uses values from `s`, and its step is in `apply`.
//!
//! Beside each task, the machine keeps the expression that it is for, so that an error can point there.
//! `state.rs` has the tasks, and FIBER's `primitives` do the work on values. `F` is the
//! functions of the language, which an extension may choose.

use plkit_diagnostics::Result;
use plkit_fiber::extension::primitives;
use plkit_fiber::{CoreForm, List, Value};
use plkit_semantics::{Formula, Notation, Run, SmallStep, Stacks, Step, errors};
use plkit_syntax::Includes;
use plkit_values::Shared;

use crate::Continuation;
use crate::extension::{CoreControlForm, Steps, WithContinuations};
use crate::state::{Context, Core, Handler, Task};

/// X-FIBER's machine, with the `Steps` that the language adds to it.
pub(crate) struct Machine<'a, S>(pub(crate) &'a mut S);

impl<F: WithContinuations, S: Steps<Function = F>> SmallStep for Machine<'_, S> {
    type Task = Task<F>;

    const HAS_NO_OTHER_STATE: bool = S::HAS_NO_OTHER_STATE;

    fn step(
        &mut self,
        task: Task<F>,
        expr: &Core<F>,
        stacks: &mut Stacks<Task<F>>,
        run: &mut Run,
    ) -> Result<&'static str> {
        let rule = task.rule(expr);
        State { stacks, steps: self.0 }.apply(task, expr, run)?;
        Ok(rule)
    }

    fn depict_store(&self, notation: &mut Notation) -> Option<Formula> {
        self.0.depict_store(notation)
    }
}

/// The state that a step changes.
struct State<'a, F: WithContinuations, S> {
    /// `k || s`
    stacks: &'a mut Stacks<Task<F>>,
    steps: &'a mut S,
}

impl<F: WithContinuations, S: Steps<Function = F>> State<'_, F, S> {
    /// The steps from `σ, H ⊢ e :: k || s`.
    fn start(&mut self, context: Context<F>, expr: &Core<F>, run: &mut Run) -> Result<()> {
        let env = &context.env;
        match expr.form() {
            // → k || v :: s
            CoreForm::Id(name) => self.push(primitives::lookup(name, env, expr.span(), run)?),
            CoreForm::Int(number) => self.push(Value::Int(number.clone())),
            CoreForm::Bool(truth) => self.push(Value::Bool(*truth)),
            CoreForm::Nil => self.push(Value::List(List::default())),
            CoreForm::Fun(lambda) => self.push(Value::closure(lambda, env)),

            // → σ, H ⊢ e₁ :: … :: σ, H ⊢ eᵢ :: (task) :: k || s
            CoreForm::Op(operation) => {
                let operands = [&operation.left, &operation.right];
                self.schedule(&context, operands, Task::Op(operation.clone()), expr);
            }
            // `written` says which sugar a form came from, so that an error can speak of that.
            CoreForm::If(test, yes, no, written) => {
                let parts = [test.clone(), yes.clone(), no.clone()];
                self.schedule(
                    &context,
                    [test],
                    Task::Branch(context.clone(), parts, *written),
                    expr,
                );
            }
            CoreForm::Tuple(elements) => {
                self.schedule(&context, elements, Task::Tuple(elements.len()), expr);
            }
            CoreForm::Proj(tuple, index, written) => {
                let project = Task::Proj(tuple.clone(), index.clone(), *written);
                self.schedule(&context, [tuple], project, expr);
            }
            CoreForm::Cons(head, tail) => {
                self.schedule(&context, [head, tail], Task::Cons(tail.clone()), expr);
            }
            CoreForm::IsEmpty(list, written) => {
                self.schedule(&context, [list], Task::IsEmpty(list.clone(), *written), expr);
            }
            CoreForm::Head(list) => self.schedule(&context, [list], Task::Head(list.clone()), expr),
            CoreForm::Tail(list) => self.schedule(&context, [list], Task::Tail(list.clone()), expr),
            CoreForm::Val(name, init, body) => {
                let bind = Task::Bind(name.clone(), context.clone(), body.clone());
                self.schedule(&context, [init], bind, expr);
            }
            CoreForm::App(callee, arguments) => {
                let call = Task::Call(arguments.len(), context.clone(), callee.clone());
                self.schedule(&context, [callee].into_iter().chain(arguments), call, expr);
            }
            CoreForm::Test(tested, ty) => self.schedule(&context, [tested], Task::Test(*ty), expr),

            // → σ′, H ⊢ e :: k || s, where σ′ = σ[x₁ ↦ ⟨…, σ′⟩, …]
            CoreForm::Rec(functions, body) => {
                self.eval_next(context.with_env(primitives::define(functions, env)), body);
            }

            CoreForm::Extension(form) => match form.project() {
                Some(control) => self.start_control(context, control, expr),
                None => self.start_extension(context, expr),
            },
        }
        Ok(())
    }

    /// The steps from `σ, H ⊢ e :: k || s`, for the forms that X-FIBER adds to FIBER.
    fn start_control(
        &mut self,
        context: Context<F>,
        form: CoreControlForm<CoreForm<F::Core>>,
        expr: &Core<F>,
    ) {
        match form {
            // → σ[x ↦ ⟨k || s⟩], H ⊢ e :: k || s
            CoreControlForm::Vcc(name, body) => {
                let current = F::from_continuation(Continuation(self.stacks.capture()));
                let env = context.env.bind(name, Value::Function(current.into()));
                self.eval_next(context.with_env(env), &body);
            }

            // → σ, H ⊢ e :: (H) :: k || s
            CoreControlForm::Throw(exception) => {
                self.schedule(&context, [&exception], Task::Throw(context.handler.clone()), expr);
            }

            // → σ, ⟨e₂, σ, k || s, H⟩ ⊢ e₁ :: k || s
            CoreControlForm::Try(body, handler) => {
                let env = context.env.clone();
                let continuation = self.stacks.capture();
                let handler = Shared::new(Handler { expr: handler, context, continuation });
                self.eval_next(Context { env, handler: Some(handler) }, &body);
            }
        }
    }

    /// A form that an extension has added starts like an operator: with its operands.
    fn start_extension(&mut self, context: Context<F>, expr: &Core<F>) {
        let operands = self.steps.operands(expr);
        self.schedule(&context, &operands, Task::Extension(operands.len(), context.clone()), expr);
    }

    /// The step from `task :: k || s`.
    fn apply(&mut self, task: Task<F>, expr: &Core<F>, run: &mut Run) -> Result<()> {
        match task {
            Task::Eval(context) => self.start(context, expr, run)?,

            // (⊕) :: k || n₂ :: n₁ :: s → k || n₁ ⊕ n₂ :: s
            Task::Op(operation) => {
                let right = self.pop()?;
                let left = self.pop()?;
                self.push(primitives::operate(&operation, &left, &right, run)?);
            }

            // (σ, H, e₁, e₂) :: k || true :: s → σ, H ⊢ e₁ :: k || s, and e₂ for false
            Task::Branch(context, [test, yes, no], written) => {
                let truth = primitives::truth(&self.pop()?, &test, written)?;
                self.eval_next(context, if truth { &yes } else { &no });
            }

            // ((i)) :: k || vᵢ :: … :: v₁ :: s → k || (v₁, …, vᵢ) :: s
            Task::Tuple(length) => {
                let elements = self.pop_many(length)?;
                self.push(Value::Tuple(elements.into_iter().collect()));
            }

            // (Cons) :: k || v₂ :: v₁ :: s → k || Cons v₁ v₂ :: s
            Task::Cons(tail) => {
                let rest = self.pop()?;
                let head = self.pop()?;
                self.push(primitives::cons(head, &rest, &tail)?);
            }

            // (task) :: k || v :: s → k || v′ :: s
            Task::Proj(tuple, index, written) => {
                self.map_top(|value| primitives::project(value, &tuple, &index, written))?;
            }
            Task::IsEmpty(list, written) => {
                self.map_top(|value| primitives::is_empty(value, &list, written).map(Value::Bool))?;
            }
            Task::Head(list) => self.map_top(|value| primitives::head(value, &list))?,
            Task::Tail(list) => self.map_top(|value| primitives::tail(value, &list))?,
            Task::Test(ty) => self.map_top(|value| Ok(Value::Bool(value.has_type(ty))))?,

            // (x, σ, H, e) :: k || v :: s → σ[x ↦ v], H ⊢ e :: k || s
            Task::Bind(name, context, body) => {
                let env = context.env.bind(name, self.pop()?);
                self.eval_next(context.with_env(env), &body);
            }

            // (@i) has two steps, one for a closure and one for a continuation.
            Task::Call(count, context, callee) => self.call(count, &context, &callee, run)?,

            // (⟨e, σ, k′ || s′, H⟩) :: k || v :: s → σ, H ⊢ e :: (↔) :: (@1) :: k′ || v :: s′
            Task::Throw(handler) => {
                let exception = self.pop()?;
                let Some(handler) = handler else {
                    return Err(errors::uncaught_exception(&exception, expr.span()));
                };
                let Handler { expr: catch, context, continuation } = &*handler;
                self.stacks.restore(continuation);
                self.push(exception);
                self.stacks.push_task(Task::Call(1, context.clone(), catch.clone()), catch);
                self.schedule(context, [catch], Task::Swap, catch);
            }

            // (↔) :: k || v₂ :: v₁ :: s → k || v₁ :: v₂ :: s
            Task::Swap => {
                let top = self.pop()?;
                let below = self.pop()?;
                self.push(top);
                self.push(below);
            }

            Task::Extension(count, context) => {
                let operands = self.pop_many(count)?;
                let step = self.steps.finish(expr, operands, &context.env, run)?;
                self.go_on(step, &context);
            }
        }
        Ok(())
    }

    /// The steps from `(@i) :: k || vᵢ :: … :: v₁ :: v :: s`.
    fn call(
        &mut self,
        count: usize,
        context: &Context<F>,
        callee: &Core<F>,
        run: &mut Run,
    ) -> Result<()> {
        let arguments = self.pop_many(count)?;
        let value = self.pop()?;
        let Value::Function(function) = &value else {
            return Err(errors::not_a_function(callee, &value));
        };

        // v = ⟨λx₁ … xᵢ.e, σ⟩ → σ[x₁ ↦ v₁, …], H ⊢ e :: k || s
        if let Some(closure) = function.as_closure() {
            let step = closure.apply(callee, arguments, &context.env, self.steps.scoping(), run)?;
            self.go_on(step, context);
            return Ok(());
        }

        // v = ⟨k′ || s′⟩ → k′ || v₁ :: s′
        let Some(Continuation(continuation)) = function.as_continuation() else {
            return Err(errors::not_a_function(callee, &value));
        };
        primitives::check_arity(callee, 1, count)?;
        self.stacks.restore(continuation);
        arguments.into_iter().for_each(|argument| self.push(argument));
        Ok(())
    }

    /// Puts the evaluation of `operands`, from left to right, and then `task` in front of `k`.
    fn schedule<'e, I>(&mut self, context: &Context<F>, operands: I, task: Task<F>, expr: &Core<F>)
    where
        I: IntoIterator<Item = &'e Core<F>, IntoIter: DoubleEndedIterator>,
    {
        self.stacks.push_task(task, expr);
        operands.into_iter().rev().for_each(|operand| self.eval_next(context.clone(), operand));
    }

    /// Puts `σ, H ⊢ e` in front of `k`.
    fn eval_next(&mut self, context: Context<F>, expr: &Core<F>) {
        self.stacks.push_task(Task::Eval(context), expr);
    }

    /// Goes on with a value, or with an expression under the handler of `context`.
    fn go_on(&mut self, step: Step<CoreForm<F::Core>, Value<F>>, context: &Context<F>) {
        match step {
            Step::Tail(body, env) => self.eval_next(context.with_env(env), &body),
            Step::Value(value) => self.push(value),
        }
    }

    fn push(&mut self, value: Value<F>) {
        self.stacks.push_value(value);
    }

    fn pop(&mut self) -> Result<Value<F>> {
        self.stacks.pop_value()
    }

    fn pop_many(&mut self, count: usize) -> Result<Vec<Value<F>>> {
        let mut values = Vec::with_capacity(count);
        for _ in 0..count {
            values.push(self.pop()?);
        }
        values.reverse();
        Ok(values)
    }

    /// Replaces the top value by what `change` makes of it.
    fn map_top(&mut self, change: impl FnOnce(&Value<F>) -> Result<Value<F>>) -> Result<()> {
        let changed = change(&self.pop()?)?;
        self.push(changed);
        Ok(())
    }
}
