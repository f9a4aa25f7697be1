use std::convert::Infallible;

use plkit_syntax::{Node, Part, Tree};
use plkit_values::{Int, Name};

/// An expression. Build one with `Form::Num(1.into()).into()`, and match on its `form()`.
pub type Expr<X = Infallible> = Node<Form<X>>;

/// The abstract syntax. `X` holds the forms that an extension of FVAE adds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form<X: 'static = Infallible> {
    /// `n`
    Num(Int),
    /// `e₁ + e₂`
    Add(Expr<X>, Expr<X>),
    /// `e₁ * e₂`
    Mul(Expr<X>, Expr<X>),
    /// `val x = e₁; e₂`
    Val(Name, Expr<X>, Expr<X>),
    /// `x`
    Id(Name),
    /// `x => e`
    Fun(Name, Expr<X>),
    /// `e₀(e₁)`
    App(Expr<X>, Expr<X>),
    /// A form of an extension. FVAE itself has none.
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

impl<X: Tree<Self>> Tree for Form<X> {
    fn label(&self) -> &'static str {
        match self {
            Self::Num(..) => "Num",
            Self::Add(..) => "Add",
            Self::Mul(..) => "Mul",
            Self::Val(..) => "Val",
            Self::Id(..) => "Id",
            Self::Fun(..) => "Fun",
            Self::App(..) => "App",
            Self::Extension(form) => form.label(),
        }
    }

    fn is_definition(&self) -> bool {
        match self {
            Self::Extension(form) => form.is_definition(),
            _ => matches!(self, Self::Val(..)),
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Self>)) {
        use Part::{Bind, Child, Number, Use};
        match self {
            Self::Num(number) => visit(Number(number)),
            Self::Add(left, right) | Self::Mul(left, right) | Self::App(left, right) => {
                [Child(left), Child(right)].into_iter().for_each(visit);
            }
            Self::Val(name, init, body) => {
                [Child(init), Bind(name), Child(body)].into_iter().for_each(visit);
            }
            Self::Id(name) => visit(Use(name)),
            Self::Fun(param, body) => [Bind(param), Child(body)].into_iter().for_each(visit),
            Self::Extension(form) => form.parts(visit),
        }
    }
}
