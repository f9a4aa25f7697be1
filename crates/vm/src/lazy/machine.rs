//! The machine that evaluates a thunk to weak head normal form.

mod operations;
mod pauses;

use std::collections::HashSet;

use plkit_diagnostics::{Result, Span};
use plkit_semantics::Run;

use self::pauses::Meter;
use crate::lazy::code::{Code, Program, Resolved, Shape};
use crate::lazy::errors;
use crate::lazy::heap::{Env, Heap, Thunk, ThunkState, Whnf, Word};
use crate::lazy::state::{Application, Focus, Frame, Operand};
use plkit_lazyrec::ELIDED;
use plkit_lazyrec::engine::{
    self, Argument, Closure, Engine, Forced, Head, Parameter, PartialResult, Spine, ThunkRef,
};

pub(crate) struct Machine<'p> {
    program: &'p Program,
    pub(crate) heap: Heap<'p>,
    frames: Vec<Frame>,
    /// Inside a function that is being shown, what would be an error stays as it is.
    is_inside_function: bool,
    /// The identities of the fields that are being shown, whose names therefore stay names.
    shown_fields: HashSet<usize>,
    /// The fields whose value is that of the whole computation.
    result_fields: Vec<Thunk>,
    /// How many of the outermost frames only pass a value on.
    outer_updates: usize,
    /// The machine is working from the first of these to the second.
    at: [Code; 2],
    meter: Meter,
}

impl Engine for Machine<'_> {
    type Thunk = Word;

    fn force(
        &mut self,
        thunk: &Word,
        _: &PartialResult<Word>,
        run: &mut Run,
    ) -> Result<Forced<Word>> {
        self.heap.pin(*thunk);
        let value = self.run_to_value(*thunk, run)?;
        let fields = std::mem::take(&mut self.result_fields);
        self.heap.pin(value);
        for field in &fields {
            self.heap.pin(*field);
        }
        Ok(Forced { value: self.heap.export(value), fields })
    }

    fn body(&mut self, closure: &Closure<Word>, parameter: Parameter) -> Word {
        let itself = self.heap.stuck(Head::Parameter(parameter), []);
        let (body, env) = self.heap.call(closure.env.code, closure.env.env, itself);
        let thunk = self.heap.delay(body, env);
        self.heap.pin(thunk);
        thunk
    }

    fn enter_functions(&mut self) {
        self.is_inside_function = true;
    }

    fn shown_fields(&mut self) -> &mut HashSet<usize> {
        &mut self.shown_fields
    }

    fn heap(&self) -> &dyn engine::Heap<Word> {
        &self.heap
    }

    fn span(&self) -> Span {
        let [first, last] = self.at.map(|code| self.program[code].expr.span());
        first.to(last)
    }
}

impl<'p> Machine<'p> {
    pub(crate) fn new(program: &'p Program, most_bytes: usize) -> Self {
        Self {
            program,
            heap: Heap::new(program, most_bytes),
            frames: Vec::new(),
            is_inside_function: false,
            shown_fields: HashSet::new(),
            result_fields: Vec::new(),
            outer_updates: 0,
            at: [program.main; 2],
            meter: Meter::default(),
        }
    }

    /// Runs until `thunk` has a value.
    fn run_to_value(&mut self, thunk: Thunk, run: &mut Run) -> Result<Word> {
        let mut focus = Focus::Force(thunk);
        loop {
            if !self.meter.allows_step() {
                self.pause(focus, run)?;
            }
            focus = match focus {
                Focus::Eval(code, env) => self.eval(code, env, run)?,
                Focus::Force(thunk) => self.need(thunk, run)?,
                Focus::Return(value) => match self.frames.pop() {
                    Some(frame) => self.resume(frame, value, run)?,
                    None => return self.count_steps(0, run).map(|()| value),
                },
            };
        }
    }

