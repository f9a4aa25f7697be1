//! What names stand for while a program is being compiled.

use plkit_values::Env;

use crate::code::{Register, Target};

pub(super) type Scope = Env<Binding>;

/// What a name stands for.
#[derive(Clone, Copy)]
pub(super) enum Binding {
    Literal(i32),
    Variable(Variable),
    Function(Known),
    /// The `return` of the innermost function, which can only be called.
    Return,
}

/// A register of the function at some level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variable {
    pub(super) level: usize,
    pub(super) register: Register,
}

/// A function whose code is known. All of a group capture the same, so one closure serves them.
#[derive(Clone, Copy)]
pub(super) struct Known {
    pub(super) entry: Target,
    pub(super) arity: u16,
    /// Where that closure is, unless the group is known to capture nothing.
    pub(super) closure: Option<Variable>,
}
