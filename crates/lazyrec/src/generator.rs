//! Random programs. They are made to a type, so that they end and give a value, and they have
//! errors and endless data where nothing may look.

mod swarm;

use std::rc::Rc;

use plkit_check::{Dice, Faults, Generate, Plan, Scope};
use plkit_values::Name;

use crate::{Expr, Field, Form, LazyRec};

#[derive(Clone, PartialEq, Eq)]
enum Type {
    Int,
    Fun(Rc<[Type; 2]>),
    Record(Rc<[(Name, Type)]>),
    /// Something that must not be evaluated.
    Unused,
}

struct Builder<'d> {
    dice: &'d mut Dice,
    faults: Faults,
}

impl Generate for LazyRec {
    const SIMPLEST: &[&str] = &["0", "1", "x", "{}", "x -> x"];

    fn plan(plan: &mut Plan) {
        crate::probes::add_probes(plan.reference(LazyRec::new()));
    }

    fn generate(dice: &mut Dice, size: usize) -> Expr {
        let (faults, size) = Faults::plan(dice, size);
        let mut builder = Builder { dice, faults };
        let ty = if builder.dice.chance(85) { Type::Int } else { builder.any_type(1) };
        builder.expr(&ty, size, &Scope::default())
    }
}

impl Builder<'_> {
    fn any_type(&mut self, depth: usize) -> Type {
        match self.dice.below(10) {
            0..=2 if depth > 0 => {
                Type::Fun([self.any_type(depth - 1), self.any_type(depth - 1)].into())
            }
            3 | 4 if depth > 0 => self.record_type(depth - 1),
            _ => Type::Int,
        }
    }

    fn record_type(&mut self, depth: usize) -> Type {
        let count = self.dice.pick(&[0, 1, 1, 2, 2, 3]);
        Type::Record((0..count).map(|_| (self.dice.name(), self.bound_type(depth))).collect())
    }

    fn bound_type(&mut self, depth: usize) -> Type {
        if self.dice.chance(12) { Type::Unused } else { self.any_type(depth) }
    }

    fn expr(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Expr {
        if self.dice.is_for_swarm() {
            return self.swarm_expr(ty, size, scope);
        }
        if !self.faults.strikes(self.dice) {
            return self.sound(ty, size, scope);
        }
        match self.dice.below(3) {
            0 => self.failure(scope),
            _ if *ty != Type::Int => self.sound(&Type::Int, size, scope),
            1 => self.sound(&Type::Fun([Type::Int, Type::Int].into()), size, scope),
            _ => {
                let record = self.record_type(0);
                self.sound(&record, size, scope)
            }
        }
    }

    fn failure(&mut self, scope: &Scope<Type>) -> Expr {
        let free = scope.free_name(self.dice);
        let selected = |fields| apply(record(fields), [variable("a")]);
        match self.dice.below(8) {
            0 | 1 => apply(variable("div"), [number(1), number(0)]),
            2 => selected(vec![("a".into(), variable("a"))]),
            3 => selected(vec![("a".into(), variable(&free)), (free, number(1))]),
            4 => apply(number(0), [number(1)]),
            _ => variable(&free),
        }
    }

    fn sound(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Expr {
        if *ty == Type::Unused {
            return self.failure(scope);
        }
        if let Some((name, _)) = scope.pick(self.dice, |known| known == ty)
            && self.dice.chance(if size <= 1 { 75 } else { 5 })
        {
            return variable(&name);
        }
        let [first, second, third] = self.dice.split(size);
        let choice = if size > 2 { self.dice.below(20) } else { 20 };
        let usable = scope.pick(self.dice, |known| match known {
            Type::Fun(types) => types[1] == *ty,
            Type::Record(_) => true,
            Type::Int | Type::Unused => false,
        });
        match (choice, usable, ty) {
            (0..=5, Some((name, known)), _) => {
                self.applied(variable(&name), &known, ty, size - 1, scope)
            }
            (0..=11, ..) => {
                let head = if self.dice.chance(50) {
                    self.record_type(1)
                } else {
                    Type::Fun([self.bound_type(1), ty.clone()].into())
                };
                let expr = self.expr(&head, first + third, scope);
                self.applied(expr, &head, ty, second, scope)
            }
            (12 | 13, ..) => {
                let test = self.any_type(1);
                let test =
                    if self.dice.chance(25) { number(0) } else { self.expr(&test, first, scope) };
                apply(
                    variable("cond"),
                    [test, self.expr(ty, second, scope), self.expr(ty, third, scope)],
                )
            }
            (14, ..) => apply(
                variable("cond"),
                [number(0), self.failure(scope), self.expr(ty, size - 2, scope)],
            ),
            (15, _, Type::Int) if size > 8 => self.recursion(size, scope),
            (.., Type::Fun(types)) => {
                let param = self.dice.name();
                let [argument, result] = &**types;
                if [argument, result] == [&Type::Int; 2] && self.dice.chance(20) {
                    return apply(self.operation(), [self.expr(argument, size / 2, scope)]);
                }
                let body = self.expr(
                    result,
                    size.saturating_sub(1),
                    &scope.bind(&param, argument.clone()),
                );
                Form::Fun(param, body).into()
            }
            (.., Type::Record(types)) => {
                let mut scope = scope.clone();
                let mut fields = Vec::new();
                for ((name, ty), size) in types.iter().zip(self.dice.shares(size, types.len())) {
                    fields
                        .push((name.clone(), self.expr(ty, size, &scope.bind(name, Type::Unused))));
                    scope = scope.bind(name, ty.clone());
                }
                record(fields)
            }
            _ if size > 1 => apply(
                self.operation(),
                [self.expr(ty, first + third, scope), self.expr(ty, second, scope)],
            ),
            _ => Form::Int(self.dice.integer()).into(),
        }
    }

    /// `head`, a function or a record of the type `known`, and what follows it.
    fn applied(
        &mut self,
        head: Expr,
        known: &Type,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Expr {
        let mut rest = match known {
            Type::Fun(types) => {
                return Form::App(head, [self.expr(&types[0], size, scope)].into()).into();
            }
            Type::Record(fields) => {
                let inside = fields
                    .iter()
                    .fold(scope.clone(), |inner, (name, ty)| inner.bind(name, ty.clone()));
                vec![self.expr(ty, size, &inside)]
            }
            Type::Int | Type::Unused => return head,
        };
        // `r (f x)` and `r f x` mean the same.
        if let Form::App(function, arguments) = rest[0].clone().form()
            && self.dice.chance(70)
        {
            rest = [function].into_iter().chain(arguments.iter()).cloned().collect();
        }
        apply(head, rest)
    }

    /// Recursion, endless and cyclic data, work that must be shared, and a hidden operation.
    fn recursion(&mut self, size: usize, scope: &Scope<Type>) -> Expr {
        const USES: [&str; 5] = [
            "s -> {go = n -> cond n (plus n (go (minus n 1))) s} go 4",
            "s -> {from = n -> {val = n, nxt = from (plus n 1)}} (from s) nxt nxt val",
            "s -> {ring = {val = s, nxt = ring}} ring nxt nxt val",
            "s -> {go = n -> cond n ((t -> plus t t) (go (minus n 1))) s} go 60",
            "s -> {plus = minus} plus s 1",
        ];
        let function = crate::parse(self.dice.pick(&USES)).unwrap_or_default();
        apply(function, [self.expr(&Type::Int, size / 3, scope)])
    }

    fn operation(&mut self) -> Expr {
        variable(self.dice.pick(&["plus", "plus", "add", "minus", "minus", "mult", "mult", "div"]))
    }
}

fn apply(head: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    Form::App(head, arguments.into_iter().collect()).into()
}

fn record(fields: Vec<(Name, Expr)>) -> Expr {
    Form::Record(fields.into_iter().map(|(name, value)| Field { name, value }.into()).collect())
        .into()
}

fn variable(name: &str) -> Expr {
    Form::Id(name.into()).into()
}

fn number(number: i64) -> Expr {
    Form::Int(number.into()).into()
}
