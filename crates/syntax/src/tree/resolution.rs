//! Resolving names under static scoping, going only by the parts of each form.

use plkit_values::{Env, MemoryReservation, recurse};

use super::{Part, Tree};
use crate::{LimitChecker, Node, Occurrence, Role};

pub(super) fn occurrences<F: Tree>(tree: &Node<F>, checker: &LimitChecker) -> Vec<Occurrence> {
    let mut found = Vec::new();
    resolve(tree, Env::new(), &mut found, checker);
    found
}

fn resolve<F: Tree>(
    node: &Node<F>,
    outside: Env<usize>,
    found: &mut Vec<Occurrence>,
    checker: &LimitChecker,
) {
    // A node that is shared counts each time, so there may be far more names than nodes.
    let so_far = MemoryReservation::new(size_of_val(&found[..]));
    if !checker.allows(node.span()) {
        return;
    }
    drop(so_far);
    let mut scopes = vec![outside];
    node.inspect(|part| {
        let scope = scopes.last().cloned().unwrap_or_default();
        match part {
            Part::Child(child) => recurse(|| resolve(child, scope, found, checker)),
            Part::Use(name) => {
                found.push(Occurrence::new(name, node.span(), Role::of_use(scope.get(name))));
            }
            Part::Bind(name) => {
                scopes.push(scope.bind(&*name, found.len()));
                found.push(Occurrence::new(
                    name,
                    node.span(),
                    Role::Binding { shadows: scope.get(name) },
                ));
            }
            Part::Unbind(bindings) => scopes.truncate(scopes.len().saturating_sub(bindings)),
            Part::Number(_) | Part::Detail(_) | Part::List(_) => {}
            Part::Annotation(_) | Part::Verbatim(_) => {}
        }
    });
}
