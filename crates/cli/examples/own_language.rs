//! The whole `plkit` command, with one more language. `crates/plkit/extending.md` is the guide.
//!
//! ZFAE is FVAE with `if0 (e₀) e₁ else e₂`, which takes its first branch if `e₀` is 0.

use std::process::ExitCode;

use plkit::check::{Dice, Generate, Generator, Scope};
use plkit::diagnostics::Result;
use plkit::fvae::extension::{self, Builder, Grow, Rules, Type, impl_value};
use plkit::fvae::{self, Closure};
use plkit::semantics::{BigStep, Conclusion, ReplState, Step, errors};
use plkit::syntax::grammar::{Grammar, Parser, Rule, before, token};
use plkit::syntax::{Lexicon, Node, Print, Tree};
use plkit::values::Shared;
use plkit::{Env, Int, Interactive, Language, Registration, Registry, Run};

fn main() -> ExitCode {
    let zfae = Registration::interactive("zfae", |_| Zfae)
        .with_title("ZFAE")
        .with_generator(Generator::of::<Zfae>());
    plkit_cli::run("own_language", &Registry::builtin().with(zfae))
}

// 1. The forms: FVAE's, and our own.
type Form = fvae::Form<Own>;
type Expr = Node<Form>;

#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
enum Own {
    #[print("if0 ({0}) {1} else {2}")]
    If0(Expr, Expr, Expr),
}

// 2. The grammar.
fn add_forms(grammar: &mut Grammar<'_, Form>) {
    extension::add_forms(grammar);
    let test = token("(").ignore_then(before(grammar.block(), ")"));
    let parts = test.then(before(grammar.expr(), "else")).then(grammar.expr());
    grammar.keyword("if0", parts.map(|((test, yes), no)| Form::Extension(Own::If0(test, yes, no))));
}

// 3. The values.
#[derive(Clone)]
enum Value {
    Int(Int),
    Closure(Shared<Closure<Form, Value>>),
}

impl_value!(Value<Form>);

// 4. The rules.
struct Evaluator;

impl Rules for Evaluator {}

impl BigStep for Evaluator {
    type Form = Form;
    type Value = Value;

    const HAS_NO_OTHER_STATE: bool = true;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        match expr.form() {
            // σ ⊢ e₀ ⇒ 0    σ ⊢ e₁ ⇒ v
            // ──────────────────────────── If0, and likewise with e₂ for any other number
            // σ ⊢ if0 (e₀) e₁ else e₂ ⇒ v
            Form::Extension(Own::If0(test, yes, no)) => {
                let value = self.eval(test, env, run)?;
                let number = errors::expect_integer("if0", test, &value)?;
                let branch = if *number == Int::from(0) { yes } else { no };
                Ok(Step::Tail(branch.clone(), env.clone()))
            }
            _ => self.inherited(expr, env, run),
        }
    }
}

// 5. The language, which puts those together.
struct Zfae;

impl Language for Zfae {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = extension::LEXICON.extended().with_keywords(&["if0", "else"]);

    fn name(&self) -> String {
        "zfae".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(add_forms)
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        Evaluator.eval(program, &Env::new(), run)
    }
}

impl Interactive for Zfae {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        Evaluator.eval(program, &state.env, run)
    }
}

// 6. Random programs: FVAE's, in which one expression of five is an `if0`.
impl Generate for Zfae {
    fn generate(dice: &mut Dice, size: usize) -> Expr {
        Builder::program(dice, size)
    }
}

impl Grow for Own {
    fn form(
        builder: &mut Builder<Own>,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form> {
        if size < 4 || !builder.dice.chance(20) {
            return None;
        }
        let [test_size, yes_size, no_size] = builder.dice.split(size);
        let test = builder.expr(&Type::Int, test_size, scope);
        let yes = builder.expr(ty, yes_size, scope);
        let no = builder.expr(ty, no_size, scope);
        Some(Form::Extension(Own::If0(test, yes, no)))
    }
}
