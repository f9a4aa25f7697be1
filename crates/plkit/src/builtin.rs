//! The registration of the five languages.

use crate::session::{Eager, Lazy};
use crate::{
    Choice, Chosen, Course, InPlaceStore, Registration, Registry, ScopingKind, Strategy, Variant,
};
use crate::{bfae::Bfae, fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, xfiber::XFiber};

const SCOPING: Strategy = Strategy::new("scoping", &["static", "dynamic"]);
const STORE: Strategy = Strategy::new("store", &["persistent", "in-place"]).not_compared();
const ENGINES: Strategy = Strategy::new("engine", &["rules", "vm"]).optional().not_compared();
const FORCE: Strategy =
    Strategy::new("forcing", &["force"]).optional().not_compared().with_number();

/// `registration` with what `check` needs: the generator of `language`, and its known mistakes under
/// static and under dynamic scoping. Both need the feature `proptest`.
macro_rules! checkable {
    ($registration:expr, $language:ty, static: $when_static:ident, dynamic: $when_dynamic:ident) => {{
        let registration = $registration;
        #[cfg(feature = "proptest")]
        let registration = registration
            .with_generator(crate::check::Generator::of::<$language>())
            .with_known_mistakes(|chosen| match scoping(chosen) {
                ScopingKind::Static => crate::KnownMistakes::$when_static,
                ScopingKind::Dynamic => crate::KnownMistakes::$when_dynamic,
            });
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
    let fvae = Registration::try_new("fvae", with_vm!(Fvae))
        .with_title("FVAE")
        .with_course(Course::Cose212)
        .with_strategy(SCOPING)
        .with_strategy(ENGINES)
        .with_repl_backend(|chosen| Eager::new(Fvae::new().with_scoping(scoping(chosen))));
    checkable!(fvae, Fvae, static: Bfae, dynamic: DynamicBfae)
}

fn bfae() -> Registration {
    let bfae = Registration::try_new("bfae", bfae_variant)
        .with_title("BFAE")
        .with_course(Course::Cose212)
        .with_strategy(SCOPING)
        .with_strategy(STORE)
        .with_strategy(ENGINES)
        // An input that fails must change no box, so the REPL always uses the persistent store.
        .with_repl_backend(|chosen| Eager::new(Bfae::new().with_scoping(scoping(chosen))));
    checkable!(bfae, Bfae, static: Bfae, dynamic: DynamicBfae)
}

/// A store that is asked for by name is used by the rules. Otherwise the VM may run the program.
fn bfae_variant(chosen: &Chosen) -> Result<Variant, String> {
    let is_persistent = chosen.asks_for("persistent");
    let is_in_place = chosen.has("in-place");
    if !is_persistent && !is_in_place {
        return with_vm!(Bfae)(chosen);
    }
    if chosen.has("vm") {
        return Err("the vm has a store of its own".into());
    }
    let language = Bfae::new().with_scoping(scoping(chosen));
    if is_persistent {
        Ok(Variant::new(language))
    } else {
        Ok(Variant::new(language.with_store(InPlaceStore::default())))
    }
}

fn fiber() -> Registration {
    let fiber = Registration::try_new("fiber", with_vm!(Fiber))
        .with_title("FIBER")
        .with_course(Course::Cs320)
        .with_strategy(SCOPING)
        .with_strategy(ENGINES)
        .with_repl_backend(|chosen| Eager::new(Fiber::new().with_scoping(scoping(chosen))));
    checkable!(fiber, Fiber, static: XFiber, dynamic: DynamicXFiber)
}

fn xfiber() -> Registration {
    let xfiber = Registration::try_new("xfiber", with_vm!(XFiber))
        .with_title("X-FIBER")
        .with_alias("x-fiber")
        .with_course(Course::Cs320)
        .with_strategy(SCOPING)
        .with_strategy(ENGINES)
        .with_repl_backend(|chosen| Eager::new(XFiber::new().with_scoping(scoping(chosen))));
    checkable!(xfiber, XFiber, static: XFiber, dynamic: DynamicXFiber)
}

fn lazyrec() -> Registration {
    let lazyrec = Registration::try_new("lazyrec", lazyrec_variant)
        .with_title("LazyRec")
        .with_strategy(ENGINES)
        .with_strategy(FORCE)
        .with_repl_backend(|chosen| Lazy {
            language: lazyrec_language(chosen),
            forces: chosen.has("force"),
        });
    checkable!(lazyrec, LazyRec, static: LazyRec, dynamic: LazyRec)
}

fn lazyrec_variant(chosen: &Chosen) -> Result<Variant, String> {
    let language = lazyrec_language(chosen);
    #[cfg(feature = "vm")]
    if !chosen.has("rules") {
        return Ok(Variant::new(language.clone()).with_engine(crate::vm::Vm::from(language)));
    }
    if chosen.has("vm") {
        return Err("the vm needs the feature `vm`".into());
    }
    Ok(Variant::new(language))
}

fn lazyrec_language(chosen: &Chosen) -> LazyRec {
    if !chosen.has("force") {
        return LazyRec::new();
    }
    let records = chosen.number("force").unwrap_or(Choice::FORCED_RECORDS);
    LazyRec::new().with_force(records)
}

fn scoping(chosen: &Chosen) -> ScopingKind {
    if chosen.has("dynamic") { ScopingKind::Dynamic } else { ScopingKind::Static }
}
