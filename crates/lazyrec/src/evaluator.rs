//! The loop of the plain evaluator. It takes the steps of `eval.rs`, keeps to the limits, and tells
//! an observer of each reduction.

use std::collections::HashSet;
use std::iter::successors;

use plkit_diagnostics::{Result, Span};
use plkit_semantics::{Formula, Observer, Run};
use plkit_values::{MemoryReservation, Name};

use crate::normalize::{Engine, Forced, normalize};
use crate::operation::Operation;
use crate::partial_result::PartialResult;
use crate::state::{Focus, Frame, Reduction};
use crate::thunk::{Env, PlainHeap, Thunk, Thunks};
use crate::trace::{NameAnalysis, Snapshot};
use crate::tree::{Expr, Form};
use crate::value::{Closure, Head, Heap, Parameter, ThunkRef, ThunkState, Whnf};

/// The thunks that one state of a trace is told of.
const MOST_USED_THUNKS: usize = 12;

pub(crate) struct Evaluator<'a> {
    pub(crate) frames: Vec<Frame>,
    pub(crate) thunks: &'a mut Thunks,
    /// The whole program, and the place in it where the evaluator is working.
    pub(crate) program: &'a Expr,
    pub(crate) span: Span,
    /// Whether it is reducing the body of a function in the result, where nothing is an error.
    pub(crate) is_inside_function: bool,
    /// The identities of the fields that are being shown, whose names therefore stay names.
    shown_fields: HashSet<usize>,
    /// The fields whose value is that of the thunk that is being forced.
    result_fields: Vec<Thunk>,
    /// How many of the outermost frames are known to be `Update` frames.
    outer_updates: usize,
    /// The last reduction, until an observer has been told of it.
    unreported: Option<Reduction>,
    /// The thunks that have been needed or updated since the last state of the trace.
    used_thunks: Vec<Thunk>,
    /// It is `None` if the run has no observer.
    analysis: Option<NameAnalysis>,
    frames_memory: MemoryReservation,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Moment {
    BeforeStep,
    /// A limit has ended the run.
    Stopped,
}

/// The environment that has only the predefined operations.
pub(crate) fn operations(thunks: &Thunks) -> Env {
    let mut env = Env::new();
    for operation in Operation::ALL {
        let value = Whnf::spine(Head::Operation(operation), []);
        env = env.bind(operation.name(), thunks.done(value));
    }
    env
}

/// The normal form of `program` in `env`, with the fields of at most `forced_records` records
/// evaluated. The thunks of `env` are fit for another run afterwards, even after an error.
pub(crate) fn evaluate(
    program: &Expr,
    env: &Env,
    thunks: &mut Thunks,
    forced_records: Option<usize>,
    run: &mut Run,
) -> Result<Expr> {
    thunks.begin_run();
    let whole = thunks.argument(program, env);
    let mut evaluator = Evaluator::new(program, thunks, run);
    let result = normalize(&mut evaluator, whole, forced_records, run);
    // After an error this undoes the run. Otherwise it undoes only the work inside the functions of
    // the result, since `enter_functions` has committed the rest.
    evaluator.thunks.roll_back();

    let term = result?;
    let rule = evaluator.unreported.as_ref().map_or("Result", Reduction::name);
    run.notify(|observer| observer.state_formula(rule, evaluator.span, &|_| Formula::code(&term)));
    Ok(term)
}

impl<'a> Evaluator<'a> {
    fn new(program: &'a Expr, thunks: &'a mut Thunks, run: &mut Run) -> Self {
        let mut analysis = None;
        run.notify(|_| analysis = Some(NameAnalysis::of(program)));
        Self {
            frames: Vec::new(),
            thunks,
            program,
            span: program.span(),
            is_inside_function: false,
            shown_fields: HashSet::new(),
            result_fields: Vec::new(),
            outer_updates: 0,
            unreported: Some(Reduction::Start),
            used_thunks: Vec::new(),
            analysis,
            frames_memory: MemoryReservation::default(),
        }
    }

    /// Notes a reduction for the trace.
    pub(crate) fn reduced(&mut self, reduction: Reduction) {
        self.unreported = Some(reduction);
    }

    /// Whether `thunk` is a field that is being shown, as `fix` is in `{fix = f -> f (fix f)} fix`.
    pub(crate) fn is_being_shown(&self, thunk: &Thunk) -> bool {
        thunk.field().is_some() && self.shown_fields.contains(&thunk.identity())
    }

