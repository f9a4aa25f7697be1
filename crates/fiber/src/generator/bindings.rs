//! The forms that bind names.

use plkit_values::Name;

use super::{Builder, Grow, Place, Shape, binary, number};
use crate::{BinaryOp, Expr, Form, Lambda};

/// The functions of one `def` group.
type Group<X> = Vec<(Name, Lambda<Form<X>>)>;

impl<X: Grow> Builder<'_, X> {
    /// A function from `parameters` to `result`.
    pub fn lambda(
        &mut self,
        parameters: &[Shape],
        result: &Shape,
        size: usize,
        place: &Place,
    ) -> Lambda<Form<X>> {
        let (names, inside) = self.enter(parameters, result, place);
        Lambda { params: names.into(), body: self.expr(result, size, &inside) }
    }

    pub(super) fn val(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        let [first, second] = self.dice.split(size);
        let name = self.dice.name();
        let bound = self.any_shape(2);
        let init = self.expr(&bound, first.min(second), place);
        let body = self.expr(shape, first.max(second), &place.bind(&name, bound));
        Form::Val(name, init, body).into()
    }

    pub(super) fn pattern(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        let count = self.dice.pick(&[2, 2, 3]);
        let spare = usize::from(self.dice.chance(20));
        let names = self.distinct_names(count);
        let elements = self.any_shapes(count + spare, 1);
        let [first, second] = self.dice.split(size);
        let init = self.expr(&Shape::Tuple(elements.clone()), first, place);
        let body = self.expr(shape, second, &bind_all(place, &names, elements.iter().cloned()));
        Form::ValTuple(names.into(), init, body).into()
    }

    pub(super) fn functions(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        let count = self.dice.pick(&[1, 1, 2, 2, 3]);
        let names = self.distinct_names(count);
        let sizes = self.dice.shares(size, count + 1);
        let (functions, inside) = self.group(names, shape, &sizes, place);
        Form::Rec(functions, self.expr(shape, sizes[count], &inside)).into()
    }

    /// A group whose functions call one another, forwards or backwards, but not in a circle, and the
    /// place after it.
    pub(super) fn group(
        &mut self,
        names: Vec<Name>,
        shape: &Shape,
        sizes: &[usize],
        place: &Place,
    ) -> (Group<X>, Place) {
        let mut place = bind_all(place, &names, names.iter().map(|_| Shape::Unknown));
        let mut functions = Vec::new();
        for (name, size) in names.into_iter().zip(sizes) {
            let parameters = self.parameters(1);
            let result = self.result_for(shape);
            functions.push((name.clone(), self.lambda(&parameters, &result, *size, &place)));
            place = place.bind(&name, Shape::Fun(parameters, result.into()));
        }
        if self.dice.chance(50) {
            functions.reverse();
        }
        (functions, place)
    }

    pub(super) fn recursion(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        let (functions, inside) = self.recursive_group(shape, size, place);
        Form::Rec(functions, self.calling(shape, size / 4, &inside)).into()
    }

    /// A group of `def f(n, …) = if (n < 1) base else step`, where a step calls with `n - 1`, and the
    /// place after it.
    pub(super) fn recursive_group(
        &mut self,
        shape: &Shape,
        size: usize,
        place: &Place,
    ) -> (Group<X>, Place) {
        let count = self.dice.pick(&[1, 1, 2]);
        let names = self.names_for(&vec![Shape::Unknown; count], place);
        let signatures = Vec::from_iter((0..count).map(|_| self.parameters(0)));
        let counter = Name::from("n".repeat(place.counters + 1));
        let counted = |counter: Option<&Name>| {
            let shapes = signatures
                .iter()
                .map(|name| Shape::Counted(name.clone(), shape.clone().into(), counter.cloned()));
            bind_all(place, &names, shapes)
        };
        let (at_base, at_step) =
            (bind_all(place, &names, vec![Shape::Unknown; count]), counted(Some(&counter)));
        let mut functions = Vec::new();
        for (name, parameters) in names.iter().zip(&signatures) {
            let params = self.names_for(parameters, &at_step);
            let inside = |outside: &Place| {
                let inside = bind_all(outside, &params, parameters.iter().cloned())
                    .bind(&counter, Shape::Int);
                Place { result: Some(shape.clone()), counters: place.counters + 1, ..inside }
            };
            let test = binary(BinaryOp::Lt, Form::Id(counter.clone()).into(), number(1));
            let base = self.expr(shape, 1, &inside(&at_base));
            let step = self.calling(shape, size / (count + 1), &inside(&at_step));
            let params = [counter.clone()].into_iter().chain(params).collect();
            functions
                .push((name.clone(), Lambda { params, body: Form::If(test, base, step).into() }));
        }
        (functions, counted(None))
    }

    /// An expression that most likely calls a recursive function, as a tail call or not.
    fn calling(&mut self, shape: &Shape, size: usize, place: &Place) -> Expr<X> {
        let is_recursive =
            |known: &Shape| matches!(known, Shape::Counted(_, result, _) if **result == *shape);
        let Some((name, known)) = place.scope.pick(self.dice, is_recursive) else {
            return self.expr(shape, size, place);
        };
        let call = self.take_apart(Form::Id(name).into(), &known, shape, size / 2, place);
        match shape {
            _ if self.dice.chance(35) => call,
            Shape::Int => binary(BinaryOp::Add, call, self.expr(shape, size / 2, place)),
            Shape::List(element) => {
                binary(BinaryOp::Cons, self.expr(element, size / 2, place), call)
            }
            _ => {
                let name = self.dice.name();
                Form::Val(
                    name.clone(),
                    call,
                    self.expr(shape, size / 2, &place.bind(&name, shape.clone())),
                )
                .into()
            }
        }
    }

    fn enter(&mut self, parameters: &[Shape], result: &Shape, place: &Place) -> (Vec<Name>, Place) {
        let names = self.names_for(parameters, place);
        let inside = bind_all(place, &names, parameters.iter().cloned());
        (names, Place { result: Some(result.clone()), ..inside })
    }

    /// Mostly the shape that is wanted, so that the function gets called.
    fn result_for(&mut self, wanted: &Shape) -> Shape {
        if self.dice.chance(70) { wanted.clone() } else { self.any_shape(1) }
    }

    /// Different names for variables of these `shapes`.
    fn names_for(&mut self, shapes: &[Shape], place: &Place) -> Vec<Name> {
        match self.dice.is_for_swarm() {
            true => self.binders(shapes, place),
            false => self.distinct_names(shapes.len()),
        }
    }

    fn distinct_names(&mut self, count: usize) -> Vec<Name> {
        let mut names = Vec::new();
        while names.len() < count {
            let name = self.dice.name();
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}

fn bind_all(place: &Place, names: &[Name], shapes: impl IntoIterator<Item = Shape>) -> Place {
    names.iter().zip(shapes).fold(place.clone(), |place, (name, shape)| place.bind(name, shape))
}
