//! One program under several variants.

mod parting;

use std::{cell::LazyCell, collections::HashSet, fmt};

use plkit_diagnostics::{Position, aligned, shorten};
use plkit_semantics::Reading;
use plkit_syntax::{Lexicon, Token, Tokens};

pub use self::parting::{Moment, Parting};
use crate::{Diagnostic, ErrorKind, Limits, Outcome, Registry, Span, Variant};

/// What [`compare`] found. `Display` gives it as a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// One row for each variant, in the order given.
    pub rows: Vec<Row>,
    /// Where the first group that ran parts from each other group that ran.
    pub partings: Vec<Parting>,
}

/// How one variant ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The variant's name.
    pub variant: String,
    /// Its value or its error.
    pub outcome: Outcome,
    /// Where the error is, if there is one.
    pub position: Option<Position>,
    /// The construct that its language lacks, if that is why it cannot read the program.
    pub lacks: Option<&'static str>,
    /// The same for rows that agree. Groups are numbered from 0 in the order of their first rows.
    pub group: usize,
}

/// Every built-in language, under each scoping that it has.
pub fn all_variants() -> Vec<Variant> {
    Registry::builtin().all_variants()
}

/// Runs `source` under each of `variants`. If `limits` allow any number of steps, each run gets
/// [`Comparison::STEPS`], since a program may end under one variant and not under another.
///
/// ```
/// let source = "val n = 1; val f = x => x + n; val n = 100; f(0)";
/// let comparison = plkit::compare(&plkit::all_variants(), source, &plkit::Limits::default());
/// assert_eq!(comparison.rows[1].outcome.as_deref(), Ok("100"));
/// assert!(comparison.partings[0].to_string().contains("`n`"));
/// ```
pub fn compare(variants: &[Variant], source: &str, limits: &Limits) -> Comparison {
    let limits = limits.clone().with_steps(limits.steps.unwrap_or(Comparison::STEPS));
    let text = Reading::new(source);
    let outcomes = Vec::from_iter(variants.iter().map(|it| it.run_reading(&text, &limits, None)));
    let reader = LazyCell::new(|| {
        // A language that only takes another's keyword for a name comes after that one.
        let words = HashSet::<_>::from_iter(source.split(|c: char| !c.is_alphanumeric()));
        let mut known = [variants, &all_variants()].concat();
        known.sort_by_key(|it| !it.lexicon().keywords().iter().any(|word| words.contains(word)));
        let lexicon = *known.iter().find(|other| other.can_read(&text, &limits))?.lexicon();
        Some((lexicon, lexicon.scan(source, &limits).ok()?))
    });
    let mut rows = Vec::<Row>::new();
    let mut leaders = Vec::new();
    for (variant, outcome) in variants.iter().zip(outcomes) {
        let unread = outcome.as_ref().err().filter(|error| error.kind() == ErrorKind::Syntax);
        let lacks = unread.and_then(|error| lacking(variant, error, reader.as_ref()?));
        let position = outcome.as_ref().err().map(|error| error.span().position(source));
        let mut row =
            Row { variant: variant.name().into(), outcome, position, lacks, group: leaders.len() };
        match rows.iter().find(|earlier| earlier.verdict() == row.verdict()) {
            Some(earlier) => row.group = earlier.group,
            None => leaders.push(row.ran().then(|| (variant, row.outcome.clone()))),
        }
        rows.push(row);
    }
    let ran = Vec::from_iter(leaders.into_iter().flatten());
    Comparison { partings: Parting::find_all(&ran, &text, &limits), rows }
}

impl Comparison {
    /// The steps after which an endless run is stopped.
    pub const STEPS: u64 = 5_000_000;
}

impl Row {
    /// Rows agree if this is the same. Syntax errors agree only if they have the same cause.
    fn verdict(&self) -> (Result<&String, ErrorKind>, Option<&str>, Option<Span>) {
        let unread = self.outcome.as_ref().err().filter(|_| !self.ran() && self.lacks.is_none());
        (self.outcome.as_ref().map_err(Diagnostic::kind), self.lacks, unread.map(Diagnostic::span))
    }

    fn ran(&self) -> bool {
        !self.outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Syntax)
    }
}

/// The construct nearest before a syntax error that `variant` lacks, given the lexicon and the tokens
/// of a language that can read the program.
fn lacking(
    variant: &Variant,
    error: &Diagnostic,
    (reader, tokens): &(Lexicon, Tokens),
) -> Option<&'static str> {
    let lacked = |token: &str| {
        let own = Vec::from_iter(variant.lexicon().constructs(token));
        // A language need not say what its keywords are for.
        let is_unexplained = own.is_empty() && variant.lexicon().keywords().contains(&token);
        reader.constructs(token).find(|construct| !is_unexplained && !own.contains(construct))
    };
    let read = tokens.as_slice().iter().filter(|it| it.span().start <= error.span().start);
    let backwards = read.rev().map(Token::text);
    // A foreign keyword passes for a name, so the error shows only some way after it.
    let keywords = reader.keywords();
    let keywords = backwards.clone().filter(|word| keywords.contains(word));
    keywords.chain(backwards).chain([""]).find_map(lacked)
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut groups = Vec::<(String, &Row)>::new();
        for row in &self.rows {
            match groups.get_mut(row.group) {
                Some((names, _)) => *names += &format!(", {}", row.variant),
                None => groups.push((row.variant.clone(), row)),
            }
        }
        let mut table = vec![("Variants".to_owned(), "Outcome".to_owned())];
        for (names, row) in groups {
            let outcome = match (&row.outcome, row.lacks) {
                (Ok(value), _) => shorten(value, 200),
                (Err(_), Some(construct)) => format!("syntax error: lacks {construct}"),
                (Err(error), None) => error.to_string(),
            };
            let place =
                row.position.filter(|_| row.lacks.is_none()).map(|at| format!(" (at {at})"));
            table.push((names, outcome + &place.unwrap_or_default()));
        }
        f.write_str(&aligned(&table))?;
        self.partings.iter().try_for_each(|parting| write!(f, "\n\n{parting}"))
    }
}
