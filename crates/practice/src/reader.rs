//! Whether a typed text means a formula.
//!
//! The formula guides the reading. An expression is parsed by the language itself, so brackets, blanks
//! and sugar make no difference. A map may be a name, an extension of one, or a list in any order.

mod maps;

use std::cell::Cell;
use std::rc::Rc;

use plkit::semantics::{Formula, Sort, View};
use plkit::{Limits, Variant};

use crate::keyboard::{squeezed, typed};
use crate::legend::{Legend, Names, is_map, parts_of};
use crate::question::Check;

/// The steps that comparing an answer with one formula may take. Only a text that was made to be
/// ambiguous needs more, and that counts as different.
const FUEL: usize = 20_000;

pub(crate) struct Reader {
    names: Names,
    parsers: Vec<Variant>,
    fuel: Cell<usize>,
}

/// A wrong answer that has a known cause, and what to say about it.
pub(crate) type Misconception = (Formula, String);

impl Reader {
    pub(crate) fn new(names: Names, parsers: &[Variant]) -> Rc<Self> {
        Rc::new(Self { names, parsers: parsers.to_vec(), fuel: Cell::new(FUEL) })
    }

    /// Checks an answer against `expected`. If it is wrong for no known reason, the feedback is `otherwise`.
    pub(crate) fn check(
        self: &Rc<Self>,
        expected: Formula,
        misconceptions: Vec<Misconception>,
        otherwise: &'static str,
    ) -> Check {
        let reader = Rc::clone(self);
        Box::new(move |answer| {
            let answer = typed(answer);
            let means = |formula: &Formula| {
                reader.fuel.set(FUEL);
                reader.means(formula, &answer)
            };
            if means(&expected) {
                return Ok(());
            }
            let known = misconceptions.iter().find(|(wrong, _)| means(wrong));
            reader.fuel.set(FUEL);
            let difference = reader.difference(&expected, &answer);
            let sentences =
                known.map(|(_, feedback)| feedback.clone()).into_iter().chain(difference);
            let feedback = Vec::from_iter(sentences).join(" ");
            Err(if feedback.is_empty() { otherwise.into() } else { feedback })
        })
    }

    /// Whether `text` is a way to write `expected`. For `(σ₁ ⊢ 2) :: □`, `means_stack` finds the one item,
    /// `means_row` cuts that at `|-`, and the pieces come back here as a map and as a term.
    fn means(&self, expected: &Formula, text: &str) -> bool {
        let text = text.trim();
        let Some(fuel) = self.fuel.get().checked_sub(1) else { return false };
        self.fuel.set(fuel);
        if !is_balanced(text) {
            return false;
        }
        self.means_as_written(expected, text)
            || inside_brackets(text).is_some_and(|inside| self.means(expected, inside))
    }

    fn means_as_written(&self, expected: &Formula, text: &str) -> bool {
        match expected {
            Formula::Symbol("∅") => self.map_difference(None, text).is_none(),
            Formula::Name(label) if is_map(label) => {
                self.map_difference(Some(label), text).is_none()
            }
            Formula::Name(label) => {
                match (self.names.label(text), self.names.definitions.get(label)) {
                    (Some(named), _) => named == label,
                    (None, Some(definition)) => self.means(definition, text),
                    (None, None) => false,
                }
            }
            Formula::Phrase(phrase) => match phrase.sort() {
                Sort::Tasks | Sort::Values => self.means_stack(expected, text),
                Sort::Expression | Sort::Value if !has_names(expected) => {
                    self.means_term(expected, text)
                }
                _ => self.means_row(phrase.parts(), text),
            },
            Formula::Address(_) => self.means_term(expected, &text.replace('_', "")),
            _ => self.means_term(expected, text),
        }
    }

    /// For a formula without names: a number, an expression, or a task such as `(+)`.
    fn means_term(&self, expected: &Formula, text: &str) -> bool {
        let written = typed(&Legend::new(&self.names.definitions).given(expected));
        self.parsers.iter().any(|parser| is_same_term(parser, &written, text))
            || inside_brackets(&written).is_some_and(|inside| squeezed(inside) == squeezed(text))
    }

    /// The brackets round a whole row, as in `(σ ⊢ e)`, may be left out.
    fn means_row(&self, parts: &[Formula], text: &str) -> bool {
        let is_written = |part: &&Formula| parts_of(part, Sort::Unwritten).is_none();
        let parts = Vec::from_iter(parts.iter().filter(is_written));
        match &parts[..] {
            _ if self.means_sequence(&parts, text) => true,
            [first, inside @ .., last]
                if punctuation(first).as_deref() == Some("(")
                    && punctuation(last).as_deref() == Some(")") =>
            {
                self.means_sequence(inside, text)
            }
            _ => false,
        }
    }

