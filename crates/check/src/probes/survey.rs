//! Puts each event in each position, and ranks the programs by how much they tell.

use std::collections::HashSet;

use plkit_semantics::Variant;
use plkit_syntax::{Node, Tree};

use super::Probe;
use super::form_examples::{Collection, FormExample, outcome, with};
use super::plan::{Event, Kind};
use super::shapes::{FREE_NAME, HOLES, Shapes, apply};
use crate::annotations::with_each_change;

/// Operands for arithmetic: each sign, each order, zero, and past the end of each machine word.
const PAIRS: [[&str; 2]; 9] = [
    ["-7", "2"],
    ["7", "-2"],
    ["7", "7"],
    ["7", "0"],
    ["36893488147419103233", "3"],
    ["-7", "-2"],
    ["0", "7"],
    ["2147483647", "2"],
    ["9223372036854775807", "2"],
];
const KEY_PAIRS: usize = 5;

/// The lower, the more a probe tells.
type Rank = usize;
/// It alone shows some likely mistake.
const KEY: Rank = 0;
/// Another probe shows the same mistakes, though less plainly.
const PLAIN: Rank = 20;
/// It shows only an unlikely mistake.
const RARE: Rank = 30;
/// What a form loses by being sugar, which the courses' templates remove before a student sees it.
const SUGAR: Rank = 20;

pub(super) struct Survey<'a, F: 'static> {
    shapes: &'a Shapes<F>,
    reference: &'a Variant,
    sorts: &'a [Node<F>],
    probes: Vec<(Rank, Probe)>,
}

/// A value in a position that it may not suit.
struct IllTypedOperand<'a, F: 'static> {
    name: String,
    operand: Node<F>,
    event: Option<&'a Event<Node<F>>>,
}

impl<'a, F: Tree> Survey<'a, F> {
    pub(super) fn of(shapes: &Shapes<F>, reference: &Variant) -> Vec<(Rank, Probe)> {
        let Collection { examples, sorts } = Collection::of(shapes, reference);
        let mut survey = Survey { shapes, reference, sorts: &sorts, probes: Vec::new() };
        for value in &sorts {
            survey.add(KEY, format!("the value {value}"), value, false);
        }
        for example in &examples {
            let program = apply(&example.form, &example.values);
            let rank = if example.is_sugar && example.is_widest { KEY } else { PLAIN };
            survey.add(rank, program.to_string(), &program, false);
        }
        for (name, program, may_be_slow) in &shapes.programs {
            survey.add(KEY, name.clone(), program, *may_be_slow);
            survey.changed_types(name, program);
        }
        for example in examples.iter().filter(|example| example.is_widest) {
            survey.events(example);
            survey.values(example);
            survey.recursions_with_each_sort(example);
        }
        survey.probes
    }

    /// Tries each way in which one type in `program` can be wrong.
    fn changed_types(&mut self, name: &str, program: &Node<F>) {
        let changed = with_each_change(program, &self.shapes.types);
        if changed.is_empty() || outcome(self.reference, program).is_err() {
            return;
        }
        for (number, program) in (1..).zip(changed) {
            self.add(KEY, format!("{name}, with a type changed ({number})"), &program, false);
        }
    }

    fn events(&mut self, example: &FormExample<F>) {
        let events = &self.shapes.events;
        let live = &example.live;
        for (index, event) in events.iter().filter(|event| event.kind != Kind::Value).enumerate() {
            let rank = if index < 2 || event.kind == Kind::Recursion { KEY } else { RARE + index };
            for &at in live {
                let has_pair = event.kind == Kind::Escape && live.last() != Some(&at);
                self.event(if has_pair { rank.max(PLAIN) } else { rank }, example, event, &[at]);
            }
            match event.kind {
                Kind::Escape => live.windows(2).for_each(|at| self.event(rank, example, event, at)),
                Kind::Effect if event.name == FREE_NAME => {
                    example.dead.iter().for_each(|&at| self.event(KEY, example, event, &[at]));
                }
                Kind::Effect if live.len() > 1 && event.operand.names().contains("i") => {
                    self.event(rank, example, event, live);
                }
                _ => {}
            }
        }
    }

