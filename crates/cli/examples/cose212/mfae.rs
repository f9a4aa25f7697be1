//! MFAE: FVAE with mutable variables in the place of `val`. Names stand for addresses.

use plkit::check::{Dice, Generate, Generator, Scope};
use plkit::fvae::extension::{self, Builder, Grow, Rules, Type, impl_value};
use plkit::semantics::{BigStep, Conclusion, Formula, Notation, ReplState, Step};
use plkit::syntax::grammar::{Grammar, Parser, Rule, name, placed, token};
use plkit::syntax::{Construct, Level, Lexicon, Node, Part, Print, Printer, Spelling, Tree};
use plkit::values::{Address, Memory, Shared};
use plkit::{Env, Int, Interactive, Language, Name, Registration, Run, Strategy};
use plkit::{diagnostics::Result, fvae::Closure};

pub(crate) fn registration() -> Registration {
    Registration::interactive("mfae", |chosen| Mfae { by_reference: chosen.has("by-reference") })
        .with_title("MFAE")
        .with_strategy(Strategy::new("passing", &["by-value", "by-reference"]))
        .with_generator(Generator::of::<Mfae>())
}

type Form = plkit::fvae::Form<Own>;
type Expr = Node<Form>;

#[derive(Clone)]
enum Own {
    Var(Name, Expr, Expr),
    Assign(Name, Expr),
    Seq(Expr, Expr),
}

impl Tree<Form> for Own {
    fn label(&self) -> &'static str {
        match self {
            Own::Var(..) => "Var",
            Own::Assign(..) => "Assign",
            Own::Seq(..) => "Seq",
        }
    }

    fn is_definition(&self) -> bool {
        matches!(self, Own::Var(..) | Own::Seq(..))
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Form>)) {
        use Part::{Bind, Child, Use};
        let parts = match self {
            Own::Var(name, init, body) => vec![Child(init), Bind(name), Child(body)],
            Own::Assign(name, value) => vec![Child(value), Use(name)],
            Own::Seq(first, second) => vec![Child(first), Child(second)],
        };
        parts.into_iter().for_each(visit);
    }
}

impl Print for Own {
    fn level(&self) -> Level {
        match self {
            Own::Var(..) => Level::Loosest,
            Own::Assign(..) => Level::Open,
            Own::Seq(..) => Level::Sequence,
        }
    }

    fn print(&self, out: &mut Printer) -> std::fmt::Result {
        match self {
            Own::Var(name, init, body) => out.definition("var", name, [init, body]),
            Own::Assign(name, value) => out.text(name)?.text(" = ")?.node(value, Level::Open),
            Own::Seq(first, second) => out.sequence(first, second),
        }
    }
}

#[derive(Clone)]
enum Value {
    Int(Int),
    Closure(Shared<Closure<Form, Value>>),
    /// What an environment holds. No expression gives one.
    Address(Address),
}

impl_value!(Value<Form>: Address);

struct Mfae {
    by_reference: bool,
}

impl Language for Mfae {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = extension::LEXICON
        .extended()
        .without_keywords(&["val"])
        .with_keywords(&["var"])
        .with_symbols(&["+=", "*="])
        .with_open_forms(&[("var", ";")])
        .with_spellings(&[
            Spelling::new(Construct::Other("mutable variables"), "var", "var x = a; b"),
            Spelling::new(Construct::Sequences, ";", "a; b"),
        ]);

