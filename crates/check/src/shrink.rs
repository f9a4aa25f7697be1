//! Making a failing program smaller, in any language.
//!
//! proptest's own combinators never replace a node by its child, and so stop far from the minimum.

use std::collections::HashSet;

use plkit_diagnostics::Limits;
use plkit_syntax::{Node, Part, Tree};
use plkit_values::{Int, Name};

use crate::Generate;
use crate::annotations::with_simpler_types;

/// Proposes ever smaller programs. Each is shorter than the last accepted one, or as long and
/// earlier in the alphabet, so the proposals come to an end.
pub(crate) struct Shrinker<L: Generate> {
    best: (usize, String),
    candidates: Box<dyn Iterator<Item = Node<L::Form>>>,
    tried: HashSet<String>,
    simplest: Vec<Node<L::Form>>,
}

/// A way to change one node, given the simplest expressions and the program's variables.
type Edit<F> = fn(&Node<F>, &[Node<F>]) -> Vec<Node<F>>;

impl<L: Generate> Shrinker<L> {
    pub(crate) fn new(program: Node<L::Form>) -> Self {
        let simplest = L::SIMPLEST.iter().flat_map(|text| L::parse(text, &Limits::default()));
        let mut shrinker = Self {
            best: Default::default(),
            candidates: Box::new(std::iter::empty()),
            tried: HashSet::new(),
            simplest: simplest.collect(),
        };
        shrinker.accept(program);
        shrinker
    }

    /// The next program to try, as a tree and as text.
    pub(crate) fn propose(&mut self) -> Option<(Node<L::Form>, String)> {
        self.candidates.find_map(|candidate| {
            let text = candidate.to_string();
            let is_new = (text.len(), &text) < (self.best.0, &self.best.1)
                && self.tried.insert(text.clone());
            // An edit may leave no program, such as a pattern of one name.
            let tree = is_new.then(|| L::parse(&text, &Limits::default()).ok())??;
            Some((tree, text))
        })
    }

    /// Goes on from `program`, which still fails.
    pub(crate) fn accept(&mut self, program: Node<L::Form>) {
        let text = program.to_string();
        self.best = (text.len(), text);
        self.candidates = Box::new(candidates(program, self.simplest.clone()));
    }
}

/// The boldest changes come first, and each kind starts at the root.
fn candidates<F: Tree>(
    program: Node<F>,
    mut leaves: Vec<Node<F>>,
) -> impl Iterator<Item = Node<F>> {
    let nodes = Vec::from_iter(program.walk().map(|(node, _)| node));
    let mut seen = HashSet::new();
    let is_new_variable = |node: &&Node<F>| node.variable().is_some_and(|name| seen.insert(name));
    leaves.extend(nodes.iter().filter(is_new_variable).cloned());
    let edits: [Edit<F>; 7] =
        [children, shorter_lists, inlined, leaf, grandchildren, simpler_numbers, swapped];
    let count = nodes.len();
    let places = edits.into_iter().flat_map(move |edit| (0..count).map(move |index| (edit, index)));
    let whole = program.clone();
    let local = places.flat_map(move |(edit, index)| {
        let program = program.clone();
        let changes = edit(&nodes[index], &leaves).into_iter();
        changes.map(move |changed| program.with_node_at(index, &changed))
    });
    let global_edits = [matching_drops, with_simpler_types, renamings];
    local.chain(global_edits.into_iter().flat_map(move |edit| edit(&whole)))
}

