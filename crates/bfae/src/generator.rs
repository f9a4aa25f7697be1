//! Random programs: FVAE's, with reads and writes of boxes in every position.

use plkit_check::{Dice, Generate, Plan, Scope};
use plkit_fvae::extension::{Builder, Grow, Type};
use plkit_values::{Name, Scoping, Store};

use crate::{Bfae, Effect, Expr, Form, Value};

impl<S: Scoping, M: Store<Value>> Generate for Bfae<S, M> {
    const SIMPLEST: &[&str] = &["0", "1", "x", "x => x", "Box(0)"];

    fn plan(plan: &mut Plan) {
        crate::probes::add_probes(plan.reference(Bfae::new()));
    }

    fn generate(dice: &mut Dice, size: usize) -> Expr {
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
        Some(box_of(builder.any_type(depth)))
    }

    fn form(
        builder: &mut Builder<Self>,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form> {
        let cell = box_of(ty.clone());
        let [first, second] = builder.dice.split(size);
        Some(Form::Extension(match (builder.dice.below(20), ty) {
            (0..=3, _) if size > 1 => {
                let content = match scope.pick(builder.dice, |known| matches!(known, Type::Own(..)))
                {
                    Some((_, Type::Own(_, content))) => content[0].clone(),
                    _ => builder.any_type(1),
                };
                let write = write(builder, &content, first, scope);
                Effect::Seq(Form::Extension(write).into(), builder.expr(ty, second, scope))
            }
            (4, _) if size > 1 => {
                let unused = builder.any_type(1);
                Effect::Seq(builder.expr(&unused, first, scope), builder.expr(ty, second, scope))
            }
            (5 | 6, _) if size > 1 => write(builder, ty, size, scope),
            (7, _) if size > 1 => Effect::GetBox(builder.expr(&cell, size - 1, scope)),
            (_, Type::Own(_, content)) if size <= 2 || builder.dice.chance(50) => {
                Effect::NewBox(builder.expr(&content[0], size.saturating_sub(1), scope))
            }
            (8..=15, _) if size <= 2 => {
                let (name, _) = scope.pick(builder.dice, |known| *known == cell)?;
                Effect::GetBox(Form::Id(name).into())
            }
            _ => return None,
        }))
    }
}

fn box_of(content: Type) -> Type {
    Type::Own("box", [content].into())
}

fn write(
    builder: &mut Builder<Effect>,
    content: &Type,
    size: usize,
    scope: &Scope<Type>,
) -> Effect {
    let [first, second] =
        if builder.dice.chance(65) { [1, size / 2] } else { builder.dice.split(size) };
    let target = builder.expr(&box_of(content.clone()), first, scope);
    Effect::SetBox(target, builder.expr(content, second, scope))
}
