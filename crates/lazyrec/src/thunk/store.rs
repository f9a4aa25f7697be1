//! Making and updating thunks, and undoing those updates when an input of a REPL fails.

use std::rc::{Rc, Weak};

use plkit_syntax::Node;

use super::{Content, Env, Source, Thunk, ThunkData, placeholder};
use crate::tree::{Expr, Field, Form};
use crate::value::{ThunkState, Whnf};

/// So many recursive functions keep their closures, which saves memory at each of their calls. Later
/// ones do not, so that a loop which defines a function in each round leaves no cycles behind.
const MOST_CYCLIC_FUNCTIONS: usize = 100;

/// Makes and changes the thunks of a run, or of all the inputs of a REPL.
#[derive(Default)]
pub(crate) struct Thunks {
    /// The number of commits so far.
    generation: u64,
    /// The generation in which the current run began.
    run_start: u64,
    /// The thunks from before the last commit that have been started since, as they were then.
    undo_log: Vec<(Thunk, Content)>,
    /// The thunks whose value may lead back to them. Reference counting cannot free such a cycle,
    /// so they are emptied when the run ends.
    may_be_cyclic: Vec<Weak<ThunkData>>,
    /// How many fields have been computed that are recursive functions.
    recursive_functions: usize,
}

impl Thunks {
    /// The thunk for `expr` as an argument. A name shares the thunk that it stands for.
    pub(crate) fn argument(&self, expr: &Expr, env: &Env) -> Thunk {
        match expr.form() {
            Form::Int(number) => self.done(Whnf::Int(number.clone())),
            Form::Id(name) if let Some(thunk) = env.get(name) => thunk,
            _ => self.make(ThunkState::Delayed(expr.clone(), env.clone()), None),
        }
    }

    /// The thunk for `field`, which sees `env` and itself.
    pub(crate) fn field(&self, field: &Node<Field>, env: &Env) -> Thunk {
        self.make(ThunkState::Delayed(field.value.clone(), env.clone()), Some(field.clone()))
    }

    /// A thunk that has `value` already.
    pub(crate) fn done(&self, value: Whnf<Thunk>) -> Thunk {
        self.make(ThunkState::Done(value), None)
    }

    /// Notes that the frames from `frame_index` on are computing `thunk`.
    pub(crate) fn start(&mut self, thunk: &Thunk, frame_index: usize) {
        self.replace(thunk, Content::Own(ThunkState::Running(frame_index)));
    }

    /// Notes that `thunk` will have the value of the thunk that is `running`.
    pub(crate) fn join(&mut self, thunk: &Thunk, running: &Thunk) {
        self.replace(thunk, Content::SameAs(running.clone()));
    }

    /// Gives the running `thunk` its value.
    pub(crate) fn finish(&mut self, thunk: &Thunk, value: &Whnf<Thunk>) {
        if let (Some(field), Whnf::Closure(closure)) = (thunk.field(), value)
            && matches!(field.value.form(), Form::Fun(..))
            && closure.env.get(&field.name).is_some_and(|bound| Rc::ptr_eq(&bound.0, &thunk.0))
            && let Some((_, outer_env)) = closure.env.split()
        {
            self.recursive_functions += 1;
            if self.recursive_functions > MOST_CYCLIC_FUNCTIONS {
                thunk.0.content.replace(Content::Function(outer_env.clone()));
                return;
            }
        }
        thunk.0.content.replace(Content::Own(ThunkState::Done(value.clone())));
        if matches!(value, Whnf::Int(_) | Whnf::Record(_)) {
            thunk.0.source.take();
        }
        if matches!(value, Whnf::Int(_)) {
            return;
        }
        // Before the list grows, drop the thunks that have been freed. Leaving room for as many
        // again keeps the cost of that constant for each thunk.
        if self.may_be_cyclic.len() == self.may_be_cyclic.capacity() {
            self.may_be_cyclic.retain(|data| data.strong_count() > 0);
            self.may_be_cyclic.reserve(self.may_be_cyclic.len());
        }
        self.may_be_cyclic.push(Rc::downgrade(&thunk.0));
    }

    /// Notes that the `running` thunk takes its value from `source`.
    pub(crate) fn note_source(&self, running: &Thunk, source: &Thunk) {
        let source = Source { thunk: source.clone(), generation: self.generation };
        running.0.source.set(Some(source.into()));
    }

    /// The thunk from which `thunk` took its value, if that happened in an earlier run.
    pub(crate) fn earlier_source(&self, thunk: &Thunk) -> Option<Thunk> {
        if let Content::SameAs(other) = &*thunk.0.content.borrow() {
            return self.earlier_source(other);
        }
        let source = thunk.0.source.take()?;
        thunk.0.source.set(Some(source.clone()));
        (source.generation < self.run_start).then(|| source.thunk.clone())
    }

    /// Commits, and notes that what happens from now on belongs to a new run.
    pub(crate) fn begin_run(&mut self) {
        self.commit();
        self.run_start = self.generation;
    }

    /// Keeps all that has been computed so far, whatever happens later.
    pub(crate) fn commit(&mut self) {
        self.generation += 1;
        self.undo_log.clear();
    }

    /// Forgets what has been computed since the last commit, since it may be unfinished or stuck.
    /// An integer is neither, and so is kept.
    pub(crate) fn roll_back(&mut self) {
        for (thunk, before) in self.undo_log.drain(..) {
            if !matches!(thunk.state(), ThunkState::Done(Whnf::Int(_))) {
                thunk.0.content.replace(before);
                thunk.0.source.take();
            }
        }
    }

    fn make(&self, state: ThunkState<Thunk>, field: Option<Node<Field>>) -> Thunk {
        Thunk::new(state, field, self.generation)
    }

    fn replace(&mut self, thunk: &Thunk, content: Content) {
        let before = thunk.0.content.replace(content);
        if thunk.0.generation < self.generation {
            self.undo_log.push((thunk.clone(), before));
        }
    }
}

impl Drop for Thunks {
    fn drop(&mut self) {
        for data in self.may_be_cyclic.iter().filter_map(Weak::upgrade) {
            data.content.replace(Content::Own(placeholder()));
            data.source.take();
        }
    }
}