    /// Whether `text` can be cut into pieces that mean the `parts`.
    fn means_sequence(&self, parts: &[&Formula], text: &str) -> bool {
        let text = text.trim_start();
        let [first, rest @ ..] = parts else { return text.is_empty() };
        if let Some(symbol) = punctuation(first) {
            return text
                .strip_prefix(&symbol)
                .is_some_and(|after| self.means_sequence(rest, after));
        }
        let Some(next) = rest.first() else { return self.means(first, text) };
        let next = punctuation(next).unwrap_or_default();
        let mut cuts =
            text.char_indices().map(|(cut, _)| cut).filter(|cut| text[*cut..].starts_with(&next));
        cuts.any(|cut| self.means(first, &text[..cut]) && self.means_sequence(rest, &text[cut..]))
    }

    /// The `□` or `■` at the end may be left out.
    fn means_stack(&self, stack: &Formula, text: &str) -> bool {
        let items = items(stack);
        if items.is_empty() {
            return matches!(squeezed(text).as_str(), "[]" | "empty");
        }
        self.means_items(&items, text)
            || without_end(text).is_some_and(|text| self.means_items(&items, text))
    }

    fn means_items(&self, items: &[&Formula], text: &str) -> bool {
        let separator = Formula::from("::");
        let parts = Vec::from_iter(items.iter().flat_map(|item| [&separator, *item]).skip(1));
        self.means_sequence(&parts, text)
    }

    /// Which part of `text` is wrong, if `expected` is a map or a stack.
    fn difference(&self, expected: &Formula, text: &str) -> Option<String> {
        match expected {
            Formula::Symbol("∅") => self.map_difference(None, text),
            Formula::Name(label) if is_map(label) => self.map_difference(Some(label), text),
            Formula::Phrase(phrase) if matches!(phrase.sort(), Sort::Tasks | Sort::Values) => {
                Some(self.stack_difference(&items(expected), text))
            }
            _ => None,
        }
    }

    fn stack_difference(&self, items: &[&Formula], text: &str) -> String {
        let text = without_end(text).unwrap_or(text);
        let ends = Vec::from_iter(text.match_indices("::").map(|(end, _)| end).chain([text.len()]));
        let starts_right = |count: &usize| {
            ends.iter().any(|end| self.means_items(&items[..*count], &text[..*end]))
        };
        let right_count = (1..=items.len()).take_while(starts_right).count();
        let is_all_right = right_count > 0 && self.means_items(&items[..right_count], text);
        match right_count {
            _ if right_count == items.len() => "It has too many items.".into(),
            _ if is_all_right || squeezed(text) == "[]" => "It has too few items.".into(),
            0 => "The top item is wrong.".into(),
            count => format!("Item {} from the top is wrong. Those above it are right.", count + 1),
        }
    }
}

/// Whether two texts are the same but for blanks, or are programs of `variant` with one core tree.
pub(crate) fn is_same_term(variant: &Variant, one: &str, other: &str) -> bool {
    if one.split_whitespace().eq(other.split_whitespace()) {
        return true;
    }
    // Sugar that repeats an operand could make the core tree of a short text huge.
    let mut limits = Limits::default();
    limits.output = 100_000;
    let core =
        |text: &str| variant.show_core(&variant.fix(text, &limits).text, View::Text, &limits).ok();
    match (core(one), core(other)) {
        (Some(one), Some(other)) => one == other,
        (Some(_), None) => false,
        // The abstract syntax has some things that no program can write, such as the task `(@1)`.
        (None, _) => squeezed(one) == squeezed(other),
    }
}

/// The items of a machine's stack, from the top.
pub(crate) fn items(stack: &Formula) -> Vec<&Formula> {
    let mut items = Vec::new();
    let mut rest = stack;
    while let Some([item, _, below]) = parts_of(rest, Sort::Tasks).or(parts_of(rest, Sort::Values))
    {
        items.push(item);
        rest = below;
    }
    items
}

pub(crate) fn has_names(formula: &Formula) -> bool {
    match formula {
        Formula::Name(_) | Formula::Address(_) => true,
        Formula::Phrase(phrase) if phrase.sort() != Sort::Unwritten => {
            phrase.parts().iter().any(|part| plkit::values::recurse(|| has_names(part)))
        }
        _ => false,
    }
}

/// `part` as it is typed, if it only separates or encloses others.
fn punctuation(part: &Formula) -> Option<String> {
    let text = match part {
        Formula::Symbol(text) => *text,
        Formula::Code(text) => text,
        _ => return None,
    };
    let is_punctuation =
        matches!(text.trim(), "(" | ")" | "," | "::" | "⊢" | "||" | "⟨" | "⟩" | "⟪" | "⟫");
    is_punctuation.then(|| typed(text.trim()))
}

/// A stack without its `:: □`.
fn without_end(text: &str) -> Option<&str> {
    text.trim_end().strip_suffix("[]")?.trim_end().strip_suffix("::")
}

fn inside_brackets(text: &str) -> Option<&str> {
    text.strip_prefix('(')?.strip_suffix(')').filter(|inside| is_balanced(inside))
}

fn is_balanced(text: &str) -> bool {
    text.chars().try_fold(0, depth_after) == Some(0)
}

/// The brackets that are open after `character`. It is `None` if that closes one too many.
fn depth_after(depth: usize, character: char) -> Option<usize> {
    match character {
        '(' | '[' | '{' => Some(depth + 1),
        ')' | ']' | '}' => depth.checked_sub(1),
        _ => Some(depth),
    }
}
