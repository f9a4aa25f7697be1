//! Making an exercise of a derivation.

use plkit_semantics::{Digest, Formula};

use crate::{Derivation, Judgment};

/// The goal or the result of the judgment with some place in the run.
type Part = (u64, usize);

impl Derivation {
    /// Blanks out `count` goals and results, or all but the program if there are fewer. Each follows
    /// from the program, the rules and the legend. `seed` chooses among those that take some thought.
    /// What goes into them is in [`answers`](Self::answers), and ends each rendering.
    pub fn with_blanks(mut self, count: usize, seed: u64) -> Self {
        let (mut dice, mut parts) = (fastrand::Rng::with_seed(seed), Vec::new());
        rank(&self.root, None, &mut parts);
        // The same dice on every machine, whatever the size of its words.
        let mut parts =
            Vec::from_iter(parts.into_iter().map(|(rank, part)| (rank, dice.u64(..), part)));
        parts.sort_unstable();
        let mut chosen = Vec::from_iter(parts.into_iter().take(count).map(|(.., part)| part));
        chosen.sort_unstable();
        hide(&mut self.root, &chosen);
        self.with_texts()
    }
}

/// Adds the parts of `judgment`, each with a rank that is higher if it can just be copied.
fn rank(judgment: &Judgment, parent: Option<&Judgment>, parts: &mut Vec<(usize, Part)>) {
    let is_axiom = judgment.premises.is_empty() && judgment.conditions.is_empty();
    if let Some(value) = first(judgment, 1) {
        let is_passed_on = |other: &Judgment| first(other, 1) == Some(value);
        let copies =
            judgment.premises.last().into_iter().chain(parent).filter(|it| is_passed_on(it));
        parts.push((if is_axiom { 3 } else { copies.count().min(1) }, (judgment.place, 1)));
    }
    if let Some(parent) = parent {
        let has_new_env = first(judgment, 0) != first(parent, 0) && judgment.conditions.is_empty();
        parts.push((if has_new_env { 0 } else { 2 }, (judgment.place, 0)));
    }
    judgment.premises.iter().for_each(|premise| rank(premise, Some(judgment), parts));
}

/// The environment of a goal, or the value of a result.
fn first(judgment: &Judgment, side: usize) -> Option<Digest> {
    let Formula::Phrase(side) = &judgment.sides.get(side)?.depiction.formula else { return None };
    side.parts().first().map(Formula::digest)
}

fn hide(judgment: &mut Judgment, chosen: &[Part]) {
    for (index, side) in judgment.sides.iter_mut().enumerate() {
        side.blank = chosen.binary_search(&(judgment.place, index)).ok().map(|it| it + 1);
        judgment.value.take_if(|_| index == 1 && side.blank.is_some());
    }
    judgment.premises.iter_mut().for_each(|premise| hide(premise, chosen));
}
