//! What the picture of a state has in it.
//!
//! It always has the whole chain of the environment in use, and then what that chain and the current
//! step can reach. The rest, such as the environments of pending calls, is folded.

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;

use plkit_semantics::{Formula, LabelKind};

use super::picture::{Card, Column, Row, Scene};
use crate::layout::{Entry, Layout};
use crate::line::{Line, Name, NameKind};
use crate::machine::{items, stacks, updates};

/// A store that has no more boxes than this is drawn whole.
const FEW_BOXES: usize = 8;
/// The folded things that are counted.
const MOST_COUNTED: usize = 200;

/// How much a picture shows, besides the chain of the environment in use.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    /// The closures, frames, boxes and values.
    pub(super) objects: usize,
    /// The items of a stack, or the pending calls.
    pub(super) items: usize,
    pub(super) is_unfolded: bool,
}

/// A state of a run, with what its picture needs to know of the states before it.
pub(super) struct Snapshot<'a> {
    pub(super) formula: &'a Formula,
    pub(super) previous: Option<&'a Formula>,
    /// The goals of the calls that wait for this judgment, innermost first.
    pub(super) calls: Vec<&'a Formula>,
}

struct SceneBuilder<'l> {
    layout: &'l mut Layout,
    detail: Detail,
    scene: Scene,
    /// The content of each box, by its address.
    boxes: HashMap<Name, Line>,
    /// The names that are still to be drawn, and those that are drawn only in an unfolded picture.
    waiting: VecDeque<Name>,
    folded: VecDeque<Name>,
    seen: HashSet<Name>,
    object_count: usize,
}

impl Snapshot<'_> {
    pub(super) fn scene(&self, layout: &mut Layout, detail: Detail) -> Scene {
        let mut builder = SceneBuilder {
            layout,
            detail,
            scene: Scene::default(),
            boxes: HashMap::new(),
            waiting: VecDeque::new(),
            folded: VecDeque::new(),
            seen: HashSet::new(),
            object_count: 0,
        };
        builder.add_thunks(self.formula);
        builder.add_environments_in_use(self);
        builder.add_store(self);
        match stacks(self.formula) {
            Some(both) => builder.add_stacks(both),
            None => builder.add_judgment(self),
        }
        builder.add_what_is_reached();
        builder.scene
    }
}

