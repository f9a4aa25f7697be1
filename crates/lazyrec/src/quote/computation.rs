//! Quoting the frames of a machine that is at work, with its redex marked.

use super::{Quoter, elided};
use crate::bound::{Bound, Scope};
use crate::state::{Focus, Frame};
use crate::value::{Head, Operation, Whnf};
use crate::{Expr, Form};

impl Quoter<'_> {
    /// The term that the machine is working on, from the frame at `index` inwards.
    pub(crate) fn computation(&mut self, index: usize) -> Expr {
        let Some((frames, focus)) = self.progress else { return elided() };
        let heap = self.heap;
        let operate = |this: &mut Self, operation, operands: Vec<Expr>| {
            Form::App(this.head(&Head::Operation(operation)), operands.into()).into()
        };
        let term = self.node(|this| match (frames.get(index), focus) {
            (None, _) => this.focus(focus),
            (Some(&Frame::Update(thunk)), _) => {
                let is_another = !this.inside.contains(&thunk.identity());
                let legend = this.legend.as_mut().filter(|legend| legend.is_defining && is_another);
                let alias = legend.and_then(|legend| legend.alias(thunk, this.progress));
                alias.unwrap_or_else(|| this.computation(index + 1))
            }
            (Some(Frame::Apply(rest)), _) => {
                let thunk = match focus {
                    _ if index + 1 < frames.len() => None,
                    Focus::Eval(code, env) => {
                        this.meaning(&heap.program[code].expr, &Scope::of(code, env, heap))
                    }
                    Focus::Force(thunk) => Some(Bound::Thunk(thunk)),
                    Focus::Return(_) => None,
                };
                let head = this.computation(index + 1);
                let arguments =
                    heap.program.onwards(rest.next).map(|code| heap.program[code].expr.clone());
                this.applied(
                    head,
                    thunk,
                    &Vec::from_iter(arguments),
                    &Scope::of_arguments(*rest, heap),
                )
            }
            (Some(Frame::Left(operation, _, right)), _) => {
                let operands = vec![this.computation(index + 1), this.focus(right.focus())];
                operate(this, *operation, operands)
            }
            (Some(Frame::Right(operation, left, _)), _) => {
                let operands = vec![this.value(*left), this.computation(index + 1)];
                operate(this, *operation, operands)
            }
            (Some(Frame::Cond(_, [yes, no])), _) => {
                let operands = vec![
                    this.computation(index + 1),
                    this.focus(yes.focus()),
                    this.focus(no.focus()),
                ];
                operate(this, Operation::Cond, operands)
            }
        });
        match (term.form(), focus) {
            _ if self.legend.as_ref().is_none_or(|legend| legend.redex != Some(index)) => term,
            // A function takes one argument at a time.
            (Form::App(head, all), Focus::Return(value))
                if matches!(heap.whnf(value), Whnf::Closure(..))
                    && matches!(frames.get(index), Some(Frame::Apply(_)))
                    && all.len() > 1 =>
            {
                let redex = Form::App(head.clone(), all[..1].into()).into();
                Form::App(self.mark(redex, true), all[1..].into()).into()
            }
            _ => self.mark(term, false),
        }
    }

    pub(super) fn mark(&mut self, redex: Expr, is_head: bool) -> Expr {
        let Some(legend) = &mut self.legend else { return redex };
        let marked = legend.mark(&redex, is_head);
        self.marked = Some((marked.clone(), redex));
        marked
    }
}
