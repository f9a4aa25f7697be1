//! Extending FIBER, as X-FIBER does. An extension writes what is new or different, and inherits the
//! rest.
//!
//! | To add | Write | It inherits |
//! |---|---|---|
//! | Forms | An enum `X` that derives `Tree` and `Print`, with [`Sugar`] | [`Form<X>`](crate::Form), its printer and its [`Desugarer`] |
//! | Core forms | The same for `CoreForm`, as `Sugar::Core` | [`CoreForm`](crate::CoreForm), and its printer |
//! | Tokens | `LEXICON.extended().with_…` | [`LEXICON`], and its hints |
//! | Syntax | `Grammar::build`, with a call of [`add_forms`] | FIBER's forms, and error recovery |
//! | Values | An enum `F` with [`Callable`] | [`Value<F>`](crate::Value), and its conversions |
//! | Rules | `BigStep` with an arm for each, and [`Rules`] | FIBER's rules |
//! | A machine | `SmallStep`, over the core tree | The [`primitives`], and their messages |
//! | Random programs | `Grow`, with the `proptest` feature | FIBER's generator, and shrinking |
//! | Systematic programs | `Generate::plan`, with a call of `add_probes` | A probe for each position of each form |
//!
//! This is FIBER with `e |> f` as sugar for `f(e)`, and with one rule changed: `Nil.tail` is `Nil`.
//!
//! ```
//! use std::convert::Infallible;
//!
//! use plkit_diagnostics::{Limits, Result, Span};
//! use plkit_fiber::extension::{self, Desugarer, Rules, Sugar};
//! use plkit_fiber::{Core, CoreForm, Env, Expr, Form, Function, Language, Run, Value};
//! use plkit_semantics::{BigStep, Conclusion, Step, View};
//! use plkit_syntax::grammar::{Grammar, Rule};
//! use plkit_syntax::{Lexicon, Operator, Print, Tree};
//!
//! #[derive(Clone, Tree, Print)]
//! #[tree(form = Form<Pipe>)]
//! #[print(infix = PIPE)]
//! struct Pipe(Expr<Pipe>, Expr<Pipe>);
//!
//! const PIPE: Operator = Operator::left("|>", 0);
//!
//! impl Sugar for Pipe {
//!     type Core = Infallible;
//!
//!     fn desugar(&self, _: Span, desugarer: &Desugarer) -> CoreForm {
//!         CoreForm::App(desugarer.expr(&self.1), vec![desugarer.expr(&self.0)])
//!     }
//! }
//!
//! struct Piped;
//!
//! impl Rules<Function> for Piped {}
//!
//! impl BigStep for Piped {
//!     type Form = CoreForm;
//!     type Value = Value;
//!
//!     fn rule(&mut self, expr: &Core, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
//!         let CoreForm::Tail(list) = expr.form() else { return self.inherited(expr, env, run) };
//!         Ok(Step::Value(match self.eval(list, env, run)? {
//!             Value::List(nil) if nil.is_empty() => Value::List(nil),
//!             other => extension::primitives::tail(&other, list)?,
//!         }))
//!     }
//! }
//!
//! impl Language for Piped {
//!     type Form = Form<Pipe>;
//!     type Value = Value;
//!
//!     const LEXICON: Lexicon = extension::LEXICON.extended().with_symbols(&["|>"]);
//!
//!     fn name(&self) -> String {
//!         "piped".into()
//!     }
//!
//!     fn grammar<'t>() -> Rule<'t, Expr<Pipe>> {
//!         Grammar::build(|grammar| {
//!             extension::add_forms(grammar);
//!             grammar.infix(PIPE, |value, function| Form::Extension(Pipe(value, function)));
//!         })
//!     }
//!
//!     fn eval(&self, program: &Expr<Pipe>, run: &mut Run) -> Result<Value> {
//!         let core = Desugarer::new(program, Some(run.limit_checker())).program(program)?;
//!         BigStep::eval(&mut Piped, &core, &Env::new(), run)
//!     }
//!
//!     fn show_core(program: &Expr<Pipe>, view: View) -> String {
//!         view.show(&Desugarer::new(program, None).printable().expr(program))
//!     }
//! }
//!
//! let value = Piped.run("def rest(l) = l.tail; 1 :: Nil |> rest |> rest", &Limits::default())?;
//! assert_eq!(value.to_string(), "Nil");
//! # Ok::<(), plkit_fiber::Diagnostic>(())
//! ```

mod mapping;
mod rules;

pub use self::mapping::{map_form, map_tree};
pub use self::rules::Rules;
pub use crate::closure::Callable;
pub use crate::desugar::{Desugarer, Sugar};
#[cfg(feature = "proptest")]
pub use crate::generator::{Builder, Grow, Place, SIMPLEST, Shape, number};
pub use crate::host::call;
pub use crate::parser::{LEXICON, add_forms};
#[cfg(feature = "proptest")]
pub use crate::probes::add_probes;

/// What the rules do with values, and the errors when they cannot. Most take a value and
/// the expression that gave it, for the message to point at.
pub mod primitives {
    pub use crate::closure::define;
    pub use crate::primitives::{
        advise_on_free, check_arity, cons, head, is_empty, lookup, operate, project, tail, truth,
    };
}
