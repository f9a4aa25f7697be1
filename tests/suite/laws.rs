//! What holds for every program.

use num_bigint::BigInt;
use plkit::check::{Differential, Generate, laws, programs};
use plkit::{Dynamic, Int, Language, lazyrec};
use plkit::{bfae::Bfae, fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, xfiber::XFiber};
use proptest::prelude::*;
use proptest::test_runner::TestError;

use crate::support::{generator, program_count, seeded};

fn holds<L: Generate>(law: impl Fn(&plkit::syntax::Node<L::Form>) -> bool) {
    let check = |program: plkit::check::Program<L::Form>| {
        prop_assert!(law(&program.tree));
        Ok(())
    };
    seeded(program_count(400) as u32).run(&programs::<L>(), check).unwrap();
}

pub(crate) fn agree(lang: &str, left: &str, right: &str) {
    let [mut left, mut right] = [left, right].map(|name| plkit::variant(name).unwrap());
    let search = Differential::new(generator(lang)).with_count(program_count(1_000)).with_seed(1);
    let report = search.run(&mut left, &mut right);
    assert_eq!(report.disagreement, None);
    assert!(report.inconclusive * 20 < report.programs);
}

#[test]
fn printing_then_parsing_gives_the_same_tree() {
    holds::<Fvae>(laws::printing_parses_back::<Fvae>);
    holds::<Bfae>(laws::printing_parses_back::<Bfae>);
    holds::<Fiber>(laws::printing_parses_back::<Fiber>);
    holds::<XFiber>(laws::printing_parses_back::<XFiber>);
    holds::<LazyRec>(laws::printing_parses_back::<LazyRec>);
}

#[test]
fn desugaring_keeps_the_meaning() {
    holds::<Bfae>(|tree| laws::desugaring_keeps_the_meaning(&Bfae::new(), tree));
    holds::<Fiber>(|tree| laws::desugaring_keeps_the_meaning(&Fiber::new(), tree));
    holds::<XFiber>(|tree| laws::desugaring_keeps_the_meaning(&XFiber::new(), tree));
}

#[test]
fn renaming_bound_names_changes_nothing() {
    holds::<Fvae>(|tree| laws::renaming_keeps_the_meaning(&Fvae::new(), tree));
    holds::<Bfae>(|tree| laws::renaming_keeps_the_meaning(&Bfae::new(), tree));
    holds::<Fiber>(|tree| laws::renaming_keeps_the_meaning(&Fiber::new(), tree));
    holds::<XFiber>(|tree| laws::renaming_keeps_the_meaning(&XFiber::new(), tree));
    // A function prints with its parameters' names.
    holds::<LazyRec>(|tree| {
        let shows_names = lazyrec::interp(tree).is_ok_and(|value| !value.names().is_empty());
        shows_names || laws::renaming_keeps_the_meaning(&LazyRec::new(), tree)
    });
}

#[test]
fn dynamic_scoping_breaks_the_renaming_law_and_proptest_shrinks_the_proof() {
    let dynamic = Fvae::new().with_scoping(Dynamic);
    let failure = seeded(2_000).run(&programs::<Fvae>(), |program| {
        prop_assert!(laws::renaming_keeps_the_meaning(&dynamic, &program.tree));
        Ok(())
    });
    let Err(TestError::Fail(_, smallest)) = failure else { panic!("{failure:?}") };
    assert!(!laws::renaming_keeps_the_meaning(&dynamic, &smallest.tree));
    assert!(smallest.source.len() <= 45, "{smallest}");
}

#[test]
fn the_two_stores_agree() {
    agree("bfae", "bfae", "bfae:in-place");
}

#[test]
fn the_languages_agree_on_what_they_share() {
    agree("fvae", "fvae", "bfae");
    agree("fiber", "fiber:rules", "xfiber:rules");
    agree("fiber", "fiber:dynamic", "xfiber:dynamic");
    // FIBER checks a callee later than FVAE does, so they may fail in different ways.
    holds::<Fvae>(|tree| {
        let (source, limits) = (tree.to_string(), plkit::check::test_limits());
        let fvae = Fvae::new().run(&source, &limits).map(|value| value.to_string());
        fvae.ok() == Fiber::new().run(&source, &limits).map(|value| value.to_string()).ok()
    });
}

#[test]
fn integers_agree_with_num_bigint_across_the_machine_word() {
    let near_an_edge =
        (prop::sample::select(&[0, 1, 31, 32, 62, 63, 64, 65][..]), -2..3, any::<bool>()).prop_map(
            |(bits, offset, negative)| {
                ((BigInt::from(1) << bits) + offset) * if negative { -1 } else { 1 }
            },
        );
    let int = |big: &BigInt| big.to_string().parse::<Int>().unwrap();
    let check = |(a, b): (BigInt, BigInt)| {
        let (x, y, divisible) = (int(&a), int(&b), b != BigInt::ZERO);
        prop_assert_eq!(
            [&x + &y, &x - &y, &x * &y, -&x],
            [&a + &b, &a - &b, &a * &b, -&a].each_ref().map(int)
        );
        prop_assert_eq!(x.checked_div(&y), divisible.then(|| int(&(&a / &b))));
        prop_assert_eq!(x.checked_rem(&y), divisible.then(|| int(&(&a % &b))));
        prop_assert_eq!((x.cmp(&y), x.to_string(), x.bits()), (a.cmp(&b), a.to_string(), a.bits()));
        prop_assert_eq!((&x + &y).to_i64(), i64::try_from(&a + &b).ok());
        Ok(())
    };
    seeded(5_000).run(&(near_an_edge.clone(), near_an_edge), check).unwrap();
}
