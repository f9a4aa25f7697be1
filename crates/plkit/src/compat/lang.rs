use std::{fmt, path::Path, str::FromStr};

use crate::ChoiceError;

/// One of the built-in languages.
#[deprecated = "use `Registry::builtin` and its `Registration`s"]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lang {
    /// [FVAE](crate::fvae)
    Fvae,
    /// [BFAE](crate::bfae)
    Bfae,
    /// [FIBER](crate::fiber)
    Fiber,
    /// [X-FIBER](crate::xfiber)
    XFiber,
    /// [LazyRec](crate::lazyrec)
    LazyRec,
}

impl Lang {
    /// Every built-in language.
    pub const ALL: &[Self] = &[Self::Fvae, Self::Bfae, Self::Fiber, Self::XFiber, Self::LazyRec];

    /// The name, which is also the extension of its files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fvae => "fvae",
            Self::Bfae => "bfae",
            Self::Fiber => "fiber",
            Self::XFiber => "xfiber",
            Self::LazyRec => "lazyrec",
        }
    }

    /// The maker of its random programs.
    #[cfg(feature = "proptest")]
    pub fn generator(self) -> crate::check::Generator {
        let generator = crate::Registry::builtin()
            .language(self.name())
            .ok()
            .and_then(|language| language.generator());
        generator.expect("each built-in language is registered with its generator")
    }

    /// The language that the extension of `path` names.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }
}

/// Reads a name in any letter case. `x-fiber` works too.
impl FromStr for Lang {
    type Err = ChoiceError;

    fn from_str(text: &str) -> Result<Self, ChoiceError> {
        let name = if text.eq_ignore_ascii_case("x-fiber") { "xfiber" } else { text };
        let lang = Self::ALL.iter().find(|lang| lang.name().eq_ignore_ascii_case(name));
        lang.copied().ok_or_else(|| ChoiceError::unknown("language", text, Self::ALL))
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        plkit_diagnostics::pad(f, self.name())
    }
}
