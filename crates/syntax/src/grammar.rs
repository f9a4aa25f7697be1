//! The chumsky parsers that every language's grammar is built from.
//!
//! They read [`Token`]s. A [`Grammar`] puts forms, suffixes and operators together. Without one, wrap
//! the choice between a language's forms in [`operand`], and use [`before`], [`bracketed`] and
//! [`list`] for what a token ends. Then parsing takes linear time at any depth, and goes on after an
//! error to find the next one.
//!
//! Those three take any failure inside them for a syntax error, so no other form is tried after one
//! of them has started. If two forms start with one bracket, look ahead with chumsky's `rewind`, or
//! read the shared part once and then choose by the token that follows it. Two forms that both read
//! a nested part before they differ take exponential time.

mod building;
mod expressions;
mod fast;
mod parse;
mod recovery;
mod state;

use std::collections::HashMap;

use chumsky::prelude::{Boxed, Rich, just};
pub use chumsky::prelude::{IterParser, Parser, choice, recursive};
use chumsky::{extra, input::MapExtra, primitive::select_ref};
use plkit_diagnostics::{Diagnostic, ErrorKind, Span, brief};
use plkit_values::{Int, Name};

pub(crate) use self::building::Vocabulary;
pub use self::expressions::Grammar;
pub use self::recovery::committed;
use self::recovery::recovering;
use self::state::ParserState;
use crate::expected::{A_NAME, A_NUMBER, AN_EXPRESSION, AN_OPERATOR};
use crate::token::Class;
use crate::{Node, Operator, Token};

/// A parser that makes an `O` from tokens.
pub type Rule<'t, O> = Boxed<'t, 't, &'t [Token], O, Extra<'t>>;

/// The error type and the state that all rules share.
pub type Extra<'t> = extra::Full<Rich<'t, Token>, ParserState<'t>, ()>;

/// Any chumsky parser that could be boxed into a [`Rule`].
pub trait IntoRule<'t, O>: Parser<'t, &'t [Token], O, Extra<'t>> + 't {}

impl<'t, O, P: Parser<'t, &'t [Token], O, Extra<'t>> + 't> IntoRule<'t, O> for P {}

/// What a [`postfix`] operator makes of the expression on its left.
pub type Suffix<F> = Box<dyn FnOnce(Node<F>) -> F>;

/// A keyword, a symbol or a particular name.
pub fn token<'t>(text: &'static str) -> Rule<'t, ()> {
    building::record_token(text);
    // Tokens are compared by their texts alone.
    let wanted = Token {
        class: Class::Symbol,
        text: text.into(),
        span: Span::default(),
        starts_line: false,
    };
    just(wanted).ignored().boxed()
}

/// A name that is no keyword.
pub fn name<'t>() -> Rule<'t, Name> {
    labelled(of_class(Class::Name, |name| Some(name.clone())), A_NAME)
}

/// An integer.
pub fn integer<'t>() -> Rule<'t, Int> {
    labelled(of_class(Class::Number, |digits| digits.parse().ok()), A_NUMBER)
}

/// The text of an integer.
pub fn digits<'t>() -> Rule<'t, Name> {
    labelled(of_class(Class::Number, |digits| Some(digits.clone())), A_NUMBER)
}

/// The output of `rule`, and where it was written.
pub fn placed<'t, O: 't>(rule: impl IntoRule<'t, O>) -> Rule<'t, (O, Span)> {
    rule.map_with(|output, extra| (output, span(extra))).boxed()
}

/// Makes a node of the form that `rule` reads.
pub fn node<'t, F>(rule: impl IntoRule<'t, F>) -> Rule<'t, Node<F>> {
    rule.map_with(|form, extra| Node::new(form, span(extra))).boxed()
}

/// The choice between all that can start an expression. It counts towards the nesting limit, and
/// once it has failed past its first token, no other reading of that text is tried.
pub fn operand<'t, O: 't>(forms: impl IntoRule<'t, O>) -> Rule<'t, O> {
    committed_as(forms, AN_EXPRESSION)
}

/// A [`committed`] rule, which an error calls `label`.
pub fn committed_as<'t, O: 't>(rule: impl IntoRule<'t, O>, label: &'static str) -> Rule<'t, O> {
    if building::is_fast() { committed(rule) } else { committed(rule.labelled(label)) }
}

/// `rule` and then the token `end`. After an error, reading goes on from `end`.
pub fn before<'t, O: Default + 't>(rule: impl IntoRule<'t, O>, end: &'static str) -> Rule<'t, O> {
    recovering(rule, vec![end]).then_ignore(token(end)).boxed()
}

/// `rule` in round brackets or in braces.
pub fn bracketed<'t, O: Default + 't>(rule: impl IntoRule<'t, O> + Clone) -> Rule<'t, O> {
    let within = |open, close| token(open).ignore_then(before(rule.clone(), close));
    within("(", ")").or(within("{", "}")).boxed()
}

/// `(item, item, …)`, with any number of items. After the `(`, no other form is tried.
pub fn list<'t, O: Default + 't>(item: impl IntoRule<'t, O>) -> Rule<'t, Vec<O>> {
    list_between("(", item, ")")
}

/// Any number of items between `open` and `close`, with commas between them.
pub fn list_between<'t, O: Default + 't>(
    open: &'static str,
    item: impl IntoRule<'t, O>,
    close: &'static str,
) -> Rule<'t, Vec<O>> {
    let items = recovering(item, vec![",", close]).separated_by(token(",")).at_least(1).collect();
    let none = token(close).map(|()| Vec::new());
    token(open).ignore_then(none.or(items.then_ignore(token(close)))).boxed()
}

/// An operand and any number of suffixes, such as calls.
pub fn postfix<'t, F>(
    operand: impl IntoRule<'t, Node<F>>,
    suffix: impl IntoRule<'t, Suffix<F>>,
) -> Rule<'t, Node<F>> {
    let suffixes = committed_as(suffix, AN_OPERATOR).repeated();
    operand.foldl_with(suffixes, |left, suffix, extra| Node::new(suffix(left), span(extra))).boxed()
}

