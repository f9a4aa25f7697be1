//! The thunks of the plain evaluator.

mod store;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use plkit_syntax::Node;
use plkit_values::{FixedMemoryReservation, Name, Shared};

pub(crate) use self::store::Thunks;
use crate::tree::{Expr, Field, Form};
use crate::value::{Closure, Heap, ThunkRef, ThunkState, Whnf};

/// A field with more nodes than this is assumed to use its own name.
const MOST_NODES_SEARCHED: usize = 100;

/// What a thunk counts towards the memory limit: its content, three more fields and two reference counts.
const THUNK_BYTES: usize = size_of::<RefCell<Content>>() + 5 * size_of::<usize>();

/// What each name stands for. Under call by need that is a thunk, not a value.
pub(crate) type Env = plkit_values::Env<Thunk>;

/// An argument or a field. Its clones share one computation.
#[derive(Clone)]
pub(crate) struct Thunk(Rc<ThunkData>);

/// Lets the code that both engines share read a [`Thunk`].
pub(crate) struct PlainHeap;

struct ThunkData {
    _memory: FixedMemoryReservation<THUNK_BYTES>,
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
    /// It is a computed field `f = x -> e` that is recursive, and was written in this environment. Its
    /// closure binds `f` to the thunk itself. That would be a cycle, so it is made anew for each use.
    Function(Env),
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
            (Content::Function(env), Some(field)) => {
                let env = env.bind(&field.name, self.clone());
                ThunkState::Done(Whnf::Closure(Closure { function: field.value.clone(), env }))
            }
            (Content::Function(_), None) => placeholder(),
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
            _memory: FixedMemoryReservation::default(),
        }))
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
