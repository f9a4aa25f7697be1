//! Call by need: a machine that evaluates a thunk just far enough to tell what sort it is.

use std::{collections::HashSet, rc::Rc};

use plkit_diagnostics::{Result, Span};
use plkit_semantics::Run;
use plkit_semantics::errors::{division_by_zero, expect_integer, not_a_function};
use plkit_values::{Charge, Env, Int};

use crate::state::{Application, Focus, Frame};
use crate::thunk::{Knots, State, Thunk};
use crate::trace::Unreported;
use crate::value::{Argument, Closure, Head, Operation, Record, Spine, Whnf};
use crate::{ELIDED, Expr, Form, errors};

pub(crate) struct Machine<'p> {
    program: &'p Expr,
    pub(crate) frames: Vec<Frame>,
    /// Inside a function that is being shown, what would be an error stays as it is.
    pub(crate) lenient: bool,
    /// Where the machine is working.
    pub(crate) span: Span,
    /// The fields that are being shown, whose names therefore stay names.
    pub(crate) shown: HashSet<usize>,
    /// The fields whose value is that of the whole computation.
    pub(crate) delivering: Vec<Thunk>,
    /// How many of the outermost frames only pass a value on.
    passing: usize,
    /// The last reduction, until an observer has been told of its result.
    pub(crate) unreported: Option<Unreported>,
    knots: Knots,
    charge: Charge,
}

