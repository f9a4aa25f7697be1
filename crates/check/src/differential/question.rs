//! Making an exam question of a disagreement.
//!
//! The very smallest program is nearly the same for every seed. So this shrinks only as long as a few
//! numbers still matter, which keeps the shape of the program that the seed has given. Where too few
//! do, another small program takes the place of one.

use plkit_values::Int;

use super::{Differential, Disagreement, Report, Verdict, judge};
use crate::search::{SearchResult, first_disagreement};
use crate::{Answer, Dice, Implementation};

/// The numbers that should matter in a question.
const NUMBERS: usize = 3;
/// The characters of a program, and of a value, that are short enough to stop looking.
const PROGRAM: usize = 72;
const VALUE: usize = 2;
/// The disagreements that are made into questions, and the numberings that are tried for each.
const DRAFTS: usize = 12;
const NUMBERINGS: usize = 40;
/// The small programs that are tried in the place of a number, and their nodes.
const FILLERS: usize = 200;
const FILLER_SIZE: usize = 7;

struct QuestionBuilder<'a> {
    search: &'a Differential,
    sides: [&'a mut dyn Implementation; 2],
    dice: Dice,
}

impl Differential {
    /// Looks for a short program with small numbers on which the two give different values. Unlike
    /// with [`run`](Self::run), each seed gives a program of another shape.
    pub fn run_for_values(
        &self,
        left: &mut dyn Implementation,
        right: &mut dyn Implementation,
    ) -> Report {
        let mut builder =
            QuestionBuilder { search: self, sides: [left, right], dice: Dice::new(self.seed) };
        let mut programs = self.generator.programs(self.seed).take(self.count);
        let mut search = |builder: &mut QuestionBuilder| {
            first_disagreement(&mut programs, &self.cancel, |source| builder.judge_values(&source))
        };
        let SearchResult { programs: tried, inconclusive, disagreement } = search(&mut builder);

        let mut drafts = Vec::new();
        let mut next = disagreement;
        while let Some(found) = next {
            let (flaws, draft) = builder.draft(found);
            drafts.push((flaws, draft));
            if flaws == 0 || drafts.len() == DRAFTS {
                break;
            }
            next = search(&mut builder).disagreement;
        }
        let best = drafts.into_iter().min_by_key(|(flaws, _)| *flaws).map(|(_, draft)| draft);
        self.report(tried, inconclusive, best)
    }
}

impl QuestionBuilder<'_> {
    /// The question that `found` makes, after a measure of what is wrong with it.
    fn draft(&mut self, found: Disagreement) -> (usize, Disagreement) {
        let numbers = self.numbers_that_matter(&found);
        let opaque = opacity(&found);
        let source = self.search.generator.shrink(&found.source, |source| {
            let smaller =
                self.values(source).filter(|disagreement| opacity(disagreement) <= opaque);
            smaller.is_some_and(|disagreement| self.numbers_that_matter(&disagreement) >= numbers)
        });
        let filled = (numbers < NUMBERS).then(|| self.filled(&source, opaque)).flatten();
        let (source, numbers) =
            filled.map_or((source, numbers), |filled_source| (filled_source, NUMBERS));
        let shrunk = self.values(&source);
        let numbered = (0..NUMBERINGS).flat_map(|_| {
            let source = self.with_digits(&source);
            self.values(&source)
        });
        let best = numbered.chain(shrunk).min_by_key(excess).unwrap_or(found);
        let length = best.source.len().saturating_sub(PROGRAM);
        (1_000 * opacity(&best) + 30 * (NUMBERS - numbers) + length + 5 * excess(&best), best)
    }

    /// `source` with a small program for one of its numbers, such that more of them matter.
    fn filled(&mut self, source: &str, opaque: usize) -> Option<String> {
        let generator = self.search.generator.with_size(FILLER_SIZE);
        let fillers = generator.programs(self.dice.below(1 << 30) as u64).take(FILLERS);
        fillers.filter(|filler| !filler.contains("--")).find_map(|filler| {
            let place = self.dice.below(self.count_numbers(source).max(1));
            let longer = self.with_digits(&self.with_number(source, place, |_| filler.clone()));
            let found =
                self.values(&longer).filter(|disagreement| opacity(disagreement) <= opaque)?;
            let is_all_used = (place..place + self.count_numbers(&filler))
                .all(|index| self.matters(&found, index));
            (is_all_used && longer.len() <= PROGRAM && self.numbers_that_matter(&found) == NUMBERS)
                .then_some(longer)
        })
    }

    fn numbers_that_matter(&mut self, found: &Disagreement) -> usize {
        let all = 0..self.count_numbers(&found.source);
        all.filter(|index| self.matters(found, *index)).take(NUMBERS).count()
    }

    /// Whether an answer changes with the number at `index`.
    fn matters(&mut self, found: &Disagreement, index: usize) -> bool {
        let source =
            self.with_number(&found.source, index, |number| (number + &Int::from(11)).to_string());
        self.values(&source)
            .is_none_or(|changed| (&changed.left, &changed.right) != (&found.left, &found.right))
    }

    fn count_numbers(&self, source: &str) -> usize {
        let mut count = 0;
        (self.search.generator.renumber)(source, &mut |number| {
            count += 1;
            number.to_string()
        });
        count
    }

    /// `source` with what `change` makes of the number at `index`.
    fn with_number(&self, source: &str, index: usize, change: impl Fn(&Int) -> String) -> String {
        let mut indices = 0..;
        (self.search.generator.renumber)(source, &mut |literal| {
            if indices.next() == Some(index) { change(literal) } else { literal.to_string() }
        })
    }

    /// `source` with a digit for each number, and no digit twice while there are others.
    fn with_digits(&mut self, source: &str) -> String {
        let mut digits = Vec::new();
        (self.search.generator.renumber)(source, &mut |_| {
            if digits.is_empty() {
                digits.extend(1..=9_i64);
            }
            digits.swap_remove(self.dice.below(digits.len())).to_string()
        })
    }

    /// Judges `source` with small numbers in it. Only two different values count as a disagreement.
    fn judge_values(&mut self, source: &str) -> Verdict {
        let source = self.with_digits(source);
        match self.judge(&source) {
            Verdict::Inconclusive => Verdict::Inconclusive,
            verdict => with_values(verdict).map_or(Verdict::Agree, Verdict::Disagree),
        }
    }

    fn values(&mut self, source: &str) -> Option<Disagreement> {
        with_values(self.judge(source))
    }

    fn judge(&mut self, source: &str) -> Verdict {
        let [left, right] = &mut self.sides;
        judge(source, *left, *right)
    }
}

fn with_values(verdict: Verdict) -> Option<Disagreement> {
    let Verdict::Disagree(found) = verdict else { return None };
    matches!((&found.left, &found.right), (Answer::Value(_), Answer::Value(_))).then_some(found)
}

/// How many of the two values have something like `<function>` in them.
fn opacity(found: &Disagreement) -> usize {
    [&found.left, &found.right].iter().filter(|answer| answer.to_string().contains('<')).count()
}

/// The characters by which the two values are longer than a small number.
fn excess(found: &Disagreement) -> usize {
    [&found.left, &found.right]
        .iter()
        .map(|answer| answer.to_string().len().saturating_sub(VALUE))
        .sum()
}
