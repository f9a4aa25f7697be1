//! Programs for property tests that consist of little but control: jumps in jumps, and handlers and
//! definitions around them.
//!
//! A jump skips the rest of an expression. So a program is a tuple of several short ones, each
//! inside its own `vcc`.

use plkit_fiber::extension::{self, Grow, Place, Shape, number};

use super::{binary, call, control, variable};
use crate::control_form::ControlForm;
use crate::{BinaryOp, Control, Expr, Form, Lambda};

type Builder<'d> = extension::Builder<'d, Control>;

const ELEMENT_SIZE: usize = 8;

/// `val x = 1; (vcc k; e₁, vcc k; e₂, …)`, with about `size` nodes in the elements.
pub(super) fn control_program(builder: &mut Builder, size: usize) -> Expr {
    let outside = Place::default().bind(&"x".into(), Shape::Int);
    let mut elements = Vec::new();
    for _ in 0..(size / 6).max(2) {
        elements.push(vcc(builder, ELEMENT_SIZE, &outside));
    }
    Form::Val("x".into(), number(10), Form::Tuple(elements).into()).into()
}

/// An expression that gives a number, or that leaves its place.
fn expr(builder: &mut Builder, size: usize, place: &Place) -> Expr {
    let escapes = if size <= 3 { 35 } else { 25 };
    if size > 0
        && builder.dice.chance(escapes)
        && let Some(escape) = escape(builder, size, place)
    {
        return escape;
    }
    if size <= 1 {
        return builder.expr(&Shape::Int, 0, place);
    }
    match builder.dice.below(13) {
        0..=4 => try_catch(builder, size, place),
        5 => vcc(builder, size, place),
        6 => definition(builder, size, place),
        7 | 8 => call_at_once(builder, size, place),
        9 => named_function(builder, size, place),
        10 => conditional(builder, size, place),
        _ => {
            let [first, second] = builder.dice.split(size);
            binary(BinaryOp::Add, expr(builder, first, place), expr(builder, second, place))
        }
    }
}

/// A jump, a `return` or a `throw`, if there is somewhere to go. Its operand may escape in turn.
fn escape(builder: &mut Builder, size: usize, place: &Place) -> Option<Expr> {
    let outer = Control::escape(builder, 0, place)?;
    let inner = if size > 1 && builder.dice.chance(30) { escape(builder, 1, place) } else { None };
    let operand = inner.unwrap_or_else(|| expr(builder, size.saturating_sub(1), place));
    Some(match outer.form() {
        Form::App(continuation, _) => call(continuation.clone(), operand),
        _ => outer.map_children(|_| operand.clone()),
    })
}

fn vcc(builder: &mut Builder, size: usize, place: &Place) -> Expr {
    let name = builder.dice.pick(&["k", "k", "h"]).into();
    let inside = place.bind(&name, Shape::Exit(Shape::Int.into()));
    control(ControlForm::Vcc(name, expr(builder, size - 1, &inside)))
}

/// `val x = e₁; e₂`, which most often hides the program's own `x`.
fn definition(builder: &mut Builder, size: usize, place: &Place) -> Expr {
    let init_size = builder.dice.pick(&[0, 0, 2]);
    let init = expr(builder, init_size, place);
    let name = builder.dice.pick(&["x", "x", "y"]).into();
    let inside = place.bind(&name, Shape::Int);
    let escape = if builder.dice.chance(35) { escape(builder, 1, &inside) } else { None };
    let body = escape.unwrap_or_else(|| expr(builder, size / 2, &inside));
    Form::Val(name, init, body).into()
}

/// `(() => e)()`, so that `e` can return.
fn call_at_once(builder: &mut Builder, size: usize, place: &Place) -> Expr {
    let mut inside = place.clone();
    inside.result = Some(Shape::Int);
    let body = match builder.dice.chance(40) {
        true => try_catch(builder, size, &inside),
        false => expr(builder, size - 1, &inside),
    };
    Form::App(Form::Fun(Lambda { params: [].into(), body }).into(), Vec::new()).into()
}

/// `val f = y => e₁; f(e₂)`. The function may have the name of a continuation.
fn named_function(builder: &mut Builder, size: usize, place: &Place) -> Expr {
    let name = builder.dice.pick(&["f", "k"]);
    let mut inside = place.bind(&"y".into(), Shape::Int);
    inside.result = Some(Shape::Int);
    let function = Lambda { params: ["y".into()].into(), body: expr(builder, size / 2, &inside) };
    let argument = expr(builder, 1, &place.bind(&name.into(), Shape::Unknown));
    Form::Val(name.into(), Form::Fun(function).into(), call(variable(name), argument)).into()
}

/// An `if`, whose test may escape.
fn conditional(builder: &mut Builder, size: usize, place: &Place) -> Expr {
    let escape = if builder.dice.chance(50) { escape(builder, 1, place) } else { None };
    let test = escape.unwrap_or_else(|| Form::Bool(builder.dice.chance(50)).into());
    let [first, second] = builder.dice.split(size);
    Form::If(test, expr(builder, first, place), expr(builder, second, place)).into()
}

/// A `try`, whose body often throws.
fn try_catch(builder: &mut Builder, size: usize, place: &Place) -> Expr {
    let mut guarded = place.clone();
    guarded.guarded = true;
    let body = match builder.dice.below(6) {
        0..=2 if let Some(escape) = escape(builder, 3, &guarded) => escape,
        3 | 4 => definition(builder, size - 1, &guarded),
        _ => expr(builder, size - 1, &guarded),
    };
    if builder.dice.chance(if place.result.is_some() { 35 } else { 12 })
        && let Some(escape) = escape(builder, 1, place)
    {
        return control(ControlForm::Try(body, escape));
    }
    let param = builder.dice.pick(&["y", "y", "x"]).into();
    let mut inside = place.bind(&param, Shape::Int);
    inside.result = Some(Shape::Int);
    // The sum tells a value that was caught from one that was not thrown.
    let recovered = binary(BinaryOp::Add, variable("x"), expr(builder, size / 3, &inside));
    let handler = Lambda { params: [param].into(), body: recovered };
    control(ControlForm::Try(body, Form::Fun(handler).into()))
}
