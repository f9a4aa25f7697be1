//! The machine of X-FIBER, `k || s → k′ || s′`. Read it beside `specs/xfiber.md`.
//!
//! `k` is a stack of tasks, and `s` a stack of values. Each step takes the top task. The task
//! `σ, H ⊢ e` evaluates the expression `e` in the environment `σ`, under the exception handler `H`. Its
//! steps are in `start`. Every other task uses values from `s`, and its step is in `step`.
//!
//! Beside each task, the machine keeps the expression that it is for, so that an error can point there.
//! `state.rs` has the tasks, and FIBER's `primitives` do the work on values.

use plkit_diagnostics::{Result, Span};
use plkit_fiber::List;
use plkit_fiber::extension::primitives;
use plkit_semantics::internal::track_call_site;
use plkit_semantics::{Observer, Run, Step, errors};
use plkit_values::{Env, Scoping, Shared};

use crate::stack::LiveStack;
use crate::state::{Context, Handler, Task};
use crate::{Continuation, Core, CoreControl, CoreForm, Function, Value};

/// `σ, · ⊢ e :: □ || ■  →*  □ || v :: ■`
pub(crate) fn eval(
    program: &Core,
    env: &Env<Value>,
    scoping: &impl Scoping,
    run: &mut Run,
) -> Result<Value> {
    let mut machine = Machine { tasks: LiveStack::new(), values: LiveStack::new(), scoping };
    machine.eval_next(Context { env: env.clone(), handler: None }, program);
    run.notify(|observer| machine.report("Start", program.span(), observer));

    while let Some((task, expr)) = machine.tasks.pop() {
        track_call_site(&expr, machine.tasks.len(), run);
        run.check_depth(machine.tasks.len(), expr.span())?;
        run.step(expr.span())?;

        let rule = task.rule(&expr);
        if !matches!(task, Task::Eval(_)) {
            run.notify(|observer| observer.finishing_step());
        }
        machine.step(task, &expr, run)?;
        run.notify(|observer| machine.report(rule, expr.span(), observer));
    }
    Ok(machine.pop())
}

struct Machine<'a, S> {
    /// `k`
    tasks: LiveStack<(Task, Core)>,
    /// `s`
    values: LiveStack<Value>,
    scoping: &'a S,
}

