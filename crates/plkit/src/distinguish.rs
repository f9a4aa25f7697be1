use plkit_check::{Answer, Differential, Generator, Report, test_limits};
use plkit_semantics::ParseCache;
use plkit_syntax::Role;

use crate::{ErrorKind, Limits, Registration, Registry, Variant};

/// Looks through `count` programs for a smallest one on which two variants differ. It is `None` if
/// no built-in language has programs that both can read.
///
/// ```
/// let (lexical, dynamic) = (plkit::variant("fvae")?, plkit::variant("fvae:dynamic")?);
/// let report = plkit::distinguish(&lexical, &dynamic, 1_000, 0).unwrap();
/// assert!(report.disagreement.unwrap().source.len() < 30);
/// # Ok::<(), plkit::ChoiceError>(())
/// ```
pub fn distinguish(left: &Variant, right: &Variant, count: usize, seed: u64) -> Option<Report> {
    Registry::builtin().distinguish(left, right, count, seed)
}

impl Registry {
    /// Looks for a smallest program on which two variants differ: among `count` random programs, and
    /// then among all smaller ones in the order of size, up to ten times as many. It is `None` if
    /// no language of this registry has programs that both can read.
    pub fn distinguish(
        &self,
        left: &Variant,
        right: &Variant,
        count: usize,
        seed: u64,
    ) -> Option<Report> {
        const ATTEMPTS: usize = 100;
        const ENUMERATED_PER_RANDOM_PROGRAM: usize = 10;
        let enumerated = count.saturating_mul(ENUMERATED_PER_RANDOM_PROGRAM);
        let search = self.search([left, right], count, seed)?;
        let search = search.with_attempts(ATTEMPTS).with_enumeration(enumerated);
        Some(search.run(&mut side(left), &mut side(right)))
    }

    /// Finds an exam question: a short program with small numbers that gives two different
    /// values. Each seed gives another.
    pub fn distinguish_values(
        &self,
        left: &Variant,
        right: &Variant,
        count: usize,
        seed: u64,
    ) -> Option<Report> {
        Some(
            self.search([left, right], count, seed)?
                .run_for_values(&mut side(left), &mut side(right)),
        )
    }

    fn search(&self, variants: [&Variant; 2], count: usize, seed: u64) -> Option<Differential> {
        Some(Differential::new(self.shared_generator(variants)?).with_count(count).with_seed(seed))
    }

    /// The generator that has the most programs which both variants can read. A bare number is not
    /// enough to share.
    fn shared_generator(&self, variants: [&Variant; 2]) -> Option<Generator> {
        const SAMPLE: usize = 40;
        let limits = Limits::default();
        let is_shared = |source: &String| {
            variants.iter().all(|variant| variant.can_read(&ParseCache::new(source), &limits))
        };
        let binds = |source: &String| {
            let names = variants[0].occurrences(source, &limits).unwrap_or_default();
            names.iter().any(|occurrence| matches!(occurrence.role, Role::Binding { .. }))
        };
        let score = |generator: Generator| {
            let shared = Vec::from_iter(generator.programs(0).take(SAMPLE).filter(is_shared));
            (shared.len() == SAMPLE || shared.iter().any(binds))
                .then_some((shared.len(), generator))
        };
        // Of equals this takes the last: a later language extends an earlier one, and so has more to
        // differ in.
        let scores = self.languages().iter().filter_map(Registration::generator).filter_map(score);
        scores.max_by_key(|(shared, _)| *shared).map(|(_, generator)| generator)
    }
}

/// `variant`, to which a program that it cannot read is inconclusive.
fn side(variant: &Variant) -> impl FnMut(&str) -> Answer {
    move |source| match Answer::from(variant.run(source, &test_limits())) {
        Answer::Error(Some(ErrorKind::Syntax)) => Answer::Inconclusive,
        answer => answer,
    }
}
