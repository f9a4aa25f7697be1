//! What the picture of each state has in it.

use std::collections::{HashMap, HashSet, VecDeque};

use plkit_semantics::LabelKind;

use super::picture::{Card, Column, Row, Scene};
use crate::Trace;
use crate::layout::{Entry, Layout, Legend};
use crate::line::{Line, Name, NameKind};
use crate::machine::{items, stacks, updates};

/// The cards of one column. The first number is tried first, and the others if pictures get too large.
const MOST_CARDS: [usize; 3] = [9, 5, 2];
const BYTES_PER_PICTURE: usize = 2_600;
const LEAST_BYTES: usize = 700_000;

pub(super) struct Scenes {
    states: Vec<LaidOutState>,
    /// Whether the states are terms, whose names are those of the program.
    has_only_terms: bool,
}

struct LaidOutState {
    line: Line,
    /// The environments of the judgments that wait for this one, innermost first.
    callers: Vec<Name>,
    /// The top items of a machine's stacks, and their heights.
    stacks: Option<[(Vec<Line>, usize); 2]>,
    /// What some names stand for by now.
    updates: HashMap<Name, Line>,
}

/// Finds the cards for one state.
struct SceneBuilder<'l> {
    entries: &'l HashMap<&'l Name, &'l Entry>,
    most: usize,
    has_only_terms: bool,
    scene: Scene,
    waiting: VecDeque<Name>,
    seen: HashSet<Name>,
}

impl Scenes {
    pub(super) fn new(trace: &Trace, lines: &[Line], layout: &mut Layout) -> Self {
        // The environment of each unfinished judgment, outermost first.
        let mut open = Vec::<Option<Name>>::new();
        let mut states = Vec::new();
        for (state, line) in trace.states.iter().zip(lines) {
            open.resize(state.depth, None);
            let callers = open.iter().rev().flatten().take(MOST_CARDS[0]).cloned().collect();
            open.push(line.names().next().filter(|name| name.is_environment()).cloned());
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
            states.push(LaidOutState { line: line.clone(), callers, stacks, updates });
        }
        Self { states, has_only_terms: trace.states.iter().any(|state| state.redex.is_some()) }
    }

    /// A `<figure>` for each state.
    pub(super) fn pictures(&self, legend: &Legend) -> String {
        let entries = HashMap::from_iter(legend.entries.iter().map(|entry| (&entry.name, entry)));
        let mut all = String::new();
        for most in MOST_CARDS {
            let mut before = None;
            let picture = |state| {
                let scene = SceneBuilder {
                    entries: &entries,
                    most,
                    has_only_terms: self.has_only_terms,
                    scene: Scene::default(),
                    waiting: VecDeque::new(),
                    seen: HashSet::default(),
                }
                .build(state);
                let figure = format!("<figure hidden>{}</figure>\n", scene.draw(before.as_ref()));
                before = Some(scene);
                figure
            };
            all = self.states.iter().map(picture).collect();
            if all.len() <= LEAST_BYTES.max(BYTES_PER_PICTURE * self.states.len()) {
                break;
            }
        }
        all
    }
}

impl SceneBuilder<'_> {
    fn build(mut self, state: &LaidOutState) -> Scene {
        let current =
            state.stacks.as_ref().map_or(Some(&state.line), |[(tasks, _), _]| tasks.first());
        let current = current.and_then(|line| line.names().next());
        self.scene.current = current.filter(|name| name.is_environment()).map(Name::to_string);
        self.waiting.extend(state.line.names().filter(|name| !name.is_store()).cloned());
        for (column, (lines, height)) in
            [Column::Tasks, Column::Values].into_iter().zip(state.stacks.iter().flatten())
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
        self.waiting.extend(state.callers.iter().cloned());
        let store = state
            .line
            .names()
            .rfind(|name| name.is_store())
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
                self.add(&name, state);
            }
        }
        self.scene
    }

    fn add(&mut self, name: &Name, state: &LaidOutState) {
        let column = match name.kind {
            _ if self.has_only_terms => Column::Shared,
            NameKind::Label(LabelKind::Environment) => Column::Environments,
            NameKind::Label(LabelKind::Handler) => Column::Handlers,
            NameKind::Label(LabelKind::Closure) => Column::Closures,
            // A continuation would draw a whole other state, and the store has been drawn already.
            NameKind::Label(LabelKind::Continuation | LabelKind::Store) | NameKind::Address => {
                return;
            }
            NameKind::Label(_) => Column::Shared,
            // These have names only because they did not fit.
            NameKind::Expression
            | NameKind::Value
            | NameKind::Tasks
            | NameKind::Values
            | NameKind::Subtree => return,
        };
        let Some(entry) = self.entries.get(name) else { return };
        if self.scene.count(column) >= self.most {
            return self.scene.leave_out(column, 1);
        }
        let mut card = Card { order: name.number, ..Card::new(name) };
        if entry.bindings.is_empty() {
            card.rows.push(self.row(state.updates.get(name).unwrap_or(&entry.line)));
        }
        for [key, value] in entry.bindings.iter().take(self.most) {
            card.rows.push(self.row(&key.joined(" ↦ ", value)));
        }
        if entry.bindings.len() > self.most {
            card.rows.push(Row::of("…".into()));
        }
        card.parent = entry.base.as_ref().map(Name::to_string);
        self.waiting.extend(entry.base.clone());
        self.scene.add(column, card);
    }

    /// A row for `line`, with an arrow to each name in it or in a value that it names.
    fn row(&mut self, line: &Line) -> Row {
        let inside =
            |name: &Name| self.entries.get(name).filter(|_| name.kind == NameKind::Value).copied();
        let inner = line.names().flat_map(inside).flat_map(|entry| entry.line.names());
        let names = Vec::from_iter(line.names().chain(inner).cloned());
        let targets = names.iter().map(Name::to_string).collect();
        self.waiting.extend(names);
        Row { targets, ..Row::of(line.to_string()) }
    }
}
