//! What evaluation produces.

use plkit_values::{Int, Name, Shared, Stack};

use crate::Expr;
use crate::code::Code;
use crate::heap::{Env, Thunk};

/// What a LazyRec program evaluates to: a term that cannot be reduced further.
pub type Value = Expr;

/// A weak head normal form: a term that is evaluated just far enough to tell what sort it is.
#[derive(Clone)]
pub(crate) enum Whnf {
    Int(Int),
    Closure(Code, Env),
    /// The heap has its fields.
    Record(Code),
    Spine(Shared<Spine>),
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

#[derive(Clone, Copy)]
pub(crate) struct Argument {
    pub(crate) thunk: Thunk,
    /// For error messages.
    pub(crate) written: Code,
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

impl Spine {
    pub(crate) fn new(head: Head, arguments: impl IntoIterator<Item = Argument>) -> Self {
        let mut spine = Self { head, arguments: Stack::default(), brackets: Stack::default() };
        arguments.into_iter().for_each(|argument| spine.arguments.push(argument));
        spine
    }

    pub(crate) fn as_operation(&self) -> Option<Operation> {
        if let Head::Operation(operation) = self.head { Some(operation) } else { None }
    }

    pub(crate) fn lacks_arguments(&self) -> bool {
        self.as_operation().is_some_and(|operation| self.arguments.len() < operation.arity())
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
        let mut arguments = Vec::from_iter(self.arguments.iter().copied());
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

    /// Its result, unless an operand is no integer or the divisor is 0.
    pub(crate) fn on(self, operands: [Whnf; 2]) -> Option<Int> {
        let [Whnf::Int(left), Whnf::Int(right)] = operands else { return None };
        match self {
            Self::Minus => Some(left - right),
            Self::Mult => Some(left * right),
            Self::Div => left.checked_div(&right),
            _ => Some(left + right),
        }
    }

    /// The same, if the result also fits a machine word.
    #[inline(always)]
    pub(crate) fn on_words(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Minus => left.checked_sub(right),
            Self::Mult => left.checked_mul(right),
            Self::Div => left.checked_div(right),
            _ => left.checked_add(right),
        }
    }

    pub(crate) fn is_defined_on(self, operands: [Whnf; 2]) -> bool {
        matches!(operands, [Whnf::Int(_), Whnf::Int(divisor)] if self != Self::Div || !divisor.is_zero())
    }

    pub(crate) fn arity(self) -> usize {
        if self == Self::Cond { 3 } else { 2 }
    }
}
