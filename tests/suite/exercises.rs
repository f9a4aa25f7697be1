//! Derivations without subtrees, traces without states, and their answer keys.

use plkit::explain::{Derivation, Key, Latex, Options};

use crate::explain::{all, derive, trace};

const SOURCE: &str = "val x = 17; (y => x + y * 31)(2 * 23) + (val z = 5; z * z)";

fn whole() -> Derivation {
    derive("fvae", SOURCE, &Options::default())
}

/// The lines of a tree, without its branches and without the numbers of its short names.
fn plain_lines(text: &str) -> Vec<String> {
    let tree = text.split("\n\n").next().unwrap();
    let plain = |line: &str| {
        line.trim_start_matches(['├', '└', '│', '─', ' ']).replace(|c| ('₀'..='₉').contains(&c), "")
    };
    tree.lines().map(plain).collect()
}

#[test]
fn hidden_subtrees_and_their_answers_make_the_whole_derivation() {
    for (count, seed) in (1..=6).flat_map(|count| (0..4).map(move |seed| (count, seed))) {
        let exercise = whole().with_hidden_subtrees(count, seed);
        assert_eq!(exercise.answers.len(), count);
        let mut lines = plain_lines(&exercise.to_string());
        for (number, answer) in (1..).zip(&exercise.answers) {
            let blank = lines.iter().position(|line| *line == format!("___({number})___")).unwrap();
            lines.splice(blank..=blank, plain_lines(answer));
        }
        assert_eq!(lines, plain_lines(&whole().to_string()));
        assert!(count > 2 || exercise.answers.iter().all(|answer| answer.lines().count() > 1));
    }
}

#[test]
fn neither_the_question_nor_its_legend_has_what_only_a_hidden_subtree_has() {
    let line = plain_lines(&whole().to_string())
        .iter()
        .position(|line| line.contains("⊢ x + y * 31 ⇒"))
        .unwrap();
    let exercise = whole().with_hidden_lines(&[line + 1]).unwrap();
    let renderings = |key| {
        let exercise = exercise.clone().with_key(key);
        let slide = Latex::default().for_slide().derivation(&exercise);
        [
            exercise.to_string(),
            exercise.to_latex(),
            slide,
            exercise.to_html(),
            exercise.to_json().to_string(),
        ]
    };
    // 1426 is the product, and `y ↦ 46` is in no environment of the question.
    for question in renderings(Key::Omit) {
        assert!(
            !question.contains("1426") && !question.contains("y ↦ 46") && question.contains("1468"),
            "{question}"
        );
    }
    for key in renderings(Key::Only) {
        assert!(key.contains("1426") && !key.contains("1468"), "{key}");
    }
    assert!(
        renderings(Key::After).iter().all(|both| both.contains("1426") && both.contains("1468"))
    );
    assert!(renderings(Key::Only)[0].contains("y ↦ 46"));
}

#[test]
fn a_line_inside_a_hidden_subtree_adds_nothing_and_a_wrong_line_is_refused() {
    assert_eq!(whole().with_hidden_lines(&[4, 5, 2]).unwrap().answers.len(), 2);
    assert!(whole().with_hidden_lines(&[1]).unwrap_err().to_string().contains("the program"));
    let last = all(&whole().root).len();
    assert!(
        whole().with_hidden_lines(&[last]).is_ok()
            && whole().with_hidden_lines(&[last + 1]).is_err()
    );
    assert!(whole().with_hidden_lines(&[0]).is_err());

    let again = whole().with_hidden_subtrees(3, 1).with_hidden_lines(&[2]).unwrap();
    assert_eq!(again.to_string(), whole().with_hidden_lines(&[2]).unwrap().to_string());
}

#[test]
fn a_hidden_state_is_only_in_the_answer_key() {
    let exercise = trace("kfae", "20 + 3", &Options::default()).with_hidden_lines(&[3, 4]).unwrap();
    assert_eq!(
        exercise.answers,
        ["⟨(∅ ⊢ 3) :: (+) :: □ || 20 :: ■⟩", "⟨(+) :: □ || 3 :: 20 :: ■⟩"]
    );
    assert_eq!(exercise.to_json()["answers"][1], exercise.answers[1]);
    let question = exercise.with_key(Key::Omit);
    for text in [question.to_string(), question.to_html(), question.to_json().to_string()] {
        assert!(
            !text.contains("20 :: ■") && !text.contains(">20</text>") && text.contains("23 :: ■"),
            "{text}"
        );
    }

    let chosen =
        |seed| trace("xfiber", SOURCE, &Options::default()).with_hidden_states(3, seed).answers;
    assert!(chosen(0).len() == 3 && chosen(0) == chosen(0) && chosen(0) != chosen(1));
}
