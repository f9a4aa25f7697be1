//! The stepper reaches every state, and its picture never hides what a step uses.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs;

use plkit::check::Case;
use plkit::explain::{Options, Stepper, Trace};
use plkit::semantics::{Depict, Formula, LabelKind, Notation, Observer, Sort};
use plkit::{Limits, Source, Span};
use plkit_cose212::registry;

use crate::support::{files, root};

fn stepper(variant: &str, source: &str) -> Stepper {
    let variant = registry().variant(variant).unwrap();
    Stepper::new(&variant, &Source::new("test", source), &Options::default()).unwrap().unwrap()
}

/// The texts of the picture of a state.
fn picture(stepper: &mut Stepper, index: usize, is_unfolded: bool) -> Vec<String> {
    let html = stepper.to_html(index, is_unfolded);
    let texts = html.split("<text").skip(1).map(|rest| rest.split(['>', '<']).nth(1).unwrap());
    texts.map(String::from).collect()
}

fn current_line(stepper: &mut Stepper, index: usize) -> String {
    let html = stepper.to_html(index, false);
    let (_, item) = html.split_once("aria-current").unwrap();
    let (_, code) = item.split_once("<code").unwrap();
    let code = &code[code.find('>').unwrap() + 1..code.find("</code>").unwrap()];
    code.replace("<span>", "").replace("</span>", "").replace("<u>", "").replace("</u>", "")
}

/// Keeps the environment of each state, without the stepper's help.
#[derive(Default)]
struct Environments {
    notation: Notation,
    of_states: Vec<Option<Formula>>,
    open: Vec<usize>,
}

fn first_environment(formula: &Formula) -> Option<Formula> {
    match formula {
        Formula::Name(label) if label.kind() == LabelKind::Environment => Some(formula.clone()),
        Formula::Phrase(phrase) if matches!(phrase.sort(), Sort::Row | Sort::Tasks) => {
            let is_bracket = |part: &&Formula| matches!(part, Formula::Symbol("(" | "⟨"));
            first_environment(phrase.parts().iter().find(|part| !is_bracket(part))?)
        }
        _ => None,
    }
}

impl Observer for Environments {
    fn enter_formula(&mut self, rule: &'static str, span: Span, goal: Depict<'_>) {
        self.open.push(self.of_states.len());
        self.state_formula(rule, span, goal);
    }

    fn leave_formula(&mut self, _: &dyn Display, _: Depict<'_>) {
        let start = self.open.pop().unwrap();
        if start + 1 < self.of_states.len() {
            self.of_states.push(self.of_states[start].clone());
        }
    }

    fn state_formula(&mut self, _: &'static str, _: Span, state: Depict<'_>) {
        self.of_states.push(first_environment(&state(&mut self.notation)));
    }
}

/// For each of the first states of a run, the names that its environment binds.
fn bound_names(variant: &str, source: &str) -> Vec<BTreeSet<String>> {
    let mut observer = Environments::default();
    let limits = Limits::default().with_steps(1_500);
    let _ = registry().variant(variant).unwrap().observe(source, &limits, &mut observer);
    let definitions = observer.notation.into_definitions(0);
    let names_of = |mut env: Option<Formula>| {
        let mut names = BTreeSet::new();
        while let Some(Formula::Name(label)) = env
            && let Formula::Phrase(frame) = &definitions[&label]
        {
            for part in frame.parts() {
                if let Formula::Phrase(binding) = part
                    && let Formula::Code(name) = &binding.parts()[0]
                {
                    names.insert(name.to_string());
                }
            }
            env = frame.parts().first().cloned();
        }
        names
    };
    observer.of_states.into_iter().map(names_of).collect()
}

