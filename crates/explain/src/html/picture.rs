//! A state as SVG: columns of cards, with arrows between them.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Display;

use super::escape;
use crate::line::{Line, Name};

/// In pixels: a character, a line, the space inside a card, and the spaces between cards.
const CHARACTER: f64 = 8.5;
const LINE: usize = 20;
const PADDING: usize = 6;
const BELOW: usize = 14;
const BESIDE: usize = 64;
/// Arrows start this far below the middle of a line and end as far above it, so that none seems two-way.
const APART: usize = 5;
/// A picture shrinks to this percentage of its size before it scrolls.
const SMALLEST_PERCENTAGE: usize = 80;

/// The columns, from the left. The last three are a band of their own, below the others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Column {
    Store,
    Environments,
    Objects,
    Thunks,
    Calls,
    Tasks,
    Values,
}

#[derive(Default)]
pub(super) struct Scene {
    columns: BTreeMap<Column, Vec<Card>>,
    /// The title of the environment that is in use.
    pub(super) current: Option<String>,
    /// How many things are not drawn, at least.
    pub(super) folded: usize,
    /// The names in its rows.
    pub(super) names: Vec<Name>,
}

pub(super) struct Card {
    pub(super) order: usize,
    pub(super) rows: Vec<Row>,
    /// The title of the environment that it extends.
    pub(super) parent: Option<String>,
}

pub(super) struct Row {
    /// The name of what starts in this row.
    pub(super) title: Option<String>,
    /// What tells it from others of the same text.
    pub(super) key: usize,
    pub(super) text: String,
    /// The titles that it refers to.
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
    /// Where the arrows to each title end.
    anchors: HashMap<&'s str, Anchor>,
    arrows: Vec<(Anchor, &'s str, &'static str)>,
    /// The title of the environment that is in use.
    current: Option<&'s str>,
    /// The rows of the picture before this one, if there was one.
    old_rows: Option<HashSet<RowIdentity<'s>>>,
}

/// The title that a row stands under, its key and its text.
type RowIdentity<'s> = (&'s str, usize, &'s str);

impl Card {
    pub(super) fn of(rows: Vec<Row>) -> Self {
        Self { order: 0, rows, parent: None }
    }

    fn title(&self) -> Option<&str> {
        self.rows.first()?.title.as_deref()
    }

    fn identities(&self) -> impl Iterator<Item = RowIdentity<'_>> {
        self.rows.iter().scan("", |title, row| {
            *title = row.title.as_deref().unwrap_or(title);
            Some((*title, row.key, row.text.as_str()))
        })
    }
}

impl Row {
    pub(super) fn of(text: impl Display) -> Self {
        Self { title: None, key: 0, text: text.to_string(), targets: Vec::new() }
    }

    /// A row for `line`, with an arrow to each name in it.
    pub(super) fn pointing(line: &Line) -> Self {
        Self { targets: line.names().map(Name::to_string).collect(), ..Self::of(line) }
    }

    pub(super) fn titled(self, title: impl Display) -> Self {
        Self { title: Some(title.to_string()), ..self }
    }
}

impl Column {
    /// Its heading, and the characters of a line in it.
    fn look(self) -> (&'static str, usize) {
        match self {
            Self::Store => ("Store", 14),
            Self::Environments => ("Environments", 26),
            Self::Objects => ("Closures and other values", 36),
            Self::Thunks => ("Thunks: shared arguments and fields", 64),
            Self::Calls => ("Pending calls, the innermost first", 72),
            Self::Tasks => ("Work to do", 48),
            Self::Values => ("Values", 20),
        }
    }

    fn is_upper(self) -> bool {
        self < Self::Calls
    }
}

impl Scene {
    pub(super) fn add(&mut self, column: Column, card: Card) {
        let cards = self.columns.entry(column).or_default();
        cards.insert(cards.partition_point(|other| other.order <= card.order), card);
    }

    /// The picture, in which what was not there `before` stands out. It is empty if there are no cards.
    pub(super) fn draw(&self, before: Option<&Self>) -> String {
        let old_rows = before.map(|scene| scene.cards().flat_map(Card::identities).collect());
        let mut drawing =
            Drawing { current: self.current.as_deref(), old_rows, ..Drawing::default() };
        let mut width = 0;
        let mut height = 0;
        for is_upper in [true, false] {
            let top = height;
            let mut left = 2;
            let band = self.columns.iter().filter(|(column, _)| column.is_upper() == is_upper);
            for (column, cards) in band {
                let [right, bottom] = drawing.column(*column, cards, left, top);
                left = right + BESIDE;
                // An arrow within the column bends out to the right.
                width = width.max(right + BESIDE * 2 / 3);
                height = height.max(bottom);
            }
        }
        if width == 0 {
            return String::new();
        }
        let smallest = width * SMALLEST_PERCENTAGE / 100;
        format!(
            "<svg viewBox=\"0 0 {width} {height}\" width=\"{width}\" style=\"min-width:{smallest}px\" \
             role=\"group\" aria-label=\"The state\">{}{}</svg>",
            drawing.arrows(),
            drawing.cards
        )
    }

