//! A state as SVG: columns of cards, with arrows between them.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Display;

use super::escape;

/// In pixels: a character, a line, the space inside a card, and the spaces between cards.
const CHARACTER: f64 = 8.5;
const LINE: usize = 20;
const PADDING: usize = 6;
const BELOW: usize = 16;
const BESIDE: usize = 84;
/// Arrows start this far below the middle of a line and end as far above it, so that none seems two-way.
const APART: usize = 5;

/// The columns, from the left. The first three are a band of their own, above the others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Column {
    Handlers,
    Tasks,
    Values,
    Closures,
    Shared,
    Environments,
    Store,
}

#[derive(Default)]
pub(super) struct Scene {
    /// The cards of each column, and how many are left out.
    columns: BTreeMap<Column, (Vec<Card>, usize)>,
    /// The title of the environment that is in use.
    pub(super) current: Option<String>,
}

pub(super) struct Card {
    pub(super) title: String,
    pub(super) order: usize,
    pub(super) rows: Vec<Row>,
    /// The title of the environment that it extends.
    pub(super) parent: Option<String>,
}

pub(super) struct Row {
    /// What tells it from others of the same text.
    pub(super) key: String,
    pub(super) text: String,
    /// The titles of the cards that it refers to.
    pub(super) targets: Vec<String>,
}

/// Where an arrow may start or end: the edges of a card, at some height.
#[derive(Clone, Copy)]
struct Anchor {
    column: Column,
    left: usize,
    right: usize,
    y: usize,
}

#[derive(Default)]
struct Drawing<'s> {
    cards: String,
    /// Where the arrows to each card end, and its bottom.
    anchors: HashMap<&'s str, (Anchor, usize)>,
    arrows: Vec<(Anchor, &'s str, &'static str)>,
}

impl Card {
    pub(super) fn new(title: impl Display) -> Self {
        Self { title: title.to_string(), order: 0, rows: Vec::new(), parent: None }
    }
}

impl Row {
    pub(super) fn of(text: String) -> Self {
        Self { key: String::new(), text, targets: Vec::new() }
    }
}

impl Column {
    /// Its heading, and the characters of a line in it.
    fn look(self) -> (&'static str, usize) {
        match self {
            Self::Handlers => ("Handlers", 30),
            Self::Tasks => ("Work to do", 50),
            Self::Values => ("Values", 22),
            Self::Closures => ("Closures", 42),
            Self::Shared => ("Shared arguments and fields", 70),
            Self::Environments => ("Environments", 32),
            Self::Store => ("Store", 20),
        }
    }

    fn is_upper(self) -> bool {
        self <= Self::Values
    }
}

impl Scene {
    pub(super) fn add(&mut self, column: Column, card: Card) {
        let cards = &mut self.columns.entry(column).or_default().0;
        cards.insert(cards.partition_point(|other| other.order <= card.order), card);
    }

    pub(super) fn count(&self, column: Column) -> usize {
        self.columns.get(&column).map_or(0, |(cards, _)| cards.len())
    }

    pub(super) fn leave_out(&mut self, column: Column, count: usize) {
        if count > 0 {
            self.columns.entry(column).or_default().1 += count;
        }
    }

    /// The picture, in which what was not there `before` stands out.
    pub(super) fn draw(&self, before: Option<&Self>) -> String {
        let old =
            before.iter().flat_map(|picture| picture.columns.values()).flat_map(|(cards, _)| cards);
        let old = HashSet::<_>::from_iter(
            old.flat_map(|card| card.rows.iter().map(|row| (&card.title, &row.key, &row.text))),
        );
        let is_new = |card: &Card, row: &Row| {
            before.is_some() && !old.contains(&(&card.title, &row.key, &row.text))
        };

        let mut drawing = Drawing::default();
        let mut width = 0;
        let mut height = 0;
        for is_upper in [true, false] {
            let mut left = 2;
            let top = height;
            for (column, (cards, more)) in
                self.columns.iter().filter(|(column, _)| column.is_upper() == is_upper)
            {
                let (heading, characters) = column.look();
                let widest = |texts: &mut dyn Iterator<Item = &String>| {
                    texts.map(|text| text.chars().count()).max().unwrap_or(0)
                };
                let gutter =
                    pixels(widest(&mut cards.iter().map(|card| &card.title))) + 2 * PADDING;
                let inner =
                    widest(&mut cards.iter().flat_map(|card| &card.rows).map(|row| &row.text))
                        .min(characters);
                let right = left + gutter + pixels(inner) + 2 * PADDING;
                drawing.cards += &text("heading", left, top + 15, heading);
                let mut at = Anchor { column: *column, left, right, y: top + LINE + PADDING };
                for card in cards {
                    let is_current = Some(&card.title) == self.current.as_ref();
                    at.y =
                        drawing.card(card, at, (gutter, characters, is_current), &is_new) + BELOW;
                }
                if *more > 0 {
                    drawing.cards += &text("heading", left, at.y + 12, &format!("… {more} more"));
                    at.y += LINE;
                }
                left = right.max(left + 7 * heading.len()) + BESIDE;
                width = width.max(left - BESIDE / 3);
                height = height.max(at.y + PADDING);
            }
        }
        if width == 0 {
            return String::new();
        }
        let arrows = drawing.arrows();
        format!(
            "<svg width=\"{width}\" height=\"{height}\" role=\"group\" aria-label=\"The state\">{arrows}{}</svg>",
            drawing.cards
        )
    }
}

