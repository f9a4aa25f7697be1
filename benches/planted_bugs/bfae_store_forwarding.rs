//! Store forwarding for BFAE: `b.get` becomes the number or the name that `b` is known to hold.

use plkit::bfae::{Effect, Expr, Form, Name};

use crate::pass::Pass;

/// The pass, with a witness for each of its bugs.
pub(crate) fn pass() -> Pass<Form> {
    let witnesses = [
        (Bug::IgnoresAliasing, "val a = Box(1); val b = a; b.set(2); a.get"),
        (Bug::CallsDoNotStore, "val b = Box(1); (x => b.set(x))(2); b.get"),
        (Bug::ForwardsIntoFunction, "val b = Box(1); val f = x => b.get; b.set(2); f(0)"),
        (Bug::IgnoresShadowedBox, "val b = Box(1); val b = Box(1 + 1); b.get"),
        (Bug::IgnoresShadowedContent, "val x = 1; val b = Box(x); val x = 2; b.get"),
        (Bug::ForwardsOutOfScope, "val b = Box(1); (val b = Box(2); 0) + b.get"),
    ];
    Pass::new("store forwarding", forward_stores, &witnesses)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bug {
    /// A store through one name keeps what is known about other names for the same box.
    IgnoresAliasing,
    /// What is known survives a call, although the function may change the box.
    CallsDoNotStore,
    /// What is known where a function is written is used in its body, which runs later.
    ForwardsIntoFunction,
    /// What is known about a box survives a new binding of its name.
    IgnoresShadowedBox,
    /// A name is forwarded to a place where it has another binding.
    IgnoresShadowedContent,
    /// What is known about the name of a `val` survives the end of its scope.
    ForwardsOutOfScope,
}

/// The box called `name` holds `content`, which is a number or a name.
#[derive(Clone)]
struct Fact {
    name: Name,
    content: Expr,
}

fn forward_stores(program: &Expr, bug: Option<Bug>) -> Expr {
    forward(program, &mut Vec::new(), bug)
}

/// Walks `expr` in the order of evaluation, and keeps `facts` up to date.
fn forward(expr: &Expr, facts: &mut Vec<Fact>, bug: Option<Bug>) -> Expr {
    match expr.form() {
        Form::Fun(param, body) => {
            let mut inner =
                if bug == Some(Bug::ForwardsIntoFunction) { facts.clone() } else { Vec::new() };
            forget(param, &mut inner, bug);
            Form::Fun(param.clone(), forward(body, &mut inner, bug)).into()
        }
        Form::Val(name, init, body) => {
            let init = forward(init, facts, bug);
            forget(name, facts, bug);
            if let Form::Extension(Effect::NewBox(content)) = init.form()
                && content.variable().as_ref() != Some(name)
            {
                learn(name, content, facts);
            }
            let body = forward(body, facts, bug);
            if bug != Some(Bug::ForwardsOutOfScope) {
                forget(name, facts, None);
            }
            Form::Val(name.clone(), init, body).into()
        }
        Form::App(..) => {
            let call = expr.map_children(|child| forward(child, facts, bug));
            if bug != Some(Bug::CallsDoNotStore) {
                facts.clear();
            }
            call
        }
        Form::Extension(Effect::SetBox(target, content)) => {
            let target = forward(target, facts, bug);
            let content = forward(content, facts, bug);
            match (target.form(), bug) {
                (Form::Id(name), Some(Bug::IgnoresAliasing)) => {
                    facts.retain(|fact| fact.name != *name)
                }
                _ => facts.clear(),
            }
            if let Form::Id(name) = target.form() {
                learn(name, &content, facts);
            }
            Form::Extension(Effect::SetBox(target, content)).into()
        }
        Form::Extension(Effect::GetBox(target)) if let Form::Id(name) = target.form() => {
            let known = facts.iter().rfind(|fact| fact.name == *name);
            known.map_or(expr, |fact| &fact.content).clone()
        }
        _ => expr.map_children(|child| forward(child, facts, bug)),
    }
}

fn learn(name: &Name, content: &Expr, facts: &mut Vec<Fact>) {
    if matches!(content.form(), Form::Num(_) | Form::Id(_)) {
        facts.push(Fact { name: name.clone(), content: content.clone() });
    }
}

/// Drops the facts that mention `name`, because its meaning changes.
fn forget(name: &Name, facts: &mut Vec<Fact>, bug: Option<Bug>) {
    if bug != Some(Bug::IgnoresShadowedBox) {
        facts.retain(|fact| fact.name != *name);
    }
    if bug != Some(Bug::IgnoresShadowedContent) {
        facts.retain(|fact| fact.content.variable().as_ref() != Some(name));
    }
}
