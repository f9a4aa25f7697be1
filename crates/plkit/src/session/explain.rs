//! Deriving, tracing and comparing an expression with the definitions of a session. None of these
//! changes the definitions.

use std::collections::BTreeSet;

use plkit_diagnostics::Result;
use plkit_explain::{Derivation, DeriveError, Judgment, Options, Trace};
use plkit_semantics::ParseCache;
use plkit_syntax::{Lexicon, Token};

use super::history::{Entry, needed};
use super::transcript::{Listing, TYPED};
use super::{Session, backend_of};
use crate::compare::{ComparedProgram, Task, lacking, reader};
use crate::{Comparison, Diagnostic, Limits, Source, Span, Variant};
use plkit_semantics::internal::Input;

impl Session {
    /// The derivation of `expression`. Its source has the definitions that it depends on too, but an
    /// error is to be [located](Self::locate) as any other.
    ///
    /// # Errors
    ///
    /// Fails if the language has no big-step rules, or if `expression` has a syntax error.
    pub fn derive(
        &mut self,
        expression: &str,
        options: &Options,
    ) -> Result<Derivation, DeriveError> {
        let (variant, source, span) = self.record_and_prepare(expression);
        let derivation = Derivation::new(&variant, &source, options)?;
        Ok(self.with_listing(derivation, expression, span))
    }

    /// The typing derivation of `expression`, in the `Γ` of the definitions.
    ///
    /// # Errors
    ///
    /// Fails if the language has no types, or if `expression` has a syntax error.
    pub fn derive_types(
        &mut self,
        expression: &str,
        options: &Options,
    ) -> Result<Derivation, DeriveError> {
        let (variant, source, span) = self.record_and_prepare(expression);
        let derivation = Derivation::of_types(&variant, &source, options)?;
        Ok(self.with_listing(derivation, expression, span))
    }

    /// The trace of `expression`, with the definitions in scope.
    ///
    /// # Errors
    ///
    /// Fails if `expression` does not get as far as running, as with a syntax error.
    pub fn trace(&mut self, expression: &str, options: &Options) -> Result<Trace> {
        let (variant, source, span) = self.record_and_prepare(expression);
        let mut trace = Trace::new(&variant, &source, options)?;
        let listing = self.listing(&self.needed(expression), span);
        for state in &mut trace.states {
            state.span = listing.place(state.span).unwrap_or_default();
        }
        trace.record.source = listing.source;
        Ok(trace)
    }

    /// Runs `expression` here, and under every other variant after the inputs that it depends on. The
    /// source lists those, and is what the comparison's positions refer to.
    pub fn compare(&mut self, expression: &str, limits: &Limits) -> (Comparison, Source) {
        let (own, source, span) = self.record_and_prepare(expression);
        let limits = Comparison::bounded(limits);
        let needed = self.needed(expression);
        let text = ParseCache::new(source.text());
        let listing = self.listing(&needed, span);
        let language = self.registry.language(own.name()).ok();
        let all = self.registry.variants_for(expression, language, &limits);
        let prepare = |variant: &Variant| {
            if variant.name() == own.name() {
                (own.clone(), Task::Run)
            } else {
                self.replay(variant, &needed, &limits)
            }
        };
        let unlisted = Some(&own).filter(|own| all.iter().all(|other| other.name() != own.name()));
        let variants = Vec::from_iter(unlisted.into_iter().chain(&all).map(prepare));

        let lacks = |variant: &Variant, error: &Diagnostic| {
            let reader = match needed.iter().find(|entry| entry.span.surrounds(error.span())) {
                Some(&&Entry { span, lexicon, .. }) => {
                    (lexicon, self.transcript.input(span, false).tokens(&lexicon, &limits).ok()?)
                }
                None => reader(&all, &text, &limits)?,
            };
            lacking(variant, error, &reader)
        };
        let position =
            |span| listing.place(span).unwrap_or_default().position(listing.source.text());
        let program = ComparedProgram {
            text: &text,
            whole: self.transcript(),
            position: &position,
            lacks: &lacks,
        };
        (program.compare(&variants, &limits), listing.source.clone())
    }

