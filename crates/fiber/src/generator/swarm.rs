//! Programs for property tests: a run of definitions, and a result that depends on all of them.
//!
//! `val x = 3; def f(y) = x * y; val x = 5; (x < 2, f(7), x)` is such a block.

use plkit_check::swarm::{BLOCK_SIZE, Feature, REPEATED_SIZE};
use plkit_values::Name;

use super::{Builder, Grow, Place, Shape, binary, gives, number};
use crate::{BinaryOp, Expr, Form, Lambda, UnaryOp};

/// The percentage of large expressions that are blocks.
const BLOCK_PERCENTAGE: usize = 82;
const MOST_DEFINITIONS: usize = 8;

/// A block in the making.
struct Block<'b, X: 'static> {
    /// The shape of the result.
    shape: &'b Shape,
    /// The size of each definition, and of the result.
    size: usize,
    /// The place where the block starts.
    outer: &'b Place,
    definitions_left: usize,
    /// A variable that the last definition has read.
    last_read: Option<(Name, Shape)>,
    /// The variables that some definition has read since they were bound.
    read: Vec<Name>,
    /// The latest compound expression that a definition has bound to a number.
    bound_expr: Option<Expr<X>>,
}

/// One name of a definition, with what it binds and the shape of that.
struct Binding<X: 'static> {
    name: Name,
    init: Expr<X>,
    shape: Shape,
}

impl<X> Block<'_, X> {
    fn note_read(&mut self, variable: Option<(Name, Shape)>) {
        self.read.extend(variable.iter().map(|(name, _)| name.clone()));
        self.last_read = variable;
    }
}

