//! The reductions of LazyRec, under call by need. Read them beside `specs/lazyrec.md`.
//!
//! The evaluator is a machine whose state is a [`Focus`] and a stack of [`Frame`]s. A frame is a term
//! with a hole, `□`. To evaluate `plus (mult 2 3) 4`, for example, the machine pushes the frame
//! `plus □ 4` and moves the focus to `mult 2 3`. When the focus is a value, it fills the top frame.
//!
//! An argument or a field is a *thunk*: a computation that is put off until its value is needed, and
//! that then remembers the value. The reduction Field is in `need`, Beta and Record are in `apply`, and
//! the operations are in `fill`.
//!
//! These steps stop as soon as a term is known to be an integer, a function or a record. That is its
//! *weak head normal form*, a [`Whnf`]. An operation that lacks arguments, such as `plus 1`, is a
//! function too, and is kept as a [`Spine`]: a head with a list of arguments. `normalize.rs` then
//! reduces the parts of the result, and `evaluator.rs` has the loop that takes one step after another.

use std::rc::Rc;

use plkit_diagnostics::Result;
use plkit_semantics::Run;
use plkit_syntax::Node;

use crate::evaluator::Evaluator;
use crate::operation::Operation;
use crate::state::{Application, Focus, Frame, Operand, Reduction};
use crate::thunk::{Env, Thunk};
use crate::tree::{Expr, Field, Form};
use crate::value::{Closure, Head, Record, Spine, ThunkState, Whnf};

