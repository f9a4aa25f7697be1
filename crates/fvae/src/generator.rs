//! Random programs. They are made to a type, so that they end and give a value.

mod swarm;

use std::{convert::Infallible, marker::PhantomData, rc::Rc};

use plkit_check::{Dice, Faults, Fuel, Generate, Plan, Scope};
use plkit_values::{Name, Scoping, recurse};

use crate::{Expr, Form, Fvae};

/// What an expression is to evaluate to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// An integer.
    Int,
    /// A function from the first type to the second.
    Fun(Rc<[Type; 2]>),
    /// A type of an extension: its name, and the types that it is made of.
    Own(&'static str, Rc<[Type]>),
}

/// The forms of an extension, as the generator makes them. With no method given, it makes none.
///
/// `X` is the extension of the whole language. It differs from `Self` only for a group of forms that
/// the language [includes](plkit_syntax::Includes). The language then calls the group's methods from its own.
pub trait Grow<X: 'static = Self>: Sized + 'static {
    /// Perhaps one of these forms, of the type `ty` and of about `size` nodes. It is asked before each
    /// of FVAE's. For a type of its own it is asked again if it gives none.
    fn form(
        _builder: &mut Builder<'_, X>,
        _ty: &Type,
        _size: usize,
        _scope: &Scope<Type>,
    ) -> Option<Form<X>> {
        None
    }

    /// One of its own types, made of types of at most `depth`.
    fn own_type(_builder: &mut Builder<'_, X>, _depth: usize) -> Option<Type> {
        None
    }

    /// How the language defines a name.
    fn definition(name: Name, init: Expr<X>, body: Expr<X>) -> Form<X> {
        Form::Val(name, init, body)
    }

    /// How the language writes a function whose parameter has the type `param_type`.
    fn function(param: Name, _param_type: &Type, body: Expr<X>) -> Form<X> {
        Form::Fun(param, body)
    }

    /// Perhaps `rest`, after a statement of about `size` nodes, such as a write. Property tests put
    /// such statements between their definitions.
    fn statement(
        _builder: &mut Builder<'_, X>,
        _size: usize,
        _scope: &Scope<Type>,
        _rest: &Expr<X>,
    ) -> Option<Form<X>> {
        None
    }

    /// What is inside `whole`, which has one of the extension's own types, and the type of that.
    /// Property tests add it to the result of a program, so that a wrong content shows.
    fn content(_whole: Expr<X>, _ty: &Type) -> Option<(Form<X>, Type)> {
        None
    }
}

/// The state of generating one program.
pub struct Builder<'d, X: 'static> {
    /// The source of its choices.
    pub dice: &'d mut Dice,
    faults: Faults,
    fuel: Fuel,
    forms: PhantomData<X>,
}

impl Grow for Infallible {}

impl<S: Scoping> Generate for Fvae<S> {
    const SIMPLEST: &[&str] = &["0", "1", "x", "x => x"];

    fn plan(plan: &mut Plan) {
        crate::probes::add_probes(plan.reference(Fvae::new()));
    }

    fn generate(dice: &mut Dice, size: usize) -> Expr {
        Builder::program(dice, size)
    }
}

impl<'d, X: Grow> Builder<'d, X> {
    /// A whole program of about `size` nodes.
    pub fn program(dice: &'d mut Dice, size: usize) -> Expr<X> {
        let (mut builder, size) = Self::new(dice, size);
        let ty = if builder.dice.chance(92) { Type::Int } else { builder.any_type(2) };
        builder.expr(&ty, size, &Scope::default())
    }

    /// A builder, and the size that it has chosen for the program.
    pub fn new(dice: &'d mut Dice, size: usize) -> (Self, usize) {
        let (faults, size) = Faults::plan(dice, size);
        (Self { dice, faults, fuel: Fuel::for_size(size), forms: PhantomData }, size)
    }

    /// A type of at most this depth.
    pub fn any_type(&mut self, depth: usize) -> Type {
        match self.dice.below(10) {
            0..=2 if depth > 0 => {
                Type::Fun([self.any_type(depth - 1), self.any_type(depth - 1)].into())
            }
            3..=5 if depth > 0 && self.fuel.burn() => {
                recurse(|| X::own_type(self, depth - 1)).unwrap_or(Type::Int)
            }
            _ => Type::Int,
        }
    }

