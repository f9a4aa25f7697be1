//! The states of a trace: terms with their redex marked, and with names for what is shared.

use std::collections::{HashMap, HashSet};

use plkit_semantics::{Formula, Notation, Sort};
use plkit_values::Name;

use crate::bound::Bound;
use crate::code::Shape;
use crate::eval::Machine;
use crate::heap::{Heap, Thunk, ThunkState};
use crate::quote::{self, Progress, Quoter};
use crate::state::{Focus, Frame};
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
    pub(crate) shared: Option<(Name, Thunk)>,
}

/// The names of a program that may mean several things, and so need a number.
#[derive(Default)]
pub(crate) struct Ambiguous(HashSet<Name>);

/// What a [`Quoter`] has when it makes a state of a trace.
pub(crate) struct Legend<'a> {
    pub(crate) notation: &'a mut Notation,
    pub(crate) heap: &'a Heap<'a>,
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

    /// The call of `function` with `argument`.
    #[cold]
    pub(crate) fn beta(function: &Expr, argument: Thunk) -> Self {
        let shared = || {
            let Form::Fun(parameter, body) = function.form() else { return None };
            let nodes = body.walk().take(MOST_NODES);
            nodes.filter(|(node, _)| node.variable().as_ref() == Some(parameter)).nth(1)?;
            Some((parameter.clone(), argument))
        };
        Self { rule: "Beta", shared: shared() }
    }

    /// The state that `build` quotes.
    pub(crate) fn state(
        &self,
        progress: Progress,
        mut legend: Legend,
        build: impl Fn(&mut Quoter) -> Expr,
    ) -> Formula {
        if let Some((name, thunk)) = &self.shared
            && legend.heap.as_field(*thunk).is_none()
            && !is_atom(*thunk, legend.heap)
        {
            legend.name(name, *thunk, Some(progress));
        }
        let (term, mut updates) = (legend.reborrow().formula(Some(progress), build), Vec::new());
        while let Some((name, thunk)) = legend.named.get(updates.len()).cloned() {
            let meaning = legend.definition(thunk, Some(progress));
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
            function_depth = function_depth.filter(|outer_depth| *outer_depth < depth);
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
    pub(crate) fn alias(&mut self, thunk: Thunk, progress: Option<Progress>) -> Option<Expr> {
        let name = match self.heap.as_field(thunk) {
            Some(field) if self.ambiguous.0.contains(&field.name) => {
                self.name(&field.name, thunk, progress)
            }
            None if !is_atom(thunk, self.heap) => self.notation.recall(thunk.identity())?,
            _ => return None,
        };
        if self.named.len() < MOST_UPDATES && self.named.iter().all(|(_, named)| *named != thunk) {
            self.named.push((name.clone(), thunk));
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

    fn name(&mut self, name: &Name, thunk: Thunk, progress: Option<Progress>) -> Formula {
        let Self { notation, heap, named, ambiguous, .. } = self;
        notation.unique(name, (thunk.identity(), ()), |notation| {
            let mut legend =
                Legend { notation, heap, ambiguous, named, redex: None, is_defining: true };
            legend.definition(heap.pin(thunk), progress)
        })
    }

    fn definition(&mut self, thunk: Thunk, progress: Option<Progress>) -> Formula {
        Legend { redex: None, is_defining: true, ..self.reborrow() }
            .formula(progress, |quoter| quoter.content(&Bound::Thunk(thunk)))
    }

    fn formula(
        mut self,
        progress: Option<Progress>,
        build: impl Fn(&mut Quoter) -> Expr,
    ) -> Formula {
        let term = quote::term(
            self.heap,
            progress,
            Some(self.reborrow()),
            |nodes| nodes <= MOST_NODES,
            build,
        );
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
    pub(crate) fn redex(&self, focus: Focus) -> Option<usize> {
        let heap = &self.heap;
        let is_redex = match (focus, self.frames.last()) {
            (Focus::Force(thunk), _) => {
                let is_due = heap.as_field(thunk).is_some() && !self.shown.contains(&thunk);
                return (is_due && !matches!(heap.state(thunk), ThunkState::Running(_)))
                    .then_some(self.frames.len());
            }
            (Focus::Return(value), Some(Frame::Apply(_))) => {
                matches!(heap.whnf(value), Whnf::Closure(..) | Whnf::Record(_))
            }
            (Focus::Return(right), Some(Frame::Right(operation, left, _))) => {
                operation.is_defined_on([*left, right].map(|operand| heap.whnf(operand)))
            }
            (Focus::Return(test), Some(Frame::Cond(..))) => self.truth(test).is_some(),
            _ => false,
        };
        is_redex.then(|| self.frames.len() - 1)
    }

    /// Whether the next step is a reduction or an error.
    pub(crate) fn is_decisive(&self, focus: Focus) -> bool {
        let heap = &self.heap;
        let fails = match (focus, self.frames.last()) {
            (Focus::Eval(code, env), _) => {
                matches!(self.program[code].shape, Shape::Id(name) if heap.lookup(env, name).is_err())
            }
            (Focus::Force(thunk), _) => matches!(heap.state(thunk), ThunkState::Running(_)),
            (Focus::Return(value), Some(Frame::Apply(_))) => {
                matches!(heap.whnf(value), Whnf::Int(_))
            }
            (_, frame) => matches!(frame, Some(Frame::Right(..))),
        };
        (fails && !self.lenient) || self.redex(focus).is_some()
    }
}

/// Whether it is a number or a name, which is no longer than an alias would be.
fn is_atom(thunk: Thunk, heap: &Heap) -> bool {
    let ThunkState::Done(value) = heap.state(thunk) else { return false };
    match heap.whnf(value) {
        Whnf::Int(_) => true,
        Whnf::Spine(spine) => spine.arguments.is_empty(),
        _ => false,
    }
}
