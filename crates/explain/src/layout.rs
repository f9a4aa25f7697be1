//! Fitting formulas to a width, by giving names to their long parts. All renderers start here.

use std::collections::{HashMap, HashSet, VecDeque};
use std::rc::Rc;
use std::sync::Arc;

use plkit_semantics::{Digest, Formula, Label, Phrase, Sort};
use plkit_values::recurse;

use crate::Record;
use crate::line::{Line, Name, NameKind, Token};
use crate::machine::{items, phrase};

/// The characters of a name, about.
const NAME: usize = 3;
/// What is no longer than this is not worth a name.
const SHORT: usize = 9;
/// The parts of one phrase that are shown.
const MOST_PARTS: usize = 400;
/// The items of a stack that stay in sight when its tail gets a new name.
const TOP_ITEMS: usize = 3;

/// The characters that each sort of phrase may take.
#[derive(Clone, Copy)]
pub(crate) struct Widths {
    pub(crate) expression: usize,
    pub(crate) value: usize,
    pub(crate) tasks: usize,
    pub(crate) values: usize,
}

pub(crate) struct Layout {
    definitions: Arc<HashMap<Label, Formula>>,
    most_names: usize,
    widths: Widths,
    measures: HashMap<Digest, Rc<Measure>>,
    names: HashMap<Digest, Name>,
    counts: HashMap<Arc<str>, usize>,
    /// What each name stands for, and its entry once that has been asked for.
    formulas: HashMap<Name, Formula>,
    entries: HashMap<Name, Rc<Entry>>,
    /// The names that have been in no legend yet.
    undefined: VecDeque<Name>,
}

/// How a phrase comes out.
#[derive(Default)]
struct Measure {
    width: usize,
    has_redex: bool,
    /// The parts that give way to a name.
    named: HashSet<Digest>,
}

/// What the names of a layout stand for.
#[derive(Default)]
pub(crate) struct Legend {
    pub(crate) entries: Vec<Rc<Entry>>,
    pub(crate) undefined: usize,
}

pub(crate) struct Entry {
    pub(crate) name: Name,
    pub(crate) line: Line,
    /// For an environment or a store: the one that it extends, and each key with its value.
    pub(crate) base: Option<Name>,
    pub(crate) bindings: Vec<[Line; 2]>,
}

impl Widths {
    /// For a terminal, where a value is better long than named.
    pub(crate) const TEXT: Self = Self { expression: 60, value: 200, tasks: 72, values: 220 };

    /// For lines of so many `characters`.
    pub(crate) fn of_line(characters: usize) -> Self {
        let share = |percent: usize| (characters * percent / 100).max(SHORT + NAME);
        Self { expression: share(50), value: share(26), tasks: share(64), values: share(30) }
    }
}

impl Legend {
    /// Each name and what it stands for, as text.
    pub(crate) fn texts(&self) -> Vec<(String, String)> {
        self.entries.iter().map(|entry| (entry.name.to_string(), entry.line.to_string())).collect()
    }
}

impl Layout {
    pub(crate) fn new(record: &Record, widths: Widths) -> Self {
        Self {
            definitions: Arc::clone(&record.definitions),
            most_names: record.most_names,
            widths,
            measures: HashMap::default(),
            names: HashMap::default(),
            counts: HashMap::default(),
            formulas: HashMap::default(),
            entries: HashMap::default(),
            undefined: VecDeque::new(),
        }
    }

    pub(crate) fn line(&mut self, formula: &Formula) -> Line {
        let mut line = Line::default();
        let mut named = HashSet::new();
        // Even a whole expression or value gets a name if it cannot be made to fit.
        for part in nameable_in(std::slice::from_ref(formula)) {
            let measure = self.measure(part);
            if measure.width > 2 * self.widths.expression.max(self.widths.value)
                && !measure.has_redex
            {
                named.insert(part.digest());
            }
        }
        self.write(formula, &named, &mut line);
        line
    }