    fn event(&mut self, rank: Rank, of: &FormExample<F>, event: &Event<Node<F>>, at: &[usize]) {
        let Some(values) = self.operands(&of.values, event, at) else { return };
        let program = event.around(&apply(&of.form, &values), &of.values[at[0]]);
        let is_recursion = event.kind == Kind::Recursion;
        if !is_recursion || outcome(self.reference, &program).is_ok() {
            let name = format!("{} in {}", event.name, holes(at));
            self.add_for(rank, of, &name, &program, is_recursion);
        }
    }

    /// Repeats each recursion with each sort of value that suits its position. An interpreter may
    /// evaluate an operand twice only for some values, such as a tail that is not empty.
    fn recursions_with_each_sort(&mut self, example: &FormExample<F>) {
        let ill_typed_operands = self.ill_typed_operands();
        let events = self.shapes.events.iter();
        for recursion in events.filter(|event| event.kind == Kind::Recursion) {
            for &at in &example.live {
                let Some(values) = self.operands(&example.values, recursion, &[at]) else {
                    continue;
                };
                let form = apply(&example.form, &values);
                let mut suitable = Vec::new();
                for ill_typed_operand in &ill_typed_operands {
                    let program = ill_typed_operand
                        .in_scope(recursion.around(&form, &ill_typed_operand.operand));
                    if outcome(self.reference, &program).is_ok() {
                        suitable.push((ill_typed_operand, program));
                    }
                }
                // A form has a case for each sort where it takes several but not all, as for lists.
                let mut sorts = HashSet::from([example.values[at].label()]);
                let checks_sort = suitable.len() < ill_typed_operands.len();
                for (ill_typed_operand, program) in suitable {
                    let is_new_sort = sorts.insert(ill_typed_operand.operand.label());
                    let rank = if checks_sort && is_new_sort { KEY } else { RARE };
                    let name = format!(
                        "a recursion that gives {} in {}",
                        ill_typed_operand.name, HOLES[at]
                    );
                    self.add_for(rank, example, &name, &program, true);
                }
            }
        }
    }

    /// Tries each sort of value in each position that is evaluated.
    fn values(&mut self, example: &FormExample<F>) {
        let ill_typed_operands = self.ill_typed_operands();
        let usual = outcome(self.reference, &apply(&example.form, &example.values));
        let error_of = |at: usize, operand: &IllTypedOperand<F>| {
            let program =
                operand.in_form(&example.form, &with(&example.values, at, &operand.operand));
            outcome(self.reference, &program).err().filter(|kind| usual != Err(*kind))
        };
        let errors = |&at: &usize| {
            (at, Vec::from_iter(ill_typed_operands.iter().map(|operand| error_of(at, operand))))
        };
        let mut checked = Vec::from_iter(example.live.iter().map(errors));
        // A form of one child may tell sorts apart without an error, as a type test does.
        let is_test = example.form.children().len() == 1 && example.form.names().len() == 1;
        checked.retain(|(_, errors)| is_test || errors.iter().any(Option::is_some));

        for (at, errors) in &checked {
            let mut constructors = HashSet::new();
            let mut kinds = HashSet::new();
            for (index, (ill_typed_operand, error)) in
                ill_typed_operands.iter().zip(errors).enumerate()
            {
                let is_new_sort = constructors.insert(ill_typed_operand.operand.label());
                let is_new_error = error.is_some() && kinds.insert(error);
                let rank = match error {
                    _ if is_new_error => KEY,
                    None if (is_test && is_new_sort) || ill_typed_operand.event.is_some() => KEY,
                    Some(_) if is_new_sort => index * checked.len(),
                    _ => RARE,
                };
                let values = with(&example.values, *at, &ill_typed_operand.operand);
                let program = ill_typed_operand.in_form(&example.form, &values);
                let name = format!("{} in {}", ill_typed_operand.name, HOLES[*at]);
                self.add_for(rank, example, &name, &program, false);
                if is_new_error || (error.is_some() && ill_typed_operand.event.is_some()) {
                    let rank = if is_new_error { KEY } else { RARE };
                    self.escapes_after(rank, example, *at, ill_typed_operand);
                }
            }
        }
        if let [(left, _), (right, _)] = checked[..] {
            self.pairs(example, [left, right]);
        }
    }

