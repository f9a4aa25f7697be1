//! What the faults are called and in which order they come, where one mistake alone does not tell.

use plkit::check::{Answer, Implementation};
use plkit::syntax::Tree;
use plkit::{Cancel, Fault, Int};

use super::fibers::Mistake::*;
use super::{boxes, examination, examine, fibers, lazy, without_kind};
use crate::support::program_count;

fn faults(variant: &str, mut interpreter: impl FnMut(&str) -> Answer) -> Vec<Fault> {
    examination(variant).run(&mut interpreter).faults
}

fn names(faults: &[Fault]) -> Vec<&str> {
    faults.iter().filter_map(|fault| fault.mistake.as_deref()).collect()
}

#[test]
fn checking_the_callee_after_the_argument_raises_no_alarm() {
    let late = [boxes::Mistake::ChecksCalleeAfterArgument];
    for variant in ["fvae", "bfae"] {
        let examination = examination(variant).with_count(program_count(10_000));
        // A program that does not end overflows a student's stack.
        let mut student = |source: &str| match boxes::interpret(source, &late) {
            Answer::Hang => Answer::Crash("java.lang.StackOverflowError".into()),
            answer => answer,
        };
        assert_eq!(examination.run(&mut student).faults, [], "{variant}");
    }
}

#[test]
fn a_crash_is_named_whichever_of_two_errors_comes_first() {
    let not_a_function = plkit::ErrorKind::NotAFunction;
    let mistakes =
        [boxes::Mistake::ChecksCalleeAfterArgument, boxes::Mistake::Crashes(not_a_function)];
    let faults = examine(&examination("fvae"), boxes::interpret, &mistakes).faults;
    let sentence =
        "a call crashes on a callee that is not a function, where it should raise `PLError`";
    assert_eq!(names(&faults), [sentence]);
}

#[test]
fn a_type_error_is_not_called_exponential_time() {
    let student = |source: &str| match fibers::interpret(source, &[Twice("Cons", 1)]) {
        Answer::Hang => Answer::Crash("TypeError: unsupported operand at hw.py:7".into()),
        answer => answer,
    };
    let faults = faults("fiber", student);
    assert!(!faults.is_empty() && names(&faults).is_empty(), "{faults:#?}");
}

#[test]
fn missing_cases_are_not_blamed_on_the_lookup_of_a_name() {
    let missing = [boxes::Mistake::NoCase("Val"), boxes::Mistake::NoCase("App")];
    let faults = examine(&examination("fvae"), boxes::interpret, &missing).faults;
    let mut names = names(&faults);
    names.sort_unstable();
    let fails = "always fails, as if it had no case yet";
    assert_eq!(names, [format!("`val` {fails}"), format!("a call {fails}")]);
}

#[test]
fn a_missing_case_is_one_fault_also_where_the_reference_would_not_reach_it() {
    for (variant, label, code) in [("fvae", "Val", "val"), ("bfae", "SetBox", ".set")] {
        let mistakes = [boxes::Mistake::NoCase(label), boxes::Mistake::ChecksCalleeAfterArgument];
        let faults = faults(variant, |source| match boxes::interpret(source, &mistakes) {
            Answer::Error(None) => {
                Answer::Crash(format!("scala.MatchError: {label}({source}) at A.scala:9"))
            }
            answer => answer,
        });
        assert_eq!(faults.len(), 1, "{faults:#?}");
        assert_eq!(names(&faults), [format!("`{code}` always fails, as if it had no case yet")]);
    }
}

#[test]
fn a_match_error_tells_which_case_is_missing() {
    // The programs that crash are those with a name, so only the text speaks against the lookup.
    let with_crash = |text: &'static str| {
        move |source: &str| {
            let program = plkit::fvae::parse(source).unwrap();
            if program.walk().any(|(node, _)| node.label() == "Id") {
                return Answer::Crash(text.into());
            }
            boxes::interpret(source, &[])
        }
    };
    let mut student = with_crash("scala.MatchError: Val(x,Num(1),Id(x))");
    let about_val = examination("fvae").with_count(150).run(&mut student).faults;
    assert!(!about_val.is_empty() && !names(&about_val).concat().contains("lookup"));

    let about_id =
        faults("fvae", |source| match boxes::interpret(source, &[boxes::Mistake::NoCase("Id")]) {
            Answer::Error(None) => {
                Answer::Crash("scala.MatchError: Id(x) (of class kuplrg.Expr$Id)".into())
            }
            answer => answer,
        });
    assert_eq!(names(&about_id), ["the lookup of a name always fails, as if it had no case yet"]);
}

#[test]
fn a_def_that_misses_three_kinds_of_names_is_told_of_its_own_first() {
    let mistakes = [DefsSeeOnlyEarlierDefs, DefDoesNotSeeItself, DefsSeeNoOuterName];
    let faults = examine(&examination("fiber"), fibers::interpret, &mistakes).faults;
    let names = names(&faults);
    assert_eq!((faults.len(), names[0]), (3, "a `def` does not see its own name"), "{faults:#?}");
    assert!(names.concat().contains("outer names") && names.concat().contains("later names"));
}

#[test]
fn wrong_values_come_before_wrong_errors_and_those_before_slowness() {
    let mistakes = [Twice("Head", 0), ConsTakesAnyTail, NilIsNoList];
    let faults = examine(&examination("fiber"), fibers::interpret, &mistakes).faults;
    let rules = Vec::from_iter(faults.iter().filter_map(|fault| fault.rule));
    assert_eq!(rules, ["Test", "Cons", "Head"]);
}

