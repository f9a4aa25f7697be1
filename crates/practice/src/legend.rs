//! Writing formulas for a question, and the short names that its answers may use.

use std::collections::{BTreeMap, HashMap};

use plkit::semantics::{Formula, Label, LabelKind, Notation, Sort};

use crate::keyboard::{squeezed, typed};

/// The bytes of one formula that are written, and the names that a legend defines.
const LONGEST_TEXT: usize = 2_000;
const MOST_NAMES: usize = 60;

pub(crate) struct Legend<'d> {
    definitions: &'d HashMap<Label, Formula>,
    /// The labels that have a name, in the order in which they got it.
    named: Vec<(Label, String)>,
}

/// A [`Legend`] that is complete, and can outlive its question.
#[derive(Clone)]
pub(crate) struct Names {
    pub(crate) definitions: HashMap<Label, Formula>,
    /// By the name as it is typed.
    labels: HashMap<String, Label>,
}

/// What to do with a label that has no name yet.
#[derive(Clone, Copy, PartialEq)]
enum NewLabel {
    Name,
    /// Write what it stands for, so that it needs no name.
    Expand,
}

impl<'d> Legend<'d> {
    pub(crate) fn new(definitions: &'d HashMap<Label, Formula>) -> Self {
        Self { definitions, named: Vec::new() }
    }

    /// `formula` as a part of the question. Each of its labels gets a name.
    pub(crate) fn given(&mut self, formula: &Formula) -> String {
        let mut text = String::new();
        self.write(formula, NewLabel::Name, &mut Vec::new(), &mut text);
        text
    }

    /// `formula` as an answer. It has only the names of the question, except where something contains
    /// itself, as a recursive function does. That cannot be written out, and so gets a name.
    pub(crate) fn answer(&mut self, formula: &Formula) -> String {
        loop {
            let name_count = self.named.len();
            let mut text = String::new();
            self.write(formula, NewLabel::Expand, &mut Vec::new(), &mut text);
            if self.named.len() == name_count {
                return text;
            }
        }
    }

    /// Gives a name to each label in the definitions of the names so far, so that an answer may use it.
    pub(crate) fn name_dependencies(&mut self) {
        self.lines();
    }

    /// The lines that define the names so far, and the names that those definitions need.
    pub(crate) fn lines(&mut self) -> String {
        let mut lines = Vec::new();
        while lines.len() < MOST_NAMES
            && let Some((label, name)) = self.named.get(lines.len()).cloned()
        {
            let mut line = format!("  {name} = ");
            self.write_definition(&label, NewLabel::Name, &mut Vec::new(), &mut line);
            lines.push((label.kind(), line));
        }
        lines.sort_by_key(|(kind, _)| *kind);
        let mut lines = Vec::from_iter(lines.into_iter().map(|(_, line)| line));
        lines.extend((self.named.len() > lines.len()).then(|| "  …".into()));
        if lines.is_empty() { String::new() } else { format!("\n\nwhere\n{}", lines.join("\n")) }
    }

    pub(crate) fn into_names(self) -> Names {
        let labels = self.named.into_iter().map(|(label, name)| (typed(&name), label)).collect();
        Names { definitions: self.definitions.clone(), labels }
    }

    /// Adds `formula` to `text`. `expanding` has the labels whose definitions are being written.
    fn write(
        &mut self,
        formula: &Formula,
        new: NewLabel,
        expanding: &mut Vec<Label>,
        text: &mut String,
    ) {
        if text.len() > LONGEST_TEXT {
            text.extend((!text.ends_with('…')).then_some('…'));
            return;
        }
        match formula {
            Formula::Symbol(symbol) => *text += symbol,
            Formula::Code(code) => *text += code,
            Formula::Address(index) => *text += &Notation::subscripted('a', index + 1),
            Formula::Name(label) => match self.name_of(label) {
                Some(name) => *text += name,
                None if new == NewLabel::Name || expanding.contains(label) => {
                    *text += &self.add_name(label);
                }
                None => {
                    expanding.push(label.clone());
                    self.write_definition(label, new, expanding, text);
                    expanding.pop();
                }
            },
            Formula::Phrase(phrase) => {
                let [open, close] = match phrase.sort() {
                    Sort::Unwritten => return,
                    Sort::Bracketed => ["(", ")"],
                    _ => ["", ""],
                };
                *text += open;
                for part in phrase.parts() {
                    plkit::values::recurse(|| self.write(part, new, expanding, text));
                }
                *text += close;
            }
            _ => text.push('…'),
        }
    }

