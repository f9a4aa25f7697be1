//! What the machine does between steps: collecting garbage and keeping to the limits.

use plkit_diagnostics::{Limit, Result};
use plkit_lazyrec::engine::Engine;
use plkit_semantics::Run;
use plkit_values::MemoryReservation;

use super::Machine;
use crate::lazy::heap::Heap;
use crate::lazy::state::Focus;

/// The most steps between two pauses.
const INTERVAL: u64 = 256;
/// The most frames that one step adds.
const FRAMES_PER_STEP: usize = 2;

#[derive(Default)]
pub(super) struct Meter {
    /// The steps that the last pause allowed, and those of them that are left.
    allowed: u64,
    left: u64,
    frames: MemoryReservation,
}

impl Meter {
    #[inline(always)]
    pub(super) fn allows_step(&mut self) -> bool {
        self.left.checked_sub(1).map(|rest| self.left = rest).is_some()
    }

    fn end_interval(&mut self) {
        self.allowed -= self.left;
        self.left = 0;
    }
}

impl Machine<'_> {
    /// Comes before the step from `focus`, and counts it.
    #[inline(never)]
    pub(super) fn pause(&mut self, focus: Focus, run: &mut Run) -> Result<()> {
        if self.heap.is_full() {
            self.collect(focus);
        }
        self.meter.frames.set(size_of_val(&self.frames[..]));
        self.check_limits(run)?;

        let limits = run.limits();
        let depth_left = (limits.depth - self.frames.len()) / FRAMES_PER_STEP;
        let steps_left = limits.steps.map_or(INTERVAL, |most| most - run.steps());
        self.meter.allowed = INTERVAL.min(steps_left).min(depth_left.saturating_sub(1) as u64);
        self.meter.left = self.meter.allowed;
        Ok(())
    }

    /// Counts the steps since the last pause, and so many `more`.
    pub(super) fn count_steps(&mut self, more: u64, run: &mut Run) -> Result<()> {
        self.meter.end_interval();
        run.advance(std::mem::take(&mut self.meter.allowed) + more, self.span())
    }

    /// Follows a step that may have taken any amount of memory.
    #[inline(always)]
    pub(super) fn after_allocating(&mut self) {
        if self.heap.is_full() {
            self.meter.end_interval();
        }
    }

    fn check_limits(&mut self, run: &mut Run) -> Result<()> {
        if self.heap.is_exhausted() {
            return Err(run.limits().exceeded(Limit::Memory, self.span()));
        }
        run.check_depth(self.frames.len(), self.span())?;
        self.count_steps(1, run)
    }

    fn collect(&mut self, focus: Focus) {
        let keep_roots = |heap: &mut Heap| {
            focus.keep(heap);
            self.frames.iter().for_each(|frame| frame.keep(heap));
            self.result_fields.iter().for_each(|thunk| heap.keep(*thunk));
            self.frames.len() + self.result_fields.len()
        };
        self.heap.collect(keep_roots);
    }
}