#[test]
fn each_sentence_has_one_mistake_and_its_program_shows_that_one() {
    let mistakes = [ChecksEarly("App"), ArityCheckedEarly, ContinuationArityCheckedEarly];
    let examination = examination("xfiber");
    let faults = examine(&examination, fibers::interpret, &mistakes).faults;
    let about_callee = "a call checks that its callee is a function before the arguments have run";
    let about_arity = |shown: &str, other: &str| {
        let early = "checks the number of arguments before they have run";
        format!("a call of a {shown} {early}, and the same goes for a call of a {other}")
    };
    assert_eq!(faults.len(), 2, "{faults:#?}");
    for fault in &faults {
        let shown = match fault.mistake.as_deref().unwrap() {
            name if name == about_callee => ChecksEarly("App"),
            name if name == about_arity("closure", "continuation") => ArityCheckedEarly,
            name if name == about_arity("continuation", "closure") => ContinuationArityCheckedEarly,
            name => panic!("{name}"),
        };
        assert_eq!(without_kind(fibers::interpret(&fault.source, &[shown])), fault.got);
    }
}

#[test]
fn a_fault_is_shown_by_a_program_that_needs_no_other_fault() {
    let free_name = plkit::ErrorKind::FreeIdentifier;
    let mistakes = [boxes::Mistake::ArgumentInClosureEnv, boxes::Mistake::Crashes(free_name)];
    let faults = examine(&examination("fvae"), boxes::interpret, &mistakes).faults;
    let crash = faults.iter().find(|fault| fault.rule == Some("Id")).unwrap();
    assert!(matches!(crash.expected, Answer::Error(_)), "{faults:#?}");
}

#[test]
fn a_fault_of_if_is_not_shown_by_its_sugar() {
    let faults = examine(&examination("fiber"), fibers::interpret, &[AnyConditionIsTrue]).faults;
    assert!(faults[0].source.contains("if"), "{faults:#?}");
}

#[test]
fn the_division_of_python_is_named() {
    let student = |source: &str| match lazy::interpret(source, &[]) {
        Answer::Value(value) if source.starts_with("div ") => Answer::Value(format!("{value}.0")),
        answer => answer,
    };
    let sentence = "`div` gives a floating-point number such as `1.0`, as Python's `/` does";
    assert_eq!(names(&faults("lazyrec", student)), [sentence]);
}

#[test]
fn a_parser_that_refuses_blanks_is_told_from_one_that_refuses_functions() {
    let refusing = |text: &'static str| {
        move |source: &str| {
            if source.contains(text) { Answer::Error(None) } else { lazy::interpret(source, &[]) }
        }
    };
    let blanks = faults("lazyrec", refusing(" -> "));
    assert_eq!(names(&blanks), ["the parser refuses `->` with blanks around it"]);
    let functions = faults("lazyrec", refusing("->"));
    assert_eq!(names(&functions), ["a function is not understood by the parser"]);
}

#[test]
fn a_template_with_small_integers_gets_a_name_for_its_parser() {
    let student = |source: &str| {
        let words = source.split(|character: char| !character.is_ascii_digit() && character != '-');
        let mut literals = words.filter(|word| word.parse::<Int>().is_ok());
        if literals.any(|literal| literal.parse::<i32>().is_err()) {
            return Answer::Crash("java.lang.NumberFormatException".into());
        }
        boxes::interpret(source, &[boxes::Mistake::WrapsAt32Bits])
    };
    let faults = faults("fvae", student);
    let names = names(&faults);
    assert!(
        names.contains(&"the parser refuses an integer that needs more than 32 bits"),
        "{faults:#?}"
    );
    assert!(
        names.len() == faults.len() && names.concat().contains("keeps only 32 bits"),
        "{faults:#?}"
    );
}

/// An interpreter with dynamic scoping that cancels the examination at its answer number `last`.
struct Cancelling {
    cancel: Cancel,
    answers: usize,
    last: usize,
}

impl Implementation for Cancelling {
    fn answer(&mut self, source: &str) -> Answer {
        self.answers += 1;
        if self.answers == self.last {
            self.cancel.cancel();
        }
        boxes::interpret_dynamically(source, &[])
    }
}

#[test]
fn with_no_time_the_first_disagreement_is_reported_without_a_name() {
    let examination = examination("fvae").with_time_limit(std::time::Duration::ZERO);
    // A slow first answer normally earns extra time, but not beyond a multiple of the limit.
    let mut start_up = Some(std::time::Duration::from_millis(300));
    let findings = examination.run(&mut |source: &str| {
        std::thread::sleep(start_up.take().unwrap_or_default());
        boxes::interpret_dynamically(source, &[])
    });
    assert!(findings.was_cut_short && findings.faults.len() == 1, "{findings:#?}");
    assert_eq!(findings.faults[0].mistake, None);
}

#[test]
fn naming_stops_when_the_time_is_up_and_still_reports_the_disagreement() {
    let cancel = Cancel::new();
    let mut student = Cancelling { cancel: cancel.clone(), answers: 0, last: 200 };
    let findings = examination("fvae").with_cancel(cancel).run(&mut student);
    assert!(findings.was_cut_short && !findings.faults.is_empty(), "{findings:#?}");
    assert_eq!((student.answers, names(&findings.faults)), (200, vec![]));
}
