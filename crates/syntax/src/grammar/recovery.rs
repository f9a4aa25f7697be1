//! Running a grammar: giving up on a part at its first error, and reading on after that part.

use chumsky::error::RichPattern;
use chumsky::input::InputRef;
use chumsky::inspector::Inspector;
use chumsky::prelude::{Parser, Rich, any, choice, custom, end};
use plkit_diagnostics::{Diagnostic, Limit, Result, Span};
use plkit_values::recurse;

use super::building;
use super::{Extra, IntoRule, Rule, quick, token};
use crate::foreign::Foreign;
use crate::lexer::can_produce;
use crate::parse_error::{self, THE_END};
use crate::token::Class;
use crate::{Slip, Token, Tokens, Watch};

const MOST_ERRORS: usize = 10;
/// Each recovery may skip the whole text, so a fixed number of them keeps parsing linear.
const MOST_RECOVERIES: usize = 30;
/// Reading a number with more digits than this takes longer than many other tokens together.
const LONG_TOKEN: usize = 1_000;

/// What the parser has found out so far. Unlike chumsky's own errors, it outlasts backtracking.
pub struct State<'t> {
    tokens: &'t Tokens,
    vocabulary: Vec<&'static str>,
    errors: Vec<Diagnostic>,
    watch: Watch,
    /// The error that no enclosing part has dealt with yet. While it stands, all operands fail.
    failure: Option<Rich<'t, Token>>,
    /// An error before this token is only an echo of the previous one.
    trusted_from: usize,
    recoveries: usize,
    pub(super) nesting: usize,
    /// In a quick reading, the start of the furthest token that the innermost alternative has seen.
    pub(super) furthest: usize,
    /// Whether an alternative before that one has looked past its first token.
    pub(super) had_looked_ahead: bool,
    /// Whether a quick reading has found that the text has an error.
    pub(super) is_spoiled: bool,
}

pub(super) type Input<'t, 'p> = InputRef<'t, 'p, &'t [Token], Extra<'t>>;

/// `rule`, whose failure past its first token is final. Use it on an item that is repeated.
pub fn committed<'t, O: 't>(rule: impl IntoRule<'t, O>) -> Rule<'t, O> {
    if building::is_quick() {
        return quick::committed(vec![rule.boxed()]);
    }
    custom(move |input: &mut Input<'t, '_>| {
        let start = *input.cursor().inner();
        input.state().enter(start)?;
        let result = recurse(|| input.parse(&rule));
        input.state().nesting -= 1;
        result
    })
    // This sets aside the error of any alternative that was tried before. `custom` would otherwise
    // take that for the error of `rule`, and move it to where `rule` starts.
    .map_err_with_state(|error, read, state| {
        if error.span().start > read.start && state.failure.is_none() {
            state.failure = Some(error.clone());
        }
        error
    })
    .boxed()
}

/// `rule`, which one of the tokens `stops` must follow, or the end of the text if there are none.
/// On an error it reports it, skips to such a token, and gives a stand-in.
pub(super) fn recovering<'t, O: Default + 't>(
    rule: impl IntoRule<'t, O>,
    stops: Vec<&'static str>,
) -> Rule<'t, O> {
    if building::is_quick() {
        return quick::followed(rule, stops);
    }
    let stop = match stops[..] {
        [] => end().boxed(),
        _ => choice(Vec::from_iter(stops.iter().copied().map(token))).rewind().boxed(),
    };
    let rule = rule.then_ignore(stop);
    custom(move |input: &mut Input<'t, '_>| {
        let start = input.save();
        let result = input.parse(&rule);
        let error = match (input.state().failure.take(), result) {
            (None, Ok(output)) => return Ok(output),
            (Some(error), _) | (None, Err(error)) => error,
        };
        let length = input.state().recover(*start.cursor().inner(), error, &stops)?;
        input.rewind(start);
        input.check(any().repeated().exactly(length)).map(|()| O::default())
    })
    .boxed()
}

