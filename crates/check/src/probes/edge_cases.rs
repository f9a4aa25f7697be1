//! Programs for a property test that have one error, which a pass could easily lose.
//!
//! The error is inside some [contexts](super::contexts) that ignore the value in their hole, as in
//! `val a = 0 * (true + 0); 2`. If a pass simplifies any of them wrongly, the program gives a value.

use plkit_syntax::Tree;

use super::contexts::{Context, Contexts, HOLE, INTEGERS, Sort, fill_hole};
use super::plan::reference;
use super::shapes::{Shapes, fill};
use crate::{Dice, Generate};

/// The most that edge cases take of a test, in percent.
const LARGEST_PERCENTAGE: usize = 35;
const MOST_CONTEXTS: usize = 5;
/// The length of text after which no more contexts are added.
const LONG_ENOUGH: usize = 70;
/// The name that [`EdgeCases::definition`] binds. No context does.
const VARIABLE: &str = "w";
const VALUE: &str = "value";

/// The edge cases of one language.
#[derive(Default)]
pub(crate) struct EdgeCases {
    contexts: Contexts,
    /// Each stands here as often as it should be drawn.
    cores: Vec<Core>,
    /// A program that binds the [`VARIABLE`] to a [`VALUE`], around a hole.
    definition: Option<String>,
}

/// The innermost part of an edge case.
#[derive(Clone)]
enum Core {
    /// A context with an operand that it rejects.
    Misuse(Context),
    /// One of these programs, which fail with one kind of error. The shortest comes first.
    Failure(Vec<String>),
    /// One of the whole programs of the language's plan.
    Plan(Vec<String>),
}

impl EdgeCases {
    /// There are none if the plan of `L` has no reference.
    pub(crate) fn of<L: Generate>() -> Self {
        let Some(reference) = reference::<L>() else { return Self::default() };
        let shapes = Shapes::of::<L>();
        let mut contexts = Contexts::of(&shapes, &reference);
        let mut cores = Vec::new();
        let mut add = |weight: usize, core: Core| cores.extend(vec![core; weight]);

        let can_be_misused = |context: &&Context| !context.rejected_sorts().is_empty();
        // Of several nested identities, a program tries only the innermost.
        for identity in contexts.identities.iter().filter(can_be_misused) {
            add(4, Core::Misuse(identity.clone()));
        }
        for constant in contexts.constants.iter().map(|group| &group[0]).filter(can_be_misused) {
            add(1, Core::Misuse(constant.clone()));
        }
        for failures in std::mem::take(&mut contexts.failures).into_values() {
            let mut failures = Vec::from_iter(failures);
            failures.sort_by_key(String::len);
            add(4, Core::Failure(failures));
        }
        let programs = shapes.programs.iter().map(|(_, program, _)| program.to_string());
        if !shapes.programs.is_empty() {
            add(2, Core::Plan(programs.collect()));
        }
        Self { contexts, cores, definition: definition(&shapes) }
    }

    /// The share of a test that they should take, in percent. It grows with their variety.
    pub(crate) fn percentage(&self) -> usize {
        LARGEST_PERCENTAGE.min(self.cores.len() * 2 / 3)
    }

    /// The text of one, if there are any.
    pub(crate) fn draw(&self, dice: &mut Dice) -> Option<String> {
        match pick(dice, &self.cores)? {
            Core::Failure(programs) => {
                let program = match dice.chance(50) {
                    true => programs.first()?,
                    false => pick(dice, programs)?,
                };
                self.placed(dice, program)
            }
            Core::Plan(programs) => pick(dice, programs).cloned(),
            Core::Misuse(context) => self.misuse(dice, context),
        }
    }

    /// `program`, which fails, in a place where a pass may lose its error or cause it.
    fn placed(&self, dice: &mut Dice, program: &str) -> Option<String> {
        let unevaluated = pick(dice, &self.contexts.unevaluated);
        let discards_any_value =
            |context: &&Context| context.is_constant && context.rejected_sorts().is_empty();
        let discarding = Vec::from_iter(self.contexts.plain.iter().filter(discards_any_value));
        let placed = match (dice.below(12), unevaluated) {
            (0..=3, _) if let Some(unused) = self.define(program, "2") => unused,
            // The variable is used, but only where nothing is evaluated.
            (5, Some(context)) => self.define(program, &fill_hole(context, VARIABLE))?,
            (6 | 7, Some(context)) => fill_hole(context, &self.define(program, VARIABLE)?),
            (4 | 8, _) if let Some(context) = pick(dice, &discarding) => context.around(program),
            // What always fails can stand for a value of any sort.
            _ => program.to_owned(),
        };
        let sort =
            if placed == program { dice.below(self.contexts.samples.len()) } else { INTEGERS };
        Some(self.in_contexts(dice, placed, sort))
    }

    /// `body`, with the [`VARIABLE`] bound to `value`.
    fn define(&self, value: &str, body: &str) -> Option<String> {
        let (before, after) = self.definition.as_ref()?.split_once(VALUE)?;
        Some(format!("{}({value}){}", fill_hole(before, body), fill_hole(after, body)))
    }

    fn misuse(&self, dice: &mut Dice, context: &Context) -> Option<String> {
        let sort = *pick(dice, &context.rejected_sorts())?;
        let operand = pick(dice, &self.contexts.samples[sort])?;
        // This is the sort that is left when a pass takes the shortcut.
        let simplified_sort = match context.is_identity {
            true => sort,
            false => *context.results.iter().flatten().next()?,
        };
        // A pass that folds constants first can only be misled by a variable.
        if self.definition.is_some() && dice.chance(50) {
            let body = self.in_contexts(dice, context.around(VARIABLE), simplified_sort);
            return self.define(operand, &body);
        }
        Some(self.in_contexts(dice, context.around(operand), simplified_sort))
    }

    /// Puts `program` in contexts that would give a value, if it gave a value of this `sort`.
    fn in_contexts(&self, dice: &mut Dice, mut program: String, mut sort: Sort) -> String {
        for _ in 0..dice.below(MOST_CONTEXTS + 1) {
            if program.len() > LONG_ENOUGH {
                break;
            }
            if let Some((context, result)) = self.context_for(dice, sort) {
                program = context.around(&program);
                sort = result;
            }
        }
        program
    }

    /// A context that takes the `sort`, and the sort that it then gives.
    fn context_for(&self, dice: &mut Dice, sort: Sort) -> Option<(&Context, Sort)> {
        const TRIES: usize = 8;
        (0..TRIES).find_map(|_| {
            let group = match dice.chance(85) {
                true => pick(dice, &self.contexts.constants)?,
                false => &self.contexts.plain,
            };
            let context = pick(dice, group)?;
            Some((context, (*context.results.get(sort)?)?))
        })
    }
}

/// The language's way to define a name. The first event of its plan is the use of such a name.
fn definition<F: Tree>(shapes: &Shapes<F>) -> Option<String> {
    let event = shapes.events.first()?;
    let name = event.operand.variable()?;
    let [hole, value] = [(shapes.parse)(HOLE)?, (shapes.parse)(VALUE)?];
    let definition = fill(&event.around, &[("e", &hole), ("v", &value)]);
    let renamed = definition.map_names(&mut |old| match *old == name {
        true => VARIABLE.into(),
        false => old.clone(),
    });
    Some(renamed.to_string())
}

fn pick<'i, T>(dice: &mut Dice, items: &'i [T]) -> Option<&'i T> {
    items.get(dice.below(items.len()))
}
