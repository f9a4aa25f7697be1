//! Random programs: FIBER's, with jumps out of every position and back into them.

mod swarm;

use plkit_check::{Dice, Generate, Plan};
use plkit_fiber::extension::{self, Grow, Place, SIMPLEST, Shape, number};
use plkit_values::{Name, Scoping};

use crate::{BinaryOp, Control, Expr, Form, Lambda, XFiber};

type Builder<'d> = extension::Builder<'d, Control>;

impl<S: Scoping> Generate for XFiber<S> {
    const SIMPLEST: &[&str] = SIMPLEST;

    fn plan(plan: &mut Plan) {
        crate::probes::add_probes(plan.reference(XFiber::new()));
    }

    fn generate(dice: &mut Dice, size: usize) -> Expr {
        let (mut builder, shape, size) = Builder::new(dice, size);
        if builder.dice.is_for_swarm() && size >= 12 && builder.dice.chance(40) {
            return swarm::control_program(&mut builder, size);
        }
        let place = Place::default();
        match builder.dice.below(4) {
            0 => vcc(&mut builder, &shape, size, &place),
            1 => attempt(&mut builder, &shape, size, &place),
            _ => builder.expr(&shape, size, &place),
        }
    }
}

impl Grow for Control {
    const ESCAPES: bool = true;

    fn form(builder: &mut Builder, shape: &Shape, size: usize, place: &Place) -> Option<Expr> {
        Some(match builder.dice.below(100) {
            0..=7 => vcc(builder, shape, size, place),
            8..=17 => attempt(builder, shape, size, place),
            18..=20 if size > 6 => reentry(builder, shape, size, place),
            21..=23 if size > 4 => travelling_throw(builder, shape, size, place),
            24 => {
                // `(vcc k; k)(x => e)` comes back to call the function with itself.
                let function = builder.lambda(&[Shape::Unknown], shape, size - 2, place);
                call(control(Control::Vcc("k".into(), variable("k"))), Form::Fun(function).into())
            }
            _ => return None,
        })
    }

    fn escape(builder: &mut Builder, size: usize, place: &Place) -> Option<Expr> {
        let size = size.saturating_sub(1);
        let exit = place.scope.pick(builder.dice, |known| matches!(known, Shape::Exit(_)));
        let first = builder.dice.below(3);
        (first..first + 3).find_map(|way| match (way % 3, &exit, &place.result) {
            (0, Some((name, Shape::Exit(shape))), _) => {
                Some(call(Form::Id(name.clone()).into(), builder.expr(shape, size, place)))
            }
            (1, _, Some(result)) => {
                Some(control(Control::Return(builder.expr(result, size, place))))
            }
            (2, ..) if place.guarded => Some(throw(builder, size, place)),
            _ => None,
        })
    }

    fn fault(builder: &mut Builder, size: usize, place: &Place) -> Option<Expr> {
        let anything = builder.any_shape(1);
        Some(match builder.dice.below(6) {
            0 => control(Control::Throw(builder.expr(&anything, size, place))),
            1 => control(Control::Return(builder.expr(&anything, size, place))),
            2 | 3 => {
                let count = builder.dice.pick(&[0, 2]);
                let wrong_call = Form::App(variable("k"), (0..count).map(number).collect());
                control(Control::Vcc("k".into(), wrong_call.into()))
            }
            _ => control(Control::Try(
                throw(builder, 1, place),
                builder.expr(&anything, size, place),
            )),
        })
    }
}

fn vcc(builder: &mut Builder, shape: &Shape, size: usize, place: &Place) -> Expr {
    let name = if builder.dice.chance(60) { "k".into() } else { builder.dice.name() };
    let inside = place.bind(&name, Shape::Exit(shape.clone().into()));
    control(Control::Vcc(name, builder.expr(shape, size.saturating_sub(1), &inside)))
}

