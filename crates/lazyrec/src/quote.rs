//! Turning values and unfinished computations back into terms, without reducing anything.
//!
//! A parameter is replaced by its argument, and a field keeps its name. Each parameter that is
//! still bound in the term gets a unique name, which [`crate::naming`] then makes readable.

use std::{collections::HashSet, rc::Rc};

use plkit_syntax::Node;
use plkit_values::{Env, Name, recurse};

use crate::eval::{Focus, Frame};
use crate::naming::{self, Parameters};
use crate::thunk::{State, Thunk};
use crate::value::{Argument, Head, Operation, Whnf};
use crate::{ELIDED, Expr, Field, Form};

/// The frames and the focus of a machine that is at work.
pub(crate) type Progress<'a> = (&'a [Frame], &'a Focus);

pub(crate) struct Quoter<'a> {
    progress: Option<Progress<'a>>,
    /// Asked before each node. Sharing can make a term astronomically large.
    has_room: &'a mut dyn FnMut() -> bool,
    /// The thunks that the current node is inside of.
    inside: HashSet<usize>,
    /// The names that have been quoted as fields, and so are no predefined operations.
    fields: HashSet<Name>,
    parameters: Parameters,
}

/// The start of what `quote` makes, with `…` for the rest.
pub(crate) fn sketch(progress: Option<Progress>, quote: impl FnOnce(&mut Quoter) -> Expr) -> Expr {
    let mut room = 0..500;
    naming::readable(&quote(&mut Quoter::new(progress, &mut || room.next().is_some())))
}

impl<'a> Quoter<'a> {
    pub(crate) fn new(
        progress: Option<Progress<'a>>,
        has_room: &'a mut dyn FnMut() -> bool,
    ) -> Self {
        Self {
            progress,
            has_room,
            inside: HashSet::new(),
            fields: HashSet::new(),
            parameters: Parameters::new('q'),
        }
    }

    /// One node, if there is room for it.
    pub(crate) fn node(&mut self, build: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if (self.has_room)() { recurse(|| build(self)) } else { elided() }
    }

    /// A field by its name, and an argument by its [`content`](Self::content).
    pub(crate) fn thunk(&mut self, thunk: &Thunk) -> Expr {
        match thunk.as_field() {
            Some(field) => {
                self.fields.insert(field.name.clone());
                Form::Id(field.name.clone()).into()
            }
            None => self.content(thunk),
        }
    }

    /// A thunk as far as it has been computed.
    pub(crate) fn content(&mut self, thunk: &Thunk) -> Expr {
        if !self.inside.insert(thunk.id()) {
            return elided();
        }
        let term = match (thunk.work(), &*thunk.state()) {
            (Some((expr, env)), _) => self.expr(&expr, &env),
            (_, State::Done(value)) => self.value(value),
            (_, State::Running(frame)) => self.computation(*frame),
            (None, State::Delayed(..)) => elided(),
        };
        self.inside.remove(&thunk.id());
        term
    }

    pub(crate) fn value(&mut self, value: &Whnf) -> Expr {
        self.node(|this| match value {
            Whnf::Int(number) => Form::Int(number.clone()).into(),
            Whnf::Closure(closure) => this.function(&closure.param, &closure.body, &closure.env),
            Whnf::Record(record) => this.record(&record.fields, &record.env),
            Whnf::Spine(spine) => {
                let arguments = this.arguments(&spine.in_order());
                this.application(head(&spine.head), arguments)
            }
        })
    }

    fn expr(&mut self, expr: &Expr, env: &Env<Thunk>) -> Expr {
        self.node(|this| match expr.form() {
            Form::Id(name) if let Some(thunk) = env.get(name) => this.thunk(&thunk),
            Form::Int(_) | Form::Id(_) => expr.clone(),
            Form::Fun(param, body) => this.function(param, body, env),
            Form::App(head, arguments) => {
                let head = this.expr(head, env);
                this.applied(head, arguments, env)
            }
            Form::Record(fields) => this.record(fields, env),
        })
    }

    fn function(&mut self, param: &Name, body: &Expr, env: &Env<Thunk>) -> Expr {
        let (unique, env) = self.parameters.bind(param, env);
        Form::Fun(unique, self.expr(body, &env)).into()
    }

    fn record(&mut self, fields: &[Node<Field>], env: &Env<Thunk>) -> Expr {
        let quote = |env: &mut Env<Thunk>, field: &Node<Field>| {
            *env = hide(env, field);
            Some(Field { name: field.name.clone(), value: self.expr(&field.value, env) }.into())
        };
        Form::Record(fields.iter().scan(env.clone(), quote).collect()).into()
    }

