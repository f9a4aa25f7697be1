use std::convert::Infallible;

use plkit_syntax::{Node, Tree};
use plkit_values::{Int, Name};

/// An expression. Build one with `Form::Num(1.into()).into()`, and match on its `form()`.
pub type Expr<X = Infallible> = Node<Form<X>>;

/// The abstract syntax. `X` holds the forms that an extension of FVAE adds.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Tree)]
pub enum Form<X: 'static = Infallible> {
    /// `n`
    Num(Int),
    /// `e₁ + e₂`
    Add(Expr<X>, Expr<X>),
    /// `e₁ * e₂`
    Mul(Expr<X>, Expr<X>),
    /// `val x = e₁; e₂`
    #[tree(definition)]
    Val(#[tree(binds = 2)] Name, Expr<X>, Expr<X>),
    /// `x`
    Id(#[tree(uses)] Name),
    /// `x => e`
    Fun(#[tree(binds)] Name, Expr<X>),
    /// `e₀(e₁)`
    App(Expr<X>, Expr<X>),
    /// A form of an extension. FVAE itself has none.
    #[tree(extension)]
    Extension(X),
}

/// One of FVAE's forms, with its parts in a tree of the forms `F`.
#[derive(Debug)]
pub enum Inherited<'a, F: 'static> {
    /// `n`
    Num(&'a Int),
    /// `e₁ + e₂`
    Add(&'a Node<F>, &'a Node<F>),
    /// `e₁ * e₂`
    Mul(&'a Node<F>, &'a Node<F>),
    /// `val x = e₁; e₂`
    Val(&'a Name, &'a Node<F>, &'a Node<F>),
    /// `x`
    Id(&'a Name),
    /// `x => e`
    Fun(&'a Name, &'a Node<F>),
    /// `e₀(e₁)`
    App(&'a Node<F>, &'a Node<F>),
}

/// Forms that include FVAE's. Every [`Form`] has this. Implement it only for a core tree of your own.
pub trait Forms: Sized + 'static {
    /// This form as one of FVAE's, if it is one.
    fn inherited(&self) -> Option<Inherited<'_, Self>>;
}

impl<X> Forms for Form<X> {
    #[inline]
    fn inherited(&self) -> Option<Inherited<'_, Self>> {
        Some(match self {
            Self::Num(number) => Inherited::Num(number),
            Self::Add(left, right) => Inherited::Add(left, right),
            Self::Mul(left, right) => Inherited::Mul(left, right),
            Self::Val(name, init, body) => Inherited::Val(name, init, body),
            Self::Id(name) => Inherited::Id(name),
            Self::Fun(param, body) => Inherited::Fun(param, body),
            Self::App(callee, argument) => Inherited::App(callee, argument),
            Self::Extension(_) => return None,
        })
    }
}

impl<X> Default for Form<X> {
    fn default() -> Self {
        Self::Num(Int::default())
    }
}
