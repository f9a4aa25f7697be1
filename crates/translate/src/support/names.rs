//! Keeping three kinds of name apart: the program's, the target's, and those that a translation adds.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use plkit_semantics::Language;
use plkit_syntax::{FreshNames, Node, Tree};
use plkit_values::Name;

/// A supply of names that a program does not have.
pub(crate) struct NewNames {
    of_program: HashSet<Name>,
    fresh: RefCell<FreshNames>,
}

impl NewNames {
    pub(crate) fn beside<F: Tree>(program: &Node<F>) -> Self {
        Self { of_program: program.names(), fresh: RefCell::new(program.fresh_names()) }
    }

    /// `name` itself, or else `name` and a number if the program has it. Ask only once for each name.
    pub(crate) fn prefer(&self, name: &str) -> Name {
        if self.of_program.contains(name) { self.numbered(name) } else { name.into() }
    }

    /// `stem` and a number, which is another one each time.
    pub(crate) fn numbered(&self, stem: &str) -> Name {
        self.fresh.borrow_mut().fresh(stem)
    }
}

/// `program` with a `_` added to each name that is a keyword of `L`.
pub(crate) fn avoid_keywords<L: Language, F: Tree>(program: &Node<F>) -> Node<F> {
    let keywords = L::LEXICON.keywords();
    avoid_names(program, |name| keywords.contains(&name))
}

/// `program` with a `_` added to each reserved name, or with as many as make it a new name.
pub(crate) fn avoid_names<F: Tree>(
    program: &Node<F>,
    is_reserved: impl Fn(&str) -> bool,
) -> Node<F> {
    let names = program.names();
    let mut renaming = HashMap::new();
    for old in names.iter().filter(|name| is_reserved(name)) {
        let mut new = format!("{old}_");
        while names.contains(new.as_str()) {
            new.push('_');
        }
        renaming.insert(old.clone(), Name::from(new));
    }
    if renaming.is_empty() {
        return program.clone();
    }
    program.map_names(&mut |name| renaming.get(name).unwrap_or(name).clone())
}
