//! Trying every small program, so that a disagreement is known to be a smallest one.

use super::{Differential, Report, Verdict};
use crate::Generator;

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
        for (tried, (size, source)) in (self.generator.enumerate)(largest).enumerate() {
            report.agreement_up_to_size = size - 1;
            if tried == self.enumeration || self.cancel.is_cancelled() {
                return;
            }
            if let Verdict::Disagree(smaller) = judge(&source) {
                report.disagreement = Some(smaller);
                report.is_smallest = true;
                return;
            }
        }
        report.agreement_up_to_size = largest;
        report.is_smallest = size_found.is_some();
    }
}
