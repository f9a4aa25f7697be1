//! What each name in a tree refers to, for any language.

mod renaming;

use std::collections::{BTreeSet, HashMap};

use plkit_diagnostics::{Limits, Result, Span};
use plkit_values::{Charge, Env, Name, recurse};

use crate::{Node, Part, Token, Tokens, Tree, Watch};

/// A token's own text, its place, its occurrence, and that as a row of a table.
const BYTES_TO_LIST_A_TOKEN: usize = 400;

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

impl<F: Tree> Node<F> {
    /// Every name in the tree with its role under static scoping, in the order of the parts.
    pub fn occurrences(&self) -> Vec<Occurrence> {
        let mut limits = Limits::default();
        (limits.memory, limits.stack) = (usize::MAX, usize::MAX);
        F::occurrences(self, &Watch::new(&limits))
    }

    /// The names that the tree uses where it does not bind them.
    pub fn free_names(&self) -> BTreeSet<Name> {
        self.occurrences()
            .into_iter()
            .filter(|occurrence| occurrence.role == Role::Free)
            .map(|occurrence| occurrence.name)
            .collect()
    }
}

impl Tokens {
    /// The occurrences of the tree that `parse` makes of these tokens, in the order of the text and
    /// each with its own place. Names that the parser makes up are left out.
    pub fn occurrences<F: Tree>(
        mut self,
        parse: impl FnOnce(&Self) -> Result<Node<F>>,
    ) -> Result<Vec<Occurrence>> {
        let watch = Watch::since(self.started, &self.limits);
        let _listing = Charge::new(self.list.len() * BYTES_TO_LIST_A_TOKEN);
        watch.check(Span::default())?;
        // A tree does not keep the places of names. But if each token has its own copy of its text,
        // the address of a name in the tree tells which token it came from.
        self.list.iter_mut().for_each(|token| token.text = token.text().into());
        let place = |token: &Token| (token.text.as_ptr(), token.span);
        let places = HashMap::<_, _>::from_iter(self.list.iter().map(place));
        let tree = parse(&self)?;
        let all = F::occurrences(&tree, &watch);
        watch.verdict()?;
        let span_of = |index: usize| places.get(&all[index].name.as_ptr()).copied();

        let mut written =
            Vec::from_iter((0..all.len()).filter_map(|index| Some((span_of(index)?, index))));
        written.sort_by_key(|(span, _)| span.start);
        written.dedup_by_key(|(span, _)| *span);
        let renumber = |index: usize| {
            written.binary_search_by_key(&span_of(index)?.start, |(span, _)| span.start).ok()
        };
        let in_text = |&(span, index): &(Span, usize)| {
            let role = match all[index].role {
                Role::Binding { shadows } => Role::Binding { shadows: shadows.and_then(renumber) },
                Role::Bound { binder } => Role::of_use(renumber(binder)),
                Role::Free => Role::Free,
            };
            Occurrence { span, role, ..all[index].clone() }
        };
        Ok(written.iter().map(in_text).collect())
    }
}

pub(crate) fn by_parts<F: Tree>(tree: &Node<F>, watch: &Watch) -> Vec<Occurrence> {
    let mut found = Vec::new();
    resolve(tree, Env::new(), &mut found, watch);
    found
}

fn resolve<F: Tree>(
    node: &Node<F>,
    outside: Env<usize>,
    found: &mut Vec<Occurrence>,
    watch: &Watch,
) {
    // A node that is shared counts each time, so there may be far more names than nodes.
    let so_far = Charge::new(size_of_val(&found[..]));
    if !watch.allows(node.span()) {
        return;
    }
    drop(so_far);
    let mut scopes = vec![outside];
    node.inspect(|part| {
        let scope = scopes.last().cloned().unwrap_or_default();
        match part {
            Part::Child(child) => recurse(|| resolve(child, scope, found, watch)),
            Part::Use(name) => {
                found.push(Occurrence::new(name, node.span(), Role::of_use(scope.get(name))));
            }
            Part::Bind(name) => {
                scopes.push(scope.bind(&*name, found.len()));
                found.push(Occurrence::new(
                    name,
                    node.span(),
                    Role::Binding { shadows: scope.get(name) },
                ));
            }
            Part::Unbind(bindings) => scopes.truncate(scopes.len().saturating_sub(bindings)),
            Part::Number(_) | Part::Detail(_) | Part::List(_) => {}
        }
    });
}
