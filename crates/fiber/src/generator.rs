//! Random programs. They are made to a shape, which is a simple type, so that they end and give a
//! value.

mod bindings;
mod faults;
mod swarm;
mod values;

use std::{convert::Infallible, marker::PhantomData, rc::Rc};

use plkit_check::swarm::Feature;
use plkit_check::{Dice, Faults, Fuel, Generate, Plan, Scope};
use plkit_values::{Int, Name, Scoping, recurse};

use crate::{BinaryOp, Expr, Fiber, Form, ListOp, UnaryOp};

/// What an expression is to evaluate to, or what is known of a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// An integer.
    Int,
    /// A boolean.
    Bool,
    /// A tuple of these.
    Tuple(Rc<[Shape]>),
    /// A list of this.
    List(Rc<Shape>),
    /// A function from these to that.
    Fun(Rc<[Shape]>, Rc<Shape>),
    /// A function like that, which first takes a counter that bounds its recursion. Inside its own
    /// group, this is the name of the caller's counter.
    Counted(Rc<[Shape]>, Rc<Shape>, Option<Name>),
    /// Something that takes this, and never returns.
    Exit(Rc<Shape>),
    /// Something that may only be tested for its type.
    Unknown,
}

/// The place that an expression is made for.
#[derive(Clone, Default)]
pub struct Place {
    /// The variables.
    pub scope: Scope<Shape>,
    /// What the function around it gives, if there is one.
    pub result: Option<Shape>,
    /// Whether an extension has put a handler around it.
    pub guarded: bool,
    counters: usize,
}

/// The forms of an extension, as the generator makes them. With no method given, it makes none.
///
/// `X` is the extension of the whole language. It differs from `Self` only for a group of forms that
/// the language [includes](plkit_syntax::Includes). The language then calls the group's methods from its own.
pub trait Grow<X: 'static = Self>: Sized + 'static {
    /// Whether to ask for an [`escape`](Self::escape) now and then.
    const ESCAPES: bool = false;

    /// Perhaps one of these forms, of `shape` and of about `size` nodes.
    fn form(
        _builder: &mut Builder<'_, X>,
        _shape: &Shape,
        _size: usize,
        _place: &Place,
    ) -> Option<Expr<X>> {
        None
    }

    /// An expression that leaves its place without a value, if one can.
    fn escape(_builder: &mut Builder<'_, X>, _size: usize, _place: &Place) -> Option<Expr<X>> {
        None
    }

    /// One of these forms that goes wrong, if one can.
    fn fault(_builder: &mut Builder<'_, X>, _size: usize, _place: &Place) -> Option<Expr<X>> {
        None
    }
}

impl Grow for Infallible {}

/// The state of generating one program.
pub struct Builder<'d, X: 'static> {
    /// The source of its choices.
    pub dice: &'d mut Dice,
    faults: Faults,
    fuel: Fuel,
    forms: PhantomData<X>,
    /// The last expression has the wrong shape. An escape now shows whether that is found too soon.
    just_wrong: bool,
    escaping: bool,
}

impl<S: Scoping> Generate for Fiber<S> {
    const SIMPLEST: &[&str] = SIMPLEST;

    fn plan(plan: &mut Plan) {
        crate::probes::add_probes(plan.reference(Fiber::new()));
    }

    fn generate(dice: &mut Dice, size: usize) -> Expr {
        Builder::program(dice, size)
    }
}

/// The shortest expressions of each sort, for `Generate::SIMPLEST`.
pub const SIMPLEST: &[&str] =
    &["0", "1", "x", "Nil", "true", "false", "(0, 0)", "x => x", "0 :: Nil"];

impl Place {
    /// This place, with one more variable.
    pub fn bind(&self, name: &Name, shape: Shape) -> Self {
        Self { scope: self.scope.bind(name, shape), ..self.clone() }
    }
}

impl<'d, X: Grow> Builder<'d, X> {
    /// A whole program of about `size` nodes.
    pub fn program(dice: &'d mut Dice, size: usize) -> Expr<X> {
        let (mut builder, shape, size) = Self::new(dice, size);
        builder.expr(&shape, size, &Place::default())
    }

