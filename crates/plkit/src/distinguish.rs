//! Finding a program on which two variants differ.

use plkit_check::{Answer, Differential, Generator, Implementation, Report, test_limits};
use plkit_semantics::ParseCache;
use plkit_syntax::Role;

use crate::compare::Task;
use crate::{ErrorKind, Int, Limits, Registration, Registry, Variant};

/// Looks through `count` programs for a smallest one on which two variants differ. It is `None` if
/// no built-in language has programs that both can read, as they are or respelled.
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
    /// no language of this registry has programs that both can read, as they are or respelled.
    ///
    /// If the two share no syntax, all errors count as alike, and so do all values but integers.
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
        self.search([left, right], |search, left, right| {
            let search = search.with_count(count).with_seed(seed);
            search.with_attempts(ATTEMPTS).with_enumeration(enumerated).run(left, right)
        })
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
        self.search([left, right], |search, left, right| {
            search.with_count(count).with_seed(seed).run_for_values(left, right)
        })
    }

    /// Lets `run` search through programs that both variants can read, or else through respelled ones.
    fn search(
        &self,
        variants: [&Variant; 2],
        run: impl FnOnce(Differential, &mut dyn Implementation, &mut dyn Implementation) -> Report,
    ) -> Option<Report> {
        // A typed language and an untyped one must not differ merely in that one prints `1: Number`.
        let plain = variants.map(|variant| variant.clone().with_plain_results());
        let are_both_typed = variants.iter().all(|variant| variant.typing().is_some());
        let variants = if are_both_typed { variants } else { plain.each_ref() };

        if let Some(generator) = self.shared_generator(variants) {
            let [mut left, mut right] =
                variants.map(|variant| move |source: &str| answer(variant, source));
            return Some(run(Differential::new(generator), &mut left, &mut right));
        }

        let (language, generator) = self.language_to_respell(variants)?;
        let respell = |variant: &Variant, source: &str| match self.task(
            variant,
            language,
            &ParseCache::new(source),
            &test_limits(),
        ) {
            Task::RunTranslation(translated) => Some(translated.text),
            _ => None,
        };
        let [mut left, mut right] = variants.map(|variant| {
            move |source: &str| {
                let respelled = respell(variant, source);
                without_notation(answer(variant, respelled.as_deref().unwrap_or(source)))
            }
        });
        let mut report = run(Differential::new(generator), &mut left, &mut right);
        if let Some(found) = &mut report.disagreement {
            found.translations = variants.map(|variant| respell(variant, &found.source));
            [found.left, found.right] = [0, 1].map(|side| {
                answer(variants[side], found.translations[side].as_ref().unwrap_or(&found.source))
            });
        }
        Some(report)
    }

    /// The first language that has a generator, and that can be respelled for both variants.
    fn language_to_respell(&self, variants: [&Variant; 2]) -> Option<(&Registration, Generator)> {
        let targets =
            [self.language(variants[0].name()).ok()?, self.language(variants[1].name()).ok()?];
        self.languages().iter().find_map(|language| {
            let reaches = |target: &&Registration| {
                target.name() == language.name() || self.respelling(language, target).is_some()
            };
            let generator = language.generator()?;
            targets.iter().all(reaches).then_some((language, generator))
        })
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
        let own_languages = variants.map(|variant| self.language(variant.name()).ok());
        let is_own = |language: &Registration| {
            own_languages.iter().flatten().any(|own| own.name() == language.name())
        };
        let score = |language: &Registration| {
            let generator = language.generator()?;
            let shared = Vec::from_iter(generator.programs(0).take(SAMPLE).filter(is_shared));
            let is_enough = shared.len() == SAMPLE || shared.iter().any(binds);
            is_enough.then(|| ((shared.len(), is_own(language)), generator))
        };
        // Of equals, a variant's own language has the most forms to differ in. Failing that, this takes
        // the last, since a later language extends an earlier one.
        let scores = self.languages().iter().filter_map(score);
        scores.max_by_key(|(score, _)| *score).map(|(_, generator)| generator)
    }
}

/// The answer of `variant`. A program that it cannot read is inconclusive.
fn answer(variant: &Variant, source: &str) -> Answer {
    match Answer::from(variant.run(source, &test_limits())) {
        Answer::Error(Some(ErrorKind::Syntax)) => Answer::Inconclusive,
        answer => answer,
    }
}

/// One answer for all errors, and one for all values but integers. FVAE's `<function>` and LazyRec's
/// `x -> x` do not differ.
fn without_notation(answer: Answer) -> Answer {
    match answer {
        Answer::Value(value) if value.parse::<Int>().is_err() => Answer::Value("<function>".into()),
        answer if answer.is_error() => Answer::Error(None),
        answer => answer,
    }
}
