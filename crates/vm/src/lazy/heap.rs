//! The thunks and the values of a run. Objects never move, so a word is also an identity.

mod collector;
mod env;
mod space;
mod word;

use plkit_syntax::Node;
use plkit_values::{Int, Shared};

use self::collector::Plan;
pub(crate) use self::env::Env;
use self::space::Space;
use self::word::Kind;
pub(crate) use self::word::{Thunk, Word};
use crate::lazy::code::{Code, Program, Shape};
use plkit_lazyrec::Field;
use plkit_lazyrec::engine::{Argument, Head, Spine};

/// What an object outside the space counts as, in words, beside its digits.
const OUTSIDE_WORDS: usize = 32;

pub(crate) struct Heap<'p> {
    pub(crate) program: &'p Program,
    space: Space,
    /// What has no fixed size, each with the index of its object.
    outside: Vec<(usize, Outside)>,
    /// What is kept until the run ends.
    pinned: Vec<Word>,
    /// The levels of an environment's tree.
    levels: u32,
    /// What collections plan to stay within.
    most_words: usize,
    plan: Plan,
}

enum Outside {
    Int(Int),
    Spine(Shared<Spine<Word>>),
}

/// A weak head normal form.
pub(crate) enum Whnf {
    Int(Int),
    Closure(Code, Env),
    /// The heap has its fields.
    Record(Code),
    Spine(Shared<Spine<Word>>),
}

/// How far a thunk has got.
#[derive(Clone, Copy)]
pub(crate) enum ThunkState {
    Delayed(Code, Env),
    /// Being computed, by the machine's frames from this index on.
    Running(usize),
    Done(Word),
}

