//! Random KFAE programs: FVAE's, with jumps out of every position and back into them.

use plkit::Name;
use plkit::check::{Dice, Generate, Plan, Scope};
use plkit::fvae::extension::{self, Builder, Grow, Type};

use super::Kfae;
use super::syntax::{Expr, Form, Own};

const PROGRAMS: &[(&str, &str)] = &[
    ("a jump drops the work that waits", "1 + (vcc k; 10 * k(2))"),
    ("a jump past another vcc", "1 + (vcc k; 10 * (vcc j; 100 * k(2)))"),
    ("a jump out of a call", "1 + (vcc k; (f => 10 * f(2))(k))"),
    ("a jump back", "(vcc k; k)(x => 7)"),
    ("a jump back keeps an earlier operand", "val p = 1; p + (vcc k; k)(x => 7)"),
    ("a jump brings its environment back", "val x = 1; (vcc k; val x = 2; k(0)) + x"),
    ("a continuation is bound only in its body", "(vcc k; 1) + k(2)"),
    ("a jump before a callee is refused", "vcc k; 1(k(2))"),
];

impl Generate for Kfae {
    const SIMPLEST: &[&str] = &["0", "1", "x", "x => x", "vcc k; k"];

    fn generate(dice: &mut Dice, size: usize) -> Expr {
        Builder::program(dice, size)
    }

    fn plan(plan: &mut Plan) {
        // `e` stands for each form in turn, and `i` for the number of the operand that jumps.
        plan.reference(Kfae).escape("a jump", "vcc k; (z => 0)(e)", "k(i)").programs(PROGRAMS);
        extension::add_probes(plan);
        plan.value("a continuation", "vcc j; e", "j");
    }
}

impl Grow for Own {
    fn form(
        builder: &mut Builder<Own>,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form> {
        match builder.dice.below(20) {
            0..=3 if size > 2 => Some(capture(builder, ty, size, scope)),
            4..=8 if size > 1 => jump(builder, size, scope),
            9 if size > 4 => Some(jump_back(builder, ty, size, scope)),
            _ => None,
        }
    }
}

/// The type of a continuation that waits for a value of the type `ty`.
fn continuation(ty: &Type) -> Type {
    Type::Own("continuation", [ty.clone()].into())
}

/// `vcc k; e`
fn capture(builder: &mut Builder<Own>, ty: &Type, size: usize, scope: &Scope<Type>) -> Form {
    let name = Name::from(builder.dice.pick(&["k", "k", "j"]));
    let inside = scope.bind(&name, continuation(ty));
    Form::Extension(Own::Vcc(name, builder.expr(ty, size - 1, &inside)))
}

/// `k(e)`, if a continuation is in scope. It gives no value to its place, and so suits any type.
fn jump(builder: &mut Builder<Own>, size: usize, scope: &Scope<Type>) -> Option<Form> {
    let is_continuation = |known: &Type| matches!(known, Type::Own(..));
    let (name, Type::Own(_, awaited)) = scope.pick(builder.dice, is_continuation)? else {
        return None;
    };
    Some(Form::App(Form::Id(name).into(), builder.expr(&awaited[0], size - 1, scope)))
}

/// `(vcc k; k)(unused => e)`, which comes back to call the function with itself.
fn jump_back(builder: &mut Builder<Own>, ty: &Type, size: usize, scope: &Scope<Type>) -> Form {
    let itself = Form::Extension(Own::Vcc("k".into(), Form::Id("k".into()).into()));
    let function = Form::Fun("unused".into(), builder.expr(ty, size - 4, scope));
    Form::App(itself.into(), function.into())
}
