//! Random MFAE programs: FVAE's, with assignments in every position.

use plkit::Name;
use plkit::check::{Dice, Generate, Plan, Scope};
use plkit::fvae::extension::{Builder, Grow, Type};

use super::Mfae;
use super::syntax::{Expr, Form, Own};

const PROGRAMS: &[(&str, &str)] = &[
    ("a closure sees a later assignment", "var x = 1; var f = y => x; x = 2; f(0)"),
    ("a closure keeps its own variable", "var x = 1; var f = y => x; var x = 2; f(0)"),
    ("a callee and a later variable", "var f = y => x; var x = 2; f(0)"),
    ("a second variable is a copy", "var x = 1; var y = x; y = 2; x"),
    ("an assignment to a parameter", "var x = 1; (y => y = 2)(x); x"),
    ("an argument that is no name", "var x = 1; (y => y = 2)(x + 0); x"),
    ("two parameters for one variable", "var x = 1; (y => z => (y = 2; z))(x)(x)"),
    ("each call has its own variable", "var f = x => y => x += 1; var g = f(0); g(0); f(0)(0)"),
    ("a counter", "var f = (var n = 0; y => n += 1); f(0); f(0)"),
    ("an update reads its variable first", "var x = 1; x += (x = 10)"),
];

impl Generate for Mfae {
    const SIMPLEST: &[&str] = &["0", "1", "x", "x => x"];

    fn generate(dice: &mut Dice, size: usize) -> Expr {
        Builder::program(dice, size)
    }

    fn plan(plan: &mut Plan) {
        // The digits of `m` tell which operands ran, how often, and in which order. `e` stands for each
        // form in turn, `i` for the number of an operand, and `v` for its value.
        plan.reference(Mfae { is_by_reference: false })
            .effect("an assignment", "var m = 1; e; m", "m = m * 10 + i; v")
            .programs(PROGRAMS);
    }
}

impl Grow for Own {
    fn form(
        builder: &mut Builder<Own>,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form> {
        if size <= 1 || !builder.dice.chance(35) {
            return None;
        }
        let [first, second] = builder.dice.split(size);
        let (write, written_type) = assignment(builder, first, scope)?;
        if written_type == *ty && builder.dice.chance(50) {
            return Some(write);
        }
        Some(Form::Extension(Own::Seq(write.into(), builder.expr(ty, second, scope))))
    }

    fn definition(name: Name, init: Expr, body: Expr) -> Form {
        Form::Extension(Own::Var(name, init, body))
    }

    fn statement(
        builder: &mut Builder<Own>,
        size: usize,
        scope: &Scope<Type>,
        rest: &Expr,
    ) -> Option<Form> {
        let (write, _) = assignment(builder, size, scope)?;
        Some(Form::Extension(Own::Seq(write.into(), rest.clone())))
    }
}

/// An assignment to a variable in scope, and the type of that variable.
fn assignment(
    builder: &mut Builder<Own>,
    size: usize,
    scope: &Scope<Type>,
) -> Option<(Form, Type)> {
    let (name, ty) = scope.pick(builder.dice, |_| true)?;
    let form = match builder.dice.below(6) {
        0 if ty == Type::Int => Own::AddAssign,
        1 if ty == Type::Int => Own::MulAssign,
        _ => Own::Assign,
    };
    let write = Form::Extension(form(name.clone(), builder.expr(&ty, size, scope)));
    if builder.dice.chance(60) {
        return Some((write, ty));
    }
    // `(x => x = e)(x)` changes the caller's `x` only under call by reference.
    let function = Form::Fun(name.clone(), write.into());
    Some((Form::App(function.into(), Form::Id(name).into()), ty))
}
