//! The law that a pass keeps the meaning of each program.

mod counterexample;

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use plkit_diagnostics::Limits;
use plkit_semantics::{Language, Run};
use plkit_syntax::Node;
use plkit_values::Name;

pub use self::counterexample::{Counterexample, PassTestError};
use crate::answer::panic_answer;
use crate::names::is_variable;
use crate::search::Verdict;
use crate::shrink::Shrinker;
use crate::summary::{Tally, answer};
use crate::{
    Answer, Dice, Generate, Program, Programs, Summary, all_programs, programs, test_limits,
};

/// A test that a pass, such as an optimiser or a translation, keeps the meaning of each program.
///
/// It compares the printed values before and after the pass. All errors count as alike, and a run
/// that hits one of the [`test_limits`] is skipped. If most are, the test fails. Values that print as code, as LazyRec's functions
/// and records do, also count as alike.
///
/// When the pass introduces a name, the program is tried again with that name in the place of one of
/// its own. So a name that is not fresh shows.
///
/// ```
/// use plkit_check::PassTest;
/// use plkit_fvae::{Expr, Form, Fvae};
///
/// /// Names the left operand of a sum, and takes it for granted that `left` is fresh.
/// fn name_operand(expr: &Expr) -> Expr {
///     let expr = expr.map_children(name_operand);
///     let Form::Add(left, right) = expr.form() else { return expr };
///     let sum = Form::Add(Form::Id("left".into()).into(), right.clone());
///     Form::Val("left".into(), left.clone(), sum.into()).into()
/// }
///
/// let error = PassTest::new(Fvae::new(), name_operand).run().unwrap_err();
/// assert_eq!(error.counterexample().unwrap().before, "0 + left");
/// ```
#[must_use = "a test does nothing until it is run"]
pub struct PassTest<'p, L: Language, M: Language = L> {
    source: L,
    target: M,
    pass: Box<Pass<'p, L, M>>,
    strategy: Programs<L>,
    cases: usize,
    seed: u64,
    compares_error_kinds: bool,
    guarantee: Option<Box<Guarantee<'p>>>,
}

type Pass<'p, L, M> = dyn Fn(&Node<<L as Language>::Form>) -> Node<<M as Language>::Form> + 'p;

type Guarantee<'p> = dyn Fn(&Answer, &Answer) -> bool + 'p;

/// What the pass made of a program. It is `Err` if the pass panicked.
type Output<M> = Result<Node<<M as Language>::Form>, Answer>;

impl<'p, L: Generate + Clone> PassTest<'p, L> {
    /// A test of a pass from a language to itself, with 256 of the [`programs`] and the seed 0.
    pub fn new(language: L, pass: impl Fn(&Node<L::Form>) -> Node<L::Form> + 'p) -> Self {
        Self::between(language.clone(), language, pass)
    }
}

impl<'p, L: Generate, M: Language> PassTest<'p, L, M> {
    /// A test of a translation from the `source` language to the `target` language.
    pub fn between(
        source: L,
        target: M,
        pass: impl Fn(&Node<L::Form>) -> Node<M::Form> + 'p,
    ) -> Self {
        let pass = Box::new(pass);
        Self {
            source,
            target,
            pass,
            strategy: programs(),
            cases: 256,
            seed: 0,
            compares_error_kinds: false,
            guarantee: None,
        }
    }

    /// Takes the programs from `strategy`, such as `programs().only_values()`.
    pub fn with_programs(self, strategy: Programs<L>) -> Self {
        Self { strategy, ..self }
    }

    /// Tries this many random programs.
    pub fn with_cases(self, cases: usize) -> Self {
        Self { cases, ..self }
    }

    /// Chooses the random programs by `seed`.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Also demands that an error keeps its kind.
    pub fn comparing_error_kinds(self) -> Self {
        Self { compares_error_kinds: true, ..self }
    }

    /// Demands that `holds(before, after)` for the two outcomes, and not that they are alike. It is for
    /// a translation that keeps only some outcomes, such as integers.
    pub fn with_guarantee(self, holds: impl Fn(&Answer, &Answer) -> bool + 'p) -> Self {
        Self { guarantee: Some(Box::new(holds)), ..self }
    }

    /// Tries random programs, and sums them up if all keep their meaning.
    ///
    /// # Errors
    ///
    /// A shrunk counterexample, or that the test has compared too few programs.
    pub fn run(&self) -> Result<Summary, PassTestError> {
        let mut dice = Dice::new(self.seed);
        let programs = (0..self.cases).map(|_| self.strategy.draw(dice.rng.u64(..)));
        self.run_on(
            programs
                .map(|drawn| drawn.map_err(|reason| PassTestError::NoPrograms(reason.to_string()))),
        )
    }

    /// Tries [`all_programs`] up to `size` that meet the options of the strategy, apart from its pool
    /// of names.
    ///
    /// # Errors
    ///
    /// A shrunk counterexample, or that the test has compared too few programs.
    pub fn run_up_to_size(&self, size: usize) -> Result<Summary, PassTestError> {
        let strategy = self.strategy.with_any_names();
        let programs = all_programs::<L>(size).filter(|program| strategy.admits(program));
        self.run_on(programs.map(Ok))
    }

