//! Drawing programs, and counting those that show each bug.

use std::fmt;

use plkit::check::{programs, test_limits};
use plkit::syntax::Node;
use plkit::{ErrorKind, Run};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::pass::{Pass, Transform};
use crate::subject::Subject;

/// The number of test runs, each with a seed of its own.
pub(crate) const RUNS: usize = 10;
/// The cases in one test run, which is proptest's default.
pub(crate) const CASES_PER_RUN: usize = 256;
/// The cases that are drawn from each strategy. The test runs are the first of these.
pub(crate) const ALL_CASES: usize = 10_000;

/// What the two strategies found in one pass.
pub(crate) struct PassResult {
    pub(crate) language: &'static str,
    pub(crate) name: &'static str,
    pub(crate) bugs: Vec<BugResult>,
}

/// How often the two strategies found one bug.
pub(crate) struct BugResult {
    pub(crate) name: String,
    pub(crate) plkit: Detections,
    pub(crate) baseline: Detections,
}

/// How often one strategy found one bug.
pub(crate) struct Detections {
    /// The test runs that found it, out of [`RUNS`].
    pub(crate) runs: usize,
    /// The cases that show it, out of [`ALL_CASES`].
    pub(crate) cases: usize,
}

/// A mistake in the benchmark itself, such as a pass that is wrong with no bug switched on.
#[derive(Debug)]
pub(crate) struct BenchmarkError(String);

/// A program and its outcome before any pass.
pub(crate) struct Case<L: Subject> {
    program: Node<L::Form>,
    outcome: Outcome,
}

#[derive(PartialEq)]
enum Outcome {
    Value(String),
    Error,
    LimitExceeded,
}

/// Runs every mutant of every pass of `L` on the programs of both strategies.
pub(crate) fn measure<L: Subject>() -> Result<Vec<PassResult>, BenchmarkError> {
    let plkit_cases = plkit_cases::<L>(ALL_CASES);
    let baseline_cases = baseline_cases::<L>(ALL_CASES);
    let mut results = Vec::new();
    for pass in L::passes() {
        check_witnesses::<L>(&pass)?;
        check_correct(&pass, &plkit_cases)?;
        check_correct(&pass, &baseline_cases)?;
        let bugs = pass.mutants.iter().map(|mutant| BugResult {
            name: mutant.name.clone(),
            plkit: count_detections(&mutant.transform, &plkit_cases),
            baseline: count_detections(&mutant.transform, &baseline_cases),
        });
        results.push(PassResult { language: L::TITLE, name: pass.name, bugs: bugs.collect() });
    }
    Ok(results)
}

/// The first `count` cases of `plkit::check::programs`.
pub(crate) fn plkit_cases<L: Subject>(count: usize) -> Vec<Case<L>> {
    let drawn = draw(&programs::<L>(), count);
    drawn.into_iter().map(|program| Case::new(program.tree)).collect()
}

/// The first `count` cases of the baseline strategy.
pub(crate) fn baseline_cases<L: Subject>(count: usize) -> Vec<Case<L>> {
    let sources = draw(&L::baseline(), count);
    sources.iter().map(|source| Case::parse(source)).collect()
}

/// Checks that `pass` keeps the meaning of all `cases` when no bug is switched on.
pub(crate) fn check_correct<L: Subject>(
    pass: &Pass<L::Form>,
    cases: &[Case<L>],
) -> Result<(), BenchmarkError> {
    let Some(case) = cases.iter().find(|case| case.is_changed_by(&pass.correct)) else {
        return Ok(());
    };
    let (language, name, before) = (L::TITLE, pass.name, &case.program);
    let after = (pass.correct)(before);
    Err(BenchmarkError(format!(
        "the correct {language} pass `{name}` changes a meaning\nbefore: {before}\nafter:  {after}"
    )))
}

/// Checks that each witness shows its bug, and that the correct pass keeps its meaning.
pub(crate) fn check_witnesses<L: Subject>(pass: &Pass<L::Form>) -> Result<(), BenchmarkError> {
    for mutant in &pass.mutants {
        let case = Case::<L>::parse(mutant.witness);
        if !case.is_changed_by(&mutant.transform) {
            let (witness, bug) = (mutant.witness, &mutant.name);
            return Err(BenchmarkError(format!("`{witness}` does not show the bug {bug}")));
        }
        check_correct(pass, &[case])?;
    }
    Ok(())
}

impl<L: Subject> Case<L> {
    fn new(program: Node<L::Form>) -> Self {
        Self { outcome: outcome::<L>(&program), program }
    }

    fn parse(source: &str) -> Self {
        match L::parse(source, &test_limits()) {
            Ok(program) => Self::new(program),
            Err(error) => panic!("`{source}` should be a program: {error}"),
        }
    }

    /// Whether the program has another outcome after `transform`. A run that hits
    /// a limit does not count.
    fn is_changed_by(&self, transform: &Transform<L::Form>) -> bool {
        if self.outcome == Outcome::LimitExceeded {
            return false;
        }
        let transformed = transform(&self.program);
        if transformed == self.program {
            return false;
        }
        let after = outcome::<L>(&transformed);
        after != Outcome::LimitExceeded && after != self.outcome
    }
}

impl fmt::Display for BenchmarkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn outcome<L: Subject>(program: &Node<L::Form>) -> Outcome {
    let mut run = Run::new(&test_limits());
    let result = L::default().eval(program, &mut run);
    match result.and_then(|value| L::observe(&value, &mut run)) {
        Ok(text) => Outcome::Value(text),
        Err(error) if error.kind() == ErrorKind::LimitExceeded => Outcome::LimitExceeded,
        Err(_) => Outcome::Error,
    }
}

fn count_detections<L: Subject>(transform: &Transform<L::Form>, cases: &[Case<L>]) -> Detections {
    let verdicts = Vec::from_iter(cases.iter().map(|case| case.is_changed_by(transform)));
    let runs = verdicts.chunks(CASES_PER_RUN).take(RUNS);
    Detections {
        runs: runs.filter(|run| run.contains(&true)).count(),
        cases: verdicts.iter().filter(|shows_bug| **shows_bug).count(),
    }
}

/// Draws `count` values, with the next fixed seed for every [`CASES_PER_RUN`] of them.
fn draw<S: Strategy>(strategy: &S, count: usize) -> Vec<S::Value> {
    let mut values = Vec::new();
    for seed in 0..count.div_ceil(CASES_PER_RUN) {
        let seed_bytes = (seed as u64).to_le_bytes().repeat(4);
        let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed_bytes);
        let mut runner = TestRunner::new_with_rng(Config::default(), rng);
        for _ in 0..CASES_PER_RUN {
            let tree = strategy.new_tree(&mut runner).expect("the strategies reject no value");
            values.push(tree.current());
        }
    }
    values.truncate(count);
    values
}
