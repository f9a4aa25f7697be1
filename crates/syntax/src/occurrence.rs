//! A name in a program, and what it does there.

use plkit_diagnostics::Span;
use plkit_values::Name;

/// One place where a name stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The name.
    pub name: Name,
    /// Where it was written. A tree knows only the place of the node that it belongs to.
    pub span: Span,
    /// What it does there.
    pub role: Role,
    /// Whether its spelling matters at run time, so that it cannot be renamed. That goes for the
    /// name of a field. It also goes for a use that a record may turn out to hide, whose `role`
    /// holds only if none does.
    pub is_fixed: bool,
}

/// What an [`Occurrence`] does. An index is into the list that it came in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It binds the name.
    Binding {
        /// The binding that it hides.
        shadows: Option<usize>,
    },
    /// It uses a binding.
    Bound {
        /// That binding.
        binder: usize,
    },
    /// It uses a name that the tree does not bind there.
    Free,
}

impl Occurrence {
    /// An occurrence that is not fixed.
    pub fn new(name: &Name, span: Span, role: Role) -> Self {
        Self { name: name.clone(), span, role, is_fixed: false }
    }

    /// Whether only a run can tell what this use refers to.
    pub fn is_undecided(&self) -> bool {
        self.is_fixed && !matches!(self.role, Role::Binding { .. })
    }
}

impl Role {
    /// The role of a use, given the `binder` that is in scope.
    pub fn of_use(binder: Option<usize>) -> Self {
        binder.map_or(Self::Free, |binder| Self::Bound { binder })
    }
}
