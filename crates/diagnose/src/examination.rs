//! Testing somebody's interpreter, and saying what is wrong with it.

mod crash;
mod deadline;
mod faults;
mod fit;
mod hypothesis;
mod localization;
mod naming;
mod profile;
mod test_program;
mod test_run;

use std::{cell::OnceCell, fmt, time::Duration};

use plkit_check::{Answer, Generator, Implementation, Probe};
use plkit_diagnostics::{Cancel, ErrorKind};
use plkit_semantics::Variant;

use self::profile::LanguageProfile;
use self::test_run::{Question, TestRun};
use crate::KnownMistakes;

/// The most programs of a suite.
const SUITE: usize = 400;
/// After so many probes, the rest take turns with random programs.
const LEADING_PROBES: usize = 700;
const DEFAULT_COUNT: usize = 10_000;
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(20);

/// A test of interpreters of one variant: first with its [probes](Generator::probes), and then with
/// random programs. By default it keeps to what the language's specification settles.
///
/// ```
/// use plkit_check::Generator;
/// use plkit_diagnose::{Examination, KnownMistakes};
/// use plkit_semantics::Variant;
/// use plkit_bfae::{Bfae, Dynamic};
///
/// let examination = Examination::new(Variant::new(Bfae::new()), Some(Generator::of::<Bfae>()))
///     .with_known_mistakes(KnownMistakes::Bfae)
///     .with_count(300);
///
/// let mut wrong_interpreter = Variant::new(Bfae::new().with_scoping(Dynamic));
/// let findings = examination.run(&mut wrong_interpreter);
/// let mistake = findings.faults[0].mistake.as_deref();
/// assert_eq!(mistake, Some("a call uses dynamic scoping, where it should use static scoping"));
/// ```
///
/// `plkit::Registry::examination` sets one up from the name of a variant.
#[derive(Clone)]
pub struct Examination {
    reference: Variant,
    generator: Option<Generator>,
    profile: LanguageProfile,
    count: usize,
    seed: u64,
    is_strict: bool,
    time_limit: Duration,
    cancel: Cancel,
    probes: OnceCell<Vec<Probe>>,
}

/// What an [`Examination`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// The programs that were tried, up to and including the first disagreement.
    pub programs: usize,
    /// Those among them on which either side hit a limit, and which so count neither way.
    pub inconclusive: usize,
    /// One disagreement for each cause, the most basic first: wrong values, then wrong errors, then
    /// slowness, and among those the cause of the most wrong answers.
    pub faults: Vec<Fault>,
    /// Whether the search for further faults ran out of time.
    pub was_cut_short: bool,
}

/// A program that an interpreter gets wrong, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The program, shrunk.
    pub source: String,
    /// The right answer.
    pub expected: Answer,
    /// The interpreter's answer.
    pub got: Answer,
    /// The rule that is concerned, as derivations and traces name it.
    pub rule: Option<&'static str>,
    /// The mistake in words, if the answers to this and to further programs fit a known one.
    pub mistake: Option<String>,
    /// Whether a fresh start makes it go away: the interpreter keeps state between programs.
    pub needs_earlier_programs: bool,
}

impl Examination {
    /// A test with 10,000 programs and the seed 0, in which `reference` gives the right answers.
    /// Without a `generator` it has no programs.
    pub fn new(reference: Variant, generator: Option<Generator>) -> Self {
        Self {
            reference,
            generator,
            profile: LanguageProfile::plain(),
            count: DEFAULT_COUNT,
            seed: 0,
            is_strict: false,
            time_limit: DEFAULT_TIME_LIMIT,
            cancel: Cancel::new(),
            probes: OnceCell::new(),
        }
    }

    /// Lets a [`Fault`] name one of `known_mistakes`. It also keeps the test to what the
    /// specification of their language settles.
    pub fn with_known_mistakes(self, known_mistakes: KnownMistakes) -> Self {
        let profile = LanguageProfile::of(known_mistakes, &self.reference);
        Self { profile, probes: OnceCell::new(), ..self }
    }

    /// Tries `count` programs, and a few more to confirm and shrink what it finds.
    pub fn with_count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Chooses the random programs by `seed`.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Makes random programs of up to about `size` nodes.
    pub fn with_size(self, size: usize) -> Self {
        Self { generator: self.generator.map(|generator| generator.with_size(size)), ..self }
    }

    /// Whether to hold an interpreter also to what plkit rules where a specification is silent.
    pub fn with_strictness(self, is_strict: bool) -> Self {
        Self { is_strict, probes: OnceCell::new(), ..self }
    }

