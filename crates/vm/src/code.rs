//! The instructions of the register machine.
//!
//! A frame is a window of the stack. Register 0 says where to return to, register 1 holds the
//! closure, and the arguments follow. A callee's frame starts at a register of its caller, which
//! also receives the result.

use plkit_diagnostics::Span;
use plkit_fiber::{Core, Operation, Type, Written};
use plkit_values::{Int, Name};

use crate::word::Word;

pub(crate) type Register = u16;
/// The index of an instruction or, until the code is linked, the number of a label.
pub(crate) type Target = u32;

pub(crate) const CLOSURE: Register = 1;
pub(crate) const FIRST_ARGUMENT: Register = 2;

/// The first instructions of any code. A frame that waits at index 0 or 1 goes on with the next.
pub(crate) const PROLOGUE: [Op; 3] = [Op::Fail, Op::Underflow, Op::Halt];

/// The register that is written comes first. A literal `i32` is a [`Word`].
/// A conditional jump is taken when its test gives its `bool`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Load(Register, i32),
    /// A large integer or an initial binding, by its index in [`Code::constants`].
    Constant(Register, u32),
    Move(Register, Register),
    /// A value that the running closure has captured.
    Captured(Register, u16),

    Add(Register, Register, Register),
    AddLiteral(Register, Register, i32),
    Sub(Register, Register, Register),
    SubLiteral(Register, Register, i32),
    Mul(Register, Register, Register),
    Div(Register, Register, Register),
    Mod(Register, Register, Register),

    Jump(Target),
    IfEqual(bool, Register, Register, Target),
    IfEqualLiteral(bool, Register, i32, Target),
    IfLess(bool, Register, Register, Target),
    IfLessLiteral(bool, Register, i32, Target),
    IfAtMost(bool, Register, Register, Target),
    IfAtMostLiteral(bool, Register, i32, Target),
    IfTrue(bool, Register, Target),
    IfEmpty(bool, Register, Target),
    IfType(bool, Type, Register, Target),

    /// From so many registers, starting at the second.
    Tuple(Register, Register, u16),
    Proj(Register, Register, u16),
    Cons(Register, Register, Register),
    Head(Register, Register),
    Tail(Register, Register),
    /// Puts the second into the box in the first, which is known to be one.
    SetBox(Register, Register),
    /// Captures `count` registers, starting at the one that is written.
    Closure {
        to: Register,
        count: u16,
        arity: u16,
        entry: Target,
    },
    /// A function of the same group as the closure in `of`.
    Sibling {
        to: Register,
        of: Register,
        arity: u16,
        entry: Target,
    },

    /// Fails unless the register has a function.
    Callable(Register),
    /// Calls whatever is in the `CLOSURE` register of the new frame.
    Call {
        frame: Register,
        arity: u16,
    },
    CallKnown {
        frame: Register,
        closure: Register,
        arity: u16,
        entry: Target,
    },
    /// Like `Call`, but the new frame takes the place of this one.
    TailCall {
        frame: Register,
        arity: u16,
    },
    /// A known tail call whose closure and arguments are in place.
    TailJump {
        arity: u16,
        entry: Target,
    },
    Return(Register),

    /// Makes the continuation that goes on at the next instruction, with its value in the same
    /// register. For now, that instruction is skipped.
    Capture(Register),
    /// Makes the continuation that returns from this function.
    CaptureReturn(Register),
    Throw(Register),
    /// The start of a handler, and the register that gets the exception.
    Catch(Register),
    /// The stack is used up: return to the newest frame on the heap.
    Underflow,
    /// The result is in register 1.
    Halt,
    /// Its site says why.
    Fail,
}

/// What an instruction was compiled from, for when it cannot take its fast path.
pub(crate) enum Site<X: 'static> {
    /// It always can.
    None,
    Operate(Operation<X>),
    /// An operation of FVAE, and the whole of it.
    Integers(Operation<X>, Span),
    /// The operand of `.get` or `.set`, and which of the two it is.
    Target(Core<X>, &'static str),
    /// The negation, and then the addition.
    Subtract(Box<[Operation<X>; 2]>),
    /// The test for equality, and then that for less.
    AtMost(Box<[Operation<X>; 2]>),
    Truth(Core<X>, Written),
    IsEmpty(Core<X>, Written),
    Proj(Core<X>, Int, Written),
    Cons(Core<X>),
    Head(Core<X>),
    Tail(Core<X>),
    /// The callee, and the whole call.
    Call(Core<X>, Span),
    Throw(Span),
    /// With a way to list the names in scope, which few runs need.
    Unbound(Name, Span, Box<dyn Fn() -> Vec<Name>>),
}

/// A compiled program. The vectors other than `constants` have one item for each instruction.
pub(crate) struct Code<X: 'static> {
    pub(crate) ops: Vec<Op>,
    pub(crate) sites: Vec<Site<X>>,
    /// The `Catch` of the innermost `try` around the instruction, in the same function.
    pub(crate) handlers: Vec<Option<Target>>,
    /// Which of the first 64 registers a frame still needs while it waits at the instruction.
    /// It is empty if the program has no `vcc`.
    pub(crate) needed: Vec<u64>,
    pub(crate) constants: Vec<Word>,
    pub(crate) entry: Target,
    pub(crate) largest_frame: usize,
}

impl Op {
    /// Where a jump within the function leads.
    pub(crate) fn jump_target(&mut self) -> Option<&mut Target> {
        match self {
            Self::Jump(target)
            | Self::IfEqual(.., target)
            | Self::IfEqualLiteral(.., target)
            | Self::IfLess(.., target)
            | Self::IfLessLiteral(.., target)
            | Self::IfAtMost(.., target)
            | Self::IfAtMostLiteral(.., target)
            | Self::IfTrue(.., target)
            | Self::IfEmpty(.., target)
            | Self::IfType(.., target) => Some(target),
            _ => None,
        }
    }

    /// Any instruction that this one names.
    pub(crate) fn target(&mut self) -> Option<&mut Target> {
        match self {
            Self::Closure { entry, .. }
            | Self::Sibling { entry, .. }
            | Self::CallKnown { entry, .. }
            | Self::TailJump { entry, .. } => Some(entry),
            _ => self.jump_target(),
        }
    }
}
