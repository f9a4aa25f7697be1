//! The states of a trace: terms with their redex marked, and with names for what is shared.

use std::collections::{HashMap, HashSet};

use plkit_semantics::{Formula, Notation, Sort};
use plkit_values::Name;

use crate::eval::Machine;
use crate::quote::{self, Progress, Quoter};
use crate::state::{Focus, Frame};
use crate::thunk::{State, Thunk, WeakThunk};
use crate::value::Whnf;
use crate::{Expr, Form};

/// The nodes of one state, or of one definition.
const MOST_NODES: usize = 2_000;
/// The names in one state whose meanings are brought up to date.
const MOST_UPDATES: usize = 9;

/// A reduction that has been done.
pub(crate) struct Unreported {
    pub(crate) rule: &'static str,
    /// The argument that it has put in several places, and the name of the parameter.
    shared: Option<(Name, WeakThunk)>,
}

/// The names of a program that may mean several things, and so need a number.
#[derive(Default)]
pub(crate) struct Ambiguous(HashSet<Name>);

/// What a [`Quoter`] has when it makes a state of a trace.
pub(crate) struct Legend<'a> {
    pub(crate) notation: &'a mut Notation,
    pub(crate) ambiguous: &'a Ambiguous,
    /// The index of the frame that is about to reduce, or the number of frames for the focus.
    pub(crate) redex: Option<usize>,
    /// Whether it is making what a name stands for, and not a state.
    pub(crate) is_defining: bool,
    /// The thunks that it has written a name for.
    pub(crate) named: &'a mut Vec<(Formula, Thunk)>,
}

impl Unreported {
    pub(crate) const START: Self = Self { rule: "Start", shared: None };

    pub(crate) fn after(rule: &'static str, focus: &Focus) -> Self {
        let shared = || {
            let Focus::Eval(body, env) = focus else { return None };
            let parameter = env.split()?.0.pop()?;
            let mut uses = body
                .walk()
                .take(MOST_NODES)
                .filter(|(it, _)| it.variable().as_ref() == Some(&parameter));
            uses.nth(1)?;
            Some((parameter.clone(), env.get(&parameter)?.downgrade()))
        };
        Self { rule, shared: (rule == "Beta").then(shared).flatten() }
    }

    /// The state that `build` quotes.
    pub(crate) fn state(
        &self,
        progress: Progress,
        mut legend: Legend,
        build: impl Fn(&mut Quoter) -> Expr,
    ) -> Formula {
        if let Some((name, thunk)) = &self.shared
            && let Some(thunk) =
                thunk.upgrade().filter(|it| it.as_field().is_none() && !is_atom(it))
        {
            legend.name(name, &thunk, Some(progress));
        }
        let (term, mut updates) = (legend.reborrow().formula(Some(progress), build), Vec::new());
        while let Some((name, thunk)) = legend.named.get(updates.len()).cloned() {
            let meaning = legend.definition(&thunk, Some(progress));
            updates.push(Formula::phrase(Sort::Binding, [name, " ↦ ".into(), meaning]));
        }
        Formula::row([term, Formula::phrase(Sort::Unwritten, updates)])
    }
}

impl Ambiguous {
    /// A name that is bound twice, or by a record inside a function, which may be made many times.
    pub(crate) fn of(program: &Expr) -> Self {
        let (mut counts, mut function_depth) = (HashMap::<Name, usize>::new(), None);
        for (node, depth) in program.walk() {
            function_depth = function_depth.filter(|it| *it < depth);
            match node.form() {
                Form::Fun(parameter, _) => {
                    *counts.entry(parameter.clone()).or_default() += 1;
                    function_depth.get_or_insert(depth);
                }
                Form::Record(fields) => fields.iter().for_each(|field| {
                    *counts.entry(field.name.clone()).or_default() +=
                        1 + usize::from(function_depth.is_some());
                }),
                _ => {}
            }
        }
        Self(counts.into_iter().filter(|(_, count)| *count > 1).map(|(name, _)| name).collect())
    }
}