/// The examples, and the courses' own test programs if they are there, each with its variant.
fn programs() -> Vec<(String, String)> {
    let examples = files("specs/examples").into_iter();
    let with_variant = |(path, text): (std::path::PathBuf, String)| {
        (path.extension().unwrap().display().to_string(), text)
    };
    let mut programs = Vec::from_iter(examples.map(with_variant));
    for file in ["cases/course.jsonl", "neighbours/course.jsonl", "neighbours/more.jsonl"] {
        let Ok(text) = fs::read_to_string(root().join("../shared").join(file)) else { continue };
        programs.extend(
            Case::read_all(&text).unwrap().into_iter().map(|case| (case.variant, case.source)),
        );
    }
    programs
}

/// The names such as σ₁, c₂ and a₃ in `text`.
fn short_names(text: &str) -> Vec<&str> {
    let words = text.split(|character: char| !character.is_alphanumeric());
    let is_short_name = |word: &&str| {
        word.strip_prefix(['σ', 'c', 'a']).is_some_and(|number| {
            !number.is_empty() && number.chars().all(|digit| ('₀'..='₉').contains(&digit))
        })
    };
    words.filter(is_short_name).collect()
}

#[test]
fn a_picture_has_the_whole_environment_in_use_and_all_that_it_reaches() {
    let mut state_count = 0;
    for (variant, source) in programs().into_iter().filter(|(variant, _)| variant != "lazyrec") {
        let bound = bound_names(&variant, &source);
        if bound.is_empty() {
            continue;
        }
        let mut stepper = stepper(&variant, &source);
        for (index, names) in bound.iter().enumerate().take(stepper.last() + 1) {
            let texts = picture(&mut stepper, index, false);
            for name in names {
                let is_drawn = texts.iter().any(|text| text.starts_with(&format!("{name} ↦")));
                assert!(is_drawn, "{variant}, state {index}: no `{name}` in {texts:?}\n{source}");
            }
            // Each title is a text of its own, before its row. What only a handler reaches is folded.
            let is_closure =
                |pair: &[String]| pair[0].starts_with('c') && pair[1].starts_with("⟨λ");
            let rows = texts.windows(2).filter(|pair| pair[1].contains(" ↦ ") || is_closure(pair));
            for name in rows.flat_map(|pair| short_names(&pair[1])) {
                assert!(
                    texts.iter().any(|text| text == name),
                    "{variant}, state {index}: no {name}\n{source}"
                );
            }
            state_count += 1;
        }
    }
    assert!(state_count > 3_000, "{state_count}");
}

#[test]
fn its_states_are_those_of_the_trace_also_across_windows() {
    let source = "def sum(n) = if (n < 1) 0 else n + sum(n - 1); sum(240)";
    for variant in ["fiber", "xfiber"] {
        let options = Options::default().with_shown(100_000);
        let trace = Trace::new(
            &registry().variant(variant).unwrap(),
            &Source::new("test", source),
            &options,
        )
        .unwrap();
        let mut stepper = stepper(variant, source);
        assert!(
            trace.states.len() == stepper.last() + 1 && stepper.last() > 4_010,
            "{}",
            stepper.last()
        );
        for (index, state) in trace.states.iter().enumerate() {
            assert_eq!((stepper.rule(index), stepper.span(index)), (state.rule, state.span));
        }
        // Short names are numbered afresh in each window, but the first number of a result must agree.
        let digits = |text: &str| {
            let result = text.rsplit(['⇒', '|']).next().unwrap();
            let mut numbers = result.split(|character: char| !character.is_ascii_digit());
            numbers.find(|number| !number.is_empty()).map(String::from)
        };
        for index in (1_995..2_005).chain(3_995..4_005).chain([stepper.last()]) {
            let line = current_line(&mut stepper, index);
            assert_eq!(
                digits(&line),
                digits(&trace.states[index].text),
                "{variant}: {index}: {line}"
            );
            assert_eq!(line.contains('⇒'), trace.states[index].text.contains('⇒'), "{line}");
        }
    }
}

