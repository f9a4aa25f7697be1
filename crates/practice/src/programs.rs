//! New programs to ask about.

use plkit::check::test_limits;
use plkit::syntax::Role;
use plkit::{ChoiceError, Registry};

use crate::binder::has_real_choice;
use crate::{Kind, Subject};

/// The random programs that are looked at, and about how many nodes each has.
const TRIES: usize = 3_000;
const SIZE: usize = 14;
const LENGTHS: std::ops::RangeInclusive<usize> = 18..=70;

/// A short program of `variant` that makes a good question of this `kind`. Each seed gives another. It is
/// `None` if the language has no generator, or if that makes no such program.
///
/// # Errors
///
/// Fails if `registry` has no variant with this name.
pub fn program(
    registry: &Registry,
    variant: &str,
    kind: Kind,
    seed: u64,
) -> Result<Option<String>, ChoiceError> {
    let mut subject = Subject::new(registry, variant, "", &test_limits())?;
    // The best question about results has two different ones.
    if kind == Kind::Result
        && let [left, right] = &subject.alternatives[..]
        && let Some(report) =
            registry.distinguish_values(&left.variant, &right.variant, TRIES, seed)
        && let Some(found) = report.disagreement
    {
        return Ok(Some(found.source));
    }
    let Some(generator) = registry.language(variant)?.generator() else { return Ok(None) };
    let is_good = |source: &String| {
        subject.source.clone_from(source);
        is_good(&subject, kind)
    };
    Ok(generator.with_size(SIZE).programs(seed).take(TRIES).find(is_good))
}

fn is_good(subject: &Subject, kind: Kind) -> bool {
    let Subject { variant, source, limits, .. } = subject;
    let mut numbers = source.split(|character: char| !character.is_ascii_digit());
    if !LENGTHS.contains(&source.len()) || numbers.any(|number| number.len() > 2) {
        return false;
    }
    let Ok(occurrences) = variant.occurrences(source, limits) else { return false };
    let uses_binding = occurrences.iter().any(|name| matches!(name.role, Role::Bound { .. }));
    let plain = variant.clone().with_plain_results();
    let gives_number = plain.run(source, limits).is_ok_and(|value| value.parse::<i16>().is_ok());
    let is_suitable =
        uses_binding && gives_number && (kind != Kind::Binder || has_real_choice(&occurrences));
    is_suitable && subject.question(kind, 0, 0).is_ok()
}