impl<'p> Heap<'p> {
    pub(crate) fn new(program: &'p Program, most_bytes: usize) -> Self {
        let most_words = most_bytes / size_of::<Word>();
        Self {
            program,
            space: Space::default(),
            outside: Vec::new(),
            pinned: Vec::new(),
            levels: env::levels(program),
            most_words,
            plan: Plan::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn integer(&mut self, number: &Int) -> Word {
        match number.to_i64() {
            Some(number) => self.long(number),
            None => self.put_outside(Outside::Int(number.clone())),
        }
    }

    #[inline(always)]
    pub(crate) fn long(&mut self, number: i64) -> Word {
        let halves = [number as u32, (number >> 32) as u32];
        Word::small(number).unwrap_or_else(|| self.object(Kind::Long, self.program.main, halves))
    }

    pub(crate) fn closure(&mut self, function: Code, env: Env) -> Word {
        self.object(Kind::Closure, function, [env.0])
    }

    pub(crate) fn spine(&mut self, spine: Spine<Word>) -> Word {
        self.put_outside(Outside::Spine(spine.into()))
    }

    /// `head`, applied to `arguments` but not reduced.
    #[cold]
    pub(crate) fn stuck(
        &mut self,
        head: Head<Word>,
        arguments: impl IntoIterator<Item = Argument<Word>>,
    ) -> Word {
        self.spine(Spine::new(head, arguments))
    }

    /// The thunk for `code` as an argument. A name needs no new one.
    #[inline(always)]
    pub(crate) fn delay(&mut self, code: Code, env: Env) -> Thunk {
        match &self.program[code].shape {
            Shape::Int(number) => self.integer(number),
            Shape::Id(name) if let Ok(thunk) = self.lookup(env, *name) => thunk,
            _ => self.object(Kind::Delayed, code, [env.0]),
        }
    }

    pub(crate) fn done(&mut self, value: Word) -> Thunk {
        self.object(Kind::Done, self.program.main, [value.0])
    }

    /// What `value` is.
    pub(crate) fn whnf(&self, value: Word) -> Whnf {
        match (self.parts(value), value.as_operation()) {
            (Some((Kind::Closure, code, at)), _) => Whnf::Closure(code, Env(self.space.words[at])),
            (Some((Kind::Record, code, _)), _) => Whnf::Record(code),
            (Some((Kind::Outside, _, at)), _) => match &self.outside_at(at) {
                Outside::Int(number) => Whnf::Int(number.clone()),
                Outside::Spine(spine) => Whnf::Spine(spine.clone()),
            },
            (_, Some(operation)) => Whnf::Spine(Spine::new(Head::Operation(operation), []).into()),
            _ => Whnf::Int(self.as_long(value).unwrap_or_default().into()),
        }
    }

    #[inline(always)]
    pub(crate) fn as_closure(&self, value: Word) -> Option<(Code, Env)> {
        let (Kind::Closure, code, at) = self.parts(value)? else { return None };
        Some((code, Env(self.space.words[at])))
    }

    #[inline(always)]
    pub(crate) fn as_record(&self, value: Word) -> Option<Code> {
        self.parts(value).filter(|(kind, ..)| *kind == Kind::Record).map(|(_, code, _)| code)
    }

    /// `value`, if it is an integer of at most 64 bits.
    #[inline(always)]
    pub(crate) fn as_long(&self, value: Word) -> Option<i64> {
        value.as_small().or_else(|| match self.parts(value)? {
            (Kind::Long, _, at) => {
                Some(i64::from(self.space.words[at + 1]) << 32 | i64::from(self.space.words[at]))
            }
            _ => None,
        })
    }

    #[inline(always)]
    pub(crate) fn state(&self, mut thunk: Thunk) -> ThunkState {
        loop {
            let Some((kind, code, at)) = self.parts(thunk) else { return ThunkState::Done(thunk) };
            return match kind {
                Kind::Done => ThunkState::Done(self.word(at)),
                Kind::Delayed => ThunkState::Delayed(code, Env(self.space.words[at])),
                Kind::Running => ThunkState::Running(self.space.words[at] as usize),
                Kind::Same => {
                    thunk = self.word(at);
                    continue;
                }
                _ => ThunkState::Done(thunk),
            };
        }
    }

    /// Says that the frames from `index` on are computing `thunk`.
    #[inline(always)]
    pub(crate) fn start(&mut self, thunk: Thunk, index: usize) {
        self.change(thunk, Kind::Running, index as u32);
    }

    /// Says that `thunk` will have the value of the one that is `running`.
    #[inline(always)]
    pub(crate) fn join(&mut self, thunk: Thunk, running: Thunk) {
        self.change(thunk, Kind::Same, running.0);
    }

    #[inline(always)]
    pub(crate) fn update(&mut self, thunk: Thunk, value: Word) {
        self.change(thunk, Kind::Done, value.0);
    }

    /// The field that `thunk` is, unless it is an argument.
    #[inline(always)]
    pub(crate) fn as_field(&self, thunk: Thunk) -> Option<&'p Node<Field>> {
        self.program[self.thunk_code(thunk)?].field.as_ref()
    }

    /// The code that `thunk` was made for, unless it is a mere value.
    #[inline(always)]
    fn thunk_code(&self, thunk: Thunk) -> Option<Code> {
        let (kind, code, _) = self.parts(thunk)?;
        matches!(kind, Kind::Delayed | Kind::Running | Kind::Same | Kind::Done).then_some(code)
    }

    /// Keeps `word` until the run ends, for whoever holds it outside the machine.
    pub(crate) fn pin(&mut self, word: Word) {
        self.pinned.push(word);
    }

    /// The kind and the code of an object, and the index of the word after its header.
    #[inline(always)]
    fn parts(&self, word: Word) -> Option<(Kind, Code, usize)> {
        let index = word.index()?;
        let (kind, code) = Kind::of(self.space.words[index]);
        Some((kind, code, index + 1))
    }

    #[inline(always)]
    fn word(&self, index: usize) -> Word {
        Word(self.space.words[index])
    }

    #[inline(always)]
    fn object<const N: usize>(&mut self, kind: Kind, code: Code, content: [u32; N]) -> Word {
        let index = self.space.allocate(N + 1);
        let words = &mut self.space.words[index..=index + N];
        words[0] = kind.header(code);
        words[1..].copy_from_slice(&content);
        Word::object(index)
    }

    #[inline(always)]
    fn change(&mut self, thunk: Thunk, kind: Kind, content: u32) {
        let Some((_, code, at)) = self.parts(thunk) else { return };
        self.space.words[at - 1..=at].copy_from_slice(&[kind.header(code), content]);
        if kind != Kind::Running && self.space.is_marked(at) {
            self.plan.changed.push(at - 1);
        }
    }

    fn put_outside(&mut self, thing: Outside) -> Word {
        let word = self.object(Kind::Outside, self.program.main, [self.outside.len() as u32]);
        self.space.allocated += thing.size();
        self.outside.push((word.0 as usize / 4, thing));
        word
    }

    fn outside_at(&self, at: usize) -> &Outside {
        &self.outside[self.space.words[at] as usize].1
    }
}

impl Outside {
    fn size(&self) -> usize {
        OUTSIDE_WORDS + if let Self::Int(number) = self { (number.bits() / 32) as usize } else { 0 }
    }
}
