//! The metamutant's continuations and handlers.

use plkit_values::{Shared, recurse};

use super::checks::FailedCheck;
use super::value::{Continuation, Value};
use super::{Context, Family, Machine, Step, Then, term::Term, then};
use crate::mistakes::place::{Form, Role, Site};
use crate::mistakes::{Check, Instead, Mutation, Prediction};

/// No program can write this name.
const RETURN: &str = "return";

pub(super) struct Handler {
    term: Term,
    value: Option<Value>,
    context: Context,
    then: Then,
}

/// What has become of a continuation.
#[derive(Clone, Default)]
pub(super) struct Exit {
    has_ended: bool,
    was_called: bool,
    handler: Option<Shared<Handler>>,
}

impl Machine<'_, '_> {
    pub(super) fn capture(&mut self, term: &Term, context: Context, next: Then) -> Step {
        let (continuation, next) = self.continuation(&context, next);
        self.bind_in_body(term, &[continuation], &context, next)
    }

    /// Lets `return` leave the body that is about to be evaluated.
    pub(super) fn mark_return(&mut self, context: &Context, next: &Then) {
        let (continuation, _) = self.continuation(context, next.clone());
        self.scopes.set(context.scope, &RETURN.into(), continuation);
    }

    pub(super) fn leave(&mut self, term: &Term, context: Context, next: Then) -> Step {
        let Some(exit) = self.scopes.get(context.scope, RETURN) else {
            return self.look_up(RETURN, &context, next);
        };
        let from = context.clone();
        let jump = then(move |machine, value| machine.jump(&exit, value, &from, next.clone()));
        self.part(term.site(0), &term.children[0], context, jump)
    }

    fn continuation(&mut self, context: &Context, next: Then) -> (Value, Then) {
        let exit = self.exits.len();
        self.exits.push(Exit { handler: context.handler.clone(), ..Exit::default() });
        let next = then(move |machine, value| {
            machine.exits[exit].has_ended = true;
            next(machine, value)
        });
        (Value::Continuation(Continuation { then: next.clone(), exit }.into()), next)
    }

    /// Calls the continuation `to`, and drops `next`.
    pub(super) fn jump(&mut self, to: &Value, value: Value, from: &Context, next: Then) -> Step {
        let Value::Continuation(to) = to else { return Err(Prediction::Unknown) };
        let Exit { has_ended, was_called, handler } = self.exits[to.exit].clone();
        if (has_ended && self.makes(Mutation::OnlyEscapes, Form::Vcc))
            || (was_called && self.makes(Mutation::JumpsOnce, Form::Vcc))
        {
            return Err(Prediction::Failure);
        }
        // Whatever was entered since has ended as well.
        self.exits[to.exit..].iter_mut().for_each(|exit| exit.has_ended = true);
        self.exits[to.exit].was_called = true;
        let id = |handler: &Option<Shared<Handler>>| handler.as_ref().map(Shared::id);
        let mutation = if from.handler.is_some() {
            Mutation::JumpKeepsHandler
        } else {
            Mutation::JumpLosesHandler
        };
        if id(&handler) != id(&from.handler) && self.makes(mutation, Form::Vcc) {
            self.left_over.get_or_insert_with(|| from.handler.clone());
        }
        if self.makes(Mutation::DoesNotJump, Form::Vcc) {
            next(self, value)
        } else if self.makes(Mutation::JumpReturns, Form::Vcc) {
            let rest = (to.then)(self, value)?;
            let result = recurse(|| self.finish(rest))?;
            next(self, result)
        } else {
            let resume = self.calling_twice(Form::Vcc.at(Role::Callee), to.then.clone());
            resume(self, value)
        }
    }

    /// `next`, which by mistake runs the rest of the program twice.
    pub(super) fn calling_twice(&mut self, site: Site, next: Then) -> Then {
        if self.family != Family::XFiber || !self.makes(Mutation::CallsContinuationTwice, site) {
            return next;
        }
        then(move |machine, value| {
            let first_run = next(machine, value.clone())?;
            recurse(|| machine.finish(first_run))?;
            next(machine, value)
        })
    }

