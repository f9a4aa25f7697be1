//! Where a program comes from, and which language it is in.

use std::io;
use std::path::{Path, PathBuf};

use plkit::syntax::ReadError;
use plkit::{Choice, Engine, Lang, Limits, ScopingKind, Source, StoreKind, Variant};

use crate::output::{self, Failure, Result, Status};

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Input {
    /// The program's file, or - for standard input
    file: Option<PathBuf>,
    /// The program itself
    #[arg(short = 'e', long = "expr", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

/// The flags that choose a variant.
#[derive(clap::Args)]
pub(crate) struct VariantFlags {
    /// fvae, bfae, fiber, xfiber or lazyrec, or a variant such as fvae:dynamic
    #[arg(long)]
    pub(crate) lang: Option<Choice>,
    /// static or dynamic [default: static]
    #[arg(long)]
    scoping: Option<ScopingKind>,
    /// BFAE's store: persistent or in-place [default: persistent]
    #[arg(long)]
    store: Option<StoreKind>,
    /// vm or rules [default: vm where there is one]
    #[arg(long)]
    engine: Option<Engine>,
    /// Evaluate the fields of LazyRec's result too, in up to 2000 records or as many as given
    #[arg(long, value_name = "RECORDS", require_equals = true)]
    force: Option<Option<usize>>,
}

impl Input {
    /// Reads the program and chooses its variant.
    pub(crate) fn load(
        &self,
        flags: &VariantFlags,
        limits: &Limits,
        json: bool,
    ) -> Result<(Variant, Source)> {
        // Waiting for standard input would be in vain if its language is unknown.
        if self.file.as_deref() == Some(Path::new("-")) {
            self.choice(flags)?;
        }
        let source = self.read(limits, json)?;
        Ok((self.choice(flags)?.variant()?, source))
    }

    /// Reads the program. A file that is too large is an outcome, so `json` has a say in it.
    pub(crate) fn read(&self, limits: &Limits, json: bool) -> Result<Source> {
        let source = match &self.file {
            Some(path) => read(path, limits),
            None => Ok(Source::new("<argument>", self.text.as_deref().unwrap_or_default())),
        };
        source.or_else(|error| {
            let ReadError::TooLarge(name, limit) = &error else { return Err(error.into()) };
            if json {
                output::conclude(&Err(limit.clone()), &Source::new(name, ""), json)?;
            }
            Err(Failure { status: Status::Limit, ..error.into() })
        })
    }

    /// The variant that `flags` and the file's extension choose.
    fn choice(&self, flags: &VariantFlags) -> Result<Choice> {
        let choice = flags.lang.or_else(|| Lang::of_path(self.file.as_ref()?).map(Choice::from));
        choice.map(|choice| flags.apply(choice)).ok_or_else(|| {
            let names = Vec::from_iter(Lang::ALL.iter().map(|lang| lang.name())).join(", ");
            let cause = match self.file.as_ref().filter(|path| *path != Path::new("-")) {
                Some(path) if let Some(extension) = path.extension() => {
                    format!("{} has the unknown extension .{}", path.display(), extension.display())
                }
                Some(path) => format!("{} has no extension", path.display()),
                None => "there is no file extension to tell the language by".into(),
            };
            Failure::usage(format!("{cause}; give --lang and one of {names}"))
        })
    }
}

impl VariantFlags {
    /// The choice of a command that has no file to tell the language by.
    pub(crate) fn required(&self) -> Result<Choice> {
        let lang = self.lang.ok_or_else(|| Failure::usage("give --lang and a language"))?;
        Ok(self.apply(lang))
    }

    pub(crate) fn apply(&self, mut choice: Choice) -> Choice {
        choice.scoping = self.scoping.unwrap_or(choice.scoping);
        choice.store = self.store.unwrap_or(choice.store);
        choice.engine = self.engine.or(choice.engine);
        choice.force = self.force.map(|it| it.unwrap_or(Choice::FORCED_RECORDS)).or(choice.force);
        choice
    }
}

/// Reads a file, or standard input for `-`.
pub(crate) fn read(path: &Path, limits: &Limits) -> std::result::Result<Source, ReadError> {
    if path == Path::new("-") {
        Source::read("<stdin>", io::stdin(), limits)
    } else {
        Source::open(path, limits)
    }
}
