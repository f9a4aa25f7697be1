//! Extending X-FIBER. That is [extending FIBER](plkit_fiber::extension), with X-FIBER's forms included.
//!
//! | To inherit X-FIBER's | Write |
//! |---|---|
//! | Forms, and their printing | A variant `#[tree(include)] Control(ControlForm<Form>)` |
//! | Core forms | A variant `#[tree(include)] Control(CoreControlForm<CoreForm>)`. If you add only sugar, use [`CoreControl`](crate::CoreControl) as your `Sugar::Core` |
//! | Tokens | `LEXICON.extended().with_…`, from this module's [`LEXICON`] |
//! | Syntax | A call of this module's [`add_forms`] |
//! | Desugaring | In `Sugar`, calls of [`desugar_control`] and [`bind_return`] |
//! | Values | Nothing: use [`Function<C>`](crate::Function). To add values, write an enum with [`WithContinuations`] |
//! | Machine | [`Steps`], with the steps of your own core forms |
//! | Random programs | In each item of `Grow`, a call of that of [`ControlForm`], with the `proptest` feature |
//! | Systematic programs | A call of this module's `add_probes` |
//!
//! This is X-FIBER with `length e`, the length of a list:
//!
//! ```
//! use plkit_diagnostics::{ErrorKind, Limits, Result, Span};
//! use plkit_fiber::extension::{Desugarer, Sugar};
//! use plkit_semantics::{Language, Run, Semantics, Step, errors};
//! use plkit_syntax::grammar::{Grammar, Rule};
//! use plkit_syntax::{Lexicon, Node, Print, Tree};
//! use plkit_xfiber::extension::{self, ControlForm, CoreControlForm, Steps};
//! use plkit_xfiber::{Env, Function, Int};
//!
//! type Form = plkit_fiber::Form<Own>;
//! type CoreForm = plkit_fiber::CoreForm<OwnCore>;
//! type Value = plkit_fiber::Value<Function<OwnCore>>;
//!
//! #[derive(Clone, Tree, Print)]
//! #[tree(form = Form)]
//! enum Own {
//!     #[tree(include)]
//!     Control(ControlForm<Form>),
//!     #[print(prefix = "length ")]
//!     Length(Node<Form>),
//! }
//!
//! #[derive(Clone, Tree, Print)]
//! #[tree(form = CoreForm)]
//! enum OwnCore {
//!     #[tree(include)]
//!     Control(CoreControlForm<CoreForm>),
//!     #[print(prefix = "length ")]
//!     Length(Node<CoreForm>),
//! }
//!
//! impl Sugar for Own {
//!     type Core = OwnCore;
//!
//!     fn desugar(&self, span: Span, desugarer: &Desugarer) -> CoreForm {
//!         match self {
//!             Own::Control(form) => extension::desugar_control(form, span, desugarer),
//!             Own::Length(list) => CoreForm::Extension(OwnCore::Length(desugarer.expr(list))),
//!         }
//!     }
//!
//!     fn function_body(body: Node<CoreForm>, desugarer: &Desugarer) -> Node<CoreForm> {
//!         extension::bind_return(body, desugarer)
//!     }
//! }
//!
//! struct Lengths;
//!
//! impl Steps for Lengths {
//!     type Function = Function<OwnCore>;
//!
//!     fn finish(&mut self, expr: &Node<CoreForm>, operands: Vec<Value>, _: &Env<Value>, _: &mut Run) -> Result<Step<CoreForm, Value>> {
//!         match (expr.form(), &operands[..]) {
//!             (_, [Value::List(list)]) => Ok(Step::Value(Value::Int(Int::from(list.iter().count() as i64)))),
//!             (CoreForm::Extension(OwnCore::Length(list)), [other]) => {
//!                 Err(errors::mismatch(ErrorKind::NotAList, "`length` needs a list", list, other))
//!             }
//!             _ => Err(errors::no_rule(expr)),
//!         }
//!     }
//! }
//!
//! impl Language for Lengths {
//!     type Form = Form;
//!     type Value = Value;
//!
//!     const LEXICON: Lexicon = extension::LEXICON.extended().with_keywords(&["length"]);
//!     const SEMANTICS: Semantics = Semantics::SmallStep;
//!
//!     fn name(&self) -> String {
//!         "lengths".into()
//!     }
//!
//!     fn grammar<'t>() -> Rule<'t, Node<Form>> {
//!         Grammar::build(|grammar| {
//!             extension::add_forms(grammar);
//!             grammar.prefix("length", |list| Form::Extension(Own::Length(list)));
//!         })
//!     }
//!
//!     fn eval(&self, program: &Node<Form>, run: &mut Run) -> Result<Value> {
//!         let core = Desugarer::new(program, Some(run.limit_checker())).program(program)?;
//!         Lengths.run_machine(&core, &Env::new(), run)
//!     }
//! }
//!
//! let source = "length (vcc k; 1 :: k(2 :: 3 :: Nil)) + (try length (throw 40) catch x => x)";
//! assert_eq!(Lengths.run(source, &Limits::default())?.to_string(), "42");
//! # Ok::<(), plkit_xfiber::Diagnostic>(())
//! ```

mod steps;

pub use self::steps::Steps;
pub use crate::control_form::{ControlForm, CoreControlForm, WithControl};
pub use crate::desugar::{bind_return, desugar_control};
pub use crate::parser::{LEXICON, add_forms};
#[cfg(feature = "proptest")]
pub use crate::probes::add_probes;
pub use crate::value::WithContinuations;