impl Evaluator<'_> {
    /// Takes one step, and gives the next focus.
    pub(crate) fn step(&mut self, focus: Focus, run: &mut Run) -> Result<Focus> {
        match focus {
            Focus::Eval(expr, env) => self.eval(&expr, env, run),
            Focus::Force(thunk) => self.need(thunk, run),
            Focus::Return(value) => match self.frames.pop() {
                Some(frame) => self.fill(frame, value, run),
                // The machine has finished.
                None => Ok(Focus::Return(value)),
            },
        }
    }

    /// Starts on an expression. No reduction happens here.
    fn eval(&mut self, expr: &Expr, env: Env, run: &mut Run) -> Result<Focus> {
        self.span = expr.span();
        match expr.form() {
            Form::Int(number) => Ok(Focus::Return(Whnf::Int(number.clone()))),
            Form::Id(name) => match env.get(name) {
                Some(thunk) => Ok(Focus::Force(thunk)),
                None => self.unbound(expr, name, &env, run),
            },
            Form::Fun(..) => {
                let closure = Closure { function: expr.clone(), env };
                Ok(Focus::Return(Whnf::Closure(closure)))
            }
            Form::Record(fields) => {
                let record = self.record(fields, env, run)?;
                Ok(Focus::Return(Whnf::Record(record.into())))
            }
            // The outermost reduction comes first, so only the head is evaluated.
            Form::App(head, arguments) => {
                Ok(self.eval_head(Application::new(head, arguments, env)))
            }
        }
    }

    /// Gets the value of a field or of an argument, which is computed at most once.
    fn need(&mut self, thunk: Thunk, run: &Run) -> Result<Focus> {
        // While the result `f` of `{f = x -> f} f` is being shown, the `f` in its body stays a name.
        if self.is_being_shown(&thunk) {
            return Ok(Focus::Return(Whnf::spine(Head::Field(thunk), [])));
        }
        self.track_result_fields(&thunk);

        // Field
        // the name of a field  →  its expression, or its value once it has one
        let focus = match thunk.state() {
            ThunkState::Delayed(expr, env) => {
                self.push_update(&thunk);
                Focus::Eval(expr, env)
            }
            ThunkState::Done(value) => Focus::Return(value),
            ThunkState::Running(_) => return self.cyclic(thunk, run),
        };
        // An argument was put in its place by Beta, so needing it is no further reduction.
        if thunk.field().is_some() {
            self.reduced(Reduction::Field);
        }
        Ok(focus)
    }

    /// Puts `value` in the hole of `frame`.
    fn fill(&mut self, frame: Frame, value: Whnf<Thunk>, run: &mut Run) -> Result<Focus> {
        match frame {
            Frame::Apply(application) => self.apply(value, application, run),

            Frame::Update(thunk) => {
                self.thunks.finish(&thunk, &value);
                Ok(Focus::Return(value))
            }

            // The left operand has its value, and the right one is next.
            Frame::Left(operation, left_written, right) => {
                let written = [left_written, right.written().clone()];
                self.frames.push(Frame::Right(operation, value, written));
                Ok(self.eval_operand(&right))
            }

            // plus, add, minus, mult, div
            // plus n₁ n₂  →  n₁ + n₂, and so on
            Frame::Right(operation, left, written) => {
                self.span = written[0].span().to(written[1].span());
                let result = match (&left, &value) {
                    (Whnf::Int(left), Whnf::Int(right)) => operation.calculate(left, right),
                    _ => None,
                };
                let Some(number) = result else {
                    return self.undefined(operation, [left, value], written);
                };
                let number = run.integer(number, self.span)?;
                self.reduced(Reduction::Operation(operation));
                Ok(Focus::Return(Whnf::Int(number)))
            }

            // cond
            // cond c a b  →  b if c is 0 or {}, and otherwise a
            Frame::Cond(test_written, [yes, no]) => {
                let Some(truth) = value.truth() else {
                    return Ok(self.undecided(value, test_written, [yes, no]));
                };
                let branch = if truth { yes } else { no };
                self.reduced(Reduction::Operation(Operation::Cond));
                Ok(self.eval_operand(&branch))
            }
        }
    }

    /// Applies `callee` to the remaining arguments of `application`, of which there is at least one.
    fn apply(
        &mut self,
        callee: Whnf<Thunk>,
        mut application: Application,
        run: &mut Run,
    ) -> Result<Focus> {
        match &callee {
            // Beta
            // (x -> e) a  →  e, with x standing for a
            Whnf::Closure(Closure { function, env })
                if let Form::Fun(parameter, body) = function.form() =>
            {
                let argument = application.take_argument(self.thunks).thunk;
                self.push_apply(application);
                let body_env = env.bind(parameter, argument.clone());
                run.count_call();
                self.reduced(Reduction::Beta { function: function.clone(), argument });
                Ok(Focus::Eval(body.clone(), body_env))
            }

            // Record
            // {…} e₁ … eᵢ  →  e₁ … eᵢ, with the record's own fields hiding other meanings
            Whnf::Record(record) => {
                for (field, thunk) in record.fields.iter().zip(&record.thunks) {
                    run.step(self.span)?;
                    application.env = application.env.bind(&field.name, thunk.clone());
                }
                application.drop_head();
                self.reduced(Reduction::Record);
                Ok(self.eval_head(application))
            }

            // The operations are curried. One starts when it has all its arguments.
            Whnf::Spine(partial)
                if let Some(operation) = partial.as_operation()
                    && partial.lacks_arguments() =>
            {
                Ok(self.apply_operation(operation, partial, application))
            }

            _ => self.not_a_function(callee, application),
        }
    }

    /// Gives more arguments to an `operation` that has those of `partial` already.
    fn apply_operation(
        &mut self,
        operation: Operation,
        partial: &Spine<Thunk>,
        mut application: Application,
    ) -> Focus {
        let arity = operation.arity();
        if partial.arguments.is_empty() && application.remaining().len() >= arity {
            let operands = Vec::from_iter((0..arity).map(|_| application.take_operand()));
            self.push_apply(application);
            return self.start_operation(operation, &operands);
        }

        let mut spine = partial.clone();
        spine.arguments.push(application.take_argument(self.thunks));
        self.push_apply(application);
        if spine.lacks_arguments() {
            return Focus::Return(Whnf::Spine(spine.into()));
        }
        let operands = Vec::from_iter(spine.in_order().into_iter().map(Operand::Passed));
        self.start_operation(operation, &operands)
    }

    /// Evaluates the first of `operands`, which are as many as `operation` takes.
    fn start_operation(&mut self, operation: Operation, operands: &[Operand]) -> Focus {
        let first_written = operands[0].written().clone();
        let frame = match operation {
            Operation::Cond => {
                Frame::Cond(first_written, [operands[1].clone(), operands[2].clone()])
            }
            _ => Frame::Left(operation, first_written, operands[1].clone()),
        };
        self.frames.push(frame);
        self.eval_operand(&operands[0])
    }

    /// Makes a thunk for each field. A field sees `env`, the fields to its left, and itself.
    fn record(&self, fields: &Rc<[Node<Field>]>, env: Env, run: &mut Run) -> Result<Record<Thunk>> {
        let mut thunks = Vec::with_capacity(fields.len());
        let mut field_env = env.clone();
        for field in fields.iter() {
            run.step(field.value.span())?;
            let thunk = self.thunks.field(field, &field_env);
            field_env = field_env.bind(&field.name, thunk.clone());
            thunks.push(thunk);
        }
        Ok(Record { fields: Rc::clone(fields), thunks: thunks.into(), env })
    }

    fn eval_head(&mut self, application: Application) -> Focus {
        let focus = Focus::Eval(application.head.clone(), application.env.clone());
        self.push_apply(application);
        focus
    }

    fn eval_operand(&mut self, operand: &Operand) -> Focus {
        self.span = operand.written().span();
        operand.focus()
    }

    /// Lets the remaining arguments of `application` wait for the value in focus, if there are any.
    pub(crate) fn push_apply(&mut self, application: Application) {
        if !application.remaining().is_empty() {
            self.frames.push(Frame::Apply(application));
        }
    }

    /// Has the value in focus remembered in `thunk`.
    fn push_update(&mut self, thunk: &Thunk) {
        match self.frames.last() {
            // Another thunk waits for this same value. Sharing its frame lets a loop of tail calls
            // run in constant space.
            Some(Frame::Update(running)) if thunk.field().is_none() => {
                self.thunks.join(thunk, running);
            }
            _ => {
                self.thunks.start(thunk, self.frames.len());
                self.frames.push(Frame::Update(thunk.clone()));
            }
        }
    }
}
