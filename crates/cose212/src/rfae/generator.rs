//! Random RFAE programs: FVAE's, with booleans, more operators, and recursion that ends.

use plkit::check::{Dice, Generate, Plan, Scope};
use plkit::fvae::extension::{self, Builder, Grow, Type};
use plkit::fvae::{Expr, Form};
use plkit::syntax::Includes;
use plkit::{Int, Name};

use super::Rfae;
use super::syntax::{Binary, Own, RfaeForm, WithRfae};

const PROGRAMS: &[(&str, &str)] = &[
    ("a recursion", "def f(n) = if (n < 1) 1 else n * f(n - 1); f(5)"),
    ("a recursive function keeps its bindings", "val x = 1; def f(n) = x; val x = 2; f(0)"),
    ("a parameter hides its function", "def f(f) = f + 1; f(1)"),
    ("a function gives itself", "def f(n) = f; f(0)(0)"),
    ("a definition ends with its body", "(def f(n) = n; f(1)) + f(1)"),
    ("a parameter ends with its function", "def f(n) = n; n"),
    ("a function is no later one", "def f(n) = g(n); def g(n) = n; f(1)"),
    ("equality of two booleans", "true == true"),
    ("equality of two functions", "val f = x => x; f == f"),
    ("a branch that is not taken", "if (true) 1 else 1 / 0"),
];

impl Generate for Rfae {
    const SIMPLEST: &[&str] = &["0", "1", "true", "false", "x", "x => x"];

    fn generate(dice: &mut Dice, size: usize) -> Expr<Own> {
        Builder::program(dice, size)
    }

    fn plan(plan: &mut Plan) {
        extension::add_probes(plan.reference(Rfae).programs(PROGRAMS));
    }
}

impl Grow for Own {
    fn form(
        builder: &mut Builder<Own>,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form<Own>> {
        RfaeForm::form(builder, ty, size, scope)
    }

    fn own_type(builder: &mut Builder<Own>, depth: usize) -> Option<Type> {
        RfaeForm::own_type(builder, depth)
    }

    fn content(whole: Expr<Own>, ty: &Type) -> Option<(Form<Own>, Type)> {
        RfaeForm::content(whole, ty)
    }
}

impl<X: WithRfae + Grow> Grow<X> for RfaeForm<Form<X>> {
    fn form(
        builder: &mut Builder<X>,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form<X>> {
        let form = match builder.dice.below(20) {
            0..=2 if size > 3 => conditional(builder, ty, size, scope),
            3 if size > 6 => recursion(builder, ty, size, scope),
            4..=7 if size > 1 && *ty == Type::Int => arithmetic(builder, size, scope),
            // Otherwise FVAE makes a boolean only from a name, a definition or a call.
            8.. if *ty == boolean() => logic(builder, size, scope),
            _ => return None,
        };
        Some(Form::inject(form))
    }

    fn own_type(_: &mut Builder<X>, _: usize) -> Option<Type> {
        Some(boolean())
    }

    /// `if (b) 1 else 0`
    fn content(whole: Expr<X>, _: &Type) -> Option<(Form<X>, Type)> {
        Some((Form::inject(RfaeForm::If(whole, number(1), number(0))), Type::Int))
    }
}

fn boolean() -> Type {
    Type::Own("boolean", [].into())
}

fn conditional<X: Grow>(
    builder: &mut Builder<X>,
    ty: &Type,
    size: usize,
    scope: &Scope<Type>,
) -> RfaeForm<Form<X>> {
    let [test_size, yes_size, no_size] = builder.dice.split(size);
    let test = builder.expr(&boolean(), test_size, scope);
    let yes = builder.expr(ty, yes_size, scope);
    let no = builder.expr(ty, no_size, scope);
    RfaeForm::If(test, yes, no)
}

fn arithmetic<X: Grow>(
    builder: &mut Builder<X>,
    size: usize,
    scope: &Scope<Type>,
) -> RfaeForm<Form<X>> {
    let [left_size, right_size] = builder.dice.split(size);
    let left = builder.expr(&Type::Int, left_size, scope);
    if builder.dice.chance(15) {
        return RfaeForm::Neg(left);
    }
    let operators: [Binary<_>; 3] = [RfaeForm::Sub, RfaeForm::Div, RfaeForm::Mod];
    builder.dice.pick(&operators)(left, builder.expr(&Type::Int, right_size, scope))
}

fn logic<X: Grow>(builder: &mut Builder<X>, size: usize, scope: &Scope<Type>) -> RfaeForm<Form<X>> {
    use RfaeForm::{And, Bool, Eq, Ge, Gt, Le, Lt, Ne, Not, Or};
    if size <= 1 {
        return Bool(builder.dice.chance(50));
    }
    let (operator, operand_type) = match builder.dice.below(10) {
        0 => return Not(builder.expr(&boolean(), size - 1, scope)),
        1..=3 => (builder.dice.pick::<Binary<_>>(&[And, Or]), boolean()),
        _ => (builder.dice.pick::<Binary<_>>(&[Eq, Ne, Lt, Le, Gt, Ge]), Type::Int),
    };
    let [left_size, right_size] = builder.dice.split(size);
    let left = builder.expr(&operand_type, left_size, scope);
    let right = builder.expr(&operand_type, right_size, scope);
    operator(left, right)
}

/// `def r(n) = if (n % 4 < 1) e₁ else e₂ + r(n - 1); e₃`. It is a function from integers to
/// integers, and it ends within four calls for any of them.
fn recursion<X: WithRfae + Grow>(
    builder: &mut Builder<X>,
    ty: &Type,
    size: usize,
    scope: &Scope<Type>,
) -> RfaeForm<Form<X>> {
    let name = scope.unused_name("r");
    let param = Name::from("n");
    let rfae = |form| Expr::from(Form::inject(form));
    let variable = |name: &Name| Expr::from(Form::Id(name.clone()));

    let inside = scope.bind(&param, Type::Int);
    let is_done = RfaeForm::Lt(rfae(RfaeForm::Mod(variable(&param), number(4))), number(1));
    let base = builder.expr(&Type::Int, size / 6, &inside);
    let call = Form::App(variable(&name), rfae(RfaeForm::Sub(variable(&param), number(1))));
    let step = Form::Add(builder.expr(&Type::Int, size / 6, &inside), call.into());
    let body = rfae(RfaeForm::If(rfae(is_done), base, step.into()));

    let outside = scope.bind(&name, Type::Fun([Type::Int, Type::Int].into()));
    let rest = builder.expr(ty, size / 2, &outside);
    RfaeForm::Rec { name, param, body, rest }
}

fn number<X>(number: i64) -> Expr<X> {
    Form::Num(Int::from(number)).into()
}
