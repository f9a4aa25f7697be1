//! The forms that make a value of a given shape.

use plkit_check::swarm::Feature;

use super::{Builder, Grow, Place, Shape, binary, number};
use crate::{BinaryOp, Expr, Form, ListOp, Type, UnaryOp};

impl<X: Grow> Builder<'_, X> {
    pub(super) fn value(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        match shape {
            Shape::Bool if size > 1 => self.boolean(size, place),
            Shape::Bool => Form::Bool(self.dice.chance(50)).into(),
            Shape::Tuple(elements) => Form::Tuple(self.exprs(elements, size, place)).into(),
            Shape::List(_) if size <= 1 && self.dice.chance(70) => Form::Nil.into(),
            Shape::List(element) if size > 2 && self.dice.chance(25) => {
                Form::Member(self.filled_list(element, size - 1, place), ListOp::Tail).into()
            }
            Shape::List(element) => self.filled_list(element, size, place),
            Shape::Fun(parameters, result) => {
                Form::Fun(self.lambda(parameters, result, size.saturating_sub(1), place)).into()
            }
            _ if size > 1 => self.arithmetic(size, place),
            _ => number(self.dice.integer()),
        }
    }

    /// A list that has a head, or rarely one that may not.
    pub(super) fn filled_list(&mut self, element: &Shape, size: usize, place: &Place) -> Expr<X> {
        let list = Shape::List(element.clone().into());
        if size > 2 && self.dice.chance(15) {
            return self.expr(&list, size - 1, place);
        }
        let [first, second] = self.dice.split(size);
        binary(BinaryOp::Cons, self.expr(element, first, place), self.expr(&list, second, place))
    }

    fn arithmetic(&mut self, size: usize, place: &Place) -> Expr<X> {
        use BinaryOp::{Add, Div, Mod, Mul, Sub};
        if self.dice.chance(8) {
            return Form::Unary(UnaryOp::Neg, self.expr(&Shape::Int, size - 1, place)).into();
        }
        let op = self.dice.pick(&[Add, Add, Add, Sub, Sub, Mul, Mul, Div, Mod]);
        let [first, second] = self.dice.split(size);
        let left = self.expr(&Shape::Int, first, place);
        if self.dice.wants(Feature::EqualOperands) {
            return binary(op, left.clone(), left);
        }
        let divisor = Some(self.dice.integer())
            .filter(|divisor| matches!(op, Div | Mod) && !divisor.is_zero());
        match divisor {
            Some(divisor) if !self.just_wrong && self.dice.chance(60) => {
                binary(op, left, number(divisor))
            }
            _ => binary(op, left, self.expr(&Shape::Int, second, place)),
        }
    }

    fn boolean(&mut self, size: usize, place: &Place) -> Expr<X> {
        use BinaryOp::{And, Eq, Ge, Gt, Le, Lt, Ne, Or};
        let [first, second] = self.dice.split(size);
        match self.dice.below(20) {
            0..=8 => {
                let left = self.expr(&Shape::Int, first, place);
                // Equal operands tell `<` from `<=`.
                let equal =
                    (first <= 3 && self.dice.chance(20)) || self.dice.wants(Feature::EqualOperands);
                let right =
                    if equal { left.clone() } else { self.expr(&Shape::Int, second, place) };
                binary(self.dice.pick(&[Eq, Eq, Ne, Lt, Lt, Le, Gt, Ge]), left, right)
            }
            9..=11 => {
                let op = self.dice.pick(&[And, Or]);
                binary(
                    op,
                    self.expr(&Shape::Bool, first, place),
                    self.expr(&Shape::Bool, second, place),
                )
            }
            12 => Form::Unary(UnaryOp::Not, self.expr(&Shape::Bool, size - 1, place)).into(),
            13..=15 => {
                let list = Shape::List(self.any_shape(0).into());
                let op = self.dice.pick(&[ListOp::IsEmpty, ListOp::NonEmpty]);
                Form::Member(self.expr(&list, size - 1, place), op).into()
            }
            _ => self.type_test(size, place),
        }
    }

    fn type_test(&mut self, size: usize, place: &Place) -> Expr<X> {
        let (tested, shape) = match place.scope.pick(self.dice, |_| true) {
            Some((name, known)) if self.dice.chance(50) => (Form::Id(name).into(), known),
            _ => {
                let shape = self.any_shape(1);
                (self.expr(&shape, size - 1, place), shape)
            }
        };
        let ty = match shape {
            _ if self.dice.chance(55) => self.dice.pick(&Type::ALL),
            Shape::Int => Type::Int,
            Shape::Bool => Type::Boolean,
            Shape::Tuple(_) => Type::Tuple,
            Shape::List(_) => Type::List,
            _ => Type::Function,
        };
        Form::Test(tested, ty).into()
    }
}
