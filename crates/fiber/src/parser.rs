use std::rc::Rc;

use plkit_diagnostics::Span;
use plkit_syntax::grammar::{Grammar, IntoRule, IterParser, Parser, Rule, Suffix, before, choice};
use plkit_syntax::grammar::{
    committed, digits, distinct, integer, list, name, placed, suffix, token,
};
use plkit_syntax::{Construct, ErrorContext, Lexicon, Spelling};
use plkit_values::{Int, Name};

use crate::{BinaryOp, Expr, Form, Lambda, ListOp, Type, UnaryOp};

const INFIX: &str = "infix operators";
const SPELLINGS: &[Spelling] = &[
    Spelling::new(Construct::Addition, "+", "a + b").called(INFIX),
    Spelling::new(Construct::Multiplication, "*", "a * b").called(INFIX),
    Spelling::new(Construct::Definitions, "val", "val x = a; b").called("`val` definitions"),
    Spelling::new(Construct::Functions, "=>", "x => a").called("functions written with `=>`"),
    Spelling::new(Construct::Calls, "(", "f(a)"),
    Spelling::new(Construct::ParameterLists, "=>", "(x, y) => a"),
    Spelling::new(Construct::Subtraction, "-", "a - b").called(INFIX),
    Spelling::new(Construct::Division, "/", "a / b").called(INFIX),
    Spelling::new(Construct::Remainder, "%", "a % b").called(INFIX),
    Spelling::new(Construct::Comparisons, "==", "a == b"),
    Spelling::new(Construct::Comparisons, "!=", "a != b"),
    Spelling::new(Construct::Comparisons, "<", "a < b"),
    Spelling::new(Construct::Comparisons, "<=", "a <= b"),
    Spelling::new(Construct::Comparisons, ">", "a > b"),
    Spelling::new(Construct::Comparisons, ">=", "a >= b"),
    Spelling::new(Construct::Booleans, "!", "!a"),
    Spelling::new(Construct::Booleans, "&&", "a && b"),
    Spelling::new(Construct::Booleans, "||", "a || b"),
    Spelling::new(Construct::Conditionals, "if", "if (c) a else b").called("`if`"),
    Spelling::new(Construct::Conditionals, "else", "if (c) a else b").called("`if`"),
    Spelling::new(Construct::Tuples, ",", "(a, b)"),
    Spelling::new(Construct::Members, ".", "a._1"),
    Spelling::new(Construct::Lists, "::", "a :: b"),
    Spelling::new(Construct::Recursion, "def", "def f(x) = a; b").called("`def`"),
];

/// FIBER's tokens and hints.
pub const LEXICON: Lexicon = Lexicon::new(&["true", "false", "val", "def", "Nil", "if", "else"])
    .with_open_forms(&[("=>", "=>"), ("val", ";"), ("if", "else")])
    .with_hints(hint)
    .with_spellings(SPELLINGS);

/// Adds FIBER's forms to `grammar`. Its operators have the precedences from 1, for `::`, to 6. Where
/// an extension adds sequences, they need brackets inside any of FIBER's forms.
pub fn add_forms<X>(grammar: &mut Grammar<'_, Form<X>>) {
    let expr = grammar.expr();
    grammar.form_known_by("=>", function(expr.clone()));
    grammar.form(leaf());
    for op in UnaryOp::ALL {
        grammar.prefix(op.symbol(), move |operand| Form::Unary(op, operand));
    }
    grammar.keyword("if", conditional(expr.clone()));
    grammar.definition_with("val", val(expr.clone()), expr.clone());
    grammar.form_known_by("def", group(expr));
    grammar.group(brackets(grammar.block()));
    grammar.suffix_known_by("(", call(grammar.block()));
    grammar.suffix_known_by(".", member());
    for op in BinaryOp::ALL {
        grammar.infix(op.operator(), move |left, right| Form::Binary(op, left, right));
    }
}

fn leaf<'t, X>() -> Rule<'t, Form<X>> {
    choice((
        name().map(Form::Id),
        integer().map(Form::Int),
        token("true").map(|()| Form::Bool(true)),
        token("false").map(|()| Form::Bool(false)),
        token("Nil").map(|()| Form::Nil),
    ))
    .boxed()
}

