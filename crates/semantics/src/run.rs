mod printing;

use std::any::Any;
use std::fmt::Display;

use plkit_diagnostics::{Limit, Limits, Result, Span};
use plkit_syntax::{LimitChecker, Node, Tree};
use plkit_values::{Env, Int, Name};

use crate::call_sites::CallSites;
use crate::{Depict, Formula, Observer, RuntimeValue, errors};

/// The steps between two looks at the clock, the cancel handle and the memory.
const POLL_INTERVAL: u64 = 256;
/// One operation on a number with more bits can take longer than a whole interval of other steps.
const SLOW_INTEGER_BITS: u64 = 4096;

/// One evaluation: what it has used of its limits, and its observer.
///
/// Make one to evaluate a tree. An evaluator calls [`step`](Self::step) for each step that it takes.
///
/// ```
/// use plkit_diagnostics::{Limits, Span};
/// use plkit_semantics::Run;
///
/// let mut run = Run::new(&Limits::default().with_steps(1));
/// assert!(run.step(Span::default()).is_ok());
/// assert!(run.step(Span::default()).is_err());
/// ```
pub struct Run<'o> {
    checker: LimitChecker,
    observer: Option<&'o mut dyn Observer>,
    steps: u64,
    next_poll: u64,
    pub(crate) depth: usize,
    pub(crate) call_sites: Option<CallSites>,
    has_one_source: bool,
    pub(crate) env_listener: Option<EnvListener>,
}

/// Is given the span of each expression and its context. A run does not know the type of that, but the listener does.
type EnvListener = Box<dyn FnMut(Span, &dyn Any)>;

impl<'o> Run<'o> {
    /// A run whose clock starts now.
    pub fn new(limits: &Limits) -> Self {
        Self {
            checker: LimitChecker::new(limits),
            observer: None,
            steps: 0,
            next_poll: 0,
            depth: 0,
            call_sites: None,
            has_one_source: false,
            env_listener: None,
        }
    }

    /// Lets `observer` watch the run.
    pub fn observed_by(self, observer: &'o mut dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Says that the program and the code in its bindings are parts of one text, against which errors
    /// will be shown. They may then point into either.
    pub fn in_one_source(self) -> Self {
        Self { has_one_source: true, ..self }
    }

    /// Whether the run was made with [`in_one_source`](Self::in_one_source).
    pub fn has_one_source(&self) -> bool {
        self.has_one_source
    }

    /// Reports that the expression at `span` is about to be evaluated in `env`. A REPL learns from this
    /// what definitions have bound. [`BigStep`](crate::BigStep) and [`SmallStep`](crate::SmallStep) call it
    /// themselves. Any other evaluator must do so.
    #[inline]
    pub fn reach<V>(&mut self, span: Span, env: &Env<V>) {
        self.reach_with(span, env);
    }

    /// Reports the `context` of the expression at `span`: its environment, or its `Γ`.
    #[inline]
    pub(crate) fn reach_with(&mut self, span: Span, context: &dyn Any) {
        if let Some(listener) = &mut self.env_listener {
            listener(span, context);
        }
    }

    /// Does `work` out of sight of the observer, so that it is no part of a derivation. Use it to try a
    /// judgment that may fail.
    pub fn unobserved<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let observer = self.observer.take();
        let result = work(self);
        self.observer = observer;
        result
    }

    /// Whether anything has to be told where the run is.
    #[inline]
    pub(crate) fn is_followed(&self) -> bool {
        self.observer.is_some() || self.call_sites.is_some() || self.env_listener.is_some()
    }

    /// The limits of this run.
    pub fn limits(&self) -> &Limits {
        self.checker.limits()
    }

