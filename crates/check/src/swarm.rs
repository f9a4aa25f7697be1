//! Swarm testing: each program gets its own mix of forms and features.
//!
//! Some bugs show only if two parts of a program coincide, such as two bindings of one name. If all
//! programs had the same mix, that would be rare in each. So a program has much of some features
//! and none of others.
//!
//! The proptest strategy turns this on in its [`Dice`]. With other dice no feature is ever wanted,
//! and a seed gives the programs that `plkit gen` prints. The module is for plkit's own generators,
//! and may change in any version.

use fastrand::Rng;
use plkit_values::Int;

use crate::Dice;

/// The size of a subterm that is repeated.
pub const REPEATED_SIZE: usize = 3;

/// The size from which most expressions are blocks.
pub const BLOCK_SIZE: usize = 9;

/// The number of choices that may follow the program's favourites. The later ones are unbiased,
/// because a generator that always chose a recursive form would never finish.
const BIASED_CHOICES: usize = 300;

/// Something that a program has much of, little of, or none of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// A definition that gives a second name to a variable: `val y = x`.
    Alias,
    /// A run of definitions inside a small expression.
    Block,
    /// An operator whose two operands are equal, as in `x * 2 + x * 2`.
    EqualOperands,
    /// A form of an extension, such as a write or a jump.
    Extension,
    /// The favourite among some alternatives, such as forms or operators.
    Favourite,
    /// A number that is 1 or 2, so that different expressions have equal values.
    FewNumbers,
    /// A definition of a function.
    Function,
    /// The type of integers, where any type will do.
    Integer,
    /// A number at the edge of a machine word.
    LargeNumber,
    /// A definition that binds a literal or a variable, and nothing larger.
    Leaf,
    /// A negative number.
    Negative,
    /// A new binding for a variable that the definition before it has read.
    Rebinding,
    /// A definition that is written as a call: `(x => e)(1)`.
    Redex,
    /// The `e` of an earlier `val x = e` once more in the result, where its names may mean other things.
    RepeatedInitialiser,
    /// A subterm that occurs elsewhere in the program too.
    Repetition,
    /// A variable in the result, although a definition has read it already.
    SecondRead,
    /// A binding that hides any variable of the same type.
    Shadowing,
    /// A variable, where a literal will do.
    Variable,
}

/// The percentages that a program may have for each feature.
const PERCENTAGES: [(Feature, &[u8]); 18] = [
    (Feature::Alias, &[0, 15, 45]),
    (Feature::Block, &[0, 20, 50]),
    (Feature::EqualOperands, &[0, 0, 10, 35]),
    (Feature::Extension, &[0, 30, 50, 75]),
    (Feature::Favourite, &[0, 25, 50]),
    (Feature::FewNumbers, &[0, 0, 0, 0, 85]),
    (Feature::Function, &[0, 30, 60]),
    (Feature::Integer, &[15, 50, 85]),
    (Feature::LargeNumber, &[0, 0, 0, 0, 0, 65]),
    (Feature::Leaf, &[5, 35, 65]),
    (Feature::Negative, &[0, 10, 40]),
    (Feature::Rebinding, &[10, 60, 90]),
    (Feature::Redex, &[0, 0, 0, 30, 80]),
    (Feature::RepeatedInitialiser, &[0, 50, 90]),
    (Feature::Repetition, &[0, 0, 0, 45]),
    (Feature::SecondRead, &[0, 60, 100]),
    (Feature::Shadowing, &[5, 25, 55]),
    (Feature::Variable, &[30, 70, 85, 90]),
];

/// How a block, which is a run of definitions and a result, divides its size.
#[derive(Clone, Copy, Debug)]
pub struct BlockPlan {
    /// The number of definitions.
    pub definitions: usize,
    /// The size of each definition, and of the result.
    pub size: usize,
}

/// The mix of one program.
#[derive(Clone, Debug)]
pub(crate) struct Mix {
    percentages: [u8; PERCENTAGES.len()],
    /// Decides the program's favourites, and its repeated subterms.
    seed: u64,
    biased_choices_left: usize,
    /// The program's own random numbers, which wait here while a subterm is repeated.
    suspended: Option<Rng>,
    /// The variable that a scope has picked last.
    pub(crate) last_picked: Option<&'static str>,
}

impl Dice {
    /// Dice for one program with a mix of its own.
    #[doc(hidden)]
    pub fn for_swarm(seed: u64) -> Self {
        let mut dice = Self::new(seed);
        dice.mix = Some(Mix {
            percentages: PERCENTAGES.map(|(_, choices)| dice.pick(choices)),
            seed: dice.rng.u64(..),
            biased_choices_left: BIASED_CHOICES,
            suspended: None,
            last_picked: None,
        });
        dice
    }

    /// Whether these dice are [for a swarm](Self::for_swarm).
    #[doc(hidden)]
    pub fn is_for_swarm(&self) -> bool {
        self.mix.is_some()
    }