/// `(e)`, `{e}` and tuples. Reading `(e)` and a tuple as one list saves going back over `e`.
fn brackets<X>(expr: Rule<'_, Expr<X>>) -> Rule<'_, Expr<X>> {
    let round = placed(list(expr.clone())).filter_map(|(elements, span)| match &elements[..] {
        [] => None,
        [only] => Some(only.clone()),
        _ => Some(Expr::new(Form::Tuple(elements), span)),
    });
    round.or(token("{").ignore_then(before(expr, "}"))).boxed()
}

fn conditional<X>(expr: Rule<'_, Expr<X>>) -> Rule<'_, Form<X>> {
    let test = token("(").ignore_then(before(expr.clone(), ")"));
    let parts = test.then(before(expr.clone(), "else")).then(expr);
    parts.map(|((test, yes), no)| Form::If(test, yes, no)).boxed()
}

/// What stands between `val` and the body.
fn val<X>(expr: Rule<'_, Expr<X>>) -> Rule<'_, Suffix<Form<X>>> {
    let init = token("=").ignore_then(before(expr, ";"));
    let single =
        name().then(init.clone()).map(|(name, init)| suffix(|body| Form::Val(name, init, body)));
    let pattern = distinct_names(names(2), "name").then(init);
    let pattern = pattern.map(|(names, init)| suffix(|body| Form::ValTuple(names, init, body)));
    single.or(pattern).boxed()
}

fn function<X>(expr: Rule<'_, Expr<X>>) -> Rule<'_, Form<X>> {
    let single = placed(name()).map(|param| vec![param]);
    let params = distinct_names(single.or(names(0)).then_ignore(token("=>")), "parameter");
    params.then(expr).map(|(params, body)| Form::Fun(Lambda { params, body })).boxed()
}

/// Consecutive `def`s and the expression after them.
fn group<X>(expr: Rule<'_, Expr<X>>) -> Rule<'_, Form<X>> {
    let params = distinct_names(names(0), "parameter").then_ignore(token("="));
    let lambda =
        params.then(before(expr.clone(), ";")).map(|(params, body)| Lambda { params, body });
    let def = committed(token("def").ignore_then(placed(name())).then(lambda));
    let defs = distinct(def.repeated().at_least(1).collect(), "function");
    defs.then(expr).map(|(functions, body)| Form::Rec(functions, body)).boxed()
}

fn call<X>(expr: Rule<'_, Expr<X>>) -> Rule<'_, Suffix<Form<X>>> {
    list(expr).map(|arguments| suffix(|callee| Form::App(callee, arguments))).boxed()
}

/// A dot and what follows it.
fn member<'t, X>() -> Rule<'t, Suffix<Form<X>>> {
    let member = choice(ListOp::ALL.map(|op| token(op.name()).to(op)));
    let ty = choice(Type::ALL.map(|ty| token(ty.name()).to(ty)));
    let test = token("isInstanceOf").ignore_then(ty.delimited_by(token("["), token("]")));
    let after_dot = choice((
        member.map(|op| suffix(move |list| Form::Member(list, op))),
        test.map(|ty| suffix(move |tested| Form::Test(tested, ty))),
        index().map(|index| suffix(|tuple| Form::Proj(tuple, index))),
    ));
    token(".").ignore_then(after_dot).boxed()
}

/// `_1`, which may also be written `_ 1`.
fn index<'t>() -> Rule<'t, Int> {
    let apart = token("_").ignore_then(digits());
    let joined = name().filter_map(|word| word.strip_prefix('_').map(Name::from));
    let number = |digits: Name| digits.parse().ok().filter(|_| !digits.starts_with('0'));
    apart.or(joined).filter_map(number).labelled("an index such as `_1`").boxed()
}

/// `(x, y, …)`, with `at_least` so many names.
fn names<'t>(at_least: usize) -> Rule<'t, Vec<(Name, Span)>> {
    let names = placed(name()).separated_by(token(",")).at_least(at_least).collect();
    names.delimited_by(token("("), token(")")).boxed()
}

fn distinct_names<'t>(
    names: impl IntoRule<'t, Vec<(Name, Span)>>,
    role: &'static str,
) -> Rule<'t, Rc<[Name]>> {
    let names = names.map(|names| names.into_iter().map(|name| (name, ())).collect());
    distinct(names, role).map(|names| names.into_iter().map(|(name, ())| name).collect()).boxed()
}

fn hint(context: &ErrorContext<'_>) -> Option<&'static str> {
    // An extension may have left out the form that a hint recommends.
    let has_if = !context.has_left_out("if");
    match (context.previous(), context.found()) {
        // X-FIBER's keywords are plain names here, so the error comes just after one, or at `catch`.
        (word @ ("vcc" | "return" | "throw" | "try"), _) | (_, word @ "catch")
            if !context.has(word) =>
        {
            Some(crate::primitives::CONTROL_HINT)
        }
        _ if has_if && context.expects("else") && !context.after().any(|token| token == "else") => {
            Some("every `if` has an `else`: `if (test) a else b`")
        }
        ("if", _) if has_if => Some("the condition stands in brackets: `if (test) a else b`"),
        (_, "->") if context.expects("=>") && !context.has_left_out("=>") => {
            Some("a function is written `x => body`")
        }
        (".", "_0") if !context.has_left_out(".") => {
            Some("the elements of a tuple are numbered from 1")
        }
        (_, "=") if context.expects(")") && context.has("==") => Some("equality is written `==`"),
        (_, "[") if context.expects_expression() && context.has("::") => {
            Some("a list is written `1 :: 2 :: Nil`")
        }
        (_, "def") if context.expects(";") => Some("end the definition before this one with `;`"),
        _ => None,
    }
}
