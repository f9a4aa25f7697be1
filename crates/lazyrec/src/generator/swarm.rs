//! Programs for property tests: a run of definitions, and a result that depends on all of them.
//!
//! `{x = 3, f = y -> mult x y} (x -> plus (f 7) x) 5` is such a block.

use plkit_check::Scope;
use plkit_check::swarm::{Feature, REPEATED_SIZE};
use plkit_values::Name;

use super::{Builder, Type, apply, record, variable};
use crate::{Expr, Form};

/// The percentage of large expressions that are blocks.
const BLOCK_PERCENTAGE: usize = 85;
const MOST_DEFINITIONS: usize = 6;

impl Builder<'_> {
    pub(super) fn swarm_expr(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Expr {
        if *ty == Type::Int && self.dice.start_repetition(size) {
            let repeated = self.arithmetic(REPEATED_SIZE, scope);
            self.dice.end_repetition();
            return repeated;
        }
        if let Some(plan) = self.dice.plan_block(size, BLOCK_PERCENTAGE, MOST_DEFINITIONS) {
            return self.block(plan.definitions, ty, plan.size, scope, scope);
        }
        match ty {
            Type::Int if size > 1 && self.dice.chance(50) => self.arithmetic(size, scope),
            _ if size > 2 && self.dice.chance(20) => {
                let test_type = self.any_type(1);
                let test = self.expr(&test_type, 1, scope);
                apply(
                    variable("cond"),
                    [test, self.expr(ty, size / 2, scope), self.expr(ty, 1, scope)],
                )
            }
            Type::Fun(types) if size > 1 => {
                let [argument, result] = &**types;
                let param = scope.binder(self.dice, argument);
                let inside = scope.bind(&param, argument.clone());
                Form::Fun(param, self.expr(result, size - 1, &inside)).into()
            }
            _ => self.sound(ty, size, scope),
        }
    }

    fn arithmetic(&mut self, size: usize, scope: &Scope<Type>) -> Expr {
        let [first, second] = self.dice.split(size);
        let left = self.expr(&Type::Int, first, scope);
        let right = match self.dice.wants(Feature::EqualOperands) {
            true => left.clone(),
            false => self.expr(&Type::Int, second, scope),
        };
        let operation = apply(self.operation(), [left, right]);
        if !self.dice.wants(Feature::Shadowing) || self.dice.chance(60) {
            return operation;
        }
        // The names of the operations can be hidden like any others.
        let name = Name::from(self.dice.pick(&["plus", "minus", "mult"]));
        let other = variable(self.dice.pick(&["add", "div"]));
        match self.dice.chance(50) {
            true => apply(record(vec![(name, other)]), [operation]),
            false => apply(Form::Fun(name, operation).into(), [other]),
        }
    }

    /// `count` definitions and a result, each of about `size` nodes. The block started in `outer`.
    fn block(
        &mut self,
        count: usize,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
        outer: &Scope<Type>,
    ) -> Expr {
        if count == 0 {
            return self.result(ty, size, scope, outer);
        }
        if self.dice.chance(25) || self.dice.wants(Feature::Redex) {
            let (param, bound) = self.next_variable(scope);
            let argument = self.initialiser(&bound, size, scope);
            let body = self.block(count - 1, ty, size, &scope.bind(&param, bound), outer);
            return apply(Form::Fun(param, body).into(), [argument]);
        }
        let width = 1 + self.dice.below(count);
        let mut inside = scope.clone();
        let mut fields = Vec::new();
        for _ in 0..width {
            let (name, bound) = self.next_variable(&inside);
            // A field sees itself, and not an outer variable of its name.
            let value = self.initialiser(&bound, size, &inside.bind(&name, Type::Unused));
            inside = inside.bind(&name, bound);
            fields.push((name, value));
        }
        let rest = self.block(count - width, ty, size, &inside, outer);
        apply(record(fields), [rest])
    }

    /// The name and the type of the next definition.
    fn next_variable(&mut self, scope: &Scope<Type>) -> (Name, Type) {
        if let Some(last_read) = scope.take_last_picked(self.dice)
            && self.dice.wants(Feature::Rebinding)
        {
            return last_read;
        }
        let ty = if self.dice.wants(Feature::Function) {
            Type::Fun([Type::Int, self.any_type(1)].into())
        } else if self.dice.wants(Feature::Integer) {
            Type::Int
        } else {
            self.bound_type(2)
        };
        (scope.binder(self.dice, &ty), ty)
    }

    fn initialiser(&mut self, ty: &Type, size: usize, scope: &Scope<Type>) -> Expr {
        if self.dice.wants(Feature::Alias)
            && let Some((name, _)) = scope.pick(self.dice, |known| known == ty)
        {
            return variable(&name);
        }
        let is_leaf = *ty == Type::Int && self.dice.wants(Feature::Leaf);
        self.expr(ty, if is_leaf { 1 } else { size.max(2) }, scope)
    }

    /// An expression of the type `ty`. To a number it adds the variables of the block.
    fn result(&mut self, ty: &Type, size: usize, scope: &Scope<Type>, outer: &Scope<Type>) -> Expr {
        let mut sum = self.expr(ty, size, scope);
        if *ty != Type::Int {
            return sum;
        }
        for (name, known) in scope.bindings_since(outer) {
            if self.dice.wants_in_result(false)
                && let Some(number) = self.number_from(variable(&name), &known, scope)
            {
                sum = apply(variable("plus"), [sum, number]);
            }
        }
        sum
    }

    /// Calls `whole`, or selects its last field, until it gives a number.
    fn number_from(&mut self, whole: Expr, ty: &Type, scope: &Scope<Type>) -> Option<Expr> {
        match ty {
            Type::Int => Some(whole),
            Type::Fun(types) => {
                let [argument, result] = &**types;
                let call = apply(whole, [self.expr(argument, 1, scope)]);
                self.number_from(call, result, scope)
            }
            Type::Record(fields) => {
                let (name, field_type) = fields.last()?;
                self.number_from(apply(whole, [variable(name)]), field_type, scope)
            }
            Type::Unused => None,
        }
    }
}
