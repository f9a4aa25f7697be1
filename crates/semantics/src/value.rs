use std::fmt::Display;

use plkit_diagnostics::Span;
use plkit_values::{Address, Int};

use crate::{Formula, Notation};

/// A value, as errors and judgments speak of it. Its `Display` is how a result prints.
///
/// ```
/// use std::fmt;
///
/// use plkit_semantics::RuntimeValue;
///
/// #[derive(Clone)]
/// struct Unit;
///
/// impl fmt::Display for Unit {
///     fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
///         f.write_str("()")
///     }
/// }
///
/// impl RuntimeValue for Unit {
///     fn sort(&self) -> &'static str {
///         "the unit value"
///     }
/// }
///
/// let shown = plkit_semantics::Notation::default().show(&|notation| Unit.depict(notation));
/// assert_eq!(shown, "()");
/// ```
pub trait RuntimeValue: Display + Clone + 'static {
    /// What sort of value this is, with its article: `an integer`.
    fn sort(&self) -> &'static str;

    /// The integer, if the value is one.
    fn as_int(&self) -> Option<&Int> {
        None
    }

    /// The value in a judgment or a state. By default it is the printed form, shortened.
    #[allow(deprecated)]
    fn depict(&self, notation: &mut Notation) -> Formula {
        let text = self.describe(notation);
        notation.read(&text)
    }

    /// Where the function's body was written, if the value is a function.
    fn origin(&self) -> Option<Span> {
        None
    }

    // plkit's own values override this, for callers that were written for an earlier release.
    #[doc(hidden)]
    #[deprecated = "use `depict`"]
    #[allow(deprecated)]
    fn describe(&self, _notation: &mut Notation) -> String {
        Notation::value(self)
    }
}

/// The values of a language that has only integers.
impl RuntimeValue for Int {
    fn sort(&self) -> &'static str {
        "an integer"
    }

    fn as_int(&self) -> Option<&Int> {
        Some(self)
    }

    fn depict(&self, _: &mut Notation) -> Formula {
        Formula::code(self)
    }
}

/// A box, which judgments call a₁, a₂ and so on.
impl RuntimeValue for Address {
    fn sort(&self) -> &'static str {
        "a box"
    }

    fn depict(&self, _: &mut Notation) -> Formula {
        if *self == Self::FOREIGN { Formula::code("a?") } else { Formula::Address(self.0) }
    }

    fn describe(&self, _: &mut Notation) -> String {
        self.0.checked_add(1).map_or("a?".into(), |number| Notation::subscripted('a', number))
    }
}

/// A truth value, for a language that adds them.
impl RuntimeValue for bool {
    fn sort(&self) -> &'static str {
        "a boolean"
    }

    fn depict(&self, _: &mut Notation) -> Formula {
        Formula::code(self)
    }
}
