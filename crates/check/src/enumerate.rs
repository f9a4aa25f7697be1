//! Every program, in the order of size.

mod forms;

use std::iter::{once, successors};
use std::rc::Rc;

use plkit_diagnostics::Limits;
use plkit_syntax::{Node, Part, Tree};
use plkit_values::Name;

use self::forms::{PLACEHOLDER, Template, forms, own_size};
use crate::{Generate, Program};

type Iter<T> = Box<dyn Iterator<Item = T>>;

/// Every program of `L` up to `size`, the smallest first. It makes them as they are asked for.
///
/// - The size is the number of nodes. A node that binds several names counts once for each.
/// - Of programs that differ only by a one-to-one renaming, there is one. So `x => x => x` and
///   `x => y => y` are both there, and `y => y => y` is not. Names may be free.
/// - The numbers are those in [`Generate::SIMPLEST`], which are 0 and 1 in plkit's languages.
/// - The forms are those that [`Generate::generate`] makes, also with shorter lists. In plkit's
///   languages that is every form, with up to three parameters, arguments or fields, or more.
/// - A predefined name, such as LazyRec's `plus`, is used but never bound.
///
/// ```
/// use plkit_check::all_programs;
/// use plkit_fvae::Fvae;
///
/// let sources = Vec::from_iter(all_programs::<Fvae>(2).map(|program| program.source));
/// assert_eq!(sources, ["0", "1", "x", "x => 0", "x => 1", "x => x", "x => y"]);
/// ```
pub fn all_programs<L: Generate>(size: usize) -> impl Iterator<Item = Program<L::Form>> {
    with_sizes::<L>(size).map(|(_, program)| program)
}

/// [`all_programs`], each with its size.
pub(crate) fn with_sizes<L: Generate>(
    largest: usize,
) -> impl Iterator<Item = (usize, Program<L::Form>)> {
    let forms = Rc::<[Template<L::Form>]>::from(forms::<L>());
    let has_children = forms.iter().any(|form| form.children > 0);
    let largest = if has_children { largest } else { largest.min(1) };
    (1..=largest).flat_map(move |size| {
        let programs = trees(&forms, size).flat_map(|tree| namings::<L>(tree));
        programs.map(move |program| (size, program))
    })
}

/// The size of `tree`, as [`all_programs`] counts it.
pub(crate) fn size_of_tree<F: Tree>(tree: &Node<F>) -> usize {
    tree.walk().map(|(node, _)| own_size(&node)).sum()
}

/// The trees of exactly this `size`, with a placeholder for each name.
fn trees<F: Tree>(forms: &Rc<[Template<F>]>, size: usize) -> Iter<Node<F>> {
    let forms = forms.clone();
    Box::new((0..forms.len()).flat_map(move |index| {
        let form = forms[index].clone();
        let lists_of_children = match size.checked_sub(form.size) {
            Some(size_left) => forests(&forms, form.children, size_left),
            None => Box::new(std::iter::empty()),
        };
        lists_of_children.map(move |children| form.with_children(children))
    }))
}

/// The lists of `count` trees whose sizes add up to `size`.
fn forests<F: Tree>(forms: &Rc<[Template<F>]>, count: usize, size: usize) -> Iter<Vec<Node<F>>> {
    if count == 0 {
        return Box::new((size == 0).then(Vec::new).into_iter());
    }
    // Each of the other trees needs a node, and the last tree takes all that is left.
    let largest = size.saturating_sub(count - 1);
    let smallest = if count == 1 { size.max(1) } else { 1 };
    let forms = forms.clone();
    Box::new((smallest..=largest).flat_map(move |first_size| {
        let forms = forms.clone();
        trees(&forms, first_size).flat_map(move |first| {
            let rests = forests(&forms, count - 1, size - first_size);
            rests.map(move |rest| once(first.clone()).chain(rest).collect())
        })
    }))
}

/// `tree` with its placeholders named in each way.
fn namings<L: Generate>(tree: Node<L::Form>) -> impl Iterator<Item = Program<L::Form>> {
    let mut placeholders = 0;
    let mut binds_several = false;
    for (node, _) in tree.walk() {
        let mut binders = 0;
        node.inspect(|part| match part {
            Part::Bind(_) => binders += 1,
            Part::Use(name) if **name == *PLACEHOLDER => placeholders += 1,
            _ => {}
        });
        placeholders += binders;
        binds_several |= binders > 1;
    }
    let patterns = successors(Some(vec![0; placeholders]), |pattern| next_pattern(pattern));
    let programs = patterns.map(move |pattern| {
        let mut names = pattern.into_iter().map(name);
        let named = tree.map_names(&mut |old| match **old == *PLACEHOLDER {
            true => names.next().unwrap_or_default(),
            false => old.clone(),
        });
        Program::from(named)
    });
    // Two parameters of one function must not have the same name.
    programs.filter(move |program| {
        !binds_several || L::parse(&program.source, &Limits::default()).is_ok()
    })
}

/// A pattern says which name stands in each place. Each place has an earlier name, or the next new
/// one. So three places have the patterns 000, 001, 010, 011 and 012.
fn next_pattern(pattern: &[usize]) -> Option<Vec<usize>> {
    let can_grow = |place: &usize| pattern[..*place].contains(&pattern[*place]);
    let place = (0..pattern.len()).rfind(can_grow)?;
    let mut next = pattern.to_vec();
    next[place] += 1;
    next[place + 1..].fill(0);
    Some(next)
}

fn name(number: usize) -> Name {
    match ["x", "y", "z", "a", "b", "c", "d"].get(number) {
        Some(letter) => Name::from(*letter),
        None => format!("x{number}").into(),
    }
}
