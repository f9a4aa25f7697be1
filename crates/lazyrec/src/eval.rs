//! Call by need: a machine that evaluates a thunk just far enough to tell what sort it is.

mod operations;
mod pauses;

use std::collections::HashSet;

use plkit_diagnostics::{Result, Span};
use plkit_semantics::Run;

use self::pauses::Meter;
use crate::code::{Code, Program, Resolved, Shape};
use crate::heap::{Env, Heap, Thunk, ThunkState, Word};
use crate::state::{Application, Focus, Frame, Operand};
use crate::trace::Unreported;
use crate::value::{Argument, Head, Spine, Whnf};
use crate::{ELIDED, errors};

pub(crate) struct Machine<'p> {
    pub(crate) program: &'p Program,
    pub(crate) heap: Heap<'p>,
    pub(crate) frames: Vec<Frame>,
    /// Inside a function that is being shown, what would be an error stays as it is.
    pub(crate) lenient: bool,
    /// The fields that are being shown, whose names therefore stay names.
    pub(crate) shown: HashSet<Thunk>,
    /// The fields whose value is that of the whole computation.
    pub(crate) delivering: Vec<Thunk>,
    /// How many of the outermost frames only pass a value on.
    passing: usize,
    /// The last reduction, until an observer has been told of its result.
    pub(crate) unreported: Option<Unreported>,
    is_observed: bool,
    /// Whether one step may do several reductions, since nobody looks at the states between them.
    use_fast_path: bool,
    /// The machine is working from the first of these to the second.
    at: [Code; 2],
    meter: Meter,
}

impl<'p> Machine<'p> {
    pub(crate) fn new(program: &'p Program, run: &mut Run) -> Self {
        let mut is_observed = false;
        run.notify(|_| is_observed = true);
        Self {
            program,
            heap: Heap::new(program, run.limits().memory),
            frames: Vec::new(),
            lenient: false,
            shown: HashSet::default(),
            delivering: Vec::new(),
            passing: 0,
            unreported: Some(Unreported::START),
            is_observed,
            use_fast_path: false,
            at: [program.main; 2],
            meter: Meter::default(),
        }
    }

    /// Runs until `thunk` has a value. In a run that is observed, `report` is called before each
    /// reduction and before an error, since only then is the redex known.
    pub(crate) fn force(
        &mut self,
        thunk: Thunk,
        run: &mut Run,
        report: &dyn Fn(Unreported, &Self, Focus, &mut Run),
    ) -> Result<Word> {
        self.use_fast_path = !self.is_observed && !self.lenient;
        let mut focus = Focus::Force(thunk);
        loop {
            if !self.meter.allows_step() {
                self.pause(focus, run, report)?;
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

    /// Where the machine is working.
    pub(crate) fn span(&self) -> Span {
        let [first, last] = self.at.map(|code| self.program[code].expr.span());
        first.to(last)
    }

    #[inline(always)]
    fn eval(&mut self, code: Code, env: Env, run: &mut Run) -> Result<Focus> {
        self.at = [code; 2];
        Ok(match &self.program[code].shape {
            Shape::Int(number) => Focus::Return(self.heap.integer(number)),
            Shape::Id(name) => match self.heap.lookup(env, *name) {
                Ok(thunk) if self.use_fast_path => self.need(thunk, run)?,
                Ok(thunk) => Focus::Force(thunk),
                Err(_) if self.lenient => {
                    self.stuck(Head::Free(self.program.name(name.symbol).clone()), [])
                }
                Err(unbound) => return Err(errors::unbound(code, unbound, &self.heap, run)),
            },
            Shape::Fun(..) => Focus::Return(self.heap.closure(code, env)),
            Shape::Record(_) => {
                let record = self.heap.record(code, env, run.watch())?;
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
        if is_field && self.lenient && self.shown.contains(&thunk) {
            return Ok(self.stuck(Head::Field(thunk), []));
        } else if is_field && self.frames.len() == self.passing {
            self.delivering.push(thunk);
        }
        let focus = match self.heap.state(thunk) {
            ThunkState::Done(value) => Focus::Return(value),
            ThunkState::Delayed(code, env) => {
                match self.frames.last() {
                    // So a tail call takes no frame, even if it was an argument.
                    Some(Frame::Update(running)) if !is_field => self.heap.join(thunk, *running),
                    _ => {
                        self.heap.start(thunk, self.frames.len());
                        self.passing += usize::from(self.frames.len() == self.passing);
                        self.frames.push(Frame::Update(thunk));
                    }
                }
                Focus::Eval(code, env)
            }
            ThunkState::Running(_) if self.lenient => {
                let head = if is_field { Head::Field(thunk) } else { Head::Free(ELIDED.into()) };
                return Ok(self.stuck(head, []));
            }
            ThunkState::Running(_) => return Err(errors::cyclic(thunk, self, run)),
        };
        Ok(if is_field { self.reduced("Field", focus) } else { focus })
    }

    #[inline(always)]
    fn resume(&mut self, frame: Frame, value: Word, run: &mut Run) -> Result<Focus> {
        match frame {
            Frame::Apply(application) => self.apply(value, application, run),
            Frame::Update(thunk) => {
                self.passing = self.passing.min(self.frames.len());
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
            && let Some(field) = self.heap.field(record, name.symbol).filter(|_| self.use_fast_path)
        {
            self.at = [next; 2];
            return Focus::Force(field);
        }
        let env = self.heap.open(record, rest);
        self.after_allocating();
        let focus = self.start(next, env);
        self.reduced("Record", focus)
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
            Whnf::Int(number) if self.lenient => {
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
            if self.is_observed {
                self.unreported = Some(Unreported::beta(&self.program[function].expr, argument));
            }
            (function, env) = self.heap.call(function, env, argument);
            match application.after(application.next, self.program) {
                Some(rest)
                    if self.use_fast_path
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
            _ if !self.use_fast_path => return None,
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

    fn take_argument(&mut self, application: Application) -> Argument {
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
    fn stuck<const N: usize>(&mut self, head: Head, arguments: [Argument; N]) -> Focus {
        Focus::Return(self.heap.stuck(head, arguments))
    }

    /// Notes that the reduction `rule` has led to `result`.
    #[inline(always)]
    fn reduced<T>(&mut self, rule: &'static str, result: T) -> T {
        if self.is_observed {
            self.unreported = Some(Unreported { rule, shared: None });
        }
        result
    }
}
