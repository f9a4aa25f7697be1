//! Turning values and unfinished computations back into terms, without reducing anything.
//!
//! A parameter is replaced by its argument. A field keeps its name, unless another would capture it.

mod computation;
mod written;

use std::{collections::HashSet, rc::Rc};

use plkit_values::{Env, Name, recurse};

use crate::bound::{Bound, Scope};
use crate::heap::{Heap, Thunk, ThunkState, Word};
use crate::naming::{Meaning, Names, without_capture};
use crate::state::{Focus, Frame};
use crate::trace::Legend;
use crate::value::{Head, Parameter, Spine, Whnf};
use crate::{ELIDED, Expr, Field, Form};

/// The frames and the focus of a machine that is at work.
pub(crate) type Progress<'a> = (&'a [Frame], Focus);

pub(crate) struct Quoter<'a> {
    heap: &'a Heap<'a>,
    progress: Option<Progress<'a>>,
    legend: Option<Legend<'a>>,
    /// The node that stands for the redex, and the redex.
    marked: Option<(Expr, Expr)>,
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

/// The term that `build` makes.
pub(crate) fn term(
    heap: &Heap,
    progress: Option<Progress>,
    mut legend: Option<Legend>,
    mut has_room: impl FnMut(usize) -> bool,
    build: impl Fn(&mut Quoter) -> Expr,
) -> Expr {
    without_capture(|names| {
        build(&mut Quoter {
            heap,
            progress,
            legend: legend.as_mut().map(Legend::reborrow),
            marked: None,
            has_room: &mut has_room,
            nodes: 0,
            names,
            inside: HashSet::default(),
            bound: HashSet::default(),
            in_doubt: false,
        })
    })
}

/// The start of what `build` makes, with `…` for the rest.
pub(crate) fn sketch(heap: &Heap, build: impl Fn(&mut Quoter) -> Expr) -> Expr {
    term(heap, None, None, |nodes| nodes <= 500, build)
}

impl Quoter<'_> {
    /// One node, if there is room for it. The scopes that begin in it end with it.
    pub(crate) fn node(&mut self, build: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let (depth, in_doubt) = (self.names.depth(), self.in_doubt);
        let filling = self.names.filling.clone();
        self.nodes += 1;
        let term = if (self.has_room)(self.nodes) { recurse(|| build(self)) } else { elided() };
        self.names.leave(depth);
        (self.in_doubt, self.names.filling) = (in_doubt, filling);
        term
    }

    pub(crate) fn thunk(&mut self, thunk: Thunk) -> Expr {
        self.named(&Bound::Thunk(thunk))
    }

    /// A field by its name, and an argument by its [`content`](Self::content).
    fn named(&mut self, thunk: &Bound) -> Expr {
        let field = thunk
            .as_field(self.heap)
            .map(|(field, identity)| (&field.name, Meaning::Field(identity)));
        if let (Some(legend), Bound::Thunk(thunk)) = (&mut self.legend, thunk)
            && !field.is_some_and(|(name, meaning)| self.names.has(name, meaning))
            && let Some(alias) = legend.alias(*thunk, self.progress)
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

    /// A thunk as far as it has been computed.
    pub(crate) fn content(&mut self, bound: &Bound) -> Expr {
        let heap = self.heap;
        match bound {
            Bound::Parameter(parameter) => {
                self.node(|quoter| quoter.head(&Head::Parameter(parameter.clone())))
            }
            Bound::Field(field) => self.once(Rc::as_ptr(field).addr(), |this| {
                this.expr(&field.value, &Scope::default().bind(&field.name, bound.clone()))
            }),
            Bound::Thunk(value) if heap.thunk_code(*value).is_none() => self.value(*value),
            Bound::Thunk(thunk) => self.once(thunk.identity(), |this| match heap.state(*thunk) {
                ThunkState::Delayed(code, env) => this.focus(Focus::Eval(code, env)),
                ThunkState::Running(frame) => this.computation(frame),
                ThunkState::Done(value) => this.value(value),
            }),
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

    pub(crate) fn value(&mut self, value: Word) -> Expr {
        let heap = self.heap;
        match heap.whnf(value) {
            Whnf::Int(number) => self.node(|_| Form::Int(number).into()),
            Whnf::Closure(code, env) => self.focus(Focus::Eval(code, env)),
            Whnf::Record(code) => self.node(|this| {
                this.unreduced(&this.fields(value), &Scope::of_record(value, code, heap))
            }),
            Whnf::Spine(spine) => self.node(|this| {
                let arguments = spine.in_order();
                this.spine(&spine, |this, index| this.thunk(arguments[index].thunk))
            }),
        }
    }

    pub(crate) fn fields(&self, record: Word) -> Vec<Bound> {
        self.heap.fields(record).into_iter().map(Bound::Thunk).collect()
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
    pub(crate) fn record(
        &mut self,
        thunks: &[Bound],
        mut value: impl FnMut(&mut Self, usize) -> Expr,
    ) -> Expr {
        let field = |(index, thunk): (usize, &Bound)| {
            let (field, identity) = thunk.as_field(self.heap)?;
            let name = self.names.bind(&field.name, Meaning::Field(identity));
            Some(Field { name, value: value(self, index) }.into())
        };
        Form::Record(thunks.iter().enumerate().filter_map(field).collect()).into()
    }

    /// An application that does not reduce. `argument` quotes the one at an index.
    pub(crate) fn spine(
        &mut self,
        spine: &Spine,
        mut argument: impl FnMut(&mut Self, usize) -> Expr,
    ) -> Expr {
        let head = self.head(&spine.head);
        self.in_doubt |= !matches!(spine.head, Head::Operation(_));
        let mut arguments =
            Vec::from_iter((0..spine.arguments.len()).map(|index| argument(self, index)));

        // Brackets matter only if a name follows them, which a record could hide.
        let (mut outer, mut seen) = (Vec::new(), arguments.len());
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

    fn head(&mut self, head: &Head) -> Expr {
        match head {
            Head::Operation(operation) => self.name(&operation.name().into(), Meaning::Outside),
            Head::Parameter(Parameter { name, number }) => {
                self.name(name, Meaning::Parameter(*number))
            }
            Head::Field(thunk) => self.thunk(*thunk),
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

    fn focus(&mut self, focus: Focus) -> Expr {
        let heap = self.heap;
        match focus {
            Focus::Eval(code, env) => {
                self.expr(&heap.program[code].expr, &Scope::of(code, env, heap))
            }
            Focus::Force(thunk) => self.thunk(thunk),
            Focus::Return(value) => self.value(value),
        }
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
