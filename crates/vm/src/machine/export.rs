//! From words to the values that users see.

use plkit_diagnostics::{Result, Span};
use plkit_fiber::List;
use plkit_semantics::Run;
use plkit_values::recurse;

use crate::heap::Heap;
use crate::word::{Header, Tag, Word};
use crate::{Opaque, Value};

/// The whole value, with what is shared still shared. It leaves the heap in ruins.
pub(super) fn result(word: Word, heap: &mut Heap, span: Span, run: &mut Run) -> Result<Value> {
    Exporter { heap, done: Vec::new(), span, run }.value(word)
}

/// As much of the value as a message can show.
pub(super) fn glimpse(word: Word, heap: &Heap) -> Value {
    fn part(word: Word, heap: &Heap, room: &mut std::ops::Range<u8>) -> Value {
        match word.as_pointer() {
            _ if room.next().is_none() => Value::from(0),
            Some((Tag::Tuple, index)) => Value::Tuple(
                heap.fields(index).iter().map(|field| part(*field, heap, room)).collect(),
            ),
            Some((Tag::Cons, index)) => {
                let [head, tail] = [index, index + 1].map(|at| part(heap.words[at], heap, room));
                cons(head, tail)
            }
            _ => leaf(word, heap),
        }
    }
    part(word, heap, &mut (0..100))
}

struct Exporter<'a, 'o> {
    heap: &'a mut Heap,
    /// The first word of an object that is done is replaced by its index here.
    done: Vec<Value>,
    span: Span,
    run: &'a mut Run<'o>,
}

impl Exporter<'_, '_> {
    fn value(&mut self, word: Word) -> Result<Value> {
        let Some((tag @ (Tag::Tuple | Tag::Cons), index)) = word.as_pointer() else {
            return Ok(leaf(word, self.heap));
        };
        if let Some(done) = self.heap.words[index].as_moved() {
            return Ok(self.done[done].clone());
        }
        if !self.run.limit_checker().allows(self.span) {
            self.run.limit_checker().verdict()?;
        }
        recurse(|| if tag == Tag::Tuple { self.tuple(index) } else { self.list(word) })
    }

    fn tuple(&mut self, index: usize) -> Result<Value> {
        let fields = self.heap.fields(index).to_owned();
        let elements = fields.into_iter().map(|field| self.value(field)).collect::<Result<_>>()?;
        self.remember(index, Value::Tuple(elements))
    }

    fn list(&mut self, mut word: Word) -> Result<Value> {
        let mut cells = Vec::new();
        while let Some(cell) =
            word.index(Tag::Cons).filter(|index| self.heap.words[*index].as_moved().is_none())
        {
            cells.push(cell);
            word = self.heap.words[cell + 1];
        }
        // A head is older than its cell, so it can only lead to cells that are done by then.
        cells.into_iter().try_rfold(self.value(word)?, |tail, cell| {
            let head = self.value(self.heap.words[cell])?;
            self.remember(cell, cons(head, tail))
        })
    }

    fn remember(&mut self, index: usize, value: Value) -> Result<Value> {
        self.heap.words[index] = Word::moved(self.done.len());
        self.done.push(value.clone());
        self.run.step(self.span).map(|()| value)
    }
}

fn cons(head: Value, tail: Value) -> Value {
    let mut list = if let Value::List(list) = tail { list } else { List::default() };
    list.push(head);
    Value::List(list)
}

fn leaf(word: Word, heap: &Heap) -> Value {
    if let Some(index) = word.index(Tag::Function) {
        let is_frame = heap.words[index].header().arity == Header::FRAME;
        return Value::Function(
            if is_frame { Opaque::Continuation } else { Opaque::Closure }.into(),
        );
    }
    match heap.as_integer(word) {
        Some(number) => Value::Int(number),
        None if word == Word::NIL => Value::List(List::default()),
        None => Value::Bool(word == Word::TRUE),
    }
}
