//! Random programs: FIBER's, with jumps out of every position and back into them.

mod swarm;

use plkit_check::{Dice, Generate, Plan};
use plkit_fiber::extension::{Builder, Grow, Place, SIMPLEST, Shape, number};
use plkit_fiber::{Expr, Form};
use plkit_syntax::Includes;
use plkit_values::{Name, Scoping};

use crate::control_form::ControlForm;
use crate::{BinaryOp, Control, Lambda, XFiber};

/// The extension of a language that has X-FIBER's forms.
trait Controlled: Grow + Includes<ControlForm<Form<Self>>> {}

impl<X: Grow + Includes<ControlForm<Form<X>>>> Controlled for X {}

impl<S: Scoping> Generate for XFiber<S> {
    const SIMPLEST: &[&str] = SIMPLEST;

    fn plan(plan: &mut Plan) {
        crate::probes::add_probes(plan.reference(XFiber::new()));
    }

    fn generate(dice: &mut Dice, size: usize) -> Expr<Control> {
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

    fn form(
        builder: &mut Builder<Self>,
        shape: &Shape,
        size: usize,
        place: &Place,
    ) -> Option<Expr<Self>> {
        ControlForm::form(builder, shape, size, place)
    }

    fn escape(builder: &mut Builder<Self>, size: usize, place: &Place) -> Option<Expr<Self>> {
        ControlForm::escape(builder, size, place)
    }

    fn fault(builder: &mut Builder<Self>, size: usize, place: &Place) -> Option<Expr<Self>> {
        ControlForm::fault(builder, size, place)
    }
}

impl<X: Grow + Includes<ControlForm<Form<X>>>> Grow<X> for ControlForm<Form<X>> {
    const ESCAPES: bool = true;

    fn form(
        builder: &mut Builder<X>,
        shape: &Shape,
        size: usize,
        place: &Place,
    ) -> Option<Expr<X>> {
        Some(match builder.dice.below(100) {
            0..=7 => vcc(builder, shape, size, place),
            8..=17 => attempt(builder, shape, size, place),
            18..=20 if size > 6 => reentry(builder, shape, size, place),
            21..=23 if size > 4 => travelling_throw(builder, shape, size, place),
            24 => {
                // `(vcc k; k)(x => e)` comes back to call the function with itself.
                let function = builder.lambda(&[Shape::Unknown], shape, size - 2, place);
                call(
                    control(ControlForm::Vcc("k".into(), variable("k"))),
                    Form::Fun(function).into(),
                )
            }
            _ => return None,
        })
    }

    fn escape(builder: &mut Builder<X>, size: usize, place: &Place) -> Option<Expr<X>> {
        let size = size.saturating_sub(1);
        let exit = place.scope.pick(builder.dice, |known| matches!(known, Shape::Exit(_)));
        let first = builder.dice.below(3);
        (first..first + 3).find_map(|way| match (way % 3, &exit, &place.result) {
            (0, Some((name, Shape::Exit(shape))), _) => {
                Some(call(Form::Id(name.clone()).into(), builder.expr(shape, size, place)))
            }
            (1, _, Some(result)) => {
                Some(control(ControlForm::Return(builder.expr(result, size, place))))
            }
            (2, ..) if place.guarded => Some(throw(builder, size, place)),
            _ => None,
        })
    }

