//! Property-testing a pass: the strategy's programs and options, `PassTest`, and its summary.

use std::collections::HashSet;

use plkit::check::{Generate, PassTest, PassTestError, Program, Programs, Summary, programs};
use plkit::fvae::{self, Expr, Form, Fvae};
use plkit::syntax::Role;
use plkit::{bfae::Bfae, fiber::Fiber, lazyrec::LazyRec, xfiber::XFiber};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{TestCaseError, TestError};

use crate::support::{result, seeded};

fn draw<L: Generate>(strategy: Programs<L>, count: usize) -> Vec<Program<L::Form>> {
    let mut runner = seeded(1);
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn report(test: PassTest<Fvae>) -> String {
    test.run().unwrap_err().to_string()
}

/// `0 * e` becomes `0`.
fn fold_zero(expr: &Expr) -> Expr {
    let expr = expr.map_children(fold_zero);
    match expr.form() {
        Form::Mul(zero, _) if *zero.form() == Form::Num(0.into()) => zero.clone(),
        _ => expr,
    }
}

#[test]
fn most_programs_give_a_value_use_their_variables_and_are_new() {
    fn check<L: Generate>(language: L) {
        let trees =
            Vec::from_iter(draw(programs::<L>(), 1_000).into_iter().map(|drawn| drawn.tree));
        let reads_a_variable = |tree: &&plkit::syntax::Node<L::Form>| {
            tree.occurrences().iter().any(|name| matches!(name.role, Role::Bound { .. }))
        };
        let reading = trees.iter().filter(reads_a_variable).count();
        let summary = Summary::of(&language, trees);
        println!("{}: {reading} read a variable\n{summary}", language.name());
        assert!((550..900).contains(&summary.values), "{summary}");
        assert!(summary.repeats < 100 && summary.inconclusive < 10, "{summary}");
        assert!(reading > 650 && summary.unused_rules.is_empty(), "{reading}, {summary}");
    }
    check(Fvae::new());
    check(Bfae::new());
    check(Fiber::new());
    check(XFiber::new());
    check(LazyRec::new());
}

#[test]
fn each_option_holds_in_each_language() {
    fn check<L: Generate>(lang: &str) {
        const OPERATIONS: [&str; 6] = ["plus", "add", "minus", "mult", "div", "cond"];
        let is_own = |name: &plkit::Name| !OPERATIONS.contains(&&**name);
        let is_open = |program: &Program<L::Form>| program.tree.free_names().iter().any(is_own);
        for program in draw(programs::<L>().only_values(), 60) {
            assert!(!result(lang, &program.source).starts_with("error"), "{program}");
        }
        assert!(!draw(programs::<L>().closed(), 100).iter().any(is_open), "{lang}");
        assert!(draw(programs::<L>().open(), 60).iter().all(is_open), "{lang}");
        for size in [1, 4, 12] {
            let nodes = |program: &Program<L::Form>| program.tree.walk().count();
            assert_eq!(
                draw(programs::<L>().with_size(size), 200).iter().map(nodes).max(),
                Some(size)
            );
        }
        let named = draw(programs::<L>().with_names(["p", "q"]), 60);
        let names = HashSet::from_iter(
            named.iter().flat_map(|program| program.tree.names()).filter(is_own),
        );
        assert_eq!(names, HashSet::<plkit::Name>::from(["p".into(), "q".into()]), "{lang}");
        assert!(named.iter().all(|program| L::parse(&program.source, &Default::default()).is_ok()));
    }
    check::<Fvae>("fvae");
    check::<Bfae>("bfae");
    check::<Fiber>("fiber");
    check::<XFiber>("xfiber");
    check::<LazyRec>("lazyrec");
}

#[test]
fn a_program_still_meets_the_options_when_it_has_shrunk() {
    let smallest_call = |strategy: Programs<Fvae>| {
        let failure = seeded(256).run(&strategy, |program| {
            let has_call =
                program.tree.walk().any(|(node, _)| matches!(node.form(), Form::App(..)));
            if has_call { Err(TestCaseError::fail("a call")) } else { Ok(()) }
        });
        let Err(TestError::Fail(_, smallest)) = failure else { panic!("{failure:?}") };
        smallest
    };
    assert_eq!(smallest_call(programs()).source, "0(0)");
    let with_value = smallest_call(programs().only_values());
    assert!(fvae::interp(&with_value.tree).is_ok() && with_value.source.len() < 14, "{with_value}");
    let open = smallest_call(programs().open());
    assert!(!open.tree.free_names().is_empty() && open.source.len() < 8, "{open}");
}

#[test]
fn options_that_no_program_meets_are_reported() {
    let reason =
        |strategy| match PassTest::new(Fvae::new(), Expr::clone).with_programs(strategy).run() {
            Err(PassTestError::NoPrograms(reason)) => reason,
            other => panic!("{other:?}"),
        };
    assert_eq!(
        reason(programs().with_names(["x", "val"])),
        "`val` cannot be the name of a new variable"
    );
    assert!(reason(programs().with_size(0)).starts_with("none of 1000 programs meets the options"));
}

#[test]
fn a_failure_shows_the_shrunk_program_before_and_after_with_both_outcomes() {
    let expected = "the pass does not keep the meaning of this program\n  \
        before:  0 * x\n    gives  error: free identifier\n  after:   0\n    gives  0";
    assert_eq!(report(PassTest::new(Fvae::new(), fold_zero)), expected);
    let test = PassTest::new(Fvae::new(), fold_zero).with_programs(programs().only_values());
    let summary = test.run().unwrap();
    assert_eq!((summary.programs, summary.values), (256, 256));
    assert!(summary.changed.is_some_and(|changed| (1..128).contains(&changed)), "{summary}");
}

#[test]
fn errors_are_alike_unless_their_kinds_are_asked_for() {
    let fail_otherwise = |program: &Expr| match fvae::interp(program) {
        Ok(_) => program.clone(),
        Err(_) => fvae::parse("0(0)").unwrap(),
    };
    assert!(PassTest::new(Fvae::new(), fail_otherwise).run().is_ok());
    let strict = PassTest::new(Fvae::new(), fail_otherwise).comparing_error_kinds();
    assert!(report(strict).ends_with("after:   0(0)\n    gives  error: not a function"));
}

#[test]
fn a_run_that_hits_a_limit_is_skipped_and_counted() {
    let endless = fvae::parse("(x => x(x))(x => x(x))").unwrap();
    let loops_on_one = |program: &Expr| {
        if program.to_string() == "1" { endless.clone() } else { program.clone() }
    };
    let summary = PassTest::new(Fvae::new(), loops_on_one).run_up_to_size(1).unwrap();
    assert_eq!((summary.values, summary.errors, summary.inconclusive), (1, 1, 1));
}

#[test]
fn a_test_that_compares_too_little_fails() {
    let endless = |_: &Expr| fvae::parse("(x => x(x))(x => x(x))").unwrap();
    let said = report(PassTest::new(Fvae::new(), endless).with_cases(5));
    assert!(said.starts_with("most runs hit a limit") && said.contains("100% inconclusive"));
    let said = report(PassTest::new(Fvae::new(), Expr::clone).with_cases(0));
    assert_eq!(said, "the test had no program to try");
}

#[test]
fn a_name_that_is_not_fresh_is_found_whatever_it_is() {
    let wrap = |name: plkit::Name, program: &Expr| -> Expr {
        Form::Val(name, Form::Num(0.into()).into(), program.clone()).into()
    };
    let test = PassTest::new(Fvae::new(), |program| wrap("unlikely_name".into(), program));
    assert_eq!(test.run().unwrap_err().counterexample().unwrap().before, "unlikely_name");
    let correct = |program: &Expr| wrap(program.fresh_names().fresh("k"), program);
    assert!(PassTest::new(Fvae::new(), correct).run().is_ok());
}

#[test]
fn a_translation_is_tested_against_the_target_language() {
    let to_bfae = |program: &Expr| plkit::bfae::parse(&program.to_string()).unwrap();
    assert!(PassTest::between(Fvae::new(), Bfae::new(), to_bfae).run().is_ok());
    let dynamic = Bfae::new().with_scoping(fvae::Dynamic);
    assert!(PassTest::between(Fvae::new(), dynamic, to_bfae).run().is_err());
}

#[test]
fn a_panic_of_the_pass_is_a_counterexample() {
    let partial = |program: &Expr| {
        assert!(!program.to_string().contains('*'), "no products yet");
        program.clone()
    };
    let expected = "before:  0 * 0\n    gives  0\n  after:   crash: panicked: no products yet";
    assert!(report(PassTest::new(Fvae::new(), partial)).ends_with(expected));
}

#[test]
fn values_that_print_as_code_count_as_alike() {
    let rename = |program: &plkit::lazyrec::Expr| {
        program.rename_bound((0..).map(|n| format!("n{n}").into()))
    };
    assert!(PassTest::new(LazyRec::new(), rename).run_up_to_size(3).is_ok());
    let constant = |_: &plkit::lazyrec::Expr| plkit::lazyrec::parse("x -> x").unwrap();
    assert!(PassTest::new(LazyRec::new(), constant).run().is_err());
}

#[test]
fn all_small_programs_can_be_tried() {
    let test = PassTest::new(Fvae::new(), fold_zero).with_programs(programs().closed());
    assert_eq!(test.run_up_to_size(3).unwrap().changed, Some(2));
    let error = test.run_up_to_size(4).unwrap_err();
    assert_eq!(error.counterexample().unwrap().before, "0 * (x => 0)");
}
