//! What the assignment's handout settles, and what it leaves open. `plkit-diagnose` holds a student's
//! interpreter only to the first. This is not for other users, and may change in any version.

use plkit_syntax::{Node, Occurrence, Role};
use plkit_values::{Int, Name};

use crate::operation::Operation;
use crate::tree::{Expr, Field, Form};

/// Whether `program` is written with nothing that the handout leaves open.
pub fn is_settled(program: &Expr) -> bool {
    has_settled_names(program) && program.walk().all(|(node, _)| is_settled_node(&node))
}

/// `program` without negative literals and without `add`, which the handout does not have.
pub fn without_extras(program: &Expr) -> Expr {
    match program.form() {
        Form::Int(number) => Form::Int(number.clone().max(-number)).into(),
        Form::Id(name) if Operation::named(name) == Some(Operation::Add) => {
            Form::Id(Operation::Plus.name().into()).into()
        }
        _ => program.map_children(without_extras),
    }
}

/// Whether `other` will do as the result of `program`, whose right result is `right`. Brackets around
/// a head do not count, and neither does the name that a renamed parameter gets.
pub fn is_same_result(program: &Expr, right: &Expr, other: &Expr) -> bool {
    let right = flatten(right);
    let other = flatten(other);
    let has_renamed_parameter = !right.names().is_subset(&program.names());
    right == other || (has_renamed_parameter && right.equals_up_to_bound_names(&other))
}

/// The handout lets an interpreter resolve names early, so even an unused name must be bound. No
/// binding may hide an operation.
fn has_settled_names(program: &Expr) -> bool {
    let occurrences = program.occurrences();
    let is_field = |name: &Name| {
        occurrences.iter().any(|occurrence| {
            occurrence.name == *name && occurrence.is_fixed && occurrence.role != Role::Free
        })
    };
    let is_settled_name =
        |occurrence: &Occurrence| match (occurrence.role, Operation::named(&occurrence.name)) {
            (Role::Free, Some(operation)) => is_in_handout(operation),
            (Role::Free, None) => occurrence.is_undecided() && is_field(&occurrence.name),
            (_, operation) => operation.is_none(),
        };
    occurrences.iter().all(is_settled_name)
}

fn is_in_handout(operation: Operation) -> bool {
    use Operation::{Add, Cond, Div, Minus, Mult, Plus};
    match operation {
        Plus | Minus | Mult | Div | Cond => true,
        Add => false,
    }
}

fn is_settled_node(node: &Expr) -> bool {
    let is_settled_form = match node.form() {
        Form::Int(number) => *number >= Int::default(),
        Form::Record(fields) => has_distinct_names(fields),
        Form::Id(_) | Form::Fun(..) | Form::App(..) => true,
    };
    is_settled_form && gives_operations_all_arguments(node)
}

fn has_distinct_names(fields: &[Node<Field>]) -> bool {
    let is_new =
        |index: usize| fields[..index].iter().all(|earlier| earlier.name != fields[index].name);
    (0..fields.len()).all(is_new)
}

/// Whether each child of `node` that is an operation is followed by all its arguments.
fn gives_operations_all_arguments(node: &Expr) -> bool {
    let children = node.children();
    let is_application = matches!(node.form(), Form::App(..));
    children.iter().enumerate().all(|(index, child)| {
        let following = if is_application { children.len() - index - 1 } else { 0 };
        let operation = child.variable().and_then(|name| Operation::named(&name));
        operation.is_none_or(|operation| operation.arity() <= following)
    })
}

/// `expr` with `f a b` for each `(f a) b`.
fn flatten(expr: &Expr) -> Expr {
    let expr = expr.map_children(flatten);
    match expr.form() {
        Form::App(head, later) if let Form::App(inner, first) = head.form() => {
            Form::App(inner.clone(), [&first[..], later].concat().into()).into()
        }
        _ => expr,
    }
}
