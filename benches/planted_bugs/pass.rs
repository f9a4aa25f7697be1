//! A pass and its planted bugs, in one type for all the passes of a language.

use std::fmt::Debug;

use plkit::syntax::Node;

/// A function from tree to tree.
pub(crate) type Transform<F> = Box<dyn Fn(&Node<F>) -> Node<F>>;

/// A program transformation that should keep the meaning of every program.
pub(crate) struct Pass<F: 'static> {
    pub(crate) name: &'static str,
    pub(crate) correct: Transform<F>,
    pub(crate) mutants: Vec<Mutant<F>>,
}

/// A pass with one bug switched on.
pub(crate) struct Mutant<F: 'static> {
    pub(crate) name: String,
    /// A short program that shows the bug.
    pub(crate) witness: &'static str,
    pub(crate) transform: Transform<F>,
}

impl<F> Pass<F> {
    /// Makes one mutant of `transform` for each bug in `witnesses`.
    pub(crate) fn new<Bug: Copy + Debug + 'static>(
        name: &'static str,
        transform: fn(&Node<F>, Option<Bug>) -> Node<F>,
        witnesses: &[(Bug, &'static str)],
    ) -> Self {
        let mutant = |&(bug, witness): &(Bug, &'static str)| Mutant {
            name: format!("{bug:?}"),
            witness,
            transform: Box::new(move |program| transform(program, Some(bug))),
        };
        let mutants = witnesses.iter().map(mutant).collect();
        Self { name, correct: Box::new(move |program| transform(program, None)), mutants }
    }
}
