//! Turning values and unfinished computations back into terms, without reducing anything.
//!
//! A parameter is replaced by its argument. A field keeps its name, unless another would capture it.

mod binding;
mod computation;
mod legend;
mod naming;
mod written;

use std::{collections::HashSet, rc::Rc};

use plkit_values::{Env, Name, recurse};

use self::binding::{Binding, QuotingEnv};
pub(crate) use self::legend::{AmbiguousNames, Legend, MOST_NODES};
use self::naming::{Meaning, Names, without_capture};
use crate::tree::{ELIDED, Expr, Field, Form};
use crate::value::{Head, Heap, Parameter, Record, Spine, ThunkRef, ThunkState, Whnf};

/// The nodes of a value that an error message shows.
const MOST_NODES_IN_MESSAGE: usize = 500;

/// Makes one term from the thunks `T` of either engine.
pub(crate) struct Quoter<'a, T: ThunkRef> {
    heap: &'a dyn Heap<T>,
    /// It is `None` unless the term is a state of a trace.
    tracing: Option<Tracing<'a, T>>,
    /// Asked before each node, with their number so far. Sharing can make a term astronomically large.
    has_room: &'a mut dyn FnMut(usize) -> bool,
    nodes: usize,
    names: &'a mut Names,
    /// The thunks that the current node is inside of.
    inside: HashSet<usize>,
    /// The names that have been quoted as fields or parameters, and so are no operations.
    bound: HashSet<Name>,
    /// Whether the current node follows a head that may turn out to be a record.
    in_doubt: bool,
}

/// What quoting a state of a trace adds. Only the plain evaluator makes traces, so the two functions
/// exist only for its thunks.
struct Tracing<'a, T: ThunkRef> {
    legend: Legend<'a>,
    /// The short name of a shared thunk, if it has one.
    alias: fn(&mut Legend, &T) -> Option<Expr>,
    /// The term that the evaluator is working on, from the frame at an index inwards.
    computation: fn(&mut Quoter<T>, usize) -> Expr,
    /// The node that stands for the redex, and the redex.
    marked: Option<(Expr, Expr)>,
}

/// The term that `build` makes.
pub(crate) fn term<T: ThunkRef>(
    heap: &dyn Heap<T>,
    mut has_room: impl FnMut(usize) -> bool,
    build: impl Fn(&mut Quoter<T>) -> Expr,
) -> Expr {
    without_capture(|names| build(&mut Quoter::new(heap, None, &mut has_room, names)))
}

/// The start of `value`, with `…` for the rest.
pub(crate) fn preview<T: ThunkRef>(heap: &dyn Heap<T>, value: &Whnf<T>) -> Expr {
    term(heap, |nodes| nodes <= MOST_NODES_IN_MESSAGE, |quoter| quoter.value(value))
}

impl<'a, T: ThunkRef> Quoter<'a, T> {
    fn new(
        heap: &'a dyn Heap<T>,
        tracing: Option<Tracing<'a, T>>,
        has_room: &'a mut dyn FnMut(usize) -> bool,
        names: &'a mut Names,
    ) -> Self {
        Self {
            heap,
            tracing,
            has_room,
            nodes: 0,
            names,
            inside: HashSet::new(),
            bound: HashSet::new(),
            in_doubt: false,
        }
    }

    /// One node, if there is room for it. The scopes that begin in it end with it.
    pub(crate) fn node(&mut self, build: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let depth = self.names.depth();
        let in_doubt = self.in_doubt;
        let filling = self.names.filling.clone();
        self.nodes += 1;
        let term = if (self.has_room)(self.nodes) { recurse(|| build(self)) } else { elided() };
        self.names.leave(depth);
        self.in_doubt = in_doubt;
        self.names.filling = filling;
        term
    }

    /// A field by its name, and an argument by its content.
    pub(crate) fn thunk(&mut self, thunk: &T) -> Expr {
        self.named(&Binding::Thunk(thunk.clone()))
    }

    /// A field or an argument as far as it has been computed.
    pub(crate) fn thunk_content(&mut self, thunk: &T) -> Expr {
        self.once(thunk.identity(), |this| match this.heap.state(thunk) {
            ThunkState::Delayed(expr, env) => this.expr(&expr, &QuotingEnv::of(env)),
            ThunkState::Running(frame) => this.running(frame),
            ThunkState::Done(value) => this.value(&value),
        })
    }

    /// What the frames from `index` on are computing. Outside a trace it is `…`.
    pub(crate) fn running(&mut self, index: usize) -> Expr {
        match &self.tracing {
            Some(tracing) => (tracing.computation)(self, index),
            None => elided(),
        }
    }

    fn named(&mut self, thunk: &Binding<T>) -> Expr {
        let field = thunk.as_field(self.heap);
        let field =
            field.as_ref().map(|(field, identity)| (&field.name, Meaning::Field(*identity)));
        if let (Some(tracing), Binding::Thunk(thunk)) = (&mut self.tracing, thunk)
            && !field.is_some_and(|(name, meaning)| self.names.has(name, meaning))
            && let Some(alias) = (tracing.alias)(&mut tracing.legend, thunk)
        {
            return alias;
        }
        let Some((name, meaning)) = field else { return self.content(thunk) };
        if !self.names.is_captured(name, meaning) {
            return self.name(name, meaning);
        }
        // Its content takes its place, as `{name = content} name` if that is recursive.
        self.node(|this| {
            this.names.bind(name, meaning);
            let value = this.content(thunk);
            if !this.names.was_named(meaning) {
                return value;
            }
            let record = Form::Record([Field { name: name.clone(), value }.into()].into());
            Form::App(record.into(), [Form::Id(name.clone()).into()].into()).into()
        })
    }

