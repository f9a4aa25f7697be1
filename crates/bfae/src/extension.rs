//! Extending BFAE. That is [extending FVAE](plkit_fvae::extension), with BFAE's forms included.
//!
//! | To inherit BFAE's | Write |
//! |---|---|
//! | Forms, and their printing | A variant `#[tree(include)] Boxes(BoxForm<Form>)` |
//! | Tokens | `LEXICON.extended().with_…`, from this module's [`LEXICON`] |
//! | Syntax | A call of this module's [`add_forms`] |
//! | Values | A variant that holds an `Address`, and [`BoxValues`] |
//! | Rules | [`BoxRules`], and a call of [`inherited_from_bfae`](BoxRules::inherited_from_bfae) |
//! | Random programs | In each method of `Grow`, a call of that of [`BoxForm`], with the `proptest` feature |
//! | Systematic programs | A call of this module's `add_probes` |
//!
//! This is BFAE with `repeat (n) e`, which evaluates `e` so many times:
//!
//! ```
//! use plkit_bfae::extension::{self, BoxForm, BoxRules, BoxValues};
//! use plkit_bfae::{Address, Env, Int, Language, Limits, PersistentStore, Run};
//! use plkit_diagnostics::Result;
//! use plkit_fvae::extension::{Rules, impl_value};
//! use plkit_semantics::{BigStep, Conclusion, Formula, Notation, Step, errors};
//! use plkit_syntax::grammar::{Grammar, Parser, Rule, bracketed};
//! use plkit_syntax::{Lexicon, Node, Print, Tree};
//! use plkit_values::{Memory, Shared};
//!
//! type Form = plkit_fvae::Form<Own>;
//! type Expr = Node<Form>;
//!
//! #[derive(Clone, Tree, Print)]
//! #[tree(form = Form)]
//! enum Own {
//!     #[tree(include)]
//!     Boxes(BoxForm<Form>),
//!     #[print("repeat ({0}) {1}")]
//!     Repeat(Expr, Expr),
//! }
//!
//! #[derive(Clone)]
//! enum Value {
//!     Int(Int),
//!     Closure(Shared<plkit_fvae::Closure<Form, Value>>),
//!     Box(Address),
//! }
//!
//! impl_value!(Value<Form>: Box);
//!
//! impl BoxValues for Value {
//!     fn from_box(address: Address) -> Self {
//!         Value::Box(address)
//!     }
//!
//!     fn as_box(&self) -> Option<Address> {
//!         if let Value::Box(address) = self { Some(*address) } else { None }
//!     }
//! }
//!
//! struct Evaluator(Memory<Value>);
//!
//! impl Rules for Evaluator {}
//!
//! impl BoxRules for Evaluator {
//!     type Store = PersistentStore<Value>;
//!
//!     fn memory(&mut self) -> &mut Memory<Value> {
//!         &mut self.0
//!     }
//! }
//!
//! impl BigStep for Evaluator {
//!     type Form = Form;
//!     type Value = Value;
//!
//!     fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
//!         let Form::Extension(Own::Repeat(count, body)) = expr.form() else {
//!             return self.inherited_from_bfae(expr, env, run);
//!         };
//!         let times = self.eval(count, env, run)?;
//!         let mut left = errors::expect_integer("repeat", count, &times)?.clone();
//!         while left > Int::from(0) {
//!             self.eval(body, env, run)?;
//!             left = left - Int::from(1);
//!         }
//!         Ok(Step::Value(times))
//!     }
//!
//!     fn depict_store(&self, notation: &mut Notation) -> Option<Formula> {
//!         Some(notation.memory(&self.0))
//!     }
//! }
//!
//! struct Repeating;
//!
//! impl Language for Repeating {
//!     type Form = Form;
//!     type Value = Value;
//!
//!     const LEXICON: Lexicon = extension::LEXICON.extended().with_keywords(&["repeat"]);
//!
//!     fn name(&self) -> String {
//!         "repeating".into()
//!     }
//!
//!     fn grammar<'t>() -> Rule<'t, Expr> {
//!         Grammar::build(|grammar| {
//!             extension::add_forms(grammar);
//!             let parts = bracketed(grammar.block()).then(grammar.expr());
//!             let repeat = parts.map(|(count, body)| Form::Extension(Own::Repeat(count, body)));
//!             grammar.keyword("repeat", repeat);
//!         })
//!     }
//!
//!     fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
//!         Evaluator(Memory::default()).eval_program(program, &Env::new(), run)
//!     }
//! }
//!
//! let source = "val b = Box(1); repeat (10) b.set(b.get * 2); b.get";
//! assert_eq!(Repeating.run(source, &Limits::default())?.to_string(), "1024");
//! # Ok::<(), plkit_bfae::Diagnostic>(())
//! ```

use plkit_fvae::extension::Rules;
use plkit_semantics::{BigStep, Conclusion, Run};
use plkit_syntax::{Includes, Node};
use plkit_values::{Address, Env, Memory, Store};

pub use crate::box_form::BoxForm;
use crate::eval::apply_rule;
pub use crate::parser::{LEXICON, add_forms};
#[cfg(feature = "proptest")]
pub use crate::probes::add_probes;

/// Values that include boxes. The [module's page](self) has an example.
pub trait BoxValues {
    /// The box at `address`, as a value.
    fn from_box(address: Address) -> Self;

    /// The address, if the value is a box.
    fn as_box(&self) -> Option<Address>;
}

/// BFAE's rules, for it and for any extension. The [module's page](self) has an example.
pub trait BoxRules:
    Rules<Form: Includes<BoxForm<<Self as BigStep>::Form>>, Value: BoxValues>
{
    /// The kind of store that holds the boxes.
    type Store: Store<Self::Value>;

    /// The store `M`, as the last premise has left it.
    fn memory(&mut self) -> &mut Memory<Self::Value, Self::Store>;

    /// Applies the one rule of BFAE or of FVAE that fits `expr`.
    ///
    /// # Errors
    ///
    /// Fails if a premise of the rule fails, or if `expr` is not one of their forms.
    #[inline]
    fn inherited_from_bfae(
        &mut self,
        expr: &Node<Self::Form>,
        env: &Env<Self::Value>,
        run: &mut Run,
    ) -> Conclusion<Self> {
        apply_rule(self, expr, env, run)
    }
}