    /// A builder, and the shape and the size that it has chosen for the program.
    pub fn new(dice: &'d mut Dice, size: usize) -> (Self, Shape, usize) {
        let (faults, size) = Faults::plan(dice, size);
        let fuel = Fuel::for_size(size);
        let forms = PhantomData;
        let mut builder = Self { dice, faults, fuel, forms, just_wrong: false, escaping: false };
        let shape = match builder.any_shape(2) {
            // The result of a block is then a tuple, which shows each of its variables.
            _ if builder.dice.is_for_swarm() && builder.dice.chance(70) => Shape::Unknown,
            Shape::Fun(..) if builder.dice.chance(85) => Shape::Int,
            shape => shape,
        };
        (builder, shape, size)
    }

    /// A shape of at most this depth.
    pub fn any_shape(&mut self, depth: usize) -> Shape {
        if self.dice.wants(Feature::Integer) {
            return Shape::Int;
        }
        match self.dice.below(20) {
            0..=2 => Shape::Bool,
            3..=5 if depth > 0 => {
                let length = self.dice.pick(&[2, 2, 2, 3, 3, 4]);
                Shape::Tuple(self.any_shapes(length, depth - 1))
            }
            6..=8 if depth > 0 => Shape::List(self.any_shape(depth - 1).into()),
            9..=12 if depth > 0 => {
                Shape::Fun(self.parameters(depth - 1), self.any_shape(depth - 1).into())
            }
            _ => Shape::Int,
        }
    }

    /// An expression of `shape`, unless this is where the program goes wrong.
    pub fn expr(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        if self.fuel.burn() { recurse(|| self.any_expr(shape, size, place)) } else { number(0) }
    }

    fn any_expr(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        let escapes = if std::mem::take(&mut self.just_wrong) { 55 } else { 7 };
        // With no size left, the leaves of an escape's own value could each escape in turn, for ever.
        if X::ESCAPES && (size > 0 || !self.escaping) && self.dice.chance(escapes) {
            let outer = std::mem::replace(&mut self.escaping, true);
            let escape = X::escape(self, size, place);
            self.escaping = outer;
            if let Some(escape) = escape {
                return escape;
            }
        }
        if self.dice.is_for_swarm() {
            self.swarm_expr(shape, size, place)
        } else if matches!(self.faults, Faults::Anywhere(_)) && size > 2 && self.dice.chance(30) {
            self.misuse(place)
        } else if self.faults.strikes(self.dice) {
            self.fault(shape, size, place)
        } else {
            self.well_typed(shape, size, place)
        }
    }

    /// One expression for each of `shapes`.
    fn exprs(&mut self, shapes: &[Shape], size: usize, place: &Place) -> Vec<Expr<X>> {
        let sizes = self.dice.shares(size, shapes.len());
        shapes.iter().zip(sizes).map(|(shape, size)| self.expr(shape, size, place)).collect()
    }

    fn well_typed(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        if self.dice.chance(if size <= 2 { 70 } else { 25 })
            && let Some(used) = self.use_variable(shape, size, place)
        {
            return used;
        }
        if size <= 2 {
            return self.value(shape, size, place);
        }
        if let Some(form) = X::form(self, shape, size, place) {
            return form;
        }
        let [first, second, third] = self.dice.split(size);
        match self.dice.below(40) {
            0..=6 => self.val(shape, size, place),
            7 | 8 => self.pattern(shape, size, place),
            9..=11 => self.functions(shape, size, place),
            12 | 13 if size > 8 => self.recursion(shape, size, place),
            14..=17 => {
                let test = self.expr(&Shape::Bool, first, place);
                Form::If(test, self.expr(shape, second, place), self.expr(shape, third, place))
                    .into()
            }
            18..=21 => {
                let parameters = self.parameters(1);
                let function = Shape::Fun(parameters.clone(), shape.clone().into());
                let callee = self.expr(&function, first + second, place);
                Form::App(callee, self.exprs(&parameters, third, place)).into()
            }
            22 | 23 => {
                // Now and then the index has two digits.
                let length = self.dice.pick(&[2, 2, 2, 2, 2, 3, 3, 3, 4, 11]);
                let index = self.dice.below(length);
                let mut elements = self.any_shapes(length, 0).to_vec();
                elements[index] = shape.clone();
                element(self.expr(&Shape::Tuple(elements.into()), size - 1, place), index)
            }
            24 => Form::Member(self.filled_list(shape, size - 1, place), ListOp::Head).into(),
            _ => self.value(shape, size, place),
        }
    }