    /// A blank with room to write `answer` in.
    pub(crate) fn blank(&self, number: usize, answer: &Line) -> Line {
        let characters = answer.characters().next_multiple_of(SHORT);
        Line(vec![Token::Blank {
            number,
            characters: characters.min(self.widths.expression * 2 / 3),
        }])
    }

    /// A blank for a whole subtree or state. Its width tells nothing about the answer.
    pub(crate) fn wide_blank(&self, number: usize) -> Line {
        Line(vec![Token::Blank { number, characters: self.widths.expression / 2 }])
    }

    /// Blanks for the two stacks of a machine.
    pub(crate) fn blanks_for_stacks(&self, number: usize) -> [Line; 2] {
        let widths = [self.widths.tasks * 3 / 4, self.widths.values.min(self.widths.tasks) / 2];
        widths.map(|characters| Line(vec![Token::Blank { number, characters }]))
    }

    /// The legend of the names that have been used since the last legend was taken.
    pub(crate) fn take_legend(&mut self) -> Legend {
        let mut entries = Vec::new();
        while entries.len() < self.most_names
            && let Some(name) = self.undefined.pop_front()
        {
            entries.extend(self.entry(&name));
        }
        entries.sort_by_key(|entry| (!entry.name.is_environment(), entry.name.clone()));
        let undefined = std::mem::take(&mut self.undefined).len();
        Legend { entries, undefined }
    }

    /// What `name` stands for. An address stands for nothing.
    pub(crate) fn entry(&mut self, name: &Name) -> Option<Rc<Entry>> {
        if let Some(known) = self.entries.get(name) {
            return Some(Rc::clone(known));
        }
        let formula = self.formulas.get(name)?.clone();
        let entry = Rc::new(self.define(name.clone(), &formula));
        self.entries.insert(name.clone(), Rc::clone(&entry));
        Some(entry)
    }

    fn define(&mut self, name: Name, formula: &Formula) -> Entry {
        let mut line = Line::default();
        let mut base = None;
        let mut bindings = Vec::new();
        let Formula::Name(label) = formula else {
            self.write(formula, &HashSet::new(), &mut line);
            return Entry { name, line, base, bindings };
        };
        let definitions = Arc::clone(&self.definitions);
        let Some((older, all)) = self.map(label, &definitions) else {
            line =
                definitions.get(label).map_or(Line::of("…"), |definition| self.line(definition));
            return Entry { name, line, base, bindings };
        };
        base = older.map(|older| self.label_name(older));
        line.0.extend(base.clone().map(Token::Name));
        for (index, binding) in all.iter().take(MOST_PARTS).enumerate() {
            let [key, Formula::Symbol(separator), value] = binding.parts() else { continue };
            let key = self.line(key);
            let value = self.line(value);
            line = line.joined(if index == 0 { "[" } else { ", " }, &key.joined(separator, &value));
            bindings.push([key, value]);
        }
        if all.len() > MOST_PARTS {
            line.0.push(Token::Symbol(", …"));
        }
        line.0.push(Token::Symbol("]"));
        Entry { name, line, base, bindings }
    }