    /// Adds what `label` stands for. A map is written as an extension of the nearest one that has a name.
    fn write_definition(
        &mut self,
        label: &Label,
        new: NewLabel,
        expanding: &mut Vec<Label>,
        text: &mut String,
    ) {
        let definitions = self.definitions;
        if !is_map(label) {
            let definition = definitions.get(label).cloned().unwrap_or_else(|| "…".into());
            return self.write(&definition, new, expanding, text);
        }
        let (base, bindings) =
            bindings_back_to(label, definitions, &|base| self.name_of(base).is_some());
        *text += base.and_then(|base| self.name_of(base)).unwrap_or_default();
        text.push('[');
        for (index, binding) in bindings.into_iter().enumerate() {
            *text += if index == 0 { "" } else { ", " };
            self.write(binding, new, expanding, text);
        }
        text.push(']');
    }

    fn name_of(&self, label: &Label) -> Option<&str> {
        self.named.iter().find(|(known, _)| known == label).map(|(_, name)| name.as_str())
    }

    fn add_name(&mut self, label: &Label) -> String {
        let earlier = self.named.iter().filter(|(known, _)| known.stem() == label.stem()).count();
        let name =
            format!("{}{}", label.stem(), Notation::subscripted(' ', earlier + 1).trim_start());
        self.named.push((label.clone(), name.clone()));
        name
    }
}

impl Names {
    /// The label that a student means by `name`, such as `s1` or `sigma_1` for σ₁.
    pub(crate) fn label(&self, name: &str) -> Option<&Label> {
        let name = squeezed(name).replace('_', "").replace("sigma", "s").replace("kappa", "k");
        self.labels.get(&name).or_else(|| self.labels.get(&name.to_uppercase()))
    }

    /// What the environment or the store of `label` binds, by its keys as they are typed.
    pub(crate) fn map(&self, label: &Label) -> BTreeMap<String, Formula> {
        let (_, bindings) = bindings_back_to(label, &self.definitions, &|_| false);
        let entry = |binding: &Formula| {
            let [key, _, value] = parts_of(binding, Sort::Binding)? else { return None };
            let key = Legend::new(&self.definitions).given(key);
            Some((typed(&key), value.clone()))
        };
        bindings.into_iter().filter_map(entry).collect()
    }
}

/// Whether `label` stands for an environment or a store.
pub(crate) fn is_map(label: &Label) -> bool {
    matches!(label.kind(), LabelKind::Environment | LabelKind::Store)
}

/// The parts of `formula`, if it is a phrase of this `sort`.
pub(crate) fn parts_of(formula: &Formula, sort: Sort) -> Option<&[Formula]> {
    match formula {
        Formula::Phrase(phrase) if phrase.sort() == sort => Some(phrase.parts()),
        _ => None,
    }
}

/// The bindings of a map, oldest first, back to the first base that `is_known`, and that base.
fn bindings_back_to<'d>(
    label: &Label,
    definitions: &'d HashMap<Label, Formula>,
    is_known: &dyn Fn(&Label) -> bool,
) -> (Option<&'d Label>, Vec<&'d Formula>) {
    let key = |binding: &Formula| Some(parts_of(binding, Sort::Binding)?.first()?.digest());
    let mut newest_first = Vec::<&Formula>::new();
    let mut known_base = None;
    let mut frame = definitions.get(label);
    // No chain has more frames than there are definitions.
    for _ in 0..definitions.len() {
        let Some(parts) = frame.and_then(|frame| parts_of(frame, Sort::Row)) else { break };
        for binding in parts.iter().rev().filter(|part| key(part).is_some()) {
            if newest_first.iter().all(|newer| key(newer) != key(binding)) {
                newest_first.push(binding);
            }
        }
        let Some(Formula::Name(base)) = parts.first() else { break };
        if is_known(base) {
            known_base = Some(base);
            break;
        }
        frame = definitions.get(base);
    }
    newest_first.reverse();
    (known_base, newest_first)
}
