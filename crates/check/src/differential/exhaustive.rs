//! Trying every small program, so that a disagreement is known to be a smallest one.

use super::{Differential, Disagreement, Report, Verdict};
use crate::{Answer, Generator};

impl Differential {
    /// Tries the programs that are smaller than the disagreement of `report`, as far as it may.
    pub(super) fn try_all_smaller(
        &self,
        report: &mut Report,
        judge: &mut dyn FnMut(&str) -> Verdict,
    ) {
        let found = report.disagreement.as_ref();
        let size_found = found.and_then(|found| (self.generator.size_of)(&found.source));
        let largest = size_found.map_or(Generator::SIZE, |size| size - 1);
        let mut programs = (self.generator.enumerate)(largest).enumerate();
        while let Some((tried, (size, source))) = programs.next() {
            report.agreement_up_to_size = size - 1;
            if tried == self.enumeration || self.cancel.is_cancelled() {
                return;
            }
            if let Verdict::Disagree(smaller) = judge(&source) {
                let rest = programs.take(self.enumeration - tried).map(|(_, program)| program);
                let same_size = rest.take_while(|(other_size, _)| *other_size == size);
                let sources = same_size.map(|(_, source)| source);
                report.disagreement = Some(clearest(smaller, sources, judge));
                report.is_smallest = true;
                return;
            }
        }
        report.agreement_up_to_size = largest;
        report.is_smallest = size_found.is_some();
    }
}

/// The clearest disagreement, among `best` and those of `sources`. That is one in which the first
/// implementation gives a value, and of those the one with the shortest text.
fn clearest(
    mut best: Disagreement,
    sources: impl Iterator<Item = String>,
    judge: &mut dyn FnMut(&str) -> Verdict,
) -> Disagreement {
    let rank = |found: &Disagreement| (!matches!(found.left, Answer::Value(_)), found.source.len());
    for source in sources {
        if let Verdict::Disagree(other) = judge(&source)
            && rank(&other) < rank(&best)
        {
            best = other;
        }
    }
    best
}
