//! Programs for property tests: a run of definitions, and a result that depends on all of them.
//!
//! `val x = 3; val f = y => x * y; val x = 5; x * 2 + f(7) + x` is such a block.

use plkit_check::Scope;
use plkit_check::swarm::{Feature, REPEATED_SIZE};
use plkit_values::Name;

use super::{Builder, Grow, Type};
use crate::{Expr, Form};

/// The percentage of large expressions that are blocks.
const BLOCK_PERCENTAGE: usize = 90;
const MOST_DEFINITIONS: usize = 8;
/// The most statements after one definition.
const MOST_STATEMENTS: usize = 2;

/// A block in the making.
struct Block<'b, X: 'static> {
    /// The type of the result.
    ty: &'b Type,
    /// The size of each definition, and of the result.
    size: usize,
    /// The scope in which the block starts.
    outer: &'b Scope<Type>,
    definitions_left: usize,
    /// A variable that the last definition has read.
    last_read: Option<(Name, Type)>,
    /// The variables that some definition has read since they were bound.
    read: Vec<Name>,
    /// The latest compound expression that a definition has bound to a number.
    bound_expr: Option<Expr<X>>,
}

impl<X> Block<'_, X> {
    fn note_read(&mut self, variable: Option<(Name, Type)>) {
        self.read.extend(variable.iter().map(|(name, _)| name.clone()));
        self.last_read = variable;
    }
}

