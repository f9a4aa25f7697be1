//! Probes for a property test. That has few cases, so each tries as much as one program can.

use plkit_semantics::Variant;
use plkit_syntax::{Level, Node, Part, Tree};

use super::form_examples::{Collection, FormExample, outcome, with};
use super::shapes::{Shapes, apply};
use crate::{Dice, Generate, Generator};

/// The programs of each kind. A chain takes long to make, so each counts several times.
const MISUSES: usize = 750;
const CHAINS: usize = 80;
const CHAIN_WEIGHT: usize = 3;
const BATCHES: usize = 150;
/// The attempts at a form that fits.
const TRIES: usize = 400;

struct Sampler<'a, F: 'static> {
    reference: &'a Variant,
    sorts: &'a [Node<F>],
    positions: Vec<Position<'a, F>>,
    parse: fn(&str) -> Option<Node<F>>,
    dice: Dice,
}

/// A position that is evaluated, beside operands that invite a shortcut, such as 0 and 1.
#[derive(Clone)]
struct Position<'a, F: 'static> {
    example: &'a FormExample<F>,
    at: usize,
    values: Vec<Node<F>>,
    /// The sorts of value that do not suit it.
    ill_typed_operands: Vec<Node<F>>,
}

/// Programs of `L` to pick from. There are none if its plan has no reference.
pub(crate) fn sample<L: Generate>() -> Vec<String> {
    let shapes = Shapes::of::<L>();
    let (Some(reference), Some(error)) = (&shapes.reference, (shapes.parse)("u")) else {
        return Vec::new();
    };
    let Collection { examples, sorts } = Collection::of(&shapes, reference);
    let mut sampler = Sampler {
        reference,
        sorts: &sorts,
        positions: Vec::new(),
        parse: shapes.parse,
        dice: Dice::new(0),
    };
    for example in examples.iter().filter(|example| example.is_widest || example.values.len() == 2)
    {
        example.live.iter().for_each(|at| sampler.add_positions(example, *at, &error));
    }
    if sampler.positions.is_empty() || sorts.is_empty() {
        return Vec::new();
    }
    let chains = Vec::from_iter((0..CHAINS).map(|_| sampler.chain(&error)));
    let batches = Vec::from_iter((0..BATCHES).flat_map(|_| sampler.batch(2)));
    let misuses = sampler.misuses();
    let all = chains.iter().cycle().take(CHAIN_WEIGHT * CHAINS).chain(&batches);
    let all = all.chain(misuses.iter().cycle().take(MISUSES));
    all.chain(shapes.programs.iter().map(|(_, program, _)| program))
        .map(|program| program.to_string())
        .collect()
}

impl<F: Tree> Position<'_, F> {
    fn with(&self, operand: &Node<F>) -> Node<F> {
        apply(&self.example.form, &with(&self.values, self.at, operand))
    }

    fn with_all(&self, operand: &Node<F>) -> Node<F> {
        apply(&self.example.form, &vec![operand.clone(); self.values.len()])
    }
}

impl<'a, F: Tree> Sampler<'a, F> {
    /// Adds the position once for each literal of its neighbours' sort.
    fn add_positions(&mut self, example: &'a FormExample<F>, at: usize, error: &Node<F>) {
        // An operand that may be anything is often of the sort of the other, as in `a && b`.
        let alike = vec![example.values[0].clone(); example.values.len()];
        let is_alike = alike.len() == 2 && self.gives_value(&apply(&example.form, &alike));
        for choice in 0..2 {
            let simplest = |value: &Node<F>| {
                let is_like = |other: &&Node<F>| {
                    other.label() == value.label() && other.children().is_empty()
                };
                self.sorts.iter().filter(is_like).nth(choice).unwrap_or(value).clone()
            };
            let mut values = Vec::from_iter(
                if is_alike { &alike } else { &example.values }.iter().map(simplest),
            );
            // The choice must not lead past the position, as `if (false)` does past a first branch.
            if self.gives_value(&apply(&example.form, &with(&values, at, error))) {
                values[0] = example.values[0].clone();
            }
            let mut position = Position { example, at, values, ill_typed_operands: Vec::new() };
            let is_ill_typed = |candidate: &&Node<F>| {
                candidate.label() != position.values[at].label()
                    && !self.gives_value(&position.with(candidate))
            };
            position.ill_typed_operands = self.sorts.iter().filter(is_ill_typed).cloned().collect();
            self.positions.push(position);
        }
    }

