//! Building, printing and desugaring trees.

use plkit::semantics::View;
use plkit::{Limits, fiber, fvae};

fn show(variant: &str, source: &str) -> String {
    plkit::variant(variant).unwrap().show(source, View::Text, &Limits::default()).unwrap()
}

fn core(variant: &str, source: &str) -> String {
    plkit::variant(variant).unwrap().show_core(source, View::Text, &Limits::default()).unwrap()
}

#[test]
fn a_tree_can_be_built_run_and_compared_with_a_parsed_one() {
    use fvae::{Expr, Form};
    let number = |n: i64| Expr::from(Form::Num(n.into()));
    let tree = Expr::from(Form::Mul(Form::Add(number(1), number(2)).into(), number(-3)));
    assert_eq!(tree.to_string(), "(1 + 2) * -3");
    assert_eq!(tree, fvae::parse("{1+2} * (-3)").unwrap());
    assert_ne!(tree, fvae::parse("1 + 2 * -3").unwrap());
    assert_eq!(fvae::interp(&tree).unwrap(), (-9).into());
}

#[test]
fn the_printer_keeps_only_the_brackets_that_matter() {
    for (variant, source, printed) in [
        ("fiber", "((1 - 2) - (3 - 4)) :: (5 :: Nil)", "1 - 2 - (3 - 4) :: 5 :: Nil"),
        ("fiber", "true && x => x", "true && (x => x)"),
        ("fiber", "(-x).head + -(x.head)", "(-x).head + -x.head"),
        ("fiber", "def f() = 1; { def g() = 2; 3 }", "def f() = 1; (def g() = 2; 3)"),
        ("fiber", "t . _ 2", "t._2"),
        ("bfae", "(1; 2); (3; 4)", "1; 2; (3; 4)"),
        ("bfae", "{ x => val y = 1; y }; 2", "x => (val y = 1; y); 2"),
        ("xfiber", "(throw 1) + (try 2 catch 3)", "(throw 1) + (try 2 catch 3)"),
    ] {
        assert_eq!(show(variant, source), printed);
    }
}

#[test]
fn sugar_becomes_what_the_specifications_say() {
    for (variant, source, desugared) in [
        ("bfae", "val x = 1; x", "(x => x)(1)"),
        ("fvae", "val x = 1; x", "val x = 1; x"),
        ("fiber", "a - b", "a + b * -1"),
        ("fiber", "a != b", "if (a == b) false else true"),
        ("fiber", "a >= b", "if (a < b) false else true"),
        ("fiber", "a && b || c", "if (if (a) b else false) true else c"),
        ("fiber", "a.nonEmpty", "if (a.isEmpty) false else true"),
        ("fiber", "a <= b", "val x1_ = a; val x2_ = b; if (x1_ == x2_) true else x1_ < x2_"),
        ("fiber", "val (a, b) = x0_; a", "val x0__ = x0_; val a = x0__._1; val b = x0__._2; a"),
        ("xfiber", "x => return x", "x => vcc return_; return_(x)"),
    ] {
        assert_eq!(core(variant, source), desugared);
    }
}

#[test]
fn an_outline_shows_each_node_under_its_parent() {
    let outline = fiber::parse("val x = 1; f(-x)").unwrap().outline();
    assert_eq!(outline, "Val x\n  Int 1\n  App\n    Id f\n    Unary -\n      Id x");
}
