//! For each form, children with which it gives a value. The reference tells which do.

use plkit_diagnostics::ErrorKind;
use plkit_semantics::Variant;
use plkit_syntax::{Node, Tree};

use super::shapes::{Shapes, apply, has_same_constructor};
use crate::test_limits;

/// They differ, so that a result shows which operand went where.
const NUMBERS: [&str; 3] = ["7", "2", "3"];

/// A form with values that suit it.
pub(super) struct FormExample<F: 'static> {
    pub(super) form: Node<F>,
    pub(super) values: Vec<Node<F>>,
    /// The positions that it evaluates, and that no earlier example of the form does.
    pub(super) live: Vec<usize>,
    /// The positions that it does not evaluate.
    pub(super) dead: Vec<usize>,
    pub(super) is_sugar: bool,
    pub(super) is_widest: bool,
}

/// The examples of a language, and a value of each sort.
pub(super) struct Collection<F: 'static> {
    pub(super) examples: Vec<FormExample<F>>,
    pub(super) sorts: Vec<Node<F>>,
}

/// The printed value of `program`, or the kind of its error.
pub(super) fn outcome<F: Tree>(
    reference: &Variant,
    program: &Node<F>,
) -> Result<String, ErrorKind> {
    reference.run(&program.to_string(), &test_limits()).map_err(|error| error.kind())
}

/// `values`, with `value` at `position`.
pub(super) fn with<T: Clone>(values: &[T], position: usize, value: &T) -> Vec<T> {
    let mut values = values.to_vec();
    values[position] = value.clone();
    values
}

impl<F: Tree> Collection<F> {
    pub(super) fn of(shapes: &Shapes<F>, reference: &Variant) -> Self {
        let numbers = Vec::from_iter(NUMBERS.into_iter().flat_map(shapes.parse));
        let mut collection = Self { examples: Vec::new(), sorts: shapes.leaves.clone() };
        let Some(free) = (shapes.parse)("u").filter(|_| numbers.len() == NUMBERS.len()) else {
            return collection;
        };
        let run = |program: &Node<F>| outcome(reference, program);

        // What a form makes of numbers may suit another form, as a function suits a call.
        let mut candidates = Vec::new();
        for made in shapes.forms.iter().map(|shape| apply(&shape.tree, &numbers)) {
            let Some(printed) = run(&made).ok().filter(|text| text.parse::<i64>().is_err()) else {
                continue;
            };
            let is_like = |other: &Node<F>| has_same_constructor(other, &made);
            if !collection
                .sorts
                .iter()
                .any(|sort| is_like(sort) || run(sort).as_ref() == Ok(&printed))
            {
                collection.sorts.push(made.clone());
            }
            if collection.sorts.iter().any(is_like) {
                candidates.push(made);
            }
        }
        candidates.extend(shapes.leaves.iter().cloned());

        for shape in &shapes.forms {
            let plain = &numbers[..shape.holes];
            let varied = (0..plain.len())
                .flat_map(|at| candidates.iter().map(move |value| with(plain, at, value)));
            let gives_value = |values: &Vec<Node<F>>| run(&apply(&shape.tree, values)).is_ok();
            let mut suitable = [plain.to_vec()].into_iter().chain(varied).filter(gives_value);
            let mut next = suitable.next().or_else(|| Some(plain.to_vec()));
            let mut unreached = Vec::from_iter(0..plain.len());
            let first = collection.examples.len();
            while let Some(values) = next {
                let is_live = |at: &usize| {
                    // A type checker finds the free name, in every position that it looks at.
                    let outcome = run(&apply(&shape.tree, &with(&values, *at, &free)));
                    matches!(outcome, Err(ErrorKind::FreeIdentifier | ErrorKind::Type))
                };
                let (mut live, dead): (Vec<_>, _) = (0..values.len()).partition(is_live);
                live.retain(|at| unreached.contains(at));
                unreached.retain(|at| !live.contains(at));
                if !live.is_empty() || collection.examples.len() == first {
                    let form = shape.tree.clone();
                    let is_sugar = shape.is_sugar;
                    let is_widest = shape.is_widest;
                    let example = FormExample { form, values, live, dead, is_sugar, is_widest };
                    collection.examples.push(example);
                }
                next = if unreached.is_empty() { None } else { suitable.next() };
            }
        }
        collection.examples.extend(shapes.places.iter().map(|(form, values)| FormExample {
            form: form.clone(),
            values: values.clone(),
            live: (0..values.len()).collect(),
            dead: Vec::new(),
            is_sugar: false,
            is_widest: true,
        }));
        collection
    }
}