    pub(super) fn attempt(&mut self, term: &Term, mut context: Context, next: Then) -> Step {
        context.handler = self.left_over.take().unwrap_or(context.handler);
        if !self.makes(Mutation::EvaluatesHandlerFirst, Form::Try) {
            return self.guard(term, None, context, next);
        }
        let whole = term.clone();
        let outside = context.clone();
        let guard = then(move |machine, value| {
            machine.guard(&whole, Some(value), outside.clone(), next.clone())
        });
        self.part(term.site(1), &term.children[1], context, guard)
    }

    /// Evaluates the body of a `try`, whose handler may have its `value` already.
    fn guard(
        &mut self,
        term: &Term,
        value: Option<Value>,
        context: Context,
        mut next: Then,
    ) -> Step {
        let mut inside = context.clone();
        if context.handler.is_none() || !self.makes(Mutation::KeepsOuterHandler, Form::Try) {
            let term = term.children[1].clone();
            let then = next.clone();
            inside.handler = Some(Handler { term, value, context, then }.into());
        }
        if self.makes(Mutation::KeepsHandlerAfterBody, Form::Try) {
            let handler = inside.handler.clone();
            next = then(move |machine, value| {
                machine.left_over.get_or_insert_with(|| handler.clone());
                next(machine, value)
            });
        }
        self.part(term.site(0), &term.children[0], inside, next)
    }

    fn ignores_continuation_as_handler(&mut self) -> Option<Instead> {
        let mut ways =
            [Instead::GivesException, Instead::GivesHandler, Instead::ThrowsAgain].into_iter();
        ways.find(|instead| self.makes(Mutation::IgnoresContinuationAsHandler(*instead), Form::Try))
    }

    pub(super) fn before_throw(&mut self, context: &Context) -> Result<(), Prediction> {
        if context.handler.is_none() && self.makes(Mutation::ChecksEarly, Form::Throw) {
            return Err(Prediction::Error(Check::HasHandler.kind()));
        }
        Ok(())
    }

    pub(super) fn throw(&mut self, exception: Value, from: &Context, here: Then) -> Step {
        let Some(handler) = self.left_over.take().unwrap_or(from.handler.clone()) else {
            let site = Form::Throw.into();
            let values = vec![&exception];
            self.fail(&FailedCheck { check: Check::HasHandler, site, values }, from)?;
            return Err(Prediction::AnyValue);
        };
        let next = if self.makes(Mutation::ResumesAfterThrow, Form::Try) {
            here
        } else {
            handler.then.clone()
        };
        let [site, call] = [Role::Handler, Role::HandlerCall].map(|role| Form::Try.at(role));
        let [mut finding, calling] = [site, call].map(|site| {
            let own = self.makes(Mutation::KeepsOwnHandler, site).then(|| handler.clone());
            Context { handler: own.or(handler.context.handler.clone()), ..handler.context.clone() }
        });
        if self.makes(Mutation::EvaluatesHandlerAtThrow, Form::Try) {
            finding.scope = from.scope;
        }
        let call = then(move |machine, function| {
            if function.kind().is_some_and(|kind| machine.makes(Mutation::RefusesValue(kind), site))
            {
                return Err(Prediction::Failure);
            }
            if matches!(function, Value::Continuation(_))
                && let Some(instead) = machine.ignores_continuation_as_handler()
            {
                return match instead {
                    Instead::GivesException => next(machine, exception.clone()),
                    Instead::GivesHandler => next(machine, function),
                    Instead::ThrowsAgain => {
                        machine.throw(exception.clone(), &calling, next.clone())
                    }
                };
            }
            let arguments = std::slice::from_ref(&exception);
            machine.call(Form::Try, &function, arguments, &calling, next.clone())
        });
        match handler.value.clone() {
            Some(function) => call(self, function),
            None => self.part(site, &handler.term, finding, call),
        }
    }
}
