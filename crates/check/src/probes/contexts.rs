//! The contexts that invite a shortcut, found by running each form on some values.
//!
//! A context is a program with a hole. `hole + 0` gives what is in the hole, and `0 * hole` always
//! gives 0. An optimiser is tempted to simplify both, and may then lose an error.

use std::collections::{BTreeMap, BTreeSet};

use plkit_diagnostics::ErrorKind;
use plkit_semantics::Variant;
use plkit_syntax::{Node, Part, Tree};

use super::form_examples::{Collection, FormExample, with};
use super::shapes::{Shapes, apply};
use crate::test_limits;

pub(super) const HOLE: &str = "hole";
/// A program that fails in any language.
pub(super) const FREE_NAME: &str = "u";
/// Enough numbers to tell `hole * 0` from `hole == 0`.
const NUMBERS: [&str; 5] = ["7", "0", "1", "2", "-3"];

/// A sort of value, such as the integers or the tuples. It is an index into [`Contexts::samples`].
pub(super) type Sort = usize;
pub(super) const INTEGERS: Sort = 0;

/// A program with a [`HOLE`] that it evaluates.
#[derive(Clone)]
pub(super) struct Context {
    text: String,
    /// For each sort of value in the hole, the sort of the result, or `None` if that is an error.
    pub(super) results: Vec<Option<Sort>>,
    /// Whether it gives back each value of some sort.
    pub(super) is_identity: bool,
    /// Whether it gives one result for all values of some sort.
    pub(super) is_constant: bool,
}

/// What running the forms of a language has shown.
#[derive(Default)]
pub(super) struct Contexts {
    /// Some programs for each sort. The integers come first.
    pub(super) samples: Vec<Vec<String>>,
    /// One for each position of each form.
    pub(super) plain: Vec<Context>,
    pub(super) identities: Vec<Context>,
    /// In groups that have the same outermost form.
    pub(super) constants: Vec<Vec<Context>>,
    /// The text of each form with a hole that it does not evaluate, as in `a => hole`.
    pub(super) unevaluated: Vec<String>,
    /// The programs that failed, by the name of their kind of error.
    pub(super) failures: BTreeMap<&'static str, BTreeSet<String>>,
}

struct Search<'a, F: 'static> {
    shapes: &'a Shapes<F>,
    reference: &'a Variant,
    /// For each sort, its [name](Search::sort_name) and the printed values of its samples.
    sorts: Vec<(String, Vec<String>)>,
    found: Contexts,
}

impl Context {
    /// The program with `operand` in the hole.
    pub(super) fn around(&self, operand: &str) -> String {
        fill_hole(&self.text, operand)
    }

    /// The sorts that make it fail.
    pub(super) fn rejected_sorts(&self) -> Vec<Sort> {
        (0..self.results.len()).filter(|sort| self.results[*sort].is_none()).collect()
    }
}

impl Contexts {
    pub(super) fn of<F: Tree>(shapes: &Shapes<F>, reference: &Variant) -> Self {
        let Some(hole) = (shapes.parse)(HOLE) else { return Self::default() };
        let Collection { examples, sorts } = Collection::of(shapes, reference);
        let mut search = Search { shapes, reference, sorts: Vec::new(), found: Self::default() };
        let numbers = NUMBERS.into_iter().flat_map(shapes.parse);
        for value in numbers.chain(sorts) {
            search.add_sample(&value);
            search.add_sample(&with_other_numbers(&value));
        }
        for example in &examples {
            for at in &example.dead {
                let values = with(&example.values, *at, &hole);
                search.found.unevaluated.push(apply(&example.form, &values).to_string());
            }
            if example.is_widest || example.values.len() == 2 {
                example.live.iter().for_each(|at| search.add_position(example, *at, &hole));
            }
        }
        search.add_pairs();
        let ignores_error =
            |text: &String| reference.run(&fill_hole(text, FREE_NAME), &test_limits()).is_ok();
        search.found.unevaluated.retain(ignores_error);
        for (_, program, _) in &shapes.programs {
            search.run(&program.to_string());
        }
        search.run(FREE_NAME);
        search.found
    }
}

