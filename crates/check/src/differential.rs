mod exhaustive;
mod question;

use std::fmt;
use std::time::Duration;

use plkit_diagnostics::Cancel;
use web_time::Instant;

use crate::search::{self, SearchResult, first_disagreement};
use crate::{Answer, Generator, Implementation};

/// The time after which shrinking settles for what it has.
const TIME_TO_SHRINK: Duration = Duration::from_secs(20);

/// A search for the smallest program on which two implementations disagree.
///
/// ```
/// use plkit_check::{Differential, Generator};
/// use plkit_fvae::{Dynamic, Fvae};
/// use plkit_semantics::Variant;
///
/// let mut lexical = Variant::new(Fvae::new());
/// let mut dynamic = Variant::new(Fvae::new().with_scoping(Dynamic));
/// let report = Differential::new(Generator::of::<Fvae>()).run(&mut lexical, &mut dynamic);
/// assert!(report.disagreement.is_some());
/// ```
#[derive(Clone, Debug)]
pub struct Differential {
    generator: Generator,
    count: usize,
    seed: u64,
    attempts: usize,
    enumeration: usize,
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
    /// There is no disagreement among [`all_programs`](crate::all_programs) up to this size. It is 0
    /// without [`with_enumeration`](Differential::with_enumeration).
    pub agreement_up_to_size: usize,
    /// Whether every program that is smaller than the disagreement was tried.
    pub is_smallest: bool,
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
    /// For each of the two, the translation of the program that it ran, if it ran one.
    pub translations: [Option<String>; 2],
}

type Verdict = search::Verdict<Disagreement>;

/// After the first disagreement, so many more programs may be tried for each further attempt.
const PROGRAMS_PER_ATTEMPT: usize = 100;

impl Differential {
    /// A search through 10,000 of the programs of `generator`, with the seed 0.
    pub fn new(generator: Generator) -> Self {
        Self {
            generator,
            count: 10_000,
            seed: 0,
            attempts: 10,
            enumeration: 0,
            cancel: Cancel::new(),
        }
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

    /// After the random programs, tries up to `count` of [`all_programs`](crate::all_programs), the
    /// smallest first. It stops at the size of the disagreement that it has.
    pub fn with_enumeration(self, count: usize) -> Self {
        Self { enumeration: count, ..self }
    }

    /// Ends the search early when `cancel` is used.
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Runs the search. `right` is not asked about a program that is inconclusive for `left`.
    pub fn run(&self, left: &mut dyn Implementation, right: &mut dyn Implementation) -> Report {
        let mut programs = self.generator.programs(self.seed).take(self.count);
        let SearchResult { programs: tried, inconclusive, disagreement } =
            first_disagreement(&mut programs, &self.cancel, |source| judge(&source, left, right));
        let disagreement = disagreement.map(|first| {
            let smallest =
                self.smallest(first.clone(), programs, &mut |source| judge(source, left, right));
            confirm_after_restart(smallest, first, left, right)
        });
        let mut report = self.report(tried, inconclusive, disagreement);
        if self.enumeration > 0 {
            self.try_all_smaller(&mut report, &mut |source| judge(source, left, right));
        }
        report
    }

    fn report(
        &self,
        programs: usize,
        inconclusive: usize,
        disagreement: Option<Disagreement>,
    ) -> Report {
        let seed = self.seed;
        Report {
            programs,
            inconclusive,
            seed,
            disagreement,
            agreement_up_to_size: 0,
            is_smallest: false,
        }
    }

    /// Shrinks `first` and a few disagreements among the further `programs`, and gives the smallest.
    fn smallest(
        &self,
        first: Disagreement,
        programs: impl Iterator<Item = String>,
        judge: &mut dyn FnMut(&str) -> Verdict,
    ) -> Disagreement {
        let started = Instant::now();
        let may_go_on = || started.elapsed() < TIME_TO_SHRINK && !self.cancel.is_cancelled();
        let mut best = self.shrink(first, &may_go_on, judge);
        // Each further hang would cost a whole timeout.
        if best.right == Answer::Hang {
            return best;
        }
        let further_attempts = self.attempts.saturating_sub(1);
        let programs = programs.take(further_attempts.saturating_mul(PROGRAMS_PER_ATTEMPT));
        let mut programs = programs.take_while(|_| may_go_on());
        for _ in 0..further_attempts {
            let result = first_disagreement(&mut programs, &self.cancel, |source| judge(&source));
            let Some(found) = result.disagreement else { break };
            let shrunk = self.shrink(found, &may_go_on, judge);
            if shrunk.source.len() < best.source.len() {
                best = shrunk;
            }
        }
        best
    }

    fn shrink(
        &self,
        mut smallest: Disagreement,
        may_go_on: &dyn Fn() -> bool,
        judge: &mut dyn FnMut(&str) -> Verdict,
    ) -> Disagreement {
        self.generator.shrink_until(&smallest.source.clone(), &mut |source| {
            if !may_go_on() {
                return None;
            }
            let Verdict::Disagree(smaller) = judge(source) else { return Some(false) };
            smallest = smaller;
            Some(true)
        });
        smallest
    }
}

/// `smallest` if it also shows as the very first program. Otherwise shrinking has only followed
/// what earlier programs left behind, and `first` is the honest report.
fn confirm_after_restart(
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
            let left = left.confirm(first);
            let right = right.confirm(second);
            Verdict::Disagree(Disagreement {
                source: source.into(),
                left,
                right,
                needs_earlier_programs: false,
                translations: [None, None],
            })
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { programs, inconclusive, seed, disagreement, .. } = self;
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
