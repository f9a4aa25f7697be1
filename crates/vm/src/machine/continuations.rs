//! Frames on the heap, which is what continuations are.
//!
//! A frame moves there once, when a `vcc` first finds it on the stack, and is copied back alone
//! each time it is returned to. So neither costs more as the stack gets deeper.

use super::Machine;
use super::fast::Caller;
use crate::code::{Op, Register};
use crate::extension::Extension;
use crate::heap::Heap;
use crate::word::{Header, Tag, Word};

// After its header, a frame has these words, and then its registers from 1 on.
const PARENT: usize = 1;
/// The nearest frame below that waits inside a `try`, or `Nil`.
const CATCHER: usize = 2;
const DEPTH: usize = 3;
const REGISTERS: usize = 4;

/// The frame that ends the run when it is returned to.
pub(super) fn last_frame(heap: &mut Heap) -> Word {
    heap.object(Tag::Function, Header::FRAME, 1, &[Word::NIL, Word::NIL, Word::default()])
}

impl<X: Extension> Machine<'_, '_, X> {
    /// Puts the current continuation in `to`. It `returns` from this function, or goes on in it.
    pub(super) fn capture(&mut self, to: Register, returns: bool) {
        self.move_callers(to.into());
        let pc = self.state.pc;
        let depth = self.state.depth;
        let continuation = if returns { self.link } else { self.save(0, to.into(), pc, depth) };
        self.set(to, continuation);
        self.state.pc += if returns { 1 } else { 2 };
    }

    /// Gives `value` to `frame`, in place of all that is on the stack.
    pub(super) fn resume(&mut self, frame: Word, value: Word) {
        let register = self.restore(frame);
        self.state.stack[register] = value;
        self.state.pc += 1;
    }

    /// Goes to the innermost handler, if there is one.
    pub(super) fn throw(&mut self, exception: Word) -> bool {
        loop {
            if let Some(catch) = self.code.handlers[self.state.pc]
                && let Op::Catch(to) = self.code.ops[catch as usize]
            {
                self.set(to, exception);
                self.state.pc = catch as usize + 1;
                return true;
            }
            let caller = Caller::of(self.get(0));
            let state = &mut self.state;
            if caller.distance > 0 {
                state.pc = caller.pc;
                state.base -= caller.distance;
                state.depth -= 1;
                continue;
            }
            match self.catcher() {
                Word::NIL => return false,
                frame => self.restore(frame),
            };
        }
    }

    /// Moves all frames but the running one, which has `size` registers, to the heap.
    fn move_callers(&mut self, size: usize) {
        let running = self.state.base;
        let mut callers = Vec::new();
        let mut base = running;
        while base > 0 {
            let caller = Caller::of(self.state.stack[base]);
            base -= caller.distance;
            callers.push(caller);
        }
        for (below, caller) in callers.into_iter().enumerate().rev() {
            self.link = self.save(base, caller.distance, caller.pc, self.state.depth - below - 1);
            base += caller.distance;
        }
        if running > 0 {
            self.state.stack.copy_within(running + 1..running + size, 1);
            self.state.base = 0;
        }
    }

    /// A copy, on top of `link`, of the frame at `base` that has `size` registers and waits at `pc`.
    fn save(&mut self, base: usize, size: usize, pc: usize, depth: usize) -> Word {
        let catcher = self.catcher();
        let needed = self.code.needed[pc];
        let words = &mut self.state.heap.words;
        let frame = Word::pointer(Tag::Function, words.len());
        let header =
            Header { size: (REGISTERS + size - 1) as u16, arity: Header::FRAME, pc: pc as u32 };
        words.extend_from_slice(&[header.word(), self.link, catcher, Word((depth as i64) << 1)]);
        let is_needed = |register: usize| register >= 64 || needed >> register & 1 == 1;
        let registers = self.state.stack[base..base + size].iter().enumerate().skip(1);
        words.extend(
            registers
                .map(|(register, word)| if is_needed(register) { *word } else { Word::default() }),
        );
        frame
    }

    /// Makes `frame` the only one on the stack, and gives the register that it waits for.
    fn restore(&mut self, frame: Word) -> usize {
        let state = &mut self.state;
        let index = index_of(frame);
        let header = state.heap.words[index].header();
        let frame = &state.heap.words[index..index + usize::from(header.size)];
        let registers = &frame[REGISTERS..];
        state.stack[0] = Word::default();
        state.stack[1..=registers.len()].copy_from_slice(registers);
        state.pc = header.pc as usize;
        state.base = 0;
        state.depth = (frame[DEPTH].0 >> 1) as usize;
        self.link = frame[PARENT];
        registers.len() + 1
    }

    /// The nearest frame on the heap that waits inside a `try`, or `Nil`.
    fn catcher(&self) -> Word {
        let frame = &self.state.heap.words[index_of(self.link)..];
        if self.code.handlers[frame[0].header().pc as usize].is_some() {
            self.link
        } else {
            frame[CATCHER]
        }
    }
}

fn index_of(frame: Word) -> usize {
    frame
        .index(Tag::Function)
        .expect("only the last frame has no frame below it, and it ends the run")
}
