//! Questions about programs, and the marking of their answers.

use std::collections::HashSet;

use plkit::check::test_limits;
use plkit_cose212::registry;
use plkit_practice::{Kind, NoQuestion, Question, Subject};

const SCOPING: &str = "val n = 1; val f = x => x + n; val n = 100; f(0)";
const VARIANTS: [&str; 11] = [
    "fvae",
    "fvae:dynamic",
    "bfae",
    "fiber",
    "xfiber",
    "lazyrec",
    "rfae",
    "mfae",
    "lfae",
    "kfae",
    "trfae",
];

fn subject(variant: &str, source: &str) -> Subject {
    Subject::new(&registry(), variant, source, &test_limits()).unwrap()
}

/// The first question whose solution has `words` in its fields.
fn question_with(variant: &str, source: &str, kind: Kind, words: &str) -> Question {
    let subject = subject(variant, source);
    let seeds_and_parts = (0..40).flat_map(|seed| (0..6).map(move |part| (seed, part)));
    let mut questions =
        seeds_and_parts.map(|(seed, part)| subject.question(kind, seed, part).unwrap());
    questions.find(|question| solutions(question).join(" | ").contains(words)).unwrap()
}

fn solutions(question: &Question) -> Vec<String> {
    question.fields.iter().map(|field| field.solution.clone()).collect()
}

fn feedback(question: &Question, field: usize, answer: &str) -> String {
    let mut answers = vec![String::new(); question.fields.len()];
    answers[field] = answer.into();
    question.mark(&answers).swap_remove(field).feedback
}

fn assert_feedback(question: &Question, field: usize, cases: &[(&str, &str)]) {
    for (answer, words) in cases {
        let feedback = feedback(question, field, answer);
        assert!(feedback.contains(words), "{answer}: {feedback}\n{}", question.context);
    }
}

/// `text` as the help of a question says to type it.
fn on_a_keyboard(text: &str) -> String {
    let symbols = "σ s,κ k,λ \\,∅ [],□ [],■ [],⟨ <,⟩ >,⟪ <<,⟫ >>,↦ ->,⊢ |-,× *,÷ /,· .,↔ <->";
    let pairs = symbols.split(',').map(|pair| pair.split_once(' ').unwrap());
    let text = pairs.fold(text.to_owned(), |text, (symbol, keys)| text.replace(symbol, keys));
    ('₀'..='₉')
        .zip('0'..='9')
        .fold(text, |text, (small, digit)| text.replace(small, &digit.to_string()))
}

#[test]
fn each_solution_can_be_typed_and_is_right_and_a_changed_number_is_not() {
    let registry = registry();
    for variant in VARIANTS {
        let kinds = Kind::all_for(&registry.variant(variant).unwrap());
        let programs =
            registry.language(variant).unwrap().generator().unwrap().with_size(16).programs(3);
        let mut refused_count = 0;
        for (source, seed) in programs.take(60).zip(0..) {
            let subject = subject(variant, &source);
            for question in
                kinds.iter().flat_map(|kind| subject.question(*kind, seed, seed as usize % 3))
            {
                for (index, solution) in solutions(&question).iter().enumerate() {
                    let typed = on_a_keyboard(solution);
                    let about = format!("{variant}: {source}\n{}\n{typed}", question.context);
                    assert!(typed.is_ascii(), "{about}");
                    assert_eq!(feedback(&question, index, solution), "Right.", "{about}");
                    assert_eq!(feedback(&question, index, &typed), "Right.", "{about}");
                    if let Some(digit) = typed.rfind(|character: char| character.is_ascii_digit()) {
                        let changed = format!("{}77{}", &typed[..=digit], &typed[digit + 1..]);
                        assert_ne!(feedback(&question, index, &changed), "Right.", "{about}");
                        refused_count += 1;
                    }
                }
            }
        }
        assert!(refused_count > 30, "{variant}: {refused_count}");
    }
}

