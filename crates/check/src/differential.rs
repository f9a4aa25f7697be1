mod question;

use std::fmt;
use std::time::Duration;

use plkit_diagnostics::Cancel;
use web_time::Instant;

use crate::{Answer, Generator, Implementation};

/// The time after which shrinking settles for what it has.
const PATIENCE: Duration = Duration::from_secs(20);

/// A search for the smallest program on which two implementations disagree.
#[derive(Clone, Debug)]
pub struct Differential {
    generator: Generator,
    count: usize,
    seed: u64,
    attempts: usize,
    cancel: Cancel,
}

/// What a [`Differential`] run found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The programs that were tried, up to and including the first disagreement.
    pub programs: usize,
    /// Those among them that hit a limit, and so count neither way.
    pub inconclusive: usize,
    /// The seed that repeats the run.
    pub seed: u64,
    /// The smallest disagreement, if there was one.
    pub disagreement: Option<Disagreement>,
}

/// A program with two different answers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Disagreement {
    /// The program, shrunk.
    pub source: String,
    /// The first implementation's answer.
    pub left: Answer,
    /// The second implementation's answer.
    pub right: Answer,
    /// Whether a fresh start makes it go away: an implementation keeps state between programs. The
    /// program is then not shrunk.
    pub needs_earlier_programs: bool,
}

enum Verdict {
    Agree,
    Inconclusive,
    Disagree(Disagreement),
}

/// After the first disagreement, so many more programs may be tried for each further attempt.
const PROGRAMS_PER_ATTEMPT: usize = 100;

impl Differential {
    /// A search through 10,000 of the programs of `generator`, with the seed 0.
    pub fn new(generator: Generator) -> Self {
        Self { generator, count: 10_000, seed: 0, attempts: 10, cancel: Cancel::new() }
    }

    /// Tries `count` programs.
    pub fn with_count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Chooses the programs by `seed`.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Shrinks up to so many disagreements and keeps the smallest, since shrinking just one can
    /// stop at a local minimum. The default is 10. All of this gets 20 seconds.
    pub fn with_attempts(self, attempts: usize) -> Self {
        Self { attempts, ..self }
    }

    /// Ends the search early when `cancel` is used.
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Runs the search. `right` is not asked about a program that is inconclusive for `left`.
    pub fn run(&self, left: &mut dyn Implementation, right: &mut dyn Implementation) -> Report {
        let mut report =
            Report { programs: 0, inconclusive: 0, seed: self.seed, disagreement: None };
        let programs = self.generator.programs(self.seed).take(self.count);
        let mut programs = programs.take_while(|_| !self.cancel.is_cancelled());
        for source in programs.by_ref() {
            report.programs += 1;
            match judge(&source, left, right) {
                Verdict::Agree => {}
                Verdict::Inconclusive => report.inconclusive += 1,
                Verdict::Disagree(first) => {
                    let smallest = self.smallest(first.clone(), programs, &mut |program| {
                        judge(program, left, right)
                    });
                    report.disagreement = Some(on_its_own(smallest, first, left, right));
                    break;
                }
            }
        }
        report
    }

    fn smallest(
        &self,
        first: Disagreement,
        programs: impl Iterator<Item = String>,
        judge: &mut dyn FnMut(&str) -> Verdict,
    ) -> Disagreement {
        let started = Instant::now();
        let may_go_on = || started.elapsed() < PATIENCE && !self.cancel.is_cancelled();
        let shrink = |mut found: Disagreement, judge: &mut dyn FnMut(&str) -> Verdict| {
            self.generator.shrink_until(&found.source.clone(), &mut |source| {
                let Verdict::Disagree(smaller) = may_go_on().then(|| judge(source))? else {
                    return Some(false);
                };
                found = smaller;
                Some(true)
            });
            found
        };
        let mut best = shrink(first, judge);
        // Each further hang would cost a whole timeout.
        let mut attempts =
            if best.right == Answer::Hang { 0 } else { self.attempts.saturating_sub(1) };
        for source in programs.take(attempts.saturating_mul(PROGRAMS_PER_ATTEMPT)) {
            if attempts == 0 || !may_go_on() {
                break;
            }
            if let Verdict::Disagree(found) = judge(&source) {
                attempts -= 1;
                best = std::cmp::min_by_key(best, shrink(found, judge), |disagreement| {
                    disagreement.source.len()
                });
            }
        }
        best
    }
}

/// `smallest` if it also shows as the very first program. Otherwise shrinking has only followed
/// what earlier programs left behind, and `first` is the honest report.
fn on_its_own(
    smallest: Disagreement,
    first: Disagreement,
    left: &mut dyn Implementation,
    right: &mut dyn Implementation,
) -> Disagreement {
    left.restart();
    right.restart();
    match judge(&smallest.source, left, right) {
        Verdict::Agree => Disagreement { needs_earlier_programs: true, ..first },
        Verdict::Inconclusive | Verdict::Disagree(_) => smallest,
    }
}

fn judge(source: &str, left: &mut dyn Implementation, right: &mut dyn Implementation) -> Verdict {
    let first = left.answer(source);
    if first == Answer::Inconclusive {
        return Verdict::Inconclusive;
    }
    match right.answer(source) {
        Answer::Inconclusive => Verdict::Inconclusive,
        second if first.agrees_with(&second) => Verdict::Agree,
        second => {
            let (left, right) = (left.confirm(first), right.confirm(second));
            Verdict::Disagree(Disagreement {
                source: source.into(),
                left,
                right,
                needs_earlier_programs: false,
            })
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { programs, inconclusive, seed, disagreement } = self;
        let found =
            if disagreement.is_some() { "A disagreement after" } else { "No disagreement in" };
        let plural = if *programs == 1 { "" } else { "s" };
        write!(f, "{found} {programs} program{plural} ({inconclusive} inconclusive, seed {seed})")?;
        match disagreement {
            Some(Disagreement { source, needs_earlier_programs: true, .. }) => {
                write!(f, ", which seems to depend on the earlier programs:\n\n  {source}")
            }
            Some(Disagreement { source, .. }) => write!(f, ":\n\n  {source}"),
            None => f.write_str("."),
        }
    }
}
