//! The superseded methods of [`Notation`], which describe a run in strings and not in formulas.

#![allow(deprecated)]

use std::fmt::Display;
use std::rc::Rc;

use plkit_diagnostics::shorten;
use plkit_values::{Env, Memory, Store};

use crate::formula::Digest;
use crate::{Formula, Label, Notation, RuntimeValue};

/// The characters of an expression, and of a value.
const CODE_WIDTH: usize = 60;
const VALUE_WIDTH: usize = 200;
/// The most items of a list that are shown.
const MOST_ITEMS: usize = 24;

impl Notation {
    /// An expression, shortened.
    #[doc(hidden)]
    #[deprecated = "use `Notation::term`"]
    pub fn code(expression: &dyn Display) -> String {
        shorten(expression, CODE_WIDTH)
    }

    /// A value or a term, shortened less than an expression is.
    #[doc(hidden)]
    #[deprecated = "use `Formula::code`"]
    pub fn value(value: &dyn Display) -> String {
        shorten(value, VALUE_WIDTH)
    }

    /// The first few of `count` items with `separator` between them, and how many more there are.
    #[doc(hidden)]
    #[deprecated = "use `Formula::phrase`"]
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
    #[doc(hidden)]
    #[deprecated = "use `Notation::environment`"]
    pub fn env<V: RuntimeValue>(&mut self, env: &Env<V>) -> String {
        self.show(&|notation| notation.environment(env))
    }

    /// The name of `memory` as it is now, or `∅`.
    #[doc(hidden)]
    #[deprecated = "use `Notation::memory`"]
    pub fn store<V: RuntimeValue>(&mut self, memory: &Memory<V, impl Store<V>>) -> String {
        self.show(&|notation| notation.memory(memory))
    }

    /// The name of the closure `⟨λparameters.body, env⟩`.
    #[doc(hidden)]
    #[deprecated = "use `Notation::function`"]
    pub fn closure<V: RuntimeValue>(
        &mut self,
        parameters: &dyn Display,
        body: &dyn Display,
        env: &Env<V>,
    ) -> String {
        let parameters = Self::code(parameters);
        let body = Self::code(body);
        let env = self.env(env);
        self.name('c', format!("⟨λ{parameters}.{body}, {env}⟩"))
    }

    /// A name made of `letter` and a number, which is the same whenever `definition` is.
    #[doc(hidden)]
    #[deprecated = "use `Notation::object`"]
    pub fn name(&mut self, letter: char, definition: String) -> String {
        self.show(&|notation| {
            let definition = notation.read(&definition);
            notation.object(&letter.to_string(), definition)
        })
    }

    /// A name for the object with this `identity`. `define` is called when the legend is made.
    #[doc(hidden)]
    #[deprecated = "use `Notation::unique`"]
    pub fn name_object(
        &mut self,
        letter: char,
        identity: (usize, usize),
        define: impl Fn(&mut Self) -> String + 'static,
    ) -> String {
        let label = Label::new(&letter.to_string(), Digest::of((letter, identity), false));
        self.names.words.entry(label.clone()).or_insert_with(|| Rc::new(define));
        self.names.text(&label).into()
    }

    /// `text` as a formula, which has the names in it that this notation has written.
    #[doc(hidden)]
    #[deprecated = "build a `Formula` from its parts"]
    pub fn read(&self, text: &str) -> Formula {
        let is_subscript = |character: char| ('₀'..='₉').contains(&character);
        let mut parts = Vec::new();
        let mut plain = 0;
        let mut at = 0;
        while let Some(first) = text[at..].chars().next() {
            let digits = &text[at + first.len_utf8()..];
            let end = text.len() - digits.trim_start_matches(is_subscript).len();
            if let Some(label) = self.names.labels.get(&text[at..end]) {
                if plain < at {
                    parts.push(Formula::code(&text[plain..at]));
                }
                parts.push(Formula::Name(label.clone()));
                plain = end;
            }
            at = end;
        }
        if plain < at {
            parts.push(Formula::code(&text[plain..]));
        }
        Formula::row(parts).inexact()
    }

    pub(super) fn define_in_words(&mut self, label: &Label) {
        if let Some(define) = self.names.words.get(label).cloned() {
            let words = define(self);
            self.definitions.insert(label.clone(), self.read(&words));
        }
    }
}
