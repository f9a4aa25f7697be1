//! Changing names without changing what they refer to.

use std::collections::{HashMap, HashSet, hash_map::Entry};

use plkit_values::{Name, recurse};

use crate::{Node, Occurrence, Part, Role, Tree};

impl<F: Tree> Node<F> {
    /// This tree with each binding, and its uses, renamed to the next of `names`. Names that the tree
    /// has are passed over. A binding whose spelling [matters](Occurrence::is_fixed) keeps it.
    pub fn rename_bound(&self, names: impl IntoIterator<Item = Name>) -> Self {
        let occurrences = self.occurrences();
        let taken = self.names();
        let fixed = fixed_binders(&occurrences);
        let is_free_to_change = |index: &usize| {
            matches!(occurrences[*index].role, Role::Binding { .. }) && !fixed.contains(index)
        };
        let binders = (0..occurrences.len()).filter(is_free_to_change);
        let renamed = binders.zip(names.into_iter().filter(|name| !taken.contains(name))).collect();
        Rewriting::new(&occurrences, &renamed, None).tree(self)
    }

    /// Whether the trees differ only in how their bound names are spelt.
    pub fn equals_up_to_bound_names(&self, other: &Self) -> bool
    where
        F: PartialEq,
    {
        let taken = &self.names() | &other.names();
        let names = || {
            (0_usize..)
                .map(|count| Name::from(count.to_string()))
                .filter(|name| !taken.contains(name))
        };
        self.rename_bound(names()) == other.rename_bound(names())
    }

    /// This tree with `value` in the place of each free `name`. Bindings that would capture a free
    /// name of `value` are renamed.
    ///
    /// It is `None` if that cannot be done: the name is assigned to and `value` is no variable, or
    /// the outcome would depend on a name whose spelling [matters](Occurrence::is_fixed).
    pub fn substitute(&self, name: &str, value: &Self) -> Option<Self> {
        let occurrences = self.occurrences();
        let inner = value.occurrences();
        let is_target =
            |occurrence: &&Occurrence| occurrence.role == Role::Free && *occurrence.name == *name;
        if occurrences.iter().filter(is_target).any(Occurrence::is_undecided) {
            return None;
        }
        let fixed = fixed_binders(&occurrences);
        let mut taken = &self.names() | &value.names();
        let mut renamed = HashMap::new();
        let mut counts = 1_usize..;
        loop {
            let mut rewriting =
                Rewriting::new(&occurrences, &renamed, Some((name, value, inner.len())));
            let result = rewriting.tree(self);
            let after = result.occurrences();
            let origins = rewriting.origins?;
            let mut captors = Vec::new();
            for (now, origin) in after.iter().zip(&origins) {
                match (origin, now.role) {
                    (Origin::Value(index), _) if inner[*index].role != Role::Free => {}
                    (Origin::Value(index), _)
                        if now.is_undecided() && !inner[*index].is_undecided() =>
                    {
                        return None;
                    }
                    (Origin::Value(_), Role::Bound { binder }) => captors.push(binder),
                    // A record that is filled in can hide a name that follows it.
                    (Origin::Own(index), Role::Bound { binder })
                        if matches!(origins[binder], Origin::Value(_))
                            && !occurrences[*index].is_undecided() =>
                    {
                        return None;
                    }
                    _ => {}
                }
            }
            if captors.is_empty() {
                return Some(result);
            }
            while let Some(captor) = captors.pop() {
                let Origin::Own(binder) = origins[captor] else { return None };
                if fixed.contains(&binder) {
                    return None;
                } else if let Entry::Vacant(entry) = renamed.entry(binder) {
                    let stem = &after[captor].name;
                    entry.insert(counts.find_map(|count| {
                        Some(format!("{stem}{count}").into())
                            .filter(|candidate: &Name| taken.insert(candidate.clone()))
                    })?);
                    // What it was hiding would capture the name next.
                    if let Role::Binding { shadows } = after[captor].role {
                        captors.extend(shadows);
                    }
                }
            }
        }
    }
}

/// Where an occurrence in a rewritten tree has come from.
enum Origin {
    Own(usize),
    Value(usize),
}

/// One pass over a tree, in step with its occurrences.
struct Rewriting<'a, F: 'static> {
    occurrences: &'a [Occurrence],
    next: usize,
    renamed: &'a HashMap<usize, Name>,
    /// A free name, what takes its place, and the number of occurrences in that.
    replaced: Option<(&'a str, &'a Node<F>, usize)>,
    /// It is `None` once the name could not be replaced.
    origins: Option<Vec<Origin>>,
}

impl<'a, F: Tree> Rewriting<'a, F> {
    fn new(
        occurrences: &'a [Occurrence],
        renamed: &'a HashMap<usize, Name>,
        replaced: Option<(&'a str, &'a Node<F>, usize)>,
    ) -> Self {
        Self { occurrences, next: 0, renamed, replaced, origins: Some(Vec::new()) }
    }

    fn tree(&mut self, node: &Node<F>) -> Node<F> {
        if node.variable().is_some()
            && let Some(value) = self.replacement()
        {
            return value.clone();
        }
        node.rewrite(|part| match part {
            Part::Child(child) => *child = recurse(|| self.tree(child)),
            Part::Use(name) | Part::Bind(name) => self.name(name),
            _ => {}
        })
    }

    fn name(&mut self, name: &mut Name) {
        if let Some(value) = self.replacement() {
            match value.variable() {
                Some(other) => *name = other,
                None => self.origins = None,
            }
            return;
        }
        let binder = match self.occurrences.get(self.next).map(|occurrence| occurrence.role) {
            Some(Role::Bound { binder }) => binder,
            _ => self.next,
        };
        *name = self.renamed.get(&binder).unwrap_or(name).clone();
        self.origins.iter_mut().for_each(|origins| origins.push(Origin::Own(self.next)));
        self.next += 1;
    }

    /// What takes the place of the next occurrence, if anything does.
    fn replacement(&mut self) -> Option<&'a Node<F>> {
        let (name, value, count) = self.replaced?;
        let next = self.occurrences.get(self.next)?;
        (next.role == Role::Free && *next.name == *name).then(|| {
            self.next += 1;
            self.origins
                .iter_mut()
                .for_each(|origins| origins.extend((0..count).map(Origin::Value)));
            value
        })
    }
}

/// The bindings that cannot be renamed.
fn fixed_binders(occurrences: &[Occurrence]) -> HashSet<usize> {
    let fixed = occurrences.iter().enumerate().filter(|(_, occurrence)| occurrence.is_fixed);
    fixed
        .map(
            |(index, occurrence)| {
                if let Role::Bound { binder } = occurrence.role { binder } else { index }
            },
        )
        .collect()
}
