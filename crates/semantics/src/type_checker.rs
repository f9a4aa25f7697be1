//! The phase of a typed language that comes before evaluation.

use std::any::Any;
use std::fmt::{self, Display};
use std::rc::Rc;

use plkit_diagnostics::{Result, Span};
use plkit_syntax::Node;

use crate::Run;
use crate::repl::body::with_context_at_body;

/// Checks the programs of a language, whose forms are `F`, before they run.
///
/// A language gives one in [`Language::type_checker`](crate::Language::type_checker). Every tool then
/// refuses a program that fails the check, and prints a result with its type, as in `3: Number`. A
/// REPL keeps the context `Γ` between its inputs.
///
/// ```
/// use plkit_diagnostics::{Diagnostic, ErrorKind};
/// use plkit_fvae::{Expr, parse};
/// use plkit_semantics::{Run, TypeChecker};
///
/// // Usually the function desugars the program, and calls `TypeRules::type_of`.
/// let checker = TypeChecker::new(|program: &Expr, _: &(), _: &mut Run| {
///     match program.free_names().first() {
///         Some(name) => Err(Diagnostic::new(ErrorKind::Type, name.to_string(), program.span())),
///         None => Ok("Closed"),
///     }
/// });
/// assert_eq!(checker.check(&parse("x => x")?, &mut Run::default())?, "Closed");
/// assert!(checker.check(&parse("x => y")?, &mut Run::default()).is_err());
/// # Ok::<(), Diagnostic>(())
/// ```
pub struct TypeChecker<F: 'static> {
    check: Rc<Check<F>>,
    /// The `Γ` that it starts from.
    context: Rc<dyn Any>,
    pub(crate) prints_types: bool,
}

/// Checks a program in a context, and watches for the context of the expression at a span.
type Check<F> = dyn Fn(&Node<F>, &dyn Any, Span, &mut Run<'_>) -> Result<Checked>;

struct Checked {
    printed_type: String,
    context_at_span: Option<Rc<dyn Any>>,
}

impl<F> TypeChecker<F> {
    /// The checker that calls `type_of` with a whole program and its context. At the start that is the
    /// default one.
    pub fn new<Context, Type>(
        type_of: impl Fn(&Node<F>, &Context, &mut Run<'_>) -> Result<Type> + 'static,
    ) -> Self
    where
        Context: Clone + Default + 'static,
        Type: Display,
    {
        let check = move |program: &Node<F>, context: &dyn Any, span: Span, run: &mut Run<'_>| {
            let context = context.downcast_ref::<Context>().cloned().unwrap_or_default();
            let (found, reached) = if span == Span::default() {
                (type_of(program, &context, run), None)
            } else {
                with_context_at_body::<Context, _>(run, span, |run| type_of(program, &context, run))
            };
            let printed_type = run.print(&found?, program.span())?;
            let context_at_span = reached.map(|(_, context)| Rc::new(context) as Rc<dyn Any>);
            Ok(Checked { printed_type, context_at_span })
        };
        Self { check: Rc::new(check), context: Rc::new(Context::default()), prints_types: true }
    }

    /// Lets results print without their types.
    pub fn with_plain_results(self) -> Self {
        Self { prints_types: false, ..self }
    }

    /// The type of `program`, as it prints.
    ///
    /// # Errors
    ///
    /// The error of the first rule that fails, or `limit exceeded`.
    pub fn check(&self, program: &Node<F>, run: &mut Run<'_>) -> Result<String> {
        let checked = (self.check)(program, &*self.context, Span::default(), run)?;
        Ok(checked.printed_type)
    }

    /// The type of `program`, and a checker that starts from the context of the expression at `body`.
    pub(crate) fn check_definitions(
        &self,
        program: &Node<F>,
        body: Span,
        run: &mut Run<'_>,
    ) -> Result<(String, Self)> {
        let checked = (self.check)(program, &*self.context, body, run)?;
        let context = checked.context_at_span.unwrap_or_else(|| Rc::clone(&self.context));
        Ok((checked.printed_type, Self { context, ..self.clone() }))
    }
}

/// How a `value` prints together with its type.
pub(crate) fn with_type(value: &str, printed_type: &str) -> String {
    format!("{value}: {printed_type}")
}

impl<F> Clone for TypeChecker<F> {
    fn clone(&self) -> Self {
        Self { check: Rc::clone(&self.check), context: Rc::clone(&self.context), ..*self }
    }
}

impl<F> fmt::Debug for TypeChecker<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TypeChecker").finish_non_exhaustive()
    }
}
