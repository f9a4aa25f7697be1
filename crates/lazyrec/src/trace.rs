//! The states of a trace: terms with their redex marked, and with names for what is shared.

mod checkpoint;
mod free_names;

use std::collections::HashSet;

use plkit_diagnostics::Span;
use plkit_semantics::{Formula, Notation, Run};
use plkit_values::Name;

use self::free_names::FreeNames;
use crate::partial_result::PartialResult;
use crate::quote::{AmbiguousNames, Legend, MOST_NODES};
use crate::state::{Focus, Frame, Reduction};
use crate::thunk::Thunk;
use crate::tree::{Expr, Form};
use crate::value::{ThunkRef, ThunkState, Whnf};

/// The plain evaluator between two steps.
pub(crate) struct Snapshot<'a> {
    pub(crate) frames: &'a [Frame],
    pub(crate) focus: &'a Focus,
    pub(crate) program: &'a Expr,
    /// The thunks that have been needed or updated since the last state.
    pub(crate) used_thunks: &'a [Thunk],
    pub(crate) span: Span,
    pub(crate) result: &'a PartialResult<Thunk>,
    pub(crate) is_inside_function: bool,
    pub(crate) shown_fields: &'a HashSet<usize>,
    pub(crate) analysis: &'a NameAnalysis,
}

/// What a trace needs to know about the names of a program.
pub(crate) struct NameAnalysis {
    ambiguous: AmbiguousNames,
    free: FreeNames,
}

impl NameAnalysis {
    pub(crate) fn of(program: &Expr) -> Self {
        Self { ambiguous: AmbiguousNames::of(program), free: FreeNames::default() }
    }
}

impl Snapshot<'_> {
    /// Tells the observer of `run` that `reduction` has led to this state.
    pub(crate) fn report(&self, reduction: &Reduction, run: &mut Run) {
        run.notify(|observer| {
            let span = self.span_of_redex().unwrap_or(self.span);
            observer.pending_work(self.frames.len());
            observer.state_formula(reduction.name(), span, &|notation| {
                self.formula(reduction, notation)
            });
            observer.checkpoint(self.span, &|notation| {
                let stage = format_args!("{} {}", self.result.current, self.is_inside_function);
                let state =
                    checkpoint::formula(self.frames, self.focus, &self.analysis.free, notation);
                Formula::row([Formula::code(stage), state])
            });
        });
    }

    /// Whether the next step is a reduction or an error, and not just a move towards one.
    pub(crate) fn is_before_reduction_or_error(&self) -> bool {
        let may_fail = match (self.focus, self.frames.last()) {
            (Focus::Eval(expr, env), _) => {
                matches!(expr.form(), Form::Id(name) if env.get(name).is_none())
            }
            (Focus::Force(thunk), _) => matches!(thunk.state(), ThunkState::Running(_)),
            (Focus::Return(callee), Some(Frame::Apply(_))) => matches!(callee, Whnf::Int(_)),
            (Focus::Return(_), frame) => matches!(frame, Some(Frame::Right(..))),
        };
        (may_fail && !self.is_inside_function) || self.redex().is_some()
    }

    fn formula(&self, reduction: &Reduction, notation: &mut Notation) -> Formula {
        let mut legend = Legend {
            notation,
            frames: self.frames,
            focus: self.focus,
            ambiguous_names: &self.analysis.ambiguous,
            redex: self.redex(),
            is_defining: false,
            named: &mut Vec::new(),
        };
        if let Reduction::Beta { function, argument } = reduction
            && let Some(parameter) = parameter_if_used_twice(function)
        {
            legend.name_shared_argument(parameter, argument);
        }
        // A picture must have these, even if the term has their values by now.
        for thunk in self.used_thunks {
            legend.alias(thunk);
        }
        legend.state(|quoter| self.result.quote(quoter))
    }

    /// Where the redex was written, if it is an application: from its head to the last argument that
    /// the reduction takes.
    fn span_of_redex(&self) -> Option<Span> {
        let last_argument = match (self.focus, self.frames.get(self.redex()?)?) {
            (Focus::Return(Whnf::Record(_)), Frame::Apply(application)) => {
                application.remaining().last()?
            }
            (_, Frame::Apply(application)) => application.remaining().first()?,
            (_, Frame::Right(_, _, [_, right])) => right,
            (_, Frame::Cond(_, [_, no])) => no.written(),
            _ => return None,
        };
        application_up_to(last_argument, self.program)
    }

    /// If the next step is a reduction: the index of its frame, or the number of frames for the focus.
    fn redex(&self) -> Option<usize> {
        let is_redex = match (self.focus, self.frames.last()) {
            (Focus::Force(thunk), _) => {
                let is_due =
                    thunk.field().is_some() && !self.shown_fields.contains(&thunk.identity());
                let is_running = matches!(thunk.state(), ThunkState::Running(_));
                return (is_due && !is_running).then_some(self.frames.len());
            }
            (Focus::Return(callee), Some(Frame::Apply(_))) => {
                matches!(callee, Whnf::Closure(_) | Whnf::Record(_))
            }
            (Focus::Return(Whnf::Int(right)), Some(Frame::Right(operation, Whnf::Int(_), _))) => {
                operation.accepts(right)
            }
            (Focus::Return(test), Some(Frame::Cond(..))) => test.truth().is_some(),
            _ => false,
        };
        is_redex.then(|| self.frames.len() - 1)
    }
}

/// The text from the start of the application in `program` that has this `argument`, to the end of that.
fn application_up_to(argument: &Expr, program: &Expr) -> Option<Span> {
    let mut parent = program.clone();
    loop {
        let children = parent.children();
        let inner = children.iter().find(|child| child.span().surrounds(argument.span()))?;
        if inner.identity() == argument.identity() {
            // The span of the whole application has the brackets round its last argument too.
            let is_last = children.last().is_some_and(|last| last.identity() == inner.identity());
            let end = if is_last { parent.span().end } else { argument.span().end };
            return Some(Span::new(parent.span().start, end));
        }
        parent = inner.clone();
    }
}

fn parameter_if_used_twice(function: &Expr) -> Option<&Name> {
    let Form::Fun(parameter, body) = function.form() else { return None };
    let nodes = body.walk().take(MOST_NODES);
    let mut uses = nodes.filter(|(node, _)| node.variable().as_ref() == Some(parameter));
    uses.nth(1).map(|_| parameter)
}
