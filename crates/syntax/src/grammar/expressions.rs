use std::rc::Rc;

use plkit_values::Name;

use super::{
    IntoRule, Parser, Rule, Suffix, before, chain, choice, committed_as, name, node, postfix,
};
use super::{building, fast, of_class, recursive, suffix, token};
use crate::expected::AN_EXPRESSION;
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
    /// What a syntax error calls one of the forms.
    label: &'static str,
    /// Each with the token that it is known by, if it has one.
    forms: Vec<(Option<&'static str>, Rule<'t, F>)>,
    /// The tokens whose forms are to be left out, once all forms have been added.
    dropped: Vec<&'static str>,
    groups: Vec<Rule<'t, Node<F>>>,
    suffixes: Vec<(Option<&'static str>, Rule<'t, Suffix<F>>)>,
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
                    for token in std::mem::take(&mut grammar.dropped) {
                        grammar.remove(token);
                    }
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

    /// Adds a form that is known by `token`, although it does not start with that: `=>` in `x => e`.
    /// An extension can leave it out by that token.
    pub fn form_known_by(&mut self, token: &'static str, form: impl IntoRule<'t, F>) {
        self.forms.push((Some(token), form.boxed()));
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

    /// Leaves out every form that is known by `keyword`, whenever that is added. A form is known by its
    /// keyword or its operator, a function by `=>`, a call by `(`, and a sequence by `;`. Of a prefix and
    /// an infix operator with one symbol, the prefix one goes first: leave out `-` twice to lose both.
    ///
    /// If the grammar has the token but no form is known by it, every program gets an error that says so.
    pub fn without(&mut self, keyword: &'static str) {
        self.dropped.push(keyword);
    }

    /// Adds what `add_forms` adds, except for the forms that are known by one of `tokens`. Unlike with
    /// [`without`](Self::without), you can then add forms of your own with the same tokens.
    pub fn inherit_without(&mut self, tokens: &[&'static str], add_forms: impl FnOnce(&mut Self)) {
        let mut inherited = Self::new(self.block(), self.expr(), self.tight.clone());
        add_forms(&mut inherited);
        for token in [tokens, &std::mem::take(&mut inherited.dropped)].concat() {
            inherited.remove(token);
        }
        self.forms.extend(inherited.forms);
        self.groups.extend(inherited.groups);
        self.suffixes.extend(inherited.suffixes);
        self.operators.extend(inherited.operators);
        self.sequence = self.sequence.take().or(inherited.sequence);
    }

    /// Sets what a syntax error says was expected in the place of one of these forms, such as "a type".
    /// That is "an expression" otherwise.
    pub fn called(&mut self, label: &'static str) {
        self.label = label;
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
        self.suffixes.push((None, suffix.boxed()));
    }

    /// Adds a suffix that is known by `token`, so that an extension can leave it out by that.
    pub fn suffix_known_by(&mut self, token: &'static str, suffix: impl IntoRule<'t, Suffix<F>>) {
        self.suffixes.push((Some(token), suffix.boxed()));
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
            label: AN_EXPRESSION,
            forms: Vec::new(),
            dropped: Vec::new(),
            groups: Vec::new(),
            suffixes: Vec::new(),
            operators: Vec::new(),
            sequence: None,
        }
    }

    /// Takes out the forms that are known by `token`.
    fn remove(&mut self, token: &'static str) {
        let is_its = |known_by: &Option<&str>| *known_by == Some(token);
        let forms = self.forms.extract_if(.., |(known_by, _)| is_its(known_by)).count();
        let suffixes = self.suffixes.extract_if(.., |(known_by, _)| is_its(known_by)).count();
        building::forget_token(token, forms + suffixes);
        let mut has_removed_any = forms + suffixes > 0;

        // An operator is not in the vocabulary until the grammar is finished.
        if !has_removed_any {
            let operators = self.operators.extract_if(.., |(operator, _)| operator.symbol == token);
            let sequence = self.sequence.take_if(|_| token == ";");
            has_removed_any = operators.count() > 0 || sequence.is_some();
        }
        building::record_removal(token, has_removed_any);
    }

    fn operands(self) -> Rule<'t, Node<F>> {
        let forms = Vec::from_iter(self.forms.into_iter().map(|(_, form)| form));
        let hole = node(of_class(Class::Hole, |_| Some(F::default())));
        let operands = if building::is_fast() {
            fast::committed(forms.into_iter().map(node).chain(self.groups).chain([hole]).collect())
        } else {
            let alternatives = [vec![node(choice(forms))], self.groups, vec![hole]].concat();
            committed_as(choice(alternatives), self.label)
        };
        let suffixes = Vec::from_iter(self.suffixes.into_iter().map(|(_, suffix)| suffix));
        if suffixes.is_empty() { operands } else { postfix(operands, choice(suffixes)) }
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