    fn run_on(
        &self,
        programs: impl Iterator<Item = Result<Program<L::Form>, PassTestError>>,
    ) -> Result<Summary, PassTestError> {
        let mut dice = Dice::new(self.seed);
        let mut tally = Tally::default();
        let mut changed = 0;
        for program in programs {
            let program = program?;
            let output = self.apply_pass(&program);
            match self.compare(&program, &output) {
                Verdict::Agree => tally.add(&self.source, &program.tree),
                Verdict::Inconclusive => tally.add_inconclusive(&program.tree),
                Verdict::Disagree(counterexample) => {
                    return Err(self.shrink(program, counterexample));
                }
            }
            let Ok(output) = output else { continue };
            changed += usize::from(output.to_string() != program.source);
            for copy in self.with_introduced_names(&program, &output, &mut dice) {
                if let Some(counterexample) = self.try_program(&copy) {
                    return Err(self.shrink(copy, counterexample));
                }
            }
        }
        let summary = Summary { changed: Some(changed), ..tally.summary(&self.source) };
        let Summary { programs, inconclusive, .. } = summary;
        if programs == 0 {
            return Err(PassTestError::NoPrograms("the test had no program to try".into()));
        }
        if inconclusive > programs / 2 {
            return Err(PassTestError::MostlyInconclusive(Box::new(summary)));
        }
        Ok(summary)
    }

    /// Copies of `program` that use the names which the pass has introduced. If the pass makes
    /// `val k = x; k + y` of `x + y`, the copies are `k + y` and `x + k`.
    fn with_introduced_names(
        &self,
        program: &Program<L::Form>,
        output: &Node<M::Form>,
        dice: &mut Dice,
    ) -> Vec<Program<L::Form>> {
        let own = sorted(program.tree.names());
        let mut introduced = sorted(output.names());
        introduced.retain(|name| !own.contains(name) && is_variable::<L>(name));
        if introduced.is_empty() {
            return Vec::new();
        }
        let mut copies = Vec::new();
        for old in own {
            let new = dice.pick(&introduced);
            let tree = program.tree.map_names(&mut |name| {
                if *name == old { new.clone() } else { name.clone() }
            });
            copies.push(Program::from(tree));
        }
        let strategy = self.strategy.with_any_names();
        copies.retain(|copy| strategy.admits(copy));
        copies
    }

    fn shrink(&self, program: Program<L::Form>, mut smallest: Counterexample) -> PassTestError {
        let strategy = self.strategy.with_any_names();
        let mut shrinker = Shrinker::<L>::new(program.tree);
        while let Some((tree, source)) = shrinker.propose() {
            let smaller = Program { tree, source };
            if strategy.admits(&smaller)
                && let Some(counterexample) = self.try_program(&smaller)
            {
                smallest = counterexample;
                shrinker.accept(smaller.tree);
            }
        }
        PassTestError::Counterexample(smallest)
    }

    fn try_program(&self, program: &Program<L::Form>) -> Option<Counterexample> {
        match self.compare(program, &self.apply_pass(program)) {
            Verdict::Disagree(counterexample) => Some(counterexample),
            Verdict::Agree | Verdict::Inconclusive => None,
        }
    }

    fn apply_pass(&self, program: &Program<L::Form>) -> Output<M> {
        catch_unwind(AssertUnwindSafe(|| (self.pass)(&program.tree))).map_err(panic_answer)
    }

    /// Runs `program` and `output`, and tells whether they have the same meaning.
    fn compare(&self, program: &Program<L::Form>, output: &Output<M>) -> Verdict<Counterexample> {
        let outcome_before = answer(&self.source, &program.tree, Run::new(&test_limits()));
        let outcome_after = match output {
            Ok(tree) => answer(&self.target, tree, Run::new(&test_limits())),
            Err(crash) => crash.clone(),
        };
        let is_alike = match (&outcome_before, &outcome_after) {
            (_, Answer::Crash(_)) => false,
            (Answer::Inconclusive, _) | (_, Answer::Inconclusive) => return Verdict::Inconclusive,
            (before, after) if let Some(holds) = &self.guarantee => holds(before, after),
            (before, after) if before.is_error() && after.is_error() => {
                !self.compares_error_kinds || before == after
            }
            (Answer::Value(before), Answer::Value(after)) => {
                may_be_same_value::<L, M>(before, after)
            }
            _ => false,
        };
        if is_alike {
            return Verdict::Agree;
        }
        Verdict::Disagree(Counterexample {
            before: program.source.clone(),
            after: output.as_ref().ok().map(ToString::to_string),
            outcome_before,
            outcome_after,
        })
    }
}

impl<L: Language, M: Language> fmt::Debug for PassTest<'_, L, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PassTest")
            .field("source", &self.source.name())
            .field("target", &self.target.name())
            .finish_non_exhaustive()
    }
}

/// Whether a value was printed as code, as LazyRec prints a function or a record. A correct pass may
/// change that code. `x -> x` and `{a = 1}` are code, because they parse and have a name. `3` is not.
fn is_code<L: Language>(printed: &str) -> bool {
    L::parse(printed, &Limits::default()).is_ok_and(|tree| !tree.names().is_empty())
}

/// Whether a value was printed as code, or as no program at all, such as `<function>`.
fn is_opaque<L: Language>(printed: &str) -> bool {
    is_code::<L>(printed) || L::parse(printed, &Limits::default()).is_err()
}

fn may_be_same_value<L: Language, M: Language>(before: &str, after: &str) -> bool {
    before == after
        || (is_code::<L>(before) && is_opaque::<M>(after))
        || (is_opaque::<L>(before) && is_code::<M>(after))
}

fn sorted(names: impl IntoIterator<Item = Name>) -> Vec<Name> {
    let mut names = Vec::from_iter(names);
    names.sort();
    names
}