#[test]
fn a_result_is_marked_by_its_meaning() {
    let result = |variant, source| subject(variant, source).question(Kind::Result, 0, 0).unwrap();
    assert_feedback(
        &result("fvae", SCOPING),
        0,
        &[
            (" (01) ", "Right"),
            ("100", "dynamic scoping"),
            ("0 + 1", "another value"),
            ("error", "does give a value"),
        ],
    );
    assert_feedback(
        &result("fvae", "(a => b => a)(1)(2)"),
        1,
        &[
            ("Error: Free identifier", "Right"),
            ("unbound variable", "Right"),
            ("error", "which kind"),
            ("not a function", "another kind"),
            ("1", "static scoping"),
        ],
    );
    assert_feedback(
        &result("fiber", "(1 :: 2 :: Nil, 3)"),
        0,
        &[("(1::2::Nil,3)", "Right"), ("(2::1::Nil,3)", "another")],
    );
    assert_feedback(
        &result("kfae", "x => x"),
        0,
        &[("a closure", "Right"), ("<continuation>", "another")],
    );
    assert_feedback(
        &result("fvae", "(x => x(x))(x => x(x))"),
        0,
        &[("no result", "Right"), ("1", "no value")],
    );
    assert_feedback(
        &result("mfae", "var x = 1; (p => p = 2)(x); x"),
        0,
        &[("2", "by-reference passing")],
    );
    assert_feedback(
        &result("trfae", "1 < 2"),
        0,
        &[("true", "Right"), ("true: Boolean", "Right"), ("true: Number", "another")],
    );
}

#[test]
fn an_answer_that_speaks_of_an_error_is_no_value() {
    let result = |variant, source| subject(variant, source).question(Kind::Result, 0, 0).unwrap();
    assert_feedback(&result("fvae", "1 + 2"), 0, &[("error: 3", "does give a value")]);
    assert_feedback(
        &result("fvae", "y"),
        0,
        &[("free variable: y", "Right"), ("free identifier y", "Right")],
    );
    assert_feedback(
        &result("fiber", "1 + true"),
        0,
        &[("not a number", "invalid operation"), ("runtime error", "which kind")],
    );
    assert_feedback(&result("fvae", "x => x"), 0, &[("<x => x, []>", "only its sort")]);
}

#[test]
fn expressions_of_a_typed_language_and_addresses_are_read_by_meaning_too() {
    let question = question_with("trfae", "1 + ((x: Number) => x + 1)(2)", Kind::Subtree, "| λx.");
    assert_feedback(
        &question,
        2,
        &[("x => (x + 1)", "Right"), ("x => x - 1", "another expression")],
    );
    let question = question_with("bfae", "Box(7).get", Kind::Subtree, "| Box(7) |");
    assert_feedback(&question, 4, &[("a_1", "Right"), ("a2", "another value")]);
    assert_feedback(&question, 5, &[("[a_1 -> 7]", "Right")]);
}

#[test]
fn a_wrong_binding_is_told_why_it_is_wrong() {
    let question = subject("fvae", SCOPING).question(Kind::Binder, 0, 0).unwrap();
    assert!(question.prompt.contains("`n` in line 1, column 29"));
    assert_feedback(
        &question,
        0,
        &[
            ("The `n` in line 1, column 5", "Right"),
            ("The `n` in line 1, column 36", "dynamic scoping would find"),
            ("None: it is free", "not free"),
        ],
    );
    let question =
        subject("fvae", "val x = 1; val f = x => 2; x => x").question(Kind::Binder, 0, 0).unwrap();
    assert_feedback(&question, 0, &[("The `x` in line 1, column 5", "shadowed")]);
    assert!(
        feedback(&question, 0, "The `x` in line 1, column 20").ends_with("scope of that binding.")
    );
}

