//! Running a grammar: giving up on a part at its first error, and reading on after that part.

use chumsky::error::RichPattern;
use chumsky::input::InputRef;
use chumsky::inspector::Inspector;
use chumsky::prelude::{Parser, Rich, any, choice, custom, end};
use plkit_diagnostics::{Diagnostic, Limit, Result};
use plkit_values::{live_bytes, recurse, stack_bytes};

use super::{Extra, IntoRule, Rule, token};
use crate::complaint::{self, AN_EXPRESSION, THE_END};
use crate::token::Class;
use crate::{Node, Slip, Token, Tokens, Tree};

const MOST_ERRORS: usize = 10;
/// Each recovery may skip the whole text, so a fixed number of them keeps parsing linear.
const MOST_RECOVERIES: usize = 30;
/// Without optimisation, chumsky's frames grow by more than the default stack limit allows for.
const FRAME_GROWTH: usize = if cfg!(debug_assertions) { 2 } else { 1 };

/// What the parser has found out so far. Unlike chumsky's own errors, it outlasts backtracking.
pub struct State<'t> {
    tokens: &'t Tokens,
    errors: Vec<Diagnostic>,
    exceeded: Option<Diagnostic>,
    /// The error that no enclosing part has dealt with yet. While it stands, all operands fail.
    failure: Option<Rich<'t, Token>>,
    /// An error before this token is only an echo of the previous one.
    trusted_from: usize,
    recoveries: usize,
    nesting: usize,
    memory_at_start: usize,
}

type Input<'t, 'p> = InputRef<'t, 'p, &'t [Token], Extra<'t>>;

impl Tokens {
    /// Reads all the tokens by `grammar`. The error has the others of the text with it.
    pub fn parse<'t, O: Default + 't>(&'t self, grammar: Rule<'t, O>) -> Result<O> {
        let mut state = State {
            tokens: self,
            errors: Vec::new(),
            exceeded: None,
            failure: None,
            trusted_from: 0,
            recoveries: 0,
            nesting: 0,
            memory_at_start: live_bytes(),
        };
        let whole = recovering(grammar, Vec::new());
        let output = whole.parse_with_state(&self.list, &mut state).into_output();
        state.finish().map(|()| output.unwrap_or_default())
    }

    /// Like [`parse`](Self::parse), and also holds chains such as `1 + 1 + …` to the nesting limit.
    pub fn parse_tree<'t, F: Tree + Default>(
        &'t self,
        grammar: Rule<'t, Node<F>>,
    ) -> Result<Node<F>> {
        let tree = self.parse(grammar)?;
        if self.list.len() > self.limits.nesting
            && let Some((node, _)) = tree.walk().find(|(_, depth)| *depth > self.limits.nesting)
        {
            return Err(self.limits.exceeded(Limit::Nesting, node.span()));
        }
        Ok(tree)
    }
}

/// `rule`, whose failure past its first token is final. Use it on an item that is repeated.
pub fn committed<'t, O: 't>(rule: impl IntoRule<'t, O>) -> Rule<'t, O> {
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
    pub(super) fn report(&mut self, error: Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    fn enter(&mut self, at: usize) -> Result<(), Rich<'t, Token>> {
        let Tokens { list, limits, .. } = self.tokens;
        let memory = live_bytes().saturating_sub(self.memory_at_start);
        let limit = [
            (self.nesting > limits.nesting, Limit::Nesting),
            (memory > limits.memory, Limit::Memory),
            (stack_bytes() / FRAME_GROWTH > limits.stack, Limit::Stack),
        ];
        if let (Some((_, limit)), None, Some(token)) =
            (limit.iter().find(|(passed, _)| *passed), &self.exceeded, list.get(at))
        {
            self.exceeded = Some(limits.exceeded(*limit, token.span));
        }
        if self.failure.is_some() || self.exceeded.is_some() {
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
        if self.recoveries > MOST_RECOVERIES || self.exceeded.is_some() {
            self.failure = Some(error.clone());
            return Err(error);
        }
        let Tokens { list, lexicon, .. } = self.tokens;
        let at = error.span().start.min(list.len());
        let expected = Vec::from_iter(error.expected().filter_map(in_words));
        let slip = Slip { tokens: list, at, expected: &expected };
        // Skipping to a `;` may have passed a `val`, whose own `;` is then one too many.
        let leftover = self.trusted_from > 0
            && slip.found() == ";"
            && !expected.iter().any(|word| word == AN_EXPRESSION);
        if at >= self.trusted_from && !leftover {
            self.report(complaint::unexpected(&slip, lexicon));
        }
        let resume = resumption(list, start, at, stops);
        self.trusted_from = self.trusted_from.max(resume.max(at) + 1);
        Ok(resume - start)
    }

    fn finish(mut self) -> Result<()> {
        if let Some(exceeded) = self.exceeded {
            return Err(exceeded);
        }
        let Tokens { list, lexicon, .. } = self.tokens;
        let mut strays = Vec::from_iter(list.iter().filter(|token| token.class == Class::Stray));
        strays.dedup_by(|next, first| next == first || next.span.start == first.span.end);
        let strays = strays.into_iter().take(MOST_ERRORS);
        self.errors.extend(strays.map(|token| complaint::stray(token, lexicon)));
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

    fn on_token(&mut self, _: &Token) {}

    fn on_save<'p>(&self, _: &chumsky::input::Cursor<'t, 'p, &'t [Token]>) {}

    fn on_rewind<'p>(&mut self, _: &chumsky::input::Checkpoint<'t, 'p, &'t [Token], ()>) {}
}
