//! Running code. A tight loop does the common cases, and comes back here for all else.

mod continuations;
mod export;
mod fast;
mod slow;

use plkit_diagnostics::{Result, Span};
use plkit_semantics::Run;
use plkit_values::MemoryReservation;

use self::fast::{Stop, WINDOW};
use crate::Value;
use crate::code::{Code, Op, Site};
use crate::extension::{Extension, Family};
use crate::heap::Heap;
use crate::word::Word;

/// The words of stack, beyond the window of the first frame, that a run starts with.
const FIRST_STACK: usize = 1 << 10;

/// All that the tight loop needs.
struct MachineState {
    /// Every word on it is a valid value, if perhaps a stale one, so all can be scanned.
    stack: Vec<Word>,
    heap: Heap,
    constants: Vec<Word>,
    pc: usize,
    /// Where the running frame starts.
    base: usize,
    /// The unfinished calls, on the stack and on the heap.
    depth: usize,
    /// The calls that may be made before the limits are looked at again.
    fuel: u64,
}

struct Machine<'a, 'o, X: 'static> {
    code: &'a Code<X>,
    state: MachineState,
    /// The frame on the heap that the lowest frame on the stack returns to.
    link: Word,
    /// The fuel that was last given, less the one call that was counted then.
    uncounted: u64,
    run: &'a mut Run<'o>,
    heap_charge: MemoryReservation,
    stack_charge: MemoryReservation,
}

pub(crate) fn run<X: Extension>(
    code: &Code<X>,
    mut heap: Heap,
    span: Span,
    run: &mut Run,
) -> Result<Value> {
    run.advance(0, span)?;
    let constants = code.constants.clone();
    let link = continuations::last_frame(&mut heap);
    // A vector of plain integers comes zeroed from the system, so untouched pages cost nothing.
    let stack = vec![0; WINDOW + FIRST_STACK].into_iter().map(Word).collect();
    let state = MachineState {
        stack,
        heap,
        constants,
        pc: code.entry as usize,
        base: 0,
        depth: 0,
        fuel: 0,
    };
    let mut machine = Machine {
        code,
        state,
        link,
        uncounted: 0,
        run,
        heap_charge: MemoryReservation::default(),
        stack_charge: MemoryReservation::default(),
    };
    loop {
        match fast::run(&mut machine.state, &code.ops) {
            Stop::OutOfFuel => machine.poll()?,
            Stop::OutOfStack => machine.grow_stack(span)?,
            Stop::Slow if matches!(code.ops[machine.state.pc], Op::Halt) => {
                let result = machine.get(1);
                let heap = &mut machine.state.heap;
                return match X::FAMILY {
                    Family::Fiber => export::result(result, heap, span, machine.run),
                    // A box may hold itself, and only shows that it is one.
                    Family::Fvae => Ok(export::glimpse(result, heap)),
                };
            }
            Stop::Slow => machine.slow()?,
        }
    }
}

impl<X: Extension> Machine<'_, '_, X> {
    /// Before a call: collects garbage if it is time to, checks the limits, and gives new fuel.
    fn poll(&mut self) -> Result<()> {
        let Site::Call(_, span) = self.code.sites[self.state.pc] else {
            unreachable!("only calls use fuel")
        };
        self.collect_if_full();
        self.run.check_depth(self.state.depth, span)?;
        self.run.advance(self.uncounted + 1, span)?;

        // Between two calls each instruction runs at most once, so long code gets less fuel.
        let interval = ((1 << 20) / self.code.ops.len()).min(1_024) as u64;
        let limits = self.run.limits();
        let steps_left = limits.steps.map_or(u64::MAX, |steps| steps - self.run.steps());
        self.uncounted = interval.min(steps_left).min((limits.depth - self.state.depth) as u64);
        self.state.fuel = self.uncounted + 1;
        Ok(())
    }

    fn collect_if_full(&mut self) {
        let MachineState { stack, heap, constants, base, .. } = &mut self.state;
        if heap.is_full() {
            // What lies above the running frame would otherwise point into the old space.
            stack.truncate(*base + self.code.largest_frame);
            let roots = [&mut stack[..], constants, std::slice::from_mut(&mut self.link)];
            if let Some(bytes) = heap.collect(roots, self.run.limits().memory) {
                self.heap_charge.set(bytes);
            }
            stack.resize(*base + WINDOW + FIRST_STACK, Word::default());
        }
    }

    fn grow_stack(&mut self, program: Span) -> Result<()> {
        let words = self.state.base + self.state.base / 2 + FIRST_STACK;
        self.stack_charge.set(words * size_of::<Word>());
        let caller =
            self.code.sites.get(self.state.pc..).into_iter().flatten().find_map(
                |site| match site {
                    Site::Call(_, span) => Some(*span),
                    _ => None,
                },
            );
        self.run.advance(0, caller.unwrap_or(program))?;
        self.state.stack.resize(WINDOW + words, Word::default());
        Ok(())
    }

    fn get(&self, register: u16) -> Word {
        self.state.stack[self.state.base + usize::from(register)]
    }

    fn set(&mut self, register: u16, word: Word) {
        self.state.stack[self.state.base + usize::from(register)] = word;
    }
}
