//! KFAE's one form of its own, and its grammar.

use plkit::Name;
use plkit::fvae::{self, extension};
use plkit::syntax::grammar::{Grammar, Parser, name, suffix, token};
use plkit::syntax::{Construct, Lexicon, Node, Print, Spelling, Tree};

pub(super) type Form = fvae::Form<Own>;
pub(super) type Expr = Node<Form>;

/// The form that KFAE adds to FVAE.
#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
pub(super) enum Own {
    #[print("vcc {0}; {1}")]
    Vcc(#[tree(binds)] Name, Expr),
}

pub(super) const LEXICON: Lexicon = extension::LEXICON
    .extended()
    .with_keywords(&["vcc"])
    .with_open_forms(&[("vcc", ";")])
    .with_spellings(&[Spelling::new(Construct::Continuations, "vcc", "vcc k; a")]);

pub(super) fn add_forms(grammar: &mut Grammar<'_, Form>) {
    extension::add_forms(grammar);
    let head = name().then_ignore(token(";"));
    let head = head.map(|name| suffix(|body| Form::Extension(Own::Vcc(name, body))));
    grammar.definition_with("vcc", head, grammar.block());
}