impl<'t> State<'t> {
    pub(super) fn new(tokens: &'t Tokens, vocabulary: Vec<&'static str>, watch: Watch) -> Self {
        Self {
            tokens,
            vocabulary,
            errors: Vec::new(),
            watch,
            failure: None,
            trusted_from: 0,
            recoveries: 0,
            nesting: 0,
            furthest: 0,
            had_looked_ahead: false,
            is_spoiled: false,
        }
    }

    /// Ends a quick reading, and tells whether it found nothing wrong. It fails only for a limit.
    pub(super) fn finish_quickly(self) -> Result<bool> {
        self.watch.verdict()?;
        Ok(!self.is_spoiled && self.errors.is_empty() && self.finish().is_ok())
    }

    pub(super) fn report(&mut self, error: Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    /// Whether the limits allow reading `token`.
    pub(super) fn may_read(&self, token: &Token) -> bool {
        let is_long = token.text.len() > LONG_TOKEN;
        if is_long { self.may_go_on(token.span) } else { self.watch.allows(token.span) }
    }

    /// Looks at the limits now, before a large piece of work.
    fn may_go_on(&self, span: Span) -> bool {
        self.watch.allows(span)
            && self.watch.check(span).map_err(|error| self.watch.stop(error)).is_ok()
    }

    pub(super) fn place(&self, at: usize) -> Span {
        let list = &self.tokens.list;
        list.get(at).or(list.last()).map_or(Span::default(), Token::span)
    }

    pub(super) fn enter(&mut self, at: usize) -> Result<(), Rich<'t, Token>> {
        let span = self.place(at);
        if self.nesting > self.watch.limits.nesting && at < self.tokens.list.len() {
            self.watch.stop(self.watch.limits.exceeded(Limit::Nesting, span));
        }
        if self.failure.is_some() || self.is_spoiled || !self.watch.allows(span) {
            return Err(Rich::custom((at..at).into(), ""));
        }
        self.nesting += 1;
        Ok(())
    }

    /// Reports `error`, and gives the number of tokens to skip from `start`.
    fn recover(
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
                self.watch.stop(parse_error::impossible(token.text()));
            }
        }
        let expected = Vec::from_iter(error.expected().filter_map(in_words));
        let slip = Slip { tokens: list, at, expected: &expected, vocabulary: &self.vocabulary };
        // Skipping to a `;` may have passed a `val`, whose own `;` is then one too many.
        let leftover = self.trusted_from > 0 && slip.found() == ";" && !slip.expects_expression();
        let is_stray = list.get(at).is_some_and(|token| token.class == Class::Stray);
        if at >= self.trusted_from && !leftover && !is_stray {
            self.report(parse_error::unexpected(&slip, lexicon));
        }
        let resume = resumption(list, start, at, stops);
        self.trusted_from = self.trusted_from.max(resume.max(at) + 1);
        Ok(resume - start)
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.watch.verdict()?;
        let Tokens { list, lexicon, .. } = self.tokens;
        Foreign { tokens: list, lexicon, vocabulary: &self.vocabulary }
            .explain(&mut self.errors, MOST_ERRORS);
        self.errors.sort_by_key(|error| error.span().start);
        self.errors.dedup_by_key(|error| error.span());
        let mut errors = self.errors.into_iter().take(MOST_ERRORS);
        errors.next().map_or(Ok(()), |first| Err(first.with_others(errors)))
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

impl<'t> Inspector<'t, &'t [Token]> for State<'t> {
    type Checkpoint = ();

    #[inline]
    fn on_token(&mut self, token: &Token) {
        self.furthest = self.furthest.max(token.span.start);
    }

    fn on_save<'p>(&self, _: &chumsky::input::Cursor<'t, 'p, &'t [Token]>) {}

    fn on_rewind<'p>(&mut self, _: &chumsky::input::Checkpoint<'t, 'p, &'t [Token], ()>) {}
}
