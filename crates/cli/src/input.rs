//! Where a program comes from, and which language it is in.

use std::path::{Path, PathBuf};
use std::{fmt::Display, io};

use plkit::diagnostics::{brief, printable};
use plkit::semantics::ParseCache;
use plkit::syntax::ReadError;
use plkit::{Engine, Limits, Registration, Registry, ScopingKind, Source, StoreKind, Variant};

use crate::destination::Destination;
use crate::output::{self, Failure, Result, Status};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("program").args(["file", "text"]).required(true))]
pub(crate) struct Input {
    /// The program's file, or - for standard input
    file: Option<PathBuf>,
    /// The program itself
    #[arg(short = 'e', long = "expr", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
    /// Read a program as exams print it, with λx.e, × and the like. No file is changed
    #[arg(long)]
    fix: bool,
}

/// The flags that choose a variant.
#[derive(clap::Args)]
pub(crate) struct VariantFlags {
    #[arg(long)]
    lang: Option<String>,
    /// static or dynamic [default: static]
    #[arg(long)]
    scoping: Option<ScopingKind>,
    /// BFAE's store, for a run by the rules: persistent or in-place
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
    /// The path that was given, unless the program is an argument.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Reads the program and chooses its variant.
    pub(crate) fn load(
        &self,
        flags: &VariantFlags,
        registry: &Registry,
        limits: &Limits,
        json: bool,
    ) -> Result<(Variant, Source)> {
        // Waiting for standard input would be in vain if its language is unknown.
        let (variant, source) =
            if flags.lang.is_some() || self.file.as_deref() == Some(Path::new("-")) {
                (self.variant(flags, registry)?, self.read(limits, json)?)
            } else {
                let source = self.read(limits, json)?;
                (self.variant(flags, registry)?, source)
            };
        let source = self.fixed(source, std::slice::from_ref(&variant), limits);
        Ok((variant, source))
    }

    /// With `--fix`, `source` after the edits that let the first possible one of `variants` read it. They
    /// are listed on standard error.
    pub(crate) fn fixed(&self, source: Source, variants: &[Variant], limits: &Limits) -> Source {
        let can_read =
            |variant: &Variant, text: &str| variant.can_read(&ParseCache::new(text), limits);
        if !self.fix || variants.iter().any(|variant| can_read(variant, source.text())) {
            return source;
        }
        let attempts = Vec::from_iter(
            variants.iter().map(|variant| (variant, variant.fix(source.text(), limits))),
        );
        let success = attempts.iter().find(|(variant, fixed)| can_read(variant, &fixed.text));
        let Some((_, fixed)) = success.or(attempts.first()) else { return source };
        for (position, old, new) in &fixed.changes {
            let [old, new] = [old, new].map(|text| printable(&brief(&text.trim())));
            let change = match (old.is_empty(), new.is_empty()) {
                (true, _) => format!("inserted `{new}`"),
                (_, true) => format!("removed `{old}`"),
                _ => format!("replaced `{old}` by `{new}`"),
            };
            output::note(format_args!("fixed {}:{position}: {change}\n", printable(source.name())));
        }
        Source::new(source.name(), &fixed.text)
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
                output::conclude(
                    &Err(limit.clone()),
                    &Source::new(name, ""),
                    json,
                    &Destination::default(),
                )?;
            }
            Err(Failure { status: Status::Limit, ..error.into() })
        })
    }

    /// The variant that `flags` and the file's extension choose.
    fn variant(&self, flags: &VariantFlags, registry: &Registry) -> Result<Variant> {
        let of_file = || registry.language_of_path(self.file.as_ref()?).map(Registration::name);
        let lang = flags.lang.as_deref().or(of_file()).ok_or_else(|| {
            let cause = match self.file.as_ref().filter(|path| *path != Path::new("-")) {
                Some(path) if let Some(extension) = path.extension() => {
                    format!("{} has the unknown extension .{}", path.display(), extension.display())
                }
                Some(path) => format!("{} has no extension", path.display()),
                None => "there is no file extension to tell the language by".into(),
            };
            Failure::usage(format!("{cause}; give --lang and one of {}", languages(registry)))
        })?;
        Ok(registry.variant(&flags.name(lang))?)
    }
}

impl VariantFlags {
    /// The language and the variant of a command that has no file to tell them by.
    pub(crate) fn required<'r>(
        &self,
        registry: &'r Registry,
    ) -> Result<(&'r Registration, Variant)> {
        let missing = || Failure::usage(format!("give --lang and one of {}", languages(registry)));
        let lang = self.lang.as_deref().ok_or_else(missing)?;
        Ok((registry.language(lang)?, registry.variant(&self.name(lang))?))
    }

    /// The name of the variant, whose language is `default` unless the flags give one.
    pub(crate) fn name_or(&self, default: &str) -> String {
        self.name(self.lang.as_deref().unwrap_or(default))
    }

    /// `lang` with a word for each of the other flags.
    fn name(&self, lang: &str) -> String {
        let force = |records: Option<usize>| {
            records.map_or("force".into(), |count| format!("force={count}"))
        };
        let words = [
            self.scoping.map(|scoping| scoping.to_string()),
            self.store.map(|store| store.to_string()),
            self.engine.map(|engine| engine.to_string()),
            self.force.map(force),
        ];
        words.into_iter().flatten().fold(lang.into(), |name, word| format!("{name}:{word}"))
    }
}

/// The variant `name` with each of `words` that goes with it.
pub(crate) fn with_words_that_fit(
    registry: &Registry,
    name: &str,
    words: impl IntoIterator<Item = impl Display>,
) -> String {
    words.into_iter().fold(name.into(), |name, word| {
        let longer = format!("{name}:{word}");
        if registry.variant(&longer).is_ok() { longer } else { name }
    })
}

/// The names of the languages, as a list in a sentence.
pub(crate) fn languages(registry: &Registry) -> String {
    Vec::from_iter(registry.languages().iter().map(Registration::name)).join(", ")
}

/// Reads a file, or standard input for `-`.
pub(crate) fn read(path: &Path, limits: &Limits) -> std::result::Result<Source, ReadError> {
    if path == Path::new("-") {
        Source::read("<stdin>", io::stdin(), limits)
    } else {
        Source::open(path, limits)
    }
}
