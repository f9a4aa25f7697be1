//! The names in a result, chosen so that none is captured.
//!
//! A term is put together with every name as it was written. If that captures one, it is put
//! together a second time, with new names for those that have to give way.

use std::collections::{HashMap, HashSet};

use plkit_values::Name;

use crate::tree::{Expr, Field, Form};

/// What a name stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    /// The parameter with this number.
    Parameter(usize),
    /// The field whose thunk has this identity.
    Field(usize),
    /// An operation, or nothing.
    Outside,
}

#[derive(Default)]
pub(crate) struct Names {
    /// For each name that has been seen, its binders in scope, innermost last.
    binders: HashMap<Name, Vec<Meaning>>,
    /// The binders that are in scope, in the order that their scopes began.
    entered: Vec<(Name, Meaning)>,
    /// What has to give way, in the order that it was found.
    clashes: Vec<(Name, Meaning)>,
    new_names: HashMap<(Name, Meaning), Name>,
    /// The fields that have been named since their scopes began.
    named: HashSet<Meaning>,
    /// The fields of the records that are behind us. An unknown head may turn out to be one of those.
    closed: HashSet<Name>,
    /// While something is filled in after such a head: the name that was written there, and the
    /// [depth](Self::depth) there.
    pub(crate) filling: Option<(Name, usize)>,
}

/// The term that `build` makes, once no name in it is captured.
pub(crate) fn without_capture(mut build: impl FnMut(&mut Names) -> Expr) -> Expr {
    let mut first = Names::default();
    let term = build(&mut first);
    if first.clashes.is_empty() {
        return term;
    }
    let mut second = Names { new_names: first.choose_new_names(), ..Names::default() };
    let alias = |clash: &(Name, Meaning)| {
        Field { name: second.new_names[clash].clone(), value: Form::Id(clash.0.clone()).into() }
            .into()
    };
    let outside = first.clashes.iter().filter(|(_, meaning)| *meaning == Meaning::Outside);
    let aliases = Vec::from_iter(outside.map(alias));
    let term = build(&mut second);
    if aliases.is_empty() {
        term
    } else {
        Form::App(Form::Record(aliases.into()).into(), [term].into()).into()
    }
}

impl Names {
    /// Begins the scope of a binder, and gives the name to print for it.
    pub(crate) fn bind(&mut self, name: &Name, meaning: Meaning) -> Name {
        if let Some(new) = self.new_names.get(&(name.clone(), meaning)) {
            return new.clone();
        }
        self.binders.entry(name.clone()).or_default().push(meaning);
        self.entered.push((name.clone(), meaning));
        self.named.remove(&meaning);
        name.clone()
    }

    /// Whether the binder of this `meaning` is in scope.
    pub(crate) fn has(&self, name: &Name, meaning: Meaning) -> bool {
        self.binders.get(name).is_some_and(|binders| binders.contains(&meaning))
    }

    /// The number of binders in scope.
    pub(crate) fn depth(&self) -> usize {
        self.entered.len()
    }

    /// Ends the scopes of all but the first `depth` binders.
    pub(crate) fn leave(&mut self, depth: usize) {
        for (name, meaning) in self.entered.drain(depth..).rev() {
            if matches!(meaning, Meaning::Field(_)) {
                self.closed.insert(name.clone());
            }
            self.binders.entry(name).or_default().pop_if(|innermost| *innermost == meaning);
        }
    }

    /// Whether a field would capture `name`. A field cannot give way: its name is part of its record.
    pub(crate) fn is_captured(&self, name: &Name, meaning: Meaning) -> bool {
        let binders = self.binders.get(name).into_iter().flatten().rev();
        let by_unknown_head = |(written, depth): &(Name, usize)| {
            written != name
                && self.closed.contains(name)
                && self.entered[*depth..].iter().all(|(_, bound)| *bound != meaning)
        };
        binders
            .take_while(|binder| **binder != meaning)
            .any(|binder| matches!(binder, Meaning::Field(_)))
            || self.filling.as_ref().is_some_and(by_unknown_head)
    }

    /// The name to print for a use of `name`.
    pub(crate) fn reach(&mut self, name: &Name, meaning: Meaning) -> Name {
        if let Some(new) = self.new_names.get(&(name.clone(), meaning)) {
            return new.clone();
        }
        if self.is_captured(name, meaning) {
            self.give_way(name, meaning);
            return name.clone();
        }
        self.named.insert(meaning);
        while let Some(parameter) =
            self.binders.entry(name.clone()).or_default().pop_if(|binder| *binder != meaning)
        {
            self.give_way(name, parameter);
        }
        name.clone()
    }

    pub(crate) fn was_named(&self, meaning: Meaning) -> bool {
        self.named.contains(&meaning)
    }

    fn give_way(&mut self, name: &Name, meaning: Meaning) {
        if self.new_names.insert((name.clone(), meaning), name.clone()).is_none() {
            self.clashes.push((name.clone(), meaning));
        }
    }

    fn choose_new_names(&self) -> HashMap<(Name, Meaning), Name> {
        let mut taken = HashSet::<Name>::from_iter(self.binders.keys().cloned());
        let mut counts = HashMap::<&Name, usize>::new();
        let mut new_names = HashMap::new();
        for clash @ (name, _) in &self.clashes {
            let count = counts.entry(name).or_default();
            while !new_names.contains_key(clash) {
                *count += 1;
                let candidate = Name::from(format!("{name}{count}"));
                if taken.insert(candidate.clone()) {
                    new_names.insert(clash.clone(), candidate);
                }
            }
        }
        new_names
    }
}