/// The next focus, and the name of the reduction if the step was one.
pub(crate) type Step = (Focus, Option<&'static str>);

impl<'p> Machine<'p> {
    pub(crate) fn new(program: &'p Expr) -> Self {
        let (frames, shown, delivering, passing, knots, charge) = Default::default();
        Self {
            program,
            frames,
            lenient: false,
            span: program.span(),
            shown,
            delivering,
            passing,
            unreported: None,
            knots,
            charge,
        }
    }

    /// Runs until `thunk` has a value. In a run that is observed, `report` is called before each
    /// reduction and before an error, since only then is the redex known.
    pub(crate) fn force(
        &mut self,
        thunk: &Thunk,
        run: &mut Run,
        report: impl Fn(Unreported, &Self, &Focus, &mut Run),
    ) -> Result<Whnf> {
        let (mut focus, mut is_observed) = (Focus::Force(thunk.clone()), false);
        run.notify(|_| is_observed = true);
        loop {
            self.charge.set(self.frames.len() * size_of::<Frame>());
            let tell = |machine: &mut Self, run: &mut Run| {
                machine
                    .unreported
                    .take()
                    .into_iter()
                    .for_each(|last| report(last, machine, &focus, run));
            };
            if is_observed && self.is_decisive(&focus) {
                tell(self, run);
            }
            if let Err(limit) =
                run.check_depth(self.frames.len(), self.span).and_then(|()| run.step(self.span))
            {
                tell(self, run);
                return Err(limit);
            }
            let (next, reduction) = match focus {
                Focus::Eval(expr, env) => (self.eval(&expr, env, run)?, None),
                Focus::Force(thunk) => self.need(thunk, run)?,
                Focus::Return(value) => match self.frames.pop() {
                    Some(frame) => self.resume(frame, value, run)?,
                    None => return Ok(value),
                },
            };
            focus = next;
            if is_observed && let Some(rule) = reduction {
                self.unreported = Some(Unreported::after(rule, &focus));
            }
        }
    }

    fn eval(&mut self, expr: &Expr, env: Env<Thunk>, run: &Run) -> Result<Focus> {
        self.span = expr.span();
        Ok(match expr.form() {
            Form::Int(number) => Focus::Return(Whnf::Int(number.clone())),
            Form::Id(name) => match env.get(name) {
                Some(thunk) => Focus::Force(thunk),
                None if self.lenient => Focus::Return(Whnf::spine(Head::Free(name.clone()), [])),
                None => return Err(errors::unbound(name, self.span, &env, self.program, run)),
            },
            Form::Fun(param, body) => {
                let closure = Closure { param: param.clone(), body: body.clone(), env };
                Focus::Return(Whnf::Closure(closure.into()))
            }
            Form::App(head, arguments) => self.start(head, arguments.clone(), 0, env),
            Form::Record(fields) => {
                Focus::Return(Whnf::Record(Record::new(fields, &env, run.watch())?.into()))
            }
        })
    }

    fn need(&mut self, thunk: Thunk, run: &Run) -> Result<Step> {
        let rule = thunk.as_field().map(|_| "Field");
        if rule.is_some() && self.shown.contains(&thunk.id()) {
            return Ok((Focus::Return(Whnf::spine(Head::Field(thunk), [])), None));
        } else if rule.is_some() && self.frames.len() == self.passing {
            self.delivering.push(thunk.clone());
        }
        if let Some((expr, env)) = thunk.work() {
            // A tail call through `cond` has nobody to share with, and so takes no frame. A field
            // that is a function has no work to share, and keeping its closure would be a cycle.
            let is_function_field = rule.is_some() && matches!(expr.form(), Form::Fun(..));
            if thunk.is_shared() && !is_function_field {
                thunk.set(State::Running(self.frames.len()));
                self.passing += usize::from(self.frames.len() == self.passing);
                self.frames.push(Frame::Update(thunk));
            }
            return Ok((Focus::Eval(expr, env), rule));
        }
        match &*thunk.state() {
            State::Done(value) => Ok((Focus::Return(value.clone()), rule)),
            _ if self.lenient => {
                let head = rule.map_or(Head::Free(ELIDED.into()), |_| Head::Field(thunk.clone()));
                Ok((Focus::Return(Whnf::spine(head, [])), None))
            }
            _ => Err(errors::cyclic(&thunk, &self.frames, self.span, self.program, run)),
        }
    }

    fn resume(&mut self, frame: Frame, value: Whnf, run: &mut Run) -> Result<Step> {
        let evaluated = |value, written| Argument { thunk: Thunk::done(value), written };
        Ok(match frame {
            Frame::Apply(application) => self.apply(value, application)?,
            Frame::Update(thunk) => {
                self.passing = self.passing.min(self.frames.len());
                self.knots.tie(&thunk, &value);
                (Focus::Return(value), None)
            }
            Frame::Left(operation, left, right) => {
                self.frames.push(Frame::Right(operation, value, [left, right.written.clone()]));
                (self.enter(right), None)
            }
            Frame::Right(operation, left, written) => {
                self.span = written[0].span().to(written[1].span());
                if self.lenient && !operation.is_defined_on(&left, &value) {
                    let [first, second] = written;
                    let operands = [evaluated(left, first), evaluated(value, second)];
                    (Focus::Return(Whnf::spine(Head::Operation(operation), operands)), None)
                } else {
                    let number = arithmetic(operation, [&left, &value], &written)?;
                    let number = Whnf::Int(run.integer(number, self.span)?);
                    (Focus::Return(number), Some(operation.name()))
                }
            }
            Frame::Cond(test, [yes, no]) => match value.truth() {
                Some(truth) => (self.enter(if truth { yes } else { no }), Some("cond")),
                None => {
                    let arguments = [evaluated(value, test), yes, no];
                    (Focus::Return(Whnf::spine(Head::Operation(Operation::Cond), arguments)), None)
                }
            },
        })
    }

    fn apply(&mut self, value: Whnf, application: Application) -> Result<Step> {
        Ok(match value {
            // (x -> e) a → e, where x stands for a
            Whnf::Closure(closure) => {
                let argument = self.take_argument(application);
                let env = closure.env.bind(&closure.param, argument.thunk);
                (Focus::Eval(closure.body.clone(), env), Some("Beta"))
            }

            // {…} e₁ … eᵢ → e₁ … eᵢ, where the fields hide other meanings
            Whnf::Record(record) => {
                let Application { arguments, next, env, .. } = application;
                let head = arguments[next].clone();
                (self.start(&head, arguments, next + 1, record.open(&env)), Some("Record"))
            }

            Whnf::Spine(spine) if spine.lacks_arguments() => {
                let mut spine = Spine::clone(&spine);
                spine.arguments.push(self.take_argument(application));
                (self.operate(spine), None)
            }

            Whnf::Spine(stuck) => {
                let Application { arguments, next, env, .. } = application;
                let delay =
                    |it: &Expr| Argument { thunk: Thunk::argument(it, &env), written: it.clone() };
                let spine = stuck.applied_to(arguments[next..].iter().map(delay));
                (Focus::Return(Whnf::Spine(spine.into())), None)
            }

            Whnf::Int(number) if self.lenient => {
                let argument = self.take_argument(application);
                (Focus::Return(Whnf::spine(Head::Int(number), [argument])), None)
            }
            Whnf::Int(_) => return Err(not_a_function(&application.callee, &value)),
        })
    }

    /// Starts an operation if it has just got its last argument.
    fn operate(&mut self, spine: Spine) -> Focus {
        let operation = match spine.head {
            Head::Operation(operation) if spine.arguments.len() == operation.arity() => operation,
            _ => return Focus::Return(Whnf::Spine(spine.into())),
        };
        let arguments = spine.in_order();
        let (first, second) = (arguments[0].clone(), arguments[1].clone());
        self.frames.push(match arguments.get(2) {
            Some(third) => Frame::Cond(first.written.clone(), [second, third.clone()]),
            None => Frame::Left(operation, first.written.clone(), second),
        });
        self.enter(first)
    }

    fn enter(&mut self, argument: Argument) -> Focus {
        self.span = argument.written.span();
        Focus::Force(argument.thunk)
    }

    /// Evaluates `head`, to be applied to the `arguments` from `next` on.
    fn start(&mut self, head: &Expr, arguments: Rc<[Expr]>, next: usize, env: Env<Thunk>) -> Focus {
        if next < arguments.len() {
            let (callee, env) = (head.clone(), env.clone());
            self.frames.push(Frame::Apply(Application { callee, arguments, next, env }));
        }
        Focus::Eval(head.clone(), env)
    }

    fn take_argument(&mut self, mut application: Application) -> Argument {
        let written = application.arguments[application.next].clone();
        let thunk = Thunk::argument(&written, &application.env);
        application.next += 1;
        if application.next < application.arguments.len() {
            let so_far = application.callee.span().to(written.span());
            application.callee = Expr::new(Form::default(), so_far);
            self.frames.push(Frame::Apply(application));
        }
        Argument { thunk, written }
    }
}

fn arithmetic(operation: Operation, operands: [&Whnf; 2], written: &[Expr; 2]) -> Result<Int> {
    let left = expect_integer(operation.name(), &written[0], operands[0])?;
    let right = expect_integer(operation.name(), &written[1], operands[1])?;
    match operation {
        Operation::Minus => Ok(left - right),
        Operation::Mult => Ok(left * right),
        Operation::Div => {
            left.checked_div(right).ok_or_else(|| division_by_zero("div", written[1].span()))
        }
        _ => Ok(left + right),
    }
}