    /// A variant that has the definitions, and `expression` as a source for it. A run of that, such
    /// as a derivation, changes nothing here.
    pub fn prepare(&mut self, expression: &str) -> (Variant, Source) {
        let (variant, source, _) = self.record_and_prepare(expression);
        (variant, source)
    }

    /// `expression` as a program that stands alone: after the definitions that it depends on.
    pub fn program(&self, expression: &str) -> String {
        let own = &self.workspace().contexts;
        let contexts = Vec::from_iter(
            self.needed(expression).into_iter().filter_map(|entry| own.get(&entry.span.start)),
        );
        let following =
            contexts.iter().skip(1).map(|context| context.before.as_str()).chain([expression]);
        let mut program = String::new();
        let mut endings = Vec::new();
        for (context, next) in contexts.iter().zip(following) {
            let clashes = |token: &Token| context.ambiguous_token.as_deref() == Some(token.text());
            let is_bracketed = self
                .tokens(next)
                .is_some_and(|tokens| tokens.as_slice().iter().take(2).any(clashes));
            let [open, close] = if is_bracketed { ["(", ")"] } else { ["", ""] };
            program.extend([&context.before, open]);
            endings.extend([&context.after, close]);
        }
        let ending = String::from_iter(endings.into_iter().rev());
        let ends_comment = if expression.contains("//") && !ending.is_empty() { "\n" } else { "" };
        program + expression + ends_comment + &ending
    }

    /// The inputs that `expression` depends on in this language.
    fn needed(&self, expression: &str) -> Vec<&Entry> {
        let input = Input { text: expression, start: 0, is_loaded: false };
        let limits = Limits::default();
        // If the expression does not parse in this language, any of its words may be a name.
        let words = || {
            let tokens = Lexicon::new(&[]).scan(expression, &limits).ok()?;
            Some(BTreeSet::from_iter(tokens.as_slice().iter().map(|token| token.text().into())))
        };
        let uses =
            self.backend.outline(input, &limits).map(|outline| outline.uses).ok().or_else(words);
        let works = |entry: &&Entry| self.workspace().contexts.contains_key(&entry.span.start);
        needed(&Vec::from_iter(self.history.iter().filter(works)), uses.unwrap_or_default())
    }

    /// What [`prepare`](Self::prepare) gives, and where `expression` is in the transcript.
    fn record_and_prepare(&mut self, expression: &str) -> (Variant, Source, Span) {
        let span = self.transcript.record(&Source::new(TYPED, expression));
        let variant = self.backend.variant(&self.workspace().saved).with_name(self.variant.name());
        (variant, self.transcript.isolate(span), span)
    }

    /// `derivation`, whose source is `expression` at `span` after the definitions that it depends on.
    fn with_listing(&self, mut derivation: Derivation, expression: &str, span: Span) -> Derivation {
        fn place(judgment: &mut Judgment, listing: &Listing) {
            judgment.span = listing.place(judgment.span).unwrap_or_default();
            judgment.premises.iter_mut().for_each(|premise| place(premise, listing));
        }
        let listing = self.listing(&self.needed(expression), span);
        place(&mut derivation.root, &listing);
        derivation.record.source = listing.source;
        derivation
    }

    fn listing(&self, needed: &[&Entry], expression: Span) -> Listing {
        self.transcript.listing(TYPED, needed.iter().map(|entry| entry.span).chain([expression]))
    }

    /// `variant` after `entries`, which has nothing to run if one of them fails there.
    fn replay(&self, variant: &Variant, entries: &[&Entry], limits: &Limits) -> (Variant, Task) {
        let backend = backend_of(&self.registry, variant.name(), variant);
        let mut saved = None;
        for entry in entries {
            let reply =
                backend.enter(&saved, self.transcript.input(entry.span, entry.is_loaded), limits);
            if let Err(error) = reply.lines {
                return (variant.clone(), Task::Failed(error));
            }
            saved = reply.change.map(|(after, _)| after).or(saved);
        }
        (backend.variant(&saved).with_name(variant.name()), Task::Run)
    }
}
