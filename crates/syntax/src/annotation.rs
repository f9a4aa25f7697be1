//! Types that are written in a program.

use std::any::Any;
use std::fmt::Display;

use crate::{Node, Tree};

/// A type that is written in a program, such as the `Number => Boolean` of a parameter.
///
/// Declare the types of a language as a tree of their own, with a `Default` that is the simplest
/// type. Any node of that tree is an annotation. Tools use this trait to shrink a type or to change
/// it, without knowing the language.
///
/// ```
/// use plkit_syntax::{Annotation, Node, Operator, Print, Tree};
///
/// #[derive(Clone, Default, Tree, Print)]
/// enum Type {
///     #[default]
///     #[print("Number")]
///     Num,
///     #[print(infix = Operator::right("=>", 1))]
///     Arrow(Node<Type>, Node<Type>),
/// }
///
/// let function = Node::from(Type::Arrow(Type::Num.into(), Type::Num.into()));
/// let mut changed = function.clone();
/// changed.replace_subterm(1, &function);
/// assert_eq!(changed.to_string(), "(Number => Number) => Number");
/// ```
#[diagnostic::on_unimplemented(
    note = "an annotation is a `Node<T>`, where `T` derives `Tree`, `Print` and `Default`"
)]
pub trait Annotation: Display + Any {
    /// The whole type and every type inside it, outermost first.
    fn subterms(&self) -> Vec<Box<dyn Annotation>>;

    /// The simplest type of the language.
    fn simplest(&self) -> Box<dyn Annotation>;

    /// Puts `new` in the place of the [subterm](Self::subterms) at `index`. Nothing changes if there
    /// is no such subterm, or if `new` is from another kind of tree.
    fn replace_subterm(&mut self, index: usize, new: &dyn Annotation);
}

impl<T: Tree + Default> Annotation for Node<T> {
    fn subterms(&self) -> Vec<Box<dyn Annotation>> {
        self.walk().map(|(subterm, _)| Box::new(subterm) as Box<dyn Annotation>).collect()
    }

    fn simplest(&self) -> Box<dyn Annotation> {
        Box::new(Self::default())
    }

    fn replace_subterm(&mut self, index: usize, new: &dyn Annotation) {
        if let Some(new) = (new as &dyn Any).downcast_ref::<Self>() {
            *self = self.with_node_at(index, new);
        }
    }
}
