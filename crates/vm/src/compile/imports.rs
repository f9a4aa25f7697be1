//! From the values of initial bindings to words.

use std::collections::HashMap;

use plkit_diagnostics::Span;
use plkit_fiber::{List, Value};
use plkit_syntax::LimitChecker;
use plkit_values::{Env, recurse};

use super::assembler::{Done, MOST_REGISTERS, Unsuited};
use crate::heap::Heap;
use crate::word::{Tag, Word};

/// The initial bindings, and the heap that a run starts with.
pub(super) struct Imports<'a, F: Clone + 'static> {
    pub(super) bindings: &'a Env<Value<F>>,
    pub(super) heap: Heap,
    /// Tuples and lists by their addresses, so that what is shared stays shared.
    done: HashMap<usize, Word>,
    checker: &'a LimitChecker,
}

impl<'a, F: Clone> Imports<'a, F> {
    pub(super) fn new(bindings: &'a Env<Value<F>>, checker: &'a LimitChecker) -> Self {
        Self { bindings, heap: Heap::new(), done: HashMap::new(), checker }
    }

    /// The word for `value`. Only the rules can call a function that they have made.
    pub(super) fn word(&mut self, value: &Value<F>) -> Done<Word> {
        match value {
            _ if !self.checker.allows(Span::default()) => Err(Unsuited),
            Value::Int(number) => Ok(self.heap.integer(number.clone())),
            Value::Bool(truth) => Ok(Word::boolean(*truth)),
            Value::Tuple(elements) if elements.len() <= MOST_REGISTERS => {
                recurse(|| self.tuple(elements))
            }
            Value::List(elements) => recurse(|| self.list(elements)),
            Value::Tuple(_) | Value::Function(_) => Err(Unsuited),
        }
    }

    fn tuple(&mut self, elements: &[Value<F>]) -> Done<Word> {
        let address = elements.as_ptr().addr();
        if let Some(word) = self.done.get(&address) {
            return Ok(*word);
        }
        let fields = elements.iter().map(|element| self.word(element)).collect::<Done<Vec<_>>>()?;
        let word = self.heap.object(Tag::Tuple, 0, 0, &fields);
        self.done.insert(address, word);
        Ok(word)
    }

    fn list(&mut self, mut list: &List<F>) -> Done<Word> {
        let mut cells = Vec::new();
        while let Some((head, tail)) = list.split().filter(|_| !self.done.contains_key(&list.id()))
        {
            cells.push((list.id(), head));
            list = tail;
        }
        let end = self.done.get(&list.id()).copied().unwrap_or(Word::NIL);
        cells.into_iter().try_rfold(end, |tail, (address, head)| {
            let head = self.word(head)?;
            let word = self.heap.cons(head, tail);
            self.done.insert(address, word);
            Ok(word)
        })
    }
}