    fn cards(&self) -> impl Iterator<Item = &Card> {
        self.columns.values().flatten()
    }
}

impl<'s> Drawing<'s> {
    /// Draws a column with its top left corner at some place, and gives its right edge and its bottom.
    fn column(&mut self, column: Column, cards: &'s [Card], left: usize, top: usize) -> [usize; 2] {
        let (heading, characters) = column.look();
        let rows = || cards.iter().flat_map(|card| &card.rows);
        let titles = rows().flat_map(|row| &row.title).map(|title| title.chars().count());
        let gutter = pixels(titles.max().unwrap_or(0)) + 2 * PADDING;
        let longest = rows().map(|row| row.text.chars().count()).max().unwrap_or(0);
        let right = left + gutter + pixels(longest.min(characters)) + 2 * PADDING;

        self.cards += &text("heading", left, top + 15, heading);
        let mut at = Anchor { column, left, right, y: top + LINE + PADDING };
        for (index, card) in cards.iter().enumerate() {
            let bottom = self.card(card, at, gutter);
            let next_title = cards.get(index + 1).and_then(Card::title);
            match card.parent.as_deref() {
                Some(parent) if Some(parent) == next_title => {
                    self.cards += &arrow_down(left + gutter / 2, bottom);
                }
                Some(parent) => {
                    self.arrows.push((Anchor { y: bottom - 2, ..at }, parent, "arrow parent"));
                }
                None => {}
            }
            at.y = bottom + BELOW;
        }
        [right.max(left + 7 * heading.len()), at.y]
    }

    /// Draws `card` with its top `at` some place, and gives its bottom. `gutter` is the room for titles.
    fn card(&mut self, card: &'s Card, at: Anchor, gutter: usize) -> usize {
        let (_, characters) = at.column.look();
        let mut inside = String::new();
        let mut y = at.y + 2;
        for (row, identity) in card.rows.iter().zip(card.identities()) {
            let lines = wrap(&row.text, characters);
            if self.old_rows.as_ref().is_some_and(|old| !old.contains(&identity)) {
                let bottom = y + LINE * lines.len();
                inside += &rectangle("changed", [at.left + gutter, y, at.right - 2, bottom]);
            }
            if let Some(title) = &row.title {
                self.anchors.insert(title, Anchor { y: y + LINE / 2 - APART, ..at });
                inside += &text("title", at.left + PADDING, y + 15, title);
            }
            let start = Anchor { y: y + LINE / 2 + APART, ..at };
            self.arrows.extend(row.targets.iter().map(|target| (start, target.as_str(), "arrow")));
            for line in lines {
                inside += &text("", at.left + gutter + PADDING, y + 15, &line);
                y += LINE;
            }
        }
        let is_current = self.current.is_some() && card.title() == self.current;
        let class = if is_current { "card current" } else { "card" };
        self.cards += &rectangle(class, [at.left, at.y, at.right, y + 2]);
        self.cards += &inside;
        y + 2
    }

    fn arrows(&self) -> String {
        let mut paths = String::new();
        // A row of the lower band has no arrows: they would cross the whole picture.
        for (from, target, class) in self.arrows.iter().filter(|(from, ..)| from.column.is_upper())
        {
            let Some(to) = self.anchors.get(target).filter(|to| to.column.is_upper()) else {
                continue;
            };
            let (start, end, bend) = match from.column.cmp(&to.column) {
                std::cmp::Ordering::Less => (from.right, to.left, [1, -1]),
                std::cmp::Ordering::Greater => (from.left, to.right, [-1, 1]),
                std::cmp::Ordering::Equal => (from.right, to.right, [1, 1]),
            };
            let reach = if from.column == to.column {
                (18 + from.y.abs_diff(to.y) / 5).min(BESIDE * 2 / 3)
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

/// The arrow from the bottom of a card to the card below it.
fn arrow_down(x: usize, top: usize) -> String {
    let end = top + BELOW;
    format!("<path class=\"arrow parent\" d=\"M{x} {top}V{end}m-4 -7L{x} {end}l4 -7\"/>")
}

fn pixels(characters: usize) -> usize {
    (characters as f64 * CHARACTER).ceil() as usize
}

/// `text` in lines of at most `width` characters. What would take more than twelve is cut.
fn wrap(text: &str, width: usize) -> Vec<String> {
    const MOST_LINES: usize = 12;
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
