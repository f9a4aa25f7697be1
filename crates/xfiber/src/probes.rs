//! What can happen in X-FIBER, beyond what can in FIBER.

use plkit_check::Plan;

const PROGRAMS: &[(&str, &str)] = &[
    ("a throw in a second element", "try (0, throw 4) catch x => x"),
    ("a throw in a third element", "try (0, 0, throw 4) catch x => x"),
    ("a throw in a third argument", "try ((x, y, z) => 0)(0, 0, throw 4) catch x => x"),
    ("a jump drops what waits", "1 + (vcc k; 10 * k(2))"),
    ("a continuation hides a name", "val k = 1; (vcc k; k(2), k)"),
    ("a continuation without an argument", "vcc k; k()"),
    ("a continuation with two arguments", "vcc k; k(1, 2)"),
    ("a jump in a call of a continuation", "vcc k; k(k(1), 2)"),
    ("a jump out of a call", "vcc k; 1 + (f => 2 + f(3))(k)"),
    ("a continuation after its end", "(vcc k; k)(x => 1)"),
    (
        "a continuation three times",
        "val p = (1, vcc k; (k, 0), 3); val q = p._2; if (q._2 < 3) q._1((q._1, q._2 + 1)) else p",
    ),
    (
        "an argument three times",
        "((x, q) => if (q._2 < 3) q._1((q._1, q._2 + 1)) else x)(1, vcc k; (k, 0))",
    ),
    ("a continuation keeps its names", "val x = 1; val y = vcc k; val x = 2; k(x); (x, y)"),
    ("a return leaves its own function", "(() => 1 + (() => 10 + (return 2))())()"),
    ("a return from a def", "def f(n) = 1 + (return n); 10 + f(2)"),
    ("sugar keeps the order", "(vcc k; k(1) - k(2), vcc k; k(1) > k(2), vcc k; k(1) >= k(2))"),
    ("sugar checks late", "(vcc k; k - k(1), vcc k; k <= k(1), vcc k; k > k(1), vcc k; k != k(1))"),
    (
        "a closure keeps the binding of its own round",
        "val p = vcc k; (k, 0); if (p._2.isInstanceOf[Int]) p._1((0, () => p._2)) else p._2()",
    ),
    ("a throw before there is a handler", "vcc k; throw k(1)"),
    ("a throw drops what waits", "1 + (try 10 * (throw 2) catch x => x + 100)"),
    ("the nearest handler", "try 1 + (try throw 2 catch x => x * 10) catch x => 0"),
    ("a handler ends with its try", "try throw (try 1 catch x => 2) catch x => x * 10"),
    ("no handler is left over", "if (try true catch x => false) throw 1 else 2"),
    ("no handler is left after a throw", "if (try throw true catch x => x) throw false else 2"),
    ("a handler has the names of its try", "val y = 1; try val y = 2; throw y catch x => (x, y)"),
    ("a throw in a handler", "try (try throw 1 catch x => if (x < 2) throw 2 else 0) catch x => x"),
    ("a handler that is not needed", "(vcc k; try 1 catch k(2), try 3 catch 4)"),
    ("a continuation as a handler", "1 + (vcc k; 10 * (try throw 2 catch k))"),
    ("a continuation as an inner handler", "try (vcc k; 10 * (try throw 2 catch k)) catch x => 0"),
    ("a handler of two parameters", "try throw 1 catch (x, y) => x"),
    ("a handler of no parameter", "try throw 1 catch () => 2"),
    ("any value can be thrown", "try throw (Nil, true, x => x) catch x => x"),
    ("an error is not caught", "try 1 / 0 catch x => 2"),
    ("a wrong operand is not caught", "try 1 + true catch x => 2"),
    ("a free name is not caught", "try u catch x => 2"),
    ("a call has the caller's handler", "val f = () => throw 1; try f() catch x => x + 1"),
    ("a closure keeps no handler", "try (try () => throw 1 catch x => () => 2)() catch x => 3"),
    ("a closure takes no handler along", "(try () => throw 1 catch x => () => 2)()"),
    ("a jump leaves a handler", "try throw (vcc k; try k(1) catch x => 2) catch x => x * 10"),
    (
        "a jump brings a handler back",
        "val f = try (val x = vcc k; k; if (x.isInstanceOf[Int]) throw x else x) catch x => y => x; f(1)",
    ),
];

/// Adds X-FIBER's events and programs to the plan of a language, FIBER's among them.
pub fn add_probes(plan: &mut Plan) {
    let again = "val p = vcc o; (e, 0); if (p._2 < 1) p._1 else p._1(v)";
    plan.escape("a throw", "try (e, 0) catch x => x", "throw i")
        .effect("something waiting", "(e, 0)", "v")
        .escape("a jump", "vcc k; (e, 0)", "k(i)")
        .effect("a jump back", again, "vcc j; o((j, 1))")
        .place("try throw e1 catch e2", &["7", "a => a"])
        .place("try throw 7 catch a => e1", &["2"])
        .place("vcc j; j(e1)", &["7"])
        .programs(PROGRAMS);
    plkit_fiber::extension::add_probes(plan);
    plan.value("a continuation", "vcc j; e", "j");
}
