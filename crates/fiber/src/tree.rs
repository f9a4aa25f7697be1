use std::{convert::Infallible, rc::Rc};

use plkit_syntax::{Node, Part, Tree};
use plkit_values::{Int, Name};

use crate::{BinaryOp, ListOp, Type, UnaryOp};

/// An expression as it was written. Build one with `Form::Nil.into()`, and match on its `form()`.
pub type Expr<X = Infallible> = Node<Form<X>>;

/// The concrete syntax, sugar included. `X` holds the forms that an extension of FIBER adds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Tree)]
pub enum Form<X: 'static = Infallible> {
    /// `x`
    Id(#[tree(uses)] Name),
    /// `n`. The parser reads `-1` as negation applied to `1`.
    Int(Int),
    /// `true` or `false`
    Bool(bool),
    /// `-e` or `!e`
    Unary(#[tree(detail = UnaryOp::symbol)] UnaryOp, Expr<X>),
    /// `e₁ + e₂`, or any other binary operator
    #[tree(with = binary_parts)]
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
    Member(Expr<X>, #[tree(detail = ListOp::name)] ListOp),
    /// `val x = e₁; e₂`
    #[tree(definition)]
    Val(#[tree(binds = 2)] Name, Expr<X>, Expr<X>),
    /// `val (x₁, x₂, …) = e₁; e₂`
    #[tree(definition)]
    ValTuple(#[tree(binds = 2)] Rc<[Name]>, Expr<X>, Expr<X>),
    /// `(x₁, …) => e`
    #[tree(with = Lambda::parts)]
    Fun(Lambda<Self>),
    /// `def f(x₁, …) = e₁; … e`
    #[tree(definition, with = group_parts)]
    Rec(Vec<(Name, Lambda<Self>)>, Expr<X>),
    /// `e(e₁, …)`
    App(Expr<X>, Vec<Expr<X>>),
    /// `e.isInstanceOf[τ]`
    Test(Expr<X>, #[tree(detail = Type::name)] Type),
    /// A form of an extension. FIBER itself has none.
    #[tree(extension)]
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

/// The operator is the first field, but it comes between its operands.
fn binary_parts<F>(
    op: &mut BinaryOp,
    left: &mut Node<F>,
    right: &mut Node<F>,
    visit: &mut dyn FnMut(Part<'_, F>),
) {
    visit(Part::Child(left));
    visit(Part::Detail(op.symbol()));
    visit(Part::Child(right));
}

/// Every function of a group sees the names of all.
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
