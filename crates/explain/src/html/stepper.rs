//! One state of a [`Stepper`], as a part of a page.

use std::collections::{HashSet, VecDeque};

use plkit_semantics::Semantics;

use super::picture::Scene;
use super::scene::{Detail, Snapshot, column_of};
use super::trace::StateItem;
use super::{definitions, paragraphs};
use crate::Stepper;
use crate::layout::{Layout, Legend};
use crate::line::{Line, Name};
use crate::machine::stacks;
use crate::stepper::{MARGIN, Window};

const FOLDED: Detail = Detail { objects: 200, items: 5, is_unfolded: false };
const UNFOLDED: Detail = Detail { objects: 2_000, items: 200, is_unfolded: true };
/// The names that the legend of one state defines.
const MOST_NAMES: usize = 60;

impl Stepper {
    /// The state at `index` between its neighbours, with its picture and its legend. If a part of the
    /// picture is folded or can be, there is a button `#unfold-picture` for the page to listen to.
    pub fn to_html(&mut self, index: usize, is_unfolded: bool) -> String {
        let index = index.min(self.last());
        let mut window = self.take_window(index);
        let detail = if is_unfolded { UNFOLDED } else { FOLDED };
        let before =
            index.checked_sub(1).and_then(|before| self.scene(before, &mut window, detail));
        let scene = self.scene(index, &mut window, detail).unwrap_or_default();
        let (list, mut names) = self.list(index, &mut window);
        names.extend(scene.names.iter().cloned());
        let legend = abbreviations(names, &mut window.layout);
        self.keep(window);

        let button = match scene.folded {
            _ if is_unfolded => "Fold what this step does not use".into(),
            0 => String::new(),
            1 => "Show 1 more thing that this step does not use".into(),
            count => format!("Show {count} more things that this step does not use"),
        };
        let button = if button.is_empty() {
            button
        } else {
            format!("<button id=\"unfold-picture\">{button}</button>")
        };
        let remarks =
            if index == self.last() { self.record.remarks("states", 0) } else { Vec::new() };
        format!(
            "{list}\n<div id=\"pictures\"><figure>{}</figure>{button}</div>\n{}<dl id=\"legend\">{}</dl>",
            scene.draw(before.as_ref()),
            paragraphs(&remarks),
            definitions(&legend),
        )
    }

    fn scene(&self, index: usize, window: &mut Window, detail: Detail) -> Option<Scene> {
        let Window { formulas, layout, .. } = window;
        let snapshot = Snapshot {
            formula: formulas.get(&index)?,
            previous: index.checked_sub(1).and_then(|previous| formulas.get(&previous)),
            calls: self.pending_calls(index).filter_map(|call| formulas.get(&call)).collect(),
        };
        Some(snapshot.scene(layout, detail))
    }

    /// The list of the state at `current` and its neighbours, and the names in that one state.
    fn list(&self, current: usize, window: &mut Window) -> (String, Vec<Name>) {
        let indices = current.saturating_sub(MARGIN)..=self.last().min(current + MARGIN);
        let is_big_step = self.semantics() == Semantics::BigStep;
        let depths = indices.clone().map(|index| self.positions[index].depth);
        let least_depth = depths.min().unwrap_or(0);
        let mut items = String::new();
        let mut names = Vec::new();
        for index in indices {
            let position = &self.positions[index];
            let formula = window.formulas.get(&index);
            let line = formula.map_or(Line::of("…"), |formula| window.layout.line(formula));
            let mut attributes = format!("data-index=\"{index}\"");
            if index == current {
                attributes += " class=\"current\" aria-current=\"step\"";
                names.extend(line.names().cloned());
            } else if index > current {
                attributes += " class=\"later\"";
            }
            let item = StateItem {
                rule: position.rule,
                line: &line,
                has_arrow: index > 0 && !is_big_step,
                indent: if is_big_step { 2 * (position.depth - least_depth) as usize } else { 0 },
                is_in_cycle: self.record.is_in_cycle(position.place),
            };
            items += &item.to_html(&attributes);
        }
        let is_machine = window.formulas.get(&current).and_then(stacks).is_some();
        let class = if is_machine { " class=\"machine\"" } else { "" };
        (format!("<ol id=\"states\"{class}>\n{items}</ol>"), names)
    }
}

/// What those of `names` stand for that only save room, such as e₁, and the names inside those.
fn abbreviations(names: Vec<Name>, layout: &mut Layout) -> Legend {
    let mut waiting = VecDeque::from(names);
    let mut seen = HashSet::new();
    let mut legend = Legend::default();
    while legend.entries.len() < MOST_NAMES
        && let Some(name) = waiting.pop_front()
    {
        let is_abbreviation = column_of(&name).is_none() && !name.is_store();
        if is_abbreviation
            && seen.insert(name.clone())
            && let Some(entry) = layout.entry(&name)
        {
            waiting.extend(entry.line.names().cloned());
            legend.entries.push(entry);
        }
    }
    legend.entries.sort_by_key(|entry| entry.name.clone());
    legend
}
