//! TRFAE's types, forms and grammar. It has all of RFAE's forms, except that functions have types.

use plkit::Name;
use plkit::fvae::{self, extension::map_tree};
use plkit::syntax::grammar::{Grammar, Parser, Rule, before, name, suffix, token};
use plkit::syntax::{
    Construct, ErrorContext, Includes, Lexicon, Node, Operator, Print, Spelling, Tree,
};

use crate::rfae::syntax::{self as rfae, RfaeForm};

pub(super) type Type = Node<TypeForm>;
pub(super) type Form = fvae::Form<Own>;
pub(super) type Expr = Node<Form>;

/// Types are a tree of their own.
#[derive(Clone, Default, PartialEq, Tree, Print)]
pub(super) enum TypeForm {
    #[default]
    #[print("Number", judgment = "num")]
    Num,
    #[print("Boolean", judgment = "bool")]
    Bool,
    #[print(infix = ARROW, judgment = "→")]
    Arrow(Type, Type),
}

const ARROW: Operator = Operator::right("=>", 1);

/// The forms that TRFAE adds to FVAE.
#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
pub(super) enum Own {
    #[tree(include)]
    Rfae(RfaeForm<Form>),

    #[print("({param}: {param_type}) => {body}", judgment = "λ{param}:{param_type}.{body}")]
    Fun {
        #[tree(binds)]
        param: Name,
        #[tree(annotation)]
        param_type: Type,
        body: Expr,
    },

    #[tree(definition)]
    #[print("def {name}({param}: {param_type}): {result_type} = {body}; {rest}")]
    Rec {
        #[tree(binds)]
        name: Name,
        #[tree(binds = body)]
        param: Name,
        #[tree(annotation)]
        param_type: Type,
        #[tree(annotation)]
        result_type: Type,
        body: Expr,
        rest: Expr,
    },
}

pub(super) const LEXICON: Lexicon =
    rfae::LEXICON.extended().with_symbols(&[":"]).with_hints(hint).with_spellings(&[
        Spelling::new(Construct::Other("type annotations"), ":", "(x: Number) => a"),
        Spelling::new(Construct::Functions, "=>", "(x: Number) => a"),
        Spelling::new(Construct::Recursion, "def", "def f(x: Number): Number = a; b"),
    ]);

pub(super) fn add_forms(grammar: &mut Grammar<'_, Form>) {
    grammar.inherit_without(&["=>", "def"], rfae::add_forms);
    let ty = type_grammar();
    let parameter =
        token("(").ignore_then(name()).then_ignore(token(":")).then(before(ty.clone(), ")"));

    let function = parameter.clone().then_ignore(token("=>")).then(grammar.expr());
    let function = function
        .map(|((param, param_type), body)| Form::Extension(Own::Fun { param, param_type, body }));
    grammar.form_known_by("=>", function);

    let signature = name().then(parameter).then_ignore(token(":")).then(before(ty, "="));
    let head = signature.then(before(grammar.expr(), ";"));
    let head = head.map(|(((name, (param, param_type)), result_type), body)| {
        suffix(|rest| {
            Form::Extension(Own::Rec { name, param, param_type, result_type, body, rest })
        })
    });
    grammar.definition_with("def", head, grammar.block());
}

fn type_grammar<'t>() -> Rule<'t, Type> {
    Grammar::build(|grammar| {
        grammar.called("a type");
        grammar.form(token("Number").to(TypeForm::Num));
        grammar.form(token("Boolean").to(TypeForm::Bool));
        grammar.group(token("(").ignore_then(before(grammar.block(), ")")));
        grammar.infix(ARROW, TypeForm::Arrow);
    })
}

const FUNCTION_HINT: &str = "a function is written `(x: Number) => body`";

fn hint(context: &ErrorContext<'_>) -> Option<&'static str> {
    let is_in_signature = context
        .before()
        .take_while(|token| !matches!(*token, "=" | ";"))
        .any(|token| token == "def");
    match context.found() {
        _ if context.previous() == ":" => {
            Some("a type is `Number`, `Boolean`, or one such as `Number => Boolean`")
        }
        ":" if context.before().nth(1) == Some("val") => {
            Some("a `val` has no annotation: `val x = 1; body`")
        }
        "->" if matches!(context.previous(), "Number" | "Boolean") => {
            Some("the arrow of a type is `=>`, as in `Number => Boolean`")
        }
        "," if context.expects(")") => {
            Some("a function has one parameter, and a call has one argument")
        }
        _ if is_in_signature && context.expects(":") => {
            Some("a definition has both types: `def f(x: Number): Number = body; rest`")
        }
        "=>" | "->" | ":" => Some(FUNCTION_HINT),
        _ if context.previous() == ")" && context.expects("=>") => Some(FUNCTION_HINT),
        _ => None,
    }
}

/// The RFAE program that is left of `expr` without its annotations.
pub(super) fn erase_types(expr: &Expr) -> rfae::Expr {
    map_tree(expr, &|own, _| match own {
        Own::Rfae(form) => rfae::Form::inject(form.map_children(erase_types)),
        Own::Fun { param, body, .. } => rfae::Form::Fun(param.clone(), erase_types(body)),
        Own::Rec { name, param, body, rest, .. } => rfae::Form::inject(RfaeForm::Rec {
            name: name.clone(),
            param: param.clone(),
            body: erase_types(body),
            rest: erase_types(rest),
        }),
    })
}
