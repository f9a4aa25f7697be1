//! The states of the machine: a focus, and the frames that wait for its value.

use crate::lazy::code::{Code, Program};
use crate::lazy::heap::{Env, Heap, Thunk, Word};
use plkit_lazyrec::engine::{Argument, Operation};

/// What the machine does next.
#[derive(Clone, Copy)]
pub(crate) enum Focus {
    Eval(Code, Env),
    Force(Thunk),
    Return(Word),
}

/// What waits for the value in focus.
#[derive(Clone, Copy)]
pub(crate) enum Frame {
    Apply(Application),
    Update(Thunk),
    /// `operation □ right`, with the left operand as written.
    Left(Operation, Code, Operand),
    /// `operation left □`, with both operands as written.
    Right(Operation, Word, [Code; 2]),
    /// `cond □ yes no`, with the test as written.
    Cond(Code, [Operand; 2]),
}

/// The arguments from `next` on, which the value in focus is applied to.
#[derive(Clone, Copy)]
pub(crate) struct Application {
    /// Where what has been applied so far starts, for messages.
    pub(crate) head: Code,
    pub(crate) next: Code,
    pub(crate) env: Env,
}

/// An argument of an operation. That uses it at most once, so one that is written there needs no thunk.
#[derive(Clone, Copy)]
pub(crate) enum Operand {
    Written(Code, Env),
    Passed(Argument<Word>),
}

impl Focus {
    pub(crate) fn keep(self, heap: &mut Heap) {
        match self {
            Self::Eval(code, env) => heap.keep_env(env, heap.program[code].slots),
            Self::Force(word) | Self::Return(word) => heap.keep(word),
        }
    }
}

impl Frame {
    pub(crate) fn keep(self, heap: &mut Heap) {
        match self {
            Self::Apply(rest) => heap.keep_env(rest.env, heap.program[rest.next].slots_onwards),
            Self::Update(word) | Self::Right(_, word, _) => heap.keep(word),
            Self::Left(.., right) => right.focus().keep(heap),
            Self::Cond(_, branches) => branches.iter().for_each(|branch| branch.focus().keep(heap)),
        }
    }
}

impl Application {
    /// What is left of it after the argument `last`.
    #[inline]
    pub(crate) fn after(self, last: Code, program: &Program) -> Option<Self> {
        Some(Self { next: program[last].next?, ..self })
    }
}

impl Operand {
    #[inline]
    pub(crate) fn written(self) -> Code {
        let (Self::Written(written, _) | Self::Passed(Argument { written, .. })) = self;
        written
    }

    /// What evaluates it.
    #[inline]
    pub(crate) fn focus(self) -> Focus {
        match self {
            Self::Written(code, env) => Focus::Eval(code, env),
            Self::Passed(argument) => Focus::Force(argument.thunk),
        }
    }

    pub(crate) fn delayed(self, heap: &mut Heap) -> Argument<Word> {
        match self {
            Self::Written(written, env) => Argument { thunk: heap.delay(written, env), written },
            Self::Passed(argument) => argument,
        }
    }
}
