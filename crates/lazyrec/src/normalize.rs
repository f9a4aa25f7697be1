//! Reducing a result as far as possible: inside functions too, but inside records only on request.
//!
//! An [`Engine`] finds weak head normal forms. This module asks it for one part of the result after
//! another, outermost and leftmost first, and then quotes the whole.

use std::collections::HashSet;

use plkit_diagnostics::{Result, Span};
use plkit_semantics::Run;
use plkit_values::{MemoryReservation, Shared};

use crate::operation::Operation;
use crate::partial_result::{PartialResult, Piece};
use crate::quote;
use crate::tree::{Expr, Form};
use crate::value::{Closure, Heap, Parameter, Record, ThunkRef, Whnf};

/// What each node of a result counts towards the memory limit, besides the node itself.
const BYTES_PER_NODE: usize = 160;

/// An evaluator of LazyRec. A thunk or a value that it gives out stays valid for as long as it is held.
pub trait Engine {
    /// The engine's thunks.
    type Thunk: ThunkRef;

    /// Evaluates `thunk` to weak head normal form. A trace shows it as a part of `result`.
    fn force(
        &mut self,
        thunk: &Self::Thunk,
        result: &PartialResult<Self::Thunk>,
        run: &mut Run,
    ) -> Result<Forced<Self::Thunk>>;

    /// A thunk for the body of `closure`, in which `parameter` stands for itself.
    fn body(&mut self, closure: &Closure<Self::Thunk>, parameter: Parameter) -> Self::Thunk;

    /// Says that all further work is inside functions, where nothing is an error.
    fn enter_functions(&mut self);

    /// The identities of the fields that are being shown. The engine leaves their names as names.
    fn shown_fields(&mut self) -> &mut HashSet<usize>;

    /// A way to read the engine's thunks.
    fn heap(&self) -> &dyn Heap<Self::Thunk>;

    /// Where in the program the engine is working.
    fn span(&self) -> Span;
}

/// What forcing a thunk gives.
pub struct Forced<T: ThunkRef> {
    /// Its weak head normal form.
    pub value: Whnf<T>,
    /// The fields that it was found to be the value of: in `{a = x -> x, b = a} b`, both.
    pub fields: Vec<T>,
}

/// The normal form of `whole`, with the fields of at most `forced_records` records evaluated.
pub fn normalize<E: Engine>(
    engine: &mut E,
    whole: E::Thunk,
    forced_records: Option<usize>,
    run: &mut Run,
) -> Result<Expr> {
    let mut normalizer = Normalizer {
        engine,
        result: PartialResult { pieces: vec![Piece::AsWritten(whole)], current: 0 },
        forced_records,
        is_inside_function: false,
        ancestors: HashSet::new(),
        functions: Vec::new(),
        kept_alive: Vec::new(),
        memory: MemoryReservation::default(),
    };
    // What can fail comes first. Showing a function may leave stuck values in shared thunks.
    normalizer.perform(Task::Force(0), run)?;
    normalizer.is_inside_function = true;
    normalizer.engine.enter_functions();
    for (index, function) in std::mem::take(&mut normalizer.functions) {
        normalizer.perform(Task::Open(index, function, None), run)?;
    }
    normalizer.quote(run)
}

struct Normalizer<'e, E: Engine> {
    engine: &'e mut E,
    result: PartialResult<E::Thunk>,
    /// How many more records may have their fields evaluated, if any may.
    forced_records: Option<usize>,
    is_inside_function: bool,
    /// What the current piece is a part of. Reducing one of these inside itself would never end.
    ancestors: HashSet<Ancestor>,
    /// The functions in the result that wait to be reduced, each with the index of its piece.
    functions: Vec<(usize, Forced<E::Thunk>)>,
    /// The thunks whose identities are in use. If one were freed, a new thunk could get its identity.
    kept_alive: Vec<E::Thunk>,
    memory: MemoryReservation,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Ancestor {
    /// The thunk with this identity.
    Thunk(usize),
    /// The record whose first field has this identity.
    Record(usize),
}

enum Task<T: ThunkRef> {
    /// Evaluate the piece at this index.
    Force(usize),
    /// Reduce the parts of the piece at this index, which has this value and came from this thunk.
    Open(usize, Forced<T>, Option<Ancestor>),
    /// The parts are done, so these fields are no longer being shown.
    Close(Option<Ancestor>, Vec<usize>),
}