    /// A variable, or something got out of one, so that what was bound also matters.
    fn use_variable(&mut self, shape: &Shape, size: usize, place: &Place) -> Option<Expr<X>> {
        let (name, known) = place.scope.pick(self.dice, |known| match known {
            _ if known == shape => size <= 2,
            Shape::List(element) => size > 1 && **element == *shape,
            _ => gives(known, shape),
        })?;
        Some(self.take_apart(Form::Id(name).into(), &known, shape, size, place))
    }

    fn take_apart(
        &mut self,
        whole: Expr<X>,
        known: &Shape,
        shape: &Shape,
        size: usize,
        place: &Place,
    ) -> Expr<X> {
        let (part, known) = match known {
            _ if known == shape => return whole,
            Shape::Tuple(elements) => {
                let fitting = (0..elements.len()).filter(|index| gives(&elements[*index], shape));
                let index = self.dice.pick(&Vec::from_iter(fitting));
                (element(whole, index), &elements[index])
            }
            Shape::Fun(parameters, result) => {
                (Form::App(whole, self.arguments(parameters, size, place)).into(), &**result)
            }
            Shape::Counted(parameters, result, counter) => {
                let count = match counter {
                    Some(counter) => {
                        binary(BinaryOp::Sub, Form::Id(counter.clone()).into(), number(1))
                    }
                    None => number(1 + self.dice.below(3) as i64),
                };
                let arguments = [vec![count], self.arguments(parameters, size, place)].concat();
                (Form::App(whole, arguments).into(), &**result)
            }
            _ => {
                let member = |op| Expr::from(Form::Member(whole.clone(), op));
                let otherwise = self.expr(shape, size / 2, place);
                return Form::If(member(ListOp::NonEmpty), member(ListOp::Head), otherwise).into();
            }
        };
        self.take_apart(part, known, shape, size / 2, place)
    }

    /// At the size 1 these use no variable that needs arguments in turn, which could go on for ever.
    fn arguments(&mut self, parameters: &[Shape], size: usize, place: &Place) -> Vec<Expr<X>> {
        if size > 1 {
            return self.exprs(parameters, size, place);
        }
        let bare = Place { scope: Scope::default(), ..place.clone() };
        let argument = |shape: &Shape| match place.scope.pick(self.dice, |known| known == shape) {
            Some((name, _)) if self.dice.chance(60) => Form::Id(name).into(),
            _ => self.value(shape, 0, &bare),
        };
        parameters.iter().map(argument).collect()
    }

    fn any_shapes(&mut self, count: usize, depth: usize) -> Rc<[Shape]> {
        (0..count).map(|_| self.any_shape(depth)).collect()
    }

    fn parameters(&mut self, depth: usize) -> Rc<[Shape]> {
        let count = match self.dice.is_for_swarm() {
            true => self.dice.pick(&[0, 0, 0, 1, 1, 1, 2]),
            false => self.dice.pick(&[0, 0, 1, 1, 1, 1, 2, 2, 3]),
        };
        self.any_shapes(count, depth)
    }
}

/// Whether calls and projections lead from `known` to `wanted`.
fn gives(known: &Shape, wanted: &Shape) -> bool {
    known == wanted
        || match known {
            Shape::Tuple(elements) => elements.iter().any(|element| gives(element, wanted)),
            Shape::Fun(_, result) | Shape::Counted(_, result, _) => gives(result, wanted),
            _ => false,
        }
}

/// `left op right`
fn binary<X>(op: BinaryOp, left: Expr<X>, right: Expr<X>) -> Expr<X> {
    Form::Binary(op, left, right).into()
}

/// The element of `tuple` at `index`, counted from 0.
fn element<X>(tuple: Expr<X>, index: usize) -> Expr<X> {
    Form::Proj(tuple, (index as i64 + 1).into()).into()
}

/// An integer as the parser would read it.
pub fn number<X>(number: impl Into<Int>) -> Expr<X> {
    match number.into() {
        negative if negative < Int::default() => {
            Form::Unary(UnaryOp::Neg, Form::Int(-&negative).into())
        }
        number => Form::Int(number),
    }
    .into()
}