#[test]
fn a_judgment_is_marked_part_by_part() {
    let question = question_with("fvae", SCOPING, Kind::Subtree, "| x + n |");
    assert!(!question.context.contains("x ↦ 0"), "{}", question.context);
    assert_feedback(&question, 0, &[("[add]", "Right"), ("App", "not the name of the rule")]);
    assert_feedback(
        &question,
        1,
        &[
            ("{x = 0, n |-> 1}", "Right"),
            ("[n -> 5][x -> 0, n -> 1]", "Right"),
            ("[x -> 0]", "no binding of `n`"),
            ("[n -> 1, x -> 1]", "binds `x` to a wrong"),
            ("[n -> 1, x -> 0, y -> 0]", "should have no binding of `y`"),
            ("s2[x -> 0]", "dynamic scoping"),
            ("sigma_3[x -> 0]", "Right"),
            ("s9", "a name of the legend"),
        ],
    );
    assert_feedback(&question, 2, &[("(x)+{n}", "Right"), ("n + x", "another expression")]);
    assert_feedback(&question, 3, &[("1", "Right"), ("100", "dynamic scoping")]);

    let question = question_with("fvae", SCOPING, Kind::Subtree, "| f | c₁");
    assert_feedback(
        &question,
        3,
        &[
            ("c1", "Right"),
            ("<x => x + n, [n -> 1]>", "Right"),
            ("<\\x.x+n, s3>", "Right"),
            ("<x => x + n, s1>", "another value"),
        ],
    );
}

#[test]
fn a_wrong_state_is_told_which_item_is_wrong() {
    let question = question_with("kfae", "1 + 2 * 3", Kind::State, "(∅ ⊢ 2) :: (∅ ⊢ 3)");
    assert_feedback(
        &question,
        0,
        &[
            ("[] |- 2 :: {} |- 3 :: * :: +", "Right"),
            ("([] |- 2) :: ([] |- 3) :: (*) :: (+) :: []", "Right"),
            ("[] |- 3 :: [] |- 2 :: * :: +", "left to right"),
            ("[] |- 2 :: [] |- 3 :: + :: +", "Item 3 from the top"),
            ("[] |- 2 :: [] |- 3 :: *", "too few"),
            ("[] |- 2 :: [] |- 3 :: * :: + :: +", "too many"),
            ("[] |- 3 :: * :: +", "two steps on"),
        ],
    );
    assert_feedback(&question, 1, &[("1", "Right"), ("[]", "too few")]);

    let question = question_with("lazyrec", "(x -> plus x 1) 2", Kind::State, "plus 2 1");
    assert_feedback(&question, 0, &[("(plus (2)  1)", "Right"), ("3", "two steps on")]);
}

#[test]
fn no_answer_makes_marking_fail_or_take_long() {
    let question = question_with("xfiber", SCOPING, Kind::State, "(@1)");
    for piece in ["(", ")", "[", "<", "::", ",", "|-", "s1[x ->", "한😀", "(1 :: ", "\\", "1 <= "]
    {
        for count in [1, 2, 100, 100_000] {
            assert!(question.mark(&[piece.repeat(count)]).iter().all(|mark| !mark.is_right));
        }
    }
}

#[test]
fn a_program_with_nothing_to_ask_says_so() {
    assert!(matches!(
        subject("fvae", "1 +").question(Kind::Result, 0, 0),
        Err(NoQuestion::Unread(_))
    ));
    for (source, kind) in [("1", Kind::Binder), ("x", Kind::Subtree), ("1", Kind::State)] {
        assert!(matches!(
            subject("fvae", source).question(kind, 0, 0),
            Err(NoQuestion::Unsuitable(_))
        ));
    }
}

#[test]
fn each_language_makes_up_programs_for_each_of_its_questions() {
    let registry = registry();
    for variant in VARIANTS {
        for kind in Kind::all_for(&registry.variant(variant).unwrap()) {
            let program = |seed| plkit_practice::program(&registry, variant, kind, seed).unwrap();
            let programs = HashSet::<_>::from_iter((0..2).map(program));
            assert_eq!(programs.len(), 2, "{variant}, {kind:?}: {programs:?}");
            for source in programs {
                let source = source.unwrap_or_else(|| panic!("{variant}, {kind:?}"));
                assert!(subject(variant, &source).question(kind, 0, 0).is_ok(), "{source}");
            }
        }
    }
}
