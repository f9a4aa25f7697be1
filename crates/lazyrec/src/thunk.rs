//! The thunks of the plain evaluator.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use plkit_syntax::Node;
use plkit_values::{FixedCharge, Name, Shared};

use crate::tree::{Expr, Field, Form};
use crate::value::{Heap, ThunkRef, ThunkState, Whnf};

/// A field with more nodes than this is assumed to use its own name.
const MOST_NODES_SEARCHED: usize = 100;

/// What a thunk counts towards the memory limit: its content, three more fields and two reference counts.
const THUNK_BYTES: usize = size_of::<RefCell<Content>>() + 5 * size_of::<usize>();

/// What each name stands for. Under call by need that is a thunk, not a value.
pub(crate) type Env = plkit_values::Env<Thunk>;

/// An argument or a field. Its clones share one computation.
#[derive(Clone)]
pub(crate) struct Thunk(Rc<ThunkData>);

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
}

/// Lets the code that both engines share read a [`Thunk`].
pub(crate) struct PlainHeap;

struct ThunkData {
    _memory: FixedCharge<THUNK_BYTES>,
    content: RefCell<Content>,
    field: Option<Node<Field>>,
    /// It is kept only for a function, since only a function is ever being shown.
    source: Cell<Option<Shared<Source>>>,
    /// The generation of [`Thunks`] in which it was made.
    generation: u64,
}

/// The thunk from which another took its value: `f` for `g`, in `{f = x -> x, g = f}`.
struct Source {
    thunk: Thunk,
    /// When that happened.
    generation: u64,
}

#[derive(Clone)]
enum Content {
    Own(ThunkState<Thunk>),
    /// It has the value of this other thunk, whose last step it was.
    SameAs(Thunk),
}

impl Thunk {
    /// How far the thunk has been computed.
    pub(crate) fn state(&self) -> ThunkState<Self> {
        match (&*self.0.content.borrow(), self.field()) {
            (Content::SameAs(other), _) => other.state(),
            // A field sees itself. Binding it only now keeps an unused field out of a cycle.
            (Content::Own(ThunkState::Delayed(expr, env)), Some(field)) => {
                ThunkState::Delayed(expr.clone(), env.bind(&field.name, self.as_seen_by(field)))
            }
            (Content::Own(state), _) => state.clone(),
        }
    }

    /// The field that the thunk computes. It is `None` for an argument.
    pub(crate) fn field(&self) -> Option<&Node<Field>> {
        self.0.field.as_ref()
    }

    /// What the name of `field` stands for in its own expression: this thunk. If the expression
    /// never uses that name, a placeholder will do, and the field's value is then in no cycle.
    fn as_seen_by(&self, field: &Field) -> Self {
        let mut nodes_left = MOST_NODES_SEARCHED;
        if may_use(&field.value, &field.name, &mut nodes_left) {
            self.clone()
        } else {
            Self::new(placeholder(), None, self.0.generation)
        }
    }

    fn new(state: ThunkState<Self>, field: Option<Node<Field>>, generation: u64) -> Self {
        Self(Rc::new(ThunkData {
            content: RefCell::new(Content::Own(state)),
            field,
            source: Cell::new(None),
            generation,
            _memory: FixedCharge::default(),
        }))
    }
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

impl ThunkRef for Thunk {
    type Env = Env;
    type Code = Expr;

    fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}

impl Heap<Thunk> for PlainHeap {
    fn state(&self, thunk: &Thunk) -> ThunkState<Thunk> {
        thunk.state()
    }

    fn field(&self, thunk: &Thunk) -> Option<Node<Field>> {
        thunk.field().cloned()
    }

    fn lookup(&self, env: &Env, name: &str) -> Option<Thunk> {
        env.get(name)
    }
}

/// The state of a thunk that nothing will ever read. It refers to no other thunk.
fn placeholder() -> ThunkState<Thunk> {
    ThunkState::Done(Whnf::Int(0.into()))
}

/// Whether `name` occurs in `expr`. The answer is also yes if `nodes_left` runs out.
fn may_use(expr: &Expr, name: &Name, nodes_left: &mut usize) -> bool {
    if *nodes_left == 0 {
        return true;
    }
    *nodes_left -= 1;
    match expr.form() {
        Form::Int(_) => false,
        Form::Id(used) => used == name,
        Form::Fun(_, body) => may_use(body, name, nodes_left),
        Form::App(head, arguments) => {
            may_use(head, name, nodes_left)
                || arguments.iter().any(|argument| may_use(argument, name, nodes_left))
        }
        Form::Record(fields) => fields.iter().any(|field| may_use(&field.value, name, nodes_left)),
    }
}
