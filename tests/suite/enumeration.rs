//! Every program up to a size.

use std::collections::{BTreeSet, HashMap, HashSet};

use plkit::check::{Dice, Differential, Generate, all_programs};
use plkit::fvae::{Expr, Form, Fvae};
use plkit::syntax::{Node, Part, Tree};
use plkit::{Name, bfae::Bfae, fiber::Fiber, lazyrec::LazyRec, xfiber::XFiber};

use crate::support::generator;

const NAMES: [&str; 7] = ["x", "y", "z", "a", "b", "c", "d"];
const OPERATIONS: [&str; 6] = ["plus", "add", "minus", "mult", "div", "cond"];

/// `tree` with its names as x, y, z in the order of their first occurrence, and with 1 for each number.
fn canonical<F: Tree>(tree: &Node<F>, names: &mut HashMap<Name, Name>) -> Node<F> {
    tree.rewrite(|part| match part {
        Part::Child(child) => *child = canonical(child, names),
        Part::Use(name) | Part::Bind(name) if !OPERATIONS.contains(&&**name) => {
            let next = NAMES[names.len()].into();
            *name = names.entry(name.clone()).or_insert(next).clone();
        }
        Part::Number(number) if !number.is_zero() => *number = 1.into(),
        _ => {}
    })
}

/// Every FVAE tree of `size` nodes over as many names.
fn by_brute_force(size: usize, names: &[&str]) -> Vec<Expr> {
    let mut forms = Vec::new();
    if size == 1 {
        forms.extend([0, 1].map(|number| Form::Num(number.into())));
        forms.extend(names.iter().map(|name| Form::Id((*name).into())));
        return forms.into_iter().map(Expr::from).collect();
    }
    for body in by_brute_force(size - 1, names) {
        forms.extend(names.iter().map(|name| Form::Fun((*name).into(), body.clone())));
    }
    for left_size in 1..size - 1 {
        for left in by_brute_force(left_size, names) {
            for right in by_brute_force(size - 1 - left_size, names) {
                forms.extend(
                    [Form::Add, Form::Mul, Form::App].map(|form| form(left.clone(), right.clone())),
                );
                forms.extend(
                    names.iter().map(|name| Form::Val((*name).into(), left.clone(), right.clone())),
                );
            }
        }
    }
    forms.into_iter().map(Expr::from).collect()
}

#[test]
fn fvae_has_each_program_once_up_to_renaming() {
    let trees = (1..=5).flat_map(|size| by_brute_force(size, &NAMES[..size]));
    let expected =
        BTreeSet::from_iter(trees.map(|tree| canonical(&tree, &mut HashMap::new()).to_string()));
    let mut sources = Vec::from_iter(all_programs::<Fvae>(5).map(|program| program.source));
    sources.sort();
    assert_eq!(sources, Vec::from_iter(expected));
}

#[test]
fn programs_come_smallest_first_parse_back_and_include_every_small_random_subterm() {
    fn size<F: Tree>(tree: &Node<F>) -> usize {
        let own_size = |(node, _): (Node<F>, usize)| {
            let mut binders = 0;
            node.inspect(|part| binders += usize::from(matches!(part, Part::Bind(_))));
            binders.max(1)
        };
        tree.walk().map(own_size).sum()
    }
    fn check<L: Generate<Form: PartialEq>>() {
        let all = Vec::from_iter(all_programs::<L>(4));
        assert!(all.is_sorted_by_key(|program| size(&program.tree)));
        assert!(
            all.iter().all(|program| plkit::check::laws::printing_parses_back::<L>(&program.tree))
        );
        let sources = HashSet::<_>::from_iter(all.iter().map(|program| program.source.as_str()));
        assert_eq!(sources.len(), all.len());

        let mut dice = Dice::new(99);
        let subterms =
            (0..1_000).flat_map(|_| L::generate(&mut dice, 20).walk()).map(|(node, _)| node);
        for subterm in subterms.filter(|subterm| size(subterm) <= 4) {
            let source = canonical(&subterm, &mut HashMap::new()).to_string();
            let binds_operation = source.contains("plus =");
            assert!(binds_operation || sources.contains(source.as_str()), "{source}");
        }
    }
    check::<Fvae>();
    check::<Bfae>();
    check::<Fiber>();
    check::<XFiber>();
    check::<LazyRec>();
}

#[test]
fn a_large_bound_costs_nothing_until_its_programs_are_asked_for() {
    assert_eq!(all_programs::<Fiber>(usize::MAX).take(1_000).count(), 1_000);
}

#[test]
fn enumeration_finds_a_disagreement_that_random_programs_miss_and_says_how_far_it_got() {
    let mut fvae = plkit::variant("fvae").unwrap();
    let mut odd = |source: &str| match source {
        "x => y => 1" => plkit::check::Answer::Value("2".into()),
        _ => plkit::check::Answer::from(crate::support::run("fvae", source)),
    };
    let search = Differential::new(generator("fvae")).with_count(0);
    let found = search.clone().with_enumeration(1_000).run(&mut fvae, &mut odd);
    assert_eq!(found.disagreement.unwrap().source, "x => y => 1");
    assert_eq!((found.is_smallest, found.agreement_up_to_size), (true, 2));

    // There are three programs of size 1, and four of size 2.
    for (count, size) in [(6, 1), (7, 2)] {
        let cut_short = search.clone().with_enumeration(count).run(&mut fvae, &mut odd);
        assert_eq!((cut_short.is_smallest, cut_short.agreement_up_to_size), (false, size));
    }
}