    /// A value of a wrong sort in each position: alone, on both sides, or under the form twice.
    fn misuses(&mut self) -> Vec<Node<F>> {
        let mut programs = Vec::new();
        for round in 0..6 {
            for position in
                self.positions.iter().filter(|position| !position.ill_typed_operands.is_empty())
            {
                let ill_typed_operand = self.dice.pick(&position.ill_typed_operands);
                let is_prefix = position.example.form.level() == Level::Prefix;
                programs.extend(match position.values.len() {
                    1 if is_prefix => Some(position.with(&position.with(&ill_typed_operand))),
                    2 if round % 3 == 0 && position.at == 0 => {
                        Some(position.with_all(&ill_typed_operand))
                    }
                    _ => None,
                });
                // Operators have the most shortcuts.
                let is_operator =
                    matches!(position.example.form.level(), Level::Infix(_) | Level::LooseInfix(_));
                if is_operator || round == 0 {
                    programs.push(position.with(&ill_typed_operand));
                }
            }
        }
        programs
    }

    /// An `error` inside many forms. If any of them loses it, the program gives a value.
    fn chain(&mut self, error: &Node<F>) -> Node<F> {
        let mut sound = self.dice.pick(self.sorts);
        let mut failing = error.clone();
        let mut size = 1;
        let mut sort = self.sort_of(&sound);
        for _ in 0..TRIES {
            let position = &self.positions[self.dice.below(self.positions.len())];
            // Forms that take any value would crowd out the others.
            let is_number = sort == Some(self.sorts[0].label());
            let is_due = !position.ill_typed_operands.is_empty()
                || self.dice.chance(if is_number { 50 } else { 4 });
            if !is_due
                || position.ill_typed_operands.iter().any(|operand| Some(operand.label()) == sort)
            {
                continue;
            }
            let next = position.with(&sound);
            let added = position.with(error).walk().count() - 1;
            if size + added > Generator::SIZE {
                break;
            } else if let Some(next_sort) = self.sort_of(&next) {
                sound = next;
                failing = position.with(&failing);
                sort = Some(next_sort);
                size += added;
            }
        }
        failing
    }

    /// Operations on small numbers, side by side in a form that shows them all, such as a tuple.
    fn batch(&mut self, depth: usize) -> Option<Node<F>> {
        (0..TRIES).find_map(|_| {
            let Position { example, mut values, ill_typed_operands, .. } =
                self.dice.pick(&self.positions);
            let shows_all = || {
                let plain = apply(&example.form, &example.values);
                outcome(self.reference, &plain) == Ok(plain.to_string())
            };
            let fits = if depth > 0 {
                ill_typed_operands.is_empty() && values.len() > 2 && shows_all()
            } else {
                values.len() == 2 && !ill_typed_operands.is_empty()
            };
            let same = fits.then(|| self.dice.pick(&[-7, -2, 2, 7]))?;
            for value in &mut values {
                let number =
                    if self.dice.chance(40) { same } else { self.dice.pick(&[-7, -2, 0, 3, 7]) };
                *value = if depth > 0 { self.batch(depth - 1)? } else { numbered(value, number) };
            }
            Some(apply(&example.form, &values))
                .filter(|program| depth > 0 || self.gives_value(program))
        })
    }

    /// The label of the value of `program`, if it has one that can be read back.
    fn sort_of(&self, program: &Node<F>) -> Option<&'static str> {
        (self.parse)(outcome(self.reference, program).ok()?.trim_start_matches('-'))
            .map(|sort| sort.label())
    }

    fn gives_value(&self, program: &Node<F>) -> bool {
        outcome(self.reference, program).is_ok()
    }
}

fn numbered<F: Tree>(value: &Node<F>, number: i64) -> Node<F> {
    value.rewrite(|part| {
        if let Part::Number(own) = part {
            *own = number.into();
        }
    })
}
