//! Looking at an expression in the light of a session, which it leaves as it is.

use std::collections::BTreeSet;

use plkit_diagnostics::Result;
use plkit_explain::{Derivation, DeriveError, Judgment, Options, Trace};
use plkit_semantics::Reading;
use plkit_syntax::{Lexicon, Token};

use super::backend::Input;
use super::history::{Entry, needed};
use super::transcript::{Listing, TYPED};
use super::{Session, backend_of};
use crate::compare::{Page, lacking, reader};
use crate::{Comparison, Diagnostic, Limits, Source, Span, Variant};

impl Session {
    /// The derivation of `expression`. Its source has the definitions that it depends on too, but an
    /// error is to be [located](Self::locate) as any other.
    pub fn derive(
        &mut self,
        expression: &str,
        options: &Options,
    ) -> Result<Derivation, DeriveError> {
        fn place(judgment: &mut Judgment, listing: &Listing) {
            judgment.span = listing.place(judgment.span).unwrap_or_default();
            judgment.premises.iter_mut().for_each(|premise| place(premise, listing));
        }
        let (variant, source, span) = self.stage(expression);
        let mut derivation = Derivation::new(&variant, &source, options)?;
        let listing = self.listing(&self.needed(expression), span);
        place(&mut derivation.root, &listing);
        derivation.record.source = listing.source;
        Ok(derivation)
    }

    /// The trace of `expression`, with the definitions in scope.
    pub fn trace(&mut self, expression: &str, options: &Options) -> Result<Trace> {
        let (variant, source, span) = self.stage(expression);
        let mut trace = Trace::new(&variant, &source, options)?;
        let listing = self.listing(&self.needed(expression), span);
        trace
            .states
            .iter_mut()
            .for_each(|state| state.span = listing.place(state.span).unwrap_or_default());
        trace.record.source = listing.source;
        Ok(trace)
    }

    /// Runs `expression` here, and under every other variant after the inputs that it depends on. The
    /// source lists those, and is what the comparison's positions refer to.
    pub fn compare(&mut self, expression: &str, limits: &Limits) -> (Comparison, Source) {
        let ((own, source, span), limits) = (self.stage(expression), Comparison::bounded(limits));
        let (needed, text) = (self.needed(expression), Reading::new(source.text()));
        let (listing, all) = (self.listing(&needed, span), self.registry.all_variants());
        let prepare = |variant: &Variant| {
            if variant.name() == own.name() {
                (own.clone(), None)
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
        let page =
            Page { text: &text, whole: self.transcript(), position: &position, lacks: &lacks };
        (page.compare(&variants, &limits), listing.source.clone())
    }

    /// A variant that has the definitions, and `expression` as a source for it. A run of that, such
    /// as a derivation, changes nothing here.
    pub fn prepare(&mut self, expression: &str) -> (Variant, Source) {
        let (variant, source, _) = self.stage(expression);
        (variant, source)
    }

    /// `expression` as a program that stands alone: after the definitions that it depends on.
    pub fn program(&self, expression: &str) -> String {
        let own = &self.workspace().frames;
        let frames = Vec::from_iter(
            self.needed(expression).into_iter().filter_map(|entry| own.get(&entry.span.start)),
        );
        let following =
            frames.iter().skip(1).map(|frame| frame.before.as_str()).chain([expression]);
        let (mut program, mut endings) = (String::new(), Vec::new());
        for (frame, next) in frames.iter().zip(following) {
            let clashes = |token: &Token| frame.clash.as_deref() == Some(token.text());
            let is_bracketed = self
                .tokens(next)
                .is_some_and(|tokens| tokens.as_slice().iter().take(2).any(clashes));
            let [open, close] = if is_bracketed { ["(", ")"] } else { ["", ""] };
            program.extend([&frame.before, open]);
            endings.extend([&frame.after, close]);
        }
        let ending = String::from_iter(endings.into_iter().rev());
        let ends_comment = if expression.contains("//") && !ending.is_empty() { "\n" } else { "" };
        program + expression + ends_comment + &ending
    }

    /// The inputs that `expression` depends on in this language.
    fn needed(&self, expression: &str) -> Vec<&Entry> {
        let (input, limits) =
            (Input { text: expression, start: 0, is_loaded: false }, Limits::default());
        let words = || {
            let tokens = Lexicon::new(&[]).scan(expression, &limits).ok()?;
            Some(BTreeSet::from_iter(tokens.as_slice().iter().map(|token| token.text().into())))
        };
        let uses =
            self.backend.read(input, &limits).map(|outline| outline.uses).ok().or_else(words);
        let works = |entry: &&Entry| self.workspace().frames.contains_key(&entry.span.start);
        needed(&Vec::from_iter(self.history.iter().filter(works)), uses.unwrap_or_default())
    }

    /// What [`prepare`](Self::prepare) gives, and where `expression` is in the transcript.
    fn stage(&mut self, expression: &str) -> (Variant, Source, Span) {
        let span = self.transcript.record(&Source::new(TYPED, expression));
        let variant =
            self.backend.variant(&self.workspace().repl_state).with_name(self.variant.name());
        (variant, self.transcript.isolate(span), span)
    }

    fn listing(&self, needed: &[&Entry], expression: Span) -> Listing {
        self.transcript.listing(TYPED, needed.iter().map(|entry| entry.span).chain([expression]))
    }

    /// `variant` after `entries`, and the error if one of them fails there.
    fn replay(
        &self,
        variant: &Variant,
        entries: &[&Entry],
        limits: &Limits,
    ) -> (Variant, Option<Diagnostic>) {
        let (backend, mut repl_state) = (backend_of(&self.registry, variant.name(), variant), None);
        for entry in entries {
            let reply = backend.enter(
                &repl_state,
                self.transcript.input(entry.span, entry.is_loaded),
                limits,
            );
            if let Err(error) = reply.lines {
                return (variant.clone(), Some(error));
            }
            repl_state = reply.change.map(|(after, _)| after).or(repl_state);
        }
        (backend.variant(&repl_state).with_name(variant.name()), None)
    }
}
