//! Constant folding and algebraic simplification for FIBER.

use plkit::fiber::{BinaryOp, Expr, Form, Int, UnaryOp};

use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::Overflows, "4294967296 * 4294967296"),
        (Bug::EuclideanRemainder, "-7 % 2"),
        (Bug::TimesZeroDropsError, "(1 / 0) * 0"),
        (Bug::PlusZeroDropsCheck, "true + 0"),
        (Bug::AndTrueDropsCheck, "1 && true"),
        (Bug::EqualBranchesDropTest, "if (0) 1 else 1"),
        (Bug::ProjectionDropsError, "(1, 1 / 0)._1"),
        (Bug::WrongNegatedComparison, "val a = 1; !(a < 1)"),
    ];
    Pass::new("constant folding", fold, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// Sums and products are computed in 64 bits, and wrap around.
    Overflows,
    /// The remainder is never negative, although FIBER gives it the sign of the dividend.
    EuclideanRemainder,
    /// `e * 0` becomes `0`, although `e` may fail.
    TimesZeroDropsError,
    /// `e + 0` becomes `e`, although `e` may not be an integer.
    PlusZeroDropsCheck,
    /// `e && true` becomes `e`, although `e` may not be a boolean.
    AndTrueDropsCheck,
    /// `if (c) e else e` becomes `e`, although `c` may fail.
    EqualBranchesDropTest,
    /// `(e₁, e₂)._1` becomes `e₁`, although `e₂` may fail.
    ProjectionDropsError,
    /// `!(a < b)` becomes `a > b`, which is wrong if the two are equal.
    WrongNegatedComparison,
}

fn fold(expr: &Expr, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| fold(child, bug));
    simplify(&expr, bug).map_or(expr, Expr::from)
}

fn simplify(expr: &Expr, bug: Option<Bug>) -> Option<Form> {
    match expr.form() {
        Form::Unary(op, operand) => simplify_unary(*op, operand, bug),
        Form::Binary(op, left, right) => simplify_binary(*op, left, right, bug),
        Form::If(test, yes, no) => match test.form() {
            Form::Bool(true) => Some(yes.form().clone()),
            Form::Bool(false) => Some(no.form().clone()),
            _ if yes == no && bug == Some(Bug::EqualBranchesDropTest) => Some(yes.form().clone()),
            _ => None,
        },
        Form::Proj(tuple, index) if let Form::Tuple(elements) = tuple.form() => {
            let position = usize::try_from(index.to_i64()?).ok()?;
            let element = elements.get(position.checked_sub(1)?)?;
            let may_drop =
                elements.iter().all(is_constant) || bug == Some(Bug::ProjectionDropsError);
            may_drop.then(|| element.form().clone())
        }
        _ => None,
    }
}

fn simplify_unary(op: UnaryOp, operand: &Expr, bug: Option<Bug>) -> Option<Form> {
    match (op, operand.form()) {
        (UnaryOp::Neg, Form::Int(number)) => Some(Form::Int(-number)),
        (UnaryOp::Not, Form::Bool(truth)) => Some(Form::Bool(!truth)),
        (UnaryOp::Not, Form::Binary(BinaryOp::Lt, left, right)) => {
            let opposite =
                if bug == Some(Bug::WrongNegatedComparison) { BinaryOp::Gt } else { BinaryOp::Ge };
            Some(Form::Binary(opposite, left.clone(), right.clone()))
        }
        _ => None,
    }
}

fn simplify_binary(op: BinaryOp, left: &Expr, right: &Expr, bug: Option<Bug>) -> Option<Form> {
    match (op, left.form(), right.form()) {
        (_, Form::Int(left), Form::Int(right)) => calculate(op, left, right, bug),
        (BinaryOp::And, Form::Bool(true), other) | (BinaryOp::Or, Form::Bool(false), other) => {
            Some(other.clone())
        }
        (BinaryOp::And, other, Form::Bool(true)) => {
            let may_drop = gives_boolean(other) || bug == Some(Bug::AndTrueDropsCheck);
            may_drop.then(|| other.clone())
        }
        (BinaryOp::Add, other, Form::Int(number)) | (BinaryOp::Add, Form::Int(number), other)
            if number.is_zero() =>
        {
            let may_drop = gives_integer(other) || bug == Some(Bug::PlusZeroDropsCheck);
            may_drop.then(|| other.clone())
        }
        (BinaryOp::Mul, _, Form::Int(number)) | (BinaryOp::Mul, Form::Int(number), _)
            if number.is_zero() && bug == Some(Bug::TimesZeroDropsError) =>
        {
            Some(Form::Int(0.into()))
        }
        _ => None,
    }
}

fn calculate(op: BinaryOp, left: &Int, right: &Int, bug: Option<Bug>) -> Option<Form> {
    let number = match (op, bug) {
        (BinaryOp::Add, Some(Bug::Overflows)) => {
            left.to_i64()?.wrapping_add(right.to_i64()?).into()
        }
        (BinaryOp::Mul, Some(Bug::Overflows)) => {
            left.to_i64()?.wrapping_mul(right.to_i64()?).into()
        }
        (BinaryOp::Mod, Some(Bug::EuclideanRemainder)) => {
            left.to_i64()?.checked_rem_euclid(right.to_i64()?)?.into()
        }
        (BinaryOp::Add, _) => left + right,
        (BinaryOp::Sub, _) => left - right,
        (BinaryOp::Mul, _) => left * right,
        (BinaryOp::Div, _) => left.checked_div(right)?,
        (BinaryOp::Mod, _) => left.checked_rem(right)?,
        (BinaryOp::Eq, _) => return Some(Form::Bool(left == right)),
        (BinaryOp::Le, _) => return Some(Form::Bool(left <= right)),
        _ => return None,
    };
    Some(Form::Int(number))
}

fn is_constant(expr: &Expr) -> bool {
    matches!(expr.form(), Form::Int(_) | Form::Bool(_) | Form::Nil | Form::Fun(_))
}

/// Whether `form` surely gives an integer, if it gives a value.
fn gives_integer(form: &Form) -> bool {
    use BinaryOp::{Add, Div, Mod, Mul, Sub};
    matches!(form, Form::Binary(Add | Sub | Mul | Div | Mod, ..))
}

/// Whether `form` surely gives a boolean, if it gives a value.
fn gives_boolean(form: &Form) -> bool {
    use BinaryOp::{Eq, Ge, Gt, Le, Lt, Ne};
    matches!(form, Form::Bool(_) | Form::Test(..) | Form::Binary(Eq | Ne | Lt | Le | Gt | Ge, ..))
}
