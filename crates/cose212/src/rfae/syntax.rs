//! RFAE's forms and its grammar. TRFAE has them too, so they are written for any language that
//! includes [`RfaeForm`].

use plkit::Name;
use plkit::fvae::{self, extension};
use plkit::syntax::grammar::{Grammar, Parser, before, integer, name, suffix, token};
use plkit::syntax::{
    Construct, ErrorContext, Includes, Lexicon, Node, Operator, Print, Spelling, Tree,
};

pub(crate) type Form = fvae::Form<Own>;
pub(crate) type Expr = Node<Form>;

/// What plain RFAE adds to FVAE: the group, and nothing else.
#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
pub(crate) enum Own {
    #[tree(include)]
    Rfae(RfaeForm<Form>),
}

/// The forms that RFAE adds to FVAE, in any language whose forms are `F`.
#[derive(Clone, Tree, Print)]
#[tree(form = F)]
pub(crate) enum RfaeForm<F: 'static> {
    #[print("{0}")]
    Bool(bool),
    #[print(infix = DIV)]
    Div(Node<F>, Node<F>),
    #[print(infix = MOD)]
    Mod(Node<F>, Node<F>),
    #[print(infix = EQ)]
    Eq(Node<F>, Node<F>),
    #[print(infix = LT)]
    Lt(Node<F>, Node<F>),
    #[print("if ({0}) {1} else {2}")]
    If(Node<F>, Node<F>, Node<F>),
    #[tree(definition)]
    #[print("def {name}({param}) = {body}; {rest}")]
    Rec {
        #[tree(binds)]
        name: Name,
        #[tree(binds = body)]
        param: Name,
        body: Node<F>,
        rest: Node<F>,
    },

    // The rest is sugar.
    #[print(prefix = "-")]
    Neg(Node<F>),
    #[print(prefix = "!")]
    Not(Node<F>),
    #[print(infix = SUB)]
    Sub(Node<F>, Node<F>),
    #[print(infix = NE)]
    Ne(Node<F>, Node<F>),
    #[print(infix = LE)]
    Le(Node<F>, Node<F>),
    #[print(infix = GT)]
    Gt(Node<F>, Node<F>),
    #[print(infix = GE)]
    Ge(Node<F>, Node<F>),
    #[print(infix = AND)]
    And(Node<F>, Node<F>),
    #[print(infix = OR)]
    Or(Node<F>, Node<F>),
}

/// The extension of FVAE in a language that has RFAE's forms.
pub(crate) trait WithRfae:
    Tree<fvae::Form<Self>> + Includes<RfaeForm<fvae::Form<Self>>>
{
}

impl<X: Tree<fvae::Form<X>> + Includes<RfaeForm<fvae::Form<X>>>> WithRfae for X {}

/// The constructor of a form with two children, such as `RfaeForm::Div`.
pub(crate) type Binary<F> = fn(Node<F>, Node<F>) -> RfaeForm<F>;

// There are two scales of precedence. On the usual one, FVAE's `*` has 2 and its `+` has 1. The loose
// operators have a scale of their own, all of which binds less tightly.
const DIV: Operator = Operator::left("/", 2);
const MOD: Operator = Operator::left("%", 2);
const SUB: Operator = Operator::left("-", 1);
const LT: Operator = Operator::left("<", 4).loose();
const LE: Operator = Operator::left("<=", 4).loose();
const GT: Operator = Operator::left(">", 4).loose();
const GE: Operator = Operator::left(">=", 4).loose();
const EQ: Operator = Operator::left("==", 3).loose();
const NE: Operator = Operator::left("!=", 3).loose();
const AND: Operator = Operator::left("&&", 2).loose();
const OR: Operator = Operator::left("||", 1).loose();

pub(crate) const LEXICON: Lexicon = extension::LEXICON
    .extended()
    .with_keywords(&["true", "false", "def", "if", "else"])
    .with_constants(&["true", "false"])
    .with_symbols(&["-"])
    .with_open_forms(&[("def", ";"), ("if", "else")])
    .with_hints(hint)
    .with_spellings(&[
        Spelling::new(Construct::Subtraction, "-", "a - b"),
        Spelling::new(Construct::Division, "/", "a / b"),
        Spelling::new(Construct::Remainder, "%", "a % b"),
        Spelling::new(Construct::Comparisons, "<", "a < b"),
        Spelling::new(Construct::Comparisons, "==", "a == b"),
        Spelling::new(Construct::Booleans, "true", "true"),
        Spelling::new(Construct::Booleans, "false", "false"),
        Spelling::new(Construct::Conditionals, "if", "if (a) b else c"),
        Spelling::new(Construct::Recursion, "def", "def f(x) = a; b"),
    ]);

/// Adds RFAE's forms to `grammar`, FVAE's among them.
pub(crate) fn add_forms<X: WithRfae>(grammar: &mut Grammar<'_, fvae::Form<X>>) {
    extension::add_forms(grammar);
    add_operators(grammar);
    let inject = <fvae::Form<X>>::inject;

    grammar.form(token("true").map(move |()| inject(RfaeForm::Bool(true))));
    grammar.form(token("false").map(move |()| inject(RfaeForm::Bool(false))));

    let test = token("(").ignore_then(before(grammar.block(), ")"));
    let parts = test.then(before(grammar.expr(), "else")).then(grammar.expr());
    grammar.keyword("if", parts.map(move |((test, yes), no)| inject(RfaeForm::If(test, yes, no))));

    let signature = name().then(name().delimited_by(token("("), token(")")));
    let head = signature.then_ignore(token("=")).then(before(grammar.expr(), ";"));
    let head = head.map(move |((name, param), body)| {
        suffix(move |rest| inject(RfaeForm::Rec { name, param, body, rest }))
    });
    grammar.definition_with("def", head, grammar.block());
}

fn add_operators<X: WithRfae>(grammar: &mut Grammar<'_, fvae::Form<X>>) {
    let inject = <fvae::Form<X>>::inject;

    // After a `)`, the lexer takes any `-` for an operator. But `if (a) -1 else 1` has the number -1.
    // So `-` and an integer are a form too.
    grammar.keyword("-", integer().map(|number| fvae::Form::Num(-number)));
    grammar.prefix("-", move |operand| inject(RfaeForm::Neg(operand)));
    grammar.prefix("!", move |operand| inject(RfaeForm::Not(operand)));

    let operators: [(Operator, Binary<fvae::Form<X>>); 11] = [
        (DIV, RfaeForm::Div),
        (MOD, RfaeForm::Mod),
        (SUB, RfaeForm::Sub),
        (LT, RfaeForm::Lt),
        (LE, RfaeForm::Le),
        (GT, RfaeForm::Gt),
        (GE, RfaeForm::Ge),
        (EQ, RfaeForm::Eq),
        (NE, RfaeForm::Ne),
        (AND, RfaeForm::And),
        (OR, RfaeForm::Or),
    ];
    for (operator, form) in operators {
        grammar.infix(operator, move |left, right| inject(form(left, right)));
    }
}

fn hint(context: &ErrorContext<'_>) -> Option<&'static str> {
    if context.previous() == "if" {
        Some("the condition stands in brackets: `if (test) a else b`")
    } else if context.expects("else") && !context.after().any(|token| token == "else") {
        Some("every `if` has an `else`: `if (test) a else b`")
    } else {
        None
    }
}
