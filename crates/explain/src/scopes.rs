pub(crate) mod diagram;

use std::fmt;

use plkit_diagnostics::{
    Limits, Position, Result, Span, aligned, brief, is_invisible, is_line_break, printable,
};
use plkit_semantics::Variant;
use plkit_syntax::{Occurrence, Role, Source};

/// What each name of a program does under static scoping. `Display` marks the names in the program,
/// and lists them.
///
/// ```
/// use plkit_explain::Scopes;
/// use plkit_syntax::{Role, Source};
///
/// let fvae = plkit_fvae::Fvae::new().into();
/// let scopes = Scopes::new(&fvae, &Source::new("sum", "x => x + y"), &Default::default())?;
/// let roles = Vec::from_iter(scopes.occurrences.iter().map(|(it, _)| it.role));
/// assert_eq!(roles, [Role::Binding { shadows: None }, Role::Bound { binder: 0 }, Role::Free]);
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scopes {
    /// The names in the order of the text, each with its position.
    pub occurrences: Vec<(Occurrence, Position)>,
    /// The program.
    pub source: Source,
}

impl Scopes {
    /// Reads `source` as a program of `variant`. Nothing is run.
    ///
    /// # Errors
    ///
    /// A syntax error, or `limit exceeded`.
    pub fn new(variant: &Variant, source: &Source, limits: &Limits) -> Result<Self> {
        let text = source.text();
        let mut offset = 0;
        let mut at = Position { line: 1, column: 1 };
        let place = |occurrence: Occurrence| {
            at = at.after(&text[offset..occurrence.span.start]);
            offset = occurrence.span.start;
            (occurrence, at)
        };
        let occurrences = variant.occurrences(text, limits)?.into_iter().map(place).collect();
        Ok(Self { occurrences, source: source.clone() })
    }

    /// The role of `occurrence` in words.
    fn role(&self, occurrence: &Occurrence) -> String {
        let at = |index: usize| self.occurrences[index].1;
        let role = match occurrence.role {
            Role::Binding { shadows: None } => "binding".into(),
            Role::Binding { shadows: Some(hidden) } => format!("binding, shadows {}", at(hidden)),
            Role::Bound { binder } => format!("bound to {}", at(binder)),
            Role::Free => "free".into(),
        };
        if !occurrence.is_undecided() {
            return role;
        }
        format!("decided at run time: a field if a record before it has one, or else {role}")
    }

    /// A row of marks for the `occurrences` of one line.
    fn marks(&self, occurrences: &[(Occurrence, Position)]) -> String {
        let mut marks = String::new();
        for (occurrence, position) in occurrences {
            let mark = match occurrence.role {
                _ if occurrence.is_undecided() => "?",
                Role::Binding { .. } => "^",
                Role::Bound { .. } => "-",
                Role::Free => "!",
            };
            let Span { start, end } = occurrence.span;
            marks += &" ".repeat(position.column - 1 - marks.len());
            marks += &mark.repeat(self.source.text()[start..end].chars().count());
        }
        marks
    }
}

impl fmt::Display for Scopes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.source.text().trim_end().split(is_line_break);
        let width = lines.clone().count().to_string().len();
        let mut rest = &self.occurrences[..];
        for (line, number) in lines.zip(1..) {
            // A mark stands at its column, so each blank takes up just one.
            let line =
                printable(&line.replace(|c: char| c.is_whitespace() || is_invisible(c), " "));
            writeln!(f, "{}", format!("{number:width$} │ {line}").trim_end())?;
            let here;
            (here, rest) = rest.split_at(rest.partition_point(|(_, at)| at.line == number));
            if !here.is_empty() {
                writeln!(f, "{:width$} │ {}", "", self.marks(here))?;
            }
        }
        if self.occurrences.is_empty() {
            return f.write_str("\nThe program has no names.");
        }
        let undecided = self.occurrences.iter().any(|(occurrence, _)| occurrence.is_undecided());
        let key = if undecided { ", ? decided at run time" } else { "" };
        let places = self
            .occurrences
            .iter()
            .map(|(occurrence, at)| (at.to_string(), brief(&occurrence.name)));
        let places = aligned(&Vec::from_iter(places));
        let rows = places
            .lines()
            .zip(self.occurrences.iter().map(|(occurrence, _)| self.role(occurrence)));
        write!(
            f,
            "\nUnder static scoping (^ binding, - bound, ! free{key}):\n{}",
            aligned(&Vec::from_iter(rows))
        )
    }
}
