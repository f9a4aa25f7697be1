//! A metamutant of students' interpreters of FVAE, BFAE, FIBER and X-FIBER, in continuation-passing style.
//! This file has the order of evaluation, and what a part is evaluated with.

mod checks;
mod control;
mod names;
mod primitives;
mod term;
mod value;

use std::rc::Rc;

use plkit_values::{Shared, recurse};

use self::control::{Exit, Handler};
use self::names::{Scopes, TableId};
use self::term::{Detail, Term};
use self::value::Value;
use super::place::{Form, Site};
use super::{Metamutant, MutantRun, Mutation, ParsedProgram, Prediction};
use plkit_bfae as bfae;
use plkit_diagnostics::Limits;
use plkit_diagnostics::shorten;
use plkit_semantics::Variant;
use plkit_semantics::View;
use plkit_xfiber as xfiber;

const LONGEST_VALUE: usize = 10_000;

/// Which pair of languages a metamutant is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Bfae,
    XFiber,
}

struct Machine<'t, 'm> {
    run: &'t mut MutantRun<'m>,
    family: Family,
    is_dynamic: bool,
    scopes: Scopes,
    store: Vec<Value>,
    /// The outcome, once a box has been used whose store was lost.
    after_lost_box: Option<Prediction>,
    exits: Vec<Exit>,
    /// A handler that is still in force by mistake, in the place of the right one.
    left_over: Option<Option<Shared<Handler>>>,
}

/// What an expression is evaluated with.
#[derive(Clone)]
struct Context {
    scope: TableId,
    handler: Option<Shared<Handler>>,
    is_dynamic: bool,
}

type Then = Shared<Box<dyn Fn(&mut Machine<'_, '_>, Value) -> Step>>;
type Step = Result<Next, Prediction>;

enum Next {
    Eval(Term, Context, Then),
    Done(Value),
}

/// A form whose operands are being evaluated.
#[derive(Clone)]
struct Operands {
    term: Term,
    context: Context,
    /// The indices of those that are left, with the next one last.
    left: Vec<usize>,
    values: Vec<Value>,
    /// The store at the start, if the form uses one.
    store: Rc<[Value]>,
    then: Then,
}

/// A metamutant that desugars as the courses' templates do, and one with cases of its own for the sugar.
pub(crate) fn metamutants(
    family: Family,
    reference: &Variant,
    is_dynamic: bool,
) -> Vec<Metamutant> {
    let read = move |source: &str| -> Option<ParsedProgram> {
        let term = match family {
            Family::Bfae => term::of_bfae(&bfae::parse(source).ok()?),
            Family::XFiber => term::of_xfiber(&xfiber::parse(source).ok()?),
        };
        Some(Box::new(move |run| {
            let mut machine = Machine {
                run,
                family,
                is_dynamic,
                scopes: Scopes::default(),
                store: Vec::new(),
                after_lost_box: None,
                exits: Vec::new(),
                left_over: None,
            };
            machine.predict(&term)
        }))
    };
    let reference = reference.clone();
    let desugar = move |source: &str| reference.show_core(source, View::Text, &Limits::default());
    vec![Rc::new(move |source| read(&desugar(source).ok()?)), Rc::new(read)]
}

fn then(next: impl Fn(&mut Machine<'_, '_>, Value) -> Step + 'static) -> Then {
    Shared::new(Box::new(move |machine, value| recurse(|| next(machine, value))))
}

fn halt() -> Then {
    then(|_, value| Ok(Next::Done(value)))
}

/// `next`, which by mistake first evaluates `term` again if its value is of some kind.
fn evaluating_some_kinds_again(site: Site, term: Term, context: Context, next: Then) -> Then {
    then(move |machine, value| match value.kind() {
        Some(kind) if machine.makes(Mutation::EvaluatesTwiceFor(kind), site) => {
            Ok(Next::Eval(term.clone(), context.clone(), next.clone()))
        }
        _ => next(machine, value),
    })
}