    /// Sets the time for finding further faults after the first one, and then again for naming them.
    /// The default is 20 seconds. With `Duration::MAX`, the findings do not depend on the clock.
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Ends a run early when `cancel` is used.
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// The 400 probes that tell the most, or all if there are fewer. Those that may be slow are last.
    pub fn suite(&self) -> &[Probe] {
        &self.probes()[..SUITE.min(self.probes().len())]
    }

    /// The answer that `source` must get. An error has a kind only if that is settled.
    pub fn expected(&self, source: &str) -> Answer {
        match self.reference.clone().answer(source) {
            answer if answer.kind_name().is_some() && !self.has_settled_kind(source) => {
                Answer::Error(None)
            }
            answer => answer,
        }
    }

    /// The case in which `source` must end as it does here. An error has a kind only if that is settled.
    #[cfg(feature = "serde")]
    pub fn case(&self, name: &str, source: &str) -> plkit_check::Case {
        let outcome = self.reference.run(source, &plkit_check::test_limits());
        let mut case = plkit_check::Case::new(name, self.reference.name(), source, &outcome);
        if self.expected(source) == Answer::Error(None) {
            case.expected = plkit_check::Expected::RuntimeError;
        }
        case
    }

    /// Whether `got` will do where `source` should give `expected`.
    pub fn accepts(&self, source: &str, expected: &Answer, got: &Answer) -> bool {
        match (expected, got) {
            (Answer::Value(right), Answer::Value(value)) => {
                right == value || (self.profile.is_same_result)(source, right, value)
            }
            (_, Answer::Error(Some(ErrorKind::Syntax))) => expected == got,
            _ if expected.kind_name().is_some() && got.kind_name().is_some() => {
                expected == got || !self.has_settled_kind(source)
            }
            _ => expected.agrees_with(got),
        }
    }

    /// Tests `interpreter`. Some probes take exponential time in a wrong one, so it should be able to
    /// answer [`Answer::Hang`], as an external one does.
    pub fn run(&self, interpreter: &mut dyn Implementation) -> Findings {
        TestRun::new(self, interpreter).conclude()
    }

    fn has_settled_kind(&self, source: &str) -> bool {
        self.is_strict
            || self
                .generator
                .is_none_or(|generator| generator.has_one_error(&self.reference, source))
    }

    fn may_ask(&self, source: &str) -> bool {
        self.is_strict || (self.profile.is_settled)(source)
    }

    /// The smallest program that may be asked and `keeps` what matters of `source`.
    fn shrink(&self, source: &str, mut keeps: impl FnMut(&str) -> bool) -> String {
        let keeps = |source: &str| self.may_ask(source) && keeps(source);
        self.generator.map_or(source.into(), |generator| generator.shrink(source, keeps))
    }

    fn probes(&self) -> &[Probe] {
        self.probes.get_or_init(|| {
            let mut probes = self
                .generator
                .map(|generator| generator.probes(&self.reference))
                .unwrap_or_default();
            let mut reference = self.reference.clone();
            probes.retain(|probe| {
                self.may_ask(&probe.source)
                    && reference.answer(&probe.source) != Answer::Inconclusive
            });
            // A hang ends a run of a course's own tests.
            let suite = SUITE.min(probes.len());
            probes[..suite].sort_by_key(|probe| probe.may_be_slow);
            probes
        })
    }

    fn questions(&self) -> impl Iterator<Item = Question> {
        // A bound on the programs that are passed over, should hardly any be settled.
        let most = self.count.saturating_mul(100);
        let random = self
            .generator
            .into_iter()
            .flat_map(|generator| generator.programs(self.seed))
            .take(most);
        let tidy =
            |source: String| if self.is_strict { source } else { (self.profile.tidy)(source) };
        let mut random =
            random.map(tidy).filter(|source| self.may_ask(source)).map(Question::random);
        let mut probes = self.probes().iter().map(Question::probe);
        (0..self.count).map_while(move |index| match index < LEADING_PROBES || index % 2 == 1 {
            true => probes.next().or_else(|| random.next()),
            false => random.next().or_else(|| probes.next()),
        })
    }
}

impl Findings {
    /// Whether there is no fault, and at most half of the programs were inconclusive.
    pub fn is_pass(&self) -> bool {
        self.faults.is_empty() && self.inconclusive * 2 <= self.programs
    }
}

impl fmt::Debug for Examination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Examination").field(&self.reference.name()).finish()
    }
}