impl<X: Grow> Builder<'_, X> {
    /// An expression of about `size` nodes whose value has this `shape`. The percentages in this file
    /// were tuned on the benchmark of planted bugs.
    pub(super) fn swarm_expr(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        if self.dice.start_repetition(size) {
            let repeated = self.value(shape, REPEATED_SIZE, place);
            self.dice.end_repetition();
            return repeated;
        }
        if let Some(form) = self.extension(shape, size, place) {
            return form;
        }
        if let Some(plan) = self.dice.plan_block(size, BLOCK_PERCENTAGE, MOST_DEFINITIONS) {
            let block = Block {
                shape,
                size: plan.size,
                outer: place,
                definitions_left: plan.definitions,
                last_read: None,
                read: Vec::new(),
                bound_expr: None,
            };
            return self.definitions(block, place);
        }
        if *shape == Shape::Unknown && size >= BLOCK_SIZE {
            return self.operations(size, place);
        }
        // Any value suits an unknown shape.
        let shape = if *shape == Shape::Unknown { &self.first_order_shape() } else { shape };
        match size {
            0 | 1 => self.leaf(shape, place),
            _ if self.dice.chance(25)
                && let Some(call) = self.use_variable(shape, size.max(3), place) =>
            {
                call
            }
            _ if self.dice.chance(60) => self.value(shape, size, place),
            _ => self.well_typed(shape, size.max(3), place),
        }
    }

    /// Different names for variables of these `shapes`.
    pub(super) fn binders(&mut self, shapes: &[Shape], place: &Place) -> Vec<Name> {
        let mut scope = place.scope.clone();
        let mut names = Vec::new();
        for shape in shapes {
            let mut name = scope.binder(self.dice, shape);
            if names.contains(&name) {
                name = format!("{name}{}", names.len()).into();
            }
            scope = scope.bind(&name, Shape::Unknown);
            names.push(name);
        }
        names
    }

    /// Perhaps a form of the extension. It gets more chances than in a plain program.
    fn extension(&mut self, shape: &Shape, size: usize, place: &Place) -> Option<Expr<X>> {
        if size == 0 || !self.dice.wants(Feature::Extension) {
            return None;
        }
        if X::ESCAPES
            && self.dice.chance(if size <= 4 { 40 } else { 20 })
            && let Some(escape) = X::escape(self, size, place)
        {
            return Some(escape);
        }
        let chances = size.saturating_sub(2).min(3);
        (0..chances).find_map(|_| X::form(self, shape, size, place))
    }

    fn leaf(&mut self, shape: &Shape, place: &Place) -> Expr<X> {
        if self.dice.wants(Feature::Variable)
            && let Some((name, _)) = place.scope.pick(self.dice, |known| known == shape)
        {
            return Form::Id(name).into();
        }
        // A function that does nothing with its parameters would tell little.
        let size = if matches!(shape, Shape::Fun(..)) { 2 } else { 1 };
        self.value(shape, size, place)
    }

    /// A tuple of small operations, which gives constant folding much to do.
    fn operations(&mut self, size: usize, place: &Place) -> Expr<X> {
        let mut elements = Vec::new();
        for _ in 0..size / 2 {
            let shape = self.dice.pick(&[Shape::Int, Shape::Bool]);
            let mut element = self.value(&shape, 3, place);
            if self.dice.chance(35) {
                let op = if shape == Shape::Int { UnaryOp::Neg } else { UnaryOp::Not };
                element = Form::Unary(op, element).into();
            }
            elements.push(element);
        }
        Form::Tuple(elements).into()
    }

    /// The rest of the definitions of `block`, and its result.
    fn definitions(&mut self, mut block: Block<X>, place: &Place) -> Expr<X> {
        if block.definitions_left == 0 {
            return self.result(block, place);
        }
        block.definitions_left -= 1;
        if let Some((name, shape @ (Shape::Int | Shape::Bool | Shape::Fun(..)))) =
            block.last_read.take()
            && self.dice.wants(Feature::Rebinding)
        {
            let init = self.initialiser(&shape, block.size, place);
            return self.define(Binding { name, init, shape }, block, place);
        }
        // Forget what was picked before this definition.
        place.scope.take_last_picked(self.dice);
        let is_function = self.dice.wants(Feature::Function);
        if is_function && self.dice.chance(70) {
            return self.def_group(block, place);
        }
        let binding = self.binding(is_function, block.size, place);
        block.note_read(place.scope.take_last_picked(self.dice));
        if binding.shape == Shape::Int && !matches!(binding.init.form(), Form::Id(_) | Form::Int(_))
        {
            block.bound_expr = Some(binding.init.clone());
        }
        self.define(binding, block, place)
    }

    /// A `def` group, and the rest of the block.
    fn def_group(&mut self, mut block: Block<X>, place: &Place) -> Expr<X> {
        let size = block.size.max(3);
        let (functions, inside) = match self.dice.below(6) {
            0 => self.recursive_group(&Shape::Int, size, place),
            1 | 2
                if let Some(outer) = place.scope.pick(self.dice, |known| *known == Shape::Int) =>
            {
                let mut name = place.scope.binder(self.dice, &Shape::Unknown);
                if name == outer.0 {
                    // The function must not hide the variable that it gives.
                    name = "r".into();
                }
                let function = self.countdown(&name, &outer.0);
                let shape = Shape::Counted([].into(), Shape::Int.into(), None);
                (vec![(name.clone(), function)], place.bind(&name, shape))
            }
            _ => {
                // A function may hide a number.
                let members = self.dice.pick(&[1, 2]);
                let names = self.binders(&vec![Shape::Int; members], place);
                self.group(names, &Shape::Int, &[size; 2], place)
            }
        };
        block.note_read(place.scope.take_last_picked(self.dice));
        Form::Rec(functions, self.definitions(block, &inside)).into()
    }

    /// The function `name`, which counts down and then gives the variable `outer`:
    /// `def f(i) = if (i < 1) x else f(i - 1)`. It may make its call inside a closure.
    fn countdown(&mut self, name: &Name, outer: &Name) -> Lambda<Form<X>> {
        let variable = |name: &Name| Expr::from(Form::Id(name.clone()));
        let counter = Name::from(self.dice.pick(&["i", "x", "y"]));
        let counter = if counter == *name || counter == *outer { "i".into() } else { counter };
        let less = binary(BinaryOp::Sub, variable(&counter), number(1));
        let mut step = Expr::from(Form::App(variable(name), vec![less]));
        match self.dice.below(3) {
            0 => step = binary(BinaryOp::Add, step, variable(&counter)),
            1 => {
                let closure = Form::Fun(Lambda { params: [].into(), body: step });
                step = Form::App(closure.into(), Vec::new()).into();
            }
            _ => {}
        }
        let is_done = binary(BinaryOp::Lt, variable(&counter), number(1));
        let body = Form::If(is_done, variable(outer), step).into();
        Lambda { params: [counter].into(), body }
    }

    /// `binding` as a `val`, a pattern or a call, and the rest of the block.
    fn define(&mut self, binding: Binding<X>, mut block: Block<X>, place: &Place) -> Expr<X> {
        let is_redex = self.dice.wants(Feature::Redex);
        let has_several_names = self.dice.chance(if is_redex { 55 } else { 20 });
        let more_names = if has_several_names { self.dice.pick(&[1, 1, 1, 2]) } else { 0 };
        let mut bindings = vec![binding];
        for spare_name in ["w", "v"].into_iter().take(more_names) {
            let mut other = self.binding(false, 1, place);
            // As in `val (x, y) = (y, 1)`.
            if let Some((name, _)) = &block.last_read
                && self.dice.wants(Feature::Rebinding)
            {
                other.name = name.clone();
            }
            // The names of one definition must differ.
            if bindings.iter().any(|binding| binding.name == other.name) {
                other.name = spare_name.into();
            }
            bindings.insert(self.dice.below(bindings.len() + 1), other);
        }
        let mut inside = place.clone();
        if is_redex {
            inside.result = Some(block.shape.clone());
        }
        let mut names = Vec::new();
        let mut inits = Vec::new();
        for Binding { name, init, shape } in bindings {
            block.read.retain(|read| *read != name);
            inside = inside.bind(&name, shape);
            names.push(name);
            inits.push(init);
        }
        let body = self.definitions(block, &inside);
        if is_redex {
            let function = Form::Fun(Lambda { params: names.into(), body });
            Form::App(function.into(), inits).into()
        } else if has_several_names {
            Form::ValTuple(names.into(), Form::Tuple(inits).into(), body).into()
        } else {
            Form::Val(names.remove(0), inits.remove(0), body).into()
        }
    }

    fn binding(&mut self, is_function: bool, size: usize, place: &Place) -> Binding<X> {
        let is_alias = self.dice.wants(Feature::Alias);
        let alias = if is_alias { place.scope.pick(self.dice, |_| true) } else { None };
        let (init, shape) = match alias {
            Some((name, known)) => (Form::Id(name).into(), known),
            None => {
                let mut shape = self.any_shape(1);
                if is_function {
                    shape = Shape::Fun(self.parameters(1), shape.into());
                }
                (self.initialiser(&shape, size, place), shape)
            }
        };
        let name = place.scope.binder(self.dice, &shape);
        Binding { name, init, shape }
    }

    fn initialiser(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        match shape {
            Shape::Int if size <= 1 || self.dice.wants(Feature::Leaf) => {
                self.value(shape, 1, place)
            }
            Shape::Fun(..) => self.value(shape, size + 1, place),
            _ => self.expr(shape, size.max(2), place),
        }
    }

    /// An expression of the block's shape. A sum or a tuple also has the variables of the block.
    fn result(&mut self, block: Block<X>, place: &Place) -> Expr<X> {
        let first = match block.shape {
            Shape::Unknown if self.dice.chance(20) => self.operations(6, place),
            shape => self.expr(shape, block.size, place),
        };
        if !matches!(block.shape, Shape::Int | Shape::Unknown) {
            return first;
        }
        let mut parts = Vec::from_iter(
            block.bound_expr.filter(|_| self.dice.wants(Feature::RepeatedInitialiser)),
        );
        for (name, known) in place.scope.bindings_since(&block.outer.scope) {
            let wanted = match block.shape {
                Shape::Unknown => final_result(&known),
                Shape::Int if gives(&known, &Shape::Int) => &Shape::Int,
                _ => continue,
            };
            if self.dice.wants_in_result(block.read.contains(&name)) {
                parts.push(self.take_apart(Form::Id(name).into(), &known, wanted, 1, place));
            }
        }
        if *block.shape == Shape::Unknown && !parts.is_empty() {
            parts.insert(0, first);
            return Form::Tuple(parts).into();
        }
        parts.into_iter().fold(first, |sum, part| binary(BinaryOp::Add, sum, part))
    }

    /// A shape whose values show when they are printed.
    fn first_order_shape(&mut self) -> Shape {
        match self.dice.below(10) {
            0..=2 => Shape::Bool,
            3 => Shape::List(Shape::Int.into()),
            _ => Shape::Int,
        }
    }
}

/// What is left of `shape` after all calls.
fn final_result(shape: &Shape) -> &Shape {
    match shape {
        Shape::Fun(_, result) | Shape::Counted(_, result, _) => final_result(result),
        _ => shape,
    }
}