    /// Keeps track of which fields have the result as their value, now that `thunk` is needed. If the
    /// result is a function, those fields are the ones that are being shown while its body is reduced.
    pub(crate) fn track_result_fields(&mut self, thunk: &Thunk) {
        // A later run will find the waiting thunk computed, and so must be told where its value came from.
        if let Some(Frame::Update(waiting)) = self.frames.last() {
            let is_source = match thunk.state() {
                ThunkState::Delayed(..) => thunk.field().is_some(),
                ThunkState::Running(_) => false,
                ThunkState::Done(_) => true,
            };
            if is_source {
                self.thunks.note_source(waiting, thunk);
            }
        }

        // The value of `thunk` is the result if no frame will do more with it than remember it.
        while let Some(Frame::Update(_)) = self.frames.get(self.outer_updates) {
            self.outer_updates += 1;
        }
        if self.outer_updates == self.frames.len() {
            let chain = successors(Some(thunk.clone()), |thunk| self.thunks.earlier_source(thunk));
            self.result_fields.extend(chain.filter(|thunk| thunk.field().is_some()));
        }
    }

    fn check_limits(&mut self, run: &mut Run) -> Result<()> {
        self.frames_memory.set(size_of_val(self.frames.as_slice()));
        run.check_depth(self.frames.len(), self.span)?;
        run.step(self.span)
    }

    /// Tells the observer of the last reduction, unless it has been told. A trace marks the next
    /// redex in each state, so that waits until the next step is a reduction or the run stops.
    fn report(
        &mut self,
        focus: &Focus,
        result: &PartialResult<Thunk>,
        moment: Moment,
        run: &mut Run,
    ) {
        let Some(analysis) = &self.analysis else { return };
        if moment == Moment::BeforeStep {
            run.notify(|observer| report_laziness(focus, self.frames.last(), observer));
        }
        let used = match (focus, self.frames.last()) {
            (Focus::Force(thunk), _) | (Focus::Return(_), Some(Frame::Update(thunk))) => {
                Some(thunk)
            }
            _ => None,
        };
        if self.used_thunks.len() < MOST_USED_THUNKS {
            self.used_thunks.extend(used.cloned());
        }
        let snapshot = Snapshot {
            frames: &self.frames,
            focus,
            program: self.program,
            used_thunks: &self.used_thunks,
            span: self.span,
            result,
            is_inside_function: self.is_inside_function,
            shown_fields: &self.shown_fields,
            analysis,
        };
        if (moment == Moment::Stopped || snapshot.is_before_reduction_or_error())
            && let Some(reduction) = self.unreported.take()
        {
            snapshot.report(&reduction, run);
            self.used_thunks.clear();
        }
    }
}

/// Tells `observer` if the next step puts expressions off, or starts on one that was put off.
fn report_laziness(focus: &Focus, top_frame: Option<&Frame>, observer: &mut dyn Observer) {
    // A number or a function is a value already, so putting it off saves nothing.
    let is_computation = |expr: &&Expr| !matches!(expr.form(), Form::Int(_) | Form::Fun(..));
    match (focus, top_frame) {
        (Focus::Return(Whnf::Closure(_)), Some(Frame::Apply(application))) => {
            let is_bound = |name: Name| application.env.get(&name).is_some();
            if let Some(argument) = application.remaining().first().filter(is_computation)
                && !argument.variable().is_some_and(is_bound)
            {
                observer.delay(argument.span());
            }
        }
        (Focus::Eval(expr, _), _) if let Form::Record(fields) = expr.form() => {
            for value in fields.iter().map(|field| &field.value).filter(is_computation) {
                observer.delay(value.span());
            }
        }
        (Focus::Force(thunk), _) if let ThunkState::Delayed(expr, _) = thunk.state() => {
            observer.force(expr.span());
        }
        _ => {}
    }
}

impl Engine for Evaluator<'_> {
    type Thunk = Thunk;

    fn force(
        &mut self,
        thunk: &Thunk,
        result: &PartialResult<Thunk>,
        run: &mut Run,
    ) -> Result<Forced<Thunk>> {
        let mut focus = Focus::Force(thunk.clone());
        loop {
            self.report(&focus, result, Moment::BeforeStep, run);
            if let Err(error) = self.check_limits(run) {
                self.report(&focus, result, Moment::Stopped, run);
                return Err(error);
            }

            self.outer_updates = self.outer_updates.min(self.frames.len());
            match focus {
                Focus::Return(value) if self.frames.is_empty() => {
                    return Ok(Forced { value, fields: std::mem::take(&mut self.result_fields) });
                }
                _ => focus = self.step(focus, run)?,
            }
        }
    }

    fn body(&mut self, closure: &Closure<Thunk>, parameter: Parameter) -> Thunk {
        let Form::Fun(name, body) = closure.function.form() else {
            return self.thunks.done(Whnf::Closure(closure.clone()));
        };
        let itself = self.thunks.done(Whnf::spine(Head::Parameter(parameter), []));
        self.thunks.argument(body, &closure.env.bind(name, itself))
    }

    fn enter_functions(&mut self) {
        self.is_inside_function = true;
        // From here on a thunk may get a stuck value, which a later run must not see.
        self.thunks.commit();
    }

    fn shown_fields(&mut self) -> &mut HashSet<usize> {
        &mut self.shown_fields
    }

    fn heap(&self) -> &dyn Heap<Thunk> {
        &PlainHeap
    }

    fn span(&self) -> Span {
        self.span
    }
}
