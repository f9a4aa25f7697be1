//! The proptest strategy finds slips in an optimiser, with proptest's default number of cases.

use plkit::Int;
use plkit::check::{Answer, Implementation, programs};
use plkit::fiber::{BinaryOp, Expr, Fiber, Form, ListOp, UnaryOp};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

type Rewrite = fn(&Form) -> Option<Expr>;

fn is(expr: &Expr, number: i64) -> bool {
    *expr.form() == Form::Int(number.into())
}

fn constant(expr: &Expr) -> Option<Int> {
    match expr.form() {
        Form::Int(number) => Some(number.clone()),
        Form::Unary(UnaryOp::Neg, operand) => constant(operand).map(|number| -number),
        _ => None,
    }
}

macro_rules! rewrites {
    ($($name:literal: $pattern:pat $(if $guard:expr)? => $result:expr,)*) => {
        &[$(($name, |form| match form { $pattern $(if $guard)? => Some($result.clone()), _ => None })),*]
    };
}

/// Each loses an error, or gets a number wrong.
const SLIPS: &[(&str, Rewrite)] = {
    use {BinaryOp::*, Form::*};
    rewrites! {
        "0 * e": Binary(Mul, zero, _) if is(zero, 0) => zero,
        "e * 0": Binary(Mul, _, zero) if is(zero, 0) => zero,
        "e * 1": Binary(Mul, e, one) if is(one, 1) => e,
        "e + 0": Binary(Add, e, zero) if is(zero, 0) => e,
        "0 + e": Binary(Add, zero, e) if is(zero, 0) => e,
        "0 / e": Binary(Div, zero, _) if is(zero, 0) => zero,
        "e - e": Binary(Sub, e, same) if e == same => Expr::from(Int(0.into())),
        "e == e": Binary(Eq, e, same) if e == same => Expr::from(Bool(true)),
        "e && false": Binary(And, _, no) if *no.form() == Bool(false) => no,
        "e && true": Binary(And, e, yes) if *yes.form() == Bool(true) => e,
        "!!e": Unary(UnaryOp::Not, not) if matches!(not.form(), Unary(UnaryOp::Not, _)) => not.children()[0],
        "if (c) e else e": If(_, e, same) if e == same => e,
        "(e, _)._1": Proj(pair, index) if matches!(pair.form(), Tuple(_)) && *index == 1.into() => pair.children()[0],
        "(e :: _).head": Member(list, ListOp::Head) if matches!(list.form(), Binary(Cons, ..)) => list.children()[0],
        "unused val": Val(name, _, body) if !body.free_names().contains(name) => body,
        "-n % m": Binary(Mod, n, m) if constant(n).is_some_and(|n| n < 0.into()) && constant(m).is_some()
            => Expr::from(Unary(UnaryOp::Neg, Binary(Mod, n.clone(), m.clone()).into())),
        "n <= m": Binary(Le, n, m) if constant(n).and(constant(m)).is_some() => Expr::from(Binary(Lt, n.clone(), m.clone())),
    }
};

fn fold(expr: &Expr, rewrite: Rewrite) -> Expr {
    let expr = expr.map_children(|child| fold(child, rewrite));
    rewrite(expr.form()).unwrap_or(expr)
}

#[test]
fn slips_in_constant_folding_are_found_on_most_seeds() {
    let (mut fiber, mut seeds) = (plkit::variant("fiber").unwrap(), vec![0; SLIPS.len()]);
    for seed in 0..10 {
        let mut runner =
            TestRunner::new(Config { rng_seed: RngSeed::Fixed(seed), ..Config::default() });
        let cases = Vec::from_iter(
            (0..256).map(|_| programs::<Fiber>().new_tree(&mut runner).unwrap().current()),
        );
        for ((_, rewrite), seeds) in SLIPS.iter().zip(&mut seeds) {
            *seeds += usize::from(cases.iter().any(|program| {
                let folded = fold(&program.tree, *rewrite);
                let mut value = |tree: &Expr| {
                    Some(fiber.answer(&tree.to_string()))
                        .filter(|answer| matches!(answer, Answer::Value(_)))
                };
                folded != program.tree && value(&folded) != value(&program.tree)
            }));
        }
    }
    let found = Vec::from_iter(SLIPS.iter().map(|(name, _)| name).zip(&seeds));
    println!("{found:?}");
    assert!(
        seeds.iter().all(|seeds| *seeds >= 3) && seeds.iter().sum::<usize>() >= 7 * SLIPS.len(),
        "{found:?}"
    );
}
