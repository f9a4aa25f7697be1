//! Thunks and values as single words.
//!
//! ```text
//! …number…1   an integer of 31 bits
//! …index…00   an object, whose first word is a header
//! …which…10   an operation, or nothing
//! ```

use crate::lazy::code::Code;
use plkit_lazyrec::engine::Operation;

/// A value, a thunk, or what stands for a name that is not bound.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Word(pub(super) u32);

/// An argument or a field. A number or an operation is its own thunk.
pub(crate) type Thunk = Word;

/// What an object is, and what follows its header. The header also has the object's code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A thunk, with its environment.
    Delayed,
    /// A thunk, with the index of the frame that waits to update it.
    Running,
    /// A thunk, with the running one whose value it will have too.
    Same,
    /// A thunk, with its value.
    Done,
    /// Its environment.
    Closure,
    /// Its row of slots; or if it is wide, its environment and its fields.
    Record,
    /// The two halves of an integer.
    Long,
    /// An index into the table of larger things.
    Outside,
    /// A name that the record of this code might have bound, with what it was before.
    Unbound,
    /// The branches of an environment.
    Branch,
}

impl Word {
    /// An unbound name, or an empty environment.
    pub(crate) const NOTHING: Self = Self(Operation::ALL.len() as u32 * 4 + 2);

    #[inline(always)]
    pub(crate) fn small(number: i64) -> Option<Self> {
        i32::try_from(number).ok()?.checked_mul(2).map(|doubled| Self(doubled.cast_unsigned() | 1))
    }

    pub(crate) fn operation(operation: Operation) -> Self {
        Self(operation as u32 * 4 + 2)
    }

    #[inline(always)]
    pub(crate) fn as_small(self) -> Option<i64> {
        (self.0 & 1 == 1).then_some((self.0.cast_signed() >> 1).into())
    }

    #[inline(always)]
    pub(crate) fn as_operation(self) -> Option<Operation> {
        Operation::ALL.get(self.0 as usize / 4).copied().filter(|_| self.0 % 4 == 2)
    }

    #[inline(always)]
    pub(super) fn object(index: usize) -> Self {
        Self(index as u32 * 4)
    }

    #[inline(always)]
    pub(crate) fn index(self) -> Option<usize> {
        self.0.is_multiple_of(4).then_some(self.0 as usize / 4)
    }
}

impl Kind {
    #[inline(always)]
    pub(super) fn header(self, code: Code) -> u32 {
        code.0 << 4 | self as u32
    }

    #[inline(always)]
    pub(super) fn of(header: u32) -> (Self, Code) {
        let kind = match header % 16 {
            0 => Self::Delayed,
            1 => Self::Running,
            2 => Self::Same,
            3 => Self::Done,
            4 => Self::Closure,
            5 => Self::Record,
            6 => Self::Long,
            7 => Self::Outside,
            8 => Self::Unbound,
            _ => Self::Branch,
        };
        (kind, Code(header >> 4))
    }
}
