//! What evaluation produces.

use std::{cell::OnceCell, rc::Rc};

use plkit_diagnostics::Result;
use plkit_syntax::{Node, Watch};
use plkit_values::{Charge, Env, Group, Int, Name, Shared, Stack};

use crate::thunk::Thunk;
use crate::{Expr, Field};

/// What a LazyRec program evaluates to: a term that cannot be reduced further.
pub type Value = Expr;

/// A weak head normal form: a term that is evaluated just far enough to tell what sort it is.
#[derive(Clone)]
pub(crate) enum Whnf {
    Int(Int),
    Closure(Shared<Closure>),
    Record(Shared<Record>),
    Spine(Shared<Spine>),
}

pub(crate) struct Closure {
    pub(crate) param: Name,
    pub(crate) body: Expr,
    pub(crate) env: Env<Thunk>,
}

pub(crate) struct Record {
    /// The fields as written, and their environment: a record prints unreduced.
    pub(crate) fields: Rc<[Node<Field>]>,
    pub(crate) env: Env<Thunk>,
    pub(crate) thunks: Box<[Thunk]>,
    scope: OnceCell<Group<Thunk>>,
    _charge: Charge,
}

/// An application that does not reduce: an operation that still lacks arguments or, inside a
/// function that is being shown, anything that is stuck.
#[derive(Clone)]
pub(crate) struct Spine {
    pub(crate) head: Head,
    /// The last argument is on top.
    pub(crate) arguments: Stack<Argument>,
    /// The numbers of arguments after which the reach of a record would end, the last on top.
    pub(crate) brackets: Stack<usize>,
}

#[derive(Clone)]
pub(crate) enum Head {
    Operation(Operation),
    Parameter(Parameter),
    /// A field that has turned up inside its own value.
    Field(Thunk),
    /// A name that has no value.
    Free(Name),
    Int(Int),
}

/// The parameter of a function that is being shown. Its number tells it from others of its name.
#[derive(Clone)]
pub(crate) struct Parameter {
    pub(crate) name: Name,
    pub(crate) number: usize,
}

#[derive(Clone)]
pub(crate) struct Argument {
    pub(crate) thunk: Thunk,
    /// For error messages.
    pub(crate) written: Expr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    Plus,
    Add,
    Minus,
    Mult,
    Div,
    Cond,
}

impl Whnf {
    pub(crate) fn spine(head: Head, arguments: impl IntoIterator<Item = Argument>) -> Self {
        let mut spine = Spine { head, arguments: Stack::default(), brackets: Stack::default() };
        arguments.into_iter().for_each(|argument| spine.arguments.push(argument));
        Self::Spine(spine.into())
    }

    /// Which branch `cond` takes, unless the value is stuck.
    pub(crate) fn truth(&self) -> Option<bool> {
        match self {
            Self::Int(number) => Some(!number.is_zero()),
            Self::Record(record) => Some(!record.fields.is_empty()),
            Self::Closure(_) => Some(true),
            Self::Spine(spine) => spine.lacks_arguments().then_some(true),
        }
    }
}

impl Record {
    /// Each field sees `env`, the fields to its left, and itself.
    pub(crate) fn new(fields: &Rc<[Node<Field>]>, env: &Env<Thunk>, watch: &Watch) -> Result<Self> {
        let delay = |left: &mut Env<Thunk>, field: &Node<Field>| {
            let thunk = Thunk::field(field, left);
            *left = left.bind(&field.name, thunk.clone());
            watch.allows(field.span()).then_some(thunk)
        };
        let thunks: Box<[_]> = fields.iter().scan(env.clone(), delay).collect();
        let _charge = Charge::new(size_of_val(&*thunks));
        watch.verdict()?;
        Ok(Self {
            fields: fields.clone(),
            env: env.clone(),
            thunks,
            scope: OnceCell::new(),
            _charge,
        })
    }

    /// `env` with this record's own fields in front.
    pub(crate) fn open(&self, env: &Env<Thunk>) -> Env<Thunk> {
        const FEW: usize = 3;
        let names = self.fields.iter().map(|field| field.name.clone());
        if self.fields.len() <= FEW {
            let bindings = names.zip(&self.thunks);
            return bindings.fold(env.clone(), |env, (name, thunk)| env.bind(name, thunk.clone()));
        }
        env.bind_group(
            self.scope.get_or_init(|| Group::new(names.zip(self.thunks.iter().cloned()))),
        )
    }
}

impl Parameter {
    /// `env`, with the parameter standing for itself.
    pub(crate) fn bind(&self, env: &Env<Thunk>) -> Env<Thunk> {
        env.bind(&self.name, Thunk::done(Whnf::spine(Head::Parameter(self.clone()), [])))
    }
}

impl Spine {
    pub(crate) fn lacks_arguments(&self) -> bool {
        matches!(self.head, Head::Operation(operation) if self.arguments.len() < operation.arity())
    }

    /// This stuck application, as the head of another. If it has an argument that a record might
    /// take, then the new ones are out of that record's reach.
    pub(crate) fn applied_to(&self, arguments: impl Iterator<Item = Argument>) -> Self {
        let mut spine = self.clone();
        let may_open_record = match self.head {
            Head::Operation(Operation::Cond) => self.arguments.len() > Operation::Cond.arity(),
            Head::Operation(_) | Head::Int(_) => false,
            Head::Parameter(_) | Head::Field(_) | Head::Free(_) => !self.arguments.is_empty(),
        };
        if may_open_record {
            spine.brackets.push(self.arguments.len());
        }
        arguments.for_each(|argument| spine.arguments.push(argument));
        spine
    }

    pub(crate) fn in_order(&self) -> Vec<Argument> {
        let mut arguments = Vec::from_iter(self.arguments.iter().cloned());
        arguments.reverse();
        arguments
    }
}

impl Operation {
    pub(crate) const ALL: [Self; 6] =
        [Self::Plus, Self::Add, Self::Minus, Self::Mult, Self::Div, Self::Cond];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|operation| operation.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Plus => "plus",
            Self::Add => "add",
            Self::Minus => "minus",
            Self::Mult => "mult",
            Self::Div => "div",
            Self::Cond => "cond",
        }
    }

    pub(crate) fn is_defined_on(self, left: &Whnf, right: &Whnf) -> bool {
        matches!((left, right), (Whnf::Int(_), Whnf::Int(divisor)) if self != Self::Div || !divisor.is_zero())
    }

    pub(crate) fn arity(self) -> usize {
        if self == Self::Cond { 3 } else { 2 }
    }
}
