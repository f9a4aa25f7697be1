//! The predefined operations. A new one goes in the enum and in [`Operation::ALL`].

use plkit_values::Int;

/// A predefined operation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    /// `plus n₁ n₂`
    Plus,
    /// `add n₁ n₂`, which is another name for `plus`
    Add,
    /// `minus n₁ n₂`
    Minus,
    /// `mult n₁ n₂`
    Mult,
    /// `div n₁ n₂`
    Div,
    /// `cond c a b`
    Cond,
}

impl Operation {
    /// Every operation, in the order of the enum.
    pub const ALL: [Self; 6] =
        [Self::Plus, Self::Add, Self::Minus, Self::Mult, Self::Div, Self::Cond];

    /// The name by which a program uses the operation.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plus => "plus",
            Self::Add => "add",
            Self::Minus => "minus",
            Self::Mult => "mult",
            Self::Div => "div",
            Self::Cond => "cond",
        }
    }

    /// The number of arguments that the operation takes.
    #[inline]
    pub fn arity(self) -> usize {
        match self {
            Self::Plus | Self::Add | Self::Minus | Self::Mult | Self::Div => 2,
            Self::Cond => 3,
        }
    }

    /// The result of an arithmetic operation. There is none for a division by zero.
    pub fn calculate(self, left: &Int, right: &Int) -> Option<Int> {
        match self {
            Self::Plus | Self::Add => Some(left + right),
            Self::Minus => Some(left - right),
            Self::Mult => Some(left * right),
            Self::Div => left.checked_div(right),
            Self::Cond => None,
        }
    }

    /// Whether [`calculate`](Self::calculate) has a result for this `right` operand.
    pub(crate) fn accepts(self, right: &Int) -> bool {
        match self {
            Self::Plus | Self::Add | Self::Minus | Self::Mult => true,
            Self::Div => !right.is_zero(),
            Self::Cond => false,
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|operation| operation.name() == name)
    }
}
