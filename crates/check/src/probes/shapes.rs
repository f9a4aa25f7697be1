//! The forms of a language, found by watching its generator, and its plan as trees.

use std::collections::BTreeMap;

use plkit_diagnostics::Limits;
use plkit_semantics::View;
use plkit_syntax::{Node, Part, Tree};
use plkit_values::Name;

use super::plan::{Event, Kind, Plan};
use crate::annotations::{Subterm, simplest_types};
use crate::generate::readable_program;
use crate::{Dice, Generate};

const SAMPLES: usize = 400;
pub(super) const HOLES: [&str; 3] = ["e1", "e2", "e3"];
const BINDERS: [&str; 3] = ["a", "b", "c"];
/// What a form assigns to.
const TARGET: &str = "w";

/// All that probes are made of.
pub(super) struct Shapes<F: 'static> {
    pub(super) forms: Vec<Shape<F>>,
    /// The simplest closed expressions.
    pub(super) leaves: Vec<Node<F>>,
    /// The types in those, if the language has annotations.
    pub(super) types: Vec<Subterm>,
    pub(super) events: Vec<Event<Node<F>>>,
    pub(super) places: Vec<(Node<F>, Vec<Node<F>>)>,
    pub(super) programs: Vec<(String, Node<F>, bool)>,
    pub(super) parse: fn(&str) -> Option<Node<F>>,
}

/// A form with holes for its children.
pub(super) struct Shape<F: 'static> {
    pub(super) tree: Node<F>,
    pub(super) holes: usize,
    pub(super) is_sugar: bool,
    /// Whether it stands for all forms of its constructor, by having the most children.
    pub(super) is_widest: bool,
}

/// A label, and the details that go with it.
type Constructor = Vec<&'static str>;

/// What tells one form from another.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Outline {
    constructor: Constructor,
    children: usize,
    binders: usize,
    has_list: bool,
    uses_name: bool,
}

impl<F: Tree> Shapes<F> {
    pub(super) fn of<L: Generate<Form = F>>() -> Self {
        let parse: fn(&str) -> _ = |text| L::parse(text, &Limits::default()).ok();
        let all = |texts: &[String]| texts.iter().map(|text| parse(text)).collect::<Option<_>>();
        let mut plan = Plan::default();
        L::plan(&mut plan);
        let event = |Event { name, kind, around, operand }: Event<String>| {
            Some(Event { name, kind, around: parse(&around)?, operand: parse(&operand)? })
        };
        let leaves = L::SIMPLEST.iter().flat_map(|text| parse(text));
        let places = plan.places.iter().filter(|(_, values)| values.len() <= HOLES.len());
        let places = places.flat_map(|(template, values)| parse(template).zip(all(values)));
        let programs = plan
            .programs
            .iter()
            .flat_map(|event| Some((event.name.clone(), parse(&event.source)?, event.may_be_slow)));
        let mut shapes = Self {
            forms: Vec::new(),
            leaves: leaves.filter(|leaf| leaf.free_names().is_empty()).collect(),
            types: simplest_types::<L>(),
            events: plan.events.into_iter().flat_map(event).collect(),
            places: places.collect(),
            programs: programs.collect(),
            parse,
        };
        shapes.watch::<L>();
        shapes.add_events_of_names();
        shapes
    }

    fn watch<L: Generate<Form = F>>(&mut self) {
        let Some(holes) = HOLES.into_iter().map(self.parse).collect::<Option<Vec<_>>>() else {
            return;
        };
        let mut dice = Dice::new(0);
        let mut seen = BTreeMap::<Outline, Shape<F>>::new();
        for (node, _) in (0..SAMPLES).flat_map(|_| readable_program::<L>(&mut dice, 30).walk()) {
            let outline = outline(&node);
            let is_known = |leaf: &Node<F>| has_same_constructor(leaf, &node);
            if outline.children == 0 && !outline.uses_name && !self.leaves.iter().any(is_known) {
                self.leaves.push(node.clone());
            }
            if (1..=HOLES.len()).contains(&outline.children) && outline.binders <= BINDERS.len() {
                seen.entry(outline).or_insert_with(|| Shape::new::<L>(&node, &holes));
            }
        }
        let mut widest: BTreeMap<_, _> =
            seen.keys().map(|outline| (outline.constructor.clone(), outline.children)).collect();
        for (Outline { constructor, children, .. }, shape) in seen {
            let is_widest = widest.get(&constructor) == Some(&children)
                && widest.remove(&constructor).is_some();
            self.forms.push(Shape { is_widest, ..shape });
        }
    }