impl<E: Engine> Normalizer<'_, E> {
    /// Performs `first`, and all the tasks that it leads to.
    fn perform(&mut self, first: Task<E::Thunk>, run: &mut Run) -> Result<()> {
        let mut tasks = vec![first];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Force(index) => tasks.extend(self.force(index, run)?),
                Task::Open(index, forced, origin) => self.open(index, forced, origin, &mut tasks),
                Task::Close(ancestor, fields) => {
                    for field in fields {
                        self.engine.shown_fields().remove(&field);
                    }
                    if let Some(ancestor) = ancestor {
                        self.ancestors.remove(&ancestor);
                    }
                }
            }
        }
        Ok(())
    }

    /// Evaluates the piece at `index`, and gives the task that comes next for it.
    fn force(&mut self, index: usize, run: &mut Run) -> Result<Option<Task<E::Thunk>>> {
        let is_ancestor =
            |thunk: &E::Thunk| self.ancestors.contains(&Ancestor::Thunk(thunk.identity()));
        let thunk = match &self.result.pieces[index] {
            Piece::AsWritten(thunk) if !is_ancestor(thunk) => thunk.clone(),
            Piece::FieldValue(thunk) => thunk.clone(),
            _ => return Ok(None),
        };
        self.result.pieces[index] = Piece::Running;
        self.result.current = index;
        let forced = self.engine.force(&thunk, &self.result, run)?;
        self.kept_alive.push(thunk.clone());
        self.kept_alive.extend(forced.fields.iter().cloned());

        let is_function = matches!(forced.value, Whnf::Closure(_) | Whnf::Spine(_));
        if is_function && !self.is_inside_function {
            self.result.pieces[index] = Piece::Value(forced.value.clone());
            self.functions.push((index, forced));
            return Ok(None);
        }
        let origin = match &forced.value {
            Whnf::Record(record) => {
                record.thunks.first().map(|first| Ancestor::Record(first.identity()))
            }
            _ => Some(Ancestor::Thunk(thunk.identity())),
        };
        Ok(Some(Task::Open(index, forced, origin)))
    }

    /// Makes the piece at `index` from its value, and adds the tasks that reduce its parts.
    fn open(
        &mut self,
        index: usize,
        forced: Forced<E::Thunk>,
        origin: Option<Ancestor>,
        tasks: &mut Vec<Task<E::Thunk>>,
    ) {
        if origin.is_some_and(|origin| self.ancestors.contains(&origin)) {
            self.result.pieces[index] = Piece::Elided;
            return;
        }
        let (piece, parts) = self.split(forced.value);
        self.result.pieces[index] = piece;
        self.memory.set(self.result.pieces.len() * BYTES_PER_NODE);
        if parts.is_empty() {
            return;
        }

        self.ancestors.extend(origin);
        let mut newly_shown = Vec::new();
        if self.is_inside_function {
            for field in forced.fields.iter().map(ThunkRef::identity) {
                if self.engine.shown_fields().insert(field) {
                    newly_shown.push(field);
                }
            }
        }
        tasks.push(Task::Close(origin, newly_shown));
        tasks.extend(parts.into_iter().rev().map(Task::Force));
    }

    /// The piece for `value`, and the indices of those of its parts that are to be reduced.
    fn split(&mut self, value: Whnf<E::Thunk>) -> (Piece<E::Thunk>, Vec<usize>) {
        let pieces = &mut self.result.pieces;
        let first = pieces.len();
        match value {
            Whnf::Closure(ref closure) if let Form::Fun(name, _) = closure.function.form() => {
                let parameter = Parameter { name: name.clone(), number: first };
                pieces.push(Piece::AsWritten(self.engine.body(closure, parameter.clone())));
                (Piece::Fun(parameter), vec![first])
            }
            Whnf::Spine(spine) => {
                for argument in spine.in_order() {
                    pieces.push(Piece::AsWritten(argument.thunk));
                }
                // A `cond` that cannot be decided keeps both branches unreduced.
                let is_cond = spine.as_operation() == Some(Operation::Cond);
                let is_branch = |index: &usize| is_cond && matches!(index - first, 1 | 2);
                let parts = (first..pieces.len()).filter(|index| !is_branch(index)).collect();
                (Piece::Spine(spine, first), parts)
            }
            Whnf::Record(record) if !self.is_inside_function && !record.fields.is_empty() => {
                self.split_record(record)
            }
            _ => (Piece::Value(value), Vec::new()),
        }
    }

    /// The fields of a record are reduced only on request, and only in so many records.
    fn split_record(&mut self, record: Shared<Record<E::Thunk>>) -> (Piece<E::Thunk>, Vec<usize>) {
        match &mut self.forced_records {
            None => (Piece::Value(Whnf::Record(record)), Vec::new()),
            Some(0) => (Piece::Elided, Vec::new()),
            Some(remaining) => {
                *remaining -= 1;
                let pieces = &mut self.result.pieces;
                let first = pieces.len();
                pieces.extend(record.thunks.iter().cloned().map(Piece::FieldValue));
                (Piece::Record(record, first), (first..pieces.len()).collect())
            }
        }
    }

    /// The finished result as a term. Each of its nodes counts as a step.
    fn quote(mut self, run: &mut Run) -> Result<Expr> {
        let span = self.engine.span();
        let mut within_limits = Ok(());
        let has_room = |nodes| {
            self.memory.set(nodes * BYTES_PER_NODE);
            if within_limits.is_ok() {
                within_limits = run.step(span);
            }
            within_limits.is_ok()
        };
        let term = quote::term(self.engine.heap(), has_room, |quoter| self.result.quote(quoter));
        within_limits?;
        Ok(term)
    }
}
