use std::any::Any;
use std::fmt::{self, Display, Write};

use plkit_diagnostics::{Diagnostic, Limit, Limits, Result, Span};
use plkit_syntax::{Node, Tree, Watch};
use plkit_values::{Env, Int, Name};

use crate::home::Home;
use crate::{Depict, Formula, Observer, RuntimeValue, errors};

/// The steps between two looks at the clock, the cancel handle and the memory.
const POLL_INTERVAL: u64 = 256;
/// The bytes of a printed value that count as one step.
const BYTES_PER_STEP: usize = 64;

/// One evaluation: what it has used of its limits, and who is watching.
pub struct Run<'o> {
    watch: Watch,
    observer: Option<&'o mut dyn Observer>,
    steps: u64,
    next_poll: u64,
    pub(crate) depth: usize,
    pub(crate) home: Option<Home>,
    has_one_source: bool,
    awaited: Option<Awaited>,
}

/// The expression after the definitions, and the last such that the run has come to.
struct Awaited {
    rest: Span,
    reached: Option<(Span, Box<dyn Any>)>,
}

impl<'o> Run<'o> {
    /// A run whose clock starts now.
    pub fn new(limits: &Limits) -> Self {
        Self {
            watch: Watch::new(limits),
            observer: None,
            steps: 0,
            next_poll: 0,
            depth: 0,
            home: None,
            has_one_source: false,
            awaited: None,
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

    /// Whether that has been said.
    pub fn has_one_source(&self) -> bool {
        self.has_one_source
    }

    /// Does `work`, which evaluates `program` but may also reach code from other texts. An error in
    /// such code is moved to the call in `program` that led there.
    pub fn at_home<F: Tree, T>(
        &mut self,
        program: &Node<F>,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.has_one_source {
            return work(self);
        }
        let home = Home::new(program, &self.watch);
        self.watch.verdict()?;
        let outer = self.home.replace(home);
        let result = work(self);
        match (result, std::mem::replace(&mut self.home, outer)) {
            (Err(error), Some(home)) => Err(home.place(error)),
            (result, _) => result,
        }
    }

    /// Tells [`at_home`](Self::at_home) that a machine is about to work on `node`, while `depth`
    /// others wait. [`BigStep`](crate::BigStep) does this itself.
    #[inline]
    pub fn visit<F>(&mut self, node: &Node<F>, depth: usize) {
        if let Some(home) = &mut self.home {
            home.visit(node.identity(), node.span(), depth);
        }
    }

    /// Does `work`, and finds out what its definitions have bound: the environment in which it has
    /// last come to the expression at `rest`, or to any [hole](plkit_syntax::Tokens::with_hole).
    pub fn finding_scope<V, T>(
        &mut self,
        rest: Span,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, Option<(Span, Env<V>)>) {
        let outer = self.awaited.replace(Awaited { rest, reached: None });
        let result = work(self);
        let reached =
            std::mem::replace(&mut self.awaited, outer).and_then(|awaited| awaited.reached);
        (result, reached.and_then(|(span, env)| Some((span, *env.downcast().ok()?))))
    }

    /// Tells [`finding_scope`](Self::finding_scope) that a machine is about to evaluate the expression
    /// at `span` in `env`. [`BigStep`](crate::BigStep) does this itself.
    #[inline]
    pub fn reach<V>(&mut self, span: Span, env: &Env<V>) {
        if let Some(awaited) = &mut self.awaited
            && (span == awaited.rest || span.start == span.end && span.start > 0)
        {
            awaited.reached = Some((span, Box::new(env.clone())));
        }
    }

    /// Whether anything has to be told where the run is.
    #[inline]
    pub(crate) fn is_followed(&self) -> bool {
        self.observer.is_some() || self.home.is_some() || self.awaited.is_some()
    }

    /// The limits of this run.
    pub fn limits(&self) -> &Limits {
        self.watch.limits()
    }

    /// What holds work that takes no steps, such as desugaring, to the other limits.
    pub fn watch(&self) -> &Watch {
        &self.watch
    }

    /// The steps taken so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Counts one step, which is taken at `span`.
    #[inline]
    pub fn step(&mut self, span: Span) -> Result<()> {
        self.steps += 1;
        if self.steps > self.next_poll { self.advance(0, span) } else { Ok(()) }
    }

    /// Counts `steps` steps, and checks steps, time, cancellation and memory at once.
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
        self.watch.check(span)
    }

    /// Checks the number of evaluations that are waiting for a result.
    #[inline]
    pub fn check_depth(&self, depth: usize, span: Span) -> Result<()> {
        if depth > self.limits().depth {
            Err(self.limits().exceeded(Limit::Depth, span))
        } else {
            Ok(())
        }
    }

    /// Checks the size of a number that was computed at `span`.
    pub fn integer(&mut self, number: Int, span: Span) -> Result<Int> {
        if number.bits() > self.limits().integer_bits {
            return Err(self.limits().exceeded(Limit::IntegerBits, span));
        }
        // One operation on such numbers can take longer than a whole interval of other steps.
        if number.bits() > 4096 {
            self.advance(0, span)?;
        }
        Ok(number)
    }

    /// The value of the variable `name` at `span`, or else `free identifier`.
    pub fn lookup<V: RuntimeValue>(&mut self, name: &Name, env: &Env<V>, span: Span) -> Result<V> {
        self.lookup_with(name, env, span, |value| value)
    }

    /// Looks up a variable whose value is what `read` makes of its binding, and tells the observer.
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
            let shown = value.as_ref().map(|value| (value as &dyn Display, value.origin()));
            observer.lookup(
                name,
                span,
                shown.map(|shown| shown.0),
                shown.and_then(|shown| shown.1),
            );
            if value.is_some() {
                observer.condition(&|notation| {
                    Formula::row([
                        Formula::code(name),
                        " ∈ Domain(".into(),
                        notation.environment(env),
                        ")".into(),
                    ])
                });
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

    /// Prints the value of the program at `span`. The limits still hold, because sharing can make
    /// a small value print longer than any memory.
    pub fn print(&mut self, value: &dyn Display, span: Span) -> Result<String> {
        let mut page = Page { text: String::new(), run: self, span, stopped: None };
        let _ = write!(page, "{value}");
        match page.stopped {
            Some(error) => Err(error.with_label("stopped while printing the value of this")),
            None => Ok(page.text),
        }
    }
}

/// A run with the default limits.
impl Default for Run<'_> {
    fn default() -> Self {
        Self::new(&Limits::default())
    }
}

struct Page<'r, 'o> {
    text: String,
    run: &'r mut Run<'o>,
    span: Span,
    stopped: Option<Diagnostic>,
}

impl Page<'_, '_> {
    fn make_room(&mut self, bytes: usize) -> Result<()> {
        let length = self.text.len() + bytes;
        if length > self.run.limits().output {
            return Err(self.run.limits().exceeded(Limit::Output, self.span));
        }
        let steps = self.text.len() / BYTES_PER_STEP..length / BYTES_PER_STEP;
        steps.into_iter().try_for_each(|_| self.run.step(self.span))
    }
}

impl Write for Page<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if let Err(error) = self.make_room(text.len()) {
            self.stopped = Some(error);
            return Err(fmt::Error);
        }
        self.text.write_str(text)
    }
}
