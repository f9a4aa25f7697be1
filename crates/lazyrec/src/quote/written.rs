//! Quoting an expression as it was written, with what its names stand for.

use std::rc::Rc;

use plkit_syntax::Node;
use plkit_values::Name;

use super::binding::{Binding, QuotingEnv};
use super::naming::Meaning;
use super::{Quoter, elided};
use crate::operation::Operation;
use crate::tree::{Expr, Field, Form};
use crate::value::{Head, Parameter, ThunkRef, ThunkState, Whnf};

impl<T: ThunkRef> Quoter<'_, T> {
    pub(super) fn expr(&mut self, expr: &Expr, env: &QuotingEnv<T>) -> Expr {
        self.node(|this| match expr.form() {
            Form::Int(_) => expr.clone(),
            Form::Id(name) if let Some(thunk) = env.get(name, this.heap) => {
                if this.in_doubt && this.names.filling.is_none() {
                    this.names.filling = Some((name.clone(), this.names.depth()));
                }
                this.named(&thunk)
            }
            Form::Id(name) => this.head(&Head::Free(name.clone())),
            Form::Fun(param, body) => this.closure(param, body, env),
            Form::App(head, arguments) => {
                let quoted = this.expr(head, env);
                this.applied(quoted, this.meaning(head, env), arguments, env)
            }
            Form::Record(fields) => {
                this.unreduced(&Vec::from_iter(fields.iter().map(Binding::stand_in)), env)
            }
        })
    }

    fn closure(&mut self, param: &Name, body: &Expr, env: &QuotingEnv<T>) -> Expr {
        // Those of the functions that were reduced are numbered from 0.
        let parameter = Parameter { name: param.clone(), number: usize::MAX - self.nodes };
        self.function(&parameter, |this| {
            this.expr(body, &env.bind(param, Binding::Parameter(parameter.clone())))
        })
    }

    pub(super) fn unreduced(&mut self, thunks: &[Binding<T>], env: &QuotingEnv<T>) -> Expr {
        let mut env = env.clone();
        self.record(thunks, |this, index| {
            let Some((field, _)) = thunks[index].as_field(this.heap) else { return elided() };
            env = env.bind(&field.name, thunks[index].clone());
            this.expr(&field.value, &env)
        })
    }

    /// `head arguments…`, where `head` was a name for `thunk`, if there is one. After a record at the
    /// front, its fields hide other meanings of their names.
    pub(super) fn applied(
        &mut self,
        head: Expr,
        thunk: Option<Binding<T>>,
        arguments: &[Expr],
        env: &QuotingEnv<T>,
    ) -> Expr {
        let mut env = env.clone();
        let mut quoted = Vec::new();
        // The fields of the record at the front, and how many arguments are sure to go to a function.
        let mut front = self.known_fields(&head, thunk);
        let mut safe = self.known_arity(&head);
        for argument in arguments {
            for field in front.iter().flat_map(|fields| fields.iter()) {
                let stand_in = Rc::new(field.clone());
                self.names.bind(&field.name, Meaning::Field(Rc::as_ptr(&stand_in).addr()));
                env = env.bind(&field.name, Binding::Field(stand_in));
            }
            if front.is_none() && safe == 0 {
                // What is written after this head may be meant for it.
                self.in_doubt = true;
                self.names.filling = None;
            }
            let term = self.expr(argument, &env);
            safe = if front.is_some() { self.known_arity(&term) } else { safe.saturating_sub(1) };
            front = front.and_then(|_| self.known_fields(&term, self.meaning(argument, &env)));
            quoted.push(term);
        }
        self.application(head, quoted)
    }

    /// `head arguments…`. It is `(f a) b` only where `f a b` could mean something else.
    fn application(&mut self, head: Expr, arguments: Vec<Expr>) -> Expr {
        match head.form() {
            _ if arguments.is_empty() => head,
            Form::App(function, first) if first.len() <= self.known_arity(function) => {
                if let Some(tracing) = &mut self.tracing
                    && let Some((_, redex)) =
                        tracing.marked.take_if(|(marked, _)| marked.identity() == head.identity())
                {
                    return Form::App(self.mark(redex, true), arguments.into()).into();
                }
                Form::App(function.clone(), first.iter().cloned().chain(arguments).collect()).into()
            }
            _ => Form::App(head, arguments.into()).into(),
        }
    }

    /// How many arguments `function` is sure to take before it could turn into a record.
    fn known_arity(&self, function: &Expr) -> usize {
        match function.form() {
            Form::Id(name) if self.bound.contains(name) => 0,
            Form::Id(name) => Operation::named(name).map_or(0, Operation::arity),
            form => form.parameters(),
        }
    }

    /// The thunk that `expr` stands for, if it is a name.
    pub(super) fn meaning(&self, expr: &Expr, env: &QuotingEnv<T>) -> Option<Binding<T>> {
        if let Form::Id(name) = expr.form() { env.get(name, self.heap) } else { None }
    }

    /// The fields of the quoted `term`, if it is a record or is the name of a `thunk` that is one.
    fn known_fields(&self, term: &Expr, thunk: Option<Binding<T>>) -> Option<Rc<[Node<Field>]>> {
        if let Some(Binding::Thunk(thunk)) = &thunk
            && let ThunkState::Done(Whnf::Record(record)) = self.heap.state(thunk)
        {
            return Some(Rc::clone(&record.fields));
        }
        let field = thunk.and_then(|thunk| thunk.as_field(self.heap));
        let written = field.as_ref().map_or(term, |(field, _)| &field.value);
        if let Form::Record(fields) = written.form() { Some(fields.clone()) } else { None }
    }
}