impl<S: Scoping> Machine<'_, S> {
    /// The steps from `σ, H ⊢ e :: k || s`.
    fn start(&mut self, context: Context, expr: &Core, run: &mut Run) -> Result<()> {
        let env = &context.env;
        run.reach(expr.span(), env);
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
            CoreForm::If(test, yes, no, written) => {
                let parts = [test, yes, no].map(Core::clone);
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
            CoreForm::Extension(CoreControl::Throw(exception)) => {
                self.schedule(&context, [exception], Task::Throw(context.handler.clone()), expr);
            }

            // → σ′, H ⊢ e :: k || s, where σ′ = σ[x₁ ↦ ⟨…, σ′⟩, …]
            CoreForm::Rec(functions, body) => {
                self.eval_next(context.with_env(primitives::define(functions, env)), body);
            }

            // → σ[x ↦ ⟨k || s⟩], H ⊢ e :: k || s
            CoreForm::Extension(CoreControl::Vcc(name, body)) => {
                let current = Value::Function(Function::Continuation(self.capture()).into());
                self.eval_next(context.with_env(env.bind(name, current)), body);
            }

            // → σ, ⟨e₂, σ, k || s, H⟩ ⊢ e₁ :: k || s
            CoreForm::Extension(CoreControl::Try(body, handler)) => {
                let env = env.clone();
                let continuation = self.capture();
                let handler = Shared::new(Handler { expr: handler.clone(), context, continuation });
                self.eval_next(Context { env, handler: Some(handler) }, body);
            }
        }
        Ok(())
    }

    /// The step from `task :: k || s`.
    fn step(&mut self, task: Task, expr: &Core, run: &mut Run) -> Result<()> {
        match task {
            Task::Eval(context) => self.start(context, expr, run)?,

            // (⊕) :: k || n₂ :: n₁ :: s → k || n₁ ⊕ n₂ :: s
            Task::Op(operation) => {
                let right = self.pop();
                let left = self.pop();
                self.push(primitives::operate(&operation, &left, &right, run)?);
            }

            // (σ, H, e₁, e₂) :: k || true :: s → σ, H ⊢ e₁ :: k || s, and e₂ for false
            Task::Branch(context, [test, yes, no], written) => {
                let truth = primitives::truth(&self.pop(), &test, written)?;
                self.eval_next(context, if truth { &yes } else { &no });
            }

            // ((i)) :: k || vᵢ :: … :: v₁ :: s → k || (v₁, …, vᵢ) :: s
            Task::Tuple(length) => {
                let elements = self.pop_many(length);
                self.push(Value::Tuple(elements.into_iter().collect()));
            }

            // (Cons) :: k || v₂ :: v₁ :: s → k || Cons v₁ v₂ :: s
            Task::Cons(tail) => {
                let rest = self.pop();
                let head = self.pop();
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
                let env = context.env.bind(name, self.pop());
                self.eval_next(context.with_env(env), &body);
            }

            // (@i) has two steps, one for a closure and one for a continuation.
            Task::Call(count, context, callee) => self.call(count, &context, &callee, run)?,

            // (⟨e, σ, k′ || s′, H⟩) :: k || v :: s → σ, H ⊢ e :: (↔) :: (@1) :: k′ || v :: s′
            Task::Throw(handler) => {
                let exception = self.pop();
                let Some(handler) = handler else {
                    return Err(errors::uncaught_exception(&exception, expr.span()));
                };
                let Handler { expr, context, continuation } = &*handler;
                self.restore(continuation);
                self.push(exception);
                self.tasks.push((Task::Call(1, context.clone(), expr.clone()), expr.clone()));
                self.schedule(context, [expr], Task::Swap, expr);
            }

            // (↔) :: k || v₂ :: v₁ :: s → k || v₁ :: v₂ :: s
            Task::Swap => {
                let top = self.pop();
                let below = self.pop();
                self.push(top);
                self.push(below);
            }
        }
        Ok(())
    }

    /// The steps from `(@i) :: k || vᵢ :: … :: v₁ :: v :: s`.
    fn call(
        &mut self,
        count: usize,
        context: &Context,
        callee: &Core,
        run: &mut Run,
    ) -> Result<()> {
        let arguments = self.pop_many(count);
        let function = match self.pop() {
            Value::Function(function) => function,
            other => return Err(errors::not_a_function(callee, &other)),
        };
        match &*function {
            // v = ⟨λx₁ … xᵢ.e, σ⟩ → σ[x₁ ↦ v₁, …], H ⊢ e :: k || s
            Function::Closure(closure) => {
                match closure.apply(callee, arguments, &context.env, self.scoping, run)? {
                    Step::Tail(body, env) => self.eval_next(context.with_env(env), &body),
                    Step::Value(from_host) => self.push(from_host),
                }
            }

            // v = ⟨k′ || s′⟩ → k′ || v₁ :: s′
            Function::Continuation(continuation) => {
                primitives::check_arity(callee, 1, count)?;
                self.restore(continuation);
                arguments.into_iter().for_each(|argument| self.push(argument));
            }
        }
        Ok(())
    }

    /// Puts the evaluation of `operands`, from left to right, and then `task` in front of `k`.
    fn schedule<'e, I>(&mut self, context: &Context, operands: I, task: Task, expr: &Core)
    where
        I: IntoIterator<Item = &'e Core, IntoIter: DoubleEndedIterator>,
    {
        self.tasks.push((task, expr.clone()));
        operands.into_iter().rev().for_each(|operand| self.eval_next(context.clone(), operand));
    }

    /// Puts `σ, H ⊢ e` in front of `k`.
    fn eval_next(&mut self, context: Context, expr: &Core) {
        self.tasks.push((Task::Eval(context), expr.clone()));
    }

    /// Tells `observer` that `rule`, applied at `span`, has led to the present state.
    fn report(&mut self, rule: &'static str, span: Span, observer: &mut dyn Observer) {
        let state = self.capture();
        let span = state.tasks.split().map_or(span, |((_, next), _)| next.span());
        observer.state_formula(rule, span, &|notation| state.depict(notation));
        observer.checkpoint(span, &|notation| state.depict(notation));
    }

    /// The present `k || s`.
    fn capture(&mut self) -> Continuation {
        Continuation { tasks: self.tasks.capture(), values: self.values.capture() }
    }

    fn restore(&mut self, continuation: &Continuation) {
        self.tasks.restore(&continuation.tasks);
        self.values.restore(&continuation.values);
    }

    fn push(&mut self, value: Value) {
        self.values.push(value);
    }

    fn pop(&mut self) -> Value {
        self.values.pop().expect("each task follows the evaluation of its operands")
    }

    fn pop_many(&mut self, count: usize) -> Vec<Value> {
        let mut values: Vec<_> = (0..count).map(|_| self.pop()).collect();
        values.reverse();
        values
    }

    /// Replaces the top value by what `change` makes of it.
    fn map_top(&mut self, change: impl FnOnce(&Value) -> Result<Value>) -> Result<()> {
        let changed = change(&self.pop())?;
        self.push(changed);
        Ok(())
    }
}
