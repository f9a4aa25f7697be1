//! Random programs: FVAE's, with reads and writes of boxes in every position.

use plkit_check::swarm::Feature;
use plkit_check::{Dice, Generate, Plan, Scope};
use plkit_fvae::extension::{Builder, Grow, Type};
use plkit_fvae::{Expr, Form};
use plkit_syntax::Includes;
use plkit_values::{Name, Scoping, Store};

use crate::box_form::BoxForm;
use crate::{Bfae, Effect, Value};

/// The extension of a language that has BFAE's forms.
trait WithBoxes: Grow + Includes<BoxForm<Form<Self>>> {}

impl<X: Grow + Includes<BoxForm<Form<X>>>> WithBoxes for X {}

impl<S: Scoping, M: Store<Value>> Generate for Bfae<S, M> {
    const SIMPLEST: &[&str] = &["0", "1", "x", "x => x", "Box(0)"];

    fn plan(plan: &mut Plan) {
        crate::probes::add_probes(plan.reference(Bfae::new()));
    }

    fn generate(dice: &mut Dice, size: usize) -> Expr<Effect> {
        let (mut builder, size) = Builder::new(dice, size);
        if builder.dice.chance(40) {
            let ty = if builder.dice.chance(85) { Type::Int } else { builder.any_type(2) };
            return builder.expr(&ty, size, &Scope::default());
        }
        // `val b = Box(n); e + b.get`, in which any write that gets lost shows.
        let name = Name::from("b");
        let init = Form::Extension(Effect::NewBox(Form::Num(builder.dice.integer()).into()));
        let scope = Scope::default().bind(&name, box_of(Type::Int));
        let content = Form::Extension(Effect::GetBox(Form::Id(name.clone()).into()));
        let body = Form::Add(builder.expr(&Type::Int, size, &scope), content.into());
        Form::Val(name, init.into(), body.into()).into()
    }
}

impl Grow for Effect {
    fn own_type(builder: &mut Builder<Self>, depth: usize) -> Option<Type> {
        BoxForm::own_type(builder, depth)
    }

    fn form(
        builder: &mut Builder<Self>,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form<Self>> {
        BoxForm::form(builder, ty, size, scope)
    }

    fn statement(
        builder: &mut Builder<Self>,
        size: usize,
        scope: &Scope<Type>,
        rest: &Expr<Self>,
    ) -> Option<Form<Self>> {
        BoxForm::statement(builder, size, scope, rest)
    }

    fn content(whole: Expr<Self>, ty: &Type) -> Option<(Form<Self>, Type)> {
        BoxForm::content(whole, ty)
    }
}

impl<X: Grow + Includes<BoxForm<Form<X>>>> Grow<X> for BoxForm<Form<X>> {
    fn own_type(builder: &mut Builder<X>, depth: usize) -> Option<Type> {
        Some(box_of(builder.any_type(depth)))
    }