    /// Adds what follows from a form such as `val a = e1; e2`, and from one such as `w = e1`.
    fn add_events_of_names(&mut self) -> Option<()> {
        let [form, value, number, one, free, a, w] =
            ["e", "v", "i", "1", "u", "a", TARGET].map(self.parse);
        let [form, value, number, one, a, w] = [form?, value?, number?, one?, a?, w?];
        let effect = |name: &str, around, operand| Event {
            name: name.into(),
            kind: Kind::Effect,
            around,
            operand,
        };
        self.events.push(effect(FREE_NAME, form.clone(), free?));

        let is_plain = |outline: Outline| {
            (outline.children, outline.binders, outline.has_list) == (2, 1, false)
        };
        let mut trees = self.forms.iter().map(|shape| shape.tree.clone());
        let definition = trees.find(|tree| tree.is_definition() && is_plain(outline(tree)))?;
        let define = |name: &str, init: &Node<F>, body: &Node<F>| {
            let named = definition.rewrite(|part| {
                if let Part::Bind(binder) = part {
                    *binder = name.into();
                }
            });
            fill(&named, &[(HOLES[0], init), (HOLES[1], body)])
        };
        let then = |name, read| define(name, &one, &define("z", &form, read));
        self.events.insert(0, effect("a name", define("a", &value, &form), a.clone()));
        self.events.push(effect("a shadowed name", then("a", &a), define("a", &value, &a)));
        for shape in self.forms.iter_mut().filter(|shape| outline(&shape.tree).uses_name) {
            let write = fill(&shape.tree, &HOLES.map(|hole| (hole, &number)));
            let name = format!("`{write}`");
            self.events.insert(1, effect(&name, then(TARGET, &w), define("z", &write, &value)));
            shape.tree = define(TARGET, &one, &shape.tree);
        }
        Some(())
    }
}

/// The event that shows whether a position is evaluated at all.
pub(super) const FREE_NAME: &str = "a free name";

impl<F: Tree> Shape<F> {
    fn new<L: Generate<Form = F>>(node: &Node<F>, holes: &[Node<F>]) -> Self {
        let mut holes = holes.iter().cloned();
        let mut binders = BINDERS.into_iter().map(Name::from);
        let tree = node.rewrite(|part| match part {
            Part::Child(child) => holes.next().into_iter().for_each(|hole| *child = hole),
            Part::Bind(name) => binders.next().into_iter().for_each(|binder| *name = binder),
            Part::Use(name) => *name = TARGET.into(),
            Part::Number(number) => *number = 1.into(),
            Part::Annotation(annotation) => annotation.replace_subterm(0, &*annotation.simplest()),
            _ => {}
        });
        let is_sugar = L::show_core(&tree, View::Text) != tree.to_string();
        Self { tree, holes: node.children().len(), is_sugar, is_widest: false }
    }
}

impl<F: Tree> Event<Node<F>> {
    /// The whole program, in which `value` suits the position.
    pub(super) fn around(&self, form: &Node<F>, value: &Node<F>) -> Node<F> {
        fill(&self.around, &[("e", form), ("v", value)])
    }

    /// The operand for the position with this `number`.
    pub(super) fn operand(&self, value: &Node<F>, number: &Node<F>) -> Node<F> {
        fill(&self.operand, &[("v", value), ("i", number)])
    }
}

/// `template` with a tree in the place of each variable that is one of the `holes`.
pub(crate) fn fill<F: Tree>(template: &Node<F>, holes: &[(&str, &Node<F>)]) -> Node<F> {
    let name = template.variable();
    match holes.iter().find(|(hole, _)| Some(*hole) == name.as_deref()) {
        Some((_, tree)) => (*tree).clone(),
        None => template.map_children(|child| fill(child, holes)),
    }
}

/// `form` with these `children` in its holes.
pub(super) fn apply<F: Tree>(form: &Node<F>, children: &[Node<F>]) -> Node<F> {
    fill(form, &Vec::from_iter(HOLES.into_iter().zip(children)))
}

pub(super) fn has_same_constructor<F: Tree>(one: &Node<F>, other: &Node<F>) -> bool {
    outline(one).constructor == outline(other).constructor
}

fn outline<F: Tree>(node: &Node<F>) -> Outline {
    let mut outline = Outline { constructor: vec![node.label()], ..Outline::default() };
    node.inspect(|part| match part {
        Part::Child(_) => outline.children += 1,
        Part::Bind(_) => outline.binders += 1,
        Part::Use(_) => outline.uses_name = true,
        Part::List(_) => outline.has_list = true,
        Part::Detail(detail) => outline.constructor.push(detail),
        _ => {}
    });
    outline
}
