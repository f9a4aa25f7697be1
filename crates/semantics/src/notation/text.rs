//! Formulas as plain text, with names such as σ₁.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

use plkit_diagnostics::shorten;
use plkit_values::recurse;

use crate::{Formula, Label, LabelKind, Notation, Sort};

/// The characters of a whole formula.
const FORMULA_WIDTH: usize = 2_000;

/// A definition in words waits for the legend, since it can be cyclic or chained a million deep.
type Words = Rc<dyn Fn(&mut Notation) -> String>;

/// The names that have been written, in that order.
#[derive(Default)]
pub(super) struct Names {
    written: Vec<Label>,
    texts: HashMap<Label, String>,
    pub(super) labels: HashMap<String, Label>,
    counts: HashMap<String, usize>,
    pub(super) words: HashMap<Label, Words>,
}

impl Notation {
    /// `letter` with `number` as its subscript.
    pub fn subscripted(letter: char, number: usize) -> String {
        let subscript = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
        std::iter::once(letter).chain(number.to_string().chars().filter_map(subscript)).collect()
    }

    /// At most `most` names with their definitions, and the number of names left undefined.
    pub fn into_legend(mut self, most: usize) -> (Vec<(String, String)>, usize) {
        let mut legend = Vec::new();
        while let Some(label) = self.names.label(legend.len()).filter(|_| legend.len() < most) {
            self.define_in_words(&label);
            let definition = self.definitions.get(&label).cloned().unwrap_or("…".into());
            let definition = self.show(&|_| definition.clone());
            let name = self.names.text(&label).to_owned();
            legend.push((label, name, definition));
        }
        let undefined = self.names.written.len() - legend.len();
        legend.sort_by_key(|(label, ..)| {
            (label.kind() != LabelKind::Environment, label.stem.clone())
        });
        (legend.into_iter().map(|(_, name, definition)| (name, definition)).collect(), undefined)
    }

    /// The formula that `depict` makes, as text.
    pub fn show(&mut self, depict: &dyn Fn(&mut Self) -> Formula) -> String {
        let formula = depict(self);
        let names = RefCell::new(&mut self.names);
        shorten(&fmt::from_fn(|f| names.borrow_mut().write(&formula, f)), FORMULA_WIDTH)
    }
}

impl Names {
    pub(super) fn label(&self, index: usize) -> Option<Label> {
        self.written.get(index).cloned()
    }

    pub(super) fn text(&mut self, label: &Label) -> &str {
        self.texts.entry(label.clone()).or_insert_with(|| {
            let count = self.counts.entry(label.stem().into()).or_default();
            *count += 1;
            let text = label.numbered(*count);
            self.written.push(label.clone());
            self.labels.insert(text.clone(), label.clone());
            text
        })
    }

    fn write(&mut self, formula: &Formula, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match formula {
            Formula::Symbol(text) => f.write_str(text),
            Formula::Code(text) => f.write_str(text),
            Formula::Address(index) => {
                f.write_str(&Notation::subscripted('a', index.saturating_add(1)))
            }
            Formula::Name(label) => f.write_str(self.text(label)),
            Formula::Phrase(phrase) if phrase.sort() == Sort::Unwritten => Ok(()),
            Formula::Phrase(phrase) => {
                let [open, close] =
                    if phrase.sort() == Sort::Bracketed { ["(", ")"] } else { ["", ""] };
                f.write_str(open)?;
                phrase.parts().iter().try_for_each(|part| recurse(|| self.write(part, f)))?;
                f.write_str(close)
            }
        }
    }
}

impl Label {
    fn numbered(&self, number: usize) -> String {
        self.stem.chars().chain(Notation::subscripted(' ', number).chars().skip(1)).collect()
    }
}
