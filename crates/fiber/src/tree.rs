use std::{convert::Infallible, rc::Rc};

use plkit_syntax::{Node, Part, Tree};
use plkit_values::{Int, Name};

use crate::{BinaryOp, ListOp, Type, UnaryOp};

/// An expression as it was written. Build one with `Form::Nil.into()`, and match on its `form()`.
pub type Expr<X = Infallible> = Node<Form<X>>;

/// The concrete syntax, sugar included. `X` holds the forms that an extension of FIBER adds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Form<X: 'static = Infallible> {
    /// `x`
    Id(Name),
    /// `n`. The parser reads `-1` as negation applied to `1`.
    Int(Int),
    /// `true` or `false`
    Bool(bool),
    /// `-e` or `!e`
    Unary(UnaryOp, Expr<X>),
    /// `e₁ + e₂`, or any other binary operator
    Binary(BinaryOp, Expr<X>, Expr<X>),
    /// `if (e₁) e₂ else e₃`
    If(Expr<X>, Expr<X>, Expr<X>),
    /// `(e₁, e₂, …)`
    Tuple(Vec<Expr<X>>),
    /// `e._i`
    Proj(Expr<X>, Int),
    /// `Nil`
    #[default]
    Nil,
    /// `e.head`, or any other member of a list
    Member(Expr<X>, ListOp),
    /// `val x = e₁; e₂`
    Val(Name, Expr<X>, Expr<X>),
    /// `val (x₁, x₂, …) = e₁; e₂`
    ValTuple(Rc<[Name]>, Expr<X>, Expr<X>),
    /// `(x₁, …) => e`
    Fun(Lambda<Self>),
    /// `def f(x₁, …) = e₁; … e`
    Rec(Vec<(Name, Lambda<Self>)>, Expr<X>),
    /// `e(e₁, …)`
    App(Expr<X>, Vec<Expr<X>>),
    /// `e.isInstanceOf[τ]`
    Test(Expr<X>, Type),
    /// A form of an extension. FIBER itself has none.
    Extension(X),
}

/// The parameters and the body of a function, in a tree of the forms `F`.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Lambda<F: 'static> {
    /// The parameters, which are distinct.
    pub params: Rc<[Name]>,
    /// The body.
    pub body: Node<F>,
}

impl<X: Tree<Self>> Tree for Form<X> {
    fn label(&self) -> &'static str {
        match self {
            Self::Id(..) => "Id",
            Self::Int(..) => "Int",
            Self::Bool(..) => "Bool",
            Self::Unary(..) => "Unary",
            Self::Binary(..) => "Binary",
            Self::If(..) => "If",
            Self::Tuple(..) => "Tuple",
            Self::Proj(..) => "Proj",
            Self::Nil => "Nil",
            Self::Member(..) => "Member",
            Self::Val(..) => "Val",
            Self::ValTuple(..) => "ValTuple",
            Self::Fun(..) => "Fun",
            Self::Rec(..) => "Rec",
            Self::App(..) => "App",
            Self::Test(..) => "Test",
            Self::Extension(form) => form.label(),
        }
    }

    fn is_definition(&self) -> bool {
        match self {
            Self::Extension(form) => form.is_definition(),
            _ => matches!(self, Self::Val(..) | Self::ValTuple(..) | Self::Rec(..)),
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Self>)) {
        use Part::{Bind, Child, Detail, Number, Use};
        match self {
            Self::Id(name) => visit(Use(name)),
            Self::Int(number) => visit(Number(number)),
            Self::Bool(truth) => visit(Detail(if *truth { "true" } else { "false" })),
            Self::Unary(op, only) => [Detail(op.symbol()), Child(only)].into_iter().for_each(visit),
            Self::Binary(op, left, right) => {
                [Child(left), Detail(op.symbol()), Child(right)].into_iter().for_each(visit);
            }
            Self::If(test, yes, no) => [test, yes, no].into_iter().map(Child).for_each(visit),
            Self::Tuple(elements) => Part::children(elements, visit),
            Self::Proj(tuple, index) => [Child(tuple), Number(index)].into_iter().for_each(visit),
            Self::Nil => {}
            Self::Member(list, op) => [Child(list), Detail(op.name())].into_iter().for_each(visit),
            Self::Val(name, init, body) => {
                [Child(init), Bind(name), Child(body)].into_iter().for_each(visit);
            }
            Self::ValTuple(names, init, body) => {
                visit(Child(init));
                Part::binders(names, visit);
                visit(Child(body));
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

impl<F> Lambda<F> {
    pub(crate) fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, F>)) {
        Part::binders(&mut self.params, visit);
        visit(Part::Child(&mut self.body));
        visit(Part::Unbind(self.params.len()));
    }
}

impl<F> Clone for Lambda<F> {
    fn clone(&self) -> Self {
        Self { params: self.params.clone(), body: self.body.clone() }
    }
}

pub(crate) fn group_parts<F>(
    functions: &mut Vec<(Name, Lambda<F>)>,
    body: &mut Node<F>,
    visit: &mut dyn FnMut(Part<'_, F>),
) {
    visit(Part::List(functions));
    functions.iter_mut().for_each(|(name, _)| visit(Part::Bind(name)));
    functions.iter_mut().for_each(|(_, lambda)| lambda.parts(visit));
    visit(Part::Child(body));
}
