//! Exercises as exams have them: a derivation without some subtrees, or a trace without some states.

use std::error::Error;
use std::fmt;
use std::ops::Range;

use plkit_semantics::Digest;

use crate::{Derivation, Judgment, Trace};

/// Where a rendering has the answers to its blanks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// After the question.
    #[default]
    After,
    /// Nowhere.
    Omit,
    /// In the place of the question.
    Only,
}

/// Why the lines that were chosen cannot be hidden.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HideError(String);

/// A subtree that could be hidden.
struct Subtree {
    /// Its judgments, by their lines.
    lines: Range<usize>,
    leaf_count: usize,
    goal: Option<Digest>,
    has_conditions: bool,
}

impl Derivation {
    /// Leaves out `count` subtrees, which `seed` chooses. They are then in [`answers`](Self::answers).
    /// If the tree has too few branches for that, it gets [single blanks](Self::with_blanks) instead.
    ///
    /// ```
    /// use plkit_explain::{Derivation, Options};
    /// use plkit_syntax::Source;
    ///
    /// let fvae = plkit_fvae::Fvae::new().into();
    /// let derivation = Derivation::new(&fvae, &Source::new("sum", "1 + 2 * 3"), &Options::default())?;
    /// let exercise = derivation.with_hidden_subtrees(1, 0);
    /// assert_eq!(exercise.root.premises[1].text(), "___(1)___");
    /// assert!(exercise.answers[0].starts_with("[Mul] ∅ ⊢ 2 * 3 ⇒ 6\n├─ [Num]"));
    /// # Ok::<(), plkit_explain::DeriveError>(())
    /// ```
    pub fn with_hidden_subtrees(mut self, count: usize, seed: u64) -> Self {
        reveal(&mut self.root);
        let subtrees = subtrees(&self.root);
        if self.root.premises.is_empty() || subtrees[0].leaf_count < count {
            return self.with_blanks(count, seed);
        }
        self.hiding(&choose(&subtrees, count, seed))
    }

    /// Leaves out the subtrees that start in these `lines` of the text, whose first line is number 1.
    /// A line inside another hidden subtree adds nothing.
    ///
    /// # Errors
    ///
    /// Fails for line 1, which has the program, and for a line that is no judgment.
    pub fn with_hidden_lines(mut self, lines: &[usize]) -> Result<Self, HideError> {
        reveal(&mut self.root);
        let subtrees = subtrees(&self.root);
        check_lines(lines, subtrees[0].lines.len())?;
        let is_judgment = |line: &&usize| subtrees.iter().any(|tree| tree.lines.start == **line);
        if let Some(line) = lines.iter().find(|line| !is_judgment(line)) {
            return Err(HideError(format!("line {line} is no judgment")));
        }
        Ok(self.hiding(lines))
    }

    /// Chooses where each rendering has the answers.
    pub fn with_key(self, key: Key) -> Self {
        Self { key, ..self }
    }

    fn hiding(mut self, lines: &[usize]) -> Self {
        hide(&mut self.root, lines, &mut 1, &mut 0);
        self.with_texts()
    }
}

impl Trace {
    /// Leaves out `count` states, or all but the first if there are fewer. `seed` chooses them, and they
    /// are then in [`answers`](Self::answers).
    ///
    /// ```
    /// use plkit_explain::{Options, Trace};
    /// use plkit_syntax::Source;
    ///
    /// let fvae = plkit_fvae::Fvae::new().into();
    /// let trace = Trace::new(&fvae, &Source::new("sum", "1 + 2"), &Options::default())?;
    /// let exercise = trace.with_hidden_states(2, 0);
    /// assert_eq!(exercise.answers.len(), 2);
    /// assert_eq!(exercise.states[0].text, "∅ ⊢ 1 + 2");
    /// # Ok::<(), plkit_diagnostics::Diagnostic>(())
    /// ```
    pub fn with_hidden_states(self, count: usize, seed: u64) -> Self {
        let mut dice = fastrand::Rng::with_seed(seed);
        // The last state is only the result, and each end of a cycle gives the other away.
        let is_easy = |line: usize| {
            line == self.states.len() || self.record.is_in_cycle(self.states[line - 1].place)
        };
        // With `u64`, a 32-bit and a 64-bit machine choose the same states.
        let ranked = (2..=self.states.len()).map(|line| (is_easy(line), dice.u64(..), line));
        let mut ranked = Vec::from_iter(ranked);
        ranked.sort_unstable();
        let lines = Vec::from_iter(ranked.into_iter().take(count).map(|(.., line)| line));
        self.hiding(&lines)
    }

    /// Leaves out the states in these `lines` of the text, whose first line is number 1.
    ///
    /// # Errors
    ///
    /// Fails for line 1, which has the program, and for a line that is no state.
    pub fn with_hidden_lines(self, lines: &[usize]) -> Result<Self, HideError> {
        check_lines(lines, self.states.len())?;
        Ok(self.hiding(lines))
    }

