//! The operators that are sugar, in RFAE and in TRFAE.

use plkit::fvae::{Expr, Form};
use plkit::syntax::Includes;
use plkit::{Diagnostic, ErrorKind};

use super::syntax::{RfaeForm, WithRfae};

/// `expr` with only the operators `+`, `*`, `/`, `%`, `==` and `<`.
pub(crate) fn desugar_operators<X: WithRfae>(expr: &Expr<X>) -> Expr<X> {
    desugar_root(expr.map_children(desugar_operators))
}

/// Desugars the outermost form of `expr`, whose children have no sugar left.
fn desugar_root<X: WithRfae>(expr: Expr<X>) -> Expr<X> {
    use RfaeForm::{And, Bool, Eq, Ge, Gt, If, Le, Lt, Ne, Neg, Not, Or, Sub};
    let Some(form) = expr.project() else { return expr };
    let fvae = |form| Expr::new(form, expr.span());
    let rfae = |form| desugar_root(fvae(Form::inject(form)));
    match form {
        // ⟦-e⟧ = ⟦e⟧ * -1
        Neg(operand) => fvae(Form::Mul(operand, fvae(Form::Num((-1).into())))),
        // ⟦e₁ - e₂⟧ = ⟦e₁⟧ + ⟦-e₂⟧
        Sub(left, right) => fvae(Form::Add(left, rfae(Neg(right)))),
        // ⟦!e⟧ = if (⟦e⟧) false else true
        Not(operand) => rfae(If(operand, rfae(Bool(false)), rfae(Bool(true)))),
        // ⟦e₁ && e₂⟧ = if (⟦e₁⟧) ⟦e₂⟧ else false
        And(left, right) => rfae(If(left, right, rfae(Bool(false)))),
        // ⟦e₁ || e₂⟧ = if (⟦e₁⟧) true else ⟦e₂⟧
        Or(left, right) => rfae(If(left, rfae(Bool(true)), right)),
        // ⟦e₁ != e₂⟧ = ⟦!(e₁ == e₂)⟧
        Ne(left, right) => rfae(Not(rfae(Eq(left, right)))),
        // ⟦e₁ <= e₂⟧ = ⟦e₁ < e₂ || e₁ == e₂⟧
        Le(left, right) => rfae(Or(rfae(Lt(left.clone(), right.clone())), rfae(Eq(left, right)))),
        // ⟦e₁ > e₂⟧ = ⟦!(e₁ <= e₂)⟧
        Gt(left, right) => rfae(Not(rfae(Le(left, right)))),
        // ⟦e₁ >= e₂⟧ = ⟦!(e₁ < e₂)⟧
        Ge(left, right) => rfae(Not(rfae(Lt(left, right)))),
        _ => expr,
    }
}

/// An error speaks of the desugared program: for `1 - true`, it says that `*` needs integers. So if it
/// blames an operand of an operator that is sugar, this adds a hint that says so.
pub(crate) fn mention_sugar<X: WithRfae>(error: Diagnostic, program: &Expr<X>) -> Diagnostic {
    let is_about_operand = matches!(
        error.kind(),
        ErrorKind::InvalidOperation | ErrorKind::NotABoolean | ErrorKind::Type
    );
    if !is_about_operand || error.hint().is_some() {
        return error;
    }
    let is_blamed = |operand: &Expr<X>| operand.span() == error.span();
    let mut nodes = program.walk().map(|(node, _)| node);
    let Some(parent) = nodes.find(|node| node.children().iter().any(is_blamed)) else {
        return error;
    };
    let blamed_name =
        parent.children().into_iter().find(is_blamed).and_then(|operand| operand.variable());
    if blamed_name.is_some_and(|name| program.free_names().contains(&name)) {
        // The error is that the name is not bound.
        return error;
    }
    match parent.project().and_then(|form| sugar_in_words(&form)) {
        Some(words) => error.with_hint(words),
        None => error,
    }
}

fn sugar_in_words<F>(form: &RfaeForm<F>) -> Option<&'static str> {
    Some(match form {
        RfaeForm::Neg(_) => "`-a` is sugar for `a * -1`",
        RfaeForm::Sub(..) => "`a - b` is sugar for `a + b * -1`",
        RfaeForm::Not(_) => "`!a` is sugar for `if (a) false else true`",
        RfaeForm::And(..) => "`a && b` is sugar for `if (a) b else false`",
        RfaeForm::Or(..) => "`a || b` is sugar for `if (a) true else b`",
        RfaeForm::Ne(..) => "`a != b` is sugar for `!(a == b)`",
        RfaeForm::Le(..) => "`a <= b` is sugar for `a < b || a == b`",
        RfaeForm::Gt(..) => "`a > b` is sugar for `!(a < b || a == b)`",
        RfaeForm::Ge(..) => "`a >= b` is sugar for `!(a < b)`",
        _ => return None,
    })
}
