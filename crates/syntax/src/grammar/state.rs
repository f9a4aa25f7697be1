//! The state that all rules of a parser share: its errors, its nesting and its limits.

use chumsky::error::RichPattern;
use chumsky::input::InputRef;
use chumsky::inspector::Inspector;
use chumsky::prelude::Rich;
use plkit_diagnostics::{Diagnostic, Limit, Result, Span};

use super::{Extra, Vocabulary};
use crate::expected::THE_END;
use crate::foreign::Foreign;
use crate::lexer::can_produce;
use crate::token::Class;
use crate::{ErrorContext, LimitChecker, Token, Tokens, parse_error};

const MOST_ERRORS: usize = 10;
/// Each recovery may skip the whole text, so a fixed number of them keeps parsing linear.
const MOST_RECOVERIES: usize = 30;
/// Reading a number with more digits than this takes longer than many other tokens together.
const LONG_TOKEN: usize = 1_000;

/// What the parser has found out so far. Unlike chumsky's own errors, it outlasts backtracking.
pub struct ParserState<'t> {
    tokens: &'t Tokens,
    vocabulary: Vocabulary,
    errors: Vec<Diagnostic>,
    checker: LimitChecker,
    /// The error that no enclosing part has dealt with yet. While it stands, all operands fail.
    pub(super) failure: Option<Rich<'t, Token>>,
    /// An error before this token is only a consequence of the previous one.
    trusted_from: usize,
    recoveries: usize,
    pub(super) nesting: usize,
    /// In the fast mode, the start of the furthest token that the innermost alternative has seen.
    pub(super) furthest: usize,
    /// Whether an alternative before that one has looked past its first token.
    pub(super) had_looked_ahead: bool,
    /// Whether the fast mode has found that the text has an error.
    pub(super) has_error: bool,
}

pub(super) type Input<'t, 'p> = InputRef<'t, 'p, &'t [Token], Extra<'t>>;

impl<'t> ParserState<'t> {
    pub(super) fn new(tokens: &'t Tokens, vocabulary: Vocabulary, checker: LimitChecker) -> Self {
        Self {
            tokens,
            vocabulary,
            errors: Vec::new(),
            checker,
            failure: None,
            trusted_from: 0,
            recoveries: 0,
            nesting: 0,
            furthest: 0,
            had_looked_ahead: false,
            has_error: false,
        }
    }

    /// Ends a parse in the fast mode, and tells whether it found nothing wrong. It fails only for a limit.
    pub(super) fn finish_fast(self) -> Result<bool> {
        self.checker.verdict()?;
        Ok(!self.has_error && self.errors.is_empty() && self.finish().is_ok())
    }

    pub(super) fn report(&mut self, error: Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    /// Whether the limits allow reading `token`.
    pub(super) fn may_read(&self, token: &Token) -> bool {
        let is_long = token.text.len() > LONG_TOKEN;
        if is_long { self.may_go_on(token.span) } else { self.checker.allows(token.span) }
    }

    /// Looks at the limits now, before a large piece of work.
    fn may_go_on(&self, span: Span) -> bool {
        self.checker.allows(span)
            && self.checker.check(span).map_err(|error| self.checker.stop(error)).is_ok()
    }

    pub(super) fn place(&self, at: usize) -> Span {
        let list = &self.tokens.list;
        list.get(at).or(list.last()).map_or(Span::default(), Token::span)
    }

    pub(super) fn enter(&mut self, at: usize) -> Result<(), Rich<'t, Token>> {
        let span = self.place(at);
        if self.nesting > self.checker.limits.nesting && at < self.tokens.list.len() {
            self.checker.stop(self.checker.limits.exceeded(Limit::Nesting, span));
        }
        if self.failure.is_some() || self.has_error || !self.checker.allows(span) {
            return Err(Rich::custom((at..at).into(), ""));
        }
        self.nesting += 1;
        Ok(())
    }

    /// Reports `error`, and gives the number of tokens to skip from `start`.
    pub(super) fn recover(
        &mut self,
        start: usize,
        error: Rich<'t, Token>,
        stops: &[&str],
    ) -> Result<usize, Rich<'t, Token>> {
        self.recoveries += 1;
        let Tokens { list, lexicon, .. } = self.tokens;
        let at = error.span().start.min(list.len());
        if self.recoveries > MOST_RECOVERIES || !self.may_go_on(self.place(at)) {
            self.failure = Some(error.clone());
            return Err(error);
        }
        // A grammar that was built elsewhere shows its tokens only now.
        for pattern in error.expected() {
            if let RichPattern::Token(token) = pattern
                && !can_produce(lexicon, token.text())
            {
                self.checker.stop(parse_error::impossible(token.text()));
            }
        }
        let expected = Vec::from_iter(error.expected().filter_map(in_words));
        let context =
            ErrorContext { tokens: list, at, expected: &expected, vocabulary: &self.vocabulary };
        // Skipping to a `;` may have passed a `val`, whose own `;` is then one too many.
        let leftover =
            self.trusted_from > 0 && context.found() == ";" && !context.expects_expression();
        let is_stray = list.get(at).is_some_and(|token| token.class == Class::Stray);
        if at >= self.trusted_from && !leftover && !is_stray {
            self.report(parse_error::unexpected(&context, lexicon));
        }
        let resume = resumption(list, start, at, stops);
        self.trusted_from = self.trusted_from.max(resume.max(at) + 1);
        Ok(resume - start)
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.checker.verdict()?;
        let Tokens { list, lexicon, .. } = self.tokens;
        let foreign = Foreign { tokens: list, lexicon, vocabulary: &self.vocabulary };
        foreign.explain(&mut self.errors, MOST_ERRORS);
        self.errors.sort_by_key(|error| error.span().start);
        self.errors.dedup_by_key(|error| error.span());
        let mut errors = self.errors.into_iter().take(MOST_ERRORS);
        errors
            .next()
            .map_or(Ok(()), |first| Err(first.with_others(errors).with_edits(foreign.edits())))
    }
}

/// The first stop from `error` on that is in no bracket opened since `start`. Failing that, the
/// bracket that closes around `start`, or the end of the text.
fn resumption(tokens: &[Token], start: usize, error: usize, stops: &[&str]) -> usize {
    let mut depth = 0_usize;
    let is_resumption = |index: &usize| {
        let token = &tokens[*index];
        let stops_here = token.closes() || *index >= error && stops.contains(&token.text());
        if depth == 0 && stops_here {
            return true;
        }
        depth = depth + usize::from(token.closer().is_some()) - usize::from(token.closes());
        false
    };
    (start..tokens.len()).find(is_resumption).unwrap_or(tokens.len())
}

fn in_words(pattern: &RichPattern<'_, Token>) -> Option<String> {
    match pattern {
        RichPattern::Token(token) => Some(format!("`{}`", token.text)),
        RichPattern::Label(label) => Some(label.to_string()),
        RichPattern::EndOfInput => Some(THE_END.into()),
        _ => None,
    }
}

impl<'t> Inspector<'t, &'t [Token]> for ParserState<'t> {
    type Checkpoint = ();

    #[inline]
    fn on_token(&mut self, token: &Token) {
        self.furthest = self.furthest.max(token.span.start);
    }

    fn on_save<'p>(&self, _: &chumsky::input::Cursor<'t, 'p, &'t [Token]>) {}

    fn on_rewind<'p>(&mut self, _: &chumsky::input::Checkpoint<'t, 'p, &'t [Token], ()>) {}
}
