//! The registration of the five languages.

use crate::session::{Eager, Lazy};
use crate::{
    Choice, Chosen, Course, InPlaceStore, Registration, Registry, ScopingKind, Strategy, Variant,
};
use crate::{bfae::Bfae, fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, xfiber::XFiber};

const SCOPING: Strategy = Strategy::new("scoping", &["static", "dynamic"]);
const STORE: Strategy = Strategy::new("store", &["persistent", "in-place"]).not_compared();
const RULES: Strategy = Strategy::new("engine", &["rules"]).optional().not_compared();
const ENGINES: Strategy = Strategy::new("engine", &["rules", "vm"]).optional().not_compared();
const FORCE: Strategy =
    Strategy::new("forcing", &["force"]).optional().not_compared().with_number();

/// `registration` with the generator of `language` and its `marking`, where there are generators.
macro_rules! generating {
    ($language:ty, $marking:ident, $registration:expr) => {{
        let registration = $registration;
        #[cfg(feature = "proptest")]
        let registration = {
            let mut with = registration.with_generator(crate::check::Generator::of::<$language>());
            with.marking = crate::examination::Marking::$marking;
            with
        };
        registration
    }};
}

/// The rules of `language`, with the VM for the runs that it can do.
macro_rules! with_vm {
    ($language:ident) => {
        |chosen: &Chosen| {
            let language = $language::new().with_scoping(scoping(chosen));
            #[cfg(feature = "vm")]
            if !chosen.has("rules") && !chosen.has("dynamic") {
                return Ok(
                    Variant::new(language.clone()).with_engine(crate::vm::Vm::from(language))
                );
            }
            if chosen.has("vm") {
                return Err("the vm needs static scoping, and the feature `vm`".into());
            }
            Ok(Variant::new(language))
        }
    };
}

impl Registry {
    /// FVAE, BFAE, FIBER, X-FIBER and LazyRec.
    pub fn builtin() -> Self {
        [fvae(), bfae(), fiber(), xfiber(), lazyrec()].into_iter().fold(Self::default(), Self::with)
    }
}

fn fvae() -> Registration {
    let fvae = Registration::try_new("fvae", with_vm!(Fvae)).with_title("FVAE");
    let fvae = fvae.with_desk(|chosen| Eager::new(Fvae::new().with_scoping(scoping(chosen))));
    let fvae = fvae.with_course(Course::Cose212);
    generating!(Fvae, of_bfae, fvae.with_strategy(SCOPING).with_strategy(ENGINES))
}

fn bfae() -> Registration {
    let bfae = Registration::try_new("bfae", |chosen| {
        let language = Bfae::new().with_scoping(scoping(chosen));
        match (chosen.asks_for("persistent"), chosen.has("in-place")) {
            (false, false) => with_vm!(Bfae)(chosen),
            _ if chosen.has("vm") => Err("the vm has a store of its own".into()),
            (true, _) => Ok(Variant::new(language)),
            (false, true) => Ok(Variant::new(language.with_store(InPlaceStore::default()))),
        }
    });
    // An input that fails changes no box, which takes a store that can be copied.
    let bfae = bfae.with_desk(|chosen| Eager::new(Bfae::new().with_scoping(scoping(chosen))));
    let bfae = bfae.with_title("BFAE").with_course(Course::Cose212).with_strategy(SCOPING);
    generating!(Bfae, of_bfae, bfae.with_strategy(STORE).with_strategy(ENGINES))
}

fn fiber() -> Registration {
    let fiber = Registration::try_new("fiber", with_vm!(Fiber)).with_title("FIBER");
    let fiber = fiber.with_desk(|chosen| Eager::new(Fiber::new().with_scoping(scoping(chosen))));
    generating!(
        Fiber,
        of_xfiber,
        fiber.with_course(Course::Cs320).with_strategy(SCOPING).with_strategy(ENGINES)
    )
}

fn xfiber() -> Registration {
    let xfiber = Registration::try_new("xfiber", with_vm!(XFiber)).with_title("X-FIBER");
    let xfiber = xfiber.with_desk(|chosen| Eager::new(XFiber::new().with_scoping(scoping(chosen))));
    let xfiber = xfiber.with_alias("x-fiber").with_course(Course::Cs320);
    generating!(XFiber, of_xfiber, xfiber.with_strategy(SCOPING).with_strategy(ENGINES))
}

fn lazyrec() -> Registration {
    fn build(chosen: &Chosen) -> LazyRec {
        let records = chosen.number("force").unwrap_or(Choice::FORCED_RECORDS);
        if chosen.has("force") { LazyRec::new().with_force(records) } else { LazyRec::new() }
    }
    let lazyrec = Registration::new("lazyrec", build)
        .with_desk(|chosen| Lazy { language: build(chosen), forces: chosen.has("force") });
    let lazyrec = lazyrec.with_title("LazyRec");
    generating!(LazyRec, of_lazyrec, lazyrec.with_strategy(RULES).with_strategy(FORCE))
}

fn scoping(chosen: &Chosen) -> ScopingKind {
    if chosen.has("dynamic") { ScopingKind::Dynamic } else { ScopingKind::Static }
}