    /// Whether one step may do several reductions. Inside a function each field must be checked
    /// against those that are being shown, so none may be passed over.
    #[inline(always)]
    fn use_fast_path(&self) -> bool {
        !self.is_inside_function
    }

    #[inline(always)]
    fn eval(&mut self, code: Code, env: Env, run: &mut Run) -> Result<Focus> {
        self.at = [code; 2];
        Ok(match &self.program[code].shape {
            Shape::Int(number) => Focus::Return(self.heap.integer(number)),
            Shape::Id(name) => match self.heap.lookup(env, *name) {
                Ok(thunk) if self.use_fast_path() => self.need(thunk, run)?,
                Ok(thunk) => Focus::Force(thunk),
                Err(_) if self.is_inside_function => {
                    self.stuck(Head::Free(self.program.name(name.symbol).clone()), [])
                }
                Err(unbound) => return Err(errors::unbound(code, unbound, &self.heap, run)),
            },
            Shape::Fun(..) => Focus::Return(self.heap.closure(code, env)),
            Shape::Record(_) => {
                let record = self.heap.record(code, env, run.limit_checker())?;
                self.after_allocating();
                Focus::Return(record)
            }
            &Shape::App(head) => {
                match (self.known(Operand::Written(head, env)), self.program[head].next) {
                    (Some(value), Some(next)) => {
                        self.apply(value, Application { head, next, env }, run)?
                    }
                    _ => self.start(head, env),
                }
            }
        })
    }

    #[inline(always)]
    fn need(&mut self, thunk: Thunk, run: &Run) -> Result<Focus> {
        let is_field = self.heap.as_field(thunk).is_some();
        if is_field && self.is_inside_function && self.shown_fields.contains(&thunk.identity()) {
            return Ok(self.stuck(Head::Field(thunk), []));
        } else if is_field && self.frames.len() == self.outer_updates {
            self.result_fields.push(thunk);
        }
        let focus = match self.heap.state(thunk) {
            ThunkState::Done(value) => Focus::Return(value),
            ThunkState::Delayed(code, env) => {
                match self.frames.last() {
                    // So a tail call takes no frame, even if it was an argument.
                    Some(Frame::Update(running)) if !is_field => self.heap.join(thunk, *running),
                    _ => {
                        self.heap.start(thunk, self.frames.len());
                        self.outer_updates += usize::from(self.frames.len() == self.outer_updates);
                        self.frames.push(Frame::Update(thunk));
                    }
                }
                Focus::Eval(code, env)
            }
            ThunkState::Running(_) if self.is_inside_function => {
                let head = if is_field { Head::Field(thunk) } else { Head::Free(ELIDED.into()) };
                return Ok(self.stuck(head, []));
            }
            ThunkState::Running(_) => {
                return Err(errors::cyclic(thunk, &self.frames, self.span(), &self.heap, run));
            }
        };
        Ok(focus)
    }

    #[inline(always)]
    fn resume(&mut self, frame: Frame, value: Word, run: &mut Run) -> Result<Focus> {
        match frame {
            Frame::Apply(application) => self.apply(value, application, run),
            Frame::Update(thunk) => {
                self.outer_updates = self.outer_updates.min(self.frames.len());
                self.heap.update(thunk, value);
                Ok(Focus::Return(value))
            }
            Frame::Left(operation, left, right) => {
                self.go_right(operation, (value, left), right, run)
            }
            Frame::Right(operation, left, written) => {
                self.calculate(operation, [left, value], written, run)
            }
            Frame::Cond(test, branches) => Ok(self.choose((value, test), branches)),
        }
    }

    #[inline(always)]
    fn apply(&mut self, value: Word, application: Application, run: &mut Run) -> Result<Focus> {
        if let Some(operation) = value.as_operation()
            && let Some((operands, last)) = self.written_operands(operation, application)
        {
            self.wait(application.after(last, self.program));
            self.operate(operation, operands, run)
        } else if let Some((function, env)) = self.heap.as_closure(value) {
            Ok(self.call(function, env, application))
        } else if self.heap.as_record(value).is_some() {
            Ok(self.open(value, application))
        } else {
            self.extend(value, application).map(Focus::Force)
        }
    }

