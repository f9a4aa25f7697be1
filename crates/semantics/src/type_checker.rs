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

/// Checks a program in a context. A REPL also gives the span of the body that follows the program's
/// definitions, because the context of that body is the one that its next input starts from.
type Check<F> = dyn Fn(&Node<F>, &dyn Any, Option<Span>, &mut Run<'_>) -> Result<Checked>;

struct Checked {
    printed_type: String,
    context_of_body: Option<Rc<dyn Any>>,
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
        let check =
            move |program: &Node<F>, context: &dyn Any, body: Option<Span>, run: &mut Run<'_>| {
                // Only this function makes contexts, so each has the type `Context`.
                let context = context.downcast_ref::<Context>().cloned().unwrap_or_default();
                let find_type = |run: &mut Run<'_>| type_of(program, &context, run);
                let (found, reached) = match body {
                    Some(body) => with_context_at_body::<Context, _>(run, body, find_type),
                    None => (find_type(run), None),
                };
                let printed_type = run.print(&found?, program.span())?;
                let context_of_body = reached.map(|(_, context)| Rc::new(context) as Rc<dyn Any>);
                Ok(Checked { printed_type, context_of_body })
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
        let checked = (self.check)(program, &*self.context, None, run)?;
        Ok(checked.printed_type)
    }

    /// The type of `program`, and a checker that starts from the context of the expression at `body`.
    pub(crate) fn check_definitions(
        &self,
        program: &Node<F>,
        body: Span,
        run: &mut Run<'_>,
    ) -> Result<(String, Self)> {
        let checked = (self.check)(program, &*self.context, Some(body), run)?;
        let context = checked.context_of_body.unwrap_or_else(|| Rc::clone(&self.context));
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
