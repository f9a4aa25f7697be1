//! Blanks for single goals and results of a derivation.

use plkit_semantics::{Digest, Formula};

use crate::exercise::reveal;
use crate::{Derivation, Judgment};

/// The goal or the result of the judgment with some place in the run.
type Part = (u64, usize);

impl Derivation {
    /// Blanks out `count` goals and results, or all but the program if there are fewer. Each follows
    /// from the program, the rules and the legend. `seed` chooses among those that take some thought.
    /// What goes into them is in [`answers`](Self::answers), and ends each rendering. To leave out
    /// whole subtrees, as exams do, use [`with_hidden_subtrees`](Self::with_hidden_subtrees).
    pub fn with_blanks(mut self, count: usize, seed: u64) -> Self {
        reveal(&mut self.root);
        let mut dice = fastrand::Rng::with_seed(seed);
        let mut parts = Vec::new();
        rank(&self.root, None, &mut parts);
        // Each end of a cycle gives the other away.
        parts
            .iter_mut()
            .filter(|(_, (place, _))| self.record.is_in_cycle(*place))
            .for_each(|candidate| candidate.0 = 5);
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
    if let Some(own) = result(judgment) {
        let is_passed_on = |other: &Judgment| result(other) == Some(own);
        let rank = match judgment.premises.last() {
            None if judgment.conditions.is_empty() => 4,
            None => 2,
            Some(last) => usize::from(is_passed_on(last) || parent.is_some_and(is_passed_on)),
        };
        parts.push((rank, (judgment.place, 1)));
    }
    if let Some(parent) = parent {
        let has_new_env = env(judgment) != env(parent) && judgment.conditions.is_empty();
        parts.push((if has_new_env { 0 } else { 3 }, (judgment.place, 0)));
    }
    judgment.premises.iter().for_each(|premise| rank(premise, Some(judgment), parts));
}

fn result(judgment: &Judgment) -> Option<Digest> {
    Some(judgment.sides.get(1)?.depiction.formula.digest())
}

fn env(judgment: &Judgment) -> Option<Digest> {
    let Formula::Phrase(goal) = &judgment.sides.first()?.depiction.formula else { return None };
    goal.parts().first().map(Formula::digest)
}

fn hide(judgment: &mut Judgment, chosen: &[Part]) {
    for (index, side) in judgment.sides.iter_mut().enumerate() {
        side.blank = chosen.binary_search(&(judgment.place, index)).ok().map(|index| index + 1);
        judgment.value.take_if(|_| index == 1 && side.blank.is_some());
    }
    judgment.premises.iter_mut().for_each(|premise| hide(premise, chosen));
}
