//! Finding the course template of a variant.

use super::Registry;
use crate::{ChoiceError, Template};

impl Registry {
    /// The template of the variant with this name, if its language has a [`Course`](crate::Course).
    ///
    /// # Errors
    ///
    /// Fails if the registry has no variant with this name.
    pub fn template(&self, variant: &str) -> Result<Option<Template>, ChoiceError> {
        let (language, chosen) = self.choose(variant)?;
        let variant = self.variant(variant)?;
        let is_dynamic = chosen.has("dynamic");
        Ok(language.course.map(|course| Template::new(course, &variant, is_dynamic)))
    }
}
