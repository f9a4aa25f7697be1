//! Setting up an examination from the name of a variant.

use plkit_diagnose::Examination;

use super::Registry;
use crate::ChoiceError;

impl Registry {
    /// A test with 10,000 programs and the seed 0, for interpreters of the variant with this name. A
    /// language without a generator has no programs.
    ///
    /// ```
    /// let examination = plkit::Registry::builtin().examination("fvae")?;
    /// let findings = examination.with_count(300).run(&mut plkit::variant("fvae:dynamic")?);
    /// let mistake = findings.faults[0].mistake.as_deref();
    /// assert_eq!(mistake, Some("a call uses dynamic scoping, where it should use static scoping"));
    /// # Ok::<(), plkit::ChoiceError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the registry has no variant with this name.
    pub fn examination(&self, variant: &str) -> Result<Examination, ChoiceError> {
        let (language, chosen) = self.choose(variant)?;
        let reference = self.variant(variant)?;
        let examination = Examination::new(reference, language.generator());
        Ok(match language.known_mistakes {
            Some(choose) => examination.with_known_mistakes(choose(&chosen)),
            None => examination,
        })
    }
}
