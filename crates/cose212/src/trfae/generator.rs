//! Random TRFAE programs: RFAE's, in which each parameter is annotated with the type of its arguments.

use plkit::Name;
use plkit::check::{Dice, Generate, Plan, Scope};
use plkit::fvae::extension::{Builder, Grow, Type};

use super::Trfae;
use super::syntax::{self, Expr, Form, Own, TypeForm};
use crate::rfae::syntax::RfaeForm;

/// `check` also tries each of these with one of its types changed. Those that are ill typed would run
/// without an error, so that a type checker which lets them pass gives a value.
const PROGRAMS: &[(&str, &str)] = &[
    ("a function as an argument", "((f: Number => Number) => 0)((x: Number) => 0)"),
    ("an argument with another result", "((f: Number => Number) => 0)((x: Number) => true)"),
    (
        "a function of functions as an argument",
        "((g: (Number => Number) => Number) => 0)((f: Number => Number) => 0)",
    ),
    (
        "a curried function as an argument",
        "((f: Number => Number => Number) => 0)((x: Number) => (y: Number) => 0)",
    ),
    ("an argument that is not used", "((x: Number) => 0)(1)"),
    ("functions in two branches", "if (true) (x: Number) => 0 else (x: Number) => 1"),
    ("branches of two types", "if (true) 0 else false"),
    ("branches with two results", "if (true) (x: Number) => 0 else (x: Number) => false"),
    (
        "a function that gives a function",
        "def f(x: Number): Number => Number = (y: Number) => 0; 0",
    ),
    ("the type of a definition", "def f(x: Number): Boolean = true; f"),
    ("a recursion", "def f(n: Number): Number = if (n < 1) 1 else n * f(n - 1); f(5)"),
    ("a parameter hides its function", "def f(f: Number): Number = f + 1; f(1)"),
    ("a parameter ends with its definition", "def f(n: Number): Number = n; (x: Number) => n"),
    ("a parameter hides a name of another type", "val x = true; (x: Number) => x"),
    ("a name keeps the type that it had", "val x = 1; val f = (y: Number) => x; val x = true; f"),
    ("a definition that is not used", "val x = (y: Number) => y + 1; 0"),
    ("a condition that never runs", "(x: Boolean) => if (x) 1 else 2"),
    ("a comparison that never runs", "(x: Number) => (y: Number) => x == y && x < y"),
    ("arithmetic that never runs", "(x: Number) => (y: Number) => (z: Number) => x * y / z % 2"),
    ("equality of two booleans", "(x: Boolean) => x == x"),
    ("equality of two functions", "(f: Number => Number) => f == f"),
    ("an order of two booleans", "(x: Boolean) => x < x"),
    ("a sum of two booleans", "(x: Boolean) => x + x"),
    ("a call that never runs", "(f: Number => Boolean) => f(1)"),
];

impl Generate for Trfae {
    const SIMPLEST: &[&str] =
        &["0", "1", "true", "false", "x", "(x: Number) => 0", "(x: Boolean) => 0"];

    fn generate(dice: &mut Dice, size: usize) -> Expr {
        Builder::program(dice, size)
    }

    fn plan(plan: &mut Plan) {
        // A form inside a function is checked, but it does not run. `e` stands for each form in turn,
        // and `v` for an operand of it.
        plan.reference(Trfae)
            .effect("a function that is never called", "(z: Number) => e", "v")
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
        if size > 3 && builder.dice.chance(8) {
            return Some(definition(builder, ty, size, scope));
        }
        match RfaeForm::form(builder, ty, size, scope)? {
            // RFAE's recursive functions go from integers to integers.
            Form::Extension(Own::Rfae(RfaeForm::Rec { name, param, body, rest })) => {
                let param_type = annotation(&Type::Int);
                let result_type = annotation(&Type::Int);
                Some(Form::Extension(Own::Rec { name, param, param_type, result_type, body, rest }))
            }
            form => Some(form),
        }
    }

    fn function(param: Name, param_type: &Type, body: Expr) -> Form {
        Form::Extension(Own::Fun { param, param_type: annotation(param_type), body })
    }

    fn own_type(builder: &mut Builder<Own>, depth: usize) -> Option<Type> {
        RfaeForm::own_type(builder, depth)
    }

    fn content(whole: Expr, ty: &Type) -> Option<(Form, Type)> {
        RfaeForm::content(whole, ty)
    }
}

/// A `def` of any types, which does not call itself.
fn definition(builder: &mut Builder<Own>, ty: &Type, size: usize, scope: &Scope<Type>) -> Form {
    let param = builder.dice.name();
    let argument = builder.any_type(1);
    let result = builder.any_type(1);
    let [body_size, rest_size] = builder.dice.split(size);
    // A name of its own cannot hide one that the body uses.
    let name = scope.unused_name("f");
    let body = builder.expr(&result, body_size, &scope.bind(&param, argument.clone()));

    let param_type = annotation(&argument);
    let result_type = annotation(&result);
    let outside = scope.bind(&name, Type::Fun([argument, result].into()));
    let rest = builder.expr(ty, rest_size, &outside);
    Form::Extension(Own::Rec { name, param, param_type, result_type, body, rest })
}

/// One of the generator's types, as a program writes it.
fn annotation(ty: &Type) -> syntax::Type {
    match ty {
        Type::Int => TypeForm::Num.into(),
        Type::Fun(types) => TypeForm::Arrow(annotation(&types[0]), annotation(&types[1])).into(),
        _ => TypeForm::Bool.into(),
    }
}
