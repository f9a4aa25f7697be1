//! What can happen in FVAE, beyond what follows from its forms.

use plkit_check::Plan;

const PROGRAMS: &[(&str, &str)] = &[
    ("a closure outlives its binding", "(x => y => x)(1)(2)"),
    ("a closure keeps its own binding", "val x = 1; val f = y => x; val x = 2; f(0)"),
    ("a callee and a later binding", "val f = y => x; val x = 2; f(0)"),
    ("a parameter hides a name", "val x = 1; (x => x)(2)"),
    ("a parameter hides a parameter", "(x => x => x)(1)(2)"),
    ("a parameter ends with its call", "val x = 1; (x => x)(2) + x"),
    ("an argument has the caller's names", "val x = 1; val f = y => y; val x = 2; f(x)"),
    ("a definition hides a name", "val x = 1; val x = 2; x"),
    ("a definition sees the older name", "val x = 1; val x = x + 1; x"),
    ("a definition ends with its body", "(val x = 1; x) + x"),
    ("a definition and its own name", "val f = x => f; f(0)"),
    (
        "two closures of one function",
        "val m = x => y => x; val f = m(1); val g = m(2); f(0) + g(0)",
    ),
    ("a function as an argument", "val x = 1; (f => val x = 2; f(0))(y => x)"),
    ("a function that is applied twice", "val t = f => x => f(f(x)); t(x => x * 3)(2)"),
    ("a zero factor and an error", "0 * u"),
    ("a zero factor and a function", "(x => x) * 0"),
    ("two errors in a sum", "u + 0(0)"),
    ("two errors in a product", "u * 0(0)"),
    ("precedence", "1 + 2 * 3 + 4"),
];

/// Adds FVAE's events and programs to the plan of a language.
pub fn add_probes(plan: &mut Plan) {
    plan.effect("a call", "val f = y => x; val x = 1; e", "val z = f(0); v")
        .effect("a closure", "val x = v; val f = y => x; val x = 1; e", "f(0)")
        .recursion(
            "val t = f => x => f(f(x)); t(t(t(t(t(r => y => val z = e; v)))))(y => v)(0)",
            "r(0)",
        )
        .place("(a => e1)(0)", &["7"])
        .programs(PROGRAMS);
}