    /// Whether to use `feature` here.
    #[doc(hidden)]
    pub fn wants(&mut self, feature: Feature) -> bool {
        let Some(mix) = &self.mix else { return false };
        let percentage = mix.percentages[feature as usize];
        self.chance(percentage.into())
    }

    /// Whether an expression of this `size` is a block, with at most so many definitions. From the
    /// [`BLOCK_SIZE`] on, this `percentage` of expressions are.
    #[doc(hidden)]
    pub fn plan_block(
        &mut self,
        size: usize,
        percentage: usize,
        most_definitions: usize,
    ) -> Option<BlockPlan> {
        let is_block = match size {
            BLOCK_SIZE.. => self.chance(percentage),
            3.. => self.wants(Feature::Block),
            _ => false,
        };
        if !is_block {
            return None;
        }
        let most = most_definitions.min(size / 3);
        let definitions = most - self.below(most.min(2));
        Some(BlockPlan { definitions, size: size / (definitions + 1) })
    }

    /// Whether the result of a block should use one of the block's variables. If no definition has read
    /// the variable, the answer is nearly always yes. Otherwise the result would not depend on it.
    #[doc(hidden)]
    pub fn wants_in_result(&mut self, is_read: bool) -> bool {
        if is_read { self.wants(Feature::SecondRead) } else { self.chance(92) }
    }

    /// Whether the next subterm is one that the program repeats. If so, make it at the
    /// [`REPEATED_SIZE`], and then call [`end_repetition`](Self::end_repetition).
    ///
    /// The dice roll the same numbers for all such subterms. So those of one type come out alike,
    /// as far as their scopes allow.
    #[doc(hidden)]
    pub fn start_repetition(&mut self, size: usize) -> bool {
        let is_near_size = (2..=2 * REPEATED_SIZE).contains(&size);
        if !is_near_size || self.is_repeating() || !self.wants(Feature::Repetition) {
            return false;
        }
        let Some(mix) = &mut self.mix else { return false };
        let own = std::mem::replace(&mut self.rng, Rng::with_seed(mix.seed));
        mix.suspended = Some(own);
        true
    }

    /// Goes back to the program's own random numbers.
    #[doc(hidden)]
    pub fn end_repetition(&mut self) {
        if let Some(own) = self.mix.as_mut().and_then(|mix| mix.suspended.take()) {
            self.rng = own;
        }
    }

    pub(crate) fn is_repeating(&self) -> bool {
        self.mix.as_ref().is_some_and(|mix| mix.suspended.is_some())
    }

    /// Now and then one of the program's two favourite numbers below `bound`.
    pub(crate) fn favourite(&mut self, bound: usize) -> Option<usize> {
        let mix = self.mix.as_mut()?;
        mix.biased_choices_left = mix.biased_choices_left.checked_sub(1)?;
        // A favourite is not stored. It is drawn again from a seed that is fixed for this program and
        // this bound, and whose lowest bit tells the two favourites apart.
        let seed_for_bound = mix.seed ^ (bound as u64).wrapping_mul(2);
        if !self.wants(Feature::Favourite) {
            return None;
        }
        let first_or_second = self.rng.u64(..2);
        let mut favourites = Dice::new(seed_for_bound ^ first_or_second);
        Some(favourites.fairly_below(bound))
    }

    /// Small numbers mostly differ, so that the result tells which variable was read. Large ones
    /// mostly fit a machine word, so that it is their sum or product that does not.
    pub(crate) fn swarm_integer(&mut self) -> Int {
        const LARGE: [i64; 8] =
            [i64::MAX, i64::MAX, i64::MAX, i64::MAX - 1, 1 << 62, 1 << 32, (1 << 31) - 1, 1 << 53];
        const SMALL: [i64; 14] = [0, 0, 1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 11];
        let choices = if self.wants(Feature::LargeNumber) {
            &LARGE[..]
        } else if self.wants(Feature::FewNumbers) {
            &[1, 2]
        } else {
            &SMALL[..]
        };
        let mut number = Int::from(choices[self.fairly_below(choices.len())]);
        if number.bits() > 30 && self.chance(15) {
            number += Int::from(1);
        }
        if self.wants(Feature::Negative) { -number } else { number }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_lists_the_features_in_their_order() {
        for (index, (feature, _)) in PERCENTAGES.iter().enumerate() {
            assert_eq!(*feature as usize, index);
        }
    }

    #[test]
    fn plain_dice_want_nothing_and_roll_nothing_for_it() {
        let (mut asked, mut untouched) = (Dice::new(1), Dice::new(1));
        assert!(!asked.wants(Feature::SecondRead) && !asked.start_repetition(REPEATED_SIZE));
        assert_eq!(asked.below(1 << 30), untouched.below(1 << 30));
    }
}
