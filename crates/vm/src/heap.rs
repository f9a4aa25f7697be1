//! The objects of a run, and Cheney's copying collector.
//!
//! Only a box can change, so only an old box can point to a young object. Most collections therefore
//! look only at the young, and at the old boxes that have been written.

use plkit_values::Int;

use crate::word::{Header, Tag, Word};

/// The words that may be allocated between two collections. They fit a processor's cache.
const NURSERY: usize = 1 << 16;
const BOX: Header = Header { size: 2, arity: 0, pc: 0 };
const WRITTEN_BOX: Header = Header { pc: 1, ..BOX };

pub(crate) struct Heap {
    /// Every word is a value or looks like an integer, so a scan needs no object boundaries.
    pub(crate) words: Vec<Word>,
    /// Where a collection puts what it keeps.
    spare: Vec<Word>,
    bigs: Vec<Int>,
    /// The size of the big integers made since the last collection, in words.
    big_words: usize,
    old: Generation,
    /// The old boxes that have been written since the last collection. Their headers say so too.
    written: Vec<usize>,
    threshold: usize,
    major_threshold: usize,
}

/// The objects and big integers that have survived a collection. They come first in their vectors.
#[derive(Clone, Copy, Default)]
struct Generation {
    words: usize,
    bigs: usize,
    /// Both together, in words.
    size: usize,
}

struct Collector<'a> {
    /// What this collection leaves alone.
    old: Generation,
    from: &'a mut [Word],
    to: &'a mut Vec<Word>,
    /// An integer that has moved has its new word beside it.
    from_bigs: Vec<(Int, Option<Word>)>,
    to_bigs: &'a mut Vec<Int>,
}

impl Heap {
    pub(crate) fn new() -> Self {
        Self {
            words: Vec::new(),
            spare: Vec::new(),
            bigs: Vec::new(),
            big_words: 0,
            old: Generation::default(),
            written: Vec::new(),
            threshold: NURSERY,
            major_threshold: 0,
        }
    }

    #[inline]
    pub(crate) fn cons(&mut self, head: Word, tail: Word) -> Word {
        self.words.extend_from_slice(&[head, tail]);
        Word::pointer(Tag::Cons, self.words.len() - 2)
    }

    #[inline]
    pub(crate) fn object(&mut self, tag: Tag, arity: u16, pc: u32, fields: &[Word]) -> Word {
        let index = self.words.len();
        let header = Header { size: fields.len() as u16 + 1, arity, pc }.word();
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

    #[inline]
    pub(crate) fn set_box(&mut self, index: usize, content: Word) {
        self.words[index + 1] = content;
        if index < self.old.words && content.as_small().is_none() && self.words[index] == BOX.word()
        {
            self.words[index] = WRITTEN_BOX.word();
            self.written.push(index);
        }
    }

    /// The closure of the function at `pc` over what `sibling` has captured. The siblings of a
    /// group that captures nothing may have no closure, and then it is an integer.
    pub(crate) fn sibling(&mut self, sibling: Word, arity: u16, pc: u32) -> Word {
        let Some(index) = sibling.index(Tag::Function) else {
            return self.object(Tag::Function, arity, pc, &[]);
        };
        let header = self.words[index].header();
        let copy = self.words.len();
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

    /// Keeps what `roots` lead to. After a collection of the old objects too, it gives the bytes
    /// that it takes to hold and to collect them, and plans the next one to stay near `most_bytes`.
    pub(crate) fn collect<const N: usize>(
        &mut self,
        roots: [&mut [Word]; N],
        most_bytes: usize,
    ) -> Option<usize> {
        let is_major = self.old.size > self.major_threshold;
        let old = if is_major { Generation::default() } else { self.old };
        let mut collector = Collector {
            old,
            from: &mut self.words,
            to: &mut self.spare,
            from_bigs: self.bigs.drain(old.bigs..).map(|big| (big, None)).collect(),
            to_bigs: &mut self.bigs,
        };
        for index in self.written.drain(..) {
            collector.from[index] = BOX.word();
            if !is_major {
                collector.from[index + 1] = collector.keep(collector.from[index + 1]);
            }
        }
        let scanned = roots.into_iter().flatten().map(|root| *root = collector.keep(*root)).count();
        let mut next = 0;
        while let Some(&word) = collector.to.get(next) {
            collector.to[next] = collector.keep(word);
            next += 1;
        }
        let survivors = next + self.bigs[old.bigs..].iter().map(size_in_words).sum::<usize>();
        self.words.truncate(old.words);
        self.words.append(&mut self.spare);
        self.spare.shrink_to(4 * NURSERY);
        self.old = Generation {
            words: self.words.len(),
            bigs: self.bigs.len(),
            size: old.size + survivors,
        };

        // Allocating more than a collection has to look at, before the next, keeps the total linear.
        self.threshold = self.words.len() + NURSERY.max(scanned);
        self.big_words = 0;
        is_major.then(|| {
            let size = self.old.size;
            let cost = 2 * size_of::<Word>();
            self.major_threshold = (3 * size + NURSERY).min(most_bytes / cost).max(size + size / 4);
            self.words.len() * cost + size_of_val(&self.bigs[..])
        })
    }
}

impl Collector<'_> {
    #[inline]
    fn keep(&mut self, word: Word) -> Word {
        if let Some((tag, index)) = word.as_pointer().filter(|(_, index)| *index >= self.old.words)
        {
            let first = self.from[index];
            let copy = first.as_moved().unwrap_or_else(|| {
                let size = if tag == Tag::Cons { 2 } else { usize::from(first.header().size) };
                let copy = self.old.words + self.to.len();
                self.from[index..index + size].iter().for_each(|word| self.to.push(*word));
                self.from[index] = Word::moved(copy);
                copy
            });
            Word::pointer(tag, copy)
        } else if let Some(index) = word.as_big().and_then(|index| index.checked_sub(self.old.bigs))
        {
            let (big, moved) = &mut self.from_bigs[index];
            *moved.get_or_insert_with(|| {
                self.to_bigs.push(std::mem::take(big));
                Word::big(self.to_bigs.len() - 1)
            })
        } else {
            word
        }
    }
}

fn size_in_words(big: &Int) -> usize {
    12 + (big.bits() / 64) as usize
}