impl Legend<'_> {
    /// What stands for `thunk`, if it has a name with a number.
    pub(crate) fn alias(&mut self, thunk: &Thunk, progress: Option<Progress>) -> Option<Expr> {
        let name = match thunk.as_field() {
            Some(field) if self.ambiguous.0.contains(&field.name) => {
                self.name(&field.name, thunk, progress)
            }
            None if !is_atom(thunk) => self.notation.recall(thunk.id())?,
            _ => return None,
        };
        if self.named.len() < MOST_UPDATES && self.named.iter().all(|(_, it)| it.id() != thunk.id())
        {
            self.named.push((name.clone(), thunk.clone()));
        }
        Some(self.stand_in(Form::Id(Name::default()), name))
    }

    /// `term`, marked as the redex. As the head of an application it needs no brackets.
    pub(crate) fn mark(&mut self, term: &Expr, is_head: bool) -> Expr {
        let marked = Formula::phrase(Sort::Redex, [self.notation.term(term)]);
        self.stand_in(if is_head { Form::Id(Name::default()) } else { term.form().clone() }, marked)
    }

    pub(crate) fn reborrow(&mut self) -> Legend<'_> {
        Legend { notation: self.notation, named: self.named, ..*self }
    }

    fn name(&mut self, name: &Name, thunk: &Thunk, progress: Option<Progress>) -> Formula {
        let Self { notation, named, ambiguous, .. } = self;
        notation.unique(name, (thunk.id(), thunk.downgrade()), |notation| {
            let mut legend = Legend { notation, ambiguous, named, redex: None, is_defining: true };
            legend.definition(thunk, progress)
        })
    }

    fn definition(&mut self, thunk: &Thunk, progress: Option<Progress>) -> Formula {
        Legend { redex: None, is_defining: true, ..self.reborrow() }
            .formula(progress, |it| it.content(thunk))
    }

    fn formula(
        mut self,
        progress: Option<Progress>,
        build: impl Fn(&mut Quoter) -> Expr,
    ) -> Formula {
        let term = quote::term(progress, Some(self.reborrow()), |nodes| nodes <= MOST_NODES, build);
        self.notation.term(&term)
    }

    /// A node that gets brackets as `form` would, and shows as `formula`.
    fn stand_in(&mut self, form: Form, formula: Formula) -> Expr {
        let node = Expr::from(form);
        self.notation.shared((node.identity(), node.clone()), |_| formula);
        node
    }
}

impl Machine<'_> {
    /// The place of the redex, if the next step reduces one.
    pub(crate) fn redex(&self, focus: &Focus) -> Option<usize> {
        let is_redex = match (focus, self.frames.last()) {
            (Focus::Force(thunk), _) => {
                let is_due = thunk.as_field().is_some() && !self.shown.contains(&thunk.id());
                return (is_due && !matches!(*thunk.state(), State::Running(_)))
                    .then_some(self.frames.len());
            }
            (Focus::Return(Whnf::Closure(_) | Whnf::Record(_)), Some(Frame::Apply(_))) => true,
            (Focus::Return(right), Some(Frame::Right(operation, left, _))) => {
                operation.is_defined_on(left, right)
            }
            (Focus::Return(test), Some(Frame::Cond(..))) => test.truth().is_some(),
            _ => false,
        };
        is_redex.then(|| self.frames.len() - 1)
    }

    /// Whether the next step is a reduction or an error.
    pub(crate) fn is_decisive(&self, focus: &Focus) -> bool {
        let fails = match (focus, self.frames.last()) {
            (Focus::Eval(expr, env), _) => {
                matches!(expr.form(), Form::Id(name) if env.get(name).is_none())
            }
            (Focus::Force(thunk), _) => matches!(*thunk.state(), State::Running(_)),
            (Focus::Return(Whnf::Int(_)), Some(Frame::Apply(_))) | (_, Some(Frame::Right(..))) => {
                true
            }
            _ => false,
        };
        (fails && !self.lenient) || self.redex(focus).is_some()
    }
}

/// Whether it is a number or a name, which is no longer than an alias would be.
fn is_atom(thunk: &Thunk) -> bool {
    match &*thunk.state() {
        State::Done(Whnf::Int(_)) => true,
        State::Done(Whnf::Spine(spine)) => spine.arguments.is_empty(),
        _ => false,
    }
}