impl<X: Grow> Builder<'_, X> {
    pub(super) fn swarm_form(
        &mut self,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form<X>> {
        if self.dice.start_repetition(size) {
            let repeated = self.small_form(ty, REPEATED_SIZE, scope);
            self.dice.end_repetition();
            return repeated;
        }
        if let Some(plan) = self.dice.plan_block(size, BLOCK_PERCENTAGE, MOST_DEFINITIONS) {
            let block = Block {
                ty,
                size: plan.size,
                outer: scope,
                definitions_left: plan.definitions,
                last_read: None,
                read: Vec::new(),
                bound_expr: None,
            };
            return Some(self.definitions(block, scope));
        }
        self.small_form(ty, size, scope)
    }

    /// Any form but a block.
    fn small_form(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Option<Form<X>> {
        let is_own = matches!(ty, Type::Own(..));
        let is_leaf = size <= 1;
        if !is_own && let Some(form) = X::form(self, ty, size, scope) {
            return Some(form);
        }
        if is_leaf
            && self.dice.wants(Feature::Variable)
            && let Some((name, _)) = scope.pick(self.dice, |known| known == ty)
        {
            return Some(Form::Id(name));
        }
        if size > 1
            && self.dice.chance(35)
            && let Some(call) = self.call_variable(ty, size, scope)
        {
            return Some(call);
        }
        if size > 2 && self.dice.wants(Feature::Function) && self.dice.chance(20) {
            let [first, second] = self.dice.split(size);
            let function = Type::Fun([Type::Int, ty.clone()].into());
            let callee = self.expr(&function, first, scope);
            return Some(Form::App(callee, self.expr(&Type::Int, second, scope)));
        }
        match ty {
            Type::Int if is_leaf => Some(Form::Num(self.dice.integer())),
            Type::Int => Some(self.arithmetic(size, scope)),
            Type::Fun(types) => {
                let [argument, result] = &**types;
                let param = scope.binder(self.dice, argument);
                let inside = scope.bind(&param, argument.clone());
                Some(X::function(param, argument, self.expr(result, size.max(2), &inside)))
            }
            Type::Own(..) => X::form(self, ty, size, scope),
        }
    }

    fn arithmetic(&mut self, size: usize, scope: &Scope<Type>) -> Form<X> {
        let [first, second] = self.dice.split(size);
        let has_copy = self.dice.wants(Feature::EqualOperands);
        let left_size = if has_copy { size - 1 } else { first };
        let left = self.expr(&Type::Int, left_size, scope);
        let right = match has_copy {
            true => self.copy_of(&left, scope),
            false => self.expr(&Type::Int, second, scope),
        };
        if self.dice.below(5) < 3 { Form::Add(left, right) } else { Form::Mul(left, right) }
    }

    /// `expr` again, or with another right operand, as `a * 3` is beside `a * 2`.
    fn copy_of(&mut self, expr: &Expr<X>, scope: &Scope<Type>) -> Expr<X> {
        match (expr.form(), self.dice.chance(60)) {
            (Form::Add(left, _), true) => {
                Form::Add(left.clone(), self.expr(&Type::Int, 1, scope)).into()
            }
            (Form::Mul(left, _), true) => {
                Form::Mul(left.clone(), self.expr(&Type::Int, 1, scope)).into()
            }
            _ => expr.clone(),
        }
    }

    /// The rest of the definitions of `block`, and its result.
    fn definitions(&mut self, mut block: Block<X>, scope: &Scope<Type>) -> Form<X> {
        if block.definitions_left == 0 {
            return self.result(block, scope);
        }
        block.definitions_left -= 1;
        let size = block.size;
        let (name, init, bound) = self.definition(&mut block, scope);
        block.read.retain(|read| *read != name);
        let inside = scope.bind(&name, bound.clone());
        let mut rest = Expr::from(self.definitions(block, &inside));
        for _ in 0..MOST_STATEMENTS {
            if self.dice.wants(Feature::Extension)
                && let Some(longer) = X::statement(self, size, &inside, &rest)
            {
                rest = longer.into();
            }
        }
        match self.dice.wants(Feature::Redex) {
            true => Form::App(X::function(name, &bound, rest).into(), init),
            false => X::definition(name, init, rest),
        }
    }

    /// The name of the next definition, what it binds, and the type of that.
    fn definition(&mut self, block: &mut Block<X>, scope: &Scope<Type>) -> (Name, Expr<X>, Type) {
        if let Some((name, ty)) = block.last_read.take()
            && self.dice.wants(Feature::Rebinding)
        {
            let init = self.initialiser(&ty, block.size, scope);
            return (name, init, ty);
        }
        // Forget what was picked before this definition.
        scope.take_last_picked(self.dice);
        let alias =
            if self.dice.wants(Feature::Alias) { scope.pick(self.dice, |_| true) } else { None };
        let (init, ty) = match alias {
            Some((name, known)) => (Form::Id(name).into(), known),
            None => {
                let ty = self.defined_type();
                (self.initialiser(&ty, block.size, scope), ty)
            }
        };
        block.note_read(scope.take_last_picked(self.dice));
        if ty == Type::Int && !matches!(init.form(), Form::Id(_) | Form::Num(_)) {
            block.bound_expr = Some(init.clone());
        }
        (scope.binder(self.dice, &ty), init, ty)
    }

    fn initialiser(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Expr<X> {
        match ty {
            Type::Int if self.dice.wants(Feature::Leaf) => Form::Num(self.dice.integer()).into(),
            _ => self.expr(ty, size.max(2), scope),
        }
    }

    fn defined_type(&mut self) -> Type {
        if !self.dice.wants(Feature::Function) {
            return self.first_order_type();
        }
        let function = |argument, result| Type::Fun([argument, result].into());
        match self.dice.below(8) {
            0..=5 => function(self.first_order_type(), Type::Int),
            6 => function(Type::Int, function(Type::Int, Type::Int)),
            _ => function(self.any_type(1), self.any_type(1)),
        }
    }

    /// The integers, or one of the extension's own types.
    fn first_order_type(&mut self) -> Type {
        if self.dice.wants(Feature::Integer) {
            return Type::Int;
        }
        X::own_type(self, 0).unwrap_or(Type::Int)
    }

    /// An expression of the block's type. To a number it adds the variables of the block.
    fn result(&mut self, block: Block<X>, scope: &Scope<Type>) -> Form<X> {
        if *block.ty != Type::Int {
            return self.form(block.ty, block.size, scope);
        }
        let mut sum = self.form(&Type::Int, block.size, scope);
        if let Some(copy) = block.bound_expr
            && self.dice.wants(Feature::RepeatedInitialiser)
        {
            sum = Form::Add(copy, sum.into());
        }
        for (name, known) in scope.bindings_since(block.outer) {
            if self.dice.wants_in_result(block.read.contains(&name))
                && let Some(number) = self.number_from(Form::Id(name), &known, scope)
            {
                sum = Form::Add(sum.into(), number.into());
            }
        }
        sum
    }

    /// Calls `whole`, or looks into it, until it gives a number.
    fn number_from(&mut self, whole: Form<X>, ty: &Type, scope: &Scope<Type>) -> Option<Form<X>> {
        match ty {
            Type::Int => Some(whole),
            Type::Fun(types) => {
                let [argument, result] = &**types;
                let call = Form::App(whole.into(), self.expr(argument, 1, scope));
                self.number_from(call, result, scope)
            }
            Type::Own(..) => {
                let (content, content_type) = X::content(whole.into(), ty)?;
                self.fuel.burn().then(|| self.number_from(content, &content_type, scope))?
            }
        }
    }
}
