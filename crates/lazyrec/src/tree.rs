use std::rc::Rc;

use plkit_syntax::{Node, Occurrence, Part, Tree, Watch};
use plkit_values::{Int, Name};

/// An expression. Build one with `Form::Int(1.into()).into()`, and match on its `form()`.
pub type Expr = Node<Form>;

/// The name that stands in a result for the part of an endless or cyclic record that is cut off.
pub const ELIDED: &str = "…";

/// The abstract syntax.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// `n`
    Int(Int),
    /// `x`
    Id(Name),
    /// `x -> e`
    Fun(Name, Expr),
    /// `e₀ e₁ … eᵢ`. The arguments are one list because `r f x` and `(r f) x` differ when `r` is a
    /// record.
    App(Expr, Rc<[Expr]>),
    /// `{x₁ = e₁, …}`
    Record(Rc<[Node<Field>]>),
}

/// `x = e`
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Field {
    /// `x`
    pub name: Name,
    /// `e`
    pub value: Expr,
}

impl Form {
    /// How many parameters are written in a row at the start of this form, up to a few dozen.
    pub(crate) fn parameters(&self) -> usize {
        const ENOUGH: usize = 32;
        fn body(form: &Form) -> Option<&Form> {
            if let Form::Fun(_, body) = form { Some(body) } else { None }
        }
        std::iter::successors(body(self), |form| body(form)).take(ENOUGH).count()
    }
}

impl Default for Form {
    fn default() -> Self {
        Self::Record(Rc::default())
    }
}

impl Tree for Form {
    fn label(&self) -> &'static str {
        match self {
            Self::Int(..) => "Int",
            Self::Id(..) => "Id",
            Self::Fun(..) => "Fun",
            Self::App(..) => "App",
            Self::Record(..) => "Record",
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Self>)) {
        use Part::{Bind, Child, List, Number, Use};
        match self {
            Self::Int(number) => visit(Number(number)),
            Self::Id(name) => visit(Use(name)),
            Self::Fun(param, body) => [Bind(param), Child(body)].into_iter().for_each(visit),
            Self::App(head, arguments) => {
                visit(Child(head));
                visit(List(arguments));
                Rc::make_mut(arguments).iter_mut().map(Child).for_each(visit);
            }
            Self::Record(fields) => {
                visit(List(fields));
                for node in Rc::make_mut(fields) {
                    let mut field = node.form().clone();
                    visit(Bind(&mut field.name));
                    visit(Child(&mut field.value));
                    *node = Node::new(field, node.span());
                }
            }
        }
    }

    fn occurrences(tree: &Expr, watch: &Watch) -> Vec<Occurrence> {
        crate::scope::occurrences(tree, watch)
    }
}
