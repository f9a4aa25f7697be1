//! Two runs in two columns.

mod alignment;
mod item;

use std::sync::Arc;

use plkit_diagnostics::Result;
use plkit_semantics::{LabelKind, Variant};
use plkit_syntax::Source;

pub(crate) use self::alignment::{Entry, Row};
use self::alignment::{align, unaligned};
use self::item::{Item, Placed};
use crate::layout::{Layout, Legend, Widths};
use crate::line::Line;
use crate::record::most_names;
use crate::{Derivation, DeriveError, Options, Record, Trace};

/// So many times as much is recorded as is shown, since what the runs share takes no room.
const RECORDED_PER_SHOWN: usize = 20;

/// Two runs in two columns: the derivation of a big-step language, and the trace of any other.
///
/// If both are in one notation, what they share is dimmed and folded, and the first judgment or state
/// at which they diverge is marked.
///
/// ```
/// use plkit_explain::{Latex, Options, SideBySide};
/// use plkit_fvae::{Dynamic, Fvae};
/// use plkit_semantics::Variant;
/// use plkit_syntax::Source;
///
/// let lexical = Variant::new(Fvae::new());
/// let dynamic = Variant::new(Fvae::new().with_scoping(Dynamic));
/// let source = Source::new("scope", "val f = x => n; val n = 1; f(0)");
/// let runs = SideBySide::new([(&lexical, &source), (&dynamic, &source)], &Options::default())?;
/// assert!(runs.to_html().contains("fvae:dynamic"));
/// assert!(Latex::default().side_by_side(&runs).contains(r"\blacktriangleright"));
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct SideBySide {
    runs: [Recorded; 2],
    shown: usize,
    /// What a comparison has found out: a sentence for each run, and the step that it is about.
    findings: Option<[(String, Option<u64>); 2]>,
}

#[derive(Clone, Debug)]
enum Recorded {
    Derivation(Box<Derivation>),
    Trace(Box<Trace>),
}

/// Two runs that have been laid out.
pub(crate) struct Table {
    pub(crate) rows: Vec<Row<Cell>>,
    /// One legend for both columns, or else one for each.
    pub(crate) legends: Vec<Legend>,
    pub(crate) remarks: Vec<String>,
}

/// A judgment or a state in its column.
pub(crate) struct Cell {
    depth: usize,
    pub(crate) rule: &'static str,
    pub(crate) line: Line,
    /// The kind of error, if the run failed here.
    pub(crate) failure: Option<&'static str>,
    /// Whether it has premises that are not shown.
    pub(crate) is_folded: bool,
    pub(crate) is_marked: bool,
}

impl SideBySide {
    /// Runs each variant on its program, and records both runs.
    ///
    /// # Errors
    ///
    /// Fails if a program does not get as far as running, as with a syntax error.
    pub fn new([left, right]: [(&Variant, &Source); 2], options: &Options) -> Result<Self> {
        let wider = options.clone().with_shown(options.shown.saturating_mul(RECORDED_PER_SHOWN));
        let runs = [Recorded::new(left, &wider)?, Recorded::new(right, &wider)?];
        Ok(Self { runs, shown: options.shown.max(1), findings: None })
    }

    /// Adds what each run does where the two diverge, and the number of that judgment or state if it is
    /// not the end of the run. It is for `plkit`'s comparison, and may change in any version.
    #[doc(hidden)]
    pub fn with_findings(self, findings: [(String, Option<u64>); 2]) -> Self {
        Self { findings: Some(findings), ..self }
    }

    pub(crate) fn records(&self) -> [&Record; 2] {
        self.runs.each_ref().map(Recorded::record)
    }

    /// Lays both runs out for columns of so many `characters`.
    pub(crate) fn lay_out(&self, characters: usize) -> Table {
        // A thunk has a label of the kind `Other`. That stands for its address, which means nothing in
        // the other run.
        let has_thunks = |record: &&Record| {
            record.definitions.keys().any(|label| label.kind() == LabelKind::Other)
        };
        let both_have_thunks = self.records().iter().all(has_thunks);
        let [left, right] = self.runs.each_ref().map(|run| match run {
            Recorded::Derivation(derivation) => Item::of_derivation(derivation),
            Recorded::Trace(trace) => Item::of_trace(trace, both_have_thunks),
        });
        // Both start with the same program, so their first items differ only if their notations do.
        let have_one_notation = left.first().zip(right.first()).is_some_and(Item::start_alike);
        let rows = if have_one_notation {
            align([&left, &right], self.shown)
        } else {
            let steps = self.findings.as_ref().map(|both| both.each_ref().map(|(_, step)| *step));
            unaligned([&left, &right], steps, self.shown)
        };

        let records = self.records_for_legends(have_one_notation && !both_have_thunks);
        let widths = self.runs.iter().map(|run| run.widths(characters));
        let layouts =
            records.iter().zip(widths).map(|(record, widths)| Layout::new(record, widths));
        let mut layouts = Vec::from_iter(layouts);
        let last = layouts.len() - 1;
        let lay_out =
            |row: Row<Placed>| row.map(|side, placed| placed.cell(&mut layouts[side.min(last)]));
        let rows = Vec::from_iter(rows.into_iter().map(lay_out));
        let legends = Vec::from_iter(layouts.iter_mut().map(Layout::take_legend));
        let remarks = self.remarks(&legends);
        Table { rows, legends, remarks }
    }

    /// The records that define the names. If the columns `share` their names, equal things get one
    /// name in both.
    fn records_for_legends(&self, share: bool) -> Vec<Record> {
        let most_names = most_names(self.shown);
        let [mut left, mut right] = self.records().map(Record::clone);
        left.most_names = most_names;
        right.most_names = most_names;
        if !share {
            return vec![left, right];
        }
        Arc::make_mut(&mut left.definitions).extend(Arc::unwrap_or_clone(right.definitions));
        vec![left]
    }

    fn remarks(&self, legends: &[Legend]) -> Vec<String> {
        let mut remarks = Vec::new();
        for (record, (finding, _)) in self.records().iter().zip(self.findings.iter().flatten()) {
            remarks.push(format!("{} {finding}.", record.variant));
        }
        for (side, run) in self.runs.iter().enumerate() {
            let items = if matches!(run, Recorded::Trace(_)) { "states" } else { "judgments" };
            let undefined = legends.get(side).map_or(0, |legend| legend.undefined);
            let own = run.record().remarks(items, undefined).into_iter();
            remarks.extend(own.map(|remark| format!("{}: {remark}", run.record().variant)));
        }
        remarks
    }
}

impl Cell {
    /// The steps by which it is indented, which follow its depth up to a point.
    pub(crate) fn indent(&self) -> usize {
        self.depth.min(12)
    }
}

impl Recorded {
    fn new((variant, source): (&Variant, &Source), options: &Options) -> Result<Self> {
        match Derivation::new(variant, source, options) {
            Ok(derivation) => Ok(Self::Derivation(derivation.into())),
            Err(DeriveError::Unread(error)) => Err(error),
            Err(_) => Ok(Self::Trace(Trace::new(variant, source, options)?.into())),
        }
    }

    fn record(&self) -> &Record {
        match self {
            Self::Derivation(derivation) => &derivation.record,
            Self::Trace(trace) => &trace.record,
        }
    }

    fn widths(&self, characters: usize) -> Widths {
        let widths = Widths::of_line(characters);
        match self {
            Self::Derivation(_) => widths,
            Self::Trace(trace) => widths.for_trace(trace),
        }
    }
}
