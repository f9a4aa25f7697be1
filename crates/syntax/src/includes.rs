//! Putting a language together from groups of forms.

/// Forms among which are those of `Group`. This is what lets extensions stack.
///
/// A *group* is an enum of forms that is generic in the form `F` of its children, so that it can be a
/// part of any language. A language includes a group with `#[tree(include)]`, which implements this
/// trait. Code that is written for any `Includes<Group>` then works for that language too.
///
/// ```
/// use plkit_syntax::{Includes, Node, Print, Tree};
///
/// #[derive(Clone, Tree, Print)]
/// #[tree(form = F)]
/// enum Pairs<F: 'static> {
///     #[print("({0}, {1})")]
///     Pair(Node<F>, Node<F>),
///     #[print("{0}.first")]
///     First(Node<F>),
/// }
///
/// /// Works for any language that has pairs.
/// fn twice<F: Includes<Pairs<F>>>(element: Node<F>) -> Node<F> {
///     F::inject(Pairs::Pair(element.clone(), element)).into()
/// }
///
/// // FVAE with pairs.
/// type Form = plkit_fvae::Form<Own>;
///
/// #[derive(Clone, Tree, Print)]
/// #[tree(form = Form)]
/// enum Own {
///     #[tree(include)]
///     Pairs(Pairs<Form>),
/// }
///
/// let pair = twice(Form::Num(7.into()).into());
/// assert_eq!(pair.to_string(), "(7, 7)");
/// assert!(matches!(pair.project(), Some(Pairs::Pair(..))));
/// ```
pub trait Includes<Group>: Sized {
    /// A form of the group, as one of these forms.
    fn inject(form: Group) -> Self;

    /// This form as one of the group, if it is one. The children are shared, and not copied.
    fn project(&self) -> Option<Group>;
}