    /// `{…} e₁ … eᵢ → e₁ … eᵢ`, where the fields hide other meanings
    #[inline(always)]
    fn open(&mut self, record: Word, rest: Application) -> Focus {
        let next = rest.next;
        // A lone name of a field needs no environment.
        if let Resolved { shape: Shape::Id(name), next: None, .. } = self.program[next]
            && let Some(field) =
                self.heap.field(record, name.symbol).filter(|_| self.use_fast_path())
        {
            self.at = [next; 2];
            return Focus::Force(field);
        }
        let env = self.heap.open(record, rest);
        self.after_allocating();
        self.start(next, env)
    }

    /// Applies an operation that has not all its arguments in one place, or something that is stuck.
    /// It gives what to evaluate next.
    #[inline(never)]
    fn extend(&mut self, value: Word, application: Application) -> Result<Thunk> {
        let spine = match self.heap.whnf(value) {
            Whnf::Spine(spine) if spine.lacks_arguments() => {
                let mut spine = Spine::clone(&spine);
                spine.arguments.push(self.take_argument(application));
                if let Some(first) = self.start_if_complete(&spine) {
                    return Ok(first);
                }
                spine
            }
            Whnf::Spine(stuck) => {
                let delay = |code| Operand::Written(code, application.env).delayed(&mut self.heap);
                stuck.applied_to(self.program.onwards(application.next).map(delay))
            }
            Whnf::Int(number) if self.is_inside_function => {
                Spine::new(Head::Int(number), [self.take_argument(application)])
            }
            _ => return Err(errors::not_a_function(value, application, &self.heap)),
        };
        Ok(self.heap.spine(spine))
    }

    /// `(x -> e) a → e`, where `x` stands for `a`
    #[inline(always)]
    fn call(&mut self, mut function: Code, mut env: Env, mut application: Application) -> Focus {
        loop {
            let argument = self.heap.delay(application.next, application.env);
            (function, env) = self.heap.call(function, env, argument);
            match application.after(application.next, self.program) {
                Some(rest)
                    if self.use_fast_path()
                        && matches!(self.program[function].shape, Shape::Fun(..)) =>
                {
                    application = rest;
                }
                rest => {
                    self.wait(rest);
                    return Focus::Eval(function, env);
                }
            }
        }
    }

    /// The value of `operand`, if it has one already and may be taken without a step.
    #[inline(always)]
    fn known(&self, operand: Operand) -> Option<Word> {
        let thunk = match operand {
            _ if !self.use_fast_path() => return None,
            Operand::Passed(argument) => argument.thunk,
            Operand::Written(code, env) => match &self.program[code].shape {
                Shape::Int(number) => return Word::small(number.to_i64()?),
                Shape::Id(name) => self.heap.lookup(env, *name).ok()?,
                _ => return None,
            },
        };
        if let ThunkState::Done(value) = self.heap.state(thunk) { Some(value) } else { None }
    }

    /// Evaluates `head`, to be applied to what follows it.
    #[inline(always)]
    fn start(&mut self, head: Code, env: Env) -> Focus {
        self.wait(self.program[head].next.map(|next| Application { head, next, env }));
        Focus::Eval(head, env)
    }

    fn take_argument(&mut self, application: Application) -> Argument<Word> {
        self.wait(application.after(application.next, self.program));
        Operand::Written(application.next, application.env).delayed(&mut self.heap)
    }

    #[inline(always)]
    fn wait(&mut self, application: Option<Application>) {
        if let Some(application) = application {
            self.frames.push(Frame::Apply(application));
        }
    }

    #[inline(always)]
    fn stuck<const N: usize>(&mut self, head: Head<Word>, arguments: [Argument<Word>; N]) -> Focus {
        Focus::Return(self.heap.stuck(head, arguments))
    }
}