fn attempt(builder: &mut Builder, shape: &Shape, size: usize, place: &Place) -> Expr {
    let [first, second] = builder.dice.split(size);
    let mut inside = place.clone();
    inside.guarded = true;
    let body = match builder.dice.below(4) {
        0 => throw(builder, first, &inside),
        _ => builder.expr(shape, first.max(second), &inside),
    };
    control(Control::Try(body, handler(builder, shape, first.min(second), place)))
}

fn handler(builder: &mut Builder, shape: &Shape, size: usize, place: &Place) -> Expr {
    match place.scope.pick(builder.dice, |known| *known == Shape::Exit(Shape::Int.into())) {
        Some((name, _)) if builder.dice.chance(30) => Form::Id(name).into(),
        _ => builder.expr(&Shape::Fun([Shape::Int].into(), shape.clone().into()), size, place),
    }
}

/// A function that throws, made under one handler or none, and called under another.
fn travelling_throw(builder: &mut Builder, shape: &Shape, size: usize, place: &Place) -> Expr {
    let name = builder.dice.name();
    let function = Shape::Fun([].into(), shape.clone().into());
    let mut init =
        Form::Fun(Lambda { params: [].into(), body: throw(builder, 1, &Place::default()) }).into();
    if builder.dice.chance(50) {
        init = control(Control::Try(init, handler(builder, &function, 1, place)));
    }
    let place = place.bind(&name, function);
    let called = Form::App(Form::Id(name.clone()).into(), Vec::new()).into();
    let body = control(Control::Try(called, handler(builder, shape, size / 2, &place)));
    Form::Val(name, init, body).into()
}

/// `val p = … vcc k; (k, 0) …; if (p._2 < n) p._1((p._1, p._2 + 1)) else e`, which enters a
/// continuation after its `vcc` has ended, up to twice.
fn reentry(builder: &mut Builder, shape: &Shape, size: usize, place: &Place) -> Expr {
    let again = projection(variable("p"), 1);
    let count = projection(variable("p"), 2);
    let pair = |first, second| Expr::from(Form::Tuple(vec![first, second]));
    let mut init = control(Control::Vcc("k".into(), pair(variable("k"), number(0))));
    for _ in 0..builder.dice.below(3) {
        init = match builder.dice.below(4) {
            // The continuation has a pending operand, or a call that has returned.
            0 => projection(pair(builder.expr(&Shape::Int, 1, place), init), 2),
            1 => Form::App(Form::Fun(Lambda { params: [].into(), body: init }).into(), Vec::new())
                .into(),
            // It throws when it is entered again, to a handler that it has to bring back.
            _ => {
                let first_time = binary(BinaryOp::Lt, count.clone(), number(1));
                let body = Form::If(first_time, variable("p"), control(Control::Throw(number(7))));
                let body = Form::Val("p".into(), init, body.into()).into();
                let recover =
                    Lambda { params: ["x".into()].into(), body: pair(number(0), variable("x")) };
                control(Control::Try(body, Form::Fun(recover).into()))
            }
        };
    }
    let place = place.bind(&"p".into(), Shape::Tuple([Shape::Unknown, Shape::Int].into()));
    let test = binary(BinaryOp::Lt, count.clone(), number(1 + builder.dice.below(2) as i64));
    let mut jump = call(again.clone(), pair(again, binary(BinaryOp::Add, count, number(1))));
    if builder.dice.chance(30) {
        jump = control(Control::Try(jump, handler(builder, shape, 1, &place)));
    }
    Form::Val("p".into(), init, Form::If(test, jump, builder.expr(shape, size / 2, &place)).into())
        .into()
}

fn throw(builder: &mut Builder, size: usize, place: &Place) -> Expr {
    control(Control::Throw(builder.expr(&Shape::Int, size, place)))
}

fn control(form: Control) -> Expr {
    Form::Extension(form).into()
}

fn call(callee: Expr, argument: Expr) -> Expr {
    Form::App(callee, vec![argument]).into()
}

fn binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    Form::Binary(op, left, right).into()
}

fn projection(tuple: Expr, index: i64) -> Expr {
    Form::Proj(tuple, index.into()).into()
}

fn variable(name: &str) -> Expr {
    Form::Id(Name::from(name)).into()
}