    fn content(&mut self, binding: &Binding<T>) -> Expr {
        match binding {
            Binding::Parameter(parameter) => {
                self.node(|this| this.head(&Head::Parameter(parameter.clone())))
            }
            Binding::Field(field) => self.once(Rc::as_ptr(field).addr(), |this| {
                this.expr(&field.value, &QuotingEnv::empty().bind(&field.name, binding.clone()))
            }),
            Binding::Thunk(thunk) => self.thunk_content(thunk),
        }
    }

    /// What `build` makes of the thunk with this `identity`, unless that is inside itself.
    fn once(&mut self, identity: usize, build: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if !self.inside.insert(identity) {
            return elided();
        }
        let term = build(self);
        self.inside.remove(&identity);
        term
    }

    /// `value`, with its parts as far as they have been computed.
    pub(crate) fn value(&mut self, value: &Whnf<T>) -> Expr {
        match value {
            Whnf::Int(number) => self.node(|_| Form::Int(number.clone()).into()),
            Whnf::Closure(closure) => {
                self.expr(&closure.function, &QuotingEnv::of(closure.env.clone()))
            }
            Whnf::Record(record) => self.node(|this| {
                this.unreduced(&Binding::fields_of(record), &QuotingEnv::of(record.env.clone()))
            }),
            Whnf::Spine(spine) => self.node(|this| {
                let arguments = spine.in_order();
                this.spine(spine, |this, index| this.thunk(&arguments[index].thunk))
            }),
        }
    }

    /// `record`, where `value` quotes the field at an index.
    pub(crate) fn forced_record(
        &mut self,
        record: &Record<T>,
        value: impl FnMut(&mut Self, usize) -> Expr,
    ) -> Expr {
        self.record(&Binding::fields_of(record), value)
    }

    /// `parameter -> body`
    pub(crate) fn function(
        &mut self,
        parameter: &Parameter,
        body: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let name = self.names.bind(&parameter.name, Meaning::Parameter(parameter.number));
        Form::Fun(name, body(self)).into()
    }

    /// The record whose fields are `thunks`. `value` quotes the field at an index.
    fn record(
        &mut self,
        thunks: &[Binding<T>],
        mut value: impl FnMut(&mut Self, usize) -> Expr,
    ) -> Expr {
        let field = |(index, thunk): (usize, &Binding<T>)| {
            let (field, identity) = thunk.as_field(self.heap)?;
            let name = self.names.bind(&field.name, Meaning::Field(identity));
            Some(Field { name, value: value(self, index) }.into())
        };
        Form::Record(thunks.iter().enumerate().filter_map(field).collect()).into()
    }

    /// An application that does not reduce. `argument` quotes the one at an index.
    pub(crate) fn spine(
        &mut self,
        spine: &Spine<T>,
        mut argument: impl FnMut(&mut Self, usize) -> Expr,
    ) -> Expr {
        let head = self.head(&spine.head);
        self.in_doubt |= !matches!(spine.head, Head::Operation(_));
        let mut arguments =
            Vec::from_iter((0..spine.arguments.len()).map(|index| argument(self, index)));

        // Brackets matter only if a name follows them, which a record could hide.
        let mut outer = Vec::new();
        let mut seen = arguments.len();
        for &end in spine.brackets.iter() {
            if arguments[end..seen].iter().any(|argument| has_free_name(argument, &Env::new())) {
                outer.push(arguments.split_off(end));
            }
            seen = end;
        }
        outer.push(arguments);
        let apply = |head, arguments: Vec<_>| {
            if arguments.is_empty() { head } else { Form::App(head, arguments.into()).into() }
        };
        outer.into_iter().rev().fold(head, apply)
    }

    fn head(&mut self, head: &Head<T>) -> Expr {
        match head {
            Head::Operation(operation) => self.name(&operation.name().into(), Meaning::Outside),
            Head::Parameter(Parameter { name, number }) => {
                self.name(name, Meaning::Parameter(*number))
            }
            Head::Field(thunk) => self.thunk(thunk),
            // A name that has no meaning here is most likely meant for that record.
            Head::Free(name) if self.in_doubt && self.names.is_captured(name, Meaning::Outside) => {
                Form::Id(name.clone()).into()
            }
            Head::Free(name) => self.name(name, Meaning::Outside),
            Head::Int(number) => Form::Int(number.clone()).into(),
        }
    }

    fn name(&mut self, name: &Name, meaning: Meaning) -> Expr {
        let name = self.names.reach(name, meaning);
        if meaning != Meaning::Outside {
            self.bound.insert(name.clone());
        }
        Form::Id(name).into()
    }

    /// `redex`, marked as such if this is a trace.
    fn mark(&mut self, redex: Expr, is_head: bool) -> Expr {
        let Some(tracing) = &mut self.tracing else { return redex };
        let marked = tracing.legend.mark(&redex, is_head);
        tracing.marked = Some((marked.clone(), redex));
        marked
    }
}

pub(crate) fn elided() -> Expr {
    Form::Id(ELIDED.into()).into()
}

fn has_free_name(term: &Expr, bound: &Env<()>) -> bool {
    recurse(|| match term.form() {
        Form::Int(_) => false,
        Form::Id(name) => bound.get(name).is_none(),
        Form::Fun(param, body) => has_free_name(body, &bound.bind(param, ())),
        Form::App(head, arguments) => {
            has_free_name(head, bound)
                || arguments.iter().any(|argument| has_free_name(argument, bound))
        }
        Form::Record(fields) => {
            let mut bound = bound.clone();
            fields.iter().any(|field| {
                bound = bound.bind(&field.name, ());
                has_free_name(&field.value, &bound)
            })
        }
    })
}