    fn name(&self) -> String {
        "mfae".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::<Form>::build(|grammar| {
            // `x += e` is sugar for `x = x + e`. It must be tried before FVAE takes `x` for a name.
            let update = |symbol, form: fn(Expr, Expr) -> Form| token(symbol).to(Some(form));
            let sign = update("+=", Form::Add).or(update("*=", Form::Mul));
            let assignment = placed(name()).then(sign.or(token("=").to(None))).then(grammar.expr());
            grammar.form(assignment.map(|(((name, at), update), mut value)| {
                if let Some(form) = update {
                    let old = Expr::new(Form::Id(name.clone()), at);
                    let span = at.to(value.span());
                    value = Expr::new(form(old, value), span);
                }
                Form::Extension(Own::Assign(name, value))
            }));
            grammar.definition("var", Own::definition);
            grammar.sequence(|first, second| Form::Extension(Own::Seq(first, second)));
            grammar.without("val");
            extension::add_forms(grammar);
        })
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        self.resume(program, &mut ReplState::default(), run)
    }
}

impl Interactive for Mfae {
    fn resume(&self, program: &Expr, state: &mut ReplState<Value>, run: &mut Run) -> Result<Value> {
        Evaluator { mfae: self, memory: &mut state.memory }.eval(program, &state.env, run)
    }
}

struct Evaluator<'a> {
    mfae: &'a Mfae,
    memory: &'a mut Memory<Value>,
}

impl BigStep for Evaluator<'_> {
    type Form = Form;
    type Value = Value;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        let Form::Extension(own) = expr.form() else { return self.inherited(expr, env, run) };
        Ok(match own {
            // σ, M ⊢ e₁ ⇒ v₁, M₁    a ∉ Domain(M₁)    σ[x ↦ a], M₁[a ↦ v₁] ⊢ e₂ ⇒ v₂, M₂
            Own::Var(name, init, body) => {
                let value = self.eval(init, env, run)?;
                Step::Tail(body.clone(), self.bind(env, name, value))
            }
            // σ, M ⊢ e ⇒ v, M₁    x ∈ Domain(σ)
            Own::Assign(name, value) => {
                let value = self.eval(value, env, run)?;
                if let Value::Address(address) = run.lookup(name, env, expr.span())? {
                    self.memory.set(address, value.clone());
                }
                Step::Value(value)
            }
            // σ, M ⊢ e₁ ⇒ _, M₁    σ, M₁ ⊢ e₂ ⇒ v₂, M₂
            Own::Seq(first, second) => {
                self.eval(first, env, run)?;
                Step::Tail(second.clone(), env.clone())
            }
        })
    }

    fn depict_store(&self, notation: &mut Notation) -> Option<Formula> {
        Some(notation.memory(self.memory))
    }
}

impl Rules for Evaluator<'_> {
    /// By reference, a bare name passes its address.
    fn argument(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Result<Value> {
        let address = expr.variable().filter(|_| self.mfae.by_reference).and_then(|x| env.get(&x));
        address.map_or_else(|| self.eval(expr, env, run), Ok)
    }

    /// Anything but an address is put at a new one.
    fn bind(&mut self, env: &Env<Value>, name: &Name, passed: Value) -> Env<Value> {
        let at = if let Value::Address(at) = passed { at } else { self.memory.allocate(passed) };
        env.bind(name, Value::Address(at))
    }

    /// A name gives what its address holds.
    fn read(&mut self, _: &Env<Value>, _: &Name, bound: Value) -> Value {
        let Value::Address(address) = bound else { return bound };
        self.memory.get(address).unwrap_or(bound)
    }
}

impl Generate for Mfae {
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
        let (name, known) =
            scope.pick(builder.dice, |_| size > 1).filter(|_| builder.dice.chance(35))?;
        let [first, second] = builder.dice.split(size);
        let mut write =
            Form::Extension(Own::Assign(name.clone(), builder.expr(&known, first, scope)));
        if builder.dice.chance(40) {
            write = Form::App(Form::Fun(name.clone(), write.into()).into(), Form::Id(name).into());
        }
        if known == *ty && builder.dice.chance(50) {
            return Some(write);
        }
        Some(Form::Extension(Own::Seq(write.into(), builder.expr(ty, second, scope))))
    }

    fn definition(name: Name, init: Expr, body: Expr) -> Form {
        Form::Extension(Own::Var(name, init, body))
    }
}
