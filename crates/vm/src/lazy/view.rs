//! The heap as `plkit_lazyrec` reads it, to quote a result or to word an error.

use std::rc::Rc;

use plkit_lazyrec::engine::{self, Closure, Record, ThunkRef};
use plkit_lazyrec::{Field, Form};
use plkit_syntax::Node;

use super::code::{Code, Use};
use super::heap::{Env, Heap, ThunkState, Whnf, Word};

/// An environment, with the code that tells which name is in which of its slots.
#[derive(Clone, Copy)]
pub(crate) struct NamedEnv {
    pub(crate) code: Code,
    pub(crate) env: Env,
    /// A record has copied its free names into slots of its own, in their order.
    is_of_record: bool,
}

impl ThunkRef for Word {
    type Env = NamedEnv;
    type Code = Code;

    /// An identity is odd, so that it is no address. The words that are no objects share one, which
    /// does no harm: they are no fields, and have no parts.
    fn identity(&self) -> usize {
        const NO_OBJECT: usize = 3;
        self.index().map_or(NO_OBJECT, |index| 4 * index + 1)
    }
}

impl Heap<'_> {
    /// `value`, in the form that both engines share.
    pub(crate) fn export(&self, value: Word) -> engine::Whnf<Word> {
        match self.whnf(value) {
            Whnf::Int(number) => engine::Whnf::Int(number),
            Whnf::Spine(spine) => engine::Whnf::Spine(spine),
            Whnf::Closure(code, env) => engine::Whnf::Closure(Closure {
                function: self.program[code].expr.clone(),
                env: NamedEnv { code, env, is_of_record: false },
            }),
            Whnf::Record(code) => {
                let fields = match self.program[code].expr.form() {
                    Form::Record(fields) => Rc::clone(fields),
                    _ => Rc::default(),
                };
                let env = NamedEnv { code, env: self.outer_env(value), is_of_record: true };
                engine::Whnf::Record(
                    Record { fields, thunks: self.fields(value).into(), env }.into(),
                )
            }
        }
    }
}

impl engine::Heap<Word> for Heap<'_> {
    fn state(&self, thunk: &Word) -> engine::ThunkState<Word> {
        match Heap::state(self, *thunk) {
            ThunkState::Delayed(code, env) => {
                let env = NamedEnv { code, env, is_of_record: false };
                engine::ThunkState::Delayed(self.program[code].expr.clone(), env)
            }
            ThunkState::Running(frame) => engine::ThunkState::Running(frame),
            ThunkState::Done(value) => engine::ThunkState::Done(self.export(value)),
        }
    }

    fn field(&self, thunk: &Word) -> Option<Node<Field>> {
        self.as_field(*thunk).cloned()
    }

    fn lookup(&self, named: &NamedEnv, name: &str) -> Option<Word> {
        let symbol = self.program.symbol(name)?;
        let slot = match self.program[named.code].uses.as_deref() {
            // Wide code finds its names by their symbols.
            None => 0,
            Some(uses) => {
                let index = uses.iter().position(|usage| usage.symbol == symbol)?;
                if named.is_of_record { u8::try_from(index).ok()? } else { uses[index].slot }
            }
        };
        Heap::lookup(self, named.env, Use { symbol, slot }).ok()
    }
}
