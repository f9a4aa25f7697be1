//! The ways to go wrong on purpose.

use plkit_check::Dice;

use super::{Builder, Grow, Place, Shape, binary, element, number};
use crate::{BinaryOp, Expr, Form, Lambda, ListOp};

impl<X: Grow> Builder<'_, X> {
    /// Something that fails, or that is not the `shape` which its place needs.
    pub(super) fn fault(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        let size = size.min(4);
        match self.dice.below(26) {
            0..=2 => Form::Id(place.scope.free_name(self.dice)).into(),
            3 => {
                let op = self.dice.pick(&[BinaryOp::Div, BinaryOp::Mod]);
                binary(op, self.well_typed(&Shape::Int, 1, place), number(0))
            }
            4 => {
                Form::Member(Form::Nil.into(), self.dice.pick(&[ListOp::Head, ListOp::Tail])).into()
            }
            5 => element(
                self.well_typed(&Shape::Tuple([Shape::Int, Shape::Int].into()), size, place),
                2,
            ),
            6 | 7 => {
                let parameters = self.parameters(0);
                let callee = self.well_typed(
                    &Shape::Fun(parameters.clone(), shape.clone().into()),
                    size,
                    place,
                );
                let fewer = !parameters.is_empty() && self.dice.chance(50);
                let given = if fewer {
                    parameters[1..].into()
                } else {
                    [&parameters, &[Shape::Int][..]].concat()
                };
                self.just_wrong = !given.is_empty();
                Form::App(callee, self.exprs(&given, 1, place)).into()
            }
            8 => self.out_of_scope(place),
            9..=17 => self.misuse(place),
            18 | 19 if let Some(own) = X::fault(self, size, place) => own,
            _ => self.other_than(shape, size, place),
        }
    }

    /// An operation on values of any sorts, which are often the same.
    pub(super) fn misuse(&mut self, place: &Place) -> Expr<X> {
        let first = self.any_sort();
        let second = if self.dice.chance(50) { first.clone() } else { self.any_sort() };
        let left = if self.dice.chance(8) { number(0) } else { self.well_typed(&first, 1, place) };
        self.just_wrong = true;
        let mut right = || self.expr(&second, 1, place);
        let (right, other) = (right(), right());
        Expr::from(match self.dice.below(16) {
            0..=9 => Form::Binary(self.dice.pick(&BinaryOp::ALL), left, right),
            10 | 11 => Form::Member(left, self.dice.pick(&ListOp::ALL)),
            12 => return element(left, self.dice.below(3)),
            13 => Form::If(left, right, other),
            _ => Form::App(left, vec![right]),
        })
    }

    fn any_sort(&mut self) -> Shape {
        match self.dice.below(6) {
            0 => Shape::Int,
            1 | 2 => Shape::Bool,
            3 => Shape::Tuple([Shape::Int, Shape::Int].into()),
            4 => Shape::List(Shape::Int.into()),
            _ => Shape::Fun(self.parameters(0), Shape::Int.into()),
        }
    }

    /// A name just outside the scope of its binding: in a caller's callee, or after the end.
    fn out_of_scope(&mut self, place: &Place) -> Expr<X> {
        let name = place.scope.free_name(self.dice);
        let used = || Expr::from(Form::Id(name.clone()));
        let constant = |body| Lambda { params: [].into(), body };
        let binding = |dice: &mut Dice, body: Expr<X>| match dice.below(3) {
            0 => Form::Val(name.clone(), number(0), body),
            1 => Form::Rec(vec![(name.clone(), constant(number(0)))], body),
            _ => Form::App(
                Form::Fun(Lambda { params: [name.clone()].into(), body }).into(),
                vec![number(0)],
            ),
        };
        let call = Form::App(Form::Id("g".into()).into(), Vec::new()).into();
        Expr::from(match self.dice.below(3) {
            0 => Form::Tuple(vec![binding(self.dice, number(0)).into(), used()]),
            1 => Form::Rec(vec![("g".into(), constant(used()))], binding(self.dice, call).into()),
            _ => Form::Val(
                "g".into(),
                Form::Fun(constant(used())).into(),
                binding(self.dice, call).into(),
            ),
        })
    }

    fn other_than(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        let other = std::iter::repeat_with(|| self.any_shape(1)).find(|other| other != shape);
        let wrong = self.well_typed(&other.unwrap_or(Shape::Int), size, place);
        self.just_wrong = true;
        wrong
    }
}