    fn form(
        builder: &mut Builder<X>,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form<X>> {
        if builder.dice.is_for_swarm()
            && *ty == Type::Int
            && let Some(form) = two_increments(builder, size, scope)
        {
            return Some(form);
        }
        // A program for a property test is not all effects, so that a pass has something to do.
        if builder.dice.is_for_swarm()
            && (size <= 1 || !builder.dice.wants(Feature::Extension) || builder.dice.chance(50))
        {
            return new_box_or_read(builder, ty, size, scope);
        }
        let cell = box_of(ty.clone());
        let [first, second] = builder.dice.split(size);
        Some(Form::inject(match (builder.dice.below(20), ty) {
            (0..=3, _) if size > 1 => {
                let content = match scope.pick(builder.dice, |known| matches!(known, Type::Own(..)))
                {
                    Some((_, Type::Own(_, content))) => content[0].clone(),
                    _ => builder.any_type(1),
                };
                let write = write(builder, &content, first, scope);
                BoxForm::Seq(Form::inject(write).into(), builder.expr(ty, second, scope))
            }
            (4, _) if size > 1 => {
                let unused = builder.any_type(1);
                BoxForm::Seq(builder.expr(&unused, first, scope), builder.expr(ty, second, scope))
            }
            (5 | 6, _) if size > 1 => write(builder, ty, size, scope),
            (7, _) if size > 1 => BoxForm::GetBox(builder.expr(&cell, size - 1, scope)),
            (_, Type::Own(_, content)) if size <= 2 || builder.dice.chance(50) => {
                BoxForm::NewBox(builder.expr(&content[0], size.saturating_sub(1), scope))
            }
            (8..=15, _) if size <= 2 => {
                let (name, _) = scope.pick(builder.dice, |known| *known == cell)?;
                BoxForm::GetBox(Form::Id(name).into())
            }
            _ => return None,
        }))
    }

    fn statement(
        builder: &mut Builder<X>,
        size: usize,
        scope: &Scope<Type>,
        rest: &Expr<X>,
    ) -> Option<Form<X>> {
        let (name, known) = scope.pick(builder.dice, |known| *known != Type::Int)?;
        let variable = Expr::from(Form::Id(name));
        let effect = match &known {
            Type::Own(_, content) => {
                let first = update(builder, &variable, &content[0], size, scope);
                match builder.dice.chance(25) {
                    true => {
                        let second = update(builder, &variable, &content[0], size, scope);
                        Form::inject(BoxForm::Seq(first.into(), second.into()))
                    }
                    false => first,
                }
            }
            // The function may write to a box.
            Type::Fun(types) => Form::App(variable, builder.expr(&types[0], 1, scope)),
            _ => return None,
        };
        Some(Form::inject(BoxForm::Seq(effect.into(), rest.clone())))
    }

    fn content(whole: Expr<X>, ty: &Type) -> Option<(Form<X>, Type)> {
        let Type::Own(_, content) = ty else { return None };
        Some((Form::inject(BoxForm::GetBox(whole)), content[0].clone()))
    }
}

/// Now and then `b.set(b.get + 1) + b.set(b.get + 1)`: two equal operands with different values.
fn two_increments<X: WithBoxes>(
    builder: &mut Builder<X>,
    size: usize,
    scope: &Scope<Type>,
) -> Option<Form<X>> {
    if size < 2 || !builder.dice.wants(Feature::EqualOperands) || builder.dice.chance(50) {
        return None;
    }
    let (name, _) = scope.pick(builder.dice, |known| *known == box_of(Type::Int))?;
    let counter = Expr::from(Form::Id(name));
    let old = Form::inject(BoxForm::GetBox(counter.clone()));
    let new = Form::Add(old.into(), Form::Num(1.into()).into());
    let increment = Expr::from(Form::inject(BoxForm::SetBox(counter, new.into())));
    Some(Form::Add(increment.clone(), increment))
}

/// A new box, if `ty` is a box. Otherwise perhaps the content of a box in scope, in the place of a leaf.
fn new_box_or_read<X: WithBoxes>(
    builder: &mut Builder<X>,
    ty: &Type,
    size: usize,
    scope: &Scope<Type>,
) -> Option<Form<X>> {
    if let Type::Own(_, content) = ty {
        let size = builder.dice.pick(&[1, 1, size]);
        return Some(Form::inject(BoxForm::NewBox(builder.expr(&content[0], size, scope))));
    }
    if size > 1 || builder.dice.chance(65) {
        return None;
    }
    let cell = box_of(ty.clone());
    let (name, _) = scope.pick(builder.dice, |known| *known == cell)?;
    Some(Form::inject(BoxForm::GetBox(Form::Id(name).into())))
}

/// A write to `target`, of a leaf, of an expression, or of the old content and something more.
fn update<X: WithBoxes>(
    builder: &mut Builder<X>,
    target: &Expr<X>,
    content: &Type,
    size: usize,
    scope: &Scope<Type>,
) -> Form<X> {
    let value = match builder.dice.below(4) {
        0 if *content == Type::Int => {
            let old = Form::inject(BoxForm::GetBox(target.clone()));
            Form::Add(old.into(), builder.expr(content, 1, scope)).into()
        }
        1 => builder.expr(content, size, scope),
        _ => builder.expr(content, 1, scope),
    };
    // A pass cannot always see which box is written to.
    let target = match builder.dice.below(12) {
        0 => Form::inject(BoxForm::Seq(Form::Num(0.into()).into(), target.clone())).into(),
        1 => Form::inject(BoxForm::GetBox(Form::inject(BoxForm::NewBox(target.clone())).into()))
            .into(),
        _ => target.clone(),
    };
    Form::inject(BoxForm::SetBox(target, value))
}

fn box_of(content: Type) -> Type {
    Type::Own("box", [content].into())
}

fn write<X: WithBoxes>(
    builder: &mut Builder<X>,
    content: &Type,
    size: usize,
    scope: &Scope<Type>,
) -> BoxForm<Form<X>> {
    let [first, second] =
        if builder.dice.chance(65) { [1, size / 2] } else { builder.dice.split(size) };
    let target = builder.expr(&box_of(content.clone()), first, scope);
    BoxForm::SetBox(target, builder.expr(content, second, scope))
}
