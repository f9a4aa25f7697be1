//! Deciding what stands beside what, what is folded, and where two runs diverge.

use super::item::{Item, Placed};

/// The rows just before the divergence that are shown, in a derivation and in a trace.
const JUDGMENTS_BEFORE: usize = 20;
const STATES_BEFORE: usize = 3;

/// A row of the two columns.
pub(crate) struct Row<T> {
    pub(crate) entries: [Entry<T>; 2],
    /// Whether both runs have this judgment or state.
    pub(crate) is_shared: bool,
}

/// What one column has in a row.
pub(crate) enum Entry<T> {
    Nothing,
    Shown(T),
    /// So many rows are left out here.
    LeftOut(usize),
}

#[derive(Default)]
struct Alignment<'i> {
    rows: Vec<Row<Placed<'i>>>,
    divergence: Option<usize>,
}

/// The rows for two runs in one notation. The n-th premises of two judgments stand beside each other.
pub(super) fn align(runs: [&[Item]; 2], shown: usize) -> Vec<Row<Placed<'_>>> {
    let mut alignment = Alignment::default();
    alignment.add_all(runs, 0);
    let Alignment { rows, divergence } = alignment;
    let focus = divergence.unwrap_or(rows.len());
    let left_out =
        |count| Row { entries: [Entry::LeftOut(count), Entry::LeftOut(count)], is_shared: true };
    around(rows, focus, rows_before(runs[0]), shown, left_out)
}

/// The rows for two runs that have no judgment in common. If they diverge, `steps` says where.
pub(super) fn unaligned(
    runs: [&[Item]; 2],
    steps: Option<[Option<u64>; 2]>,
    shown: usize,
) -> Vec<Row<Placed<'_>>> {
    let mut columns = [0, 1].map(|side| {
        let mut column = Vec::new();
        flatten(runs[side], 0, &mut column);
        let marked = steps.and_then(|steps| index_of_step(&column, steps[side]));
        if let Some(index) = marked {
            column[index].is_marked = true;
        }
        let entries = column.into_iter().map(Entry::Shown).collect();
        around(entries, marked.unwrap_or(0), JUDGMENTS_BEFORE, shown, Entry::LeftOut).into_iter()
    });
    let length = columns[0].len().max(columns[1].len());
    let next_row = |_| {
        let entries = columns.each_mut().map(|column| column.next().unwrap_or(Entry::Nothing));
        Row { entries, is_shared: false }
    };
    (0..length).map(next_row).collect()
}

impl<'i> Alignment<'i> {
    fn add_all(&mut self, [left, right]: [&'i [Item]; 2], depth: usize) {
        for index in 0..left.len().max(right.len()) {
            self.add([left.get(index), right.get(index)], depth);
        }
    }

    fn add(&mut self, items: [Option<&'i Item>; 2], depth: usize) {
        let pair = items[0].zip(items[1]);
        let is_shared = pair.is_some_and(Item::are_same);
        let entry = |item: &'i Item| {
            let mut placed = Placed::new(item, depth);
            placed.is_folded |= is_shared && !item.premises.is_empty();
            Entry::Shown(placed)
        };
        let index = self.rows.len();
        let entries = items.map(|item| item.map_or(Entry::Nothing, entry));
        self.rows.push(Row { entries, is_shared });
        if is_shared {
            return;
        }
        // A run meets the goal of a judgment first, then its premises, and its result last.
        if !pair.is_some_and(Item::start_alike) {
            self.mark_if_first(index);
        }
        self.add_all(items.map(|item| item.map_or(&[][..], |item| &item.premises)), depth + 1);
        self.mark_if_first(index);
    }

    fn mark_if_first(&mut self, index: usize) {
        if self.divergence.is_some() {
            return;
        }
        self.divergence = Some(index);
        for entry in &mut self.rows[index].entries {
            if let Entry::Shown(placed) = entry {
                placed.is_marked = true;
            }
        }
    }
}

impl<T> Row<T> {
    /// This row with what `change` makes of each entry, given the index of its column.
    pub(super) fn map<U>(self, mut change: impl FnMut(usize, T) -> U) -> Row<U> {
        let [left, right] = self.entries;
        let entries = [(0, left), (1, right)].map(|(side, entry)| match entry {
            Entry::Nothing => Entry::Nothing,
            Entry::Shown(shown) => Entry::Shown(change(side, shown)),
            Entry::LeftOut(count) => Entry::LeftOut(count),
        });
        Row { entries, is_shared: self.is_shared }
    }
}

fn rows_before(run: &[Item]) -> usize {
    let is_derivation = run.first().is_some_and(|root| !root.premises.is_empty());
    if is_derivation { JUDGMENTS_BEFORE } else { STATES_BEFORE }
}

fn flatten<'i>(items: &'i [Item], depth: usize, column: &mut Vec<Placed<'i>>) {
    for item in items {
        column.push(Placed::new(item, depth));
        flatten(&item.premises, depth + 1, column);
    }
}

/// The index of this `step` of a run. Without one it is where the run ends.
fn index_of_step(column: &[Placed], step: Option<u64>) -> Option<usize> {
    if step.is_some() {
        return column.iter().position(|placed| Some(placed.item.step) == step);
    }
    let failed = column.iter().position(|placed| placed.item.failure.is_some());
    failed.or_else(|| column.iter().rposition(|placed| placed.depth == 0))
}

/// The first row, the rows just `before` the `focus`, and up to `shown` rows from there on.
/// `left_out` makes the row that stands for so many others.
fn around<T>(
    mut rows: Vec<T>,
    focus: usize,
    before: usize,
    shown: usize,
    left_out: impl Fn(usize) -> T,
) -> Vec<T> {
    let end = focus.saturating_add(shown);
    if rows.len() > end {
        let count = rows.len() - end;
        rows.splice(end.., [left_out(count)]);
    }
    let start = focus.saturating_sub(before);
    // To leave out a single row would save nothing.
    if start > 2 {
        rows.splice(1..start, [left_out(start - 1)]);
    }
    rows
}
