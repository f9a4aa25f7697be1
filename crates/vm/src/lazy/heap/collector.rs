//! Marking what a run can still use.
//!
//! Of a row, only the slots that waiting code names are marked, so a delayed argument keeps nothing
//! else alive. Marks stay from one collection to the next, and most collections therefore look only
//! at new objects and at the thunks that have changed.

use std::collections::HashSet;

use super::env::BRANCHES;
use super::{Env, Heap, Kind, Outside, Word};
use crate::lazy::code::Slots;
use plkit_lazyrec::engine::Head;

/// The least that may be allocated between two collections, in words, unless the limit on memory is
/// tight. It fits a processor's cache.
const NURSERY: usize = 1 << 15;
/// The words that a [`Word`] can reach, less what one step may add.
const MOST_WORDS: usize = 3 << 28;

#[derive(Default)]
pub(super) struct Plan {
    /// The marked thunks that have changed since.
    pub(super) changed: Vec<usize>,
    /// The objects that are known to be alive, and not yet marked.
    waiting: Vec<Word>,
    /// The stacks of arguments that this collection has been through.
    stacks: HashSet<usize>,
    /// How many of the pinned words and of the things outside are marked, and the size of the latter.
    old_pins: usize,
    old_outside: usize,
    outside_size: usize,
    /// What may be allocated beyond the nursery, and what may be marked before all marks are cleared.
    budget: usize,
    major_threshold: usize,
}

impl Heap<'_> {
    pub(crate) fn is_full(&self) -> bool {
        self.space.allocated > self.nursery() + self.plan.budget
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.space.words.len() > MOST_WORDS
    }

    /// Frees what is neither pinned nor kept by `keep_roots`, which gives the number of its roots.
    pub(crate) fn collect(&mut self, keep_roots: impl FnOnce(&mut Self) -> usize) {
        let size_before = self.size();
        let is_major = size_before > self.plan.major_threshold;
        if is_major {
            self.space.clear_marks();
            self.plan = Plan::default();
        }
        while let Some(index) = self.plan.changed.pop() {
            self.follow(index);
        }
        for index in self.plan.old_pins..self.pinned.len() {
            let word = self.pinned[index];
            self.reach(word);
        }
        self.drain();
        let roots = keep_roots(self);
        self.sweep_outside();
        self.space.sweep(self.most_words / 2);

        // Allocating more than a collection has to look at, before the next, keeps the total linear.
        let size = self.size();
        self.plan.old_pins = self.pinned.len();
        self.plan.budget = size / 8 + 4 * roots;
        self.plan.stacks.clear();
        if is_major {
            let most = self.most_words / 4 * 3;
            // Where nearly all was alive, it is likely to be so next time.
            let growth = if size > size_before { 4 } else { 2 };
            self.plan.major_threshold =
                (growth * size + self.nursery()).min(most).max(size + size / 8);
        }
    }

    /// Marks all that `word` leads to.
    pub(crate) fn keep(&mut self, word: Word) {
        self.reach(word);
        self.drain();
    }

    /// Keeps what these `slots` of `env` hold.
    pub(crate) fn keep_env(&mut self, env: Env, slots: Slots) {
        self.reach_env(env, slots);
        self.drain();
    }

    #[inline]
    fn nursery(&self) -> usize {
        NURSERY.min(self.most_words / 8)
    }

    fn size(&self) -> usize {
        self.space.marked + self.plan.outside_size
    }

    #[inline(always)]
    fn reach(&mut self, word: Word) {
        if word.index().is_some_and(|index| !self.space.is_marked(index)) {
            self.plan.waiting.push(word);
        }
    }

    #[inline(always)]
    fn reach_env(&mut self, env: Env, mut slots: Slots) {
        let Some(row) = env.row() else { return self.reach(Word(env.0)) };
        while slots != 0 {
            let index = row + slots.trailing_zeros() as usize;
            if self.space.mark(index) {
                self.reach(self.word(index));
            }
            slots &= slots - 1;
        }
    }

    fn drain(&mut self) {
        while let Some(word) = self.plan.waiting.pop() {
            if let Some(index) = word.index().filter(|index| !self.space.is_marked(*index)) {
                let size = self.follow(index);
                self.space.mark_all(index, size);
            }
        }
    }

    /// Reaches what the object at `index` refers to, and gives its size.
    #[inline(always)]
    fn follow(&mut self, index: usize) -> usize {
        let (kind, code) = Kind::of(self.space.words[index]);
        let at = index + 1;
        let references = match kind {
            Kind::Same | Kind::Done | Kind::Unbound => 1,
            Kind::Record => self.captured(code) + self.program.fields(code).len(),
            Kind::Branch => BRANCHES,
            Kind::Delayed | Kind::Closure => {
                self.reach_env(Env(self.space.words[at]), self.program[code].slots);
                return 2;
            }
            Kind::Outside => {
                self.follow_outside(at);
                return 2;
            }
            Kind::Running => return 2,
            Kind::Long => return 3,
        };
        // The tail of a list tends to be its last field. Taken last, it leaves nothing waiting.
        (at..at + references).rev().for_each(|index| self.reach(self.word(index)));
        1 + references
    }

    fn follow_outside(&mut self, at: usize) {
        let Outside::Spine(spine) = self.outside_at(at) else { return };
        let spine = spine.clone();
        if let Head::Field(thunk) = spine.head {
            self.reach(thunk);
        }
        let mut rest = &spine.arguments;
        while let Some((argument, below)) =
            rest.split().filter(|_| self.plan.stacks.insert(rest.id()))
        {
            self.reach(argument.thunk);
            rest = below;
        }
    }

    fn sweep_outside(&mut self) {
        for (index, thing) in self.outside.split_off(self.plan.old_outside) {
            if self.space.is_marked(index) {
                self.space.words[index + 1] = self.outside.len() as u32;
                self.plan.outside_size += thing.size();
                self.outside.push((index, thing));
            }
        }
        self.plan.old_outside = self.outside.len();
    }
}