/// `tree` after `change` has been at every part of every node.
fn everywhere<F: Tree>(tree: &Node<F>, change: &impl Fn(Part<'_, F>)) -> Node<F> {
    tree.map_children(|child| everywhere(child, change)).rewrite(change)
}

fn children<F: Tree>(node: &Node<F>, _: &[Node<F>]) -> Vec<Node<F>> {
    node.children()
}

fn grandchildren<F: Tree>(node: &Node<F>, _: &[Node<F>]) -> Vec<Node<F>> {
    const ENOUGH: usize = 40;
    node.walk().filter(|(_, depth)| *depth > 1).map(|(below, _)| below).take(ENOUGH).collect()
}

fn leaf<F: Tree>(_: &Node<F>, leaves: &[Node<F>]) -> Vec<Node<F>> {
    leaves.to_vec()
}

/// Two children in each other's place, which can open the way for another change.
fn swapped<F: Tree>(node: &Node<F>, _: &[Node<F>]) -> Vec<Node<F>> {
    let mut reversed = node.children();
    vec![node.map_children(|child| reversed.pop().unwrap_or_else(|| child.clone()))]
}

/// A body without its binding, with a neighbouring expression in the place of the name.
fn inlined<F: Tree>(node: &Node<F>, _: &[Node<F>]) -> Vec<Node<F>> {
    let values = node.children();
    let mut results = Vec::new();
    for binder in [node].into_iter().chain(&values) {
        let mut names = Vec::new();
        binder.inspect(|part| {
            if let Part::Bind(name) = part {
                names.push(name.clone());
            }
        });
        let Some(body) = binder.children().pop() else { continue };
        for name in names {
            results.extend(values.iter().filter_map(|value| body.substitute(&name, value)));
        }
    }
    results
}

/// The lengths of the node's own lists.
fn lists<F: Tree>(node: &Node<F>) -> Vec<usize> {
    let mut lengths = Vec::new();
    node.inspect(|part| {
        if let Part::List(list) = part {
            lengths.push(list.count());
        }
    });
    lengths
}

/// The node without one item of one of its lists, in each way.
pub(crate) fn shorter_lists<F: Tree>(node: &Node<F>, _: &[Node<F>]) -> Vec<Node<F>> {
    let without = |(list, item)| {
        let mut lists = 0..;
        node.rewrite(|part| match part {
            Part::List(items) if lists.next() == Some(list) => items.drop_item(item),
            _ => {}
        })
    };
    let lists = lists(node).into_iter().enumerate();
    lists
        .flat_map(|(list, length)| (0..length).map(move |item| (list, item)))
        .map(without)
        .collect()
}

/// Drops one position from all lists of one length: a parameter goes together with its arguments.
fn matching_drops<F: Tree>(program: &Node<F>) -> Vec<Node<F>> {
    let mut lengths = Vec::from_iter(program.walk().flat_map(|(node, _)| lists(&node)));
    lengths.sort_unstable();
    lengths.dedup();
    let without = |(length, item)| {
        everywhere(program, &|part| match part {
            Part::List(items) if items.count() == length => items.drop_item(item),
            _ => {}
        })
    };
    let items = lengths.into_iter().flat_map(|length| (0..length).map(move |item| (length, item)));
    items.map(without).collect()
}

fn simpler_numbers<F: Tree>(node: &Node<F>, _: &[Node<F>]) -> Vec<Node<F>> {
    let steps: [fn(&Int) -> Option<Int>; 7] = [
        |_| Some(1.into()),
        |_| Some(2.into()),
        |_| Some(3.into()),
        |number| Some(-number),
        |number| number.checked_div(&1_000.into()),
        |number| number.checked_div(&10.into()),
        |number| number.checked_div(&2.into()),
    ];
    let simplify = |step: fn(&Int) -> Option<Int>| {
        node.rewrite(|part| {
            if let Part::Number(number) = part {
                *number = step(number).unwrap_or_default();
            }
        })
    };
    steps.map(simplify).into()
}

/// Each long name, everywhere, as a letter that the program does not have yet.
fn renamings<F: Tree>(program: &Node<F>) -> Vec<Node<F>> {
    let names = program.names();
    let letters = "xyzabcdefgh".chars().map(|letter| Name::from(letter.to_string()));
    let Some(letter) = letters.into_iter().find(|letter| !names.contains(letter)) else {
        return vec![];
    };
    let mut long = Vec::from_iter(names.into_iter().filter(|name| name.len() > 1));
    long.sort();
    let rename = |old: Name| {
        everywhere(program, &|part| match part {
            Part::Use(name) | Part::Bind(name) if *name == old => *name = letter.clone(),
            _ => {}
        })
    };
    long.into_iter().map(rename).collect()
}
