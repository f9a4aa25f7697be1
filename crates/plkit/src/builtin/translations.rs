//! The translations between the five languages. Most are two or three of the crate's in a row.

use plkit_diagnostics::Result;

use crate::translate::{
    bfae_to_fiber, bfae_to_fvae, delay_arguments, fiber_to_fvae, fiber_to_lazyrec, fiber_to_xfiber,
    fvae_to_bfae, fvae_to_fiber, fvae_to_lazyrec, lazyrec_to_fiber, lazyrec_to_fvae,
    needs_laziness, xfiber_to_fiber,
};
use crate::{Translation, lazyrec};
use crate::{bfae::Bfae, fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, xfiber::XFiber};

pub(super) fn all() -> Vec<Translation> {
    [from_fvae(), from_bfae(), from_fiber(), from_xfiber(), from_lazyrec()].concat()
}

fn from_fvae() -> Vec<Translation> {
    vec![
        Translation::respelling::<Fvae, Fvae>("fvae", "fvae", unchanged),
        Translation::respelling::<Fvae, Bfae>("fvae", "bfae", |tree| Ok(fvae_to_bfae(tree))),
        Translation::respelling::<Fvae, Fiber>("fvae", "fiber", |tree| Ok(fvae_to_fiber(tree))),
        Translation::respelling::<Fvae, XFiber>("fvae", "xfiber", |tree| {
            Ok(fiber_to_xfiber(&fvae_to_fiber(tree)))
        }),
        Translation::respelling::<Fvae, LazyRec>("fvae", "lazyrec", |tree| {
            Ok(fvae_to_lazyrec(tree))
        }),
    ]
}

fn from_bfae() -> Vec<Translation> {
    vec![
        Translation::respelling::<Bfae, Fvae>("bfae", "fvae", bfae_to_fvae),
        Translation::respelling::<Bfae, Bfae>("bfae", "bfae", unchanged),
        Translation::new::<Bfae, Fiber>("bfae", "fiber", |tree| Ok(bfae_to_fiber(tree))),
        Translation::new::<Bfae, XFiber>("bfae", "xfiber", |tree| {
            Ok(fiber_to_xfiber(&bfae_to_fiber(tree)))
        }),
        Translation::new::<Bfae, LazyRec>("bfae", "lazyrec", |tree| match bfae_to_fvae(tree) {
            Ok(without_boxes) => Ok(fvae_to_lazyrec(&without_boxes)),
            Err(_) => fiber_to_lazyrec(&bfae_to_fiber(tree)),
        }),
    ]
}

fn from_fiber() -> Vec<Translation> {
    vec![
        Translation::respelling::<Fiber, Fvae>("fiber", "fvae", fiber_to_fvae),
        Translation::respelling::<Fiber, Bfae>("fiber", "bfae", |tree| {
            Ok(fvae_to_bfae(&fiber_to_fvae(tree)?))
        }),
        Translation::respelling::<Fiber, Fiber>("fiber", "fiber", unchanged),
        Translation::respelling::<Fiber, XFiber>("fiber", "xfiber", |tree| {
            Ok(fiber_to_xfiber(tree))
        }),
        Translation::new::<Fiber, LazyRec>("fiber", "lazyrec", fiber_to_lazyrec),
    ]
}

fn from_xfiber() -> Vec<Translation> {
    vec![
        Translation::respelling::<XFiber, Fvae>("xfiber", "fvae", fiber_to_fvae),
        Translation::respelling::<XFiber, Bfae>("xfiber", "bfae", |tree| {
            Ok(fvae_to_bfae(&fiber_to_fvae(tree)?))
        }),
        Translation::new::<XFiber, Fiber>("xfiber", "fiber", |tree| Ok(xfiber_to_fiber(tree))),
        Translation::respelling::<XFiber, XFiber>("xfiber", "xfiber", unchanged),
        Translation::new::<XFiber, LazyRec>("xfiber", "lazyrec", |tree| {
            fiber_to_lazyrec(&xfiber_to_fiber(tree))
        }),
    ]
}

/// Each eager language gets the respelling, for comparisons, and a translation that keeps the value.
fn from_lazyrec() -> Vec<Translation> {
    vec![
        Translation::respelling::<LazyRec, Fvae>("lazyrec", "fvae", lazyrec_to_fvae),
        Translation::new::<LazyRec, Fvae>("lazyrec", "fvae", |tree| {
            lazyrec_to_fvae(&delayed_if_needed(tree)?)
        }),
        Translation::respelling::<LazyRec, Bfae>("lazyrec", "bfae", |tree| {
            Ok(fvae_to_bfae(&lazyrec_to_fvae(tree)?))
        }),
        Translation::new::<LazyRec, Bfae>("lazyrec", "bfae", |tree| {
            Ok(fvae_to_bfae(&lazyrec_to_fvae(&delayed_if_needed(tree)?)?))
        }),
        Translation::respelling::<LazyRec, Fiber>("lazyrec", "fiber", lazyrec_to_fiber),
        Translation::new::<LazyRec, Fiber>("lazyrec", "fiber", |tree| {
            lazyrec_to_fiber(&delayed_if_needed(tree)?)
        }),
        Translation::respelling::<LazyRec, XFiber>("lazyrec", "xfiber", |tree| {
            Ok(fiber_to_xfiber(&lazyrec_to_fiber(tree)?))
        }),
        Translation::new::<LazyRec, XFiber>("lazyrec", "xfiber", |tree| {
            Ok(fiber_to_xfiber(&lazyrec_to_fiber(&delayed_if_needed(tree)?)?))
        }),
        Translation::respelling::<LazyRec, LazyRec>("lazyrec", "lazyrec", unchanged),
    ]
}

fn delayed_if_needed(program: &lazyrec::Expr) -> Result<lazyrec::Expr> {
    if needs_laziness(program) { delay_arguments(program) } else { Ok(program.clone()) }
}

fn unchanged<T: Clone>(program: &T) -> Result<T> {
    Ok(program.clone())
}
