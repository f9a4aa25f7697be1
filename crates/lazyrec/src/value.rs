//! What evaluation produces.
//!
//! A *thunk* is a computation that is put off until its value is needed, and that then remembers the
//! value. Each engine has thunks of its own, so the types here take the type of thunks, `T`.

use std::rc::Rc;

use plkit_syntax::Node;
use plkit_values::{Int, Name, Shared, Stack};

use crate::operation::Operation;
use crate::tree::{Expr, Field};

/// What a LazyRec program evaluates to: a term that cannot be reduced further.
pub type Value = Expr;

/// How an engine refers to a thunk.
pub trait ThunkRef: Clone + 'static {
    /// How the engine refers to an environment.
    type Env: Clone;
    /// How the engine refers to an expression of the program.
    type Code: Clone;

    /// A number that tells this thunk from all others that are alive.
    fn identity(&self) -> usize;
}

/// Reads an engine's thunks and environments, and changes nothing.
pub trait Heap<T: ThunkRef> {
    /// How far `thunk` has been computed.
    fn state(&self, thunk: &T) -> ThunkState<T>;

    /// The field that `thunk` computes. It is `None` if `thunk` computes an argument.
    fn field(&self, thunk: &T) -> Option<Node<Field>>;

    /// What `name` stands for in `env`.
    fn lookup(&self, env: &T::Env, name: &str) -> Option<T>;
}

/// How far a thunk has been computed.
#[derive(Clone)]
pub enum ThunkState<T: ThunkRef> {
    /// Its value has not been needed yet.
    Delayed(Expr, T::Env),
    /// It is being computed, by the frames from this index on.
    Running(usize),
    /// It has this value.
    Done(Whnf<T>),
}

/// A *weak head normal form*: a term that is evaluated just far enough to tell what kind of value it is.
#[derive(Clone)]
pub enum Whnf<T: ThunkRef> {
    /// An integer.
    Int(Int),
    /// A function.
    Closure(Closure<T>),
    /// A record, whose fields may not have been computed.
    Record(Shared<Record<T>>),
    /// An application that does not reduce.
    Spine(Shared<Spine<T>>),
}

/// `x -> e`, with the environment in which it was written.
#[derive(Clone)]
pub struct Closure<T: ThunkRef> {
    /// The whole function, `x -> e`.
    pub function: Expr,
    /// What its free names stand for.
    pub env: T::Env,
}

/// `{x₁ = e₁, …}`, with a thunk for each field.
pub struct Record<T: ThunkRef> {
    /// The fields as they were written.
    pub fields: Rc<[Node<Field>]>,
    /// The thunks of the fields, in the same order.
    pub thunks: Box<[T]>,
    /// The environment in which the record was written.
    pub env: T::Env,
}

/// A head and its arguments, in an application that does not reduce.
///
/// Either the head is an operation that still lacks arguments, as in `plus 1`. Or the application
/// is *stuck* inside a function that is being shown, as `plus x 1` is in `x -> plus x 1`.
#[derive(Clone)]
pub struct Spine<T: ThunkRef> {
    /// What is applied.
    pub head: Head<T>,
    /// The last argument is on top.
    pub arguments: Stack<Argument<T>>,
    /// The numbers of arguments after which the reach of a record would end, the last on top.
    pub(crate) brackets: Stack<usize>,
}

/// What a [`Spine`] starts with.
#[derive(Clone)]
pub enum Head<T> {
    /// A predefined operation.
    Operation(Operation),
    /// The parameter of a function that is being shown.
    Parameter(Parameter),
    /// A field that has turned up inside its own value.
    Field(T),
    /// A name that has no value.
    Free(Name),
    /// An integer, which cannot be applied.
    Int(Int),
}

/// The parameter of a function that is being shown. Its number tells it from others of its name.
#[derive(Clone)]
pub struct Parameter {
    pub(crate) name: Name,
    pub(crate) number: usize,
}

/// An argument in a [`Spine`].
#[derive(Clone, Copy)]
pub struct Argument<T: ThunkRef> {
    /// Its computation.
    pub thunk: T,
    /// Where it was written, for error messages.
    pub written: T::Code,
}

impl<T: ThunkRef> Whnf<T> {
    /// `head`, applied to `arguments` but not reduced.
    pub(crate) fn spine(head: Head<T>, arguments: impl IntoIterator<Item = Argument<T>>) -> Self {
        Self::Spine(Spine::new(head, arguments).into())
    }

    /// Whether `cond` takes its first branch for this value. That is unknown if the value is stuck.
    pub(crate) fn truth(&self) -> Option<bool> {
        match self {
            Self::Int(number) => Some(!number.is_zero()),
            Self::Record(record) => Some(!record.fields.is_empty()),
            Self::Closure(_) => Some(true),
            Self::Spine(spine) if spine.lacks_arguments() => Some(true),
            Self::Spine(_) => None,
        }
    }
}

impl<T: ThunkRef> Spine<T> {
    /// `head`, applied to `arguments`.
    pub fn new(head: Head<T>, arguments: impl IntoIterator<Item = Argument<T>>) -> Self {
        let mut spine = Self { head, arguments: Stack::default(), brackets: Stack::default() };
        for argument in arguments {
            spine.arguments.push(argument);
        }
        spine
    }

    /// The head, if it is an operation.
    pub fn as_operation(&self) -> Option<Operation> {
        if let Head::Operation(operation) = self.head { Some(operation) } else { None }
    }

    /// Whether the head is an operation that needs more arguments.
    pub fn lacks_arguments(&self) -> bool {
        self.as_operation().is_some_and(|operation| self.arguments.len() < operation.arity())
    }

    /// This stuck application, as the head of another. If it has an argument that a record might
    /// take, then the new ones are out of that record's reach.
    pub fn applied_to(&self, arguments: impl Iterator<Item = Argument<T>>) -> Self {
        let mut spine = self.clone();
        let may_open_record = match self.head {
            Head::Operation(Operation::Cond) => self.arguments.len() > Operation::Cond.arity(),
            Head::Operation(_) | Head::Int(_) => false,
            Head::Parameter(_) | Head::Field(_) | Head::Free(_) => !self.arguments.is_empty(),
        };
        if may_open_record {
            spine.brackets.push(self.arguments.len());
        }
        for argument in arguments {
            spine.arguments.push(argument);
        }
        spine
    }

    /// The arguments from first to last.
    pub fn in_order(&self) -> Vec<Argument<T>> {
        let mut arguments = Vec::from_iter(self.arguments.iter().cloned());
        arguments.reverse();
        arguments
    }
}
