use plkit_values::{Name, Stack};

use crate::{Dice, swarm::Feature};

/// The names that a swarm binds. Generators keep others for their own ends, such as a counter `n`.
const BINDERS: [&str; 8] = ["x", "y", "z", "f", "g", "h", "b", "k"];

/// The names that a generator may use at some place, each with what it knows of its value.
/// It is immutable, like an environment.
#[derive(Clone, Debug)]
pub struct Scope<T: Clone + 'static>(Stack<(Name, T)>);

impl<T: Clone> Scope<T> {
    /// This scope and one more binding, which hides any other of that name.
    pub fn bind(&self, name: &Name, known: T) -> Self {
        let mut bindings = self.0.clone();
        bindings.push((name.clone(), known));
        Self(bindings)
    }

    /// One of the visible bindings that `fit`, with a leaning towards the newest.
    pub fn pick(&self, dice: &mut Dice, fit: impl Fn(&T) -> bool) -> Option<(Name, T)> {
        let picked = self.choose(dice, fit)?;
        if let (Some(mix), Some(rank)) = (&mut dice.mix, rank(&picked.0)) {
            mix.last_picked = Some(BINDERS[rank]);
        }
        Some(picked.clone())
    }

    fn choose(&self, dice: &mut Dice, fit: impl Fn(&T) -> bool) -> Option<&(Name, T)> {
        let mut visible = unhidden(self.0.iter());
        visible.retain(|(_, known)| fit(known));
        let index = if dice.is_repeating() {
            // A repeated subterm keeps to the first two names, whatever has been bound since.
            visible.sort_by_key(|(name, _)| rank(name).unwrap_or(usize::MAX));
            dice.below(2).min(visible.len().saturating_sub(1))
        } else if dice.chance(30) {
            0
        } else {
            dice.below(visible.len())
        };
        visible.get(index).copied()
    }

    /// Gives the variable that was picked last, if this scope has it, and forgets it. It is most likely
    /// one that the last expression reads.
    #[doc(hidden)]
    pub fn take_last_picked(&self, dice: &mut Dice) -> Option<(Name, T)> {
        let picked = dice.mix.as_mut()?.last_picked.take()?;
        self.0.iter().find(|(name, _)| **name == *picked).cloned()
    }

    /// A name for a new binding in a [swarm](crate::swarm). It hides a variable, most often one of
    /// the same type, or it is the first name that hides nothing.
    #[doc(hidden)]
    pub fn binder(&self, dice: &mut Dice, ty: &T) -> Name
    where
        T: PartialEq,
    {
        let may_change_type = dice.chance(25);
        if dice.wants(Feature::Shadowing)
            && let Some((name, _)) = self.choose(dice, |known| may_change_type || known == ty)
            && rank(name).is_some()
        {
            return name.clone();
        }
        let is_unbound = |name: &&str| self.0.iter().all(|(bound, _)| **bound != **name);
        BINDERS.into_iter().find(is_unbound).map_or_else(|| dice.name(), Name::from)
    }

    /// The visible bindings that this scope has added to `outer`, the newest first.
    #[doc(hidden)]
    pub fn bindings_since(&self, outer: &Self) -> Vec<(Name, T)> {
        let added = self.0.len().saturating_sub(outer.0.len());
        let newest = self.0.iter().take(added);
        unhidden(newest).into_iter().cloned().collect()
    }

    /// `stem` and a number, as a name that has no binding here. Binding it hides nothing.
    pub fn unused_name(&self, stem: &str) -> Name {
        let is_unused = |name: &Name| self.0.iter().all(|(bound, _)| bound != name);
        let mut names = (1_usize..).map(|number| Name::from(format!("{stem}{number}")));
        names.find(is_unused).unwrap_or_default()
    }

    /// A name with no binding here. It is often bound elsewhere, which shows a scope that leaks.
    pub fn free_name(&self, dice: &mut Dice) -> Name {
        let candidates = [dice.name(), dice.name()];
        let is_free = |name: &Name| self.0.iter().all(|(bound, _)| bound != name);
        candidates.into_iter().find(is_free).unwrap_or_else(|| "u".into())
    }
}

impl<T: Clone> Default for Scope<T> {
    fn default() -> Self {
        Self(Stack::default())
    }
}

/// The first of the `bindings` for each name.
fn unhidden<'s, T>(bindings: impl Iterator<Item = &'s (Name, T)>) -> Vec<&'s (Name, T)> {
    let mut visible = Vec::<&(Name, T)>::new();
    for binding in bindings {
        if visible.iter().all(|(name, _)| *name != binding.0) {
            visible.push(binding);
        }
    }
    visible
}

/// The place of `name` among the [`BINDERS`].
fn rank(name: &str) -> Option<usize> {
    BINDERS.iter().position(|binder| *binder == name)
}
