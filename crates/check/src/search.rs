//! The loop of differential testing, which `Differential` and `plkit-diagnose` share. It is not for
//! other users, and may change in any version.

use plkit_diagnostics::Cancel;

/// What came of giving one program to two implementations.
pub enum Verdict<D> {
    /// Their answers agree.
    Agree,
    /// One of them gave up, so the program counts neither way.
    Inconclusive,
    /// Their answers differ, in this way.
    Disagree(D),
}

/// What a search has found.
pub struct SearchResult<D> {
    /// The programs that were tried, up to and including the disagreement.
    pub programs: usize,
    /// Those among them that were inconclusive.
    pub inconclusive: usize,
    /// The first disagreement, if there was one.
    pub disagreement: Option<D>,
}

/// Judges one program after another, up to the first disagreement. The rest stay in `programs`.
pub fn first_disagreement<P, D>(
    programs: &mut impl Iterator<Item = P>,
    cancel: &Cancel,
    mut judge: impl FnMut(P) -> Verdict<D>,
) -> SearchResult<D> {
    let mut result = SearchResult { programs: 0, inconclusive: 0, disagreement: None };
    while result.disagreement.is_none()
        && !cancel.is_cancelled()
        && let Some(program) = programs.next()
    {
        result.programs += 1;
        match judge(program) {
            Verdict::Agree => {}
            Verdict::Inconclusive => result.inconclusive += 1,
            Verdict::Disagree(found) => result.disagreement = Some(found),
        }
    }
    result
}
