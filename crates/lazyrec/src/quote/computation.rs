//! Quoting the frames of the plain evaluator while it is at work, with its redex marked.

use super::binding::{Binding, QuotingEnv};
use super::{Quoter, elided};
use crate::operation::Operation;
use crate::state::{Focus, Frame};
use crate::thunk::Thunk;
use crate::tree::{Expr, Form};
use crate::value::{Head, ThunkRef, Whnf};

/// The term that the evaluator is working on, from the frame at `index` inwards.
pub(super) fn computation(quoter: &mut Quoter<Thunk>, index: usize) -> Expr {
    let Some(tracing) = &quoter.tracing else { return elided() };
    let frames = &tracing.legend.frames[index..];
    let focus = tracing.legend.focus;
    let is_redex = tracing.legend.redex == Some(index);

    let term = quoter.node(|quoter| quoter.outermost_frame(frames, focus, index));
    if !is_redex {
        return term;
    }
    match (term.form(), frames.first(), focus) {
        // A function takes one argument at a time.
        (Form::App(head, all), Some(Frame::Apply(_)), Focus::Return(Whnf::Closure(_)))
            if all.len() > 1 =>
        {
            let redex = Form::App(head.clone(), all[..1].into()).into();
            Form::App(quoter.mark(redex, true), all[1..].into()).into()
        }
        _ => quoter.mark(term, false),
    }
}

impl Quoter<'_, Thunk> {
    /// The first of `frames`, which has this `index`, with the others and `focus` in its hole.
    fn outermost_frame(&mut self, frames: &[Frame], focus: &Focus, index: usize) -> Expr {
        let Some(frame) = frames.first() else { return self.focus(focus) };
        let hole = |this: &mut Self| computation(this, index + 1);
        match frame {
            Frame::Update(thunk) => self.alias_in_definition(thunk).unwrap_or_else(|| hole(self)),
            Frame::Apply(application) => {
                let head_binding = match focus {
                    _ if frames.len() > 1 => None,
                    Focus::Eval(expr, env) => self.meaning(expr, &QuotingEnv::of(env.clone())),
                    Focus::Force(thunk) => Some(Binding::Thunk(thunk.clone())),
                    Focus::Return(_) => None,
                };
                let head = hole(self);
                let scope = QuotingEnv::of(application.env.clone());
                self.applied(head, head_binding, application.remaining(), &scope)
            }
            Frame::Left(operation, _, right) => {
                let operands = vec![hole(self), self.focus(&right.focus())];
                self.operation(*operation, operands)
            }
            Frame::Right(operation, left, _) => {
                let operands = vec![self.value(left), hole(self)];
                self.operation(*operation, operands)
            }
            Frame::Cond(_, [yes, no]) => {
                let operands = vec![hole(self), self.focus(&yes.focus()), self.focus(&no.focus())];
                self.operation(Operation::Cond, operands)
            }
        }
    }

    /// The short name of `thunk`, if the legend is defining another thunk that contains this one.
    fn alias_in_definition(&mut self, thunk: &Thunk) -> Option<Expr> {
        let legend = &mut self.tracing.as_mut()?.legend;
        let is_another = !self.inside.contains(&thunk.identity());
        if legend.is_defining && is_another { legend.alias(thunk) } else { None }
    }

    fn operation(&mut self, operation: Operation, operands: Vec<Expr>) -> Expr {
        Form::App(self.head(&Head::Operation(operation)), operands.into()).into()
    }

    fn focus(&mut self, focus: &Focus) -> Expr {
        match focus {
            Focus::Eval(expr, env) => self.expr(expr, &QuotingEnv::of(env.clone())),
            Focus::Force(thunk) => self.thunk(thunk),
            Focus::Return(value) => self.value(value),
        }
    }
}
