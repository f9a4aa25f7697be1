//! Putting the words of one or more mistakes together into a sentence.

use super::Mistake;
use super::wording::Wording;

/// One sentence for the mistake that a program has `shown`, in an interpreter whose scoping should be
/// dynamic or static. It also lists the other forms of `cause` of which the same can be said.
pub(crate) fn sentence(shown: Mistake, cause: &[Mistake], is_dynamic: bool) -> String {
    let (subject, predicate) = clause(shown, is_dynamic);
    let mut others = Vec::new();
    for mistake in cause {
        let (other, other_predicate) = clause(*mistake, is_dynamic);
        if other_predicate == predicate && other != subject && !others.contains(&other) {
            others.push(other);
        }
    }
    let others = match &others[..] {
        [] => return format!("{subject} {predicate}"),
        [only] => only.clone(),
        [earlier @ .., last] => format!("{} and {last}", earlier.join(", ")),
    };
    format!("{subject} {predicate}, and the same goes for {others}")
}

/// A subject and its predicate.
fn clause(Mistake { mutation, place }: Mistake, is_dynamic: bool) -> (String, String) {
    let wording = Wording { place, is_dynamic };
    let (subject, predicate) = mutation.words(&wording);
    (subject.unwrap_or_else(|| wording.usual_subject()), predicate)
}
