use plkit_check::{Answer, Differential, Generator, Report, test_limits};
use plkit_semantics::View;

use crate::{ErrorKind, Lang, Limits, Variant};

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
    const SAMPLE: usize = 40;
    const ATTEMPTS: usize = 100;
    let both_read = |source: String| {
        [left, right].iter().all(|it| it.show(&source, View::Text, &Limits::default()).is_ok())
    };
    // A later language extends an earlier one, and so has more to differ in.
    let mut generators = Lang::ALL.iter().rev().map(|lang| lang.generator());
    let shared = generators.find(|it: &Generator| it.programs(0).take(SAMPLE).all(both_read))?;

    let [mut left, mut right] = [left, right].map(|variant| {
        move |source: &str| match Answer::from(variant.run(source, &test_limits())) {
            Answer::Error(Some(ErrorKind::Syntax)) => Answer::Inconclusive,
            answer => answer,
        }
    });
    let search = Differential::new(shared).with_count(count).with_seed(seed);
    Some(search.with_attempts(ATTEMPTS).run(&mut left, &mut right))
}