impl SceneBuilder<'_> {
    /// A card for each thunk of a lazy language, with as much of its value as has been computed.
    fn add_thunks(&mut self, state: &Formula) {
        let mut thunks = Vec::new();
        for [name, meaning] in updates(state) {
            let name = self.layout.line(name);
            self.seen.extend(name.names().cloned());
            thunks.push((name, self.layout.line(meaning)));
        }
        for (name, meaning) in thunks {
            let row = self.row(&meaning).titled(name);
            self.scene.add(Column::Thunks, Card::of(vec![row]));
        }
    }

    fn add_environments_in_use(&mut self, snapshot: &Snapshot) {
        let current = self.environment_in_use(snapshot.formula);
        self.scene.current = current.as_ref().map(Name::to_string);
        // A machine's state is shown with the rule that led to it, which used the environment of the
        // state before.
        let previous = snapshot.previous.filter(|state| stacks(state).is_some());
        let previous = previous.and_then(|state| self.environment_in_use(state));
        for environment in current.iter().chain(&previous) {
            self.add_chain(environment);
        }
        // These frames are always drawn, so they do not count towards the bound.
        self.object_count = 0;
    }

    /// The environment of a judgment, or that of a machine's top task.
    fn environment_in_use(&mut self, state: &Formula) -> Option<Name> {
        let subject = match stacks(state) {
            Some([tasks, _]) => items(tasks).next()?.0,
            None => state,
        };
        let line = self.layout.line(subject);
        line.names().next().filter(|name| name.is_environment()).cloned()
    }

    /// Notes the boxes. One that the step has written is drawn, even if nothing reaches it.
    fn add_store(&mut self, snapshot: &Snapshot) {
        let Some(store) = self.store(snapshot.formula) else { return };
        let before = snapshot.previous.and_then(|state| self.store(state));
        let old_boxes = before.as_ref().map_or(&[][..], |entry| &entry.bindings);
        for (index, [address, content]) in store.bindings.iter().enumerate() {
            let Some(address) = address.names().next() else { continue };
            let is_written = old_boxes.get(index).is_none_or(|[_, old]| old.0 != content.0);
            if is_written || store.bindings.len() <= FEW_BOXES {
                self.waiting.push_front(address.clone());
            } else {
                self.folded.push_back(address.clone());
            }
            self.boxes.insert(address.clone(), content.clone());
        }
    }

    /// The last store that `state` names.
    fn store(&mut self, state: &Formula) -> Option<Rc<Entry>> {
        let line = self.layout.line(state);
        self.layout.entry(line.names().rfind(|name| name.is_store())?)
    }

    fn add_stacks(&mut self, [tasks, values]: [&Formula; 2]) {
        for (stack, column, title, end) in
            [(tasks, Column::Tasks, "k", "□"), (values, Column::Values, "s", "■")]
        {
            let height = items(stack).count();
            let mut rows = Vec::new();
            for (depth, (item, _)) in items(stack).take(self.detail.items).enumerate() {
                let line = self.layout.line(item);
                let is_used = depth == 0 || column == Column::Values;
                let row = if is_used { self.row(&line) } else { self.folded_row(&line) };
                // An item is the same as before if it is at the same height.
                rows.push(Row { key: height - depth, ..row });
            }
            self.scene.folded += height - rows.len();
            rows.push(Row::of(if height > rows.len() { "⋮" } else { end }));
            rows[0].title = Some(title.into());
            self.scene.add(column, Card::of(rows));
        }
    }

    /// Notes what a judgment or a term names, and adds the calls that wait for it.
    fn add_judgment(&mut self, snapshot: &Snapshot) {
        let line = self.layout.line(snapshot.formula);
        self.waiting.extend(line.names().cloned());
        let height = snapshot.calls.len();
        let mut rows = Vec::new();
        for (depth, goal) in snapshot.calls.iter().take(self.detail.items).enumerate() {
            let line = self.layout.line(goal);
            let number = height - depth;
            rows.push(Row { key: number, ..self.folded_row(&line) }.titled(format!("#{number}")));
        }
        if height > rows.len() {
            self.scene.folded += height - rows.len();
            rows.push(Row::of("⋮").titled(""));
        }
        if !rows.is_empty() {
            self.scene.add(Column::Calls, Card::of(rows));
        }
    }

    fn add_what_is_reached(&mut self) {
        while self.object_count < self.detail.objects
            && let Some(name) = self.next_to_draw()
        {
            self.add(&name);
        }
        let mut rest = std::mem::take(&mut self.waiting);
        rest.append(&mut self.folded);
        rest.retain(|name| column_of(name).is_some() && self.seen.insert(name.clone()));
        self.scene.folded += rest.len().min(MOST_COUNTED);
    }

    fn next_to_draw(&mut self) -> Option<Name> {
        let next = self.waiting.pop_front();
        if next.is_none() && self.detail.is_unfolded { self.folded.pop_front() } else { next }
    }

    fn add(&mut self, name: &Name) {
        let Some(column) = column_of(name) else { return };
        if column == Column::Environments {
            return self.add_chain(name);
        }
        if !self.seen.insert(name.clone()) {
            return;
        }
        let entry = self.layout.entry(name);
        let Some(line) = self.boxes.get(name).or(entry.as_ref().map(|entry| &entry.line)) else {
            return;
        };
        let line = line.clone();
        // A continuation and a handler hold a whole other state.
        let row = match name.kind {
            NameKind::Label(LabelKind::Continuation | LabelKind::Handler) => self.folded_row(&line),
            _ => self.row(&line),
        };
        self.object_count += 1;
        self.scene.add(column, Card { order: order_of(name), ..Card::of(vec![row.titled(name)]) });
    }

    /// Adds the frames from `environment` outwards, as far as they are new. Frames in a row that have
    /// one binding each share a card.
    fn add_chain(&mut self, environment: &Name) {
        let mut frames = Vec::new();
        let mut next = Some(environment.clone());
        while let Some(name) = next.filter(|name| self.seen.insert(name.clone()))
            && let Some(frame) = self.layout.entry(&name)
        {
            next = frame.base.clone();
            frames.push(frame);
        }
        self.object_count += frames.len();
        let are_small = |one: &Rc<Entry>, other: &Rc<Entry>| {
            one.bindings.len() == 1 && other.bindings.len() == 1
        };
        for run in frames.chunk_by(are_small) {
            let rows = Vec::from_iter(run.iter().flat_map(|frame| self.rows_of_frame(frame)));
            let parent = run.last().and_then(|frame| frame.base.as_ref()).map(Name::to_string);
            self.scene.add(Column::Environments, Card { parent, ..Card::of(rows) });
        }
    }

    fn rows_of_frame(&mut self, frame: &Entry) -> Vec<Row> {
        let binding = |[key, value]: &[Line; 2]| key.joined(" ↦ ", value);
        let mut lines = Vec::from_iter(frame.bindings.iter().map(binding));
        if lines.is_empty() {
            lines.push(frame.line.clone());
        }
        let mut rows = Vec::from_iter(lines.iter().map(|line| self.row(line)));
        rows[0].title = Some(frame.name.to_string());
        rows
    }

    /// A row for `line`, whose names are to be drawn too.
    fn row(&mut self, line: &Line) -> Row {
        self.waiting.extend(line.names().cloned());
        self.scene.names.extend(line.names().cloned());
        Row::pointing(line)
    }

    /// A row for `line`, whose names are drawn only in an unfolded picture.
    fn folded_row(&mut self, line: &Line) -> Row {
        self.folded.extend(line.names().cloned());
        self.scene.names.extend(line.names().cloned());
        Row::pointing(line)
    }
}

/// Where the thing that `name` stands for is drawn. A name that only saves room is left to the legend.
pub(super) fn column_of(name: &Name) -> Option<Column> {
    match name.kind {
        NameKind::Address => Some(Column::Store),
        NameKind::Label(LabelKind::Store) => None,
        NameKind::Label(LabelKind::Environment) => Some(Column::Environments),
        NameKind::Label(LabelKind::Other) => Some(Column::Thunks),
        NameKind::Label(_) | NameKind::Value => Some(Column::Objects),
        NameKind::Expression | NameKind::Tasks | NameKind::Values | NameKind::Subtree => None,
    }
}

/// Boxes stand in the order of their addresses, and all else in the order in which it is reached.
fn order_of(name: &Name) -> usize {
    if name.kind == NameKind::Address { name.number } else { 0 }
}