    fn fault(builder: &mut Builder<X>, size: usize, place: &Place) -> Option<Expr<X>> {
        let anything = builder.any_shape(1);
        Some(match builder.dice.below(6) {
            0 => control(ControlForm::Throw(builder.expr(&anything, size, place))),
            1 => control(ControlForm::Return(builder.expr(&anything, size, place))),
            2 | 3 => {
                let count = builder.dice.pick(&[0, 2]);
                let wrong_call = Form::App(variable("k"), (0..count).map(number).collect());
                control(ControlForm::Vcc("k".into(), wrong_call.into()))
            }
            _ => control(ControlForm::Try(
                throw(builder, 1, place),
                builder.expr(&anything, size, place),
            )),
        })
    }
}

fn vcc<X: Controlled>(
    builder: &mut Builder<X>,
    shape: &Shape,
    size: usize,
    place: &Place,
) -> Expr<X> {
    let name = if builder.dice.chance(60) { "k".into() } else { builder.dice.name() };
    let inside = place.bind(&name, Shape::Exit(shape.clone().into()));
    control(ControlForm::Vcc(name, builder.expr(shape, size.saturating_sub(1), &inside)))
}

fn attempt<X: Controlled>(
    builder: &mut Builder<X>,
    shape: &Shape,
    size: usize,
    place: &Place,
) -> Expr<X> {
    let [first, second] = builder.dice.split(size);
    let mut inside = place.clone();
    inside.guarded = true;
    let body = match builder.dice.below(4) {
        0 => throw(builder, first, &inside),
        _ => builder.expr(shape, first.max(second), &inside),
    };
    control(ControlForm::Try(body, handler(builder, shape, first.min(second), place)))
}

fn handler<X: Controlled>(
    builder: &mut Builder<X>,
    shape: &Shape,
    size: usize,
    place: &Place,
) -> Expr<X> {
    match place.scope.pick(builder.dice, |known| *known == Shape::Exit(Shape::Int.into())) {
        Some((name, _)) if builder.dice.chance(30) => Form::Id(name).into(),
        _ => builder.expr(&Shape::Fun([Shape::Int].into(), shape.clone().into()), size, place),
    }
}

/// A function that throws, made under one handler or none, and called under another.
fn travelling_throw<X: Controlled>(
    builder: &mut Builder<X>,
    shape: &Shape,
    size: usize,
    place: &Place,
) -> Expr<X> {
    let name = builder.dice.name();
    let function = Shape::Fun([].into(), shape.clone().into());
    let mut init =
        Form::Fun(Lambda { params: [].into(), body: throw(builder, 1, &Place::default()) }).into();
    if builder.dice.chance(50) {
        init = control(ControlForm::Try(init, handler(builder, &function, 1, place)));
    }
    let place = place.bind(&name, function);
    let called = Form::App(Form::Id(name.clone()).into(), Vec::new()).into();
    let body = control(ControlForm::Try(called, handler(builder, shape, size / 2, &place)));
    Form::Val(name, init, body).into()
}

/// `val p = … vcc k; (k, 0) …; if (p._2 < n) p._1((p._1, p._2 + 1)) else e`, which enters a
/// continuation after its `vcc` has ended, up to twice.
fn reentry<X: Controlled>(
    builder: &mut Builder<X>,
    shape: &Shape,
    size: usize,
    place: &Place,
) -> Expr<X> {
    let again = projection(variable("p"), 1);
    let count = projection(variable("p"), 2);
    let pair = |first, second| Expr::from(Form::Tuple(vec![first, second]));
    let mut init = control(ControlForm::Vcc("k".into(), pair(variable("k"), number(0))));
    for _ in 0..builder.dice.below(3) {
        init = match builder.dice.below(4) {
            // The continuation has a pending operand, or a call that has returned.
            0 => projection(pair(builder.expr(&Shape::Int, 1, place), init), 2),
            1 => Form::App(Form::Fun(Lambda { params: [].into(), body: init }).into(), Vec::new())
                .into(),
            // It throws when it is entered again, to a handler that it has to bring back.
            _ => {
                let first_time = binary(BinaryOp::Lt, count.clone(), number(1));
                let body =
                    Form::If(first_time, variable("p"), control(ControlForm::Throw(number(7))));
                let body = Form::Val("p".into(), init, body.into()).into();
                let recover =
                    Lambda { params: ["x".into()].into(), body: pair(number(0), variable("x")) };
                control(ControlForm::Try(body, Form::Fun(recover).into()))
            }
        };
    }
    let place = place.bind(&"p".into(), Shape::Tuple([Shape::Unknown, Shape::Int].into()));
    let test = binary(BinaryOp::Lt, count.clone(), number(1 + builder.dice.below(2) as i64));
    let mut jump = call(again.clone(), pair(again, binary(BinaryOp::Add, count, number(1))));
    if builder.dice.chance(30) {
        jump = control(ControlForm::Try(jump, handler(builder, shape, 1, &place)));
    }
    Form::Val("p".into(), init, Form::If(test, jump, builder.expr(shape, size / 2, &place)).into())
        .into()
}

fn throw<X: Controlled>(builder: &mut Builder<X>, size: usize, place: &Place) -> Expr<X> {
    control(ControlForm::Throw(builder.expr(&Shape::Int, size, place)))
}

fn control<X: Controlled>(form: ControlForm<Form<X>>) -> Expr<X> {
    Form::inject(form).into()
}

fn call<X>(callee: Expr<X>, argument: Expr<X>) -> Expr<X> {
    Form::App(callee, vec![argument]).into()
}

fn binary<X>(op: BinaryOp, left: Expr<X>, right: Expr<X>) -> Expr<X> {
    Form::Binary(op, left, right).into()
}

fn projection<X>(tuple: Expr<X>, index: i64) -> Expr<X> {
    Form::Proj(tuple, index.into()).into()
}

fn variable<X>(name: &str) -> Expr<X> {
    Form::Id(Name::from(name)).into()
}
