//! What the programs of a test were like.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use plkit_diagnostics::Span;
use plkit_semantics::{Depict, Language, Observer, Run};
use plkit_syntax::{Node, Tree};

use crate::{Answer, Dice, Generate, test_limits};

/// What the programs of a test were like. It shows whether a test that passed was a weak one.
///
/// ```
/// use plkit_check::Summary;
/// use plkit_fvae::{Fvae, parse};
///
/// let programs = [parse("1 + 2")?, parse("1 + 2")?, parse("x")?, parse("val x = 1; x")?];
/// assert_eq!(
///     Summary::of(&Fvae::new(), programs).to_string(),
///     "4 programs: 75% values, 25% errors, 0% inconclusive, 25% repeats\n\
///      Nodes: 1 to 3, median 3\n\
///      Rules that never fired: App, Fun, Mul"
/// );
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of programs.
    pub programs: usize,
    /// Those that gave a value.
    pub values: usize,
    /// Those that ended in an error.
    pub errors: usize,
    /// Those that hit one of the [`test_limits`], before or after a pass.
    pub inconclusive: usize,
    /// Those that were the same as an earlier one.
    pub repeats: usize,
    /// Those that a pass changed, if the summary is from a test of a pass.
    pub changed: Option<usize>,
    /// The number of nodes of each program, the smallest first.
    pub sizes: Vec<usize>,
    /// The rules that none of them used, among those that the language's random programs use.
    pub unused_rules: Vec<&'static str>,
}

/// A [`Summary`] in the making.
#[derive(Default)]
pub(crate) struct Tally {
    values: usize,
    errors: usize,
    sources: HashSet<String>,
    sizes: Vec<usize>,
    rules: Rules,
}

/// Collects the names of the rules that fire.
#[derive(Default)]
struct Rules(BTreeSet<&'static str>);

impl Summary {
    /// Runs each of the `programs`, and sums them up.
    pub fn of<L: Generate>(
        language: &L,
        programs: impl IntoIterator<Item = Node<L::Form>>,
    ) -> Self {
        let mut tally = Tally::default();
        for program in programs {
            tally.add(language, &program);
        }
        tally.summary(language)
    }
}

impl Tally {
    /// Runs `program`, and counts it.
    pub(crate) fn add<L: Language>(&mut self, language: &L, program: &Node<L::Form>) {
        match self.rules.observe(language, program) {
            Answer::Value(_) => self.values += 1,
            Answer::Inconclusive => {}
            _ => self.errors += 1,
        }
        self.add_inconclusive(program);
    }

    /// Counts `program` as neither a value nor an error.
    pub(crate) fn add_inconclusive<F: Tree>(&mut self, program: &Node<F>) {
        self.sources.insert(program.to_string());
        self.sizes.push(program.walk().count());
    }

    pub(crate) fn summary<L: Generate>(mut self, language: &L) -> Summary {
        // A language has no list of its rules, so random programs have to show them.
        const SAMPLES: usize = 1_000;
        let mut all_rules = Rules::default();
        let mut dice = Dice::new(0);
        for _ in 0..SAMPLES {
            all_rules.observe(language, &L::generate(&mut dice, 20));
        }
        self.sizes.sort_unstable();
        let programs = self.sizes.len();
        Summary {
            programs,
            values: self.values,
            errors: self.errors,
            inconclusive: programs - self.values - self.errors,
            repeats: programs - self.sources.len(),
            changed: None,
            sizes: self.sizes,
            unused_rules: all_rules.0.difference(&self.rules.0).copied().collect(),
        }
    }
}

impl Rules {
    fn observe<L: Language>(&mut self, language: &L, program: &Node<L::Form>) -> Answer {
        answer(language, program, Run::new(&test_limits()).observed_by(self))
    }
}

impl Observer for Rules {
    fn enter_formula(&mut self, rule: &'static str, _: Span, _: Depict<'_>) {
        self.0.insert(rule);
    }

    fn refine(&mut self, rule: &'static str) {
        self.0.insert(rule);
    }

    fn state_formula(&mut self, rule: &'static str, _: Span, _: Depict<'_>) {
        self.0.insert(rule);
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Some(smallest), Some(largest)) = (self.sizes.first(), self.sizes.last()) else {
            return f.write_str("No programs");
        };
        let percent = |count: usize| (100 * count + self.programs / 2) / self.programs.max(1);
        let plural = if self.programs == 1 { "" } else { "s" };
        writeln!(
            f,
            "{} program{plural}: {}% values, {}% errors, {}% inconclusive, {}% repeats",
            self.programs,
            percent(self.values),
            percent(self.errors),
            percent(self.inconclusive),
            percent(self.repeats),
        )?;
        if let Some(changed) = self.changed {
            writeln!(f, "Changed by the pass: {changed} ({}%)", percent(changed))?;
        }
        let median = self.sizes[self.sizes.len() / 2];
        writeln!(f, "Nodes: {smallest} to {largest}, median {median}")?;
        match &self.unused_rules[..] {
            [] => f.write_str("Every rule fired"),
            rules => write!(f, "Rules that never fired: {}", rules.join(", ")),
        }
    }
}

/// The printed value of `program`, or its error.
pub(crate) fn answer<L: Language>(
    language: &L,
    program: &Node<L::Form>,
    mut run: Run<'_>,
) -> Answer {
    let value = language.eval(program, &mut run);
    value.and_then(|value| run.print(&value, program.span())).into()
}