    /// `head arguments…`. After a record at the front, its fields hide parameters of their names.
    fn applied(&mut self, head: Expr, arguments: &[Expr], env: &Env<Thunk>) -> Expr {
        let (mut env, mut front, mut quoted) = (env.clone(), Some(head.clone()), Vec::new());
        for argument in arguments {
            let fields = front.and_then(|front| known_fields(&front, &env));
            env = fields.iter().flat_map(|it| it.iter()).fold(env, |env, field| hide(&env, field));
            quoted.push(self.expr(argument, &env));
            front = fields.and(quoted.last().cloned());
        }
        self.application(head, quoted)
    }

    /// `head arguments…`. It is `(f a) b` only where `f a b` could mean something else.
    pub(crate) fn application(&self, head: Expr, arguments: Vec<Expr>) -> Expr {
        match head.form() {
            _ if arguments.is_empty() => head,
            Form::App(function, first) if first.len() <= self.known_arity(function) => {
                Form::App(function.clone(), first.iter().cloned().chain(arguments).collect()).into()
            }
            _ => Form::App(head, arguments.into()).into(),
        }
    }

    /// How many arguments `function` is sure to take before it could turn into a record.
    fn known_arity(&self, function: &Expr) -> usize {
        const ENOUGH: usize = 32;
        fn body(expr: &Expr) -> Option<&Expr> {
            if let Form::Fun(_, body) = expr.form() { Some(body) } else { None }
        }
        match function.form() {
            Form::Id(name) if self.fields.contains(name) => 0,
            Form::Id(name) => Operation::ALL
                .into_iter()
                .find(|it| it.name() == &**name)
                .map_or(0, Operation::arity),
            _ => std::iter::successors(body(function), |expr| body(expr)).take(ENOUGH).count(),
        }
    }

    fn arguments(&mut self, arguments: &[Argument]) -> Vec<Expr> {
        arguments.iter().map(|argument| self.thunk(&argument.thunk)).collect()
    }

    /// The term that the machine is working on, from the frame at `index` inwards.
    pub(crate) fn computation(&mut self, index: usize) -> Expr {
        let Some((frames, focus)) = self.progress else { return elided() };
        let operation = |operation| head(&Head::Operation(operation));
        self.node(|this| match (frames.get(index), focus) {
            (None, Focus::Eval(expr, env)) => this.expr(expr, env),
            (None, Focus::Force(thunk)) => this.thunk(thunk),
            (None, Focus::Return(value)) => this.value(value),
            (Some(Frame::Update(_)), _) => this.computation(index + 1),
            (Some(Frame::Apply(rest)), _) => {
                let head = this.computation(index + 1);
                this.applied(head, &rest.arguments[rest.next..], &rest.env)
            }
            (Some(Frame::Left(it, _, right)), _) => {
                let operands = vec![this.computation(index + 1), this.thunk(&right.thunk)];
                this.application(operation(*it), operands)
            }
            (Some(Frame::Right(it, left, _)), _) => {
                let operands = vec![this.value(left), this.computation(index + 1)];
                this.application(operation(*it), operands)
            }
            (Some(Frame::Cond(_, branches)), _) => {
                let arguments = [vec![this.computation(index + 1)], this.arguments(branches)];
                this.application(operation(Operation::Cond), arguments.concat())
            }
        })
    }
}

pub(crate) fn elided() -> Expr {
    Form::Id(ELIDED.into()).into()
}

pub(crate) fn head(head: &Head) -> Expr {
    Expr::from(match head {
        Head::Operation(operation) => Form::Id(operation.name().into()),
        Head::Unknown(name) => Form::Id(name.clone()),
        Head::Int(number) => Form::Int(number.clone()),
    })
}

/// The fields of the quoted `term`, if it is a record or names a field that is known to be one.
fn known_fields(term: &Expr, env: &Env<Thunk>) -> Option<Rc<[Node<Field>]>> {
    let field = if let Form::Id(name) = term.form() { env.get(name) } else { None };
    if let Some(State::Done(Whnf::Record(record))) = field.as_ref().map(Thunk::state).as_deref() {
        return Some(record.fields.clone());
    }
    let written = field.as_ref().and_then(Thunk::as_field).map_or(term, |field| &field.value);
    if let Form::Record(fields) = written.form() { Some(fields.clone()) } else { None }
}

/// `env`, with the name of `field` standing for itself.
fn hide(env: &Env<Thunk>, field: &Node<Field>) -> Env<Thunk> {
    env.bind(&field.name, Thunk::field(field, &Env::new()))
}
