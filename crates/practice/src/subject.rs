//! A program to ask about.

use plkit::{ChoiceError, Limits, Registry, Variant};

use crate::{Kind, NoQuestion, Question, binder, next_state, result, subtree};

/// A program under one variant, with the variants that a student may confuse with that.
pub struct Subject {
    pub(crate) variant: Variant,
    pub(crate) source: String,
    pub(crate) limits: Limits,
    /// The language under each scoping, or under each choice of another such strategy.
    pub(crate) alternatives: Vec<Alternative>,
    /// The variants that may read an expression of a run. A typed language runs without its annotations,
    /// so it cannot read those itself.
    pub(crate) parsers: Vec<Variant>,
}

#[derive(Clone)]
pub(crate) struct Alternative {
    /// Such as `dynamic scoping`.
    pub(crate) description: String,
    pub(crate) variant: Variant,
}

impl Subject {
    /// `source`, under the variant of `registry` that has this name.
    ///
    /// # Errors
    ///
    /// Fails if there is no such variant.
    pub fn new(
        registry: &Registry,
        variant: &str,
        source: &str,
        limits: &Limits,
    ) -> Result<Self, ChoiceError> {
        let language = registry.language(variant)?;
        let mut alternatives = Vec::new();
        if let Some((what, words)) = language.compared_strategies().first() {
            for word in *words {
                let variant = registry.variant(&format!("{}:{word}", language.name()))?;
                alternatives.push(Alternative { description: format!("{word} {what}"), variant });
            }
        }
        let variant = registry.variant(variant)?;
        let mut parsers = vec![variant.clone()];
        if variant.typing().is_some() {
            parsers.extend(
                registry.languages().iter().flat_map(|other| registry.variant(other.name())),
            );
        }
        Ok(Self { variant, source: source.into(), limits: limits.clone(), alternatives, parsers })
    }

    /// The question of this `kind` that `seed` chooses. Only a subtree has more than one `part`, and
    /// those count from 0.
    ///
    /// # Errors
    ///
    /// Fails if the program has a syntax error, or nothing to ask about.
    pub fn question(&self, kind: Kind, seed: u64, part: usize) -> Result<Question, NoQuestion> {
        let occurrences =
            self.variant.occurrences(&self.source, &self.limits).map_err(NoQuestion::Unread)?;
        match kind {
            Kind::Result => result::question(self),
            Kind::Binder => binder::question(self, occurrences, seed),
            Kind::State => next_state::question(self, seed),
            Kind::Subtree => subtree::question(self, seed, part),
        }
    }

    /// The alternatives that are not the variant itself.
    pub(crate) fn other_alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.alternatives.iter().filter(|other| other.variant.name() != self.variant.name())
    }
}

impl Alternative {
    /// The feedback on an answer that would be right under this alternative.
    pub(crate) fn misconception(&self) -> String {
        format!("That is what {} would give.", self.description)
    }
}