#[test]
fn any_state_of_a_run_of_100_000_can_be_drawn() {
    let mut stepper =
        stepper("xfiber", "def count(n) = if (n == 9000) n else count(n + 1); count(0)");
    assert!(stepper.last() > 100_000);
    let [middle, last] = [stepper.last() / 2, stepper.last()];
    let texts = (middle..middle + 4).flat_map(|index| picture(&mut stepper, index, false));
    assert!(Vec::from_iter(texts).iter().any(|text| text.starts_with("n ↦ 4")));
    assert_eq!(current_line(&mut stepper, last), "□ || 9000 :: ■");
}

#[test]
fn it_steps_over_an_expression_out_of_a_call_and_to_a_line() {
    let source = "val f = x =>\n  x * 2 + 1;\nf(3) + f(4)";
    let second_line = Span::new(13, 26);
    for (variant, product, returned) in
        [("fiber", "⇒ 6", "f(3) ⇒ 7"), ("xfiber", "|| 6 :: ■", "|| 7 :: ■")]
    {
        let mut stepper = stepper(variant, source);
        let body = stepper.run_to(0, second_line).unwrap();
        assert_eq!(&source[stepper.span(body).within(source)], "x * 2 + 1");
        let product_start =
            (body..).find(|index| source[stepper.span(*index).within(source)] == *"x * 2").unwrap();
        let over = stepper.step_over(product_start);
        assert!(current_line(&mut stepper, over).ends_with(product), "{variant}");
        let out = stepper.step_out(product_start);
        assert!(current_line(&mut stepper, out).ends_with(returned), "{variant}");
        assert_eq!(stepper.step_out(out), stepper.last());

        let second_call = stepper.run_to(body, second_line).unwrap();
        assert!(
            second_call > out
                && picture(&mut stepper, second_call, false).contains(&"x ↦ 4".into())
        );
        assert_eq!(stepper.run_to(0, Span::new(100, 110)), None);
    }
}

#[test]
fn pending_calls_are_listed_and_their_environments_are_folded() {
    let source = "val inner = y => y;\nval outer = x => 1 + inner(x);\nouter(5)";
    let mut stepper = stepper("fvae", source);
    let body = (0..).find(|index| stepper.span(*index) == Span::new(17, 18)).unwrap();
    let folded = picture(&mut stepper, body, false);
    let calls = Vec::from_iter(folded.iter().filter_map(|text| Some(text.split_once(" ⊢ ")?.1)));
    assert_eq!(calls, ["inner(x)", "outer(5)"]);
    assert!(
        !folded.contains(&"x ↦ 5".into())
            && picture(&mut stepper, body, true).contains(&"x ↦ 5".into())
    );
}

#[test]
fn a_run_of_frames_with_one_binding_is_one_card() {
    let mut stepper = stepper("fvae", "val a = 1; val b = a; val c = b; c");
    let deepest = (0..=stepper.last())
        .find(|index| picture(&mut stepper, *index, false).contains(&"c ↦ 1".into()));
    assert_eq!(stepper.to_html(deepest.unwrap(), false).matches("class=\"card").count(), 1);
}

#[test]
fn lazyrec_marks_each_redex_and_draws_the_thunk_that_is_shared() {
    let source = "(x -> plus x x) (mult 2 3)";
    let mut shared = stepper("lazyrec", source);
    let redexes = [0, 1, 2].map(|index| &source[shared.span(index).within(source)]);
    assert_eq!(
        redexes.map(|text| text.trim_matches(['(', ')'])),
        ["x -> plus x x) (mult 2 3", "mult 2 3", "plus x x"]
    );
    assert_eq!(picture(&mut shared, 1, false)[1..], ["x₁", "mult 2 3"]);
    assert_eq!(picture(&mut shared, 2, false)[1..], ["x₁", "6"]);

    let mut field = stepper("lazyrec", "{x = mult 2 3} plus x x");
    let pictures =
        Vec::from_iter((0..=field.last()).map(|index| picture(&mut field, index, false).join(" ")));
    assert!(
        ["x mult 2 3", "x 6"]
            .iter()
            .all(|end| pictures.iter().any(|picture| picture.ends_with(end))),
        "{pictures:?}"
    );
}