    /// The checker for work that takes no steps, such as desugaring.
    pub fn limit_checker(&self) -> &LimitChecker {
        &self.checker
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Counts one step, which is taken at `span`.
    ///
    /// # Errors
    ///
    /// `limit exceeded`.
    #[inline]
    pub fn step(&mut self, span: Span) -> Result<()> {
        self.steps += 1;
        if self.steps > self.next_poll { self.advance(0, span) } else { Ok(()) }
    }

    /// Counts `steps` steps, and checks steps, time, cancellation and memory at once.
    ///
    /// # Errors
    ///
    /// `limit exceeded`.
    #[cold]
    pub fn advance(&mut self, steps: u64, span: Span) -> Result<()> {
        self.steps += steps;
        let most_steps = self.limits().steps.unwrap_or(u64::MAX);
        self.next_poll = most_steps.min(self.steps + POLL_INTERVAL);
        if let Some(error) = self.observer.as_ref().and_then(|observer| observer.objection()) {
            return Err(error.clone());
        } else if self.steps > most_steps {
            return Err(self.limits().exceeded(Limit::Steps, span));
        }
        self.checker.check(span)
    }

    /// Checks the number of evaluations that are waiting for a result.
    ///
    /// # Errors
    ///
    /// `limit exceeded`.
    #[inline]
    pub fn check_depth(&self, depth: usize, span: Span) -> Result<()> {
        if depth > self.limits().depth {
            Err(self.limits().exceeded(Limit::Depth, span))
        } else {
            Ok(())
        }
    }

    /// Checks the size of a number that was computed at `span`, and counts that as an operation.
    ///
    /// # Errors
    ///
    /// `limit exceeded`.
    pub fn integer(&mut self, number: Int, span: Span) -> Result<Int> {
        if number.bits() > self.limits().integer_bits {
            return Err(self.limits().exceeded(Limit::IntegerBits, span));
        }
        if number.bits() > SLOW_INTEGER_BITS {
            self.advance(0, span)?;
        }
        self.notify(|observer| observer.arithmetic());
        Ok(number)
    }

    /// Counts a call of a function, so that a comparison can show the work of a run.
    #[inline]
    pub fn count_call(&mut self) {
        self.notify(|observer| observer.call());
    }

    /// The value of the variable `name` at `span`.
    ///
    /// # Errors
    ///
    /// `free identifier`, if `env` does not bind `name`.
    pub fn lookup<V: RuntimeValue>(&mut self, name: &Name, env: &Env<V>, span: Span) -> Result<V> {
        self.lookup_with(name, env, span, |value| value)
    }

    /// Looks up a variable whose value is what `read` makes of its binding, and tells the observer.
    ///
    /// # Errors
    ///
    /// `free identifier`, if `env` does not bind `name`.
    #[inline(never)]
    pub fn lookup_with<V: RuntimeValue>(
        &mut self,
        name: &Name,
        env: &Env<V>,
        span: Span,
        read: impl FnOnce(V) -> V,
    ) -> Result<V> {
        let value = env.get(name).map(read);
        self.notify(|observer| {
            let shown = value.as_ref().map(|value| value as &dyn Display);
            let origin = value.as_ref().and_then(V::origin);
            observer.lookup(name, span, shown, origin);
            if value.is_some() {
                observer.condition(&|notation| Formula::in_domain(name, notation.environment(env)));
            }
        });
        value.ok_or_else(|| errors::free_identifier(name, span, &env.names()))
    }

    /// Says which of a form's several rules applies, once its first premises have decided that.
    #[inline]
    pub fn refine(&mut self, rule: &'static str) {
        self.notify(|observer| observer.refine(rule));
    }

    /// Says that a side condition of the rule holds.
    #[inline(never)]
    pub fn condition(&mut self, condition: Depict<'_>) {
        self.notify(|observer| observer.condition(condition));
    }

    /// Tells the observer something, if there is one.
    #[inline]
    pub fn notify(&mut self, tell: impl FnOnce(&mut dyn Observer)) {
        if let Some(observer) = &mut self.observer {
            tell(*observer);
            if observer.objection().is_some() {
                self.next_poll = 0;
            }
        }
    }
}

/// A run with the default limits.
impl Default for Run<'_> {
    fn default() -> Self {
        Self::new(&Limits::default())
    }
}

/// Does `work`, which evaluates `program` but may also reach code from other texts. An error in such
/// code is moved to the call in `program` that led there.
pub fn with_errors_in<'o, F: Tree, T>(
    program: &Node<F>,
    run: &mut Run<'o>,
    work: impl FnOnce(&mut Run<'o>) -> Result<T>,
) -> Result<T> {
    if run.has_one_source {
        return work(run);
    }
    let call_sites = CallSites::new(program, &run.checker);
    run.checker.verdict()?;
    let outer = run.call_sites.replace(call_sites);
    let result = work(run);
    let call_sites = std::mem::replace(&mut run.call_sites, outer);
    match (result, call_sites) {
        (Err(error), Some(call_sites)) => Err(call_sites.relocate(error)),
        (result, _) => result,
    }
}

/// Tells [`with_errors_in`] that `node` is about to be evaluated, while `depth` evaluations wait.
#[inline]
pub fn track_call_site<F>(node: &Node<F>, depth: usize, run: &mut Run<'_>) {
    if let Some(call_sites) = &mut run.call_sites {
        call_sites.visit(node.identity(), node.span(), depth);
    }
}
