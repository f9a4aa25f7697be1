//! Splitting a proof tree into parts that fit a width.

use std::collections::VecDeque;

use crate::derivation::Step;
use crate::line::Line;

/// The lines of a part. More would leave large gaps at the ends of pages.
const HEIGHT: usize = 14;
/// The rows that premises may take above one rule.
const ROWS: usize = 3;

/// How a renderer measures, in its own unit.
pub(crate) struct Ruler<'a> {
    pub(crate) width: f64,
    /// Between two premises.
    pub(crate) gap: f64,
    /// The name of a part, and what stands before that part itself.
    pub(crate) part: f64,
    pub(crate) line: &'a dyn Fn(&Line) -> f64,
    pub(crate) rule: &'a dyn Fn(&str) -> f64,
}

/// A rule with its premises.
pub(crate) struct Tree<'s> {
    pub(crate) step: &'s Step<'s>,
    pub(crate) rows: Vec<Vec<Premise<'s>>>,
    /// The room between the rule's name and the edge.
    pub(crate) room: f64,
    width: f64,
    pub(crate) height: usize,
}

pub(crate) enum Premise<'s> {
    Tree(Tree<'s>),
    /// A tree that stands elsewhere, with its number.
    Part(&'s Step<'s>, usize),
    Condition(&'s Line),
    LeftOut(String),
    Failure(&'static str),
}

impl Ruler<'_> {
    /// The tree of `root`, and then each part. They are numbered as a reader meets them, after the
    /// `last_part` of earlier trees.
    pub(crate) fn split<'s>(&self, root: &'s Step<'s>, last_part: usize) -> Vec<Tree<'s>> {
        let mut trees = Vec::new();
        let mut waiting = VecDeque::from([root]);
        while let Some(step) = waiting.pop_front() {
            let width = self.width - if trees.is_empty() { 0.0 } else { self.part };
            let mut tree = self.tree(step, width, HEIGHT);
            tree.number_parts(last_part + trees.len(), &mut waiting);
            trees.push(tree);
        }
        trees
    }

    fn tree<'s>(&self, step: &'s Step<'s>, width: f64, height: usize) -> Tree<'s> {
        let room = width - (self.rule)(step.judgment.rule) - self.mark(step);
        let premise = |step| match height > 2 {
            true => {
                Some(self.tree(step, room, height - 1)).filter(|tree| tree.is_worth_its_place(room))
            }
            false => None,
        };
        let premises = step
            .premises
            .iter()
            .map(|part| premise(part).map_or(Premise::Part(part, 0), Premise::Tree));
        let mut premises =
            Vec::from_iter(premises.chain(step.conditions.iter().map(Premise::Condition)));
        premises.extend(step.judgment.ellipsis().map(Premise::LeftOut));
        premises.extend(step.judgment.failure().map(Premise::Failure));

        let height_of = |row: &[Premise]| row.iter().map(Premise::height).max().unwrap_or(0);
        let ends = loop {
            let ends = self.row_ends(&premises, room);
            let heights = Vec::from_iter(
                ends.windows(2).map(|range| height_of(&premises[range[0]..range[1]])),
            );
            // What stands above a rule's bar would seem to be a premise of that rule.
            let lower_rows = &premises[*ends.get(1).unwrap_or(&0)..];
            let fits = heights.len() <= ROWS
                && heights.iter().sum::<usize>() < height
                && !lower_rows.iter().any(|premise| matches!(premise, Premise::Tree(_)))
                && (lower_rows.is_empty() || !premises.iter().any(Premise::has_premises));
            let trees = premises.iter_mut().filter(|premise| matches!(premise, Premise::Tree(_)));
            match trees
                .max_by_key(|premise| (premise.has_premises(), self.width_of(premise) as usize))
            {
                Some(largest) if !fits => largest.set_apart(),
                _ => break ends,
            }
        };
        let mut rest = premises.into_iter();
        let rows = Vec::from_iter(
            ends.windows(2).map(|range| Vec::from_iter(rest.by_ref().take(range[1] - range[0]))),
        );
        let row_width = |row: &Vec<Premise>| {
            row.iter().map(|premise| self.width_of(premise) + self.gap).sum::<f64>() - self.gap
        };
        let inner = rows.iter().map(row_width).fold((self.line)(&step.line()), f64::max);
        let height = 1 + rows.iter().map(|row| height_of(row)).sum::<usize>();
        Tree { step, rows, room, width: width - room + inner, height }
    }

    /// The index at which each row starts, and the end of the last.
    fn row_ends(&self, premises: &[Premise], room: f64) -> Vec<usize> {
        let mut ends = vec![0];
        let mut used = 0.0;
        for (index, premise) in premises.iter().enumerate() {
            if index > 0 && used + self.width_of(premise) > room {
                ends.push(index);
                used = 0.0;
            }
            used += self.width_of(premise) + self.gap;
        }
        if !premises.is_empty() {
            ends.push(premises.len());
        }
        ends
    }

    fn width_of(&self, premise: &Premise) -> f64 {
        match premise {
            Premise::Tree(tree) => tree.width,
            Premise::Part(..) => self.part,
            Premise::Condition(line) => (self.line)(line),
            Premise::LeftOut(words) => (self.line)(&Line::of(words)),
            Premise::Failure(words) => (self.line)(&Line::of(words)) + self.part,
        }
    }

    fn mark(&self, step: &Step) -> f64 {
        if step.is_in_cycle { self.part } else { 0.0 }
    }
}

impl<'s> Tree<'s> {
    /// Whether it fits, and does not send an axiom elsewhere.
    fn is_worth_its_place(&self, room: f64) -> bool {
        let is_cramped = |premise: &Premise| matches!(premise, Premise::Part(step, _) if step.premises.is_empty());
        self.width <= room && !self.rows.iter().flatten().any(is_cramped)
    }

    fn number_parts(&mut self, done: usize, waiting: &mut VecDeque<&'s Step<'s>>) {
        for premise in self.rows.iter_mut().flatten() {
            match premise {
                Premise::Tree(tree) => tree.number_parts(done, waiting),
                Premise::Part(step, number) => {
                    waiting.push_back(step);
                    *number = done + waiting.len();
                }
                _ => {}
            }
        }
    }
}

impl Premise<'_> {
    fn height(&self) -> usize {
        if let Self::Tree(tree) = self { tree.height } else { 1 }
    }

    fn has_premises(&self) -> bool {
        matches!(self, Self::Tree(tree) if !tree.step.premises.is_empty())
    }

    fn set_apart(&mut self) {
        if let Self::Tree(tree) = self {
            *self = Self::Part(tree.step, 0);
        }
    }
}
