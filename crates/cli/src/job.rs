//! The flags of the commands that run or read programs and print what came of it.

use std::path::Path;

use plkit::{Limits, Registry, Source, Variant};

use crate::input::{Input, VariantFlags};
use crate::limits::LimitFlags;
use crate::output::{Format, Result};

/// How to print, and within which limits to work.
#[derive(clap::Args)]
pub(crate) struct Settings {
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    limits: LimitFlags,
}

/// One program, in one variant.
#[derive(clap::Args)]
pub(crate) struct Job {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    variant: VariantFlags,
    #[command(flatten)]
    settings: Settings,
}

impl Settings {
    pub(crate) fn is_json(&self) -> bool {
        self.format.is_json()
    }

    pub(crate) fn limits(&self) -> Limits {
        self.limits.limits()
    }
}

impl Job {
    pub(crate) fn file(&self) -> Option<&Path> {
        self.input.file()
    }

    pub(crate) fn is_json(&self) -> bool {
        self.settings.is_json()
    }

    pub(crate) fn load(&self, registry: &Registry) -> Result<(Variant, Source, Limits)> {
        let limits = self.settings.limits();
        let (variant, source) =
            self.input.load(&self.variant, registry, &limits, self.is_json())?;
        Ok((variant, source, limits))
    }
}
