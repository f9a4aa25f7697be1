//! Values as single words.
//!
//! ```text
//! ……………………0   an integer of 63 bits, or anything else that the collector must leave alone
//! …index…001   a tuple:    header, elements
//! …index…011   a cons:     head, tail
//! …index…101   a function: header, captured values (a closure) or a frame (a continuation)
//! …data…k111   a constant, a big integer in the heap's table, or a mark that an object has moved
//! ```

use plkit_fiber::Type;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word(pub(crate) i64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tag {
    Tuple = 0b001,
    Cons = 0b011,
    Function = 0b101,
}

/// The first word of a tuple or a function.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    /// The words of the object, this one included.
    pub(crate) size: u16,
    pub(crate) arity: u16,
    /// A closure's first instruction, or the instruction that a frame is waiting at.
    pub(crate) pc: u32,
}

const CONSTANT: i64 = 0b00111;
const BIG: i64 = 0b01111;
const MOVED: i64 = 0b10111;

impl Word {
    pub(crate) const NIL: Self = Self(CONSTANT);
    pub(crate) const FALSE: Self = Self(1 << 5 | CONSTANT);
    pub(crate) const TRUE: Self = Self(2 << 5 | CONSTANT);

    pub(crate) fn small(number: i64) -> Option<Self> {
        number.checked_mul(2).map(Self)
    }

    #[inline]
    pub(crate) fn boolean(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    #[inline]
    pub(crate) fn pointer(tag: Tag, index: usize) -> Self {
        Self((index as i64) << 3 | tag as i64)
    }

    pub(crate) fn big(index: usize) -> Self {
        Self((index as i64) << 5 | BIG)
    }

    #[inline]
    pub(crate) fn moved(index: usize) -> Self {
        Self((index as i64) << 5 | MOVED)
    }

    #[inline]
    pub(crate) fn as_small(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    /// Both words, still doubled, if both are small integers.
    #[inline]
    pub(crate) fn both_small(self, other: Self) -> Option<(i64, i64)> {
        ((self.0 | other.0) & 1 == 0).then_some((self.0, other.0))
    }

    #[inline]
    pub(crate) fn index(self, tag: Tag) -> Option<usize> {
        (self.0 & 0b111 == tag as i64).then_some((self.0 >> 3) as usize)
    }

    #[inline]
    pub(crate) fn as_pointer(self) -> Option<(Tag, usize)> {
        [Tag::Tuple, Tag::Cons, Tag::Function]
            .into_iter()
            .find_map(|tag| Some((tag, self.index(tag)?)))
    }

    #[inline]
    pub(crate) fn as_big(self) -> Option<usize> {
        (self.0 & 0b11111 == BIG).then_some((self.0 >> 5) as usize)
    }

    #[inline]
    pub(crate) fn as_moved(self) -> Option<usize> {
        (self.0 & 0b11111 == MOVED).then_some((self.0 >> 5) as usize)
    }

    #[inline]
    pub(crate) fn has_type(self, ty: Type) -> bool {
        match ty {
            Type::Int => self.as_small().is_some() || self.as_big().is_some(),
            Type::Boolean => self == Self::TRUE || self == Self::FALSE,
            Type::Tuple => self.index(Tag::Tuple).is_some(),
            Type::List => self == Self::NIL || self.index(Tag::Cons).is_some(),
            Type::Function => self.index(Tag::Function).is_some(),
        }
    }

    #[inline]
    pub(crate) fn header(self) -> Header {
        Header {
            size: (self.0 >> 1) as u16,
            arity: (self.0 >> 17) as u16,
            pc: (self.0 >> 33) as u32,
        }
    }
}

impl Header {
    /// The arity that marks a frame. No call has this many arguments.
    pub(crate) const FRAME: u16 = u16::MAX;

    #[inline]
    pub(crate) fn word(self) -> Word {
        Word(i64::from(self.pc) << 33 | i64::from(self.arity) << 17 | i64::from(self.size) << 1)
    }
}
