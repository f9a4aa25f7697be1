//! The parts of a formula that is a machine's state.

use plkit_semantics::{Formula, Phrase, Sort};

/// The two stacks, if `state` is that of a machine.
pub(crate) fn stacks(state: &Formula) -> Option<[&Formula; 2]> {
    let parts = phrase(state, Sort::Row)?.parts();
    let stack = |sort| parts.iter().find(|part| phrase(part, sort).is_some());
    Some([stack(Sort::Tasks)?, stack(Sort::Values)?])
}

/// The names whose meanings change during a run, with what they stand for in `state`.
pub(crate) fn updates(state: &Formula) -> impl Iterator<Item = [&Formula; 2]> {
    let parts = phrase(state, Sort::Row).map_or(&[][..], Phrase::parts);
    let unwritten =
        parts.iter().flat_map(|part| phrase(part, Sort::Unwritten)).flat_map(Phrase::parts);
    unwritten.flat_map(|binding| match phrase(binding, Sort::Binding)?.parts() {
        [name, _, meaning] => Some([name, meaning]),
        _ => None,
    })
}

/// Each item of a machine's stack, with the stack below it.
pub(crate) fn items(stack: &Formula) -> impl Iterator<Item = (&Formula, &Formula)> {
    fn cell(stack: &Formula) -> Option<(&Formula, &Formula)> {
        match phrase(stack, Sort::Tasks).or(phrase(stack, Sort::Values))?.parts() {
            [item, _, tail] => Some((item, tail)),
            _ => None,
        }
    }
    std::iter::successors(cell(stack), |(_, tail)| cell(tail))
}

/// `formula`, if it is a phrase of this `sort`.
pub(crate) fn phrase(formula: &Formula, sort: Sort) -> Option<&Phrase> {
    if let Formula::Phrase(phrase) = formula {
        Some(&**phrase).filter(|phrase| phrase.sort() == sort)
    } else {
        None
    }
}
