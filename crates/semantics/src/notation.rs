//! Short names for the long things in judgments, and their legend.

use std::collections::HashMap;
use std::fmt::Display;
use std::rc::Rc;

use plkit_diagnostics::shorten;
use plkit_values::{Env, Memory, Store};

use crate::RuntimeValue;

/// The characters of an expression, and of a value, that a judgment shows.
const CODE_WIDTH: usize = 60;
const VALUE_WIDTH: usize = 200;
/// The most items that a judgment shows of one environment, store or stack.
const MOST_ITEMS: usize = 24;

/// Gives names such as σ₁ and c₂ to environments, closures and the like, and keeps the legend.
#[derive(Default)]
pub struct Notation {
    names: HashMap<(char, Key), String>,
    counts: HashMap<char, usize>,
    entries: Vec<(char, String, Definition)>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Text(String),
    Identity(usize, usize),
}

/// Definitions wait for the legend, since they can be cyclic or chained a million deep. Each holds
/// on to what it defines, so no other object can take over its identity.
type Definition = Rc<dyn Fn(&mut Notation) -> String>;

impl Notation {
    /// An expression, shortened.
    pub fn code(expression: &dyn Display) -> String {
        shorten(expression, CODE_WIDTH)
    }

    /// A value or a term, shortened less than an expression is.
    pub fn value(value: &dyn Display) -> String {
        shorten(value, VALUE_WIDTH)
    }

    /// The first few of `count` items with `separator` between them, and how many more there are.
    pub fn items<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        count: usize,
        separator: &str,
        mut describe: impl FnMut(&mut Self, T) -> String,
    ) -> String {
        let shown = items.into_iter().take(MOST_ITEMS).map(|item| describe(self, item));
        let more = (count > MOST_ITEMS).then(|| format!("… {} more", count - MOST_ITEMS));
        shown.chain(more).collect::<Vec<_>>().join(separator)
    }

    /// The name of `env`, or `∅`.
    pub fn env<V: RuntimeValue>(&mut self, env: &Env<V>) -> String {
        if env.id() == 0 {
            return "∅".into();
        }
        let env = env.clone();
        self.name_object('σ', (env.id(), 0), move |notation| {
            let Some((names, older)) = env.split() else { return "∅".into() };
            let older = if older.id() == 0 { String::new() } else { notation.env(older) };
            let bindings = notation.items(&names, names.len(), ", ", |notation, name| {
                let value = env.get(name).map(|value| value.describe(notation));
                format!("{} ↦ {}", Self::code(name), value.unwrap_or_default())
            });
            format!("{older}[{bindings}]")
        })
    }

    /// The name of `memory` as it is now, or `∅`.
    pub fn store<V: RuntimeValue>(&mut self, memory: &Memory<V, impl Store<V>>) -> String {
        let version @ (_, count @ 1..) = memory.version() else { return "∅".into() };
        let boxes = self.items(memory.boxes(), count, ", ", |notation, (address, content)| {
            format!("{} ↦ {}", address.describe(notation), content.describe(notation))
        });
        self.name_object('M', version, move |_| format!("[{boxes}]"))
    }

    /// The name of the closure `⟨λparameters.body, env⟩`.
    pub fn closure<V: RuntimeValue>(
        &mut self,
        parameters: &dyn Display,
        body: &dyn Display,
        env: &Env<V>,
    ) -> String {
        let (parameters, body, env) = (Self::code(parameters), Self::code(body), self.env(env));
        self.name('c', format!("⟨λ{parameters}.{body}, {env}⟩"))
    }

    /// A name made of `letter` and a number, which is the same whenever `definition` is.
    pub fn name(&mut self, letter: char, definition: String) -> String {
        self.enter(letter, Key::Text(definition.clone()), Rc::new(move |_| definition.clone()))
    }

    /// A name for the object with this `identity`. `define` is called when the legend is made.
    pub fn name_object(
        &mut self,
        letter: char,
        identity: (usize, usize),
        define: impl Fn(&mut Self) -> String + 'static,
    ) -> String {
        self.enter(letter, Key::Identity(identity.0, identity.1), Rc::new(define))
    }

    /// `letter` with `number` as its subscript.
    pub fn subscripted(letter: char, number: usize) -> String {
        let subscript = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
        std::iter::once(letter).chain(number.to_string().chars().filter_map(subscript)).collect()
    }

    /// At most `most` names with their definitions, and the number of names left undefined.
    pub fn into_legend(mut self, most: usize) -> (Vec<(String, String)>, usize) {
        let mut legend = Vec::new();
        while let Some((letter, name, define)) = self.entries.get(legend.len()).cloned()
            && legend.len() < most
        {
            legend.push((letter, name, define(&mut self)));
        }
        let undefined = self.entries.len() - legend.len();
        legend.sort_by_key(|(letter, ..)| (*letter != 'σ', *letter));
        (legend.into_iter().map(|(_, name, definition)| (name, definition)).collect(), undefined)
    }

    fn enter(&mut self, letter: char, key: Key, define: Definition) -> String {
        let name = self.names.entry((letter, key)).or_insert_with(|| {
            let count = self.counts.entry(letter).or_default();
            *count += 1;
            let name = Self::subscripted(letter, *count);
            self.entries.push((letter, name.clone(), define));
            name
        });
        name.clone()
    }
}
