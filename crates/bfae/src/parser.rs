use plkit_fvae::{Form, extension};
use plkit_syntax::grammar::{Grammar, Parser, before, suffix, token};
use plkit_syntax::{Construct, Includes, Lexicon, Spelling};

use crate::box_form::BoxForm;

const SPELLINGS: &[Spelling] = &[
    Spelling::new(Construct::Boxes, "Box", "Box(a)"),
    Spelling::new(Construct::Boxes, "get", "b.get"),
    Spelling::new(Construct::Boxes, "set", "b.set(a)"),
    Spelling::new(Construct::Sequences, ";", "a; b"),
];

/// BFAE's tokens and hints.
pub const LEXICON: Lexicon =
    extension::LEXICON.extended().with_keywords(&["Box"]).with_spellings(SPELLINGS);

/// Adds BFAE's forms to `grammar`, FVAE's among them. `.get` and `.set` are known by `.`.
pub fn add_forms<X: Includes<BoxForm<Form<X>>>>(grammar: &mut Grammar<'_, Form<X>>) {
    extension::add_forms(grammar);
    let argument = token("(").ignore_then(before(grammar.block(), ")"));
    let get = token("get").map(|()| suffix(|target| Form::inject(BoxForm::GetBox(target))));
    let set = token("set")
        .ignore_then(argument.clone())
        .map(|content| suffix(|target| Form::inject(BoxForm::SetBox(target, content))));
    grammar.keyword("Box", argument.map(BoxForm::NewBox).map(Form::inject));
    grammar.suffix_known_by(".", token(".").ignore_then(get.or(set)));
    grammar.sequence(|first, second| Form::inject(BoxForm::Seq(first, second)));
}
