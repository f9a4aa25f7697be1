//! Changing the types that are written in a program.
//!
//! A program runs the same whatever its annotations say. So if one of them is changed, a right type
//! checker most often refuses the program, and one that is too lenient gives its value.

use plkit_diagnostics::Limits;
use plkit_syntax::{Annotation, Node, Part, Tree};
use plkit_values::recurse;

use crate::{Dice, Generate};

/// A type inside an annotation of a program, or the whole annotation.
pub(crate) struct Subterm {
    /// The index of the annotation among those of the program.
    annotation: usize,
    /// The index of the type among the subterms of that annotation.
    index: usize,
    ty: Box<dyn Annotation>,
}

/// Every subterm of every annotation of `program`, in the order of the parts.
pub(crate) fn subterms<F: Tree>(program: &Node<F>) -> Vec<Subterm> {
    fn collect<F: Tree>(node: &Node<F>, count: &mut usize, found: &mut Vec<Subterm>) {
        node.inspect(|part| match part {
            Part::Child(child) => recurse(|| collect(child, count, found)),
            Part::Annotation(whole) => {
                let subterm = |(index, ty)| Subterm { annotation: *count, index, ty };
                found.extend(whole.subterms().into_iter().enumerate().map(subterm));
                *count += 1;
            }
            _ => {}
        });
    }
    let mut found = Vec::new();
    collect(program, &mut 0, &mut found);
    found
}

/// The types that are written in the simplest expressions of `L`, each once.
pub(crate) fn simplest_types<L: Generate>() -> Vec<Subterm> {
    let simplest = L::SIMPLEST.iter().flat_map(|text| L::parse(text, &Limits::default()));
    distinct(simplest.flat_map(|tree| subterms(&tree)))
}

/// `program` with one of its `subterms` changed to another type, if there is another.
pub(crate) fn with_random_change<L: Generate>(
    program: &Node<L::Form>,
    subterms: &[Subterm],
    dice: &mut Dice,
) -> Option<Node<L::Form>> {
    let place = subterms.get(dice.below(subterms.len()))?;
    let simplest = simplest_types::<L>();
    let pool = if dice.chance(70) { &simplest } else { subterms };
    let others = Vec::from_iter(pool.iter().filter(|other| !other.is_same_type(place)));
    let other = others.get(dice.below(others.len()))?;
    Some(replaced(program, &[place], &*other.ty))
}

/// Each program that `program` becomes if one subterm of an annotation is changed to another of `types`.
pub(crate) fn with_each_change<F: Tree>(program: &Node<F>, types: &[Subterm]) -> Vec<Node<F>> {
    let mut changed = Vec::new();
    for place in subterms(program) {
        for other in types.iter().filter(|other| !other.is_same_type(&place)) {
            changed.push(replaced(program, &[&place], &*other.ty));
        }
    }
    changed
}

/// Programs like `program` in which a type has become the simplest one, or a part of itself. A type
/// changes everywhere at once, which keeps the program well typed, and then in one place at a time.
pub(crate) fn with_simpler_types<F: Tree>(program: &Node<F>) -> Vec<Node<F>> {
    let all = subterms(program);
    let places_of =
        |one: &Subterm| Vec::from_iter(all.iter().filter(|other| other.is_same_type(one)));
    let everywhere = Vec::from_iter(distinct(subterms(program)).iter().map(places_of));
    let one_at_a_time = all.iter().map(|place| vec![place]);

    let mut simpler = Vec::new();
    for places in everywhere.into_iter().chain(one_at_a_time) {
        let Some(Subterm { ty, .. }) = places.first() else { continue };
        let parts = ty.subterms().into_iter().skip(1);
        for new in [ty.simplest()].into_iter().chain(parts) {
            simpler.push(replaced(program, &places, &*new));
        }
    }
    simpler
}

/// `program` with `new` at each of the `places`, which are in order and not inside one another.
fn replaced<F: Tree>(program: &Node<F>, places: &[&Subterm], new: &dyn Annotation) -> Node<F> {
    fn rewrite<F: Tree>(
        node: &Node<F>,
        count: &mut usize,
        places: &[&Subterm],
        new: &dyn Annotation,
    ) -> Node<F> {
        node.rewrite(|part| match part {
            Part::Child(child) => *child = recurse(|| rewrite(child, count, places, new)),
            Part::Annotation(whole) => {
                // From the last place to the first, so that the indices of the others still hold.
                for place in places.iter().rev().filter(|place| place.annotation == *count) {
                    whole.replace_subterm(place.index, new);
                }
                *count += 1;
            }
            _ => {}
        })
    }
    rewrite(program, &mut 0, places, new)
}

/// The first of `subterms` for each type.
fn distinct(subterms: impl IntoIterator<Item = Subterm>) -> Vec<Subterm> {
    let mut distinct = Vec::<Subterm>::new();
    for subterm in subterms {
        if !distinct.iter().any(|known| known.is_same_type(&subterm)) {
            distinct.push(subterm);
        }
    }
    distinct
}

impl Subterm {
    fn is_same_type(&self, other: &Self) -> bool {
        self.ty.to_string() == other.ty.to_string()
    }
}
