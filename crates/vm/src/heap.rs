//! The objects of a run, and Cheney's copying collector.

use plkit_values::Int;

use crate::word::{Header, Tag, Word};

/// The words that may be allocated before the first collection. They fit a processor's cache.
const NURSERY: usize = 1 << 16;

pub(crate) struct Heap {
    /// Every word is a value or looks like an integer, so a scan needs no object boundaries.
    pub(crate) words: Vec<Word>,
    /// The old space of the last collection, to be used again.
    spare: Vec<Word>,
    bigs: Vec<Int>,
    /// The size of the big integers made since the last collection, in words.
    big_words: usize,
    threshold: usize,
}

struct Collector {
    old: Vec<Word>,
    new: Vec<Word>,
    /// An integer that has moved has its new word beside it.
    old_bigs: Vec<(Int, Option<Word>)>,
    new_bigs: Vec<Int>,
}

impl Heap {
    pub(crate) fn new() -> Self {
        Self {
            words: Vec::new(),
            spare: Vec::new(),
            bigs: Vec::new(),
            big_words: 0,
            threshold: NURSERY,
        }
    }

    #[inline]
    pub(crate) fn cons(&mut self, head: Word, tail: Word) -> Word {
        self.words.extend_from_slice(&[head, tail]);
        Word::pointer(Tag::Cons, self.words.len() - 2)
    }

    #[inline]
    pub(crate) fn object(&mut self, tag: Tag, arity: u16, pc: u32, fields: &[Word]) -> Word {
        let (index, header) =
            (self.words.len(), Header { size: fields.len() as u16 + 1, arity, pc }.word());
        // A copy of known length is a few stores, where any other calls `memcpy`.
        match *fields {
            [] => self.words.push(header),
            [a] => self.words.extend_from_slice(&[header, a]),
            [a, b] => self.words.extend_from_slice(&[header, a, b]),
            [a, b, c] => self.words.extend_from_slice(&[header, a, b, c]),
            _ => {
                self.words.push(header);
                self.words.extend_from_slice(fields);
            }
        }
        Word::pointer(tag, index)
    }

    /// The closure of the function at `pc` over what `sibling` has captured. The siblings of a
    /// group that captures nothing may have no closure, and then it is an integer.
    pub(crate) fn sibling(&mut self, sibling: Word, arity: u16, pc: u32) -> Word {
        let Some(index) = sibling.index(Tag::Function) else {
            return self.object(Tag::Function, arity, pc, &[]);
        };
        let (header, copy) = (self.words[index].header(), self.words.len());
        if header.pc == pc {
            return sibling;
        }
        self.words.push(Header { arity, pc, ..header }.word());
        self.words.extend_from_within(index + 1..index + usize::from(header.size));
        Word::pointer(Tag::Function, copy)
    }

    /// The words after the header at `index`.
    pub(crate) fn fields(&self, index: usize) -> &[Word] {
        &self.words[index + 1..index + usize::from(self.words[index].header().size)]
    }

    pub(crate) fn integer(&mut self, number: Int) -> Word {
        number.to_i64().and_then(Word::small).unwrap_or_else(|| {
            self.big_words += size_in_words(&number);
            self.bigs.push(number);
            Word::big(self.bigs.len() - 1)
        })
    }

    pub(crate) fn as_integer(&self, word: Word) -> Option<Int> {
        word.as_small().map(Int::from).or_else(|| Some(self.bigs[word.as_big()?].clone()))
    }

    pub(crate) fn is_full(&self) -> bool {
        self.words.len() + self.big_words > self.threshold
    }

    /// Keeps what `roots` lead to, and gives the bytes that it takes to hold and to collect that.
    /// The next collection comes early if it would otherwise need more than `most_bytes`.
    pub(crate) fn collect<const N: usize>(
        &mut self,
        roots: [&mut [Word]; N],
        most_bytes: usize,
    ) -> usize {
        let mut collector = Collector {
            old: std::mem::take(&mut self.words),
            new: std::mem::take(&mut self.spare),
            old_bigs: self.bigs.drain(..).map(|big| (big, None)).collect(),
            new_bigs: Vec::new(),
        };
        let mut scanned = 0;
        for root in roots.into_iter().flatten() {
            *root = collector.keep(*root);
            scanned += 1;
        }
        let mut next = 0;
        while let Some(&word) = collector.new.get(next) {
            collector.new[next] = collector.keep(word);
            next += 1;
        }
        (self.words, self.bigs, self.big_words) = (collector.new, collector.new_bigs, 0);
        if collector.old.capacity() <= 64 * NURSERY {
            self.spare = collector.old;
            self.spare.clear();
        }

        // Allocating twice the work of this collection before the next keeps the total linear.
        let (live, word) = (self.words.len(), size_of::<Word>());
        let work = live + scanned + self.bigs.iter().map(size_in_words).sum::<usize>();
        let room = (most_bytes / (2 * word)).saturating_sub(work).max(work / 4);
        self.threshold = live + (2 * work).max(NURSERY).min(room.max(NURSERY / 16));
        2 * live * word + size_of_val(&self.bigs[..])
    }
}

impl Collector {
    #[inline]
    fn keep(&mut self, word: Word) -> Word {
        if let Some((tag, index)) = word.as_pointer() {
            let first = self.old[index];
            let copy = first.as_moved().unwrap_or_else(|| {
                let size = if tag == Tag::Cons { 2 } else { usize::from(first.header().size) };
                let copy = self.new.len();
                self.old[index..index + size].iter().for_each(|word| self.new.push(*word));
                self.old[index] = Word::moved(copy);
                copy
            });
            Word::pointer(tag, copy)
        } else if let Some(index) = word.as_big() {
            let (big, moved) = &mut self.old_bigs[index];
            *moved.get_or_insert_with(|| {
                self.new_bigs.push(std::mem::take(big));
                Word::big(self.new_bigs.len() - 1)
            })
        } else {
            word
        }
    }
}

fn size_in_words(big: &Int) -> usize {
    12 + (big.bits() / 64) as usize
}