    /// An expression of the type `ty`, unless this is where the program goes wrong.
    pub fn expr(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Expr<X> {
        if !self.faults.strikes(self.dice) {
            return self.form(ty, size, scope).into();
        }
        match self.dice.below(10) {
            0..=2 => return Form::Id(scope.free_name(self.dice)).into(),
            3 => return self.out_of_scope(scope).into(),
            _ => {}
        }
        let others = [self.any_type(1), self.any_type(1), Type::Fun([Type::Int, Type::Int].into())];
        self.form(others.iter().find(|other| *other != ty).unwrap_or(&Type::Int), size, scope)
            .into()
    }

    /// A name just outside the scope of its binding: in a caller's callee, or after the end.
    fn out_of_scope(&mut self, scope: &Scope<Type>) -> Form<X> {
        let (name, zero) = (scope.free_name(self.dice), || Expr::from(Form::Num(0.into())));
        let used = || Expr::from(Form::Id(name.clone()));
        let binding = |dice: &mut Dice, body: Expr<X>| match dice.below(2) {
            0 => Expr::from(X::definition(name.clone(), zero(), body)),
            _ => Form::App(X::function(name.clone(), &Type::Int, body).into(), zero()).into(),
        };
        if self.dice.chance(50) {
            return Form::Add(binding(self.dice, zero()), used());
        }
        let call = Form::App(Form::Id("g".into()).into(), zero());
        X::definition(
            "g".into(),
            X::function("a".into(), &Type::Int, used()).into(),
            binding(self.dice, call.into()),
        )
    }

    /// A number stands in if the extension never makes its type, or never stops making forms.
    fn form(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Form<X> {
        const TRIES: usize = 64;
        let attempt = |_| self.fuel.burn().then(|| recurse(|| self.attempt(ty, size, scope)))?;
        (0..TRIES).find_map(attempt).unwrap_or_default()
    }

    fn attempt(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Option<Form<X>> {
        if self.dice.is_for_swarm() {
            return self.swarm_form(ty, size, scope);
        }
        if size <= 1
            && let Some((name, _)) = scope.pick(self.dice, |known| known == ty)
            && self.dice.chance(75)
        {
            return Some(Form::Id(name));
        }
        if let Some(form) = X::form(self, ty, size, scope) {
            return Some(form);
        }
        if size > 1
            && self.dice.chance(55)
            && let Some(call) = self.call_variable(ty, size, scope)
        {
            return Some(call);
        }
        let [first, second] = self.dice.split(size);
        Some(match (self.dice.below(10), ty) {
            (0..=3, _) if size > 2 => {
                let name = self.dice.name();
                let bound = self.any_type(2);
                let init = self.expr(&bound, first.min(second), scope);
                let body = self.expr(ty, first.max(second), &scope.bind(&name, bound));
                X::definition(name, init, body)
            }
            (4 | 5, _) if size > 2 => {
                let argument = self.any_type(1);
                let callee =
                    self.expr(&Type::Fun([argument.clone(), ty.clone()].into()), first, scope);
                Form::App(callee, self.expr(&argument, second, scope))
            }
            (_, Type::Int) if size > 1 => {
                let form = if self.dice.chance(60) { Form::Add } else { Form::Mul };
                form(self.expr(ty, first, scope), self.expr(ty, second, scope))
            }
            (_, Type::Int) => Form::Num(self.dice.integer()),
            (_, Type::Fun(types)) => {
                let param = self.dice.name();
                let [argument, result] = &**types;
                let body = self.expr(
                    result,
                    size.saturating_sub(1),
                    &scope.bind(&param, argument.clone()),
                );
                X::function(param, argument, body)
            }
            (_, Type::Own(..)) => return None,
        })
    }

    /// A call, perhaps curried, of a function in scope, so that what was bound also matters.
    fn call_variable(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Option<Form<X>> {
        let (name, known) = scope.pick(self.dice, |known| arguments(known, ty).is_some())?;
        let arguments = arguments(&known, ty)?;
        let sizes = self.dice.shares(size, arguments.len());
        Some(arguments.into_iter().zip(sizes).fold(Form::Id(name), |callee, (argument, size)| {
            Form::App(callee.into(), self.expr(argument, size, scope))
        }))
    }
}

/// The one or more arguments after which a `function` gives the `wanted` type.
fn arguments<'t>(function: &'t Type, wanted: &Type) -> Option<Vec<&'t Type>> {
    let Type::Fun(types) = function else { return None };
    let [argument, result] = &**types;
    let later = if result == wanted { Vec::new() } else { arguments(result, wanted)? };
    Some([vec![argument], later].concat())
}
