use std::{convert::Infallible, fmt};

use plkit_syntax::{Node, Part, Tree};
use plkit_values::{Int, Name};

use crate::tree::group_parts;
use crate::{BinaryOp, Lambda, ListOp, Type, UnaryOp};

/// An expression after [`desugar`](crate::desugar).
pub type Core<X = Infallible> = Node<CoreForm<X>>;

/// The abstract syntax. `X` holds the forms that an extension of FIBER adds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum CoreForm<X: 'static = Infallible> {
    /// `x`
    Id(Name),
    /// `n`
    Int(Int),
    /// `b`
    Bool(bool),
    /// `e₁ ⊕ e₂`
    Op(Operation<X>),
    /// `if e₁ e₂ e₃`
    If(Core<X>, Core<X>, Core<X>, Written),
    /// `(e₁, …, eᵢ)`
    Tuple(Vec<Core<X>>),
    /// `e.i`
    Proj(Core<X>, Int, Written),
    /// `Nil`
    Nil,
    /// `e₁ :: e₂`
    Cons(Core<X>, Core<X>),
    /// `e.isEmpty`
    IsEmpty(Core<X>, Written),
    /// `e.head`
    Head(Core<X>),
    /// `e.tail`
    Tail(Core<X>),
    /// `val x = e₁ in e₂`
    Val(Name, Core<X>, Core<X>),
    /// `λx₁ … xᵢ.e`
    Fun(Lambda<Self>),
    /// `d₁ … dᵢ e`
    Rec(Vec<(Name, Lambda<Self>)>, Core<X>),
    /// `e(e₁, …, eᵢ)`
    App(Core<X>, Vec<Core<X>>),
    /// `e is τ`
    Test(Core<X>, Type),
    /// A form of an extension. FIBER itself has none.
    Extension(X),
}

/// `e₁ ⊕ e₂`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Operation<X: 'static = Infallible> {
    /// `⊕`
    pub primitive: Primitive,
    /// `e₁`
    pub left: Core<X>,
    /// `e₂`
    pub right: Core<X>,
    /// What this was desugared from.
    pub written: Written,
}

/// The operations on integers that are left after desugaring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// `+`
    Add,
    /// `×`
    Mul,
    /// `÷`
    Div,
    /// `mod`
    Mod,
    /// `=`
    Eq,
    /// `<`
    Lt,
}

/// What the user wrote where a core form now stands. Messages speak of this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Written {
    /// A prefix operator.
    Unary(UnaryOp),
    /// A binary operator.
    Binary(BinaryOp),
    /// A member of a list.
    Member(ListOp),
    /// `if`
    If,
    /// A projection.
    Proj,
    /// `val (x₁, x₂, …)`
    Pattern,
}

impl Primitive {
    pub(crate) fn operator(self) -> BinaryOp {
        match self {
            Self::Add => BinaryOp::Add,
            Self::Mul => BinaryOp::Mul,
            Self::Div => BinaryOp::Div,
            Self::Mod => BinaryOp::Mod,
            Self::Eq => BinaryOp::Eq,
            Self::Lt => BinaryOp::Lt,
        }
    }
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unary(op) => write!(f, "`{}`", op.symbol()),
            Self::Binary(op) => write!(f, "`{}`", op.symbol()),
            Self::Member(op) => write!(f, "`.{}`", op.name()),
            Self::If => f.write_str("`if`"),
            Self::Proj => f.write_str("a projection"),
            Self::Pattern => f.write_str("this pattern"),
        }
    }
}

impl<X: Tree<Self>> Tree for CoreForm<X> {
    fn label(&self) -> &'static str {
        match self {
            Self::Id(..) => "Id",
            Self::Int(..) => "Int",
            Self::Bool(..) => "Bool",
            Self::Op(operation) => match operation.primitive {
                Primitive::Add => "Add",
                Primitive::Mul => "Mul",
                Primitive::Div => "Div",
                Primitive::Mod => "Mod",
                Primitive::Eq => "Eq",
                Primitive::Lt => "Lt",
            },
            Self::If(..) => "If",
            Self::Tuple(..) => "Tuple",
            Self::Proj(..) => "Proj",
            Self::Nil => "Nil",
            Self::Cons(..) => "Cons",
            Self::IsEmpty(..) => "IsEmpty",
            Self::Head(..) => "Head",
            Self::Tail(..) => "Tail",
            Self::Val(..) => "Val",
            Self::Fun(..) => "Fun",
            Self::Rec(..) => "Rec",
            Self::App(..) => "App",
            Self::Test(..) => "Test",
            Self::Extension(form) => form.label(),
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Self>)) {
        use Part::{Bind, Child, Detail, Number, Use};
        match self {
            Self::Id(name) => visit(Use(name)),
            Self::Int(number) => visit(Number(number)),
            Self::Bool(truth) => visit(Detail(if *truth { "true" } else { "false" })),
            Self::Op(Operation { left, right, .. }) | Self::Cons(left, right) => {
                [Child(left), Child(right)].into_iter().for_each(visit);
            }
            Self::If(test, yes, no, _) => [test, yes, no].into_iter().map(Child).for_each(visit),
            Self::Tuple(elements) => Part::children(elements, visit),
            Self::Proj(tuple, index, _) => {
                [Child(tuple), Number(index)].into_iter().for_each(visit)
            }
            Self::Nil => {}
            Self::IsEmpty(list, _) | Self::Head(list) | Self::Tail(list) => visit(Child(list)),
            Self::Val(name, init, body) => {
                [Child(init), Bind(name), Child(body)].into_iter().for_each(visit);
            }
            Self::Fun(lambda) => lambda.parts(visit),
            Self::Rec(functions, body) => group_parts(functions, body, visit),
            Self::App(callee, arguments) => {
                visit(Child(callee));
                Part::children(arguments, visit);
            }
            Self::Test(tested, ty) => {
                [Child(tested), Detail(ty.name())].into_iter().for_each(visit)
            }
            Self::Extension(form) => form.parts(visit),
        }
    }
}
