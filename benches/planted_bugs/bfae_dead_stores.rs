//! Dead store removal for BFAE: `b.set(e₁); b.set(e₂)` becomes `e₁; b.set(e₂)`.
//!
//! A statement that has no effect and cannot fail is removed too.

use plkit::bfae::{Effect, Expr, Form};

use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::DropsContent, "val a = Box(0); val b = Box(0); (b.set(a.set(1)); b.set(2)); a.get"),
        (Bug::IgnoresRead, "val b = Box(0); b.set(1); b.set(b.get + 1)"),
        (Bug::ReadCannotFail, "1.get; 2"),
        (Bug::AllocationIsPure, "val b = Box(0); Box(b.set(1)); b.get"),
    ];
    Pass::new("dead stores", remove_dead_stores, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// The content of a dead store is dropped, and its effects with it.
    DropsContent,
    /// A store counts as dead although the content of the next one reads the box.
    IgnoresRead,
    /// The statement `e.get` is dropped, although `e` may not be a box.
    ReadCannotFail,
    /// The statement `Box(e)` is dropped, although `e` may have effects.
    AllocationIsPure,
}

fn remove_dead_stores(expr: &Expr, bug: Option<Bug>) -> Expr {
    let expr = expr.map_children(|child| remove_dead_stores(child, bug));
    match expr.form() {
        Form::Extension(Effect::Seq(first, second)) => join(first, second, bug),
        _ => expr,
    }
}

/// `first; second`, without the last statement of `first` if that is dead.
fn join(first: &Expr, second: &Expr, bug: Option<Bug>) -> Expr {
    match first.form() {
        Form::Extension(Effect::Seq(earlier, last)) => sequence(earlier, &join(last, second, bug)),
        Form::Extension(Effect::SetBox(target, content)) if overwrites(second, target, bug) => {
            if bug == Some(Bug::DropsContent) {
                second.clone()
            } else {
                sequence(content, second)
            }
        }
        _ if is_pure(first, bug) => second.clone(),
        _ => sequence(first, second),
    }
}

/// Whether `expr` stores in the variable `target` before anything can read it.
fn overwrites(expr: &Expr, target: &Expr, bug: Option<Bug>) -> bool {
    let Form::Extension(Effect::SetBox(next_target, content)) = expr.form() else {
        return false;
    };
    let is_same_box = target.variable().is_some() && next_target == target;
    is_same_box && (!may_read(content) || bug == Some(Bug::IgnoresRead))
}

fn may_read(expr: &Expr) -> bool {
    expr.walk()
        .any(|(node, _)| matches!(node.form(), Form::App(..) | Form::Extension(Effect::GetBox(_))))
}

fn is_pure(expr: &Expr, bug: Option<Bug>) -> bool {
    match expr.form() {
        Form::Num(_) | Form::Fun(..) => true,
        Form::Extension(Effect::NewBox(content)) => {
            is_pure(content, bug) || bug == Some(Bug::AllocationIsPure)
        }
        Form::Extension(Effect::GetBox(target)) => {
            bug == Some(Bug::ReadCannotFail)
                && (target.variable().is_some() || is_pure(target, bug))
        }
        _ => false,
    }
}

fn sequence(first: &Expr, second: &Expr) -> Expr {
    Form::Extension(Effect::Seq(first.clone(), second.clone())).into()
}
