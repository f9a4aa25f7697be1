//! What can happen in FIBER, beyond what follows from its forms.

use plkit_check::Plan;

const PROGRAMS: &[(&str, &str)] = &[
    ("a closure outlives its binding", "(x => y => x)(1)(2)"),
    ("a closure keeps its own binding", "val x = 1; val f = () => x; val x = 2; f()"),
    ("a callee and a later binding", "val f = () => x; val x = 2; f()"),
    ("a parameter hides a name", "val x = 1; ((x => x)(2), x)"),
    ("an argument has the caller's names", "val x = 1; val f = y => y; val x = 2; f(x)"),
    ("an argument does not see a parameter", "val x = 1; ((x, y) => y)(2, x)"),
    ("arguments are bound in order", "((x, y, z) => (x, y, z))(1, 2, 3)"),
    ("too few arguments", "((x, y) => x)(1)"),
    ("no argument for a parameter", "(x => 0)()"),
    ("an argument for no parameter", "(() => 0)(1)"),
    ("a definition sees the older name", "val x = 1; (val x = x + 1; x, x)"),
    ("a definition and its own name", "val f = () => f; f()"),
    ("two closures of one function", "def m(x) = () => x; val f = m(1); val g = m(2); (f(), g())"),
    ("a def sees itself", "def f(n) = if (n < 1) 0 else n + f(n - 1); f(3)"),
    ("a def sees a later one", "def f() = g(); def g() = 1; f()"),
    ("a def sees an earlier one", "def f() = 1; def g() = f(); g()"),
    ("three defs see one another", "def f() = h(); def g() = 1; def h() = g(); f()"),
    ("a def sees an outer name", "val x = 1; def f() = x; def g() = x; val x = 2; (f(), g())"),
    ("a def hides an outer name", "val f = () => 1; def f() = 2; f()"),
    ("a later def hides an outer name", "val g = () => 1; def f() = g(); def g() = 2; f()"),
    ("a parameter hides its def", "def f(f) = f; f(1)"),
    ("a def outlives its group", "(def f() = g(); def g() = 1; f)()"),
    ("a def ends with its group", "val f = 1; (def f() = 2; f(), f)"),
    ("a def keeps its group", "def f() = g(); def g() = 1; val g = () => 2; f()"),
    ("a free name beside a def", "def f() = 1; u"),
    ("each element", "val t = (1, 2, 3); (t._3, t._2, t._1)"),
    ("one past the last element", "(1, 2)._3"),
    ("an index of two digits", "(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)._10"),
    ("an element that is not projected", "(1, u)._1"),
    ("a pattern", "val (x, y) = (1, 2); (y, x)"),
    ("a pattern and a longer tuple", "val (x, y) = (1, 2, 3); y"),
    ("a pattern and a shorter tuple", "val (x, y, z) = (1, 2); x"),
    ("a longer list", "val l = 1 :: 2 :: 3 :: Nil; (l, l.head, l.tail, l.tail.head)"),
    ("a list in a list", "(1 :: Nil) :: Nil :: Nil"),
    ("a tail that is no list", "(1 :: 2).head"),
    ("an element that is not taken", "(u :: Nil).tail"),
    ("booleans do not compare", "true == true"),
    ("lists do not compare", "Nil == Nil"),
    ("tuples do not compare", "(1, 2) == (1, 2)"),
    ("a zero factor and an error", "0 * u"),
    ("zero by zero", "0 / 0"),
    ("each comparison", "(1 <= 1, 1 >= 1, 1 > 1, 1 != 1, 1 <= 2, 1 >= 2, 1 > 2, 1 < 2, 1 == 2)"),
    (
        "sugar captures no name",
        "val x = 1; val y = 1; (2 <= x, 2 <= y, val (a, b) = (2, 3); (x, y))",
    ),
    ("a short circuit", "(false && u, true || u)"),
    ("precedence", "(9 - 3 - 2, 8 / 4 / 2, 1 + 2 * 3, 7 - 5 % 3, true || true && false)"),
    ("large numbers compare", "val n = 18446744073709551616; (n == n + 1, n < n + 1, n == n + 0)"),
];

/// Adds FIBER's events and programs to the plan of a language.
pub fn add_probes(plan: &mut Plan) {
    plan.effect("a call", "val f = () => x; val x = 1; e", "val z = f(); v")
        .value("a recursive function", "def f(n) = n; e", "f")
        .recursion("def r(n) = if (n < 1) v else val z = e; v; r(40)", "r(n - 1)")
        .slow_program("a loop in a first branch", "def r(n) = if (0 < n) r(n + -1) else 0; r(40)")
        .slow_program("a loop in a second branch", "def r(n) = if (n < 1) 0 else r(n + -1); r(40)")
        .place("(a => e1)(0)", &["7"])
        .programs(PROGRAMS);
}
