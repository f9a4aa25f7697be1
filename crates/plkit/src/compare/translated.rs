//! A comparison in which each language that cannot read the program runs a translation of it.

use plkit_diagnostics::Result;
use plkit_explain::{Options, SideBySide};
use plkit_semantics::ParseCache;

use super::laziness::{self, WatchedRun};
use super::work::Activity;
use super::{Comparison, Task, compare_tasks, within};
use crate::{Limits, Registration, Registry, Source, Variant};

/// The steps of a run whose work is counted. Counting needs the rules, which are slow.
const COUNTED_STEPS: u64 = 1_000_000;

impl Registry {
    /// Runs `source` under each of `variants`, as [`compare`](crate::compare()) does. But a variant that
    /// cannot read it runs its translation, and each row has the [`Work`](crate::Work) of its run, if that
    /// took at most a million steps. The program is in `language`, or else in the first that can read it.
    ///
    /// ```
    /// use plkit::{Limits, Registry};
    ///
    /// let registry = Registry::builtin();
    /// let variants = [registry.variant("fvae")?, registry.variant("lazyrec")?];
    /// let comparison = registry.compare_translated(&variants, "(x => 7)(0(0))", None, &Limits::default());
    /// assert!(comparison.rows[0].outcome.is_err());
    /// assert_eq!(comparison.rows[1].translation.as_deref(), Some("(x -> 7) (0 0)"));
    /// assert_eq!(comparison.rows[1].outcome.as_deref(), Ok("7"));
    /// # Ok::<(), plkit::ChoiceError>(())
    /// ```
    pub fn compare_translated(
        &self,
        variants: &[Variant],
        source: &str,
        language: Option<&Registration>,
        limits: &Limits,
    ) -> Comparison {
        let text = ParseCache::new(source);
        let limits = Comparison::bounded(limits);
        let language = language.or_else(|| self.reader_of(&text, &limits));
        let task = |variant: &Variant| match language {
            Some(language) => self.task(variant, language, &text, &limits),
            None => Task::Run,
        };
        let tasks = Vec::from_iter(variants.iter().map(|variant| (variant.clone(), task(variant))));
        let mut comparison = compare_tasks(&tasks, &text, &limits);
        comparison.watch_runs(&tasks, &text, &limits);
        comparison
    }

    /// The two runs of `source` in two columns. A variant that cannot read it runs its translation, as
    /// in [`compare_translated`](Self::compare_translated).
    ///
    /// # Errors
    ///
    /// A syntax error, if a variant can neither read the program nor get a translation of it.
    pub fn side_by_side(
        &self,
        variants: &[Variant; 2],
        source: &Source,
        language: Option<&Registration>,
        options: &Options,
    ) -> Result<SideBySide> {
        let comparison =
            self.compare_translated(variants, source.text(), language, &options.limits);
        if let Some(error) = comparison.rows.iter().find_map(super::Row::syntax_error) {
            return Err(error.clone());
        }
        let sources = [0, 1].map(|side| match &comparison.rows[side].translation {
            Some(translation) => Source::new(source.name(), translation),
            None => source.clone(),
        });
        let runs = SideBySide::new([0, 1].map(|side| (&variants[side], &sources[side])), options)?;
        let Some(divergence) = comparison.divergences().first() else { return Ok(runs) };
        let mut findings =
            [0, 1].map(|side| (divergence.moments[side].to_string(), divergence.steps[side]));
        if divergence.variants[0] != variants[0].name() {
            findings.reverse();
        }
        Ok(runs.with_findings(findings))
    }

    /// What `variant` is to run for `text`, which is a program of `language`.
    pub(crate) fn task(
        &self,
        variant: &Variant,
        language: &Registration,
        text: &ParseCache<'_>,
        limits: &Limits,
    ) -> Task {
        let Ok(reader) = self.variant(language.name()) else { return Task::Run };
        if !reader.can_read(text, limits) || reads_alike(variant, &reader, text, limits) {
            return Task::Run;
        }
        let Ok(target) = self.language(variant.name()) else { return Task::Run };
        match self.respelling(language, target).or_else(|| self.encoding(language, target)) {
            Some(translation) => match translation.apply(text.source(), limits) {
                Ok(translated) => Task::RunTranslation(translated),
                Err(error) => Task::Untranslatable(error),
            },
            None => Task::Run,
        }
    }
}

impl Comparison {
    /// Runs each task once more by the rules, to count its work and to explain what laziness changes.
    fn watch_runs(&mut self, tasks: &[(Variant, Task)], text: &ParseCache<'_>, limits: &Limits) {
        let limits = within(COUNTED_STEPS, limits);
        let mut first_eager: Option<(usize, WatchedRun)> = None;
        let mut lazy_runs = Vec::new();
        for (index, (variant, task)) in tasks.iter().enumerate() {
            if self.rows[index].syntax_error().is_some() {
                continue;
            }
            let mut activity = Activity::default();
            let (outcome, translated) = match task {
                Task::Run => (variant.run_cached(text, &limits, Some(&mut activity)), None),
                Task::RunTranslation(translated) => {
                    (variant.observe(&translated.text, &limits, &mut activity), Some(translated))
                }
                Task::Untranslatable(_) | Task::Failed(_) => continue,
            };
            let is_cut_short = outcome.is_err_and(|error| error.limit().is_some());
            self.rows[index].work = if is_cut_short { None } else { Some(activity.work) };

            let is_lazy = activity.has_put_off_work();
            // A source map parses the translation again, so only a run that is kept gets one.
            let watched = || {
                let source_map = translated.map(|translated| translated.source_map(&limits));
                WatchedRun { activity, source_map }
            };
            if is_lazy && !is_cut_short {
                lazy_runs.push((index, watched()));
            } else if !is_lazy && first_eager.is_none() {
                first_eager = Some((index, watched()));
            }
        }

        let Some((eager_index, eager)) = first_eager else { return };
        for (lazy_index, lazy) in lazy_runs {
            let [eager_row, lazy_row] = [&self.rows[eager_index], &self.rows[lazy_index]];
            if eager_row.group != lazy_row.group
                && let Some(found) =
                    laziness::divergence((eager_row, &eager), (lazy_row, &lazy), text.source())
            {
                self.set_divergence(found);
            }
        }
    }
}

/// Whether `variant` can read `text` as the `reader` does. FVAE can parse `Box(1)`, but it takes BFAE's
/// keyword for a name. LazyRec can parse `plus(1)(2)`, but there FVAE's free name is an operation.
fn reads_alike(
    variant: &Variant,
    reader: &Variant,
    text: &ParseCache<'_>,
    limits: &Limits,
) -> bool {
    if !variant.can_read(text, limits) {
        return false;
    }
    let Ok(tokens) = reader.lexicon().scan(text.source(), limits) else { return true };
    let [ours, theirs] = [variant, reader].map(|side| {
        let spelled = side.lexicon().spellings().into_iter().map(|spelling| spelling.token);
        let words = spelled.filter(|token| token.starts_with(char::is_alphabetic));
        Vec::from_iter(words.chain(side.lexicon().keywords().iter().copied()))
    });
    let mut words = tokens.as_slice().iter().map(|token| token.text());
    words.all(|word| ours.contains(&word) == theirs.contains(&word))
}
