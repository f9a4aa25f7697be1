//! What the passes need to know about names, for any language.
//!
//! Scopes here nest like the tree. In LazyRec a record can also hide the names that follow it in an
//! application, and the passes for LazyRec allow for that themselves.

use std::collections::{BTreeSet, HashSet};

use plkit::syntax::{Node, Part, Tree};
use plkit::{Env, Name};

/// The names that are bound at a place in a program.
pub(crate) type Scope = Env<()>;

/// A supply of names that a program does not have.
pub(crate) struct FreshNames {
    taken: HashSet<Name>,
}

impl FreshNames {
    /// A supply that avoids every name in `program`.
    pub(crate) fn avoiding<F: Tree>(program: &Node<F>) -> Self {
        Self { taken: program.names() }
    }

    /// A supply that only avoids the names that it has already given.
    pub(crate) fn unchecked() -> Self {
        Self { taken: HashSet::new() }
    }

    /// The first of `stem1`, `stem2` and so on that is not taken.
    pub(crate) fn next(&mut self, stem: &str) -> Name {
        let mut number = 1;
        loop {
            let name = Name::from(format!("{stem}{number}"));
            if self.taken.insert(name.clone()) {
                return name;
            }
            number += 1;
        }
    }
}

/// A copy of `expr`, with what `change` makes of each subexpression in the scope that it has.
pub(crate) fn map_in_scope<F: Tree>(
    expr: &Node<F>,
    outer: &Scope,
    mut change: impl FnMut(&Node<F>, &Scope) -> Node<F>,
) -> Node<F> {
    let mut scopes = vec![outer.clone()];
    expr.rewrite(|part| {
        let scope = scopes.last().unwrap_or(outer).clone();
        match part {
            Part::Child(child) => *child = change(child, &scope),
            Part::Bind(name) => scopes.push(scope.bind(&*name, ())),
            Part::Unbind(count) => scopes.truncate(scopes.len() - count),
            _ => {}
        }
    })
}

/// Whether `scope` has `name`.
pub(crate) fn is_bound(name: &Name, scope: &Scope) -> bool {
    scope.get(name).is_some()
}

/// The names that `expr` uses where it does not bind them, once for each use.
pub(crate) fn free_uses<F: Tree>(expr: &Node<F>) -> Vec<Name> {
    let mut uses = Vec::new();
    collect_free_uses(expr, &Scope::new(), &mut uses);
    uses
}

/// Whether `expr` uses `name` where it does not bind it.
pub(crate) fn is_free<F: Tree>(name: &Name, expr: &Node<F>) -> bool {
    free_uses(expr).contains(name)
}

/// The names that are bound anywhere in `expr`.
pub(crate) fn binders<F: Tree>(expr: &Node<F>) -> BTreeSet<Name> {
    let mut names = BTreeSet::new();
    for (node, _) in expr.walk() {
        node.inspect(|part| {
            if let Part::Bind(name) = part {
                names.insert(name.clone());
            }
        });
    }
    names
}

/// Puts `value` in the place of each free `name` in `expr`. It does not avoid capture.
pub(crate) fn replace_free<F: Tree>(expr: &Node<F>, name: &Name, value: &Node<F>) -> Node<F> {
    if expr.variable().as_ref() == Some(name) {
        return value.clone();
    }
    map_in_scope(expr, &Scope::new(), |child, scope| {
        if is_bound(name, scope) { child.clone() } else { replace_free(child, name, value) }
    })
}

fn collect_free_uses<F: Tree>(expr: &Node<F>, scope: &Scope, uses: &mut Vec<Name>) {
    uses.extend(expr.variable().filter(|name| !is_bound(name, scope)));
    map_in_scope(expr, scope, |child, inner| {
        collect_free_uses(child, inner, uses);
        child.clone()
    });
}
