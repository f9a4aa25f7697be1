//! Moving a tree from one extension of FIBER to another.

use plkit_diagnostics::Span;
use plkit_values::recurse;

use crate::{Expr, Form, Lambda};

/// `expr` as a tree of another language. FIBER's own forms stay as they are, and every node keeps its
/// place in the text. `convert` gives the counterpart of each form of the extension `X`, which was
/// written at the span.
///
/// ```
/// use plkit_fiber::{Expr, Form, extension::map_tree, parse};
///
/// struct Nothing;
///
/// let pair = Form::Tuple(vec![Form::Extension(Nothing).into(), Form::Bool(true).into()]);
/// let in_fiber: Expr = map_tree(&pair.into(), &|Nothing, _| Form::Nil);
/// assert_eq!(in_fiber, parse("(Nil, true)")?);
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
pub fn map_tree<X, Y>(expr: &Expr<X>, convert: &dyn Fn(&X, Span) -> Form<Y>) -> Expr<Y> {
    let form = recurse(|| match expr.form() {
        Form::Extension(form) => convert(form, expr.span()),
        shared => map_form(shared, |child| map_tree(child, convert)).unwrap_or_default(),
    });
    Expr::new(form, expr.span())
}

/// A copy of `form` with what `change` makes of each child, in the order of evaluation. It is `None` for
/// a form of an extension.
pub fn map_form<X, Y>(
    form: &Form<X>,
    mut change: impl FnMut(&Expr<X>) -> Expr<Y>,
) -> Option<Form<Y>> {
    let mut change_lambda = |lambda: &Lambda<Form<X>>| Lambda {
        params: lambda.params.clone(),
        body: change(&lambda.body),
    };
    Some(match form {
        Form::Fun(lambda) => Form::Fun(change_lambda(lambda)),
        Form::Rec(functions, body) => {
            let functions =
                functions.iter().map(|(name, code)| (name.clone(), change_lambda(code)));
            Form::Rec(functions.collect(), change(body))
        }
        Form::Id(name) => Form::Id(name.clone()),
        Form::Int(number) => Form::Int(number.clone()),
        Form::Bool(truth) => Form::Bool(*truth),
        Form::Unary(op, operand) => Form::Unary(*op, change(operand)),
        Form::Binary(op, left, right) => Form::Binary(*op, change(left), change(right)),
        Form::If(test, yes, no) => Form::If(change(test), change(yes), change(no)),
        Form::Tuple(elements) => Form::Tuple(elements.iter().map(change).collect()),
        Form::Proj(tuple, index) => Form::Proj(change(tuple), index.clone()),
        Form::Nil => Form::Nil,
        Form::Member(list, op) => Form::Member(change(list), *op),
        Form::Val(name, init, body) => Form::Val(name.clone(), change(init), change(body)),
        Form::ValTuple(names, init, body) => {
            Form::ValTuple(names.clone(), change(init), change(body))
        }
        Form::App(callee, arguments) => {
            Form::App(change(callee), arguments.iter().map(change).collect())
        }
        Form::Test(tested, ty) => Form::Test(change(tested), *ty),
        Form::Extension(_) => return None,
    })
}
