//! Extending FVAE, as BFAE does. An extension writes what is new or different, and inherits the rest.
//!
//! | To add | Write | It inherits |
//! |---|---|---|
//! | Forms | An enum `X` that derives `Tree` and `Print` | [`Form<X>`](crate::Form), and its printer |
//! | Tokens | `LEXICON.extended().with_…` | [`LEXICON`], and its hints |
//! | Syntax | `Grammar::build`, with a call of [`add_forms`] | FVAE's forms, and error recovery |
//! | Values | An enum, and [`impl_value!`] | How integers and closures print and are described |
//! | Rules | `BigStep` with an arm for each, and [`Rules`] | FVAE's seven rules |
//! | Random programs | `Grow`, with the `proptest` feature | FVAE's generator, and shrinking |
//! | Systematic programs | `Generate::plan`, with a call of `add_probes` | A probe for each position of each form |
//!
//! [`map_tree`] moves a tree from one extension to another. The guide is `crates/plkit/extending.md`, and
//! `crates/cose212` has five whole languages. This is FVAE with call by name for `val` and for calls:
//!
//! ```
//! use plkit_fvae::extension::Rules;
//! use plkit_fvae::{Closure, Diagnostic, Env, Expr, Form, Run, Value, parse};
//! use plkit_semantics::{BigStep, Conclusion, Step};
//!
//! struct ByName;
//!
//! impl BigStep for ByName {
//!     type Form = Form;
//!     type Value = Value;
//!
//!     fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
//!         match expr.form() {
//!             Form::Id(name) if let Some(Value::Closure(delayed)) = env.get(name) => {
//!                 Ok(Step::Tail(delayed.body.clone(), delayed.env.clone()))
//!             }
//!             _ => self.inherited(expr, env, run),
//!         }
//!     }
//! }
//!
//! impl Rules for ByName {
//!     fn argument(&mut self, expr: &Expr, env: &Env<Value>, _: &mut Run) -> Result<Value, Diagnostic> {
//!         Ok(Value::Closure(Closure { param: "_".into(), body: expr.clone(), env: env.clone() }.into()))
//!     }
//! }
//!
//! let program = parse("val unused = missing; (x => x * x)(3 + 4)")?;
//! assert_eq!(ByName.eval(&program, &Env::new(), &mut Run::default())?, Value::from(49));
//! # Ok::<(), Diagnostic>(())
//! ```

mod mapping;
mod rules;

pub use self::mapping::map_tree;
pub use self::rules::Rules;
#[cfg(feature = "proptest")]
pub use crate::generator::{Builder, Grow, Type};
pub use crate::impl_value;
pub use crate::parser::{LEXICON, add_forms};
#[cfg(feature = "proptest")]
pub use crate::probes::add_probes;
pub use crate::tree::{Forms, Inherited};
pub use crate::value::{Values, define};

/// What [`impl_value!`] expands to.
#[doc(hidden)]
pub mod __macro {
    pub use plkit_diagnostics::Span;
    pub use plkit_semantics::{Formula, Notation, RuntimeValue, errors};
}
