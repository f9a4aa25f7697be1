//! Interpreters with the mistakes that students make. Each must be caught, with a short program.
//!
//! They share only the parsers with plkit, so without a mistake they also check its evaluators.

mod boxes;
mod fibers;
mod lazy;

use std::fmt::Debug;

use plkit::check::{Answer, Differential, Report};
use plkit::{Choice, Lang};

use crate::support::program_count;

fn search(lang: Lang, count: usize, mut student: impl FnMut(&str) -> Answer) -> Report {
    let mut reference = Choice::from(lang).variant().unwrap();
    Differential::new(lang.generator()).with_count(count).run(&mut reference, &mut student)
}

/// The length of each mistake's counterexample. It prints the rows of the published table.
fn catch<M: Copy + Debug>(
    mistakes: &[(Lang, M)],
    interpret: fn(&str, Option<M>) -> Answer,
) -> Vec<usize> {
    let length = |&(lang, mistake): &(Lang, M)| {
        // As under `plkit check` with a plain `error`, the kind of an error gives nothing away.
        let report = search(lang, 10_000, |source| match interpret(source, Some(mistake)) {
            Answer::Error(_) => Answer::Error(None),
            answer => answer,
        });
        let found = report.disagreement.unwrap_or_else(|| panic!("{mistake:?} was not caught"));
        let source = found.source.replace('|', "\\|");
        println!("| {lang} | {mistake:?} | {} | `{source}` |", report.programs);
        found.source.len()
    };
    mistakes.iter().map(length).collect()
}

#[test]
fn every_mistake_is_caught_with_a_short_program() {
    let mut lengths = catch(boxes::MISTAKES, boxes::interpret);
    lengths.extend(catch(fibers::MISTAKES, fibers::interpret));
    lengths.extend(catch(lazy::MISTAKES, lazy::interpret));
    lengths.sort_unstable();
    let median = lengths[lengths.len() / 2];
    println!("{} caught; the median length is {median}", lengths.len());
    assert!(lengths.len() >= 30 && median <= 40);
}

#[test]
fn a_correct_interpreter_raises_no_alarm() {
    for &lang in Lang::ALL {
        let report = search(lang, program_count(1_500), |source| match lang {
            Lang::Fvae | Lang::Bfae => boxes::interpret(source, None),
            Lang::Fiber | Lang::XFiber => fibers::interpret(source, None),
            _ => lazy::interpret(source, None),
        });
        println!("{lang}: {report}");
        assert_eq!(report.disagreement, None, "{lang}");
        assert!(report.inconclusive * 5 < report.programs, "{lang}: {report}");
    }
}