    /// The bindings of an environment or a store, back to a base that has a name already.
    fn map<'d>(
        &self,
        label: &Label,
        definitions: &'d HashMap<Label, Formula>,
    ) -> Option<(Option<&'d Label>, Vec<&'d Phrase>)> {
        let Formula::Phrase(definition) = definitions.get(label)? else { return None };
        let parts = definition.parts();
        let own = Vec::from_iter(parts.iter().filter_map(|part| phrase(part, Sort::Binding)));
        match parts.first()? {
            _ if own.is_empty() => None,
            Formula::Name(base) if self.names.contains_key(&parts[0].digest()) => {
                Some((Some(base), own))
            }
            Formula::Name(base) => {
                let inherited = recurse(|| self.map(base, definitions));
                Some(inherited.map_or((Some(base), own.clone()), |(base, mut older)| {
                    older.retain(|old| {
                        own.iter().all(|new| new.parts()[0].digest() != old.parts()[0].digest())
                    });
                    (base, [older, own.clone()].concat())
                }))
            }
            _ => Some((None, own)),
        }
    }

    fn label_name(&mut self, label: &Label) -> Name {
        self.numbered(Name::of_label(label, 0), &Formula::Name(label.clone()))
    }

    fn abbreviation(&mut self, kind: NameKind, formula: &Formula) -> Name {
        self.numbered(Name::new(kind, 0), formula)
    }

    /// The name that `formula` has. If it has none yet, it gets `name` with the next free number.
    fn numbered(&mut self, mut name: Name, formula: &Formula) -> Name {
        if let Some(known) = self.names.get(&formula.digest()) {
            return known.clone();
        }
        let count = self.counts.entry(name.stem.clone()).or_default();
        *count += 1;
        name.number = *count;
        self.names.insert(formula.digest(), name.clone());
        self.formulas.insert(name.clone(), formula.clone());
        self.undefined.push_back(name.clone());
        name
    }

    /// Adds `formula` to `line`, with names for those of its parts that are `named`.
    fn write(&mut self, formula: &Formula, named: &HashSet<Digest>, line: &mut Line) {
        let is_named = |part: &Formula| name_kind(part).filter(|_| named.contains(&part.digest()));
        let phrase = match formula {
            _ if let Some(kind) = is_named(formula) => {
                return line.0.push(Token::Name(self.abbreviation(kind, formula)));
            }
            Formula::Symbol(text) => return line.0.push(Token::Symbol(text)),
            Formula::Code(text) => return line.0.push(Token::Code(text.clone())),
            Formula::Address(index) => {
                return line
                    .0
                    .push(Token::Name(Name::new(NameKind::Address, index.saturating_add(1))));
            }
            Formula::Name(label) => {
                return line.0.push(Token::Name(self.label_name(label)));
            }
            Formula::Phrase(phrase) => phrase,
            _ => return line.0.push(Token::Symbol("…")),
        };
        let ends = match phrase.sort() {
            Sort::Tasks | Sort::Values => return self.write_stack(formula, line),
            Sort::Unwritten => return,
            Sort::Redex => Some([true, false].map(Token::Redex)),
            Sort::Bracketed if phrase.parts().iter().all(|part| is_named(part).is_none()) => {
                Some(["(", ")"].map(|bracket| Token::Code(bracket.into())))
            }
            _ => None,
        };
        let own = name_kind(formula).map(|_| self.measure(formula));
        let named = own.as_ref().map_or(named, |own| &own.named);
        line.0.extend(ends.iter().map(|brackets| brackets[0].clone()));
        for part in phrase.parts().iter().take(MOST_PARTS) {
            recurse(|| self.write(part, named, line));
        }
        if phrase.parts().len() > MOST_PARTS {
            line.0.push(Token::Symbol("…"));
        }
        line.0.extend(ends.map(|[_, end]| end));
    }

    /// The top of a stack, and a name for a long tail. A tail that has a name keeps it.
    fn write_stack(&mut self, stack: &Formula, line: &mut Line) {
        let is_tasks = phrase(stack, Sort::Tasks).is_some();
        let most = if is_tasks { self.widths.tasks } else { self.widths.values };
        let mut cells = Vec::new();
        // The items that fit beside a name for their tail. The top one is always shown.
        let mut fitting = 1;
        let mut width = 1;
        for (item, tail) in items(stack) {
            width += self.measure(item).width + " :: ".len();
            if width + NAME <= most {
                fitting = cells.len() + 1;
            }
            cells.push((item, tail));
            if width > most {
                break;
            }
        }
        if width > most {
            // A tail such as `(+) :: □` is no longer than its name.
            let is_short = |tail| {
                items(tail).nth(1).is_none()
                    && items(tail).all(|(item, _)| matches!(item, Formula::Code(_)))
            };
            let fitting =
                if fitting > 1 && is_short(cells[fitting - 1].1) { fitting - 1 } else { fitting };
            let known = cells[..fitting]
                .iter()
                .rposition(|(_, tail)| self.names.contains_key(&tail.digest()));
            cells.truncate(
                known.filter(|index| *index > 0).map_or(TOP_ITEMS.min(fitting), |index| index + 1),
            );
        }
        for (item, _) in &cells {
            line.0.extend(self.line(item).0.into_iter().chain([Token::Symbol(" :: ")]));
        }
        match cells.last().map_or(stack, |(_, tail)| tail) {
            Formula::Phrase(end) if let [end] = end.parts() => {
                self.write(end, &HashSet::new(), line)
            }
            tail => {
                let kind = if is_tasks { NameKind::Tasks } else { NameKind::Values };
                line.0.push(Token::Name(self.abbreviation(kind, tail)));
            }
        }
    }

    fn measure(&mut self, formula: &Formula) -> Rc<Measure> {
        let of_width = |width| Rc::new(Measure { width, ..Measure::default() });
        let phrase = match formula {
            Formula::Symbol(text) => return of_width(text.chars().count()),
            Formula::Code(text) => return of_width(text.chars().count()),
            Formula::Name(label) => return of_width(label.stem().chars().count() + 1),
            Formula::Phrase(phrase) if phrase.sort() == Sort::Unwritten => return of_width(0),
            Formula::Phrase(phrase) if !matches!(phrase.sort(), Sort::Tasks | Sort::Values) => {
                phrase
            }
            _ => return of_width(NAME),
        };
        if let Some(known) = self.measures.get(&formula.digest()) {
            return known.clone();
        }
        let width = if phrase.sort() == Sort::Bracketed { 2 } else { 0 };
        let mut measure =
            Measure { width, has_redex: phrase.sort() == Sort::Redex, named: HashSet::new() };
        let parts = &phrase.parts()[..phrase.parts().len().min(MOST_PARTS)];
        for part in parts {
            let inner = recurse(|| self.measure(part));
            measure.width += inner.width;
            measure.has_redex |= inner.has_redex;
        }
        let most = match phrase.sort() {
            Sort::Expression => self.widths.expression,
            Sort::Value => self.widths.value,
            _ => usize::MAX,
        };
        if measure.width > most {
            let mut inner = Vec::from_iter(
                nameable_in(parts).into_iter().map(|part| (self.measure(part), part.digest())),
            );
            inner.retain(|(measure, _)| measure.width > SHORT && !measure.has_redex);
            inner.sort_by_key(|(measure, _)| measure.width);
            while measure.width > most
                && let Some((widest, digest)) = inner.pop()
            {
                measure.width -= widest.width - NAME;
                measure.named.insert(digest);
            }
        }
        self.measures.entry(formula.digest()).or_insert(measure.into()).clone()
    }
}

/// The kind of name that `formula` may get if it is too long.
fn name_kind(formula: &Formula) -> Option<NameKind> {
    match formula {
        Formula::Code(text) if text.bytes().skip(1).all(|byte| byte.is_ascii_digit()) => {
            Some(NameKind::Value)
        }
        Formula::Phrase(phrase) if phrase.sort() == Sort::Value => Some(NameKind::Value),
        Formula::Phrase(phrase) if phrase.sort() == Sort::Expression => Some(NameKind::Expression),
        _ => None,
    }
}

/// The outermost things in `parts` that may get a name.
fn nameable_in(parts: &[Formula]) -> Vec<&Formula> {
    fn inside(part: &Formula) -> Vec<&Formula> {
        match part {
            _ if name_kind(part).is_some() => vec![part],
            Formula::Phrase(phrase) if matches!(phrase.sort(), Sort::Row | Sort::Bracketed) => {
                nameable_in(phrase.parts())
            }
            _ => Vec::new(),
        }
    }
    parts.iter().flat_map(inside).collect()
}