impl Machine<'_, '_> {
    fn predict(&mut self, term: &Term) -> Prediction {
        if !self.can_read(term) {
            return Prediction::Unreadable;
        }
        let context =
            Context { scope: self.scopes.empty(), handler: None, is_dynamic: self.is_dynamic };
        let value = match self.finish(Next::Eval(term.clone(), context, halt())) {
            _ if let Some(outcome) = self.after_lost_box.take() => return outcome,
            Ok(value) => value,
            Err(prediction) => return prediction,
        };
        let printed = shorten(&value, LONGEST_VALUE);
        match value.parts().map(Value::kind).collect::<Option<Vec<_>>>() {
            _ if printed.ends_with('…') => Prediction::Unknown,
            None => Prediction::AnyValue,
            Some(kinds)
                if kinds
                    .iter()
                    .any(|kind| self.makes(Mutation::Misprints(*kind), Form::Literal)) =>
            {
                Prediction::OtherValue(printed)
            }
            Some(_) => Prediction::Value(printed),
        }
    }

    fn can_read(&mut self, term: &Term) -> bool {
        if let Detail::Literal(Value::Int(number)) = &term.detail
            && self.run.refuses_literal(number)
        {
            return false;
        }
        !self.makes(Mutation::LacksSyntax, term.form)
            && term.children.iter().all(|child| recurse(|| self.can_read(child)))
    }

    fn makes(&mut self, mutation: Mutation, site: impl Into<Site>) -> bool {
        self.run.makes(mutation, site)
    }

    fn finish(&mut self, mut next: Next) -> Result<Value, Prediction> {
        loop {
            self.run.step()?;
            match next {
                Next::Eval(term, context, then) => next = self.eval(&term, context, then)?,
                Next::Done(value) => return Ok(value),
            }
        }
    }

    fn eval(&mut self, term: &Term, context: Context, next: Then) -> Step {
        let form = term.form;
        let count = term.children.len();
        if self.makes(Mutation::LacksCase, form) {
            return Err(Prediction::NoCase(form));
        }
        let next = self.losing_writes(
            form.into(),
            |keeps_boxes| Mutation::DoesNotWrite { keeps_boxes },
            next,
        );
        let next = self.calling_twice(form.into(), next);
        let strict = match (form, &term.detail) {
            (_, Detail::Literal(Value::Int(number))) => {
                let number = self.run.fit(Mutation::WrapsResult, number, form);
                return next(self, Value::Int(number));
            }
            (_, Detail::Literal(value)) => return next(self, value.clone()),
            (Form::Name, _) => return self.look_up(&term.names[0], &context, next),
            (Form::Fun, _) => {
                return next(self, names::closure(term, context.scope, &context, &[]));
            }
            (Form::Def, _) => return self.define(term, context, next),
            (Form::Vcc, _) => return self.capture(term, context, next),
            (Form::Try, _) => return self.attempt(term, context, next),
            (Form::Return, _) => return self.leave(term, context, next),
            (Form::Throw, _) => self.before_throw(&context).map(|()| count)?,
            (Form::If | Form::And | Form::Or, _)
                if self.makes(Mutation::EvaluatesAllBranches, form) =>
            {
                count
            }
            (Form::If | Form::And | Form::Or | Form::Val | Form::Pattern, _) => 1,
            _ => count,
        };
        let mut left = Vec::from_iter((0..strict).rev());
        if strict > 1 && self.makes(Mutation::EvaluatesFromRight, form) {
            left.reverse();
        } else if form == Form::Call
            && strict > 2
            && self.makes(Mutation::EvaluatesArgumentsFromRight, form)
        {
            left[..strict - 1].reverse();
        } else if form == Form::Call
            && strict > 1
            && self.makes(Mutation::EvaluatesCalleeLast, form)
        {
            left.rotate_right(1);
        }
        let store =
            if matches!(form, Form::NewBox | Form::GetBox) { &self.store[..] } else { &[] }.into();
        let (term, values) = (term.clone(), vec![Value::Junk; strict]);
        self.operands(Operands { term, context, left, values, store, then: next })
    }

