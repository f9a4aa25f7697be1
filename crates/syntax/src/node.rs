use std::hash::{Hash, Hasher};
use std::{fmt, ops::Deref};

use plkit_diagnostics::Span;
use plkit_values::{Shared, recurse};

/// A node of a syntax tree: one of a language's forms `F`, and where it was written.
///
/// Nodes are shared, so cloning one is cheap. Equality, `Hash` and `Debug` ignore the place.
///
/// ```
/// use plkit_fvae::{Form, parse};
///
/// let tree = parse("x + 1")?;
/// assert!(matches!(tree.form(), Form::Add(..)));
/// assert_eq!(tree.children()[0].to_string(), "x");
/// assert_eq!(tree.substitute("x", &parse("2 * 3")?), Some(parse("2 * 3 + 1")?));
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
pub struct Node<F: 'static>(Shared<Placed<F>>);

struct Placed<F> {
    form: F,
    span: Span,
}

impl<F> Node<F> {
    /// What a node counts towards the memory limit, at least.
    pub(crate) const LEAST_BYTES: usize = size_of::<Placed<F>>() + 3 * size_of::<usize>();

    /// A node that was written at `span`. `Node::from(form)` makes one that was written nowhere.
    pub fn new(form: F, span: Span) -> Self {
        Self(Shared::new(Placed { form, span }))
    }

    /// What the node is, to match on.
    #[inline]
    pub fn form(&self) -> &F {
        &self.0.form
    }

    /// Where the node was written.
    #[inline]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// A number that is the same for all clones of this node, and for no other one alive.
    pub fn identity(&self) -> usize {
        self.0.id()
    }
}

impl<F> From<F> for Node<F> {
    fn from(form: F) -> Self {
        Self::new(form, Span::default())
    }
}

/// What a parser puts in the place of text that has a syntax error, in order to read on.
impl<F: Default> Default for Node<F> {
    fn default() -> Self {
        F::default().into()
    }
}

impl<F> Clone for Node<F> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<F> Deref for Node<F> {
    type Target = F;

    fn deref(&self) -> &F {
        self.form()
    }
}

impl<F: PartialEq> PartialEq for Node<F> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<F: Eq> Eq for Node<F> {}

impl<F: Hash> Hash for Node<F> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        recurse(|| self.form().hash(state));
    }
}

impl<F: fmt::Debug> fmt::Debug for Node<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<F: PartialEq> PartialEq for Placed<F> {
    fn eq(&self, other: &Self) -> bool {
        self.form == other.form
    }
}

impl<F: fmt::Debug> fmt::Debug for Placed<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.form.fmt(f)
    }
}