impl<'s> Drawing<'s> {
    /// Draws `card` with its top `at` some place, and gives its bottom.
    fn card(
        &mut self,
        card: &'s Card,
        at: Anchor,
        (gutter, characters, is_current): (usize, usize, bool),
        is_new: &dyn Fn(&Card, &Row) -> bool,
    ) -> usize {
        let mut inside = String::new();
        let mut y = at.y + 2;
        for row in &card.rows {
            let lines = wrap(&row.text, characters);
            if is_new(card, row) {
                inside += &rectangle(
                    "changed",
                    [at.left + gutter, y, at.right - 2, y + LINE * lines.len()],
                );
            }
            let anchor = Anchor { y: y + LINE / 2 + APART, ..at };
            self.arrows.extend(row.targets.iter().map(|target| (anchor, target.as_str(), "arrow")));
            for line in lines {
                inside += &text("", at.left + gutter + PADDING, y + 15, &line);
                y += LINE;
            }
        }
        let top = Anchor { y: at.y + 2 + LINE / 2, ..at };
        self.anchors.insert(&card.title, (Anchor { y: top.y - APART, ..at }, y + 2));
        match card.parent.as_deref() {
            Some(parent)
                if self.anchors.get(parent).is_some_and(|anchor| anchor.1 + BELOW == at.y) =>
            {
                let x = at.left + gutter / 2;
                let end = at.y - BELOW;
                self.cards += &format!(
                    "<path class=\"arrow parent\" d=\"M{x} {}V{end}m-4 7L{x} {end}l4 7\"/>",
                    at.y
                );
            }
            parent => self
                .arrows
                .extend(parent.map(|target| (Anchor { y, ..at }, target, "arrow parent"))),
        }
        self.cards += &rectangle(
            if is_current { "card current" } else { "card" },
            [at.left, at.y, at.right, y + 2],
        );
        self.cards += &(text("title", at.left + PADDING, top.y + 5, &card.title) + &inside);
        y + 2
    }

    fn arrows(&self) -> String {
        let mut paths = String::new();
        let mut reached = HashSet::new();
        for (from, target, class) in &self.arrows {
            let Some((to, _)) = self
                .anchors
                .get(target)
                .filter(|(to, _)| to.column.is_upper() == from.column.is_upper())
            else {
                continue;
            };
            // Most work has the same handler, and one arrow shows that.
            if from.column == Column::Tasks && !reached.insert(target) {
                continue;
            }
            let (start, end, bend) = match from.column.cmp(&to.column) {
                std::cmp::Ordering::Less => (from.right, to.left, [1, -1]),
                std::cmp::Ordering::Greater => (from.left, to.right, [-1, 1]),
                std::cmp::Ordering::Equal => (from.right, to.right, [1, 1]),
            };
            let reach = if from.column == to.column {
                (18 + from.y.abs_diff(to.y) / 5).min(54)
            } else {
                BESIDE / 2
            };
            let [out, back] = bend.map(|direction: isize| direction * reach.cast_signed());
            let [first, second] = [(start, out), (end, back)].map(|(x, by)| x.cast_signed() + by);
            let head = 7 * bend[1];
            let from = from.y;
            let to = to.y;
            paths += &format!(
                "<path class=\"{class}\" d=\"M{start} {from}C{first} {from} {second} {to} {end} {to}m{head} -4L{end} {to}l{head} 4\"/>"
            );
        }
        paths
    }
}

fn pixels(characters: usize) -> usize {
    (characters as f64 * CHARACTER).ceil() as usize
}

/// `text` in lines of at most `width` characters. What would take more than four is in the legend.
fn wrap(text: &str, width: usize) -> Vec<String> {
    const MOST_LINES: usize = 4;
    let characters = Vec::from_iter(text.chars());
    let mut lines = Vec::new();
    let mut rest = &characters[..];
    while rest.len() > width && lines.len() + 1 < MOST_LINES {
        let end = rest[..width]
            .iter()
            .rposition(|character| *character == ' ')
            .map_or(width, |blank| blank + 1);
        lines.push(String::from_iter(&rest[..end]));
        rest = &rest[end..];
    }
    lines.push(plkit_diagnostics::shorten(
        &String::from_iter(rest),
        if rest.len() > width { width - 1 } else { width },
    ));
    lines
}

fn text(class: &str, x: usize, y: usize, words: &str) -> String {
    let class = if class.is_empty() { String::new() } else { format!(" class=\"{class}\"") };
    format!("<text{class} x=\"{x}\" y=\"{y}\">{}</text>", escape(words))
}

fn rectangle(class: &str, [left, top, right, bottom]: [usize; 4]) -> String {
    format!(
        "<rect class=\"{class}\" x=\"{left}\" y=\"{top}\" width=\"{}\" height=\"{}\"/>",
        right - left,
        bottom - top
    )
}
