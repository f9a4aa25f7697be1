//! Walking any language's tree.

mod resolution;

use std::{collections::HashSet, convert::Infallible, fmt, rc::Rc};

use plkit_values::{Int, Name, recurse};

use crate::{Annotation, LimitChecker, Node, Occurrence, Print};

/// A form whose parts can be listed. That is all that outlines and shrinking need to know.
///
/// `F` is the form of the children. It differs from `Self` only in an extension of a language.
///
/// # Deriving it
///
/// ```
/// use plkit_syntax::{Node, Print, Tree};
/// use plkit_values::{Int, Name};
///
/// #[derive(Clone, Tree, Print)]
/// enum Form {
///     #[print("{0}")]
///     Num(Int),
///     #[print("{0}")]
///     Id(#[tree(uses)] Name),
///     #[tree(definition)]
///     #[print("let {name} = {init}; {body}")]
///     Let {
///         #[tree(binds = body)]
///         name: Name,
///         init: Node<Form>,
///         body: Node<Form>,
///     },
/// }
///
/// let x = Node::from(Form::Id("x".into()));
/// let tree = Node::from(Form::Let { name: "x".into(), init: x.clone(), body: x });
/// assert_eq!(tree.rename_bound(["y".into()]).to_string(), "let y = x; y");
/// ```
///
/// Write the fields in the order of evaluation. A field without an attribute is a child, unless its
/// type is `Int` or `bool`. Any field may be a list, `Vec<T>` or `Rc<[T]>`.
///
/// | `#[tree(…)]` on a field | The field is |
/// |---|---|
/// | `uses` | A name that is looked up |
/// | `binds` | A name that is bound in all later fields |
/// | `binds = body`, `binds = 2` | A name that is bound only in that later field |
/// | `verbatim` | A name that is no variable, such as that of a type or of a record's field |
/// | `annotation` | A type: a `Node` of another tree. See [`Annotation`] |
/// | `parts` | A struct that derives `Tree` too, such as a parameter with its type, or a case of a `match`. A name that it `binds` is also bound in the later fields of the form |
/// | `detail = function` | A `Copy` value such as an operator, whose word `function` gives |
/// | `skip` | No part: no tool looks at it |
///
/// | `#[tree(…)]` on a variant | The variant |
/// |---|---|
/// | `definition` | Is a [definition](Self::is_definition) |
/// | `label = "Rec"` | Has this [label](Self::label), and not its own name |
/// | `with = function` | Has its parts visited by `function(&mut field, …, visit)` |
/// | `include` | Holds a group of forms that was declared elsewhere. See [`Includes`](crate::Includes) |
/// | `extension` | Holds a type parameter: whatever forms an extension adds |
///
/// On the enum, `#[tree(form = Type)]` says that the children are `Node<Type>`s. If `Type` is the
/// enum's one type parameter, the enum also gets a method `map_children`, which moves a form into the
/// tree of another language.
#[diagnostic::on_unimplemented(
    note = "derive `Tree`, and add `#[tree(form = …)]` if the children are nodes of another type"
)]
pub trait Tree<F: 'static = Self>: Print + Clone {
    /// The constructor's name, which is also the default name of its rule in a derivation.
    fn label(&self) -> &'static str;

    /// Hands each part to `visit`, in the order of evaluation.
    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, F>));

    /// Whether the form leads on to its last child, as `val x = 1; e` and `e₁; e` do. That child is
    /// evaluated last, sees what the form binds, and gives its value. In a session it may be left out.
    fn is_definition(&self) -> bool {
        false
    }

    /// The role of each name in `tree`, in the order of the parts. By default that follows from
    /// [`parts`](Self::parts). A language whose scopes do not nest like its forms works it out itself.
    /// If `checker` finds a limit exceeded, the result is thrown away.
    fn occurrences(tree: &Node<F>, checker: &LimitChecker) -> Vec<Occurrence>
    where
        F: Tree,
    {
        resolution::occurrences(tree, checker)
    }
}

