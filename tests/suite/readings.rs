//! A text is read quickly first, and with care only if that fails. The two must agree.

use plkit::fvae::{self, Form};
use plkit::syntax::grammar::{Grammar, Parser, token};
use plkit::syntax::{Node, Tree};
use plkit::{
    Language, Limits, Span, bfae, check::Generate, check::Generator, fiber, lazyrec, xfiber,
};

use crate::support::program_count;

fn outline<F: Tree>(tree: Node<F>) -> Vec<(&'static str, Span, usize)> {
    tree.walk().map(|(node, depth)| (node.label(), node.span(), depth)).collect()
}

/// Each program is also read without one of its tokens.
fn readings_agree<L: Generate>() {
    let limits = Limits::default();
    for (index, source) in Generator::of::<L>().programs(4).take(program_count(500)).enumerate() {
        let tokens = L::LEXICON.scan(&source, &limits).unwrap();
        let gap = tokens.as_slice()[index % tokens.as_slice().len()].span();
        for source in [format!("{} {}", &source[..gap.start], &source[gap.end..]), source] {
            let careful = L::LEXICON.scan(&source, &limits).unwrap().parse_tree(L::grammar());
            let place = |error: plkit::Diagnostic| error.span();
            assert_eq!(
                L::parse(&source, &limits).map(outline).map_err(place),
                careful.map(outline).map_err(place),
                "{source}"
            );
        }
    }
}

#[test]
fn both_readings_give_the_same_tree_with_the_same_spans() {
    readings_agree::<fvae::Fvae>();
    readings_agree::<bfae::Bfae>();
    readings_agree::<fiber::Fiber>();
    readings_agree::<xfiber::XFiber>();
    readings_agree::<lazyrec::LazyRec>();
}

#[test]
fn a_form_that_was_added_first_wins_also_in_a_row_of_definitions() {
    let grammar = || {
        Grammar::<Form>::build(|grammar| {
            let answer =
                token("answer").then(token("=")).then(token("0")).then(token(";")).then(token("0"));
            grammar.keyword("val", answer.map(|_| Form::Num(42.into())));
            fvae::extension::add_forms(grammar);
        })
    };
    let source = "val x = 1; val answer = 0; 0";
    let tokens = <fvae::Fvae>::LEXICON.scan(source, &Limits::default()).unwrap();
    assert_eq!(tokens.parse_program(grammar).unwrap().to_string(), "val x = 1; 42");
}