impl<F: Tree> Search<'_, F> {
    fn add_sample(&mut self, value: &Node<F>) {
        let source = value.to_string();
        let Some(printed) = self.run(&source) else { return };
        let sort = self.sort_of(&printed).unwrap_or_else(|| {
            self.sorts.push((self.sort_name(&printed), Vec::new()));
            self.found.samples.push(Vec::new());
            self.sorts.len() - 1
        });
        let (_, known) = &mut self.sorts[sort];
        if !known.contains(&printed) {
            known.push(printed);
            self.found.samples[sort].push(source);
        }
    }

    /// Tries one position of a form, with neighbours that may make a shortcut of it.
    fn add_position(&mut self, example: &FormExample<F>, at: usize, hole: &Node<F>) {
        let text_with =
            |values: &[Node<F>]| apply(&example.form, &with(values, at, hole)).to_string();
        let Some(plain) = self.examine(text_with(&example.values)) else { return };
        let takes_any_sort = plain.rejected_sorts().is_empty();
        self.found.plain.push(plain.clone());
        self.add_shortcut(plain);
        let width = example.values.len();
        if takes_any_sort || width == 1 {
            return;
        }
        let leaves = &self.shapes.leaves;
        let mut neighbours = Vec::from_iter(leaves.iter().map(|leaf| vec![leaf.clone(); width]));
        neighbours.push(vec![hole.clone(); width]);
        // For `if (hole) true else false`.
        let is_alike = |pair: &&[Node<F>]| width == 3 && pair[0].label() == pair[1].label();
        for pair in leaves.windows(2).filter(is_alike) {
            neighbours.push([&pair[..1], pair].concat());
        }
        for values in neighbours {
            if let Some(context) = self.examine(text_with(&values)) {
                self.add_shortcut(context);
            }
        }
    }

    fn add_shortcut(&mut self, context: Context) {
        let found = &mut self.found;
        let mut known = found.identities.iter().chain(found.constants.iter().flatten());
        if known.any(|other| other.text == context.text) {
            return;
        }
        if context.is_identity {
            found.identities.push(context);
        } else if context.is_constant {
            found.constants.push(vec![context]);
        }
    }

    /// Tries each unary form around itself, as in `!!hole`, and each form around a new value, as in `(0, hole)._1`.
    fn add_pairs(&mut self) {
        let plain = self.found.plain.clone();
        for outer in plain.iter().filter(|outer| !outer.is_identity) {
            let is_unary =
                (self.shapes.parse)(&outer.text).is_some_and(|tree| tree.children().len() == 1);
            if is_unary
                && let Some(twice) = self.examine(outer.around(&outer.text))
                && twice.is_identity
            {
                self.add_shortcut(twice);
            }
            let mut group = Vec::new();
            for inner in plain.iter().filter(|inner| takes_apart(outer, inner)) {
                let pair = self.examine(outer.around(&inner.text));
                group.extend(pair.filter(|pair| pair.is_constant));
            }
            let constants = &mut self.found.constants;
            match constants.iter_mut().find(|known| known[0].text == outer.text) {
                Some(known) => known.extend(group.into_iter().take(1)),
                None if !group.is_empty() => constants.push(group),
                None => {}
            }
        }
    }

    /// Runs `text` with each sample in its hole. It is no context if it does not evaluate the hole,
    /// or if it fails on all.
    fn examine(&mut self, text: String) -> Option<Context> {
        let with_error = self.reference.run(&fill_hole(&text, FREE_NAME), &test_limits());
        if with_error.is_ok() {
            return None;
        }
        let mut context =
            Context { text, results: Vec::new(), is_identity: false, is_constant: false };
        for sort in 0..self.sorts.len() {
            let operands = self.found.samples[sort].clone();
            let outcomes =
                Vec::from_iter(operands.iter().map(|operand| self.run(&context.around(operand))));
            let values = Vec::from_iter(outcomes.iter().flatten());
            if let [first, _, ..] = values[..] {
                let (_, printed_operands) = &self.sorts[sort];
                context.is_identity |= values.iter().copied().eq(printed_operands);
                context.is_constant |= values.iter().all(|value| *value == first);
            }
            let result = values.first().map(|value| self.sort_of(value).unwrap_or(sort));
            context.results.push(result);
        }
        context.results.iter().any(Option::is_some).then_some(context)
    }

    /// The printed value of `source`. If it has none, it joins the failures.
    fn run(&mut self, source: &str) -> Option<String> {
        let outcome = self.reference.run(source, &test_limits());
        if let Err(error) = &outcome
            && !matches!(error.kind(), ErrorKind::Syntax | ErrorKind::LimitExceeded)
        {
            let failures = self.found.failures.entry(error.kind_name()).or_default();
            failures.insert(source.to_owned());
        }
        outcome.ok()
    }

    fn sort_of(&self, printed: &str) -> Option<Sort> {
        let name = self.sort_name(printed);
        self.sorts.iter().position(|(known, _)| *known == name)
    }

    /// The label of a value that reads back as a program, and else its text, such as `<function>`.
    fn sort_name(&self, printed: &str) -> String {
        let tree = (self.shapes.parse)(printed.trim_start_matches('-'));
        tree.map_or(printed, |tree| tree.label()).to_owned()
    }
}

/// Whether `outer` may take apart what `inner` makes, as `hole.head` does with `7 :: hole`.
fn takes_apart(outer: &Context, inner: &Context) -> bool {
    let makes_value = !inner.is_constant && !inner.is_identity;
    let fits = inner.results.iter().flatten().any(|sort| outer.results[*sort].is_some());
    makes_value && fits && outer.results[INTEGERS].is_none()
}

/// `text` with `operand` in each hole.
pub(super) fn fill_hole(text: &str, operand: &str) -> String {
    text.replace(HOLE, &format!("({operand})"))
}

fn with_other_numbers<F: Tree>(value: &Node<F>) -> Node<F> {
    let renumbered = value.map_children(with_other_numbers);
    renumbered.rewrite(|part| {
        if let Part::Number(number) = part {
            *number = 5.into();
        }
    })
}
