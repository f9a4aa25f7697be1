//! The registration of the five languages. It uses only the public API, as any other language would.

mod translations;

use crate::{
    ChoiceError, Chosen, Course, InPlaceStore, Registration, Registry, ReplBackend, ScopingKind,
    Strategy, Variant,
};
use crate::{bfae::Bfae, fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, xfiber::XFiber};

/// The number of records that `lazyrec:force` evaluates.
pub(crate) const FORCED_RECORDS: usize = 2_000;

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

/// The variant of `language`. It uses the VM where `chosen` allows that, and otherwise the plain evaluator.
macro_rules! with_engine {
    ($language:expr, $chosen:expr) => {{
        let language = $language;
        let chosen: &Chosen = $chosen;
        let variant = Variant::new(language.clone());
        match chosen {
            #[cfg(feature = "vm")]
            _ if !chosen.has("rules") && !chosen.has("dynamic") => {
                Ok(variant.with_engine(crate::vm::Vm::from(language)))
            }
            _ if chosen.has("vm") && chosen.has("dynamic") => {
                Err("the vm needs static scoping".into())
            }
            _ if chosen.has("vm") => Err("the vm needs the feature `vm`".into()),
            _ => Ok(variant),
        }
    }};
}

/// The built-in variant with a name such as `fiber`, `fvae:dynamic` or `bfae:dynamic:in-place`.
///
/// ```
/// let xfiber = plkit::variant("xfiber")?;
/// assert_eq!(xfiber.run("1 + vcc k; k(2)", &plkit::Limits::default())?, "3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// Fails if the language or a strategy is unknown, or if two strategies do not go together.
pub fn variant(name: &str) -> Result<Variant, ChoiceError> {
    Registry::builtin().variant(name)
}

/// Every built-in language, under each scoping that it has.
pub fn all_variants() -> Vec<Variant> {
    Registry::builtin().all_variants()
}

impl Registry {
    /// FVAE, BFAE, FIBER, X-FIBER and LazyRec, with the translations between them.
    pub fn builtin() -> Self {
        let languages = [fvae(), bfae(), fiber(), xfiber(), lazyrec()];
        let registry = languages.into_iter().fold(Self::default(), Self::with);
        translations::all().into_iter().fold(registry, Self::with_translation)
    }
}

fn fvae() -> Registration {
    let language = |chosen: &Chosen| Fvae::new().with_scoping(scoping(chosen));
    let fvae = Registration::try_new("fvae", move |chosen| with_engine!(language(chosen), chosen))
        .with_title("FVAE")
        .with_course(Course::Cose212)
        .with_strategy(SCOPING)
        .with_strategy(ENGINES)
        .with_repl_backend(move |chosen| ReplBackend::new(language(chosen)));
    // FVAE is a part of BFAE, so their students make the same mistakes.
    checkable!(fvae, Fvae, static: Bfae, dynamic: DynamicBfae)
}

fn bfae() -> Registration {
    let language = |chosen: &Chosen| Bfae::new().with_scoping(scoping(chosen));
    let bfae = Registration::try_new("bfae", bfae_variant)
        .with_title("BFAE")
        .with_course(Course::Cose212)
        .with_strategy(SCOPING)
        .with_strategy(STORE)
        .with_strategy(ENGINES)
        // An input that fails must change no box, so the REPL always uses the persistent store.
        .with_repl_backend(move |chosen| ReplBackend::new(language(chosen)));
    checkable!(bfae, Bfae, static: Bfae, dynamic: DynamicBfae)
}

/// A store that is asked for by name is used by the rules. Otherwise the VM may run the program.
fn bfae_variant(chosen: &Chosen) -> Result<Variant, String> {
    let language = Bfae::new().with_scoping(scoping(chosen));
    let is_persistent = chosen.is_written("persistent");
    let is_in_place = chosen.has("in-place");
    if !is_persistent && !is_in_place {
        return with_engine!(language, chosen);
    }
    if chosen.has("vm") {
        return Err("the vm has a store of its own".into());
    }
    if is_persistent {
        Ok(Variant::new(language))
    } else {
        Ok(Variant::new(language.with_store(InPlaceStore::default())))
    }
}

fn fiber() -> Registration {
    let language = |chosen: &Chosen| Fiber::new().with_scoping(scoping(chosen));
    let fiber =
        Registration::try_new("fiber", move |chosen| with_engine!(language(chosen), chosen))
            .with_title("FIBER")
            .with_course(Course::Cs320)
            .with_strategy(SCOPING)
            .with_strategy(ENGINES)
            .with_repl_backend(move |chosen| ReplBackend::new(language(chosen)));
    // FIBER is a part of X-FIBER, so their students make the same mistakes.
    checkable!(fiber, Fiber, static: XFiber, dynamic: DynamicXFiber)
}

fn xfiber() -> Registration {
    let language = |chosen: &Chosen| XFiber::new().with_scoping(scoping(chosen));
    let xfiber =
        Registration::try_new("xfiber", move |chosen| with_engine!(language(chosen), chosen))
            .with_title("X-FIBER")
            .with_alias("x-fiber")
            .with_course(Course::Cs320)
            .with_strategy(SCOPING)
            .with_strategy(ENGINES)
            .with_repl_backend(move |chosen| ReplBackend::new(language(chosen)));
    checkable!(xfiber, XFiber, static: XFiber, dynamic: DynamicXFiber)
}

fn lazyrec() -> Registration {
    let lazyrec =
        Registration::try_new("lazyrec", |chosen| with_engine!(lazyrec_language(chosen), chosen))
            .with_title("LazyRec")
            .with_strategy(ENGINES)
            .with_strategy(FORCE)
            .with_repl_backend(|chosen| lazyrec_language(chosen).repl_backend());
    checkable!(lazyrec, LazyRec, static: LazyRec, dynamic: LazyRec)
}

fn lazyrec_language(chosen: &Chosen) -> LazyRec {
    if !chosen.has("force") {
        return LazyRec::new();
    }
    let records = chosen.number("force").unwrap_or(FORCED_RECORDS);
    LazyRec::new().with_force(records)
}

fn scoping(chosen: &Chosen) -> ScopingKind {
    if chosen.has("dynamic") { ScopingKind::Dynamic } else { ScopingKind::Static }
}