    /// Chooses where each rendering has the answers.
    pub fn with_key(self, key: Key) -> Self {
        Self { key, ..self }
    }

    fn hiding(mut self, lines: &[usize]) -> Self {
        let mut numbers = 1..;
        for (state, line) in self.states.iter_mut().zip(1..) {
            state.blank = if lines.contains(&line) { numbers.next() } else { None };
        }
        self.with_texts()
    }
}

/// Takes all blanks out of `judgment`.
pub(crate) fn reveal(judgment: &mut Judgment) {
    if let Some((_, subtree)) = judgment.hidden.take() {
        *judgment = *subtree;
    }
    for side in &mut judgment.sides {
        side.blank = None;
    }
    judgment.premises.iter_mut().for_each(reveal);
}

fn check_lines(lines: &[usize], line_count: usize) -> Result<(), HideError> {
    match lines.iter().find(|line| !(2..=line_count).contains(line)) {
        None => Ok(()),
        Some(1) => Err(HideError("line 1 has the program, so it cannot be hidden".into())),
        Some(line) => Err(HideError(format!("there is no line {line}: the last is {line_count}"))),
    }
}

/// Every subtree of `root`, in reading order. The first is the whole tree.
fn subtrees(root: &Judgment) -> Vec<Subtree> {
    /// Adds the subtrees of `judgment`, which starts in the line `start`, and gives the index of its own.
    fn add(judgment: &Judgment, start: usize, all: &mut Vec<Subtree>) -> usize {
        let index = all.len();
        let goal = judgment.sides.first().map(|side| side.depiction.formula.digest());
        let has_conditions = !judgment.conditions.is_empty();
        all.push(Subtree { lines: start..start, leaf_count: 0, goal, has_conditions });
        let mut end = start + 1;
        let mut leaf_count = 0;
        for premise in &judgment.premises {
            let inner = add(premise, end, all);
            end = all[inner].lines.end;
            leaf_count += all[inner].leaf_count;
        }
        // The remark on the premises that are left out has a line too.
        all[index].lines.end = end + usize::from(judgment.omitted > 0);
        all[index].leaf_count = leaf_count.max(1);
        index
    }
    let mut all = Vec::new();
    add(root, 1, &mut all);
    all
}

/// The first lines of `count` subtrees, none of which is inside another.
fn choose(subtrees: &[Subtree], count: usize, seed: u64) -> Vec<usize> {
    let [whole, candidates @ ..] = subtrees else { return Vec::new() };
    // Together they should leave a third of the tree. But three judgments are never too many.
    let largest = (whole.lines.len() * 2 / 3 / count.max(1)).max(3);
    // These are its faults, the worst first. So the lowest rank is the best.
    let rank = |subtree: &Subtree| {
        let is_repeated = candidates.iter().filter(|other| other.goal == subtree.goal).count() > 1;
        let size = subtree.lines.len();
        let is_leaf = size == 1;
        let is_too_large = size > largest;
        let is_trivial = is_leaf && !subtree.has_conditions;
        (is_leaf, is_too_large, is_repeated, is_trivial)
    };
    let mut dice = fastrand::Rng::with_seed(seed);
    let mut ranked = Vec::from_iter(candidates.iter().map(|tree| (rank(tree), dice.u64(..), tree)));
    ranked.sort_by_key(|(rank, tie_breaker, _)| (*rank, *tie_breaker));

    let mut chosen = Vec::<&Range<usize>>::new();
    let mut free_leaves = whole.leaf_count;
    for (.., Subtree { lines, leaf_count, .. }) in ranked {
        let is_apart =
            chosen.iter().all(|other| other.end <= lines.start || lines.end <= other.start);
        // Each subtree that is still to be chosen needs a leaf of its own.
        if chosen.len() < count
            && is_apart
            && free_leaves >= leaf_count + (count - chosen.len() - 1)
        {
            chosen.push(lines);
            free_leaves -= leaf_count;
        }
    }
    chosen.iter().map(|lines| lines.start).collect()
}

/// Hides the subtrees that start in `lines`. `line` is that of `judgment`, and goes on past it.
fn hide(judgment: &mut Judgment, lines: &[usize], line: &mut usize, blank_count: &mut usize) {
    if lines.contains(line) {
        *line += subtrees(judgment)[0].lines.len();
        *blank_count += 1;
        *judgment = Judgment::hiding(judgment.clone(), *blank_count);
        return;
    }
    *line += 1;
    for premise in &mut judgment.premises {
        hide(premise, lines, line, blank_count);
    }
    *line += usize::from(judgment.omitted > 0);
}

impl fmt::Display for HideError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for HideError {}
