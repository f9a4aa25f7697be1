//! MFAE's forms, its grammar and its sugar.

use plkit::Name;
use plkit::fvae::{self, extension};
use plkit::syntax::grammar::{Grammar, Parser, name, token};
use plkit::syntax::{Construct, ErrorContext, Lexicon, Node, Print, Spelling, Tree};

pub(super) type Form = fvae::Form<Own>;
pub(super) type Expr = Node<Form>;

/// The forms that MFAE adds to FVAE.
#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
pub(super) enum Own {
    #[tree(definition)]
    #[print("var {0} = {1}; {2}")]
    Var(#[tree(binds = 2)] Name, Expr, Expr),
    #[print("{0} = {1}")]
    Assign(#[tree(uses)] Name, Expr),
    #[tree(definition)]
    #[print("{0}; {1}")]
    Seq(Expr, Expr),

    // The rest is sugar.
    #[print("{0} += {1}")]
    AddAssign(#[tree(uses)] Name, Expr),
    #[print("{0} *= {1}")]
    MulAssign(#[tree(uses)] Name, Expr),
}

pub(super) const LEXICON: Lexicon = extension::LEXICON
    .extended()
    .without_keywords(&["val"])
    .with_keywords(&["var"])
    .with_symbols(&["+=", "*="])
    .with_open_forms(&[("var", ";")])
    .with_hints(hint)
    .with_spellings(&[
        Spelling::new(Construct::Other("mutable variables"), "var", "var x = a; b"),
        Spelling::new(Construct::Definitions, "var", "var x = a; b"),
        Spelling::new(Construct::Sequences, ";", "a; b"),
    ]);

pub(super) fn add_forms(grammar: &mut Grammar<'_, Form>) {
    // These come first, or else FVAE's grammar would take the `x` of `x = e` for a whole expression.
    add_assignment(grammar, "=", Own::Assign);
    add_assignment(grammar, "+=", Own::AddAssign);
    add_assignment(grammar, "*=", Own::MulAssign);
    grammar.definition("var", |name, init, body| Form::Extension(Own::Var(name, init, body)));
    grammar.sequence(|first, second| Form::Extension(Own::Seq(first, second)));
    grammar.inherit_without(&["val"], extension::add_forms);
}

/// Adds `x symbol e`.
fn add_assignment(
    grammar: &mut Grammar<'_, Form>,
    symbol: &'static str,
    form: fn(Name, Expr) -> Own,
) {
    let parts = name().then_ignore(token(symbol)).then(grammar.expr());
    let assignment = parts.map(move |(name, right_side)| Form::Extension(form(name, right_side)));
    grammar.form_known_by(symbol, assignment);
}

fn hint(context: &ErrorContext<'_>) -> Option<&'static str> {
    (context.previous() == "val").then_some("a definition is written `var x = 1; body`")
}

/// ⟦x += e⟧ = x = x + ⟦e⟧, and ⟦x *= e⟧ = x = x * ⟦e⟧
pub(super) fn desugar(expr: &Expr) -> Expr {
    let expr = expr.map_children(desugar);
    let here = |form| Expr::new(form, expr.span());
    let old_value = |name: &Name| here(Form::Id(name.clone()));
    let (name, new_value) = match expr.form() {
        Form::Extension(Own::AddAssign(name, operand)) => {
            (name, Form::Add(old_value(name), operand.clone()))
        }
        Form::Extension(Own::MulAssign(name, operand)) => {
            (name, Form::Mul(old_value(name), operand.clone()))
        }
        _ => return expr,
    };
    here(Form::Extension(Own::Assign(name.clone(), here(new_value))))
}
