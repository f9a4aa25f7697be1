//! The forms of a language, found by watching its generator.

use std::collections::BTreeMap;

use plkit_diagnostics::Limits;
use plkit_syntax::{Node, Part, Tree};
use plkit_values::Int;

use crate::names::predefined_names;
use crate::shrink::shorter_lists;
use crate::{Dice, Generate};

/// What stands for each name in a form.
pub(super) const PLACEHOLDER: &str = "x";
const SAMPLES: usize = 600;
/// Enough for one arrow in the annotations of a form. Each type makes another form.
const MOST_EXTRA_TYPE_NODES: usize = 2;

/// A node whose children and names are still to be chosen.
#[derive(Clone)]
pub(super) struct Template<F: 'static> {
    node: Node<F>,
    pub(super) children: usize,
    /// What the node itself adds to the size of a program.
    pub(super) size: usize,
}

impl<F: Tree> Template<F> {
    pub(super) fn with_children(&self, children: Vec<Node<F>>) -> Node<F> {
        let mut children = children.into_iter();
        self.node.map_children(|old| children.next().unwrap_or_else(|| old.clone()))
    }

    fn new(node: Node<F>) -> Self {
        Self { children: node.children().len(), size: own_size(&node), node }
    }
}

/// 1, or the number of names that the node binds if those are more. Each of its annotations adds what it
/// has beyond one node.
pub(super) fn own_size<F: Tree>(node: &Node<F>) -> usize {
    let mut binders = 0;
    node.inspect(|part| binders += usize::from(matches!(part, Part::Bind(_))));
    binders.max(1) + extra_type_nodes(node)
}

fn extra_type_nodes<F: Tree>(node: &Node<F>) -> usize {
    let mut count = 0;
    node.inspect(|part| {
        if let Part::Annotation(annotation) = part {
            count += annotation.subterms().len() - 1;
        }
    });
    count
}

/// A template for each form of `L`, in a fixed order.
pub(super) fn forms<L: Generate>() -> Vec<Template<L::Form>> {
    let parse = |text: &str| L::parse(text, &Limits::default()).ok();
    let simplest = Vec::from_iter(L::SIMPLEST.iter().flat_map(|text| parse(text)));
    let Some(leaf) = simplest.iter().find(|tree| tree.children().is_empty()) else {
        return Vec::new();
    };
    let mut nodes = sample_nodes::<L>();
    nodes.extend(simplest.iter().cloned());

    // A shorter list may leave no program, such as a tuple of one element.
    let reads_back = |node: &Node<L::Form>| {
        parse(&node.to_string()).is_some_and(|parsed| parsed.outline() == node.outline())
    };
    let patterns = one_of_each_form(nodes, leaf).filter(reads_back);
    let patterns = patterns.map(|node| node.map_names(&mut |_| PLACEHOLDER.into()));
    let predefined = predefined_names::<L>().into_iter().flat_map(|name| parse(&name));
    patterns.chain(predefined).map(Template::new).collect()
}

/// The nodes of many random programs.
fn sample_nodes<L: Generate>() -> Vec<Node<L::Form>> {
    let mut dice = Dice::new(0);
    let generated = (0..SAMPLES).flat_map(|_| L::generate(&mut dice, 30).walk());
    let nodes = generated.map(|(node, _)| node).filter(has_only_small_indices);
    nodes.filter(|node| extra_type_nodes(node) <= MOST_EXTRA_TYPE_NODES).collect()
}

/// One node for each form among `nodes`, and for each shorter list, with `leaf` for all its children.
fn one_of_each_form<F: Tree>(
    mut nodes: Vec<Node<F>>,
    leaf: &Node<F>,
) -> impl Iterator<Item = Node<F>> {
    let mut seen = BTreeMap::new();
    while let Some(node) = nodes.pop() {
        let with_leaves = node.map_children(|_| leaf.clone());
        let pattern = with_leaves.map_names(&mut |_| PLACEHOLDER.into());
        let key = (pattern.to_string(), pattern.outline());
        if seen.insert(key, with_leaves.clone()).is_none() {
            nodes.extend(shorter_lists(&with_leaves, &[]));
        }
    }
    seen.into_values()
}

/// Whether the node's own numbers are worth a form each. Those of a literal are not, since the
/// simplest literals stand for all. The index of a projection is, up to 3.
fn has_only_small_indices<F: Tree>(node: &Node<F>) -> bool {
    let mut is_small = true;
    node.inspect(|part| {
        if let Part::Number(number) = part {
            let range = Int::from(0)..=Int::from(3);
            is_small &= !node.children().is_empty() && range.contains(number);
        }
    });
    is_small
}
