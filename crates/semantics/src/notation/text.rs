//! Formulas as text, and text as formulas, for observers and values that deal in strings.

use std::collections::HashMap;
use std::fmt::{self, Display};
use std::rc::Rc;

use plkit_diagnostics::shorten;
use plkit_values::{Env, Memory, Store, recurse};

use crate::formula::Digest;
use crate::{Formula, Label, Notation, RuntimeValue, Sort};

/// The characters of an expression, of a value, and of a whole formula.
const CODE_WIDTH: usize = 60;
const VALUE_WIDTH: usize = 200;
const FORMULA_WIDTH: usize = 2_000;
/// The most items of a list that [`Notation::items`] shows.
const MOST_ITEMS: usize = 24;

/// A definition in words waits for the legend, since it can be cyclic or chained a million deep.
type Words = Rc<dyn Fn(&mut Notation) -> String>;

/// The names that have been written, in that order.
#[derive(Default)]
pub(super) struct Names {
    written: Vec<Label>,
    texts: HashMap<Label, String>,
    labels: HashMap<String, Label>,
    counts: HashMap<String, usize>,
    words: HashMap<Label, Words>,
}

impl Notation {
    /// An expression, shortened.
    pub fn code(expression: &dyn Display) -> String {
        shorten(expression, CODE_WIDTH)
    }

    /// A value or a term, shortened less than an expression is.
    pub fn value(value: &dyn Display) -> String {
        shorten(value, VALUE_WIDTH)
    }

    /// The first few of `count` items with `separator` between them, and how many more there are.
    pub fn items<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        count: usize,
        separator: &str,
        mut describe: impl FnMut(&mut Self, T) -> String,
    ) -> String {
        let shown = items.into_iter().take(MOST_ITEMS).map(|item| describe(self, item));
        let more = (count > MOST_ITEMS).then(|| format!("… {} more", count - MOST_ITEMS));
        shown.chain(more).collect::<Vec<_>>().join(separator)
    }

    /// The name of `env`, or `∅`.
    pub fn env<V: RuntimeValue>(&mut self, env: &Env<V>) -> String {
        self.show(&|notation| notation.environment(env))
    }

    /// The name of `memory` as it is now, or `∅`.
    pub fn store<V: RuntimeValue>(&mut self, memory: &Memory<V, impl Store<V>>) -> String {
        self.show(&|notation| notation.memory(memory))
    }

    /// The name of the closure `⟨λparameters.body, env⟩`.
    pub fn closure<V: RuntimeValue>(
        &mut self,
        parameters: &dyn Display,
        body: &dyn Display,
        env: &Env<V>,
    ) -> String {
        let (parameters, body, env) = (Self::code(parameters), Self::code(body), self.env(env));
        self.name('c', format!("⟨λ{parameters}.{body}, {env}⟩"))
    }

    /// A name made of `letter` and a number, which is the same whenever `definition` is.
    pub fn name(&mut self, letter: char, definition: String) -> String {
        self.show(&|notation| {
            let definition = notation.read(&definition);
            notation.object(&letter.to_string(), definition)
        })
    }

    /// A name for the object with this `identity`. `define` is called when the legend is made.
    pub fn name_object(
        &mut self,
        letter: char,
        identity: (usize, usize),
        define: impl Fn(&mut Self) -> String + 'static,
    ) -> String {
        let label = Label {
            stem: letter.to_string().into(),
            digest: Digest::of((letter, identity), false),
        };
        self.names.words.entry(label.clone()).or_insert_with(|| Rc::new(define));
        self.names.text(&label).into()
    }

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
            legend.push((label.stem.clone(), self.names.text(&label).to_owned(), definition));
        }
        let undefined = self.names.written.len() - legend.len();
        legend.sort_by_key(|(stem, ..)| (&**stem != "σ", stem.clone()));
        (legend.into_iter().map(|(_, name, definition)| (name, definition)).collect(), undefined)
    }

    /// The formula that `depict` makes, as text.
    pub fn show(&mut self, depict: &dyn Fn(&mut Self) -> Formula) -> String {
        let (formula, names) = (depict(self), std::cell::RefCell::new(&mut self.names));
        shorten(&fmt::from_fn(|f| names.borrow_mut().write(&formula, f)), FORMULA_WIDTH)
    }

    /// `text` as a formula, which has the names in it that this notation has written.
    pub fn read(&self, text: &str) -> Formula {
        let is_subscript = |character: char| ('₀'..='₉').contains(&character);
        let (mut parts, mut plain, mut at) = (Vec::new(), 0, 0);
        while let Some(first) = text[at..].chars().next() {
            let digits = &text[at + first.len_utf8()..];
            let end = text.len() - digits.trim_start_matches(is_subscript).len();
            if let Some(label) = self.names.labels.get(&text[at..end]) {
                parts.extend((plain < at).then(|| Formula::code(&text[plain..at])));
                parts.push(Formula::Name(label.clone()));
                plain = end;
            }
            at = end;
        }
        parts.extend((plain < at).then(|| Formula::code(&text[plain..])));
        Formula::row(parts).inexact()
    }

    pub(super) fn define_in_words(&mut self, label: &Label) {
        if let Some(define) = self.names.words.get(label).cloned() {
            let words = define(self);
            self.definitions.insert(label.clone(), self.read(&words));
        }
    }
}

impl Names {
    pub(super) fn label(&self, index: usize) -> Option<Label> {
        self.written.get(index).cloned()
    }

    fn text(&mut self, label: &Label) -> &str {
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
