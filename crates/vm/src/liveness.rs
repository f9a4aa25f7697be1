//! Which registers a waiting frame still needs.
//!
//! A captured frame keeps only those. Otherwise each continuation of a generator would keep the
//! one before it alive.

use crate::code::{CLOSURE, FIRST_ARGUMENT, Op, Register, Target};

/// For each instruction, a bit for each register below 64 that is read after it.
pub(crate) fn needed(ops: &[Op], handlers: &[Option<Target>]) -> Vec<u64> {
    // Jumps only go forwards, so one pass backwards is enough.
    let (mut live, mut needed) = (vec![0; ops.len() + 2], vec![0; ops.len()]);
    for (pc, mut op) in ops.iter().copied().enumerate().rev() {
        let in_handler = handlers[pc].map_or(0, |catch| live[catch as usize]);
        let after = match op {
            Op::Jump(_) | Op::TailCall { .. } | Op::TailJump { .. } | Op::Return(_) => 0,
            Op::Throw(_) | Op::Underflow | Op::Halt | Op::Fail => 0,
            Op::Capture(_) => live[pc + 1] | live[pc + 2],
            _ => live[pc + 1],
        };
        let after = after | op.jump_target().map_or(0, |target| live[*target as usize]);
        let (written, read) = registers(op);
        live[pc] = after & !written | read | in_handler;
        needed[pc] = live[pc + 1] | in_handler;
    }
    needed
}

/// The registers that `op` writes, and those that it reads.
fn registers(op: Op) -> (u64, u64) {
    let bit = |register: Register| 1_u64.checked_shl(register.into()).unwrap_or(0);
    let range = |first: Register, count: u16| (first..first + count).map(bit).sum::<u64>();
    match op {
        Op::Load(to, _) | Op::Constant(to, _) => (bit(to), 0),
        Op::Capture(to) | Op::CaptureReturn(to) | Op::Catch(to) => (bit(to), 0),
        Op::Captured(to, _) => (bit(to), bit(CLOSURE)),
        Op::Move(to, from)
        | Op::AddLiteral(to, from, _)
        | Op::SubLiteral(to, from, _)
        | Op::Proj(to, from, _)
        | Op::Head(to, from)
        | Op::Tail(to, from)
        | Op::Sibling { to, of: from, .. } => (bit(to), bit(from)),
        Op::Add(to, a, b)
        | Op::Sub(to, a, b)
        | Op::Mul(to, a, b)
        | Op::Div(to, a, b)
        | Op::Mod(to, a, b)
        | Op::Cons(to, a, b) => (bit(to), bit(a) | bit(b)),
        Op::SetBox(a, b)
        | Op::IfEqual(_, a, b, _)
        | Op::IfLess(_, a, b, _)
        | Op::IfAtMost(_, a, b, _) => (0, bit(a) | bit(b)),
        Op::IfEqualLiteral(_, a, ..)
        | Op::IfLessLiteral(_, a, ..)
        | Op::IfAtMostLiteral(_, a, ..)
        | Op::IfTrue(_, a, _)
        | Op::IfEmpty(_, a, _)
        | Op::IfType(_, _, a, _)
        | Op::Callable(a)
        | Op::Return(a)
        | Op::Throw(a) => (0, bit(a)),
        Op::Tuple(to, first, count) => (bit(to), range(first, count)),
        Op::Closure { to, count, .. } => (bit(to), range(to, count)),
        Op::Call { frame, arity } | Op::TailCall { frame, arity } => {
            (bit(frame), range(frame + CLOSURE, arity + 1))
        }
        Op::CallKnown { frame, closure, arity, .. } => {
            (bit(frame), bit(closure) | range(frame + FIRST_ARGUMENT, arity))
        }
        Op::TailJump { arity, .. } => (0, range(CLOSURE, arity + 1)),
        Op::Jump(_) | Op::Underflow | Op::Halt | Op::Fail => (0, 0),
    }
}
