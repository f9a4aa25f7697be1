//! Building, printing and desugaring trees.

use plkit::semantics::View;
use plkit::syntax::{Node, Part, Tree};
use plkit::{Limits, check::laws, fiber, fvae, lazyrec, vm, xfiber};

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

/// `tree`, with `name` wherever it has `NAME`.
fn with_name<F: Tree>(tree: &Node<F>, name: &str) -> Node<F> {
    tree.rewrite(|part| match part {
        Part::Child(child) => *child = with_name(child, name),
        Part::Use(old) | Part::Bind(old) if **old == *"NAME" => *old = name.into(),
        _ => {}
    })
}

#[test]
fn made_up_names_are_fresh_for_a_tree_that_was_built_by_hand() {
    for name in ["x₀", "x₁", "x₂", "x₁′", "return", "α"] {
        for (source, value) in [
            ("val NAME = 5; 9 <= NAME", "false"),
            ("val NAME = 5; val (a, b) = (1, 2); NAME", "5"),
            ("val (NAME, b) = (1, 2); b", "2"),
            ("val NAME = 5; (x => NAME)(0)", "5"),
            ("val NAME = 1; val NAME = 2; NAME + 0 == 3 || 0 < NAME", "true"),
            ("val NAME = 7; val NAME = 2; 0 == 1 || 0 < 1", "true"),
        ] {
            let plain = with_name(&fiber::parse(source).unwrap(), name);
            let extended = with_name(&xfiber::parse(source).unwrap(), name);
            assert_eq!(fiber::interp(&plain).unwrap().to_string(), value, "{plain}");
            assert_eq!(vm::interp(&plain).unwrap().to_string(), value, "{plain}");
            assert_eq!(xfiber::interp(&extended).unwrap().to_string(), value, "{extended}");
            assert_eq!(vm::interp(&extended).unwrap().to_string(), value, "{extended}");
        }
        let tree =
            with_name(&xfiber::parse("(x => val NAME = 5; 1 + return NAME)(0)").unwrap(), name);
        assert_eq!(xfiber::interp(&tree).unwrap(), 5.into());
        assert_eq!(vm::interp(&tree).unwrap(), 5.into());
    }
    let lazy = with_name(&lazyrec::parse("x -> NAME -> plus x NAME").unwrap(), "x#n1");
    assert_eq!(lazyrec::interp(&lazy).unwrap(), lazy);
}

#[test]
fn the_renaming_law_makes_up_fresh_names() {
    let tree = fvae::parse("val x = 1; renamed_1").unwrap();
    assert!(laws::renaming_keeps_the_meaning(&fvae::Fvae::new(), &tree));
}

#[test]
fn a_width_pads_the_whole_and_none_of_its_parts() {
    let value = |source| fiber::interp(&fiber::parse(source).unwrap()).unwrap();
    assert_eq!(format!("{:>8}", value("(1, 2)")), "  (1, 2)");
    assert_eq!(format!("{:*<12}|{:+}", value("1 :: Nil"), value("(1, 2)")), "(1 :: Nil)**|(1, 2)");
    assert_eq!(format!("{:^6}|{:04}", value("true"), value("7")), " true |0007");

    let tree = fvae::parse("x => 1").unwrap();
    let function = fvae::interp(&tree).unwrap();
    assert_eq!(format!("{tree:>7}|{function:>11}"), " x => 1| <function>");
    let (engine, kind) = (plkit::Engine::Vm, plkit::ErrorKind::NotABox);
    assert_eq!(
        format!("{engine:5}|{kind:>10}|{:2}", plkit::Name::from("x")),
        "vm   | not a box|x "
    );
}
