use std::rc::Rc;

use plkit_values::Name;

use super::{IntoRule, Parser, Rule, Suffix, before, chain, choice, name, node, operand, postfix};
use super::{building, fast, of_class, recursive, suffix, token};
use crate::{Node, Operator, token::Class};

type Join<'t, F> = Box<dyn Fn(Node<F>, Node<F>) -> F + 't>;

/// A grammar of expressions while it is being put together. A language adds its forms, and so can
/// a language that extends it. Where two forms start alike, the one that was added first is tried
/// first.
///
/// ```
/// use plkit_syntax::grammar::{Grammar, Parser, bracketed, integer};
/// use plkit_syntax::{Node, Operator};
///
/// #[derive(Default)]
/// enum Form {
///     #[default]
///     Unread,
///     Num(plkit_values::Int),
///     Power(Node<Form>, Node<Form>),
/// }
///
/// let lexicon = plkit_syntax::Lexicon::new(&[]).with_symbols(&["^"]);
/// let tokens = lexicon.scan("2 ^ (3)", &Default::default())?;
/// let tree = tokens.parse(Grammar::build(|grammar| {
///     grammar.form(integer().map(Form::Num));
///     grammar.group(bracketed(grammar.block()));
///     grammar.infix(Operator::right("^", 1), Form::Power);
/// }))?;
/// assert!(matches!(tree.form(), Form::Power(..)));
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
pub struct Grammar<'t, F: 'static> {
    block: Rule<'t, Node<F>>,
    expr: Rule<'t, Node<F>>,
    tight: Rule<'t, Node<F>>,
    /// Each with its keyword, if it can be taken out by that.
    forms: Vec<(Option<&'static str>, Rule<'t, F>)>,
    dropped: Vec<&'static str>,
    groups: Vec<Rule<'t, Node<F>>>,
    suffixes: Vec<Rule<'t, Suffix<F>>>,
    operators: Vec<(Operator, Join<'t, F>)>,
    sequence: Option<Join<'t, F>>,
}

impl<'t, F: Default> Grammar<'t, F> {
    /// The parser of whole programs that have what `add` adds.
    pub fn build(add: impl FnOnce(&mut Self)) -> Rule<'t, Node<F>> {
        let mut operators = Vec::new();
        let mut sequence = None;
        recursive(|block| {
            let expr = recursive(|expr| {
                let tight = recursive(|tight| {
                    let mut grammar = Self::new(block.boxed(), expr.boxed(), tight.boxed());
                    add(&mut grammar);
                    operators = std::mem::take(&mut grammar.operators);
                    sequence = grammar.sequence.take();
                    grammar.operands()
                });
                joined(tight.boxed(), operators)
            });
            joined(
                expr.boxed(),
                Vec::from_iter(sequence.map(|join| (Operator::left(";", 0), join))),
            )
        })
        .boxed()
    }

    /// Anything at all: what stands in brackets, or as the body of a definition.
    pub fn block(&self) -> Rule<'t, Node<F>> {
        self.block.clone()
    }

    /// An expression that reaches as far right as it can, but stops at `;`.
    pub fn expr(&self) -> Rule<'t, Node<F>> {
        self.expr.clone()
    }

    /// Adds a form that can start an expression.
    pub fn form(&mut self, form: impl IntoRule<'t, F>) {
        self.forms.push((None, form.boxed()));
    }

    /// Adds a form that is `keyword` and then `rest`.
    pub fn keyword(&mut self, keyword: &'static str, rest: impl IntoRule<'t, F>) {
        self.forms.push((Some(keyword), token(keyword).ignore_then(rest).boxed()));
    }

    /// Adds `keyword name = expr; block`.
    pub fn definition(
        &mut self,
        keyword: &'static str,
        form: impl Fn(Name, Node<F>, Node<F>) -> F + 'static,
    ) {
        let (parts, form) =
            (name().then_ignore(token("=")).then(before(self.expr(), ";")), Rc::new(form));
        let head = parts.map(move |(name, init)| {
            let form = form.clone();
            suffix(move |body| form(name, init, body))
        });
        self.definition_with(keyword, head, self.block());
    }

    /// Adds `keyword head body`, where `head` gives what makes the form of the `body`.
    pub fn definition_with(
        &mut self,
        keyword: &'static str,
        head: impl IntoRule<'t, Suffix<F>>,
        body: Rule<'t, Node<F>>,
    ) {
        let head = head.boxed();
        if building::is_fast() {
            self.forms
                .push((Some(keyword), fast::definitions(keyword, head.clone(), body.clone())));
        }
        self.keyword(keyword, head.then(body).map(|(head, body)| head(body)));
    }

    /// Leaves out the form of `keyword`, whenever that is added.
    pub fn without(&mut self, keyword: &'static str) {
        self.dropped.push(keyword);
    }

    /// Adds an operand that need not be a node of its own, such as an expression in brackets.
    pub fn group(&mut self, group: impl IntoRule<'t, Node<F>>) {
        self.groups.push(group.boxed());
    }

    /// Adds a prefix operator. It binds more tightly than any infix one, and less than a suffix.
    pub fn prefix(&mut self, symbol: &'static str, form: impl Fn(Node<F>) -> F + 't) {
        self.keyword(symbol, self.tight.clone().map(form));
    }

    /// Adds something that can follow an operand, such as a call.
    pub fn suffix(&mut self, suffix: impl IntoRule<'t, Suffix<F>>) {
        self.suffixes.push(suffix.boxed());
    }

    /// Adds a binary operator.
    pub fn infix(&mut self, operator: Operator, form: impl Fn(Node<F>, Node<F>) -> F + 't) {
        self.operators.push((operator, Box::new(form)));
    }

    /// Adds `e₁; e₂`, which binds loosest and groups to the left.
    pub fn sequence(&mut self, form: impl Fn(Node<F>, Node<F>) -> F + 't) {
        self.sequence = Some(Box::new(form));
    }

    fn new(block: Rule<'t, Node<F>>, expr: Rule<'t, Node<F>>, tight: Rule<'t, Node<F>>) -> Self {
        Self {
            block,
            expr,
            tight,
            forms: Vec::new(),
            dropped: Vec::new(),
            groups: Vec::new(),
            suffixes: Vec::new(),
            operators: Vec::new(),
            sequence: None,
        }
    }

    fn operands(mut self) -> Rule<'t, Node<F>> {
        self.forms
            .retain(|(keyword, _)| keyword.is_none_or(|keyword| !self.dropped.contains(&keyword)));
        let forms = Vec::from_iter(self.forms.into_iter().map(|(_, form)| form));
        let hole = node(of_class(Class::Hole, |_| Some(F::default())));
        let operands = if building::is_fast() {
            fast::committed(forms.into_iter().map(node).chain(self.groups).chain([hole]).collect())
        } else {
            operand(choice([vec![node(choice(forms))], self.groups, vec![hole]].concat()))
        };
        if self.suffixes.is_empty() { operands } else { postfix(operands, choice(self.suffixes)) }
    }
}

fn joined<'t, F>(
    operand: Rule<'t, Node<F>>,
    operators: Vec<(Operator, Join<'t, F>)>,
) -> Rule<'t, Node<F>> {
    if operators.is_empty() {
        return operand;
    }
    let (operators, joins): (Vec<_>, Vec<_>) = operators.into_iter().unzip();
    chain(operand, operators.into_iter().zip(0..), move |index: usize, left, right| {
        joins[index](left, right)
    })
}
