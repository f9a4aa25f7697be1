//! Interpreters with the mistakes that students make. Each must be caught and named.
//!
//! They share only the parsers with plkit, so without a mistake they also check its evaluators.

mod boxes;
mod diagnosis;
mod fibers;
mod lazy;
mod table;

use std::fmt::Debug;

use plkit::check::{Answer, Differential};
use plkit::{Examination, Findings, Registry};

use self::fibers::Mistake::*;
use crate::support::{LANGUAGES, generator, program_count};

type Interpreter<M> = fn(&str, &[M]) -> Answer;

fn examination(variant: &str) -> Examination {
    Registry::builtin()
        .examination(variant)
        .unwrap()
        .with_count(1_000)
        .with_time_limit(std::time::Duration::MAX)
}

/// As with a plain `error` in the line protocol, the kind of an error gives nothing away.
fn without_kind(answer: Answer) -> Answer {
    if let Answer::Error(_) = answer { Answer::Error(None) } else { answer }
}

fn examine<M>(examination: &Examination, interpret: Interpreter<M>, mistakes: &[M]) -> Findings {
    examination.run(&mut |source: &str| without_kind(interpret(source, mistakes)))
}

/// Checks each mistake, and that its row is in the published table.
fn catch<M: Copy + Debug>(variant: &str, interpret: Interpreter<M>, mistakes: &[(M, &str)]) {
    let (examination, mut rows, mut problems) = (examination(variant), String::new(), Vec::new());
    for &(mistake, words) in mistakes {
        let is_wrong = |source: &str| {
            let answer = without_kind(interpret(source, &[mistake]));
            answer != Answer::Inconclusive
                && !examination.accepts(source, &examination.expected(source), &answer)
        };
        if !examination.suite().iter().any(|probe| is_wrong(&probe.source)) {
            problems.push(format!("{mistake:?} passes the suite"));
        }
        let Findings { programs, faults, .. } = examine(&examination, interpret, &[mistake]);
        match &faults[..] {
            [fault]
                if let Some(named) =
                    fault.mistake.as_ref().filter(|mistake| mistake.contains(words)) =>
            {
                let (mistake, named) =
                    (format!("{mistake:?}").replace('"', ""), named.replace('|', "\\|"));
                rows += &format!("| {variant} | {mistake} | {programs} | {named} |\n");
                assert!(fault.source.len() < 100 && is_wrong(&fault.source), "{fault:?}");
            }
            _ => problems.push(format!("{mistake:?} gives {faults:#?}")),
        }
    }
    print!("{rows}");
    assert!(problems.is_empty(), "{}", problems.join("\n"));
    assert!(include_str!("wrong/README.md").contains(&rows), "the table is out of date");
}

#[test]
fn every_mistake_in_fvae_is_caught_and_named() {
    catch("fvae", boxes::interpret, table::FVAE);
}

#[test]
fn every_mistake_in_dynamic_fvae_is_caught_and_named() {
    catch("fvae:dynamic", boxes::interpret_dynamically, table::DYNAMIC_FVAE);
}

#[test]
fn every_mistake_in_bfae_is_caught_and_named() {
    catch("bfae", boxes::interpret, table::BFAE);
}

#[test]
fn every_mistake_in_fiber_is_caught_and_named() {
    catch("fiber", fibers::interpret, table::FIBER);
}

#[test]
fn every_mistake_in_xfiber_is_caught_and_named() {
    catch("xfiber", fibers::interpret, table::XFIBER);
}

#[test]
fn every_mistake_in_lazyrec_is_caught_and_named() {
    catch("lazyrec", lazy::interpret, table::LAZYREC);
}

#[test]
fn unrelated_mistakes_all_show_in_one_run() {
    let mistakes = [
        ChecksEarly("Lt"),
        LosesHandler("App", 0),
        ConsTakesAnyTail,
        DefsSeeOnlyEarlierDefs,
        Twice("Head", 0),
    ];
    let faults = examine(&examination("xfiber"), fibers::interpret, &mistakes).faults;
    let mut rules = Vec::from_iter(
        faults.iter().filter(|fault| fault.mistake.is_some()).flat_map(|fault| fault.rule),
    );
    rules.sort_unstable();
    assert_eq!((faults.len(), rules), (5, vec!["App", "Cons", "Head", "Lt", "Rec"]), "{faults:#?}");
}

#[test]
fn one_mistake_in_several_operators_is_one_fault() {
    let examination = examination("xfiber");
    let named = |labels: &[&'static str]| {
        let mistakes = Vec::from_iter(labels.iter().map(|label| ChecksEarly(label)));
        Vec::from_iter(
            examine(&examination, fibers::interpret, &mistakes)
                .faults
                .into_iter()
                .map(|fault| fault.mistake.unwrap()),
        )
    };
    let early = "checks its left operand before the right one has run";
    assert_eq!(named(&["Add", "Lt"]), [format!("`+` {early}, and the same goes for `<`")]);
    assert_eq!(
        named(&["Add", "Mul", "Div", "Mod", "Eq", "Lt"]),
        [format!("each operator on integers {early}")]
    );
}

#[test]
fn an_unknown_mistake_gets_its_rule_and_no_name() {
    let mistakes = [RemainderIsOneMore, ConsTakesAnyTail];
    let faults = examine(&examination("fiber"), fibers::interpret, &mistakes).faults;
    let mut found =
        Vec::from_iter(faults.iter().map(|fault| (fault.rule, fault.mistake.is_some())));
    found.sort_unstable();
    assert_eq!(found, [(Some("Cons"), true), (Some("Mod"), false)], "{faults:#?}");
}

fn right(lang: &str, source: &str) -> Answer {
    match lang {
        "fvae" | "bfae" => boxes::interpret(source, &[]),
        "fiber" | "xfiber" => fibers::interpret(source, &[]),
        _ => lazy::interpret(source, &[]),
    }
}

#[test]
fn a_correct_interpreter_raises_no_alarm() {
    for lang in LANGUAGES {
        let (count, mut reference) = (program_count(1_500), plkit::variant(lang).unwrap());
        let mut student = |source: &str| right(lang, source);
        let report =
            Differential::new(generator(lang)).with_count(count).run(&mut reference, &mut student);
        assert_eq!(report.disagreement, None, "{lang}");
        assert!(report.inconclusive * 5 < report.programs, "{lang}: {report}");

        let findings = examination(lang).with_count(count + 500).run(&mut student);
        assert!(findings.is_pass() && findings.inconclusive * 50 < count, "{lang}: {findings:?}");
    }
}

#[test]
fn only_a_strict_examination_minds_what_a_specification_leaves_open() {
    fn open<M: Copy + Debug>(variant: &str, interpret: Interpreter<M>, mistake: M, words: &str) {
        let run = |is_strict| {
            examination(variant)
                .with_strictness(is_strict)
                .run(&mut |source: &str| interpret(source, &[mistake]))
        };
        assert_eq!(run(false).faults, [], "{mistake:?}");
        let named = run(true).faults.swap_remove(0).mistake.unwrap_or_default();
        assert!(named.contains(words), "{mistake:?}: {named}");
    }
    open("fvae", boxes::interpret, boxes::Mistake::ArgumentBeforeCallee, "before its callee");
    open("fvae", boxes::interpret, boxes::Mistake::AddsRightFirst, "before the left one");
    open("fiber", fibers::interpret, ChecksEarly("Add"), "before the right one has run");
    open("lazyrec", lazy::interpret, lazy::Mistake::FirstFieldWins, "the first of two fields");
    open("lazyrec", lazy::interpret, lazy::Mistake::DivisionRoundsDown, "rounds a quotient down");
}
