//! What a teacher needs of derivations, traces and questions.

use std::collections::HashSet;

use plkit::explain::{Derivation, Options};
use plkit::{Registry, check::Answer};

use crate::explain::{all, derive, trace};
use crate::lazyrec::LISTS;
use crate::support::{files, result};

const SAMPLE: &str = "val inc = x => x.set(x.get + 1); val b = Box(7); inc(b); inc(b); b.get";

fn sample() -> Derivation {
    derive("bfae", SAMPLE, &Options::default())
}

#[test]
fn functions_are_lambdas_with_the_brackets_that_they_need() {
    for (variant, source, closure) in [
        ("fvae", "a => b => a + b", "⟨λa.λb.a + b, ∅⟩"),
        ("bfae", "y => {y; 2}", "⟨λy.(y; 2), ∅⟩"),
        ("fiber", "(a, b) => (c => c)(a)", "⟨λa b.(λc.c)(a), ∅⟩"),
    ] {
        let derivation = derive(variant, source, &Options::default());
        assert_eq!(derivation.record.legend, [("c₁".into(), closure.into())]);
        assert!(!derivation.to_string().contains("=>"));
    }
}

#[test]
fn nothing_of_an_example_is_cut_off() {
    let options = Options::default().with_shown(120);
    let examples = files("specs/examples").into_iter();
    let examples =
        examples.map(|(path, text)| (path.extension().unwrap().display().to_string(), text));
    for (variant, source) in examples.chain([("bfae".into(), SAMPLE.into())]) {
        let trace = trace(&variant, &source, &options);
        let definitions = trace.record.legend.iter().map(|(_, definition)| definition);
        for text in trace.states.iter().map(|state| &state.text).chain(definitions) {
            assert!(!text.contains('…'), "{variant}: {text}");
        }
    }
    assert!(!sample().to_string().contains('…'));
}

#[test]
fn equal_environments_and_stores_have_one_name() {
    let derivation = sample();
    let calls = all(&derivation.root).into_iter().filter(|judgment| judgment.rule == "SetBox");
    let environments =
        Vec::from_iter(calls.map(|judgment| judgment.goal.split(',').next().unwrap()));
    assert_eq!(environments, ["σ₃", "σ₃"]);
    let legend = &derivation.record.legend;
    assert_eq!(HashSet::<_>::from_iter(legend.iter().map(|(_, it)| it)).len(), legend.len());
}

#[test]
fn parts_of_a_tree_are_numbered_as_a_reader_meets_them() {
    let latex = sample().to_latex();
    let numbers = latex.split("\\mathcal{D}_{").skip(1).map(|text| text.split('}').next().unwrap());
    let mut seen = HashSet::new();
    let first = Vec::from_iter(
        numbers
            .filter(|number| seen.insert(*number))
            .map(|number| number.parse::<usize>().unwrap()),
    );
    assert!(first.len() > 2 && first.iter().copied().eq(1..=first.len()), "{first:?}");
}

#[test]
fn a_machine_is_aligned_on_its_bars_and_names_a_long_tail() {
    let source = "def sum(n) = if (n == 0) 0 else n + sum(n - 1); sum(20)";
    let trace = trace("xfiber", source, &Options::default());
    let text = trace.to_string();
    let lines = Vec::from_iter(text.lines().take(trace.states.len()));
    let bars = lines.iter().map(|line| line.split_once(" || ").unwrap().0.chars().count());
    assert_eq!(HashSet::<_>::from_iter(bars).len(), 1);
    assert!(lines[1..].iter().all(|line| line.starts_with("→ ")));
    assert!(trace.record.legend.iter().any(|(name, _)| name == "k₁"));
}

#[test]
fn lazyrec_marks_the_redex_and_names_what_is_shared() {
    let twice = trace("lazyrec", "(x -> plus x x) (mult 2 3)", &Options::default());
    assert_eq!(twice.states[1].redex.as_deref(), Some("mult 2 3"));
    assert_eq!(twice.states[1].text.matches("mult").count(), 1);

    let nested = "(x -> (x -> plus x x) (mult x x)) (plus 1 2)";
    let legend = trace("lazyrec", nested, &Options::default()).record.legend;
    assert_eq!(legend[1], ("x₂".into(), "mult x₁ x₁".into()));

    let hidden = trace("lazyrec", "{a = 1, f = y -> a} {a = 2} plus a (f 0)", &Options::default());
    assert!(hidden.to_string().contains("a₂"), "{hidden}");
}

#[test]
fn the_sum_of_a_range_is_short_and_whole() {
    let text =
        trace("lazyrec", &format!("{LISTS} sum (range 3 6)"), &Options::default()).to_string();
    assert!(text.len() < 12_500 && !text.contains('…') && !text.contains("Left out"), "{text}");
}

#[test]
fn blanks_and_their_answers_make_the_whole_derivation() {
    let texts = |derivation: &Derivation| {
        Vec::from_iter(all(&derivation.root).iter().map(|judgment| judgment.text()))
    };
    let mut chosen = HashSet::new();
    for seed in 0..5 {
        let exercise = sample().with_blanks(4, seed);
        let mut text = texts(&exercise).join("\n");
        for (number, answer) in (1..).zip(&exercise.answers) {
            assert_eq!(text.matches(&format!("___({number})___")).count(), 1);
            text = text.replace(&format!("___({number})___"), answer);
        }
        assert_eq!((exercise.answers.len(), text), (4, texts(&sample()).join("\n")));
        assert_eq!(exercise.root.goal, sample().root.goal);
        chosen.insert(exercise.answers);
    }
    assert!(chosen.len() > 2);
    let again = sample().with_blanks(9, 1).with_blanks(4, 0);
    assert_eq!(again.to_latex(), sample().with_blanks(4, 0).to_latex());
}

#[test]
fn text_that_is_put_into_a_field_is_rendered() {
    let mut derivation = sample();
    derivation.root.result = Some("FILLIN".into());
    let outputs = [derivation.to_string(), derivation.to_latex(), derivation.to_html()];
    assert!(outputs.iter().all(|output| output.contains("FILLIN")));
}

#[test]
fn each_seed_gives_another_question_with_two_small_values() {
    let registry = Registry::builtin();
    let [left, right] = ["fvae", "fvae:dynamic"].map(|name| registry.variant(name).unwrap());
    let mut shapes = HashSet::new();
    for seed in 0..5 {
        let report = registry.distinguish_values(&left, &right, 10_000, seed).unwrap();
        let found = report.disagreement.unwrap();
        let values = ["fvae", "fvae:dynamic"].map(|variant| result(variant, &found.source));
        assert!(values[0] != values[1] && values.iter().all(|value| value.parse::<u8>().is_ok()));
        assert_eq!([found.left, found.right], values.map(Answer::Value));
        shapes.insert(found.source.replace(char::is_alphanumeric, ""));
    }
    assert_eq!(shapes.len(), 5);
}
