//! What generated programs cover, and how far they shrink.

use std::collections::HashSet;

use plkit::Span;
use plkit::check::{Answer, Dice, Differential, Generate, test_limits};
use plkit::semantics::{Depict, Observer, View};

use crate::support::{generator, program_count, result};

#[derive(Default)]
struct Rules(HashSet<&'static str>);

impl Observer for Rules {
    fn enter_formula(&mut self, rule: &'static str, _: Span, _: Depict) {
        self.0.insert(rule);
    }

    fn refine(&mut self, rule: &'static str) {
        self.0.insert(rule);
    }

    fn state_formula(&mut self, rule: &'static str, _: Span, _: Depict) {
        self.0.insert(rule);
    }
}

const FIBER: &str = "Id Int Bool Add Mul Div Mod Eq Lt If Tuple Proj Nil Cons IsEmpty Head Tail Val Fun Rec App Test";
const TASKS: &str = "(+) (×) (÷) (mod) (=) (<) (branch) (tuple) (.i) (Cons) (isEmpty) (head) (tail) (bind) (@) (test)";
const SUGAR: &str = "ValTuple - ! != <= > >= && || nonEmpty Int Boolean Tuple List Function";

#[test]
fn a_thousand_programs_use_every_rule_and_most_give_a_value() {
    for (lang, rules, sugar) in [
        ("fvae", "Num Add Mul Val Id Fun App".into(), String::new()),
        ("bfae", "Num Add Mul Id Fun App NewBox GetBox SetBox Seq".into(), "Val".into()),
        ("fiber", format!("{FIBER} IfTrue IfFalse IsEmptyTrue IsEmptyFalse"), SUGAR.into()),
        (
            "xfiber",
            format!("{FIBER} {TASKS} Start Vcc Throw Try (H) (↔)"),
            format!("{SUGAR} Return"),
        ),
        ("lazyrec", "Start Beta Record Field plus add minus mult div cond".into(), String::new()),
    ] {
        let variant = plkit::variant(lang).unwrap();
        let (mut used, mut outlines, mut values) = (Rules::default(), String::new(), 0);
        for source in generator(lang).programs(3).take(1_000) {
            outlines += &(variant.show(&source, View::Outline, &test_limits()).unwrap() + "\n");
            values += usize::from(variant.observe(&source, &test_limits(), &mut used).is_ok());
        }
        used.0.remove("Result");
        assert_eq!(used.0, rules.split(' ').collect(), "{lang}");
        let words: HashSet<_> = outlines.split_whitespace().collect();
        assert!(sugar.split_whitespace().all(|word| words.contains(word)), "{lang}");
        println!("{lang}: {values} of 1000 give a value");
        assert!((650..950).contains(&values), "{lang}: {values}");
    }
}

#[test]
fn shrinking_replaces_nodes_drops_items_and_simplifies_numbers_and_names() {
    let shrink = |source, wanted: &str| {
        generator("fiber").shrink(source, |smaller| result("fiber", smaller) == wanted)
    };
    let long = "val total = 5; def f(a, b) = (a, 77 / (b - b), 3); 1 + f(total, 9)._1";
    assert_eq!(shrink(long, "error: division by zero"), "0 / 0");
    let has_call = |source: &str| {
        source.contains("=>") && source.contains(")(") && result("fiber", source) == "7"
    };
    let long = "((first, second, third) => second)(100, 7, Nil)";
    assert_eq!(generator("fiber").shrink(long, has_call), "(x => x)(7)");
}

#[test]
fn a_limit_is_counted_as_neither_a_pass_nor_a_failure() {
    let search = Differential::new(generator("fvae")).with_count(20).with_seed(9);
    let report = search.run(&mut |_: &str| Answer::Inconclusive, &mut |_: &str| Some(1));
    assert_eq!(report.to_string(), "No disagreement in 20 programs (20 inconclusive, seed 9).");
}

#[test]
fn a_panic_in_a_closure_is_a_crash() {
    let mut reference = plkit::variant("fvae").unwrap();
    let mut panicking = |source: &str| {
        assert!(!source.contains('*'), "no multiplication yet");
        crate::support::run("fvae", source)
    };
    let found = Differential::new(generator("fvae"))
        .run(&mut reference, &mut panicking)
        .disagreement
        .unwrap();
    assert_eq!(found.source, "0 * 0");
    assert_eq!(found.right.to_string(), "crash: panicked: no multiplication yet");
}

#[test]
fn programs_stay_near_their_size() {
    fn largest<L: Generate>() -> Option<usize> {
        let mut dice = Dice::new(7);
        let nodes = |index| L::generate(&mut dice, 3 + index % 80).walk().count();
        (0..program_count(15_000)).map(nodes).max()
    }
    use plkit::{bfae::Bfae, fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, xfiber::XFiber};
    let sizes =
        [largest::<Fvae>, largest::<Bfae>, largest::<Fiber>, largest::<XFiber>, largest::<LazyRec>];
    let sizes = sizes.map(|largest| largest().unwrap());
    println!("the largest programs have {sizes:?} nodes");
    assert!(sizes.iter().all(|nodes| *nodes < 5_000), "{sizes:?}");
}
