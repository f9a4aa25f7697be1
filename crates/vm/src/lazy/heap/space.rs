//! Words with a mark for each. New objects go into the runs of words that are not marked.

use plkit_values::MemoryReservation;

/// The words that are handed out, or added, at once.
const RUN: usize = 1 << 10;
/// A block of 64 words with fewer free ones than this is not worth a search.
const FEW: u32 = 18;
/// The words that are reserved for a long run, so that the words are not copied as they grow.
const RESERVE: usize = 12 << 20;

#[derive(Default)]
pub(super) struct Space {
    pub(super) words: Vec<u32>,
    marks: Vec<u64>,
    /// The blocks before this one have few free words.
    floor: usize,
    /// The blocks that have been searched, and the free words of the last that are not handed out yet.
    searched: usize,
    free: u64,
    /// What is left of the run that is being filled.
    next: usize,
    end: usize,
    /// The words that are marked, and those that have been handed out since.
    pub(super) marked: usize,
    pub(super) allocated: usize,
    reservation: MemoryReservation,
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
            let block = &mut self.marks[index / 64];
            let bits = ((1 << count) - 1) << (index % 64);
            self.marked +=
                if *block & bits == 0 { count } else { (bits & !*block).count_ones() as usize };
            *block |= bits;
        } else {
            (index..index + count).for_each(|index| _ = self.mark(index));
        }
    }

    pub(super) fn clear_marks(&mut self) {
        self.marks.fill(0);
        self.marked = 0;
        self.floor = 0;
    }

    /// Frees every word that is not marked, and reserves room for at most `most_words`.
    pub(super) fn sweep(&mut self, most_words: usize) {
        self.floor +=
            self.marks[self.floor..].iter().take_while(|bits| bits.count_zeros() < FEW).count();
        self.searched = self.floor;
        self.free = 0;
        self.next = 0;
        self.end = 0;
        self.allocated = 0;
        _ = self.words.try_reserve(RESERVE.min(most_words).saturating_sub(self.words.len()));
    }

    #[inline(never)]
    fn find_run(&mut self, size: usize) {
        self.allocated -= self.end - self.next;
        loop {
            while self.free == 0 {
                let marks = self.block(self.searched);
                self.free = if marks.count_zeros() < FEW { 0 } else { !marks };
                self.searched += 1;
            }
            // Adding the lowest free bit carries over its run, to the first marked word after it.
            let carried = self.free.wrapping_add(1 << self.free.trailing_zeros());
            [self.next, self.end] = [self.free, carried]
                .map(|bits| 64 * (self.searched - 1) + bits.trailing_zeros() as usize);
            self.free &= carried;
            while carried == 0
                && self.block(self.searched) == 0
                && self.end < self.next + size.max(RUN)
            {
                self.searched += 1;
                self.end += 64;
            }
            if self.next + size <= self.end {
                break;
            }
        }
        self.allocated += self.end - self.next;
        if self.searched > self.marks.len() {
            self.marks.resize(self.searched, 0);
            self.words.resize(64 * self.searched, 0);
            self.reservation.set(size_of_val(&self.words[..]));
        }
    }

    /// The marks of 64 words. Those past the end are all free.
    #[inline]
    fn block(&self, index: usize) -> u64 {
        self.marks.get(index).copied().unwrap_or(0)
    }
}