/// Turns a function from the expression on the left to a form into a [`Suffix`].
pub fn suffix<F>(build: impl FnOnce(Node<F>) -> F + 'static) -> Suffix<F> {
    Box::new(build)
}

/// Operands with `operators` between them, grouped by precedence. `build` gets the value that is
/// listed with an operator, and its two sides.
///
/// Unlike chumsky's `pratt`, it does not recurse, so a long chain of `::` needs no stack.
pub fn infix<'t, F, K: Copy + 't>(
    operand: impl IntoRule<'t, Node<F>>,
    operators: impl IntoIterator<Item = (Operator, K)>,
    build: fn(K, Node<F>, Node<F>) -> F,
) -> Rule<'t, Node<F>> {
    chain(operand, operators, build)
}

fn chain<'t, F, K: Copy + 't>(
    operand: impl IntoRule<'t, Node<F>>,
    operators: impl IntoIterator<Item = (Operator, K)>,
    build: impl Fn(K, Node<F>, Node<F>) -> F + 't,
) -> Rule<'t, Node<F>> {
    let operators = Vec::from_iter(operators);
    operators.iter().for_each(|(operator, _)| building::record_token(operator.symbol));
    // A set of bits for the operators' first bytes rules out most other tokens at once.
    let bit = |text: &str| text.bytes().next().map_or(0, |byte| 1_u128 << (byte % 128));
    let initials = operators.iter().fold(0, |bits, (operator, _)| bits | bit(operator.symbol));
    let operator = select_ref(move |token: &Token, _: &mut Context<'t, '_>| {
        if initials & bit(token.text()) == 0 {
            return None;
        }
        operators.iter().find(|(operator, _)| token.is(operator.symbol)).copied()
    });
    let operand = placed(operand);
    let rest = labelled(operator, AN_OPERATOR).then(operand.clone()).repeated().collect();
    operand.then(rest).map(move |(first, rest)| group(first, rest, &build)).boxed()
}

/// The names that `rule` reads. One that repeats is an error, which calls it a `role`.
pub fn distinct<'t, O: 't>(
    rule: impl IntoRule<'t, Vec<((Name, Span), O)>>,
    role: &'static str,
) -> Rule<'t, Vec<(Name, O)>> {
    let check = move |items: Vec<((Name, Span), O)>, extra: &mut Context<'t, '_>, _: &mut _| {
        let mut seen = HashMap::new();
        // An empty name stands for one that could not be read.
        for ((name, span), _) in
            items.iter().filter(|((name, _), _)| items.len() > 1 && !name.is_empty())
        {
            if let Some(first) = seen.insert(name, *span) {
                let detail = format!("the {role} `{}` is repeated", brief(name));
                let error = Diagnostic::new(ErrorKind::Syntax, detail, *span)
                    .with_label("give this one another name")
                    .with_related(first, "first named here");
                extra.state().report(error);
            }
        }
        items.into_iter().map(|((name, _), item)| (name, item)).collect()
    };
    rule.validate(check).boxed()
}

type Context<'t, 'a> = MapExtra<'t, 'a, &'t [Token], Extra<'t>>;
type Side<F> = (Node<F>, Span);

fn of_class<'t, O: 't>(class: Class, read: fn(&Name) -> Option<O>) -> impl IntoRule<'t, O> {
    select_ref(move |token: &Token, extra: &mut Context<'t, '_>| {
        (token.class == class && extra.state().may_read(token)).then(|| read(&token.text))?
    })
}

fn labelled<'t, O: 't>(rule: impl IntoRule<'t, O>, label: &'static str) -> Rule<'t, O> {
    if building::is_fast() { rule.boxed() } else { rule.labelled(label).boxed() }
}

fn span(extra: &mut Context<'_, '_>) -> Span {
    let tokens = extra.slice();
    let ends = tokens.first().zip(tokens.last());
    ends.map_or_else(Span::default, |(first, last)| first.span.to(last.span))
}

/// The shunting-yard algorithm: an operator waits until one that binds less tightly comes.
fn group<F, K>(
    first: Side<F>,
    rest: Vec<((Operator, K), Side<F>)>,
    build: impl Fn(K, Node<F>, Node<F>) -> F,
) -> Node<F> {
    if rest.is_empty() {
        return first.0;
    }
    let join = |(right, end): Side<F>, ((left, start), _, kind): (Side<F>, Operator, K)| {
        (Node::new(build(kind, left, right), start.to(end)), start.to(end))
    };
    let mut waiting = Vec::<(Side<F>, Operator, K)>::new();
    let mut current = first;
    for ((next, kind), operand) in rest {
        let binds_first = |(_, earlier, _): &mut (_, Operator, _)| {
            earlier.level() > next.level() || earlier.level() == next.level() && !next.groups_right
        };
        while let Some(left) = waiting.pop_if(binds_first) {
            current = join(current, left);
        }
        waiting.push((std::mem::replace(&mut current, operand), next, kind));
    }
    waiting.into_iter().rev().fold(current, join).0
}
