//! What systematic programs cover, and what an examination may ask.

use plkit::check::Answer;
use plkit::{Int, Registry};

/// The MFAE of a release, whose generator has no plan.
#[rustfmt::skip]
#[allow(deprecated)]
#[path = "../release/786ab04/examples/cose212/mfae.rs"]
mod mfae;

fn sources(registry: &Registry, variant: &str) -> Vec<String> {
    let generator = registry.language(variant).unwrap().generator().unwrap();
    let probes = generator.probes(&registry.variant(variant).unwrap());
    probes.into_iter().map(|probe| probe.source).collect()
}

#[test]
fn each_position_of_each_operator_gets_a_jump_a_throw_a_name_and_a_wrong_value() {
    let sources = sources(&Registry::builtin(), "xfiber");
    for operator in "+ - * / % == != < <= > >=".split(' ') {
        for operand in ["k(#)", "(throw #)", "a", "true", "Nil", "(0, 0)", "(x => x)", "r(n - 1)"] {
            let [left, right] = ["4", "5"].map(|number| operand.replace('#', number));
            for part in [format!("{left} {operator} 2"), format!("7 {operator} {right}")] {
                assert!(sources.iter().any(|source| source.contains(&part)), "{part}");
            }
        }
    }
}

#[test]
fn each_position_gets_a_recursion_with_each_sort_of_value_that_suits_it() {
    let sources = sources(&Registry::builtin(), "xfiber");
    let any = ["0", "true", "false", "Nil", "0 :: Nil", "(0, 0)", "x => x", "j"];
    for (form, values) in [
        ("7 :: r(n - 1)", &["Nil", "0 :: Nil"][..]),
        ("r(n - 1).isEmpty", &["Nil", "0 :: Nil"]),
        ("if (r(n - 1)) 2 else 3", &["true", "false"]),
        ("r(n - 1) :: Nil", &any),
        ("(7, r(n - 1), 3)", &any),
    ] {
        for value in values {
            let recursion = format!("if (n < 1) {value} else val z = {form}; {value}; r(40)");
            assert!(sources.iter().any(|source| source.ends_with(&recursion)), "{recursion}");
        }
    }
}

#[test]
fn an_error_that_follows_from_an_effect_of_the_first_is_a_second_error() {
    let examination = Registry::builtin().examination("bfae").unwrap();
    let two_errors = "val b = Box(0); b.set(b)(0 + b.get)";
    assert_eq!(examination.expected(two_errors), Answer::Error(None));
    let one_error = "val b = Box(0); b.set(1)(0 + b.get)";
    assert_eq!(
        examination.expected(one_error),
        Answer::Error(Some(plkit::ErrorKind::NotAFunction))
    );
}

#[test]
fn an_extension_without_a_plan_gets_probes_from_its_forms() {
    let sources = sources(&Registry::builtin().with(mfae::registration()), "mfae");
    for source in [
        "var w = 1; var z = (var z = w = 4; 7) + (var z = w = 5; 2); w",
        "var a = 1; var z = 7 * (var a = 2; a); a",
        "var w = 1; w = u",
        "(a => 7) + 2",
    ] {
        let plain = |text: &str| text.replace(['(', ')'], "");
        assert!(
            sources.iter().any(|probe| plain(probe) == plain(source)),
            "{source} is not in {sources:#?}"
        );
    }
}

#[test]
fn only_programs_with_one_error_settle_its_kind() {
    let examination = Registry::builtin().examination("fiber").unwrap();
    let has_kind = |source| matches!(examination.expected(source), Answer::Error(Some(_)));
    assert_eq!(["0(1)", "1 + true", "1 / 0", "(x => x)(1, 2)", "x + 1"].map(has_kind), [true; 5]);
    assert_eq!(["0(x)", "true + x", "true / 0", "(x, Nil.head)"].map(has_kind), [false; 4]);
}

#[test]
fn lazyrec_is_asked_only_what_its_handout_settles_also_while_shrinking() {
    let mut asked = Vec::new();
    let examination = Registry::builtin().examination("lazyrec").unwrap().with_count(1_500);
    let findings = examination.run(&mut |source: &str| {
        asked.push(source.to_owned());
        let value = crate::support::result("lazyrec", source);
        Some(if source.len() > 150 { "wrong".into() } else { value })
    });
    assert!(asked.len() > 1_500 && !findings.faults.is_empty());
    for source in asked {
        assert!(crate::support::result("lazyrec", &source).parse::<Int>().is_ok(), "{source}");
        let text = source.replace("->", "");
        assert!(
            !["-", "add", "plus =", "plus)"].iter().any(|word| text.contains(word)),
            "{source}"
        );
    }
}

#[test]
fn a_place_with_more_than_three_positions_is_passed_over() {
    use plkit::check::{Dice, Generate, Generator, Plan};
    use plkit::fvae::{Expr, Form, Fvae, Value};
    use plkit::syntax::{Lexicon, grammar::Rule};
    use plkit::{Diagnostic, Language, Run};

    struct Wide;
    impl Language for Wide {
        type Form = Form;
        type Value = Value;
        const LEXICON: Lexicon = <Fvae as Language>::LEXICON;

        fn name(&self) -> String {
            "wide".into()
        }
        fn grammar<'t>() -> Rule<'t, Expr> {
            <Fvae as Language>::grammar()
        }
        fn eval(&self, program: &Expr, run: &mut Run<'_>) -> Result<Value, Diagnostic> {
            Fvae::new().eval(program, run)
        }
    }
    impl Generate for Wide {
        fn generate(dice: &mut Dice, size: usize) -> Expr {
            <Fvae as Generate>::generate(dice, size)
        }
        fn plan(plan: &mut Plan) {
            plan.place("e1 + e2 + e3 + 333", &["1"; 3]).place("e1 + e2 + e3 + e4 + 444", &["1"; 4]);
        }
    }
    let probes = Generator::of::<Wide>().probes(&Wide.into());
    let has = |mark| probes.iter().any(|probe| probe.source.contains(mark));
    assert_eq!([has("+ 333"), has("+ 444")], [true, false]);
}