    fn operands(&mut self, mut operands: Operands) -> Step {
        let Some(index) = operands.left.pop() else { return self.conclude(operands) };
        let site = operands.term.site(index);
        let part = operands.term.children[index].clone();
        let context =
            Context { scope: self.scope_of_operand(&operands, index), ..operands.context.clone() };
        let own_scope = (site.form == Form::Val
            && self.makes(Mutation::MakesValRecursive, site.form))
        .then_some(context.scope);
        let may_wait = matches!((site.form, index), (Form::Val | Form::Seq, 0) | (Form::Call, 1..));
        if may_wait && self.makes(Mutation::CallsByName, site) {
            operands.values[index] = Value::Delayed(part, context);
            return self.operands(operands);
        }
        let received = then(move |machine, value| {
            let mut operands = operands.clone();
            own_scope.into_iter().for_each(|table| {
                machine.scopes.set(table, &operands.term.names[0], value.clone())
            });
            operands.values[index] = value;
            match machine.inspect(&operands, index)? {
                Some(shortcut) => (operands.then)(machine, shortcut),
                None => machine.operands(operands),
            }
        });
        self.part(site, &part, context, received)
    }

    /// Evaluates `term`, which is at `site` of the form that it belongs to.
    fn part(&mut self, site: Site, term: &Term, mut context: Context, next: Then) -> Step {
        if context.handler.is_some() && self.makes(Mutation::LosesHandler, site) {
            context.handler = None;
        }
        if self.makes(Mutation::SwitchesScoping, site) {
            context.is_dynamic = !self.is_dynamic;
        }
        if self.makes(Mutation::LosesEnvironment, site) {
            context.scope = self.scopes.empty();
        }
        let mut next =
            self.losing_writes(site, |keeps_boxes| Mutation::LosesWrites { keeps_boxes }, next);
        for keeps_writes in [true, false] {
            if self.makes(Mutation::EvaluatesTwice { keeps_writes }, site) {
                let term = term.clone();
                let context = context.clone();
                let last = next;
                let store = (!keeps_writes).then(|| self.store.clone());
                next = then(move |machine, _| {
                    store.iter().for_each(|store| machine.store.clone_from(store));
                    Ok(Next::Eval(term.clone(), context.clone(), last.clone()))
                });
            }
        }
        if self.run.cares_about(|mutation| matches!(mutation, Mutation::EvaluatesTwiceFor(_))) {
            next = evaluating_some_kinds_again(site, term.clone(), context.clone(), next);
        }
        if self.family == Family::XFiber && self.makes(Mutation::DropsContinuation, site) {
            next = halt();
        } else if self.family == Family::XFiber && self.makes(Mutation::UsesEmptyContinuation, site)
        {
            let value = recurse(|| self.finish(Next::Eval(term.clone(), context, halt())))?;
            return next(self, value);
        }
        Ok(Next::Eval(term.clone(), context, next))
    }

    /// `next`, which with `mutation` goes on from the store as it is now.
    fn losing_writes(&mut self, site: Site, mutation: fn(bool) -> Mutation, next: Then) -> Then {
        if self.family != Family::Bfae {
            return next;
        }
        let loses_boxes = self.makes(mutation(false), site);
        if !loses_boxes && !self.makes(mutation(true), site) {
            return next;
        }
        let before = self.store.clone();
        then(move |machine, value| {
            if loses_boxes {
                machine.store.truncate(before.len());
            }
            let old = before.iter().cloned().chain(std::iter::repeat(Value::Junk));
            machine.store.iter_mut().zip(old).for_each(|(now, old)| *now = old);
            next(machine, value)
        })
    }
}