    /// Shows whether the `ill_typed_operand` in the position `at` is refused too early.
    fn escapes_after(
        &mut self,
        rank: Rank,
        of: &FormExample<F>,
        at: usize,
        ill_typed_operand: &IllTypedOperand<F>,
    ) {
        // Without jumps, only the kind of the error can tell.
        let find = |is_it: fn(&&Event<Node<F>>) -> bool| self.shapes.events.iter().find(is_it);
        let (escape, rank) =
            match (find(|event| event.kind == Kind::Escape), find(|event| event.name == FREE_NAME))
            {
                (Some(escape), _) => (escape, rank),
                (_, Some(error)) => (error, RARE),
                _ => return,
            };
        for &later in of.live.iter().filter(|later| **later > at) {
            let values = with(&of.values, at, &ill_typed_operand.operand);
            let Some(values) = self.operands(&values, escape, &[later]) else { continue };
            let program =
                escape.around(&ill_typed_operand.in_form(&of.form, &values), &of.values[later]);
            let name = format!(
                "{} in {}, then {} in {}",
                ill_typed_operand.name, HOLES[at], escape.name, HOLES[later]
            );
            self.add_for(rank, of, &name, &program, false);
        }
    }

    /// Tries the two operands of an operator together.
    fn pairs(&mut self, example: &FormExample<F>, [left, right]: [usize; 2]) {
        let numbers = PAIRS.iter().flat_map(|pair| match pair.map(self.shapes.parse) {
            [Some(first), Some(second)] => Some([first, second]),
            _ => None,
        });
        let alike = self.sorts.iter().map(|sort| [sort.clone(), sort.clone()]);
        for (index, [first, second]) in numbers.chain(alike).enumerate() {
            let values = with(&with(&example.values, left, &first), right, &second);
            let name = format!("{first} and {second}");
            let program = apply(&example.form, &values);
            let rank = if index < KEY_PAIRS { KEY } else { RARE + index };
            self.add_for(rank, example, &name, &program, false);
        }
    }

    fn ill_typed_operands(&self) -> Vec<IllTypedOperand<'a, F>> {
        let events = self.shapes.events.iter().filter(|event| event.kind == Kind::Value);
        let named = |event: &'a Event<Node<F>>| IllTypedOperand {
            name: event.name.clone(),
            operand: event.operand.clone(),
            event: Some(event),
        };
        let plain = |value: &Node<F>| IllTypedOperand {
            name: value.to_string(),
            operand: value.clone(),
            event: None,
        };
        let mut ill_typed_operands = Vec::from_iter(self.sorts.iter().map(plain));
        let mut events = events.map(named);
        ill_typed_operands.splice(0..0, events.next());
        ill_typed_operands.extend(events);
        ill_typed_operands
    }

    /// `values`, with the operand of `event` in each of the positions `at`.
    fn operands(
        &self,
        values: &[Node<F>],
        event: &Event<Node<F>>,
        at: &[usize],
    ) -> Option<Vec<Node<F>>> {
        let mut values = values.to_vec();
        for &at in at {
            values[at] = event.operand(&values[at], &(self.shapes.parse)(&(at + 4).to_string())?);
        }
        Some(values)
    }

    fn add_for(
        &mut self,
        rank: Rank,
        of: &FormExample<F>,
        what: &str,
        program: &Node<F>,
        is_slow: bool,
    ) {
        let rank = rank + if of.is_sugar { SUGAR } else { 0 };
        self.add(rank, format!("{}: {what}", of.form), program, is_slow);
    }

    fn add(&mut self, rank: Rank, name: String, program: &Node<F>, may_be_slow: bool) {
        self.probes.push((rank, Probe { name, source: program.to_string(), may_be_slow }));
    }
}

impl<F: Tree> IllTypedOperand<'_, F> {
    /// The program in which `form` has these `values`, one of which is this.
    fn in_form(&self, form: &Node<F>, values: &[Node<F>]) -> Node<F> {
        self.in_scope(apply(form, values))
    }

    /// `program`, inside whatever defines the names that this value uses.
    fn in_scope(&self, program: Node<F>) -> Node<F> {
        match self.event {
            Some(event) => event.around(&program, &self.operand),
            None => program,
        }
    }
}

fn holes(positions: &[usize]) -> String {
    Vec::from_iter(positions.iter().map(|at| HOLES[*at])).join(" and ")
}
