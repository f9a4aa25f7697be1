use plkit_values::{Int, Name};

use crate::swarm::Mix;

/// Random choices for a generator. The same seed gives the same choices on every machine.
#[derive(Clone, Debug)]
pub struct Dice {
    pub(crate) rng: fastrand::Rng,
    pub(crate) mix: Option<Mix>,
}

/// Where a generated program is to go wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Faults {
    /// Nowhere.
    None,
    /// In one place, after so many more expressions.
    After(usize),
    /// Anywhere, up to so many times. Only two faults show which of them is found first.
    Anywhere(usize),
}

impl Dice {
    /// Dice that start from `seed`.
    pub fn new(seed: u64) -> Self {
        Self { rng: fastrand::Rng::with_seed(seed), mix: None }
    }

    /// A number below `bound`, or 0 if there is none. In a property test each program has some
    /// favourite numbers, and so its own mix of forms.
    pub fn below(&mut self, bound: usize) -> usize {
        self.favourite(bound).unwrap_or_else(|| self.fairly_below(bound))
    }

    /// True in `percent` cases of a hundred.
    pub fn chance(&mut self, percent: usize) -> bool {
        self.fairly_below(100) < percent
    }

    /// One of `items`, which must not be empty.
    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// Shares `size`, less one for the parent, among `N` children.
    pub fn split<const N: usize>(&mut self, size: usize) -> [usize; N] {
        let mut shares = [0; N];
        shares.copy_from_slice(&self.shares(size, N));
        shares
    }

    /// Shares `size`, less one for the parent, among `count` children.
    pub fn shares(&mut self, size: usize, count: usize) -> Vec<usize> {
        let weights = Vec::from_iter((0..count).map(|_| 1 + self.fairly_below(4)));
        let total: usize = weights.iter().sum();
        weights.iter().map(|weight| (size.saturating_sub(1) * weight + total / 2) / total).collect()
    }

    /// A name from a pool so small that bindings often hide one another.
    pub fn name(&mut self) -> Name {
        self.pick(&["x", "x", "y", "y", "z", "f"]).into()
    }

    /// Mostly a small integer of either sign, and sometimes one at the edge of a machine word.
    pub fn integer(&mut self) -> Int {
        if self.is_for_swarm() {
            return self.swarm_integer();
        }
        let small = |dice: &mut Self, bound| Int::from(dice.below(bound) as i64);
        let magnitude = match self.below(20) {
            0..=14 => small(self, 10),
            15 | 16 => small(self, 1_000),
            _ => {
                let bits = self.pick(&[31, 31, 32, 53, 62, 63, 63, 64, 127]);
                let edge = (0..bits).fold(Int::from(1), |power, _| &power + &power);
                &(&edge + &small(self, 3)) - &Int::from(1)
            }
        };
        if self.chance(22) { -&magnitude } else { magnitude }
    }

    pub(crate) fn fairly_below(&mut self, bound: usize) -> usize {
        self.rng.u64(..bound.max(1) as u64) as usize
    }
}

impl Faults {
    /// The plan for one program of about `size` nodes, and the size to make it. Most have no fault.
    pub fn plan(dice: &mut Dice, size: usize) -> (Self, usize) {
        // The strategy has other programs for errors.
        if dice.is_for_swarm() {
            return (Self::None, size);
        }
        match dice.below(100) {
            0..=63 => (Self::None, size),
            64..=79 => (Self::After(dice.below(size)), size),
            _ => (Self::Anywhere(3), size.min(3 + dice.below(8))),
        }
    }

    /// Whether the next expression is to go wrong. Ask once for each.
    pub fn strikes(&mut self, dice: &mut Dice) -> bool {
        match *self {
            Self::None => false,
            Self::After(count) => {
                *self = count.checked_sub(1).map_or(Self::None, Self::After);
                count == 0
            }
            Self::Anywhere(left @ 1..) if dice.chance(45) => {
                *self = Self::Anywhere(left - 1);
                true
            }
            Self::Anywhere(_) => false,
        }
    }
}