/// A field that is a subexpression. Derived code uses this trait only for the sake of its error message.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "a field without an attribute must be a subexpression, `Node<{F}>`",
    label = "this is no subexpression",
    note = "mark a type with `#[tree(annotation)]`, a struct with `#[tree(parts)]`, and anything else with `#[tree(skip)]`"
)]
pub trait Child<F> {
    fn as_part(&mut self) -> Part<'_, F>;
}

impl<F> Child<F> for Node<F> {
    fn as_part(&mut self) -> Part<'_, F> {
        Part::Child(self)
    }
}

/// A part of a form.
#[non_exhaustive]
pub enum Part<'a, F: 'static> {
    /// A subexpression.
    Child(&'a mut Node<F>),
    /// A name that is looked up.
    Use(&'a mut Name),
    /// A name that is bound in the later parts of this form.
    Bind(&'a mut Name),
    /// The end of the scope of this form's most recent bindings, and how many they are.
    Unbind(usize),
    /// A number.
    Number(&'a mut Int),
    /// Something else that tells two forms of one label apart, such as an operator.
    Detail(&'static str),
    /// A list that may lose items. The parts of its items follow.
    List(&'a mut dyn List),
    /// A type that is written in the program.
    Annotation(&'a mut dyn Annotation),
    /// A name that is no variable, such as that of a type. Tools show it, and never change it.
    Verbatim(&'a Name),
}

/// A list of arguments, parameters, elements or definitions.
pub trait List {
    /// The number of items.
    fn count(&self) -> usize;

    /// Takes out the item at `index`, which is below [`count`](Self::count).
    fn drop_item(&mut self, index: usize);
}

impl<T> List for Vec<T> {
    fn count(&self) -> usize {
        self.len()
    }

    fn drop_item(&mut self, index: usize) {
        self.remove(index);
    }
}

impl<T: Clone> List for Rc<[T]> {
    fn count(&self) -> usize {
        self.len()
    }

    fn drop_item(&mut self, index: usize) {
        *self = [&self[..index], &self[index + 1..]].concat().into();
    }
}

impl<'a, F> Part<'a, F> {
    /// Visits a list of subexpressions.
    pub fn children(nodes: &'a mut Vec<Node<F>>, visit: &mut dyn FnMut(Part<'_, F>)) {
        visit(Part::List(nodes));
        nodes.iter_mut().for_each(|node| visit(Part::Child(node)));
    }

    /// Visits a list of names that are bound.
    pub fn binders(names: &'a mut Rc<[Name]>, visit: &mut dyn FnMut(Part<'_, F>)) {
        visit(Part::List(names));
        Rc::make_mut(names).iter_mut().for_each(|name| visit(Part::Bind(name)));
    }
}

impl<F: Tree> Node<F> {
    /// A copy of this node, after `change` has been at each of its own parts.
    pub fn rewrite(&self, mut change: impl FnMut(Part<'_, F>)) -> Self {
        let mut form = self.form().clone();
        form.parts(&mut change);
        Self::new(form, self.span())
    }

    /// Shows each of this node's own parts to `look`. Changes to them are discarded.
    pub fn inspect(&self, mut look: impl FnMut(Part<'_, F>)) {
        self.form().clone().parts(&mut look);
    }

    /// The subexpressions, in order.
    pub fn children(&self) -> Vec<Self> {
        let mut children = Vec::new();
        self.inspect(|part| {
            if let Part::Child(child) = part {
                children.push(child.clone());
            }
        });
        children
    }

    /// A copy of this node, with what `change` makes of each subexpression. It may recurse to any
    /// depth.
    pub fn map_children(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        self.rewrite(|part| {
            if let Part::Child(child) = part {
                *child = recurse(|| change(child));
            }
        })
    }

    /// A copy of the whole tree with what `change` makes of each name, in the order of the parts. Unlike
    /// [`rename_bound`](Self::rename_bound), it does not look at what a name refers to.
    pub fn map_names(&self, change: &mut dyn FnMut(&Name) -> Name) -> Self {
        self.rewrite(|part| match part {
            Part::Child(child) => *child = recurse(|| child.map_names(change)),
            Part::Use(name) | Part::Bind(name) => *name = change(name),
            _ => {}
        })
    }

    /// Every node of the tree with its depth, parents first, starting with this one at depth 0.
    pub fn walk(&self) -> impl Iterator<Item = (Self, usize)> + use<F> {
        let mut waiting = vec![(self.clone(), 0)];
        std::iter::from_fn(move || {
            let (node, depth) = waiting.pop()?;
            waiting.extend(node.children().into_iter().rev().map(|child| (child, depth + 1)));
            Some((node, depth))
        })
    }

    /// A copy of the tree with `new` in the place of the node at `index` of its [`walk`](Self::walk).
    pub fn with_node_at(&self, index: usize, new: &Self) -> Self {
        /// `to_skip` counts the nodes that come before the one to replace. After that it is `None`.
        fn replace<F: Tree>(node: &Node<F>, to_skip: &mut Option<usize>, new: &Node<F>) -> Node<F> {
            let Some(count) = *to_skip else { return node.clone() };
            *to_skip = count.checked_sub(1);
            if count == 0 {
                new.clone()
            } else {
                node.map_children(|child| replace(child, to_skip, new))
            }
        }
        replace(self, &mut Some(index), new)
    }

    /// The name that this node looks up, if it is a variable.
    pub fn variable(&self) -> Option<Name> {
        let mut variable = None;
        let mut is_leaf = true;
        self.inspect(|part| match part {
            Part::Use(name) => variable = Some(name.clone()),
            Part::Child(_) => is_leaf = false,
            _ => {}
        });
        variable.filter(|_| is_leaf)
    }

    /// Every name that the tree binds or looks up.
    pub fn names(&self) -> HashSet<Name> {
        let mut names = HashSet::new();
        for (node, _) in self.walk() {
            node.inspect(|part| {
                if let Part::Use(name) | Part::Bind(name) = part {
                    names.insert(name.clone());
                }
            });
        }
        names
    }

    /// The tree, one node on each line. Past 40 levels, a number takes the place of indentation.
    pub fn outline(&self) -> String {
        self.outlined().to_string()
    }

    /// The [`outline`](Self::outline), to be written line by line.
    pub fn outlined(&self) -> impl fmt::Display {
        const DEEPEST_INDENT: usize = 40;
        let line = |f: &mut fmt::Formatter<'_>, node: Self, depth: usize| {
            let indent = 2 * depth.min(DEEPEST_INDENT);
            write!(f, "{}{:indent$}", if depth == 0 { "" } else { "\n" }, "")?;
            if depth > DEEPEST_INDENT {
                write!(f, "[{depth}] ")?;
            }
            let mut written = f.write_str(node.label());
            node.inspect(|part| {
                written = written.and_then(|()| match part {
                    Part::Use(name) | Part::Bind(name) => write!(f, " {name}"),
                    Part::Verbatim(name) => write!(f, " {name}"),
                    Part::Number(number) => write!(f, " {number}"),
                    Part::Detail(detail) => write!(f, " {detail}"),
                    Part::Annotation(annotation) => write!(f, " : {annotation}"),
                    Part::Child(_) | Part::Unbind(_) | Part::List(_) => Ok(()),
                });
            });
            written
        };
        fmt::from_fn(move |f| self.walk().try_for_each(|(node, depth)| line(f, node, depth)))
    }
}

impl<F: 'static> Tree<F> for Infallible {
    fn label(&self) -> &'static str {
        match *self {}
    }

    fn parts(&mut self, _: &mut dyn FnMut(Part<'_, F>)) {
        match *self {}
    }
}
