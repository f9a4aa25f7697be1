//! What the picture of each state has in it.

use std::collections::{HashMap, HashSet, VecDeque};

use super::picture::{Card, Column, Row, Scene};
use crate::Trace;
use crate::layout::{Entry, Layout, Legend};
use crate::line::{Line, Name};
use crate::machine::{items, stacks, updates};

/// The cards of one column. The first number is tried first, and the others if pictures get too large.
const MOST_CARDS: [usize; 3] = [9, 5, 2];
const BYTES_PER_PICTURE: usize = 2_600;
const LEAST_BYTES: usize = 700_000;

pub(super) struct Scenes {
    moments: Vec<Moment>,
    /// Whether the states are terms, whose names are those of the program.
    has_only_terms: bool,
}

struct Moment {
    line: Line,
    /// The environments of the judgments that wait for this one, innermost first.
    callers: Vec<Name>,
    /// The top items of a machine's stacks, and their heights.
    stacks: Option<[(Vec<Line>, usize); 2]>,
    /// What some names stand for by now.
    updates: HashMap<Name, Line>,
}

/// Finds the cards of one moment.
struct Director<'l> {
    entries: &'l HashMap<&'l Name, &'l Entry>,
    most: usize,
    has_only_terms: bool,
    scene: Scene,
    waiting: VecDeque<Name>,
    seen: HashSet<Name>,
}

impl Scenes {
    pub(super) fn new(trace: &Trace, lines: &[Line], layout: &mut Layout) -> Self {
        let (mut open, mut moments) = (Vec::<Option<Name>>::new(), Vec::new());
        for (state, line) in trace.states.iter().zip(lines) {
            open.resize(state.depth, None);
            let callers = open.iter().rev().flatten().take(MOST_CARDS[0]).cloned().collect();
            open.push(line.names().next().filter(|name| &*name.stem == "σ").cloned());
            let mut top = |stack| {
                let shown = items(stack).take(MOST_CARDS[0]).map(|(item, _)| layout.line(item));
                (shown.collect(), items(stack).count())
            };
            let stacks = stacks(&state.depiction.formula).map(|both| both.map(&mut top));
            let updates = updates(&state.depiction.formula)
                .flat_map(|[name, value]| {
                    Some((layout.line(name).names().next()?.clone(), layout.line(value)))
                })
                .collect();
            moments.push(Moment { line: line.clone(), callers, stacks, updates });
        }
        Self { moments, has_only_terms: trace.states.iter().any(|state| state.redex.is_some()) }
    }

    /// A `<figure>` for each state.
    pub(super) fn pictures(&self, legend: &Legend) -> String {
        let entries = HashMap::from_iter(legend.entries.iter().map(|entry| (&entry.name, entry)));
        let mut all = String::new();
        for most in MOST_CARDS {
            let mut before = None;
            let picture = |moment| {
                let scene = Director {
                    entries: &entries,
                    most,
                    has_only_terms: self.has_only_terms,
                    scene: Scene::default(),
                    waiting: VecDeque::new(),
                    seen: HashSet::default(),
                }
                .direct(moment);
                let figure = format!("<figure hidden>{}</figure>\n", scene.draw(before.as_ref()));
                before = Some(scene);
                figure
            };
            all = self.moments.iter().map(picture).collect();
            if all.len() <= LEAST_BYTES.max(BYTES_PER_PICTURE * self.moments.len()) {
                break;
            }
        }
        all
    }
}

impl Director<'_> {
    fn direct(mut self, moment: &Moment) -> Scene {
        let current =
            moment.stacks.as_ref().map_or(Some(&moment.line), |[(tasks, _), _]| tasks.first());
        let current = current.and_then(|line| line.names().next());
        self.scene.current = current.filter(|name| &*name.stem == "σ").map(Name::to_string);
        self.waiting.extend(moment.line.names().filter(|name| &*name.stem != "M").cloned());
        for (column, (lines, height)) in
            [Column::Tasks, Column::Values].into_iter().zip(moment.stacks.iter().flatten())
        {
            let mut stack = Card::new(if column == Column::Tasks { "k" } else { "s" });
            for (depth, line) in lines.iter().take(self.most).enumerate() {
                // An item is the same if it is at the same height.
                stack.rows.push(Row { key: (height - depth).to_string(), ..self.row(line) });
            }
            let end = if column == Column::Tasks { "□" } else { "■" };
            stack.rows.push(Row::of(if *height > self.most {
                format!("… {} more", height - self.most)
            } else {
                end.into()
            }));
            self.scene.add(column, stack);
        }
        self.waiting.extend(moment.callers.iter().cloned());
        let store = moment
            .line
            .names()
            .rfind(|name| &*name.stem == "M")
            .and_then(|name| self.entries.get(name));
        let boxes = store.map_or(&[][..], |entry| &entry.bindings);
        // The newest boxes are the likeliest to matter.
        for [address, content] in &boxes[boxes.len().saturating_sub(self.most)..] {
            let card = Card { rows: vec![self.row(content)], ..Card::new(address) };
            self.scene.add(Column::Store, card);
        }
        self.scene.leave_out(Column::Store, boxes.len().saturating_sub(self.most));
        while let Some(name) = self.waiting.pop_front() {
            if self.seen.insert(name.clone()) {
                self.add(&name, moment);
            }
        }
        self.scene
    }

    fn add(&mut self, name: &Name, moment: &Moment) {
        let column = match &*name.stem {
            _ if self.has_only_terms => Column::Shared,
            "σ" => Column::Environments,
            "H" => Column::Handlers,
            "c" => Column::Closures,
            // These are names only for want of room, or would draw a whole other state.
            "e" | "v" | "k" | "s" | "κ" | "M" | "a" => return,
            _ => Column::Shared,
        };
        let Some(entry) = self.entries.get(name) else { return };
        if self.scene.count(column) >= self.most {
            return self.scene.leave_out(column, 1);
        }
        let mut card = Card { order: name.number, ..Card::new(name) };
        if entry.bindings.is_empty() {
            card.rows.push(self.row(moment.updates.get(name).unwrap_or(&entry.line)));
        }
        for [key, value] in entry.bindings.iter().take(self.most) {
            card.rows.push(self.row(&key.joined(" ↦ ", value)));
        }
        card.rows.extend((entry.bindings.len() > self.most).then(|| Row::of("…".into())));
        card.parent = entry.base.as_ref().map(Name::to_string);
        self.waiting.extend(entry.base.clone());
        self.scene.add(column, card);
    }

    /// A row for `line`, with an arrow to each name in it or in a value that it names.
    fn row(&mut self, line: &Line) -> Row {
        let inside = |name: &Name| self.entries.get(name).filter(|_| &*name.stem == "v").copied();
        let inner = line.names().flat_map(inside).flat_map(|entry| entry.line.names());
        let names = Vec::from_iter(line.names().chain(inner).cloned());
        let targets = names.iter().map(Name::to_string).collect();
        self.waiting.extend(names);
        Row { targets, ..Row::of(line.to_string()) }
    }
}
