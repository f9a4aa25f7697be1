//! Words with a mark for each. New objects go into the runs of words that are not marked.

use plkit_values::Charge;

/// The words that are handed out, or added, at once.
const RUN: usize = 1 << 10;
/// A block of 64 words with fewer free ones than this is not worth a search.
const FEW: u32 = 12;
/// The words that are reserved for a long run, so that the words are not copied as they grow.
const RESERVE: usize = 12 << 20;

#[derive(Default)]
pub(super) struct Space {
    pub(super) words: Vec<u32>,
    marks: Vec<u64>,
    /// The blocks before this one have few free words.
    floor: usize,
    /// What is left of the run that is being filled.
    next: usize,
    end: usize,
    /// The words that are marked, and those that have been handed out since.
    pub(super) marked: usize,
    pub(super) allocated: usize,
    charge: Charge,
}

impl Space {
    /// The index of `size` free words.
    #[inline]
    pub(super) fn allocate(&mut self, size: usize) -> usize {
        if self.next + size > self.end {
            self.find_run(size);
        }
        self.next += size;
        self.next - size
    }

    #[inline]
    pub(super) fn is_marked(&self, index: usize) -> bool {
        self.marks[index / 64] >> (index % 64) & 1 == 1
    }

    /// Marks a word, and tells whether it had no mark yet.
    #[inline]
    pub(super) fn mark(&mut self, index: usize) -> bool {
        let is_new = !self.is_marked(index);
        self.marks[index / 64] |= 1 << (index % 64);
        self.marked += usize::from(is_new);
        is_new
    }

    /// Marks the `count` words of an object.
    #[inline]
    pub(super) fn mark_all(&mut self, index: usize, count: usize) {
        if index % 64 + count < 64 {
            let (block, bits) = (&mut self.marks[index / 64], ((1 << count) - 1) << (index % 64));
            self.marked +=
                if *block & bits == 0 { count } else { (bits & !*block).count_ones() as usize };
            *block |= bits;
        } else {
            (index..index + count).for_each(|index| _ = self.mark(index));
        }
    }

    pub(super) fn clear_marks(&mut self) {
        self.marks.fill(0);
        (self.marked, self.floor) = (0, 0);
    }

    /// Frees every word that is not marked, and reserves room for at most `most_words`.
    pub(super) fn sweep(&mut self, most_words: usize) {
        self.floor = self.first_free(64 * self.floor) / 64;
        (self.next, self.end, self.allocated) = (64 * self.floor, 64 * self.floor, 0);
        _ = self.words.try_reserve(RESERVE.min(most_words).saturating_sub(self.words.len()));
    }

    #[inline(never)]
    fn find_run(&mut self, size: usize) {
        self.allocated -= self.end - self.next;
        loop {
            self.next = self.first_free(self.end);
            self.end = self.first_marked(self.next, self.next + size.max(RUN));
            if self.next + size <= self.end {
                break;
            }
        }
        self.allocated += self.end - self.next;
        if self.end > self.words.len() {
            self.marks.resize(self.end.div_ceil(64), 0);
            self.words.resize(64 * self.marks.len(), 0);
            self.charge.set(size_of_val(&self.words[..]));
        }
    }

    fn first_free(&self, mut index: usize) -> usize {
        while let Some(block) = self.marks.get(index / 64) {
            let free = !block >> (index % 64);
            if free != 0 && (!index.is_multiple_of(64) || block.count_zeros() >= FEW) {
                return index + free.trailing_zeros() as usize;
            }
            index = (index / 64 + 1) * 64;
        }
        index
    }

    fn first_marked(&self, mut index: usize, most: usize) -> usize {
        while let Some(block) = self.marks.get(index / 64).filter(|_| index < most) {
            let marked = block >> (index % 64);
            if marked != 0 {
                return index + marked.trailing_zeros() as usize;
            }
            index = (index / 64 + 1) * 64;
        }
        most
    }
}
