//! Moving a tree from one extension of FVAE to another.

use plkit_diagnostics::Span;
use plkit_values::recurse;

use crate::{Expr, Form};

/// `expr` as a tree of another language. FVAE's own forms stay as they are, and every node keeps its
/// place in the text. `convert` gives the counterpart of each form of the extension `X`, which was
/// written at the span.
///
/// ```
/// use plkit_fvae::{Expr, Form, extension::map_tree, parse};
///
/// struct Double(Expr<Double>);
///
/// fn to_fvae(expr: &Expr<Double>) -> Expr {
///     map_tree(expr, &|Double(operand), _| Form::Mul(Form::Num(2.into()).into(), to_fvae(operand)))
/// }
///
/// let double = Form::Extension(Double(Form::Id("x".into()).into()));
/// let function = Form::Fun("x".into(), double.into());
/// assert_eq!(to_fvae(&function.into()), parse("x => 2 * x")?);
/// # Ok::<(), plkit_fvae::Diagnostic>(())
/// ```
pub fn map_tree<X, Y>(expr: &Expr<X>, convert: &dyn Fn(&X, Span) -> Form<Y>) -> Expr<Y> {
    let map = |child| map_tree(child, convert);
    let form = recurse(|| match expr.form() {
        Form::Num(number) => Form::Num(number.clone()),
        Form::Add(left, right) => Form::Add(map(left), map(right)),
        Form::Mul(left, right) => Form::Mul(map(left), map(right)),
        Form::Val(name, init, body) => Form::Val(name.clone(), map(init), map(body)),
        Form::Id(name) => Form::Id(name.clone()),
        Form::Fun(param, body) => Form::Fun(param.clone(), map(body)),
        Form::App(callee, argument) => Form::App(map(callee), map(argument)),
        Form::Extension(form) => convert(form, expr.span()),
    });
    Expr::new(form, expr.span())
}
