//! The tight loop.

use super::MachineState;
use crate::code::{CLOSURE, FIRST_ARGUMENT, Op, Register};
use crate::word::{Tag, Word};

/// A frame is always seen through a window with room for every register, so that no access to a
/// register needs a bounds check.
pub(super) const WINDOW: usize = Register::MAX as usize + 1;

/// Why the loop has stopped. The instruction at `pc` has not been done.
pub(super) enum Stop {
    OutOfFuel,
    OutOfStack,
    /// The instruction is a rare one, or its operands are.
    Slow,
}

/// Register 0 of a frame: the call that it returns to, and how far down the caller's frame starts.
/// The lowest frame on the stack has 0 for both, and so returns to `Underflow`.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub(super) pc: usize,
    pub(super) distance: usize,
}

impl Caller {
    #[inline]
    pub(super) fn of(word: Word) -> Self {
        Self { pc: (word.0 >> 32) as usize, distance: (word.0 as u32 >> 1) as usize }
    }

    #[inline]
    fn word(pc: usize, distance: Register) -> Word {
        Word((pc as i64) << 32 | i64::from(distance) << 1)
    }
}

#[inline(never)]
pub(super) fn run(state: &mut MachineState, ops: &[Op]) -> Stop {
    let MachineState { stack, heap, constants, .. } = state;
    let mut pc = state.pc;
    let mut base = state.base;
    let mut depth = state.depth;
    let mut fuel = state.fuel;
    let stack = &mut stack[..];

    let stop = 'frames: loop {
        let Some(frame) = stack.get_mut(base..).and_then(<[_]>::first_chunk_mut::<WINDOW>) else {
            break Stop::OutOfStack;
        };

        macro_rules! r {
            ($register:expr) => {
                frame[usize::from($register)]
            };
        }
        /// The content of an `Option`, without which the instruction takes the slow path.
        macro_rules! fast {
            ($option:expr) => {
                match $option {
                    Some(content) => content,
                    None => break 'frames Stop::Slow,
                }
            };
        }
        /// Small integers are kept doubled, which addition and comparison do not mind.
        macro_rules! small {
            ($left:expr, literal $right:expr) => {
                fast!(r!($left).both_small(Word(0)).map(|(left, _)| (left, i64::from($right))))
            };
            ($left:expr, $right:expr) => {
                fast!(r!($left).both_small(r!($right)))
            };
        }
        macro_rules! arithmetic {
            ($to:expr, $operands:expr, $operation:expr) => {{
                let (left, right) = $operands;
                r!($to) = Word(fast!($operation(left, right)));
            }};
        }
        macro_rules! jump_if {
            ($on:expr, $test:expr, $target:expr) => {
                if ($test) == $on {
                    pc = $target as usize;
                    continue;
                }
            };
            ($on:expr, $operands:expr, $comparison:expr, $target:expr) => {{
                let (left, right) = $operands;
                jump_if!($on, $comparison(&left, &right), $target)
            }};
        }
        macro_rules! use_fuel {
            () => {
                fuel = match fuel.checked_sub(1) {
                    Some(rest) => rest,
                    None => break 'frames Stop::OutOfFuel,
                }
            };
        }
        /// The entry of the closure that a new frame holds, if it takes so many arguments.
        macro_rules! entry {
            ($frame:expr, $arity:expr) => {{
                let header = heap.words[fast!(r!($frame + CLOSURE).index(Tag::Function))].header();
                fast!((header.arity == $arity).then_some(header.pc as usize))
            }};
        }
        macro_rules! enter {
            ($frame:expr, $entry:expr) => {{
                r!($frame) = Caller::word(pc, $frame);
                pc = $entry;
                base += usize::from($frame);
                depth += 1;
                continue 'frames;
            }};
        }

        loop {
            match ops[pc] {
                Op::Load(to, literal) => r!(to) = Word(literal.into()),
                Op::Constant(to, index) => r!(to) = constants[index as usize],
                Op::Move(to, from) => r!(to) = r!(from),
                Op::Captured(to, index) => {
                    r!(to) = heap.words
                        [fast!(r!(CLOSURE).index(Tag::Function)) + 1 + usize::from(index)];
                }

                Op::Add(to, a, b) => arithmetic!(to, small!(a, b), i64::checked_add),
                Op::AddLiteral(to, a, b) => arithmetic!(to, small!(a, literal b), i64::checked_add),
                Op::Sub(to, a, b) => arithmetic!(to, small!(a, b), i64::checked_sub),
                Op::SubLiteral(to, a, b) => arithmetic!(to, small!(a, literal b), i64::checked_sub),
                Op::Mul(to, a, b) => arithmetic!(to, small!(a, b), multiply),
                Op::Div(to, a, b) => arithmetic!(to, small!(a, b), divide),
                Op::Mod(to, a, b) => arithmetic!(to, small!(a, b), i64::checked_rem),

                Op::Jump(target) => jump_if!(true, true, target),
                Op::IfEqual(on, a, b, target) => jump_if!(on, small!(a, b), i64::eq, target),
                Op::IfEqualLiteral(on, a, b, target) => {
                    jump_if!(on, small!(a, literal b), i64::eq, target)
                }
                Op::IfLess(on, a, b, target) => jump_if!(on, small!(a, b), i64::lt, target),
                Op::IfLessLiteral(on, a, b, target) => {
                    jump_if!(on, small!(a, literal b), i64::lt, target)
                }
                Op::IfAtMost(on, a, b, target) => jump_if!(on, small!(a, b), i64::le, target),
                Op::IfAtMostLiteral(on, a, b, target) => {
                    jump_if!(on, small!(a, literal b), i64::le, target)
                }
                Op::IfTrue(on, test, target) => {
                    jump_if!(true, r!(test) == Word::boolean(on), target);
                    fast!((r!(test) == Word::boolean(!on)).then_some(()));
                }
                Op::IfEmpty(on, list, target) => {
                    let empty = r!(list) == Word::NIL;
                    fast!((empty || r!(list).index(Tag::Cons).is_some()).then_some(()));
                    jump_if!(on, empty, target);
                }
                Op::IfType(on, ty, tested, target) => jump_if!(on, r!(tested).has_type(ty), target),

                Op::Tuple(to, first, count) => {
                    r!(to) = heap.object(Tag::Tuple, 0, 0, &frame[first.into()..][..count.into()]);
                }
                Op::Proj(to, tuple, position) => {
                    let index = fast!(r!(tuple).index(Tag::Tuple));
                    fast!((position < heap.words[index].header().size).then_some(()));
                    r!(to) = heap.words[index + usize::from(position)];
                }
                Op::Cons(to, head, tail) => {
                    fast!(r!(tail).has_type(plkit_fiber::Type::List).then_some(()));
                    r!(to) = heap.cons(r!(head), r!(tail));
                }
                Op::Head(to, list) => r!(to) = heap.words[fast!(r!(list).index(Tag::Cons))],
                Op::Tail(to, list) => r!(to) = heap.words[fast!(r!(list).index(Tag::Cons)) + 1],
                Op::SetBox(place, content) => {
                    heap.set_box(fast!(r!(place).index(Tag::Tuple)), r!(content))
                }
                Op::Closure { to, count, arity, entry } => {
                    r!(to) = heap.object(
                        Tag::Function,
                        arity,
                        entry,
                        &frame[to.into()..][..count.into()],
                    );
                }
                Op::Sibling { to, of, arity, entry } => r!(to) = heap.sibling(r!(of), arity, entry),

                Op::Callable(callee) => _ = fast!(r!(callee).index(Tag::Function)),
                Op::Call { frame: new, arity } => {
                    use_fuel!();
                    let entry = entry!(new, arity);
                    enter!(new, entry);
                }
                Op::CallKnown { frame: new, closure, entry, .. } => {
                    use_fuel!();
                    r!(new + CLOSURE) = r!(closure);
                    enter!(new, entry as usize);
                }
                Op::TailCall { frame: new, arity } => {
                    use_fuel!();
                    pc = entry!(new, arity);
                    if arity == 1 {
                        r!(CLOSURE) = r!(new + CLOSURE);
                        r!(FIRST_ARGUMENT) = r!(new + FIRST_ARGUMENT);
                    } else {
                        (CLOSURE..FIRST_ARGUMENT + arity).for_each(|to| r!(to) = r!(new + to));
                    }
                    continue;
                }
                Op::TailJump { entry, .. } => {
                    use_fuel!();
                    jump_if!(true, true, entry);
                }
                Op::Return(result) => {
                    let caller = Caller::of(frame[0]);
                    frame[0] = r!(result);
                    pc = caller.pc + 1;
                    base -= caller.distance;
                    depth = depth.wrapping_sub(1);
                    continue 'frames;
                }

                Op::Capture(_) | Op::CaptureReturn(_) | Op::Throw(_) | Op::Catch(_) => {
                    break 'frames Stop::Slow;
                }
                Op::Underflow | Op::Halt | Op::Fail => break 'frames Stop::Slow,
            }
            pc += 1;
        }
    };
    state.pc = pc;
    state.base = base;
    state.depth = depth;
    state.fuel = fuel;
    stop
}

#[inline]
fn multiply(left: i64, right: i64) -> Option<i64> {
    left.checked_mul(right >> 1)
}

#[inline]
fn divide(left: i64, right: i64) -> Option<i64> {
    left.checked_div(right)?.checked_mul(2)
}
