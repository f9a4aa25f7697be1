use plkit_values::{Name, Stack};

use crate::Dice;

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
        let mut visible = Vec::<&(Name, T)>::new();
        for binding in self.0.iter() {
            if visible.iter().all(|(name, _)| *name != binding.0) {
                visible.push(binding);
            }
        }
        visible.retain(|(_, known)| fit(known));
        let index = if dice.chance(30) { 0 } else { dice.below(visible.len()) };
        visible.get(index).copied().cloned()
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
